#' From long data to one row per subject
#'
#' `scr_from_endpoints()` reads a row per subject and endpoint, as in CDISC's ADTTE and
#' [survival::colon]. `scr_from_intervals()` reads start-stop rows with the state entered at `stop`,
#' as [survival::tmerge()] makes them; the first illness counts, and any other state is no event.
#'
#' Both keep the columns that are constant within subject, and say in a message what they left out.
#' A row that repeats another in the columns named here counts once. Whatever they cannot place is
#' an error that names the subjects: two different rows for one endpoint, a missing endpoint, a gap
#' or overlap between intervals, or a row after death. Empty rows are skipped. Endpoints warn if a
#' column such as `AVALU` or `STARTDT` says that they differ in unit or origin.
#'
#' `scr_from_intervals()` reads three more layouts.
#'
#' * mstate's `msdata` needs only `illness` and `death`, as numbers or names of its states.
#' * So does Epi's `Lexis` table. `start` may name one of its time scales, and is else the first.
#' * A panel of visits, as msm has them, comes without `start`. Each row then holds the `state` that
#'   was found at `stop`, the first is the entry, and only a death has its exact time. Any state but
#'   `illness` and `death` is read as healthy.
#'
#' @param data Data frame.
#' @param id,endpoint,time,start,stop,state Strings. The names of its columns.
#' @param event,censored Strings; give one. The column that is 1 for an event; or the column that is
#'   0 for an event and any positive code for censoring, as `CNSR` is.
#' @param illness,death Single values of `endpoint`, or one or more of `state`. If the first is
#'   progression-free survival, add `composite = TRUE` to [Scr()].
#' @param initial String or `NULL`. The column with the state at the start of each row, as
#'   survival's `istate`. A column named `istate` or `from` that holds the illness is taken unasked.
#'   Whoever starts ill gets their entry as `time1`, which [Scr()] reads as ill at entry if it is
#'   given `entry`. Such an entry at 0 becomes 1e-9, since an illness at entry 0 counts as new.
#' @param origin String or `NULL`. The column with each subject's time zero, such as the date of
#'   diagnosis or of birth. It is subtracted from the times, which may then be dates, or text such
#'   as "2020-01-31". Those become a `difftime` in days.
#' @param keep_rows Logical. Whether to keep every row and column, as `id` in [scr_cox()] and
#'   [scr_interventional()] needs them: with `tstart` and `tstop`, and the outcome repeated.
#' @return A data frame with the columns `id`, `time1`, `event1`, `time2`, `event2`, for intervals
#'   `entry`, for visits `last_healthy` too, and then the constant ones. If `death` is several
#'   states, the last is `cause`, for [Scr()], unless the data have that name. Subjects are in order
#'   of first appearance.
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
                               death, origin = NULL) {
  if (is.null(event) == is.null(censored)) {
    abort("argument", "Give either `event` (1 is the event) or `censored` (0 is the event).")
  }
  flag <- if (is.null(event)) list(censored = censored) else list(event = event)
  named <- c(list(id = id, endpoint = endpoint, time = time), flag)
  named$origin <- origin
  long <- read_long(data, named)
  kind <- read_kinds(long$endpoint, endpoint, illness, death)
  other <- unique(long$endpoint[kind == 0])
  subjects <- unique(long$subject)
  used <- long$row[kind > 0]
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
  long <- on_one_scale(long, named, "time")
  times <- in_unit(long, since_origin(long, long$time))
  seen <- if (is.null(event)) read_censoring(long$censored, censored) else
    read_indicator(long$event, event)
  wide <- list(
    time1 = times[rows[[1]]], event1 = as.integer(seen[rows[[1]]]),
    time2 = times[rows[[2]]], event2 = as.integer(seen[rows[[2]]])
  )
  if (length(other) > 0) inform("Left out the rows for ", enumerate(quoted(other)), ".")
  if (is.null(origin)) question_scales(data, named, lapply(rows, function(own) long$row[own]))
  widened(data, named, wide, used, subjects)
}

#' The named columns of long data, with each row's number and subject
#' @param data Any object.
#' @param named Named list of what should be columns' names, `id` among them.
#' @return A list in which `subject` is the first row that has the same id. Its attribute `filled`
#'   holds the rows that are not empty.
#' @noRd
read_long <- function(data, named) {
  if (!is.data.frame(data) || nrow(data) == 0) abort_argument("data", "a data frame", data)
  long <- Map(function(column, argument) {
    if (!is_string(column) || !column %in% names(data)) {
      abort_argument(argument, "the name of a column of `data`, in quotes", column)
    }
    unlabelled(data[[column]])
  }, named, names(named))
  filled <- setdiff(seq_len(nrow(data)), empty_rows(data))
  long <- lapply(c(long, list(row = seq_len(nrow(data)))), take, filled)
  blank <- is.na(if (is.numeric(long$id)) long$id else clean_text(long$id))
  if (any(blank)) {
    where <- rows_text(filled[blank])
    abort("long_format", ticked(named$id), " is missing in ", where, ".\nFill it in.")
  }
  structure(c(long, list(subject = filled[match(long$id, long$id)])), filled = filled)
}

#' @param values Vector.
#' @param name String. Its column.
#' @param illness,death Any objects.
#' @param more Vector or `NULL`. Further values that they may name.
#' @param several Logical. Whether each may be more than one.
#' @return An integer vector: 1 for illness, 2 for death, else 0.
#' @noRd
read_kinds <- function(values, name, illness, death, more = NULL, several = FALSE) {
  wanted <- list(illness = illness, death = death)
  known <- union(levels(values), c(as.character(values), as.character(more)))
  for (k in 1:2) {
    counted <- length(wanted[[k]]) == 1 || (several && length(wanted[[k]]) > 1)
    if (!is.atomic(wanted[[k]]) || !counted || !all(wanted[[k]] %in% known)) {
      choices <- paste0("one value of ", ticked(name), " (", enumerate(quoted(known), "or"), ")")
      abort_argument(names(wanted)[k], choices, wanted[[k]])
    }
  }
  wanted <- lapply(wanted, as.character)
  if (any(wanted$illness %in% wanted$death)) abort("argument", "`illness` and `death` must differ.")
  (as.character(values) %in% wanted$illness) + 2L * (as.character(values) %in% wanted$death)
}

#' Warn if other columns say that the endpoints' times differ in their unit or their origin
#' @param data Data frame.
#' @param named Named list of the columns that were read.
#' @param rows List of each subject's row for illness, and of that for death.
#' @noRd
question_scales <- function(data, named, rows) {
  columns <- function(pattern) {
    setdiff(grep(pattern, names(data), TRUE, value = TRUE, useBytes = TRUE), named$time)
  }
  for (name in columns("^(avalu|param|(time|aval)?[._ ]?units?)$")) {
    text <- tolower(clean_text(unlabelled(data[[name]])[unlist(rows)]))
    found <- regmatches(text, regexpr("\\b(hour|day|week|month|year)(?=s?\\b)", text, perl = TRUE))
    if (length(found) == 0 && tolower(name) != "param") found <- sub("s$", "", text[!is.na(text)])
    if (length(unique(found)) > 1) {
      warn(
        "time", ticked(name), " says that the times are in different units: ",
        enumerate(quoted(unique(found))), ". They are read as if in one, which makes every result ",
        "wrong. Convert ", ticked(named$time), " to one unit, and set ", ticked(name), " to it."
      )
    }
  }
  for (name in columns("^(startdtm?|origin|(start|origin|index)[._ ]?(date|dt))$")) {
    origins <- lapply(rows, function(own) clean_text(unlabelled(data[[name]])[own]))
    apart <- which(origins[[1]] != origins[[2]])
    if (length(apart) > 0) {
      warn(
        "time", ticked(name), " says that illness and death are timed from different origins in ",
        rows_text(rows[[1]][apart]), ". They are read as if from one. Measure both from the same ",
        "date, and set ", ticked(name), " to it."
      )
    }
  }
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
#' @param subjects Integer vector of rows in which the subjects first appear in that order.
#' @noRd
widened <- function(data, named, wide, rows, subjects = rows) {
  ids <- unlabelled(data[[named$id]])
  first <- rows[match(unique(ids[subjects]), ids[rows])]
  own_first <- rows[match(ids[rows], ids[rows])]
  others <- as.list(data)[!names(data) %in% unlist(named)]
  varies <- !vapply(others, function(x) {
    identical(unname(take(unclass(x), rows)), unname(take(unclass(x), own_first)))
  }, NA)
  taken <- !varies & names(others) %in% c("id", names(wide))
  say_left <- function(left, why) {
    if (any(left)) inform("Left out ", enumerate(ticked(names(others)[left]), most = 30), why)
  }
  typed <- varies & vapply(others, function(x) {
    text <- if (is.character(x) || is.factor(x)) gsub("\\s", "", tolower(clean_text(x)))
    !is.null(text) && identical(text[rows], text[own_first])
  }, NA)
  say_left(varies & !typed, ": not constant within subject.")
  say_left(typed, ": within a subject its values differ in case or spacing. Type them alike.")
  say_left(taken, name_taken)
  kept <- lapply(c(list(id = data[[named$id]]), others[!varies & !taken]), labelled_rows, first)
  as_frame(c(kept[1], wide, kept[-1]), length(first))
}

name_taken <- ": the result has such a name already."

#' @param x Vector or matrix.
#' @param rows Integer vector.
#' @noRd
labelled_rows <- function(x, rows) structure(take(x, rows), label = attr(x, "label", exact = TRUE))
