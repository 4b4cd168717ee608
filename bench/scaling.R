# One estimate and its effects at three sizes. Each method has a new process with no option set.
methods <- c(
  "natural", "robust", "interventional", "strata", "aft", "cox", "cox_marginal", "weibull",
  "piecewise", "spline", "lognormal", "spline_aft"
)
if (any(methods %in% commandArgs(TRUE))) methods <- intersect(methods, commandArgs(TRUE))
figures <- t(vapply(methods, function(method) run_script("scaling-process.R", method), numeric(4)))
show_table("CPU seconds by sample size (targets: steps of at most 15, and under 4,096 MB)",
  data.frame(
  method = methods, `10,000` = figures[, 1], `100,000` = figures[, 2], `1,000,000` = figures[, 3],
  `step 1` = figures[, 2] / figures[, 1], `step 2` = figures[, 3] / figures[, 2],
  `peak (MB)` = round(figures[, 4]), check.names = FALSE
))
