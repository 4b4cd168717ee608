#' Cumulative baseline hazards
#'
#' The cumulative hazard of each block at covariates zero and frailty one. Centre the covariates if
#' zero is far from their values. Wald limits are made on the log scale.
#'
#' [scr_natural()] has no model, and gives each arm's Nelson-Aalen hazards under its propensity
#' weights, whichever the estimator.
#'
#' For [scr_strata()] the blocks are `illness` and `gap` (the time from illness to death) of
#' always-susceptible controls, and `death` of never-susceptible controls. For [scr_aft()], time
#' runs on the clock of a subject with covariates zero. Under `clock = "reset"`, that of
#' `death_after` is the time since illness. Under delayed entry a hazard accumulates from the first
#' entry, but from time zero in the Weibull, log-normal and `spline_aft` families. Jumps are
#' Breslow's whatever the rule for ties. Those of [scr_cox_marginal()] are averaged over the
#' frailty.
#'
#' Where nobody of a stratum or arm was at risk, its hazard is unknown. The estimate is `NA` before
#' its first entry, and once much may have been missed after its last subject. It warns after a gap
#' that could hide a fifth of the hazard.
#'
#' @param fit A fit, or the result of [scr_pool()].
#' @param times Numeric vector. The default is a few round times. Past follow-up the estimate is
#'   `NA`, or for the parametric family an extrapolation, with a warning.
#' @param interval String. `"wald"`, or `"percentile"` if there are replicates.
#' @inheritParams coef.scr_fit
#' @return A data frame with the columns `block`, `time`, `estimate`, `std.error`, `conf.low` and
#'   `conf.high`, and `stratum` if any baseline is stratified.
#' @examples
#' set.seed(1)
#' fit <- scr_interventional(Scr(time1, event1, time2, event2) ~ node4, scr_example("colon"), "trt")
#' scr_baseline(fit, times = c(365, 1825))
#' @export
scr_baseline <- function(fit, times = NULL, level = 0.95, interval = "wald") {
  baseline_frame(open_pooled(fit, "baselines", "`scr_baseline()`"), times, level, interval)
}

#' @param fit An `scr_fit`.
#' @param times,level,interval As for `scr_baseline()`.
#' @param row Numeric vector or `NULL`. The covariates of baselines that belong to the arms.
#' @noRd
baseline_frame <- function(fit, times, level, interval, row = NULL) {
  check_between(level, "level", 0, 1)
  interval <- check_interval(interval, fit, c("wald", "percentile"))
  texts <- said_of_each(fit, function(one) {
    c(failure_text(one), few_draws_text(one, level, interval))
  })
  for (text in texts) warn("replicates", text)
  # The default times may run past the end of one block's risk set.
  hushed <- if (is.null(times) && !traits(fit)$smooth) "semicomp_warning_follow_up" else character()
  times <- read_requested_times(times, on_baseline_clock(each_fit(fit)[[1]], shown = TRUE))
  curves <- baseline_curves(fit)
  check_result_size(length(curves$block), times)
  curve <- rep(seq_along(curves$block), each = length(times))
  values <- across_fits(fit, function(one) {
    at <- usable_times(times, on_baseline_clock(one, max), from = 0)
    own <- suppressWarnings(baseline_values(one, curves, at, row), classes = hushed)
    cell <- match(times, at) + length(at) * (curve - 1)
    list(
      estimate = own$estimate[cell], variance = own$variance[cell],
      draws = own$draws[cell, , drop = FALSE], df = cluster_df(one)
    )
  })
  list2DF(c(
    list(block = curves$block[curve], time = rep_len(times, length(curve))),
    lapply(estimate_columns(values, level, interval, "log"), without_nan),
    if (!all(is.na(curves$stratum))) list(stratum = curves$stratum[curve]), pooled_columns(values)
  ))
}

#' The `block` and `stratum` of each of a fit's baselines
#' @param fit A model-based fit.
#' @noRd
baseline_curves <- function(fit) {
  blocks <- fit$baselines %||% traits(fit)$baselines
  labels <- lapply(blocks, function(block) {
    block_design(fit, block)$groups$labels %||% NA_character_
  })
  list(block = rep(blocks, lengths(labels)), stratum = unlist(labels))
}

#' A fit whose follow-up is that of its baselines, which may have their own clocks
#' @param fit A model-based fit.
#' @param pick Function that chooses among the clocks' ends.
#' @param shown Logical. Whether to start at the first entry, as default times do.
#' @noRd
on_baseline_clock <- function(fit, pick = min, shown = FALSE) {
  fit$options$from <- if (shown && !on_reset_clock(fit)) min(entry_times(fit$data))
  if (!is.null(fit$data$level_x) && !shown) fit$follow_up <- max(fit$data$times)
  ends <- fit$estimate$baseline_ends
  if (!is.null(ends)) fit$follow_up <- min(max(pick(ends), 1e-100), 1e100)
  fit
}

#' @param fit A model-based fit.
#' @param curves List from `baseline_curves()`.
#' @param times Double vector, distinct and ascending.
#' @param row As for `baseline_frame()`.
#' @noRd
baseline_values <- function(fit, curves, times, row) {
  size <- length(times) * length(curves$block)
  if (size == 0) {
    return(list(estimate = numeric(), variance = numeric(), draws = matrix(0, 0, 0)))
  }
  values <- evaluate_fit(fit, "baselines", list(), list(at = times, baseline_row = row), size)
  values$estimate[unknown_baselines(fit, curves, times)] <- NA
  analytic <- has_analytic_errors(fit) && fit_status(fit) == "converged"
  values$variance <- if (analytic) {
    run_task(fit, "baseline_variance", arrays = list(at = times, baseline_row = row))$values
  } else {
    row_variances(values$draws)
  }
  block <- rep(curves$block, each = length(times))
  if (anyNA(values$estimate)) {
    warn(
      "follow_up", "Nobody is at risk that ", if (has_entry(fit)) "early or that ", "late for ",
      enumerate(ticked(unique(block[is.na(values$estimate)]))), ", so some results are NA."
    )
    values$variance[is.na(values$estimate)] <- NA
  }
  if (gives(fit, "coefficients") && is.null(row) && zero_is_remote(fit)) {
    warn(
      "covariate", "Covariates zero lie so far from the data that a baseline there means nothing. ",
      "Centre the covariates."
    )
  }
  values
}

#' Whether some covariate is so far from zero that its hazard ratio against zero is astronomical
#' @param fit A model-based fit.
#' @noRd
zero_is_remote <- function(fit) {
  distance <- unlist(unname(Map(function(design, name) {
    x <- fit$data[[matrix_name(name)]]
    stats::setNames(apply(abs(x), 2, stats::median), design$columns)
  }, fit$designs, names(fit$designs))))
  shift <- fit$estimate$coefficients * c(distance, 0)[match(fit$blocks$term, names(distance))]
  any(is.finite(shift) & abs(shift) > 50)
}
