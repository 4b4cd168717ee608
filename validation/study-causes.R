# Effects by cause of death. Given a normal covariate x, all hazards are constant, so both clocks
# are right. Censoring is uniform on (2, 10). With "ties", times are rounded up to twentieths, and
# the truth is still that of the unrounded times. The default natural estimator has no effect of x.
cells <- read.csv(strip.white = TRUE, text = "
  fit,            design,         n,    samples, replicates
  natural,        study clock,    1000, 1000,    0
  natural,        reset clock,    1000, 1000,    0
  robust,         study clock,    1000, 1000,    0
  interventional, ties,           1000, 1000,    0
  interventional, reset clock,    1000, 1000,    0
  Cox,            study clock,    1000, 500,     0
  interventional, reset; larger,  5000, 1000,    0
")
cells <- transform(
  cells, cell = paste0(fit, ": ", design), stream = seq_along(fit), small = seq_along(fit) == 3
)
# Illness; causes a and b in the healthy; causes a and b in the ill.
level <- c(0.25, 0.03, 0.06, 0.35, 0.08)
treatment <- c(-0.5, -0.3, 0.3, -0.3, 0.2)
time <- 3

#' Each subject's five hazards
#' @param cell One row of `cells`.
#' @param x Numeric vector.
#' @param illness,death Numeric vectors. The arms that these follow.
hazards <- function(cell, x, illness, death = illness) {
  slopes <- c(0.4, 0.3, -0.2, 0.4, 0) * (cell$fit != "natural")
  arms <- cbind(illness + 0 * x, death, death, death, death)
  t(level * exp(treatment * t(arms) + outer(slopes, x)))
}

#' @param cell One row of `cells`.
truth <- function(cell) {
  x <- seq(-6, 6, 0.05)
  unlist(lapply(c(a = 1, b = 2), function(k) {
    risk <- function(...) {
      rates <- hazards(cell, x, ...)
      healthy <- rowSums(rates[, 1:3])
      ill <- rowSums(rates[, 4:5])
      spent <- function(rate) -expm1(-rate * time) / rate
      spent_ill <- rates[, 1] * (spent(ill) - spent(healthy)) / (healthy - ill)
      weighted.mean(rates[, 1 + k] * spent(healthy) + rates[, 3 + k] * spent_ill, dnorm(x))
    }
    risks <- c(risk(0, 0), risk(0, 1), risk(1, 1))
    c(total = risks[3] - risks[1], direct = risks[2] - risks[1], indirect = risks[3] - risks[2])
  }))
}

#' @param cell One row of `cells`.
simulate_causes <- function(cell) {
  n <- cell$n
  data <- data.frame(x = rnorm(n), trt = rbinom(n, 1, 0.5))
  waits <- matrix(rexp(5 * n, hazards(cell, data$x, data$trt)), n)
  ill <- max.col(-waits[, 1:3]) == 1
  deaths <- waits[, 2:3] * (!ill) + (waits[, 1] + waits[, 4:5]) * ill
  death <- pmin(deaths[, 1], deaths[, 2])
  end <- pmin(death, runif(n, 2, 10))
  seen <- if (cell$design == "ties") \(t) ceiling(20 * t) / 20 else identity
  cbind(
    data, time1 = seen(pmin(waits[, 1], end)), event1 = waits[, 1] <= end, time2 = seen(end),
    event2 = death == end, cause = c("a", "b")[max.col(-deaths)]
  )
}

#' @param cell One row of `cells`.
analyse <- function(cell) {
  data <- simulate_causes(cell)
  formula <- Scr(time1, event1, time2, event2, cause = cause) ~ x
  clock <- if (startsWith(cell$design, "reset")) "reset" else "study"
  fit <- switch(cell$fit,
    natural = scr_natural(update(formula, ~1), data, "trt", clock = clock),
    robust = scr_natural(formula, data, "trt", estimator = "robust"),
    interventional = scr_interventional(formula, data, "trt", replicates = 0, clock = clock),
    Cox = scr_cox(update(formula, ~ trt + x), data, FALSE)
  )
  list(fit = fit, tables = lapply(c("a", "b"), function(cause) {
    table <- scr_effects(fit, time, cause = cause, treatment = "trt")
    cbind(table, quantity = paste(cause, table$effect, sep = "."))
  }))
}
