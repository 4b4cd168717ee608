#' @rdname scr_from_endpoints
#' @export
scr_from_intervals <- function(data, id, start, stop, state, illness, death, initial = NULL,
                               origin = NULL, keep_rows = FALSE) {
  given <- intersect(c("id", "start", "stop", "state"), names(match.call()))
  named <- Filter(Negate(is.null), mget(c(given, "initial", "origin")))
  if (is_msdata(data)) {
    named <- utils::modifyList(list(id = "id", start = "Tstart", stop = "Tstop"), named)
    named[c("state", "initial", "status")] <- c("to", "from", "status")
    long <- from_msdata(read_long(data, named), attr(data, "trans"), illness, death)
    illness <- attr(long, "illness")
    death <- attr(long, "death")
  } else {
    lexis <- inherits(data, "Lexis")
    if (lexis) {
      named <- utils::modifyList(lexis_columns(data), named)
      data <- from_lexis(data, named$start)
    }
    for (name in setdiff(c("id", "stop", "state"), names(named))) named[name] <- list(NULL)
    named$initial <- named$initial %||% unnamed_initial(data, named, illness)
    long <- read_long(data, named)
    if (lexis) question_ends(long$state, long$initial, c(as.vector(illness), as.vector(death)))
  }
  filled <- attr(long, "filled")
  long <- sorted_intervals(long, named, illness, death)
  wide <- if (is.null(named$start)) panel_outcomes(long) else
    interval_outcomes(long, named, illness, death)
  result <- if (check_flag(keep_rows, "keep_rows")) kept_rows(data, named, long, wide) else
    widened(data, named, wide, filled)
  if (length(unique(death)) > 1) with_cause_column(result, long) else result
}

#' Add the state in which each subject died, unless the data have a column of that name
#' @param result Data frame with the column `id`.
#' @param long List from `sorted_intervals()`.
#' @noRd
with_cause_column <- function(result, long) {
  dead <- which(long$kind == 2)
  if (!"cause" %in% names(result)) {
    result$cause <- as.character(long$state[dead])[match(unlabelled(result$id), long$id[dead])]
  }
  result
}

#' Read the times and states of long data, and put each subject's rows in order
#' @param long List from `read_long()`.
#' @param named Named list of the columns that were read.
#' @param illness,death Any objects. The user's.
#' @return `long` with each row's `kind`, and its times since the origin as `from` and `to`.
#' @noRd
sorted_intervals <- function(long, named, illness, death) {
  long$kind <- read_kinds(long$state, named$state, illness, death, long$initial, several = TRUE)
  long <- on_one_scale(long, named, intersect(c("start", "stop"), names(long)))
  unit <- attr(long, "unit")
  abort_subjects(
    long$id[is.na(long$stop + (long[["start"]] %||% 0)) | is.na(long$state)],
    "a missing time or state", "Fill it in, or leave them out."
  )
  long <- distinct_rows(long)
  order <- order(long$subject, long[["start"]] %||% long$stop, long$stop, long$kind)
  long <- lapply(long, take, order)
  later <- duplicated(long$subject)
  joined <- ifelse(later, c(0, long$stop[-length(later)]), long[["start"]] %||% long$stop)
  # Before the origin is subtracted, rounding errors are still small beside the times.
  shift <- max(0, -long$stop, -joined)
  long[c("from", "to")] <- list((long[["start"]] %||% joined) + shift, long$stop + shift)
  check_intervals(long)
  long$from <- as.double(since_origin(long, joined))
  long$to <- as.double(since_origin(long, long$stop))
  structure(long, unit = unit)
}

#' Each subject's `first` and `last` row, and the first that ends in illness, their `onset`
#' @param long List from `sorted_intervals()`.
#' @noRd
subject_rows <- function(long) {
  last <- which(!duplicated(long$subject, fromLast = TRUE))
  ill <- which(long$kind == 1)
  onset <- ill[match(long$subject[last], long$subject[ill])]
  list(first = which(!duplicated(long$subject)), last = last, onset = onset)
}

#' The columns of the outcome, from its plain times
#' @param long List from `sorted_intervals()`.
#' @param at List from `subject_rows()`.
#' @param early Logical vector. Who starts ill.
#' @noRd
outcome_columns <- function(long, at, early) {
  entry <- long$from[at$first]
  onset <- ifelse(early, entry, long$to[ifelse(is.na(at$onset), at$last, at$onset)])
  list(
    time1 = in_unit(long, onset), event1 = as.integer(early | !is.na(at$onset)),
    time2 = in_unit(long, long$to[at$last]), event2 = as.integer(long$kind[at$last] == 2),
    entry = in_unit(long, entry_of_the_ill(entry, early, long$to[at$last]))
  )
}

#' @param long List from `sorted_intervals()`.
#' @param named Named list of the columns that were read.
#' @param illness,death Vectors of states.
#' @noRd
interval_outcomes <- function(long, named, illness, death) {
  at <- subject_rows(long)
  early <- starts_ill(long, named$initial, illness, death, at$onset)
  other <- unique(long$state[long$kind == 0])
  if (length(other) > 0) inform("Read as no event: ", enumerate(quoted(other)), ".")
  outcome_columns(long, at, early)
}

#' The same from the states that were found at visits
#' @param long List from `sorted_intervals()`.
#' @noRd
panel_outcomes <- function(long) {
  at <- subject_rows(long)
  abort_subjects(
    long$id[at$first][long$kind[at$first] == 2], "no visit before their death",
    "Add a row for their entry, or leave them out."
  )
  own <- cumsum(!duplicated(long$subject))
  recovered <- unique(own[which(long$kind == 0 & seq_along(own) > at$onset[own])])
  other <- unique(long$state[long$kind == 0])
  if (length(other) > 0) inform("Read as healthy at a visit: ", enumerate(quoted(other)), ".")
  if (length(recovered) > 0) {
    inform(
      "The first illness counts for ", counted(length(recovered), "subject"),
      " found healthy later."
    )
  }
  early <- (at$onset == at$first) %in% TRUE
  wide <- outcome_columns(long, at, early)
  healthy <- ifelse(is.na(at$onset), at$last - wide$event2, pmax(at$first, at$onset - 1))
  c(wide, list(last_healthy = in_unit(long, long$to[healthy])))
}

#' All rows in order, each with its subject's outcome
#' @param data Data frame.
#' @param named Named list of the columns that were read.
#' @param long List from `sorted_intervals()`.
#' @param wide Named list of the outcomes, by subject.
#' @noRd
kept_rows <- function(data, named, long, wide) {
  if (is.null(named$start)) {
    abort("argument", "`keep_rows` needs rows with a `start`.\nLeave it out for a panel of visits.")
  }
  first <- !duplicated(long$subject)
  idle <- !is_later(long$to, long$from) & !first
  if (any(idle)) {
    inform("Only their events are kept of the rows of no length: ", rows_text(long$row[idle]), ".")
  }
  ours <- c(lapply(wide, `[`, cumsum(first)), list(
    tstart = in_unit(long, replace(long$from, first, as.double(wide$entry))),
    tstop = in_unit(long, long$to)
  ))
  others <- as.list(data)[!names(data) %in% unlist(named[c("id", "start", "stop")])]
  taken <- names(others) %in% c("id", names(ours))
  if (any(taken)) inform("Left out ", enumerate(ticked(names(others)[taken])), name_taken)
  columns <- lapply(c(list(id = data[[named$id]]), others[!taken]), labelled_rows, long$row[!idle])
  as_frame(c(columns[1], lapply(ours, `[`, !idle), columns[-1]), sum(!idle))
}

#' The column that holds the state at the start of each row, if the user did not name it
#' @param data Any object.
#' @param named Named list of the columns that the user named.
#' @param illness Any object. The user's.
#' @noRd
unnamed_initial <- function(data, named, illness) {
  usual <- grepl("^(istate|from|from[._]?state|lex[.]Cst)$", names(data), ignore.case = TRUE)
  id <- if (is.data.frame(data) && is_string(named$id)) data[[named$id]]
  for (name in setdiff(names(data)[usual & !is.null(id)], unlist(named))) {
    values <- as.character(unlabelled(data[[name]]))
    if (any(values %in% as.character(illness))) {
      inform("Read ", ticked(name), " as the state at the start of each row; see `initial`.")
      return(name)
    }
    starting <- unique(stats::na.omit(values[!duplicated(id)]))
    if (length(starting) %in% 2:10) {
      warn(
        "long_format", ticked(name), " may hold the state at the start of each row, but none of ",
        enumerate(quoted(starting)), " is the illness, so everyone is read as starting healthy. ",
        "If some start ill, spell that state as in ", ticked(named$state), " and give `initial`."
      )
    }
  }
}

#' Who is ill at the start of their first row
#' @param long List of columns, sorted by subject and time.
#' @param name String or `NULL`. The column of starting states.
#' @param illness,death Vectors of states.
#' @param onset Integer vector. For each subject, the row that ends in their first illness, or `NA`.
#' @noRd
starts_ill <- function(long, name, illness, death, onset) {
  first <- !duplicated(long$subject)
  if (is.null(name)) {
    return(logical(sum(first)))
  }
  states <- as.character(long$initial)
  ill <- states %in% as.character(illness)
  refuse <- function(bad, what, remedy) abort_subjects(long$id[bad], what, remedy)
  refuse(first & is.na(clean_text(states)), paste("no first value of", ticked(name)), "Fill it in.")
  refuse(states %in% as.character(death), "a row that starts in death", "Drop it.")
  own <- cumsum(first)
  refuse(
    ill & !ill[first][own] & !(seq_along(own) > onset[own]) %in% TRUE,
    "a row that starts ill, but no earlier row that ends in the illness",
    "Give the row before it that state."
  )
  healthy <- unique(states[first & !ill])
  after <- setdiff(states[(seq_along(own) == onset[own] + 1) %in% TRUE], as.character(illness))
  refuse(
    first & states %in% after & length(healthy) > 1,
    paste0("a first ", ticked(name), " that follows the illness in others, but is not its name"),
    "Spell the states alike in both columns."
  )
  if (length(healthy) > 1) {
    warn(
      "long_format", "Those who start in ", enumerate(quoted(healthy), "or"), " are all read as ",
      "healthy. If one of these follows the illness, add it to `illness`."
    )
  }
  ill[first]
}

tiny_entry <- 1e-9

#' Entries, with a tiny one for whoever is ill at time 0, since an illness at entry 0 counts as new
#' @param entry,exit Double vectors.
#' @param early Logical vector. Who starts ill.
#' @noRd
entry_of_the_ill <- function(entry, early, exit) {
  if (!any(early)) {
    return(entry)
  }
  zero <- early & entry == 0 & exit > 0
  tiny <- min(tiny_entry, exit[zero] / 2)
  inform(
    "Ill from the start: ", counted(sum(early), "subject"), ", whose `time1` is the start of ",
    "their first row. Give `entry` to `Scr()`, so that this is no new illness.",
    if (any(zero)) paste0(" To that end an entry of 0 is ", format(tiny), " for them.")
  )
  replace(entry, zero, tiny)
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
