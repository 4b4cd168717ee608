library(semicomp)
source("bench/measure.R")
one_thread <- scr_control(threads = 1)
method <- commandArgs(TRUE)[1]
option <- commandArgs(TRUE)[2]
study <- new.env()
sys.source("validation/study-cohorts.R", study)
clock <- if (option == "reset") "reset" else "study"

simulate <- function(n) {
  set.seed(1)
  data <- study$simulate_cohort(data.frame(
    fit = if (method == "frailty") "Cox" else method, clock, entry = option == "entry", n,
    slope = 0.5
  ))
  data$site <- sample(20, n, replace = TRUE)
  if (option == "ties") data[c("time1", "time2")] <- ceiling(12 * data[c("time1", "time2")]) / 12
  data
}

right <- switch(option, strata = "x + strata(site)", illness_time = "x + illness_time", "x")
formula <- as.formula(paste("Scr(time1, event1, time2, event2, entry) ~ trt +", right))
analyse <- function(data) {
  suppressWarnings(classes = "semicomp_warning", switch(method,
    natural = scr_effects(
      scr_natural(formula, data, "trt", clock = clock, control = one_thread), 1:5
    ),
    interventional = scr_effects(
      scr_interventional(formula, data, "trt", replicates = 0, clock = clock, control = one_thread),
      1:5
    ),
    tidy(scr_cox(formula, data, method == "frailty", clock = clock, control = one_thread))
  ))
}

seconds <- mapply(function(n, warm, timings) {
  data <- simulate(n)
  cpu(function() stopifnot(!anyNA(analyse(data)$estimate)), warm = warm, timings = timings)
}, 10^(4:6), warm = c(3, 0, 0), timings = c(3, 1, 1))
cat(seconds, peak_memory(), "\n")
