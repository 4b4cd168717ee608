# This method's answers to the questions in generics.R.
# nolint start: object_name_linter, object_length_linter.

#' @export
traits.scr_aft <- function(fit) {
  new_traits(
    "Accelerated failure time illness-death model", c(regression_gives, "exposures"),
    name = "AFT", size = c(subject = 50, cell = 1), smooth = TRUE,
    ratio = time_ratio_axis, reading = time_ratio_reading, nested = FALSE
  )
}

#' @export
fit_facts.scr_aft <- function(fit) {
  start <- if (fit$options$staged) "the default start." else "the given start."
  smoothing <- smoothing_text(fit$options$smoothing)
  c(frailty_text(fit), paste0("Smoothing ", smoothing, ", from ", start))
}

#' @export
block_words.scr_aft <- function(fit, blocks) regression_words(blocks, "time ratio")

#' @export
fit_checks.scr_aft <- function(fit) list(aft_check(fit, time_ratio_z(fit)))

#' @export
estimated.scr_aft <- function(fit, replicates) estimate_aft(fit, replicates)

#' @export
account.scr_aft <- function(fit) {
  regression_account(fit, "accelerated failure times", "unspecified", c(
    `Kats and Gorfine` = paste(
      "Kats L, Gorfine M. An accelerated failure time regression model for illness-death data: a",
      "frailty approach. Preprint."
    )
  ))
}
# nolint end
