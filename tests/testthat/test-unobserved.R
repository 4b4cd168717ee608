cox <- function(formula, data, ...) scr_cox(formula, data, frailty = FALSE, ...)
sites <- transform(constant_cohort(3000, 1, 6), site = c("A", "B"))
late <- subset(transform(sites, entry = ifelse(site == "B", 2 + runif(3000), 0)), time1 > entry)
patients <- data.frame(x = 0, site = c("A", "B"))

test_that("a stratum before its first entry warns, and the default start holds in all", {
  fit <- cox(entered("x + strata(site)"), late)
  expect_caution(predict(fit, patients, 4, from = 0), "support", "prediction for row 2 is")
  expect_message(usual <- predict(fit, patients, 4), "count from time 2[.]")
  expect_equal(names(usual)[ncol(usual)], "from")
  expect_gte(sum(late$site == "B" & late$entry <= usual$from[1] & late$time1 > usual$from[1]), 20)
  expect_near(usual$dead, constant_risk(4 - usual$from), 0.05)
  baselines <- quietly(subset(scr_baseline(fit, c(1, 4)), block == "illness"))
  expect_equal(is.na(baselines$estimate), c(FALSE, FALSE, TRUE, FALSE))
  expect_match(capture_warnings(scr_baseline(fit, 4)), "`illness` \\(site = B\\)")
})

test_that("one arm of one stratum that enters late moves the start, or warns", {
  data <- subset(transform(sites, entry = 1 * (site == "B" & trt == 1)), time1 > entry)
  fit <- function(...) {
    quietly(scr_interventional(entered("x + strata(site)"), data, "trt", replicates = 0, ...))
  }
  expect_near(scr_effects(fit(), 1.5, "hazard")$estimate, rep(0, 3), 0.03)
  early <- fit(from = 0)
  expect_caution(scr_effects(early, 1.5), "support", "the risk in an arm .* in a stratum")
  expect_silent(scr_effects(early, 1.5, newdata = patients[1, ]))
  expect_caution(scr_curves(early, 1.5, newdata = patients[2, ]), "support")
})

test_that("a gap in one stratum warns of the times after it", {
  before <- transform(censored_at(sites, ifelse(sites$site == "B", 1, 6)), entry = 0)
  after <- subset(transform(constant_cohort(3000, 2, 6), site = "B", entry = 3), time1 > entry)
  fit <- cox(entered("x + strata(site)"), rbind(before, after))
  expect_silent(predict(fit, patients, 0.9, from = 0))
  expect_caution(predict(fit, patients, c(0.9, 4), from = 0), "support", "time 4, .* row 2 is")
  expect_silent(predict(fit, patients, 5, from = 3.5))
})

test_that("the ill past their follow-up warn in every fit and verb", {
  data <- constant_cohort(2000, 2, 8)
  data <- censored_at(data, ifelse(data$event1 == 1, data$time1 + 1, 8))
  patient <- data.frame(x = 0)
  for (fit in list(
    cox(model("x"), data, clock = "reset"),
    scr_parametric(model("x"), data, "piecewise", FALSE, clock = "reset")
  )) {
    expect_caution(predict(fit, patient, 5, "after_illness", 1), "support", "since the illness")
    expect_caution(predict(fit, patient, 5), "support", "death after illness")
    expect_near(
      expect_silent(predict(fit, patient, 1.9, "after_illness", 1))$alive, exp(-0.45), 0.05
    )
  }
  for (fitter in fitters[c("natural", "interventional", "parametric")]) {
    fit <- quietly(fitter(model("x"), data, clock = "reset"))
    expect_caution(scr_effects(fit, 5), "support", "the risk in an arm")
    expect_silent(scr_effects(fit, 0.9))
  }
  # On the study clock: nobody falls ill after time 1, and the ill are followed to time 2.
  data <- constant_cohort(2000, 3, 8)
  data <- censored_at(data, ifelse(data$event1 == 1, ifelse(data$time1 < 1, 2, 1), 8))
  for (name in c("cox", "cox_marginal", "aft")) {
    fit <- quietly(fitters[[name]](model("x"), data))
    expect_caution(predict(fit, patient, 5, "after_illness", 0.5), "support", "takes it as 0")
    expect_caution(predict(fit, patient, 5), "support")
  }
  baselines <- expect_caution(scr_baseline(cox(model("x"), data), c(1.5, 5)), "follow_up")
  expect_equal(which(is.na(baselines$estimate)), 6)
  expect_caution(scr_curves(scr_natural(model(), data, "trt"), 5), "support")
})

test_that("an AFT prediction warns where a subject's own clock outruns the data", {
  data <- transform(constant_cohort(1500, 4, 2), z = x)
  fit <- quietly(fitters$aft(model("x"), data))
  expect_caution(predict(fit, data.frame(x = c(0, 3)), 1.9), "support", "row 2 is")
})

test_that("an arm in which nobody falls ill leaves the split that needs its ill undefined", {
  data <- transform(
    constant_cohort(1000, 1), event1 = event1 * (trt == 0), time1 = ifelse(trt == 1, time2, time1)
  )
  for (fitter in fitters[c("natural", "interventional", "parametric", "strata")]) {
    fit <- quietly(fitter(model("x"), data))
    effects <- function(...) quietly(scr_effects(fit, 2, fit$estimands[1], ...))$estimate
    expect_equal(is.na(effects()), c(FALSE, TRUE, TRUE))
    expect_false(anyNA(effects(reference = "treated")))
  }
  fit <- quietly(cox(model("trt"), data))
  expect_caution(
    predict(fit, data.frame(trt = 0:1), 2, "after_illness", 1), "support", "row 2 .* `trt`"
  )
})

test_that("a prediction under entry warns of a patient who entered after its start", {
  fit <- cox(entered("x"), late)
  patient <- data.frame(x = 0, entry = 2)
  expect_equal(expect_caution(predict(fit, patient, 4), "entry", "`from = 2`")$from, 0)
  expect_near(expect_silent(predict(fit, patient, 4, from = 2))$dead, constant_risk(2), 0.03)
  expect_null(predict(cox(model("x"), sites), patient, 4)$from)
})

test_that("the prevalence world warns when it keeps subjects ill whom the deciding arm has lost", {
  data <- constant_cohort(2000, 5, 3)
  data <- censored_at(data, ifelse(data$event1 == 1 & data$trt == 1, pmin(1, data$time2), 3))
  # The treated arm's last ill subject dies, which leaves its own ill state empty.
  data[1, c("time1", "event1", "time2", "event2", "trt")] <- list(0.5, 1, 1.01, 1, 1)
  data$event1[data$trt == 0 & data$time1 > 1] <- 0
  data$time1[data$event1 == 0] <- data$time2[data$event1 == 0]
  fit <- scr_natural(model(), data, "trt")
  expect_silent(scr_effects(fit, 2.5, "hazard"))
  expect_caution(scr_effects(fit, 2.5, "prevalence"), "support", "death after illness")
})
