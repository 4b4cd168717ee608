#' @rdname scr_from_endpoints
#' @export
scr_from_intervals <- function(data, id, start, stop, state, illness, death, initial = NULL) {
  if (!is_msdata(data)) {
    named <- list(id = id, start = start, stop = stop, state = state)
    named$initial <- initial %||% unnamed_initial(data, named, illness)
    return(widened_intervals(data, named, read_long(data, named), illness, death))
  }
  named <- list(
    id = if (missing(id)) "id" else id, start = if (missing(start)) "Tstart" else start,
    stop = if (missing(stop)) "Tstop" else stop, state = "to", initial = "from", status = "status"
  )
  long <- from_msdata(read_long(data, named), attr(data, "trans"), illness, death)
  widened_intervals(data, named, long, attr(long, "illness"), attr(long, "death"))
}

#' @param data Data frame.
#' @param named Named list of the columns that were read.
#' @param long List from `read_long()`.
#' @param illness,death Any objects. The user's.
#' @noRd
widened_intervals <- function(data, named, long, illness, death) {
  start <- named$start
  stop <- named$stop
  filled <- attr(long, "filled")
  long$kind <- read_kinds(long$state, named$state, illness, death, long$initial, several = TRUE)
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
  first <- which(!duplicated(long$subject))
  ill <- which(long$kind == 1)
  onset <- ill[match(long$subject[last], long$subject[ill])]
  early <- starts_ill(long, named$initial, illness, death, onset)
  other <- unique(long$state[long$kind == 0])
  if (length(other) > 0) inform("Read as no event: ", enumerate(quoted(other)), ".")
  in_unit <- function(x) if (is.null(unit)) x else as.difftime(x, units = unit)
  widened(data, named, rows = filled, wide = list(
    time1 = in_unit(ifelse(early, long$from[first], long$to[ifelse(is.na(onset), last, onset)])),
    event1 = as.integer(early | !is.na(onset)),
    time2 = long$stop[last], event2 = as.integer(long$kind[last] == 2),
    entry = in_unit(entry_of_the_ill(long$from[first], early, long$to[last]))
  ))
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

#' Entries, with a tiny one for whoever is ill at time 0, since an illness at entry 0 counts as new
#' @param entry,exit Double vectors.
#' @param early Logical vector. Who starts ill.
#' @noRd
entry_of_the_ill <- function(entry, early, exit) {
  if (!any(early)) {
    return(entry)
  }
  zero <- early & entry == 0 & exit > 0
  tiny <- min(1e-9, exit[zero] / 2)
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

#' Whether data have mstate's row for each transition that a subject could have made
#' @param data Any object.
#' @noRd
is_msdata <- function(data) {
  is.data.frame(data) && all(c("from", "to", "status") %in% names(data)) &&
    (inherits(data, "msdata") || all(c("trans", "Tstart", "Tstop") %in% names(data)))
}

#' Keep one row of each stay: that of the transition which was made, if any
#' @param long List from `read_long()`.
#' @param moves Matrix or `NULL`. The data's transitions, whose rows name the states.
#' @param illness,death Any objects. The states' numbers or names.
#' @return `long`, with the attributes `illness` and `death` in the terms of its states.
#' @noRd
from_msdata <- function(long, moves, illness, death) {
  names <- rownames(moves)
  named <- function(x) if (is.numeric(x) && !is.null(names)) names[x] else x
  made <- read_indicator(long$status, "status")
  abort_subjects(long$id[is.na(made)], "a missing `status`", "Fill it in, or leave them out.")
  stays <- paste(long$subject, long$start, long$stop, long$initial)
  ends <- named(long$state[made & !long$state %in% long$initial])
  ends <- setdiff(ends, c(named(illness), named(death)))
  if (length(ends) > 0) {
    warn(
      "long_format", "Nobody leaves ", enumerate(quoted(ends), "or"), ", and those who reach it ",
      "are read as censored. If it is a kind of death, add it to `death`."
    )
  }
  states <- as.character(named(long$state))
  long$state <- factor(ifelse(made, states, "censored"), union(states, "censored"))
  long$initial <- named(long$initial)
  kept <- made | (!stays %in% stays[made] & !duplicated(stays))
  structure(
    lapply(long, take, kept),
    filled = attr(long, "filled"), illness = named(illness), death = named(death)
  )
}
