colon <- transform(
  scr_example("colon"), many = node4 == 1, site = c("b", "a", "c")[1 + id %% 3],
  grade = ordered(pmax(2, extent)), summed = C(factor(id %% 4), contr.sum)
)
cox <- function(terms, data = colon, ...) scr_cox(model(terms), data, frailty = FALSE, ...)
dead <- function(fit, ...) predict(fit, ..., times = 1825)$dead

random_terms <- function(depth = 2) {
  atoms <- c(
    "age", "sex", "many", "site", "grade", "summed", "(extent == 4)", "(age > 60)", "(!many)",
    "(sex == 1 | many)", "(age > 50 & sex == 0)", "I(site %in% c('a', 'b'))", "I(age^2 / 100)",
    "log(age)", "poly(age, 2)", "splines::ns(age, 2)", "splines::bs(age, 4)", "factor(surg)",
    "C(factor(site), helmert)", "relevel(factor(site), 'c')", "scale(age)", "cut(age, 3)",
    "(age > median(age))", "I(scale(age)^2)", "as.integer(factor(site))", "as.numeric(grade)",
    "factor(sex, labels = c('f', 'm'))", "cut(age, quantile(age), include.lowest = TRUE)"
  )
  if (depth == 0 || runif(1) < 0.2) {
    return(sample(atoms, 1))
  }
  shape <- sample(c("%s + %s", "%s + %s", "(%s) * (%s)", "(%s):(%s)", "(%s + %s)^2", "(%s) / (%s)",
    "%s - (%s)"
  ), 1)
  sprintf(shape, random_terms(depth - 1), random_terms(depth - 1))
}

test_that("random formulas have model.matrix()'s columns, and rows do not affect one another", {
  fitted <- 0
  for (seed in 1:60) {
    set.seed(seed)
    terms <- random_terms()
    contrasts <- sample(c("contr.treatment", "contr.sum"), 1)
    withr::with_options(list(contrasts = c(contrasts, "contr.poly")), {
      expected <- model.matrix(as.formula(paste("~", terms)), colon)[, -1, drop = FALSE]
      if (ncol(expected) > 25) next
      fit <- quietly(cox(terms))
    })
    fitted <- fitted + 1
    expect_equal(fit$designs$illness$columns, as.character(colnames(expected)), label = terms)
    expect_equal(fit$data$x_illness, expected[fit$rows, , drop = FALSE], ignore_attr = TRUE)
    some <- sample(619, 4)
    own <- dead(fit)[some]
    expect_equal(dead(fit, colon[some, ]), own, label = terms)
    expect_equal(dead(fit, droplevels(colon[some[1], ])), own[1], label = terms)
    again <- withr::with_options(
      list(contrasts = c(contrasts, "contr.poly")), quietly(update(fit, . ~ . + 1, data = colon))
    )
    expect_equal(as.double(logLik(again)), as.double(logLik(fit)), tolerance = 1e-6, label = terms)
  }
  expect_gt(fitted, 40)
})

for_each_fit("a comparison in brackets is that comparison", function(fitter, ...) {
  expect_equal(
    results(fitter(model("sex + (age > 60)"), colon)),
    results(fitter(model("sex + old"), transform(colon, old = 1 * (age > 60))))
  )
})

test_that("brackets give coxph's coefficient, and an intercept is always implied", {
  expected <- survival::coxph(survival::Surv(time1, event1) ~ (extent == 4), colon)
  expect_near(coef(cox("(extent == 4)"))[[1]], coef(expected), 1e-6)
  expect_equal(coef(cox("0 + site")), coef(cox("site")))
  expect_refusal(cox("age + (1 | site)"), "formula", "`cluster`")
  expect_caution(cox("summed", subset = summed != "1"), "covariate", "contrasts set on `summed`")
})

test_that("a summary of the sample keeps its value, in every part", {
  expect_equal(dead(cox("I(age - mean(age))"), colon[1:3, ]), dead(cox("age"))[1:3])
  fixed <- sprintf("1 | 1 | I(illness_time > %.1f)", median(colon$time1[colon$event1 == 1]))
  expect_equal(dead(cox("1 | 1 | I(illness_time > median(illness_time))")), dead(cox(fixed)))
})

test_that("a term that cannot be frozen serves for the fit's own subjects alone", {
  centred <- function(x) x - mean(x)
  high <- function(x) x > median(x)
  for (term in c("rank(age)", "centred(age)", "high(age)", "ave(age, sex)")) {
    fit <- scr_cox(model(term), colon, frailty = FALSE)
    expect_refusal(predict(fit, colon[1:5, ]), "newdata", "depends on the whole sample")
    expect_equal(dead(fit), dead(cox("x", cbind(colon, x = eval(str2lang(term), colon)))))
  }
  ill <- colon$event1 == 1
  ranked <- cbind(colon, x = replace(rep(NA, 619), ill, rank(colon$age[ill])))
  expect_equal(
    expect_caution(dead(cox("1 | 1 | rank(age) + illness_time")), "missing"),
    quietly(dead(cox("1 | 1 | x + illness_time", ranked)))
  )
  timed <- cox("1 | 1 | rank(illness_time)")
  expect_false(anyNA(predict(timed, times = 1825, type = "after_illness")$alive))
})

test_that("a function that has changed since the fit is noticed", {
  limit <- 60
  old <- function(age) age > limit
  fit <- scr_cox(model("old(age)"), colon, frailty = FALSE)
  limit <- 10
  expect_refusal(predict(fit, colon[1, ]), "newdata", "changed since the fit")
})

test_that("new data are read in the fitted units, classes and levels", {
  data <- transform(
    colon, wait = as.difftime(7 * age, units = "days"), day = as.Date("2000-01-01") + age,
    moment = as.POSIXct("2000-01-01", tz = "UTC") + 3600 * (age %/% 4)
  )
  at_50 <- dead(cox("age"), data.frame(age = 50))
  for (term in c("wait", "as.numeric(wait)")) {
    fit <- cox(term, data)
    expect_equal(dead(fit, data.frame(wait = as.difftime(50, units = "weeks"))), at_50)
    expect_refusal(dead(fit, data.frame(wait = 50)), "newdata", "was difftime")
  }
  fit <- cox("day", data)
  expect_equal(dead(fit, data.frame(day = as.Date("2000-01-01") + 50)), at_50)
  expect_refusal(dead(fit, data.frame(day = data$moment[1])), "newdata", "was Date")
  fit <- cox("as.POSIXlt(moment)$hour", data)
  abroad <- data.frame(moment = structure(data$moment[1], tzone = "Asia/Tokyo"))
  expect_equal(dead(fit, abroad), dead(fit)[1])
  expect_equal(dead(cox("(age > 50)"), data.frame(age = "9")), dead(cox("(age > 50)"))[1])
  expect_equal(
    dead(cox("as.numeric(grade)"), data.frame(grade = factor(4))),
    dead(cox("pmax(2, extent)"), data.frame(extent = 4))
  )
})

test_that("64-bit integers are read as numbers even if bit64 is not loaded", {
  skip_if_not_installed("bit64")
  estimates <- in_new_process(function() {
    library(semicomp)
    data <- scr_example("colon")
    data$age <- structure(data$age * 2^-1074, class = "integer64")
    coef(scr_cox(Scr(time1, event1, time2, event2) ~ age, data, FALSE, subset = age > 40))
  })
  expect_equal(estimates, coef(cox("age", subset = age > 40)))
})

test_that("update() changes the model that was fitted, part by part", {
  formula <- model("(extent == 4) + I(age > cutoff)")
  cutoff <- 60
  fit <- scr_cox(formula, colon, frailty = FALSE)
  formula <- model("age")
  cutoff <- 30
  same <- function(fit, terms) expect_equal(unname(coef(fit)), unname(coef(cox(terms))))
  same(update(fit, . ~ . + sex), "(extent == 4) + (age > 60) + sex")
  same(update(fit, ~ . - (extent == 4)), "(age > 60)")
  parts <- scr_cox(model("node4 | sex | obstruct"), colon, frailty = FALSE)
  expect_equal(coef(update(parts, . ~ .)), coef(parts))
  same(update(parts, . ~ . + age), "node4 + age | sex + age | obstruct + age")
  same(update(parts, . ~ . + age | 1 | .), "node4 + age | 1 | obstruct")
  same(update(parts, . ~ age), "age")
  expect_equal(nobs(update(parts, subset = sex == 1 | age > 60)), sum(colon$sex | colon$age > 60))
  expect_true("frailty:variance" %in% names(coef(quietly(update(parts, frailty = NULL)))))
  expect_refusal(update(parts, frialty = TRUE), "argument", "frialty")
  dotted <- scr_natural(model("."), colon[c(2:8)], "trt")
  expect_equal(formula(dotted)[[3]], quote(sex + age + trt))
})

test_that("update() notices that the data have changed under their name", {
  data <- colon
  fit <- scr_cox(model("age"), data, frailty = FALSE)
  data <- colon[619:1, ]
  expect_caution(update(fit, . ~ . + sex), "data", "no longer holds")
  expect_silent(update(fit, . ~ . + sex, data = data))
})

test_that("the residual degrees of freedom are events less coefficients, or clusters less one", {
  expect_equal(df.residual(cox("trt + age")), 296 + 291 - 6)
  expect_equal(df.residual(cox("trt + age", cluster = id %% 40)), 39)
})

test_that("update() keeps old values, notices new weights, and asks for what it cannot find", {
  make <- function(k, w) {
    scr_cox(Scr(time1, event1, time2, event2) ~ I(age > k), colon, FALSE, weights = w)
  }
  fit <- make(50, colon$age)
  k <- 2
  w <- colon$age
  expect_equal(
    unname(coef(update(fit, . ~ . + I(extent > k)))),
    unname(coef(cox("(age > 50) + (extent > 2)", weights = age)))
  )
  w <- rep(1, 619)
  expect_caution(update(fit, . ~ .), "data", "Pass `weights`")
  called <- do.call(scr_cox, list(model("age"), colon, frailty = FALSE))
  expect_refusal(update(called, . ~ . + sex), "argument", "`data` cannot be found")
  expect_equal(coef(update(called, . ~ . + sex, data = colon)), coef(cox("age + sex")))
})

test_that("a term that reaches into another table stays in step with `subset`", {
  sorted <- colon[order(colon$age), c("id", "age")]
  listed <- list(a = colon$age)
  score <- replace(numeric(619), rank(colon$id), colon$age)
  data <- transform(colon, place = rank(id))
  for (term in c("sorted$age[match(id, sorted$id)]", "listed$a", "score[place]")) {
    for (rows in list(which(colon$sex == 1), order(colon$time2))) {
      fit <- scr_cox(model(term), data, FALSE, subset = rows)
      expect_equal(unname(coef(fit)), unname(coef(cox("age", colon[rows, ]))), label = term)
    }
  }
  fit <- scr_cox(model("I(age > median(colon$age))"), colon, FALSE, subset = age > 50)
  expected <- cox(paste0("(age > ", median(colon$age), ")"), subset = age > 50)
  expect_equal(dead(fit, data.frame(age = c(60, 63))), dead(expected, data.frame(age = c(60, 63))))
})

test_that("the response's own time of illness acts as `illness_time`, and no other outcome may", {
  expect_equal(dead(cox("1 | 1 | log(time1)")), dead(cox("1 | 1 | log(illness_time)")))
  expect_caution(cox("age + (time2 > 1000) | 1 | 1"), "covariate", "looks into the future")
  expect_silent(scr_cox(model("1 | 1 | . + illness_time"), colon[c(2:5, 8)], FALSE))
})

test_that("matrix columns are matched by name, and misspelt text is questioned", {
  data <- transform(colon, arm = as.character(trt), z = scale(age))
  data$m <- cbind(age = data$age, sex = data$sex)
  new <- data[1:2, ]
  new$m <- new$m[, 2:1]
  expect_equal(dead(cox("m", data), new), dead(cox("age + sex"))[1:2])
  at_mean <- dead(cox("age"), data.frame(age = mean(colon$age)))
  expect_equal(dead(cox("z", data), data.frame(z = 0)), at_mean)
  expect_caution(dead(cox("(arm == 'Obs')", data), data.frame(arm = "obs ")), "newdata", "spaces")
})
