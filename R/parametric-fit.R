#' Parametric illness-death models by maximum likelihood
#'
#' Three transitions with smooth baselines and a shared frailty. Every family takes either clock,
#' delayed entry, and illness that shows only at visits (`last_healthy` in [Scr()]), including
#' illness that death kept from being seen. With a `treatment` the fit also splits its effect on
#' survival, up to and past the end of follow-up.
#'
#' @inheritParams fit-arguments
#' @param formula Formula, as for [scr_cox()] but without `strata()`. With visits or a treatment,
#'   the third part's variables are needed for everyone who could fall ill, and `illness_time` may
#'   stand only in smooth terms of its own.
#' @param family String. One of those below. If none is given and the Weibull does not follow the
#'   arms of a `treatment` (see [scr_check()]), the fit is `"piecewise"`, with a warning.
#' @param frailty Logical. Whether the transitions share a frailty.
#' @param df Integer vector or `NULL`. The number of pieces or spline terms: one value, or one for
#'   each transition. The defaults below are lowered to one for every 10 events, or for
#'   `"spline_aft"` every 5.
#' @param treatment String or `NULL`. The name of a column with two values in use, which then enters
#'   every transition as its first term. It may also interact with covariates, as in `~ trt * age`.
#' @param knots Numeric vector of times, a list with one for each transition or for some by name, or
#'   `NULL`. It takes the place of `df`. Under `clock = "reset"`, those of `death_after` are times
#'   since the illness. The first entry and the last time at risk are added as ends.
#'
#' @section Families:
#' | `family` | Given the frailty | Ratios | Baseline's terms | `df` |
#' |---|---|---|---|---|
#' | `"weibull"` | cumulative hazard \eqn{\kappa t^\alpha} | hazard | `log_scale`, `log_shape` | |
#' | `"piecewise"` | hazard constant between knots | hazard | `log_rate1`, ... | 10 |
#' | `"spline"` | hazard a sum of cubic B-splines | hazard | `log_rate1`, ... | 6 |
#' | `"lognormal"` | log time normal | time | `intercept`, `log_sd` | |
#' | `"spline_aft"` | log cumulative hazard a spline in log time | time | `log_cumhaz1`, ... | 3 |
#'
#' The log-normal's frailty is normal and is added to the log times. The others' is gamma with mean
#' 1 and multiplies the hazards. Ratios compare subjects of equal frailty. `"spline_aft"` is the
#' model of [scr_aft()] with a smooth likelihood and analytic errors; its `df = 1` is the Weibull.
#'
#' The default knots are weighted quantiles of a transition's event times, with midpoints for
#' intervals; equal ones are merged, and `summary()` lists them. The last is the end of follow-up,
#' or the transition's own last time if that is a tenth of the last piece earlier.
#' Past the last knot the hazard is constant. A `"spline"` with under 4 terms has a lower degree.
#'
#' The knots of `"spline_aft"` are times for a subject with the mean covariates, by default
#' quantiles of the events' residuals under a Weibull regression, and it is Weibull beyond them. If
#' its default `df` leaves no maximum with positive hazards, the fit lowers it and says so.
#'
#' The frailty's variance depends on the family and on the clock, so report both. Under delayed
#' entry it is the variance at time zero, or for pieces and B-splines at the first entry.
#' Everyone must be healthy at entry. Whoever is known to fall ill at their last time does so
#' earlier by the `same_day_gap` of [scr_control()], but for `"spline_aft"` on the study clock.
#' Times are taken as exact, and the fit warns if they are coarse.
#'
#' @section Inference:
#' Standard errors come from the observed information, or are sandwich errors under weights or
#' clusters. The fit climbs from a zero, a small and a large variance and keeps the highest maximum;
#' [scr_solutions()] lists them. A variance or a spline term at 0 is a boundary and has no standard
#' error. The test of no frailty is that of [scr_cox()]. [AIC()] compares the families and clocks
#' on the same data, but not with the Cox fits.
#'
#' A baseline that is too stiff passes its misfit on to the frailty, and so to every ratio. The fit
#' therefore runs the checks of baselines and time ratios in [scr_check()], and warns if one fails.
#'
#' The families of time ratios tell the variance less well than the others. With weak covariates it
#' is often 0 whatever the truth. Under visits, one log-normal fit in seven may have no maximum.
#'
#' Integrals over the time of illness and over a normal frailty are numerical. The fit doubles their
#' nodes until the log-likelihood moves by under 0.001 per 1,000 subjects. If a log-normal error
#' becomes too small beside the frailty for that, the fit has not converged, and says so.
#'
#' @section Mediation:
#' \eqn{F(t; z_1, z_2)} has the treatment \eqn{z_1} in the hazard of illness and \eqn{z_2} in both
#' hazards of death, and is averaged over the frailty and the subjects' covariates. It is the
#' estimand `hazard` of [scr_effects()]. It assumes that the model is right, and that the covariates
#' and the frailty hold all common causes of treatment, illness and death. Even the total effect
#' rests on the model, so the fit is held against the arms' own curves and warns if it parts from
#' them. `summary()` and `plot(fit, type = "fit")` show both.
#' Errors are the delta method's plus the spread of the covariates. Past 3,072
#' distinct subjects, the average is taken over 512 groups of like ones, which errs by about 1e-6.
#'
#' @return A fit of class `scr_parametric` and `scr_fit`, with the methods of [scr_cox()], and with
#'   a treatment those of a mediation fit too. Its coefficients are the three transitions', then
#'   their baselines' parameters, then `frailty:variance`.
#' @references Lee KH, Haneuse S, Schrag D, Dominici F (2015). Bayesian semiparametric analysis of
#'   semicompeting risks data. *Applied Statistics* 64, 253-273.
#'
#'   Lee KH, Rondeau V, Haneuse S (2017). Accelerated failure time models for semi-competing risks
#'   data in the presence of complex censoring. *Biometrics* 73, 1401-1412.
#'
#'   Joly P, Commenges D, Helmer C, Letenneur L (2002). A penalized likelihood approach for an
#'   illness-death model with interval-censored data. *Biostatistics* 3, 433-443.
#' @examples
#' trial <- scr_example("colon")
#' scr_parametric(Scr(time1, event1, time2, event2) ~ node4, trial, "piecewise", treatment = "trt")
#'
#' set.seed(1)
#' seen <- scr_simulate("parametric", 500, visits = 0.5)
#' formula <- Scr(time1, event1, time2, event2, last_healthy = last_healthy) ~ x1
#' scr_effects(scr_parametric(formula, seen, "piecewise", df = 3, treatment = "trt"), times = 2)
#' @export
scr_parametric <- function(formula, data, family = "weibull", frailty = TRUE, replicates = 0, ...,
                           subset = NULL, weights = NULL, cluster = NULL,
                           na.action = stats::na.omit, # nolint: object_name_linter.
                           control = scr_control(), df = NULL, clock = "study", treatment = NULL,
                           treated = NULL, from = NULL, knots = NULL) {
  fit <- new_fit("parametric", family_options(family, frailty, clock))
  fit <- prepare_family(fit, from, spare = 2)
  estimate_parametric(fit, replicates, !missing(family), df, knots)
}

#' Estimate, warn and add replicates
#' @param fit,named,df,knots As for `estimate_family()`.
#' @param replicates Integer.
#' @noRd
estimate_parametric <- function(fit, replicates, named, df, knots) {
  lowers_df <- fit$options$family == "spline_aft" && is.null(df)
  estimate <- if (lowers_df) with_proper_maximum else add_family_estimate
  fit <- estimate_family(fit, named, df, knots, estimate)
  fit <- note_family(note_regression(fit, no_maximum_text(fit)))
  tested <- fit$options$frailty && fit_status(fit) == "converged"
  fit <- add_replicates(if (tested) note_rival_ratios(fit) else fit, replicates)
  if (tested && !is.na(fit$estimate$independent)) fit$frailty_test <- test_no_frailty(fit)
  fit
}

#' Estimate, with fewer spline terms if the default ones leave no maximum with positive hazards
#' @param fit An `scr_parametric` of accelerated splines, from `add_layout()`.
#' @noRd
with_proper_maximum <- function(fit) {
  first <- trial <- add_family_estimate(fit)
  free <- !paste0("knots_", transitions) %in% names(fit$data)
  repeat {
    negative <- trial$estimate$negative == 1
    if (fit_status(trial) == "converged" && !any(negative)) break
    lowered <- free & trial$options$df > 1
    blamed <- lowered & (negative | transitions %in% trial$blocks$block[trial$estimate$flat == 1])
    if (!any(lowered)) {
      return(first)
    }
    if (any(blamed)) lowered <- blamed
    trial <- add_family_estimate(add_layout(fit, trial$options$df - lowered, NULL))
  }
  if (identical(trial$options$df, first$options$df)) {
    return(trial)
  }
  text <- paste0(
    "The splines have `df = c(", toString(trial$options$df), ")`, since the default left no ",
    "maximum with positive hazards."
  )
  inform(text)
  trial$family$remark <- gsub("`", "", text, fixed = TRUE)
  trial
}

#' Why a fit has no maximum, if that is known, and what to do
#' @param fit An `scr_parametric` with its estimate.
#' @noRd
no_maximum_text <- function(fit) {
  flat <- names(fit$estimate$coefficients)[fit$estimate$flat == 1]
  infinite <- any(is.infinite(fit$estimate$coefficients) & is_ratio(fit))
  if (fit_status(fit) == "converged" || (infinite && fit_status(fit) == "diverged")) {
    return(NULL)
  }
  paste0(
    "The fit did not converge, so its estimates cannot be trusted and have no standard errors. ",
    if (any(fit$estimate$negative == 1)) {
      "The likelihood rises towards a negative hazard. "
    } else if (fit$estimate$coarse == 1) {
      "A density has become too narrow to integrate, as when a standard deviation runs towards 0. "
    } else if (length(flat) > 0) {
      paste0("The likelihood has no maximum in ", enumerate(ticked(flat)), ". ")
    },
    if (nrow(fit$solutions) > 1) "`scr_solutions()` lists a lower maximum. ",
    "Try ", enumerate(last = "or", c(
      if (fit$control$max_iterations < 500) "a higher `max_iterations`",
      if (any(fit$options$df > 1)) "a lower `df`", if (fit$options$frailty) "`frailty = FALSE`",
      "another `family`", "`scr_bayes()`, whose priors keep every parameter finite"
    )), "."
  )
}
