rotterdam <- published_rotterdam()
ten <- model(paste(names(rotterdam)[5:14], collapse = " + "))
parts <- "x1 + x2 | x2 + x3 | x1 + x3"
colon <- transform(scr_example("colon"), trt = as.integer(trt) - 1)
patient <- data.frame(x1 = 0.5, x2 = 1, x3 = -0.5)

# These data are no Weibull's; test-parametric.R covers what the fit says of that.
weibull <- function(...) {
  suppressWarnings(scr_parametric(...), classes = "semicomp_warning_baseline")
}

# The reference's coefficients beside ours, after checking the log-likelihood.
beside <- function(fit, expected) {
  if (is.character(expected)) expected <- model_fixture(expected)
  last <- expected$term == "loglik"
  if (any(last)) expect_near(as.double(logLik(fit)), expected$estimate[last], 1e-3)
  expected <- expected[!last, ]
  ours <- tidy(fit)
  cbind(expected, ours = ours[match(paste0(expected$block, ":", expected$term), ours$term), ])
}

expect_reference <- function(fit, expected, estimates = 1e-4, errors = 0.01, peer = NULL) {
  both <- beside(fit, expected)
  finite <- is.finite(both$estimate)
  testthat::expect_equal(both$ours.estimate[!finite], both$estimate[!finite])
  both <- both[finite, ]
  expect_near(both$ours.estimate, both$estimate, estimates)
  known <- !is.na(both$std.error)
  expect_near((both$ours.std.error / both$std.error)[known], rep(1, sum(known)), errors)
  if (!is.null(peer)) expect_near(both$ours.estimate, both$peer, peer)
  invisible(both)
}

expect_apart <- function(both, column, coefficients, variance) {
  gap <- abs(both$ours.estimate - both[[column]])
  testthat::expect_lte(max(gap[both$block != "frailty"], na.rm = TRUE), coefficients)
  if (!missing(variance)) testthat::expect_lte(gap[both$block == "frailty"], variance)
}

test_that("the marginalized model meets its references", {
  set.seed(1)
  fit <- scr_cox_marginal(model(parts), model_fixture("marginal"))
  expect_apart(expect_reference(fit, "marginal-expected", errors = 0.2), "peer", 0.006, 0.13)
  expected <- model_fixture("marginal-predicted")
  expect_near(as.matrix(predict(fit, patient, expected$time)[-1]), as.matrix(expected[1:4]), 1e-5)
  alive <- predict(fit, patient, expected$time, "after_illness", 0.25)$alive
  expect_near(alive, expected$after_illness, 1e-5)

  fit <- scr_cox_marginal(ten, rotterdam, 100)
  both <- expect_reference(fit, "marginal-rotterdam", errors = 0.3)
  expect_apart(both, "peer", 0.06, 0.16)
  expect_apart(both, "published", 0.14)
  expect_equal(scr_solutions(fit)$`frailty:variance`, c(2.15, 0), tolerance = 0.01)

  mgus2 <- with(survival::mgus2, data.frame(
    time1 = ptime, event1 = pstat, time2 = futime, event2 = death, trt = 1 * (sex == "M"), age
  ))
  both <- beside(scr_cox_marginal(model("trt + age"), mgus2, 0), "marginal-mgus2")
  expect_near(both$ours.estimate, both$estimate, 1e-4)
})

test_that("Weibull and piecewise fits meet their references", {
  expect_reference(weibull(ten, rotterdam), "weibull-rotterdam-study", peer = 1e-3)
  reset <- weibull(ten, rotterdam, clock = "reset")
  expect_reference(reset, "weibull-rotterdam-reset", peer = 1e-3)
  fit <- weibull(model("trt + age + node4"), colon, clock = "reset")
  expect_reference(fit, "weibull-colon-reset")
  expect_match(printed(fit), "0.5 earlier (6 subjects)", fixed = TRUE)
  expect_reference(scr_parametric(ten, rotterdam, "piecewise"), "piecewise-rotterdam")
})

test_that("log-normal fits meet their references", {
  for (clock in c("study", "reset")) {
    fit <- scr_parametric(model(parts), model_fixture("lognormal"), "lognormal", clock = clock)
    expect_reference(fit, paste0("lognormal-", clock))
  }
  data <- model_fixture("visits-lognormal")
  fit <- scr_parametric(visited(parts), data, "lognormal", clock = "reset")
  expect_reference(fit, "visits-lognormal-reset")
})

test_that("fits under entry and visits meet their references", {
  fit <- function(...) scr_parametric(visited(parts), model_fixture("visits"), ...)
  reset <- fit(clock = "reset")
  expect_reference(reset, "visits-weibull-reset")
  expected <- model_fixture("visits-predicted")
  states <- predict(reset, patient, expected$time, from = 0.25)
  expect_near(as.matrix(states[names(expected)]), as.matrix(expected), 1e-5)
  expect_reference(fit(), "visits-weibull-study")
  expect_reference(fit("piecewise", df = 4, clock = "reset"), "visits-piecewise-reset")
  spline <- fit("spline", df = 5)
  expect_reference(spline, "visits-spline-study", 1e-3)
  expect_match(printed(spline), "-Inf is a term at its boundary")
})

test_that("the spline AFT model meets its references", {
  expected <- split(model_fixture("spline-aft"), model_fixture("spline-aft")$data)
  check <- function(name, data, frailty = TRUE) {
    formula <- formula_of(paste0(expected[[name]]$block, ":", expected[[name]]$term))
    fit <- scr_parametric(formula, data, "spline_aft", frailty)
    expect_reference(fit, expected[[name]], 1e-3, 0.02)
    fit
  }
  check("aft", fixture("aft.csv"))
  fit <- expect_caution(check("rotterdam", rotterdam), "maxima", "2.39 and another maximum at 0")
  expect_equal(-diff(scr_solutions(fit)$logLik), 1.5, tolerance = 0.05)
  expect_match(capture_warnings(check("colon", colon, FALSE)), "illness:node4", all = FALSE)
})

test_that("posteriors meet their references", {
  skip_if_not_installed("posterior")
  check <- function(name, ...) {
    both <- beside(suppressWarnings(scr_bayes(...), classes = "semicomp_warning_baseline"), name)
    joint <- sqrt(both$mcse^2 + both$ours.mcse^2)
    expect_lt(max(abs(both$ours.estimate - both$estimate) / joint), 4)
    expect_near(both$ours.std.error / both$std.error, rep(1, nrow(both)), 0.1)
  }
  set.seed(1)
  centred <- replace(rotterdam, 5:14, scale(rotterdam[5:14], scale = FALSE))
  check("bayes-weibull-rotterdam", ten, centred)
  check("bayes-lognormal", model(parts), model_fixture("lognormal"), "lognormal", clock = "reset")
})
