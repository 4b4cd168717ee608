# This method's answers to the questions in generics.R.
# nolint start: object_name_linter, object_length_linter.

#' @export
traits.scr_cox_marginal <- function(fit) {
  new_traits(
    "Marginalized Cox illness-death model", regression_gives,
    name = "Marginalized Cox", size = c(subject = 50, cell = 1), likelihood = FALSE,
    ratio = "Marginal hazard ratio",
    reading = paste(
      "Hazard ratios are averaged over the frailty; those of death after illness only for illness",
      "at time zero."
    )
  )
}

#' @export
fit_facts.scr_cox_marginal <- function(fit) frailty_text(fit)

#' @export
fit_checks.scr_cox_marginal <- function(fit) {
  design <- fit$designs$death_after
  remedy <- "This model has no other clock: compare it with `scr_cox(clock = \"reset\")`."
  list(clock_check(fit, design$columns, design$onsets, remedy))
}

# nolint end
