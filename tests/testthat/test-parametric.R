set.seed(1)
trial <- transform(scr_simulate("parametric", 400), w = runif(400, 0.5, 2), site = rep(1:40, 10))
ill <- transform(trial[trial$event1 == 1, ], gap = time2 - time1)
seen <- transform(scr_simulate("parametric", 300, visits = 0.7), entry = 0)

# Each transition by survreg(), with death after illness on the reset clock.
survregs <- function(dist, ...) {
  one <- function(response, data) {
    formula <- reformulate(c("trt", "x1"), paste0("survival::Surv(", response, ")"))
    eval(bquote(survival::survreg(.(formula), data, dist = dist, ..(list(...))), splice = TRUE))
  }
  list(one("time1, event1", trial), one("time1, event2 & !event1", trial), one("gap, event2", ill))
}
slopes <- function(fits) unlist(lapply(fits, function(fit) unname(coef(fit)[-1])))
slope_errors <- function(fits) unlist(lapply(fits, function(fit) sqrt(diag(vcov(fit)))[2:3]))
plain <- function(...) {
  scr_parametric(model("trt + x1"), trial, ..., frailty = FALSE, clock = "reset")
}

test_that("without frailty the smooth families equal survreg()", {
  for (dist in c("lognormal", "weibull")) {
    theirs <- survregs(dist)
    fit <- if (dist == "weibull") plain("spline_aft", df = 1) else plain("lognormal")
    expect_near(unname(coef(fit)[1:6]), slopes(theirs), 1e-5)
    expect_near(tidy(fit)$std.error[1:6], slope_errors(theirs), 1e-5)
    expect_equal(as.double(logLik(fit)), sum(vapply(theirs, logLik, 0)))
  }
  scales <- vapply(theirs, `[[`, 0, "scale")
  intercepts <- vapply(theirs, function(each) coef(each)[[1]], 0)
  expected <- c(-slopes(theirs) / rep(scales, each = 2), rbind(-intercepts / scales, -log(scales)))
  expect_near(unname(coef(plain())), expected, 1e-5)
  expect_near(scr_baseline(plain(), 2)$estimate, (2 / exp(intercepts))^(1 / scales), 1e-5)
})

test_that("sandwich errors equal those from the influence values of survreg()", {
  theirs <- survregs("lognormal", weights = quote(w), x = TRUE)
  fit <- plain("lognormal", weights = w, cluster = site)
  expect_near(unname(coef(fit)[1:6]), slopes(theirs), 1e-5)
  # Some releases of survreg() leave the weights out of its own robust variance.
  errors <- Map(function(each, data) {
    sqrt(diag(crossprod(rowsum(data$w * residuals(each, "dfbeta"), data$site))))[2:3]
  }, theirs, list(trial, trial, ill))
  expect_near(tidy(fit)$std.error[1:6], unlist(errors), 1e-5)
  expect_match(printed(fit), "sandwich")
})

test_that("without frailty the piecewise family equals a Poisson regression", {
  fit <- scr_parametric(model("trt + x1"), trial, "piecewise", FALSE, df = c(2, 2, 4))
  cuts <- quantile(ill$time2[ill$event2 == 1], 1:3 / 4)
  Surv <- survival::Surv # nolint: object_name_linter.
  long <- survival::survSplit(Surv(time1, time2, event2) ~ ., ill, cut = cuts, episode = "piece")
  theirs <- glm(event2 ~ 0 + trt + x1 + factor(piece), poisson, long, offset = log(time2 - time1))
  ours <- subset(tidy(fit), block == "death_after")
  expect_near(ours$estimate, unname(coef(theirs)), 1e-5)
  expect_near(ours$std.error, unname(sqrt(diag(vcov(theirs)))), 1e-4)
  first <- subset(scr_baseline(fit, cuts[[1]]), block == "death_after")
  expect_equal(first$std.error / first$estimate, ours$std.error[3], tolerance = 1e-4)
})

# The chance of being alive, from the coefficients of a Weibull fit on the study clock.
alive_by_hand <- function(fit, time, x1, z1, z2, from = 0) {
  all <- coef(fit)
  b <- function(block, term) sum(all[names(all) == paste0(block, ":", term)])
  cumulative <- function(block, t, z) {
    exp(b(block, "log_scale") + b(block, "trt") * z + b(block, "x1") * x1) *
      t^exp(b(block, "log_shape"))
  }
  v <- b("frailty", "variance")
  healthy <- function(s) 1 + v * (cumulative("illness", s, z1) + cumulative("death", s, z2))
  density <- function(s) {
    after <- (cumulative("death_after", time, z2) - cumulative("death_after", s, z2)) *
      exp(b("death_after", "log(illness_time)") * log(s))
    cumulative("illness", s, z1) * exp(b("illness", "log_shape")) / s *
      (healthy(s) + v * after)^(-1 / v - 1)
  }
  (healthy(time)^(-1 / v) + integrate(density, from, time, rel.tol = 1e-10)$value) /
    healthy(from)^(-1 / v)
}

test_that("curves and predictions equal integrals worked from the coefficients", {
  for (third in c("x1", "x1 + log(illness_time)")) {
    fit <- scr_parametric(model(paste("x1 | x1 |", third)), trial, treatment = "trt")
    by_hand <- function(z1, z2, x1 = trial$x1, time = 2) {
      1 - mean(vapply(x1, function(x) alive_by_hand(fit, time, x, z1, z2), 0))
    }
    worlds <- function(...) mapply(by_hand, c(0, 1, 0, 1), c(0, 0, 1, 1), MoreArgs = list(...))
    expect_near(scr_curves(fit, 2)$estimate, worlds(), 1e-5)
    expect_near(scr_curves(fit, 2, newdata = data.frame(x1 = 1))$estimate, worlds(x1 = 1), 1e-5)
    states <- predict(fit, data.frame(x1 = 1, trt = 1), 2, from = 0.5)
    expect_near(states$dead, 1 - alive_by_hand(fit, 2, 1, 1, 1, 0.5), 1e-5)
    lost <- integrate(Vectorize(function(t) by_hand(0, 1, 1, t)), 0, 2)$value
    rmst <- scr_curves(fit, 1:2, scale = "rmst", newdata = data.frame(x1 = 1))
    expect_near(rmst$estimate[6], 2 - lost, 1e-5)
  }
})

test_that("the delta method agrees with the bootstrap, and bands are wider", {
  set.seed(2)
  fit <- scr_parametric(model("x1"), trial, treatment = "trt")
  drawn <- update(fit, replicates = 300)
  ratio <- function(f, ...) f(drawn, ...)$std.error / f(fit, ...)$std.error
  expect_near(ratio(scr_curves, 2), rep(1, 4), 0.15)
  expect_near(ratio(scr_curves, 2, newdata = trial[1, ]), rep(1, 4), 0.15)
  expect_near(ratio(scr_baseline, 1), rep(1, 3), 0.15)
  band <- scr_effects(fit, 1:3, interval = "band")
  expect_true(all(band$conf.high > scr_effects(fit, 1:3)$conf.high))
  expect_lt(max(band_critical(band)), qnorm(1 - 0.025 / 3) + 0.1)
})

test_that("a curve's variance is the parameters' plus the spread of the covariates", {
  fit <- scr_parametric(model("x1"), transform(trial, x1 = sign(x1)), treatment = "trt")
  share <- mean(trial$x1 > 0)
  risks <- function(fit) 1 - vapply(c(-1, 1), function(x) alive_by_hand(fit, 2, x, 0, 0), 0)
  slope <- vapply(seq_along(coef(fit)), function(k) {
    moved <- fit
    moved$estimate$coefficients[k] <- coef(fit)[k] + 1e-6
    sum(c(1 - share, share) * (risks(moved) - risks(fit))) / 1e-6
  }, 0)
  variance <- drop(slope %*% vcov(fit) %*% slope) + share * (1 - share) * diff(risks(fit))^2 / 400
  expect_equal(scr_curves(fit, 2)$std.error[1], sqrt(variance), tolerance = 1e-3)
})

test_that("the printout holds the model against the data", {
  fit <- scr_parametric(model(), trial, treatment = "trt")
  fitted <- 1 - vapply(0:1, function(z) alive_by_hand(fit, 2, 0, z, z), 0)
  seen <- scr_curves(scr_natural(model(), trial, "trt"), 2, "hazard")$estimate[c(1, 4)]
  text <- sprintf("%.3f and %.3f", c(fitted[1], seen[1]), c(fitted[2], seen[2]))
  expect_match(printed(fit), paste(text, collapse = "; the data show "), fixed = TRUE)
})

test_that("results past follow-up come with one warning", {
  fit <- scr_parametric(model("x1"), trial, treatment = "trt")
  heard <- capture_warnings(late <- scr_curves(fit, c(1, 10), newdata = data.frame(x1 = 0)))
  expect_match(heard, "results at 10 are extrapolations")
  expect_length(heard, 1)
  expect_near(late$estimate[2], 1 - alive_by_hand(fit, 10, 0, 0, 0), 1e-5)
  expect_false(anyNA(expect_caution(predict(fit, trial[1, ], 10), "extrapolation")))
})

test_that("a baseline's parameters are never ratios", {
  fit <- scr_parametric(model("trt"), trial)
  table <- tidy(fit, exponentiate = TRUE)
  expect_equal(table$estimate, unname(c(exp(coef(fit)[1:3]), coef(fit)[-(1:3)])))
  expect_equal(which(is.na(table$p.value)), 4:9)
  expect_equal(which(!is.na(summary(fit)$coefficients$ratio)), 1:3)
  expect_equal(as.character(plot(fit)$data$term), rep("trt", 3))
  expect_equal(glance(fit)$AIC, 20 - 2 * as.double(logLik(fit)))
  expect_refusal(scr_effects(fit), "fit", "`treatment`")
  named <- transform(trial, log_shape = x1)
  expect_refusal(scr_parametric(model("log_shape"), named), "formula", "Rename")
})

test_that("exact visits are exact times, and narrow ones come close", {
  exact <- scr_parametric(model("trt + x1"), trial)
  data <- transform(trial, entry = 0, last_healthy = time1)
  expect_equal(coef(scr_parametric(visited("trt + x1"), data)), coef(exact))
  data$last_healthy <- data$time1 * (1 - 1e-6)
  expect_near(coef(scr_parametric(visited("trt + x1"), data)), coef(exact), 1e-4)
  timed <- "trt | trt | trt + log(illness_time)"
  expect_near(
    coef(scr_parametric(visited(timed), data)), coef(scr_parametric(model(timed), trial)), 1e-3
  )
})

test_that("posterior frailties and exit probabilities equal their formulas", {
  fit <- scr_parametric(model(), trial, clock = "reset")
  b <- coef(fit)
  cumulative <- function(k, t) exp(b[[2 * k - 1]]) * t^exp(b[[2 * k]])
  healthy <- cumulative(1, trial$time1) + cumulative(2, trial$time1)
  total <- healthy + cumulative(3, trial$time2 - trial$time1)
  expected <- (1 + b[[7]] * (trial$event1 + trial$event2)) / (1 + b[[7]] * total)
  expect_near(predict(fit, type = "frailty")$frailty, expected, 1e-9)
  after <- ((1 + b[[7]] * total) / (1 + b[[7]] * healthy))^(-1 / b[[7]] - 1)
  expected <- c((1 + b[[7]] * healthy)^(-1 / b[[7]]), after[trial$event1 == 1])
  expect_near(scr_gof(fit)$raw, expected, 1e-9)
})

test_that("the clock's check is the Wald test of its term", {
  middle <- sort(ill$time1)[nrow(ill) %/% 2 + 1]
  fit <- scr_parametric(model("x1 | x1 | x1 + I(illness_time / (illness_time + middle))"), trial)
  expect_equal(
    scr_check(scr_parametric(model("x1"), trial))$statistic[1], tidy(fit)$statistic[4]^2,
    tolerance = 1e-3
  )
})

test_that("a variance at its boundary gives the fit without frailty", {
  set.seed(4)
  data <- scr_simulate("parametric", 300, variance = 0)
  fit <- scr_parametric(model("x1"), data)
  expect_identical(coef(fit)[["frailty:variance"]], 0)
  expect_equal(tidy(fit)[1:9, ], tidy(update(fit, frailty = FALSE)), tolerance = 1e-5)
  expect_match(printed(fit), "at the boundary, 0")
})

test_that("aliased and infinite coefficients are marked in every family", {
  data <- transform(trial, twice = 2 * x1, spared = event1 == 1 & seq_along(x1) %% 4 == 0)
  for (family in c("weibull", "piecewise", "lognormal", "spline_aft")) {
    heard <- capture_warnings(
      fit <- scr_parametric(model("x1 + twice | x1 + spared | x1"), data, family, FALSE)
    )
    expect_match(heard, "`illness:twice`", all = FALSE)
    expect_match(heard, "`death:sparedTRUE`: the coefficient is infinite", all = FALSE)
    sign <- if (family %in% c("weibull", "piecewise")) -1 else 1
    expect_equal(unname(coef(fit)[c(2, 4)]), c(NA, sign * Inf))
    expect_true(glance(fit)$converged && all(is.finite(tidy(fit)$std.error[-c(2, 4)])))
  }
  # With no events at covariates zero, the baseline there is nil.
  fit <- quietly(scr_parametric(model("1 | I(!spared) | 1"), data, frailty = FALSE))
  expect_equal(coef(fit)[["death:log_scale"]], -Inf)
})

test_that("a fit with no maximum says why, and what to use", {
  data <- trial
  dead <- which(data$event2 == 1 & data$event1 == 0)
  data$event2[dead] <- 0
  data[dead[1:3], c("time1", "time2", "event2")] <- list(5, 5, 1)
  for (family in c("weibull", "lognormal")) {
    expect_warning(fit <- scr_parametric(model(), data, family, FALSE), "not converge.*scr_bayes")
    expect_false(glance(fit)$converged)
    expect_no_match(printed(fit), "NaN")
  }
})

test_that("visits out of order are refused by row", {
  refuse <- function(row, value, pattern, column = "last_healthy") {
    seen[row, column] <- value
    expect_refusal(scr_parametric(visited(), seen), "time", paste0(pattern, ".* row ", row))
  }
  first <- which(seen$event1 == 1 & seen$time1 < seen$time2)[1]
  refuse(first, mean(unlist(seen[first, c("time1", "time2")])), "after the illness at `time1`")
  refuse(7, 100, "after `time2`")
  refuse(7, -1, "negative")
  refuse(first, seen$last_healthy[first] + 0.01, "before `entry`", "entry")
})

test_that("what a fit cannot take is refused by name", {
  for (fitter in list(scr_cox, scr_aft, scr_cox_marginal)) {
    expect_refusal(fitter(visited(), seen), "visits", "`scr_bayes\\(\\)` or `scr_parametric")
  }
  fit <- scr_parametric(visited("x1"), seen, "piecewise", treatment = "trt")
  expect_refusal(scr_gof(fit), "visits")
  expect_refusal(scr_pathways(fit), "visits")
  expect_refusal(predict(fit, type = "after_illness"), "argument", "`illness_time`")
  expect_refusal(scr_parametric(visited("1 | 1 | x1:illness_time"), seen), "formula", "mixes")
  expect_refusal(scr_parametric(visited("1 | 1 | I(illness_time > 1)"), seen), "formula", "smooth")
  late <- transform(trial, entry = replace(0 * time1, which(event1 == 1)[1], ill$time1[1]))
  expect_refusal(scr_parametric(entered(), late), "entry", "healthy at entry")
  zero <- transform(trial, time1 = replace(time1, which(event1 == 1)[1], 0))
  expect_refusal(scr_parametric(model(), zero), "time", "piecewise")
  expect_true(glance(scr_parametric(model(), zero, "piecewise"))$converged)
  spared <- transform(trial, event2 = event2 * (1 - event1))
  expect_refusal(scr_parametric(model(), spared), "events", "death_after")
  vague <- Scr(time1, event1, survival::Surv(time2, time2 + 1, type = "interval2"), event2) ~ 1
  expect_refusal(scr_parametric(vague, trial), "response", "only to an interval")
  expect_refusal(scr_parametric(model(), trial, df = 3), "argument", "no `df`")
  expect_refusal(scr_parametric(model(), trial, "spline", df = 100), "events", "Lower it")
  expect_refusal(scr_parametric(model("strata(trt)"), trial), "formula", "scr_cox")
  expect_refusal(scr_parametric(model(), trial, treated = 1), "treatment")
  expect_refusal(scr_parametric(model(), trial, treatment = trt), "treatment", "in quotes")
})

test_that("a response with visits prints them, and can be made beforehand", {
  expect_equal(
    format(Scr(c(2, NA), 1:0, c(5, 3), c(1, 0), last_healthy = 1:2)), c("(1-2, 5)", "(2+, 3+)")
  )
  seen$y <- with(seen, Scr(time1, event1, time2, event2, last_healthy = last_healthy))
  expect_equal(coef(scr_parametric(y ~ x1, seen)), coef(scr_parametric(visited("x1"), seen)))
})

test_that("the treatment is the first term of every transition, however it is coded", {
  expected <- unname(coef(scr_parametric(model("trt + x1"), trial)))
  data <- transform(trial, trt = c("placebo", "drug")[trt + 1])
  fit <- scr_parametric(model("x1 + trt"), data, treatment = "trt", treated = "drug")
  expect_equal(unname(coef(fit)), expected, tolerance = 1e-5)
  expect_equal(names(coef(fit))[c(1, 5)], c("illness:trtdrug", "death_after:trtdrug"))
  expect_equal(predict(fit, data[1:3, ], 1), predict(fit, times = 1)[1:3, ])
  for (type in c("effects", "curves", "fit", "coefficients", "baselines", "states")) {
    expect_no_warning(draw(plot(fit, type = type)))
  }
})

test_that("a baseline that is too stiff warns, with Pearson's statistic", {
  data <- subset(scr_example("colon"), time1 < time2 | event1 == 0)
  fit <- expect_caution(scr_parametric(model(), data, frailty = FALSE), "baseline", "piecewise")
  times <- sort(data$time1[data$event1 == 1])
  above <- vapply(times[(1:9 * length(times)) %/% 10], function(t) min(times[times > t]), 0)
  borders <- c(0, (above + vapply(above, function(t) max(times[times < t]), 0)) / 2, Inf)
  hazard <- function(t) sum(exp(coef(fit)[[1]]) * pmin(t, data$time1)^exp(coef(fit)[[2]]))
  expected <- diff(vapply(borders, hazard, 0))
  pearson <- sum((table(cut(times, borders)) - expected)^2 / expected)
  expect_equal(subset(scr_check(fit), check == "baseline")$statistic[1], pearson)
})
