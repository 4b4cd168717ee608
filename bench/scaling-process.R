library(semicomp)
source("bench/measure.R")
one_thread <- scr_control(threads = 1, starts = 1)
method <- commandArgs(TRUE)[1]
response <- Scr(time1, event1, time2, event2) ~ .
three_parts <- Scr(time1, event1, time2, event2) ~ x1 + x2 | x2 + x3 | x1 + x2 + x4

# Every data set has a continuous covariate that matters.
simulate <- function(n) {
  set.seed(1)
  data <- switch(method,
    cox = scr_simulate("aft", n),
    lognormal = scr_simulate("parametric", n, family = method),
    robust = , weibull = , piecewise = , spline = , spline_aft = scr_simulate("parametric", n),
    scr_simulate(method, n)
  )
  if (method == "natural") data$x1 <- rnorm(n, 0.3 * data$trt)
  if (method == "interventional") data$x1 <- rnorm(n, data$x1, 0.3)
  data
}

analyse <- function(data) {
  switch(method,
    natural = scr_effects(scr_natural(response, data, "trt", control = one_thread), 1:5),
    robust = scr_effects(
      scr_natural(response, data, "trt", estimator = "robust", control = one_thread), 1:3
    ),
    interventional = scr_effects(scr_interventional(
      response, data, "trt",
      confounder = quote(Surv(time_l, event_l)), replicates = 0, control = one_thread
    ), 1:5),
    strata = scr_effects(
      scr_strata(response, data, "trt", prior_sd = Inf, replicates = 0, control = one_thread), 1:5
    ),
    aft = scr_baseline(scr_aft(three_parts, data, replicates = 0, control = one_thread), 1),
    cox = scr_baseline(scr_cox(three_parts, data, control = one_thread), 1),
    cox_marginal = scr_baseline(scr_cox_marginal(response, data, 0, control = one_thread), 1),
    tidy(scr_parametric(response, data, method, control = one_thread))
  )
}

quick <- method %in% c("natural", "interventional")
seconds <- mapply(function(n, warm, timings) {
  data <- simulate(n)
  cpu(function() stopifnot(!anyNA(analyse(data)$estimate)), warm = warm, timings = timings)
}, 10^(4:6), warm = c(if (quick) 20 else 3, 0, 0), timings = c(3, if (quick) 3 else 1, 1))
cat(seconds, peak_memory(), "\n")
