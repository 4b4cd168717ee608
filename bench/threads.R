# The elapsed time of a default bootstrap on one thread and on two.
set.seed(1)
trial <- scr_simulate("strata", 1000)
elapsed <- function(threads) {
  set.seed(2)
  system.time(scr_strata(
    Scr(time1, event1, time2, event2) ~ x1 + x2, trial, "trt",
    control = scr_control(threads = threads, starts = 1)
  ))[["elapsed"]]
}
invisible(elapsed(2))
seconds <- apply(replicate(3, c(elapsed(1), elapsed(2))), 1, median)
show_table("200 replicates of scr_strata(), n = 1000", data.frame(
  `one thread (s)` = seconds[1], `two threads (s)` = seconds[2], ratio = seconds[1] / seconds[2],
  target = 1.7, check.names = FALSE
))
