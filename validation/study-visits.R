# Mediation by the Weibull family on scr_simulate("parametric"), whose follow-up ends by time 4, so
# that time 6 is an extrapolation. Illness is seen as it happens, or at visits one unit apart. The
# last design takes the visit's date for the illness's, and is meant to be biased.
cells <- data.frame(
  cell = c("exact times", "visits", "exact times, sampled", "the visit's date as the illness's"),
  visits = c(0, 1, 0, 1), samples = c(500, 500, 100, 300), replicates = 0, stream = c(1, 2, 1, 2),
  small = c(FALSE, TRUE, FALSE, FALSE)
)
times <- c(1, 3, 6)

#' The risk of death by a time, over the frailty and the covariate
#' @param time Number.
#' @param z1,z2 Numbers. The arms of illness and of death.
risk <- function(time, z1, z2) {
  at <- function(x) {
    rates <- c(0.5, 0.2, 0.6) * exp(c(-0.6 * z1, -0.2 * z2, -0.3 * z2) + c(0.5, 0.3, 0.4) * x)
    healthy <- function(s) rates[1] * s^1.2 + rates[2] * s^1.4
    ill <- function(s) 1.2 * rates[1] * s^0.2 / (1 + healthy(s) + rates[3] * (time - s))^2
    1 - 1 / (1 + healthy(time)) - integrate(ill, 0, time, rel.tol = 1e-9)$value
  }
  integrate(function(x) vapply(x, at, 0) * dnorm(x), -7, 7, rel.tol = 1e-8)$value
}

#' @param cell One row of `cells`.
truth <- function(cell) {
  world <- function(z1, z2) vapply(times, risk, 0, z1, z2)
  effects <- c(world(1, 1) - world(0, 0), world(0, 1) - world(0, 0), world(1, 1) - world(0, 1))
  c(
    setNames(effects, paste(rep(c("total", "direct", "indirect"), each = length(times)), times)),
    `illness:trt` = -0.6, `death:trt` = -0.2, `death_after:trt` = -0.3
  )
}

#' @param cell One row of `cells`.
analyse <- function(cell) {
  data <- scr_simulate("parametric", 1000, visits = cell$visits)
  formula <- if (cell$cell == "visits") {
    Scr(time1, event1, time2, event2, last_healthy = last_healthy) ~ x1
  } else {
    Scr(time1, event1, time2, event2) ~ x1
  }
  fit <- if (endsWith(cell$cell, "sampled")) {
    scr_bayes(formula, data, chains = 2, draws = 500, treatment = "trt")
  } else {
    scr_parametric(formula, data, treatment = "trt")
  }
  effects <- scr_effects(fit, times)
  terms <- tidy(fit, conf.int = TRUE)
  list(fit = fit, tables = list(
    cbind(effects, quantity = paste(effects$effect, effects$time)),
    cbind(terms, quantity = terms$term)[endsWith(terms$term, ":trt"), ]
  ))
}
