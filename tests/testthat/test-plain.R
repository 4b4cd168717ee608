myeloid <- transform(scr_example("myeloid"), male = as.integer(sex == "m"))

test_that("the plain core remakes the fixtures", {
  expected <- subset(fixture("interventional-myeloid-curves.csv"), time == 180)
  expected <- expected[order(expected$death_arm, expected$illness_arm), ]
  for (name in c("marginal", "separable")) {
    expect_near(
      plain_curves(myeloid, "male", 180, name), expected$estimate[expected$estimand == name], 1e-7
    )
  }
  risks <- plain_curves(scr_example("colon"), character(), 365, apart = TRUE)
  expected <- subset(fixture("natural-colon-expected.csv"), estimand == "hazard" & time == 365)
  expect_near(c(risks[4] - risks[1], risks[3] - risks[1]), expected$estimate[1:2], 1e-9)
})

test_that("the engine equals the plain core on tied data, on either clock", {
  set.seed(1)
  data <- tied_trial(160)
  for (clock in c("study", "reset")) {
    fit <- quietly(scr_interventional(
      model("x1 + illness_time"), data, "trt", confounder = Surv(time_l, event_l), replicates = 0,
      clock = clock, ties = "breslow", control = scr_control(tolerance = 1e-10, accuracy = 0)
    ))
    for (name in c("marginal", "conditional")) {
      expect_near(
        quietly(scr_curves(fit, 7, name))$estimate,
        plain_curves(data, "x1", 7, name, clock, timed = TRUE), 1e-8
      )
    }
  }
})

test_that("the survfit() that the core's test of four states and three arms reads is current", {
  data <- fixture("four-states.csv")
  expected <- fixture("four-states-expected.csv")
  expect_equal(four_state_risks(data), expected, tolerance = 1e-9)
})
