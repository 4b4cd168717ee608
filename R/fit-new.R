#' Arguments that all fits share
#'
#' @param formula Formula. `Scr(time1, event1, time2, event2) ~ covariates`, with factors,
#'   interactions, `log()`, `poly()` and `splines::ns()` as in [lm()], and `~ 1` for none. Terms are
#'   evaluated on the rows that `subset` selects, and a summary such as `mean(age)` keeps that value
#'   for new data. Terms beside one that reaches into another table, as `other$x` does, are
#'   evaluated on all rows. A constant or aliased column is dropped with a warning and gets an `NA`
#'   coefficient.
#' @param data Data frame with one row per subject, unless there is an `id`. Left out, the variables
#'   are taken from where the call is made, as in `with(imputed, ...)`; see [scr_pool()].
#' @param treatment String. The name of a column with two values in use, or up to 10 for a fit that
#'   takes `untreated`. If it also stands among the covariates it is not entered twice.
#' @param treated A single value: the treated arm's. It defaults to 1, `TRUE` or a factor's second
#'   level in use, and must be given for text or other numbers. Of several arms, it may name those
#'   that are to be compared; the others still belong to the population.
#' @param untreated A single value: that of the arm which the others are compared with. Of several
#'   it defaults to a factor's first level or the least number.
#' @param clock String. The time scale of death after illness: `"study"`, as for the other
#'   transitions, or `"reset"`, the time since the illness. [scr_check()] tests both.
#' @param from Number or `NULL`. Curves are for those healthy just after this time, and are `NA`
#'   before it. The default is the start, or under delayed entry the first entry at which each arm
#'   has 20 healthy subjects at risk, and so has each stratum in each arm (or half of its most, if
#'   that is fewer). A treatment that acts earlier also selects who is there. Under a confounding
#'   event, they are also free of that.
#' @param ties String. `"efron"` uses Efron's likelihood (Breslow's with a frailty) and scales the
#'   baseline's jumps so that they move the share of a state that the data show. `"breslow"` uses
#'   his likelihood and jumps as they are, which understates risks when times are coarse.
#' @param replicates Integer. The number of bootstrap replicates; see [scr_control()].
#' @param ... Must be empty, so that a misspelt argument is an error.
#' @param subset Logical or integer vector, found in `data`. The rows to use.
#' @param weights Numeric vector, found in `data`. Sampling weights: multiplying them all by a
#'   constant changes nothing. Subjects of weight zero are left out and counted.
#' @param cluster Vector, found in `data`. The unit of independence for standard errors. Under 40
#'   clusters get a correction (see [scr_control()]), and fewer than 10 in an arm warn. A subject
#'   with a blank label stands alone, with a warning.
#' @param na.action Function. By default a subject with a missing value leaves every part of the
#'   model, and `print()` says how many left. [na.fail()] makes that an error, and [na.exclude()]
#'   pads predictions and residuals with `NA` for those rows.
#' @param control List from [scr_control()].
#' @name fit-arguments
#' @keywords internal
NULL

#' Open a fitting function: check the arguments that all fits share, and read the data
#'
#' It finds them in its caller: `formula`, `data`, `replicates`, `subset`, `weights`, `cluster`,
#' `na.action` and `control`, with `treatment`, `treated`, `confounder` and `id` if the caller has
#' them.
#'
#' @param method String. The fitting function's name, without `scr_`.
#' @param options Named list of the method's options for the engine, evaluated before the data.
#' @return A fit that holds its data and settings but no estimate yet.
#' @noRd
new_fit <- function(method, options = list()) {
  caller <- parent.frame()
  fitter <- sys.function(sys.parent())
  call <- match.call(fitter, sys.call(sys.parent()), envir = parent.frame(2))
  takes <- setdiff(names(formals(fitter)), "...")
  check_foreign(paste0("scr_", method), if ("formula" %in% names(call)) caller$formula, names(call))
  check_names(names(call)[-1], takes)
  if (!"formula" %in% names(call)) {
    abort("argument", "`formula` is missing.\nGive a formula and then a data frame.")
  }
  treatment <- if ("treatment" %in% takes) given_treatment(fitter, caller)
  data <- if (!eval(quote(missing(data)), caller)) caller$data else
    surrounding_data(call, caller$formula, parent.frame(2), treatment)
  check_data(data)
  replicates <- if ("replicates" %in% takes) check_count(caller$replicates, "replicates", 0) else 0
  check_limit("replicates", replicates, "A few thousand are enough even for percentile limits.")
  force(options)
  control <- caller$control
  if (!inherits(control, "scr_control")) {
    abort_argument("control", "the result of `scr_control()`", control)
  }
  quoted_argument <- function(name) {
    if (name %in% takes) eval(as.call(c(rlang::enquo, as.name(name))), caller)
  }
  shared <- lapply(stats::setNames(nm = c("subset", "weights", "cluster", "id")), quoted_argument)
  arms <- if (!is.null(treatment)) {
    list(
      treatment = check_treatment(treatment, data), treated = caller$treated,
      untreated = caller$untreated,
      confounder = quoted_argument("confounder")
    )
  }
  shared <- c(shared, list(
    na.action = caller$na.action, fitter = paste0("scr_", method), arguments = names(call)
  ))
  study <- read_study(caller$formula, data, shared, arms)
  fit <- structure(class = c(paste0("scr_", method), "scr_fit"), c(
    list(
      format = fit_format, version = package_version_text(), method = method,
      call = saved_call(call, method), options = options,
      control = control, seed = sample.int(.Machine$integer.max, 1)
    ),
    study
  ))
  fit$options$causes <- if (has_causes(fit)) length(fit$causes)
  fit$control$bootstrap <- control$bootstrap %||% traits(fit)$bootstrap
  note_few_clusters(fit)
}

#' The user's `treatment`: `NULL` if it may be left out and was, and `NA` if it cannot be read
#' @param fitter Function.
#' @param caller Environment. Its frame.
#' @noRd
given_treatment <- function(fitter, caller) {
  treatment <- tryCatch(eval(quote(treatment), caller), error = function(e) NA)
  if (!is.null(treatment) || !is.null(formals(fitter)[["treatment"]])) {
    return(treatment %||% NA)
  }
  if (!is.null(caller$treated)) {
    abort("treatment", "`treated` is given without `treatment`.\nName the treatment's column too.")
  }
}

#' A call without the values that `do.call()` puts in it, which would be saved with the fit
#' @param call A matched call.
#' @param method String.
#' @noRd
saved_call <- function(call, method) {
  if (is.function(call[[1]])) call[[1]] <- as.name(paste0("scr_", method))
  if (is.call(call$formula)) attributes(call$formula) <- NULL
  if (is.data.frame(call$data)) call$data <- quote(data)
  call
}
