simulated <- fixture("aft.csv")
design <- model("x1 + x2 | x2 + x3 | x1 + x2 + x4")

test_that("the reference values are met from the default start", {
  for (expected in split(fixture("aft-expected.csv"), ~model)) {
    fit <- scr_aft(design, simulated, frailty = expected$model[1] == "frailty", replicates = 0)
    baselines <- scr_baseline(fit, 1:4 / 4)
    blocks <- unique(baselines$block)
    actual <- c(
      coef(fit), setNames(baselines$estimate, paste0(baselines$block, ":H(", baselines$time, ")")),
      setNames(fit$estimate$profiles, paste0(blocks, ":profile_loglik")),
      setNames(
        fit$estimate$bandwidths, paste0(rep(blocks, each = 2), ":bandwidth_", c("density", "cdf"))
      )
    )
    expect_near(actual[expected$term], expected$estimate, 1e-3)
  }
})

test_that("Tables 6 and S3 are met from the published values", {
  for (expected in split(fixture("aft-rotterdam-expected.csv"), ~model)) {
    fit <- quietly(scr_aft(
      formula_of(expected$term), published_rotterdam(), frailty = expected$model[1] == "frailty",
      smoothing = 0.65, init = setNames(expected$published, expected$term), replicates = 0
    ))
    expect_near(coef(fit)[expected$term], expected$estimate, 1e-3)
    expect_near(coef(fit)[expected$term], expected$published, 0.007)
  }
})

test_that("a variance that goes to zero is reported as the boundary", {
  set.seed(3)
  data <- scr_simulate("aft", 400, variance = 0)
  # Late illness shortens the rest of life here, which is the opposite of a shared frailty.
  data$time2 <- with(data, ifelse(event1 == 1, time1 + (time2 - time1) * exp(-time1), time2))
  fit <- scr_aft(design, data, replicates = 0)
  expect_identical(coef(fit)[["frailty:variance"]], 0)
  expect_true(glance(fit)$converged)
  expect_match(printed(fit), "at the boundary")
})

test_that("illness at the last time enters half the smallest gap earlier", {
  data <- rescale_times(simulated, 20)
  data[c("time1", "time2")] <- ceiling(data[c("time1", "time2")])
  instant <- with(data, event1 == 1 & time1 == time2)
  expect_gt(sum(instant), 5)
  after <- function(data) {
    coef(scr_aft(model("1 | 1 | x4"), data, frailty = FALSE, replicates = 0))
  }
  expect_near(after(data), after(transform(data, time1 = time1 - instant / 2)), 1e-9)
})

test_that("the summary gives time ratios and Holm's p-values", {
  set.seed(2)
  fit <- scr_aft(design, simulated[1:300, ], frailty = FALSE, replicates = 20)
  table <- summary(fit)$coefficients
  expect_equal(table$ratio, unname(exp(coef(fit))))
  expect_equal(
    table$p.holm, p.adjust(2 * pnorm(-abs(unname(coef(fit) / sqrt(diag(vcov(fit)))))), "holm")
  )
  expect_match(printed(fit), "time ratio .* Holm")
  expect_match(printed(fit), "exponential weights, 20 replicates")
  expect_true(is.na(expect_caution(scr_baseline(fit, c(1, 1e4)), "follow_up")$estimate[2]))
})

test_that("zero times and thin transitions are refused by name", {
  expect_refusal(
    scr_aft(design, transform(simulated, time1 = replace(time1, 1, 0))), "time", "zero in row 1\\."
  )
  thin <- simulated[simulated$event1 == 1 | cumsum(!simulated$event1) <= 3, ]
  expect_refusal(scr_aft(design, thin), "events", "`death` .* too few for 2 terms")
  expect_refusal(scr_aft(model("illness_time"), simulated), "formula", "third part")
})

test_that("every simulated baseline has its stated hazard", {
  set.seed(4)
  expected <- c(
    linear = 2.5 * 0.09, constant = 1.5, decreasing = 5 * log(1.3),
    lognormal = -2 * log(1 - plnorm(0.3))
  )
  for (baseline in names(expected)) {
    data <- scr_simulate("aft", 1e5, variance = 2, baseline = baseline, censoring = 1e6)
    plain <- with(data, abs(x1) < 0.2 & x2 == 0 & abs(x3) < 0.2)
    expect_near(mean(data$time1[plain] > 0.3), (1 + 2 * expected[[baseline]])^-0.5, 0.03)
  }
  expect_named(data, names(simulated))
})

test_that("replicates that lose a coefficient are counted, however few", {
  set.seed(1)
  fit <- quietly(scr_aft(model("x1"), scr_simulate("aft", 150), frailty = FALSE, replicates = 40))
  expect_no_match(printed(fit), "aliased")
  fit$replicates$coefficients[1:2, 3] <- c(Inf, NA)
  fit$replicates$coefficients[3, 7] <- -Inf
  expect_match(printed(fit), "failed. In 2 of the others, a coefficient")
})
