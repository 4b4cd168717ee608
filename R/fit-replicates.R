#' Add bootstrap replicates to a fit
#' @param fit An `scr_fit` with its estimate.
#' @param count Integer.
#' @param cache Logical. Whether to evaluate now what `print()` and `plot()` will need.
#' @noRd
add_replicates <- function(fit, count, cache = fit$method %in% c("interventional", "strata")) {
  if (count == 0) {
    return(fit)
  }
  fit$replicates <- run_replicates(fit, seq_len(count))
  if (cache) {
    times <- sort(unique(c(default_times(fit), plot_times(fit))))
    fit$cache <- c(list(times = times), risk_values(fit, times, area = FALSE))
  }
  if (count == 1) {
    fit <- add_note(
      fit, "replicates", "One replicate gives no standard errors. Ask for 200 or so."
    )
  }
  warn_failures(fit)
  fit
}

#' Fit some replicates in this process
#' @param fit An `scr_fit` with its estimate.
#' @param numbers Integer vector of the replicates' numbers.
#' @return A list of `coefficients` and `parameters`, with a column per replicate, and `status`.
#' @noRd
run_replicates <- function(fit, numbers) {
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
  result[c("coefficients", "parameters", "status")]
}

#' @param fit An `scr_fit`.
#' @noRd
replicate_count <- function(fit) length(fit[["replicates"]]$status)

#' @param fit An `scr_fit`.
#' @noRd
failure_count <- function(fit) sum(fit[["replicates"]]$status != 0)

# The shares of failed replicates past which intervals carry a warning, and are withheld.
failure_limits <- c(warn = 0.05, withhold = 0.25)

#' The numbers of the replicates that intervals rest on: none if too many failed
#' @param fit An `scr_fit`.
#' @noRd
usable_replicates <- function(fit) {
  if (failure_count(fit) > failure_limits[["withhold"]] * replicate_count(fit)) {
    return(integer())
  }
  which(fit[["replicates"]]$status == 0)
}

#' What must be said wherever a fit's intervals are shown, or `NULL`
#' @param fit An `scr_fit`.
#' @noRd
failure_text <- function(fit) {
  failed <- failure_count(fit)
  if (failed <= failure_limits[["warn"]] * replicate_count(fit)) {
    return(NULL)
  }
  paste0(
    failed, " of ", counted(replicate_count(fit), "replicate"), " failed, so ",
    if (length(usable_replicates(fit)) == 0) "standard errors and intervals are NA. " else
      "intervals rest on the others and may be too narrow. ",
    traits(fit)$remedy %||% "Try a simpler model."
  )
}

#' @param fit An `scr_fit`.
#' @noRd
warn_failures <- function(fit) {
  text <- failure_text(fit)
  if (!is.null(text)) warn("replicates", text)
}

#' Evaluate a quantity for the estimate and for each usable replicate
#' @param fit An `scr_fit`.
#' @param options,arrays Named lists that say what to evaluate.
#' @param size Number. How many values that gives for one estimate.
#' @return A list of the `estimate`, a vector, and `draws`, a matrix with a column per replicate.
#' @noRd
evaluate_fit <- function(fit, options, arrays, size) {
  usable <- usable_replicates(fit)
  stored <- length(fit$estimate$parameters)
  check_heap(working_size(fit, 1) + (length(usable) + 1) * (2 * size + stored))
  list(
    estimate = run_task(fit, "evaluate", options, arrays)$values,
    draws = evaluate_replicates(fit, options, arrays, usable, size)
  )
}

#' @param fit An `scr_fit`.
#' @param options,arrays Named lists that say what to evaluate.
#' @param numbers Integer vector of replicates.
#' @param size Number. How many values that gives for one estimate.
#' @noRd
evaluate_replicates <- function(fit, options, arrays, numbers, size) {
  if (length(numbers) == 0) {
    return(matrix(0, size, 0))
  }
  arrays$replicates <- numbers
  arrays$replicate_parameters <- fit$replicates$parameters[, numbers]
  progress <- progress_bar(fit$control, "Evaluating replicates", length(numbers))
  matrix(run_task(fit, "evaluate", options, arrays, progress)$values, size)
}
