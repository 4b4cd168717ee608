#' The average membership probabilities
#' @param fit An `scr_strata`.
#' @param weights Double vector, one per subject.
#' @noRd
stratum_shares <- function(fit, weights) {
  shares <- vapply(stratum_probabilities(fit, "membership", fit$data$x), function(chances) {
    sum(chances * weights)
  }, 0)
  shares / sum(weights)
}

#' @param fit An `scr_strata`.
#' @param task String, `"membership"` or `"posterior"`.
#' @param x Matrix of covariates.
#' @param arrays Named list of the further arrays that the task needs.
#' @param level Number or `NULL`.
#' @noRd
stratum_probabilities <- function(fit, task, x, arrays = list(), level = NULL) {
  arrays <- c(list(new_x = x), arrays)
  predicted_columns(fit, task, list(new_rows = nrow(x)), arrays, fit$estimands, level)
}

#' @param fit An `scr_strata`.
#' @param newdata Data frame or `NULL`.
#' @param type String.
#' @param level Number or `NULL`.
#' @noRd
predict_strata <- function(fit, newdata, type, level) {
  own <- order(fit$rows)
  x <- if (is.null(newdata)) take(fit$data$x, own) else new_columns(fit$designs$x, newdata)
  unknown <- is.na(rowSums(x))
  arrays <- list()
  if (type == "posterior") {
    outcomes <- prediction_outcomes(fit, newdata)
    arm <- if (is.null(newdata)) fit$data$arm[own] else new_arms(fit, newdata)
    unknown <- unknown | attr(outcomes, "unknown") | is.na(arm)
    arrays <- c(outcome_arrays(outcomes), list(new_arm = replace(arm, is.na(arm), 0L)))
  }
  rows <- prediction_rows(fit, newdata)
  size <- 3e5 %/% batch_cost(fit, level)
  columns <- in_batches(fit, list(rows = rows), size, level, function(own) {
    stratum_probabilities(fit, type, take(x, own), lapply(arrays, take, own), level)
  })
  data.frame(row = rows, lapply(columns, replace, unknown, NA))
}
