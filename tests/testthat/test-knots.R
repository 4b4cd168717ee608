colon <- scr_example("colon")
knots_of <- function(fit) fit$family$knots

test_that("coarse times warn in the smooth fits, but visits are no ties", {
  data <- rounded_up(constant_cohort(600, 5, variance = 1), 1 / 12)
  expect_caution(scr_parametric(model("x"), data, "piecewise"), "ties", "pulls the frailty")
  expect_silent(scr_parametric(model("x"), data, "piecewise", FALSE))
  years <- rounded_up(data, 1)
  for (fit in list(
    quietly(briefly_sampled(model("x"), years, "piecewise", FALSE)),
    quietly(fitters$aft(model("x"), years))
  )) {
    expect_match(fit$notes, "The times are coarse", all = FALSE)
  }
  data <- constant_cohort(600, 5)
  seen <- data$event1 == 1 & ceiling(data$time1) <= data$time2
  data <- transform(
    data, entry = 0, last_healthy = floor(time1), time1 = ceiling(time1), event1 = seen
  )
  expect_silent(scr_parametric(visited("x"), data, "piecewise", df = 1))
})

test_that("the gap of a same-day death does not hang on one pair of times", {
  moved <- colon
  k <- which(colon$event2 == 0 & colon$event1 == 0 & duplicated(colon$time2))[1]
  moved[k, c("time1", "time2")] <- colon$time2[k] + 0.001
  fit <- function(data, ...) {
    quietly(scr_parametric(model("trt + node4"), data, "lognormal", clock = "reset", ...))
  }
  by_hand <- transform(colon, time1 = time1 - 0.5 * (event1 == 1 & time1 == time2))
  expect_near(coef(fit(moved)), coef(fit(by_hand)), 1e-4)
  by_hand <- transform(colon, time1 = time1 - 0.01 * (event1 == 1 & time1 == time2))
  expect_near(
    coef(fit(colon, control = scr_control(same_day_gap = 0.01))), coef(fit(by_hand)), 1e-4
  )
  aft <- function(data) coef(quietly(fitters$aft(model("trt + node4"), data)))
  expect_near(aft(moved), aft(colon), 1e-3)
})

test_that("given knots give the Poisson rates of their pieces", {
  fit <- scr_parametric(model(), colon, "piecewise", FALSE, knots = c(365, 1000))
  edges <- c(0, 365, 1000, Inf)
  exposure <- vapply(1:3, function(k) sum(pmax(0, pmin(colon$time1, edges[k + 1]) - edges[k])), 0)
  events <- table(cut(colon$time1[colon$event1 == 1], edges))
  expect_near(coef(fit)[1:3], log(as.vector(events) / exposure), 1e-5)
  for (family in c("piecewise", "spline", "spline_aft")) {
    usual <- quietly(scr_parametric(model("node4"), colon, family, FALSE))
    knots <- if (family == "spline_aft") lapply(knots_of(usual), exp) else knots_of(usual)
    if (family == "spline") knots$death <- NULL
    again <- quietly(scr_parametric(model("node4"), colon, family, FALSE, knots = knots))
    expect_equal(logLik(again), logLik(usual))
  }
  expect_refusal(scr_parametric(model(), colon, knots = 365), "argument", "make `family`")
  expect_refusal(
    scr_parametric(model(), colon, "spline", knots = 1:2 * 5000), "argument", "earlier"
  )
  expect_refusal(scr_parametric(model(), colon, "spline", knots = list(ill = 1)), "argument")
  expect_refusal(scr_parametric(model(), colon, "spline", knots = 9, df = 4), "argument", "one of")
})

test_that("a transition's knots come from its own subjects, with their weights", {
  data <- constant_cohort(600, 1, 8)
  data <- censored_at(data, ifelse(data$event1 == 1, 3, 8))
  fit <- quietly(scr_parametric(model("x"), data, "spline", FALSE))
  expect_true(glance(fit)$converged)
  expect_equal(max(knots_of(fit)$death_after), 3)
  data$w <- ifelse(data$time1 < 1, 1, 5)
  fit <- scr_parametric(model(), data, "piecewise", FALSE, df = 4, weights = w)
  onsets <- with(data[data$event1 == 1, ], rep(time1, w))
  expect_near(knots_of(fit)$illness[2:4], unname(quantile(onsets, 1:3 / 4)), 0.03)
})

test_that("`from` starts the family's curves", {
  data <- constant_cohort(2000, 2)
  fit <- scr_parametric(model("x"), data, "piecewise", FALSE, df = 1, treatment = "trt", from = 2)
  expect_near(
    scr_curves(fit, 4, newdata = data.frame(x = 0))$estimate, rep(constant_risk(2), 4), 0.04
  )
  expect_true(all(is.na(expect_caution(scr_effects(fit, 1), "follow_up")$estimate)))
})

test_that("accelerated splines finish on constant hazards with yearly visits", {
  for (seed in 1:6) {
    data <- constant_cohort(400, seed)
    seen <- data$event1 == 1 & ceiling(data$time1) <= data$time2
    data <- transform(
      data, entry = 0, last_healthy = floor(time1), time1 = ceiling(time1), event1 = seen
    )
    fit <- suppressMessages(scr_parametric(visited("x"), data, "spline_aft", FALSE))
    illness <- tidy(fit)[1, ]
    expect_lt(abs(illness$estimate + 0.5), 3 * illness$std.error)
  }
})
