# Fewer than eight rows are evaluated at every time of illness, so they are the plain reference.
set.seed(6)
cohort <- transform(scr_simulate("parametric", 600), age = runif(600, 4, 8), site = gl(3, 200))
patients <- data.frame(
  x1 = rnorm(35), age = c(NA, seq(4.1, 7.9, length.out = 34)), site = gl(3, 1, 35)
)
mixed <- function(terms) model(paste("x1 | x1 |", terms))

expect_plain <- function(fit, rows = patients, times = c(0.5, 2.5), tolerance = 1e-7, ...) {
  together <- quietly(predict(fit, rows, times, ...))
  apart <- lapply(split(rows, (seq_len(nrow(rows)) - 1) %/% 7), function(some) {
    quietly(predict(fit, some, times, ...))
  })
  apart <- do.call(rbind, apart)[-1]
  expect_equal(is.na(together[-1]), is.na(apart), ignore_attr = TRUE)
  expect_lt(max(abs(as.matrix(together[-1] - apart)), na.rm = TRUE), tolerance)
  together
}

times_per_row <- function(fit, rows = patients, time = 2.5) {
  onset_layout(fit, prediction_subjects(fit, rows), onset_grid(fit, time)$onsets)$mean
}

test_that("a covariate times a curve in the time of illness needs two times for each row", {
  fits <- list(
    quietly(scr_cox(mixed("x1 * illness_time + age"), cohort)),
    quietly(scr_cox(mixed("site * log(illness_time) + age"), cohort)),
    quietly(scr_cox_marginal(mixed("age * illness_time"), cohort, 0))
  )
  for (fit in fits) {
    expect_true(all(is.na(expect_plain(fit, tolerance = 1e-6)$ill[1:2])))
    expect_equal(times_per_row(fit), 2)
  }
})

test_that("steps, kinks and splines of both need a few pieces for each row", {
  terms <- c(
    "log(age + illness_time)", "splines::ns(age + illness_time, 4)",
    "splines::bs(age + illness_time, degree = 1, df = 3, Boundary.knots = c(4, 20))",
    "x1 * I(age + illness_time > 7)",
    "cut(age + illness_time, c(0, 5.5, 7, Inf))", "pmax(0, age + illness_time - 7)",
    "floor(age + illness_time)", "ifelse(illness_time < age / 5, illness_time, 0)",
    # Windows that fit between two nodes.
    "I(age + illness_time > 6 & age + illness_time < 6.1)", "I(abs(age + illness_time - 6) < 0.05)"
  )
  for (term in terms) {
    fit <- quietly(scr_cox(mixed(term), cohort))
    expect_true(all(is.na(expect_plain(fit)$ill[1:2])))
    # None has more than five breaks.
    expect_lte(times_per_row(fit), 6 * length(piece_nodes))
  }
})

test_that("pieces serve the marginal model, the reset clock, strata and limits", {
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
    expect_lt(times_per_row(fit, rows, 900), 2 * length(piece_nodes))
  }
})

test_that("a row that outgrows the breaks is missing from then on, and no sooner", {
  fit <- quietly(scr_cox(mixed("cut(age + illness_time, c(0, 6, 20))"), cohort))
  ill <- expect_plain(fit, transform(patients, age = replace(age, 2, 19)))$ill
  expect_equal(is.na(ill[3:4]), c(FALSE, TRUE))
})

test_that("a term in which a step could hide is evaluated at every time of illness", {
  hiding <- alist(
    I((age + t - 6)^2 < 0.01), I((age + t) %% 2 > 1), exp(-(age + t - 6)^2), window(age + t),
    I(age + t == 6), I(t * (age - t) > 1), findInterval(age, t), pmax(age, t, 1)
  )
  for (call in hiding) expect_null(onset_switches(list(call), "t"))
  expect_equal(onset_switches(alist(log(age + t), window(age)), "t"), list())
  expect_equal(onset_switches(alist(window(age + t > 6)), "t"), alist(age + t > 6))
  fit <- quietly(scr_cox(mixed("I((age + illness_time - 6)^2 < 0.01)"), cohort))
  expect_equal(times_per_row(fit), length(onset_grid(fit, 2.5)$onsets))
})
