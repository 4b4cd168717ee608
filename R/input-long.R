#' From long data to one row per subject
#'
#' `scr_from_endpoints()` reads a row per subject and endpoint, as in CDISC's ADTTE and
#' [survival::colon]. `scr_from_intervals()` reads start-stop rows with the state entered at `stop`,
#' as [survival::tmerge()] makes them; the first illness counts, and any other state is no event.
#'
#' Both keep the columns that are constant within subject, and say in a message what they left out.
#' A row that repeats another in the columns named here counts once. Whatever they cannot place is
#' an error that names the subjects: two different rows for one endpoint, a missing endpoint, a gap
#' or overlap between intervals, or a row after death.
#'
#' @param data Data frame.
#' @param id,endpoint,time,start,stop,state Strings. The names of its columns.
#' @param event,censored Strings; give one. The column that is 1 for an event; or the column that is
#'   0 for an event and any positive code for censoring, as `CNSR` is.
#' @param illness,death Single values of `endpoint` or `state`. If the first is progression-free
#'   survival, add `composite = TRUE` to [Scr()].
#' @return A data frame with the columns `id`, `time1`, `event1`, `time2`, `event2`, for intervals
#'   `entry`, and then the constant ones. Subjects are in order of first appearance.
#' @examples
#' trial <- scr_from_endpoints(survival::colon, "id", "etype", "time",
#'   event = "status", illness = 1, death = 2
#' )
#' scr_natural(Scr(time1, event1, time2, event2) ~ 1, trial, "rx", subset = rx != "Lev")
#'
#' cohort <- scr_from_intervals(survival::mgus1, "id", "start", "stop", "event", "pcm", "death")
#' scr_cox(Scr(time1, event1, time2, event2, entry) ~ age + sex, cohort, frailty = FALSE)
#' @export
scr_from_endpoints <- function(data, id, endpoint, time, event = NULL, censored = NULL, illness,
                               death) {
  if (is.null(event) == is.null(censored)) {
    abort("argument", "Give either `event` (1 is the event) or `censored` (0 is the event).")
  }
  flag <- if (is.null(event)) list(censored = censored) else list(event = event)
  named <- c(list(id = id, endpoint = endpoint, time = time), flag)
  long <- read_long(data, named)
  kind <- read_kinds(long$endpoint, endpoint, illness, death)
  other <- unique(long$endpoint[kind == 0])
  subjects <- unique(long$subject)
  long <- distinct_rows(lapply(c(long, list(kind = kind)), take, kind > 0))
  rows <- lapply(1:2, function(k) {
    own <- which(long$kind == k)
    what <- paste(ticked(endpoint), quoted(list(illness, death)[[k]]))
    abort_subjects(
      long$id[own][duplicated(long$subject[own])], paste("several different rows for", what),
      "Keep one, such as that of the primary analysis."
    )
    abort_subjects(
      unlabelled(data[[id]])[setdiff(subjects, long$subject[own])], paste("no row for", what),
      "Add it, censored if the event was not seen, or leave them out."
    )
    own[match(subjects, long$subject[own])]
  })
  times <- read_long_time(long$time, time, long$row)
  seen <- if (is.null(event)) read_censoring(long$censored, censored) else
    read_indicator(long$event, event)
  wide <- list(
    time1 = times[rows[[1]]], event1 = as.integer(seen[rows[[1]]]),
    time2 = times[rows[[2]]], event2 = as.integer(seen[rows[[2]]])
  )
  if (length(other) > 0) inform("Left out the rows for ", enumerate(quoted(other)), ".")
  widened(data, named, wide, which(kind > 0))
}

#' @rdname scr_from_endpoints
#' @export
scr_from_intervals <- function(data, id, start, stop, state, illness, death) {
  named <- list(id = id, start = start, stop = stop, state = state)
  long <- read_long(data, named)
  long$kind <- read_kinds(long$state, state, illness, death)
  long$stop <- read_long_time(long$stop, stop, long$row)
  unit <- if (inherits(long$stop, "difftime")) units(long$stop)
  long$from <- read_time(long$start, start, long$row, unit)
  long$to <- as.double(long$stop)
  abort_subjects(
    long$id[is.na(long$from + long$to) | is.na(long$state)], "a missing time or state",
    "Fill it in, or leave them out."
  )
  long <- distinct_rows(long)
  order <- order(long$subject, long$from, long$to, long$kind == 2)
  long <- lapply(long, take, order)
  check_intervals(long)
  last <- which(!duplicated(long$subject, fromLast = TRUE))
  ill <- which(long$kind == 1)
  onset <- ill[match(long$subject[last], long$subject[ill])]
  entry <- long$from[!duplicated(long$subject)]
  other <- unique(long$state[long$kind == 0])
  if (length(other) > 0) inform("Read as no event: ", enumerate(quoted(other)), ".")
  widened(data, named, rows = seq_len(nrow(data)), wide = list(
    time1 = long$stop[ifelse(is.na(onset), last, onset)], event1 = as.integer(!is.na(onset)),
    time2 = long$stop[last], event2 = as.integer(long$kind[last] == 2),
    entry = if (is.null(unit)) entry else as.difftime(entry, units = unit)
  ))
}

#' @param long List of columns, sorted by subject and time.
#' @noRd
check_intervals <- function(long) {
  abort_subjects(long$id[is_later(long$from, long$to)], "a stop before its start", "Correct it.")
  later <- which(duplicated(long$subject))
  refuse <- function(bad, what, remedy) abort_subjects(long$id[later][bad], what, remedy)
  refuse(long$kind[later - 1] == 2, "a row after death", "Drop it, or correct the state.")
  refuse(is_later(long$to[later - 1], long$from[later]), "overlapping rows", "Correct the times.")
  refuse(
    is_later(long$from[later], long$to[later - 1]), "a gap between rows",
    "End their follow-up at the gap, or close it if nothing was missed."
  )
}

#' The named columns of long data, with each row's number and subject
#' @param data Any object.
#' @param named Named list of what should be columns' names, `id` among them.
#' @return A list in which `subject` is the first row that has the same id.
#' @noRd
read_long <- function(data, named) {
  if (!is.data.frame(data) || nrow(data) == 0) abort_argument("data", "a data frame", data)
  long <- Map(function(column, argument) {
    if (!is_string(column) || !column %in% names(data)) {
      abort_argument(argument, "the name of a column of `data`, in quotes", column)
    }
    unlabelled(data[[column]])
  }, named, names(named))
  blank <- is.na(if (is.numeric(long$id)) long$id else clean_text(long$id))
  if (any(blank)) {
    where <- rows_text(which(blank))
    abort("long_format", ticked(named$id), " is missing in ", where, ".\nFill it in.")
  }
  c(long, list(row = seq_len(nrow(data)), subject = match(long$id, long$id)))
}

#' @param values Vector.
#' @param name String. Its column.
#' @param illness,death Any objects.
#' @return An integer vector: 1 for illness, 2 for death, else 0.
#' @noRd
read_kinds <- function(values, name, illness, death) {
  wanted <- list(illness = illness, death = death)
  known <- union(levels(values), as.character(values))
  for (k in 1:2) {
    if (!is.atomic(wanted[[k]]) || length(wanted[[k]]) != 1 || !wanted[[k]] %in% known) {
      choices <- paste0("one value of ", ticked(name), " (", enumerate(quoted(known), "or"), ")")
      abort_argument(names(wanted)[k], choices, wanted[[k]])
    }
  }
  wanted <- vapply(wanted, as.character, "")
  if (wanted[1] == wanted[2]) abort("argument", "`illness` and `death` must differ.")
  match(as.character(values), wanted, 0L)
}

#' Times as numbers, or as they are if they have a unit
#' @param x Vector.
#' @param name String.
#' @param rows Integer vector of row numbers.
#' @noRd
read_long_time <- function(x, name, rows) {
  if (inherits(x, "difftime")) x else read_time(x, name, rows)
}

#' @param x Vector in which 0 is an event.
#' @param name String.
#' @noRd
read_censoring <- function(x, name) {
  codes <- if (is.numeric(x) || is.logical(x)) x else as_plain_numbers(x)
  if (is.null(codes) || any(codes < 0, na.rm = TRUE)) {
    abort(
      "indicator", ticked(name), " must be 0 for an event and positive for censoring, but it ",
      "holds ", enumerate(quoted(sort(unique(x)))), ".\nMake a 0/1 column and give it as `event`."
    )
  }
  codes == 0
}

#' Count once the rows that repeat another
#' @param long List of columns, with `row` and `subject`.
#' @noRd
distinct_rows <- function(long) {
  keys <- lapply(long[!names(long) %in% c("row", "id")], function(x) match(x, x))
  repeated <- duplicated(do.call(paste, unname(keys)))
  if (any(repeated)) inform("Counted once: the repeats in ", rows_text(long$row[repeated]), ".")
  lapply(long, take, !repeated)
}

#' @param ids Vector. The subjects with a fault, if any.
#' @param what,remedy Strings.
#' @noRd
abort_subjects <- function(ids, what, remedy) {
  ids <- unique(ids)
  if (length(ids) > 0) {
    abort(
      "long_format", if (length(ids) == 1) "Subject " else "Subjects ", enumerate(quoted(ids)),
      if (length(ids) == 1) " has " else " have ", what, ".\n", remedy
    )
  }
}

#' Join the outcomes to the ids and the columns that are constant within subject
#' @param data Data frame.
#' @param named Named list of the columns that were read.
#' @param wide Named list of the outcomes, by subject in order of first appearance.
#' @param rows Integer vector of the rows in use.
#' @noRd
widened <- function(data, named, wide, rows) {
  ids <- unlabelled(data[[named$id]])
  first <- rows[match(unique(ids), ids[rows])]
  own_first <- rows[match(ids[rows], ids[rows])]
  others <- as.list(data)[!names(data) %in% unlist(named)]
  varies <- !vapply(others, function(x) {
    identical(unname(take(unclass(x), rows)), unname(take(unclass(x), own_first)))
  }, NA)
  taken <- !varies & names(others) %in% c("id", names(wide))
  say_left <- function(left, why) {
    if (any(left)) inform("Left out ", enumerate(ticked(names(others)[left]), most = 30), why)
  }
  say_left(varies, ": not constant within subject.")
  say_left(taken, ": the result has such a name already.")
  kept <- lapply(c(list(id = data[[named$id]]), others[!varies & !taken]), function(x) {
    structure(take(x, first), label = attr(x, "label", exact = TRUE))
  })
  as_frame(c(kept[1], wide, kept[-1]), length(first))
}
