# What follows a mediation fit: errors without replicates, finer splits, subgroups and sensitivity.
yardstick <- measure_yardstick()
options(semicomp.threads = 1)
on <- function(terms) as.formula(paste("Scr(time1, event1, time2, event2) ~", terms))
timed <- function(work, warm = 3) cpu(function() suppressWarnings(work()), warm, timings = 3)
colon <- scr_example("colon")
fits <- list(
  natural = scr_natural(on(1), colon, "trt"),
  robust = scr_natural(on("age + node4"), colon, "trt", estimator = "robust"),
  `reset clock` = scr_natural(on(1), colon, "trt", clock = "reset"),
  piecewise = scr_parametric(on("age + node4"), colon, "piecewise", FALSE, treatment = "trt"),
  `interventional, refitted` = scr_interventional(on("age + node4"), colon, "trt", replicates = 0)
)
seconds <- vapply(fits, function(fit) timed(function() summary(scr_sensitivity(fit)), 2), 0)
show_table("The default scr_sensitivity() on colon, with its summary (target: 2)", data.frame(
  fit = names(fits), `CPU (s)` = seconds, yardsticks = seconds / yardstick, check.names = FALSE
))

sample_of <- function(n) {
  set.seed(1)
  transform(scr_simulate("interventional", n), group = seq_len(n) %% 4)
}
steps <- vapply(c("study", "reset"), function(clock) {
  seconds <- vapply(c(5000, 50000), function(n) {
    fit <- scr_natural(on(1), sample_of(n), "trt", clock = clock)
    timed(function() summary(scr_sensitivity(fit, times = 5)), 1)
  }, 0)
  seconds[2] / seconds[1]
}, 0)
exposed <- vapply(c(10000, 100000), function(n) {
  fit <- scr_cox(on("trt + x1 + x2"), transform(sample_of(n), x1 = x1 + rnorm(n)), FALSE)
  timed(function() scr_effects(fit, 5, treatment = "trt"), 1)
}, 0)
data <- sample_of(20000)
natural <- function() scr_natural(on("x1 + x2"), data, "trt")
modelled <- function(replicates, rows = TRUE) {
  scr_interventional(on("x1 + x2 + x3"), data[rows, ], "trt", replicates = replicates)
}
ratio <- function(work, against) timed(work) / timed(against)
fit <- modelled(0)
weighted <- natural()
two <- function() scr_effects(fit, 1:5, "hazard")
ratios <- c(
  `sensitivity, 50,000 over 5,000 subjects` = steps[[1]],
  `the same on the reset clock` = steps[[2]],
  `a Cox fit's effects, 100,000 over 10,000` = exposed[2] / exposed[1],
  `paths over two parts` = ratio(function() scr_effects(fit, 1:5, split = "paths"), two),
  `four parts over two` = ratio(function() scr_effects(fit, 1:5, split = "four"), two),
  `four subgroups over one fit` = ratio(
    function() scr_subgroups(weighted, ~group, 5, data), function() scr_effects(natural(), 5)
  ),
  `analytic errors over 200 replicates` = ratio(
    function() scr_effects(modelled(0, 1:2000), 1:5),
    function() scr_effects(modelled(200, 1:2000), 1:5)
  )
)
show_table("Ratios of CPU time", data.frame(
  work = names(ratios), ratio = ratios, target = c(15, 15, 15, 2, 2, 1, 0.2)
))
options(semicomp.threads = NULL)
