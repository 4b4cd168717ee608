# What the curves are the probability of, and what keeps them probabilities.

outcome_words <- c(
  death = "risk of death", death_healthy = "risk of death without illness",
  death_after = "risk of death after illness", illness = "risk of illness",
  ill = "probability of being alive and ill"
)

#' A fit whose curves are those of an outcome
#' @param fit A mediation fit.
#' @param outcome,scale Any objects. The user's arguments.
#' @noRd
for_outcome <- function(fit, outcome, scale) {
  if (check_choice(outcome, "outcome", names(outcome_words)) == "death") {
    return(fit)
  }
  open_fit(each_fit(fit)[[1]], "outcomes", "An `outcome` other than death")
  if (!identical(scale, "risk")) {
    abort("argument", "Only death has a `scale` other than \"risk\".\nLeave `scale` out.")
  }
  each_changed(only_estimand(fit, "hazard", "it tells no outcome but death."), function(one) {
    one$options$outcome <- outcome
    one$cache <- NULL
    one
  })
}

#' A fit that offers only its first estimand
#' @param fit A mediation fit.
#' @param name String. That estimand.
#' @param reason String. Why the others are refused.
#' @noRd
only_estimand <- function(fit, name, reason) {
  fit$refused[setdiff(fit$estimands, name)] <- paste0(reason, "\nUse ", ticked(name), ".")
  fit$estimands <- name
  fit
}

#' The columns of curves, of which a one-step estimate can stray past what is possible
#' @param values,level,interval,link As for `estimate_columns()`.
#' @param most Numeric vector. The largest values that are possible.
#' @noRd
clipped_columns <- function(values, level, interval, link, most) {
  inside <- pmin(pmax(values$estimate, 0), most)
  stray <- abs(values$estimate - inside) / most
  if (any(stray > 0.01, na.rm = TRUE)) {
    warn(
      "clipped", "Some estimates lie over 0.01 outside what is possible, and are clipped (at ",
      enumerate(number_text(unique(values$labels$time[which(stray > 0.01)]), 6)), "). A few ",
      "subjects have large weights there: use fewer terms, or earlier times."
    )
  }
  values$estimate <- inside
  columns <- estimate_columns(values, level, interval, link, 0, most)
  limits <- c("conf.low", "conf.high")
  # On the logit scale, an estimate far smaller than its error would have limits of 0 and 1.
  slight <- which(link == "logit" & columns$std.error > 3 * pmin(inside, 1 - inside))
  if (length(slight) > 0) {
    plain <- estimate_columns(values, level, interval, "identity", 0, most)
    for (side in limits) columns[[side]][slight] <- plain[[side]][slight]
  }
  replace(columns, limits, lapply(columns[limits], replace, which(stray > 1e-12), NA))
}
