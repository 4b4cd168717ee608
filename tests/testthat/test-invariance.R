set.seed(1)
trial <- transform(scr_simulate("strata", 250), w = runif(250, 0.5, 2), site = rep(1:50, 5))
trial[c("time1", "time2")] <- ceiling(trial[c("time1", "time2")] * 100) / 100
formula <- model("x1 + x2")
despite_ties <- function(code) suppressWarnings(code, classes = "semicomp_warning_ties")

for_each_fit("row order, time unit, threads and the weights' scale change nothing", function(fitter,
  ...) {
  run <- function(data, factor = 1, threads = 2) {
    force(data)
    set.seed(2)
    fit <- quietly(fitter(
      formula, rescale_times(data, factor), weights = w, cluster = site, replicates = 6,
      control = scr_control(threads = threads, tolerance = 1e-9)
    ))
    results(fit, c(1, 3) * factor)
  }
  expected <- run(trial)
  expect_true(all(is.finite(expected[, 1])))
  expect_identical(run(trial, threads = 1), expected)
  for (seed in 1:3) {
    set.seed(seed)
    expect_identical(run(trial[sample(250), ]), expected)
  }
  for (factor in c(365.25, 1 / 7, 1e-10)) expect_equal(
    run(trial, factor), expected, tolerance = 1e-6
  )
  expect_equal(run(transform(trial, w = 1000 * w)), expected, tolerance = 1e-6)
})

for_each_fit("a covariate's origin and unit change no effect", function(fitter, method) {
  expected <- results(fitter(formula, trial))
  expect_equal(
    results(fitter(formula, transform(trial, x1 = x1 + 1e6))), expected, tolerance = 1e-6
  )
  if (method %in% c("natural", "interventional", "strata")) {
    expect_equal(
      results(fitter(formula, transform(trial, x1 = x1 * 1e-8))), expected, tolerance = 1e-6
    )
  }
})

for_each_fit("zero weights equal leaving those rows out", function(fitter, ...) {
  expect_equal(
    results(fitter(formula, trial, weights = w * (site > 10))),
    results(fitter(formula, trial[trial$site > 10, ], weights = w))
  )
})

for_each_fit("the seed fixes the replicates, and the package never sets it", function(fitter, ...) {
  run <- function() results(quietly(fitter(formula, trial, replicates = 4)))
  set.seed(3)
  first <- run()
  expect_false(identical(run(), first))
  set.seed(3)
  expect_identical(run(), first)
})

for_each_fit("one replicate gives estimates and says that it gives no errors", function(fitter,
  ...) {
  set.seed(4)
  fit <- expect_caution(
    despite_ties(fitter(formula, trial, replicates = 1)), "replicates", "One replicate"
  )
  expect_true(all(is.na(results(fit)[, 2])))
  expect_equal(results(fit)[, 1], results(despite_ties(fitter(formula, trial)))[, 1])
})

for_each_fit("few clusters warn", function(fitter, ...) {
  expect_caution(
    despite_ties(fitter(formula, trial, cluster = site %% 3)), "cluster", "only 3 clusters"
  )
})

for_each_fit("every plot draws and the summary prints", function(fitter, method) {
  set.seed(5)
  fit <- quietly(fitter(formula, trial, replicates = 5))
  for (type in method_traits[[method]]$plots) expect_silent(draw(quietly(plot(fit, type = type))))
  expect_match(printed(summary(fit)), "5 replicates")
  expect_equal(class(fit), c(paste0("scr_", method), "scr_fit"))
})

# The variants whose data or arguments differ from those of the fits above.
set.seed(6)
frail <- scr_simulate("aft", 300)
variants <- list(
  robust = list(data = trial, fit = function(data, ...) {
    scr_natural(formula, data, "trt", estimator = "robust", weights = w, cluster = site, ...)
  }),
  visits = list(data = transform(fixture("robust/visits.csv"), x1 = x), fit = function(data, ...) {
    scr_interventional(model("x1"), data, "trt", confounder = level, id = id, replicates = 0, ...)
  }),
  `AFT frailty` = list(data = frail, fit = function(data, ...) {
    scr_aft(formula, data, replicates = 0, ...)
  }),
  Bayesian = list(data = frail, fit = function(data, ...) briefly_sampled(formula, data, ...))
)

for (name in names(variants)) {
  test_that(paste0("row order, threads, time unit and origin change nothing (", name, ")"), {
    data <- variants[[name]]$data
    run <- function(data, factor = 1, threads = 2) {
      times <- intersect(c("time1", "time2", "tstart", "tstop"), names(data))
      data[times] <- data[times] * factor
      set.seed(2)
      control <- scr_control(threads = threads, tolerance = 1e-9)
      fit <- quietly(variants[[name]]$fit(data, control = control))
      if (is.null(fit$arms)) results(fit)[!is_baseline(fit), ] else results(fit, c(1, 3) * factor)
    }
    expected <- run(data)
    expect_true(all(is.finite(expected[, 1])))
    expect_identical(run(data, threads = 1), expected)
    expect_identical(run(data[rev(seq_len(nrow(data))), ]), expected)
    for (changed in list(run(data, 365.25), run(transform(data, x1 = x1 + 100)))) {
      if (name == "Bayesian") {
        # Rounding sends a chain elsewhere, and 200 draws find a mean to a tenth of its SD.
        expect_lt(max(abs(changed[, 1] - expected[, 1]) / expected[, 2]), 0.5)
      } else {
        expect_equal(changed, expected, tolerance = 1e-6)
      }
    }
  })
}
