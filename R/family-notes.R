#' Who is known to fall ill at their last time
#' @param fit An `scr_fit`.
#' @noRd
ill_at_last_time <- function(fit) {
  outcomes <- fit_outcomes(fit)
  outcomes$event1 & !is_later(outcomes$time2, outcomes$last_healthy)
}

#' Warn if many deaths come at the time of illness, which a smooth hazard cannot give
#' @param fit A fit of the family.
#' @noRd
note_sudden_deaths <- function(fit) {
  deaths <- transition_events(fit$data)$death_after
  sudden <- sum(deaths & ill_at_last_time(fit))
  if (!on_reset_clock(fit) || has_rates(fit) || sudden < max(3, sum(deaths) / 20)) {
    return(fit)
  }
  add_note(
    fit, "ties", "Of the deaths after illness, ", whole_text(sudden), " come at the time of the ",
    "illness, so its baseline and the frailty depend on the gap of ", number_text(fit$family$lead),
    " that they are given. If the illness was only found at death, give `last_healthy` in `Scr()`."
  )
}

#' Warn of a negative hazard, and of the checks that fail
#' @param fit A fit of the family with its estimate.
#' @noRd
note_family <- function(fit) {
  negative <- transitions[fit$estimate$negative == 1]
  if (length(negative) > 0 && fit_status(fit) == "converged") {
    fit <- add_note(
      fit, "negative_hazard", "The fitted hazard of ", enumerate(ticked(negative)), " is negative ",
      "somewhere between its events, so predictions there cannot be trusted. Lower `df`."
    )
  }
  note_disagreement(Reduce(note_check, residual_checks(fit), fit))
}

#' Warn if the model sets the arms much further apart, or closer, than the data do
#' @param fit A fit of the parametric family.
#' @noRd
note_disagreement <- function(fit) {
  times <- shown_times(fit)
  if (is.null(fit$arms) || has_visits(fit) || fit_status(fit) != "converged") {
    return(fit)
  }
  arms <- function(survival) matrix(sapply(0:1, survival, fit = fit, times = times), ncol = 2)
  seen <- arms(aalen_johansen)
  apart <- cbind(arms(fitted_survival) %*% c(1, -1), seen %*% c(1, -1))
  counts <- at_risk_table(fit, times)
  units <- rowsum(fit$data$weights, fit$data$cluster %||% seq_along(fit$rows))
  share <- sum(units)^2 / sum(units^2) / length(fit$rows)
  # Peto's error, which is on the large side.
  error <- sqrt(rowSums(seen^2 * (1 - seen) / (share * (counts$healthy + counts$ill))))
  excess <- abs(apart[, 1] - apart[, 2]) / pmax(0.05, 2.25 * error)
  if (!any(excess > 1, na.rm = TRUE)) {
    return(fit)
  }
  k <- which.max(excess)
  add_note(
    fit, "misfit", "The model does not follow the arms: by time ", number_text(times[k], 6),
    " it sets their risks of death ", fixed_text(apart[k, 1]), " apart, and the data ",
    fixed_text(apart[k, 2]), ". Do not trust its effects. See `plot(fit, type = \"fit\")`, and ",
    "try `frailty = FALSE`, another `family` or the other `clock`."
  )
}
