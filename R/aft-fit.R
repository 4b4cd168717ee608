#' Accelerated failure time illness-death model with a gamma frailty
#'
#' Covariates stretch or shrink the time to each transition: the hazard of transition \eqn{k} is
#' \eqn{\gamma h_k(t e^{-\beta_k x}) e^{-\beta_k x}}, with an unspecified baseline \eqn{h_k} and a
#' gamma frailty \eqn{\gamma} of mean 1. A positive coefficient means a longer time, and its
#' exponential is a time ratio. Death after illness keeps the study clock, with delayed entry.
#'
#' @inheritParams scr_cox
#' @param smoothing Numeric vector. The factor \eqn{\zeta} of the coefficients' bandwidths: one
#'   value, or one each for `illness`, `death` and `death_after`, in that order or by name.
#' @param init Named numeric vector or `NULL`. Starting values, named as `coef()` names them.
#'   Coefficients left out start at 0, and the variance at 5. It replaces the default start.
#'
#' @section Method:
#' An EM alternates the posterior mean frailties, a kernel-smoothed profile likelihood for each
#' transition's coefficients, smooth baseline hazards, and the variance. With \eqn{m} subjects in
#' the origin state, the bandwidths are \eqn{\zeta (8 \sqrt{2} / 3)^{1/5} s_e m^{-1/5}} for the
#' density and \eqn{\zeta 4^{1/3} s m^{-1/3}} for the distribution function, where \eqn{s_e} and
#' \eqn{s} are the standard deviations of the log event times and log exit times. The hazards use
#' \eqn{\zeta = 0.01}. Every pass is linear in the number of subjects.
#'
#' Times must be positive, and a transition needs at least two more events than terms. Whoever falls
#' ill at their last time enters the ill state earlier, by the `same_day_gap` of
#' [scr_control()]. [logLik()] uses the smoothed hazards and is not comparable with that of
#' [scr_cox()]; compare the models with [scr_gof()].
#'
#' @section Several solutions:
#' The equations can have several solutions, above all for a transition with few events. The default
#' starts from Weibull regressions and a variance of 5, and solves at 3, 2 and 1.4 times the
#' bandwidth, so as to follow the solution of the smoothest problem. From those coefficients it runs
#' the EM afresh at the final bandwidth. Replicates take the same path, so their spread includes the
#' jumps between solutions. They, and fits to 20,000 subjects or more, take at most 12 passes at
#' each wider bandwidth.
#'
#' With `init`, the fit and its replicates solve at the final bandwidth alone and find a solution
#' nearby. Standard errors then describe that solution only, and tend to be smaller. On the
#' Rotterdam data the published estimates are such a solution, with variance 2.18; the default finds
#' another, with 2.42.
#'
#' The fit also tries a variance of 0, and other peaks of each transition's likelihood.
#' [scr_solutions()] lists what it finds. It warns if 0 is a solution too, or if one within 2
#' log-likelihood units, or higher, has clearly different coefficients.
#'
#' @section Check every time ratio:
#' When events heap at visits, the smoothed likelihood can peak near 0 whatever the effect. The fit
#' therefore runs [scr_check()], and warns of each time ratio that fails. It then tries a wider
#' `smoothing` for those transitions, and names one that passes. Leave that of `death_after` narrow
#' if you can: a wide one pulls its coefficients outwards.
#'
#' @section Accuracy:
#' The frailty's variance tends to be too low and its interval too narrow, so read it as a lower
#' estimate. The coefficients' standard errors are on the safe side, most of all for death after
#' illness. In the paper's design the variance is 9% to 13% low, and its interval covers 0.90.
#'
#' `scr_parametric(family = "spline_aft")` fits the same model with smooth baselines. It needs no
#' bootstrap, but its variance too runs low, with an interval that is too narrow.
#'
#' @section Departures from the paper:
#' The staged start is an addition. The bandwidths count subjects where the paper's text says
#' events, since its tables need subjects. Hazards are integrated only where someone is at risk.
#' Under 0.2 the variance moves by Newton steps, so that it can reach its boundary at 0.
#'
#' @return A fit of class `scr_aft` and `scr_fit`, with the blocks and methods of [scr_cox()].
#' @references Kats L, Gorfine M. An accelerated failure time regression model for illness-death
#'   data: a frailty approach. Preprint.
#' @examples
#' set.seed(1)
#' cohort <- scr_simulate("aft", 400)
#' formula <- Scr(time1, event1, time2, event2) ~ x1 + x2 | x2 + x3 | x1 + x2 + x4
#' # Leave `replicates` at its default for standard errors.
#' scr_aft(formula, cohort, replicates = 0)
#' @export
scr_aft <- function(formula, data, frailty = TRUE, smoothing = 0.5, init = NULL, replicates = 200,
                    ..., subset = NULL, weights = NULL, cluster = NULL,
                    na.action = stats::na.omit, # nolint: object_name_linter.
                    control = scr_control()) {
  fit <- new_fit("aft", list(
    frailty = check_flag(frailty, "frailty"), smoothing = read_smoothing(smoothing),
    staged = is.null(init)
  ))
  estimate_aft(fit, replicates, init)
}

#' Estimate, warn and add replicates
#' @param fit An `scr_aft` with its data and options.
#' @param replicates Integer.
#' @param init Any object. The user's.
#' @noRd
estimate_aft <- function(fit, replicates, init = NULL) {
  frailty <- fit$options$frailty
  fit$options$staged <- is.null(init)
  blocks <- regression_blocks(fit, spare = 2)
  check_aft_times(fit)
  if (frailty && is.numeric(init)) {
    if (is.na(init["frailty:variance"])) init["frailty:variance"] <- 5
    check_within(init[["frailty:variance"]], "frailty:variance", 0, 100)
  }
  fit <- note_regression(add_block_estimate(add_lead(fit), blocks, init))
  add_replicates(note_aft(note_ties(fit, frailty), init), replicates)
}

#' @param smoothing Any object.
#' @return A double vector with a value per transition.
#' @noRd
read_smoothing <- function(smoothing) {
  vapply(by_transition(smoothing, "smoothing"), check_within, 0, "smoothing", 0.01, 10)
}

#' @param smoothing Double vector with a value per transition.
#' @noRd
smoothing_text <- function(smoothing) {
  if (all(smoothing == smoothing[1])) number_text(smoothing[1]) else
    enumerate(paste0(number_text(smoothing), " (", transitions, ")"))
}

#' @param fit An `scr_aft` without an estimate.
#' @noRd
check_aft_times <- function(fit) {
  outcomes <- fit_outcomes(fit)
  abort_rows(
    (outcomes$time1 == 0)[order(fit$rows)], sort(fit$rows),
    "`scr_aft()` takes the log of every time (`scr_cox()` does not), but a time is zero"
  )
  events <- transition_events(fit$data)
  for (transition in transitions) {
    times <- outcomes$time2[events[[transition]]]
    if (transition == "illness") times <- outcomes$time1[events$illness]
    if (all(times == times[1])) {
      abort(
        "events", "Every event of the transition ", ticked(transition), " falls at one time, so ",
        "there is nothing to smooth.\nUse `scr_cox()`."
      )
    }
  }
}
