# Three estimators of the hazard estimand on the same samples of 600. The hazards are 0.25 * 0.5^z
# (illness), 0.04 * 0.8^z (death) and 0.3 * 0.8^z (death after illness), all times one hazard ratio
# of a coin x1 and of x2, uniform on (-1.5, 1.5). Every fit has the terms x1 and x2.
#
#   trial        nothing else, so all models are right, but the default estimator pools the hazards
#   confounded   the covariates also decide treatment and censoring
#   waning       death after illness is 0.3 until time 1.5, and then 0.033: the interventional
#                estimator's one hazard ratio of illness is wrong
#   square       x2^2 acts on all three hazards and on treatment: everyone's models are wrong
designs <- c("trial", "confounded", "waning", "square")
cells <- expand.grid(
  estimator = c("default", "robust", "interventional"), design = designs, stringsAsFactors = FALSE
)
cells <- transform(
  cells,
  cell = paste0(design, ": ", estimator), stream = match(design, designs),
  samples = ifelse(estimator == "interventional", 200, 500),
  replicates = ifelse(estimator == "interventional", 50, 0),
  small = estimator == "robust" & design == "confounded"
)
times <- c(1.5, 4)

#' @param cell One row of `cells`.
#' @param x1,x2 Numeric vectors.
hazard_ratio <- function(cell, x1, x2) {
  2.5^x1 * exp(0.8 * x2 + 0.8 * (cell$design == "square") * (x2^2 - 0.75))
}

#' The cumulative baseline of death after illness among controls
#' @param cell One row of `cells`.
#' @param time Numeric vector.
after_illness <- function(cell, time) {
  0.3 * (time - (cell$design == "waning") * 8 / 9 * pmax(0, time - 1.5))
}

#' @param cell One row of `cells`.
truth <- function(cell) {
  ratio <- as.vector(outer(0:1, 3 * (ppoints(200, 0.5) - 0.5), hazard_ratio, cell = cell))
  risk <- function(time, z1, z2) {
    rates <- c(0.25 * 0.5^z1, 0.04 * 0.8^z2)
    ill <- Vectorize(function(s) {
      later <- 0.8^z2 * (after_illness(cell, time) - after_illness(cell, s))
      mean(rates[1] * ratio * exp(-ratio * (sum(rates) * s + later)))
    })
    1 - mean(exp(-ratio * sum(rates) * time)) - integrate(ill, 0, time, rel.tol = 1e-7)$value
  }
  world <- function(z1, z2) vapply(times, risk, 0, z1, z2)
  effects <- c(world(1, 1) - world(0, 0), world(0, 1) - world(0, 0), world(1, 1) - world(0, 1))
  setNames(effects, paste(rep(c("total", "direct", "indirect"), each = length(times)), times))
}

#' @param cell One row of `cells`.
#' @param n Integer.
simulate <- function(cell, n) {
  x1 <- rbinom(n, 1, 0.5)
  x2 <- runif(n, -1.5, 1.5)
  chosen <- (cell$design == "confounded") * (0.8 * (x1 - 0.5) + 0.5 * x2)
  trt <- rbinom(n, 1, plogis(chosen + 0.8 * (cell$design == "square") * (x2^2 - 0.75)))
  ratio <- hazard_ratio(cell, x1, x2)
  illness <- rexp(n, 0.25 * 0.5^trt * ratio)
  death <- rexp(n, 0.04 * 0.8^trt * ratio)
  grid <- c(0, 1.5, 1e6)
  reached <- after_illness(cell, illness) + rexp(n, 0.8^trt * ratio)
  death <- ifelse(illness < death, approx(after_illness(cell, grid), grid, reached)$y, death)
  time2 <- pmin(death, rexp(n, 0.08 * exp(chosen)), 6)
  data.frame(
    time1 = pmin(illness, time2), event1 = illness < time2, time2, event2 = death == time2, trt, x1,
    x2
  )
}

#' @param cell One row of `cells`.
analyse <- function(cell) {
  data <- simulate(cell, 600)
  formula <- Scr(time1, event1, time2, event2) ~ x1 + x2
  fit <- switch(cell$estimator,
    default = scr_natural(formula, data, "trt"),
    robust = scr_natural(formula, data, "trt", estimator = "robust"),
    interventional = scr_interventional(formula, data, "trt", replicates = cell$replicates)
  )
  effects <- scr_effects(fit, times, "hazard")
  tables <- list(cbind(effects, quantity = paste(effects$effect, effects$time)))
  if (cell$estimator == "robust" && cell$design == "confounded") {
    band <- scr_effects(fit, times, interval = "band")
    inside <- band$conf.low <= truth(cell) & truth(cell) <= band$conf.high
    tables <- c(tables, list(data.frame(
      quantity = c("band total", "band indirect"),
      estimate = as.double(c(all(inside[1:2]), all(inside[5:6])))
    )))
  }
  list(fit = fit, tables = tables)
}
