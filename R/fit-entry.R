# Delayed entry, and the time from which a curve holds.

#' The first rank at which each subject is at risk
#' @param data List. A fit's data.
#' @noRd
first_ranks <- function(data) data$entry_first %||% integer(length(data$death_rank))

#' @param data List. A fit's data.
#' @noRd
ill_at_entry <- function(data) data$illness_seen & data$illness_rank < first_ranks(data)

#' @param fit An `scr_fit`.
#' @noRd
has_entry <- function(fit) !is.null(fit$data$entry_first)

#' Each subject's time of entry
#' @param data List. A fit's data.
#' @noRd
entry_times <- function(data) c(0, data$times)[first_ranks(data) + 1L]

#' The time just after which a fit's curves start
#' @param fit An `scr_fit`.
#' @noRd
start_time <- function(fit) fit$options[["from"]] %||% 0

#' Leave out those who exit as they enter
#' @param kept Integer vector. Positions of the subjects in use.
#' @param response List from `formula_response()`.
#' @param rows Integer vector of row numbers.
#' @noRd
ever_at_risk <- function(kept, response, rows) {
  entry <- response$entry[kept]
  never <- which(entry > 0 & !is_later(response$time2[kept], entry))
  if (length(never) == 0) {
    return(kept)
  }
  what <- paste(ticked(response$further_names[1]), "equals", ticked(response$names[3]))
  if (length(never) == length(kept)) abort("entry", what, " in every row.\nCheck those columns.")
  warn(
    "entry", what, " in ", rows_text(rows[kept[never]]), ", so those subjects are never at risk ",
    "and are left out. If they were followed for a short while, make the exit later."
  )
  kept[-never]
}

#' How many spells hold each rank, from 0 to one past the last
#' @param first,last Integer vectors of ranks; a spell may be empty.
#' @param ranks Integer. The number of distinct times.
#' @noRd
spells_holding <- function(first, last, ranks) {
  real <- first <= last
  cumsum(tabulate(first[real] + 1L, ranks + 1L) - tabulate(last[real] + 2L, ranks + 1L))
}

#' Settle when a fit's curves start
#' @param fit An `scr_fit` from `new_fit()`.
#' @param from Any object. The user's `from`.
#' @noRd
add_start <- function(fit, from) {
  if (is.null(from) && !has_entry(fit)) {
    return(fit)
  }
  data <- fit$data
  first <- first_ranks(data)
  # By rank and arm, those at risk of illness.
  healthy <- vapply(split(seq_along(first), data$arm %||% 0L), function(own) {
    spells_holding(first[own], data$illness_rank[own], length(data$times))
  }, integer(length(data$times) + 1))
  fewest <- do.call(pmin, matrix_columns(healthy))
  if (is.null(from)) {
    entries <- sort(unique(first))
    readiness <- pmin(1, fewest[entries + 1] / 20)
    with_levels <- pmin(readiness, level_readiness(data, entries))
    # Strata that are never at risk together have no common start; their results then warn.
    rank <- entries[which.max(if (any(with_levels > 0)) with_levels else readiness)]
    from <- c(0, data$times)[rank + 1]
    fit <- note_thin_start(fit, from, fewest[rank + 1])
  } else {
    from <- read_starts(from, fit, most = 1)
    rank <- if (from > 0) sum(!is_later(data$times, from)) else 0L
    if (fewest[rank + 1] < 10) fit <- note_thin_start(fit, from, fewest[rank + 1])
  }
  fit$options$from <- from
  note_refilled(fit, fewest, rank)
}

#' At each entry, the least share that a stratum in an arm has of the healthy subjects it needs
#'
#' It needs 20, or half of its most. A stratum of under a hundredth of the sample and under 20
#' subjects does not hold the others up.
#'
#' @param data List. A fit's data.
#' @param entries Integer vector of first ranks, ascending.
#' @noRd
level_readiness <- function(data, entries) {
  first <- match(first_ranks(data), entries) - 1L
  last <- findInterval(data$illness_rank, entries) - 1L
  least <- rep(1, length(entries))
  for (codes in data[intersect(c("level_x", "level_illness", "level_death"), names(data))]) {
    groups <- split(seq_along(codes), (max(data$arm, 0L) + 1L) * codes + (data$arm %||% 0L))
    for (own in groups[lengths(groups) >= min(20, length(codes) / 100)]) {
      healthy <- spells_holding(first[own], last[own], length(entries))[seq_along(entries)]
      if (any(healthy > 0)) least <- pmin(least, healthy / min(20, max(healthy) / 2))
    }
  }
  least
}

#' @param from Any object.
#' @param fit An `scr_fit`.
#' @param most Number. How many there may be.
#' @noRd
read_starts <- function(from, fit, most = Inf) {
  from <- read_requested_times(from, fit, "from")
  if (length(from) > most || any(from > 0 & from >= fit$follow_up)) {
    what <- if (min(length(from), most) == 1) "one time" else "times"
    end <- number_text(fit$follow_up, 6)
    abort_argument("from", paste(what, "before the end of follow-up,", end), from)
  }
  from
}

#' @param fit An `scr_fit`.
#' @param from Number.
#' @param count Integer. The fewest healthy subjects at risk then.
#' @noRd
note_thin_start <- function(fit, from, count) {
  if (count >= 20) {
    return(fit)
  }
  add_note(
    fit, "entry", "Curves start at time ", number_text(from, 6), ", with only ",
    counted(count, "healthy subject"), " at risk", if (!is.null(fit$arms)) " in an arm",
    ", so they are rough and their intervals too narrow. Give a `from` at which there are more, ",
    "if there is one."
  )
}

#' Warn if the healthy run out and then return: no hazard is seen in between
#' @param fit An `scr_fit`.
#' @param fewest Integer vector. By rank, the healthy at risk in the arm with fewest.
#' @param rank Integer. The first rank of the curves.
#' @noRd
note_refilled <- function(fit, fewest, rank) {
  filled <- which(fewest > 0 & seq_along(fewest) > rank)
  gaps <- which(diff(filled) > 1)
  if (length(gaps) == 0) {
    return(fit)
  }
  times <- number_text(fit$data$times[c(filled[gaps[1]], filled[gaps[1] + 1] - 1)], 6)
  add_note(
    fit, "entry", "Nobody healthy is at risk", if (!is.null(fit$arms)) " in one arm", " from time ",
    times[1], " to ", times[2], ", so later curves miss whatever happened then and understate the ",
    "risk. Ask for times before ", times[1], ", or give `from = ", times[2], "`."
  )
}

#' Warn if a model needs the time of an illness before entry, and those times look made up
#' @param fit An `scr_fit`.
#' @noRd
note_unknown_onsets <- function(fit) {
  data <- fit$data
  early <- ill_at_entry(data)
  # Whoever is ill at time 0 is given a tiny entry.
  at_entry <- sum(early & !is_later(entry_times(data), fit_outcomes(fit)$time1 + tiny_entry))
  if (at_entry < 3 || at_entry < sum(early) / 2) {
    return(fit)
  }
  add_note(
    fit, "entry", "The illness is dated at entry for ", counted(at_entry, "subject"), ", but the ",
    "reset clock, `illness_time` and a frailty need its true time. Give that, or do without them."
  )
}

#' What `print()` says about entry, the start of the curves and the model's form
#' @param fit An `scr_fit`.
#' @noRd
cohort_text <- function(fit) {
  levels <- unique(unlist(lapply(fit$designs, function(design) length(design$groups$labels))))
  data <- fit$data
  at_zero <- sum(transition_events(data)$illness[data$illness_rank == 0]) * (data$times[1] == 0)
  c(
    if (has_entry(fit)) {
      entries <- range(entry_times(fit$data))
      entries <- unique(number_text(replace(entries, entries == tiny_entry, 0), 4))
      ill <- sum(ill_at_entry(fit$data))
      paste0(
        "Subjects enter ", c("at time ", "between times ")[length(entries)], enumerate(entries),
        ", ",
        in_words(
          fit, if (ill == 0) "all healthy." else paste(whole_text(ill), "of them already ill.")
        )
      )
    },
    if (at_zero > 0) paste0("Illness at time 0 counts as new (", counted(at_zero, "subject"), ")."),
    start_text(fit),
    if (on_reset_clock(fit)) "Death after illness runs on the time since the illness.",
    if (any(levels > 0)) {
      paste0("Baselines are stratified, in ", enumerate(whole_text(levels[levels > 0])), " levels.")
    }
  )
}

#' @param fit An `scr_fit`.
#' @noRd
start_text <- function(fit) {
  if (start_time(fit) > 0 || has_entry(fit)) {
    in_words(fit, paste0(
      if (is.null(fit$arms)) "Predictions" else "Risks and effects", " are for those healthy",
      confounder_at_start(fit), " just after time ", number_text(start_time(fit), 6),
      if (has_entry(fit) && gives(fit, "newdata")) {
        ", averaged over the covariates of those who entered healthy"
      }, "."
    ))
  }
}

#' What holds of the confounder when curves start late, in words that follow "healthy"; or `NULL`
#'
#' Such curves have no counterpart among all who were healthy then.
#'
#' @param fit An `scr_fit`.
#' @noRd
confounder_at_start <- function(fit) {
  if (skips_visits(fit)) {
    " and set back to their first level of the confounder"
  } else if (!is.null(fit$data$confounder_seen) && start_time(fit) > 0) {
    " and free of the confounder"
  }
}

#' Whether the curves start after a visit at which the confounder was measured
#' @param fit An `scr_fit`.
#' @noRd
skips_visits <- function(fit) any(!is_later(as.double(fit$data$visits), start_time(fit)))
