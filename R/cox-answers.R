# This method's answers to the questions in generics.R.
# nolint start: object_name_linter, object_length_linter.

#' @export
traits.scr_cox <- function(fit) {
  new_traits(
    "Cox illness-death model",
    c(
      regression_gives, if (!has_episodes(fit)) "exposures", "samples", "entry", "causes",
      "episodes", "levels"
    ),
    name = "Cox", errors = "observed information", size = c(subject = 50, cell = 2),
    why_not = if (has_episodes(fit)) episodes_why_not()
  )
}

#' @export
fit_facts.scr_cox <- function(fit) c(empty_blocks_text(fit), frailty_text(fit))

#' @export
frailty_limits.scr_cox <- function(fit, level) {
  knots <- fit$estimate[["profile"]]
  if (length(knots) > 0) {
    arrays <- list(knots = as.vector(knots), drop = stats::qchisq(level, 1) / 2)
    run_on_data(fit, "profile_limits", list(), arrays)$values
  }
}

#' @export
fit_checks.scr_cox <- function(fit) {
  list(clock_check(fit, fit$designs$death_after), proportional_check(fit))
}

#' @export
estimated.scr_cox <- function(fit, replicates) estimate_cox(fit, replicates)

#' @export
proportional_blocks.scr_cox <- function(fit) fit$baselines

#' @export
account.scr_cox <- function(fit) {
  regression_account(fit, "proportional hazards", "unspecified", c(
    `Xu, Kalbfleisch and Tai, 2010` = paste(
      "Xu J, Kalbfleisch JD, Tai B (2010). Statistical analysis of illness-death processes and",
      "semicompeting risks data. *Biometrics* 66, 716-725."
    )
  ))
}
# nolint end
