# The colon analysis as the first call of a new R process, against the same call warm.
if (!exists("yardstick")) yardstick <- measure_yardstick()
figures <- apply(replicate(5, run_script("cold-process.R")), 1, median)
show_table("The colon analysis in a new R process", data.frame(
  call = c("first, with library() and Java's start", "warm"),
  `CPU (s)` = figures[c(1, 3)], `elapsed (s)` = figures[c(2, 4)],
  yardsticks = figures[c(1, 3)] / yardstick, check.names = FALSE
))
cat("Peak memory:", round(figures[5]), "MB. The target for the first call is under 2 yardsticks.\n")
