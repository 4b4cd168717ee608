skip_if_not_installed("rmarkdown")
skip_if_not(rmarkdown::pandoc_available())

# Renders each list of parameters, and gives the text of each result. A cache needs a new process.
render_reports <- function(template, ..., format = "html_document", cache = FALSE,
                           folder = withr::local_tempdir()) {
  force(folder)
  run <- if (cache) in_new_process else do.call
  texts <- run(function(template, cases, format, cache, folder) {
    file <- file.path(folder, "report.Rmd")
    if (!file.exists(file)) rmarkdown::draft(file, template, "semicomp", edit = FALSE)
    withr::local_options(cli.progress_show_after = 0, rlang_interactive = TRUE)
    lapply(cases, function(params) {
      knitr::opts_chunk$set(cache = cache)
      html <- if (format == "html_document") list(mathjax = NULL, self_contained = FALSE)
      made <- rmarkdown::render(
        file, format, params = params, output_options = html, quiet = TRUE,
        envir = new.env(parent = globalenv())
      )
      text <- file.path(folder, "report.txt")
      rmarkdown::pandoc_convert(made, "plain", output = text, options = "--wrap=none")
      readLines(text, encoding = "UTF-8")
    })
  }, list(template, list(...), format, cache, folder))
  vapply(texts, as_one_line, "")
}

as_one_line <- function(text) {
  gsub("\u2212", "-", gsub("[[:space:]\u00a0]+", " ", paste(text, collapse = " ")))
}

test_that("the report opens with the answer, keeps labels as text, and is the same from a cache", {
  data <- scr_example("colon")
  levels(data$trt) <- c("<b>none</b> {x}", "*5%* `r 1` $a$ | b")
  names(data)[2] <- "days to relapse"
  params <- list(
    data = data, illness_time = "days to relapse", time = 1825, seed = 7, time_unit = "Days",
    labels = c(illness = "_relapse_")
  )
  folder <- withr::local_tempdir()
  text <- render_reports("mediation", params, cache = TRUE, folder = folder)
  curves <- scr_curves(scr_natural(model(), scr_example("colon"), "trt"), 1825, "hazard")
  risks <- sprintf("%.1f", 100 * curves$estimate[c(1, 4)])
  expect_match(text, fixed = TRUE, paste0(
    "The answer The risk of death by 1825 days was ", risks[2], "% under *5%* `r 1` $a$ | b and ",
    risks[1], "% under <b>none</b> {x}, a difference of -10.9 percentage points"
  ))
  expect_match(text, "Of this, -14.5 points .* ran through _relapse_ and")
  expect_match(text, paste(
    "The question.*Randomization does not ensure it.*The subjects.*The effects.*Checks",
    "Failed: the clock after _relapse_.*Sensitivity analyses",
    "Holding the share.*On the time since _relapse_.*Methods.*Deng Y.*The seed was 7", sep = ".*"
  ))
  expect_no_match(text, "Warning|ETA|&#")
  expect_true(dir.exists(file.path(folder, "report_cache")))
  expect_identical(render_reports("mediation", params, cache = TRUE, folder = folder), text)
})

test_that("the report serves every method, entry and a composite endpoint, in Word", {
  set.seed(1)
  cohort <- transform(survival::mgus2, ill = age + ptime / 12, left = age + futime / 12)
  texts <- render_reports(
    "mediation", format = "word_document",
    list(
      data = scr_example("myeloid"), method = "interventional", covariates = "sex", replicates = 5,
      confounder_time = "time_l", confounder_event = "event_l", estimand = "marginal"
    ),
    list(
      data = scr_simulate("strata", 200), method = "strata", covariates = c("x1", "x2"),
      replicates = 5
    ),
    list(
      data = cohort, illness_time = "ill", illness_event = "pstat", death_time = "left",
      death_event = "death", entry = "age", from = 60, treatment = "sex", clock = "reset"
    ),
    list(
      data = transform(scr_example("colon"), pfs = event1 | event2), illness_event = "pfs",
      composite = TRUE, estimator = "robust", covariates = "node4", times = c(365, 730)
    )
  )
  expect_match(texts[1], "Of an overall effect.*is the confounding event.*Moving the confounder")
  expect_match(texts[2], "Among those who would fall ill in either arm, the risk.*arms swapped")
  expect_match(texts[3], "without illness at time 60, the risk.*time of entering.*On the study")
  expect_match(texts[4], "by time 730 was.*by time 365.*By weights, holding.*composite endpoint")
})

test_that("the regression report gives coxph()'s ratios, for any model", {
  colon <- scr_example("colon")
  cox <- survival::coxph(survival::Surv(time1, event1) ~ trt + age + node4, colon)
  ratio <- do.call(sprintf, c("%.2f (%.2f to %.2f)", as.list(summary(cox)$conf.int[3, -2])))
  texts <- render_reports(
    "regression", list(frailty = FALSE, labels = c(node4 = "Many nodes")),
    list(covariates = "splines::ns(age, 2)", after_illness = "illness_time", frailty = FALSE),
    list(covariates = c("node4", "strata(trt)"))
  )
  expect_match(texts[2], "without illness .{11} was predicted by age .see the table.")
  expect_no_match(texts[2], "illness_time|illness, median|not speak against the clock")
  expect_match(texts[3], "trt: Obs 315")
  text <- texts[1]
  expect_match(text, paste("Many nodes, hazard ratio", ratio), fixed = TRUE)
  expect_match(text, "trt: Obs 1 \\(reference\\).*Checks.*With a frailty.*Xu J")
  set.seed(1)
  trial <- list(data = scr_simulate("parametric", 100, visits = 0.3), covariates = "x1")
  texts <- render_reports(
    "regression", format = "word_document",
    c(trial, model = "parametric", last_healthy = "last_healthy", family = "lognormal"),
    c(trial, model = "cox_marginal", replicates = 5, after_illness = "trt")
  )
  expect_match(texts[1], "Time ratio.*onset between visits.*Joly P")
  expect_match(texts[2], "Without the frailty.*marginally proportional.*Gorfine M")
})

report_text <- function(fit, ..., ending = ".html") {
  file <- withr::local_tempfile(fileext = ending)
  text <- withr::local_tempfile(fileext = ".txt")
  testthat::expect_identical(scr_report(fit, file, ...), file)
  rmarkdown::pandoc_convert(file, "plain", output = text, options = "--wrap=none")
  as_one_line(readLines(text, encoding = "UTF-8"))
}

test_that("a pool's report keeps every subject, and its headline agrees with its table", {
  colon <- scr_example("colon")
  pool <- scr_pool(lapply(c(1, 20), function(count) {
    scr_natural(
      model("nodes"), transform(colon, nodes = replace(nodes, is.na(nodes), count)), "trt"
    )
  }))
  set.seed(1)
  before <- .Random.seed
  text <- report_text(
    pool, c(730, 1825), c(time = "days", Obs = "<i>no</i> *drug*"), ending = ".docx"
  )
  expect_identical(.Random.seed, before)
  expect_match(text, "<i>no</i> *drug* Lev+5FU", fixed = TRUE)
  expect_match(text, "Subjects 315 304.*over 2 imputations.*Rubin DB")
  expect_match(text, "How to repeat.*Each of 2 imputed.*scr_natural.*pooled by scr_pool")
  lost <- -scr_effects(pool, 1825, "hazard", "rmst")[2, c("estimate", "conf.high", "conf.low")]
  expect_match(text, fixed = TRUE, do.call(
    sprintf, c("shortened the mean time alive up to 1825 days by %.0f days (%.0f to %.0f)", lost)
  ))
  expect_no_match(sub("The question.*", "", text), "cannot be told from zero")
  expect_match(
    text, "Figure 1.*For the authors.*Table 1.*Table 2.*Figure 2.*Table 3.*Figure 3.*Table 4"
  )
})

test_that("reports serve three arms, causes and a pooled regression", {
  data <- transform(
    constant_cohort(450, 1), trt = factor(1:3, labels = c("A", "B", "C")), cause = z > 0
  )
  caused <- Scr(time1, event1, time2, event2, cause = cause) ~ x
  text <- report_text(scr_interventional(caused, data, "trt", replicates = 0), 3)
  expect_match(
    text, "under B and.*under C and.*B against A.*C against A.*each cause.*For C against A"
  )
  pool <- scr_pool(
    lapply(0:1, \(k) scr_cox(caused, transform(data, x = replace(x, 1:5, k)), FALSE))
  )
  expect_match(
    report_text(pool), "Death after illness .TRUE.*predicted probability.*With a frailty"
  )
})

test_that("a draft from the templates of version 0.5.0 still renders", {
  for (template in c("mediation", "regression")) {
    folder <- withr::local_tempdir()
    file.copy(
      test_path("fixtures", paste0("draft-", template, ".Rmd")), file.path(folder, "report.Rmd")
    )
    text <- render_reports(template, list(), folder = folder)
    expect_match(text, "The answer .*Lev.5FU.*Subjects.*Checks.*Main analysis.*Methods")
  }
})

test_that("a report is refused before any work", {
  fit <- scr_natural(model(), scr_example("colon"), "trt")
  file <- withr::local_tempfile(fileext = ".html", lines = "mine")
  expect_refusal(scr_report(fit, file), "file", "overwrite = TRUE")
  expect_refusal(scr_report(fit, "report.pdf"), "argument", "docx")
  expect_refusal(scr_report(fit), "argument", "`file`")
  expect_refusal(scr_report(fit, file.path(file, "report.docx")), "file", "folder")
  expect_refusal(scr_report(fit, file, 1e5, overwrite = TRUE), "argument", "`times`")
  expect_refusal(scr_report(fit, file, labels = c(a = "b"), overwrite = TRUE), "argument", "`a`")
  expect_refusal(scr_report(lm(age ~ 1, scr_example("colon")), file), "fit")
  expect_equal(readLines(file), "mine")
})

test_that("the answer does not depend on where an interacting variable is zero", {
  cohort <- scr_example("rotterdam")
  answers <- vapply(c(0, 1988), function(zero) {
    cohort$year <- cohort$year - zero
    fit <- quietly(scr_cox(model("nodes * year | nodes | nodes"), cohort, FALSE, ties = "breslow"))
    report <- regression_report(function() fit, list(), list())
    expect_match(report$methods, "not each to all three.*Breslow")
    report$answer
  }, "")
  expect_match(answers, "^Illness .{1,20} was predicted by nodes")
  expect_identical(answers[1], answers[2])
})

test_that("the methods say how far the weights balanced the arms", {
  fit <- quietly(scr_natural(model("age + year"), scr_example("rotterdam"), "hormon"))
  left <- sprintf("%.2f", max(abs(quietly(summary(fit))$balance$after)))
  expect_match(account(fit)$model, paste(left, "after, so some imbalance remains"), all = FALSE)
})

test_that("those who start late and free of the confounder are named, and set against no others", {
  trial <- scr_example("myeloid")
  fit <- quietly(scr_interventional(
    model(), trial, "trt", confounder = Surv(time_l, event_l), replicates = 0, from = 30
  ))
  whom <- "ithout illness and free of the confounder at time 30"
  pair <- comparisons(fit)[[1]]
  rows <- rows_at(effect_rows(pair, read_request(fit, 730, "marginal")), 730)
  expect_match(split_sentences(pair, rows, "marginal")[1], whom)
  expect_no_match(agreement_sentences(pair, 730, FALSE), "Without a model")
  expect_match(quietly(scr_table(fit, 730))$Subjects, whom)
  fits <- list(with = fit, without = quietly(scr_natural(model(), trial, "trt", from = 30)))
  expect_match(printed(quietly(scr_compare(fits, 730))), "healthy and free of the confounder")
})
