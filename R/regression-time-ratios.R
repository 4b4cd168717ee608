#' For each regression coefficient, the effect that is left on the rescaled clock
#' @param fit A regression fit with time ratios.
#' @noRd
time_ratio_z <- function(fit) {
  z <- without_nan(run_task(fit, "time_ratios")$values)
  replace(z, !is.finite(fit$estimate$coefficients[seq_along(z)]), NA)
}

#' @param z Numeric vector from `time_ratio_z()`.
#' @noRd
failing_ratios <- function(z) !is.na(z) & abs(z) > 2.5

#' @param fit A regression fit with time ratios.
#' @param z Numeric vector from `time_ratio_z()`.
#' @param remedy String.
#' @return An element of `fit_checks()`.
#' @noRd
time_ratio_check <- function(fit, z, remedy) {
  failing <- which(failing_ratios(z))
  terms <- paste0(ticked(names(fit$estimate$coefficients)), " (z = ", fixed_text(z, 1), ")")
  list(
    table = check_rows("time_ratio", fit$blocks$block, fit$blocks$term, z^2), failed = failing,
    finding = if (length(failing) > 0) {
      paste0(
        "These time ratios do not fit, since an effect is left on the rescaled clock: ",
        enumerate(terms[failing]), ". ", remedy
      )
    }
  )
}

time_ratio_axis <- "Time ratio (above 1 is later)"
time_ratio_reading <- "A positive coefficient, or a time ratio above 1, means a longer time."
