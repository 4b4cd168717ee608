#' Warn now, and keep the words for `print()`
#' @param fit An `scr_fit`.
#' @param cause String. The warning's subclass.
#' @param ... Strings to paste.
#' @noRd
add_note <- function(fit, cause, ...) {
  warn(cause, ...)
  fit$notes <- c(fit$notes, paste0(...))
  fit
}

#' Note the columns that were dropped
#' @param fit An `scr_fit`.
#' @noRd
note_aliased <- function(fit) {
  terms <- setdiff(names(which(is.na(fit$estimate$coefficients))), "frailty:variance")
  if (length(terms) == 0) {
    return(fit)
  }
  add_note(
    fit, "aliased", "Dropped as constant or aliased among those at risk, with an NA coefficient: ",
    enumerate(ticked(terms), most = 12), "."
  )
}

#' @param code Number. The code of the engine's Status.
#' @noRd
status_word <- function(code) c("converged", "stalled", "diverged")[code + 1]

#' @param fit An `scr_fit`.
#' @noRd
fit_status <- function(fit) status_word(fit$estimate$status)

#' Note an iteration that ran out of passes
#' @param fit An `scr_fit`.
#' @noRd
note_stalled <- function(fit) {
  if (fit_status(fit) != "stalled") {
    return(fit)
  }
  add_note(
    fit, "convergence", "The fit did not converge, so its estimates cannot be trusted. Raise ",
    "`max_iterations` in `scr_control()`, check for outliers, or simplify the model."
  )
}

#' Note what runs off to infinity in Cox models
#' @param fit An `scr_fit`.
#' @param infinite Logical. Whether any coefficient is infinite.
#' @param terms String. Which they are.
#' @param status Number. The status code of those models.
#' @param scope String. What the models belong to.
#' @param remedy String, or `NULL` for the usual one.
#' @noRd
note_infinite <- function(fit, infinite, terms, status, scope = "this fit", remedy = NULL) {
  if (status_word(status) == "diverged") {
    frailty <- paste0("The frailty's variance in ", scope)
    return(add_note(
      fit, "divergence", if (infinite) terms else frailty,
      ": runs off to infinity, so the fit did ",
      "not converge and cannot be trusted. There are too few events for this model; simplify it."
    ))
  }
  if (!infinite) {
    return(fit)
  }
  add_note(
    fit, "infinite", terms, ": the coefficient is infinite, because the events all fall in one ",
    "group whenever both are at risk. Risks and effects are still defined, but their intervals ",
    "take the other group's hazard then to be exactly 0. ",
    remedy %||% "Merge rare categories, or drop the term."
  )
}

#' Warn of a design whose standard errors cannot be relied on
#' @param fit An `scr_fit`.
#' @noRd
note_few_clusters <- function(fit) {
  if (is.null(fit$data$cluster)) {
    return(fit)
  }
  fewest <- min(lengths(lapply(split(fit$data$cluster, fit$data$arm %||% 0L), unique)))
  if (fewest >= 10) {
    return(fit)
  }
  add_note(
    fit, "cluster", "There are only ", fewest, " clusters", if (!is.null(fit$arms)) " in an arm",
    ". With so few, standard errors and p-values are too small."
  )
}

#' Warn of what no rule for ties can mend
#' @param fit An `scr_fit` with the option `ties`.
#' @param frailty Logical. Whether a frailty is estimated.
#' @param ... Arguments of `note_coarse_times()`, for Breslow's rule.
#' @noRd
note_ties <- function(fit, frailty, ...) {
  if (fit$options$ties == "breslow") {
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
  first <- first_ranks(data)
  ill <- data$illness_seen
  healthy <- spells_holding(first, data$illness_rank, ranks)
  sick <- spells_holding(pmax(first, data$illness_rank)[ill], data$death_rank[ill], ranks)
  shares <- Map(function(event, rank, at_risk) {
    counts <- tabulate(rank[event] + 1L, ranks + 1L)
    c(sum((counts * (counts - 1) / at_risk)[counts > 0]), sum(counts))
  }, transition_events(data), data[c("illness_rank", "death_rank", "death_rank")], list(
    healthy, healthy, sick
  ))
  totals <- Reduce(`+`, shares)
  totals[1] / max(1, totals[2])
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
