# Coarse and tied times.

#' Warn of what no rule for ties can mend
#' @param fit An `scr_fit`.
#' @param frailty Logical. Whether a frailty is estimated.
#' @param ... Arguments of `note_coarse_times()`, for Breslow's rule.
#' @noRd
note_ties <- function(fit, frailty, ...) {
  if (identical(fit$options$ties, "breslow")) {
    return(note_coarse_times(fit, ..., instead = "`ties = \"efron\"`"))
  }
  coarseness <- tie_coarseness(fit$data)
  harms <- c(
    if (coarseness > 0.05) "blurs the order of illness and death, and so biases what depends on it",
    if (frailty && coarseness > 0.003) "pulls the frailty towards 0"
  )
  if (length(harms) == 0) {
    return(fit)
  }
  add_note(
    fit, "ties", "The times are coarse: an event shares its time with ",
    number_text(100 * coarseness, 2), "% of those at risk, which ", enumerate(harms),
    ". Use finer times if there are any."
  )
}

#' The mean, over events, of the share of the risk set that has the same event at the same time
#' @param data List. A fit's data.
#' @noRd
tie_coarseness <- function(data) {
  ranks <- length(data$times)
  events <- transition_events(data)
  # Illnesses that are found at one visit did not happen at one time.
  if (!is.null(data$last_healthy)) {
    events$illness <- events$illness & data$last_healthy == data$times[data$illness_rank + 1]
  }
  counts <- Map(
    function(event, rank) tabulate((rank + 1L) * event, ranks + 1L),
    events, data[c("illness_rank", "death_rank", "death_rank")]
  )
  if (do.call(max, counts) < 2) {
    return(0)
  }
  first <- first_ranks(data)
  ill <- data$illness_seen
  healthy <- spells_holding(first, data$illness_rank, ranks)
  sick <- spells_holding(pmax(first, data$illness_rank)[ill], data$death_rank[ill], ranks)
  shares <- Map(function(count, at_risk) {
    tied <- which(count > 1)
    sum(count[tied] * (count[tied] - 1) / at_risk[tied])
  }, counts, list(healthy, healthy, sick))
  do.call(sum, shares) / do.call(sum, counts)
}

#' Warn when so many die at each time that Breslow's hazards understate the risk
#' @param fit An `scr_fit`.
#' @param harm String. What that does to this fit.
#' @param instead String or `NULL`. What else to use.
#' @noRd
note_coarse_times <- function(fit, harm, instead = NULL) {
  exits <- fit$data$death_rank + 1L
  deaths <- tabulate(exits[fit$data$death_seen], max(exits))
  first <- first_ranks(fit$data)
  at_risk <- pmax(1, spells_holding(first, exits - 1L, max(exits))[seq_along(deaths)])
  # To second order, what the share 1 - exp(-h) misses of the share h when deaths are tied.
  missed <- cumprod(1 - deaths / at_risk) * cumsum(deaths * (deaths - 1) / at_risk^2) / 2
  if (max(missed) < 0.004) {
    return(fit)
  }
  add_note(
    fit, "ties", "The times are coarse: many subjects die at each. This model treats time as ",
    "continuous, which then ", harm, ". Use finer times if there are any",
    if (!is.null(instead)) paste0(", or ", instead), "."
  )
}

#' Settle how much earlier a smooth model puts an illness that comes at the subject's last time
#'
#' That is half of the times' resolution. Each gap between distinct times counts by the fewer
#' subjects at its two ends, so that no stray time decides it.
#'
#' @param fit An `scr_fit` from `new_fit()`.
#' @noRd
add_lead <- function(fit) {
  data <- fit$data
  ranks <- c(data$death_rank, data$illness_rank[data$illness_seen])
  counts <- tabulate(ranks + 1L, length(data$times))
  gaps <- diff(c(0, data$times[counts > 0]))
  counts <- counts[counts > 0]
  weights <- pmin(counts, c(Inf, counts[-length(counts)])) * (gaps > 0)
  sorted <- order(gaps)
  resolution <- gaps[sorted][which(cumsum(weights[sorted]) >= sum(weights) / 10)[1]]
  outcomes <- fit_outcomes(fit)
  room <- (outcomes$time2 - outcomes$entry)[ill_at_last_time(fit) & outcomes$time2 > 0]
  fit$options$lead <- min(fit$control$same_day_gap %||% (resolution / 2), room / 2)
  fit
}

#' Who is known to fall ill at their last time
#' @param fit An `scr_fit`.
#' @noRd
ill_at_last_time <- function(fit) {
  outcomes <- fit_outcomes(fit)
  outcomes$event1 & !is_later(outcomes$time2, outcomes$last_healthy)
}
