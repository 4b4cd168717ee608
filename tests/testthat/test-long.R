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

test_that("a panel of visits gives the last time known healthy", {
  panel <- data.frame(
    who = rep(1:4, c(4, 3, 2, 2)), at = c(0, 1, 2, 3, 1, 2, 2.5, 1, 4, 0, 2),
    found = c("well", "well", "ill", "well", "well", "well", "dead", "ill", "dead", "well", "well")
  )
  wide <- suppressMessages(scr_from_intervals(
    panel[11:1, ], "who", stop = "at", state = "found", illness = "ill", death = "dead"
  ))
  expect_equal(wide[4:1, -1], ignore_attr = TRUE, data.frame(
    time1 = c(2, 2.5, 1, 2), event1 = c(1, 0, 1, 0), time2 = c(3, 2.5, 4, 2),
    event2 = c(0, 1, 1, 0),
    entry = c(0, 1, 1, 0), last_healthy = c(1, 2, 1, 2)
  ))
})

test_that("dates count from an origin, in both readers", {
  rows <- data.frame(
    id = c(1, 1, 2), born = c("2020-02-01", "2020-02-01", "2021-01-01"),
    start = as.Date(c("2020-02-11", "2020-03-01", "2021-01-01")),
    stop = as.Date(c("2020-03-01", "2020-03-05", "2021-01-31")), state = c("ill", "dead", "dead")
  )
  read <- function(rows, ...) {
    scr_from_intervals(rows, "id", "start", "stop", "state", "ill", "dead", ...)
  }
  wide <- read(rows, origin = "born")
  expect_equal(wide$time1, as.difftime(c(29, 30), units = "days"))
  expect_equal(as.double(c(wide$entry, wide$time2)), c(10, 0, 33, 30))
  expect_equal(as.double(read(rows, origin = "born", keep_rows = TRUE)$tstart), c(10, 29, 0))
  expect_refusal(read(rows), "time", "as `origin`")
  expect_refusal(read(rows, origin = "id"), "time", "Make `id` dates")
  expect_refusal(read(cbind(rows, day = rows$stop), origin = "day"), "long_format", "no one value")
  ends <- scr_from_endpoints(
    cbind(rows[1:2, ], seen = 1), "id", "state", "stop", "seen", NULL, "ill", "dead", "born"
  ) |> suppressMessages()
  expect_equal(as.double(c(ends$time1, ends$time2)), c(29, 33))
})

test_that("a Lexis table goes to a fit as it is", {
  skip_if_not_installed("Epi")
  utils::data("DMlate", package = "Epi", envir = environment())
  register <- subset(DMlate[1:2000, ], dox > dodm & (is.na(doins) | doins > dodm))
  table <- Epi::Lexis(
    list(per = dodm, age = dodm - dobth), list(per = dox), data = register, notes = FALSE,
    exit.status = factor(!is.na(dodth), labels = c("DM", "Dead"))
  )
  table <- Epi::splitLexis(Epi::cutLexis(table, table$doins, "per", "Ins"), 2003, "per")
  rows <- suppressMessages(
    scr_from_intervals(table, start = "age", illness = "Ins", death = "Dead", keep_rows = TRUE)
  )
  fit <- scr_cox(entered("sex + I(per >= 2003)"), rows, FALSE, id = id)
  expected <- survival::coxph(
    survival::Surv(age, age + lex.dur, lex.Xst == "Ins") ~ sex + I(per >= 2003), table,
    subset = lex.Cst == "DM"
  )
  expect_near(coef(fit)[1:2], coef(expected), 1e-6)
})

test_that("several kinds of death keep their cause, and one that was not named is noticed", {
  rows <- data.frame(id = c(1, 1, 2, 3), a = c(0, 2, 0, 0), b = c(2, 5, 3, 4), s = c(1, 2, 3, 0))
  read <- function(rows, ...) {
    suppressMessages(scr_from_intervals(rows, "id", "a", "b", "s", 1, 2:3, ...))
  }
  expect_identical(read(rows)$cause, c("2", "3", NA))
  expect_identical(read(rows, keep_rows = TRUE)$cause, c("2", "2", "3", NA))
  expect_identical(read(transform(rows, cause = id))$cause, c(1, 2, 3))

  skip_if_not_installed("Epi")
  register <- get(utils::data("DMlate", package = "Epi", envir = environment()))
  register <- subset(register, dox > dodm)[1:3000, ]
  lexis <- Epi::Lexis(
    list(per = dodm), list(per = dox), data = register, notes = FALSE,
    exit.status = factor(!is.na(dodth), labels = c("DM", "Dead"))
  )
  lexis <- Epi::cutLexis(lexis, lexis$doins, "per", new.state = "Ins", split.states = TRUE)
  cohort <- suppressMessages(expect_caution(
    scr_from_intervals(lexis, illness = "Ins", death = "Dead", origin = "dodm"), "long_format",
    "Nobody leaves \"Dead.Ins.\""
  ))
  fit <- quietly(scr_natural(entered("1"), cohort, "sex"))
  expect_match(fit$notes, paste("None of the", sum(cohort$event1), "ill subjects"), all = FALSE)
  expect_match(printed(fit), "Subjects enter at time 0, ")
  whole <- suppressMessages(scr_from_intervals(lexis, illness = "Ins", death = levels(lexis)[3:4]))
  expect_equal(sum(whole$event2), sum(!is.na(register$dodth)))
})

test_that("Scr() takes a panel in which someone is ill at a first visit at time 0", {
  panel <- data.frame(id = c(1, 1, 2, 2), t = c(0, 1, 0, 3), s = c(1, 2, 2, 4))
  wide <- suppressMessages(scr_from_intervals(panel, "id", NULL, "t", "s", illness = 2, death = 4))
  expect_silent(with(wide, Scr(time1, event1, time2, event2, entry, last_healthy)))
})
