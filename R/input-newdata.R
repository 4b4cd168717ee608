#' The model matrix of a design for new subjects
#' @param design List from `learn_design()`.
#' @param newdata Data frame.
#' @param rows Integer vector. The rows' numbers in messages.
#' @return A numeric matrix, with `NA` where a covariate is missing.
#' @noRd
new_columns <- function(design, newdata, rows = seq_len(nrow(newdata))) {
  if (length(design$unportable) > 0) {
    abort(
      "newdata", ticked(design$unportable[1]), " depends on the whole sample, so it cannot be ",
      "evaluated for other values.\nRefit with a fixed number in place of the summary, or with ",
      "`scale()`, `poly()` or `splines::ns()`, which remember theirs."
    )
  }
  check_columns(design$variables, newdata)
  terms <- structure(design$terms, .Environment = list2env(design$constants, parent = baseenv()))
  variables <- term_variables(terms, newdata, seq_len(nrow(newdata)))[design$variables]
  frame <- term_frame(terms, variables, nrow(newdata))
  classes <- attr(design$terms, "dataClasses")
  for (name in names(frame)) {
    frame[[name]] <- conform(frame[[name]], name, design$levels[[name]], classes[[name]])
  }
  x <- design_columns(design, frame, nrow(newdata))
  check_finite(x, rows)
  unname(x)
}

#' @param names Character vector of the columns needed.
#' @param newdata Data frame.
#' @noRd
check_columns <- function(names, newdata) {
  absent <- setdiff(names, names(newdata))
  if (length(absent) > 0) {
    abort("newdata", "`newdata` lacks ", enumerate(ticked(absent)), ". Add such columns.")
  }
}

#' Check a new variable against the one that was fitted
#' @param x Vector or matrix.
#' @param name String.
#' @param levels Character vector of the fitted levels, or `NULL`.
#' @param class String. The fitted class, as `.MFclass()` names it.
#' @noRd
conform <- function(x, name, levels, class) {
  if (!is.null(levels)) {
    unseen <- setdiff(as.character(x[!is.na(x)]), levels)
    if (length(unseen) > 0) {
      abort(
        "newdata", ticked(name), " holds ", enumerate(quoted(unseen)), ", which the fit has not ",
        "seen.\nUse ", enumerate(quoted(levels), "or"), "."
      )
    }
  } else if (class == "numeric" && all(is.na(x))) {
    x <- rep(NA_real_, length(x))
  } else if (stats::.MFclass(x) != class) {
    abort(
      "newdata", ticked(name), " was ", class, " in the fit but is ", class(x)[1],
      " in `newdata`. Convert it."
    )
  }
  x
}

#' @param newdata Any object.
#' @noRd
check_newdata <- function(newdata) {
  if (!is.data.frame(newdata) || nrow(newdata) == 0) {
    abort_argument("newdata", "a data frame with at least one row", newdata)
  }
  check_limit("rows", nrow(newdata), "Pass `newdata` in parts.")
}

#' The covariates at which a mediation fit is evaluated
#' @param fit An `scr_fit`.
#' @param newdata Data frame.
#' @noRd
new_covariates <- function(fit, newdata) {
  check_newdata(newdata)
  x <- new_columns(fit$designs$x, newdata)
  if (anyNA(x)) {
    abort(
      "newdata", "`newdata` has missing covariates in ", rows_text(which(rowSums(is.na(x)) > 0)),
      ". Fill them in or drop those rows."
    )
  }
  x
}
