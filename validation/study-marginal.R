# The marginalized Cox model, with errors from 100 replicates, and the size of its check of the
# clock.
cells <- data.frame(
  cell = paste("variance", c(0.5, 2)), variance = c(0.5, 2), samples = 300, replicates = 100,
  stream = 1:2
)

#' @param cell One row of `cells`.
truth <- function(cell) {
  c(
    `illness:x1` = 0.5, `illness:x2` = -0.5, `death:x1` = 0.3, `death:x2` = 0.5,
    `death_after:x1` = 0.4, `death_after:x2` = -0.3, `frailty:variance` = cell$variance,
    `illness baseline` = 0.8, `death baseline` = 0.4, `death_after baseline` = 1
  )
}

#' @param cell One row of `cells`.
analyse <- function(cell) {
  data <- scr_simulate("cox_marginal", 1000, variance = cell$variance)
  fit <- scr_cox_marginal(Scr(time1, event1, time2, event2) ~ x1 + x2, data, cell$replicates)
  terms <- tidy(fit, conf.int = TRUE)
  baselines <- scr_baseline(fit, 1)
  list(fit = fit, tables = list(
    cbind(terms, quantity = terms$term),
    cbind(baselines, quantity = paste(baselines$block, "baseline")),
    data.frame(quantity = "test clock", estimate = as.double(scr_check(fit)$p.value[1] >= 0.05))
  ))
}
