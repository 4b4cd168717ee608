#' @param fit A fit of the family.
#' @noRd
family_checks <- function(fit) {
  c(list(family_clock_check(fit)), residual_checks(fit), list(proportional_check(fit)))
}

#' @param fit A fit of the family.
#' @noRd
family_proportional <- function(fit) if (!has_time_ratios(fit) && !has_visits(fit)) transitions

#' @param fit A fit of the family.
#' @noRd
family_clock_check <- function(fit) {
  # There the test rejects a true clock in over a quarter of samples.
  unsound <- fit$options$family == "spline_aft" && has_visits(fit)
  if (!unsound) clock_check(fit, fit$designs$death_after)
}

#' The checks that need the times of illness, and a frailty that multiplies the hazards
#' @param fit A fit of the family.
#' @return A list of elements of `fit_checks()`.
#' @noRd
residual_checks <- function(fit) {
  family <- fit$options$family
  if (has_additive_frailty(fit) || has_visits(fit) || fit_status(fit) != "converged") {
    return(list())
  }
  c(if (family != "piecewise") list(baseline_check(fit)), if (has_time_ratios(fit)) {
    list(time_ratio_check(fit, time_ratio_z(fit), paste(
      "The baseline may be too stiff, or the effects no time ratios at all. Try",
      if (family == "lognormal") "`family = \"spline_aft\"`," else "another `df`,",
      "or a family with hazard ratios."
    )))
  })
}

#' Compare the observed and expected events in up to ten periods of each transition
#' @param fit A fit of the family.
#' @noRd
baseline_check <- function(fit) {
  counts <- matrix(without_nan(run_task(fit, "event_counts")$values), 3)
  table <- check_rows("baseline", transitions, "periods", counts[1, ], df = as.integer(counts[2, ]))
  # A large sample finds misfits that are too small to matter.
  failing <- which(table$p.value < 0.001 & abs(log(counts[3, ])) > log(1.25))
  list(table = table, failed = failing, finding = if (length(failing) > 0) {
    worst <- failing[which.max(abs(log(counts[3, failing])))]
    paste0(
      "The baseline does not follow the events of ", enumerate(ticked(transitions[failing])), ": ",
      "one period has ", number_text(counts[3, worst], 2), " times as many as it expects. ",
      if (fit$options$frailty) "The frailty then makes up for the shape, and moves every ratio. ",
      "Compare the fit with ", if (any(fit$options$df > 1)) "a higher `df`, or ",
      "`family = \"piecewise\"`."
    )
  })
}
