#' Evaluate a quantity for the estimate and for each usable replicate
#' @param fit An `scr_fit`.
#' @param task String. The quantity.
#' @param options,arrays Named lists that say what to evaluate.
#' @param size Number. How many values that gives for one estimate.
#' @return A list of the `estimate`, a vector, and `draws`, a matrix with a column per replicate.
#' @noRd
evaluate_fit <- function(fit, task, options, arrays, size) {
  draws <- evaluate_draws(fit, task, options, arrays, size)
  list(
    estimate = if (is_posterior(fit)) rowMeans(draws) else
      run_task(fit, task, options, arrays)$values,
    draws = draws
  )
}

#' A quantity in each usable replicate, or without each of a few clusters
#' @param fit,task,options,arrays,size As for `evaluate_fit()`.
#' @param ... Further arguments of `evaluated_replicates()`.
#' @noRd
evaluate_draws <- function(fit, task, options, arrays, size, ...) {
  jackknife <- fit[["jackknife"]]
  usable <- if (is.null(jackknife)) evaluated_replicates(fit, ...) else seq_len(ncol(jackknife))
  stored <- length(fit$estimate$parameters)
  check_heap(working_size(fit, 1) + (length(usable) + 1) * (2 * size + stored))
  widened_draws(fit, evaluate_replicates(
    if (is.null(jackknife)) fit else leaving_out(fit), task, options, arrays, usable,
    jackknife %||% fit$replicates$parameters[, usable], size
  ))
}

#' The usable replicates, or some evenly spaced draws of a posterior
#' @param fit An `scr_fit`.
#' @param most Integer. The number of draws.
#' @noRd
evaluated_replicates <- function(fit, most = 1000) {
  usable <- usable_replicates(fit)
  if (!is_posterior(fit) || length(usable) <= most) {
    return(usable)
  }
  usable[round(seq(1, length(usable), length.out = most))]
}

#' @param fit An `scr_fit`.
#' @param task String. The quantity.
#' @param options,arrays Named lists that say what to evaluate.
#' @param numbers Integer vector of replicates.
#' @param parameters Matrix with their parameters as columns.
#' @param size Number. How many values that gives for one estimate.
#' @noRd
evaluate_replicates <- function(fit, task, options, arrays, numbers, parameters, size) {
  if (length(numbers) == 0) {
    return(matrix(0, size, 0))
  }
  arrays$replicates <- numbers
  arrays$replicate_parameters <- parameters
  name <- paste("Evaluating", if (is_posterior(fit)) "draws" else "replicates")
  progress <- progress_bar(fit$control, name, length(numbers))
  matrix(run_task(fit, task, options, arrays, progress)$values, ncol = length(numbers))
}
