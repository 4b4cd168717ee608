#' Warn of divergence and of rival maxima
#' @param fit An `scr_strata` with its estimate.
#' @noRd
note_strata <- function(fit) {
  fit <- note_stalled(note_aliased(fit))
  if (fit_status(fit) == "diverged") {
    terms <- names(fit$estimate$coefficients)[fit$estimate$runaway > 0]
    fit <- add_note(
      fit, "divergence", "The fit did not converge: the likelihood keeps rising as ",
      if (length(terms) > 0) enumerate(ticked(terms), most = 8) else "its parameters",
      if (length(terms) == 1) " runs" else " run", " off to infinity, so the estimates cannot be ",
      "trusted. Refit with `prior_sd = 2.5`, or with fewer covariates."
    )
  }
  fit <- note_rival_effects(fit, "a smaller `prior_sd` may leave one maximum.")
  note_check(fit, monotonicity_check(fit))
}

#' @param fit An `scr_strata`.
#' @noRd
strata_text <- function(fit) {
  precision <- fit$options$precision
  c(
    paste0(
      "Shares of the strata: ",
      enumerate(paste0(fixed_text(100 * fit$shares, 1), "% ", names(fit$shares))), "."
    ),
    paste0(
      "Log-likelihood ", fixed_text(fit$estimate$log_likelihood), "; ",
      counted(sum(fit$maxima$starts), "start"), " found ",
      counted(nrow(fit$maxima), "maximum", "maxima"), "."
    ),
    if (precision > 0) {
      paste0("Normal prior with standard deviation ", number_text(precision^-0.5), ".")
    }
  )
}
