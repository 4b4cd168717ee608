# This method's answers to the questions in generics.R.
# nolint start: object_name_linter, object_length_linter.

#' @export
traits.scr_aft <- function(fit) {
  new_traits(
    "Accelerated failure time illness-death model", regression_gives,
    name = "AFT", size = c(subject = 50, cell = 1), smooth = TRUE,
    ratio = "Time ratio (above 1 is later)",
    reading = "A positive coefficient, or a time ratio above 1, means a longer time."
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
fit_checks.scr_aft <- function(fit) list(time_ratio_check(fit, time_ratio_z(fit)))

# nolint end
