#' Arguments that all fits share
#'
#' @param formula Formula. `Scr(time1, event1, time2, event2) ~ covariates`, with factors,
#'   interactions, `log()`, `poly()` and `splines::ns()` as in [lm()], and `~ 1` for none. Terms are
#'   evaluated on the rows that `subset` selects, and a summary such as `mean(age)` keeps that value
#'   for new data. A constant or aliased column is dropped with a
#'   warning and gets an `NA` coefficient.
#' @param data Data frame with one row per subject.
#' @param treatment String. The name of a column with two values in use. If it also stands among
#'   the covariates it is not entered twice.
#' @param treated A single value: the treated arm's. It defaults to 1, `TRUE` or a factor's second
#'   level in use, and must be given for text or other numbers.
#' @param replicates Integer. The number of bootstrap replicates; see [scr_control()].
#' @param ... Must be empty, so that a misspelt argument is an error.
#' @param subset Logical or integer vector, found in `data`. The rows to use.
#' @param weights Numeric vector, found in `data`. Sampling weights: multiplying them all by a
#'   constant changes nothing. Subjects of weight zero are left out and counted.
#' @param cluster Vector, found in `data`. The unit of independence for standard errors. They
#'   are too small when clusters are few, and fewer than 10 in an arm warn. A subject with a blank
#'   label stands alone, with a warning.
#' @param na.action Function. By default a subject with a missing value leaves every part of the
#'   model, and `print()` says how many left. [na.fail()] makes that an error.
#' @param control List from [scr_control()].
#' @name fit-arguments
#' @keywords internal
NULL

#' Collect the caller's arguments that are found in the data
#' @param caller Environment of a fitting function.
#' @noRd
shared_arguments <- function(caller = parent.frame()) {
  quosures <- eval(
    quote(rlang::enquos(subset = subset, weights = weights, cluster = cluster)), caller
  )
  c(as.list(quosures), list(na.action = caller$na.action))
}

#' A fit that holds its data and settings but no estimate yet
#' @param method String. A name in `method_traits`.
#' @param call The user's call.
#' @param study List from `read_study()`.
#' @param control Any object. The user's `control`.
#' @param options Named list of the method's options for the engine.
#' @noRd
new_fit <- function(method, call, study, control, options = list()) {
  if (!inherits(control, "scr_control")) {
    abort_argument("control", "the result of `scr_control()`", control)
  }
  control$bootstrap <- control$bootstrap %||% method_traits[[method]]$bootstrap
  # do.call() puts values in the call, and a formula's environment would be saved with the fit.
  if (is.function(call[[1]])) call[[1]] <- as.name(paste0("scr_", method))
  if (is.call(call$formula)) attributes(call$formula) <- NULL
  if (is.data.frame(call$data)) call$data <- quote(data)
  fit <- c(
    list(
      format = fit_format, method = method, call = call, options = options, control = control,
      seed = sample.int(.Machine$integer.max, 1)
    ),
    study
  )
  note_few_clusters(structure(fit, class = c(paste0("scr_", method), "scr_fit")))
}

#' @param replicates Any object.
#' @noRd
check_replicates <- function(replicates) {
  replicates <- check_count(replicates, "replicates", 0)
  check_limit("replicates", replicates, "A few thousand are enough even for percentile limits.")
  replicates
}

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
    list(robust = needs_sandwich(fit))
  )
  arrays <- c(
    arrays, fit$data, if (task != "fit") list(parameters = fit$estimate$parameters),
    if (task == "refit") list(rivals = as.double(fit$estimate$rivals))
  )
  engine_run(options[!duplicated(names(options))], arrays[!duplicated(names(arrays))], progress)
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
#' @noRd
add_block_estimate <- function(fit, blocks, init = NULL, progress = NULL) {
  fit$blocks <- list2DF(list(
    block = rep(names(blocks), lengths(blocks)),
    term = as.character(unlist(blocks, use.names = FALSE))
  ))
  names <- paste0(fit$blocks$block, ":", fit$blocks$term, recycle0 = TRUE)
  fit <- add_estimate(fit, names, list(init = read_init(init, names)), progress)
  # The search for a frailty does not begin if the fit without one fails.
  unsought <- is_frailty(fit$blocks$block) & !is_fixed(fit) & fit$estimate$coefficients %in% 0 &
    fit_status(fit) != "converged"
  fit$estimate$coefficients[unsought] <- NA
  if (!is.null(fit$estimate$solutions)) {
    found <- matrix(fit$estimate$solutions, ncol = 1 + length(names), byrow = TRUE)
    found[1, -1] <- fit$estimate$coefficients
    fit$estimate$solutions <- NULL
    fit$solutions <- solution_table(found[, 1], found[, -1, drop = FALSE], names)
  }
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
  fit[c("estimate", "solutions", "replicates", "cache")] <- NULL
  fit$notes <- character()
  fit$control$threads <- min(fit$control$threads, default_threads())
  fit
}
