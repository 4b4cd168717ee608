colon <- transform(scr_example("colon"), site = id %% 12)
sandwich <- scr_control(few_clusters = FALSE)

# The jackknife's errors, from fits to the data without each site.
left_out <- function(estimates) {
  each <- matrix(sapply(0:11, function(k) estimates(colon[colon$site != k, ])), ncol = 12)
  sqrt(11 / 12 * rowSums((each - rowMeans(each))^2))
}

test_that("few clusters get the jackknife's errors and t's limits for effects", {
  set.seed(1)
  for (terms in c("1", "age")) {
    effects <- function(data, ...) scr_effects(scr_natural(model(terms), data, "trt", ...), 1825)
    ours <- effects(colon, cluster = site)
    expect_near(ours$std.error, left_out(function(data) effects(data)$estimate), 1e-7)
    expect_near(ours$conf.high - ours$estimate, qt(0.975, 11) * ours$std.error, 1e-12)
    expect_near(ours$p.value, 2 * pt(-abs(ours$estimate / ours$std.error), 11), 1e-12)
    old <- effects(colon, cluster = site, control = sandwich)
    expect_named(ours, names(old))
    expect_near(old$conf.high - old$estimate, qnorm(0.975) * old$std.error, 1e-12)
  }
  fit <- scr_natural(model(), colon, "trt", cluster = site)
  expect_match(printed(fit), "jackknife.* t on 11 degrees")
  band <- scr_effects(fit, c(1000, 1825), interval = "band")
  pointwise <- scr_effects(fit, c(1000, 1825))
  expect_equal(band$std.error, pointwise$std.error)
  expect_true(all(band$conf.high > pointwise$conf.high))
  many <- scr_effects(scr_natural(model(), colon, "trt", cluster = id %% 40), 1825)
  expect_near(many$conf.high - many$estimate, qnorm(0.975) * many$std.error, 1e-12)
})

test_that("so do a regression's coefficients, baselines, predictions and tests", {
  patient <- data.frame(age = 60, trt = "Obs")
  for (fitter in list(scr_cox, function(...) scr_parametric(..., family = "weibull"))) {
    fit <- function(data, ...) quietly(fitter(model("trt + age"), data, frailty = FALSE, ...))
    expected <- left_out(function(data) {
      own <- fit(data)
      c(coef(own)[1:6], scr_baseline(own, 900)$estimate, predict(own, patient, 900)$dead)
    })
    whole <- fit(colon, cluster = site)
    terms <- tidy(whole, conf.int = TRUE)[1:6, ]
    expect_near(c(terms$std.error, scr_baseline(whole, 900)$std.error), expected[1:9], 1e-5)
    expect_near(terms$conf.high - terms$estimate, qt(0.975, 11) * terms$std.error, 1e-12)
    risk <- predict(whole, patient, 900, conf.int = TRUE)
    reach <- qt(0.975, 11) * expected[10] / (risk$dead * (1 - risk$dead))
    expect_near(risk$dead.high, plogis(qlogis(risk$dead) + reach), 1e-5)
    tests <- anova(whole)
    expect_equal(tests[[4]], pf(tests$Chisq * 9 / 33, 3, 9, lower.tail = FALSE))
  }
})

test_that("a bootstrap of few clusters is widened, and refers to t", {
  fit <- function(...) {
    set.seed(1)
    scr_interventional(model("age"), colon, "trt", cluster = site, replicates = 30, ...)
  }
  fits <- list(fit(), fit(control = sandwich))
  for (result in list(tidy, scr_effects, function(fit) scr_effects(fit, 777))) {
    expect_equal(result(fits[[1]])$std.error, result(fits[[2]])$std.error * sqrt(13 / 11))
  }
  effects <- scr_effects(fits[[1]])
  expect_near(effects$conf.high - effects$estimate, qt(0.975, 11) * effects$std.error, 1e-12)
})

test_that("a coefficient that rests on one cluster has no error, and that is said", {
  fit <- expect_caution(
    scr_cox(model("trt + I(site == 3) | trt | trt"), colon, FALSE, cluster = site), "cluster",
    "rest on a single cluster"
  )
  expect_equal(is.na(tidy(fit)$std.error), c(FALSE, TRUE, FALSE, FALSE))
})

test_that("a risk that is zero but for rounding has no limits", {
  formula <- model("age + sex + nodes + factor(differ)")
  curves <- quietly(scr_curves(scr_natural(formula, colon, "trt", estimator = "robust"), 1:200))
  expect_true(all(is.na(curves$conf.high[curves$estimate < 1e-15])))
  # By day 200 at most 4% have died in either arm.
  expect_lt(max(curves$conf.high, na.rm = TRUE), 0.15)
})
