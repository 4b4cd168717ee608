colon <- scr_example("colon3")
natural <- scr_natural(model(), colon, "trt")
set.seed(1)
trial <- transform(tied_trial(300), trt = rep_len(0:2, 300), unit = rep(1:4, each = 75))
trial <- transform(trial, x1 = x1 + trt / 2, ward = rep(1:2, each = 3))

test_that("each comparison is the fit to its two arms", {
  expect_equal(c(table(colon$trt)), c(Obs = 315, Lev = 310, `Lev+5FU` = 304))
  modelled <- function(data, ...) scr_interventional(model(), data, "trt", replicates = 0, ...)
  for (fitter in list(\(data, ...) scr_natural(model(), data, "trt", ...), modelled)) {
    for (clock in c("study", "reset")) {
      fit <- fitter(colon, clock = clock)
      for (arm in c("Lev", "Lev+5FU")) {
        pair <- fitter(colon[colon$trt %in% c("Obs", arm), ], clock = clock)
        for (verb in list(
          \(x) scr_effects(x, c(730, 1825)), \(x) scr_curves(x, 1825, scale = "rmst"),
          \(x) scr_effects(x, 1825, split = "paths", measure = "ratio"), scr_pathways,
          \(x) quietly(scr_proportion(x, 1825))
        )) {
          all <- verb(fit)
          expect_equal(tail(names(all), 1), "treated")
          expect_equal(all[all$treated == arm, -ncol(all)], verb(pair), ignore_attr = TRUE)
        }
      }
    }
  }
})

test_that("any arm can be the reference, at the fit or afterwards", {
  pair <- scr_effects(scr_natural(model(), colon, "trt", subset = trt != "Obs"), 1825)
  expect_equal(scr_effects(natural, 1825, treated = "Lev+5FU", untreated = "Lev"), pair)
  chosen <- update(natural, treated = "Lev+5FU", untreated = "Lev")
  expect_equal(scr_effects(chosen, 1825), pair)
  expect_equal(nobs(chosen), 929)
  expect_equal(unique(scr_effects(update(natural, untreated = "Lev"))$treated), c("Obs", "Lev+5FU"))
  text <- transform(colon, trt = as.character(trt))
  expect_refusal(scr_natural(model(), text, "trt"), "treatment", "`untreated = \"Obs\"`")
  expect_equal(scr_effects(update(natural, data = text, untreated = "Obs")), scr_effects(natural))
  expect_refusal(update(natural, treated = "Lev", untreated = "Lev"), "treatment", "the same arm")
  expect_refusal(scr_effects(natural, treated = "5FU"), "treatment", "not a value")
  expect_refusal(scr_natural(model(), colon, "age"), "treatment", "two to 10 values.*For a dose")
  expect_refusal(scr_strata(model("age"), colon, "trt"), "treatment", "`scr_natural\\(\\)` take")
})

test_that("all arms are standardised to the whole sample", {
  # A saturated propensity model weighs each arm's cells up to the whole sample's.
  whole <- ave(trial$w, trial$x2, FUN = sum) / ave(trial$w, trial$x2, trial$trt, FUN = sum)
  by_hand <- quietly(scr_natural(model(), transform(trial, w = w * whole), "trt", weights = w))
  fit <- quietly(scr_natural(model("x2"), trial, "trt", weights = w))
  expect_near(scr_effects(fit, 6)$estimate, scr_effects(by_hand, 6)$estimate, 1e-7)
  modelled <- quietly(scr_interventional(model("x2"), trial, "trt", replicates = 0))
  rows <- scr_curves(modelled, 6, "hazard", newdata = data.frame(x2 = 0:1))
  means <- tapply(rows$estimate * proportions(table(trial$x2))[rows$row], rows[c(3, 4, 11)], sum)
  expect_near(scr_curves(modelled, 6, "hazard")$estimate, c(means), 1e-7)
  expect_match(names(coef(modelled))[7], "^treated2.illness:x2")
})

test_that("their errors are derivatives, and the robust estimator and replicates agree", {
  shared <- list(treatment = "trt", weights = "w", cluster = "unit", control = exact_control)
  for (call in list(
    list(scr_natural, model("x1 + strata(ward)")),
    list(scr_interventional, model("x1"), confounder = quote(Surv(time_l, event_l)), replicates = 0)
  )) {
    fitter <- function(data) do.call(call[[1]], c(call[-1], list(data = data), shared))
    expect_derivative(fitter, trial, list(\(fit) scr_effects(fit, 6), \(fit) scr_baseline(fit, 3)))
  }
  set.seed(2)
  robust <- update(natural, ~ age + node4, estimator = "robust")
  fits <- list(
    robust, update(robust, replicates = 100),
    scr_interventional(formula(robust), colon, "trt", replicates = 100)
  )
  effects <- lapply(fits, scr_effects, 1825, split = "paths")
  for (other in effects[-1]) {
    expect_near(other$estimate, effects[[1]]$estimate, 0.012)
    expect_near(other$std.error / effects[[1]]$std.error, rep(1, 8), 0.25)
  }
})

test_that("printouts, plots, checks and the other verbs show every arm", {
  fit <- quietly(scr_interventional(model("node4"), colon, "trt", replicates = 0))
  expect_match(
    printed(summary(fit)), "Lev minus Obs.*Lev\\+5FU minus Obs.*At risk.* Obs Lev Lev\\+5FU"
  )
  counts <- summary(survival::survfit(survival::Surv(time2, event2) ~ trt, colon), 1000)$n.risk
  expect_equal(with(scr_at_risk(fit, 1000), healthy + ill), counts)
  expect_equal(sub(".*, ", "", subset(scr_check(fit), check == "arms")$term), c("Lev", "Lev+5FU"))
  for (type in c("effects", "curves", "fit", "baselines", "coefficients", "states")) {
    text <- drawn_text(quietly(plot(fit, type, at_risk = type %in% c("curves", "fit"))))
    expect_match(toString(text), "Lev([^+]|$)", label = type)
    expect_match(toString(text), "Lev+5FU", fixed = TRUE, label = type)
  }
  two <- scr_natural(model(), scr_example("colon"), "trt")
  hidden <- scr_sensitivity(scr_pool(list(natural, natural)), 2, 1825)
  expect_near(hidden$estimate[4:6], scr_sensitivity(two, 2, 1825)$estimate, 1e-6)
  expect_near(summary(hidden)$tipping$estimate[3], 2.01, 0.01)
  compared <- scr_compare(list(three = natural, two = two), 1825, estimand = "hazard")
  expect_equal(compared$treated, rep(c("Lev", "Lev+5FU", "Lev+5FU"), each = 3))
})

test_that("a sensitivity analysis states a finding for each treated arm", {
  fit <- scr_natural(model(), scr_example("colon3"), "trt")
  expect_match(printed(scr_sensitivity(fit, 1, 1825)), "1825 for Lev .*1825 for Lev[+]5FU ")
})
