#' Cumulative baseline hazards
#'
#' The cumulative hazard of each block at covariates zero and frailty one. Centre the covariates if
#' zero is far from their values. Wald limits are made on the log scale.
#'
#' For [scr_strata()] the blocks are `illness` and `gap` (the time from illness to death) of
#' always-susceptible controls, and `death` of never-susceptible controls. For [scr_aft()], time
#' runs on the clock of a subject with covariates zero.
#'
#' @param fit A fit from any function but [scr_natural()].
#' @param times Numeric vector. The default is a few round times. Past follow-up the estimate is
#'   `NA`, with a warning.
#' @param interval String. `"wald"`, or `"percentile"` if there are replicates.
#' @inheritParams coef.scr_fit
#' @return A data frame with the columns `block`, `time`, `estimate`, `std.error`, `conf.low` and
#'   `conf.high`.
#' @examples
#' set.seed(1)
#' fit <- scr_interventional(Scr(time1, event1, time2, event2) ~ node4, scr_example("colon"), "trt")
#' scr_baseline(fit, times = c(365, 1825))
#' @export
scr_baseline <- function(fit, times = NULL, level = 0.95, interval = "wald") {
  fit <- open_fit(fit, "baselines", "`scr_baseline()`")
  check_between(level, "level", 0, 1)
  check_interval(interval, fit, c("wald", "percentile"))
  for (text in c(failure_text(fit), few_draws_text(fit, level, interval))) warn("replicates", text)
  times <- read_requested_times(times, on_baseline_clock(fit))
  check_result_size(length(fit$baselines), times)
  at <- usable_times(times, on_baseline_clock(fit, max))
  values <- baseline_values(fit, at)
  block <- rep(seq_along(fit$baselines), each = length(times))
  cell <- match(times, at) + length(at) * (block - 1)
  values <- list(
    estimate = values$estimate[cell], variance = values$variance[cell],
    draws = values$draws[cell, , drop = FALSE]
  )
  labels <- list(block = fit$baselines[block], time = rep_len(times, length(block)))
  list2DF(c(labels, lapply(estimate_columns(values, level, interval, "log"), without_nan)))
}

#' A fit whose follow-up is that of its baselines, which may have their own clocks
#' @param fit A model-based fit.
#' @param pick Function that chooses among the clocks' ends.
#' @noRd
on_baseline_clock <- function(fit, pick = min) {
  ends <- fit$estimate$baseline_ends
  if (!is.null(ends)) fit$follow_up <- min(max(pick(ends), 1e-100), 1e100)
  fit
}

#' @param fit A model-based fit.
#' @param times Double vector, distinct and ascending.
#' @noRd
baseline_values <- function(fit, times) {
  size <- length(times) * length(fit$baselines)
  if (size == 0) {
    return(list(estimate = numeric(), variance = numeric(), draws = matrix(0, 0, 0)))
  }
  values <- evaluate_fit(fit, "baselines", list(), list(at = times), size)
  analytic <- traits(fit)$analytic && replicate_count(fit) == 0 && fit_status(fit) == "converged"
  values$variance <- if (analytic) {
    run_task(fit, "baseline_variance", arrays = list(at = times))$values
  } else {
    row_variances(values$draws)
  }
  block <- rep(fit$baselines, each = length(times))
  if (anyNA(values$estimate)) {
    warn(
      "follow_up", "Nobody is at risk that late for ",
      enumerate(ticked(unique(block[is.na(values$estimate)]))), ", so some results are NA."
    )
    values$variance[is.na(values$estimate)] <- NA
  }
  if (zero_is_remote(fit)) {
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
    x <- fit$data[[if (name == "x") name else paste0("x_", name)]]
    stats::setNames(apply(abs(x), 2, stats::median), design$columns)
  }, fit$designs, names(fit$designs))))
  shift <- fit$estimate$coefficients * c(distance, 0)[match(fit$blocks$term, names(distance))]
  any(is.finite(shift) & abs(shift) > 50)
}
