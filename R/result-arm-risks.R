# The risks of each arm's own subjects, by the fit and without a model.

#' The arms' risks without a model, of death unless the fit is set up for another outcome
#' @param fit A mediation fit.
#' @param times Double vector.
#' @param variances Logical. Whether they are wanted.
#' @return A list of matrices with a row per time: the `risks` by arm, and the `variances` of those
#'   two and of their difference.
#' @noRd
observed_risks <- function(fit, times, variances = FALSE) {
  result <- run_on_data(fit, "observed", list(variances = variances), list(at = times))
  list(
    risks = matrix(result$risks, ncol = 2),
    variances = matrix(result$variances, ncol = 3, byrow = TRUE)
  )
}

#' Kaplan and Meier's risks, unless it matters who was ill at the start
#' @param fit A mediation fit.
#' @param times Double vector.
#' @noRd
familiar_risks <- function(fit, times) {
  if (!starts_late(fit)) {
    fit$data$illness_seen[] <- FALSE
    fit$data$illness_rank <- fit$data$death_rank
  }
  observed_risks(fit, times)$risks
}

#' @param fit An `scr_fit`.
#' @noRd
starts_late <- function(fit) has_entry(fit) || start_time(fit) > 0

#' The fitted risks of death of each arm's own subjects, with a row per time
#' @param fit A mediation fit.
#' @param times Double vector, distinct and ascending.
#' @noRd
fitted_risks <- function(fit, times) {
  inputs <- curve_inputs(fit, times)
  whole <- (fit[["whole"]] %||% fit$data)$weights
  matrix(nrow = length(times), vapply(0:1, function(z) {
    own <- seq_along(whole) %in% (fit[["members"]] %||% seq_along(whole))[fit$data$arm == z]
    # A fit without a model of the outcome is held against weighted data, and needs all arms.
    weights <- whole * (own | !gives(fit, "newdata"))
    arrays <- if (predicts_curves(fit)) list(counted = own & inputs$arrays$counted) else
      list(weights = weights)
    shares <- own_shares(fit, weights)
    options <- list(
      estimands = I(names(shares)), worlds = rep((fit[["pair"]] %||% 0:1)[z + 1], 4), rough = TRUE
    )
    risks <- run_task(fit, inputs$curves, c(options, inputs$options), c(arrays, inputs$arrays))
    drop(matrix(risks$values, length(times)) %*% shares)
  }, times))
}

#' Both kinds of risk at the times that a printout shows
#' @param fit A mediation fit.
#' @return A list of `times`, and of matrices with a row for each: the `fitted` and `observed` risks
#'   and the latter's `errors`, for the controls, the treated and their difference.
#' @noRd
both_risks <- function(fit) {
  times <- shown_times(fit)
  observed <- observed_risks(fit, times, variances = TRUE)
  fitted <- fitted_risks(fit, times)
  # An arm with few deaths has too small an error, so a binomial one is its floor.
  middle <- (fitted + observed$risks) / 2
  binomial <- middle * (1 - middle) / rep(tabulate(fit$data$arm + 1), each = length(times))
  with_difference <- function(x) cbind(x, x[, 2] - x[, 1])
  list(
    times = times, fitted = with_difference(fitted), observed = with_difference(observed$risks),
    errors = sqrt(pmax(cbind(binomial, rowSums(binomial)), observed$variances))
  )
}
