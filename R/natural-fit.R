#' Natural direct and indirect effects
#'
#' Splits a treatment's effect on the risk of death into the part that runs through the illness and
#' the part that does not, without a model for any hazard.
#'
#' @inheritParams fit-arguments
#' @param estimator String. `"weighted"` uses the covariates only to balance the arms. `"robust"`
#'   also adjusts the split and the censoring for them; see below.
#'
#' @section Method:
#' Let \eqn{F(t; z_1, z_2)} be the risk of death by \eqn{t} when illness follows arm \eqn{z_1} and
#' death follows arm \eqn{z_2}. In each arm, \eqn{a(t)} is the share of the healthy who fall ill at
#' \eqn{t}, and \eqn{d_0(t)} and \eqn{d_1(t)} are the shares of the healthy and of the ill who then
#' die. An empty risk set gives 0. There are two estimands.
#'
#' * `hazard` borrows the hazard of illness: the population moves by \eqn{a} from arm \eqn{z_1} and
#'   by \eqn{d_0} and \eqn{d_1} from arm \eqn{z_2}. \eqn{F(t; z, z)} is the Aalen-Johansen estimate.
#'   It can also be read as a *separable effect* (Breum and others, 2024). If the treatment has one
#'   component that acts only on illness and one that acts only on death, it is the risk in a trial
#'   that gave them apart.
#' * `prevalence` borrows the share \eqn{w(t)} of the living who are ill: they die at the rate
#'   \eqn{(1 - w) d_0 + w d_1}, with \eqn{w} from arm \eqn{z_1}. \eqn{F(t; z, z)} is one minus
#'   Kaplan-Meier. A treatment that only changes mortality also changes who is left alive, so it can
#'   show an indirect effect here and none under `hazard`.
#'
#' A mixed world can put subjects in a state where the arm that decides their deaths has nobody
#' left. Results warn from the time at which that could hide more than 0.05 of the risk.
#'
#' Both assume that nothing unmeasured affects both illness and death, that the hazard of death
#' depends on being ill and on the `clock` alone, and that censoring is independent within arm.
#' [scr_sensitivity()] says how much the first matters.
#'
#' Covariates enter through inverse propensity weights from a logistic model of the arm. They adjust
#' for who was treated, not for common causes of illness and death; the robust estimator and
#' [scr_interventional()] do both. The fit warns when a subject's chance of either arm is under a
#' fiftieth of that arm's share of the sample, or when an arm's effective sample size falls under a
#' quarter.
#'
#' With no replicates, standard errors come from the infinitesimal jackknife and allow for the
#' propensity fit. For \eqn{F(t; z, z)} they equal those of [survival::survfit()].
#'
#' Intervals for the indirect effect are too narrow before about 30 deaths after illness, so start
#' bands later than that. They are too wide when neither the treatment's effect on illness nor that
#' of illness on death is far from zero.
#'
#' @section The robust estimator:
#' Its target is the mean over the subjects' covariates of the `hazard` risks given them, so a
#' measured common cause of illness and death does not shift the split. Each arm has Cox models of
#' the three transitions and of censoring, with a normal prior of standard deviation 2.5 on each
#' standardised coefficient. Their risks are corrected in one step by the efficient influence
#' function, which also uses the propensity model. Without covariates it is the default estimator.
#'
#' Not every model may be wrong. It is consistent in these cases, and in no other is that promised:
#'
#' * Every effect, if the models of all three transitions are right.
#' * Every effect, if those of the propensity, of censoring and of death after illness are right,
#'   and one of the other two.
#' * The total effect, if those of the propensity and of censoring are right; and that of death
#'   after illness too, if the ill are censored at another rate.
#'
#' So a wrong model of death after illness biases the split. The standard errors take the models as
#' known, which is exact only if all are right; `replicates` refits them all.
#'
#' A subject's weight is cut at \eqn{\sqrt{n}} times that of the fit without covariates, with a
#' warning that names them. Curves can dip slightly. [scr_curves()] clips a risk outside 0 to 1 and
#' gives it no limits, and effects are not clipped. In large samples close times are merged (see
#' [scr_control()]). There is no `prevalence` estimand, reset clock, delayed entry or `from`.
#'
#' @section Several arms:
#' Each arm is compared with the `untreated` one, and results then end with a column `treated`. All
#' are standardised to the whole sample, by a multinomial propensity model. Without covariates or
#' strata, each comparison equals the fit to its two arms alone.
#'
#' @section Causes of death:
#' With `cause` in [Scr()], \eqn{d_0} and \eqn{d_1} are split by cause, and all causes follow arm
#' \eqn{z_2}. Each arm's risk of a cause is then that of multi-state [survival::survfit()]. The
#' robust estimator has Cox models for each cause.
#'
#' @section Strata:
#' A `strata()` term gives each of its levels its own shares in each arm, and the risks are averaged
#' over the levels by their weight in the sample. That adjusts the split for those variables without
#' any model. Beside covariates, each level also gets its own intercept in the propensity model.
#' Every level needs both arms and enough of the ill, and results end with the shortest follow-up.
#'
#' @section The reset clock and delayed entry:
#' Under `clock = "reset"`, \eqn{d_1} is a function of the time since illness. \eqn{F(t; z, z)} is
#' then no longer the Aalen-Johansen estimate, so the total effect moves too, and there is no
#' `prevalence` estimand. A false reset clock does more harm than a false study clock.
#'
#' With `entry` in [Scr()], or a `from`, curves are for those healthy just after `from`. The share
#' ill among those seen then depends on who was let in, so `prevalence` takes \eqn{w} from arm
#' \eqn{z_1}'s own `hazard` world. Propensity weights balance the arms at entry and do not restore
#' the population; add the entry time as a covariate if treatment changes with it.
#'
#' @section Departures from the paper:
#' Curves are product limits, so no probability is lost under ties. The variance for `prevalence`
#' keeps the covariance between \eqn{w} and the hazards, which the paper drops. Weights, clusters
#' and propensity weighting are additions.
#'
#' @return A fit of class `scr_natural` and `scr_fit`, for [scr_effects()], [scr_curves()],
#'   [scr_proportion()], [scr_pathways()], [scr_baseline()], [summary()][summary.scr_fit] and
#'   [plot()][plot.scr_fit].
#' @references Deng Y, Wang Y, Zhou X-H (2023). Direct and indirect treatment effects in the
#'   presence of semi-competing risks. Preprint.
#'
#'   Breum MS, Munch A, Gerds TA, Martinussen T (2024). Estimation of separable direct and indirect
#'   effects in a continuous-time illness-death model. *Lifetime Data Analysis* 30, 143-180.
#' @examples
#' trial <- scr_example("colon")
#' fit <- scr_natural(Scr(time1, event1, time2, event2) ~ 1, trial, treatment = "trt")
#' fit
#' scr_effects(fit, times = 1825)
#' @export
scr_natural <- function(formula, data, treatment, treated = NULL, replicates = 0, ...,
                        subset = NULL, weights = NULL, cluster = NULL,
                        na.action = stats::na.omit, # nolint: object_name_linter.
                        control = scr_control(), clock = "study", from = NULL,
                        estimator = "weighted", untreated = NULL) {
  fit <- new_fit("natural", list(
    clock = check_clock(clock),
    estimator = check_choice(estimator, "estimator", c("weighted", "robust"))
  ))
  if (is_robust(fit)) check_robust(fit, from)
  fit <- settle_natural(add_start(fit, from))
  check_propensity_size(fit)
  estimate_natural(fit, replicates)
}

#' Settle the engine and the estimands that go with a fit's estimator and clock
#' @param fit An `scr_natural` with its data and options.
#' @noRd
settle_natural <- function(fit) {
  fit$options$method <- if (has_working_models(fit)) "natural_robust"
  fit$refused <- c(prevalence = if (is_robust(fit)) {
    paste(
      "the robust estimator corrects only the worlds that borrow the hazard of illness.\nUse",
      "`hazard`, or the default estimator."
    )
  } else if (on_reset_clock(fit)) {
    paste(
      "it borrows who is ill but not since when, which the reset clock needs.\nUse `hazard`, or",
      "`clock = \"study\"`."
    )
  })
  fit$estimands <- setdiff(c("hazard", "prevalence"), names(fit$refused))
  if (on_reset_clock(fit)) note_unknown_onsets(fit) else fit
}

#' @param fit An `scr_natural` with its data and options.
#' @param replicates Integer.
#' @noRd
estimate_natural <- function(fit, replicates) {
  columns <- fit$designs$x$columns
  names <- if (length(columns) > 0) rep(c("(Intercept)", columns), length(fit$arms) - 1)
  fit <- add_estimate(note_unmatched_levels(fit), as.character(names))
  if (length(columns) > 0) fit <- note_overlap(note_stalled(note_aliased(fit)))
  if (has_working_models(fit)) fit <- note_cut_weights(fit)
  fit <- note_arms(note_ties(note_deathless_ill(note_thin_arms(fit)), FALSE))
  add_replicates(fit, replicates, cache = has_working_models(fit))
}
