# The version of a fit's saved layout; docs/saved-format.md describes it.
fit_format <- 1L

# What differs between the methods outside their own files. `size` is the engine's working memory,
# in numbers per subject and per cell of the model matrices.
method_traits <- list(
  natural = list(
    title = "Natural direct and indirect effects", bootstrap = "resample", analytic = TRUE,
    plots = c("effects", "curves", "fit", "states"), plot_steps = 400,
    size = c(subject = 60, cell = 0)
  )
)

mediation_methods <- "natural"

#' @param fit An `scr_fit`.
#' @noRd
traits <- function(fit) method_traits[[fit$method]]

#' Arguments that all fits share
#'
#' @param formula Formula. `Scr(time1, event1, time2, event2) ~ covariates`, with factors,
#'   interactions, `log()`, `poly()` and `splines::ns()` as in [lm()], and `~ 1` for none. Terms are
#'   evaluated on the rows that `subset` selects. A constant or aliased column is dropped with a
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
#' @param cluster Vector, found in `data`. The unit of independence for standard errors.
#' @param na.action Function. By default a subject with a missing value leaves every part of the
#'   model, and `print()` says how many left. [na.fail()] makes that an error.
#' @param control List from [scr_control()].
#' @name fit-arguments
#' @keywords internal
NULL

#' Collect the arguments that are found in the data
#' @param subset,weights,cluster Quosures.
#' @param action A function or its name.
#' @noRd
shared_arguments <- function(subset, weights, cluster, action) {
  list(subset = subset, weights = weights, cluster = cluster, na.action = action)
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
      seed = sample.int(.Machine$integer.max, 1), notes = character()
    ),
    study
  )
  structure(fit, class = c(paste0("scr_", method), "scr_fit"))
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
    list(method = fit$method, task = task, seed = fit$seed, threads = threads)
  )
  arrays <- c(arrays, fit$data, if (task != "fit") list(parameters = fit$estimate$parameters))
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

#' Warn now, and keep the words for `print()`
#' @param fit An `scr_fit`.
#' @param cause String. The warning's subclass.
#' @param ... Strings to paste.
#' @noRd
add_note <- function(fit, cause, ...) {
  warn(cause, ...)
  fit$notes <- c(fit$notes, paste0(...))
  fit
}

#' Note the columns that were dropped
#' @param fit An `scr_fit`.
#' @param terms Character vector of their names.
#' @noRd
note_aliased <- function(fit, terms = names(which(is.na(fit$estimate$coefficients)))) {
  if (length(terms) == 0) {
    return(fit)
  }
  add_note(
    fit, "aliased", "Dropped as constant or aliased among those at risk, with an NA coefficient: ",
    enumerate(ticked(terms), most = 12), "."
  )
}

# The codes of the engine's Status.
status_words <- c("converged", "stalled", "diverged")

#' @param fit An `scr_fit`.
#' @noRd
fit_status <- function(fit) status_words[fit$estimate$status + 1]

#' Note an iteration that ran out of passes
#' @param fit An `scr_fit`.
#' @noRd
note_stalled <- function(fit) {
  if (fit_status(fit) != "stalled") {
    return(fit)
  }
  add_note(
    fit, "convergence", "The fit did not converge, so its estimates cannot be trusted. Raise ",
    "`max_iterations` in `scr_control()`, check for outliers, or simplify the model."
  )
}
