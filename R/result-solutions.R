#' The solutions that a fit found
#'
#' A likelihood can have several maxima, and estimating equations several solutions. A fit reports
#' one, and warns if another that the data allow would change the answer. This lists them all.
#'
#' | Fit | Looks for other solutions |
#' |---|---|
#' | [scr_cox()], [scr_interventional()] | along the profile likelihood of an estimated frailty |
#' | [scr_strata()] | from many starts; `summary()` also lists those that did not converge |
#' | [scr_aft()] | at a variance of 0, and at other peaks of each transition's likelihood |
#' | [scr_cox_marginal()] | along a grid of variances from 0 to 20 |
#' | [scr_parametric()] | at a variance of 0, and from a small and a large one |
#' | [scr_bayes()] | posterior modes from a small and a large variance; the first row is the mean |
#'
#' No search can promise to find every solution. Where a fit has `init`, a row's coefficients lead
#' it to that solution.
#'
#' @param fit A fit from any function but [scr_natural()].
#' @return A data frame with the columns `solution` (a number), `chosen`, `logLik`, and one for each
#'   coefficient, named as `coef()` names it. The chosen solution comes first.
#' @examples
#' fit <- scr_cox(Scr(time1, event1, time2, event2) ~ extent, scr_example("colon"))
#' scr_solutions(fit)
#' @export
scr_solutions <- function(fit) {
  fit <- open_fit(fit, "coefficients", "`scr_solutions()`")
  if (!is.null(fit$solutions)) {
    return(fit$solutions)
  }
  warn(
    "format", "This fit was saved by a version that did not look for other solutions. Refit it to ",
    "see them."
  )
  solution_table(list(
    logLik = fit$estimate$log_likelihood, coefficients = t(fit$estimate$coefficients)
  ))
}

#' @param ends List of where some searches ended, the chosen one first: their `logLik`, their
#'   `status`, and a matrix of `coefficients` with a row for each.
#' @noRd
solution_table <- function(ends) {
  kept <- union(1, which(ends$status == "converged"))
  coefficients <- ends$coefficients[kept, , drop = FALSE]
  list2DF(c(
    list(solution = seq_along(kept), chosen = kept == 1, logLik = ends$logLik[kept]),
    stats::setNames(matrix_columns(unname(coefficients)), colnames(coefficients))
  ))
}

#' The coefficients of the solutions that were not chosen
#' @param fit A model-based fit.
#' @param within Number. How far under the chosen one their log-likelihood may be.
#' @return A matrix with a column per solution.
#' @noRd
rival_coefficients <- function(fit, within = 2) {
  solutions <- fit$solutions
  near <- !solutions$chosen & solutions$logLik > solutions$logLik[1] - within
  t(as.matrix(solutions[near, -(1:3), drop = FALSE]))
}

#' The most that a rival maximum changes any effect at the default times
#' @param fit A mediation fit with its estimate and no replicates.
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

#' Warn if a maximum near the highest gives clearly different effects
#' @param fit A mediation fit with its estimate and no replicates.
#' @param remedy String.
#' @noRd
note_rival_effects <- function(fit, remedy) {
  change <- max(vapply(comparisons(fit), rival_change, 0))
  if (change <= 0.05) {
    return(fit)
  }
  add_note(
    fit, "maxima", "Another maximum within 2 log-likelihood units of the best changes an effect ",
    "on the risk by ", number_text(change, 2), ". The data cannot choose between them, and the ",
    "intervals do not fully allow for that. See `scr_solutions()`; ", remedy
  )
}

#' @param solutions Data frame from `scr_solutions()`.
#' @noRd
print_solutions <- function(solutions) {
  say("", "Solutions found")
  values <- lapply(seq_len(nrow(solutions)), function(k) {
    c(fixed_text(solutions$logLik[k]), coefficient_text(unlist(solutions[k, -(1:3)])))
  })
  print_table(stats::setNames(
    c(list(c("log-likelihood", names(solutions)[-(1:3)])), values),
    c("", ifelse(solutions$chosen, "chosen", paste("solution", solutions$solution)))
  ))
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
