data <- constant_cohort(500, 7, variance = 0.7)
patients <- data.frame(x = c(0, 1, 1))
fits <- list(
  scr_cox(model("x | x | x + illness_time"), data), scr_cox(model("x"), data, clock = "reset"),
  scr_parametric(model("x"), data), scr_cox_marginal(model("x"), data, replicates = 0),
  scr_parametric(model("x"), data, "lognormal", FALSE),
  quietly(scr_aft(model("x"), data, FALSE, replicates = 0))
)

test_that("a start for each row gives what each would get alone", {
  from <- c(1.5, 0, 0.7)
  for (fit in fits) {
    limited <- traits(fit)$analytic
    alone <- do.call(rbind, lapply(1:3, function(k) {
      predict(fit, patients[k, , drop = FALSE], 2:3, from = from[k], conf.int = limited)
    }))
    together <- predict(fit, patients, 2:3, from = from, conf.int = limited)
    expect_near(as.matrix(together[names(alone)[-1]]), as.matrix(alone[-1]), 2e-4)
    expect_equal(together$from, rep(from, each = 2))
  }
  early <- expect_caution(predict(fit, patients, 1, from = from), "follow_up", "`from` of row 1")
  expect_equal(is.na(early$dead), c(TRUE, FALSE, FALSE))
  expect_refusal(predict(fit, patients, 2, from = 1:2), "argument", "each of the 3 rows")
})

test_that("survival from a later visit is the ratio of survivals since the illness", {
  onsets <- c(0.5, 1, 2)
  from <- c(1, 2.5, 1)
  for (fit in fits) {
    since <- matrix(predict(fit, patients, c(1, 2.5, 3), "after_illness", onsets)$alive, 3)
    known <- predict(fit, patients, 3, "after_illness", onsets, from = from)
    expect_near(known$alive, since[3, ] / since[cbind(c(1, 2, 1), 1:3)], 1e-10)
  }
})

test_that("its limits are those of a constant hazard's one parameter", {
  fit <- scr_parametric(model(), data, "piecewise", FALSE, df = 1)
  known <- predict(fit, patients, 4, "after_illness", 1, from = 2.5, conf.int = TRUE)[1, ]
  deaths <- sum(data$event1 & data$event2)
  hazard <- 1.5 * deaths / sum(data$time2 - data$time1)
  logits <- qlogis(exp(-hazard)) + c(-1, 1) * qnorm(0.975) * hazard / sqrt(deaths) / -expm1(-hazard)
  expect_near(c(known$alive.low, known$alive.high), plogis(logits), 1e-4)
})

test_that("riskRegression and survival judge the predicted risk of death", {
  fit <- scr_cox(model("x + z"), data[1:300, ])
  fresh <- data[-(1:300), ]
  fresh$risk <- predict(fit, fresh, 3)$dead
  expected <- survival::concordance(survival::Surv(time2, event2) ~ risk, fresh, reverse = TRUE)
  actual <- survival::concordance(fit, newdata = fresh, time = 3)
  expect_equal(actual[c("concordance", "var", "n")], expected[c("concordance", "var", "n")])
  skip_if_not_installed("riskRegression")
  formula <- stats::as.formula("Surv(time2, event2) ~ 1", asNamespace("survival"))
  withr::local_package("riskRegression")
  scores <- riskRegression::Score(list(fit), formula, fresh, times = c(2, 3), null.model = FALSE)
  # Nobody is censored before the end, so Brier's score is a plain mean square.
  expect_near(scores$Brier$score$Brier[2], mean(((fresh$time2 <= 3) - fresh$risk)^2), 1e-10)
})

test_that("the weights and the balance are those of glm()'s propensities", {
  cohort <- scr_example("rotterdam")
  fit <- quietly(scr_natural(model("age + nodes"), cohort, "hormon"))
  treated <- cohort$hormon == fit$arm_values[2]
  chance <- unname(fitted(glm(treated ~ age + nodes, binomial, cohort)))
  weights <- 1 / ifelse(treated, chance, 1 - chance)
  expect_equal(weights(fit), weights, tolerance = 1e-6)
  arms <- split(data.frame(age = cohort$age, weights), treated)
  unit <- sqrt(mean(vapply(arms, \(arm) mean((arm$age - mean(arm$age))^2), 0)))
  means <- sapply(arms, \(arm) c(mean(arm$age), weighted.mean(arm$age, arm$weights)))
  summary <- summary(fit)
  expect_near(
    unlist(summary$balance[1, c("before", "after")]), (means[, 2] - means[, 1]) / unit, 1e-6
  )
  expect_match(printed(summary), "Balance: standardised differences")
})

test_that("risks from a later time are judged on those who are healthy then", {
  cohort <- survival::mgus2
  fit <- scr_cox(Scr(ptime, pstat, futime, death) ~ age, cohort, FALSE)
  healthy <- cohort[cohort$ptime > 60, ]
  expect_message(
    actual <- survival::concordance(fit, time = 180, from = 60),
    paste("Left out", nrow(cohort) - nrow(healthy), "subjects")
  )
  expected <- survival::concordance(survival::Surv(futime, death) ~ age, healthy, reverse = TRUE)
  expect_equal(actual[c("concordance", "var", "n")], expected[c("concordance", "var", "n")])
  expect_caution(predict(fit, data.frame(age = 70, from = 60), 120), "argument", "column `from`")
})
