# Start-stop rows against three coxph() calls, and two causes of death against one.
options(semicomp.threads = 1)
rows <- run_script("registries-process.R", "ours")
theirs <- run_script("registries-process.R", "coxph")
show_table("A million start-stop rows, five covariates (targets: 1, and 3,000 MB)", data.frame(
  `CPU (s)` = rows[1], `over coxph()` = rows[1] / theirs[1], MB = rows[2], check.names = FALSE
))

set.seed(1)
data <- transform(scr_simulate("interventional", 20000), cause = rbinom(20000, 1, 0.4))
data$x1 <- data$x1 + rnorm(20000, 0, 0.4)
analyses <- list(
  natural = \(formula, ...) scr_effects(scr_natural(formula, data, "trt"), 1:5, "hazard", ...),
  robust = function(formula, ...) {
    scr_effects(scr_natural(formula, data, "trt", estimator = "robust"), 1:5, ...)
  },
  interventional = function(formula, ...) {
    scr_effects(scr_interventional(formula, data, "trt", replicates = 0), 1:5, "hazard", ...)
  },
  `the same, reset clock` = function(formula, ...) {
    fit <- scr_interventional(formula, data, "trt", replicates = 0, clock = "reset")
    scr_effects(fit, 1:5, ...)
  },
  Cox = \(formula, ...) predict(scr_cox(formula, data, FALSE), data[1:20, ], 1:5),
  `its effects` = function(formula, ...) {
    scr_effects(scr_cox(update(formula, ~ . + trt), data, FALSE), 1:5, treatment = "trt", ...)
  },
  `Cox with a frailty` = \(formula, ...) predict(scr_cox(formula, data), data[1:20, ], 1:5)
)
ratios <- vapply(analyses, function(analyse) {
  timed <- function(...) {
    arguments <- list(...)
    cpu(\() suppressWarnings(do.call(analyse, arguments)), 3, timings = 3)
  }
  timed(Scr(time1, event1, time2, event2, cause = cause) ~ x1 + x2 + x3, cause = 1) /
    timed(Scr(time1, event1, time2, event2) ~ x1 + x2 + x3)
}, 0)
show_table("Two causes over one, n = 20,000 (target: 2)", data.frame(fit = names(ratios), ratios))
options(semicomp.threads = NULL)
