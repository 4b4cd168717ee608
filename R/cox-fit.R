#' Cox illness-death model with a gamma frailty
#'
#' Three proportional hazards, for illness, death without illness and death after illness, all
#' multiplied by a gamma frailty of mean 1. It is fitted by nonparametric maximum likelihood, and
#' equals `coxph()` on stacked rows with `strata(transition)` and `frailty(id)`, but for a frailty
#' under delayed entry. Hazard ratios compare subjects of equal frailty.
#'
#' @inheritParams fit-arguments
#' @param formula Formula. `Scr(time1, event1, time2, event2) ~ covariates`, or with three parts,
#'   `~ illness | death | death_after`. In the third, `illness_time` stands for the time of illness,
#'   and a variable used only there may be missing for those who never fell ill. Terms are as in
#'   [lm()]; a constant or aliased column is dropped with a warning and gets an `NA` coefficient.
#'   A `strata()` term gives each of its levels a baseline, in the part where it stands.
#' @param frailty Logical. Whether the transitions share a gamma frailty.
#' @param id Vector, found in `data`, or `NULL`. The subject of each start-stop row.
#'
#' @section Inference:
#' With no replicates, standard errors come from the observed information for all parameters, so
#' they allow for the estimated variance, which those of `coxph()` do not. Under unequal weights or
#' clusters they are sandwich errors. A variance of 0 is a boundary and has no standard error.
#'
#' The variance's profile likelihood can be flat, or have two maxima. The fit takes the highest,
#' [scr_solutions()] lists them all, and a warning says if one within 2 log-likelihood units moves a
#' coefficient by more than its standard error. The variance's limits are the lowest and highest
#' values that a likelihood-ratio test would not reject, so an estimate of 0 has an upper limit too.
#' Under unequal weights or clusters they are Wald's.
#'
#' The variance is biased towards 0 when times are coarse or the sample is small, and takes the
#' coefficients a little with it. With a few hundred subjects, or covariates that matter little, it
#' is often 0 whatever the truth: report its limits, not the estimate alone. In simulations it was
#' 6% to 8% low with 1,000 subjects, and 1% with 5,000.
#'
#' The test of no frailty refers the likelihood ratio to an equal mixture of 0 and a chi-square on
#' one degree of freedom; under unequal weights or clusters it is a one-sided Wald test. [logLik()]
#' is on the scale of the partial likelihood. A transition needs more events than terms.
#'
#' @section The reset clock and delayed entry:
#' The frailty's variance depends heavily on the `clock`, since both explain why early illness goes
#' with early death. Report which was used.
#'
#' Under delayed entry those who enter late are the hardier, so the likelihood is conditional on
#' each subject's history at entry; `coxph()` with `frailty()` ignores that and is biased. No hazard
#' is seen before the first entry, so the frailty is taken as independent of the covariates among
#' those healthy then. If many had left health already, coefficients come out too near 0.
#'
#' @section Causes of death:
#' With `cause` in [Scr()], each kind of death has a model for each cause, on the same risk sets and
#' with the same terms. Their blocks are `death.<cause>` and `death_after.<cause>`.
#'
#' @section Covariates that change:
#' With `id`, `data` holds rows with the columns `tstart` and `tstop`, as [survival::tmerge()] and
#' [scr_from_intervals()] make them. They run end to end from 0, or from entry, to the subject's
#' last time. A row's values hold after `tstart` and through `tstop`. Any covariate or stratum may
#' change, while the outcome, weights and cluster are repeated. Counts are of subjects.
#'
#' A subject with a missing value in a row leaves the fit. But in a formula of three parts, a
#' variable of the third alone may be missing before the illness, and one of the first two alone
#' after it. A death at the very time of illness is compared on the rows that end then, or on the
#' next where the value is missing in those. The fit warns if that biases a coefficient, as it can
#' when times are coarse and a covariate is switched on by the illness.
#'
#' For a coefficient that changes with time, split the rows with [survival::survSplit()] and enter
#' the covariate's interaction with the period. With a frailty under delayed entry, a subject's
#' first row also stands for the time before it. Such a fit gives no effects.
#'
#' @return A fit of class `scr_cox` and `scr_fit`, for [summary()][summary.scr_fit],
#'   [coef()][coef.scr_fit], [predict()][predict.scr_fit], [scr_baseline()], [scr_gof()] and
#'   [plot()][plot.scr_fit]. Its coefficient blocks are `illness`, `death` and `death_after`, then
#'   `frailty:variance`.
#' @references Xu J, Kalbfleisch JD, Tai B (2010). Statistical analysis of illness-death processes
#'   and semicompeting risks data. *Biometrics* 66, 716-725.
#' @examples
#' trial <- scr_example("colon")
#' scr_cox(Scr(time1, event1, time2, event2) ~ trt + node4 | age | trt + node4, trial)
#' @export
scr_cox <- function(formula, data, frailty = TRUE, replicates = 0, ...,
                    subset = NULL, weights = NULL, cluster = NULL,
                    na.action = stats::na.omit, # nolint: object_name_linter.
                    control = scr_control(), clock = "study", ties = "efron", id = NULL) {
  fit <- new_fit("cox", list(
    frailty = check_flag(frailty, "frailty"), clock = check_clock(clock),
    ties = check_choice(ties, "ties", c("efron", "breslow"))
  ))
  estimate_cox(add_start(fit, NULL), replicates)
}

#' Estimate, warn and add replicates
#' @param fit An `scr_cox` with its data and options.
#' @param replicates Integer.
#' @noRd
estimate_cox <- function(fit, replicates) {
  frailty <- fit$options$frailty
  timed <- length(fit$designs$death_after$onsets) > 0
  if (frailty || timed || on_reset_clock(fit)) fit <- note_unknown_onsets(fit)
  fit <- note_regression(add_block_estimate(fit, regression_blocks(fit, spare = 1)))
  # Under weights or clusters the profile is no likelihood.
  fit$estimate["profile"] <- list(if (!needs_sandwich(fit)) matrix(fit$estimate$profile, 3))
  if (frailty) fit <- note_rival_ratios(fit)
  if (frailty || identical(fit$options$ties, "efron")) {
    fit <- note_ties(fit, frailty, "pulls the frailty's variance towards 0")
  }
  fit <- add_replicates(note_changes_at_illness(fit), replicates)
  if (frailty && fit_status(fit) == "converged") fit$frailty_test <- test_no_frailty(fit)
  fit
}
