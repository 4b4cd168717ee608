# Effects of a regression's variables.
set.seed(1)
colon <- transform(scr_example("colon"), copy = age, treated = 1 * (trt != "Obs"))
cox <- scr_cox(model("trt + age + node4"), colon, frailty = FALSE)

test_that("a dose's effects are those of predict() with two copies of the column", {
  data <- colon[1:250, ]
  terms <- function(first, other) {
    gsub("@1", first, gsub("@2", other, c(
      "splines::ns(@1, 2) + sex | @2 + sex | @2 * sex + log(illness_time + 1)",
      "@1 + strata(sex) | @2 | @2 + sex", "@1 * sex | @2 | @2"
    )))
  }
  calls <- list(
    list(1, scr_cox, clock = "reset"), list(2, scr_cox, frailty = FALSE),
    list(3, scr_aft, replicates = 0), list(3, scr_parametric, "lognormal"),
    list(1, scr_parametric, "piecewise", df = 3)
  )
  for (call in calls) {
    fit <- function(other) {
      formula <- model(terms("age", other)[call[[1]]])
      quietly(do.call(call[[2]], c(list(formula, data), call[-(1:2)])))
    }
    copies <- fit("copy")
    risk <- function(a, b) {
      mean(quietly(predict(copies, transform(data, age = a, copy = b), 1500))$dead)
    }
    expected <- c(
      risk(70, 70), risk(50, 70), risk(70, 70)
    ) - c(risk(50, 50), risk(50, 50), risk(50, 70))
    found <- quietly(scr_effects(fit("age"), 1500, treatment = "age", treated = 70, untreated = 50))
    expect_near(found$estimate, expected, 1e-6)
  }
})

test_that("a treatment's effects are the same as a variable and as the arms, errors too", {
  for (clock in c("study", "reset")) {
    arguments <- list(colon, "piecewise", FALSE, df = 4, clock = clock)
    arms <- do.call(scr_parametric, c(model("age + node4"), arguments, treatment = "trt"))
    plain <- do.call(scr_parametric, c(model("trt + age + node4"), arguments))
    for (verb in list(
      \(...) scr_effects(..., times = 1825, split = "four"),
      \(...) scr_effects(..., times = 1825, scale = "rmst", measure = "ratio"),
      \(...) scr_curves(..., times = 730, newdata = data.frame(age = 60, node4 = 0:1)),
      \(...) scr_sensitivity(..., times = 1825, frailty_sd = 2)
    )) {
      own <- quietly(verb(plain, treatment = "trt"))
      expected <- quietly(verb(arms))
      # On the reset clock a hidden confounder needs the censoring, which a variable's values share.
      apart <- clock == "reset" && !is.null(own$frailty_sd)
      expect_near(own$estimate, expected$estimate, if (apart) 1e-3 else 3e-4)
      expect_near(own$std.error / expected$std.error, rep(1, nrow(own)), 0.02)
    }
  }
})

test_that("a Cox model's errors are derivatives, and a small study's rows all count", {
  set.seed(1)
  trial <- transform(
    constant_cohort(240, 1, variance = 0.5), w = runif(240, 0.5, 2), unit = 1:240 %% 40
  )
  trial$entry <- ifelse(1:240 %% 4 == 0, trial$time1 / 2, 0)
  effects <- function(data, ...) {
    fit <- quietly(scr_cox(entered("x + z"), data, FALSE, weights = w, cluster = unit, ...))
    quietly(scr_effects(fit, 2, treatment = "x"))
  }
  exact <- effects(trial, control = scr_control(accuracy = 0))
  found <- effects(trial)
  expect_equal(found$estimate, exact$estimate)
  expect_near(found$std.error / exact$std.error, rep(1, 3), 1e-6)
  resampled <- effects(trial, replicates = 400)
  expect_near(found$std.error / resampled$std.error, rep(1, 3), 0.15)
})

test_that("a few points give the errors of all rows, and an older fit keeps its own", {
  formula <- model("trt + age + nodes + obstruct + extent")
  fit <- function(...) quietly(scr_parametric(formula, na.omit(colon), "weibull", FALSE, ...))
  errors <- function(fit) quietly(scr_effects(fit, 1825, treatment = "trt"))$std.error
  exact <- errors(fit(control = scr_control(accuracy = 0)))
  expect_near(errors(fit()) / exact, rep(1, 3), 0.005)
  older <- fit()
  older$version <- "0.6.1"
  # As release 0.6.1 gives them; the second is 3% too small.
  expect_near(errors(older), c(0.03307549, 0.0183419, 0.02966353), 1e-6)
})

test_that("a parametric treatment may interact with a covariate", {
  fit <- scr_parametric(
    model("trt * sex + node4"), colon, "piecewise", FALSE, df = 4, treatment = "trt"
  )
  plain <- update(fit, treatment = NULL)
  expect_equal(as.double(logLik(fit)), as.double(logLik(plain)))
  expect_near(
    scr_effects(fit, 1825)$estimate, scr_effects(plain, 1825, treatment = "trt")$estimate, 1e-6
  )
  risk <- function(arm) predict(fit, data.frame(trt = arm, sex = 0:1, node4 = 0), 1825)$dead
  found <- scr_effects(fit, 1825, newdata = data.frame(sex = 0:1, node4 = 0))
  expect_near(found$estimate[c(1, 4)], risk("Lev+5FU") - risk("Obs"), 1e-8)
  expect_gt(abs(diff(found$estimate[c(1, 4)])), 0.05)
  expect_match(printed(summary(fit)), "by the model")
})

test_that("posteriors, pools and bands take a variable too", {
  set.seed(3)
  arguments <- list(model("treated + node4"), colon, "piecewise", FALSE, df = 3)
  fits <- list(do.call(scr_parametric, arguments), do.call(briefly_sampled, arguments))
  both <- lapply(fits, function(fit) quietly(scr_effects(fit, 1825, treatment = "treated")))
  expect_near(both[[2]]$estimate, both[[1]]$estimate, 0.01)
  expect_near(both[[2]]$std.error / both[[1]]$std.error, rep(1, 3), 0.2)
  other <- update(cox, data = transform(colon, age = rev(age)))
  ask <- function(fit) {
    scr_effects(fit, 1825, treatment = "age", treated = c(50, 70), untreated = 60)
  }
  pooled <- ask(scr_pool(list(cox, other)))
  expect_equal(pooled$estimate, (ask(cox)$estimate + ask(other)$estimate) / 2)
  expect_equal(pooled$treated, rep(c(50, 70), each = 3))
  band <- scr_effects(cox, c(730, 1825), treatment = "trt", interval = "band")
  critical <- band_critical(band)
  expect_true(all(critical > qnorm(0.975) & critical < qnorm(1 - 0.025 / 2) + 0.05))
})

test_that("the plot of several values draws the effects against them", {
  plot <- plot(cox, treatment = "age", treated = c(45, 75), untreated = 60, times = 1825)
  effects <- scr_effects(cox, 1825, treatment = "age", treated = c(45, 75), untreated = 60)
  line <- ggplot2::layer_data(plot, 3)
  expect_equal(line$x, rep(c(45, 60, 75), 3))
  expect_equal(line$y, c(rbind(effects$estimate[1:3], 0, effects$estimate[4:6])))
  expect_match(toString(drawn_text(plot(cox, "fit", treatment = "trt"))), "Kaplan-Meier")
})

test_that("a model that parts from a variable's levels, or a value past the data, warns", {
  stiff <- quietly(scr_parametric(model("trt + node4 + age + sex"), colon, "weibull"))
  expect_caution(scr_effects(stiff, 1825, treatment = "trt"), "misfit", "treatment = \"trt\"")
  expect_no_warning(scr_effects(cox, 1825, treatment = "trt"))
  ask <- function(fit = cox, ...) scr_effects(fit, 1825, ...)
  expect_caution(ask(treatment = "age", treated = 99, untreated = 60), "extrapolation", "18 to 85")
  expect_refusal(ask(treatment = "age"), "treatment", "`treated = 69, untreated = 53`")
  expect_refusal(ask(treatment = "sex"), "treatment", "\"trt\", \"age\" and \"node4\"")
  expect_refusal(ask(), "fit", "one of this fit's variables as `treatment`")
  marginal <- quietly(scr_cox_marginal(model("trt"), colon, replicates = 0))
  expect_refusal(ask(marginal, treatment = "trt"), "fit", "cannot be mixed")
  late <- scr_cox(
    model("trt | trt | size"), transform(colon, size = ifelse(event1, age, NA)), FALSE
  )
  expect_refusal(ask(late, treatment = "trt"), "newdata", "known for everyone")
  frail <- quietly(scr_cox(model("trt"), colon))
  expect_refusal(scr_sensitivity(frail, treatment = "trt"), "fit", "`frailty = FALSE`")
})

test_that("effects warn where a stratum's follow-up has ended", {
  data <- transform(constant_cohort(2000, 6), site = c("A", "B"))
  effects <- function(data, ...) {
    fit <- scr_cox(model("z + strata(site)"), data, FALSE)
    scr_effects(fit, ..., treatment = "z", treated = 0.5, untreated = 0)
  }
  short <- censored_at(data, ifelse(data$site == "B", 1, 5))
  expect_caution(effects(short, 4), "support", "From time 1.*nobody in a stratum")
  expect_caution(effects(short, 4, newdata = data[2, ]), "support", "nobody in a stratum")
  expect_silent(effects(short, 4, newdata = data[1, ]))
  expect_silent(effects(short, 1))
  expect_silent(effects(data, 4))
})

test_that("a regression is held against its arms for the outcome and cause that are asked for", {
  set.seed(3)
  data <- data.frame(trt = 0:1, time2 = rexp(2000, 0.15), event2 = 1)
  onset <- rweibull(2000, ifelse(data$trt == 1, 0.6, 2), 3)
  data <- censored_at(transform(data, time1 = pmin(onset, time2), event1 = 1 * (onset < time2)), 5)
  data$how <- ifelse((data$time2 < 2) == data$trt, "a", "b")
  fit <- scr_cox(Scr(time1, event1, time2, event2, cause = how) ~ trt, data, FALSE)
  # Nobody is censored before the end, so the risks without a model are plain shares.
  shown <- function(flag) paste("data show", sprintf("%.3f", diff(tapply(flag, data$trt, mean))))
  any_death <- scr_cox(model("trt"), data, FALSE)
  expect_silent(scr_effects(any_death, 1, treatment = "trt"))
  expect_caution(
    scr_effects(any_death, 1, outcome = "illness", treatment = "trt"), "misfit",
    paste("risk of illness .*", shown(data$event1 & data$time1 <= 1))
  )
  expect_caution(
    scr_effects(fit, 1, cause = "a", treatment = "trt"), "misfit",
    paste("cause: a.*", shown(data$event2 & data$how == "a" & data$time2 <= 2))
  )
})

test_that("a risk that an infinite coefficient takes away is 0, and has no test", {
  data <- subset(constant_cohort(1000, 1), trt == 0 | event1 == 1 | event2 == 0)
  fit <- expect_caution(scr_cox(model("trt"), data, FALSE), "infinite")
  effects <- function(...) {
    quietly(scr_effects(fit, 3, treatment = "trt", outcome = "death_healthy", ...))
  }
  expect_identical(c(effects()$estimate[3], effects()$p.value[3]), c(0, NA))
  expect_identical(effects(measure = "ratio")$estimate, c(0, 0, NA))
  expect_true(all(is.na(effects(measure = "ratio")$p.value)))
})
