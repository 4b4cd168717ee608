colon <- scr_example("colon")

test_that("the colon trial meets its reference values", {
  expected <- fixture("natural-colon-expected.csv")
  effects <- scr_effects(scr_natural(model(), colon, "trt"), unique(expected$time))
  effects <- matching(effects, expected, c("estimand", "effect", "time"))
  expect_near(effects$estimate, expected$estimate, 1e-8)
  expect_near(effects$std.error, expected$std.error, 1e-7)
})

test_that("an arm's own curves are survfit's Aalen-Johansen and Kaplan-Meier", {
  set.seed(1)
  colon$w <- runif(nrow(colon), 0.5, 2)
  # From 32 times on, the covariance is carried from each to the next.
  few <- c(150, 365, 1000, 1825, 3000)
  for (case in 1:4) {
    weighted <- case > 2
    times <- if (case %% 2 == 0) seq(150, 3000, by = 75) else few
    data <- transform(colon, w = if (weighted) w else 1)
    curves <- scr_curves(scr_natural(model(), data, "trt", weights = w), times)
    for (z in 0:1) {
      arm <- data[as.integer(data$trt) == z + 1, ]
      own <- curves[curves$illness_arm == z & curves$death_arm == z, ]
      km <- survival::survfit(survival::Surv(time2, event2) ~ 1, arm, weights = w, robust = TRUE)
      at <- findInterval(times, km$time)
      expect_near(own$estimate[own$estimand == "prevalence"], 1 - km$surv[at], 1e-10)
      error <- km$std.err[at] * if (isTRUE(km$logse)) km$surv[at] else 1
      if (weighted) expect_near(own$std.error[own$estimand == "prevalence"], error, 1e-10)

      # Illness a little earlier gives survfit() our order of tied events.
      ill <- arm[arm$event1 == 1, ]
      rows <- rbind(
        with(arm, data.frame(
          id, w, start = 0, stop = time1 - event1 / 2, to = ifelse(event1 == 1, 1, 2 * event2)
        )),
        with(ill, data.frame(id, w, start = time1 - 0.5, stop = time2, to = 2 * event2))
      )
      aj <- survival::survfit(
        survival::Surv(start, stop, factor(to)) ~ 1, rows, id = id, weights = w
      )
      at <- findInterval(times, aj$time)
      expect_near(own$estimate[own$estimand == "hazard"], aj$pstate[at, 3], 1e-10)
      expect_near(own$std.error[own$estimand == "hazard"], aj$std.err[at, 3], 1e-10)
      if (!weighted) {
        greenwood <- summary(survival::survfit(survival::Surv(time2, event2) ~ 1, arm), times)
        expect_near(own$std.error[own$estimand == "prevalence"], greenwood$std.err, 1e-10)
      }
    }
  }
})

test_that("errors at many times survive a light subject who dies before the others enter", {
  set.seed(1)
  data <- data.frame(
    time = c(0.01, 0.2, 0.1 + rexp(3000)), entry = c(0, 0, rep(0.1, 3000)),
    w = c(0.005, 0.005, rep(1, 3000)), ill = 0, dead = 1, trt = c(0, 0, rep(0:1, 1500))
  )
  fit <- quietly(scr_natural(
    Scr(time, ill, time, dead, entry = entry) ~ 1, data, "trt", weights = w, from = 0
  ))
  times <- seq(0.2, 0.999 * fit$follow_up, length.out = 40)
  curves <- quietly(scr_curves(fit, times, "hazard"))
  km <- survival::survfit(
    survival::Surv(entry, time, dead) ~ 1, data[data$trt == 0, ],
    weights = w, id = seq_along(w), robust = TRUE
  )
  at <- findInterval(times, km$time)
  error <- km$std.err[at] * if (isTRUE(km$logse)) km$surv[at] else 1
  own <- curves$illness_arm == 0 & curves$death_arm == 0
  expect_near(log(curves$std.error[own]), log(error), 1e-6)
})

test_that("a small tied data set comes out as worked by hand", {
  data <- data.frame(
    time1 = c(2, 1, 3, 1, 2, 3, 1, 3), event1 = c(1, 1, 0, 0, 0, 0, 1, 0),
    time2 = c(2, 2, 3, 1, 2, 3, 3, 3), event2 = c(1, 1, 0, 1, 1, 0, 1, 0),
    trt = c(1, 0, 0, 0, 0, 1, 1, 1)
  )
  # At times 1, 2 and 3:
  #   control  a = 1/4, 0, 0    d0 = 1/3, 1/2, 0  d1 = 0, 1, 0    w = 1/4, 1/3, 0
  #   treated  a = 1/4, 1/3, 0  d0 = 0, 0, 0      d1 = 0, 1/2, 1  w = 1/4, 1/2, 1/3
  # With treated illness and control deaths, 1/2 are healthy and 1/4 ill after time 1. At time 2,
  # 1/6 fall ill, all 5/12 ill die and half of the 1/3 healthy, which leaves 1/6 alive.
  hazard <- c(1 / 4, 3 / 4, 3 / 4, 1 / 4, 5 / 6, 5 / 6, 0, 1 / 8, 1 / 4, 0, 1 / 4, 1 / 2)
  prevalence <- c(1 / 4, 3 / 4, 3 / 4, 1 / 4, 13 / 16, 13 / 16, 0, 1 / 6, 1 / 6, 0, 1 / 4, 1 / 2)
  fit <- quietly(scr_natural(model(), data, "trt"))
  curves <- scr_curves(fit, 1:3)
  expect_near(curves$estimate, c(hazard, prevalence), 1e-15)
  expect_near(scr_effects(fit, 2, "hazard")$estimate, c(-1 / 2, -5 / 8, 1 / 8), 1e-15)
  other <- scr_effects(fit, 2, "hazard", reference = "treated")
  expect_near(other$estimate, c(-1 / 2, -7 / 12, 1 / 12), 1e-15)
  lived <- scr_curves(fit, 2.5, "hazard", scale = "rmst")
  expect_near(lived$estimate, 2.5 - c(1 / 4 + 3 / 8, 1 / 4 + 5 / 12, 1 / 16, 1 / 8), 1e-15)
})

test_that("standard errors are the numerical jackknife's, with propensities and clusters", {
  set.seed(2)
  data <- tied_trial(40)
  estimates <- function(data, scale) {
    fit <- quietly(scr_natural(
      model("x1"), data, "trt", weights = w, cluster = site,
      control = scr_control(few_clusters = FALSE)
    ))
    scr_effects(fit, c(3, 7.5), scale = scale)
  }
  for (scale in c("risk", "rmst")) {
    influence <- sapply(unique(data$site), function(moved) {
      nudged <- function(by) estimates(transform(data, w = w * (1 + by * (site == moved))), scale)
      (nudged(1e-5)$estimate - nudged(-1e-5)$estimate) / 2e-5
    })
    expect_near(estimates(data, scale)$std.error, sqrt(rowSums(influence^2)), 1e-8)
  }
})

test_that("covariates act as glm's inverse propensity weights", {
  chance <- fitted(glm(trt ~ age + sex, binomial, colon, epsilon = 1e-14))
  colon$ipw <- 1 / ifelse(colon$trt == "Obs", 1 - chance, chance)
  adjusted <- scr_natural(model("age + sex"), colon, "trt")
  weighted <- scr_natural(model(), colon, "trt", weights = ipw)
  expect_near(scr_effects(adjusted)$estimate, scr_effects(weighted)$estimate, 1e-10)
  expect_match(printed(adjusted), "Inverse propensity weights on age and sex range from")
})

test_that("poor overlap warns and none is refused", {
  set.seed(3)
  colon$x <- rnorm(nrow(colon), 2.5 * as.integer(colon$trt))
  expect_caution(scr_natural(model("x"), colon, "trt"), "overlap", "overlap poorly")
  colon$copy <- as.integer(colon$trt)
  expect_refusal(scr_natural(model("copy"), colon, "trt"), "overlap", "`copy`")
})

test_that("effects add up, and risks stay in [0, 1] and never fall", {
  set.seed(4)
  for (k in 1:25) {
    data <- tied_trial(sample(8:60, 1))
    # An arm in which nobody is ill leaves a mixed world undefined.
    data$event1[1:2] <- 1
    fit <- quietly(scr_natural(model(), data, "trt", weights = w))
    times <- seq(0, fit$follow_up, by = 0.5)
    for (reference in c("control", "treated")) {
      scale <- sample(c("risk", "rmst"), 1)
      effects <- quietly(scr_effects(fit, times, scale = scale, reference = reference))
      with(split(effects$estimate, effects$effect), expect_near(direct + indirect, total, 1e-12))
    }
    curves <- quietly(scr_curves(fit, times))
    flat <- curves$std.error < 1e-12
    expect_true(all((flat | curves$conf.low >= 0) & curves$estimate >= 0))
    expect_true(all((flat | curves$conf.high <= 1) & curves$estimate <= 1))
    expect_true(all(curves$conf.low < curves$conf.high, na.rm = TRUE))
    expect_true(all(diff(matrix(curves$estimate, length(times))) >= 0))
  }
})

test_that("both bootstraps agree with the influence function", {
  analytic <- scr_effects(scr_natural(model("age"), colon, "trt"), 1825)$std.error
  for (kind in c("resample", "weights")) {
    set.seed(5)
    control <- scr_control(bootstrap = kind)
    fit <- scr_natural(model("age"), colon, "trt", replicates = 2000, control = control)
    # Four Monte Carlo errors of a standard deviation from 2000 draws.
    expect_near(scr_effects(fit, 1825)$std.error / analytic, rep(1, 6), 0.064)
  }
})

test_that("a subject repeated within a cluster adds no information", {
  single <- scr_effects(scr_natural(model(), colon, "trt"), 1825)
  twice <- scr_natural(model(), rbind(colon, colon), "trt", cluster = id)
  expect_equal(scr_effects(twice, 1825), single, tolerance = 1e-10)
})

test_that("the simulated design has the paper's hazards", {
  set.seed(6)
  data <- scr_simulate("natural", 40000, setting = 3)
  expect_named(data, c("time1", "event1", "time2", "event2", "trt"))
  slope <- function(arm) with(arm, sum(event1 * event2) / sum(event1 * (time2^2 - time1^2) / 2))
  expect_near(sapply(split(data, data$trt), slope), c(0.2, 0.5), 0.02)
  expect_near(with(data, sum(event1) / sum(time1^2 / 2)), 0.04, 0.001)
  expect_refusal(scr_simulate("natural", 10, seting = 2), "argument", "seting")
})

test_that("strata() averages the levels' own fits by their weight in the sample", {
  colon <- scr_example("colon")
  for (clock in c("study", "reset")) {
    fit <- scr_natural(model("strata(node4)"), colon, "trt", clock = clock)
    each <- sapply(split(colon, colon$node4), function(level) {
      quietly(scr_curves(scr_natural(model(), level, "trt", clock = clock), 1825))$estimate
    })
    expect_equal(
      quietly(scr_curves(fit, 1825))$estimate, drop(each %*% proportions(table(colon$node4)))
    )
  }
  expect_match(printed(fit), "adjusted for the strata")
  expect_equal(unique(scr_baseline(fit, 365)$stratum), c("node4 = 0", "node4 = 1"))
  strata <- survival::strata
  test <- survival::survdiff(survival::Surv(time1, event1) ~ trt + strata(node4), colon)
  expect_equal(scr_pathways(fit)$statistic[1], test$chisq)
  # A covariate that the strata decide leaves the robust estimator nothing to model or correct.
  robust <- quietly(scr_natural(model("node4 + strata(node4)"), colon, "trt", estimator = "robust"))
  plain <- scr_natural(model("strata(node4)"), colon, "trt")
  expect_equal(scr_effects(robust, 1825), scr_effects(plain, 1825, "hazard"), tolerance = 1e-6)
})

test_that("coarse times warn, since they move the split", {
  data <- constant_cohort(1000, 11)
  expect_silent(scr_natural(model(), data, "x"))
  expect_caution(scr_natural(model(), rounded_up(data, 1), "x"), "ties", "order of illness and")
})
