# A term must give a new subject the value that the fitted data would, whoever comes along. So
# summaries such as `mean(age)` are frozen, and new rows are evaluated beside a few fitted ones, the
# anchors, which supply every level and must come out as they did in the fit.

#' Make a frame's terms ready for new data
#' @param frame List from `term_frame()`.
#' @param variables Named list that it was evaluated on.
#' @return The frame with frozen terms, and with the attributes `anchors` and `unportable`, the
#'   names of the terms that still depend on the other rows.
#' @noRd
frozen_frame <- function(frame, variables) {
  terms <- attr(frame, "terms")
  calls <- as.list(attr(terms, "predvars"))[-1]
  computed <- which(vapply(calls, is.call, NA))
  evaluate <- function(call, rows = NULL) {
    own <- variables[names(variables) %in% all.vars(call)]
    if (!is.null(rows)) own <- lapply(own, take, rows)
    tryCatch(suppressWarnings(eval(call, own, environment(terms))), error = function(e) NULL)
  }
  for (k in computed) {
    frozen <- freeze(calls[[k]], names(variables), NROW(frame[[k]]), evaluate)
    changed <- !identical(frozen, calls[[k]])
    if (changed && same_values(evaluate(frozen), frame[[k]])) calls[[k]] <- frozen
  }
  inputs <- function(k) variables[names(variables) %in% all.vars(calls[[k]])]
  anchors <- unique(as.integer(unlist(lapply(computed, function(k) {
    lapply(c(frame[k], inputs(k)), landmark_rows)
  }))))
  portable <- vapply(computed, function(k) {
    probes <- c(list(integer()), unlist(lapply(inputs(k), extreme_thirds), recursive = FALSE))
    all(vapply(probes, function(probe) {
      rows <- c(anchors, probe)
      same_values(evaluate(calls[[k]], rows), take(frame[[k]], rows))
    }, NA))
  }, NA)
  attr(terms, "predvars") <- as.call(c(quote(list), calls))
  structure(
    frame,
    terms = terms, unportable = names(frame)[computed][!portable],
    anchors = list(
      variables = lapply(variables, take, anchors),
      values = lapply(frame[computed][portable], take, anchors)
    )
  )
}

#' Replace the summaries of the sample within a call by their values
#' @param call A call.
#' @param variables Character vector. The names that have a value per subject.
#' @param size Integer. The number of subjects.
#' @param evaluate Function that evaluates a call on them, or gives `NULL`.
#' @noRd
freeze <- function(call, variables, size, evaluate) {
  for (k in seq_along(call)) {
    value <- if (uses_subjects(call[[k]], variables)) evaluate(call[[k]])
    if (is.null(value)) next
    if (NROW(value) == size) {
      inner <- freeze(call[[k]], variables, size, evaluate)
      call[[k]] <- tryCatch(stats::makepredictcall(value, inner), error = function(e) inner)
    } else if (is.atomic(value)) {
      call[[k]] <- value
    }
  }
  if (callee(call) == "cut") freeze_cut(call, evaluate) else call
}

#' Whether an argument is a call that works on the subjects' values when it is evaluated
#' @param argument Any part of a call.
#' @param variables Character vector. The names that have a value per subject.
#' @noRd
uses_subjects <- function(argument, variables) {
  is.call(argument) && !callee(argument) %in% c("function", "~") &&
    any(all.vars(argument) %in% variables)
}

#' Put the breaks themselves in place of their number
#' @param call A call to `cut()`.
#' @param evaluate Function, as for `freeze()`.
#' @noRd
freeze_cut <- function(call, evaluate) {
  call <- match.call(cut.default, call)
  count <- evaluate(call$breaks)
  x <- if (is_number(count)) evaluate(call$x)
  if (is.numeric(x)) {
    ends <- range(x, na.rm = TRUE)
    breaks <- seq(ends[1], ends[2], length.out = count + 1)
    call$breaks <- replace(breaks, c(1, length(breaks)), ends + c(-1, 1) * diff(ends) / 1000)
  }
  call
}

#' A number for each row that orders it
#' @param x Vector, matrix or data frame.
#' @noRd
row_keys <- function(x) {
  if (length(dim(x)) == 2) x <- x[, 1, drop = TRUE]
  if (is.character(x) || is.list(x)) match(x, unique(x), incomparables = NA) else
    as.double(unclass(x))
}

#' The rows of the lowest and highest value, and of each value if there are few
#' @param x Vector, matrix or data frame.
#' @noRd
landmark_rows <- function(x) {
  keys <- row_keys(x)
  first <- which(!duplicated(keys) & !is.na(keys))
  few <- if (is.factor(x) || is.character(x)) limits[["model columns"]] + 1 else 30
  if (length(first) <= few) first else c(which.min(keys), which.max(keys))
}

#' Some low rows and some high ones, among which any summary would differ from the sample's
#' @param x Vector, matrix or data frame.
#' @noRd
extreme_thirds <- function(x) {
  rows <- unique(round(seq(1, NROW(x), length.out = min(NROW(x), 300))))
  rows <- rows[order(row_keys(take(x, rows)), na.last = NA)]
  count <- ceiling(length(rows) / 3)
  list(utils::head(rows, count), utils::tail(rows, count))
}

#' @param a Any object.
#' @param b Vector or matrix. A term's values.
#' @noRd
same_values <- function(a, b) {
  plain <- function(x) if (is.factor(x)) as.character(x) else as.vector(unclass(unlabelled(x)))
  !is.null(a) && isTRUE(all.equal(plain(a), plain(b), tolerance = 1e-10))
}
