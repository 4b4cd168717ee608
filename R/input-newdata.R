#' The model matrix of a design for new subjects
#' @param design List from `learn_design()`.
#' @param newdata Data frame.
#' @param rows Integer vector. The rows' numbers in messages.
#' @param held `NULL`; or, for the fit's own subjects, a named list of terms' values to use as they
#'   are. A category that the design has not seen is then missing, not an error.
#' @return A numeric matrix, with `NA` where a covariate is missing.
#' @noRd
new_columns <- function(design, newdata, rows = seq_len(nrow(newdata)), held = NULL) {
  unportable <- setdiff(design$unportable, names(held))
  if (length(unportable) > 0) abort_unportable(unportable[1])
  check_columns(design$variables, newdata)
  frame <- new_frame(design, newdata, held)
  classes <- attr(design$terms, "dataClasses")
  for (name in names(frame)) {
    levels <- design$levels[[name]]
    if (is.null(levels)) {
      frame[[name]] <- conform_class(frame[[name]], name, classes[[name]])
    } else if (is.null(held)) {
      check_levels(frame[[name]], name, levels)
    }
  }
  x <- design_columns(design, frame, nrow(newdata))
  check_finite(x, rows)
  unname(x)
}

#' Evaluate a design's terms on new subjects, beside its anchors
#' @param design,newdata,held As for `new_columns()`.
#' @noRd
new_frame <- function(design, newdata, held) {
  anchors <- design$anchors$variables
  first <- if (length(anchors) > 0) NROW(anchors[[1]]) else 0
  new <- first + seq_len(nrow(newdata))
  variables <- anchored_variables(design, newdata)
  terms <- structure(design$terms, .Environment = list2env(design$constants, parent = baseenv()))
  for (name in names(held)) {
    position <- 1 + match(name, names(attr(terms, "dataClasses")))
    padded <- c(rep(NA_integer_, first), seq_along(new))
    attr(terms, "predvars")[[position]] <- take(held[[name]], padded)
  }
  frame <- term_frame(terms, variables, max(new))
  for (name in names(design$anchors$values)) {
    if (!same_values(take(frame[[name]], seq_len(first)), design$anchors$values[[name]])) {
      abort(
        "newdata", ticked(name), " no longer gives the fitted subjects the values that they had. ",
        "It depends on the other rows, or on something that has changed since the fit.\n",
        "Compute it as a column of the data, and refit."
      )
    }
  }
  lapply(frame, take, new)
}

#' Each variable of a design that new subjects have, after its anchors
#' @param design,newdata As for `new_columns()`.
#' @noRd
anchored_variables <- function(design, newdata) {
  lapply(stats::setNames(nm = intersect(design$variables, names(newdata))), function(name) {
    after_anchors(newdata[[name]], design$anchors$variables[[name]], name)
  })
}

#' @param term String.
#' @noRd
abort_unportable <- function(term) {
  abort(
    "newdata", ticked(term), " depends on the whole sample, so it cannot be evaluated for other ",
    "values.\nCompute it as a column of the data, and refit."
  )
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

#' @param x Vector.
#' @param name String.
#' @param levels Character vector of the fitted levels.
#' @noRd
check_levels <- function(x, name, levels) {
  unseen <- setdiff(as.character(x[!is.na(x)]), levels)
  if (length(unseen) > 0) {
    abort(
      "newdata", ticked(name), " holds ", enumerate(quoted(unseen)), ", which the fit has not ",
      "seen.\nUse ", enumerate(quoted(levels), "or"), "."
    )
  }
}

#' Check a term's new values against the class that was fitted
#' @param x Vector or matrix.
#' @param name String.
#' @param class String. The fitted class, as `.MFclass()` names it.
#' @noRd
conform_class <- function(x, name, class) {
  if (class == "numeric" && all(is.na(x))) {
    return(rep(NA_real_, length(x)))
  }
  if (stats::.MFclass(x) != class) abort_class(name, class, x)
  x
}

#' @param name String.
#' @param class String. What it was in the fit.
#' @param x Vector or matrix. What it is now.
#' @noRd
abort_class <- function(name, class, x) {
  abort(
    "newdata", ticked(name), " was ", class, " in the fit but is ", class(x)[1],
    " in `newdata`.\nConvert it."
  )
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
  if (gives(fit, "transitions") && !is.null(fit$arms)) {
    newdata[[fit$treatment]] <- rep(
      fit$exposure$values[1] %||% own_treatment(fit, 0), nrow(newdata)
    )
    fit <- fit$exposure$base %||% fit
  }
  x <- if (gives(fit, "transitions")) transition_covariates(fit, newdata) else
    new_columns(fit$designs$x, newdata)
  attr(x, "level") <- new_levels(fit$designs[["x"]], newdata)
  attr(x, "state") <- if (!is.null(fit$confounder)) new_first_levels(fit$confounder, newdata)
  missing <- is.na(rowSums(x) + (attr(x, "level") %||% 0) + (attr(x, "state") %||% 0))
  if (any(missing)) {
    abort(
      "newdata", "`newdata` has missing covariates in ", rows_text(which(missing)),
      ". Fill them in or drop those rows."
    )
  }
  x
}

#' The three transitions' columns side by side, for controls who fall ill at some one time
#' @param fit A regression fit with a treatment.
#' @param newdata Data frame.
#' @noRd
transition_covariates <- function(fit, newdata) {
  onsets <- rep(fit$follow_up, nrow(newdata))
  arrays <- prediction_arrays(fit, prediction_subjects(fit, newdata), onsets)
  do.call(cbind, unname(arrays[paste0("new_", transitions)]))
}
