skip_if_not_installed("mice")
set.seed(1)
trial <- scr_simulate("parametric", 300)
trial$x1[1:90] <- NA
imputed <- mice::mice(trial, m = 3, maxit = 1, printFlag = FALSE)
natural <- with(imputed, scr_natural(Scr(time1, event1, time2, event2) ~ x1, treatment = "trt"))

# Rubin's rules for a table from each imputation.
by_hand <- function(tables, complete) {
  estimates <- sapply(tables, `[[`, "estimate")
  between <- 4 / 3 * apply(estimates, 1, var)
  total <- rowMeans(sapply(tables, `[[`, "std.error")^2) + between
  old <- 2 * (total / between)^2
  observed <- (complete + 1) / (complete + 3) * complete * (1 - between / total)
  df <- old * observed / (old + observed)
  estimate <- rowMeans(estimates)
  error <- sqrt(total)
  data.frame(estimate, std.error = error, df, conf.high = estimate + qt(0.975, df) * error)
}

test_that("pooled effects and curves follow Rubin's rules at each time", {
  pool <- scr_pool(natural)
  complete <- df.residual(natural$analyses[[1]])
  expected <- by_hand(lapply(natural$analyses, scr_effects, 1:2), complete)
  expect_equal(scr_effects(pool, 1:2)[names(expected)], expected)
  expected <- by_hand(lapply(natural$analyses, scr_curves, 1:2, scale = "rmst"), complete)
  expect_equal(scr_curves(pool, 1:2, scale = "rmst")[names(expected)], expected)
  expect_equal(tidy(pool, times = 1:2)$estimate, scr_effects(pool, 1:2)$estimate)
  expect_match(printed(pool), "pooled over 3 imputations")
  expect_match(printed(summary(pool)), "failed")
  expect_refusal(predict(pool), "pool", "pool\\$fits")
  expect_silent(draw(plot(pool, "curves", at_risk = TRUE)))
})

test_that("a pooled band lies between the pointwise limits and Bonferroni's", {
  pool <- scr_pool(natural)
  band <- scr_effects(pool, c(1.5, 2, 2.5), "hazard", interval = "band")
  critical <- (band$conf.high - band$estimate) / band$std.error
  expect_true(all(critical > qt(0.975, band$df) & critical < qt(1 - 0.025 / 3, band$df) + 0.1))
  expect_refusal(scr_effects(pool, interval = "percentile"), "argument", "band")
})

test_that("mice does not average a fit's effects over their times", {
  pooled <- mice::pool(natural)$pooled
  expected <- scr_effects(scr_pool(natural), unique(tidy(natural$analyses[[1]])$time))
  expect_equal(sort(pooled$estimate), sort(expected$estimate))
  skip_if(utils::packageVersion("mice") < "3.17.0")
  stacked <- do.call(rbind, lapply(natural$analyses, tidy, times = 1:2))
  table <- mice::pool.table(stacked, dfcom = 1e6)
  expect_equal(sort(table$estimate), sort(scr_effects(scr_pool(natural), 1:2)$estimate))
})

for_each_fit("with() finds the imputed data", function(fitter, method) {
  set.seed(1)
  alone <- quietly(fitter(model("x1"), mice::complete(imputed, 2)))
  fits <- with(imputed, {
    set.seed(1)
    quietly(fitter(Scr(time1, event1, time2, event2) ~ x1))
  })
  expect_equal(results(fits$analyses[[2]], 1), results(alone, 1))
  expect_match(printed(scr_pool(fits)), "Rubin")
})

test_that("coefficients are pooled alike by hand, by mice and by scr_pool()", {
  fits <- with(imputed, scr_cox(Scr(time1, event1, time2, event2) ~ trt + x1))
  expected <- by_hand(lapply(fits$analyses, tidy), df.residual(fits$analyses[[1]]))
  ours <- tidy(scr_pool(fits), conf.int = TRUE)
  expect_equal(ours[names(expected)], expected)
  expect_equal(summary(mice::pool(fits))[names(expected)[1:3]], expected[1:3], ignore_attr = TRUE)
  ratios <- tidy(scr_pool(fits), exponentiate = TRUE)$estimate
  expect_equal(ratios, c(exp(expected$estimate[1:6]), expected$estimate[7]))
})

test_that("what cannot be pooled is refused", {
  one <- natural$analyses[[1]]
  other <- scr_natural(model("x1"), mice::complete(imputed, 2), "trt", clock = "reset")
  expect_refusal(scr_pool(list(one, other)), "pool", "clock")
  expect_refusal(scr_pool(one), "argument", "at least two")
  expect_refusal(coef(scr_pool(natural)), "pool", "tidy")
  expect_error(scr_check(scr_pool(natural)), "pool\\$fits", class = "semicomp_error")
  fits <- with(imputed, scr_cox(Scr(time1, event1, time2, event2) ~ scale(x1), frailty = FALSE))
  expect_caution(scr_pool(fits), "pool", "scale\\(x1\\)")
})
