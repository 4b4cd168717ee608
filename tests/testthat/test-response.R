plain <- function(...) as.matrix(Scr(...))
expected <- cbind(time1 = c(2, 3), event1 = c(1, 0), time2 = c(5, 3), event2 = c(0, 1))

test_that("indicators may be spelt in the usual ways", {
  spellings <- list(
    c(1, 0), c(TRUE, FALSE), c("1", " 0"), c("Yes ", "NO"), factor(c("true", "False")),
    factor(c(1, 0), levels = c(1, 0)), c("yes\u00a0", "\tno"),
    structure(c(1, 0), labels = c(relapse = 1), class = c("haven_labelled", "vctrs_vctr", "double"))
  )
  for (event in spellings) expect_equal(plain(c(2, 3), event, c(5, 3), 0:1), expected)
})

test_that("other codings are refused with the values, and no guess at the event", {
  status <- c(1, 2)
  expect_refusal(Scr(1:2, 0:1, 1:2, status), "indicator", "holds 1 and 2.*`status == value`")
  status <- c("Deceased", "Living")
  error <- expect_refusal(Scr(1:2, 0:1, 1:2, status), "indicator", "`status == value`")
  expect_no_match(conditionMessage(error), "== \"")
  expect_refusal(Scr(1:3, 0:2, 1:3, c(0, 0, 0)), "indicator", "0, 1 and 2")
})

test_that("times may be integers, text, factors or difftimes", {
  for (time in list(2:3, c(" 2", "3.0"), factor(c("2", "3"), c("3", "2")), c("2e0", ""))) {
    expect_equal(plain(time, 1:0, c(5, 3), 0:1), expected)
  }
  hours <- as.difftime(c(48, 72), units = "hours")
  expect_equal(plain(hours, 1:0, as.difftime(c(5, 3), units = "days"), 0:1), expected)
})

test_that("dates and other text are refused by column and row", {
  relapse <- as.Date("2020-01-01") + 0:1
  expect_refusal(
    Scr(relapse, 1:0, 5:6, 0:1), "time", "`relapse` holds dates \\(rows 1 and 2.*Subtr"
  )
  months <- c("3", "12,5", ">60")
  expect_refusal(Scr(1:3, c(0, 0, 0), months, c(0, 0, 0)), "time", "`months`.*rows 2 and 3.*dec")
})

test_that("without illness, a missing, infinite or late time1 means healthy to the end", {
  response <- expect_silent(plain(c(NA, Inf, 9), c(0, 0, 0), c(3, 4, 5), c(1, 0, 1)))
  expect_equal(response[, "time1"], c(3, 4, 5))
})

test_that("without illness, an early time1 warns once and moves no death", {
  data <- survival::rotterdam
  warnings <- capture_warnings(response <- with(data, plain(rtime, recur, dtime, death)))
  expect_length(warnings, 1)
  expect_match(warnings, "In 43 rows")
  expect_equal(response[, "time2"], data$dtime)
  expect_equal(response[data$recur == 0, "time1"], data$dtime[data$recur == 0])
})

test_that("illness at the last time comes first", {
  data <- survival::mgus2
  expect_equal(sum(data$pstat == 1 & data$ptime == data$futime), 9)
  tests <- scr_pathways(scr_natural(Scr(ptime, pstat, futime, death) ~ 1, data, "sex"))
  expect_equal(tests$events, with(data, c(sum(pstat), sum(death & !pstat), sum(death & pstat))))
})

test_that("impossible times are refused by row", {
  expect_refusal(Scr(c(1, 6), c(1, 1), c(5, 5), c(1, 1)), "time", "is after .* in row 2")
  expect_refusal(Scr(c(1, Inf), c(1, 1), c(5, 5), c(1, 1)), "time", "is after .* in row 2")
  expect_refusal(Scr(c(-1, 1), c(0, 1), c(5, 5), c(1, 1)), "time", "negative in row 1")
  expect_refusal(Scr(c(1, 1), c(0, 0), c(5, -5), c(1, 1)), "time", "negative in row 2")
  expect_refusal(Scr(c(1, 1), c(1, 1), c(Inf, 5), c(0, 1)), "time", "infinite in row 1")
  expect_refusal(Scr(1:2, 1, 1:2, 0:1), "data", "one value for each")
  expect_refusal(Scr(1, 1, 1), "response", "`event2`")
})

test_that("time zero is accepted", {
  data <- data.frame(time1 = c(0, 2, 0, 2), event1 = c(1, 0, 0, 1), time2 = c(0, 2, 0, 2))
  data <- transform(data, event2 = 1, trt = c(0, 0, 1, 1))
  curves <- quietly(scr_curves(scr_natural(model(), data, "trt"), 0, "hazard"))
  expect_equal(curves$estimate[c(1, 4)], c(0.5, 0.5))
})

test_that("times that differ by rounding are tied", {
  expect_silent(Scr(c(0.1 + 0.2, 0.3), 1:0, c(0.3, 0.1 + 0.2), c(1, 1)))
  set.seed(1)
  data <- tied_trial()
  noisy <- transform(data, time1 = time1 * (1 + 1e-13 * x1), time2 = time2 * (1 - 1e-13 * w))
  expect_equal(
    scr_effects(quietly(scr_natural(model(), noisy, "trt")), 1:10 * (1 - 1e-12))$estimate,
    scr_effects(quietly(scr_natural(model(), data, "trt")), 1:10)$estimate
  )
})

test_that("a response prints, subsets and survives model.frame", {
  data <- data.frame(a = c(2, 3, NA), b = c(1, 0, 1), c = c(5, 3, 4), d = c(0, 1, 1), x = 1:3)
  response <- with(data, Scr(a, b, c, d))
  expect_equal(format(response[1:2]), c("(2, 5+)", "(3+, 3)"))
  expect_output(print(response), "(3+, 3)", fixed = TRUE)
  expect_length(response, 3)
  expect_equal(is.na(response), c(FALSE, FALSE, TRUE))
  expect_equal(response[, "time2"], c(5, 3, 4))
  kept <- model.response(model.frame(Scr(a, b, c, d) ~ x, data))
  expect_s3_class(kept, "Scr")
  expect_equal(unname(as.matrix(kept)), unname(expected))
  expect_equal(nrow(data.frame(y = response)[-1, , drop = FALSE]), 2)
})

test_that("a stored response fits like one written in the formula", {
  data <- scr_example("colon")
  data$y <- with(data, Scr(time1, event1, time2, event2))
  expect_equal(
    scr_effects(scr_natural(y ~ 1, data, "trt", subset = age > 50)),
    scr_effects(scr_natural(model(), data[data$age > 50, ], "trt"))
  )
})

test_that("a response acts as a vector of subjects in base R", {
  y <- Scr(c(2, 3, 2), c(1, 0, 1), c(5, 3, 5), c(0, 1, 0))
  expect_equal(c(y, y[1]), y[c(1:3, 1)])
  expect_equal(rep(y, each = 2), y[c(1, 1, 2, 2, 3, 3)])
  expect_equal(rep_len(y, 4), y[c(1:3, 1)])
  expect_equal(rep.int(y[2], 2), y[c(2, 2)])
  expect_equal(unique(y), y[1:2])
  expect_equal(duplicated(y), c(FALSE, FALSE, TRUE))
  expect_equal(anyDuplicated(y), 3)
  expect_equal(sort(y), y[c(2, 1, 3)])
  expect_equal(tail(y, 1), y[3])
  expect_equal(replace(y, 1, y[2]), y[c(2, 2, 3)])
  expect_equal(is.na(replace(y, 2, NA)), c(FALSE, TRUE, FALSE))
  expect_output(str(data.frame(y)), "'Scr' [1:3] (2, 5+) (3+, 3)", fixed = TRUE)
  expect_refusal(c(y, 1), "response", "only with another")
  weeks <- Scr(1, 1, as.difftime(2, units = "weeks"), 1)
  expect_refusal(c(y, weeks), "response", "different units")
  for (f in list(function(y) y / 365.25, log, max, mean, median, quantile, diff)) {
    expect_refusal(f(y), "response", "indicators too")
  }
})
