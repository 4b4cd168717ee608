#' The average membership probabilities
#' @param fit An `scr_strata`.
#' @param weights Double vector, one per subject.
#' @noRd
stratum_shares <- function(fit, weights) {
  colSums(stratum_probabilities(fit, "membership", fit$data$x) * weights) / sum(weights)
}

#' @param fit An `scr_strata`.
#' @param task String, `"membership"` or `"posterior"`.
#' @param x Matrix of covariates.
#' @param arrays Named list of the further arrays that the task needs.
#' @noRd
stratum_probabilities <- function(fit, task, x, arrays = list()) {
  values <- run_task(fit, task, list(new_rows = nrow(x)), c(list(new_x = x), arrays))$values
  matrix(without_nan(values), ncol = 3, dimnames = list(NULL, fit$estimands))
}

#' @param fit An `scr_strata`.
#' @param newdata Data frame or `NULL`.
#' @param type String.
#' @noRd
predict_strata <- function(fit, newdata, type) {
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
  probabilities <- stratum_probabilities(fit, type, x, arrays)
  probabilities[unknown, ] <- NA
  data.frame(row = prediction_rows(fit, newdata), probabilities)
}
