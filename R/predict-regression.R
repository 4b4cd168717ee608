#' The variables of the subjects of a prediction
#' @param fit An `scr_aft` or `scr_cox`.
#' @param newdata Data frame or `NULL`.
#' @noRd
prediction_variables <- function(fit, newdata) {
  if (!is.null(newdata)) {
    return(as.list(newdata))
  }
  variables <- lapply(fit$variables, take, order(fit$rows))
  # A category that only the never ill have, such as "none", says nothing of a time after illness.
  levels <- fit$designs$death_after$levels
  for (name in intersect(names(levels), names(variables))) {
    variables[[name]][!variables[[name]] %in% levels[[name]]] <- NA
  }
  variables
}

#' The three model matrices for some subjects, named for the engine
#' @param fit An `scr_aft` or `scr_cox`.
#' @param variables Named list with a value per subject.
#' @param rows Integer vector. The subjects' row numbers.
#' @param onsets Double vector. Times of illness: the same number for each subject in turn, or `NA`.
#' @noRd
prediction_arrays <- function(fit, variables, rows, onsets) {
  design <- fit$designs$death_after
  known <- which(!is.na(onsets))
  each <- rep(seq_along(rows), each = length(onsets) / length(rows))[known]
  after <- matrix(NA_real_, length(onsets), length(design$columns))
  if (length(known) > 0) {
    later <- lapply(variables[names(variables) %in% design$variables], take, each)
    later$illness_time <- onsets[known]
    after[known, ] <- new_columns(design, as_frame(later, length(each)), rows[each])
  }
  subjects <- as_frame(variables, length(rows))
  list(
    new_illness = new_columns(fit$designs$illness, subjects, rows),
    new_death = new_columns(fit$designs$death, subjects, rows),
    new_death_after = after
  )
}

#' The cells over which the time of illness is summed
#' @param fit An `scr_aft` or `scr_cox`.
#' @param times Double vector, ascending.
#' @return A list of the cells' `ends`, and of the `onsets` at which illness is taken to fall.
#' @noRd
onset_grid <- function(fit, times) {
  if (fit$method == "cox") {
    jumps <- fit$data$times[sort(unique(fit$data$illness_rank[fit$data$illness_seen])) + 1]
    jumps <- jumps[seq_len(max(1, sum(!is_later(jumps, max(times)))))]
    return(list(ends = jumps, onsets = jumps))
  }
  fine <- exp(seq(log(fit$data$times[1] / 20), log(fit$follow_up), length.out = 2000))
  ends <- sort(unique(c(fine[1], fine[fine < max(times)], times[times > 0])))
  list(ends = ends, onsets = (ends + c(0, ends[-length(ends)])) / 2)
}

#' Spread values at the usable times over the requested ones
#' @param values Double vector, by time within row.
#' @param at,times Double vectors of the usable and the requested times.
#' @param rows Integer. The number of rows.
#' @noRd
at_requested <- function(values, at, times, rows) {
  cell <- match(times, at) + length(at) * rep(seq_len(rows) - 1, each = length(times))
  without_nan(as.double(values)[cell])
}

#' @param fit An `scr_aft` or `scr_cox`.
#' @param newdata Data frame or `NULL`.
#' @param times Numeric vector or `NULL`.
#' @noRd
predict_states <- function(fit, newdata, times) {
  times <- read_requested_times(times, fit)
  at <- usable_times(times, fit)
  rows <- prediction_rows(fit, newdata)
  parts <- if (length(at) > 0) state_batches(fit, prediction_variables(fit, newdata), rows, at)
  column <- function(name) {
    at_requested(unlist(lapply(parts, `[[`, name), use.names = FALSE), at, times, length(rows))
  }
  healthy <- column("healthy")
  ill <- column("ill")
  data.frame(
    row = rep(rows, each = length(times)), time = times, healthy = healthy, ill = ill,
    dead = pmax(0, 1 - healthy - ill)
  )
}

#' Ask the engine for state probabilities, in batches that keep the model matrices small
#' @param fit An `scr_aft` or `scr_cox`.
#' @param variables Named list with a value per subject.
#' @param rows Integer vector of row numbers.
#' @param at Double vector of usable times.
#' @noRd
state_batches <- function(fit, variables, rows, at) {
  grid <- onset_grid(fit, at)
  timed <- "illness_time" %in% fit$designs$death_after$variables
  onsets <- if (timed) grid$onsets else 0
  size <- max(1, 3e5 %/% max(length(onsets), length(at)))
  lapply(split(seq_along(rows), (seq_along(rows) - 1) %/% size), function(batch) {
    arrays <- prediction_arrays(
      fit, lapply(variables, take, batch), rows[batch], rep(onsets, length(batch))
    )
    options <- list(new_rows = length(batch), per_row = length(onsets))
    run_task(fit, "state", options, c(arrays, grid, list(at = at)))
  })
}

#' @param fit An `scr_aft` or `scr_cox`.
#' @param newdata Data frame or `NULL`.
#' @param times,illness_time Numeric vectors or `NULL`.
#' @noRd
predict_after_illness <- function(fit, newdata, times, illness_time) {
  times <- read_requested_times(times, fit)
  at <- usable_times(times, fit)
  rows <- prediction_rows(fit, newdata)
  variables <- prediction_variables(fit, newdata)
  if (is.null(newdata) && is.null(illness_time)) {
    outcomes <- prediction_outcomes(fit, NULL)
    rows <- rows[outcomes$event1]
    variables <- lapply(variables, take, outcomes$event1)
    illness_time <- outcomes$time1[outcomes$event1]
  }
  onsets <- illness_time %||% newdata[["illness_time"]]
  if (!length(onsets) %in% c(1, length(rows))) {
    abort(
      "argument", "Say when illness struck: give `illness_time` as an argument, with one value or ",
      "one per row, or as a column of `newdata`."
    )
  }
  known <- !is.na(onsets)
  given <- if (any(known)) read_requested_times(onsets[known], fit, "illness_time") else numeric()
  onsets <- rep_len(replace(rep(NA_real_, length(known)), known, given), length(rows))
  arrays <- c(prediction_arrays(fit, variables, rows, onsets), list(at = at, onsets = onsets))
  alive <- run_task(fit, "after_illness", list(new_rows = length(rows)), arrays)$alive
  alive[rep(is.na(onsets), each = length(at))] <- NA
  data.frame(
    row = rep(rows, each = length(times)), illness_time = rep(onsets, each = length(times)),
    time = times, alive = at_requested(alive, at, times, length(rows))
  )
}

#' The model at each subject's own exits: `healthy`, `ill` and `frailty`
#' @param fit An `scr_aft` or `scr_cox`.
#' @param newdata Data frame or `NULL`.
#' @param outcomes List from `prediction_outcomes()`.
#' @noRd
exit_values <- function(fit, newdata, outcomes) {
  rows <- prediction_rows(fit, newdata)
  arrays <- if (is.null(newdata)) {
    matrices <- lapply(fit$data[paste0("x_", transitions)], take, order(fit$rows))
    stats::setNames(matrices, paste0("new_", transitions))
  } else {
    variables <- as.list(newdata)
    prediction_arrays(fit, variables, rows, ifelse(outcomes$event1, outcomes$time1, NA_real_))
  }
  run_task(fit, "exits", list(new_rows = length(rows)), c(arrays, outcome_arrays(outcomes)))
}

#' @param fit An `scr_aft` or `scr_cox`.
#' @param newdata Data frame or `NULL`.
#' @noRd
predict_frailty <- function(fit, newdata) {
  outcomes <- prediction_outcomes(fit, newdata)
  frailty <- without_nan(exit_values(fit, newdata, outcomes)$frailty)
  data.frame(
    row = prediction_rows(fit, newdata), frailty = replace(frailty, attr(outcomes, "unknown"), NA)
  )
}
