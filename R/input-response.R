#' The response: illness, then death
#'
#' `Scr()` is to semicomp's formulas what [survival::Surv()] is to a survival model's. There is one
#' row per subject, and both times run from the same origin.
#'
#' @param time1 Numeric vector, `difftime`, or text or factor holding plain numbers. The time of
#'   illness. `difftime` units are converted to those of `time2`.
#' @param event1 Vector of 0/1, logicals, or text or factor spelling 0/1, yes/no or true/false.
#'   Whether illness was seen. Write any other coding as a condition, such as `status == 2`.
#' @param time2 A vector like `time1`. The time of death or of the end of follow-up.
#' @param event2 A vector like `event1`. Whether death was seen.
#' @param entry A vector like `time1`, or `NULL`. When follow-up began, on the same clock, such as
#'   the age at recruitment. A subject is at risk only after it, and 0 means from the very start.
#'   For someone already ill at 0, give a tiny positive entry.
#'   It must be independent of the future, given the state and the model's terms.
#' @param last_healthy A vector like `time1`, or `NULL`. For illness that shows only at visits: the
#'   last time known healthy. `time1` is then the first time known ill. Whoever was never seen ill
#'   may have fallen ill since. Only [scr_parametric()] and [scr_bayes()] take it.
#' @param ... Must be empty.
#' @param composite Logical. Whether `time1` and `event1` are progression-free survival, so that an
#'   event at the time of death is a death without illness. If it is not given, data that look so
#'   get a warning.
#' @param cause Vector or `NULL`. The cause of each death, of 2 to 6 values; it is ignored for the
#'   living. A death of unknown cause needs a value of its own. [scr_natural()],
#'   [scr_interventional()] and [scr_cox()] take it, and [scr_effects()] then has a `cause`.
#'
#' @details
#' | Input | Reading |
#' |---|---|
#' | No illness, and `time1` missing, infinite or past `time2` | healthy until `time2` |
#' | No illness, and `time1` before `time2` | the same, with a warning; `time2` is never moved |
#' | Illness at `time2` | illness first, then death or censoring |
#' | That often, and nobody dies healthy | the same, with a warning; see `composite` |
#' | An indicator named like `CNSR` or `alive` | 1 is the event, with a warning; write `CNSR == 0` |
#' | Illness after `time2`, a negative time, an infinite `time2` | an error naming the rows |
#' | Illness at or before `entry` | ill at entry: a status, not an event |
#' | `entry` after `time2`, or negative | an error naming the rows |
#' | `entry` positive and equal to `time2` | never at risk, so left out of a fit with a warning |
#' | `last_healthy` before `entry`, or after `time2` or an illness | an error naming the rows |
#' | `last_healthy` equal to the time of illness | that time is exact, and may be before `entry` |
#' | Time zero | accepted, unless the model takes its log |
#' | Illness at 0 with `entry` 0 | a new illness, with a warning; see `entry` |
#' | Any other missing value, or blank text | left to the fit's `na.action`, with a warning |
#' | A row that is empty in every column | skipped, with a message |
#'
#' In a fit, the rules apply to the rows that `subset` selects, and row numbers in messages are
#' positions in `data`.
#'
#' @return A matrix of class `Scr`, with a column each. It prints as `(illness, death)`, with `+`
#'   after a time at which the event had not happened and `a-b` for illness between visits.
#'   Like a `Surv` it acts as a vector of
#'   subjects, in `[`, [c()], [rep()], [unique()], [sort()] and data frames, and refuses arithmetic.
#' @examples
#' Scr(c(2, NA, 4), c("yes", "no", "yes"), c(5, 3, 4), c(1, 1, 0))
#' @export
Scr <- function(time1, event1, time2, event2, entry = NULL, # nolint: object_name_linter.
                last_healthy = NULL, ..., composite = FALSE, cause = NULL) {
  arguments <- response_arguments(match.call())
  columns <- list(time1 = time1, event1 = event1, time2 = time2, event2 = event2)
  columns$entry <- entry
  columns$last_healthy <- last_healthy
  columns$cause <- cause
  check_lengths(columns, arguments[names(columns)], length(time2))
  settled <- if (!missing(composite)) TRUE
  response <- read_response(columns, arguments, seq_along(time2), if (isTRUE(settled)) composite)
  plain <- lapply(response[intersect(outcome_names, names(response))], as.double)
  if (!is.null(cause)) plain$cause <- match(response$cause, levels(response$cause), 0)
  structure(
    do.call(cbind, plain),
    unit = response$unit, settled = settled, causes = levels(response$cause), class = "Scr"
  )
}

response_names <- c("time1", "event1", "time2", "event2")
outcome_names <- c(response_names, "entry", "last_healthy")

#' The user's words for the columns in a matched call to `Scr()`
#' @param call A call.
#' @noRd
response_arguments <- function(call) {
  absent <- setdiff(response_names, names(call))
  if (length(absent) > 0) {
    abort(
      "response", "`Scr()` lacks ", enumerate(ticked(absent)), ".\nGive the time and indicator of ",
      "illness, then those of death: `Scr(time1, event1, time2, event2)`."
    )
  }
  check_names(names(call)[-1], setdiff(names(formals(Scr)), "..."))
  vapply(c(outcome_names, "cause"), function(name) {
    if (is.language(call[[name]])) code_text(call[[name]]) else name
  }, "")
}

#' @param columns List of vectors.
#' @param names Character vector. What the user calls them.
#' @param size Integer. The length that each must have.
#' @noRd
check_lengths <- function(columns, names, size) {
  for (k in seq_along(columns)) {
    column <- columns[[k]]
    if (inherits(column, "Surv")) {
      abort(
        "response", ticked(names[k]), " is a `Surv` object, where plain values belong.\nDeath ",
        "needs its time, and cannot be known only to an interval. For illness between visits, ",
        "give `last_healthy` to `Scr()`."
      )
    }
    if (!(is.atomic(column) || inherits(column, "POSIXlt")) || length(column) != size) {
      abort(
        "data", ticked(names[k]), " must be a vector with one value for each of the ",
        counted(size, "subject"), ", but it is ", class(column)[1], " of length ", length(column),
        ".\nCheck that it names a column of the data."
      )
    }
  }
}

#' Apply the input rules to the columns
#' @param columns Named list of the four vectors, and of the other `outcome_names` that are given.
#' @param names Character vector. What the user calls the `outcome_names`, and then the cause.
#' @param rows Integer vector of row numbers.
#' @param composite Any object. The user's `composite`, or `NULL` if it was not given.
#' @noRd
read_response <- function(columns, names, rows, composite = NULL) {
  timed <- Filter(function(x) inherits(x, "difftime"), columns[union(3, seq_along(columns))])
  unit <- if (length(timed) > 0) units(timed[[1]])
  end <- read_time(columns[[3]], names[3], rows, unit)
  abort_rows(end < 0, rows, ticked(names[3]), " is negative")
  abort_rows(end == Inf, rows, ticked(names[3]), " is infinite")
  dead <- read_indicator(columns[[4]], names[4])
  illness <- read_event(columns[1:2], names[1:3], end, rows, unit, is.null(columns$last_healthy))
  response <- list(time1 = illness$time, event1 = illness$seen, time2 = end, event2 = dead)
  if (is.null(composite)) {
    question_composite(response, replace(logical(length(end)), illness$early, TRUE), names)
  } else if (check_flag(composite, "composite")) {
    died <- ill_at_death(response)
    response$event1[died] <- FALSE
    response$time1[died] <- end[died]
  }
  if (!is.null(columns$entry)) {
    response$entry <- read_time(columns$entry, names[5], rows, unit)
    abort_rows(response$entry < 0, rows, ticked(names[5]), " is negative")
    late <- is_later(response$entry, end)
    abort_rows(late, rows, ticked(names[5]), " is after ", ticked(names[3]))
  }
  if (!is.null(columns$last_healthy)) {
    last <- read_time(columns$last_healthy, names[6], rows, unit)
    response$last_healthy <- ordered_visits(last, response, ticked(names), rows)
  }
  if (!is.null(columns$cause)) response$cause <- read_cause(columns$cause, dead, names[7], rows)
  c(response, list(unit = unit))
}

#' Check that the last healthy times lie between entry and exit, and absorb their rounding error
#' @param last Double vector.
#' @param response List of the response's other columns.
#' @param names Character vector. What the user calls the `outcome_names`.
#' @param rows Integer vector of row numbers.
#' @noRd
ordered_visits <- function(last, response, names, rows) {
  entry <- response$entry %||% 0
  what <- paste0(names[6], ", the last time known healthy, is ")
  abort_rows(last < 0, rows, what, "negative")
  abort_rows(is_later(last, response$time2), rows, what, "after ", names[3])
  abort_rows(is_later(last, response$time1), rows, what, "after the illness at ", names[1])
  dated <- response$event1 & !is_later(response$time1, last)
  abort_rows(is_later(entry, last) & !dated, rows, what, "before ", names[5])
  pmax(entry, ifelse(is_later(response$time1, last), last, response$time1))
}

#' Read an event that may come before the end of follow-up
#' @param columns List of its time and indicator.
#' @param names Character vector. What the user calls those two and the end of follow-up.
#' @param end Double vector. The end of follow-up.
#' @param rows Integer vector of row numbers.
#' @param unit String or `NULL`. The unit of `end`.
#' @param watched Logical. Whether an event that was not seen is taken not to have happened.
#' @return A list of `time`, which is `end` where the event was not seen, `seen`, and the
#'   positions at which follow-up for the event ended `early`.
#' @noRd
read_event <- function(columns, names, end, rows, unit, watched = TRUE) {
  time <- read_time(columns[[1]], names[1], rows, unit)
  seen <- read_indicator(columns[[2]], names[2])
  names <- ticked(names)
  abort_rows(time < 0 & (seen | is.finite(time)), rows, names[1], " is negative")
  abort_rows(
    seen & is_later(time, end), rows,
    names[2], " marks an event, but ", names[1], " is after ", names[3], ","
  )
  unseen <- which(!seen)
  early <- unseen[which(time[unseen] >= 0 & is_later(end[unseen], time[unseen]))]
  if (watched && length(early) > 0) {
    warn(
      "early_censoring", "In ", counted(length(early), "row"), ", ", names[2], " marks no event ",
      "and ", names[1], " is before ", names[3], " (", rows_text(rows[early]), "). They count as ",
      "free of that event until ", names[3], ". If that is not known, censor them at ", names[1],
      if (identical(names(columns), response_names[1:2])) {
        paste(", or give that time as `last_healthy` to", fitters_text("visits"))
      }, "."
    )
  }
  time[unseen] <- end[unseen]
  list(time = pmin(time, replace(end, is.na(end), Inf)), seen = seen, early = early)
}

#' Stop if any row has an impossible time
#' @param bad Logical vector, in which `NA` is not bad.
#' @param rows Integer vector of row numbers.
#' @param ... Strings that say what is wrong.
#' @noRd
abort_rows <- function(bad, rows, ...) {
  if (any(bad, na.rm = TRUE)) {
    abort(
      "time", ..., " in ", rows_text(rows[which(bad)]), ".\nCorrect the data, or leave such rows ",
      "out with `subset`."
    )
  }
}
