# This method's answers to the questions in generics.R.
# nolint start: object_name_linter, object_length_linter.

#' @export
traits.scr_natural <- function(fit) {
  new_traits(
    paste0("Natural direct and indirect effects", if (is_robust(fit)) ", robust estimator"),
    c(
      "effects", "arms", "entry", "causes", "levels", "baselines", "outcomes", "splits",
      "confounding", "samples"
    ),
    errors = "influence function",
    baselines = c(t(outer(arm_prefixes(fit), cause_blocks(fit, transitions), paste0))),
    size = c(subject = if (has_working_models(fit)) 130 else 60, cell = 0),
    plot_steps = if (has_working_models(fit) || length(fit$rows) > 10000) 100 else 400,
    lacks = list(`estimator = "robust"` = c("entry", "clock"))
  )
}

#' @export
fit_facts.scr_natural <- function(fit) {
  c(balance_text(fit), if (has_working_models(fit)) robust_text(fit) else unadjusted_text(fit))
}

#' @export
block_words.scr_natural <- function(fit, blocks) {
  arm <- fit$arms[block_arms(fit, blocks)]
  list(words = paste(transition_words[sub(".*[.]", "", blocks)], "under", arm))
}

#' @export
estimand_table.scr_natural <- function(fit) new_estimands(borrowing_words)

#' @export
fit_checks.scr_natural <- function(fit) list(clock_test(fit))

#' @export
clock_test.scr_natural <- function(fit) {
  clock_check(fit, how = if (is_robust(fit)) paste0(" in ", fitters_text("onset")))
}

#' @export
confounding.scr_natural <- function(fit, loading) {
  calibrated_confounding(only_estimands(fit, "hazard", "a hidden confounder is for hazards."))
}

#' @export
unused_covariates.scr_natural <- function(fit) {
  if (!is_robust(fit) && length(fit$designs$x$columns) > 0) adjusting_text(fit)
}

#' @export
estimated.scr_natural <- function(fit, replicates) estimate_natural(fit, replicates)

#' @export
account.scr_natural <- function(fit) {
  adjusted <- c("the covariates"[has_working_models(fit)], "the strata"[!is.null(fit$data$level_x)])
  list(
    model = c(
      "These are natural effects in an illness-death model (Deng, Wang and Zhou, 2023).",
      if (has_working_models(fit)) {
        "The estimator combined weights with Cox working models of the hazards, to be robust."
      } else {
        "The hazards of the three transitions were estimated in each arm without a model."
      },
      if (length(fit$designs$x$columns) > 0) weighting_account(fit)
    ),
    assumes = paste0(
      "Nothing but ", enumerate(c("the treatment", adjusted)), " affects both illness and death. ",
      "Randomization does not ensure it."
    ),
    references = paste(
      "Deng Y, Wang Y, Zhou X-H (2023). Direct and indirect treatment effects in the presence of",
      "semi-competing risks. Preprint."
    )
  )
}

#' @export
variations.scr_natural <- function(fit) {
  weighted <- with_options(estimator = "weighted")
  changes <- if (!is_robust(fit)) usual_variations(fit) else list(
    `By weights alone` = weighted,
    `By weights, on the time since illness` = with_options(estimator = "weighted", clock = "reset"),
    `By weights, holding the share who are ill` = structure(weighted, estimand = "prevalence")
  )
  lapply(changes, function(change) {
    structure(\(fit) settle_natural(change(fit)), estimand = attr(change, "estimand"))
  })
}
# nolint end
