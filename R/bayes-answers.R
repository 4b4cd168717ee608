# This method's answers to the questions in generics.R.
# nolint start: object_name_linter, object_length_linter.

#' @export
traits.scr_bayes <- function(fit) {
  family_traits(
    fit, "illness-death model, Bayesian", "posterior",
    plot_steps = 30, likelihood = FALSE, plots = "trace"
  )
}

#' @export
fit_facts.scr_bayes <- function(fit) c(family_facts(fit), mixing_text(fit))

#' @export
block_words.scr_bayes <- function(fit, blocks) family_block_words(fit, blocks)

#' @export
fit_checks.scr_bayes <- function(fit) family_checks(fit)

#' @export
clock_test.scr_bayes <- function(fit) family_clock_check(fit)

#' @export
estimated.scr_bayes <- function(fit, replicates) sample_family(fit, TRUE, own_df(fit), NULL)

#' @export
proportional_blocks.scr_bayes <- function(fit) family_proportional(fit)

#' @export
account.scr_bayes <- function(fit) {
  family_account(fit, list(
    model = paste0(
      "Coefficients had normal priors with a standard deviation of ", fit$options$prior_sd, " per ",
      "standard deviation of their covariate, and the other parameters the package's weak priors. ",
      "We sampled by NUTS (Hoffman and Gelman, 2014)."
    ),
    references = paste(
      "Hoffman MD, Gelman A (2014). The No-U-Turn sampler. *Journal of Machine Learning Research*",
      "15, 1593-1623."
    )
  ))
}
# nolint end
