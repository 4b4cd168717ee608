colon <- scr_example("colon")

test_that("the root at zero is the Cox fit, and the higher root is chosen", {
  fit <- scr_cox_marginal(model("trt + age + node4"), colon, 0)
  plain <- quietly(scr_cox(model("trt + age + node4"), colon, FALSE, ties = "breslow"))
  roots <- scr_solutions(fit)
  expect_equal(roots$`frailty:variance`, c(5.03, 0), tolerance = 0.002)
  expect_equal(unlist(roots[2, names(coef(plain))]), coef(plain), tolerance = 1e-6)
  expect_gt(roots$logLik[1], roots$logLik[2])
  expect_match(printed(fit), "Solutions found")
  expect_true(is.na(AIC(fit)) && is.na(glance(fit)$AIC))
})

test_that("whole weights count as repeated rows", {
  data <- transform(colon, w = 1 + seq_along(age) %% 3)
  weighted <- scr_cox_marginal(model("trt + age"), data, 0, weights = w)
  rows <- rep(seq_along(data$w), data$w)
  repeated <- quietly(scr_cox_marginal(model("trt + age"), data[rows, ], 0))
  expect_equal(coef(weighted), coef(repeated), tolerance = 1e-5)
  expect_equal(scr_baseline(weighted, 1000), scr_baseline(repeated, 1000), tolerance = 1e-5)
})

test_that("on its own design it finds the truth, with uniform probabilities and unit frailties", {
  set.seed(1)
  fit <- scr_cox_marginal(model("x1 + x2"), scr_simulate("cox_marginal", 10000), 0)
  expect_near(unname(coef(fit)[1:6]), c(0.5, -0.5, 0.3, 0.5, 0.4, -0.3), 0.08)
  expect_near(coef(fit)[[7]], 2, 0.3)
  expect_near(scr_baseline(fit, 1)$estimate, c(0.8, 0.4, 1), 0.1)
  checks <- scr_gof(fit)
  for (values in split(checks$randomized, checks$state)) {
    expect_near(sort(values), ppoints(values), 0.02)
  }
  expect_near(mean(predict(fit, type = "frailty")$frailty), 1, 0.03)
  later <- predict(fit, data.frame(x1 = 0, x2 = 0), 1, from = 0.5)
  expect_near(later$healthy, exp(-0.6), 0.02)
})

test_that("what the model lacks is refused, and the time of illness warns", {
  late <- transform(colon, entry = 1)
  expect_refusal(scr_cox_marginal(entered(), late), "entry", "scr_parametric")
  expect_refusal(scr_cox_marginal(model(), colon, clock = "reset"), "argument", "scr_cox")
  spared <- transform(colon, event2 = event2 * (1 - event1))
  expect_refusal(scr_cox_marginal(model(), spared), "events", "death_after")
  heard <- capture_warnings(scr_cox_marginal(model("1 | 1 | illness_time"), colon, 0))
  expect_match(heard, "time of illness is a covariate", all = FALSE)
})

test_that("its check of the clock is that of its own residuals", {
  fit <- scr_cox_marginal(model("node4"), colon, 0)
  ill <- colon[colon$event1 == 1, ]
  hazard <- -log(subset(scr_gof(fit), state == "ill")$raw)
  scores <- (rank(ill$time1) - weighted.mean(rank(ill$time1), hazard)) * (ill$event2 - hazard)
  expect_equal(scr_check(fit)$statistic[1], sum(scores)^2 / sum(scores^2))
})
