set.seed(1)
design <- model("x1 + x2 | x2 + x3 | x1 + x2 + x4")
cohort <- scr_simulate("aft", 3000, variance = 2)
fits <- list(
  aft = scr_aft(design, cohort, replicates = 0), cox = scr_cox(design, cohort, ties = "breslow")
)

test_that("state probabilities sum to one and match the simulated shares", {
  fresh <- scr_simulate("aft", 2e5, variance = 2, censoring = 1e6)
  for (fit in fits) {
    states <- predict(fit, fresh[1:600, ], c(0, 0.5, 2))
    expect_named(states, c("row", "time", "healthy", "ill", "dead"))
    expect_near(rowSums(states[3:5]), rep(1, 1800), 1e-12)
    expect_true(all(states[3:5] >= 0))
    for (t in c(0, 0.5, 2)) {
      shares <- with(fresh, c(mean(time1 > t), mean(time1 <= t & time2 > t), mean(time2 <= t)))
      expect_near(colMeans(states[states$time == t, 3:5]), shares, 0.025)
    }
  }
})

test_that("a tied case with the time of illness as a term comes out as summed by hand", {
  set.seed(2)
  fit <- scr_cox(model("x1 | x1 | illness_time"), tied_trial(200), FALSE, ties = "breslow")
  b <- unname(coef(fit))
  hazard <- rbind(0, matrix(scr_baseline(fit, 0:5)$estimate, 6))
  first <- hazard[, 1] * exp(b[1] * 0.3)
  second <- hazard[, 2] * exp(b[2] * 0.3)
  after <- exp(-(hazard[7, 3] - hazard[1:6, 3]) * exp(b[3] * 0:5))
  patient <- data.frame(x1 = 0.3)
  states <- predict(fit, patient, 5)
  expect_near(states$healthy, exp(-first[7] - second[7]), 1e-12)
  expect_near(states$ill, sum(-diff(exp(-first)) * exp(-second[1:6]) * after), 1e-12)
  alive <- predict(fit, patient[rep(1, 6), , drop = FALSE], 5, "after_illness", illness_time = 0:5)
  expect_near(alive$alive, after, 1e-12)
})

test_that("survival after illness and the frailty follow the gamma formulas", {
  zero <- data.frame(
    x1 = 0, x2 = 0, x3 = 0, x4 = 0, time1 = 0.4, event1 = 1, time2 = 0.9, event2 = 0
  )
  for (fit in fits) {
    v <- coef(fit)[["frailty:variance"]]
    hazard <- matrix(scr_baseline(fit, c(0.4, 0.9))$estimate, 2)
    before <- 1 + v * sum(hazard[1, 1:2])
    whole <- before + v * diff(hazard[, 3])
    alive <- predict(fit, zero, c(0.2, 0.9), "after_illness", illness_time = 0.4)
    expect_near(alive$alive, c(1, (before / whole)^(1 / v + 1)), 1e-10)
    expect_near(predict(fit, zero, type = "frailty")$frailty, (1 + v) / whole, 1e-10)
  }
  # The score equations of the baselines and the variance make the frailties average one.
  expect_near(mean(predict(fits$cox, type = "frailty")$frailty), 1, 1e-6)
})

test_that("missing values give NA with a word, and unseen levels an error", {
  colon <- transform(
    scr_example("colon"), site = ifelse(event1 == 1, c("liver", "lung")[1 + sex], "none")
  )
  fit <- scr_cox(model("trt | 1 | site + splines::ns(illness_time, 2)"), colon, frailty = FALSE)
  states <- expect_caution(predict(fit, times = 365), "missing")
  expect_equal(is.na(states$ill), colon$event1 == 0)
  expect_false(anyNA(states$healthy))
  expect_equal(predict(fit, colon[colon$event1 == 0, ][1:2, ], type = "frailty")$frailty, c(1, 1))
  patients <- data.frame(trt = "Obs", site = "lung", illness_time = c(100, NA))
  alive <- expect_caution(predict(fit, patients, 365, "after_illness"), "missing", "row 2")
  expect_equal(is.na(alive$alive), c(FALSE, TRUE))
  expect_true(is.na(expect_caution(predict(fit, patients[1, ], 1e4), "follow_up")$dead))
  expect_refusal(predict(fit, transform(patients, trt = "Lev")), "newdata", "\"Lev\".*\"Obs\" or")
  expect_refusal(predict(fit, patients["trt"]), "newdata", "lacks `site`")
})

test_that("randomized probabilities are uniform under the true model only", {
  checks <- scr_gof(fits$aft, fits$cox, scr_cox(design, cohort, frailty = FALSE))
  expect_named(checks, c("model", "state", "row", "raw", "randomized"))
  uniform <- sapply(split(checks$randomized, checks[c("state", "model")]), function(p) {
    suppressWarnings(ks.test(p, "punif"))$p.value
  })
  expect_true(all(uniform[grep("with frailty", names(uniform))] > 0.05))
  expect_lt(uniform[["healthy.Cox without frailty"]], 1e-4)
  censored <- with(cohort, !event1 & !event2)
  expect_equal((checks$randomized < checks$raw)[1:3000], censored)
  expect_match(printed(checks), "AFT with frailty healthy 3,000")
  for (type in c("histogram", "quantile")) expect_silent(draw(plot(checks, type = type)))
  expect_equal(unique(scr_gof(a = fits$cox, b = fits$cox)$model), c("a", "b"))
})

test_that("many subjects at once get the states that each gets alone", {
  set.seed(4)
  data <- transform(scr_simulate("parametric", 3000), x2 = runif(3000))
  data$x1[1] <- NA
  fits <- list(
    quietly(scr_cox(model("x1 + x2"), data)),
    quietly(scr_cox(model("x1 | x1 | x1 + splines::ns(illness_time, 3)"), data)),
    quietly(scr_cox(model("x1 | x1 | x1 + illness_time"), data, clock = "reset")),
    quietly(scr_cox_marginal(model("x1 + x2"), data, 0)),
    quietly(scr_cox_marginal(model("x1 | x1 | x1 + log(illness_time)"), data, 0))
  )
  patients <- data.frame(x1 = c(NA, seq(-6, 6, length.out = 39)), x2 = 0.5)
  for (fit in fits) {
    together <- quietly(predict(fit, patients, c(0.5, 2.5)))
    expect_true(all(is.na(together$ill[1:2])))
    for (row in c(2, 15, 21, 30, 40)) {
      alone <- predict(fit, patients[row, ], c(0.5, 2.5))
      expect_near(together$ill[together$row == row], alone$ill, 1e-7)
    }
  }
})

test_that("the time of illness predicts alike, whether or not a covariate shares its term", {
  set.seed(5)
  data <- transform(scr_simulate("parametric", 500), one = 1)
  apart <- scr_cox(model("x1 | x1 | x1 + illness_time"), data)
  mixed <- scr_cox(model("x1 | x1 | x1 + I(one * illness_time)"), data)
  expect_equal(
    predict(apart, data[1:10, ], 2, conf.int = TRUE),
    predict(mixed, data[1:10, ], 2, conf.int = TRUE),
    tolerance = 1e-6
  )
})
