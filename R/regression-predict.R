#' The subjects of a prediction
#' @param fit A regression fit.
#' @param newdata Data frame or `NULL`.
#' @return A list of their `rows`, `levels` and `arm`, and of their `variables` or, for the fit's
#'   `own`, positions.
#' @noRd
prediction_subjects <- function(fit, newdata) {
  own <- if (is.null(newdata)) order(fit$rows)
  levels <- Map(function(design, codes) {
    if (is.null(own)) new_levels(design, newdata) else replace(codes[own], codes[own] < 0, NA)
  }, fit$designs, lapply(paste0("level_", transitions), function(name) fit$data[[name]]))
  list(
    rows = prediction_rows(fit, newdata), own = own, variables = as.list(newdata),
    levels = levels[lengths(levels) > 0],
    arm = if (is.null(own) && !is.null(fit$arms)) new_arms(fit, newdata) else fit$data$arm[own]
  )
}

#' @param subjects List from `prediction_subjects()`.
#' @param which Integer or logical vector.
#' @noRd
some_subjects <- function(subjects, which) {
  list(
    rows = subjects$rows[which], own = subjects$own[which],
    variables = lapply(subjects$variables, take, which),
    levels = lapply(subjects$levels, `[`, which), arm = subjects$arm[which]
  )
}

#' The three model matrices for some subjects, named for the engine
#' @param fit A regression fit.
#' @param subjects List from `prediction_subjects()`.
#' @param onsets Double vector. Times of illness: the same number for each subject in turn, or `NA`.
#' @noRd
prediction_arrays <- function(fit, subjects, onsets) {
  rows <- subjects$rows
  columns <- function(transition) {
    if (is.null(subjects$own)) {
      frame <- as_frame(subjects$variables, length(rows))
      after_arm(subjects$arm, new_columns(fit$designs[[transition]], frame, rows))
    } else {
      take(fit$data[[paste0("x_", transition)]], subjects$own)
    }
  }
  arrays <- list(new_illness = columns("illness"), new_death = columns("death"))
  known <- which(!is.na(onsets))
  after <- matrix(NA_real_, length(onsets), length(fit$designs$death_after$columns))
  if (length(known) > 0) {
    each <- rep(seq_along(rows), each = length(onsets) / length(rows))[known]
    after[known, ] <- columns_after_illness(fit, subjects, each, onsets[known])
  }
  levels <- lapply(subjects$levels, function(codes) replace(codes, is.na(codes), 0L))
  names(levels) <- sprintf("new_level_%s", names(levels))
  c(arrays, list(new_death_after = after), levels)
}

#' Blank the predictions that a row's levels of the baselines do not cover
#' @param result Data frame with `row` and `time`, and the same times for each subject in turn.
#' @param fit A regression fit.
#' @param subjects List from `prediction_subjects()`.
#' @param needs Named list. For each transition, the columns that depend on it.
#' @noRd
within_levels <- function(result, fit, subjects, needs) {
  late <- logical(nrow(result))
  for (name in intersect(names(subjects$levels), names(needs))) {
    codes <- fit$data[[paste0("level_", name)]]
    ends <- tapply(fit_outcomes(fit)$time2[codes >= 0], codes[codes >= 0], max)
    end <- rep(ends[subjects$levels[[name]] + 1], each = nrow(result) / length(subjects$rows))
    past <- is_later(result$time, end)
    result[past %in% c(TRUE, NA), needs[[name]]] <- NA
    late <- late | (past %in% TRUE & !is_later(result$time, fit$follow_up))
  }
  if (any(late)) {
    warn(
      "follow_up", "Follow-up ends sooner in the stratum of ", rows_text(unique(result$row[late])),
      ", so their later results are NA. Ask for earlier times."
    )
  }
  structure(result, late = late)
}

#' The columns of death after illness
#' @param fit A regression fit.
#' @param subjects List from `prediction_subjects()`.
#' @param each Integer vector of positions among them.
#' @param onsets Double vector. A time of illness for each position.
#' @noRd
columns_after_illness <- function(fit, subjects, each, onsets) {
  design <- fit$designs$death_after
  own <- subjects$own[each]
  held <- NULL
  if (!is.null(own)) {
    observed <- all(fit$data$illness_seen[own] & onsets == fit_outcomes(fit)$time1[own])
    if (observed || length(formula_parts(fit$formula$call, c(1, 3))) == 1) {
      return(take(fit$data$x_death_after, own))
    }
    calls <- as.list(attr(design$terms, "predvars"))[-1]
    timed <- vapply(calls, function(call) any(design$onsets %in% all.vars(call)), NA)
    untimed <- names(attr(design$terms, "dataClasses"))[!timed]
    held <- lapply(as.list(fit$held)[intersect(names(fit$held), untimed)], take, own)
  }
  variables <- if (is.null(own)) subjects$variables else fit$variables
  variables <- lapply(variables[names(variables) %in% design$variables], take, own %||% each)
  for (name in design$onsets) {
    timed <- inherits(design$anchors$variables[[name]], "difftime")
    variables[[name]] <- if (timed) as.difftime(onsets, units = fit$unit) else onsets
  }
  x <- new_columns(design, as_frame(variables, length(each)), subjects$rows[each], held)
  after_arm(subjects$arm[each], x)
}

#' @param arm Integer vector, or `NULL` for a fit without a treatment.
#' @param x Matrix of the other columns.
#' @noRd
after_arm <- function(arm, x) if (is.null(arm)) x else cbind(as.double(arm), x)

#' The cells over which the time of illness is summed
#' @param fit A regression fit.
#' @param times Double vector, ascending.
#' @return A list of the cells' `ends`, and of the `onsets` at which illness is taken to fall.
#' @noRd
onset_grid <- function(fit, times) {
  if (!traits(fit)$smooth) {
    ranks <- fit$data$illness_rank[transition_events(fit$data)$illness]
    jumps <- fit$data$times[sort(unique(ranks)) + 1]
    jumps <- c(jumps[start_time(fit) == 0 | is_later(jumps, start_time(fit))], fit$follow_up)
    jumps <- unique(jumps)
    jumps <- jumps[seq_len(max(1, sum(!is_later(jumps, max(times)))))]
    return(list(ends = jumps, onsets = jumps))
  }
  first <- fit$data$times[fit$data$times > 0][1]
  fine <- exp(seq(log(first / 20), log(max(fit$follow_up, times)), length.out = 2000))
  ends <- sort(unique(c(fine[1], fine[fine < max(times)], times[times > 0])))
  ends <- c(ends[ends > start_time(fit)], if (max(ends) <= start_time(fit)) fit$follow_up)
  list(ends = ends, onsets = (ends + c(start_time(fit), ends[-length(ends)])) / 2)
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

#' @param fit A regression fit.
#' @param newdata Data frame or `NULL`.
#' @param times Numeric vector or `NULL`.
#' @noRd
predict_states <- function(fit, newdata, times) {
  times <- read_requested_times(times, fit)
  at <- usable_times(times, fit)
  subjects <- prediction_subjects(fit, newdata)
  rows <- subjects$rows
  check_result_size(length(rows), times)
  parts <- if (length(at) > 0) state_batches(fit, subjects, at)
  column <- function(name) {
    at_requested(unlist(lapply(parts, `[[`, name), use.names = FALSE), at, times, length(rows))
  }
  healthy <- column("healthy")
  ill <- column("ill")
  result <- data.frame(
    row = rep(rows, each = length(times)), time = times, healthy = healthy, ill = ill,
    dead = pmax(0, 1 - healthy - ill)
  )
  states <- c("healthy", "ill", "dead")
  within_levels(
    result, fit, subjects, list(illness = states, death = states, death_after = states[-1])
  )
}

#' Ask the engine for state probabilities, in batches that keep the model matrices small
#' @param fit A regression fit.
#' @param subjects List from `prediction_subjects()`.
#' @param at Double vector of usable times.
#' @noRd
state_batches <- function(fit, subjects, at) {
  rows <- subjects$rows
  grid <- onset_grid(fit, at)
  onsets <- if (length(fit$designs$death_after$onsets) > 0) grid$onsets else 0
  size <- max(1, 3e5 %/% max(length(onsets), length(at)))
  progress <- progress_bar(fit$control, "Predicting", length(rows))
  bar <- if (!is.null(progress)) cli::cli_progress_bar(progress$name, total = progress$total)
  lapply(split(seq_along(rows), (seq_along(rows) - 1) %/% size), function(batch) {
    if (!is.null(bar)) cli::cli_progress_update(id = bar, set = batch[1] - 1)
    arrays <- prediction_arrays(fit, some_subjects(subjects, batch), rep(onsets, length(batch)))
    options <- list(new_rows = length(batch), per_row = length(onsets))
    run_task(fit, "state", options, c(arrays, grid, list(at = at)))
  })
}

#' @param fit A regression fit.
#' @param newdata Data frame or `NULL`.
#' @param times,illness_time Numeric vectors or `NULL`.
#' @noRd
predict_after_illness <- function(fit, newdata, times, illness_time) {
  times <- read_requested_times(times, fit)
  at <- usable_times(times, fit, from = 0)
  subjects <- prediction_subjects(fit, newdata)
  if (is.null(newdata) && is.null(illness_time) && !has_visits(fit)) {
    outcomes <- prediction_outcomes(fit, NULL)
    subjects <- some_subjects(subjects, outcomes$event1)
    illness_time <- outcomes$time1[outcomes$event1]
  }
  rows <- subjects$rows
  check_result_size(length(rows), times)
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
  arrays <- c(prediction_arrays(fit, subjects, onsets), list(at = at, onsets = onsets))
  alive <- run_task(fit, "after_illness", list(new_rows = length(rows)), arrays)$alive
  alive[rep(is.na(onsets), each = length(at))] <- NA
  result <- data.frame(
    row = rep(rows, each = length(times)), illness_time = rep(onsets, each = length(times)),
    time = times, alive = at_requested(alive, at, times, length(rows))
  )
  within_levels(result, fit, subjects, stats::setNames(rep(list("alive"), 3), transitions))
}

#' The model at each subject's own exits: `healthy`, `ill` and `frailty`
#' @param fit A regression fit.
#' @param newdata Data frame or `NULL`.
#' @param outcomes List from `prediction_outcomes()`.
#' @noRd
exit_values <- function(fit, newdata, outcomes) {
  subjects <- prediction_subjects(fit, newdata)
  arrays <- prediction_arrays(fit, subjects, ifelse(may_be_ill(outcomes), outcomes$time1, NA))
  arrays <- c(arrays, outcome_arrays(outcomes))
  values <- run_task(fit, "exits", list(new_rows = length(subjects$rows)), arrays)
  unknown <- Map(function(codes, name) {
    is.na(codes) & (name != "death_after" | outcomes$event1)
  }, subjects$levels, names(subjects$levels))
  lapply(lapply(values, without_nan), replace, Reduce(`|`, unknown, FALSE), NA)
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
