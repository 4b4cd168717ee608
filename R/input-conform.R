#' A new variable, in the fitted one's class, levels and unit, after the anchors' values
#' @param x Vector or matrix.
#' @param anchors Vector or matrix of fitted values, possibly empty; `NULL` if the fit kept none.
#' @param name String.
#' @noRd
after_anchors <- function(x, anchors, name) {
  if (is.null(anchors)) {
    return(unlabelled(x))
  }
  if (length(dim(anchors)) == 2) {
    return(rbind(anchors, in_fitted_columns(x, anchors, name)))
  }
  if (NCOL(x) != 1) abort_class(name, class(anchors)[1], x)
  values <- if (all(is.na(x))) rep(NA, NROW(x)) else in_fitted_terms(x, anchors, name)
  joined <- c(as.vector(unclass(anchors)), as.vector(unclass(values)))
  attributes(joined) <- attributes(unname(anchors))[setdiff(names(attributes(anchors)), "dim")]
  joined
}

#' A new matrix with the fitted one's columns, in their order
#' @param x Vector or matrix.
#' @param fitted Matrix.
#' @param name String.
#' @noRd
in_fitted_columns <- function(x, fitted, name) {
  if (is.null(dim(x))) x <- matrix(x)
  columns <- colnames(fitted)
  named <- !is.null(columns) && !is.null(colnames(x)) && !identical(colnames(x), columns)
  matched <- !named || (!anyDuplicated(columns) && all(columns %in% colnames(x)))
  if (ncol(x) != ncol(fitted) || !matched) {
    abort(
      "newdata", ticked(name), " must be a matrix of ", counted(ncol(fitted), "column"),
      if (!is.null(columns)) paste(":", enumerate(ticked(columns))), ".\nGive it as in the fit."
    )
  }
  if (named) x[, columns, drop = FALSE] else x
}

#' Text as it is, with a warning if it differs from a fitted value only in case or spaces
#' @param x Vector.
#' @param fitted Character vector.
#' @param name String.
#' @noRd
as_fitted_text <- function(x, fitted, name) {
  x <- as.character(x)
  unseen <- setdiff(x, c(fitted, NA))
  alike <- unseen[tolower(clean_text(unseen)) %in% tolower(clean_text(fitted))]
  if (length(alike) > 0) {
    warn(
      "newdata", ticked(name), " holds ", enumerate(quoted(alike)), ", which differs from a ",
      "fitted value in case or spaces and counts as another. Spell it as in the fit."
    )
  }
  x
}

#' New values as the fitted variable stores them
#' @param x Vector.
#' @param fitted Vector.
#' @param name String.
#' @noRd
in_fitted_terms <- function(x, fitted, name) {
  labels <- attr(fitted, "labels")
  if (inherits(fitted, "haven_labelled") && !is.null(labels)) {
    return(as_label_codes(x, labels, name))
  }
  x <- unlabelled(x)
  if (is.factor(fitted)) {
    check_levels(x, name, levels(fitted))
    return(match(as.character(x), levels(fitted)))
  }
  kind <- value_kind(fitted)
  converted <- switch(kind,
    character = as_fitted_text(x, fitted, name),
    numeric = if (value_kind(x) %in% c("numeric", "logical")) x else as_plain_numbers(x),
    logical = if (is.logical(x)) x else if (all(x %in% c(0:1, "FALSE", "TRUE", NA))) {
      x == 1 | x == "TRUE"
    },
    difftime = if (inherits(x, "difftime")) as.double(x, units = units(fitted)),
    POSIXct = if (inherits(x, "POSIXt")) as.POSIXct(x),
    units = if (identical(attr(x, "units"), attr(fitted, "units"))) x,
    if (inherits(x, kind)) x
  )
  if (is.null(converted)) abort_class(name, kind, x)
  converted
}

#' @param x Vector.
#' @return String. The class that decides what its stored values mean.
#' @noRd
value_kind <- function(x) {
  known <- intersect(class(x), c("difftime", "Date", "POSIXct", "units", "factor"))
  if (length(known) > 0) known[1] else if (is.numeric(x)) "numeric" else
    c(setdiff(class(x), "AsIs"), typeof(x))[1]
}

#' @param x Vector.
#' @return The numbers that text or a factor spells, or `NULL`.
#' @noRd
as_plain_numbers <- function(x) {
  text <- if (is.character(x) || is.factor(x)) clean_text(x)
  if (!is.null(text) && all(is_plain_number(text) | is.na(text))) as.double(text)
}

#' @param x Vector of codes, of labels, or of codes with labels of its own.
#' @param labels Named vector. The fitted value labels.
#' @param name String.
#' @noRd
as_label_codes <- function(x, labels, name) {
  own <- attr(x, "labels")
  x <- unlabelled(x)
  if (is.null(own) && !is.factor(x) && !is.character(x)) {
    return(x)
  }
  text <- ifelse(x %in% own, names(own)[match(x, own)], as.character(x))
  check_levels(text, name, c(names(labels), labels))
  unname(c(labels, labels)[match(text, c(names(labels), labels))])
}
