# Indirect effects that are products of two modest terms, with analytic errors from four fits.
# Hazards are constant. Treatment multiplies that of illness by `illness`, and illness that of death
# by `death`. A band at one time is a pointwise interval that follows the skew.
cells <- expand.grid(fit = c("natural", "interventional", "cox", "parametric"), stream = 1:2)
cells <- transform(
  cells, cell = paste0(fit, "; ", c("weak", "moderate")[stream]), illness = c(1.3, 1.5)[stream],
  death = c(1.6, 2.2)[stream], samples = 1500, replicates = 0, small = 1:8 == 5
)
times <- 3:6

#' @param cell One row of `cells`.
#' @param at Numeric vector of times.
indirect <- function(cell, at) {
  survival <- function(illness, after = 0.1 * cell$death) {
    healthy <- exp(-(illness + 0.1) * at)
    healthy + illness * (healthy - exp(-after * at)) / (after - illness - 0.1)
  }
  survival(0.2) - survival(0.2 * cell$illness)
}

#' @param cell One row of `cells`.
truth <- function(cell) c(`indirect 5` = indirect(cell, 5))

#' @param cell One row of `cells`.
#' @param n Integer.
simulate <- function(cell, n) {
  trt <- rbinom(n, 1, 0.5)
  onset <- rexp(n, 0.2 * cell$illness^trt)
  death <- rexp(n, 0.1)
  death <- ifelse(onset < death, onset + rexp(n, 0.1 * cell$death), death)
  end <- pmin(death, runif(n, 4, 12))
  time1 <- pmin(onset, end)
  data.frame(time1, event1 = onset < end, time2 = end, event2 = death == end, trt)
}

#' @param cell One row of `cells`.
analyse <- function(cell) {
  data <- simulate(cell, 500)
  formula <- Scr(time1, event1, time2, event2) ~ 1
  fit <- switch(as.character(cell$fit),
    natural = scr_natural(formula, data, "trt"),
    interventional = scr_interventional(formula, data, "trt", replicates = 0),
    cox = scr_cox(update(formula, ~trt), data, frailty = FALSE),
    parametric = scr_parametric(formula, data, treatment = "trt", frailty = FALSE)
  )
  effect <- function(at, interval) {
    treatment <- if (cell$fit == "cox") "trt"
    all <- scr_effects(fit, at, "hazard", interval = interval, treatment = treatment)
    cbind(all[all$effect == "indirect", ], truth = indirect(cell, at))
  }
  covers <- function(band) all(band$conf.low <= band$truth & band$truth <= band$conf.high)
  band <- effect(times, "band")
  # The side that is not moved is the symmetric band's.
  reach <- pmin(band$conf.high - band$estimate, band$estimate - band$conf.low)
  covered <- c(
    `band indirect` = covers(band), `band indirect at 5` = covers(effect(5, "band")),
    `band indirect if symmetric` = all(abs(band$estimate - band$truth) <= reach)
  )
  list(fit = fit, tables = list(
    transform(effect(5, "wald"), quantity = "indirect 5"),
    data.frame(quantity = names(covered), estimate = as.double(covered))
  ))
}
