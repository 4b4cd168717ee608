# An `Scr` is stored as a matrix but acts as a vector of subjects, as a `Surv` does.

#' @export
`[.Scr` <- function(x, i, j, drop = TRUE) {
  plain <- as.matrix(x)
  if (!missing(j)) {
    return(plain[i, j, drop = drop])
  }
  structure(plain[i, , drop = FALSE], unit = attr(x, "unit"), class = "Scr")
}

#' @export
as.matrix.Scr <- function(x, ...) structure(unclass(x), unit = NULL)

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
format.Scr <- function(x, ...) {
  x <- as.matrix(x)
  event <- function(time, seen) {
    paste0(format(time, trim = TRUE, ...), ifelse(is.na(seen), "?", ifelse(seen == 1, "", "+")))
  }
  paste0("(", event(x[, 1], x[, 2]), ", ", event(x[, 3], x[, 4]), ")")[seq_len(nrow(x))]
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
