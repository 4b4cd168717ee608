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

#' @export
fit_checks.scr_strata <- function(fit) list(monotonicity_check(fit))

#' Test whether treatment raises the incidence of illness
#' @param fit An `scr_strata`.
#' @noRd
monotonicity_check <- function(fit) {
  result <- run_task(fit, "checks")
  z <- without_nan(diff(result$incidence) / sqrt(result$variance))
  p <- stats::pnorm(z, lower.tail = FALSE)
  shares <- paste0(fixed_text(100 * result$incidence, 0), "% (", fit$arms, ")")
  list(
    table = check_rows("monotonicity", "illness", fit$treatment, z^2, p),
    finding = if (isTRUE(p < 0.05)) {
      paste0(
        "Treatment seems to raise the chance of falling ill, against the model's assumption of ",
        "monotonicity: ", shares[2], " and ", shares[1], " by time ", number_text(result$time, 6),
        ", one-sided p ", p_relation(p), ". The strata then do not mean what their names say. ",
        "Make the other arm `treated`, or use `scr_interventional()`, which does not assume it."
      )
    }
  )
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

#' @param maxima Data frame. A fit's `maxima`.
#' @noRd
print_maxima <- function(maxima) {
  say("", "Where the starts ended")
  columns <- list(
    status = maxima$status, `log-likelihood` = fixed_text(maxima$logLik),
    penalised = fixed_text(maxima$penalised), starts = whole_text(maxima$starts)
  )
  if (identical(maxima$logLik, maxima$penalised)) columns$penalised <- NULL
  print_table(columns)
}
