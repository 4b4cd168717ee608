# The intervals of predict(), from the delta method, the replicates and the posterior, and the size
# of the check of proportional hazards. The design is Weibull with a gamma frailty, which is a Cox
# and an AFT model too.
cells <- data.frame(
  cell = c("Cox", "Cox, no frailty", "Weibull", "Weibull, sampled", "AFT, replicates"),
  variance = c(1, 0, 1, 1, 1), samples = c(500, 500, 500, 100, 100),
  replicates = c(0, 0, 0, 1, 50), stream = c(1, 2, 1, 1, 1), small = 1:5 %in% c(1, 3)
)
patient <- data.frame(trt = 1, x1 = 0.5)
times <- c(0.5, 2)

#' @param cell One row of `cells`.
truth <- function(cell) {
  shape <- c(1.2, 1.4, 1)
  rate <- c(0.5, 0.2, 0.6) * exp(c(-0.6, -0.2, -0.3) * patient$trt + c(0.5, 0.3, 0.4) * patient$x1)
  hazard <- function(k, t) rate[k] * t^shape[k]
  v <- max(cell$variance, 1e-8)
  moment <- function(h, order) exp(-(1 / v + order) * log1p(v * h))
  healthy <- function(t) hazard(1, t) + hazard(2, t)
  after <- function(s, t) moment(healthy(s) + hazard(3, t) - hazard(3, s), 1)
  ill <- vapply(times, function(t) {
    integrate(function(s) hazard(1, s) * shape[1] / s * after(s, t), 0, t, rel.tol = 1e-9)$value
  }, 0)
  well <- moment(healthy(times), 0)
  names <- paste(rep(c("healthy", "ill", "dead"), each = 2), times)
  c(setNames(c(well, ill, 1 - well - ill), names), `alive 2` = after(1, 2) / after(1, 1))
}

#' @param cell One row of `cells`.
analyse <- function(cell) {
  data <- scr_simulate("parametric", 600, variance = cell$variance)
  formula <- Scr(time1, event1, time2, event2) ~ trt + x1
  fit <- switch(cell$cell,
    Weibull = scr_parametric(formula, data),
    `Weibull, sampled` = scr_bayes(formula, data, chains = 2, draws = 300),
    `AFT, replicates` = scr_aft(formula, data, replicates = cell$replicates),
    scr_cox(formula, data, frailty = cell$variance > 0)
  )
  long <- function(name, result) {
    data.frame(
      quantity = paste(name, result$time), estimate = result[[name]],
      conf.low = result[[paste0(name, ".low")]], conf.high = result[[paste0(name, ".high")]]
    )
  }
  states <- predict(fit, patient, times, conf.int = TRUE)
  passed <- as.double(!"proportional" %in% summary(fit)$failed$check)
  test <- data.frame(quantity = "test proportional", estimate = passed)
  list(fit = fit, tables = c(
    lapply(c("healthy", "ill", "dead"), long, states),
    list(long("alive", predict(fit, patient, 2, "after_illness", 1, conf.int = TRUE))),
    if (!inherits(fit, "scr_aft")) list(test)
  ))
}
