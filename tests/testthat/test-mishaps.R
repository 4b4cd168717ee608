colon <- scr_example("colon")
five_years <- function(fit) scr_effects(fit, 1825, "hazard")

for_each_fit("progression-free survival warns, and `composite` reads it", function(fitter, method) {
  data <- transform(colon[colon$time1 < colon$time2 | !colon$event1, ], pfs = event1 | event2)
  heard <- character()
  keep <- function(condition) heard <<- c(heard, conditionMessage(condition))
  quietly(withCallingHandlers(
    tryCatch(fitter(Scr(time1, pfs, time2, event2) ~ age, data), semicomp_error = keep),
    semicomp_warning = keep
  ))
  expect_match(heard[1], "`pfs` looks like progression-free .* 28 deaths.*`composite = TRUE`")
  expect_no_match(heard, "scr_natural")
  expect_equal(
    results(fitter(Scr(time1, pfs, time2, event2, composite = TRUE) ~ age, data)),
    results(fitter(model("age"), data))
  )
})

test_that("a warning about the data shows again, unless the user has settled it", {
  data <- transform(colon, pfs = event1 | event2)
  fit <- expect_caution(scr_natural(Scr(time1, pfs, time2, event2) ~ 1, data, "trt"), "composite")
  expect_match(printed(fit), "Warning: `pfs` looks like")
  for (type in c("effects", "curves", "fit", "states")) {
    expect_match(quietly(plot(fit, type = type))$labels$caption, "Warning: pfs looks like")
  }
  data$y <- expect_silent(with(data, Scr(time1, pfs, time2, event2, composite = FALSE)))
  expect_silent(scr_natural(y ~ 1, data[-1, ], "trt"))
  yearly <- transform(colon, time1 = ceiling(time1 / 365), time2 = ceiling(time2 / 365))
  expect_match(quietly(scr_natural(model(), yearly, "trt"))$notes, "^The times are coarse")
  expect_refusal(Scr(1, 1, 1, 1, composite = "yes"), "argument", "composite")
  expect_refusal(Scr(1, 1, 1, 1, compsite = TRUE), "argument", "compsite")
})

test_that("an indicator that is named like a censoring flag is questioned", {
  fit <- function(name, code = name) {
    data <- replace(colon, name, 1 - colon$event2)
    scr_natural(as.formula(paste0("Scr(time1, event1, time2, ", code, ") ~ 1")), data, "trt")
  }
  for (name in c("CNSR", "OS_CNSR", "cnsr.os", "censored", "isCensored", "os_cens", "alive")) {
    expect_caution(fit(name), "censoring_flag", paste0("`", name, " == 0`"))
  }
  for (name in c("census", "uncensored", "not_censored", "recens")) expect_silent(fit(name))
  for (code in c("CNSR == 0", "1 - CNSR", "!CNSR")) {
    expect_near(five_years(expect_silent(fit("CNSR", code)))$estimate[1], -0.109, 5e-4)
  }
})

test_that("blank cluster labels are no cluster", {
  data <- transform(colon, family = ifelse(id %% 3 > 0, c("", " ", "."), id %/% 6))
  fit <- expect_caution(scr_natural(model(), data, "trt", cluster = family), "cluster", "blank")
  apart <- scr_natural(model(), data, "trt", cluster = ifelse(id %% 3 > 0, -id, id %/% 6))
  expect_equal(five_years(fit), five_years(apart))
})

test_that("stacked imputations are questioned, and one of them is not", {
  for (name in c(".imp", "_Imputation_", "X_Imputation_", "Imputation_", "_mi_m", "imp")) {
    stacked <- replace(colon[rep(1:619, 3), ], name, rep(1:3, each = 619))
    expect_caution(scr_natural(model(), stacked, "trt"), "imputations", "stacks 3")
    expect_silent(scr_natural(model(), stacked, "trt", subset = 1:619))
  }
  expect_silent(scr_natural(model(), transform(colon, imp = perfor), "trt"))
})
