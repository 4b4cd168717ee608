# This method's answers to the questions in generics.R.
# nolint start: object_name_linter, object_length_linter.

#' @export
traits.scr_natural <- function(fit) {
  new_traits(
    "Natural direct and indirect effects", c("effects", "entry"),
    errors = "influence function", size = c(subject = 60, cell = 0), plot_steps = 400
  )
}

#' @export
fit_facts.scr_natural <- function(fit) balance_text(fit)

#' @export
estimand_table.scr_natural <- function(fit) new_estimands(borrowing_words)

#' @export
fit_checks.scr_natural <- function(fit) list(clock_check(fit))

# nolint end
