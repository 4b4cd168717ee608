# An `Scr` is stored as a matrix but acts as a vector of subjects, as a `Surv` does.

#' @export
`[.Scr` <- function(x, i, j, drop = TRUE) {
  plain <- as.matrix(x)
  if (!missing(j)) {
    return(plain[i, j, drop = drop])
  }
  like_response(plain[i, , drop = FALSE], x)
}

#' @export
`[<-.Scr` <- function(x, i, j, value) {
  plain <- as.matrix(x)
  if (!missing(j)) {
    plain[i, j] <- value
    return(like_response(plain, x))
  }
  rows <- stats::setNames(seq_along(x), names(x))[i]
  if (inherits(value, "Scr")) x <- c(x, value[0])
  if (!missing(i) && is.numeric(i) && any(i > length(x))) {
    rows <- i
    plain <- plain[match(seq_len(max(i)), seq_along(x)), , drop = FALSE]
  }
  plain[rows, ] <- if (inherits(value, "Scr") || !all(is.na(value))) {
    as.matrix(rep_len(c(x[0], value), length(rows)))
  } else {
    NA
  }
  like_response(plain, x)
}

#' @param plain Matrix.
#' @param x An `Scr` whose attributes it takes.
#' @noRd
like_response <- function(plain, x) {
  structure(
    plain,
    unit = attr(x, "unit"), settled = attr(x, "settled"), causes = attr(x, "causes"), class = "Scr"
  )
}

#' @export
as.matrix.Scr <- function(x, ...) structure(unclass(x), unit = NULL, settled = NULL, causes = NULL)

#' @export
c.Scr <- function(...) {
  parts <- list(...)
  if (!all(vapply(parts, inherits, NA, "Scr"))) {
    abort("response", "An `Scr` can be combined only with another.\nMake each part with `Scr()`.")
  }
  if (length(unique(lapply(parts, attr, "unit"))) > 1) {
    abort("response", "These responses have different units of time.\nConvert the times first.")
  }
  if (length(unique(lapply(parts, colnames))) > 1) {
    abort(
      "response", "Only some of these responses have an entry, visits or causes.\nGive the others ",
      "`entry = 0 * time2`, their `time1` as `last_healthy`, or a `cause`."
    )
  }
  causes <- unique(unlist(lapply(parts, attr, "causes")))
  plain <- do.call(rbind, lapply(parts, as.matrix))
  if (!is.null(causes)) plain[, "cause"] <- match(unlist(lapply(parts, cause_labels)), causes, 0)
  like_response(plain, structure(parts[[1]], causes = causes))
}

#' The cause of each death in words, and `NA` for the living
#' @param x An `Scr` with causes.
#' @noRd
cause_labels <- function(x) c(NA, attr(x, "causes"))[x[, "cause"] + 1]

#' @export
rep.Scr <- function(x, ...) x[rep(seq_along(x), ...)]

#' @rawNamespace S3method(rep_len, Scr)
rep_len.Scr <- function(x, length.out) x[rep_len(seq_along(x), length.out)] # nolint: object_name.

# Under its usual name, R CMD check would take this for a method of `rep()`.
#' @rawNamespace S3method(rep.int, Scr, repeat_subjects)
repeat_subjects <- function(x, times) x[rep.int(seq_along(x), times)]

#' @export
duplicated.Scr <- function(x, ...) as.vector(duplicated(as.matrix(x), ...))

#' @export
anyDuplicated.Scr <- function(x, ...) anyDuplicated(as.matrix(x), ...)

#' @export
unique.Scr <- function(x, ...) x[!duplicated(x, ...)]

#' @export
t.Scr <- function(x) t(as.matrix(x))

#' @export
xtfrm.Scr <- function(x) {
  plain <- as.matrix(x)
  position <- order(plain[, "time2"], -plain[, "event2"], plain[, "time1"], -plain[, "event1"])
  replace(order(position), is.na(x), NA)
}

#' @export
Ops.Scr <- function(e1, e2) abort_arithmetic()

#' @export
Math.Scr <- function(x, ...) abort_arithmetic()

#' @export
Summary.Scr <- function(..., na.rm = FALSE) abort_arithmetic() # nolint: object_name_linter.

#' @export
mean.Scr <- function(x, ...) abort_arithmetic()

#' @export
diff.Scr <- function(x, ...) abort_arithmetic()

#' @importFrom stats median quantile
#' @export
median.Scr <- function(x, na.rm = FALSE, ...) abort_arithmetic() # nolint: object_name_linter.

#' @export
quantile.Scr <- function(x, ...) abort_arithmetic()

#' @noRd
abort_arithmetic <- function() {
  abort(
    "response", "Arithmetic on an `Scr` would act on its event indicators too.\nApply it to the ",
    "times, as in `Scr(time1 / 365.25, event1, time2 / 365.25, event2)`."
  )
}

#' @export
summary.Scr <- function(object, ...) summary(as.matrix(object), ...)

#' @importFrom utils str
#' @export
str.Scr <- function(object, ...) {
  shown <- c(format(object[seq_len(min(4, length(object)))]), if (length(object) > 4) "...")
  cat(" 'Scr' [1:", length(object), "] ", paste(shown, collapse = " "), "\n", sep = "")
}

#' @export
length.Scr <- function(x) nrow(x)

#' @export
names.Scr <- function(x) rownames(x)

#' @export
`names<-.Scr` <- function(x, value) {
  rownames(x) <- value
  x
}

#' @export
is.na.Scr <- function(x) as.vector(rowSums(is.na(as.matrix(x))) > 0)

#' @export
format.Scr <- function(x, trim = TRUE, ...) {
  cause <- if (!is.null(attr(x, "causes"))) cause_labels(x)
  cause <- ifelse(is.na(cause), "", paste0(" ", cause))
  x <- as.matrix(x)
  event <- function(time, seen) {
    paste0(format(time, trim = trim, ...), ifelse(is.na(seen), "?", ifelse(seen == 1, "", "+")))
  }
  entry <- if ("entry" %in% colnames(x)) paste0(format(x[, "entry"], trim = trim, ...), ": ")
  illness <- event(x[, 1], x[, 2])
  if ("last_healthy" %in% colnames(x)) {
    last <- x[, "last_healthy"]
    between <- paste0(format(last, trim = trim, ...), "-", illness)
    illness <- ifelse(x[, 2] %in% 0, event(last, x[, 2]), between)
  }
  paste0("(", entry, illness, ", ", event(x[, 3], x[, 4]), cause, ")")[seq_len(nrow(x))]
}

#' @export
as.character.Scr <- function(x, ...) format(x, ...)

#' @export
print.Scr <- function(x, ...) {
  print(format(x, ...), quote = FALSE)
  invisible(x)
}

#' @export
as.data.frame.Scr <- function(x, ...) as.data.frame.model.matrix(x, ...)
