# Rows that are empty, and outcomes that are partly blank.

#' Which of some rows have no value in any column, as a spreadsheet's last rows often do
#' @param data Data frame.
#' @param rows Integer vector.
#' @return The empty ones, after a message if there are any.
#' @noRd
empty_rows <- function(data, rows = seq_len(nrow(data))) {
  columns <- Filter(function(x) is.atomic(x) & is.null(dim(x)), as.list(data))
  text <- vapply(columns, inherits, NA, c("character", "factor"))
  # Numbers are quick to test, and one full column of them settles the matter.
  if (length(columns) == 0 || !all(vapply(columns[!text], anyNA, NA))) {
    return(integer())
  }
  for (column in columns[!text]) rows <- rows[is.na(column[rows])]
  for (column in columns[text]) rows <- rows[is.na(clean_text(column[rows]))]
  if (length(rows) > 0) inform(
    "Skipped ", counted(length(rows), "empty row"), " (", rows_text(rows), ")."
  )
  rows
}

#' @param rows,empty Integer vectors. The rows that were selected, and those of `empty_rows()`.
#' @noRd
filled_rows <- function(rows, empty) {
  if (length(empty) > 0) rows <- rows[!rows %in% empty]
  if (length(rows) == 0) abort("data", "Every row is empty.\nCheck how the file was read.")
  rows
}

#' Warn of subjects who leave because part of their outcome is blank, which is seldom by chance
#' @param columns Named list of the response's columns, and of the confounder's.
#' @param names Character vector. What the user calls them, named as they are.
#' @param rows Integer vector of row numbers.
#' @noRd
question_blank_outcomes <- function(columns, names, rows) {
  blank <- lapply(Filter(anyNA, columns[names(names)]), is.na)
  # The time of an event that was not seen is the end of follow-up, and is blank with it.
  for (time in intersect(c("time1", "time_l"), names(blank))) {
    blank[[time]] <- blank[[time]] & columns[[sub("time", "event", time)]] %in% TRUE
  }
  blank <- Filter(any, blank)
  if (length(blank) == 0) {
    return(invisible())
  }
  texts <- unlist(Map(function(name, flag) {
    paste0(
      ticked(names[[name]]), " is blank in ", rows_text(rows[flag]), ". ",
      blank_meaning(name, lapply(columns[c("event1", "event2")], `[`, flag))
    )
  }, names(blank), blank))
  left <- !Reduce(`|`, blank)
  if (!is.null(blank$last_healthy) && all(columns$event1[left])) {
    abort(
      "missing", "Leaving out the blank rows would leave only the ill.\n", texts[["last_healthy"]]
    )
  }
  warn(
    "outcome", "Leaving out ", counted(sum(!left), "row"), " with a partly missing outcome can ",
    "bias every result. ", paste(texts, collapse = " ")
  )
}

#' What a blank most likely means, and what to write for it
#' @param name String. One of the response's columns, or of the confounder's.
#' @param events List of `event1` and `event2` in the rows where it is blank.
#' @noRd
blank_meaning <- function(name, events) {
  mostly_none <- function(event) mean(!event %in% TRUE) > 0.5
  if (name == "time2" && mostly_none(events$event2)) {
    return("They seem to be the living: give the last time at which each was known alive.")
  }
  if (name == "last_healthy" && mostly_none(events$event1)) {
    return("They seem to be the never ill: give each one's last clear visit, or else their entry.")
  }
  switch(name,
    event1 = , event2 = , event_l = "If that means that the event was not seen, write 0.",
    entry = "If that means from the very start, write 0.",
    last_healthy = "If no visit found them healthy, give their entry, or 0.",
    time1 = paste(
      "Their illness has no date: give the first time known ill, with the last time known healthy",
      "as `last_healthy` for", paste0(fitters_text("visits"), ".")
    ),
    "Their event has no date: find it, or impute it."
  )
}

#' Say how an illness at time 0 was read, if it may have been there before
#' @param columns List of the response's columns for the subjects in use.
#' @param rows Integer vector of their row numbers.
#' @noRd
question_illness_at_zero <- function(columns, rows) {
  zero <- columns$event1 & columns$time1 == 0 & (columns$entry %||% 0) == 0
  count <- sum(zero)
  if (count == 0) {
    return(invisible())
  }
  later <- columns$time1[columns$event1 & columns$time1 > 0]
  heaped <- count >= 5 && count > 3 * max(0, tabulate(match(later, later)))
  if (heaped || !is.null(columns$entry)) {
    warn(
      "entry", "Illness at time 0 (", rows_text(rows[zero]), ") is read as a new illness in ",
      "someone who entered healthy. If they were ill already, give them an `entry` just above 0, ",
      "such as 1e-9, in `Scr()`."
    )
  }
}
