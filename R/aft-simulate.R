#' @name scr_simulate
#' @section aft:
#' Section 4 of Kats and Gorfine, with coefficients (1, 0.5) on `x1` and `x2` for illness, (1, 1) on
#' `x2` and `x3` for death, and (0.5, 0.5, 1) on `x1`, `x2` and `x4` for death after illness.
#' `variance` (default 1) is the gamma frailty's, and censoring is uniform from 0 to `censoring`
#' (default 15). With `a` = 2, 3 and 2 for the three transitions, the `baseline` hazard is
#' `"linear"` (`a t`, the default, as in their Table 2), or as in Table S2 `"constant"` (`a`),
#' `"decreasing"` (`a / (1 + t)`) or `"lognormal"`.
NULL

#' @param n Integer.
#' @param variance Number. The gamma frailty's.
#' @param baseline String.
#' @param censoring Number. The end of the uniform censoring times.
#' @noRd
simulate_aft <- function(n, variance = 1, baseline = "linear", censoring = 15) {
  check_within(variance, "variance", 0, 100)
  check_within(censoring, "censoring", 1e-6, 1e6)
  check_choice(baseline, "baseline", c("linear", "constant", "decreasing", "lognormal"))
  # A cumulative hazard up to a factor, and its inverse.
  shape <- switch(baseline,
    linear = list(function(t) t^2 / 2, function(h) sqrt(2 * h)),
    constant = list(identity, identity),
    decreasing = list(log1p, expm1),
    lognormal = list(
      function(t) -stats::plnorm(t, lower.tail = FALSE, log.p = TRUE),
      function(h) stats::qlnorm(-h, lower.tail = FALSE, log.p = TRUE)
    )
  )
  factor <- if (baseline == "lognormal") c(1, 1, 1) else c(2, 3, 2)
  x <- data.frame(
    x1 = stats::runif(n, -1, 1), x2 = stats::rbinom(n, 1, 0.5),
    x3 = stats::runif(n, -1, 1), x4 = stats::runif(n, -1, 1)
  )
  frailty <- if (variance > 0) stats::rgamma(n, 1 / variance, 1 / variance) else 1
  draw <- function(k, predictor, start = 0) {
    reached <- shape[[1]](start / exp(predictor))
    exp(predictor) * shape[[2]](reached + stats::rexp(n) / (frailty * factor[k]))
  }
  illness <- draw(1, x$x1 + 0.5 * x$x2)
  death <- draw(2, x$x2 + x$x3)
  after <- pmax(illness, draw(3, 0.5 * x$x1 + 0.5 * x$x2 + x$x4, illness))
  cbind(observe(illness, ifelse(illness < death, after, death), stats::runif(n, 0, censoring)), x)
}
