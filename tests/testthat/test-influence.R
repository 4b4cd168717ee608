set.seed(1)
trial <- transform(
  tied_trial(240), unit = rep(1:3, each = 80), ward = rep(1:2, each = 2),
  entry = ifelse(runif(240) < 0.3, pmax(0, time1 - 2), 0)
)
risks <- list(\(fit) scr_curves(fit, c(5, 9)), \(fit) scr_curves(fit, 9, scale = "rmst"))
baselines <- \(fit) scr_baseline(fit, 3)

test_that("interventional errors are derivatives, whatever the options", {
  fitter <- function(formula, ...) {
    function(data) {
      scr_interventional(
        formula, data, "trt", ..., weights = w, cluster = unit, replicates = 0,
        control = exact_control
      )
    }
  }
  event <- quote(Surv(time_l, event_l))
  rows <- \(fit) scr_effects(fit, 6, newdata = data.frame(x1 = c(-1, 1), x2 = 1))
  expect_derivative(fitter(model("x1 + x2")), trial, c(risks, rows, baselines))
  confounded <- function(...) fitter(..., confounder = event)
  expect_derivative(confounded(model("x1"), ties = "breslow"), trial, c(risks, tidy))
  expect_derivative(confounded(entered("x1 + strata(ward)"), from = 1), trial, risks)
  expect_derivative(fitter(model("x1"), confounder = event, clock = "reset"), trial, c(risks, rows))
  expect_derivative(fitter(model("x1 + illness_time")), trial, risks)
  expect_derivative(fitter(entered("x1 + illness_time"), clock = "reset", from = 1), trial, risks)
  visits <- transform(fixture("robust/visits.csv"), w = 1, unit = id %% 3)
  verbs <- list(\(fit) scr_curves(fit, 3.5), \(fit) scr_curves(fit, 3, scale = "rmst"), tidy)
  for (clock in c("study", "reset")) {
    measured <- fitter(model("x"), confounder = "level", id = "id", clock = clock)
    expect_derivative(measured, visits, verbs)
  }
})

test_that("they are with a fixed frailty too", {
  for (ties in c("breslow", "efron")) {
    for (clock in c("study", "reset")) {
      fitter <- function(data) {
        scr_interventional(
          model("x1"), data, "trt", confounder = Surv(time_l, event_l), frailty_sd = 1.2,
          weights = w, cluster = unit, replicates = 0, control = exact_control, ties = ties,
          clock = clock
        )
      }
      slopes <- \(fit) head(tidy(fit), -2)
      expect_derivative(fitter, trial, c(risks, baselines, slopes), 1e-4)
    }
  }
})

test_that("natural errors are derivatives within strata", {
  for (options in list(
    list(model("strata(ward)")), list(model("x1 + strata(ward)")),
    list(entered("x1 + strata(ward)"), from = 1), list(model("strata(ward)"), clock = "reset")
  )) {
    fitter <- function(data) {
      do.call(scr_natural, c(options, list(
        data = data, treatment = "trt", weights = "w", cluster = "unit", control = exact_control
      )))
    }
    expect_derivative(fitter, trial, c(risks, baselines))
  }
})

test_that("the coefficients' errors are coxph()'s robust ones", {
  colon <- scr_example("colon")
  fit <- scr_interventional(model("age + node4"), colon, "trt", replicates = 0)
  cox <- survival::coxph(
    survival::Surv(time1, event1) ~ age + node4, colon[colon$trt == "Obs", ], robust = TRUE
  )
  expect_near(vcov(fit)[1:2, 1:2], vcov(cox), 1e-9)
  expect_match(printed(fit), "Standard errors: influence function")
  frail <- quietly(update(fit, frailty = TRUE))
  expect_true(all(is.na(scr_effects(frail, 365)$std.error)))
})

test_that("merged rows and times move an error by under 1%, and a band lies where it should", {
  set.seed(2)
  data <- transform(scr_simulate("interventional", 700), x1 = rnorm(700, x1), x2 = rnorm(700, x2))
  for (clock in c("study", "reset")) {
    fits <- lapply(c(1e-6, 0), function(accuracy) {
      quietly(scr_interventional(
        model("x1 + x2 + x3"), data, "trt", replicates = 0, clock = clock,
        control = scr_control(accuracy = accuracy)
      ))
    })
    effects <- lapply(fits, function(fit) quietly(scr_effects(fit, c(3, 8))))
    expect_near(effects[[1]]$estimate, effects[[2]]$estimate, 1e-6)
    expect_near(effects[[1]]$std.error / effects[[2]]$std.error, rep(1, nrow(effects[[1]])), 0.01)
  }
  band <- quietly(scr_effects(fits[[1]], c(4, 6, 8), interval = "band"))
  critical <- band_critical(band)
  expect_true(all(critical > qnorm(0.975) & critical < qnorm(1 - 0.025 / 3) + 0.05))
})

test_that("an early error is not swamped by later times, and an older fit keeps its own", {
  formula <- model("age + size + nodes + grade + log(pgr + 1) + meno + chemo")
  fit <- quietly(scr_interventional(formula, scr_example("rotterdam"), "hormon", replicates = 0))
  errors <- function(fit, times, ...) quietly(scr_effects(fit, times, "hazard", ...))$std.error
  areas <- function(fit) errors(fit, c(365, 3650), scale = "rmst")
  exact <- function(fit) utils::modifyList(fit, list(control = list(accuracy = 0), cache = NULL))
  expect_near(areas(fit) / areas(exact(fit)), rep(1, 6), 0.005)
  # As release 0.6.1 gives them; the fifth is 31% too large.
  older <- c(1.527668, 93.32708, 1.423473, 73.40571, 0.3352647, 57.76431)
  saved <- utils::modifyList(fit, list(version = "0.6.1", cache = NULL))
  expect_near(areas(saved) / older, rep(1, 6), 1e-6)
  set.seed(1)
  fit <- quietly(update(fit, replicates = 40))
  times <- seq(300, 3650, length.out = 64)
  expect_near(errors(fit, times) / errors(exact(fit), times), rep(1, 3 * 64), 0.01)
})
