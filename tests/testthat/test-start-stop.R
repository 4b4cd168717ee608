# Cuts each subject's follow-up at some times.
cut_rows <- function(data, cuts) {
  data$id <- seq_len(nrow(data))
  rows <- merge(data, data.frame(low = c(-1, cuts), high = c(cuts, Inf)))
  rows$tstart <- pmax(rows$low, rows[["entry"]] %||% 0)
  rows$tstop <- pmin(rows$high, rows$time2)
  rows[rows$tstop > rows$tstart | (rows$time2 == 0 & rows$low < 0), ]
}

# coxph()'s rows for one transition, with illness a little before a death at its time.
transition_rows <- function(rows, k, clock = "study") {
  onset <- ifelse(rows$event1 == 1, rows$time1 - (k > 1) / 4, Inf)
  rows$start <- pmax(ifelse(rows$tstart == 0, -1, rows$tstart), if (k == 3) onset else -1)
  rows$stop <- pmin(rows$tstop, if (k < 3) onset else Inf)
  rows$event <- if (k == 1) rows$stop == onset else rows$event2 & rows$stop == rows$time2
  if (clock == "reset" && k == 3) rows[c("start", "stop")] <- rows[c("start", "stop")] - rows$time1
  rows[rows$stop > rows$start, ]
}

expect_coxph <- function(fit, rows, right, ...) {
  martingale <- residuals(fit)
  for (k in 1:3) {
    own <- transition_rows(rows, k, fit$options$clock)
    expected <- do.call(survival::coxph, c(
      list(cox_formula(right), own, control = tight_cox()), lapply(list(...), \(name) own[[name]])
    ))
    at <- paste0(transitions[k], ":", names(coef(expected)))
    expect_near(coef(fit)[at], coef(expected), 1e-7)
    expect_near(vcov(fit)[at, at], vcov(expected), 1e-7)
    ours <- martingale[martingale$block == transitions[k], ]
    theirs <- rowsum(residuals(expected), own$id)
    expect_near(ours$residual[match(rownames(theirs), rows$id[ours$row])], theirs, 1e-6)
  }
  expected
}

set.seed(1)
cohort <- late_trial(400)
rows <- transform(cut_rows(cohort, c(2, 5, 8.5)), x1 = x1 + sin(id * low), period = high > 5)

test_that("NAFLD with HDL as it changes gives coxph()'s coefficients, errors and residuals", {
  merged <- survival::tmerge(
    survival::nafld1[1:5000, c("id", "age", "male")], survival::nafld1[1:5000, ], id,
    death = event(futime, status)
  )
  events <- survival::nafld3[survival::nafld3$event == "diabetes", ]
  tests <- survival::nafld2[survival::nafld2$test == "hdl", ]
  events <- events[events$id %in% merged$id, ]
  merged <- survival::tmerge(merged, events, id, ill = tdc(days), dm = event(days))
  merged <- survival::tmerge(merged, tests[tests$id %in% merged$id, ], id, hdl = tdc(days, value))
  merged <- transform(merged, state = ifelse(death == 1, 2, dm))[!is.na(merged$hdl), ]
  nafld <- suppressMessages(
    scr_from_intervals(merged, "id", "tstart", "tstop", "state", 1, 2, "ill", keep_rows = TRUE)
  )
  fit <- scr_cox(entered("age + male + hdl"), nafld, FALSE, id = id)
  after <- expect_coxph(fit, nafld, "age + male + hdl")
  ours <- subset(residuals(fit, "schoenfeld"), block == "death_after" & term == "hdl")
  theirs <- residuals(after, "scaledsch")
  expect_equal(ours$time, as.double(rownames(theirs)))
  expect_near(sort(ours$residual), sort(theirs[, 3]), 1e-6)
  checks <- subset(scr_check(fit), check == "proportional" & block == "death_after")
  expect_near(checks$statistic, survival::cox.zph(after)$table[, "chisq"], 1e-4)
  expect_equal(nobs(fit), length(unique(nafld$id)))
  expect_true("hdl" %in% sub(".*\n", "", drawn_text(plot(scr_check(fit), block = "illness"))))
})

test_that("covariates and strata may change, with entry, weights, clusters and either clock", {
  for (clock in c("study", "reset")) {
    shuffled <- rows[sample(nrow(rows)), ]
    fit <- quietly(scr_cox(
      entered("x1 + x2:period + strata(period)"), shuffled, FALSE,
      id = id, weights = w, cluster = site, clock = clock
    ))
    expect_coxph(fit, shuffled, "x1 + x2:period + strata(period)", weights = "w", cluster = "site")
  }
  fit <- quietly(scr_cox(entered("x2 + x1"), rows, FALSE, id = id))
  smaller <- quietly(update(fit, . ~ x2))
  statistic <- 2 * as.double(logLik(fit) - logLik(smaller))
  expect_near(c(anova(fit)$Chisq[3], anova(smaller, fit)$Chisq[2]), rep(statistic, 2), 1e-6)
})

test_that("with a frailty, splitting rows where nothing changes moves no result", {
  set.seed(5)
  data <- transform(
    scr_simulate("aft", 300, variance = 2), x = x1, z = x4, trt = x2, cause = x3 > 0
  )
  data$entry <- data$time2 * (seq_len(300) %% 3) / 4
  formulas <- list(
    model("x + z | x | x + illness_time"), entered("x + z + strata(trt)"),
    Scr(time1, event1, time2, event2, entry, cause = cause) ~ x + z + trt
  )
  for (k in 1:3) {
    whole <- if (k == 1) data[names(data) != "entry"] else data
    pieces <- cut_rows(whole, c(0.1, 0.4, 1.2))
    answers <- function(data, ...) {
      fit <- scr_cox(formulas[[k]], data, clock = c("study", "reset", "study")[k], ...)
      set.seed(1)
      list(
        coef(fit), vcov(fit), logLik(fit), scr_baseline(fit, 2)$std.error, scr_check(fit)$statistic,
        predict(fit, whole[1:2, ], 3, from = 1, conf.int = TRUE), sort(residuals(fit)$residual),
        sort(predict(fit, type = "frailty")$frailty), sort(scr_gof(fit)$raw)
      )
    }
    expected <- quietly(answers(whole))
    expect_gt(expected[[1]][["frailty:variance"]], 0.2)
    expect_equal(suppressMessages(quietly(answers(pieces, id = "id"))), expected, tolerance = 1e-5)
  }
})

test_that("faulty rows are refused by subject, and mediation points to the confounder", {
  fitted <- function(rows, formula = entered("x1")) scr_cox(formula, rows, FALSE, id = id)
  second <- which(rows$id == rows$id[which.max(rows$time2 - rows$entry)])[2]
  who <- paste("Subject", rows$id[second], "has")
  expect_refusal(fitted(rows[-second, ]), "long_format", paste(who, "a gap"))
  expect_refusal(
    fitted(rbind(rows, rows[second, ])), "long_format", paste(who, "rows that overlap")
  )
  expect_refusal(fitted(rows, model("x1")), "long_format", "their `entry`")
  expect_refusal(fitted(within(rows, event2[second] <- 2)), "long_format", "value of `event2`")
  expect_refusal(scr_cox(entered("x1"), rows), "long_format", "give `id` to `scr_cox")
  lacking <- suppressWarnings(classes = c("semicomp_warning_ties", "semicomp_warning_entry"), {
    expect_caution(fitted(within(rows, x1[second] <- NA)), "missing", "only some rows of 1 subject")
  })
  expect_equal(glance(lacking)[c("nobs", "n.omitted")], data.frame(nobs = 399, n.omitted = 1))
  expect_refusal(scr_effects(lacking, treatment = "x1"), "fit", "`confounder`")
  expect_message(
    predict(lacking, rows[1, ], 5, from = 1), "hold the covariates at the values given"
  )
})

# Colon in some unit of days, with a treatment that the toss of a `coin` starts at the relapse.
salvage_rows <- function(days) {
  trial <- scr_example("colon")
  trial[c("time1", "time2")] <- ceiling(trial[c("time1", "time2")] / days)
  trial$id <- seq_len(nrow(trial))
  trial[c("coin", "tstart")] <- list(trial$id %% 2, 0)
  later <- trial[trial$time2 > trial$time1 & trial$event1 == 1, ]
  rbind(
    transform(trial, tstop = ifelse(trial$event1 == 1, trial$time1, trial$time2), salvage = 0),
    transform(later, tstart = later$time1, tstop = later$time2, salvage = later$coin)
  )
}

test_that("a covariate that the illness switches on warns of its bias, which the remedies end", {
  months <- salvage_rows(30)
  fitted <- function(data, ...) scr_cox(model("trt | trt | salvage"), data, FALSE, id = id, ...)
  biased <- expect_caution(fitted(months), "ties", "biases `death_after:salvage` by about")
  known <- scr_cox(model("trt | trt | coin"), months[months$tstart == 0, ], FALSE)
  stated <- as.double(sub(".* by about ([0-9.]+) .*", "\\1", biased$notes))
  expect_near(stated, (coef(biased)[[3]] - coef(known)[[3]]) / sqrt(vcov(known)[3, 3]), 0.15)
  expect_near(coef(expect_silent(fitted(transform(months, salvage = coin)))), coef(known), 1e-8)
  reset <- quietly(fitted(months, clock = "reset"))
  expect_false(any(grepl("change at the illness", reset$notes)))
  expected <- survival::coxph(
    survival::Surv(time2 - time1, event2) ~ coin, months, subset = tstart > 0, control = tight_cox()
  )
  expect_near(coef(reset)[3], coef(expected), 1e-7)
})

test_that("a variable may be blank in the state that its part of the formula is not about", {
  rows <- transform(
    salvage_rows(1), salvage = ifelse(tstart > 0, coin, NA), before = ifelse(tstart > 0, NA, age)
  )
  fit <- scr_cox(model("before | before | salvage"), rows, FALSE, id = id)
  # Whoever has no row after their illness has no value.
  whole <- subset(rows, tstart == 0 & (event1 == 0 | time2 > time1))
  expect_near(coef(fit), coef(scr_cox(model("age | age | coin"), whole, FALSE)), 1e-8)
  expect_equal(glance(fit)$n.omitted, sum(rows$tstart == 0) - nrow(whole))
})

test_that("start-stop rows are found by with(), and are not judged as subjects", {
  rows <- salvage_rows(1)
  fit <- scr_cox(model("trt"), rows, FALSE, id = id)
  inside <- with(rows, scr_cox(Scr(time1, event1, time2, event2) ~ trt, frailty = FALSE, id = id))
  expect_equal(coef(inside), coef(fit))
  expect_refusal(survival::concordance(fit, newdata = rows), "long_format", "first row")
  judged <- suppressMessages(survival::concordance(fit, newdata = rows[rows$tstart == 0, ]))
  expect_equal(judged$n, nobs(fit))
})

test_that("those who are ill at time 0 are known to lack their time of illness", {
  rows <- subset(salvage_rows(1), time2 > time1 | event1 == 0)
  rows$ill <- 1 * (rows$tstart > 0 | (rows$id <= 40 & rows$event1 == 1))
  rows$state <- ifelse(rows$tstop == rows$time2 & rows$event2 == 1, 2, rows$event1 * !rows$ill)
  wide <- suppressMessages(scr_from_intervals(rows, "id", "tstart", "tstop", "state", 1, 2, "ill"))
  expect_caution(scr_cox(entered("1"), wide, FALSE, clock = "reset"), "entry", "dated at entry")
})

test_that("rows may have another unit of time than the outcome", {
  rows <- salvage_rows(1)
  timed <- rows
  timed[c("tstart", "tstop")] <- lapply(rows[c("tstart", "tstop")], as.difftime, units = "days")
  timed[c("time1", "time2")] <- lapply(rows[c("time1", "time2")] / 7, as.difftime, units = "weeks")
  fitted <- function(rows) coef(scr_cox(model("trt | trt | salvage"), rows, FALSE, id = id))
  expect_near(fitted(timed), fitted(rows), 1e-8)
})
