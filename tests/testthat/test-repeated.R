visits <- transform(fixture("robust/visits.csv"), level = factor(level))
repeated <- function(data = visits, ..., terms = "x", replicates = 0) {
  scr_interventional(
    model(terms), data, "trt", confounder = "level", id = "id", ..., replicates = replicates
  )
}

test_that("the curves meet their reference, whatever the order of the rows", {
  expected <- fixture("robust/visits-curves.csv")
  fit <- scr_interventional(
    model("x"), visits[rev(seq_len(nrow(visits))), ], "trt",
    confounder = level, id = id, replicates = 0, ties = "breslow"
  )
  expect_table(scr_curves(fit, unique(expected$time)), expected, 1e-6)
  expect_equal(nobs(fit), 300)
})

test_that("the models equal coxph() and glm()", {
  fit <- repeated()
  own <- subset(visits, trt == 1)
  healthy <- subset(own, tstart < time1)
  cox <- survival::coxph(
    survival::Surv(tstart, pmin(tstop, time1), event1 & time1 <= tstop) ~ x + level, healthy
  )
  block <- function(name) unname(coef(fit)[startsWith(names(coef(fit)), name)])
  expect_near(block("treated.illness:"), unname(coef(cox)), 1e-6)
  own$previous <- own$level[c(NA, seq_len(nrow(own) - 1))]
  logistic <- glm(
    level == 3 ~ factor(tstart) + x + previous + I(event1 & time1 <= tstart), binomial,
    subset(own, tstart > 0 & level != 1)
  )
  expect_near(block("treated.above.2:"), unname(coef(logistic)[-1]), 1e-6)
})

test_that("rows average to the sample, and areas are those of the steps", {
  fit <- repeated()
  first <- subset(visits, tstart == 0)
  each <- scr_curves(fit, 3.5, newdata = first)
  expect_equal(rowMeans(matrix(each$estimate, 12)), scr_curves(fit, 3.5)$estimate)
  steps <- sort(unique(c(0, first$time2[first$time2 < 2.5])))
  alive <- matrix(scr_curves(fit, steps, scale = "survival")$estimate, ncol = 12)
  expect_equal(scr_curves(fit, 2.5, scale = "rmst")$estimate, drop(diff(c(steps, 2.5)) %*% alive))
  expect_refusal(scr_curves(fit, 1, newdata = data.frame(x = 1)), "newdata", "`level`")
})

test_that("weights and the bootstrap act on whole subjects", {
  twice <- rbind(visits, transform(subset(visits, id <= 50), id = id + 1000))
  weighted <- repeated(transform(visits, w = 1 + (id <= 50)), weights = w, ties = "breslow")
  expect_equal(coef(weighted), coef(repeated(twice, ties = "breslow")), tolerance = 1e-6)
  errors <- function(data) {
    set.seed(1)
    scr_effects(repeated(data, replicates = 20), 3)$std.error
  }
  expect_equal(errors(visits), errors(visits[order(visits$tstart), ]))
  expect_true(all(errors(visits) > 0))
})

test_that("a level is carried over a visit that lacks one, and that is said", {
  second <- with(visits, which(tstart == 1 & level == level[c(1, seq_along(level)[-1] - 1)]))[1:3]
  spanning <- visits
  spanning$tstop[second - 1] <- visits$tstop[second]
  expect_message(fit <- repeated(spanning[-second, ]), "carried forward to 3 visits")
  expect_equal(coef(fit), coef(repeated()))
  expect_match(printed(fit), "carried forward to 3 visits")
  visits$level[second] <- NA
  expect_equal(coef(suppressMessages(repeated(visits))), coef(fit))
})

test_that("faulty rows are refused by subject", {
  refuse <- function(column, row, value, pattern) {
    visits[row, column] <- value
    expect_refusal(repeated(visits), "long_format", paste("Subject 1 has", pattern))
  }
  refuse("tstop", 1, 0.9, "a gap")
  refuse("tstart", 1, 0.1, "a gap")
  refuse("tstop", 1, 1.1, "rows that overlap")
  refuse("tstop", 2, 1.2, "a last `tstop`")
  refuse("x", 2, 5, "more than one value of `x`")
  refuse("event2", 2, 1, "more than one value of `event2`")
  refuse("level", 1, NA, "no first value")
  expect_refusal(repeated(transform(visits, level = id %% 7)), "confounder", "cut")
  own <- transform(
    visits,
    tstart = tstart - (tstart > 0) * id / 1e4, tstop = tstop - (tstop < time2) * id / 1e4
  )
  expect_refusal(repeated(own), "confounder", "schedule")
  expect_refusal(repeated(visits[names(visits) != "tstop"]), "data", "tmerge")
})

test_that("what the model lacks is refused by name", {
  expect_refusal(repeated(frailty = TRUE), "argument", "frailty")
  expect_refusal(scr_interventional(model(), visits, "trt", id = id), "confounder", "`id`")
})

# The rows from each subject's entry on.
entering <- function(data) {
  data$entry <- ifelse(data$id %% 3 == 0 & data$time2 > 1.5, 0.5 + data$id %% 2, 0)
  data$tstart <- pmax(data$tstart, data$entry)
  data[data$tstop > data$entry, ]
}

test_that("a level that never changes is a covariate, under entry, strata and either clock", {
  still <- entering(transform(visits, level = level[match(id, id)], ward = id %% 2))
  for (clock in c("study", "reset")) {
    terms <- paste("x + strata(ward)", if (clock == "reset") "+ illness_time")
    measured <- quietly(scr_interventional(
      entered(terms), still, "trt", confounder = level, id = id, clock = clock, replicates = 0
    ))
    fixed <- quietly(scr_interventional(
      entered(paste(terms, "+ level")), still[!duplicated(still$id), ], "trt", clock = clock,
      replicates = 0
    ))
    expect_equal(coef(measured)[names(coef(fixed))], coef(fixed))
    columns <- c("estimate", "std.error")
    expect_near(
      unlist(quietly(scr_curves(measured, 3.5, "conditional"))[columns]),
      unlist(quietly(scr_curves(fixed, 3.5, "hazard"))[columns]), 1e-5
    )
  }
})

test_that("under entry and the reset clock the models equal coxph() and glm()", {
  data <- entering(visits)
  fit <- quietly(scr_interventional(
    entered("x"), data, "trt", confounder = level, id = id, clock = "reset", replicates = 0
  ))
  block <- function(name) unname(coef(fit)[startsWith(names(coef(fit)), name)])
  own <- subset(data, trt == 1)
  onset <- subset(own, event1 == 1 & tstop >= time1)
  after <- survival::coxph(
    survival::Surv(ifelse(entry >= time1, entry - time1, -1), time2 - time1, event2) ~ x + level,
    onset[!duplicated(onset$id), ]
  )
  expect_near(block("treated.death_after:"), unname(coef(after)), 1e-6)
  own$previous <- own$level[c(NA, seq_len(nrow(own) - 1))]
  logistic <- glm(
    level != 1 ~ factor(tstart) + x + previous, binomial,
    subset(own, duplicated(id) & !(event1 & time1 <= tstart))
  )
  expect_near(block("treated.above.1:"), unname(coef(logistic))[-1], 1e-6)
  expect_refusal(
    scr_interventional(
      entered("x"), transform(visits, entry = 0.001), "trt", confounder = level, id = id
    ),
    "long_format", "starts before their entry"
  )
})

test_that("a start after a visit warns that levels are set back, and AIC tells confounders apart", {
  rows <- survival::survSplit(
    data = transform(constant_cohort(600, 2), id = 1:600, tstop = time2, end = event2),
    cut = 1, end = "tstop", event = "end"
  )
  rows$level <- (rows$id + rows$id %/% 3 * rows$tstart) %% 2
  fitted <- function(rows, ...) {
    scr_interventional(model(), rows, "x", confounder = level, id = id, replicates = 0, ...)
  }
  moved <- round(100 * sum(rows$tstart == 1 & rows$id %/% 3 %% 2 == 1) / 600)
  late <- expect_caution(fitted(rows, from = 1), "entry", paste0("which ", moved, "% had left"))
  expect_match(printed(late), "healthy and set back to their first level")
  early <- expect_silent(fitted(rows, from = 0.9))
  other <- fitted(transform(rows, level = (id %/% 5 + id %/% 7 * tstart) %% 2), from = 0.9)
  expect_caution(AIC(early, other), "likelihood", "models of the processes")
})
