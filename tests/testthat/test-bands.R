indirect_band <- function(fit, ...) {
  band <- quietly(scr_effects(fit, ..., interval = "band"))
  band[endsWith(band$effect, "indirect"), ]
}

# A band is longer on one side by its squared quantile times half of the second derivative.
curvature <- function(band) {
  (band$conf.high + band$conf.low - 2 * band$estimate) / band_critical(band)^2
}

# Half of an effect's second derivative, along its gradient in some standardised variables.
second_order <- function(effect, size, step) {
  slopes <- sapply(seq_len(size), \(k) effect(1e-5 * (seq_len(size) == k))) - effect(numeric(size))
  slopes <- matrix(slopes, ncol = size)
  direction <- colSums(slopes / sqrt(rowSums(slopes^2)))
  move <- step * direction / sqrt(sum(direction^2))
  ((effect(move) + effect(-move)) / 2 - effect(0 * move)) / step^2
}

legacy_control <- scr_control(legacy_bands = TRUE)

# Illness comes at time 1 and death at time 2, so the indirect effect is a product of differences.
counts <- c(90, 30, 50, 30, 70, 20, 60, 50)
two_steps <- expand.grid(event2 = 0:1, event1 = 0:1, trt = 0:1)[rep(1:8, counts), ]
two_steps <- transform(two_steps, time1 = 2 - event1, time2 = 2)
product <- quietly(scr_natural(model(), two_steps, "trt"))

test_that("the band of a product is longer where the product curves", {
  effect <- function(move) {
    with(two_steps, {
      share <- function(event, among) weighted.mean(event[among], 1 + move[among])
      (share(event1, trt == 1) - share(event1, trt == 0)) *
        (share(event2, trt == 1 & event1 == 1) - share(event2, trt == 1 & event1 == 0))
    })
  }
  band <- indirect_band(product, 2, "hazard")
  expect_equal(band$estimate, (110 / 200 - 80 / 200) * (50 / 110 - 20 / 90))
  expect_equal(curvature(band) / second_order(effect, 400, 0.1), 1, tolerance = 0.01)
  expect_gt(curvature(band), 0)
})

test_that("the curvature follows the scale and the measure, and spares the other effects", {
  risk <- indirect_band(product, 2, "hazard")
  survival <- indirect_band(product, 2, "hazard", scale = "survival")
  expect_equal(c(survival$conf.low, survival$conf.high), -c(risk$conf.high, risk$conf.low))
  ratio <- indirect_band(product, 2, "hazard", measure = "ratio")
  logged <- c("estimate", "conf.low", "conf.high")
  ratio[logged] <- log(ratio[logged])
  # The treated arm's risk hardly curves. The mixed world's is 0.6 * 2 / 9 + 0.4 * 5 / 11 = 0.315.
  expect_equal(curvature(ratio) * 0.315 / curvature(risk), 1, tolerance = 0.1)
  all <- quietly(scr_effects(product, 2, "hazard", interval = "band"))
  expect_near(curvature(all[1:2, ]), c(0, 0), 1e-12)
})

test_that("an older fit keeps its symmetric band, which an argument gives too", {
  set.seed(1)
  legacy <- quietly(scr_natural(model(), two_steps, "trt", control = legacy_control))
  old <- indirect_band(legacy, 2, "hazard")
  expect_near(curvature(old), 0, 1e-12)
  legacy$control$legacy_bands <- NULL
  expect_identical(indirect_band(legacy, 2, "hazard"), old)
  legacy$control$legacy_bands <- FALSE
  expect_equal(indirect_band(legacy, 2, "hazard")$conf.low, old$conf.low)
  expect_refusal(scr_control(legacy_bands = "no"), "argument", "legacy_bands")
})

test_that("the curvature is that of refits, with clusters, entry, strata, clocks and new rows", {
  set.seed(1)
  trial <- transform(tied_trial(300), unit = 1:15, ward = rep(1:2, each = 2))
  trial$entry <- ifelse(runif(300) < 0.3, pmax(0, trial$time1 - 2), 0)
  check <- function(fitter, formula, options, ...) {
    fit <- function(move) {
      data <- transform(trial, w = trial$w * (1 + move[trial$unit]))
      quietly(do.call(fitter, c(options, list(
        formula = formula, data = data, treatment = "trt", weights = "w", cluster = "unit",
        replicates = 0, control = exact_control
      ))))
    }
    effect <- function(move) {
      all <- quietly(scr_effects(fit(move), c(5, 9), ...))
      all$estimate[endsWith(all$effect, "indirect") & (all$row %||% 2) == 2]
    }
    band <- indirect_band(fit(numeric(15)), c(5, 9), ...)
    band <- band[(band$row %||% c(2, 2)) == 2, ]
    expected <- second_order(effect, 15, 0.5)
    expect_near(curvature(band), expected, 0.05 * max(abs(expected)))
  }
  check(scr_natural, entered("x1 + strata(ward)"), list(from = 1), "hazard", split = "four")
  check(
    scr_interventional, model("x1"),
    list(confounder = quote(Surv(time_l, event_l)), clock = "reset"),
    "marginal", newdata = data.frame(x1 = c(-1, 1)), reference = "treated"
  )
})

test_that("a regression's curvature is that in its parameters", {
  data <- transform(constant_cohort(600, 1), trt = x)
  fit <- scr_parametric(model(), data, "piecewise", FALSE, df = 1, treatment = "trt")
  # Each arm's log rates are independent, with one over their events for a variance.
  ill <- data$event1 == 1
  events <- rowsum(cbind(ill, data$event2 * !ill, data$event2 * ill), data$trt)
  spans <- rowsum(with(data, cbind(time1, time1, time2 - time1)), data$trt)
  effect <- function(move) {
    rates <- events / spans * exp(move / sqrt(events))
    survival <- function(illness, leave = illness + rates[2, 2], after = rates[2, 3]) {
      exp(-leave * 2:3) + illness * (exp(-leave * 2:3) - exp(-after * 2:3)) / (after - leave)
    }
    survival(rates[1, 1]) - survival(rates[2, 1])
  }
  expected <- second_order(effect, 6, 0.1)
  expect_near(curvature(indirect_band(fit, 2:3)) / expected, c(1, 1), 0.01)
  # So are Breslow's log jumps, in a model with a coefficient for the arm.
  cox <- quietly(scr_cox(model("trt"), two_steps, frailty = FALSE, ties = "breslow"))
  jumps <- function(move, events = c(80, 110, 20, 50)) {
    shares <- 1 - exp(-events / c(200, 200, 90, 110) * exp(move / sqrt(events)))
    (shares[2] - shares[1]) * (shares[4] - shares[3])
  }
  found <- curvature(indirect_band(cox, 2, treatment = "trt"))
  expect_equal(found / second_order(jumps, 4, 0.1), 1, tolerance = 0.01)
})

test_that("a pool's curvature is the mean of its fits'", {
  other <- quietly(scr_natural(model(), transform(two_steps, event2 = rev(event2)), "trt"))
  each <- sapply(list(product, other), \(fit) curvature(indirect_band(fit, 2, "hazard")))
  pooled <- indirect_band(quietly(scr_pool(list(product, other))), 2, "hazard")
  expect_equal(curvature(pooled), mean(each))
})

test_that("a band of ratios may start where risks are small", {
  colon <- scr_example("colon")
  band <- function(...) {
    fit <- scr_natural(model(), colon, "trt", ...)
    quietly(scr_effects(fit, c(150, 250, 1000), "hazard", measure = "ratio", interval = "band"))
  }
  ratios <- band()
  critical <- (log(ratios$conf.high / ratios$estimate) / ratios$std.error)[1:6]
  expect_true(all(critical > qnorm(0.975) & critical < qnorm(1 - 0.025 / 3) + 0.05))
  expect_true(all(band(control = legacy_control)$conf.low[1:6] < ratios$conf.low[1:6]))
})
