# One estimate on one thread in a warm JVM, against other programs.
for (helper in Sys.glob("tests/testthat/helper-*.R")) source(helper)
reference <- function(name) read.csv(file.path("tests", "testthat", "fixtures", name))
one_thread <- scr_control(threads = 1, starts = 1)
yardstick <- measure_yardstick()

set.seed(1)
natural <- scr_simulate("natural", 1e4)
confounded <- reference("interventional-confounded.csv")
strata <- reference("strata.csv")
aft <- reference("aft.csv")
rotterdam <- published_rotterdam()
terms <- names(rotterdam)[5:14]
large <- transform(scr_simulate("aft", 2e5, variance = 0), x5 = rnorm(2e5))
adjusted <- transform(scr_simulate("natural", 2000), x1 = rbinom(2000, 1, 0.5), x2 = runif(2000))

ours <- c(
  cpu(warm = 60, batch = 10, function() {
    fit <- scr_natural(model(), natural, "trt", control = one_thread)
    scr_effects(fit, seq(0.06, 6, by = 0.06))
  }),
  cpu(warm = 10, batch = 2, function() {
    fit <- scr_natural(
      model("x1 + x2"), adjusted, "trt", estimator = "robust", control = one_thread
    )
    scr_effects(fit, seq(0.06, 6, by = 0.06))
  }),
  cpu(warm = 200, batch = 20, function() {
    scr_curves(scr_interventional(
      model("x1 + x2 + x3"), confounded, "trt",
      confounder = quote(Surv(time_l, event_l)), replicates = 0, control = one_thread
    ), 1:5 * 2)
  }),
  cpu(warm = 80, batch = 10, function() {
    scr_strata(
      model("x1 + x2"), strata, "trt", prior_sd = Inf, replicates = 0, control = one_thread
    )
  }),
  cpu(warm = 40, function() {
    scr_aft(model("x1 + x2 | x2 + x3 | x1 + x2 + x4"), aft, replicates = 0, control = one_thread)
  }),
  cpu(warm = 30, batch = 4, function() {
    scr_cox(model(paste(terms, collapse = " + ")), rotterdam, control = one_thread)
  }),
  cpu(warm = 4, function() {
    scr_cox(model("x1 + x2 + x3 + x4 + x5"), large, frailty = FALSE, control = one_thread)
  })
)

stacked <- stacked_rows(rotterdam, terms, shift = 1e-4)
ill <- large[large$event1 == 1, ]
breslow <- function(response, data) {
  formula <- reformulate(paste0("x", 1:5), paste0("survival::Surv(", response, ")"))
  survival::coxph(formula, data, ties = "breslow", timefix = FALSE)
}
theirs <- c(
  c(20, 37, 15, 13, 900) * yardstick,
  cpu(timings = 1, function() {
    formula <- cox_formula("z + strata(transition) + frailty(id)")
    suppressWarnings(survival::coxph(formula, stacked, ties = "breslow"))
  }),
  cpu(timings = 3, function() {
    breslow("time1, event1", large)
    breslow("time1, event2 & !event1", large)
    breslow("time1, time2, event2", ill)
  })
)

show_table(sprintf("Against other programs (a yardstick is %.2f s)", yardstick), data.frame(
  work = c(
    "natural, errors at 100 times, n = 10,000", "the same, robust, n = 2,000",
    "interventional and its curves",
    "strata, one start",
    "AFT with frailty", "Cox with frailty, Rotterdam", "Cox without, n = 200,000"
  ),
  against = c(
    "tteICE", "tteICE", "authors' R", "authors' C++", "authors' R and C++", "coxph", "three coxph"
  ),
  `ours (s)` = ours, `theirs (s)` = theirs, ratio = theirs / ours,
  target = c(1000, 100, 1000, 1000, 3000, 300, 3), check.names = FALSE
))
