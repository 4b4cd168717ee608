#' Strip the labels of a column from SAS, SPSS or Stata, honouring its declared missing values
#' @param x Vector.
#' @noRd
unlabelled <- function(x) {
  if (inherits(x, "integer64")) {
    # Without bit64's methods, the 64 bits would be read as a tiny double.
    if (!requireNamespace("bit64", quietly = TRUE)) {
      abort("data", "A column holds 64-bit integers.\nInstall the package bit64 to read them.")
    }
    return(as.double(x))
  }
  if (!inherits(x, c("haven_labelled", "labelled")) || is.factor(x)) {
    return(x)
  }
  range <- attr(x, "na_range")
  codes <- attr(x, "na_values")
  x <- as.vector(unclass(x))
  x[x %in% codes] <- NA
  if (!is.null(range)) x[which(x >= range[1] & x <= range[2])] <- NA
  x
}

#' Text without stray spaces, and `NA` where it is blank
#' @param x Character vector or factor.
#' @noRd
clean_text <- function(x) {
  x <- as.character(x)
  invalid <- !validEnc(x)
  x[invalid] <- iconv(x[invalid], "latin1", "ASCII", sub = "byte")
  x <- trimws(x, whitespace = "[\\h\\v]")
  x[x %in% c("", "NA")] <- NA
  x
}

#' @param text Character vector.
#' @noRd
is_plain_number <- function(text) {
  grepl("^[-+]?(([0-9]+[.]?[0-9]*|[.][0-9]+)([eE][-+]?[0-9]+)?|Inf)$", text)
}

#' Read a column of times
#' @param x Vector.
#' @param name String. What the user calls it.
#' @param rows Integer vector of the elements' row numbers.
#' @param unit String or `NULL`. The unit to convert a `difftime` to.
#' @return A double vector.
#' @noRd
read_time <- function(x, name, rows, unit = NULL) {
  if (inherits(x, "difftime")) {
    return(as.double(x, units = unit %||% units(x)))
  }
  x <- unlabelled(x)
  if (inherits(x, c("Date", "POSIXt"))) {
    abort(
      "time", ticked(name), " holds dates (", rows_text(rows[!is.na(x)]), "), not times since ",
      "the start of follow-up.\nSubtract the starting date, as in `", name, " - start_date`."
    )
  }
  if (is.character(x) || is.factor(x)) {
    return(read_time_text(clean_text(x), name, rows))
  }
  if (!is.numeric(x) && !all(is.na(x))) {
    abort(
      "time", ticked(name), " must hold times as numbers, but it is of class ", class(x)[1],
      ".\nCheck the order of the arguments: each time comes before its indicator."
    )
  }
  as.double(x)
}

#' @param text Character vector.
#' @param name String. What the user calls it.
#' @param rows Integer vector of the elements' row numbers.
#' @noRd
read_time_text <- function(text, name, rows) {
  bad <- !is.na(text) & !is_plain_number(text)
  if (any(bad)) {
    abort(
      "time", ticked(name), " holds text that is not a plain number in ", rows_text(rows[bad]),
      ": ", enumerate(quoted(unique(text[bad]))), ".\nWrite times since the start of follow-up as ",
      "numbers such as 12.5: read decimal commas with `dec = \",\"`, subtract the starting date ",
      "from dates, and mark censoring in the indicator."
    )
  }
  as.double(text)
}

#' Read a column of event indicators
#' @param x Vector.
#' @param name String. What the user calls it.
#' @return A logical vector.
#' @noRd
read_indicator <- function(x, name) {
  question_censoring_flag(name)
  x <- unlabelled(x)
  if (is.logical(x)) {
    return(as.vector(x))
  }
  if (is.numeric(x)) {
    seen <- as.vector(x == 1)
    if (all(x == seen, na.rm = TRUE)) {
      return(seen)
    }
  } else {
    x <- clean_text(x)
    spelling <- match(tolower(x), c("0", "no", "false", "0.0", "1", "yes", "true", "1.0"))
    if (!any(is.na(spelling) & !is.na(x))) {
      return(spelling > 4)
    }
  }
  found <- sort(unique(x))
  abort(
    "indicator", ticked(name), " must say whether the event happened, as 0/1, TRUE/FALSE or ",
    "yes/no, but it holds ", enumerate(quoted(found)), ".\n",
    if (length(found) > 2) {
      paste0(
        "If these are causes or kinds of the event, count them all: write `", name, " != value`, ",
        "with the value that marks no event. For death, add `cause = ", name,
        "` to `Scr()` to tell ",
        "them apart. Censoring a competing cause overstates the risk. Otherwise write `"
      )
    } else {
      "Write `"
    }, name, " == value`, with the value that marks the event in your data."
  )
}
