#' @param fit A regression fit.
#' @param newdata Data frame or `NULL`.
#' @param times Numeric vector or `NULL`.
#' @param from Double vector from `read_starts()`, or `NULL`.
#' @param level Number or `NULL`.
#' @noRd
predict_states <- function(fit, newdata, times, from, level) {
  times <- read_requested_times(times, fit)
  at <- usable_times(times, fit)
  subjects <- prediction_subjects(fit, newdata)
  rows <- subjects$rows
  if (length(from) > 1) subjects$from <- one_per_row(from, length(rows))
  check_result_size(length(rows), times)
  asked <- if (length(at) > 0) at else fit$follow_up
  grid <- onset_grid(fit, asked)
  groups <- onset_groups(fit, subjects, grid$onsets[1])
  states <- c("healthy", "ill", "dead", cause_columns(fit, level))
  size <- batch_size(fit, asked, level, from)
  columns <- in_batches(fit, subjects, size, level, function(batch) {
    arrays <- state_arrays(fit, some_subjects(subjects, batch), groups[batch], grid$onsets)
    arrays <- c(arrays, grid, list(at = asked))
    predicted_columns(fit, "state", list(new_rows = length(batch)), arrays, states, level)
  }, groups, min(50, 3e5 %/% length(grid$onsets)))
  result <- list2DF(c(
    list(row = rep(rows, each = length(times)), time = rep(times, length(rows))),
    lapply(columns, at_requested, at, times, length(rows))
  ))
  needs <- list(illness = states, death = states, death_after = states[-1])
  result <- after_own_starts(within_levels(result, fit, subjects, needs), fit, subjects$from)
  warn_unseen_states(result, fit, subjects)
  result
}

#' Blank the states at times before each row's own start, and add those starts
#' @param result Data frame from `within_levels()`.
#' @param fit A regression fit.
#' @param from Double vector with a value for each subject, or `NULL` if they share the fit's.
#' @noRd
after_own_starts <- function(result, fit, from) {
  if (is.null(from)) {
    if (has_entry(fit)) result$from <- start_time(fit)
    return(result)
  }
  from <- rep(from, each = nrow(result) / length(from))
  early <- is_later(from, result$time)
  result[early, -(1:2)] <- NA
  result$from <- from
  unsaid <- early & !is_later(start_time(fit), result$time)
  if (any(unsaid)) {
    warn(
      "follow_up", "Some times are before the `from` of ", rows_text(unique(result$row[unsaid])),
      ", so those results are NA. Ask for later times."
    )
  }
  structure(result, explained = attr(result, "explained") | early)
}

#' The columns for each cause of death
#' @param fit A regression fit.
#' @param level Number or `NULL`.
#' @noRd
cause_columns <- function(fit, level) {
  taken <- grep("(^|[.])(low|high|variance)$", fit[["causes"]], value = TRUE)
  for (name in if (!is.null(level)) taken) {
    abort("cause", "The cause ", quoted(name), " would name a limit's column too.\nRename it.")
  }
  sprintf("dead.%s", fit[["causes"]])
}

#' @param fit A regression fit.
#' @param newdata Data frame or `NULL`.
#' @param times,illness_time Numeric vectors or `NULL`.
#' @param from Double vector from `read_starts()`, or `NULL`.
#' @param level Number or `NULL`.
#' @noRd
predict_after_illness <- function(fit, newdata, times, illness_time, from, level) {
  times <- read_requested_times(times, fit)
  at <- usable_times(times, fit, from = 0)
  subjects <- prediction_subjects(fit, newdata)
  if (is.null(newdata) && is.null(illness_time) && !has_visits(fit)) {
    outcomes <- prediction_outcomes(fit, NULL)
    subjects <- some_subjects(subjects, outcomes$event1)
    illness_time <- outcomes$time1[outcomes$event1]
  }
  rows <- subjects$rows
  if (!is.null(from)) subjects$from <- one_per_row(from, length(rows))
  check_result_size(length(rows), times)
  onsets <- read_onsets(illness_time %||% newdata[["illness_time"]], fit, length(rows))
  warn_unlike_the_ill(fit, subjects, onsets)
  asked <- if (length(at) > 0) at else fit$follow_up
  parts <- c("alive", cause_columns(fit, level))
  size <- batch_size(fit, asked, level, c(onsets, from))
  columns <- in_batches(fit, subjects, size, level, function(batch) {
    arrays <- prediction_arrays(fit, some_subjects(subjects, batch), onsets[batch])
    arrays <- c(arrays, list(at = asked, onsets = onsets[batch]))
    predicted_columns(fit, "after_illness", list(new_rows = length(batch)), arrays, parts, level)
  })
  each <- function(x) rep(x, each = length(times))
  columns <- lapply(columns, function(column) {
    replace(at_requested(column, at, times, length(rows)), is.na(each(onsets)), NA)
  })
  result <- list2DF(c(
    list(row = each(rows), illness_time = each(onsets), time = rep(times, length(rows))), columns
  ))
  needs <- stats::setNames(rep(list(c("alive", "dead")), 3), transitions)
  result <- within_levels(result, fit, subjects, needs)
  result$from <- each(subjects$from)
  warn_unseen_survival(result, fit, subjects)
  result
}

#' @param from Double vector.
#' @param rows Integer. The number of subjects.
#' @noRd
one_per_row <- function(from, rows) {
  if (!length(from) %in% c(1, rows)) {
    abort_argument("from", paste("one time, or one for each of the", counted(rows, "row")), from)
  }
  rep_len(from, rows)
}

#' @param onsets Any object. The user's times of illness.
#' @param fit A regression fit.
#' @param rows Integer. The number of subjects.
#' @noRd
read_onsets <- function(onsets, fit, rows) {
  if (!length(onsets) %in% c(1, rows)) {
    abort(
      "argument", "Say when illness struck: give `illness_time` as an argument, with one value or ",
      "one per row, or as a column of `newdata`."
    )
  }
  known <- !is.na(onsets)
  given <- if (any(known)) read_requested_times(onsets[known], fit, "illness_time") else numeric()
  rep_len(replace(rep(NA_real_, length(known)), known, given), rows)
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

#' The cells over which the time of illness is summed
#' @param fit A regression fit.
#' @param times Double vector, ascending.
#' @return A list of the cells' `ends`, and of the `onsets` at which illness is taken to fall.
#' @noRd
onset_grid <- function(fit, times) {
  arrays <- list(at = times, follow_up = fit$follow_up)
  run_on_data(fit, "onset_grid", list(smooth = traits(fit)$smooth), arrays)
}

#' Blank the predictions that a row's levels of the baselines do not cover
#' @param result Data frame with `row` and `time`, and the same times for each subject in turn.
#' @param fit A regression fit.
#' @param subjects List from `prediction_subjects()`.
#' @param needs Named list. For each transition, the columns that depend on it.
#' @noRd
within_levels <- function(result, fit, subjects, needs) {
  late <- logical(nrow(result))
  fit <- followed_by_level(fit)
  for (name in intersect(names(subjects$levels), names(needs))) {
    codes <- fit$data[[paste0("level_", name)]]
    ends <- tapply(fit_outcomes(fit)$time2[codes >= 0], codes[codes >= 0], max)
    end <- rep(ends[subjects$levels[[name]] + 1], each = nrow(result) / length(subjects$rows))
    past <- is_later(result$time, end)
    result[past %in% c(TRUE, NA), sub("[.].*", "", names(result)) %in% needs[[name]]] <- NA
    late <- late | (past %in% TRUE & !is_later(result$time, fit$follow_up))
  }
  if (any(late)) {
    warn(
      "follow_up", "Follow-up ends sooner in the stratum of ", rows_text(unique(result$row[late])),
      ", so their later results are NA. Ask for earlier times."
    )
  }
  structure(result, explained = late)
}

#' The model at each subject's own exits: `healthy`, `ill` and `frailty`
#' @param fit A regression fit.
#' @param newdata Data frame or `NULL`.
#' @param outcomes List from `prediction_outcomes()`.
#' @noRd
exit_values <- function(fit, newdata, outcomes) {
  if (is.null(newdata) && has_episodes(fit)) {
    values <- matrix(run_task(fit, "own_exits")$values, ncol = 3)[order(fit$rows), , drop = FALSE]
    return(stats::setNames(matrix_columns(values), c("healthy", "ill", "frailty")))
  }
  subjects <- prediction_subjects(fit, newdata)
  arrays <- prediction_arrays(fit, subjects, ifelse(may_be_ill(outcomes), outcomes$time1, NA))
  arrays <- c(arrays, outcome_arrays(outcomes))
  options <- list(new_rows = length(subjects$rows))
  values <- predicted_columns(fit, "exits", options, arrays, c("healthy", "ill", "frailty"), NULL)
  unknown <- Map(function(codes, name) {
    is.na(codes) & (name != "death_after" | outcomes$event1)
  }, subjects$levels, names(subjects$levels))
  lapply(values, replace, Reduce(`|`, unknown, FALSE), NA)
}

#' @param fit A regression fit.
#' @param newdata Data frame or `NULL`.
#' @noRd
predict_frailty <- function(fit, newdata) {
  outcomes <- prediction_outcomes(fit, newdata)
  frailty <- exit_values(fit, newdata, outcomes)$frailty
  data.frame(
    row = prediction_rows(fit, newdata), frailty = replace(frailty, attr(outcomes, "unknown"), NA)
  )
}
