colon <- scr_example("colon")
set.seed(1)
fit <- scr_natural(model(), colon, "trt")
boot <- scr_natural(model(), colon, "trt", replicates = 1000)
columns <- c("time", "estimate", "std.error", "conf.low", "conf.high", "p.value")

test_that("results have the promised columns", {
  expect_named(scr_effects(fit), c("estimand", "effect", columns))
  expect_named(scr_curves(fit), c("estimand", "illness_arm", "death_arm", columns))
  expect_named(quietly(scr_proportion(fit)), c("estimand", "effect", columns))
  expect_equal(unique(scr_effects(fit)$time), seq(500, 3000, by = 500))
  expect_equal(tidy(fit, times = 1825)$estimate, scr_effects(fit, 1825)$estimate)
  expect_equal(glance(boot)[c("nobs", "replicates", "failed", "converged")], data.frame(
    nobs = 619, replicates = 1000, failed = 0, converged = TRUE
  ))
})

test_that("times may come in any order, repeat, or lie past follow-up", {
  effects <- expect_caution(scr_effects(fit, c(1825, 365, 4000, 1825), "hazard"), "follow_up")
  expected <- scr_effects(fit, c(365, 1825), "hazard")
  expect_equal(effects$estimate[1:4], expected$estimate[c(2, 1, NA, 2)])
  expect_equal(effects$std.error[1:4], expected$std.error[c(2, 1, NA, 2)])
  for (interval in c("wald", "percentile", "band")) {
    expect_true(all(is.na(quietly(scr_curves(boot, 4000, interval = interval))$conf.low)))
  }
  expect_true(all(is.na(quietly(scr_effects(fit, 4000, interval = "band"))$conf.low)))
  expect_refusal(scr_effects(fit, -1), "argument", "times")
})

test_that("the scales are risk, its negative, and survfit's restricted mean", {
  risk <- scr_effects(fit, 1825)
  expect_equal(scr_effects(fit, 1825, scale = "survival")$conf.low, -risk$conf.high)
  km <- survival::survfit(survival::Surv(time2, event2) ~ trt, colon)
  means <- summary(km, rmean = 1825)$table
  lived <- scr_curves(fit, 1825, "prevalence", scale = "rmst")[c(1, 4), ]
  expect_near(lived$estimate, means[, "rmean"], 1e-9)
  expect_near(lived$std.error, means[, "se(rmean)"], 1e-9)
  expect_near(
    scr_effects(fit, 1825, "prevalence", "rmst")$estimate[1], diff(means[, "rmean"]), 1e-9
  )
})

test_that("the other reference is the split with the arms swapped", {
  swapped <- scr_effects(scr_natural(model(), colon, "trt", treated = "Obs"), 1825)
  other <- scr_effects(fit, 1825, reference = "treated")
  expect_equal(other$estimate, -swapped$estimate)
  expect_equal(other$std.error, swapped$std.error)
})

test_that("limits for probabilities are survfit's logit limits", {
  km <- survival::survfit(
    survival::Surv(time2, event2) ~ trt, colon, conf.type = "logit", conf.int = 0.9
  )
  alive <- scr_curves(fit, 365, "prevalence", scale = "survival", level = 0.9)[c(1, 4), ]
  expect_near(alive$conf.low, summary(km, 365)$lower, 1e-10)
  expect_near(alive$conf.high, summary(km, 365)$upper, 1e-10)
})

test_that("a time without variance has no limits or p-value, and stays out of a band", {
  start <- scr_effects(fit, 1, interval = "band")
  expect_true(all(start[c("estimate", "std.error")] == 0))
  expect_true(all(is.na(start[c("conf.low", "conf.high", "p.value")])))
  expect_equal(
    scr_effects(fit, c(1, 500, 1825), "hazard", interval = "band")$conf.low[2:3],
    scr_effects(fit, c(500, 1825), "hazard", interval = "band")$conf.low[1:2],
    tolerance = 1e-6
  )
})

test_that("a band lies between the pointwise and the Bonferroni limits", {
  times <- seq(300, 3000, by = 300)
  critical <- sapply(list(fit, boot), function(fit) {
    band <- scr_effects(fit, times, interval = "band")
    expect_equal(band$p.value, scr_effects(fit, times)$p.value)
    band_critical(band)[band$time == 300]
  })
  expect_true(all(critical > 2.2 & critical < qnorm(1 - 0.025 / 10) + 0.05))
  expect_near(critical[, 1], critical[, 2], 0.2)
})

test_that("percentile limits need replicates and are near Wald's", {
  expect_refusal(scr_effects(fit, interval = "percentile"), "replicates")
  percentile <- scr_effects(boot, 1825, scale = "survival", interval = "percentile")
  expect_near(percentile$conf.low, scr_effects(fit, 1825, scale = "survival")$conf.low, 0.015)
})

test_that("Fieller's limits are where the test of a given proportion just rejects", {
  effects <- scr_effects(fit, 1825, "hazard")
  ratio <- expect_caution(scr_proportion(fit, 1825, estimand = "hazard"), "proportion", "opposite")
  expect_equal(ratio$estimate, effects$estimate[3] / effects$estimate[1])
  variance <- effects$std.error^2
  between <- (variance[1] - variance[2] - variance[3]) / 2
  for (p in c(ratio$conf.low, ratio$conf.high)) {
    spread <- (1 - p)^2 * variance[3] + p^2 * variance[2] - 2 * p * (1 - p) * between
    expect_equal(abs(effects$estimate[3] - p * effects$estimate[1]) / sqrt(spread), qnorm(0.975))
  }
  early <- expect_caution(scr_proportion(fit, 365), "proportion", "unbounded")
  expect_equal(early$conf.high, c(Inf, Inf))
})

test_that("the printout names the arms and the meaning of the sign", {
  expect_match(printed(fit), "Control: Obs 315 177 13 155 Treated: Lev+5FU 304", fixed = TRUE)
  expect_match(printed(fit), "negative effect means fewer deaths under Lev+5FU", fixed = TRUE)
  expect_match(printed(summary(fit, times = 1825)), "1825 .* -0.145 .* Log-rank")
})

test_that("plots show the results' own numbers", {
  plot <- plot(fit, times = c(365, 1825), estimand = "hazard")
  expect_equal(plot$data$estimate, scr_effects(fit, c(365, 1825), "hazard")$estimate)
  expect_match(plot$labels$caption, "Lev+5FU minus Obs", fixed = TRUE)
  for (type in c("effects", "curves", "fit", "states")) expect_silent(draw(autoplot(fit, type)))
  expect_refusal(plot(fit, type = "coefficients"), "argument", "type")
  expect_refusal(plot(fit, colour = "red"), "argument", "colour")
})

test_that("bad requests are refused", {
  expect_refusal(scr_effects(fit, estimand = "marginal"), "argument", "\"hazard\" or")
  expect_refusal(scr_effects(fit, level = 95), "argument", "level")
  expect_refusal(scr_effects(fit, newdata = colon), "newdata")
  expect_refusal(scr_effects(colon), "fit", "data.frame")
})

test_that("estimands may be asked for alone or in any order, stored or not", {
  data <- scr_simulate("interventional", 300)
  confounded <- function(replicates) {
    quietly(scr_interventional(
      model("x1"), data, "trt",
      confounder = survival::Surv(time_l, event_l), replicates = replicates
    ))
  }
  for (one in list(fit, confounded(0), confounded(20))) {
    for (times in list(NULL, one$follow_up * c(0.31, 0.47))) {
      all <- quietly(scr_effects(one, times))
      for (names in c(one$estimands, list(rev(one$estimands)))) {
        rows <- unlist(lapply(names, \(name) which(all$estimand == name)))
        expect_equal(quietly(scr_effects(one, times, names))[columns], all[rows, columns],
          ignore_attr = TRUE
        )
      }
    }
  }
})
