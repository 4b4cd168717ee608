#' The groups of a prediction's subjects, for each transition; `NA` if a level is missing
#' @param fit A regression fit.
#' @param subjects List from `prediction_subjects()`.
#' @noRd
prediction_groups <- function(fit, subjects) {
  lapply(stats::setNames(nm = transitions), function(transition) {
    group_codes(fit, subjects$levels[[transition]], subjects$arm, length(subjects$rows))
  })
}

#' Warn of predicted states that need a hazard which the data do not show
#' @param result Data frame of predictions, with the same times for each subject in turn.
#' @param fit A regression fit.
#' @param subjects List from `prediction_subjects()`.
#' @noRd
warn_unseen_states <- function(result, fit, subjects) {
  groups <- lapply(prediction_groups(fit, subjects), function(x) replace(x, is.na(x), 0L))
  from <- subjects$from %||% rep(start_time(fit), length(subjects$rows))
  # Many starts are judged in eight groups, each from its earliest.
  starts <- unique(stats::quantile(unique(from), 0:7 / 8, names = FALSE, type = 1))
  hidden <- list(time = from, transition = character(length(from)))
  observed <- followed_by_level(fit)
  for (own in split(seq_along(from), findInterval(from, starts))) {
    observed$options$from <- min(from[own])
    found <- hidden_for(observed, lapply(groups, `[`, own), max(result$time))
    hidden <- Map(replace, hidden, list(own), found)
  }
  own <- rep(seq_along(from), each = nrow(result) / length(from))
  blamed <- ifelse(result$time > hidden$time[own] & !is.na(result$dead), hidden$transition[own], NA)
  for (transition in names(rescaled_ends(fit))) {
    state <- result[[if (transition == "death_after") "ill" else "healthy"]]
    lost <- state * -expm1(-past_rescaled_end(result, fit, subjects, transition))
    blamed[which(lost > hidden_margin(length(fit$rows)))] <- transition
  }
  warn_unseen_rows(result, fit, blamed, if (has_entry(fit)) "a later `from`")
}

#' As `hidden_from()`, for each of some subjects
#' @param fit A regression fit.
#' @param groups List of their groups in each transition.
#' @param until Number. The last time that matters.
#' @noRd
hidden_for <- function(fit, groups, until) {
  keys <- Reduce(function(a, b) a * (2 * limits[["levels"]]) + b, groups)
  first <- which(!duplicated(keys))
  populations <- c(lapply(groups, `[`, first), list(
    result = seq_along(first) - 1L, weight = rep(1, length(first))
  ))
  sizes <- tabulate(subject_groups(fit, "illness") + 1L)[populations$illness + 1]
  lapply(hidden_from(fit, populations, sizes, states = TRUE, until), `[`, match(keys, keys[first]))
}

#' Warn of survival after an illness that needs a hazard which the data do not show
#' @param result,fit,subjects As for `warn_unseen_states()`.
#' @noRd
warn_unseen_survival <- function(result, fit, subjects) {
  fit <- followed_by_level(fit)
  each <- nrow(result) / length(subjects$rows)
  own <- rep(prediction_groups(fit, subjects)$death_after, each = each)
  known <- !is.na(own + result$alive)
  origin <- if (on_reset_clock(fit)) result$illness_time[known] else 0
  groups <- subject_groups(fit, "death_after")
  start <- pmax(result$illness_time, result[["from"]] %||% 0)
  unseen <- replace(numeric(nrow(result)), known, unseen_hazard(fit, "death_after", groups, list(
    group = own[known], start = start[known] - origin,
    stop = pmax(0, result$time[known] - origin)
  ))$unseen)
  if (length(rescaled_ends(fit)) > 0) {
    unseen <- pmax(unseen, past_rescaled_end(result, fit, subjects, "death_after"))
  }
  margin <- hidden_margin(tabulate(groups[fit$data$illness_seen] + 1L, max(groups) + 1))[own + 1]
  blamed <- ifelse(result$alive * -expm1(-unseen) > margin, "death_after", NA)
  warn_unseen_rows(result, fit, blamed, "another `illness_time`")
}

#' Warn of subjects who differ in a term that was the same in everyone who fell ill
#' @param fit A regression fit.
#' @param subjects List from `prediction_subjects()`.
#' @param onsets Double vector. Their times of illness.
#' @noRd
warn_unlike_the_ill <- function(fit, subjects, onsets) {
  ill <- if (has_episodes(fit)) rows_at_risk(fit, "death_after") else
    take(fit$data$x_death_after, fit$data$illness_seen)
  for (k in which(apply(ill, 2, function(x) all(x == x[1])))) {
    unlike <- which(prediction_arrays(fit, subjects, onsets)$new_death_after[, k] != ill[1, k])
    if (length(unlike) > 0) {
      warn(
        "support", "The prediction for ", rows_text(subjects$rows[unlike]), " is not supported by ",
        "the data: nobody with that value of ", ticked(fit$designs$death_after$columns[k]),
        " was seen ill, so it is that of the others. Predict for values that the ill had."
      )
    }
  }
}

#' The stand-in's hazard after each subject's own clock has run past the end of a baseline
#' @param result,fit,subjects As for `warn_unseen_states()`.
#' @param transition String.
#' @noRd
past_rescaled_end <- function(result, fit, subjects, transition) {
  each <- nrow(result) / length(subjects$rows)
  onsets <- result[["illness_time"]][each * seq_along(subjects$rows)] %||%
    rep(stats::median(fit_outcomes(fit)$time1[fit$data$illness_seen]), length(subjects$rows))
  slopes <- fit$estimate$coefficients[fit$blocks$block == transition]
  predictor <- prediction_arrays(fit, subjects, onsets)[[paste0("new_", transition)]] %*%
    replace(slopes, !is.finite(slopes), 0)
  ends <- fit$estimate$baseline_ends[match(transition, transitions)] * exp(predictor)
  ends <- pmax(rep(ends, each = each), result[["illness_time"]] %||% 0)
  unseen_hazard(fit, transition, integer(length(fit$rows)), list(
    group = integer(nrow(result)), start = pmin(ends, result$time, na.rm = TRUE), stop = result$time
  ))$whole
}

#' @param result Data frame of predictions.
#' @param fit A regression fit.
#' @param blamed Character vector. For each line, the transition that is unknown, or `NA`.
#' @param remedy String or `NULL`. What else to ask for than earlier times.
#' @noRd
warn_unseen_rows <- function(result, fit, blamed, remedy) {
  at <- which(!is.na(blamed))
  if (length(at) == 0) {
    return(invisible())
  }
  first <- at[which.min(result$time[at])]
  grouped <- any(subject_groups(fit, blamed[first]) > 0) || length(rescaled_ends(fit)) > 0
  warn(
    "support", "From time ", number_text(result$time[first], 6), ", the prediction for ",
    rows_text(unique(result$row[at])), " is not supported by the data: it needs ",
    unknown_hazard_text(fit, blamed[first], if (grouped) " like them"), ". Ask for ",
    enumerate(c("earlier times", remedy), "or"), "."
  )
}
