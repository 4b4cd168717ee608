score_test <- function(...) survival::coxph(..., ties = "breslow", iter.max = 0)

test_that("the tests equal survdiff's on tied data", {
  colon <- scr_example("colon")
  tests <- scr_pathways(scr_natural(model(), colon, "trt"))
  illness <- survival::survdiff(survival::Surv(time1, event1) ~ trt, colon)
  death <- survival::survdiff(survival::Surv(time1 - event1 / 2, event2 & !event1) ~ trt, colon)
  expect_near(tests$statistic[1:2], c(illness$chisq, death$chisq), 1e-10)
  expect_near(tests$p.value[1], pchisq(illness$chisq, 1, lower.tail = FALSE), 1e-12)
  expect_equal(tests$events, c(296, 28, 263))
})

test_that("with delayed entry the test is coxph's score test", {
  set.seed(1)
  data <- scr_simulate("natural", 300, setting = 3)
  after <- score_test(survival::Surv(time1, time2, event2) ~ trt, data[data$event1 == 1, ])
  expect_near(scr_pathways(scr_natural(model(), data, "trt"))$statistic[3], after$score, 1e-10)
})

test_that("with weights and clusters it is coxph's robust score test", {
  set.seed(2)
  data <- tied_trial(200)
  tests <- scr_pathways(quietly(scr_natural(model(), data, "trt", weights = w, cluster = site)))
  expected <- c(
    survival::coxph(
      survival::Surv(time1, event1) ~ trt, data, weights = w, cluster = site, ties = "breslow"
    )$rscore,
    survival::coxph(
      survival::Surv(time1 - 0.5, time2, event2) ~ trt, data[data$event1 == 1, ],
      weights = w, cluster = site, ties = "breslow"
    )$rscore
  )
  expect_near(tests$statistic[c(1, 3)], expected, 1e-10)
})

test_that("a transition without events has no test", {
  set.seed(3)
  data <- transform(tied_trial(), event2 = event2 * event1)
  fit <- quietly(scr_natural(Scr(time1, event1, time2, event2, composite = FALSE) ~ 1, data, "trt"))
  expect_equal(is.na(scr_pathways(fit)$p.value), c(FALSE, TRUE, FALSE))
})
