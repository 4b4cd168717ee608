colon <- scr_example("colon")
set.seed(1)
natural <- scr_natural(model(), colon, "trt")
set.seed(1)
trial <- transform(tied_trial(240), unit = rep(1:3, each = 80))

test_that("the paths, the four parts and the ratios meet their reference", {
  effects <- function(...) scr_effects(natural, c(730, 1825), "hazard", ...)
  ratios <- effects(measure = "ratio")
  logs <- transform(ratios, effect = paste0("log_", effect), estimate = log(estimate))
  all <- rbind(effects(), effects(split = "paths"), effects(split = "four"), logs)
  expected <- fixture("effects/paths-colon.csv")
  found <- matching(all, expected, c("time", "effect"))
  expect_near(found$estimate, expected$estimate, 1e-8)
  expect_near(found$std.error, expected$std.error, 1e-5)
  expect_equal(ratios$conf.low, ratios$estimate * exp(-qnorm(0.975) * ratios$std.error))
  survival <- scr_curves(natural, 1825, "hazard", "survival")$estimate
  expect_equal(
    effects(measure = "ratio", scale = "survival")$estimate[2], survival[4] / survival[1]
  )
})

test_that("the other reference is the split with the arms exchanged", {
  reversed <- update(natural, treated = "Obs")
  for (split in c("paths", "four")) {
    own <- scr_effects(natural, 1825, split = split, reference = "treated", scale = "rmst")
    other <- scr_effects(reversed, 1825, split = split, scale = "rmst")
    expect_equal(own$estimate, -other$estimate)
    expect_equal(own$std.error, other$std.error)
  }
})

test_that("the paths of Cox models are those of the plain core, and pass through a confounder", {
  fit <- quietly(scr_interventional(
    model("x2"), trial, "trt", confounder = Surv(time_l, event_l), replicates = 0, ties = "breslow"
  ))
  two <- quietly(scr_effects(fit, 6))
  part <- function(estimand, effect) two$estimate[two$estimand == estimand & two$effect == effect]
  paths <- quietly(scr_effects(fit, 6, split = "paths"))
  expect_equal(paths$effect, c("total", "indirect", "confounder", "direct_healthy", "direct_after"))
  expect_equal(
    cumsum(paths$estimate[2:3]), c(part("conditional", "indirect"), part("separable", "indirect"))
  )
  expect_equal(sum(paths$estimate[4:5]), part("separable", "direct"))
  expect_equal(quietly(scr_effects(fit, 6, "separable", split = "paths"))$estimate, paths$estimate)

  data <- trial[setdiff(names(trial), "event_l")]
  rows <- data.frame(x2 = 0:1)
  arms <- lapply(split(data, data$trt), function(arm) {
    list(
      illness = plain_hazard(arm, rows, "x2", "illness", NULL),
      death = plain_hazard(arm, rows, "x2", "death", NULL, "healthy"),
      death_after = plain_hazard(arm, rows, "x2", "death", NULL, "ill", "reset")
    )
  })
  risk <- function(world) weighted.mean(plain_risk(world, 2, 6), table(data$x2))
  risks <- c(risk(arms[[1]]), risk(replace(arms[[1]], "death", arms[[2]]["death"])))
  controlled <- risk(arms[[2]]["death"]) - risk(arms[[1]]["death"])
  reset <- quietly(update(fit, confounder = NULL, clock = "reset"))
  expect_near(quietly(scr_effects(reset, 6, split = "paths"))$estimate[3], diff(risks), 1e-7)
  expect_near(quietly(scr_effects(reset, 6, split = "four"))$estimate[2], controlled, 1e-7)
})

test_that("every fit's parts make up its total, and its outcomes its deaths", {
  fits <- quietly(list(
    update(natural, ~ age + node4, estimator = "robust"), update(natural, clock = "reset"),
    scr_interventional(model("node4"), colon, "trt", replicates = 0),
    scr_interventional(model("node4"), colon, "trt", replicates = 3, frailty_sd = 1),
    scr_parametric(model("node4"), colon, "lognormal", treatment = "trt"),
    scr_parametric(model("node4"), colon, "piecewise", df = 4, treatment = "trt", clock = "reset"),
    scr_pool(list(natural, natural))
  ))
  for (fit in fits) {
    effects <- function(...) quietly(scr_effects(fit, 1500, "hazard", ...))$estimate
    two <- effects()
    paths <- effects(split = "paths")
    four <- effects(split = "four")
    expect_near(c(paths[1:2], sum(paths[3:4])), two[c(1, 3, 2)], 1e-5)
    expect_near(c(four[1], sum(four[2:3]), sum(four[4:5])), two, 1e-5)
    # Few die healthy here, so little is left if nobody falls ill.
    expect_lt(abs(four[2]), 0.04)
    ratios <- effects(split = "paths", measure = "ratio")
    expect_equal(prod(ratios[-1]), ratios[1])
    expect_near(effects(outcome = "death_healthy") + effects(outcome = "death_after"), two, 1e-4)
    expect_near(
      effects(outcome = "ill") + effects(outcome = "death_after"), effects(outcome = "illness"),
      1e-5
    )
  }
})

test_that("the time spent ill is the area under survfit()'s chance of being ill", {
  arm <- colon[colon$trt == "Obs" & colon$time2 > colon$time1 * colon$event1, ]
  both <- rbind(arm, transform(arm, trt = "Lev+5FU", id = -id))
  free <- survival::survfit(survival::Surv(time1, event1 | event2) ~ 1, arm)
  fit <- scr_natural(model(), both, "trt")
  mean <- function(...) scr_curves(fit, 1825, "hazard", "rmst", ...)$estimate[1]
  expect_near(mean(outcome = "ill"), mean() - summary(free, rmean = 1825)$table[["rmean"]], 1e-6)
  expect_match(toString(drawn_text(plot(fit, outcome = "ill", scale = "rmst"))), "time.spent.ill")
})

test_that("the errors of the finer splits are derivatives, and have bands", {
  fitter <- function(data) {
    scr_interventional(
      model("x1"), data, "trt", confounder = Surv(time_l, event_l), weights = w, cluster = unit,
      replicates = 0, control = exact_control
    )
  }
  expect_derivative(fitter, trial, list(
    \(fit) scr_effects(fit, 6, split = "paths"), \(fit) scr_effects(fit, 6, split = "four"),
    \(fit) scr_effects(fit, 6, outcome = "ill", scale = "rmst")
  ))
  band <- scr_effects(natural, c(730, 1200, 1825), split = "four", interval = "band")
  critical <- band_critical(band)
  expect_true(all(critical >= qnorm(0.975) - 1e-9 & critical < qnorm(1 - 0.025 / 3) + 0.05))
})

test_that("what has no meaning is refused by name", {
  expect_refusal(scr_effects(natural, split = "four", measure = "ratio"), "argument", "no form as")
  expect_refusal(scr_effects(natural, 730, "prevalence", split = "paths"), "argument", "`hazard`")
  expect_refusal(scr_effects(natural, outcome = "illness", scale = "rmst"), "argument", "spent")
  expect_refusal(scr_effects(natural, cause = "cancer"), "argument", "no causes")
  strata <- quietly(fitters$strata(model("node4"), colon))
  expect_refusal(scr_effects(strata, split = "paths"), "fit", "all after the illness")
})

test_that("a good event is no illness once it has a label", {
  data <- transform(colon, entry = ifelse(id %% 5 == 0, time2 / 2, 0))
  fit <- quietly(scr_natural(entered(), data, "trt"))
  labels <- c(illness = "response")
  text <- c(
    capture.output(print(fit, labels = labels), print(summary(fit, labels = labels))),
    unlist(lapply(c("effects", "curves", "states", "fit"), function(type) {
      drawn_text(quietly(plot(fit, type, labels = labels, at_risk = type == "curves")))
    }))
  )
  expect_equal(grep("\\b(ill|healthy)\\b", text, value = TRUE, ignore.case = TRUE), character())
  expect_match(toString(text), "had response")
})
