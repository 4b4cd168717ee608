# One first call on 200,000 subjects with five start-stop rows each.
library(semicomp)
source("bench/measure.R")
options(semicomp.threads = 1)
set.seed(1)
rows <- cbind(scr_simulate("parametric", 2e5), id = 1:2e5)[rep(1:2e5, each = 5), ]
rows <- transform(rows, tstart = time2 * 0:4 / 5, tstop = time2 * 1:5 / 5, a = rnorm(1e6))
rows[c("b", "c")] <- rnorm(2e6)
terms <- ~ trt + x1 + a + b + c
work <- if (commandArgs(TRUE) == "ours") {
  \() scr_cox(update(terms, Scr(time1, event1, time2, event2) ~ .), rows, FALSE, id = "id")
} else {
  healthy <- transform(subset(rows, tstart < time1), tstop = pmin(tstop, time1))
  ill <- transform(subset(rows, event1 & tstop > time1), tstart = pmax(tstart, time1))
  parts <- list(
    transform(healthy, event = event1 & tstop == time1),
    transform(healthy, event = !event1 & event2 & tstop == time2),
    transform(ill, event = event2 & tstop == time2)
  )
  formula <- update(terms, survival::Surv(tstart, tstop, event) ~ .)
  \() lapply(parts, \(part) survival::coxph(formula, part, timefix = FALSE))
}
cat(cpu(work, timings = 1), peak_memory(), "\n")
