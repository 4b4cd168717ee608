# Tables 2 to 4 and S1 of Kats and Gorfine. For S1 they give only the shares censored, 17% and 19%,
# which censoring uniform on (0, 5) comes near. The tolerance is their own for the variance, but
# for the cell with 5,000 frailty replicates.
cells <- data.frame(
  variance = c(1, 0.5, 2, 1, 0.5, 2, 0), frailty = rep(c(TRUE, FALSE), c(3, 4)),
  censoring = c(rep(15, 6), 5), samples = 100, replicates = c(50, 0, 0, 50, 0, 0, 0),
  stream = c(1:3, 1:4), tolerance = c(1e-3, rep(1e-4, 6))
)
cells$cell <- paste0(
  "variance ", cells$variance, ", ", ifelse(cells$frailty, "frailty", "no frailty"), " fitted"
)
times <- c(0.2, 0.4, 0.6, 0.8, 1)

#' @param cell One row of `cells`.
truth <- function(cell) {
  blocks <- rep(c("illness", "death", "death_after"), each = length(times))
  c(
    `illness:x1` = 1, `illness:x2` = 0.5, `death:x2` = 1, `death:x3` = 1, `death_after:x1` = 0.5,
    `death_after:x2` = 0.5, `death_after:x4` = 1, `frailty:variance` = cell$variance,
    setNames(as.vector(outer(times^2, c(1, 1.5, 1))), paste(blocks, "baseline", times))
  )
}

#' @param cell One row of `cells`.
analyse <- function(cell) {
  fit <- scr_aft(
    Scr(time1, event1, time2, event2) ~ x1 + x2 | x2 + x3 | x1 + x2 + x4,
    scr_simulate("aft", 1000, variance = cell$variance, censoring = cell$censoring),
    frailty = cell$frailty, replicates = cell$replicates,
    control = scr_control(tolerance = cell$tolerance)
  )
  terms <- tidy(fit, conf.int = TRUE)
  tables <- list(cbind(terms, quantity = terms$term))
  if (cell$frailty || cell$variance == 0) {
    baselines <- scr_baseline(fit, times)
    tables[[2]] <- cbind(baselines, quantity = paste(baselines$block, "baseline", baselines$time))
  }
  list(fit = fit, tables = tables)
}
