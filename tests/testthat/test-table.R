colon <- scr_example("colon")
fit <- scr_natural(model(), colon, "trt")
cells <- function(table, form = "%.1f", times = 100) {
  sprintf(
    gsub("x", form, "x (x to x)"), times * table$estimate, times * table$conf.low,
    times * table$conf.high
  )
}

test_that("a fit's table has its curves and effects as text", {
  table <- scr_table(fit, c(730, 1825), labels = c(illness = "<b>relapse</b>", time = "days"))
  expect_named(
    table, c("Estimate (95% interval)", paste0("Risk of death by ", c(730, 1825), " days, %"))
  )
  expect_equal(table[c(1, 2, 4), 1], c("Obs", "Lev+5FU", "Indirect effect, through <b>relapse</b>"))
  expect_equal(table[1:2, 3], cells(scr_curves(fit, 1825, "hazard")[c(1, 4), ]))
  expect_equal(table[3:5, 3], cells(scr_effects(fit, 1825, "hazard")[c(1, 3, 2), ]))
  expect_equal(table[6, 3], "not meaningful")
  ratios <- scr_effects(fit, 1825, "prevalence", measure = "ratio", level = 0.9)
  both <- scr_table(
    fit, estimand = c("hazard", "prevalence"), times = 1825, measure = "ratio", level = 0.9
  )
  expect_equal(names(both)[1:2], c("Estimand", "Estimate (90% interval)"))
  expect_equal(both[8:10, 3], cells(ratios[c(1, 3, 2), ], "%.2f", 1))
  expect_refusal(scr_table(fit, tiems = 1), "argument", "tiems")
})

test_that("a share is given where it is one", {
  design <- scr_design(
    c(illness = 0.3, death = 0.1, death_after = 0.7),
    c(illness = 0.5, death = 0.6, death_after = 0.6), 4
  )
  fit <- scr_natural(model(), simulate(design, n = 1000, seed = 1)[[1]], "trt")
  expect_equal(scr_table(fit, 3)[6, 2], cells(scr_proportion(fit, 3, estimand = "hazard"), "%.0f"))
})

test_that("arms, subgroups, comparisons and regressions have tables", {
  three <- scr_natural(model(), transform(colon, arm = factor(sex + 2 * node4 * sex)), "arm")
  table <- scr_table(three, 1825)
  expect_equal(unique(table$Comparison), c("1 against 0", "3 against 0"))
  expect_equal(table[9, 3], cells(scr_effects(three, 1825, "hazard", treated = 3)[1, ]))
  groups <- scr_subgroups(fit, ~ sex + node4, 1825, colon, estimand = "hazard")
  table <- scr_table(groups, labels = c(sex = "Sex"))
  expect_equal(table$Variable, rep(c("Sex", "node4"), each = 3))
  totals <- groups[groups$effect == "total", ]
  expect_equal(unique(table$Outcome), "Risk of death by time 1825, %")
  expect_equal(table[[5]], c(
    cells(totals[1:2, ]), p_text(totals$p.heterogeneity[1]), cells(totals[3:4, ]),
    p_text(totals$p.heterogeneity[3])
  ))
  compared <- scr_compare(
    list(a = fit, b = update(fit, clock = "reset")), 1825, estimand = "hazard"
  )
  expect_equal(scr_table(compared)[[4]], cells(compared[compared$effect == "direct", ]))
  cox <- summary(survival::coxph(survival::Surv(time1, event1) ~ node4, colon))$conf.int
  expect_equal(
    scr_table(scr_cox(model("node4"), colon, FALSE))[1, 3],
    sprintf("%.2f (%.2f to %.2f)", cox[1], cox[3], cox[4])
  )
})

test_that("the two links are coxph()'s, with entry, weights and clusters", {
  set.seed(1)
  data <- transform(
    constant_cohort(400, 2), entry = runif(400) * (z > 0), w = runif(400, 1, 3), unit = 1:80
  )
  data <- subset(data, entry < time2)
  found <- relation_ratios(scr_natural(entered("x"), data, "trt", weights = w, cluster = unit))
  healthy <- subset(data, entry < time1)
  rows <- rbind(
    transform(healthy, ill = 0, stop = time1, dead = event2 * (1 - event1)),
    transform(
      subset(data, event1 == 1), ill = 1, entry = pmax(entry, time1), stop = time2, dead = event2
    )
  )
  models <- c(
    list(
      survival::coxph(survival::Surv(entry, time1, event1) ~ trt + x, healthy, w, cluster = unit)
    ),
    lapply(split(rows, rows$trt), function(own) {
      survival::coxph(survival::Surv(entry, stop, dead) ~ ill + x, own, w, cluster = unit)
    })
  )
  expect_near(found$estimate, vapply(models, \(model) coef(model)[1], 0), 1e-6)
  expect_near(found$variance, vapply(models, \(model) vcov(model)[1], 0), 1e-6)
})

test_that("a report's variations equal the fits that a user would make", {
  set.seed(1)
  data <- constant_cohort(300, 3, variance = 1)
  cases <- list(
    list(
      scr_natural(model("x"), data, "trt", estimator = "robust"), 2, estimator = "weighted",
      clock = "reset"
    ),
    list(scr_natural(model(), data, "trt", clock = "reset"), 1, clock = "study"),
    list(scr_interventional(model("x"), data, "trt", replicates = 0), 1, clock = "reset"),
    list(scr_cox(model("x"), data, FALSE), 1, frailty = TRUE),
    list(scr_cox(model("x"), data, FALSE), 2, clock = "reset"),
    list(quietly(scr_aft(model("x"), data, replicates = 0)), 1, frailty = FALSE),
    list(
      quietly(scr_parametric(model("x"), data, "spline", treatment = "trt")), 1, frailty = FALSE
    ),
    list(quietly(scr_parametric(model("x"), data, "spline", FALSE)), 2, clock = "reset")
  )
  for (case in cases) {
    again <- quietly(own_alternatives(report_fit(\() case[[1]], list()))[[case[[2]]]]())
    expect_equal(quietly(tidy(again)), quietly(tidy(do.call(update, case[-2]))), tolerance = 1e-6)
  }
  marginal <- quietly(scr_cox_marginal(model("x"), data, replicates = 0))
  again <- own_alternatives(report_fit(\() marginal, list()))[[1]]()
  expect_equal(coef(again), coef(scr_cox(model("x"), data, FALSE, ties = "breslow")))
})

test_that("a forest plot has a column of ratios", {
  cox <- scr_cox(model("node4"), colon, FALSE)
  expect_equal(setdiff(scr_table(cox)[[3]], drawn_text(plot(cox))), character())
})
