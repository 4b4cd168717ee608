# How free each baseline is: `df` and `knots`.

#' The pieces or spline terms of each transition
#' @param df Any object.
#' @param fit An `scr_fit` from `new_fit()`.
#' @noRd
read_df <- function(df, fit) {
  usual <- c(piecewise = 10L, spline = 6L, spline_aft = 3L)[fit$options$family]
  events <- vapply(transition_events(fit$data), sum, 0L)
  if (is.null(df)) {
    most <- events %/% if (has_rates(fit)) 10L else 5L
    return(unname(if (is.na(usual)) rep(1L, 3) else pmax(1L, pmin(usual, most))))
  }
  if (is.na(usual)) abort_knotless("df")
  df <- vapply(by_transition(df, "df"), check_count, 0L, "df", 1, 100)
  for (k in which(df > events)) {
    abort(
      "events", "The transition ", ticked(transitions[k]), " has ", counted(events[k], "event"),
      ", too few for `df = ", df[k], "`.\nLower it; `df` may have a value for each transition."
    )
  }
  df
}

#' The user's knots, for the transitions that have any
#' @param knots,df Any objects. The user's.
#' @param fit An `scr_fit` from `new_fit()`.
#' @noRd
read_knots <- function(knots, df, fit) {
  if (is.null(knots)) {
    return(list())
  }
  if (fit$options$family %in% c("weibull", "lognormal")) abort_knotless("knots")
  if (!is.list(knots)) knots <- rep(list(knots), 3)
  if (length(knots) == 3) names(knots) <- names(knots) %||% transitions
  if (length(intersect(names(knots), transitions)) != length(knots)) {
    wanted <- paste("times, or a list of them for", enumerate(ticked(transitions)))
    abort_argument("knots", wanted, knots)
  }
  knots <- lapply(Filter(length, knots), function(own) {
    sort(unique(read_requested_times(own, fit, "knots")))
  })
  if (length(knots) == 3 && !is.null(df)) {
    abort("argument", "`knots` leave nothing for `df` to choose.\nGive one of the two.")
  }
  knots
}

#' @param name String. The argument.
#' @noRd
abort_knotless <- function(name) {
  abort(
    "argument", "This family has no ", ticked(name), ".\nLeave it out, or make `family` ",
    "\"piecewise\", \"spline\" or \"spline_aft\"."
  )
}

#' Refuse knots that leave a piece without anyone at risk, or more terms than events
#' @param fit An `scr_fit` with its layout.
#' @param transition String.
#' @noRd
check_knots <- function(fit, transition) {
  outcomes <- fit_outcomes(fit)
  last <- max(if (transition != "death_after") outcomes$time1 else
    (outcomes$time2 - on_reset_clock(fit) * outcomes$last_healthy)[may_be_ill(outcomes)])
  late <- sum(!is_later(last, fit$data[[paste0("knots_", transition)]]))
  terms <- fit$family$terms[match(transition, transitions)]
  events <- sum(transition_events(fit$data)[[transition]])
  if ((has_rates(fit) && late > 1) || terms > max(events, 2)) {
    abort(
      "argument", "The transition ", ticked(transition), " has ", counted(events, "event"),
      " and nobody at risk after ", number_text(last, 6), ", which cannot carry its `knots`.\n",
      "Give it fewer or earlier ones; `knots` may be a list with an element for each transition."
    )
  }
}
