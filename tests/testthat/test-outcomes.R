set.seed(1)
trial <- transform(
  scr_simulate("natural", 300, setting = 2),
  w = runif(300, 0.5, 2), x = rnorm(300), entry = 0
)
times <- c(2, 4)

# One arm by survfit(), with the two kinds of death apart.
multistate <- function(data) {
  data$id <- seq_len(nrow(data))
  exit <- ifelse(data$event1, 1, 2 * data$event2)
  first <- cbind(data, start = data$entry, stop = data$time1, state = exit)
  second <- cbind(data, start = data$time1, stop = data$time2, state = 3 * data$event2)
  long <- rbind(first, second[data$event1 == 1, ])
  long$state <- factor(long$state, 0:3, c("no", "ill", "d0", "d1"))
  survival::survfit(survival::Surv(start, stop, state) ~ 1, long, id = long$id, weights = long$w)
}

test_that("in the arms' own worlds every outcome equals survfit()", {
  late <- subset(transform(trial, entry = (x > 0) * w / 2), entry < time1)
  for (data in list(trial, late)) {
    fit <- quietly(scr_natural(entered(), data, "trt", weights = w, from = 0))
    for (z in 0:1) {
      theirs <- summary(multistate(data[data$trt == z, ]), times)
      own <- function(outcome) {
        scr_curves(fit, times, outcome = outcome)[6 * z + 1:2, ]
      }
      for (k in 2:4) {
        ours <- own(c("", "ill", "death_healthy", "death_after")[k])
        expect_equal(ours$estimate, theirs$pstate[, k])
      }
      expect_equal(own("illness")$estimate, theirs$pstate[, 2] + theirs$pstate[, 4])
    }
  }
  theirs <- summary(multistate(transform(trial, w = 1)[trial$trt == 0, ]), times)
  fit <- scr_natural(model(), trial, "trt")
  for (k in 2:4) {
    ours <- scr_curves(fit, times, outcome = c("", "ill", "death_healthy", "death_after")[k])
    expect_equal(ours$std.error[1:2], theirs$std.err[, k])
  }
})

test_that("the outcomes add up in every world, and their errors are the jackknife's", {
  data <- trial[1:60, ]
  for (clock in c("study", "reset")) {
    fit <- function(w) {
      quietly(scr_natural(
        model("x"), data, "trt", weights = w, clock = clock,
        control = scr_control(tolerance = 1e-12)
      ))
    }
    values <- function(fit) {
      curves <- lapply(names(outcome_words), function(outcome) {
        scr_curves(fit, 4, "hazard", outcome = outcome)
      })
      columns <- c("estimate", "std.error")
      do.call(rbind, lapply(c(curves, list(scr_baseline(fit, 0.5))), `[`, columns))
    }
    data$w <- NULL
    ours <- quietly(values(fit(rep(1, 60))))
    risks <- matrix(ours$estimate[1:20], 4)
    expect_equal(risks[, 2] + risks[, 3], risks[, 1])
    expect_equal(risks[, 3] + risks[, 5], risks[, 4])
    slopes <- vapply(1:60, function(i) {
      (quietly(values(fit(replace(rep(1, 60), i, 1 + 1e-6))))$estimate - ours$estimate) / 1e-6
    }, ours$estimate)
    expect_near(ours$std.error, sqrt(rowSums(slopes^2)), 1e-5)
  }
})

test_that("each arm's cumulative hazards equal survfit()'s", {
  ours <- scr_baseline(scr_natural(model(), trial, "trt", weights = w), times)
  expect_equal(unique(ours$block)[c(1, 6)], c("control.illness", "treated.death_after"))
  theirs <- lapply(0:1, function(z) summary(multistate(trial[trial$trt == z, ]), times)$cumhaz)
  expect_equal(ours$estimate, unlist(theirs))
  expect_no_warning(draw(plot(scr_natural(model(), trial, "trt"), type = "baselines")))
})

test_that("other outcomes are refused where there are none", {
  fit <- scr_natural(model(), trial, "trt")
  expect_refusal(scr_curves(fit, outcome = "ill", estimand = "prevalence"), "argument", "hazard")
  expect_refusal(scr_curves(fit, outcome = "ill", scale = "survival"), "argument", "`scale`")
  other <- quietly(fitters$strata(model("node4"), scr_example("colon")))
  expect_refusal(scr_curves(other, outcome = "ill"), "fit", "scr_natural")
  expect_equal(plot(fit, "curves", times = times, outcome = "illness")$labels$y, "Risk of illness")
})
