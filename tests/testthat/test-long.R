hushed <- function(code) suppressMessages(code, classes = "semicomp_message")
adtte <- data.frame(
  USUBJID = rep(c("S-2", "S-1", "S-3"), each = 3), PARAMCD = c("OS", "TTP", "DOR"),
  AVAL = c(9, 4, 1, 6, 6, 1, 3, 3, 1), CNSR = c(0, 0, 0, 2, 1, 0, 0, 3, 0),
  ARM = factor(rep(c("A", "B", "A"), each = 3)), ADT = 1:9
)
endpoints <- function(data) {
  scr_from_endpoints(data, "USUBJID", "PARAMCD", "AVAL",
    censored = "CNSR", illness = "TTP", death = "OS"
  )
}

test_that("colon as it ships gives the example's effects in two calls", {
  expect_message(
    trial <- scr_from_endpoints(
      transform(survival::colon, row = seq_along(id)), "id", "etype", "time", "status",
      illness = 1, death = 2
    ),
    "Left out `row`: not constant"
  )
  expect_equal(
    scr_effects(scr_natural(model(), trial, "rx", subset = rx != "Lev")),
    scr_effects(scr_natural(model(), scr_example("colon"), "trt"))
  )
  expect_refusal(
    scr_cox(Scr(time, status, time, status) ~ age, survival::colon), "long_format",
    "scr_from_endpoints.*scr_from_intervals"
  )
})

test_that("endpoints with text ids, several censoring codes and repeats are read as by hand", {
  expected <- data.frame(
    id = c("S-2", "S-1", "S-3"), time1 = c(4, 6, 3), event1 = c(1, 0, 0), time2 = c(9, 6, 3),
    event2 = c(1, 0, 1), ARM = factor(c("A", "B", "A"))
  )
  said <- capture_messages(wide <- endpoints(adtte[c(1:9, 4), ]))
  expect_equal(wide, expected)
  expect_match(paste(said, collapse = ""), "repeats in row 10.*\"DOR\".*`ADT`")
  expect_equal(hushed(endpoints(adtte[c(3, 5, 9, 8, 7, 6, 4, 2, 1), ])), expected)
})

test_that("endpoints that cannot be placed are refused by subject", {
  expect_refusal(endpoints(adtte[-5, ]), "long_format", "Subject \"S-1\" has no row for .*TTP")
  twice <- rbind(adtte, transform(adtte[7, ], AVAL = 5))
  expect_refusal(endpoints(twice), "long_format", "\"S-3\" has several different rows")
  expect_refusal(endpoints(transform(adtte, USUBJID = "")), "long_format", "missing in rows")
  expect_refusal(endpoints(transform(adtte, CNSR = "Y")), "indicator", "0 for an event")
  expect_refusal(endpoints(adtte[adtte$PARAMCD != "OS", ]), "argument", "`death` must be one value")
  expect_refusal(scr_from_endpoints(adtte, "USUBJID", "PARAMCD", "AVAL"), "argument", "either")
})

test_that("mgus1 as it ships gives coxph's fit in two calls", {
  long <- survival::mgus1
  cohort <- hushed(scr_from_intervals(long, "id", "start", "stop", "event", "pcm", "death"))
  fit <- scr_cox(entered("age + sex"), cohort, frailty = FALSE)
  first <- survival::coxph(
    survival::Surv(stop, event == "pcm") ~ age + sex, long[long$enum == 1, ]
  )
  expect_near(coef(fit)[1:2], coef(first), 1e-6)
  expect_equal(unlist(glance(fit)[c("nobs", "n.illness")], use.names = FALSE), c(241, 64))
})

test_that("intervals are read in any order, and refused by subject if they do not join up", {
  long <- data.frame(
    who = c(2, 1, 1, 1, 1), from = c(3, 8, 1, 5, 4), to = c(7, 9, 4, 8, 5),
    state = c("none", "dead", "none", "ill", "ill"), dose = c(1, 1, 2, 2, 2)
  )
  read <- function(data) {
    hushed(scr_from_intervals(data, "who", "from", "to", "state", "ill", "dead"))
  }
  expect_equal(read(long[c(1:5, 5), ]), data.frame(
    id = 2:1, time1 = c(7, 5), event1 = 0:1, time2 = c(7, 9), event2 = 0:1, entry = c(3, 1)
  ))
  expect_refusal(read(long[-5, ]), "long_format", "Subject 1 has a gap")
  expect_refusal(read(transform(long, to = to + 1)), "long_format", "Subject 1 has overlapping")
  expect_refusal(read(transform(long, state = rev(state))), "long_format", "after death")
  expect_refusal(read(transform(long, to = replace(to, 1, 2))), "long_format", "2 has a stop")
})
