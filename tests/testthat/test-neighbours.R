colon <- scr_example("colon")
cox <- scr_cox(model("trt + nodes"), colon, frailty = FALSE)
natural <- scr_natural(model(), colon, "trt")

test_that("no argument is swallowed or taken for another", {
  expect_equal(
    tidy(cox, conf.int = TRUE, level = 0.9, interval = "wald"), tidy(cox, TRUE, conf.level = 0.9)
  )
  expect_equal(tidy(natural, TRUE, level = 0.9), tidy(natural, TRUE, conf.level = 0.9))
  unused <- function(code, name) expect_caution(code, "argument", paste0("without effect: ", name))
  unused(tidy(cox, times = 365), "`times`")
  unused(confint(cox, conf.level = 0.9), "`conf.level`")
  unused(coef(cox, exponentiate = TRUE), "`exponentiate`")
  unused(vcov(cox, robust = TRUE), "`robust`")
  unused(logLik(cox, 1), "an argument without")
  unused(glance(cox, times = 1), "`times`")
  unused(capture.output(print(natural, times = 365)), "`times`")
  unused(predict(cox, colon[1, ], times = 365, type = "lp"), "`times`")
  unused(predict(cox, colon[1, ], level = 0.9), "`level`")
  expect_output(expect_no_warning(print(list(cox), digits = 3)), "Cox")
})

test_that("na.action() has the rows that were left out", {
  expect_equal(na.action(cox), attr(na.omit(colon[c("trt", "nodes")]), "na.action"))
  expect_null(na.action(natural))
})

test_that("a fit without coefficients says what to plot instead", {
  fit <- scr_cox(model("strata(sex)"), colon, FALSE)
  expect_refusal(plot(fit), "argument", "baselines")
  expect_setequal(plot(fit, "baselines")$data$block, c("illness", "death", "death_after"))
})

test_that("the clock test keeps a covariate whose name holds that of the time of illness", {
  data <- transform(constant_cohort(400, 6), r = time1, gender = x, w = x)
  test <- function(formula) scr_check(scr_cox(formula, data, FALSE))$statistic[1:2]
  expected <- test(Scr(r, event1, time2, event2) ~ w)
  expect_equal(test(Scr(r, event1, time2, event2) ~ gender | gender | gender + r), expected)
  expect_equal(test(Scr(r, event1, time2, event2) ~ w | w | w * log(r)), expected)
})

test_that("mice's likelihood-ratio test points to its Wald test", {
  skip_if_not_installed("mice")
  columns <- c("time1", "event1", "time2", "event2", "trt", "nodes")
  imputed <- mice::mice(colon[columns], m = 3, maxit = 1, seed = 1, printFlag = FALSE)
  large <- with(imputed, scr_cox(Scr(time1, event1, time2, event2) ~ trt + nodes, frailty = FALSE))
  small <- with(imputed, scr_cox(Scr(time1, event1, time2, event2) ~ trt, frailty = FALSE))
  expect_refusal(mice::D3(large, small), "fit", "`mice::D1\\(\\)`")
  skip_if_not_installed("mitml")
  expect_lt(mice::D1(large, small)$result[4], 1e-6)
})

test_that("numbers at risk survive patchwork", {
  skip_if_not_installed("patchwork")
  plot <- plot(natural, estimand = "hazard", at_risk = TRUE)
  alone <- drawn_text(plot)
  expect_true(all(c("At risk: Obs", "315", "Direct effect") %in% alone))
  expect_true(all(alone %in% drawn_text(patchwork::wrap_plots(plot, plot(cox)))))
})

test_that("each panel of predictions has the numbers at risk of its own arm", {
  patients <- data.frame(trt = c("Obs", "Lev+5FU"), nodes = 2)
  plot <- plot(cox, "predictions", newdata = patients, at_risk = TRUE) +
    ggplot2::scale_x_continuous(breaks = c(0, 1000))
  healthy <- with(colon[!is.na(colon$nodes), ], rbind(table(trt), tapply(time1 >= 1000, trt, sum)))
  expect_match(
    paste(drawn_text(plot), collapse = " "), paste(c("healthy", healthy), collapse = " ")
  )
})

test_that("the arms' baselines are drawn at the mean covariates, on the same axes", {
  fit <- scr_interventional(model("age + node4"), colon, "trt", replicates = 0)
  shown <- plot(fit, "baselines", times = 1825)
  centred <- transform(colon, age = age - mean(age), node4 = node4 - mean(node4))
  expect_equal(shown$data$estimate, scr_baseline(update(fit, data = centred), 1825)$estimate)
  expect_lt(shown$data$estimate[3], shown$data$estimate[1])
  ranges <- lapply(
    ggplot2::ggplot_build(plot(fit, "baselines"))$layout$panel_params, `[[`, "y.range"
  )
  expect_equal(ranges[1:2], ranges[3:4])
  at_zero <- plot(fit, "baselines", times = 1825, covariates = "zero")
  expect_equal(at_zero$data$estimate, scr_baseline(fit, 1825)$estimate)
})

test_that("a warning about rows stays out of a caption", {
  fit <- quietly(scr_natural(model(), scr_example("rotterdam"), "hormon"))
  expect_match(printed(fit), "Warning: In \\d+ rows")
  expect_no_match(plot(fit)$labels$caption, "Warning|rows")
})

test_that("gtsummary merges, stacks and themes the tables", {
  skip_if_not_installed("gtsummary", "2.1.0")
  skip_if_not_installed("broom.helpers")
  table <- function(fit, ...) gtsummary::tbl_regression(fit, exponentiate = TRUE, ...)
  small <- scr_cox(model("trt"), colon, frailty = FALSE)
  merged <- gtsummary::tbl_merge(list(table(small), table(cox)))$table_body
  expect_equal(nrow(merged), 12)
  treated <- merged[merged$label == "Lev+5FU", ]
  expect_equal(treated$estimate_1, exp(coef(small)), ignore_attr = TRUE)
  expect_equal(treated$estimate_2, exp(coef(cox))[c(1, 3, 5)], ignore_attr = TRUE)
  expect_false("conf.low" %in% names(table(cox, conf.int = FALSE)$table_body))
  set.seed(1)
  resampled <- update(small, replicates = 100)
  expect_equal(
    na.omit(table(resampled, interval = "percentile")$table_body$conf.low),
    exp(confint(resampled, interval = "percentile")[, 1]), ignore_attr = TRUE
  )
  gtsummary::with_gtsummary_theme(list("tbl_regression-arg:conf.level" = 0.9), {
    limits <- na.omit(table(small)$table_body$conf.low)
  })
  expect_equal(limits, exp(confint(small, level = 0.9)[, 1]), ignore_attr = TRUE)
  gtsummary::with_gtsummary_theme(gtsummary::theme_gtsummary_journal("jama", set_theme = FALSE), {
    expect_match(names(as.data.frame(table(small)))[3], "Hazard ratio.*95% CI")
  })
  warned <- table(quietly(scr_cox(model("trt"), colon)))
  expect_match(warned$table_styling$source_note$source_note, "^Warning: The data cannot choose")
  skip_if_not_installed("cardx")
  stacked <- gtsummary::tbl_uvregression(
    colon, "Scr(time1, event1, time2, event2)",
    method = scr_cox, method.args = list(frailty = FALSE), include = c("trt", "age")
  )$table_body
  expect_equal(stacked$estimate[c(3, 6, 9)], coef(small), ignore_attr = TRUE)
  expect_equal(stacked$label[12], "age (Death after illness)", ignore_attr = TRUE)
})
