#' Check that treatment makes nobody susceptible
#'
#' The strata model has nobody who would fall ill only under treatment. Refitting with the arms
#' swapped puts such subjects in the `prevented` stratum, so a `swapped_share` near zero there
#' supports the assumption. A share that tends to zero makes the refit diverge, which is then no
#' fault. The refit uses the fit's prior and number of starts. A prior keeps every share away from
#' zero.
#'
#' @param fit A fit from [scr_strata()].
#' @return A data frame with the columns `stratum`, `share` and `swapped_share`.
#' @examples
#' set.seed(1)
#' trial <- scr_simulate("strata", 500)
#' fit <- scr_strata(Scr(time1, event1, time2, event2) ~ x1 + x2, trial, "trt",
#'   prior_sd = 2.5, replicates = 0, control = scr_control(starts = 4)
#' )
#' scr_monotonicity(fit)
#' @export
scr_monotonicity <- function(fit) {
  fit <- open_fit(fit, "strata", "`scr_monotonicity()`")
  swapped <- without_results(fit)
  swapped$data$arm <- 1L - fit$data$arm
  swapped <- estimate_strata(swapped)
  if (fit_status(swapped) != "converged" && swapped$shares[["prevented"]] > 0.05) {
    warn(
      "divergence", "The fit with the arms swapped did not converge, so its shares are rough. ",
      "Refit with `prior_sd = 2.5` for a firmer answer."
    )
  }
  data.frame(
    stratum = fit$estimands, share = unname(fit$shares), swapped_share = unname(swapped$shares)
  )
}
