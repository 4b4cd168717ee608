#' Effects and counterfactual risks
#'
#' `scr_curves()` gives \eqn{F(t; z_1, z_2)}, the risk of death by \eqn{t} when illness follows arm
#' \eqn{z_1} and death follows arm \eqn{z_2}, where 0 is control and 1 is treated. `scr_effects()`
#' gives their differences, always treated minus control. Neither changes the fit.
#'
#' @param fit A fit from [scr_natural()], [scr_interventional()] or [scr_strata()]; or from
#'   [scr_parametric()] or [scr_bayes()] with a `treatment`; or from those two, [scr_cox()] or
#'   [scr_aft()] if `treatment` is given here; or such fits pooled by [scr_pool()].
#'   `scr_effects()` and `scr_curves()` also give the true values of a [scr_design()].
#' @param times Numeric vector, in any order. The default is a few round times. Past the follow-up
#'   of either arm the estimate is `NA`, or for the parametric family an extrapolation, with a
#'   warning.
#' @param estimand Character vector. The default is all of the fit's estimands, which its help page
#'   explains.
#' @param scale String. `"risk"` is the probability of death by `time`, so a negative effect is a
#'   benefit. `"survival"` is one minus that, and `"rmst"` is the mean time alive from the
#'   fit's `from` to `time`; on both, a positive effect is a benefit.
#' @param reference String. The arm whose illness is held in the direct effect; see Details.
#' @param newdata Data frame of covariate values, or `NULL` for the average over the sample. Not for
#'   [scr_natural()], which has no model of the outcome.
#' @param level Number. The confidence level.
#' @param interval String. `"wald"`, `"percentile"` (which needs replicates), or `"band"`, which is
#'   simultaneous over `times` for each effect or curve. An indirect effect within about three
#'   errors of zero is skewed, and Wald's 95% limits from analytic errors may then cover only 92%.
#'   Their band allows for the skew, and at a single time it serves as a pointwise interval.
#' @param outcome String. What the curves are the probability of: `"death"`, `"death_healthy"`
#'   (without illness), `"death_after"` (illness), `"illness"` (ever), or `"ill"` (alive and ill).
#'   With `scale = "rmst"`, `"ill"` is the mean time spent ill; otherwise only death has other
#'   scales. Not for the `prevalence` estimand or [scr_strata()].
#' @param cause One value of `cause` in [Scr()], or `NULL` for any death. The causes' risks and
#'   effects add up to those of any death. On the other scales, only a death of that cause counts
#'   against survival. Not for the `prevalence` estimand.
#' @param split String. `"two"`, `"paths"` or `"four"`; see below.
#' @param measure String. `"difference"`, or `"ratio"` for parts that multiply to the total. A
#'   ratio's `std.error` is that of its logarithm, on which its limits are made.
#' @param treatment String or `NULL`. For a regression, the name of one of its variables.
#' @param treated,untreated One or more values of that variable, and the value to compare them with.
#'   For one of up to 10 values they default as in the fits. They also choose among a fit's own
#'   arms.
#'
#' @details
#' | Effect | `reference = "control"` | `reference = "treated"` |
#' |---|---|---|
#' | `total` | F(1,1) - F(0,0) | the same |
#' | `direct` | F(0,1) - F(0,0) | F(1,1) - F(1,0) |
#' | `indirect` | F(1,1) - F(0,1) | F(1,0) - F(0,0) |
#'
#' Under the `marginal` estimand, direct and indirect add up to `overall`; its `total` is that of
#' the arms' own curves, which are those of `conditional`.
#'
#' Standard errors come from the replicates if there are any. Wald limits for probabilities are
#' made on the logit scale, unless the estimate is within a third of its standard error of 0 or 1,
#' where that scale would give limits of 0 and 1.
#'
#' A band widens the Wald limits by the quantile of the largest standardised deviation over the
#' times that have a variance, taken from the replicates or from 2,000 draws of normal multipliers
#' under the fit's seed. With analytic errors, an indirect effect's band is longer on the side that
#' the effect curves to; the jackknife of few clusters keeps it symmetric. A band is too narrow if
#' it starts before about 30 deaths after illness, and warns then. So do percentile limits and bands
#' from too few replicates: under 100 at the 95% level.
#'
#' Limits stop at the values that are possible, and are `NA` where the data show no variation, as
#' before the first death. `p.value` is always pointwise and two-sided; it is `NA` there too, and
#' for curves. For [scr_bayes()], estimates are posterior means, limits other than bands are
#' quantiles, and there are no p-values.
#'
#' @section Finer splits:
#' Let F(a, b, c) take illness, death of the healthy and death of the ill from those arms, and let
#' C(z) be the risk under arm z if nobody fell ill. With `reference = "treated"` the arms are
#' exchanged.
#'
#' | `split` | `effect` | Contrast |
#' |---|---|---|
#' | `"paths"` | `indirect` | F(1,1,1) - F(0,1,1) |
#' | | `direct_healthy` | F(0,1,0) - F(0,0,0) |
#' | | `direct_after` | F(0,1,1) - F(0,1,0) |
#' | `"four"` | `controlled` | C(1) - C(0) |
#' | | `reference_interaction` | F(0,1,1) - F(0,0,0) - `controlled` |
#' | | `mediated_interaction` | F(1,1,1) - F(0,1,1) - `pure_indirect` |
#' | | `pure_indirect` | F(1,0,0) - F(0,0,0) |
#'
#' The parts add up to `total`. They are for the `hazard` estimand, or with a confounder for the
#' `conditional` one. The paths then include `confounder`, the `separable` indirect effect less the
#' `conditional` one. C(z) assumes that those who fell ill would otherwise have died like the
#' healthy.
#'
#' @section Effects from a regression:
#' Every subject's risk is predicted with the variable at one value in the model of illness and at
#' another in both models of death, and the risks are averaged. Its splines and interactions follow
#' from the formula. The other covariates must hold all common causes of the variable, illness and
#' death, and none of its consequences. A variable with up to 10 values is held against each value's
#' own curve, as in [scr_check()], and a value outside the data's range warns.
#'
#' Past 400 subjects, errors and areas are worked out on about 150 points that stand for them. That
#' moves an error by up to 2%, or 5% for an effect that the model all but rules out, such as a
#' direct one on illness. `scr_control(accuracy = 0)` takes every subject.
#'
#' @return A data frame with the columns `estimand`, `effect`, `time`, `estimate`, `std.error`,
#'   `conf.low`, `conf.high` and `p.value`, after `row` if `newdata` is given. `scr_curves()` has
#'   `illness_arm` and `death_arm` in place of `effect`. With several comparisons, a last column
#'   `treated` tells them apart.
#' @examples
#' fit <- scr_natural(Scr(time1, event1, time2, event2) ~ 1, scr_example("colon"), "trt")
#' scr_effects(fit, times = 1825)
#' scr_effects(fit, times = 1825, estimand = "hazard", scale = "rmst")
#' scr_curves(fit, times = c(730, 1825), estimand = "hazard", interval = "band")
#' scr_effects(fit, times = 1825, split = "paths")
#'
#' cox <- scr_cox(Scr(time1, event1, time2, event2) ~ trt + age, scr_example("colon"), FALSE)
#' scr_effects(cox, times = 1825, treatment = "age", treated = 70, untreated = 50)
#' @export
scr_effects <- function(fit, times = NULL, estimand = NULL, scale = "risk", reference = "control",
                        newdata = NULL, level = 0.95, interval = "wald", outcome = "death",
                        cause = NULL, split = "two", measure = "difference", treatment = NULL,
                        treated = NULL, untreated = NULL) {
  fit <- open_source(fit, "`scr_effects()`", treatment, treated, untreated)
  request <- read_request(
    fit, times, estimand, scale, reference, newdata, level, interval, outcome, cause, split, measure
  )
  warn_cautions(fit, request)
  effect_frame(fit, request)
}

#' @rdname scr_effects
#' @export
scr_curves <- function(fit, times = NULL, estimand = NULL, scale = "risk", newdata = NULL,
                       level = 0.95, interval = "wald", outcome = "death", cause = NULL,
                       treatment = NULL, treated = NULL, untreated = NULL) {
  fit <- open_source(fit, "`scr_curves()`", treatment, treated, untreated)
  request <- read_request(
    fit, times, estimand, scale, "control", newdata, level, interval, outcome, cause
  )
  warn_cautions(fit, request, curves = TRUE)
  curve_frame(fit, request)
}

#' @param fit A fit with effects.
#' @param request List from `read_request()`.
#' @noRd
curve_frame <- function(fit, request) {
  by_comparison(fit, request, function(pair) {
    values <- contrast_values(pair, curve_table(pair, request), request)
    most <- largest_value(pair, values$labels$time, request$scale)
    if (request$mirrored) values <- mirrored(values, most)
    link <- if (request$scale == "rmst") "identity" else "logit"
    columns <- clipped_columns(values, request$level, request$interval, link, most)
    untested <- list(p.value = rep(NA_real_, nrow(values$labels)))
    list2DF(c(values$labels, columns, untested, pooled_columns(values)))
  })
}

#' @param fit A comparison from `comparisons()`.
#' @param request List from `read_request()`.
#' @noRd
effect_values <- function(fit, request) {
  values <- contrast_values(fit, effect_table(fit, request), request)
  if (request$mirrored && request$measure == "difference") mirrored(values, 0) else values
}

#' @param fit A fit with effects.
#' @param request List from `read_request()`.
#' @noRd
effect_frame <- function(fit, request) {
  by_comparison(
    fit, request, function(pair) effect_columns(pair, effect_values(pair, request), request)
  )
}

#' @param fit A comparison from `comparisons()`.
#' @param values List from `effect_values()`.
#' @param request List from `read_request()`.
#' @noRd
effect_columns <- function(fit, values, request) {
  ratio <- request$measure == "ratio"
  most <- if (ratio) Inf else largest_value(fit, values$labels$time, request$scale)
  # An interaction is a difference of differences.
  most <- most * (1 + endsWith(values$labels$effect, "interaction"))
  columns <- estimate_columns(values, request$level, request$interval, least = -most, most = most)
  p <- wald_p(columns$estimate, replace(columns$std.error, is_posterior(fit), NA), values$df)
  if (ratio) columns[-2] <- lapply(columns[-2], exp)
  list2DF(c(values$labels, columns, list(p.value = p), pooled_columns(values)))
}

#' @param request List from `read_request()`.
#' @noRd
no_effect <- function(request) as.double(request$measure == "ratio")

#' @param fit A mediation fit.
#' @param times Numeric vector.
#' @param scale String.
#' @noRd
largest_value <- function(fit, times, scale) {
  if (scale == "rmst") pmax(0, times - start_time(fit)) else 1
}

#' Turn risks into survival, or time lost into time alive
#' @param values List from `contrast_values()`.
#' @param whole Numeric vector to subtract them from.
#' @noRd
mirrored <- function(values, whole) {
  values$estimate <- whole - values$estimate
  if (!is.null(values$draws)) values$draws <- whole - values$draws
  if (!is.null(values$curvature)) values$curvature <- -values$curvature
  values
}
