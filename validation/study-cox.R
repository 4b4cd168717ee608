# The analytic errors of the Cox frailty model. Kats and Gorfine's Weibull baselines have shape 2,
# so their design is also a Cox model, with minus twice the coefficients. One cell has sampling
# weights, which calls for the sandwich, and one is larger, to show how the bias shrinks.
cells <- data.frame(
  cell = c(paste("variance", c(0.5, 1, 2)), "variance 1, weighted", "variance 1, n = 5000"),
  variance = c(0.5, 1, 2, 1, 1), weighted = 1:5 == 4, n = c(rep(1000, 4), 5000),
  samples = c(rep(500, 4), 200), replicates = 0, stream = 1:5
)
times <- c(0.5, 1)

#' @param cell One row of `cells`.
truth <- function(cell) {
  blocks <- rep(c("illness", "death", "death_after"), each = length(times))
  c(
    `illness:x1` = -2, `illness:x2` = -1, `death:x2` = -2, `death:x3` = -2, `death_after:x1` = -1,
    `death_after:x2` = -1, `death_after:x4` = -2, `frailty:variance` = cell$variance,
    setNames(as.vector(outer(times^2, c(1, 1.5, 1))), paste(blocks, "baseline", times))
  )
}

#' @param cell One row of `cells`.
analyse <- function(cell) {
  fit <- scr_cox(
    Scr(time1, event1, time2, event2) ~ x1 + x2 | x2 + x3 | x1 + x2 + x4,
    scr_simulate("aft", cell$n, variance = cell$variance),
    weights = if (cell$weighted) runif(cell$n, 0.2, 2)
  )
  terms <- tidy(fit, conf.int = TRUE)
  baselines <- scr_baseline(fit, times)
  list(fit = fit, tables = list(
    cbind(terms, quantity = terms$term),
    cbind(baselines, quantity = paste(baselines$block, "baseline", baselines$time))
  ))
}
