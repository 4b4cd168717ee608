test_that("without frailty it equals coxph on stacked rows, with ties, weights and clusters", {
  set.seed(1)
  data <- tied_trial(300)
  rows <- stacked_rows(data, c("x1", "x2"))
  formula <- cox_formula("z + strata(transition)")
  fit <- scr_cox(model("x1 + x2"), data, frailty = FALSE, ties = "breslow")
  cox <- survival::coxph(formula, rows, ties = "breslow", control = tight_cox())
  expect_near(coef(fit), coef(cox), 1e-7)
  expect_near(vcov(fit), vcov(cox), 1e-7)
  expect_near(as.double(logLik(fit)), cox$loglik[2], 1e-7)

  death <- survival::coxph(
    cox_formula("x1 + x2"), rows[rows$transition == 2, ], ties = "breslow", model = TRUE
  )
  curve <- survival::survfit(death, data.frame(x1 = 0, x2 = 0))
  baseline <- scr_baseline(fit, 6)[2, ]
  expect_near(baseline$estimate, curve$cumhaz[curve$time == 6], 1e-7)
  expect_near(baseline$std.error, curve$std.err[curve$time == 6], 1e-7)

  fit <- scr_cox(model("x1 + x2"), data, FALSE, weights = w, cluster = site, ties = "breslow")
  cox <- survival::coxph(
    formula, rows, weights = w, cluster = site, ties = "breslow", control = tight_cox()
  )
  expect_near(coef(fit), coef(cox), 1e-7)
  expect_near(vcov(fit), vcov(cox), 1e-7)
})

test_that("with frailty it equals coxph with a gamma frailty", {
  data <- fixture("aft.csv")[1:600, ]
  formula <- model("x1 + x2 + x3 + x4")
  fit <- scr_cox(formula, data)
  cox <- survival::coxph(
    cox_formula("z + strata(transition) + frailty(id, eps = 1e-7)"),
    stacked_rows(data, paste0("x", 1:4), shift = 1e-7), ties = "breslow",
    control = survival::coxph.control(iter.max = 500, outer.max = 50, timefix = FALSE)
  )
  history <- cox$history[[1]]
  expect_gt(history$theta, 0.3)
  expect_near(coef(fit), c(coef(cox), history$theta), 0.01)
  expect_near(as.double(logLik(fit)), history$c.loglik, 0.01)
  ratio <- 2 * (history$c.loglik - as.double(logLik(scr_cox(formula, data, FALSE))))
  expect_near(log(glance(fit)$frailty.p.value), log(pchisq(ratio, 1, lower.tail = FALSE) / 2), 0.02)
})

design <- model("x1 + x2 | x2 + x3 | x1 + x2 + x4")

test_that("analytic errors agree with its own bootstrap", {
  data <- fixture("aft.csv")
  errors <- function(fit) c(sqrt(diag(vcov(fit))), scr_baseline(fit, 1)$std.error)
  set.seed(2)
  bootstrap <- errors(scr_cox(design, data, replicates = 300))
  # 300 replicates leave 4% Monte Carlo error; the rest is the sandwich's own noise.
  expect_near(errors(scr_cox(design, data)) / bootstrap, rep(1, 11), 0.2)
})

test_that("sandwich errors with a frailty are the numerical jackknife's", {
  data <- transform(fixture("aft.csv")[1:600, ], site = rep(1:12, 50), w = 1 + x2)
  fit <- function(data) {
    control <- scr_control(tolerance = 1e-10, few_clusters = FALSE)
    scr_cox(design, data, weights = w, cluster = site, control = control)
  }
  estimates <- function(fit) c(coef(fit), scr_baseline(fit, 1)$estimate)
  influence <- sapply(1:12, function(moved) {
    nudged <- function(by) estimates(fit(transform(data, w = w * (1 + by * (site == moved)))))
    (nudged(1e-4) - nudged(-1e-4)) / 2e-4
  })
  whole <- fit(data)
  expect_gt(coef(whole)[["frailty:variance"]], 0.1)
  expect_near(vcov(whole), tcrossprod(influence[1:8, ]), 1e-6)
  expect_near(scr_baseline(whole, 1)$std.error, sqrt(rowSums(influence[9:11, ]^2)), 1e-6)
})

test_that("a variance of zero is a boundary, and one never sought is not", {
  set.seed(3)
  data <- scr_simulate("aft", 400, variance = 0)
  data$time2 <- with(data, ifelse(event1 == 1, time1 + (time2 - time1) * exp(-time1), time2))
  fit <- scr_cox(design, data)
  expect_identical(coef(fit), c(coef(scr_cox(design, data, FALSE)), `frailty:variance` = 0))
  expect_equal(
    tidy(fit)[8, c("std.error", "p.value")], data.frame(std.error = NA_real_, p.value = 1),
    ignore_attr = TRUE
  )
  expect_match(printed(fit), "at the boundary")
  short <- expect_caution(
    scr_cox(design, data, control = scr_control(max_iterations = 2)), "convergence"
  )
  expect_true(is.na(coef(short)[["frailty:variance"]]))
  expect_true(all(is.na(scr_baseline(short, 1)$std.error)))
})

test_that("the third part may use the time of illness and what only the ill have", {
  colon <- transform(scr_example("colon"), grade = ifelse(event1 == 1, extent, NA))
  fit <- scr_cox(model("age | 1 | grade + log(illness_time)"), colon, frailty = FALSE)
  expect_equal(nobs(fit), 619)
  cox <- survival::coxph(
    survival::Surv(time1 - 0.5, time2, event2) ~ grade + log(time1), colon[colon$event1 == 1, ],
    control = tight_cox()
  )
  expect_named(coef(fit), c("illness:age", "death_after:grade", "death_after:log(illness_time)"))
  expect_near(coef(fit)[2:3], coef(cox), 1e-7)
  colon$grade[which(colon$event1 == 1)[1]] <- NA
  expect_equal(nobs(scr_cox(model("age | 1 | grade"), colon, frailty = FALSE)), 618)
})

test_that("terms are as in lm, and an aliased one is NA", {
  colon <- transform(scr_example("colon"), twice = 2 * sex)
  terms <- "splines::ns(age, 2) + factor(surg) * sex + poly(extent, 2) + twice"
  fit <- expect_caution(
    scr_cox(model(paste(terms, "| 1 | 1")), colon, FALSE), "aliased", "illness:twice"
  )
  cox <- survival::coxph(
    reformulate(terms, "survival::Surv(time1, event1)"), colon,
    control = tight_cox()
  )
  expect_equal(
    coef(fit), setNames(coef(cox), paste0("illness:", names(coef(cox)))), tolerance = 1e-7
  )
  expect_equal(predict(fit, colon[7, ], 365)$ill, predict(fit, times = 365)$ill[7])
})

test_that("a single tie among many events still gives Efron's coefficients", {
  set.seed(1)
  data <- scr_simulate("aft", 600)
  pair <- which(data$event1 == 1)[1:2]
  data$time1[pair] <- min(data$time1[pair])
  fit <- scr_cox(model("x1 + x2"), data, frailty = FALSE)
  cox <- survival::coxph(survival::Surv(time1, event1) ~ x1 + x2, data)
  expect_near(unname(coef(fit)[1:2]), unname(coef(cox)), 1e-7)
})
