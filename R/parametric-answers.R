# This method's answers to the questions in generics.R.
# nolint start: object_name_linter, object_length_linter.

#' @export
traits.scr_parametric <- function(fit) {
  family_traits(
    fit, "illness-death model", "samples", errors = "observed information", plot_steps = 50
  )
}

#' @export
fit_facts.scr_parametric <- function(fit) family_facts(fit)

#' @export
block_words.scr_parametric <- function(fit, blocks) family_block_words(fit, blocks)

#' @export
fit_checks.scr_parametric <- function(fit) family_checks(fit)

#' @export
clock_test.scr_parametric <- function(fit) family_clock_check(fit)

#' @export
estimated.scr_parametric <- function(fit, replicates) {
  estimate_parametric(fit, replicates, TRUE, own_df(fit), NULL)
}

#' @export
proportional_blocks.scr_parametric <- function(fit) family_proportional(fit)

#' @export
account.scr_parametric <- function(fit) family_account(fit)
# nolint end
