colon <- scr_example("colon")
cox <- function(terms, data = colon, ...) scr_cox(model(terms), data, frailty = FALSE, ...)

test_that("a frailty of variance 0 costs one parameter, whatever the ties", {
  data <- rounded_up(colon, 30.4)
  for (ties in c("efron", "breslow")) {
    plain <- cox("trt + node4", data, ties = ties)
    frail <- quietly(scr_cox(model("trt + node4"), data, ties = ties))
    expect_equal(coef(frail)[["frailty:variance"]], 0)
    expect_near(diff(expect_silent(AIC(plain, frail))$AIC), 2, 1e-6)
    expect_near(BIC(frail) - BIC(plain), log(619), 1e-6)
    expect_near(glance(frail)$AIC - glance(plain)$AIC, 2, 1e-6)
  }
  fit <- function(...) quietly(fitters$interventional(model("node4"), data, ...))
  expect_near(AIC(fit(frailty_sd = 1e-3)), AIC(fit()), 0.01)
  expect_equal(AIC(plain, frail, k = 3), stats:::AIC.default(plain, frail, k = 3))
})

test_that("likelihoods on different scales warn, and the others do not", {
  fit <- cox("trt")
  differs <- function(other, what, first = fit) {
    expect_caution(AIC(first, other), "likelihood", paste("differ in their", what))
    expect_caution(BIC(first, other), "likelihood", paste("differ in their", what))
  }
  differs(cox("trt", clock = "reset"), "clock.*`scr_check")
  differs(cox("trt", ties = "breslow"), "rule for ties")
  differs(cox("trt + strata(sex)"), "stratified baselines")
  differs(cox("trt + nodes"), "subjects")
  differs(cox("trt", rescale_times(colon, 2)), "subjects or outcomes")
  differs(survival::coxph(survival::Surv(time2, event2) ~ trt, colon), "fitting function")
  pieces <- scr_parametric(model("trt"), colon, "piecewise", FALSE)
  differs(pieces, "fitting function")
  mediation <- function(terms) fitters$interventional(model(terms), colon)
  differs(mediation("illness_time"), "models of the processes", mediation("1"))
  expect_silent(AIC(fit, cox("age + sex", colon[619:1, ])))
  expect_silent(AIC(cox("strata(sex) + age"), cox("strata(1 - sex) + trt")))
  expect_silent(AIC(pieces, update(pieces, clock = "reset"), update(pieces, family = "spline")))
})

test_that("under weights or clusters the criteria warn, and glance() has none", {
  for (fit in list(cox("trt", weights = age), cox("trt", cluster = id %/% 2))) {
    expect_caution(AIC(fit), "likelihood", "`anova\\(\\)`")
    expect_caution(BIC(fit), "likelihood")
    expect_equal(expect_silent(glance(fit))$AIC, NA_real_)
  }
})

test_that("drop1() is coxph's on each transition, and step() names it", {
  fit <- cox("trt * sex + age")
  dropped <- drop1(fit)
  expect_equal(rownames(dropped), c("<none>", "age", "trt:sex"))
  gain <- sum(vapply(1:3, function(k) {
    rows <- subset(stacked_rows(colon, "age"), transition == k)
    likelihood <- function(right) {
      logLik(survival::coxph(update(survival::Surv(start, stop, event) ~ 1, right), rows))
    }
    2 * as.double(likelihood(~ trt * sex + age) - likelihood(~ trt * sex))
  }, 0))
  expect_near(dropped["age", "Chisq"], gain, 1e-5)
  expect_equal(drop1(fit, ~age)$Chisq, dropped$Chisq[1:2])
  clustered <- cox("trt + age", cluster = id)
  expect_equal(drop1(clustered), anova(clustered))
  expect_refusal(step(fit, trace = 0), "fit", "`drop1\\(\\)`")
  expect_refusal(add1(fit, ~ . + node4), "fit", "`drop1\\(\\)`")
})

test_that("only one analysis of the same subjects is pooled", {
  refused <- function(first, second, what) {
    expect_refusal(scr_pool(list(first, second)), "pool", what)
  }
  fit <- cox("age")
  refused(cox("age", colon[1:300, ]), cox("age", colon[301:600, ]), "subjects")
  refused(fit, cox("age", colon[-1, ]), "subjects")
  by_sex <- lapply(0:1, function(own) scr_cox(model("age"), colon, FALSE, subset = sex == own))
  refused(by_sex[[1]], by_sex[[2]], "subjects")
  refused(fit, cox("age", weights = age), "weights")
  refused(cox("age", weights = 1 + sex), cox("age", weights = age), "weights")
  refused(cox("age", cluster = id %/% 2), cox("age", cluster = id %/% 3), "clusters")
  sampled <- function(sd) {
    quietly(briefly_sampled(model("age"), colon, frailty = FALSE, prior_sd = sd))
  }
  refused(sampled(1), sampled(2), "prior")
  expect_silent(scr_pool(list(fit, cox("age", colon[619:1, ]))))
  imputed <- lapply(
    c(0, 9), function(value) transform(colon, nodes = replace(nodes, is.na(nodes), value))
  )
  some <- lapply(imputed, function(data) scr_cox(model("age"), data, FALSE, subset = nodes > 2))
  pool <- expect_silent(scr_pool(some))
  expect_equal(nobs(pool), sum(colon$nodes > 2, na.rm = TRUE) + 6)
  expect_equal(tidy(pool)$estimate, unname(rowMeans(sapply(some, coef))))
  weighted <- lapply(
    imputed, function(data) scr_cox(model("age"), data, FALSE, weights = 9 + nodes)
  )
  expect_caution(scr_pool(weighted), "pool", "differ in their weights")
})
