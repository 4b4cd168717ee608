#' Add bootstrap replicates to a fit
#' @param fit An `scr_fit` with its estimate.
#' @param count Integer.
#' @param cache Logical. Whether to evaluate now what `print()` and `plot()` will need, which is
#'   costly where curves are averaged over a model of the outcome.
#' @noRd
add_replicates <- function(fit, count, cache = gives(fit, "newdata")) {
  if (count == 0) {
    return(add_jackknife(fit))
  }
  check_limit(
    "stored numbers", as.double(count) * length(fit$estimate$parameters),
    "Ask for fewer replicates."
  )
  cache <- cache && length(fit$arms) == 2 && !predicts_curves(fit)
  times <- if (cache) sort(unique(c(default_times(fit), shown_times(fit), plot_times(fit))))
  full <- if (cache) run_task(fit, "curves", arrays = list(at = times))$values
  result <- distribute_replicates(fit, count, times)
  fit$replicates <- result[c("coefficients", "parameters", "status")]
  if (cache) {
    draws <- result$draws[, seq_along(usable_replicates(fit)), drop = FALSE]
    fit$cache <- list(times = times, estimate = full, draws = draws)
  }
  if (count == 1) {
    fit <- add_note(
      fit, "replicates", "One replicate gives no standard errors. Ask for 200 or so."
    )
  } else if (count < 20) {
    fit <- add_note(
      fit, "few_replicates", "Standard errors from ", count, " replicates are so rough that ",
      "intervals cover too seldom. Ask for 200 or so."
    )
  }
  warn_failures(fit)
  fit
}

#' Fit some replicates in this process
#' @param fit An `scr_fit` with its estimate.
#' @param numbers Integer vector of the replicates' numbers.
#' @param times Double vector or `NULL`. Where to evaluate the risks of those that converge.
#' @return A list of `status`, and of `coefficients`, `parameters` and `draws`, each with a column
#'   per replicate.
#' @noRd
run_replicates <- function(fit, numbers, times = NULL) {
  count <- length(numbers)
  check_heap(
    working_size(fit, min(count, fit$control$threads)) +
      2 * count * length(fit$estimate$parameters)
  )
  result <- run_task(
    fit, "refit",
    arrays = list(replicates = numbers), progress = progress_bar(fit$control, "Bootstrap", count)
  )
  dim(result$parameters) <- c(length(result$parameters) / count, count)
  result$coefficients <- matrix(without_nan(result$coefficients), ncol = count)
  if (!is.null(times)) {
    good <- result$status == 0
    result$draws <- evaluate_replicates(
      fit, "curves", list(), list(at = times), numbers[good],
      result$parameters[, good], length(times) * 4 * length(fit$estimands)
    )
  }
  result
}
