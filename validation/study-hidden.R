# A hidden confounder b of known strength. Given b and a covariate x, the hazards are 0.25 for
# illness, 0.06 for death, and after illness 0.4, or on the reset clock 0.6 t^0.7 cumulatively. The
# treatment's log hazard ratios are -0.6, -0.2 and -0.2, and x's are `slope`. Censoring is uniform
# on (2, 10). Under entry, two thirds enter within two units. With a late start everyone enters
# between 0.5 and 2.5, the treatment acts from 1, and b is normal at the origin and not at the
# start.
cells <- read.csv(strip.white = TRUE, text = "
  fit,            clock, sd,  loading, slope, entry,      samples
  natural,        study, 1.5, 1,       0,     none,       1000
  natural,        reset, 1.5, 1,       0,     none,       1000
  natural,        study, 1,   -1,      0,     none,       500
  natural,        study, 1.5, 1,       0,     entry,      500
  natural,        reset, 1.5, 1,       0,     entry,      500
  natural,        study, 1,   1,       0,     late start, 500
  strata,         study, 1.5, 0.5,     0.7,   none,       500
  robust,         study, 1.5, 1,       0.7,   none,       500
  interventional, study, 1.5, 1,       0.7,   entry,      500
  interventional, reset, 1.5, 0.5,     0.7,   none,       500
  refitted,       study, 1.5, 1,       0.7,   none,       500
  refitted,       reset, 1.5, 1,       0.7,   none,       500
  piecewise,      study, 1.5, 1,       0.7,   none,       500
  piecewise,      reset, 1.5, 1,       0.7,   none,       500
")
cells <- transform(
  cells,
  cell = sub(", none", "", paste0(fit, ", ", clock, " clock, loading ", loading, ", ", entry)),
  replicates = 0, stream = seq_along(fit), small = seq_along(fit) <= 2,
  from = as.double(entry == "late start")
)
level <- c(0.25, 0.06, 0.4)
treatment <- c(-0.6, -0.2, -0.2)
times <- c(2, 4)

#' @param cell One row of `cells`.
#' @param k Integer. The transition.
#' @param b,x Numeric vectors.
untreated_rate <- function(cell, k, b, x) {
  rate <- if (k == 3 && cell$clock == "reset") 0.6 else level[k]
  rate * exp(cell$slope * x + c(1, cell$loading, cell$loading)[k] * cell$sd * b)
}

#' @param cell One row of `cells`.
#' @param n Integer.
simulate_hidden <- function(cell, n = 1000) {
  m <- 3 * n
  b <- rnorm(m)
  x <- rbinom(m, 1, 0.5)
  trt <- rbinom(m, 1, if (cell$fit == "robust") 0.35 + 0.3 * x else 0.5)
  needed <- function(k) rexp(m) / untreated_rate(cell, k, b, x)
  draw <- function(k, start = 0) {
    left <- needed(k)
    early <- pmax(0, cell$from - start)
    start + pmin(left, early) + pmax(0, left - early) / exp(treatment[k] * trt)
  }
  illness <- draw(1)
  death <- draw(2)
  after <- if (cell$clock == "study") draw(3, illness) else
    illness + (needed(3) / exp(treatment[3] * trt))^(1 / 0.7)
  death <- ifelse(illness < death, after, death)
  entry <- switch(cell$entry, none = 0, entry = pmax(0, runif(m, -1, 2)), runif(m, 0.5, 2.5))
  end <- pmin(death, entry + runif(m, 2, 10))
  data <- data.frame(
    time1 = pmin(illness, end), event1 = illness <= end, time2 = end, event2 = death == end, entry,
    trt, x
  )
  head(data[death > entry, ], n)
}

#' The risks by the midpoint rule, among those healthy at the start
#' @param cell One row of `cells`.
#' @param z1,z2 Integers. The arms of illness and of death.
true_risks <- function(cell, z1, z2) {
  nodes <- expand.grid(b = seq(-6, 6, 0.1), x = 0:1)
  rate <- function(k, z) untreated_rate(cell, k, nodes$b, nodes$x) * exp(treatment[k] * z)
  leaving <- rate(1, 0) + rate(2, 0)
  weight <- dnorm(nodes$b) * exp(-leaving * cell$from)
  # The fits average over the covariates of those who entered healthy.
  healthy <- if (cell$entry == "entry") 1 / 3 - expm1(-2 * leaving) / (3 * leaving) else 1
  if (cell$fit == "interventional") {
    treated <- rate(1, 1) + rate(2, 1)
    if (cell$entry == "entry") healthy <- healthy + 1 / 3 - expm1(-2 * treated) / (3 * treated)
    weight <- weight * ave(weight * healthy, nodes$x)
  }
  leaving <- rate(1, z1) + rate(2, z2)
  vapply(times - cell$from, function(end) {
    edges <- end * seq(0, 1, length.out = 2001)^3
    fallen <- -t(diff(t(exp(-outer(leaving, edges))))) * rate(1, z1) / leaving
    since <- (end - (edges[-1] + edges[-2001]) / 2)^(if (cell$clock == "reset") 0.7 else 1)
    alive <- exp(-leaving * end) + rowSums(fallen * exp(-outer(rate(3, z2), since)))
    1 - weighted.mean(alive, weight)
  }, 0)
}

#' @param cell One row of `cells`.
truth <- function(cell) {
  risks <- Map(true_risks, list(cell), c(0, 0, 1), c(0, 1, 1))
  setNames(
    c(risks[[3]] - risks[[1]], risks[[2]] - risks[[1]], risks[[3]] - risks[[2]]),
    paste(rep(c("total", "direct", "indirect"), each = length(times)), times)
  )
}

#' @param cell One row of `cells`.
analyse <- function(cell) {
  data <- simulate_hidden(cell)
  formula <- if (cell$entry == "none") Scr(time1, event1, time2, event2) ~ x else
    Scr(time1, event1, time2, event2, entry) ~ x
  natural <- function(right, ...) scr_natural(update(formula, right), data, "trt", ...)
  fit <- switch(cell$fit,
    natural = natural(~1, clock = cell$clock, from = cell$from),
    strata = natural(~ strata(x)),
    robust = natural(~x, estimator = "robust"),
    piecewise = scr_parametric(
      formula, data, "piecewise", FALSE, clock = cell$clock, treatment = "trt"
    ),
    scr_interventional(formula, data, "trt", replicates = 0, clock = cell$clock, from = 0)
  )
  # The strength is that among those healthy at the start.
  b <- seq(-6, 6, 0.1)
  healthy <- dnorm(b) * exp(-cell$from * sum(level[1:2]) * exp(cell$sd * b))
  strength <- cell$sd * sqrt(cov.wt(cbind(b), healthy, method = "ML")$cov[1])
  effects <- as.data.frame(
    scr_sensitivity(fit, strength, times, estimand = "hazard", loading = cell$loading)
  )
  effects$quantity <- paste(effects$effect, effects$time)
  list(fit = fit, tables = list(effects))
}
