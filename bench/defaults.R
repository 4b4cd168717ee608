# The calls that users wait for, with their defaults and intervals, in CPU time on all threads.
yardstick <- measure_yardstick()
colon <- scr_example("colon")
rotterdam <- scr_example("rotterdam")
response <- "Scr(time1, event1, time2, event2) ~"
with_terms <- function(terms) as.formula(paste(response, terms))
seeded <- function(work) {
  function() {
    set.seed(1)
    suppressWarnings(work())
  }
}
seven <- with_terms("age + log(nodes) + log1p(er) + log1p(pgr) + meno + size + grade")
seconds <- vapply(list(
  function() scr_aft(with_terms("trt + age + node4"), colon),
  function() scr_interventional(seven, rotterdam, "hormon", frailty = TRUE),
  function() scr_strata(with_terms("age + node4"), colon, "trt", prior_sd = 2.5)
), function(work) cpu(seeded(work), timings = 3), 0)
show_table(sprintf("Default calls (a yardstick is %.2f s)", yardstick), data.frame(
  call = c("AFT, colon", "interventional with frailty, Rotterdam", "strata, colon"),
  `CPU (s)` = seconds, yardsticks = seconds / yardstick, target = c(25, 30, 10), check.names = FALSE
))

seconds <- vapply(c(2000, 20000), function(n) {
  set.seed(1)
  fit <- scr_cox(with_terms("x1 + x2 | x2 + x3 | x1 + x2 + x4"), scr_simulate("aft", n))
  cpu(function() predict(fit), warm = 3)
}, 0)
show_table("predict() of a Cox frailty fit's own subjects", data.frame(
  `2,000 (s)` = seconds[1], `20,000 (s)` = seconds[2], step = seconds[2] / seconds[1], target = 15,
  check.names = FALSE
))

# The scaling part times these on one thread; here they have their default threads.
set.seed(1)
million <- scr_simulate("aft", 1e6)
three_parts <- with_terms("x1 + x2 | x2 + x3 | x1 + x2 + x4")
seconds <- rbind(
  system.time(suppressWarnings(scr_aft(three_parts, million, replicates = 0))),
  system.time(suppressWarnings(scr_cox(three_parts, million)))
)
rm(million)
show_table("One frailty estimate at a million subjects", data.frame(
  fit = c("AFT", "Cox"), `CPU (s)` = rowSums(seconds[, 1:2]), `elapsed (s)` = seconds[, 3],
  yardsticks = rowSums(seconds[, 1:2]) / yardstick, target = c(120, 30), check.names = FALSE
))
