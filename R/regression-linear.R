#' Each transition's linear predictor, against covariates zero
#' @param fit A regression fit.
#' @param newdata Data frame or `NULL`.
#' @param illness_time Numeric vector or `NULL`.
#' @param level Number or `NULL`.
#' @noRd
predict_linear <- function(fit, newdata, illness_time, level) {
  subjects <- prediction_subjects(fit, newdata)
  rows <- subjects$rows
  outcomes <- if (is.null(newdata)) prediction_outcomes(fit, NULL)
  observed <- if (is.null(newdata) && !has_visits(fit)) ifelse(outcomes$event1, outcomes$time1, NA)
  onsets <- illness_time %||% newdata[["illness_time"]] %||% observed
  timed <- length(fit$designs$death_after$onsets) > 0
  onsets <- read_onsets(if (timed) onsets else 0, fit, length(rows))
  arrays <- prediction_arrays(fit, subjects, onsets)
  covariance <- if (!is.null(level)) coefficient_covariance(fit)
  draws <- if (!is.null(level) && is_posterior(fit)) {
    coefficient_draws(fit)[, evaluated_replicates(fit, predicted_draws), drop = FALSE]
  }
  values <- lapply(stats::setNames(nm = fit$baselines), function(block) {
    own <- which(fit$blocks$block == block & is_ratio(fit))
    linear_values(
      arrays[[paste0("new_", without_cause(block))]], fit$estimate$coefficients[own],
      covariance[own, own, drop = FALSE], draws[own, , drop = FALSE]
    )
  })
  result <- data.frame(row = rows, lapply(values, `[[`, "estimate"), check.names = FALSE)
  if (!is.null(level)) {
    limits <- lapply(values, function(own) {
      estimate_columns(c(own, df = cluster_df(fit)), level, check_interval("wald", fit))
    })
    result <- cbind(result, limit_columns(fit, fit$baselines, do.call(Map, c(list, limits))))
  }
  # Those who never fell ill may lack what only death after illness needs.
  structure(result, explained = if (is.null(newdata)) !outcomes$event1)
}

#' @param x Matrix of covariates.
#' @param coefficients Numeric vector. One that is `NA` was dropped; one that is infinite counts
#'   only where its column is not zero.
#' @param covariance,draws Matrices of the coefficients, or `NULL`.
#' @return A list, as for `estimate_columns()`.
#' @noRd
linear_values <- function(x, coefficients, covariance, draws) {
  finite <- is.finite(coefficients)
  kept <- x[, finite, drop = FALSE]
  estimate <- drop(kept %*% coefficients[finite])
  for (k in which(is.infinite(coefficients))) {
    estimate <- estimate + ifelse(x[, k] == 0, 0, x[, k] * coefficients[[k]])
  }
  variance <- if (!is.null(covariance)) rowSums((kept %*% covariance[finite, finite]) * kept)
  list(
    estimate = without_nan(estimate), variance = replace(variance, !is.finite(estimate), NA),
    draws = if (!is.null(draws)) kept %*% draws[finite, , drop = FALSE]
  )
}
