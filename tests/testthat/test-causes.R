by_cause <- function(covariates = "1", more = "") {
  text <- paste0("Scr(time1, event1, time2, event2, cause = cause", more, ") ~ ", covariates)
  stats::as.formula(text, env = parent.frame())
}

# The gammopathy cohort has no causes, so they are drawn: most of the ill die of their cancer.
set.seed(1)
gammopathy <- with(survival::mgus2, data.frame(
  time1 = ptime, event1 = pstat, time2 = futime, event2 = death, age, sex,
  cause = ifelse(runif(1384) < ifelse(pstat == 1, 0.7, 0.2), "cancer", "other {x}")
))
set.seed(2)
late <- transform(late_trial(400), cause = sample(c("a", "frailty", "c"), 400, TRUE, 1:3))

# Multi-state survfit()'s risks of each cause, with illness a little before a death at its time.
aalen_johansen <- function(data, times) {
  data$id <- seq_len(nrow(data))
  ill <- data$event1 == 1
  end <- ifelse(data$event2 == 1, data$cause, "none")
  onset <- data$time1 - ill / 4
  rows <- rbind(
    data.frame(id = data$id, start = -1, stop = onset, to = ifelse(ill, "ill", end)),
    data.frame(id = data$id, start = onset, stop = data$time2, to = end)[ill, ]
  )
  rows$to <- factor(rows$to, c("none", "ill", sort(unique(data$cause))))
  fit <- survival::survfit(survival::Surv(start, stop, to) ~ 1, rows, id = rows$id)
  summary(fit, times)$pstate[, -(1:2)]
}

test_that("effects by cause meet the reference", {
  fit <- scr_natural(by_cause(), fixture("effects/causes.csv"), "trt")
  expected <- fixture("effects/causes-expected.csv")
  actual <- do.call(rbind, lapply(1:2, \(k) cbind(scr_effects(fit, 4, cause = k), cause = k)))
  actual <- matching(actual, expected, c("treated", "cause", "time", "effect"))
  expect_near(actual$estimate, expected$estimate, 1e-8)
  expect_near(actual$std.error, expected$std.error, 1e-5)
})

test_that("each arm's risks by cause are those of multi-state survfit()", {
  times <- c(24, 120, 240)
  plain <- scr_natural(by_cause(), gammopathy, "sex")
  robust <- scr_natural(by_cause("one"), cbind(gammopathy, one = 1), "sex", estimator = "robust") |>
    quietly()
  for (z in 0:1) {
    own <- gammopathy[as.integer(gammopathy$sex) == z + 1, ]
    expected <- aalen_johansen(own, times)
    for (fit in list(plain, robust)) {
      risks <- vapply(c("cancer", "other {x}"), function(cause) {
        subset(scr_curves(fit, times, cause = cause), illness_arm == z & death_arm == z)$estimate
      }, times)
      expect_near(risks, expected, 1e-10)
    }
    predicted <- predict(scr_cox(by_cause(), own, FALSE), own[1, ], times)
    expect_near(unlist(predicted[c("dead.cancer", "dead.other {x}")]), expected, 1e-10)
  }
})

test_that("Cox models by cause are coxph()'s, on the same risk sets", {
  for (clock in c("study", "reset")) {
    fit <- quietly(scr_cox(
      by_cause("x1 + x2 + strata(group)", ", entry"), late, FALSE, weights = w, cluster = site,
      clock = clock
    ))
    rows <- entrant_rows(late, "x1", clock)
    residuals <- residuals(fit, "schoenfeld")
    for (k in 2:3) {
      own <- transform(rows[rows$transition == k, ], event = event & cause == "frailty")
      expected <- survival::coxph(
        cox_formula("x1 + x2 + strata(group)"), own, weights = w, cluster = site,
        control = tight_cox()
      )
      block <- paste0(transitions[k], ".frailty")
      at <- paste0(block, ":", c("x1", "x2"))
      expect_near(coef(fit)[at], coef(expected), 1e-7)
      expect_near(vcov(fit)[at, at], vcov(expected), 1e-7)
      expect_equal(sum(residuals$block == block), 2 * sum(own$event))
    }
  }
})

test_that("the causes add up to any death, and their names do not matter", {
  renamed <- transform(late, cause = chartr("ac", "zb", cause))
  fits <- list(
    \(data) scr_natural(by_cause("x1", ", entry"), data, "trt", clock = "reset", weights = w),
    \(data) scr_natural(by_cause("x1"), data, "trt", estimator = "robust", cluster = site),
    function(data) {
      scr_interventional(
        by_cause("x1 + strata(x2)"), data, "trt", confounder = Surv(time_l, event_l), replicates = 0
      )
    },
    \(data) scr_interventional(by_cause("x1 + illness_time"), data, "trt", replicates = 0)
  )
  for (fitter in fits) {
    fit <- quietly(fitter(late))
    effects <- function(fit, ...) quietly(scr_effects(fit, 8, split = "paths", ...))$estimate
    each <- vapply(fit$causes, \(cause) effects(fit, cause = cause), effects(fit))
    expect_near(rowSums(each), effects(fit), 1e-10)
    expect_near(effects(quietly(fitter(renamed)), cause = "z"), each[, "a"], 1e-8)
  }
})

test_that("errors by cause are the derivatives in the weights", {
  data <- late[1:90, ]
  data$cause <- data$cause == "c"
  for (case in list(c("x1", "reset"), c("x1 + illness_time", "study"))) {
    effects <- function(weights) {
      fit <- scr_interventional(
        by_cause(case[1]), data, "trt", replicates = 0, weights = weights[site %% 3 + 1],
        cluster = site %% 3, clock = case[2],
        control = scr_control(tolerance = 1e-12, few_clusters = FALSE)
      )
      rbind(scr_effects(fit, 7, cause = TRUE), scr_effects(fit, 7, scale = "rmst", cause = TRUE))
    }
    slopes <- quietly(vapply(1:3, function(k) {
      step <- 1e-4 * (1:3 == k)
      (effects(1 + step)$estimate - effects(1 - step)$estimate) / 2e-4
    }, numeric(6)))
    expect_near(quietly(effects(rep(1, 3)))$std.error / sqrt(rowSums(slopes^2)), rep(1, 6), 2e-3)
  }
})

test_that("predictions by cause under a frailty are its integral", {
  set.seed(3)
  data <- transform(
    scr_simulate("aft", 500, variance = 2), x = x2, cause = ifelse(x3 > 0, "a", "b")
  )
  for (clock in c("study", "reset")) {
    fit <- quietly(
      scr_cox(by_cause("x | x | x + illness_time"), data, clock = clock, ties = "breslow")
    )
    variance <- coef(fit)[["frailty:variance"]]
    expect_gt(variance, 0.3)
    steps <- sort(unique(c(data$time1, data$time2, data$time2 - data$time1)))
    steps <- steps[steps <= 2]
    hazards <- lapply(split(scr_baseline(fit, steps), ~block), function(own) {
      diff(c(0, own$estimate)) * exp(coef(fit)[[paste0(own$block[1], ":x")]])
    })
    alive <- function(hazard) (1 + variance * hazard)^(-1 / variance)
    healthy <- cumsum(hazards$illness + hazards$death.a + hazards$death.b)
    dead <- sum((-diff(alive(c(0, healthy))))[hazards$death.a > 0])
    for (s in which(hazards$illness > 0)) {
      jumps <- lapply(c(a = "a", b = "b"), function(cause) {
        block <- paste0("death_after.", cause)
        counts <- if (clock == "reset") steps <= 2 - steps[s] else steps >= steps[s]
        counts * hazards[[block]] * exp(coef(fit)[[paste0(block, ":illness_time")]] * steps[s])
      })
      since <- c(0, cumsum(jumps$a + jumps$b))
      ill <- alive(healthy[s] - hazards$illness[s] + since) - alive(healthy[s] + since)
      dead <- dead - sum(diff(ill)[jumps$a > 0])
    }
    expect_near(quietly(predict(fit, data.frame(x = 1), 2))$dead.a, dead, 1e-7)
    after <- quietly(predict(fit, data.frame(x = 1), 2:3, "after_illness", 1, from = 1.5))
    expect_near(after$alive + after$dead.a + after$dead.b, c(1, 1), 1e-12)
  }
})

test_that("a hidden confounder moves the split by cause, and on the study clock no total", {
  data <- transform(constant_cohort(500, 4), cause = ifelse(z > 0.3, "a", "b"))
  shifts <- function(fit, ...) {
    estimates <- scr_sensitivity(fit, c(0, 1.5), 3, estimand = "hazard", ...)$estimate
    estimates[4:6] - estimates[1:3]
  }
  for (clock in c("reset", "study")) {
    fit <- scr_natural(by_cause(), data, "x", clock = clock)
    a <- shifts(fit, cause = "a")
    expect_near(a + shifts(fit, cause = "b"), shifts(fit), 2e-4)
    cox <- scr_cox(by_cause("x"), data, FALSE, clock = clock)
    each <- lapply(list("a", "b", NULL), \(cause) shifts(cox, cause = cause, treatment = "x"))
    expect_near(each[[1]] + each[[2]], each[[3]], 0.002)
  }
  expect_near(a[1], 0, 1e-8)
  expect_gt(abs(a[2]), 0.004)
})

test_that("a cause that spares the healthy has no hazard there, and no warning", {
  data <- transform(gammopathy, cause = ifelse(event1 == 1, cause, "other {x}"))
  fit <- expect_silent(scr_cox(by_cause("age"), data, FALSE))
  expect_match(printed(fit), "Nobody has an event in `death.cancer`", fixed = TRUE)
  expect_match(printed(fit), "death after illness (other {x})", fixed = TRUE)
  expect_true(all(is.finite(unlist(predict(fit, data[1, ], 120, conf.int = TRUE)))))
  expect_true(any(grepl("(cancer)", drawn_text(plot(fit)), fixed = TRUE)))
})

test_that("causes are checked, and the other fits refuse them by name", {
  blank <- replace(late, "cause", replace(late$cause, which(late$event2 == 1)[1], " "))
  expect_refusal(scr_natural(by_cause(), blank, "trt"), "cause", "a value of its own")
  expect_refusal(scr_cox(by_cause(), transform(late, cause = site)), "cause", "Merge")
  expect_refusal(scr_cox(by_cause(), transform(late, cause = 1)), "cause", "at least 2")
  expect_refusal(scr_aft(by_cause(), late), "cause", "Use `scr_cox\\(\\)`, `scr_interv")
  expect_refusal(with(late, Scr(time1, event1, time2, site)), "indicator", "`cause = site`")
  fit <- quietly(scr_natural(by_cause(), late, "trt"))
  expect_refusal(scr_effects(fit, cause = "b"), "argument", "\"frailty\"")
  expect_refusal(scr_effects(fit, cause = "a", outcome = "ill"), "argument", "Only death")
  expect_refusal(scr_effects(fit, 5, "prevalence", cause = "a"), "argument", "no causes apart")
  late$y <- with(late, Scr(time1, event1, time2, event2, cause = cause))
  expect_equal(quietly(scr_natural(y ~ 1, late, "trt"))$data, fit$data)
  both <- c(Scr(1, 1, 2, 1, cause = "z"), Scr(1:2, c(0, 0), 1:2, 0:1, cause = c("q", "b")))
  expect_equal(format(both), c("(1, 2 z)", "(1+, 1+)", "(2+, 2 b)"))
})

test_that("an effect that is nil has no tipping point", {
  trial <- transform(scr_example("colon"), how = ifelse(trt == "Obs" & sex == 1, "a", "b"))
  fit <- scr_natural(Scr(time1, event1, time2, event2, cause = how) ~ 1, trial, "trt")
  text <- paste(printed(scr_sensitivity(fit, 1, 1825, cause = "a")), collapse = " ")
  expect_match(gsub("\\s+", " ", text), "is absent even without one; .* up to a hazard ratio of")
})
