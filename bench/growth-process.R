# For one fit: what ten times the subjects, new rows or times cost each function that takes them.
library(semicomp)
source("bench/measure.R")
source("bench/growth-steps.R")
options(semicomp.threads = 1)
method <- commandArgs(TRUE)[1]
two <- Scr(time1, event1, time2, event2) ~ x1 + x2
grDevices::pdf(NULL)

simulate <- function(n) {
  set.seed(1)
  design <- if (method %in% c("strata", "aft")) method else "parametric"
  transform(scr_simulate(design, n), x2 = runif(n))
}

after_illness <- function(term) {
  eval(bquote(Scr(time1, event1, time2, event2) ~ x1 + x2 | x1 + x2 | x1 + .(term)))
}

estimate <- function(data) {
  switch(method,
    natural = scr_natural(two, data, "trt"),
    interventional = scr_interventional(two, data, "trt", replicates = 4),
    strata = scr_strata(two, data, "trt", replicates = 4, control = scr_control(starts = 1)),
    aft = scr_aft(two, data, replicates = 4),
    cox = scr_cox(two, data),
    illness_time = scr_cox(after_illness(quote(x2 + illness_time)), data),
    mixed_term = scr_cox(after_illness(quote(log(x2 + 4 + illness_time))), data),
    step_term = scr_cox(after_illness(quote(I(4 * x2 + illness_time > 3))), data),
    spline_term = scr_cox(after_illness(quote(splines::bs(4 * x2 + illness_time, 6))), data),
    cox_marginal = scr_cox_marginal(two, data, replicates = 4),
    parametric = scr_parametric(two, data, treatment = "trt"),
    bayes = scr_bayes(two, data, treatment = "trt", chains = 1, draws = 100)
  )
}

by_subjects <- alist(
  fit = estimate(data), summary = utils::capture.output(print(summary(fit))), tidy = tidy(fit),
  plot = ggplot2::ggplot_build(autoplot(fit)), scr_check = scr_check(fit),
  scr_effects = scr_effects(fit, pi / 2:3), scr_curves = scr_curves(fit, pi / 2:3),
  scr_proportion = scr_proportion(fit, pi / 2:3), scr_baseline = scr_baseline(fit, pi / 2:3),
  scr_pathways = scr_pathways(fit), scr_monotonicity = scr_monotonicity(fit),
  scr_at_risk = scr_at_risk(fit), scr_gof = scr_gof(fit), residuals = residuals(fit),
  scr_sensitivity = scr_sensitivity(fit, 0.5, 1), predict = predict(fit),
  `predict, after illness` = predict(fit, times = 2, type = "after_illness"),
  `predict, frailty` = predict(fit, type = "frailty"),
  `predict, limits` = predict(fit, data[1:5, ], 2, conf.int = TRUE),
  scr_pool = tidy(scr_pool(list(fit, fit))), anova = anova(fit)
)
by_rows <- alist(
  predict = predict(fit, rows), `predict, limits` = predict(fit, rows, 2, conf.int = TRUE),
  scr_effects = scr_effects(fit, 2, newdata = rows)
)
by_times <- alist(
  scr_effects = scr_effects(fit, times), scr_baseline = scr_baseline(fit, times),
  `scr_effects, band` = scr_effects(fit, times, interval = "band"),
  scr_at_risk = scr_at_risk(fit, times), predict = predict(fit, data[1:20, ], times)
)

fitted_to <- function(n) list(data = simulate(n), fit = suppressWarnings(estimate(simulate(n))))
usual <- fitted_to(2000)
with_rows <- function(n) c(usual, list(rows = usual$data[seq_len(n), ]))
with_times <- function(n) c(usual, list(times = seq(0.2, 2, length.out = n)))
table <- rbind(
  steps("subjects", by_subjects, usual, fitted_to(20000)),
  steps("rows", by_rows, with_rows(100), with_rows(1000)),
  steps("times", by_times, with_times(20), with_times(200))
)
utils::write.csv(data.frame(method, table), row.names = FALSE)
