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

#' Warn of a negative hazard, of coarse times, and of the checks that fail
#' @param fit A fit of the family with its estimate.
#' @noRd
note_family <- function(fit) {
  fit <- note_sudden_deaths(fit)
  negative <- transitions[fit$estimate$negative == 1]
  if (length(negative) > 0 && fit_status(fit) == "converged") {
    fit <- add_note(
      fit, "negative_hazard", "The fitted hazard of ", enumerate(ticked(negative)), " is negative ",
      "somewhere between its events, so predictions there cannot be trusted. Lower `df`."
    )
  }
  Reduce(note_check, residual_checks(fit), note_ties(fit, fit$options$frailty))
}
