colon <- scr_example("colon")
natural <- scr_natural(model(), colon, "trt")
robust <- scr_natural(model("node4 + age"), colon, "trt", estimator = "robust")
hidden <- scr_sensitivity(natural, times = c(730, 1825))
set.seed(1)
trial <- transform(
  tied_trial(240), unit = rep(1:3, each = 80), ward = rep(1:2, each = 2),
  entry = ifelse(runif(240) < 0.3, pmax(0, time1 - 2), 0)
)

test_that("the effects under a hidden confounder meet their reference", {
  expected <- fixture("effects/hidden-colon.csv")
  result <- scr_sensitivity(natural, 1:2, 1825, loading = c(1, -1))
  expect_named(result, c("frailty_sd", names(scr_effects(natural)), "loading"))
  found <- matching(result, expected, c("frailty_sd", "loading", "effect"))
  expect_near(found$estimate, expected$estimate, 1e-6)
  expect_near(found$std.error / expected$std.error, rep(1, 9), 0.005)
  expect_equal(unique(hidden$frailty_sd), c(0, 0.25, 0.5, 0.75, 1, 1.5, 2, 3))
  expect_equal(hidden$estimate[1:6], scr_effects(natural, c(730, 1825), "hazard")$estimate)
})

test_that("with covariates it is the plain pass for each row, also for the robust estimator", {
  data <- rounded_up(colon, 60)
  rows <- data.frame(node4 = 0:1)
  arms <- lapply(split(data, data$trt), function(arm) {
    list(
      illness = plain_hazard(arm, rows, "node4", "illness", NULL),
      death = plain_hazard(arm, rows, "node4", "death", "illness")
    )
  })
  risks <- drop(plain_hidden(arms, 1800, 1.5, 0.5) %*% proportions(table(data$node4)))
  fit <- quietly(scr_interventional(model("node4"), data, "trt", replicates = 0, ties = "breslow"))
  found <- scr_sensitivity(fit, 1.5, 1800, estimand = "hazard", loading = 0.5)
  expect_near(found$estimate, risks[c(4, 3, 4)] - risks[c(1, 1, 3)], 1e-4)
  shift <- function(fit) diff(scr_sensitivity(fit, c(0, 2), 1825)$estimate[c(3, 6)])
  expect_near(shift(robust), shift(natural), 0.005)
})

test_that("on the study clock the total effect stays, whatever the fit", {
  fits <- quietly(suppressMessages(list(
    robust, scr_natural(entered("x1 + strata(ward)"), trial, "trt", weights = w, from = 1),
    scr_interventional(entered("x1"), trial, "trt", confounder = Surv(time_l, event_l), from = 1,
                       replicates = 0),
    scr_interventional(model("x"), fixture("robust/visits.csv"), "trt", confounder = level,
                       id = id, replicates = 0),
    scr_parametric(model("node4"), colon, "piecewise", FALSE, treatment = "trt"),
    scr_parametric(model("node4"), colon, "lognormal", FALSE, treatment = "trt")
  )))
  for (fit in fits) {
    time <- shown_times(fit)[2]
    result <- quietly(scr_sensitivity(fit, c(0, 2), time, loading = c(-1, 2)))
    total <- result[result$effect == "total" & result$estimand != "prevalence", ]
    expect_near(total$estimate, rep(total$estimate[1], nrow(total)), 1e-6)
    expect_near(total$std.error, rep(total$std.error[1], nrow(total)), 1e-5)
    expect_gt(diff(range(result$estimate[result$effect == "direct"])), 0.001)
  }
})

test_that("the errors are derivatives in the clusters' weights", {
  control <- scr_control(tolerance = 1e-10, few_clusters = FALSE, accuracy = 0)
  shared <- list(treatment = "trt", weights = "w", cluster = "unit", control = control)
  trial <- transform(constant_cohort(300, 2, variance = 1), w = runif(300, 0.5, 2), unit = 1:6)
  trial$entry <- ifelse(seq_len(300) %% 4 == 0, trial$time1 / 2, 0)
  for (call in list(
    list(scr_natural, entered("z"), from = 0.1), list(scr_natural, model(), clock = "reset"),
    list(scr_natural, model("strata(x)")),
    list(scr_interventional, entered("x"), replicates = 0, from = 0.1)
  )) {
    at <- function(data) {
      fit <- quietly(do.call(call[[1]], c(call[-1], list(data = data), shared)))
      quietly(scr_sensitivity(fit, 1.5, 3, estimand = "hazard"))
    }
    found <- at(trial)
    slopes <- sapply(1:6, function(k) {
      (at(transform(trial, w = w * (1 + 1e-3 * (unit == k))))$estimate - found$estimate) / 1e-3
    })
    expect_near(found$std.error / sqrt(rowSums(slopes^2)), rep(1, 3), 0.04)
  }
})

test_that("replicates, a posterior and few clusters give their own intervals", {
  set.seed(2)
  analytic <- scr_sensitivity(natural, 2, 1825)
  resampled <- scr_sensitivity(update(natural, replicates = 300), 2, 1825, interval = "percentile")
  expect_equal(resampled$estimate, analytic$estimate)
  expect_near(resampled$std.error / analytic$std.error, rep(1, 3), 0.12)
  few <- scr_sensitivity(update(natural, cluster = seq_along(age) %% 20), 2, 1825)
  expect_equal((few$conf.high - few$estimate) / few$std.error, rep(qt(0.975, 19), 3))
  arguments <- list(model(), colon, "piecewise", FALSE, df = 4, treatment = "trt")
  both <- lapply(list(briefly_sampled, scr_parametric), function(fitter) {
    quietly(scr_sensitivity(do.call(fitter, arguments), 2, 1825))
  })
  expect_near(both[[1]]$estimate, both[[2]]$estimate, 0.01)
  expect_near(both[[1]]$std.error / both[[2]]$std.error, rep(1, 3), 0.2)
})

test_that("a pool's analysis is Rubin's rules on its fits'", {
  fits <- lapply(1:3, function(k) {
    scr_natural(model("z"), transform(colon, z = age + k * 9 * node4), "trt", estimator = "robust")
  })
  each <- lapply(fits, scr_sensitivity, 1.5, 1825)
  pooled <- scr_sensitivity(scr_pool(fits), 1.5, 1825)
  estimates <- sapply(each, `[[`, "estimate")
  expect_equal(pooled$estimate, rowMeans(estimates))
  within <- rowMeans(sapply(each, `[[`, "std.error")^2)
  expect_equal(pooled$std.error^2, within + 4 / 3 * apply(estimates, 1, var))
  expect_equal(tail(names(pooled), 3), c("df", "fmi", "loading"))
  expect_equal(
    benchmarks(open_pooled(scr_pool(fits)))$illness,
    rowMeans(sapply(fits, function(fit) benchmarks(fit)$illness))
  )
})

test_that("an effect or its limit is zero at its tipping point, whatever the grid", {
  tipping <- summary(hidden)$tipping
  expect_named(tipping, c("estimand", "effect", "time", "loading", "estimate", "limit"))
  expect_near(tipping$estimate[2], 2.01, 0.005)
  expect_equal(is.na(tipping$estimate), c(FALSE, FALSE, TRUE, TRUE))
  expect_equal(tipping$limit[c(2, 4)], c(0, NA))
  at <- function(sd, row) scr_sensitivity(natural, sd, 730)[row, ]
  expect_near(at(tipping$estimate[1], 2)$estimate, 0, 5e-5)
  expect_near(at(tipping$limit[1], 2)$conf.low, 0, 1e-4)
  expect_lt(max(scr_sensitivity(natural, 3:5, 1825)$conf.high[3 * 1:3]), 0)
  early <- summary(scr_sensitivity(natural, 1, 500))$tipping$limit[2]
  expect_near(scr_sensitivity(natural, early, 500)$conf.high[3], 0, 1e-4)
  sparse <- summary(scr_sensitivity(natural, 0.7, c(730, 1825)))$tipping
  expect_equal(sparse, tipping, tolerance = 0.01)
  expect_equal(summary(hidden[hidden$time == 730, ])$tipping$limit, tipping$limit[c(1, 3)])
  expect_s3_class(summary(hidden[c("estimate", "time")]), "table")
})

test_that("benchmarks are the spread of Cox models' terms, and E-values follow the risk ratio", {
  found <- summary(scr_sensitivity(robust, 1, 1825))$benchmarks
  strata <- survival::strata
  cox <- function(response, data) {
    coef(survival::coxph(reformulate(c("node4", "age", "strata(trt)"), response), data))
  }
  ill <- colon[colon$event1 == 1, ]
  x <- as.matrix(colon[c("node4", "age")])
  spread <- function(beta) unname(c(abs(beta) * apply(x, 2, sd), sd(x %*% beta)))
  expect_equal(found$term, c("node4", "age", "(all)"))
  expect_near(found$illness, spread(cox("survival::Surv(time1, event1)", colon)), 1e-6)
  expect_near(
    found$death_after, spread(cox("survival::Surv(time1 - 0.5, time2, event2)", ill)), 1e-6
  )
  smooth <- scr_parametric(model("node4 + age"), colon, "piecewise", FALSE, treatment = "trt")
  expect_equal(benchmarks(smooth)$illness, spread(coef(smooth)[c("illness:node4", "illness:age")]))
  expect_equal(benchmarks(update(natural, ~ strata(node4)))$term, c("node4", "(all)"))

  reference <- subset(fixture("effects/paths-colon.csv"), effect == "log_total")
  ratios <- with(reference, exp(-cbind(estimate, pmin(0, estimate + qnorm(0.975) * std.error))))
  summary <- summary(hidden)
  expect_near(c(as.matrix(summary$e_value[-1])), c(ratios + sqrt(ratios * (ratios - 1))), 1e-4)
  expect_equal(nrow(summary$benchmarks), 0)
})

test_that("the printout states the finding, and the plot marks it", {
  result <- scr_sensitivity(robust, times = 730)
  summary <- summary(result)
  ratio <- function(sd) sub("[.]$", "", formatC(exp(sd), 2, format = "fg", flag = "#"))
  expect_match(printed(result), paste0(
    "acts alike on illness and death, the indirect effect of -0.09[0-9] at time 730 keeps its ",
    "sign up to a hazard ratio of 148 per standard deviation, but its 95% interval reaches zero ",
    "at \\d+; the direct effect of 0.05[0-9] reaches zero at ", ratio(summary$tipping$estimate[1]),
    ".*strongest measured covariate, node4, .* ratios of 1.46 for illness and 1.18 for"
  ))
  expect_match(printed(hidden), "time 1825.*changes sign at 7.5, but cannot be told from zero even")
  expect_match(
    printed(scr_sensitivity(natural, 1, 730, loading = -0.5)), "0.5 times as .* other dir"
  )
  plot <- plot(result, labels = c(illness = "relapse", node4 = "Nodes {>4}"))
  drawn <- lapply(seq_along(plot$layers), ggplot2::layer_data, plot = plot)
  names(drawn) <- vapply(plot$layers, function(layer) class(layer$geom)[1], "")
  expect_setequal(drawn$GeomPoint$x, na.omit(unlist(summary$tipping[c("estimate", "limit")])))
  expect_equal(
    unlist(lapply(unname(drawn), `[[`, "xintercept")), summary$benchmarks$illness[c(1, 3)]
  )
  expect_true(all(result$conf.low[result$effect != "total"] %in% drawn$GeomRibbon$ymin))
  expect_match(
    toString(drawn_text(plot)), "for relapse.*Nodes \\{>4\\}|Nodes \\{>4\\}.*for relapse"
  )
  loaded <- plot(scr_sensitivity(natural, 0:1, 730, loading = c(1, -1)))
  expect_match(toString(drawn_text(loaded)), "The same ratio for death.*The inverse ratio")
})

test_that("what has no method, or is out of range, is refused with a remedy that works", {
  expect_refusal(scr_sensitivity(natural, estimand = "prevalence"), "argument", "Use `hazard`")
  for (bad in list(NA, 5.1, "1", numeric(), -Inf)) {
    expect_refusal(scr_sensitivity(natural, bad), "argument", "`frailty_sd`")
    expect_refusal(scr_sensitivity(natural, loading = bad), "argument", "`loading`")
  }
  expect_refusal(scr_sensitivity(natural, 1:501 / 200), "limit", "501 strengths")
  expect_refusal(scr_sensitivity(natural, loading = 1:11 / 4), "limit", "11 loadings")
  strata <- quietly(fitters$strata(model("node4"), colon))
  expect_refusal(scr_sensitivity(strata), "fit", "strata are themselves the hidden common cause")
  frail <- quietly(scr_parametric(model(), colon, "piecewise", df = 3, treatment = "trt"))
  expect_refusal(scr_sensitivity(frail), "fit", "Refit with `frailty = FALSE`")
  expect_s3_class(scr_sensitivity(quietly(update(frail, frailty = FALSE)), 1, 730), "data.frame")
  timed <- scr_interventional(model("illness_time"), colon, "trt", replicates = 0)
  expect_refusal(scr_sensitivity(timed, loading = 2), "fit", "or leave `loading` out")
  expect_false(anyNA(scr_sensitivity(timed, 1, 730)))
})

test_that("a printout names the one next step", {
  expect_no_warning(expect_match(printed(natural), "Next: on the study clock, .*`illness_time`"))
  set.seed(3)
  sound <- constant_cohort(400, 3)
  weighted <- scr_natural(model("x"), sound, "trt")
  expect_match(printed(weighted), "Next: this estimator does not use the covariates.*\"robust\"")
  expect_match(
    printed(update(weighted, estimator = "robust")), "Next: `scr_sensitivity\\(\\)` says"
  )
  expect_match(
    printed(scr_pool(list(natural, natural))), "Next: in 2 of 2 imputations: On the study"
  )
  reset <- scr_simulate("parametric", 1500, clock = "reset", variance = 0)
  reset$time2 <- with(reset, time1 + (time2 - time1)^3)
  fit <- quietly(scr_natural(model("x1"), reset, "trt", estimator = "robust"))
  expect_match(
    printed(fit), "try `clock = \"reset\"` in `scr_interventional\\(\\)`|`illness_time` to"
  )
})

test_that("subset() keeps what a summary needs", {
  expect_identical(subset(hidden, time == 1825), hidden[hidden$time == 1825, ])
})
