#' Effects and counterfactual risks
#'
#' `scr_curves()` gives \eqn{F(t; z_1, z_2)}, the risk of death by \eqn{t} when illness follows arm
#' \eqn{z_1} and death follows arm \eqn{z_2}, where 0 is control and 1 is treated. `scr_effects()`
#' gives their differences, always treated minus control. Neither refits anything.
#'
#' @param fit A fit from [scr_natural()], [scr_interventional()] or [scr_strata()]; or from
#'   [scr_parametric()] or [scr_bayes()] with a `treatment`; or such fits pooled by [scr_pool()].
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
#'   simultaneous over `times` for each effect or curve.
#' @param outcome String. For the `hazard` estimand of [scr_natural()], what the curves are the
#'   probability of: `"death"`, `"death_healthy"` (without illness), `"death_after"` (illness),
#'   `"illness"` (ever), or `"ill"` (alive and ill). Only the first has other scales than `"risk"`.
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
#' made on the logit scale. A band widens the Wald limits by the quantile of the largest
#' standardised deviation over the times that have a variance, taken from the replicates or from
#' 2,000 draws of normal multipliers under the fit's seed. A band is too narrow if it starts before
#' about 30 deaths after illness, and warns then. So do percentile limits and bands from too few
#' replicates: under 100 at the 95% level.
#'
#' Limits stop at the values that are possible, and are `NA` where the data show no variation, as
#' before the first death. `p.value` is always pointwise and two-sided; it is `NA` there too, and
#' for curves. For [scr_bayes()], estimates are posterior means, limits other than bands are
#' quantiles, and there are no p-values.
#'
#' @return A data frame with the columns `estimand`, `effect`, `time`, `estimate`, `std.error`,
#'   `conf.low`, `conf.high` and `p.value`, after `row` if `newdata` is given. `scr_curves()` has
#'   `illness_arm` and `death_arm` in place of `effect`.
#' @examples
#' fit <- scr_natural(Scr(time1, event1, time2, event2) ~ 1, scr_example("colon"), "trt")
#' scr_effects(fit, times = 1825)
#' scr_effects(fit, times = 1825, estimand = "hazard", scale = "rmst")
#' scr_curves(fit, times = c(730, 1825), estimand = "hazard", interval = "band")
#' @export
scr_effects <- function(fit, times = NULL, estimand = NULL, scale = "risk", reference = "control",
                        newdata = NULL, level = 0.95, interval = "wald") {
  fit <- open_pooled(fit, "effects", "`scr_effects()`")
  request <- read_request(fit, times, estimand, scale, reference, newdata, level, interval)
  warn_cautions(fit, request)
  effect_frame(fit, request)
}

#' @rdname scr_effects
#' @export
scr_curves <- function(fit, times = NULL, estimand = NULL, scale = "risk", newdata = NULL,
                       level = 0.95, interval = "wald", outcome = "death") {
  fit <- for_outcome(open_pooled(fit, "effects", "`scr_curves()`"), outcome, scale)
  curve_frame(fit, read_request(fit, times, estimand, scale, "control", newdata, level, interval))
}

#' @param fit A mediation fit.
#' @param request List from `read_request()`.
#' @noRd
curve_frame <- function(fit, request) {
  scale <- request$scale
  warn_cautions(fit, request, curves = TRUE)
  values <- contrast_values(fit, curve_table(fit, request$estimands), request)
  most <- largest_value(fit, values$labels$time, scale)
  if (scale != "risk") values <- mirrored(values, most)
  link <- if (scale == "rmst") "identity" else "logit"
  columns <- clipped_columns(values, request$level, request$interval, link, most)
  untested <- list(p.value = rep(NA_real_, nrow(values$labels)))
  list2DF(c(values$labels, columns, untested, pooled_columns(values)))
}

#' Check the arguments of `scr_effects()`
#' @param fit A mediation fit.
#' @param times,estimand,scale,reference,newdata,level,interval As in `scr_effects()`.
#' @noRd
read_request <- function(fit, times = NULL, estimand = NULL, scale = "risk", reference = "control",
                         newdata = NULL, level = 0.95, interval = "wald") {
  if (!is.null(newdata) && !gives(fit, "newdata")) {
    abort(
      "newdata", "`", class(fit)[1], "()` has no model of the outcome, so it gives no effects at ",
      "covariate values.\nRefit with `subset`, or use ", fitters_text("newdata"), "."
    )
  }
  for (name in intersect(if (is.character(estimand)) estimand, names(fit$refused))) {
    abort("argument", "This fit has no estimand ", ticked(name), ": ", fit$refused[[name]])
  }
  list(
    times = read_requested_times(times, fit),
    estimands = check_choice(estimand %||% fit$estimands, "estimand", fit$estimands, TRUE),
    scale = check_choice(scale, "scale", c("risk", "survival", "rmst")),
    reference = check_choice(reference, "reference", c("control", "treated")),
    x = if (!is.null(newdata)) new_covariates(fit, newdata), newdata = newdata,
    level = check_between(level, "level", 0, 1),
    interval = check_interval(interval, fit), measure = "difference"
  )
}

#' @param fit A mediation fit.
#' @param request List from `read_request()`.
#' @noRd
effect_values <- function(fit, request) {
  values <- contrast_values(fit, effect_table(fit, request$estimands, request$reference), request)
  if (request$scale == "risk" || request$measure == "ratio") values else mirrored(values, 0)
}

#' @param fit A mediation fit.
#' @param request List from `read_request()`.
#' @noRd
effect_frame <- function(fit, request) {
  values <- effect_values(fit, request)
  ratio <- request$measure == "ratio"
  most <- if (ratio) Inf else largest_value(fit, values$labels$time, request$scale)
  columns <- estimate_columns(values, request$level, request$interval, least = -most, most = most)
  p <- wald_p(columns$estimate, replace(columns$std.error, is_posterior(fit), NA), values$df)
  if (ratio) columns[-2] <- lapply(columns[-2], exp)
  list2DF(c(values$labels, columns, list(p.value = p), pooled_columns(values)))
}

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
  values
}
