#' Warn if a maximum near the highest gives clearly different hazard ratios
#' @param fit An `scr_cox` with its estimate and no replicates.
#' @noRd
note_cox_rivals <- function(fit) {
  rivals <- rival_coefficients(fit)
  estimate <- fit$estimate$coefficients
  moves <- abs(rivals - estimate) / sqrt(diag(coefficient_covariance(fit)))
  moves[is_frailty(fit$blocks$block) | !is.finite(moves)] <- 0
  if (!any(moves > 1)) {
    return(fit)
  }
  at <- arrayInd(which.max(moves), dim(moves))
  rival <- rivals[, at[2]]
  add_note(
    fit, "maxima", "The data cannot choose between a frailty variance of ",
    number_text(estimate[["frailty:variance"]]), " and another maximum at ",
    number_text(rival[["frailty:variance"]]), ", where the hazard ratio of ",
    ticked(names(estimate)[at[1]]), " is ", number_text(exp(rival[[at[1]]])), ", not ",
    number_text(exp(estimate[[at[1]]])), ". The coefficients' intervals do not allow for that. ",
    "Report both from `scr_solutions()`, or use `frailty = FALSE`."
  )
}

#' The lowest and highest variance that a likelihood-ratio test would not reject
#' @param knots Matrix with a column per point of the profile: variance, log-likelihood and slope.
#' @param level Number.
#' @noRd
profile_limits <- function(knots, level) {
  at <- log1p(knots[1, ])
  excess <- knots[2, ] - max(knots[2, ]) + stats::qchisq(level, 1) / 2
  inside <- range(which(excess >= 0))
  crossing <- function(ends) {
    curve <- stats::splinefunH(at[ends], excess[ends], knots[3, ends] * (1 + knots[1, ends]))
    expm1(stats::uniroot(curve, at[ends], tol = 1e-10)$root)
  }
  c(
    if (inside[1] == 1) 0 else crossing(inside[1] - 1:0),
    if (inside[2] == length(at)) Inf else crossing(inside[2] + 0:1)
  )
}
