skip_if_not_installed("posterior")
set.seed(1)
trial <- scr_simulate("parametric", 150)

test_that("the draws depend on the seed and not on the threads", {
  draws <- function(seed, threads) {
    set.seed(seed)
    fit <- briefly_sampled(model("x1"), trial, chains = 3, control = scr_control(threads = threads))
    posterior::as_draws_df(fit)
  }
  expect_identical(draws(1, 1), draws(1, 2))
  expect_false(any(draws(1, 2)[[1]] == draws(2, 2)[[1]]))
  expect_false(anyDuplicated(draws(1, 2)[[1]][c(1, 101, 201)]) > 0)
})

test_that("summaries are those of the draws", {
  fit <- briefly_sampled(model("x1"), trial)
  draws <- posterior::as_draws_df(fit)
  expect_equal(posterior::variables(draws), names(coef(fit)))
  theirs <- suppressWarnings(posterior::summarise_draws(
    draws, "mean", "sd", ~ quantile(.x, c(0.025, 0.975)),
    "mcse_mean", "rhat", "ess_bulk", "ess_tail"
  ))
  ours <- tidy(fit, conf.int = TRUE)
  expected <- unlist(lapply(theirs[-1], as.double))
  expect_equal(unlist(ours[c(3:4, 7:12)]), expected, ignore_attr = TRUE)
  expect_true(all(is.na(c(ours$p.value, glance(fit)$AIC))))
  hazard <- exp(draws$`death:log_scale`) * 2^exp(draws$`death:log_shape`)
  expect_equal(
    unlist(scr_baseline(fit, 2)[2, -(1:2)]),
    c(mean(hazard), sd(hazard), quantile(hazard, c(0.025, 0.975))),
    ignore_attr = TRUE
  )
  leaving <- hazard + exp(draws$`illness:log_scale`) * 2^exp(draws$`illness:log_shape`)
  variance <- draws$`frailty:variance`
  expect_equal(
    predict(fit, data.frame(x1 = 0), 2)$healthy, mean((1 + variance * leaving)^(-1 / variance))
  )
})

test_that("with many subjects every family's posterior sits at the maximum likelihood", {
  set.seed(2)
  data <- scr_simulate("parametric", 1000)
  for (family in c("piecewise", "spline", "spline_aft")) {
    sampled <- tidy(briefly_sampled(model("x1"), data, family, FALSE, df = 4, draws = 900))[1:3, ]
    fitted <- tidy(quietly(scr_parametric(model("x1"), data, family, FALSE, df = 4)))[1:3, ]
    expect_lt(max(abs(sampled$estimate - fitted$estimate) / fitted$std.error), 0.4)
    expect_near(sampled$std.error / fitted$std.error, rep(1, 3), 0.2)
  }
})

test_that("effects have posterior intervals that match the delta method's", {
  set.seed(3)
  data <- scr_simulate("parametric", 600)
  fit <- briefly_sampled(model("x1"), data, treatment = "trt", draws = 200)
  effects <- scr_effects(fit, 2)
  fitted <- scr_effects(scr_parametric(model("x1"), data, treatment = "trt"), 2)
  expect_lt(max(abs(effects$estimate - fitted$estimate) / fitted$std.error), 0.3)
  expect_near(effects$std.error / fitted$std.error, rep(1, 3), 0.2)
  expect_equal(effects, scr_effects(fit, 2, interval = "percentile"))
  expect_true(all(is.na(effects$p.value)))
  share <- quietly(scr_proportion(fit, 2))
  expect_near(share$estimate, effects$estimate[3] / effects$estimate[1], 0.05)
  expect_match(plot(fit, times = 1:2)$labels$caption, "credible intervals")
})

test_that("short chains warn, in the printout and the trace plot too", {
  fit <- expect_caution(scr_bayes(model("x1"), trial, "weibull", FALSE, 1, 50), "mixing", "`draws`")
  expect_match(printed(fit), "Warning: The chains have not mixed")
  plot <- plot(fit, type = "trace", parm = "illness:x1")
  expect_equal(plot$data$value, posterior::as_draws_df(fit)$`illness:x1`)
  expect_match(plot$labels$caption, "not mixed")
  expect_no_warning(draw(plot(fit, type = "trace")))
  fit$estimate$divergences <- 3
  expect_match(capture_warnings(note_mixing(fit)), "3 of 50 transitions diverged", all = FALSE)
})

test_that("the prior keeps an empty cell finite, and an aliased column is dropped", {
  data <- transform(trial, twice = 2 * x1, spared = event1 == 1 & seq_along(x1) %% 2 == 0)
  fit <- expect_caution(briefly_sampled(model("x1 + twice | spared | 1"), data), "aliased")
  expect_true(is.na(coef(fit)[[2]]) && all(is.finite(coef(fit)[-2])))
  expect_lt(confint(fit)["death:sparedTRUE", 2], 0)
})

test_that("weights, clusters and replicates are refused", {
  expect_refusal(scr_bayes(model(), trial, weights = 1 + trt), "weights", "scr_parametric")
  expect_refusal(scr_bayes(model(), trial, cluster = 1:150 %% 30), "weights", "scr_parametric")
  expect_refusal(scr_bayes(model(), trial, replicates = 10), "argument", "scr_parametric")
})
