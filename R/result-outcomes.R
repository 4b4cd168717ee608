# What the curves are the probability of, and what keeps them probabilities.

outcome_words <- c(
  death = "risk of death", death_healthy = "risk of death without illness",
  death_after = "risk of death after illness", illness = "risk of illness",
  ill = "probability of being alive and ill"
)

#' A fit with the estimands that have an outcome
#' @param fit A fit with effects.
#' @param outcome Any object. The user's.
#' @param scale String.
#' @noRd
for_outcome <- function(fit, outcome, scale) {
  if (check_choice(outcome, "outcome", names(outcome_words)) == "death") {
    return(fit)
  }
  require_trait(fit, "outcomes", "An `outcome` other than death")
  if (scale != "risk" && !(scale == "rmst" && outcome == "ill")) {
    abort(
      "argument", "Only death has a `scale` other than \"risk\", but for the time spent \"ill\".\n",
      "Leave `scale` out."
    )
  }
  only_estimands(fit, setdiff(fit$estimands, "prevalence"), "it tells no outcome but death.")
}

#' A fit with the estimands that have a cause of death
#' @param fit A fit with effects.
#' @param cause Any object. The user's.
#' @param outcome String.
#' @noRd
for_cause <- function(fit, cause, outcome = "death") {
  if (is.null(cause)) {
    return(fit)
  }
  if (!has_causes(fit)) {
    abort(
      "argument", "This fit has no causes of death.\nLeave `cause` out, or give the causes to ",
      "`Scr()` in ", fitters_text("causes"), "."
    )
  }
  if (!is.atomic(cause) || !isTRUE(as.character(cause) %in% fit$causes)) {
    abort_argument("cause", paste("one of", enumerate(quoted(fit$causes), "or")), cause)
  }
  if (!startsWith(outcome, "death")) {
    abort("argument", "Only death has a `cause`.\nLeave it out for this `outcome`.")
  }
  only_estimands(fit, setdiff(fit$estimands, "prevalence"), "it tells no causes apart.")
}

#' What some results are of, in the user's words
#' @param fit A fit with effects.
#' @param request List from `read_request()`.
#' @noRd
quantity_words <- function(fit, request) {
  scales <- c(survival = "probability of survival", rmst = "restricted mean survival time")
  if (!is.null(request$cause)) scales[] <- c("probability of no death", "mean time without death")
  own <- if (request$mirrored) scales[[request$scale]] else "mean time spent ill"
  paste0(
    in_words(fit, if (request$scale == "risk") outcome_words[[request$outcome]] else own),
    if (!is.null(request$cause)) paste0(" (cause: ", request$cause, ")")
  )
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
