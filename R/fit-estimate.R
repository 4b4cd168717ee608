#' Run a task of the engine on a fit
#' @param fit An `scr_fit`.
#' @param task String.
#' @param options,arrays Named lists of further options and arrays, which replace the fit's own.
#' @param progress `NULL`, or a list from `progress_bar()`.
#' @noRd
run_task <- function(fit, task, options = list(), arrays = list(), progress = NULL) {
  # A saved fit may come from a larger machine.
  threads <- if (task %in% c("fit", "refit")) fit$control$threads else
    min(fit$control$threads, default_threads())
  options <- c(
    options, fit$options, fit$control[c("tolerance", "max_iterations", "starts", "bootstrap")],
    list(method = fit$method, task = task, seed = fit$seed, threads = threads),
    list(robust = needs_sandwich(fit), accuracy = fit$control$accuracy %||% 1e-6),
    list(estimands = I(as.character(fit$estimands)), coarse = keeps_coarse_errors(fit))
  )
  arrays <- c(
    arrays, fit[["whole"]] %||% fit$data,
    if (task != "fit") list(parameters = fit$estimate$parameters),
    if (task == "refit") list(rivals = as.double(fit$estimate$rivals)),
    if (is_posterior(fit) && task %in% c("state", "after_illness", "exits")) {
      list(draws = fit$replicates$parameters[, evaluated_replicates(fit, predicted_draws)])
    }
  )
  engine_run(options[!duplicated(names(options))], arrays[!duplicated(names(arrays))], progress)
}

#' Run a task that needs only what happened to the subjects, under the weights in use
#' @param fit,task,options,arrays As for `run_task()`.
#' @noRd
run_on_data <- function(fit, task, options, arrays) {
  arrays$weights <- fit$estimate$balanced_weights
  fit$data <- fit$data[grep("^(times|arm|weights|cluster|entry_|illness_|death_)", names(fit$data))]
  fit[c("estimate", "whole")] <- NULL
  run_task(fit, task, c(options, list(method = "data", clock = illness_clock(fit))), arrays)
}

#' Estimate on the full data
#' @param fit An `scr_fit` from `new_fit()`.
#' @param names Character vector. The coefficients' names.
#' @param arrays Named list of further arrays.
#' @param progress `NULL`, or a list from `progress_bar()`.
#' @noRd
add_estimate <- function(fit, names, arrays = list(), progress = NULL) {
  check_heap(working_size(fit, 1))
  estimate <- run_task(fit, "fit", arrays = arrays, progress = progress)
  estimate$coefficients <- stats::setNames(without_nan(estimate$coefficients), names)
  fit$estimate <- estimate
  fit
}

#' @param x Numeric vector or matrix, in which the engine marks missing values as `NaN`.
#' @noRd
without_nan <- function(x) replace(x, is.nan(x), NA)

#' Estimate a model whose coefficients come in blocks
#' @param fit An `scr_fit` from `new_fit()`.
#' @param blocks Named list with each block's terms, in the engine's order.
#' @param init Any object. The user's `init`.
#' @param progress `NULL`, or a list from `progress_bar()`.
#' @param baseline Logical vector or `NULL`. Which blocks hold a baseline's parameters.
#' @noRd
add_block_estimate <- function(fit, blocks, init = NULL, progress = NULL, baseline = NULL) {
  fit$blocks <- list2DF(list(
    block = rep(names(blocks), lengths(blocks)),
    term = as.character(unlist(blocks, use.names = FALSE))
  ))
  if (!is.null(baseline)) fit$blocks$baseline <- rep(baseline, lengths(blocks))
  names <- paste0(fit$blocks$block, ":", fit$blocks$term, recycle0 = TRUE)
  fit <- add_estimate(fit, names, list(init = read_init(init, names)), progress)
  # The search for a frailty does not begin if the fit without one fails.
  unsought <- is_frailty(fit$blocks$block) & !is_fixed(fit) & fit$estimate$coefficients %in% 0 &
    fit_status(fit) != "converged"
  fit$estimate$coefficients[unsought] <- NA
  add_solutions(fit)
}

#' Move the engine's list of solutions into a table
#' @param fit An `scr_fit` with its estimate.
#' @return The fit with `solutions`, and with `maxima` if the engine counted starts.
#' @noRd
add_solutions <- function(fit) {
  names <- names(fit$estimate$coefficients)
  found <- matrix(fit$estimate$solutions, ncol = 3 + length(names), byrow = TRUE)
  ends <- list2DF(list(
    logLik = found[, 1], penalised = found[, 2], status = status_word(found[, 3])
  ))
  ends$coefficients <- without_nan(found[, -(1:3), drop = FALSE])
  colnames(ends$coefficients) <- names
  ends$coefficients[1, ] <- fit$estimate$coefficients
  fit$solutions <- solution_table(ends)
  if (!is.null(fit$estimate$starts)) {
    ends$starts <- as.integer(fit$estimate$starts)
    fit$maxima <- ends[c("logLik", "penalised", "starts", "status", "coefficients")]
  }
  fit$estimate[c("solutions", "starts")] <- NULL
  fit
}

#' @param init Any object. The user's `init`.
#' @param names Character vector. The coefficients' names.
#' @return A double vector in their order, 0 where no start is given; or `NULL`.
#' @noRd
read_init <- function(init, names) {
  if (is.null(init)) {
    return(NULL)
  }
  if (!is.numeric(init) || is.null(names(init)) || any(is.infinite(init)) ||
        anyDuplicated(names(init))) {
    abort_argument("init", "finite numbers with the names that `coef()` gives", init)
  }
  unknown <- setdiff(names(init), names)
  if (length(unknown) > 0) {
    abort(
      "argument", "`init` names ", enumerate(ticked(unknown)), ", which the model lacks.\nIts ",
      "coefficients are ", enumerate(ticked(names), most = 12), "."
    )
  }
  start <- as.double(init[names])
  replace(start, is.na(start), 0)
}

#' A fit's data and settings alone, ready to be fitted again
#' @param fit An `scr_fit`.
#' @noRd
without_results <- function(fit) {
  fit[c("estimate", "solutions", "replicates", "jackknife", "cache")] <- NULL
  fit$notes <- character()
  fit$control$threads <- min(fit$control$threads, default_threads())
  fit
}
