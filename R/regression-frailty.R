# The evidence for a regression's frailty.

#' @param fit A regression fit with a likelihood and a frailty.
#' @noRd
test_no_frailty <- function(fit) {
  estimate <- fit$estimate
  variance <- estimate$coefficients[["frailty:variance"]]
  statistic <- if (variance == 0) {
    0
  } else if (needs_sandwich(fit)) {
    without_nan(variance^2 / estimate$covariance[length(estimate$covariance)])
  } else {
    2 * (estimate$log_likelihood - estimate$independent)
  }
  list(
    kind = if (needs_sandwich(fit)) "Wald chi-square" else "likelihood ratio",
    statistic = statistic,
    p.value = if (variance == 0) 1 else chi_square_p(statistic, 1, fit) / 2
  )
}

#' Warn if a maximum near the highest gives clearly different ratios
#' @param fit A regression fit with a frailty and its standard errors.
#' @param plain String. How to fit the model without a frailty.
#' @noRd
note_rival_ratios <- function(fit, plain = "use `frailty = FALSE`") {
  rivals <- rival_coefficients(fit)
  estimate <- fit$estimate$coefficients
  moves <- abs(rivals - estimate) / sqrt(diag(coefficient_covariance(fit)))
  moves[!is_ratio(fit) | !is.finite(moves)] <- 0
  if (!any(moves > 1)) {
    return(fit)
  }
  at <- arrayInd(which.max(moves), dim(moves))
  rival <- rivals[, at[2]]
  add_note(
    fit, "maxima", "The data cannot choose between a frailty variance of ",
    number_text(estimate[["frailty:variance"]]), " and another maximum at ",
    number_text(rival[["frailty:variance"]]), ", where the ",
    block_words(fit, "illness")$ratio, " of ",
    ticked(names(estimate)[at[1]]), " is ", number_text(exp(rival[[at[1]]])), ", not ",
    number_text(exp(estimate[[at[1]]])), ". The coefficients' intervals do not allow for that. ",
    "Report both from `scr_solutions()`, or ", plain, "."
  )
}

#' Whether a frailty is added to the log times, rather than multiplying the hazards
#' @param fit An `scr_fit`.
#' @noRd
has_additive_frailty <- function(fit) {
  traits(fit)$frailty != "Gamma" && isTRUE(fit$estimate$coefficients["frailty:variance"] > 0)
}
