set.seed(1)
trial <- scr_simulate("parametric", 400)
patient <- data.frame(trt = 1, x1 = 0.5)

# The standard errors behind limits that were made on the logit scale.
errors <- function(result, names = c("healthy", "ill", "dead")) {
  unlist(lapply(names, function(name) {
    width <- qlogis(result[[paste0(name, ".high")]]) - qlogis(result[[paste0(name, ".low")]])
    width / (2 * qnorm(0.975)) * result[[name]] * (1 - result[[name]])
  }))
}

test_that("the limits of survival after illness are those of survfit()", {
  fit <- scr_cox(model("trt + x1"), trial, FALSE, ties = "breslow")
  rows <- subset(stacked_rows(trial, "x1", 0), transition == 3)
  cox <- survival::coxph(cox_formula("trt + x1"), rows, ties = "breslow", model = TRUE)
  curve <- summary(survival::survfit(cox, patient, start.time = 1), 2)
  ours <- predict(fit, patient, 2, "after_illness", 1, conf.int = TRUE)
  # We take products where survfit() takes exponentials.
  expect_equal(ours$alive, as.double(curve$surv), tolerance = 0.01)
  expect_equal(errors(ours, "alive"), as.double(curve$std.err), tolerance = 0.01)
})

test_that("a parametric prediction's errors equal the delta method worked by hand", {
  fit <- scr_parametric(model("trt + x1"), trial)
  healthy <- function(b) {
    hazard <- function(block) {
      own <- b[paste0(block, ":", c("log_scale", "trt", "x1", "log_shape"))]
      exp(sum(own[1:3] * c(1, 1, 0.5))) * 2^exp(own[[4]])
    }
    v <- b[["frailty:variance"]]
    (1 + v * (hazard("illness") + hazard("death")))^(-1 / v)
  }
  b <- coef(fit)
  slope <- vapply(seq_along(b), function(k) healthy(replace(b, k, b[k] + 1e-6)) - healthy(b), 0)
  ours <- predict(fit, patient, 2, conf.int = TRUE)
  expected <- sqrt(drop(slope %*% vcov(fit) %*% slope)) / 1e-6
  expect_equal(errors(ours, "healthy"), expected, tolerance = 1e-3)
  expect_named(ours, c(
    "row", "time", "healthy", "ill", "dead", "healthy.low", "healthy.high", "ill.low", "ill.high",
    "dead.low", "dead.high"
  ))
})

test_that("the delta method agrees with the replicates and with the posterior", {
  limits <- function(fit) errors(predict(fit, patient, 1:2, conf.int = TRUE))
  for (third in c("trt + x1", "x1 + illness_time")) {
    fit <- scr_cox(model(paste("trt + x1 | trt + x1 |", third)), trial) |> quietly()
    expect_near(limits(quietly(update(fit, replicates = 300))) / limits(fit), rep(1, 6), 0.15)
  }
  trial$site <- rep(1:200, 2)
  clustered <- scr_cox(model("trt + x1"), trial, weights = 1 + 3 * trt, cluster = site)
  expect_near(limits(update(clustered, replicates = 300)) / limits(clustered), rep(1, 6), 0.15)
  sampled <- briefly_sampled(model("trt + x1"), trial, draws = 200)
  expect_near(limits(sampled) / limits(scr_parametric(model("trt + x1"), trial)), rep(1, 6), 0.2)
})

test_that("linear predictors equal those of coxph()", {
  fit <- scr_cox(model("trt + x1"), trial, FALSE)
  cox <- survival::coxph(survival::Surv(time1, event1) ~ trt + x1, trial)
  ours <- predict(fit, type = "lp", conf.int = TRUE)
  x <- cbind(trial$trt, trial$x1)
  expect_near(ours$illness, drop(x %*% coef(cox)), 1e-6)
  expect_near(
    ours$illness.high - ours$illness, qnorm(0.975) * sqrt(rowSums(x %*% vcov(cox) * x)), 1e-6
  )
  expect_named(predict(fit, patient, type = "lp"), c("row", transitions))
})

test_that("na.exclude pads predictions and residuals", {
  trial$x1[c(2, 7)] <- NA
  fit <- quietly(scr_cox(model("x1"), trial, FALSE, na.action = na.exclude))
  plain <- quietly(scr_cox(model("x1"), trial, FALSE))
  for (type in c("state", "frailty", "lp")) {
    result <- predict(fit, times = if (type == "state") 1, type = type)
    expect_equal(result$row, 1:400)
    expect_true(all(is.na(result[c(2, 7), ncol(result)])))
    expected <- predict(plain, times = if (type == "state") 1, type = type)
    expect_equal(result[-c(2, 7), ], expected, ignore_attr = TRUE)
  }
  expect_equal(which(is.na(subset(residuals(fit), block == "death")$residual)), c(2, 7))
})

test_that("limits that a fit cannot give are refused", {
  aft <- fitters$aft(model("x1"), trial)
  expect_refusal(predict(aft, patient, 1, conf.int = TRUE), "replicates", "replicates = 200")
  cox <- scr_cox(model("x1"), trial)
  expect_refusal(predict(cox, type = "frailty", conf.int = TRUE), "argument", "no limits")
})
