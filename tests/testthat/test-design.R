rates <- c(illness = 0.3, death = 0.1, death_after = 0.7)
ratios <- c(illness = 0.5, death = 1.2, death_after = 0.8)
planned <- function(...) {
  arguments <- list(rates = rates, ratios = ratios, follow_up = 3, accrual = 2, dropout = 0.05)
  do.call(scr_design, modifyList(arguments, list(...)))
}

# The risk of death under constant hazards, of illness from arm `a` and of death from arm `b`.
closed_form <- function(time, a, b, frailty = 1) {
  h <- rates * ratios^c(a, b, b)
  leaving <- exp(-frailty * (h[[1]] + h[[2]]) * time)
  1 - leaving - h[[1]] / (h[[1]] + h[[2]] - h[[3]]) * (exp(-frailty * h[[3]] * time) - leaving)
}
worlds <- expand.grid(time = c(0.5, 2, 5), illness_arm = 0:1, death_arm = 0:1)
true_risks <- function(design, ...) {
  matching(scr_curves(design, worlds$time[1:3], ...), worlds, names(worlds))$estimate
}
over_worlds <- function(risk) do.call(mapply, c(risk, unname(worlds)))

test_that("a design's truth is the closed form", {
  expect_near(true_risks(planned()), over_worlds(closed_form), 1e-8)
  lost <- over_worlds(\(time, a, b) integrate(closed_form, 0, time, a, b, rel.tol = 1e-10)$value)
  expect_near(true_risks(planned(), scale = "rmst"), worlds$time - lost, 1e-7)
  frail <- over_worlds(function(time, a, b) {
    integrate(\(u) dnorm(u) * closed_form(time, a, b, exp(0.8 * u)), -9, 9, rel.tol = 1e-10)$value
  })
  expect_near(true_risks(planned(frailty_sd = 0.8)), frail, 1e-6)
  risk <- function(a, b) closed_form(2, a, b)
  expect_near(
    scr_effects(planned(), 2)$estimate,
    c(risk(1, 1) - risk(0, 0), risk(0, 1) - risk(0, 0), risk(1, 1) - risk(0, 1)), 1e-8
  )
  expect_equal(planned(rates = rev(rates), ratios = rev(ratios)), planned())
})

test_that("rates change at the breaks", {
  late <- planned(rates = rbind(0 * rates, rates), breaks = 1)
  expect_near(true_risks(late), over_worlds(\(t, a, b) closed_form(max(0, t - 1), a, b)), 1e-7)
})

test_that("a large sample returns the true effects and the expected events", {
  design <- planned(rates = rbind(rates, rates * c(0.5, 2, 1)), breaks = 1.5)
  data <- simulate(design, n = 60000, seed = 1)[[1]]
  found <- scr_effects(scr_natural(model(), data, "trt"), 1:4, "hazard")
  expect_lt(max(abs(found$estimate - scr_effects(design, 1:4)$estimate) / found$std.error), 3)
  events <- with(data, rowsum(cbind(event1, event2 * (1 - event1), event2 * event1), trt)) / 300
  expect_near(events, expected_events(design), 0.8)
  expect_lte(max(data$time2), 5)
  frail <- planned(frailty_sd = 1)
  data <- simulate(frail, n = 60000, seed = 2)[[1]]
  found <- summary(survival::survfit(survival::Surv(time2, event2) ~ trt, data), 3)
  expect_near(1 - found$surv, scr_curves(frail, 3)$estimate[c(1, 4)], 3 * max(found$std.err))
})

test_that("a design is printed and drawn", {
  expect_match(printed(planned()), "ends at time 5.*Events to expect.*True effects")
  expect_match(printed(planned(frailty_sd = 1)), "misjudges the split")
  text <- drawn_text(plot(planned(), labels = c(time = "{years}")))
  expect_match(text, "{years}", fixed = TRUE, all = FALSE)
  expect_no_match(text, "confidence|interval")
  expect_s3_class(plot(planned(), "effects", scale = "rmst"), "ggplot")
})

test_that("a bad design is refused before any work", {
  for (bad in c(-1, NA, Inf)) {
    expect_refusal(planned(rates = replace(rates, 2, bad)), "argument", "for `death`")
    expect_refusal(planned(ratios = replace(ratios, 1, bad)), "argument", "for `illness`")
    expect_refusal(planned(dropout = bad), "argument", "`dropout`")
  }
  expect_refusal(planned(rates = unname(rates)), "argument", "must have the names")
  expect_refusal(planned(breaks = 1), "argument", "has 1 row and needs 2")
  expect_refusal(planned(breaks = 2:1), "argument", "ascending")
  expect_refusal(planned(follow_up = 0, accrual = 0), "argument", "positive `follow_up`")
  expect_refusal(scr_design(rates, ratios), "argument", "`follow_up` is missing")
  expect_refusal(simulate(planned()), "argument", "as `n`")
  expect_error(simulate(planned(), n = 1e10), class = "semicomp_error")
  expect_error(simulate(planned(), 1e5, n = 1e6), class = "semicomp_error")
  expect_error(scr_power(planned(), 1e10, 2), class = "semicomp_error")
  expect_refusal(scr_power(planned(), 100, 6), "argument", "past time 5")
  expect_refusal(scr_power(planned(), 100, 2, estimand = "x"), "argument", "estimand")
})

test_that("a seed fixes the samples and leaves R's stream alone", {
  set.seed(1)
  before <- .Random.seed
  three <- simulate(planned(), 3, seed = 5, n = 20)
  expect_identical(.Random.seed, before)
  expect_identical(simulate(planned(), 1, seed = 5, n = 20), three[1])
  expect_false(identical(three[[1]], three[[2]]))
  expect_false(identical(simulate(planned(), n = 20), simulate(planned(), n = 20)))
})

test_that("under no effect the power is the test's size", {
  set.seed(1)
  power <- scr_power(planned(ratios = ratios^0), 400, 2, nsim = 2000)
  expect_equal(power$effect, c("total", "direct", "indirect"))
  expect_near(power$truth, numeric(3), 1e-12)
  expect_near(power$power, rep(0.05, 3), 3 * sqrt(0.05 * 0.95 / 2000))
  expect_equal(power$std.error, sqrt(power$power * (1 - power$power) / 2000))
  expect_match(printed(power), "no effect")
})

test_that("under an effect it agrees with a generator written apart", {
  set.seed(2)
  trt <- rep(0:1, 150)
  rejected <- replicate(250, {
    wait <- function(k) rexp(300, rates[k] * ratios[k]^trt)
    onset <- wait(1)
    exit <- pmin(onset, wait(2))
    data <- data.frame(
      time1 = exit, event1 = exit == onset, time2 = exit + (exit == onset) * wait(3), event2 = 1,
      trt
    )
    data <- censored_at(data, pmin(runif(300, 3, 5), rexp(300, 0.05)))
    quietly(scr_effects(scr_natural(model(), data, "trt"), 3, "hazard"))$p.value < 0.05
  })
  power <- scr_power(planned(), 300, 3, nsim = 2000)
  spread <- sqrt(power$power * (1 - power$power) * (1 / 250 + 1 / 2000))
  expect_lt(max(abs(rowMeans(rejected) - power$power) / spread), 3)
})

test_that("each simulated trial gets the p-values of scr_natural()", {
  source <- as_truth(planned())
  source$seed <- 3
  samples <- drawn_samples(source, 1:3, 80, 3)
  variants <- list(
    list(), list(scale = "rmst", reference = "treated"), list(split = "four"),
    list(measure = "ratio"), list(outcome = "illness"), list(clock = "reset")
  )
  for (variant in variants) {
    asked <- variant[names(variant) != "clock"]
    clock <- variant$clock %||% "study"
    request <- do.call(read_request, c(list(source, 2:3, "hazard"), asked))
    expected <- sapply(samples, function(data) {
      fit <- quietly(scr_natural(model(), data, "trt", clock = clock))
      quietly(do.call(scr_effects, c(list(fit, 2:3, "hazard"), asked)))$p.value
    })
    expect_equal(c(simulated_p(source, request, clock, 80, 3)), c(expected))
  }
})

test_that("trials that cannot be analysed count against the power, and are reported", {
  set.seed(3)
  power <- expect_caution(scr_power(planned(), 6, 4.5, 200), "power", "could not be analysed")
  expect_true(all(power$failed > 100 & power$power <= 1 - power$failed / 200))
  expect_match(printed(power), "count against the power")
})

test_that("the size for a power is that of the normal law", {
  n <- c(200, 400, 800)
  curve <- data.frame(failed = 0, n, truth = 1, power = pnorm(sqrt(n) * 0.125 - qnorm(0.975)))
  about <- list(nsim = 1000, request = list(level = 0.95, measure = "difference"))
  expect_equal(size_text(curve, 0.8, about), "502")
  expect_equal(size_text(curve[1:2, ], 0.9, about), "672*")
  wide <- transform(curve[1:2, ], n = c(200, 9000), power = c(power[1], 1))
  expect_equal(size_text(wide, 0.8, about), "502*")
  expect_equal(size_text(transform(wide, power = c(0.1, 1)), 0.8, about), "over 200, under 9,000")
})

test_that("threads and workers give the same power", {
  run <- function(...) withr::with_seed(1, scr_power(planned(), c(100, 200), 2:3, 60, ...))
  alone <- run(control = scr_control(threads = 1))
  expect_identical(run(control = scr_control(threads = 2)), alone)
  expect_match(drawn_text(plot(alone)), "Time 3", all = FALSE)
  skip_if_not_installed("future")
  skip_if(is.null(packageDescription("semicomp")$Built), "workers need the installed package")
  future::plan(future::multisession, workers = 2)
  withr::defer(future::plan(future::sequential))
  expect_identical(run(), alone)
})

test_that("no size is extrapolated from trials that often could not be analysed", {
  design <- scr_design(
    c(illness = 0.2, death = 0.03, death_after = 0.6), c(illness = 0.6, death = 1, death_after = 1),
    follow_up = 4, accrual = 2
  )
  set.seed(1)
  text <- printed(expect_caution(scr_power(design, 200, c(5.9, 6), 100), "power", "analysed"))
  expect_match(text, "indirect 5.9 [-.0-9]+ over 200 over 200.*indirect 6.* unknown unknown")
})

test_that("a power of 1 has a Monte Carlo error, and a subset of powers is printed in full", {
  set.seed(1)
  power <- subset(scr_power(planned(ratios = ratios^0 / 4), 1000, 3, 46), effect == "total")
  expect_equal(power$power, 1)
  expect_equal(power$std.error, sqrt(0.04 * 0.96 / 46))
  expect_match(printed(power), "1.00 (0.029)", fixed = TRUE)
})
