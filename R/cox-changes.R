#' Warn if covariates that change at the illness bias their coefficients (docs/methods.md, 17)
#'
#' Whoever falls ill at a time may die at it too, with the values of the row that ends then. If
#' they do so more or less often than the other ill, those values take the credit.
#'
#' @param fit An `scr_cox` with its estimate.
#' @noRd
note_changes_at_illness <- function(fit) {
  if (!has_episodes(fit) || on_reset_clock(fit)) {
    return(fit)
  }
  data <- fit$data
  change <- mean_change_at_illness(fit)
  ranks <- length(data$times)
  ill <- data$illness_seen
  onsets <- data$illness_rank[transition_events(data)$illness] + 1L
  at_risk <- spells_holding(
    pmax(first_ranks(data), data$illness_rank)[ill], data$death_rank[ill], ranks
  )
  deaths <- cause_events(fit, transition_events(data)["death_after"])
  covariance <- coefficient_covariance(fit)
  shifts <- unlist(unname(Map(function(dead, block) {
    expected <- sum(tabulate(data$death_rank[dead] + 1L, ranks)[onsets] / at_risk[onsets])
    excess <- sum(dead & data$death_rank == data$illness_rank) - expected
    own <- covariance[fit$blocks$block == block, fit$blocks$block == block, drop = FALSE]
    shift <- replace(own, !is.finite(own), 0) %*% change * excess
    stats::setNames(abs(as.vector(shift)) / sqrt(diag(own)), rownames(own))
  }, deaths, names(deaths))))
  worst <- shifts[which.max(shifts)]
  if (!isTRUE(worst > 1 / 3)) {
    return(fit)
  }
  add_note(
    fit, "ties", "Covariates change at the illness, and with these tied times that biases ",
    ticked(names(worst)), " by about ", fixed_text(worst, 1), " standard errors. A death at the ",
    "time of illness is compared on the rows that end then. Put a value that is set at the ",
    "illness in those rows too, under a name that stands only in the formula's third part, or use ",
    "`clock = \"reset\"`."
  )
}

#' Each column of death after illness: its mean change at the illness, among those who outlive it
#' @param fit An `scr_cox` with start-stop rows.
#' @noRd
mean_change_at_illness <- function(fit) {
  data <- fit$data
  own <- data$episode_subject + 1L
  outlive <- data$illness_seen & !ill_at_entry(data) & data$death_rank > data$illness_rank
  onset <- fit_outcomes(fit)$time1[own]
  tied <- !is_later(data$episode_start, onset) & !is_later(onset, data$episode_start)
  after <- which(outlive[own] & duplicated(own) & tied)
  x <- data$episode_x_death_after %||% data$episode_x_illness
  colSums(take(x, after) - take(x, after - 1L)) / max(1, sum(outlive))
}
