# Ten times the subjects with each option for cohorts, each in a process of its own.
cases <- data.frame(
  fit = rep(c("natural", "interventional", "cox", "frailty"), c(2, 5, 4, 1)),
  option = c(
    "entry", "reset", "entry", "reset", "illness_time", "strata", "ties", "entry", "reset",
    "strata", "ties", "entry"
  )
)
found <- t(mapply(run_script, "cohorts-process.R", cases$fit, cases$option, USE.NAMES = FALSE))
show_table("CPU seconds with each option", data.frame(
  cases, `10,000` = found[, 1], `100,000` = found[, 2], `1,000,000` = found[, 3],
  `largest step` = pmax(found[, 2] / found[, 1], found[, 3] / found[, 2]), `peak MB` = found[, 4],
  check.names = FALSE
))
