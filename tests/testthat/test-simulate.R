# Refits a large sample from a fit, and holds what is asked of both within the refit's errors.
expect_returned <- function(fitter, data, ask, n = 12000, prepare = identity) {
  fit <- suppressMessages(quietly(fitter(data)))
  again <- suppressMessages(quietly(fitter(prepare(simulate(fit, n = n, seed = 1)[[1]]))))
  found <- quietly(ask(again))
  gaps <- abs(found$estimate - quietly(ask(fit))$estimate) / found$std.error
  expect_near(gaps, 0 * gaps, 3.5)
}
curves <- function(times, ...) function(fit) scr_curves(fit, times, ...)
deaths <- function(fit) {
  found <- predict(fit, data.frame(x = 0:1), c(1, 4), conf.int = TRUE)
  list(estimate = found$dead, std.error = (found$dead.high - found$dead.low) / 3.92)
}
terms_of <- function(fit) data.frame(estimate = coef(fit), std.error = sqrt(diag(vcov(fit))))

set.seed(1)
colon <- scr_example("colon")
cohort <- constant_cohort(600, 3, variance = 0.8)
cohort$cause <- ifelse(runif(600) < 0.3 + 0.4 * cohort$event1, "own", "other")
cohort$entry <- runif(600) * rbinom(600, 1, 0.7)
late <- subset(cohort, entry < time2)
healthy <- subset(cohort, entry < time1)

test_that("the samples of a nonparametric fit return its curves", {
  for (clock in c("study", "reset")) {
    expect_returned(\(x) scr_natural(model(), x, "trt", clock = clock), colon, curves(c(500, 2000)))
  }
  expect_returned(\(x) scr_natural(entered(), x, "trt"), late, curves(c(1.5, 4)))
  expect_returned(\(x) scr_natural(model("strata(x)"), x, "trt"), cohort, curves(c(1, 4)))
  caused <- Scr(time1, event1, time2, event2, cause = cause) ~ 1
  expect_returned(\(x) scr_natural(caused, x, "trt"), cohort, curves(c(1, 4), cause = "own"))
  coarse <- rounded_up(cohort, 1)
  expect_returned(\(x) scr_natural(model(), x, "trt"), coarse, curves(1:4))
})

test_that("the samples of an interventional fit return its curves, with either confounder", {
  adjusted <- function(formula, ...) \(x) scr_interventional(formula, x, "trt", replicates = 0, ...)
  expect_returned(adjusted(model("node4")), colon, curves(c(500, 2000)))
  expect_returned(adjusted(model("x + illness_time"), clock = "reset"), cohort, curves(c(1, 4)))
  expect_returned(
    \(x) scr_interventional(
      model("x1"), x, "trt", confounder = survival::Surv(time_l, event_l), replicates = 0
    ),
    scr_simulate("interventional", 600), curves(c(1, 3))
  )
  expect_returned(
    \(x) scr_interventional(
      model("x"), x, "trt", confounder = "level", id = "id", replicates = 0
    ),
    transform(fixture("robust/visits.csv"), level = factor(level)), curves(c(1.5, 3)), 6000
  )
})

test_that("the samples of a regression return its coefficients and frailty", {
  expect_returned(\(x) scr_cox(model("x + z"), x), cohort, terms_of)
  expect_returned(\(x) scr_cox(entered("x"), x, clock = "reset"), late, terms_of, 6000)
  expect_returned(\(x) scr_cox(model("z + strata(x)"), x, FALSE), cohort, terms_of)
  for (family in c("weibull", "piecewise", "lognormal")) {
    expect_returned(\(x) scr_parametric(model("x"), x, family = family), cohort, deaths, 6000)
  }
  expect_returned(\(x) scr_parametric(entered("x"), x, frailty = TRUE), healthy, terms_of, 6000)
})

test_that("samples are censored as the data were, and follow the weights", {
  fit <- scr_natural(model(), colon, "trt")
  drawn <- simulate(fit, n = 20000, seed = 1)[[1]]
  followed <- function(data) {
    summary(survival::survfit(survival::Surv(time2, 1 - event2) ~ trt, data), 20:27 * 100)$surv
  }
  expect_near(followed(drawn), followed(colon), 0.025)
  expect_equal(levels(drawn$trt), levels(colon$trt))
  weighted <- scr_cox(model("x"), cohort, FALSE, weights = 1 + 2 * x)
  expect_near(mean(simulate(weighted, n = 20000, seed = 1)[[1]]$x), with(
    cohort, weighted.mean(x, 1 + 2 * x)
  ), 0.01)
  expect_equal(vapply(simulate(fit, 2), nrow, 0), rep(nrow(colon), 2))
})

test_that("a pool's fits take turns, and a pilot gives a power", {
  fits <- lapply(c(-50, 50), \(shift) scr_cox(model("z"), transform(cohort, z = z + shift), FALSE))
  means <- vapply(simulate(scr_pool(fits), 3, seed = 1), \(data) mean(data$z), 0)
  expect_near(means, c(-50, 50, -50), 0.3)
  pilot <- scr_natural(model(), colon, "trt")
  own <- scr_effects(pilot, 1825, "hazard")
  power <- withr::with_seed(1, scr_power(pilot, nrow(colon), 1825, 400))
  expect_equal(power$truth, own$estimate)
  expect_near(power$power[1], pnorm(abs(own$estimate[1]) / own$std.error[1] - 1.96), 0.07)
})

test_that("the other fits refuse by name", {
  marginal <- quietly(scr_cox_marginal(model("x"), cohort, replicates = 0))
  expect_refusal(simulate(marginal), "fit", "scr_cox_marginal")
  expect_refusal(scr_power(scr_natural(entered(), late, "trt"), 100, 2), "fit", "no `entry`")
})

test_that("a confounded pilot's subjects are randomized anew for the power", {
  set.seed(2)
  data <- transform(constant_cohort(2000, 2), trt = rbinom(2000, 1, 0.1 + 0.8 * x))
  # Those with x = 1 live three times as long, whatever their arm.
  data[c("time1", "time2")] <- data[c("time1", "time2")] * (1 + 2 * data$x)
  pilots <- list(
    scr_interventional(model("x"), data, "trt", replicates = 0),
    scr_parametric(model("x"), data, "weibull", FALSE, treatment = "trt")
  )
  for (pilot in pilots) {
    power <- scr_power(pilot, 200, 3, 300)
    expect_near(power$power[1], sum(pnorm(c(-1, 1) * power$truth[1] / 0.069 - 1.96)), 0.06)
    expect_match(printed(power), "may misjudge the split")
  }
})

test_that("under entry, subjects are censored on the clock on which the data were", {
  data <- transform(constant_cohort(2000, 4), entry = (1:2000) / 1000)
  data <- data[data$time1 > data$entry, ]
  censored <- function(data) {
    subset(simulate(scr_cox(entered("x"), data, FALSE), seed = 1)[[1]], event2 == 0)
  }
  expect_equal(range(censored(data)$time2), c(5, 5))
  expect_equal(with(censored(censored_at(data, data$entry + 2)), range(time2 - entry)), c(2, 2))
})
