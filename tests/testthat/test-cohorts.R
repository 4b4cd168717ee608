set.seed(1)
trial <- late_trial()
colon <- scr_example("colon")
interventional <- function(formula, data, ...) {
  quietly(scr_interventional(formula, data, "trt", ..., replicates = 0))
}

test_that("the Cox model equals coxph under every mix of clock, strata, ties and weights", {
  mixes <- expand.grid(
    clock = c("study", "reset"), ties = c("efron", "breslow"), stratified = c(FALSE, TRUE),
    robust = c(FALSE, TRUE), stringsAsFactors = FALSE
  )
  for (mix in split(mixes, seq_len(nrow(mixes)))) {
    data <- transform(trial, w = if (mix$robust) w / mean(w) else 1)
    fit <- quietly(scr_cox(
      entered(paste("x1 + x2", if (mix$stratified) "+ strata(group)")), data, FALSE,
      weights = w, cluster = if (mix$robust) site, clock = mix$clock, ties = mix$ties
    ))
    terms <- c(
      "z", if (mix$stratified) "strata(transition, group)" else "strata(transition)",
      if (mix$robust) "cluster(site)"
    )
    cox <- survival::coxph(
      cox_formula(paste(terms, collapse = "+")), entrant_rows(data, c("x1", "x2"), mix$clock),
      weights = w, ties = mix$ties, control = tight_cox()
    )
    expect_near(coef(fit), coef(cox), 1e-7)
    expect_near(vcov(fit), vcov(cox), 1e-7)
    expect_near(as.double(logLik(fit)), cox$loglik[2], 1e-7)
  }
})

test_that("stratified baselines and their errors are survfit's, and each part has its own strata", {
  fit <- quietly(scr_cox(entered("x1 | x1 + strata(group) | x1"), trial, FALSE, ties = "breslow"))
  rows <- entrant_rows(trial, "x1")
  cox <- survival::coxph(
    cox_formula("x1 + strata(group)"), rows[rows$transition == 2, ], ties = "breslow", model = TRUE
  )
  expected <- summary(survival::survfit(cox, data.frame(x1 = 0)), times = 6)
  baselines <- scr_baseline(fit, 6)
  expect_equal(baselines$stratum, c(NA, paste("group =", c("a", "b", "c")), NA))
  expect_near(baselines$estimate[2:4], expected$cumhaz, 1e-7)
  expect_near(baselines$std.error[2:4], expected$std.err / expected$surv, 1e-7)
  expect_silent(draw(plot(fit, type = "baselines")))
})

test_that("a frailty with strata equals coxph's", {
  data <- transform(fixture("aft.csv")[1:500, ], group = rep(1:2, 250))
  fit <- scr_cox(model("x1 + x2 + strata(group)"), data, clock = "reset")
  rows <- stacked_rows(data, c("x1", "x2"), shift = 0)
  ill <- rows$transition == 3
  rows[ill, c("start", "stop")] <- cbind(-1, rows$stop[ill] - rows$time1[ill])
  cox <- survival::coxph(
    cox_formula("z + strata(transition, group) + frailty(id, eps = 1e-7)"), rows, ties = "breslow",
    control = survival::coxph.control(iter.max = 500, outer.max = 50, timefix = FALSE)
  )
  expect_near(coef(fit), c(coef(cox), cox$history[[1]]$theta), 0.01)
})

test_that("sandwich errors of a frailty under entry are the numerical jackknife's", {
  data <- transform(
    fixture("cohorts/entry.csv"), site = rep(1:10, 80), w = 1 + trt, group = rep(1:2, each = 400)
  )
  fit <- function(data) {
    quietly(scr_cox(
      entered("x + strata(group)"), data, weights = w, cluster = site, clock = "reset",
      control = scr_control(tolerance = 1e-10, few_clusters = FALSE)
    ))
  }
  influence <- sapply(1:10, function(moved) {
    nudged <- function(by) coef(fit(transform(data, w = w * (1 + by * (site == moved)))))
    (nudged(1e-3) - nudged(-1e-3)) / 2e-3
  })
  expect_gt(coef(fit(data))[["frailty:variance"]], 0.1)
  expect_near(vcov(fit(data)), tcrossprod(influence), 1e-6)
})

test_that("the interventional models equal coxph's with entry, strata, ties and weights", {
  data <- transform(trial, w = w / mean(w))
  fit <- interventional(
    entered("x1 + strata(group)"), data, confounder = Surv(time_l, event_l), weights = w
  )
  for (process in c("confounder", "illness", "death")) {
    terms <- c("x1", setdiff(c("confounder", "illness"), process))
    rows <- counting_rows(data, process)
    subject <- match(rows$x1, data$x1)
    rows <- transform(rows, group = data$group[subject], entry = data$entry[subject])
    rows$start <- pmax(rows$start, ifelse(rows$entry > 0, rows$entry, -1))
    cox <- survival::coxph(
      cox_formula(paste(c(terms, "strata(group)"), collapse = "+")),
      rows[rows$trt == 1 & rows$stop > rows$start, ], weights = w, control = tight_cox()
    )
    expect_near(coef(fit)[paste0("treated.", process, ":", terms)], coef(cox), 1e-7)
  }
})

test_that("an arm's own curve and error under entry are survfit's on start-stop rows", {
  fit <- quietly(scr_natural(entered(), trial, "trt", weights = w, cluster = site, from = 2))
  rows <- entrant_rows(trial, "x1")
  rows <- subset(rows, transition > 1 & stop > 2 & trt == 1)
  rows$to <- factor(with(rows, ifelse(transition == 2 & event1, 1, 2 * event)), 0:2)
  rows$state <- factor(ifelse(rows$transition == 2, "(s0)", "1"))
  curve <- survival::survfit(
    survival::Surv(pmax(start, 2), stop, to) ~ 1, rows, id = id, istate = state, weights = w,
    p0 = c(1, 0, 0), influence = TRUE
  )
  at <- findInterval(7, curve$time)
  own <- subset(quietly(scr_curves(fit, 7)), illness_arm + death_arm == 2)
  expect_near(own$estimate, rep(curve$pstate[at, 3], 2), 1e-10)
  alone <- quietly(scr_curves(scr_natural(entered(), trial, "trt", weights = w, from = 2), 7))
  expect_near(alone$std.error[c(4, 8)], rep(curve$std.err[at, 3], 2), 1e-10)
  shown <- plot(fit, type = "fit", times = 7)$data
  expect_near(shown$estimate[3:4], 1 - own$estimate, 1e-10)
})

test_that("natural errors are the numerical jackknife's on either clock and scale", {
  data <- transform(trial[1:80, ], site = site %% 12)
  for (clock in c("study", "reset")) {
    for (scale in c("risk", "rmst")) {
      effects <- function(data) {
        quietly(scr_effects(
          scr_natural(entered("x1"), data, "trt", weights = w, cluster = site, clock = clock,
            from = 1.5, control = scr_control(few_clusters = FALSE)
          ), c(4, 7.5), scale = scale
        ))
      }
      influence <- sapply(0:11, function(moved) {
        nudged <- function(by) effects(transform(data, w = w * (1 + by * (site == moved))))$estimate
        (nudged(1e-5) - nudged(-1e-5)) / 2e-5
      })
      expect_near(effects(data)$std.error, sqrt(rowSums(influence^2)), 1e-8)
    }
  }
})

test_that("the restricted mean is the area under the survival curve from `from`", {
  fits <- quietly(list(
    scr_natural(entered(), trial, "trt", clock = "reset", from = 2),
    scr_natural(entered(), trial, "trt", from = 2),
    interventional(entered("x1"), trial, from = 2),
    interventional(entered("x1 + illness_time"), trial, from = 2),
    interventional(entered("x1 + illness_time"), trial, clock = "reset", from = 2)
  ))
  for (fit in fits) {
    alive <- matrix(quietly(scr_curves(fit, 2:8, scale = "survival"))$estimate, 7)
    expect_near(quietly(scr_curves(fit, 9, scale = "rmst"))$estimate, colSums(alive), 1e-9)
    early <- expect_caution(scr_curves(fit, 1), "follow_up", "Curves start at 2")
    expect_true(all(is.na(early$estimate)))
  }
})

test_that("without covariates the models give the nonparametric answer under any ties", {
  for (clock in c("study", "reset")) {
    natural <- quietly(scr_natural(entered(), trial, "trt", weights = w, clock = clock, from = 1))
    expected <- quietly(scr_curves(natural, c(3, 8, 12), "hazard"))$estimate
    cox <- quietly(scr_cox(entered("strata(trt)"), trial, FALSE, weights = w, clock = clock))
    dead <- predict(cox, data.frame(trt = 0:1), c(3, 8, 12), from = 1)$dead
    expect_near(dead, expected[c(1:3, 10:12)], 1e-12)
  }
  fit <- interventional(entered(), trial, weights = w, clock = "reset", from = 1)
  expect_near(quietly(scr_curves(fit, c(3, 8, 12)))$estimate, expected, 1e-9)
})

test_that("a jump that empties a state does so", {
  data <- data.frame(
    time1 = c(1, 1, 2, 3, 3, 3), event1 = c(1, 1, 1, 0, 0, 0), time2 = c(1, 1, 4, 3, 3, 3),
    event2 = 1
  )
  # Both ill die at time 1, the next at 4, and all three healthy at 3.
  fit <- quietly(scr_cox(Scr(time1, event1, time2, event2, composite = FALSE) ~ 1, data, FALSE))
  expect_near(predict(fit, data[1, ], 1:4)$dead, c(2, 2, 5, 6) / 6, 1e-14)
  expect_equal(predict(fit, data[1, ], 2:4, "after_illness", illness_time = 2)$alive, c(1, 1, 0))
})

test_that("the controls' risk is near Kaplan-Meier in days, quarters and years", {
  for (days in c(1, 365.25 / 4, 365.25)) {
    data <- transform(colon, time1 = ceiling(time1 / days), time2 = ceiling(time2 / days))
    end <- round(5 * 365.25 / days)
    km <- survival::survfit(survival::Surv(time2, event2) ~ 1, data[data$trt == "Obs", ])
    risk <- function(...) scr_curves(interventional(model(), data, ...), end)$estimate[1]
    expect_near(risk(), 1 - summary(km, end)$surv, 0.005)
  }
  expect_near(risk(ties = "breslow"), 0.408, 5e-4)
  expect_caution(scr_interventional(model(), data, "trt", replicates = 0), "ties", "blurs the")
  expect_caution(scr_cox(model(), data), "ties", "frailty towards 0")
})

test_that("a stratified average is that of its levels, and follow-up ends with a level's", {
  for (clock in c("study", "reset")) {
    curves <- function(fit, ...) quietly(scr_curves(fit, 6, ...))$estimate
    fit <- interventional(model("strata(group)"), trial, clock = clock)
    apart <- sapply(split(trial, trial$group), function(level) {
      curves(interventional(model(), level, clock = clock))
    })
    if (clock == "reset") {
      expect_near(curves(fit), drop(apart %*% proportions(table(trial$group))), 1e-10)
    }
    each <- matrix(curves(fit, newdata = trial), ncol = 300)
    expect_near(curves(fit), rowMeans(each), 1e-10)
  }
  short <- subset(trial, group != "a" | time2 <= 5)
  expect_caution(
    scr_effects(interventional(model("strata(group)"), short), 6), "follow_up", "of one level"
  )
  cox <- quietly(scr_cox(model("x1 + strata(group)"), short, FALSE))
  new <- data.frame(x1 = 0, group = c("a", "b"))
  late <- expect_caution(predict(cox, new, 6), "follow_up", "stratum of row 1")
  expect_equal(is.na(late$dead), c(TRUE, FALSE))
  expect_refusal(predict(cox, transform(new, group = "z")), "newdata", "group = z")
  expect_equal(predict(cox, times = 4), predict(cox, short, 4))
})

test_that("the third pathway is tested on the fit's clock, from entry", {
  for (clock in c("study", "reset")) {
    fit <- quietly(scr_natural(entered(), trial, "trt", weights = w, cluster = site, clock = clock))
    expected <- sapply(split(entrant_rows(trial, "x1", clock), ~transition), function(rows) {
      cox <- survival::coxph(
        cox_formula("trt"), rows, weights = w, cluster = site, ties = "breslow"
      )
      c(cox$nevent, cox$rscore)
    })
    expect_near(unlist(scr_pathways(fit)[2:3]), as.vector(t(expected)), 1e-10)
  }
})

test_that("with weights or a frailty, a clock is tested as coxph would test it", {
  ill <- subset(colon, event1 == 1 & time2 > time1)
  cox <- survival::coxph(
    cox_formula("onset + strata(trt)"),
    transform(ill, onset = rank(time1), start = time1, stop = time2, event = event2),
    weights = age, cluster = id %/% 2, ties = "breslow"
  )
  fit <- scr_natural(model(), colon, "trt", weights = age, cluster = id %/% 2)
  expect_near(scr_check(fit)$statistic[1], cox$rscore, 1e-8)
  data <- fixture("aft.csv")
  fits <- lapply(c("x1", "x1 + rank(illness_time)"), function(third) {
    quietly(scr_cox(model(paste("x1 | x3 |", third)), data, clock = "reset"))
  })
  ratio <- 2 * as.double(logLik(fits[[2]]) - logLik(fits[[1]]))
  for (fit in fits) expect_near(scr_check(fit)$statistic[2], ratio, 1e-5)
})

test_that("randomized probabilities allow for entry and the reset clock", {
  set.seed(2)
  n <- 6000
  data <- data.frame(x = rnorm(n), entry = runif(n, 0, 3))
  risk <- exp(data$x) * rexp(n)
  illness <- rexp(n, 0.3 * risk)
  death <- rexp(n, 0.1 * risk)
  death <- ifelse(illness < death, illness + rexp(n, 0.4 * risk)^2, death)
  data <- cbind(data, observe(illness, death, data$entry + runif(n, 0, 8)))[death > data$entry, ]
  fit <- scr_cox(entered("x"), data, clock = "reset")
  checks <- scr_gof(fit)
  expect_equal(sum(checks$state == "healthy"), sum(data$time1 > data$entry))
  for (state in split(checks$randomized, checks$state)) {
    expect_gt(suppressWarnings(ks.test(state, "punif"))$p.value, 0.05)
  }
  expect_equal(predict(fit, data, type = "frailty"), predict(fit, type = "frailty"))
})

for (method in c("natural", "interventional", "cox")) {
  test_that(paste("entry at 0, row order, unit and threads change nothing:", method), {
    run <- function(formula, data, factor = 1, threads = 2, ...) {
      data <- transform(rescale_times(data, factor), entry = entry * factor)
      set.seed(3)
      fit <- quietly(fitters[[method]](
        formula, data, weights = w, cluster = site, replicates = 4, ...,
        control = scr_control(threads = threads, tolerance = 1e-9)
      ))
      results(fit, c(4, 7) * factor)
    }
    expect_identical(run(entered("x1"), transform(trial, entry = 0)), run(model("x1"), trial))
    formula <- entered(if (method == "natural") "x1" else "x1 + strata(group)")
    for (clock in c("study", "reset")) {
      expected <- run(formula, trial, clock = clock)
      expect_identical(run(formula, trial[300:1, ], threads = 1, clock = clock), expected)
      expect_equal(run(formula, trial, 1 / 365.25, clock = clock), expected, tolerance = 1e-6)
    }
  })
}

test_that("bad entries are named, and so is a risk set that empties and refills", {
  natural <- function(data, ...) scr_natural(entered(), data, "trt", ...)
  expect_refusal(
    natural(transform(trial, entry = replace(entry, 7, 20))), "time", "after `time2` in row 7"
  )
  expect_refusal(natural(transform(trial, entry = replace(entry, 7, -1))), "time", "negative")
  data <- transform(colon, entry = replace(0 * time2, 5, time2[5]))
  expect_equal(nobs(expect_caution(natural(data), "entry", "row 5, so")), 618)
  blank <- transform(data, entry = replace(entry, 5, NA))
  expect_equal(nobs(expect_caution(natural(blank), "outcome", "`entry` is blank in row 5")), 618)
  later <- transform(colon, time1 = time1 + 4000, time2 = time2 + 4000, entry = 4000, id = -id)
  gapped <- rbind(transform(colon, entry = 0), later)
  expect_caution(natural(gapped), "entry", "Nobody healthy .* `from = 4000`")
  expect_equal(
    scr_effects(natural(gapped, from = 4000), 5825, "hazard")$estimate,
    scr_effects(scr_natural(model(), colon, "trt"), 1825, "hazard")$estimate
  )
  expect_caution(natural(transform(colon, entry = 1)[1:25, ]), "entry", "only 1[0-9] healthy")
  expect_refusal(natural(gapped, from = 1e5), "argument", "before the end of follow-up")
  made_up <- transform(colon, entry = ifelse(event1 & time2 > time1 & id < 99, time1, 0))
  expect_caution(natural(made_up, clock = "reset"), "entry", "needs? its true time")
  expect_equal(format(Scr(2, 1, 5, 0, 3)), "(3: 2, 5+)")
})

test_that("each combination that is not supported is refused, with what is", {
  for (method in c("aft", "strata")) {
    fitter <- fitters[[method]]
    expect_refusal(fitter(entered("x1"), trial), "entry", "delayed entry.*`scr_cox\\(\\)`")
    expect_refusal(fitter(model("x1"), trial, clock = "reset"), "argument", "belongs to .*`scr_cox")
    expect_refusal(fitter(model("x1 + strata(group)"), trial), "formula", "Use `scr_cox")
  }
  expect_refusal(interventional(entered(), trial, frailty = TRUE), "entry", "`scr_cox")
  reset <- scr_natural(model(), colon, "trt", clock = "reset")
  expect_refusal(scr_effects(reset, estimand = "prevalence"), "argument", "since when")
  split <- interventional(model("illness_time"), trial, confounder = Surv(time_l, event_l))
  expect_refusal(scr_effects(split, estimand = "separable"), "argument", "study clock")
  expect_refusal(interventional(model("log(illness_time)"), trial), "formula", "plain term")
  expect_refusal(scr_natural(model("illness_time"), trial, "trt"), "formula", "scr_interventional")
  expect_refusal(interventional(model("x1:strata(group)"), trial), "formula", "of its own")
  expect_refusal(interventional(model("strata(trt)"), trial), "formula", "own baselines")
  expect_refusal(
    interventional(model("strata(group)"), trial, subset = group != "b" | trt == 0), "levels",
    "\"trt = 1\" is in the level \"group = b\""
  )
})
