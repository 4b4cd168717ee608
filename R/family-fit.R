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

#' Check the data against the family, and settle what does not depend on its baselines
#' @param fit An `scr_fit` from `new_fit()`.
#' @param from Any object. The user's `from`.
#' @param spare Number. How many more events than terms a transition needs.
#' @noRd
prepare_family <- function(fit, from, spare) {
  regression_blocks(fit, spare)
  check_family_times(fit)
  fit$baselines <- transitions
  if (!is.null(fit$arms)) fit$estimands <- "hazard"
  add_onset_table(add_lead(add_start(fit, from)))
}

#' Estimate a fit's family, or a freer one if the user named none and it does not follow the arms
#' @param fit An `scr_fit` from `prepare_family()`.
#' @param named Logical. Whether the user gave `family`.
#' @param df,knots Any objects. The user's.
#' @param estimate Function of a fit with its layout, which adds the estimate without a warning.
#' @noRd
estimate_family <- function(fit, named, df, knots, estimate) {
  first <- estimate(add_layout(fit, df, knots))
  check <- arms_check(first, tested = FALSE)
  if (named || is.null(check$finding)) {
    return(note_arms(first, check))
  }
  fit$options$family <- fit$call$family <- "piecewise"
  note_arms(add_note(
    estimate(add_layout(fit, df, knots)), "family", "The fit has piecewise constant hazards, ",
    "since the default Weibull did not follow the arms' own curves. Give `family` to choose."
  ))
}

#' Fix a family's scales and knots
#' @param fit An `scr_fit` from `prepare_family()`.
#' @param df,knots Any objects. The user's.
#' @noRd
add_layout <- function(fit, df, knots) {
  knots <- read_knots(knots, df, fit)
  fit$data[sprintf("knots_%s", names(knots))] <- knots
  fit$options$df <- read_df(df, fit)
  check_heap(working_size(fit, 1))
  fit$data$layout <- NULL
  layout <- run_task(fit, "layout")
  fit$data$layout <- layout$layout
  owner <- factor(rep(transitions, layout$knot_counts), transitions)
  fit$family <- list(terms = layout$terms, knots = split(layout$knots, owner), lead = layout$lead)
  for (name in names(knots)) check_knots(fit, name)
  fit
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

#' Estimate a fit from `add_layout()`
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

#' The `df` that a fit was given, or `NULL` if it took the default
#' @param fit A fit of the family.
#' @noRd
own_df <- function(fit) if (!is.null(fit$call[["df"]])) fit$options$df
