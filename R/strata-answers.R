# This method's answers to the questions in generics.R.
# nolint start: object_name_linter, object_length_linter.

#' @export
traits.scr_strata <- function(fit) {
  new_traits(
    "Mediation within principal strata",
    c("effects", "newdata", "coefficients", "baselines", "predictions"),
    size = c(subject = 70, cell = 6), ratio = "Hazard ratio, or odds ratio for membership",
    remedy = "A prior such as `prior_sd = 2.5` usually helps.", nested = FALSE, clock = "reset",
    why_not = list(confounding = paste(
      "Principal strata are themselves the hidden common cause of illness and death, and only the",
      "model tells them apart, so no second one can be added. Vary `prior_sd`, and see",
      "`scr_monotonicity()` and `scr_solutions()`."
    ), splits = paste(
      "Nobody of the stratum `always` dies healthy or escapes the illness, so its direct effect is",
      "all after the illness."
    ))
  )
}

#' @export
fit_facts.scr_strata <- function(fit) strata_text(fit)

#' @export
block_words.scr_strata <- function(fit, blocks) {
  list(
    words = strata_block_words(fit$arms)[blocks],
    ratio = ifelse(startsWith(blocks, "member"), "odds ratio", "hazard ratio")
  )
}

#' @export
estimand_table.scr_strata <- function(fit) {
  words <- c(
    always = "among those who would fall ill in either arm",
    prevented = "among those who would fall ill only as controls",
    never = "among those who would fall ill in neither arm"
  )
  new_estimands(words, split = c(TRUE, FALSE, FALSE))
}

#' @export
own_shares.scr_strata <- function(fit, weights) stratum_shares(fit, weights)

#' @export
predictors.scr_strata <- function(fit) {
  list(
    membership = function(fit, newdata, level) predict_strata(fit, newdata, "membership", level),
    posterior = function(fit, newdata, level) predict_strata(fit, newdata, "posterior", level)
  )
}

#' @export
fit_checks.scr_strata <- function(fit) list(monotonicity_check(fit))

#' @export
estimated.scr_strata <- function(fit, replicates) analyse_strata(fit, replicates)

#' @export
account.scr_strata <- function(fit) {
  shares <- if (!is_pooled(fit)) with_warnings_kept(scr_monotonicity(fit))$value
  covariates <- covariate_words(fit)
  list(
    model = c(
      "These are natural effects within principal strata (Gao, Xia and Chan).",
      paste0(
        "The hazards followed Cox models and the strata a multinomial logistic model",
        if (isTRUE(is.finite(fit$options$prior_sd))) {
          paste(", with normal priors of standard deviation", fit$options$prior_sd)
        }, "."
      ),
      if (nzchar(covariates)) paste0("The models adjusted for ", covariates, ".")
    ),
    assumes = c(
      "Treatment makes nobody susceptible to illness.",
      "Given stratum and covariates, survival after illness is unrelated to when it came.",
      "The model alone tells the strata apart, so the result leans on it heavily."
    ),
    hidden = "Principal stratum",
    checks = sprintf(paste(
      "Treatment is estimated to prevent illness in %.0f%% of subjects. With the arms swapped",
      "it is roughly %.0f%%. Unless that is near zero, the data say little about the strata."
    ), 100 * shares$share[2], 100 * shares$swapped_share[2]),
    references = paste(
      "Gao F, Xia F, Chan KCG. Defining and estimating principal stratum specific natural",
      "mediation effects with semi-competing risks data. *Statistica Sinica*."
    )
  )
}
# nolint end
