set.seed(1)
trial <- late_trial(300)
colon <- scr_example("colon")

# The survival package's model of one transition.
theirs <- function(rows, k, right, ...) {
  own <- rows[rows$transition == k, ]
  own$start <- own$start + 1
  own$stop <- own$stop + 1
  survival::coxph(cox_formula(right), own, model = TRUE, x = TRUE, control = tight_cox(), ...)
}
proportional <- function(fit) subset(scr_check(fit), check == "proportional")

test_that("the tests of proportional hazards equal cox.zph()", {
  for (ties in c("efron", "breslow")) {
    for (clock in c("study", "reset")) {
      for (right in c("x1 + x2 + group", "x1 + x2 + strata(group)")) {
        fit <- quietly(scr_cox(entered(right), trial, FALSE, clock = clock, ties = ties))
        rows <- entrant_rows(trial, "x1", clock)
        tables <- do.call(rbind, lapply(1:3, function(k) {
          survival::cox.zph(theirs(rows, k, right, ties = ties))$table
        }))
        expect_equal(proportional(fit)$term, rownames(tables))
        expect_equal(proportional(fit)$df, tables[, "df"], ignore_attr = TRUE)
        expect_near(proportional(fit)$statistic, tables[, "chisq"], 1e-5)
      }
    }
  }
})

test_that("a frailty enters the test and the residuals as an offset", {
  data <- scr_simulate("parametric", 400)
  fit <- scr_cox(model("trt + x1"), data, ties = "breslow", control = scr_control(tolerance = 1e-9))
  data$frail <- predict(fit, type = "frailty")$frailty
  cox <- theirs(stacked_rows(data, "x1", 0), 3, "trt + x1 + offset(log(frail))", ties = "breslow")
  ours <- subset(proportional(fit), block == "death_after")
  expect_near(ours$statistic, survival::cox.zph(cox)$table[, "chisq"], 1e-4)
  expect_near(subset(residuals(fit), block == "death_after")$residual, residuals(cox), 1e-5)
})

test_that("each arm of an interventional fit is tested as cox.zph() tests it", {
  fit <- quietly(scr_interventional(model("x1 + x2"), trial, "trt", replicates = 0))
  rows <- counting_rows(transform(trial, event_l = 0), "death")
  cox <- survival::coxph(
    cox_formula("x1 + x2 + illness"), rows[rows$trt == 1, ], x = TRUE, control = tight_cox()
  )
  ours <- subset(proportional(fit), block == "treated.death")
  expect_near(ours$statistic, survival::cox.zph(cox)$table[, "chisq"], 1e-5)
  total <- subset(residuals(fit), block == "treated.death")$residual
  subject <- cumsum(rows$start == -1)[rows$trt == 1]
  expect_near(total, residuals(cox, collapse = subject), 1e-6)
})

test_that("the summary names the checks that failed, in one line", {
  set.seed(1)
  data <- scr_simulate("parametric", 600, variance = 0)
  expect_match(
    printed(summary(scr_cox(model("trt + x1"), data, FALSE))),
    "No check failed, of the clock after illness and proportional hazards."
  )
  data$early <- (data$time1 < 0.5) + rnorm(600)
  summary <- summary(scr_cox(model("early | 1 | x1"), data, FALSE))
  expect_match(printed(summary), "Checks that failed: proportional hazards.*`illness:early`")
  expect_equal(summary$failed$term, "early")
})

test_that("residuals equal those of coxph()", {
  for (ties in c("efron", "breslow")) {
    fit <- quietly(scr_cox(entered("x1 + strata(group)"), trial, FALSE, weights = w, ties = ties))
    rows <- entrant_rows(trial, "x1")
    for (k in 1:3) {
      own <- rows[rows$transition == k, ]
      cox <- survival::coxph(
        cox_formula("x1 + strata(group)"), own, weights = w, ties = ties, control = tight_cox()
      )
      for (type in c("martingale", "deviance")) {
        ours <- subset(residuals(fit, type), block == transitions[k])
        expect_near(ours$residual[match(own$id, ours$row)], residuals(cox, type), 1e-6)
      }
    }
  }
})

test_that("a parametric fit's residuals are its events less its cumulative hazards", {
  fit <- scr_parametric(model("node4"), colon, frailty = FALSE) |> quietly()
  b <- coef(fit)[paste0("illness:", c("log_scale", "node4", "log_shape"))]
  expected <- exp(b[[1]] + b[[2]] * colon$node4) * colon$time1^exp(b[[3]])
  ours <- subset(residuals(fit), block == "illness")$residual
  same_day <- colon$event1 == 1 & colon$time1 == colon$time2
  expect_near(ours[!same_day], (colon$event1 - expected)[!same_day], 1e-6)
})

test_that("anova() equals that of coxph()", {
  rows <- stacked_rows(trial, "x1")
  small <- quietly(scr_cox(model("x1"), trial, FALSE))
  large <- quietly(scr_cox(model("x1 + group"), trial, FALSE))
  stacked <- function(right) {
    survival::coxph(cox_formula(right), transform(rows, k = factor(transition)), model = TRUE)
  }
  expected <- anova(
    stacked("strata(k) + x1:k"),
    stacked("strata(k) + x1:k + I(group == 'b') %in% k + I(group == 'c') %in% k")
  )
  ours <- anova(small, large)
  for (column in 1:4) expect_equal(ours[[column]], expected[[column]], tolerance = 1e-6)
  expect_equal(anova(large)["group", ], ours[2, ], ignore_attr = TRUE, tolerance = 1e-6)
  expect_equal(anova(large, small)$Chisq, ours$Chisq)
  curved <- quietly(scr_cox(model("splines::ns(x1, 2)"), trial, FALSE))
  expect_equal(anova(small, curved)$Df[2], 3)
})

test_that("under clusters anova() is Wald's test from the sandwich", {
  small <- quietly(scr_cox(model("x1"), trial, FALSE, cluster = site))
  large <- quietly(scr_cox(model("x1 + x2"), trial, FALSE, cluster = site))
  cox <- survival::coxph(
    cox_formula("z + strata(transition)"), stacked_rows(trial, c("x1", "x2")), cluster = site
  )
  added <- c(2, 4, 6)
  statistic <- sum(coef(cox)[added] * solve(vcov(cox)[added, added], coef(cox)[added]))
  expect_near(c(anova(small, large)$Chisq[2], anova(large)["x2", "Chisq"]), rep(statistic, 2), 1e-4)
})

test_that("anova() tests a frailty on its boundary, and refuses what is not nested", {
  data <- scr_simulate("parametric", 300)
  frail <- scr_parametric(model("x1"), data)
  plain <- quietly(update(frail, frailty = FALSE))
  statistic <- 2 * as.double(logLik(frail) - logLik(plain))
  expect_equal(anova(plain, frail)[2, 4], pnorm(-sqrt(statistic)), tolerance = 1e-4)
  expect_refusal(anova(frail, update(frail, . ~ trt)), "fit", "not nested")
  expect_refusal(anova(frail, update(frail, data = data[-1, ])), "data", "same subjects")
  expect_refusal(anova(frail, quietly(update(frail, clock = "reset"))), "fit", "clock")
})

test_that("a generic that does not apply says what to use", {
  natural <- scr_natural(model(), colon, "trt")
  expect_refusal(residuals(natural), "fit", "scr_check")
  expect_refusal(anova(natural), "fit", "scr_pathways")
  expect_refusal(fitted(natural), "fit", "scr_curves")
  expect_refusal(predict(natural), "fit", "scr_curves")
  seen <- transform(scr_simulate("parametric", 200, visits = 0.5), entry = 0)
  expect_error(residuals(scr_parametric(visited(), seen)), "visits", class = "semicomp_error")
})

test_that("the model frame and terms are those of coxph()", {
  formula <- model("trt + log(nodes) + factor(sex)")
  fit <- scr_cox(formula, subset(colon, !nodes %in% 0), FALSE)
  frame <- model.frame(~ trt + log(nodes) + factor(sex), subset(colon, !nodes %in% 0))
  expect_equal(as.list(model.frame(fit)[-1]), as.list(frame), ignore_attr = TRUE)
  expect_equal(labels(terms(fit)), labels(terms(formula)))
  parts <- scr_cox(model("age | sex | age + sex"), colon, FALSE)
  expect_equal(labels(terms(parts)), c("age", "sex"))
})

test_that("the numbers at risk equal those of the multi-state survfit()", {
  data <- transform(scr_simulate("parametric", 300), entry = runif(300) * time1 * (1:300 %% 2))
  rows <- rbind(
    with(data, data.frame(
      id = 1:300, trt, start = entry, stop = time1, from = "healthy",
      to = ifelse(event1 == 1, "ill", ifelse(event2 == 1, "dead", "none"))
    )),
    with(data, data.frame(
      id = 1:300, trt, start = time1, stop = time2, from = "ill",
      to = ifelse(event2 == 1, "dead", "none")
    ))[data$event1 == 1, ]
  )
  curves <- survival::survfit(
    survival::Surv(start, stop, factor(to, c("none", "ill", "dead"))) ~ 1, rows[rows$trt == 1, ],
    id = id, istate = factor(from, c("healthy", "ill", "dead"))
  )
  fit <- scr_natural(entered(), data, "trt")
  ours <- subset(scr_at_risk(fit, curves$time[curves$time < 2]), arm == fit$arms[2])
  expect_equal(c(ours$healthy, ours$ill), c(curves$n.risk[curves$time < 2, 1:2]))
  # Without covariates the Cox fit's states are Aalen and Johansen's.
  cox <- scr_cox(entered(), data[data$trt == 1, ], FALSE)
  states <- predict(cox, data[1, ], c(1, 2), from = 0)
  expect_near(unlist(states[c("healthy", "ill", "dead")]), summary(curves, 1:2)$pstate, 1e-8)
})

test_that("printouts and plots stop where each arm has a fair number at risk", {
  data <- scr_simulate("parametric", 2000)
  data[1:10, c("time1", "event1", "time2", "event2")] <- list(40, 0, 40, 0)
  fit <- scr_natural(model(), data, "trt")
  expect_equal(max(quietly(scr_effects(fit))$time), 40)
  last <- max(summary(fit)$effects$time)
  expect_gte(min(tapply(data$time2 >= last, data$trt, sum)), 100)
  expect_lt(max(plot(fit)$data$time), 4)
  ill <- sum(data$trt == 0 & data$event1 == 1 & data$time1 < last & data$time2 >= last)
  healthy <- sum(data$trt == 0 & data$time1 >= last)
  expect_match(printed(fit), paste0("At risk.* ", healthy, " \\+ ", ill, " "))
})

test_that("a Wald test of a term takes in its interactions, however they are written", {
  test <- function(right) anova(scr_cox(model(right), colon, FALSE, cluster = id))
  expect_equal(test("trt * age")["trt", -1], test("trt * I(age - 60)")["trt", -1], tolerance = 1e-6)
  expect_equal(test("trt * sex | sex * trt | trt")$Df, c(5, 4, 2))
})

test_that("a clock has no verdict where the time of illness is a term", {
  text <- printed(summary(scr_cox(model("trt | trt | log(illness_time)"), colon, FALSE)))
  expect_match(text, "tested without the terms in the time of illness")
  expect_no_match(text, "failed.{1,5}the clock")
})

test_that("hazards are tested on the ranks when a lone first entrant empties the curve", {
  data <- transform(scr_simulate("parametric", 300), time1 = time1 + 1, time2 = time2 + 1)
  data[1, 1:4] <- list(0.1, 1, 0.2, 1)
  cox <- theirs(stacked_rows(data, "x1", 0), 3, "x1")
  ours <- subset(proportional(scr_cox(model("x1"), data, FALSE)), block == "death_after")
  order <- function(time) findInterval(time, sort(cox$y[cox$y[, 3] == 1, 2]))
  expect_near(ours$statistic, survival::cox.zph(cox, order)$table[, "chisq"], 1e-5)
})
