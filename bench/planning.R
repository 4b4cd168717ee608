# The power of a planned trial, in yardsticks.
design <- scr_design(
  rates = c(illness = 0.2, death = 0.03, death_after = 0.6),
  ratios = c(illness = 0.6, death = 1, death_after = 0.8), follow_up = 4, accrual = 2
)
set.seed(1)
first <- cpu(\() scr_power(design, 600, 4), timings = 1)
seconds <- c(first, cpu(\() scr_power(design, 600, 4), timings = 3))
show_table("1,000 trials of 600 (target: 5 yardsticks)", data.frame(
  call = c("first", "later"), `CPU (s)` = seconds, yardsticks = seconds / measure_yardstick(),
  check.names = FALSE
))
