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
  fit <- open_fit(fit, "scr_strata", "`scr_monotonicity()`")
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

#' Test whether treatment raises the incidence of illness
#' @param fit An `scr_strata`.
#' @noRd
monotonicity_check <- function(fit) {
  result <- run_task(fit, "monotonicity")
  z <- without_nan(diff(result$incidence) / sqrt(result$variance))
  p <- stats::pnorm(z, lower.tail = FALSE)
  shares <- paste0(fixed_text(100 * result$incidence, 0), "% (", fit$arms, ")")
  list(
    table = check_rows("monotonicity", "illness", fit$treatment, z^2, p), failed = 1,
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
