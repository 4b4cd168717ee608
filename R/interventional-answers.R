# This method's answers to the questions in generics.R.
# nolint start: object_name_linter, object_length_linter.

#' @export
traits.scr_interventional <- function(fit) {
  new_traits(
    "Interventional direct and indirect effects",
    c(
      "effects", "newdata", "outcomes", "splits", "confounding", "coefficients", "baselines",
      "residuals", "samples", "arms", "entry", "causes", "levels", "onset"
    ),
    errors = if (!has_frailty_sd(fit) || !is.null(fit$options$frailty_sd)) "influence function",
    ratio = paste0("Hazard ratio", if (!is.null(fit$confounder)) ", or odds ratio for a level"),
    lacks = list(`frailty = TRUE` = c("entry", "analytic"))
  )
}

#' @export
fit_facts.scr_interventional <- function(fit) {
  c(confounder_text(fit), repeated_text(fit), frailty_sd_text(fit))
}

#' @export
block_words.scr_interventional <- function(fit, blocks) {
  arm <- fit$arms[block_arms(fit, blocks)]
  process <- sub("^above[.]", "passing the level ", sub("^[a-z0-9]+[.]", "", blocks))
  named <- process %in% transitions & models_the_ill(fit)
  process[named] <- transition_words[process[named]]
  list(
    words = paste(process, "under", arm),
    ratio = ifelse(is_level_block(blocks), "odds ratio", "hazard ratio")
  )
}

#' @export
estimand_table.scr_interventional <- function(fit) {
  words <- c(
    borrowing_words,
    marginal = "drawing illness regardless of the confounder (the total effect is below)",
    conditional = "drawing illness given the confounder",
    separable = "moving the confounder together with illness"
  )
  new_estimands(words, total_from = sub("marginal", "conditional", names(words)))
}

#' @export
fit_checks.scr_interventional <- function(fit) list(clock_test(fit), proportional_check(fit))

#' @export
clock_test.scr_interventional <- function(fit) clock_check(fit, fit$designs$x, isTRUE(fit$timed))

#' @export
confounding.scr_interventional <- function(fit, loading) interventional_confounding(fit, loading)

#' @export
eventless.scr_interventional <- function(fit) {
  events <- process_events(fit)
  none <- lapply(events[c("illness", "death")], function(flag) count_by_arm(fit, flag) == 0)
  list(
    illness = none$illness, death = none$death & !models_the_ill(fit),
    confounder = length(events$confounder) > 0 & count_by_arm(fit, events$confounder) == 0
  )
}

#' @export
estimated.scr_interventional <- function(fit, replicates) analyse_interventional(fit, replicates)

#' @export
proportional_blocks.scr_interventional <- function(fit) fit$baselines

#' @export
account.scr_interventional <- function(fit) {
  covariates <- covariate_words(fit)
  later <- if (has_confounder(fit)) {
    if (is.null(fit[["confounder"]])) "the confounding event" else "the confounder at visits"
  }
  list(
    model = c(
      "These are randomized interventional effects (Deng and Wang).",
      paste0(
        "The hazards followed Cox models in each arm", if (!is.null(later)) paste(", given", later),
        if (has_frailty(fit)) ", with a normal frailty", "."
      ),
      if (nzchar(covariates)) paste0("The models adjusted for ", covariates, ".")
    ),
    assumes = paste0("Whatever affects both illness and death is ", paste(collapse = " or is ", c(
      "among the covariates", later, if (has_frailty(fit)) "a normal frailty"
    )), "."),
    references = paste(
      "Deng Y, Wang R. Randomized interventional effects in semicompeting risks.", "Preprint."
    )
  )
}
# nolint end
