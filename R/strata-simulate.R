#' @name scr_simulate
#' @section strata:
#' Section 3 of Gao, Xia and Chan, with the coefficients of their preprint's Table 1: a normal and a
#' uniform covariate, baselines `t`, `0.2 t` and `log(1 + t)`, and censoring uniform on (0, 15). It
#' has no settings.
NULL

#' @param n Integer.
#' @noRd
simulate_strata <- function(n) {
  x1 <- stats::rnorm(n)
  x2 <- stats::runif(n)
  trt <- stats::rbinom(n, 1, 0.5)
  ratio <- function(lead, first, second) exp(lead + first * x1 + second * x2)
  odds <- ratio(0, 0.3, 0.1)
  other_odds <- ratio(0.2, -0.5, 0.3)
  draw <- stats::runif(n) * (1 + odds + other_odds)
  always <- draw < odds
  never <- draw > odds + other_odds
  illness <- stats::rexp(n, ifelse(always, ratio(0.5 * trt, 0.5, 0.5), ratio(-0.2, 0.4, 0.5)))
  gap <- stats::rexp(n, 0.2 * ifelse(always, ratio(0.5 * trt, -0.2, -0.2), ratio(0.4, 0.5, 0.5)))
  death <- expm1(stats::rexp(n, ifelse(never, ratio(0.2 * trt, -0.2, 0), ratio(0, -0.5, -0.2))))
  susceptible <- always | (!never & trt == 0)
  observed <- observe(
    ifelse(susceptible, illness, Inf), ifelse(susceptible, illness + gap, death),
    stats::runif(n, 0, 15)
  )
  cbind(observed, trt = trt, x1 = x1, x2 = x2)
}
