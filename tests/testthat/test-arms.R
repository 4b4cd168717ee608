colon <- scr_example("colon")

# Treated minus control in the risk of death, by the survival package.
kaplan_meier <- function(data, time) {
  -diff(summary(survival::survfit(survival::Surv(time2, event2) ~ trt, data), time)$surv)
}

test_that("the default family gives way to pieces where the Weibull loses the arms' difference", {
  formula <- model("node4 + age + sex")
  fit <- function(...) {
    suppressWarnings(
      scr_parametric(formula, colon, ..., treatment = "trt"), classes = "semicomp_warning_maxima"
    )
  }
  usual <- expect_caution(fit(), "family", "piecewise")
  expect_near(scr_effects(usual, 1825)$estimate[1], kaplan_meier(colon, 1825), 0.01)
  expect_equal(coef(usual), coef(fit("piecewise")))
  expect_equal(update(usual, evaluate = FALSE)$family, "piecewise")
  named <- expect_caution(fit("weibull"), "misfit")
  expect_near(scr_effects(named, 1825)$estimate[1], -0.029, 5e-4)
  expect_equal(summary(named)$failed$check[nrow(summary(named)$failed)], "arms")
  expect_no_match(printed(summary(named)), "No check failed")
})

test_that("other families, the reset clock and a posterior are held against the arms too", {
  fit <- function(...) scr_parametric(model("node4 + age"), colon, ..., treatment = "trt")
  expect_match(quietly(fit("spline_aft"))$notes, "does not follow the arms", all = FALSE)
  expect_match(quietly(fit("weibull", clock = "reset"))$notes, "does not follow", all = FALSE)
  expect_silent(fit("piecewise", clock = "reset"))
  set.seed(1)
  sampled <- function(...) briefly_sampled(model("node4"), colon, ..., treatment = "trt")
  expect_match(quietly(sampled("weibull"))$notes, "does not follow the arms", all = FALSE)
  expect_match(printed(expect_caution(sampled(), "family")), "^Piecewise")
})

test_that("summary() shows both differences, of which the observed is Aalen and Johansen's", {
  fits <- list(
    scr_interventional(model("node4"), colon, "trt", replicates = 0),
    scr_natural(model(), colon, "trt", clock = "reset"),
    quietly(fitters$strata(model("node4 + age"), colon))
  )
  for (fit in fits) {
    shown <- summary(fit)
    expected <- scr_effects(scr_natural(model(), colon, "trt"), shown$agreement$time, "hazard")
    expected <- expected[expected$effect == "total", ]
    expect_near(shown$agreement$observed, expected$estimate, 1e-10)
    expect_near(shown$agreement$std.error, expected$std.error, 1e-3)
    expect_match(printed(shown), "by the model without a model")
  }
  own <- lapply(split(colon, colon$trt), function(arm) {
    curves <- scr_curves(fits[[1]], 1000, "hazard", newdata = arm)
    tapply(curves$estimate, curves$illness_arm + curves$death_arm, mean)
  })
  expect_near(summary(fits[[1]])$agreement$fitted[2], own[[2]][["2"]] - own[[1]][["0"]], 1e-6)
  expect_null(summary(scr_natural(model(), colon, "trt"))$agreement)
})

test_that("the observed risks' errors under entry, weights and clusters are the jackknife's", {
  data <- transform(fixture("cohorts/entry.csv"), w = 1 + (x > 0), site = rep(1:8, 100))
  observed <- function(data) {
    fit <- quietly(scr_natural(entered(), data, "trt", weights = w, cluster = site, from = 1))
    observed_risks(fit, 4, variances = TRUE)
  }
  influence <- sapply(1:8, function(moved) {
    risks <- function(by) observed(transform(data, w = w * (1 + by * (site == moved))))$risks
    (risks(1e-5) - risks(-1e-5)) / 2e-5
  })
  expected <- rowSums(rbind(influence, influence[2, ] - influence[1, ])^2)
  expect_near(observed(data)$variances, expected, 1e-9)
})

test_that("under visits the check and its plot go by the dates of death", {
  data <- transform(
    colon, last_healthy = ifelse(event1 == 1, pmax(0, time1 - 90), time2), entry = 0
  )
  fit <- quietly(scr_parametric(visited("node4"), data, "weibull", treatment = "trt"))
  expect_match(fit$notes, "does not follow the arms", all = FALSE)
  shown <- subset(plot(fit, "fit", times = 1825)$data, source == "Kaplan-Meier")
  expect_near(-diff(shown$estimate), kaplan_meier(colon, 1825), 1e-10)
})

test_that("a covariate that goes with the time of entry moves both arms, and that is said", {
  set.seed(1)
  data <- constant_cohort(3000, 1, Inf)
  # Follow-up lasts one unit, and whoever enters later has three times the hazards for each.
  data$entry <- runif(3000, 0, 3)
  data[c("time1", "time2")] <- data[c("time1", "time2")] / exp(1.1 * (data$entry - 2))
  data <- transform(censored_at(data, 1), time1 = time1 + entry, time2 = time2 + entry, z = entry)
  expect_caution(
    scr_interventional(entered("z"), data, "trt", replicates = 0), "misfit", "time of entry"
  )
  expect_silent(scr_interventional(entered("x"), data, "trt", replicates = 0))
})

test_that("errors of averaged curves hold under strong covariates", {
  set.seed(2)
  x <- matrix(rnorm(1200), 400, dimnames = list(NULL, paste0("x", 1:3)))
  trt <- rep(0:1, 200)
  rates <- exp(1.5 * x + cbind(-1 - 0.7 * trt, -2, -0.7))
  illness <- rexp(400, rates[, 1])
  exit <- pmin(illness, rexp(400, rates[, 2]))
  data <- censored_at(end = 5, data.frame(
    time1 = exit, event1 = exit == illness, event2 = 1, x, trt,
    time2 = exit + (exit == illness) * rexp(400, rates[, 3])
  ))
  fit <- quietly(scr_parametric(
    model("x1 + x2 + x3"), data, "weibull", FALSE, replicates = 20, treatment = "trt"
  ))
  # With the weights held, a replicate's exact average is the mean of its rows' curves.
  parameters <- fit$replicates$parameters
  rows <- risk_values(fit, 2, FALSE, data)$draws
  exact <- apply(array(rows, c(4, 400, 20)), c(1, 3), mean)
  fit$control$bootstrap <- "jackknife"
  averaged <- evaluate_replicates(fit, "curves", list(), list(at = 2), rep(0L, 20), parameters, 4)
  spread <- function(risks) {
    apply(rbind(risks, risks[4, ] - risks[3, ], risks[3, ] - risks[1, ]), 1, sd)
  }
  expect_near(spread(averaged) / spread(exact), rep(1, 6), 0.02)
})
