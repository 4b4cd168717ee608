# The tables of Epi and mstate, as plain start-stop rows.

#' @param data A Lexis table.
#' @noRd
lexis_columns <- function(data) {
  list(
    id = "lex.id", start = attr(data, "time.scales")[1], stop = "lex.dur", state = "lex.Xst",
    initial = "lex.Cst"
  )
}

#' A Lexis table as plain rows, with each one's end in the place of its length
#' @param data A Lexis table.
#' @param scale Any object. The user's `start`.
#' @noRd
from_lexis <- function(data, scale) {
  check_choice(scale, "start", attr(data, "time.scales"))
  rows <- as_frame(lapply(data, identity), nrow(data))
  rows$lex.dur <- as.double(rows[[scale]]) + as.double(rows$lex.dur)
  rows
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
  question_ends(named(long$state[made]), named(long$initial), c(named(illness), named(death)))
  states <- as.character(named(long$state))
  long$state <- factor(ifelse(made, states, "censored"), union(states, "censored"))
  long$initial <- named(long$initial)
  kept <- made | (!stays %in% stays[made] & !duplicated(stays))
  structure(
    lapply(long, take, kept),
    filled = attr(long, "filled"), illness = named(illness), death = named(death)
  )
}

#' Warn of states that are entered and never left, and are neither the illness nor death
#' @param entered,left Vectors of states.
#' @param known Vector. The illness and death.
#' @noRd
question_ends <- function(entered, left, known) {
  ends <- setdiff(as.character(entered), c(as.character(left), as.character(known)))
  if (length(ends) > 0) {
    warn(
      "long_format", "Nobody leaves ", enumerate(quoted(ends), "or"), ", and those who reach it ",
      "are read as censored. If it is a kind of death, add it to `death`."
    )
  }
}
