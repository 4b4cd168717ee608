set.seed(1)
trial <- transform(scr_simulate("strata", 200), stage = sample(c("low", "high"), 200, TRUE))
formula <- model("x1 + stage")

for_each_fit("tibbles, data.tables and files from Stata and SAS give the same fit", function(fitter,
  ...) {
  for (package in c("tibble", "data.table", "haven")) skip_if_not_installed(package)
  expected <- results(fitter(formula, trial))
  expect_identical(results(fitter(formula, tibble::as_tibble(trial))), expected)
  expect_identical(results(fitter(formula, data.table::as.data.table(trial))), expected)

  labelled <- trial
  labelled$event1 <- haven::labelled(trial$event1, c(no = 0, relapse = 1), "Relapse")
  labelled$time2 <- haven::labelled(trial$time2, c(unknown = 999), "Years")
  labelled$trt <- haven::labelled(trial$trt, c(Placebo = 0, Active = 1))
  labelled$stage <- haven::labelled(1 + (trial$stage == "low"), c(high = 1, low = 2))
  file <- withr::local_tempfile()
  haven::write_dta(labelled, file)
  fit <- fitter(model("x1 + haven::as_factor(stage)"), haven::read_dta(file))
  expect_equal(results(fit), expected)
  if (!is.null(fit$arms)) expect_match(printed(fit), "Control: Placebo")
  haven::write_xpt(trial, file, name = "trial")
  expect_equal(results(fitter(formula, haven::read_xpt(file))), expected)

  labelled$x1 <- haven::labelled_spss(replace(trial$x1, 1, -99), na_values = -99)
  expect_equal(nobs(fitter(model("x1"), labelled)), 199)
})

for_each_fit("names with spaces or accents work", function(fitter, ...) {
  renamed <- trial
  names(renamed)[c(1, 6, 8)] <- c("days to relapse", "\u00e2ge (ans)", "tumour stage")
  odd <- Scr(`days to relapse`, event1, time2, event2) ~ . - x2 - trt
  fit <- fitter(odd, renamed)
  expect_equal(results(fit), results(fitter(formula, trial)))
  if (inherits(fit, c("scr_aft", "scr_cox"))) expect_equal(nrow(predict(fit, renamed[1:2, ], 1)), 2)
})

for_each_fit("labels with braces, percent signs or HTML stay text", function(fitter, method) {
  labels <- c("{stop('x')} 5%s", "<b>&amp;</b> %d")
  odd <- transform(
    trial, trt = factor(trt, labels = labels), stage = factor(stage, labels = labels)
  )
  fit <- fitter(formula, odd)
  expect_match(printed(summary(fit)), labels[2], fixed = TRUE)
  for (type in method_traits[[method]]$plots) expect_silent(draw(plot(fit, type = type)))
  error <- expect_refusal(fitter(formula, transform(odd, event2 = stage)), "indicator")
  expect_match(conditionMessage(error), labels[1], fixed = TRUE)
})

for_each_fit("long-format data and survey designs are refused", function(fitter, ...) {
  long <- transform(survival::colon, trt = rx == "Obs")
  expect_refusal(fitter(Scr(time, status, time, status) ~ age, long), "long_format", "one row per")
  expect_refusal(
    fitter(survival::Surv(time, status) ~ age, long, cluster = id, subset = etype == 1), "response"
  )
  expect_caution(
    fitter(formula, transform(trial, id = rep(1:100, 2))), "long_format", "`id` repeats"
  )
  design <- structure(list(variables = trial), class = c("survey.design2", "survey.design"))
  expect_refusal(fitter(formula, design), "data", "survey design")
  expect_refusal(fitter(formula, as.matrix(trial)), "argument", "data frame")
})

for_each_fit("a fit made inside a function carries nothing else away", function(fitter, method) {
  make <- function() {
    ballast <- runif(1e6)
    cutoff <- 0.5
    fitter(Scr(time1, event1, time2, event2) ~ x1 + I(x2 > cutoff), trial[ballast[1:200] > 0, ])
  }
  bytes <- serialize(make(), NULL)
  expect_lt(length(bytes), 2e5)
  fit <- unserialize(bytes)
  expect_equal(results(fit), results(fitter(model("x1 + I(x2 > 0.5)"), trial)))
  if (method %in% c("strata", "aft", "cox")) expect_equal(nrow(predict(fit, trial[1, ])[1, ]), 1)
  if (method == "interventional") expect_equal(nrow(scr_effects(fit, 1, newdata = trial[1, ])), 6)
})

for_each_fit("one subject in a transition, or an arm without events", function(fitter, method) {
  healthy_deaths <- with(trial, cumsum(event2 & !event1) * (event2 & !event1))
  thin <- trial[healthy_deaths <= 1, ]
  if ("transitions" %in% method_traits[[method]]$gives) {
    expect_refusal(fitter(formula, thin), "events", "`death` .* 1 event")
  } else {
    expect_true(all(is.finite(results(quietly(fitter(formula, thin)), 1)[, 1])))
  }
  quiet <- transform(trial, event1 = event1 * (1 - trt), event2 = event2 * (1 - trt))
  quiet$time1[quiet$trt == 1] <- NA
  if (method %in% c("natural", "interventional")) {
    warnings <- capture_warnings(fit <- fitter(formula, quiet))
    expect_match(warnings, "trt = 1.* no (deaths|events)", all = FALSE)
    expect_equal(quietly(scr_curves(fit, 3))$estimate[4], 0)
  } else if (method != "strata") {
    fit <- expect_caution(
      suppressWarnings(
        fitter(model("trt + x1 | trt | x1"), quiet),
        classes = if (method == "parametric") "semicomp_warning_aliased" else character()
      ),
      "infinite", "`illness:trt`"
    )
    expect_equal(coef(fit)[["illness:trt"]], if (method == "aft") Inf else -Inf)
    expect_true(glance(fit)$converged)
  }
})

for_each_fit("a rare level survives the bootstrap", function(fitter, ...) {
  trial$stage[c(3, 8, 20, 33)] <- "rare"
  set.seed(2)
  fit <- quietly(
    fitter(formula, trial, replicates = 20, control = scr_control(bootstrap = "resample"))
  )
  expect_false(any(is.nan(results(fit))))
  expect_true(is.finite(results(fit, 1)[1, 1]))
})

test_that("an outlier does not spoil the other subjects' coefficients", {
  set.seed(3)
  data <- scr_simulate("aft", 600, variance = 0)
  spared <- which(!data$event1)[1]
  wild <- transform(data, x1 = replace(x1, spared, 1e6))
  for (fitter in fitters[c("aft", "cox")]) {
    fit <- fitter(model("x1 + x2 | 1 | 1"), wild, subset = TRUE)
    expect_true(glance(fit)$converged)
    expected <- coef(fitter(model("x1 + x2 | 1 | 1"), data[-spared, ]))
    expect_near(coef(fit)[1:2], expected[1:2], 0.02)
  }
})

test_that("an empty risk set in a mixed world is not passed over", {
  colon <- scr_example("colon")
  lone <- colon[colon$trt == "Obs" | colon$event1 == 0 | colon$id == 584, ]
  fit <- scr_natural(model(), lone, "trt")
  expect_caution(scr_effects(fit, 1825), "support", "not supported by the data")
  expect_match(printed(fit), "not supported by the data")
  expect_silent(scr_effects(fit, 1825, reference = "treated"))
})

real <- list(
  mgus2 = with(survival::mgus2, data.frame(
    time1 = ptime, event1 = pstat, time2 = futime, event2 = death, trt = sex, x1 = age
  )),
  rotterdam = with(survival::rotterdam, data.frame(
    time1 = rtime, event1 = recur, time2 = dtime, event2 = death, trt = hormon, x1 = age
  )),
  colon = transform(scr_example("colon"), x1 = nodes)
)

for_each_fit("unprepared public data are analysed whole", function(fitter, method) {
  for (data in real) {
    fit <- quietly(fitter(model("x1"), data))
    complete <- data[!is.na(data$x1), ]
    expect_equal(glance(fit)$n.death_after, sum(complete$event1 & complete$event2))
    expect_equal(glance(fit)$n.omitted, sum(is.na(data$x1)))
    expect_true(glance(fit)$converged)
    expect_true(all(is.finite(results(fit)[, 1])))
  }
})

for_each_fit("an event dated after death is refused by row", function(fitter, ...) {
  skip_if_not_installed("KMsurv")
  bmt <- get(utils::data("bmt", package = "KMsurv", envir = environment()))
  bmt$trt <- bmt$z10
  formula <- Scr(tc, dc, t1, d1) ~ z1
  expect_refusal(fitter(formula, bmt), "time", "`tc` is after `t1`, in row 127")
  expect_equal(nobs(quietly(fitter(formula, bmt, subset = -127))), 136)
})
