colon <- scr_example("colon")
natural <- scr_natural(model("sex + age"), colon, "trt")
groups <- scr_subgroups(natural, ~ sex + cut(age, c(0, 55, 65, Inf)), 1825, estimand = "hazard")
effects <- c("estimate", "std.error", "p.value")

# Cochran's Q.
by_hand <- function(estimate, error) {
  pchisq(
    sum(((estimate - weighted.mean(estimate, error^-2)) / error)^2), length(error) - 1,
    lower.tail = FALSE
  )
}

test_that("each group is a fit of its own, and the test is Cochran's", {
  expect_named(groups, c("variable", "level", "n", names(scr_effects(natural)), "p.heterogeneity"))
  expect_equal(
    groups$n[groups$effect == "total"],
    c(312, 307, c(table(cut(colon$age, c(0, 55, 65, Inf))), use.names = FALSE))
  )
  indirect <- groups[groups$effect == "indirect", ][3:5, ]
  expect_equal(indirect$p.heterogeneity, rep(by_hand(indirect$estimate, indirect$std.error), 3))
  myeloid <- transform(scr_example("myeloid"), node4 = id %% 3 == 0, sex = 1 * (sex == "m"))
  fits <- list(
    natural, update(natural, estimator = "robust", weights = age),
    update(natural, ~ strata(node4) + strata(sex), clock = "reset", from = 30),
    scr_interventional(
      model("sex"), myeloid, "trt", confounder = Surv(time_l, event_l), replicates = 0
    ),
    scr_parametric(model("sex + node4"), colon, "piecewise", FALSE, df = 2, treatment = "trt")
  )
  for (fit in quietly(fits)) {
    found <- quietly(scr_subgroups(fit, ~sex, 730, split = "paths"))
    men <- quietly(scr_effects(update(fit, subset = sex == 1), 730, split = "paths"))
    expect_equal(
      as.data.frame(found)[found$level == "1", effects], men[effects], ignore_attr = TRUE,
      tolerance = 1e-6
    )
  }
  cox <- scr_cox(model("trt + sex"), colon, frailty = FALSE)
  found <- scr_subgroups(cox, ~sex, 730, treatment = "trt")
  expect_equal(
    found$estimate[4:6],
    scr_effects(update(cox, ~trt, subset = sex == 1), 730, treatment = "trt")$estimate
  )
})

test_that("clusters that span the groups enter the test, and a cluster may be a group", {
  # The second group is nearly a copy of the first, so that their small difference is certain.
  copy <- transform(
    colon, time1 = time1 * ifelse(trt == "Obs", 0.9, 1),
    time2 = time2 * ifelse(trt == "Obs", 0.9, 1)
  )
  data <- rbind(cbind(colon, half = "a"), cbind(copy, half = "b"))
  for (count in c(30, 619)) {
    data$unit <- seq_len(619) %% count
    fit <- scr_natural(model(), data, "trt", cluster = unit)
    found <- scr_subgroups(fit, ~half, 730, estimand = "hazard")[c(1, 4), ]
    expect_gt(by_hand(found$estimate, found$std.error), 0.4)
    # The jackknife of the difference between two shares that died.
    died <- with(data, tapply(event2 * (time2 <= 730) * (trt == "Obs"), list(unit, half), sum))
    gain <- died[, 2] - died[, 1]
    error <- sqrt(
      sum((gain - sum(gain) * rowsum(1 * (colon$trt == "Obs"), data$unit[1:619]) / 315)^2)
    ) / 315
    z <- abs(diff(found$estimate)) / error
    expect_near(-qt(found$p.heterogeneity[1] / 2, if (count == 30) 29 else Inf) / z, 1, 0.2)
  }
  trials <- quietly(update(natural, ~1, cluster = id %% 4))
  found <- scr_subgroups(trials, ~ I(id %% 4), 1825, estimand = "hazard")[3 * 1:4, ]
  expect_equal(found$p.heterogeneity[1], by_hand(found$estimate, found$std.error))
})

test_that("several arms and pools have their own columns and tests", {
  three <- scr_natural(model(), scr_example("colon3"), "trt")
  found <- scr_subgroups(three, ~sex, 1825, estimand = "hazard")
  two <- scr_subgroups(update(natural, ~1), ~sex, 1825, estimand = "hazard")
  expect_equal(
    as.data.frame(found)[found$treated == "Lev+5FU", -ncol(found)], as.data.frame(two),
    ignore_attr = TRUE
  )
  imputed <- lapply(1:3, function(k) transform(colon, sex = replace(sex, 20 * k + 1:20, k %% 2)))
  fits <- lapply(imputed, function(data) scr_natural(model("age"), data, "trt"))
  pooled <- scr_subgroups(scr_pool(fits), ~sex, 1825, imputed, estimand = "hazard")
  each <- Map(scr_subgroups, fits, list(~sex), 1825, imputed, estimand = "hazard")
  estimates <- sapply(each, `[[`, "estimate")
  expect_equal(pooled$estimate, rowMeans(estimates))
  gaps <- estimates[4, ] - estimates[1, ]
  within <- mean(sapply(each, function(one) sum(one$std.error[c(1, 4)]^2)))
  df <- 2 * (1 + within / (4 / 3 * var(gaps)))^2
  expect_equal(
    pooled$p.heterogeneity[1], 2 * pt(-abs(mean(gaps)) / sqrt(within + 4 / 3 * var(gaps)), df)
  )
})

test_that("small groups get NA and one warning, and the others go on", {
  data <- transform(
    colon, site = replace(ifelse(id < 500, "a", "b"), 1:6, c("c", "c", "d", NA, NA, "e"))
  )
  heard <- capture_warnings(found <- scr_subgroups(natural, ~site, 1825, data, estimand = "hazard"))
  expect_length(heard, 1)
  expect_match(heard, "site = c, site = d and site = e: No fit.*2 subjects without a value")
  expect_equal(is.na(found$estimate), rep(c(FALSE, TRUE), c(6, 9)))
  expect_equal(found$p.heterogeneity[1], by_hand(found$estimate[c(1, 4)], found$std.error[c(1, 4)]))
  expect_match(toString(drawn_text(plot(found, effect = "total"))), "not estimable")
  expect_refusal(scr_subgroups(natural, ~age), "limit", "`~ cut\\(age, 3\\)`")
  expect_equal(nrow(scr_subgroups(natural, ~ cut(age, 2), 730, estimand = "hazard")), 6)
  expect_refusal(scr_subgroups(natural, ~site), "formula", "give its `data`")
  expect_refusal(scr_subgroups(natural, ~site, data = data[619:1, ]), "data", "in its order")
  expect_refusal(scr_subgroups(natural, ~ sex:node4), "formula", "interaction\\(")
  expect_refusal(scr_subgroups(natural, "sex"), "formula", "`~ sex")
})

test_that("the forest has each group's size and estimate in columns", {
  plot <- plot(groups, effect = "indirect", labels = c(sex = "Male {sex}", illness = "relapse"))
  own <- groups[groups$effect == "indirect", ]
  expect_equal(c(na.omit(ggplot2::layer_data(plot, 3)$x)), own$estimate)
  text <- toString(drawn_text(plot))
  expect_match(text, "Male \\{sex\\}, +0 \\(n = 312\\), +1 \\(n = 307\\), age")
  expect_match(text, sprintf("p = %.3f, -%.3f", own$p.heterogeneity[1], -own$estimate[1]))
  expect_match(text, "through relapse")
})

test_that("a warning's numbers are not put down to another group", {
  trouble <- paste("The model does not follow the arms: it gives", c("0.1.", "0.2."))
  text <- subgroup_trouble_text(setNames(trouble, c("a = 1", "b = 0")))
  expect_match(text, "^For a = 1: [^=]* 0.1. The like holds for b = 0. Do not trust[^M]*$")
})

test_that("subset() leaves a result that can be plotted", {
  part <- subset(groups, variable == "sex")
  expect_identical(part, groups[groups$variable == "sex", ])
  expect_false(any(grepl("age", drawn_text(plot(part)))))
  expect_identical(groups[, "estimate"], groups$estimate)
  expect_refusal(plot(groups[c("level", "estimate")]), "argument", "whole result")
})
