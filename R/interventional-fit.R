#' Interventional effects, with covariates, a time-varying confounder and a frailty
#'
#' Splits a treatment's effect on the risk of death by Cox models in each arm. It adjusts for
#' baseline covariates, for a third event that follows treatment and affects both illness and death
#' (a transplant, a second therapy), and for an unmeasured frailty.
#'
#' @inheritParams fit-arguments
#' @param confounder `Surv(time, event)` of the third event, or `NULL`. Its two arguments are found
#'   in `data` and read by the rules that [Scr()] has for illness; `Surv()` itself is not run.
#'   With `id`, a column of 2 to 6 levels that is measured at visits.
#' @param id Vector, found in `data`, or `NULL`. The subject of each start-stop row.
#' @param frailty Logical. Whether all of a subject's hazards are multiplied by
#'   \eqn{\exp(\alpha_z b)}, with \eqn{b} standard normal and \eqn{\alpha_z \ge 0} estimated in each
#'   arm.
#' @param frailty_sd Number from 0 to 5, or `NULL`. Fixes \eqn{\alpha} in both arms, whatever
#'   `frailty` is. See [scr_sensitivity()].
#'
#' @section Method:
#' Each arm has a Cox model on the study clock for the confounder (given illness so far), for
#' illness (given the confounder so far) and for death (given both), each with the covariates. Every
#' subject's covariates are carried through the fitted hazards, and the risks are averaged over the
#' sample and over the prior of \eqn{b}. In \eqn{F(t; z_1, z_2)} death follows arm \eqn{z_2}, and:
#'
#' | Estimand | Confounder follows | Illness follows |
#' |---|---|---|
#' | `marginal` | \eqn{z_2} | \eqn{z_1}, averaged over the confounder among that arm's healthy |
#' | `conditional` | \eqn{z_2} | \eqn{z_1}, given the subject's own confounder |
#' | `separable` | \eqn{z_1} | \eqn{z_1}, given the subject's own confounder |
#'
#' Without a confounder the three coincide and are reported as `hazard`, beside `prevalence` as in
#' [scr_natural()]. `vignette("interventional", "semicomp")` says which answers which question.
#'
#' The frailty is fitted by EM at each \eqn{\alpha}, and \eqn{\alpha} by following the slope of the
#' profile likelihood. That profile is often flat, and \eqn{\alpha = 0} is a common answer. The
#' frailty is identified only through the proportional hazards, so treat it as a sensitivity
#' analysis. Leaving out a frailty that exists inflates the indirect effect, so report
#' [scr_sensitivity()] beside it.
#' [logLik()] is on the scale of the partial likelihood.
#'
#' @section Standard errors:
#' By default they come from 200 bootstrap replicates. `replicates = 0` takes them from the
#' influence function instead, which is far quicker, and allows for every fitted model, the average
#' over the sample, weights and clusters. The coefficients' errors are then those of
#' `coxph(robust = TRUE)`. An estimated frailty needs replicates.
#'
#' @section A confounder measured at visits:
#' With `id`, `data` holds rows as [survival::tmerge()] makes them, which run from 0, or
#' from entry, to the subject's last time. The level holds after `tstart` and through
#' `tstop`, and all else is repeated. The first level must be measured before treatment, and each
#' subject's curves set out from it, even at a `from` that comes after a visit; the fit then warns
#' if many had changed. The visits are the distinct `tstart` of the later rows, at most
#' 50, and each falls after the events at its time. Where a subject has no value at a visit, the
#' last is carried forward, which adjusts only for what was recorded.
#'
#' Illness and death have Cox models with the current level as a factor. The block `above.<level>`
#' is a logistic model of being above that level at a visit, given at least that level, on the
#' visit, the covariates, the previous level and being ill. Its intercept is not shown, and an
#' infinite coefficient is a change of level that never happened. The estimands are the three above,
#' the bootstrap resamples subjects, and `newdata` gives the first level. Where death after illness
#' has its own model, that takes the level at illness, and the others cover only the healthy. Strata
#' have their own baselines but share the logistic models. A frailty is refused.
#'
#' @section Sparse or coarse data:
#' A coefficient is `Inf` or `-Inf` if the events all fall in one group whenever both are at risk;
#' the curves are then still defined. A term that is constant in an arm is dropped there. If an arm
#' has no illness, or no confounder event, the risks that need to know its consequences in that arm
#' are `NA`. Where an arm has nobody left in a state, its hazard of death there rests on the model
#' alone. Each case warns.
#'
#' Under the default `ties`, risks hold up when times are in months or years. No rule restores the
#' order of events within an interval, or a frailty's size, and the fit warns when that matters.
#'
#' @section The time of illness, strata and delayed entry:
#' Under `clock = "reset"`, or with the term `illness_time` in the formula, the three models cover
#' only the healthy. Each arm gets a block `death_after`, on the chosen clock, with the covariates,
#' the confounder's status at illness, and `illness_time` if named. There is then no `prevalence` or
#' `separable` estimand.
#'
#' A `strata()` term gives each of its levels its own baselines in each arm. Every level needs both
#' arms, and results end with the shortest follow-up among them.
#'
#' With `entry` in [Scr()], curves are averaged over those who entered healthy, who are hardier than
#' the population; `newdata` gives other populations. A frailty is then refused.
#'
#' @section Causes of death:
#' With `cause` in [Scr()], each model of death becomes one for each cause, on the same risk sets,
#' in blocks such as `control.death.<cause>`. Any death is then their sum.
#'
#' @section Departures from the paper:
#' A jump \eqn{h} moves the share \eqn{1 - e^{-h}} of a state, so no probability is lost. Integrals
#' over \eqn{b} use the trapezoidal rule, which stays accurate for large \eqn{\alpha}. Large
#' samples are averaged to the `accuracy` of [scr_control()].
#'
#' @return A fit of class `scr_interventional` and `scr_fit`, for [scr_effects()], [scr_curves()],
#'   [scr_baseline()], [coef()][coef.scr_fit], [summary()][summary.scr_fit] and
#'   [plot()][plot.scr_fit]. Its coefficient blocks are `control.` and `treated.` before
#'   `confounder`, `illness` and `death`, then `control.frailty:sd` and `treated.frailty:sd`.
#'   Of several treated arms they are `treated1.`, `treated2.` and so on. Each arm has its own
#'   models, and all are averaged over the whole sample.
#' @references Deng Y, Wang R. Randomized interventional effects in semicompeting risks. Preprint.
#' @examples
#' set.seed(1)
#' fit <- scr_interventional(Scr(time1, event1, time2, event2) ~ sex, scr_example("myeloid"),
#'   treatment = "trt", confounder = Surv(time_l, event_l)
#' )
#' scr_effects(fit, times = 730)
#' @export
scr_interventional <- function(formula, data, treatment, treated = NULL, confounder = NULL,
                               frailty = FALSE, frailty_sd = NULL, replicates = 200, ...,
                               subset = NULL, weights = NULL, cluster = NULL,
                               na.action = stats::na.omit, # nolint: object_name_linter.
                               control = scr_control(), clock = "study", from = NULL,
                               ties = "efron", id = NULL, untreated = NULL) {
  fit <- new_fit("interventional", list(
    frailty = check_flag(frailty, "frailty"),
    frailty_sd = if (!is.null(frailty_sd)) check_within(frailty_sd, "frailty_sd", 0, 5),
    clock = check_clock(clock), ties = check_choice(ties, "ties", c("efron", "breslow"))
  ))
  fit$options$illness_time <- fit$timed
  if (!is.null(fit$confounder)) fit <- prepare_repeated(fit)
  analyse_interventional(add_start(fit, from), replicates)
}

#' Estimate, warn and add replicates
#' @param fit An `scr_interventional` with its data and options.
#' @param replicates Integer.
#' @noRd
analyse_interventional <- function(fit, replicates) {
  frailty <- fit$options$frailty && is.null(fit$options$frailty_sd)
  if (models_the_ill(fit)) fit <- note_unmatched_levels(note_unknown_onsets(fit))
  fit <- note_rival_effects(estimate_interventional(fit), "`scr_sensitivity()` shows the range.")
  fit$estimate$rivals <- NULL
  fit <- note_ties(fit, frailty, "understates risks and effects")
  add_replicates(note_arms(note_skipped_visits(fit)), replicates)
}

#' @param fit An `scr_interventional` with its data and options.
#' @noRd
estimate_interventional <- function(fit) {
  check_frailty(fit)
  event <- !is.null(fit$data$confounder_seen)
  split <- models_the_ill(fit)
  fit$refused <- if (split) refused_when_split
  confounded <- event || !is.null(fit$confounder)
  fit$estimands <- setdiff(
    if (confounded) c("marginal", "conditional", "separable") else c("hazard", "prevalence"),
    names(fit$refused)
  )
  processes <- c(if (event) "confounder", "illness", "death", if (split) "death_after")
  columns <- fit$designs$x$columns
  statuses <- c(if (event) "confounder", level_columns(fit), if (!split) "illness")
  processes <- cause_blocks(fit, processes)
  terms <- lapply(stats::setNames(nm = processes), function(process) {
    timed <- without_cause(process) == "death_after" && isTRUE(fit$timed)
    c(columns, setdiff(statuses, process), if (timed) "illness_time")
  })
  terms <- c(terms, level_blocks(fit, c(columns, statuses)))
  check_unclaimed(columns, c(statuses, visit_columns(fit)))
  by_arm <- function(names) paste0(rep(arm_prefixes(fit), each = length(names)), names)
  fit$baselines <- by_arm(processes)
  blocks <- stats::setNames(rep(terms, length(fit$arms)), by_arm(names(terms)))
  if (has_frailty_sd(fit)) blocks[by_arm("frailty")] <- "sd"
  note_unmeasured(note_interventional(add_block_estimate(fit, blocks), processes))
}

#' @param fit An `scr_interventional`.
#' @noRd
has_frailty_sd <- function(fit) isTRUE(fit$options[["frailty"]]) || !is.null(fit$options$frailty_sd)

#' Refuse a frailty where there is no method for one
#' @param fit An `scr_interventional`.
#' @noRd
check_frailty <- function(fit) {
  if (has_frailty_sd(fit) && !is.null(fit$confounder)) {
    abort(
      "argument", "A confounder measured at visits does not go with a frailty.\nLeave that out ",
      "and use `scr_sensitivity()`, or give the confounder as one event, `Surv(time, event)`."
    )
  }
  if (has_frailty_sd(fit) && has_entry(fit)) {
    abort(
      "entry", "`frailty` and `frailty_sd` are not supported under delayed entry, where those who ",
      "enter late are the hardier.\nLeave them out; `scr_cox()` has a frailty that allows for that."
    )
  }
}

#' @param columns,statuses Character vectors. The covariates, and the terms that the fit adds.
#' @noRd
check_unclaimed <- function(columns, statuses) {
  for (name in intersect(columns, statuses)) {
    abort("formula", ticked(name), " is the name of a time-varying term. Rename that column.")
  }
}

#' Whether death after illness has a model of its own
#' @param fit An `scr_interventional`.
#' @noRd
models_the_ill <- function(fit) on_reset_clock(fit) || isTRUE(fit$timed)

refused_when_split <- vapply(c(
  prevalence = "it borrows who is ill but not since when.",
  separable = "a confounder after illness is part of death after illness here."
), paste0, "", "\nUse another, or the study clock without `illness_time`.")
