colon <- scr_example("colon")
cohort <- fixture("robust/robust.csv")
robust <- function(terms, data, ...) {
  scr_natural(
    model(terms), data, "trt", ..., estimator = "robust", control = scr_control(tolerance = 1e-10)
  )
}
expect_file <- function(name, fit, result = scr_effects, ..., tolerance = 1e-7) {
  expected <- fixture(paste0("robust/robust-", name, ".csv"))
  expect_table(result(fit, unique(expected$time), ...), expected, tolerance)
}

test_that("the robust estimator meets its references on colon", {
  fit <- robust("age + node4", colon)
  expect_file("colon-effects", fit)
  expect_file("colon-curves", fit, scr_curves)
  expect_file("colon-rmst", fit, scale = "rmst", tolerance = 1e-4)
  expect_near(fit$estimate$working, fixture("robust/robust-colon-coef.csv")$estimate, 1e-6)
  years <- transform(colon, time1 = ceiling(time1 / 365), time2 = ceiling(time2 / 365))
  expect_file("colon-years-effects", quietly(robust("age + node4", years)))
})

test_that("it meets those with confounding, and names the rows whose weight is cut", {
  terms <- "x1 + x2 + I(x2^2)"
  expect_file("effects", expect_no_warning(robust(terms, cohort)))
  weighted <- expect_caution(robust(terms, cohort, weights = w, cluster = site), "cut", "time 4[.]")
  expect_file("weighted-effects", weighted)
  cohort$x2[11] <- 4
  heard <- capture_warnings(outlying <- robust(terms, cohort))
  expect_match(heard, "row 11")
  expect_length(heard, 2)
  expect_file("outlier-effects", outlying, tolerance = 1e-6)
  expect_match(printed(outlying), "had to be cut")
})

test_that("without covariates it is the default estimator, by either route", {
  for (seed in 1:8) {
    set.seed(seed)
    data <- transform(tied_trial(40 + 10 * seed), constant = 1, w = w^(seed %% 2))
    if (seed < 5) data$site <- seq_along(data$site)
    plain <- quietly(scr_natural(model(), data, "trt", weights = w, cluster = site))
    # A constant column is dropped, but sends the fit through the pass over the subjects.
    for (terms in c("1", "constant")) {
      ours <- quietly(robust(terms, data, weights = w, cluster = site))
      outcomes <- lapply(names(outcome_words), function(name) list(outcome = name))
      for (request in c(list(list(scale = "rmst")), outcomes)) {
        curves <- function(fit) {
          quietly(do.call(scr_curves, c(list(fit, c(0, 2.5, 9), "hazard"), request)))[1:6]
        }
        expect_equal(curves(ours), curves(plain), tolerance = 1e-7)
      }
    }
  }
})

test_that("its outcomes add up, and its bootstrap and bands agree with its errors", {
  set.seed(1)
  data <- colon[seq(1, nrow(colon), 2), ]
  fit <- robust("age + node4", data)
  risk <- function(outcome) scr_curves(fit, 1500, outcome = outcome)$estimate
  expect_equal(risk("death_healthy") + risk("death_after"), risk("death"))
  drawn <- robust("age + node4", data, replicates = 200)
  expect_near(scr_effects(drawn, 1500)$std.error / scr_effects(fit, 1500)$std.error, rep(1, 3), 0.2)
  width <- function(fit) {
    band <- scr_effects(fit, 2:5 * 400, interval = "band")
    mean(band_critical(band))
  }
  expect_near(width(fit), width(drawn), 0.2)
  expect_gt(width(fit), 2.1)
  expect_equal(scr_pathways(fit), scr_pathways(scr_natural(model("age + node4"), data, "trt")))
  expect_no_warning(draw(plot(fit, type = "fit")))
})

test_that("a curve outside 0 to 1 is clipped, and has no limits", {
  values <- list(
    estimate = c(-0.02, 0.5, 1.001), variance = rep(0.01, 3), labels = data.frame(time = 1:3)
  )
  columns <- expect_caution(clipped_columns(values, 0.95, "wald", "logit", 1), "clipped", "at 1)")
  expect_equal(columns$estimate, c(0, 0.5, 1))
  expect_equal(is.na(columns$conf.low), c(TRUE, FALSE, TRUE))
})

test_that("the printouts say what the covariates do", {
  text <- printed(robust("age + node4", colon))
  expect_match(text, "robust estimator.*illness 88 and 60.*largest weight.*Before the correction")
  expect_match(printed(scr_natural(model("age"), colon, "trt")), "do not adjust the split")
})

test_that("what it lacks is refused by name", {
  fit <- robust("age", colon)
  expect_refusal(scr_effects(fit, estimand = "prevalence"), "argument", "default estimator")
  expect_refusal(scr_effects(fit, newdata = colon), "newdata")
  expect_refusal(robust("age", colon, clock = "reset"), "argument", "reset")
  expect_refusal(robust("age", colon, from = 100), "argument", "`from`")
  late <- transform(colon, entry = 1)
  expect_refusal(scr_natural(entered(), late, "trt", estimator = "robust"), "entry", "robust")
})

test_that("without covariates its replicates are the default estimator's too", {
  effects <- function(fit) scr_effects(fit, c(900, 1825), "hazard")
  set.seed(1)
  ours <- robust("1", colon, replicates = 30)
  set.seed(1)
  expect_equal(effects(ours), effects(scr_natural(model(), colon, "trt", replicates = 30)))
})

test_that("without covariates the robust band is the default estimator's", {
  band <- function(estimator) {
    set.seed(1)
    fit <- scr_natural(model(), scr_example("colon"), "trt", estimator = estimator)
    scr_effects(fit, 365 * 2:6, "hazard", interval = "band")
  }
  expect_equal(band("robust"), band("weighted"))
})
