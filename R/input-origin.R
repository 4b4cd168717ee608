# The times of long data: their unit, dates, and each subject's origin.

#' Read the columns of times of long data, and any origin, as plain numbers in one unit
#' @param long List from `read_long()`.
#' @param named Named list of the columns that were read.
#' @param times Character vector. Which of those are times.
#' @return `long`, with the attribute `unit` if they had one.
#' @noRd
on_one_scale <- function(long, named, times) {
  columns <- intersect(c(times, "origin"), names(long))
  dates <- lapply(long[columns], as_dates)
  dated <- lengths(dates) > 0
  if (any(dated) && (!all(dated) || is.null(named$origin))) {
    abort(
      "time", ticked(named[[columns[dated][1]]]), " holds dates.\n",
      if (is.null(named$origin)) "Name the column with each subject's time zero as `origin`." else
        paste0("Make ", ticked(named[[columns[!dated][1]]]), " dates too, as with `as.Date()`.")
    )
  }
  timed <- Filter(function(x) inherits(x, "difftime"), rev(long[times]))
  unit <- if (any(dated)) "days" else if (length(timed) > 0) units(timed[[1]])
  long[columns] <- if (any(dated)) dates else
    Map(read_time, long[columns], named[columns], list(long$row), list(unit))
  if (!is.null(named$origin)) {
    first <- long$origin[match(long$subject, long$subject)]
    abort_subjects(
      long$id[!(long$origin == first) %in% TRUE], paste("no one value of", ticked(named$origin)),
      "Give all rows of a subject the same time zero."
    )
  }
  structure(long, unit = unit)
}

#' Dates as days, or `NULL` if a column holds something else
#' @param x Vector.
#' @noRd
as_dates <- function(x) {
  if (is.character(x) || is.factor(x)) {
    text <- clean_text(x)
    x <- as.Date(ifelse(grepl("^[0-9]{4}-[0-9]{2}-[0-9]{2}$", text), text, NA), "%Y-%m-%d")
    if (all(is.na(x)) || anyNA(x[!is.na(text)])) x <- NULL
  }
  # By the clock on the wall, so that summer time makes no day shorter.
  if (inherits(x, "POSIXt")) x <- as.POSIXct(format(x, "%Y-%m-%d %H:%M:%S"), tz = "UTC")
  if (inherits(x, c("Date", "POSIXt"))) as.double(x) / if (inherits(x, "Date")) 1 else 86400
}

#' @param long List from `on_one_scale()`.
#' @param times Double vector with a value for each of its rows.
#' @noRd
since_origin <- function(long, times) {
  origin <- long[["origin"]] %||% 0
  times <- times - origin
  replace(times, which(abs(times) < tie_tolerance / 100 * abs(origin)), 0)
}

#' @param long List from `on_one_scale()`.
#' @param times Double vector.
#' @noRd
in_unit <- function(long, times) {
  if (is.null(attr(long, "unit"))) times else as.difftime(times, units = attr(long, "unit"))
}
