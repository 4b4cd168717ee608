analyse <- function(trial) {
  fit <- scr_natural(Scr(time1, event1, time2, event2) ~ 1, trial, "trt")
  scr_effects(fit, 1825)
}
cold <- system.time({
  library(semicomp)
  trial <- scr_example("colon")
  analyse(trial)
})
for (k in 1:100) analyse(trial)
warm <- system.time(for (k in 1:50) analyse(trial)) / 50
source("bench/measure.R")
cat(sum(cold[1:2]), cold[[3]], sum(warm[1:2]), warm[[3]], peak_memory(), "\n")
