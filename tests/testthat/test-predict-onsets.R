# A row alone is evaluated at every time of illness, and summed plainly, so it is the reference.
set.seed(6)
cohort <- transform(scr_simulate("parametric", 600), age = runif(600, 4, 8), site = gl(3, 200))
patients <- data.frame(
  x1 = c(rnorm(34), rep(1, 36)), age = c(NA, seq(4.1, 7.9, length.out = 33), rep(5, 36)),
  site = gl(3, 1, 70)
)
mixed <- function(terms) model(paste("x1 | x1 |", terms))

expect_plain <- function(fit, rows = patients, times = c(0.5, 2.5), tolerance = 1e-7, ...) {
  together <- quietly(predict(fit, rows, times, ...))
  some <- c(1, 2, 17, 35)
  apart <- lapply(some, function(k) quietly(predict(fit, rows[k, ], times, ...)))
  apart <- do.call(rbind, apart)[-1]
  own <- together[together$row %in% some, -1]
  expect_equal(is.na(own), is.na(apart), ignore_attr = TRUE)
  expect_lt(max(abs(as.matrix(own - apart)), na.rm = TRUE), tolerance)
  together
}

group_count <- function(fit, rows = patients) {
  length(unique(onset_groups(fit, prediction_subjects(fit, rows), 1)))
}

test_that("rows that agree in the covariates beside the time of illness are evaluated once", {
  fits <- list(
    quietly(scr_cox(mixed("x1 * illness_time + age"), cohort)),
    quietly(scr_cox(mixed("site * log(illness_time) + age"), cohort)),
    quietly(scr_cox_marginal(mixed("age * illness_time"), cohort, 0))
  )
  for (fit in fits) {
    expect_true(all(is.na(expect_plain(fit, tolerance = 1e-6)$ill[1:2])))
  }
  # The row that lacks its age stands alone.
  expect_equal(vapply(fits, group_count, 0), c(35, 4, 35))
})

test_that("steps, kinks and splines of both are followed for each row", {
  terms <- c(
    "log(age + illness_time)", "splines::ns(age + illness_time, 4)",
    "splines::bs(age + illness_time, degree = 1, df = 3, Boundary.knots = c(4, 20))",
    "x1 * I(age + illness_time > 7)",
    "cut(age + illness_time, c(0, 5.5, 7, Inf))", "pmax(0, age + illness_time - 7)",
    "floor(age + illness_time)", "ifelse(illness_time < age / 5, illness_time, 0)",
    "I((age + illness_time - 6)^2 < 0.01)",
    "I(age + illness_time > 6 & age + illness_time < 6.1)", "I(abs(age + illness_time - 6) < 0.05)"
  )
  for (term in terms) {
    fit <- quietly(scr_cox(mixed(term), cohort))
    expect_true(all(is.na(expect_plain(fit)$ill[1:2])))
  }
})

test_that("such terms serve the marginal model, the reset clock, strata and limits", {
  term <- "I(age + illness_time > 7) + sqrt(age + illness_time)"
  expect_plain(quietly(scr_cox_marginal(mixed(term), cohort, 0)), tolerance = 1e-6)
  expect_plain(quietly(scr_cox(mixed(term), cohort, clock = "reset")))
  strata <- model(paste("x1 + strata(site) | x1 |", term))
  expect_plain(quietly(scr_cox(strata, cohort)), conf.int = TRUE, tolerance = 1e-5)
  fit <- quietly(scr_cox(mixed(term), cohort))
  own <- predict(fit, times = 2.5)
  expect_near(own$ill[1:7], predict(fit, cohort[1:7, ], 2.5)$ill, 1e-7)
})

test_that("a step that falls on a time of illness is on the side that the term says", {
  days <- transform(
    cohort, time1 = ceiling(365 * time1), time2 = ceiling(365 * time2) + event1,
    age = round(365 * age)
  )
  rows <- transform(patients, age = round(365 * age))
  for (term in c("I(age + illness_time >= 2400)", "cut(age + illness_time, c(0, 2400, Inf))")) {
    fit <- quietly(scr_cox(mixed(term), days))
    expect_plain(fit, rows, c(200, 900))
  }
})

test_that("a row that outgrows the breaks is missing from then on, and no sooner", {
  fit <- quietly(scr_cox(mixed("cut(age + illness_time, c(0, 6, 20))"), cohort))
  ill <- expect_plain(fit, transform(patients, age = replace(age, 2, 19)))$ill
  expect_equal(is.na(ill[3:4]), c(FALSE, TRUE))
})

test_that("such a term's prediction equals the sum over the times of illness by hand", {
  fit <- quietly(scr_cox(mixed("I(age + illness_time > 7)"), cohort, FALSE, ties = "breslow"))
  onsets <- sort(cohort$time1[cohort$event1 == 1 & cohort$time1 <= 2])
  hazard <- function(block, times) {
    table <- quietly(scr_baseline(fit, times))
    table$estimate[table$block == block]
  }
  after <- (hazard("death_after", 2) - hazard("death_after", onsets - 1e-9)) *
    exp(coef(fit)[[3]] * (6.2 + onsets > 7))
  fallen <- -diff(exp(-c(0, hazard("illness", onsets)))) * exp(-hazard("death", onsets))
  expect_equal(predict(fit, data.frame(x1 = 0, age = 6.2), 2)$ill, sum(fallen * exp(-after)))
})
