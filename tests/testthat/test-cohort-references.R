binary <- function(data) transform(data, trt = as.integer(data$trt) - 1)
colon <- binary(scr_example("colon"))
myeloid <- binary(transform(scr_example("myeloid"), male = as.integer(sex == "m")))
years <- transform(colon, time1 = ceiling(time1 / 365.25), time2 = ceiling(time2 / 365.25))
entrants <- fixture("cohorts/entry.csv")
tight <- scr_control(tolerance = 1e-9)
transplant <- quote(Surv(time_l, event_l))

# Runs a check on each group of rows that share the columns before `first`.
each_call <- function(name, first, check) {
  expected <- fixture(paste0("cohorts/", name, ".csv"))
  settings <- expected[seq_len(match(first, names(expected)) - 1)]
  calls <- do.call(paste, c(list(character(nrow(expected))), settings))
  for (rows in split(expected, calls)) check(rows, rows[1, ])
}

expect_effects <- function(fit, expected, tolerance) {
  actual <- quietly(scr_effects(fit, unique(expected$time)))
  actual <- matching(actual, expected, c("estimand", "effect", "time"))
  expect_near(actual$estimate, expected$estimate, tolerance)
  if (!is.null(expected$std.error)) expect_near(actual$std.error, expected$std.error, 1e-7)
}

expect_coefficients <- function(fit, expected, tolerance, errors = 10 * tolerance) {
  actual <- matching(tidy(fit), expected, "term")
  expect_near(actual$estimate, expected$estimate, tolerance)
  expect_near(actual$std.error, expected$std.error, errors)
}

expect_states <- function(fit, expected, newdata, tolerance, ...) {
  actual <- predict(fit, newdata, unique(expected$time), ...)
  states <- c("healthy", "ill", "dead")
  expect_near(unlist(actual[states]), unlist(expected[states]), tolerance)
}

interventional <- function(formula, data, ...) {
  quietly(scr_interventional(formula, data, "trt", ..., replicates = 0, control = tight))
}
cox <- function(...) quietly(scr_cox(..., control = tight))

test_that("natural effects meet their references on the reset clock and under entry", {
  each_call("clock-natural-colon", "estimand", function(rows, call) {
    expect_effects(scr_natural(model(), colon, "trt", clock = "reset"), rows, 1e-8)
  })
  each_call("entry-natural", "estimand", function(rows, call) {
    fit <- quietly(scr_natural(entered(), entrants, "trt", clock = call$clock))
    expect_match(printed(fit), "healthy just after time 0.12.")
    expect_effects(fit, rows, 1e-8)
  })
})

test_that("interventional effects meet theirs", {
  each_call("clock-interventional-colon", "estimand", function(rows, call) {
    formula <- model(paste("age + node4", if (call$illness_time) "+ illness_time"))
    expect_effects(interventional(formula, colon, clock = call$clock, ties = call$ties), rows, 1e-6)
  })
  each_call("clock-interventional-myeloid", "estimand", function(rows, call) {
    fit <- interventional(
      model("male"), myeloid, confounder = transplant, clock = "reset", ties = call$ties,
      frailty_sd = if (call$frailty_sd > 0) call$frailty_sd
    )
    expect_effects(fit, rows, if (call$frailty_sd > 0) 1e-5 else 1e-6)
  })
  each_call("entry-interventional", "estimand", function(rows, call) {
    fit <- interventional(entered("x"), entrants, clock = call$clock, ties = call$ties, from = 1)
    expect_effects(fit, rows, 1e-6)
  })
  each_call("entry-interventional-myeloid", "estimand", function(rows, call) {
    data <- subset(transform(myeloid, entry = 60 * (id %% 4)), time2 > entry)
    fit <- interventional(entered("male"), data, confounder = transplant, clock = call$clock)
    expect_effects(fit, rows, 1e-6)
  })
  each_call("ties-interventional-colon", "estimand", function(rows, call) {
    expect_effects(interventional(model("age + node4"), years), rows, 1e-6)
  })
})

test_that("the Cox model meets its references", {
  patients <- data.frame(trt = 0:1, node4 = 1, x = 1)
  on_gaps <- function(call) {
    cox(model("trt + node4"), colon, call$frailty, clock = "reset", ties = call$ties)
  }
  each_call("clock-cox-colon-coef", "term", \(rows, call) {
    expect_coefficients(on_gaps(call), rows, 1e-5)
  })
  each_call("clock-cox-colon-predict", "row", function(rows, call) {
    fit <- on_gaps(call)
    expect_states(fit, rows, patients, 1e-5)
    alive <- predict(fit, patients, unique(rows$time), "after_illness", illness_time = 500)$alive
    expect_near(alive, rows$alive, 1e-5)
  })
  late <- function(call) cox(entered("trt + x"), entrants, call$frailty, clock = call$clock)
  each_call("entry-cox-coef", "term", \(rows, call) expect_coefficients(late(call), rows, 1e-5))
  each_call("entry-cox-predict", "row", function(rows, call) {
    expect_states(late(call), rows, patients, 1e-5, from = 1)
  })
  coarse <- cox(model("trt + node4"), years, FALSE)
  expect_coefficients(coarse, fixture("cohorts/ties-cox-colon-coef.csv"), 1e-6, 1e-6)
  expect_states(coarse, fixture("cohorts/ties-cox-colon-predict.csv"), patients, 1e-6)
})

test_that("the tests of the clocks meet their references", {
  fits <- list(
    colon = scr_natural(model(), colon, "trt"), myeloid = scr_natural(model(), myeloid, "trt"),
    entry = quietly(scr_natural(entered(), entrants, "trt")),
    colon_adjusted = interventional(model("age + node4"), colon)
  )
  each_call("clock-tests", "clock", function(rows, call) {
    check <- subset(scr_check(fits[[call$data]]), check == "clock")
    expect_equal(check$term, rows$clock)
    expect_near(check$statistic, rows$statistic, 1e-6)
  })
  expect_match(printed(summary(fits$colon)), "clock death_after reset 34.55 .* add `illness_time`")
})
