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
  change <- rival_change(fit)
  fit$estimate[c("rivals", "runaway")] <- NULL
  if (change <= 0.05) {
    return(fit)
  }
  add_note(
    fit, "maxima", "Another maximum within 2 log-likelihood units of the best changes an effect ",
    "on the risk by ", number_text(change, 2), ". The data cannot choose between them, and the ",
    "intervals do not fully allow for that. See `summary()`; a smaller `prior_sd` may leave one ",
    "maximum."
  )
}

#' The most that a rival maximum changes any effect at the default times
#' @param fit An `scr_strata` with its estimate and no replicates.
#' @noRd
rival_change <- function(fit) {
  rivals <- matrix(fit$estimate$rivals, length(fit$estimate$parameters))
  if (ncol(rivals) == 0) {
    return(0)
  }
  effects <- function(parameters) {
    fit$estimate$parameters <- parameters
    effect_values(fit, read_request(fit))$estimate
  }
  max(0, abs(apply(rivals, 2, effects) - effects(fit$estimate$parameters)), na.rm = TRUE)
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
