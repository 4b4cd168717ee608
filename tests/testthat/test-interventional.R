fit_confounded <- function(covariates, data, ..., replicates = 0) {
  scr_interventional(
    model(covariates), data, "trt",
    confounder = quote(Surv(time_l, event_l)), ..., replicates = replicates
  )
}

expect_reference <- function(fit, name, curves, coefficients = NULL) {
  expected <- fixture(paste0("interventional-", name, "-curves.csv"))
  actual <- matching(
    scr_curves(fit, unique(expected$time)), expected,
    c("estimand", "illness_arm", "death_arm", "time")
  )
  expect_near(actual$estimate, expected$estimate, curves)
  theirs <- which(!is.na(expected[["authors"]]))
  if (length(theirs) > 0) expect_near(actual$estimate[theirs], expected$authors[theirs], 0.007)
  if (!is.null(coefficients)) {
    expected <- fixture(paste0("interventional-", name, "-coef.csv"))
    expect_setequal(names(coef(fit)), expected$term)
    expect_near(coef(fit)[expected$term], expected$estimate, coefficients)
  }
}

confounded <- fixture("interventional-confounded.csv")
myeloid <- transform(scr_example("myeloid"), male = as.integer(sex == "m"))

test_that("the reference values are met", {
  simulated <- fit_confounded("x1 + x2 + x3", confounded, ties = "breslow")
  expect_reference(simulated, "confounded", 1e-6, 1e-6)
  expect_reference(fit_confounded("male", myeloid, ties = "breslow"), "myeloid", 1e-6, 1e-6)
  colon <- scr_interventional(
    model("age + node4"), scr_example("colon"), "trt", replicates = 0, ties = "breslow"
  )
  expect_reference(colon, "colon", 1e-6)
})

test_that("the frailty's reference values are met, with one arm on the boundary", {
  fit <- fit_confounded(
    "x1 + x2 + x3", fixture("interventional-frailty.csv"), frailty = TRUE, ties = "breslow"
  )
  expect_reference(fit, "frailty", 2e-4, 2e-3)
  expect_identical(coef(fit)[["treated.frailty:sd"]], 0)
  expect_match(printed(fit), "Zero is the boundary")
})

test_that("coefficients and baselines equal coxph's, with ties and weights", {
  set.seed(1)
  data <- tied_trial(300)
  data$w <- data$w / mean(data$w)
  fit <- expect_caution(
    fit_confounded("x1 + x2", data, weights = w, ties = "breslow"), "ties", "coarse"
  )
  baselines <- scr_baseline(fit, c(0, 3, 9))
  total <- 0
  for (process in c("confounder", "illness", "death")) {
    terms <- c("x1", "x2", setdiff(c("confounder", "illness"), process))
    rows <- counting_rows(data, process)
    for (z in 0:1) {
      cox <- survival::coxph(
        cox_formula(paste(terms, collapse = "+")), rows[rows$trt == z, ],
        weights = w, ties = "breslow", control = tight_cox(), model = TRUE
      )
      block <- paste0(c("control.", "treated.")[z + 1], process)
      expect_near(coef(fit)[paste0(block, ":", terms)], coef(cox), 1e-7)
      hazard <- survival::basehaz(cox, centered = FALSE)
      expected <- hazard$hazard[findInterval(c(0, 3, 9), hazard$time)]
      expect_near(baselines$estimate[baselines$block == block], expected, 1e-7)
      total <- total + cox$loglik[2]
    }
  }
  expect_near(as.double(logLik(fit)), total, 1e-7)
})

test_that("direct and indirect add up to the overall effect, or else to the total", {
  fit <- fit_confounded("x1 + x2 + x3", confounded, frailty_sd = 0.5)
  for (reference in c("control", "treated")) {
    effects <- scr_effects(fit, c(4, 8), reference = reference)
    effects <- split(effects$estimate, paste(effects$estimand, effects$effect))
    sum_of <- function(name) effects[[paste(name, "direct")]] + effects[[paste(name, "indirect")]]
    expect_near(sum_of("marginal"), effects$`marginal overall`, 1e-14)
    expect_near(sum_of("conditional"), effects$`conditional total`, 1e-14)
    expect_near(sum_of("separable"), effects$`separable total`, 1e-14)
    expect_equal(effects$`marginal total`, effects$`conditional total`)
    expect_gt(max(abs(effects$`marginal total` - effects$`marginal overall`)), 1e-5)
  }
})

test_that("without covariates or ties, a large sample comes near the natural effects", {
  set.seed(2)
  data <- scr_simulate("natural", 20000, setting = 3)
  expect_near(
    scr_effects(scr_interventional(model(), data, "trt", replicates = 0), 2:5)$estimate,
    scr_effects(scr_natural(model(), data, "trt"), 2:5)$estimate, 0.006
  )
})

test_that("the sample average is the weighted mean of the rows of newdata", {
  data <- transform(confounded[1:200, ], w = 1 + x1 * x2)
  fit <- fit_confounded("x1 + x2", data, weights = w, frailty_sd = 0.7)
  for (scale in c("risk", "rmst")) {
    each <- scr_curves(fit, 6, newdata = data, scale = scale)
    expect_equal(each$row, rep(1:200, each = 12))
    average <- drop(matrix(each$estimate, 12) %*% data$w) / sum(data$w)
    expect_near(scr_curves(fit, 6, scale = scale)$estimate, average, 1e-12)
  }
})

test_that("the restricted mean is the area under the survival curve", {
  fit <- fit_confounded("male", myeloid)
  survival <- matrix(scr_curves(fit, 0:499, scale = "survival")$estimate, 500)
  expect_near(scr_curves(fit, 500, scale = "rmst")$estimate, colSums(survival), 1e-9)
})

test_that("the bootstrap agrees with coxph's errors, and what print stored with a fresh answer", {
  set.seed(3)
  fit <- fit_confounded("male", myeloid, replicates = 400)
  rows <- counting_rows(transform(myeloid, x1 = male, x2 = 0, w = 1), "death")
  cox <- survival::coxph(cox_formula("x1 + confounder + illness"), rows[rows$trt == "A", ])
  errors <- sqrt(diag(vcov(fit)))[paste0("control.death:", c("male", "confounder", "illness"))]
  expect_near(errors / sqrt(diag(vcov(cox))), rep(1, 3), 0.2)
  expect_equal(unname(confint(fit)[, 1]), tidy(fit, conf.int = TRUE)$conf.low)
  expect_equal(tidy(fit, exponentiate = TRUE)$estimate, unname(exp(coef(fit))))
  expect_equal(
    scr_effects(fit, 500)$std.error, scr_effects(fit, c(500, 501))$std.error[c(TRUE, FALSE)]
  )
})

test_that("a confounder that never follows illness warns but fails nothing", {
  set.seed(4)
  late <- with(myeloid, event1 == 1 & time_l > time1)
  data <- transform(myeloid, event_l = event_l * !late, time_l = ifelse(late, time2, time_l))
  warnings <- capture_warnings(fit <- fit_confounded("male", data, frailty = TRUE, replicates = 10))
  expect_match(warnings[1], "control arm \\(A\\), `illness` in the confounder model.*infinite")
  expect_equal(coef(fit)[["treated.confounder:illness"]], -Inf)
  expect_equal(glance(fit)[c("converged", "failed")], data.frame(converged = TRUE, failed = 0))
  expect_true(all(is.finite(scr_effects(fit)$conf.low)))
})

test_that("an empty cell is no failure under any coding of the factor", {
  colon <- scr_example("colon")
  fits <- lapply(c("factor(extent)", "ordered(extent)"), function(term) {
    quietly(scr_interventional(model(term), colon, "trt", replicates = 0))
  })
  expect_true(glance(fits[[2]])$converged)
  expect_near(scr_effects(fits[[2]])$estimate, scr_effects(fits[[1]])$estimate, 1e-7)
})

test_that("a covariate constant in one arm is dropped there by name", {
  data <- transform(myeloid, male = male * (trt == "A"))
  fit <- expect_caution(
    fit_confounded("male", data), "aliased", "treated arm \\(B\\), `male` in the"
  )
  expect_equal(sum(is.na(coef(fit))), 3)
  expect_false(anyNA(scr_effects(fit)$estimate))
})

test_that("an arm without illness gives the effects that remain defined", {
  data <- transform(myeloid, event1 = event1 * (trt == "A"), time1 = ifelse(trt == "A", time1, NA))
  fit <- expect_caution(fit_confounded("male", data), "events", "treated arm \\(B\\) the illness")
  effects <- expect_caution(scr_effects(fit, 730, "conditional"), "support")
  expect_equal(is.na(effects$estimate), c(FALSE, TRUE, TRUE))
  expect_false(anyNA(scr_effects(fit, 730, reference = "treated")$estimate))
})

test_that("a term that many replicates lose is named beside the effects", {
  set.seed(5)
  data <- transform(myeloid, rare = trt == "A" & id %% 2 == 0 | id == 9)
  data$rare[which(data$trt == "B" & data$event2 == 1)[5]] <- TRUE
  fit <- quietly(scr_interventional(model("rare"), data, "trt", replicates = 40))
  expect_caution(scr_effects(fit, 730), "replicates", "treated.death:rareTRUE")
})

test_that("the confounder is read by the rules for illness", {
  expected <- coef(fit_confounded("male", myeloid))
  spelt <- transform(
    myeloid, event_l = c("No", "yes")[event_l + 1], time_l = ifelse(event_l, time_l, NA)
  )
  fit <- scr_interventional(
    model("male"), spelt, "trt", confounder = survival::Surv(time_l, event = event_l),
    replicates = 0
  )
  expect_equal(coef(fit), expected)
  expect_refusal(
    fit_confounded("1", transform(myeloid, event_l = event_l + 1)), "indicator", "event_l"
  )
  expect_refusal(
    fit_confounded("1", transform(myeloid, time_l = time2 + 1)), "time", "`time_l` is after"
  )
  expect_refusal(scr_interventional(model(), myeloid, "trt", confounder = time_l), "confounder")
})

test_that("the sensitivity analysis refits at each value with the same weights", {
  set.seed(6)
  fit <- fit_confounded("male", myeloid, replicates = 20)
  set.seed(6)
  fixed <- fit_confounded("male", myeloid, frailty_sd = 0.8, replicates = 20)
  result <- scr_sensitivity(fit, c(0, 0.8), 730)
  expect_named(result, c("frailty_sd", names(scr_effects(fit)), "loading"))
  expected <- rbind(scr_effects(fit, 730), scr_effects(fixed, 730))
  expect_near(result$estimate, expected$estimate, 1e-10)
  expect_near(result$std.error, expected$std.error, 1e-10)
  expect_silent(draw(plot(result)))
  expect_refusal(scr_sensitivity(fit, -1), "argument", "frailty_sd")
})

test_that("the simulated design has the paper's coefficients", {
  set.seed(7)
  data <- scr_simulate("interventional", 40000)
  expect_named(data, names(confounded))
  truth <- c(0.2, 0.2, -0.2, -0.2, 0.2, -0.2, -0.2, -0.3, 0.1, 0.1, 0.1, 0, 0.5)
  expect_near(coef(fit_confounded("x1 + x2 + x3", data)), rep(truth, 2), 0.09)
  expect_near(coef(glm(trt ~ x1 + x2 + x3, binomial, data)), c(-0.5, -0.3, 0.4, 0.5), 0.07)
})
