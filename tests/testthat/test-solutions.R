colon <- scr_example("colon")

# The marginal log-likelihood of coxph() with a gamma frailty of fixed variance, and its estimates.
profile_at <- function(variance, covariates) {
  rows <- stacked_rows(replace(colon, "trt", 1 * (colon$trt != "Obs")), covariates)
  term <- if (variance > 0) sprintf("+ frailty(id, theta = %.10g)", variance)
  cox <- survival::coxph(
    cox_formula(paste("z + strata(transition)", term)), rows, ties = "breslow",
    control = survival::coxph.control(iter.max = 2000, eps = 1e-11, toler.chol = 1e-13)
  )
  c(if (variance > 0) cox$history[[1]]$c.loglik else cox$loglik[2], coef(cox))
}

test_that("both maxima of the Cox frailty model are listed, and the rival warns", {
  fit <- expect_caution(scr_cox(model("extent"), colon), "maxima", "5.06 and another maximum at 0")
  solutions <- scr_solutions(fit)
  expect_named(solutions, c("solution", "chosen", "logLik", names(coef(fit))))
  expect_equal(solutions$chosen, c(TRUE, FALSE))
  for (k in 1:2) {
    expected <- profile_at(solutions[["frailty:variance"]][k], "extent")
    expect_near(unlist(solutions[k, 3:6]), expected, 0.002)
  }
  expect_equal(confint(fit)["frailty:variance", 1], 0)
  expect_match(printed(fit), "Solutions found")
  expect_match(plot(fit)$labels$caption, "cannot choose")
})

test_that("the variance's limits are where coxph's profile has fallen by the critical value", {
  fit <- quietly(scr_cox(model("trt + age + node4"), colon))
  expect_equal(coef(fit)[["frailty:variance"]], 0)
  for (level in c(0.95, 0.999)) {
    limits <- confint(fit, "frailty:variance", level)
    fall <- logLik(fit) - profile_at(limits[2], c("trt", "age", "node4"))[[1]]
    expect_near(as.double(fall), qchisq(level, 1) / 2, 0.01)
    expect_equal(limits[1], 0)
  }
  expect_true(all(is.na(confint(fit, "frailty:variance", interval = "wald"))))
  weighted <- scr_cox(model("x1 + x2"), fixture("aft.csv"), weights = 1 + x2)
  expect_identical(confint(weighted), confint(weighted, interval = "wald"))
})

test_that("an AFT solution at variance 0 is listed, and `init` reaches it", {
  fit <- expect_caution(
    scr_aft(model("trt + age + node4"), colon, replicates = 0), "maxima", "0 solves the equations"
  )
  solutions <- scr_solutions(fit)
  expect_near(solutions[["frailty:variance"]], c(5.86, 0), 0.005)
  other <- unlist(solutions[2, -(1:3)])
  expect_near(coef(quietly(update(fit, init = other))), other, 1e-5)
})

test_that("a time ratio is checked by coxph's first step on the rescaled clock", {
  data <- transform(fixture("aft.csv")[1:400, ], w = 1 + x2, site = rep(1:80, 5))
  for (robust in c(FALSE, TRUE)) {
    fit <- quietly(scr_aft(
      model("x1 + x2 | x2 + x3 | x1 + x4"), data, replicates = 0,
      weights = if (robust) w, cluster = if (robust) site
    ))
    data$frailty <- fit$estimate$parameters[length(fit$estimate$parameters) - 400 + order(fit$rows)]
    expected <- unlist(Map(function(k, terms) {
      rows <- stacked_rows(data, "x1", shift = 0)
      rows <- rows[rows$transition == k, ]
      clock <- exp(-drop(as.matrix(rows[terms]) %*% coef(fit)[2 * k - 1:0]))
      rows[c("start", "stop")] <- rows[c("start", "stop")] * clock
      if (!robust) rows$w <- 1
      cox <- survival::coxph(
        cox_formula(paste(c(terms, "offset(log(frailty))"), collapse = "+")), rows,
        weights = w, ties = "breslow", iter.max = 0, timefix = FALSE, robust = FALSE, model = TRUE
      )
      scores <- rowsum(rows$w * residuals(cox, "score"), rows$site) %*% cox$var
      colSums(scores)^2 / if (robust) colSums(scores^2) else diag(cox$var)
    }, 1:3, list(c("x1", "x2"), c("x2", "x3"), c("x1", "x4"))))
    check <- scr_check(fit)
    expect_named(check, c("check", "block", "term", "statistic", "df", "p.value"))
    expect_near(check$statistic, unname(expected), 1e-7)
  }
})

test_that("a time ratio that does not fit warns, and the smoothing that it names mends it", {
  formula <- model("trt + age + node4")
  warnings <- capture_warnings(fit <- scr_aft(formula, colon, frailty = FALSE, replicates = 0))
  expect_match(warnings[1], "time ratio of 1.8, not 1.12, for `illness:trtLev\\+5FU`")
  expect_match(warnings[2], "5FU` \\(z = -3.9\\).*`smoothing = c\\(4, 0.5, 0.5\\)`")
  expect_match(printed(scr_check(fit)), "do not fit")
  wider <- quietly(update(fit, smoothing = c(death = 0.5, death_after = 0.5, illness = 4)))
  expect_lt(max(scr_check(wider)$statistic), 6.25)
  expect_near(coef(wider)[4:9], coef(fit)[4:9], 1e-5)
  expect_near(coef(wider)[1:3], coef(quietly(update(fit, smoothing = 4)))[1:3], 1e-5)
  for (bad in list(c(1, 2), c(illness = 2), c(a = 1, b = 1, c = 1), c(1, 1, 0))) {
    expect_refusal(update(fit, smoothing = bad), "argument", "smoothing")
  }
})

test_that("a fit with one solution lists it", {
  fit <- scr_interventional(model("age"), colon, "trt", replicates = 0)
  expect_equal(unlist(scr_solutions(fit)[-(1:2)]), c(logLik = as.double(logLik(fit)), coef(fit)))
  expect_refusal(scr_solutions(scr_natural(model(), colon, "trt")), "fit")
})

test_that("no interval has zero width or an impossible limit", {
  set.seed(3)
  data <- scr_simulate("aft", 400, variance = 0)
  data$time2 <- with(data, ifelse(event1 == 1, time1 + (time2 - time1) * exp(-time1), time2))
  fit <- quietly(scr_cox(model("x1"), data, weights = 1 + x2, replicates = 20))
  fit$replicates$coefficients[4, ] <- 0
  for (interval in c("wald", "percentile")) {
    expect_true(all(is.na(quietly(confint(fit, "frailty:variance", interval = interval)))))
  }
  expect_true(all(is.na(scr_baseline(fit, 0)$conf.high)))
  tiny <- data.frame(
    time1 = c(1, 2, 3, 3, 3, 3), event1 = 0, time2 = c(1, 2, 3, 3, 3, 3),
    event2 = c(1, 1, 0, 0, 0, 0), trt = rep(0:1, each = 3)
  )
  fit <- quietly(scr_natural(model(), tiny, "trt"))
  expect_equal(scr_effects(fit, 2.5, "hazard")$conf.low[1], -1)
  expect_equal(scr_effects(fit, 2.5, "hazard", "rmst", level = 1 - 1e-12)$conf.high[1], 2.5)
})

test_that("too few replicates, and a band from too early, warn", {
  set.seed(1)
  fit <- scr_natural(model(), colon, "trt", replicates = 100)
  expect_silent(scr_effects(fit, 1825, interval = "percentile"))
  expect_caution(
    scr_effects(fit, 1825, level = 0.99, interval = "percentile"), "replicates", "replicates = 500"
  )
  thirtieth <- with(colon, sort(time2[event1 & event2])[30])
  expect_caution(
    scr_effects(fit, c(100, 1000), interval = "band"), "band", paste("from", thirtieth, "on")
  )
  expect_silent(scr_effects(fit, c(thirtieth, 1000), interval = "band"))
  cox <- scr_cox(model("age"), colon, frailty = FALSE, replicates = 30)
  expect_caution(confint(cox, interval = "percentile"), "replicates", "30 replicates")
  expect_caution(scr_baseline(cox, 365, interval = "percentile"), "replicates", "30 replicates")
})

test_that("a state that the deciding arm has left empty warns, whatever the model makes of it", {
  jasa <- with(survival::jasa, data.frame(
    time1 = wait.time, event1 = transplant, time2 = futime, event2 = fustat, trt = surgery
  ))
  warning <- capture_warnings(fit <- scr_interventional(model(), jasa, "trt", replicates = 0))
  expect_match(warning, "infinite")
  expect_no_match(warning, "no events")
  expect_caution(scr_effects(fit, 500), "support", "without illness")
  expect_caution(scr_effects(scr_natural(model(), jasa, "trt"), 500), "support", "without illness")
  expect_silent(scr_effects(fit, 180))
})
