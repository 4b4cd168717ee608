skip_if_not_installed("rmarkdown")
skip_if_not(rmarkdown::pandoc_available())

render_report <- function(folder, params, cache = FALSE) {
  html <- in_new_process(function(folder, params, cache) {
    file <- file.path(folder, "report.Rmd")
    if (!file.exists(file)) rmarkdown::draft(file, "mediation", "semicomp", edit = FALSE)
    options(cli.progress_show_after = 0, rlang_interactive = TRUE)
    format <- list(mathjax = NULL, self_contained = FALSE)
    knitr::opts_chunk$set(cache = cache)
    readLines(rmarkdown::render(
      file, params = params, output_options = format, envir = new.env(), quiet = TRUE
    ))
  }, list(folder, params, cache))
  gsub("\\s+", " ", paste(html, collapse = " "))
}

test_that("the report renders, keeps labels as text, and comes out the same from a cache", {
  data <- scr_example("colon")
  levels(data$trt) <- c("<b>none</b> {x}", "*5%* `r 1` $a$")
  names(data)[2] <- "days to relapse"
  params <- list(data = data, illness_time = "days to relapse", times = 1825, seed = 7)
  folder <- withr::local_tempdir()
  html <- render_report(folder, params, cache = TRUE)
  expect_match(html, "&lt;b&gt;none&lt;/b&gt; {x}", fixed = TRUE)
  expect_match(html, "*5%* `r 1` $a$", fixed = TRUE)
  expect_match(html, ">-0.145<.*What has been assumed.*The seed was 7")
  expect_no_match(html, "<b>none|Warning|ETA")
  expect_true(dir.exists(file.path(folder, "report_cache")))
  expect_identical(render_report(folder, params, cache = TRUE), html)
})

test_that("the report serves the model-based methods", {
  html <- render_report(withr::local_tempdir(), list(
    data = scr_example("myeloid"), method = "interventional", covariates = "sex", replicates = 5,
    confounder_time = "time_l", confounder_event = "event_l"
  ))
  expect_match(html, "separable.*is the confounding event")
  set.seed(1)
  html <- render_report(withr::local_tempdir(), list(
    data = scr_simulate("strata", 200), method = "strata", covariates = c("x1", "x2"),
    replicates = 5
  ))
  expect_match(html, "swapped_share.*makes nobody susceptible")
})

test_that("the report takes delayed entry and the reset clock", {
  data <- transform(survival::mgus2, ill = age + ptime / 12, left = age + futime / 12)
  html <- render_report(withr::local_tempdir(), list(
    data = data, illness_time = "ill", illness_event = "pstat", death_time = "left",
    death_event = "death", entry = "age", from = 60, treatment = "sex", clock = "reset"
  ))
  expect_match(html, "healthy just after time 60.*time of entering.*the time since it")
  expect_no_match(html, "not on since when")
})
