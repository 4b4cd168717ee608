# What the fits of the parametric family share.

family_words <- c(
  weibull = "Weibull", piecewise = "Piecewise exponential", spline = "Spline hazard",
  lognormal = "Log-normal", spline_aft = "Spline AFT"
)

#' Check the arguments that say which model it is
#' @param family,frailty,clock Any objects.
#' @return A list of options for the engine.
#' @noRd
family_options <- function(family, frailty, clock) {
  list(
    family = check_choice(family, "family", names(family_words)),
    frailty = check_flag(frailty, "frailty"), clock = check_clock(clock)
  )
}

#' @param fit A fit of the family, or an empty one.
#' @noRd
has_rates <- function(fit) any(fit$options$family %in% c("piecewise", "spline"))

#' @param fit A fit of the family, or an empty one.
#' @noRd
has_time_ratios <- function(fit) any(fit$options$family %in% c("lognormal", "spline_aft"))

#' Check the data against the family, and fix its scales and knots
#' @param fit An `scr_fit` from `new_fit()`.
#' @param df Any object. The user's `df`.
#' @param spare Number. How many more events than terms a transition needs.
#' @noRd
prepare_family <- function(fit, df, spare) {
  regression_blocks(fit, spare)
  check_family_times(fit)
  fit$options$df <- read_df(df, fit)
  fit <- add_onset_table(add_start(fit, NULL))
  check_heap(working_size(fit, 1))
  layout <- run_task(fit, "layout")
  fit$data$layout <- layout$layout
  owner <- factor(rep(transitions, layout$knot_counts), transitions)
  fit$family <- list(terms = layout$terms, knots = split(layout$knots, owner), lead = layout$lead)
  if (!is.null(fit$arms)) fit$estimands <- "hazard"
  note_sudden_deaths(fit)
}

#' @param fit An `scr_fit` from `new_fit()`.
#' @noRd
check_family_times <- function(fit) {
  outcomes <- lapply(fit_outcomes(fit), `[`, order(fit$rows))
  rows <- sort(fit$rows)
  early <- ill_at_entry(fit$data)[order(fit$rows)]
  if (any(early)) {
    abort(
      "entry", "`", class(fit)[1], "()` needs everyone healthy at entry, but the illness is at or ",
      "before it in ", rows_text(rows[early]), ".\nLeave those rows out with `subset`, or see ",
      "`vignette(\"cohorts\")` for the fits that take them."
    )
  }
  zero <- (outcomes$event1 | outcomes$event2) & outcomes$time1 == 0
  if (any(zero) && !has_rates(fit)) {
    abort(
      "time", "This family takes the log of every event's time, but one is zero in ",
      rows_text(rows[zero]), ".\nGive those a small positive time, or use `family = \"piecewise\"`."
    )
  }
}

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
  if (is.na(usual)) {
    abort(
      "argument", "This family has no `df`.\nLeave it out, or choose \"piecewise\", \"spline\" or ",
      "\"spline_aft\"."
    )
  }
  df <- vapply(by_transition(df, "df"), check_count, 0L, "df", 1, 100)
  for (k in which(df > events)) {
    abort(
      "events", "The transition ", ticked(transitions[k]), " has ", counted(events[k], "event"),
      ", too few for `df = ", df[k], "`.\nLower it; `df` may have a value for each transition."
    )
  }
  df
}

#' Estimate a fit from `prepare_family()`
#' @param fit An `scr_fit`.
#' @param progress `NULL`, or a list from `progress_bar()`.
#' @noRd
add_family_estimate <- function(fit, progress = NULL) {
  slopes <- lapply(fit$designs, `[[`, "columns")
  baselines <- stats::setNames(lapply(fit$family$terms, function(count) {
    switch(fit$options$family,
      weibull = c("log_scale", "log_shape"),
      lognormal = c("intercept", "log_sd"),
      paste0(if (has_rates(fit)) "log_rate" else "log_cumhaz", seq_len(count))
    )
  }), transitions)
  for (name in unlist(Map(intersect, slopes, baselines))) {
    abort("formula", ticked(name), " is also a parameter of the baseline.\nRename that column.")
  }
  blocks <- c(slopes, baselines, if (fit$options$frailty) list(frailty = "variance"))
  add_block_estimate(fit, blocks, progress = progress, baseline = seq_along(blocks) %in% 4:6)
}
