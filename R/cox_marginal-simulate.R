#' @name scr_simulate
#' @section cox_marginal:
#' Constant marginal baselines of 0.8, 0.4 and 1, and censoring uniform from 0.5 to 2.5. The
#' coefficients of a standard normal `x1` and a binary `x2` are (0.5, -0.5) for illness, (0.3, 0.5)
#' for death and (0.4, -0.3) for death after illness. `variance` (default 2) is the frailty's.
NULL

#' @param n Integer.
#' @param variance Number. The gamma frailty's.
#' @noRd
simulate_cox_marginal <- function(n, variance = 2) {
  variance <- max(1e-10, check_within(variance, "variance", 0, 100))
  x <- data.frame(x1 = stats::rnorm(n), x2 = stats::rbinom(n, 1, 0.5))
  illness <- 0.8 * exp(0.5 * x$x1 - 0.5 * x$x2)
  healthy <- illness + 0.4 * exp(0.3 * x$x1 + 0.5 * x$x2)
  rate <- variance / (1 + variance) * exp(0.4 * x$x1 - 0.3 * x$x2)
  scale <- variance / stats::rgamma(n, 1 / variance, 1 / variance)
  exit <- log1p(scale * stats::rexp(n)) / (variance * healthy)
  ill <- is.finite(exit) & stats::runif(n) < illness / healthy
  after <- exit + log1p(scale * stats::rexp(n) * exp(-rate * exit)) / rate
  cbind(observe(ifelse(ill, exit, Inf), ifelse(ill, after, exit), stats::runif(n, 0.5, 2.5)), x)
}
