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
  expect_refusal(predict(pool), "fit", "scr_curves")
  expect_silent(draw(plot(pool, "curves", at_risk = TRUE)))
})

test_that("a pooled band lies between the pointwise limits and Bonferroni's", {
  pool <- scr_pool(natural)
  band <- scr_effects(pool, c(1.5, 2, 2.5), "hazard", interval = "band")
  critical <- band_critical(band)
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
  expect_refusal(coef(scr_pool(natural)), "fit", "scr_effects")
  expect_refusal(glance(scr_pool(natural)), "pool", "pool\\$fits")
  fits <- with(imputed, scr_cox(Scr(time1, event1, time2, event2) ~ scale(x1), frailty = FALSE))
  expect_caution(scr_pool(fits), "pool", "scale\\(x1\\)")
})

cox_fits <- with(imputed, scr_cox(Scr(time1, event1, time2, event2) ~ trt + x1, frailty = FALSE))
cox_pool <- scr_pool(cox_fits)
complete <- df.residual(cox_fits$analyses[[1]])

test_that("a pool's coefficients, covariance and baselines follow Rubin's rules", {
  estimates <- sapply(cox_fits$analyses, coef)
  expect_equal(coef(cox_pool), rowMeans(estimates))
  within <- Reduce(`+`, lapply(cox_fits$analyses, vcov)) / 3
  expect_equal(vcov(cox_pool), within + 4 / 3 * cov(t(estimates)))
  expected <- by_hand(lapply(cox_fits$analyses, tidy), complete)
  expect_equal(unname(confint(cox_pool)[, 2]), expected$conf.high)
  expected <- by_hand(lapply(cox_fits$analyses, scr_baseline, 1:2), complete)[1:3]
  expect_equal(scr_baseline(cox_pool, 1:2)[names(expected)], expected)
})

test_that("a pool's predictions are the means of its fits', with limits by Rubin's rules", {
  patients <- data.frame(trt = 0:1, x1 = c(1, -1))
  each <- lapply(cox_fits$analyses, predict, patients, 1:2, conf.int = TRUE)
  pooled <- predict(cox_pool, patients, 1:2, conf.int = TRUE)
  expect_named(pooled, names(each[[1]]))
  expected <- by_hand(lapply(each, function(one) {
    width <- (qlogis(one$dead.high) - qlogis(one$dead)) / qnorm(0.975)
    list(estimate = one$dead, std.error = width * one$dead * (1 - one$dead))
  }), complete)
  expect_equal(pooled$dead, expected$estimate)
  reach <- (expected$conf.high - pooled$dead) / (pooled$dead * (1 - pooled$dead))
  expect_equal(pooled$dead.high, plogis(qlogis(pooled$dead) + reach))
  expect_equal(pooled$healthy + pooled$ill + pooled$dead, rep(1, 4))
  for (type in c("state", "after_illness", "lp", "frailty")) {
    own <- lapply(cox_fits$analyses, function(fit) quietly(predict(fit, type = type)))
    expect_equal(quietly(predict(cox_pool, type = type)), Reduce(`+`, own) / 3)
  }
  linear <- predict(cox_pool, data.frame(trt = 0, x1 = 1), type = "lp", conf.int = TRUE)
  expect_equal(linear$illness.high, confint(cox_pool)["illness:x1", 2])
})

test_that("a pool's terms are tested by D1, alone or against a smaller pool", {
  own <- c(2, 4, 6)
  estimates <- sapply(cox_fits$analyses, coef)[own, ]
  within <- Reduce(`+`, lapply(cox_fits$analyses, vcov))[own, own] / 3
  increase <- 4 / 3 * sum(diag(cov(t(estimates)) %*% solve(within))) / 3
  d1 <- mahalanobis(rowMeans(estimates), 0, within) / (3 * (1 + increase))
  expected <- pf(d1, 3, 4 + 2 * (1 + (1 - 2 / 6) / increase)^2, lower.tail = FALSE)
  expect_equal(anova(cox_pool)["x1", 4], expected)
  small <- with(imputed, scr_cox(Scr(time1, event1, time2, event2) ~ trt, frailty = FALSE))
  expect_equal(anova(scr_pool(small), cox_pool)[2, 4], expected)
  expect_refusal(anova(small$analyses[[1]], cox_pool), "pool", "same imputations")
})

test_that("a pool's checks and pathways are tested by D2", {
  d2 <- function(statistics, k) {
    r <- 4 / 3 * apply(sqrt(statistics), 1, var)
    statistic <- pmax(0, (rowMeans(statistics) / k - 2 * r) / (1 + r))
    pf(statistic, k, 2 * (1 + 1 / r)^2 / k, lower.tail = FALSE)
  }
  each <- sapply(natural$analyses, function(fit) scr_pathways(fit)$statistic)
  expect_equal(scr_pathways(scr_pool(natural))$p.value, d2(each, 1))
  each <- sapply(cox_fits$analyses, function(fit) scr_check(fit)$statistic)
  checks <- scr_check(cox_pool)
  expect_equal(checks$p.value, d2(each, checks$df))
  one <- cox_fits$analyses[[1]]
  expect_equal(scr_check(scr_pool(list(one, one)))$p.value, scr_check(one)$p.value)
})
