# Delayed entry and the reset clock. The cumulative hazards are 0.2 t^1.2 for illness, 0.04 t^1.3
# for death and 0.6 t^0.5 for death after illness, on either clock, with treatment log hazard ratios
# -0.7, -0.3 and -0.3. Entry is uniform on (0, 3), the ill enter too, and censoring is uniform over
# the next 10 units. A normal covariate has the coefficient 1 on all three in the Cox cells, which
# have a gamma frailty of variance 1, and 0.5 in the interventional one, whose effects are at 0.
cells <- data.frame(
  fit = c("natural", "natural", "natural", "interventional", "Cox", "Cox"),
  clock = c("reset", "study", "reset", "reset", "study", "reset"), entry = 1:6 > 1,
  n = c(2000, 2000, 2000, 1000, 1000, 1000), samples = c(500, 500, 500, 200, 300, 300),
  replicates = c(0, 0, 0, 50, 0, 0), slope = c(0, 0, 0, 0.5, 1, 1), stream = 1:6
)
cells$cell <- paste0(cells$fit, ", ", cells$clock, " clock", ifelse(cells$entry, ", entry", ""))
level <- c(0.2, 0.04, 0.6)
shape <- c(1.2, 1.3, 0.5)
treatment <- c(-0.7, -0.3, -0.3)
times <- c(3, 6)

#' @param cell One row of `cells`.
simulate_cohort <- function(cell) {
  n <- 3 * cell$n
  data <- data.frame(trt = rbinom(n, 1, 0.5), x = rnorm(n), entry = cell$entry * runif(n, 0, 3))
  risk <- exp(cell$slope * data$x) * if (cell$fit == "Cox") rexp(n) else 1
  draw <- function(k, start = 0) {
    (start^shape[k] + rexp(n) / (level[k] * risk * exp(treatment[k] * data$trt)))^(1 / shape[k])
  }
  illness <- draw(1)
  death <- draw(2)
  after <- if (cell$clock == "reset") illness + draw(3) else draw(3, illness)
  death <- ifelse(illness < death, after, death)
  end <- pmin(death, data$entry + runif(n, 0, 10))
  data[c("time1", "event1", "time2", "event2")] <- list(
    pmin(illness, end), illness <= end, end, death == end
  )
  utils::head(data[death > data$entry, ], cell$n)
}

#' The risks of death at `times` for those healthy at the start, by the midpoint rule
#' @param cell One row of `cells`.
#' @param z1,z2 Integers. The arms of illness and of death.
true_risks <- function(cell, z1, z2) {
  hazard <- function(k, z, t) level[k] * exp(treatment[k] * z) * t^shape[k]
  vapply(times, function(end) {
    edges <- seq(as.double(cell$entry), end, length.out = 20001)
    middle <- (edges[-1] + edges[-20001]) / 2
    healthy <- function(z, t) {
      exp(hazard(1, z1, edges[1]) + hazard(2, z, edges[1]) - hazard(1, z1, t) - hazard(2, z, t))
    }
    fallen <- function(z) healthy(z, middle) * diff(hazard(1, z1, edges))
    further <- if (cell$clock == "reset") hazard(3, z2, end - middle) else
      hazard(3, z2, end) - hazard(3, z2, middle)
    entering <- fallen(z1) * exp(hazard(3, z1, middle))
    ill <- (cumsum(entering) - entering / 2) * exp(-hazard(3, z1, middle))
    share <- ill / (ill + healthy(z1, middle))
    blended <- (1 - share) * diff(hazard(2, z2, edges)) + share * diff(hazard(3, z2, edges))
    1 - c(healthy(z2, end) + sum(fallen(z2) * exp(-further)), exp(-sum(blended)))
  }, c(hazard = 0, prevalence = 0))
}

#' @param cell One row of `cells`.
truth <- function(cell) {
  if (cell$fit == "Cox") {
    terms <- outer(c(":trt", ":x"), c("illness", "death", "death_after"), \(a, b) paste0(b, a))
    return(c(setNames(as.vector(rbind(treatment, 1)), terms), `frailty:variance` = 1))
  }
  risks <- Map(true_risks, list(cell), c(0, 0, 1), c(0, 1, 1))
  effects <- cbind(risks[[3]] - risks[[1]], risks[[2]] - risks[[1]], risks[[3]] - risks[[2]])
  labels <- paste(rep(c("total", "direct", "indirect"), each = length(times)), times)
  setNames(as.vector(effects), outer(rownames(effects), labels, paste))
}

#' @param cell One row of `cells`.
analyse <- function(cell) {
  data <- simulate_cohort(cell)
  formula <- Scr(time1, event1, time2, event2, entry) ~ x
  if (cell$fit == "Cox") {
    fit <- scr_cox(Scr(time1, event1, time2, event2, entry) ~ trt + x, data, clock = cell$clock)
    terms <- tidy(fit, conf.int = TRUE)
    return(list(fit = fit, tables = list(cbind(terms, quantity = terms$term))))
  }
  natural <- cell$fit == "natural"
  if (natural) formula[[3]] <- 1
  fit <- (if (natural) scr_natural else scr_interventional)(
    formula, data, "trt", replicates = cell$replicates, clock = cell$clock,
    from = as.double(cell$entry)
  )
  effects <- scr_effects(fit, times, newdata = if (!natural) data.frame(x = 0))
  effects$quantity <- paste(effects$estimand, effects$effect, effects$time)
  list(fit = fit, tables = list(effects))
}
