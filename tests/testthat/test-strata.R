one_start <- scr_control(starts = 1, tolerance = 1e-9)
simulated <- fixture("strata.csv")
fit <- scr_strata(model("x1 + x2"), simulated, "trt", replicates = 0, control = one_start)
halves <- data.frame(x1 = 0.5, x2 = 0.5)
colon <- scr_example("colon")
myeloid <- scr_example("myeloid")

test_that("the reference values are met", {
  expected <- fixture("strata-coef.csv")[1:24, ]
  expect_named(coef(fit), expected$term)
  expect_near(coef(fit), expected$estimate, 1e-5)
  expect_near(coef(fit), expected$authors, 1e-4)
  expect_near(as.double(logLik(fit)), -8236.707873, 1e-6)
  for (expected in split(fixture("strata-effects.csv"), ~at)) {
    newdata <- if (expected$at[1] != "average") halves
    effects <- scr_effects(fit, c(2, 4, 6, 8), scale = "survival", newdata = newdata)
    effects <- matching(effects, expected, c("estimand", "effect", "time"))
    expect_near(effects$estimate, expected$estimate, 1e-5)
  }
})

test_that("on colon the search beats the paper's start, whatever the seed, order or unit", {
  search <- function(data, ...) {
    scr_strata(model("node4 + age"), data, "trt", prior_sd = Inf, replicates = 0, ...)
  }
  set.seed(1)
  best <- search(colon)
  expect_gte(as.double(logLik(best)), -3673.921)
  expect_lt(min(abs(summary(best)$maxima$logLik + 3674.734)), 5e-4)
  expect_match(printed(summary(best)), "converged -3674.734")
  set.seed(2)
  expect_identical(coef(search(rescale_times(colon[sample(619), ], 1 / 365.25))), coef(best))
  paper <- search(colon, control = one_start)
  expect_near(as.double(logLik(paper)), -3674.734, 5e-4)
})

test_that("on myeloid one start diverges, the search does not, and a prior steadies it", {
  strata <- function(prior_sd = Inf, ...) {
    scr_strata(model("sex"), myeloid, "trt", prior_sd = prior_sd, ...)
  }
  paper <- expect_caution(
    strata(replicates = 0, control = scr_control(starts = 1)), "divergence",
    "`prevented.gap:sexm`.*prior_sd"
  )
  expect_false(glance(paper)$converged)
  expect_match(printed(paper), "did not converge")
  best <- expect_caution(strata(replicates = 0), "maxima", "within 2")
  expect_gte(as.double(logLik(best)), -3491.36)
  maxima <- summary(best)$maxima
  expect_true(all(abs(maxima$coefficients[maxima$status == "converged", ]) < 15))
  set.seed(3)
  steady <- quietly(strata(prior_sd = 2.5, replicates = 100, control = scr_control(starts = 10)))
  expect_true(glance(steady)$converged)
  expect_lte(glance(steady)$failed, 5)
})

test_that("many failed replicates are mentioned wherever intervals are shown", {
  set.seed(4)
  shaky <- expect_caution(
    scr_strata(
      model("node4 + age"), colon, "trt", prior_sd = Inf, replicates = 20,
      control = scr_control(starts = 1)
    ),
    "replicates", "of 20 replicates failed.*prior_sd"
  )
  expect_gt(glance(shaky)$failed, 5)
  expect_true(all(is.na(expect_caution(scr_effects(shaky), "replicates")$conf.low)))
  expect_true(all(is.na(expect_caution(confint(shaky), "replicates"))))
  expect_caution(scr_baseline(shaky, 365), "replicates")
  expect_match(printed(shaky), "intervals are NA")
  expect_match(quietly(plot(shaky))$labels$caption, "replicates failed")
})

test_that("a few failures warn but leave the intervals", {
  set.seed(5)
  few <- expect_caution(
    scr_strata(model("x1 + x2"), simulated, "trt", replicates = 10, control = one_start),
    "few_replicates", "from 10 replicates"
  )
  few$cache <- NULL
  few$replicates$status[1] <- 2
  limits <- expect_caution(
    confint(few), "replicates", "1 of 10 replicates failed, so intervals rest"
  )
  expect_equal(
    limits[, 2], coef(few) + qnorm(0.975) * apply(few$replicates$coefficients[, -1], 1, sd)
  )
})

test_that("a gap of zero acts as the shortest of all gaps", {
  zero <- which(simulated$event1 == 1)[1:40]
  with_gap <- function(gap) {
    simulated$time2[zero] <- simulated$time1[zero] + gap
    scr_strata(
      model("x1 + x2"), simulated, "trt", prior_sd = Inf, replicates = 0, control = one_start
    )
  }
  expect_near(coef(with_gap(0)), coef(with_gap(1e-7)), 1e-7)
  expect_near(scr_effects(with_gap(0))$estimate, scr_effects(with_gap(1e-7))$estimate, 1e-5)
  expect_gt(scr_baseline(with_gap(0), 0)$estimate[2], 0.01)
})

test_that("the paper's true effects are recovered in a large sample", {
  set.seed(6)
  data <- scr_simulate("strata", 1e5)
  large <- scr_strata(
    model("x1 + x2"), data, "trt", prior_sd = Inf, replicates = 0,
    control = scr_control(starts = 1)
  )
  effects <- scr_effects(large, c(2, 4, 6), scale = "survival", newdata = halves)$estimate[-(1:3)]
  # Table 1: the true values to two decimals, and the standard errors at n = 2000.
  truth <- c(-0.11, -0.17, -0.18, -0.04, -0.03, -0.02, -0.10, 0.10, 0.17, -0.07, -0.06, -0.06)
  error <- c(0.031, 0.052, 0.057, 0.015, 0.011, 0.007, 0.115, 0.113, 0.097, 0.117, 0.101, 0.086)
  expect_true(all(abs(effects - truth) < 0.005 + 3 * error / sqrt(50)))
  expect_near(summary(large)$shares, c(0.31, 0.41, 0.28), 0.015)
})

test_that("membership follows the multinomial model, and posteriors obey the data", {
  odds <- exp(matrix(coef(fit)[19:24], 2, byrow = TRUE) %*% c(1, 0.5, 0.5))
  expect_equal(unlist(predict(fit, halves)[-1], use.names = FALSE), c(odds, 1) / (1 + sum(odds)))
  posterior <- predict(fit, type = "posterior")
  expect_true(all(posterior$always[simulated$trt == 1 & simulated$event1 == 1] == 1))
  expect_true(all(posterior$never[with(simulated, !trt & !event1 & event2)] == 1))
  # The score equations for the membership intercepts.
  expect_near(colMeans(posterior[-1]), colMeans(predict(fit)[-1]), 1e-8)
  expect_equal(predict(fit, simulated[1:20, ], type = "posterior"), posterior[1:20, ])
})

test_that("baselines belong to covariates zero", {
  risk <- scr_curves(fit, 3, "never", newdata = data.frame(x1 = 0, x2 = 0))$estimate
  hazard <- scr_baseline(fit, 3)$estimate[3] * exp(c(0, coef(fit)[["never.death:trt"]]))
  expect_near(risk, 1 - exp(-hazard), 1e-12)
})

test_that("init replaces the search", {
  maxima <- summary(scr_strata(model("node4 + age"), colon, "trt", replicates = 0,
    prior_sd = Inf, control = scr_control(starts = 10)
  ) |> quietly())$maxima
  again <- scr_strata(
    model("node4 + age"), colon, "trt", init = maxima$coefficients[2, ], replicates = 0
  )
  expect_near(as.double(logLik(again)), maxima$logLik[2], 1e-5)
  expect_refusal(scr_strata(model("age"), colon, "trt", init = c(age = 1)), "argument", "`age`")
})

test_that("the two model checks pass on the model's own data", {
  data <- plot(fit, type = "fit", times = 1:8)$data
  expect_near(data$estimate[data$source == "Fitted"], data$estimate[data$source != "Fitted"], 0.03)
  shares <- scr_monotonicity(fit)
  expect_named(shares, c("stratum", "share", "swapped_share"))
  expect_gt(shares$share[2], 0.3)
  expect_lt(shares$swapped_share[2], 0.05)
})

test_that("no covariates, or a transition without events, is refused", {
  expect_refusal(scr_strata(model(), colon, "trt"), "covariate", "cannot be told apart")
  expect_refusal(scr_strata(model("trt"), colon, "trt"), "covariate", "cannot be told apart")
  expect_refusal(
    scr_strata(model("age"), colon, "trt", subset = event1 | !event2), "events", "`death`"
  )
})

test_that("the default is the paper's estimator where the data allow it, and else has a prior", {
  expect_length(fit$notes, 0)
  expect_no_match(printed(fit), "prior")
  strata <- function(seed, ...) {
    set.seed(seed)
    scr_strata(model("node4 + age"), colon, "trt", control = scr_control(starts = 1), ...)
  }
  chosen <- expect_caution(strata(1, replicates = 20), "prior", "of 20 trial replicates")
  given <- strata(1, replicates = 20, prior_sd = 2.5)
  expect_identical(scr_effects(chosen), scr_effects(given))
  expect_true(all(is.finite(scr_effects(chosen)$conf.low)))
  expect_identical(quietly(strata(2, replicates = 0))$notes, chosen$notes)
  expect_match(plot(chosen)$labels$caption, "weak prior")
})

test_that("monotonicity is tested on survfit's incidences of illness", {
  set.seed(7)
  data <- transform(colon, w = runif(619, 0.5, 2))
  swapped <- expect_caution(
    scr_strata(
      model("age"), data, "trt", treated = "Obs", prior_sd = 1, weights = w, replicates = 0,
      control = scr_control(starts = 1)
    ),
    "monotonicity", "raise the chance of falling ill"
  )
  last <- min(tapply(data$time1, data$trt, function(time) rev(sort(time))[10]))
  arms <- sapply(split(data, data$trt), function(arm) {
    curve <- survival::survfit(
      survival::Surv(time1 - event1 / 2, factor(ifelse(event1, 1, 2 * event2))) ~ 1, arm,
      weights = w
    )
    at <- findInterval(last, curve$time)
    c(curve$pstate[at, 2], curve$std.err[at, 2])
  })
  z <- unname(arms[1, "Obs"] - arms[1, "Lev+5FU"]) / sqrt(sum(arms[2, ]^2))
  check <- scr_check(swapped)
  expect_near(check$statistic[1], z^2, 1e-8)
  expect_equal(check$p.value[1], pnorm(-z))
  expect_match(printed(check), "monotonicity illness trt .* Make the other arm `treated`")
  expect_match(printed(scr_check(fit)), "No check failed")
})
