colon <- scr_example("colon")
natural <- function(data, formula = model()) scr_natural(formula, data, "trt")

test_that("a blank in the outcome is named, with what it probably means", {
  blank <- function(column, where) replace(colon, column, list(replace(colon[[column]], where, NA)))
  fit <- expect_caution(natural(blank("time2", !colon$event2)), "outcome", "`time2` .* the living")
  expect_match(printed(fit), "can bias every result")
  expect_caution(natural(blank("event1", !colon$event1)), "outcome", "`event1` .* write 0")
  expect_caution(natural(blank("time1", which(colon$event1 == 1)[1:3])), "outcome", "no date")
  expect_silent(natural(blank("time1", !colon$event1)))
  expect_silent(natural(blank("age", 1:3), model("age")))
  myeloid <- transform(scr_example("myeloid"), event_l = replace(event_l, 1:3, NA))
  expect_caution(
    fitters$interventional(model(), myeloid, confounder = Surv(time_l, event_l)),
    "outcome", "event_l"
  )
  seen <- transform(colon, entry = 0, last_healthy = ifelse(event1 == 1, pmax(0, time1 - 90), NA))
  expect_refusal(
    scr_parametric(visited(), seen), "missing", "never ill: give each one's last clear"
  )
})

test_that("empty rows are skipped, and that is said", {
  padded <- rbind(transform(colon, trt = as.character(trt)), NA, NA)
  padded$trt[620] <- " "
  expect_message(
    fit <- expect_no_warning(scr_natural(model(), padded, "trt", "Lev+5FU")), "rows 620 and 621"
  )
  expect_equal(scr_effects(fit), scr_effects(natural(colon)))
  long <- survival::colon[1:40, c("id", "etype", "time", "status")]
  read <- function(data) {
    scr_from_endpoints(data, "id", "etype", "time", "status", illness = 1, death = 2)
  }
  expect_message(wide <- read(rbind(NA, long[1:9, ], NA, long[-(1:9), ])), "2 empty rows")
  expect_equal(wide, read(long))
  rows <- survival::mgus1[1:30, c("id", "start", "stop", "event")]
  read <- function(data) scr_from_intervals(data, "id", "start", "stop", "event", "pcm", "death")
  expect_equal(suppressMessages(read(rbind(NA, rows, NA))), suppressMessages(read(rows)))
})

test_that("whoever starts ill is ill at entry, whether or not the column is named", {
  rows <- data.frame(
    id = c(1, 1, 2, 3, 4), tstart = c(0, 2, 0, 1, 0), tstop = c(2, 5, 4, 6, 3),
    istate = c("well", "ill", "ill", "ill", "well"),
    state = c("ill", "death", "death", "-", "death")
  )
  read <- function(data, ...) {
    scr_from_intervals(data, "id", "tstart", "tstop", "state", "ill", "death", ...)
  }
  expected <- data.frame(
    id = 1:4, time1 = c(2, 0, 1, 3), event1 = c(1, 1, 1, 0), time2 = c(5, 4, 6, 3),
    event2 = c(1, 1, 0, 1), entry = c(0, 1e-9, 1, 0)
  )
  expect_match(capture_messages(wide <- read(rows)), "Read `istate` as the state", all = FALSE)
  expect_identical(unlist(wide), unlist(expected))
  renamed <- stats::setNames(rows, sub("istate", "was", names(rows)))
  expect_equal(suppressMessages(read(renamed, initial = "was")), expected)
  fit <- quietly(natural(transform(wide, trt = c(0, 0, 1, 1)), entered()))
  expect_equal(glance(fit)$n.illness, 1)
  suppressMessages({
    expect_caution(read(transform(rows, istate = toupper(istate))), "long_format", "may hold")
    expect_refusal(
      read(transform(rows, istate = toupper(istate)), initial = "istate"), "long_format", "Spell"
    )
    expect_refusal(read(transform(rows, state = sub("ill", "-", state))), "long_format", "earlier")
  })
})

test_that("msdata are read by their states' numbers or names", {
  moves <- matrix(NA, 4, 4, dimnames = rep(list(c("well", "relapse", "death", "late death")), 2))
  rows <- structure(class = c("msdata", "data.frame"), trans = moves, data.frame(
    id = c(1, 1, 1, 2, 2, 3, 3, 4), from = c(1, 1, 2, 1, 1, 1, 1, 2),
    to = c(2, 3, 4, 2, 3, 2, 3, 4), trans = c(1, 2, 3, 1, 2, 1, 2, 3),
    Tstart = c(0, 0, 2, 0, 0, 0, 0, 1), Tstop = c(2, 2, 5, 4, 4, 6, 6, 3),
    status = c(1, 0, 1, 0, 1, 0, 0, 0), age = c(50, 50, 50, 60, 60, 70, 70, 80)
  ))
  expected <- data.frame(
    id = 1:4, time1 = c(2, 4, 6, 1), event1 = c(1, 0, 0, 1), time2 = c(5, 4, 6, 3),
    event2 = c(1, 1, 0, 0), entry = c(0, 0, 0, 1), age = 5:8 * 10
  )
  read <- function(data, ...) suppressMessages(scr_from_intervals(data, ...))[names(expected)]
  expect_equal(read(rows, illness = "relapse", death = c("death", "late death")), expected)
  expect_equal(read(rows, "id", "Tstart", "Tstop", "to", 2, 3:4), expected)
  expect_equal(read(list2DF(c(rows)), illness = 2, death = 3:4), expected)
  expect_caution(read(rows, illness = 2, death = 3), "long_format", "Nobody leaves \"late death\"")
})

test_that("endpoints that differ in unit or origin warn, and so does a column's typing", {
  long <- survival::colon[1:40, c("id", "etype", "time", "status")]
  read <- function(...) {
    data <- cbind(long, lapply(list(...), function(values) values[long$etype]))
    scr_from_endpoints(data, "id", "etype", "time", "status", illness = 1, death = 2)
  }
  suppressMessages({
    expect_caution(read(AVALU = c("MONTHS", "DAYS")), "time", "`AVALU` .* different units")
    expect_caution(read(PARAM = c("Relapse (weeks)", "Survival (days)")), "time", "`PARAM`")
    expect_caution(read(STARTDT = as.Date("2020-01-01") + 0:1), "time", "different origins")
    expect_no_warning(read(AVALU = c("Days", "DAY"), PARAM = c("Relapse", "Survival (days)")))
  })
  expect_message(read(sex = c("Male", "male ")), "`sex`: .* case or spacing")
})

test_that("an illness at time 0 with entry at 0 says how it was read, and the remedy works", {
  data <- transform(constant_cohort(900, 3), entry = 0)
  data[data$trt == 1 & data$z > -0.5, c("time1", "event1")] <- list(0, 1)
  quietly(expect_caution(natural(data, entered()), "entry", "read as a new illness"))
  fit <- quietly(expect_caution(natural(data), "entry", "read as a new illness"))
  expect_match(printed(fit), paste0("counts as new \\(", sum(data$time1 == 0)))
  later <- natural(transform(data, time1 = time1 + 1, time2 = time2 + 1, entry = 1), entered())
  remedied <- natural(transform(data, entry = 1e-9 * (time1 == 0)), entered())
  expect_equal(scr_effects(remedied, 3)$estimate, scr_effects(later, 4)$estimate)
})

test_that("several causes of death are to be counted together", {
  cause <- factor(colon$event2 * (2 - colon$event1), 0:2, c("alive", "cancer", "other"))
  expect_refusal(
    natural(transform(colon, event2 = cause)), "indicator", "causes .* `event2 != value`"
  )
  expect_refusal(natural(transform(colon, event2 = event2 + 1)), "indicator", "Write `event2 == ")
})
