colon <- scr_example("colon")
effects <- function(...) scr_effects(scr_natural(...), 1825)

test_that("a subject with any missing value leaves, and print says so", {
  holes <- transform(colon, w = 1, site = id)
  for (k in 1:7) holes[k, c("event1", "time2", "event2", "trt", "age", "w", "site")[k]] <- NA
  holes$time1[8] <- NA
  holes$event1[8] <- 1
  fit <- expect_caution(
    scr_natural(model("age"), holes, "trt", weights = w, cluster = site), "outcome", "4 rows"
  )
  expect_equal(nobs(fit), 611)
  expect_match(printed(fit), "8 subjects left out for missing values \\(rows 1, 2")
  expect_equal(scr_effects(fit, 1825), effects(model("age"), colon[-(1:8), ], "trt"))
  expect_refusal(scr_natural(model("age"), holes, "trt", na.action = na.fail), "missing", "`age`")
  expect_refusal(scr_natural(model("age"), holes, "trt", na.action = "na.pass"), "missing")
})

test_that("rules apply to the subset, and rows keep their numbers", {
  colon$time2[500] <- -1
  colon$age[3] <- NA
  expect_refusal(scr_natural(model("age"), colon, "trt", subset = 300:600), "time", "row 500")
  expect_equal(nobs(scr_natural(model(), colon, "trt", subset = time2 >= 0)), 618)
  expect_equal(nobs(scr_natural(model(), colon, "trt", subset = -500)), 618)
  fit <- scr_natural(model(), colon, "trt", subset = age > 0 & time2 > 0)
  expect_equal(glance(fit)$n.omitted, 1)
  expect_refusal(scr_natural(model(), colon, "trt", subset = age > 200), "data", "no rows")
})

test_that("the treated arm is never guessed", {
  expected <- effects(model(), colon, "trt")
  active <- colon$trt == "Lev+5FU"
  coded <- function(arm, ...) effects(model(), transform(colon, trt = arm), "trt", ...)
  expect_equal(coded(active), expected)
  expect_equal(coded(as.integer(active)), expected)
  expect_equal(coded(factor(colon$trt, c("Obs", "Lev", "Lev+5FU"))), expected)
  expect_equal(coded(as.character(colon$trt), treated = "Lev+5FU"), expected)
  expect_equal(coded(2 - active, treated = 1), expected)
  expect_equal(coded(active, treated = FALSE)$estimate[1], -expected$estimate[1])
  expect_refusal(coded(as.character(colon$trt)), "treatment", "`treated = \"Obs\"`")
  expect_refusal(coded(1 + active), "treatment", "flip every sign")
  expect_refusal(coded(active, treated = "yes"), "treatment", "not a value")
  expect_refusal(coded(colon$age), "treatment", "two to 10 values")
  expect_refusal(scr_natural(model(), colon, trt), "treatment", "in quotes")
  expect_refusal(scr_natural(model(), colon, "arm"), "treatment", "no column")
})

test_that("the treatment is not entered twice", {
  expected <- effects(model("age"), colon, "trt")
  expect_equal(effects(model("trt + age"), colon, "trt"), expected)
  expect_equal(effects(model("age + factor(trt)"), colon, "trt"), expected)
  expect_equal(effects(model("."), colon[c(2:6, 8)], "trt"), expected)
  expect_refusal(effects(model("age * trt"), colon, "trt"), "formula", "age:trt")
})

test_that("weights are sampling weights", {
  set.seed(1)
  colon$w <- sample(0:3, nrow(colon), replace = TRUE)
  fit <- scr_natural(model("age"), colon, "trt", weights = w)
  expect_equal(effects(model("age"), colon, "trt", weights = 1e9 * w), scr_effects(fit, 1825))
  repeated <- colon[rep(seq_len(nrow(colon)), colon$w), ]
  expect_equal(effects(model("age"), repeated, "trt", cluster = id), scr_effects(fit, 1825))
  expect_match(printed(fit), paste(sum(colon$w == 0), "subjects left out for zero weight"))
  expect_refusal(effects(model(), colon, "trt", weights = w - 1), "weights", "negative")
  expect_refusal(effects(model(), colon, "trt", weights = 0 * w), "weights", "zero")
  expect_refusal(effects(model(), colon, "trt", cluster = trt), "cluster", "one value")
})

test_that("special terms and misspelt arguments are refused by name", {
  for (term in c("strata", "offset", "tt", "cluster", "survival::strata")) {
    formula <- model(paste0("age + ", term, "(sex)"))
    expect_refusal(scr_strata(formula, colon, "trt"), "formula", sub(".*:", "", term))
  }
  expect_refusal(scr_natural(model("age | sex | 1"), colon, "trt"), "formula", "3 parts")
  expect_refusal(scr_natural(model("agee"), colon, "trt"), "formula", "agee")
  expect_refusal(scr_natural(model(), colon, "trt", weight = age), "argument", "`weight`")
  expect_refusal(scr_natural(model(), colon, "trt", control = list()), "argument", "scr_control")
  expect_refusal(scr_natural(model(), colon, "trt", replicates = -1), "argument", "replicates")
})

test_that("constant and aliased columns are dropped with a warning", {
  colon <- transform(colon, months = 12 * age, site = "A", noise = (age + 0.1) - age + 1000)
  fit <- expect_caution(
    scr_natural(model("age + months + site + noise"), colon, "trt"), "aliased",
    "`months`, `siteA` and `noise`"
  )
  expect_equal(scr_effects(fit, 1825), effects(model("age"), colon, "trt"))
})

test_that("covariates that cannot be meant are named", {
  expect_refusal(scr_natural(model("log(sex)"), colon, "trt"), "covariate", "log\\(sex\\).*rows")
  colon$weight <- paste0(colon$age, ",5")
  expect_refusal(scr_natural(model("weight"), colon, "trt"), "covariate", "numbers as text")
  colon$group <- rep_len(c("a", "b", "B "), nrow(colon))
  expect_caution(scr_natural(model("group"), colon, "trt"), "covariate", "case or spaces")
})
