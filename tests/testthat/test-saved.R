test_that("fits saved in every format open whole, in a new process", {
  files <- list.files(test_path("fixtures", "saved"), full.names = TRUE)
  expect_true(paste0("format-", fit_format, ".rds") %in% basename(files))
  for (file in files) {
    saved <- readRDS(file)
    expect_setequal(vapply(saved, function(case) case$fit$method, ""), names(method_traits))
    answers <- in_new_process(function(file) {
      library(semicomp)
      lapply(readRDS(file), function(case) {
        utils::capture.output(print(summary(case$fit)))
        suppressWarnings(lapply(case$calls, eval, case))
      })
    }, list(normalizePath(file)))
    expect_equal(answers, lapply(saved, `[[`, "answers"), tolerance = 1e-6)
  }
})

test_that("a fit gives the same effects and plot after a restart", {
  set.seed(1)
  fit <- scr_natural(model("age"), scr_example("colon"), "trt", replicates = 20)
  file <- withr::local_tempfile()
  saveRDS(fit, file)
  again <- in_new_process(function(file) {
    library(semicomp)
    fit <- readRDS(file)
    list(scr_effects(fit, interval = "band"), ggplot2::ggplot_build(plot(fit))$data)
  }, list(file))
  expect_identical(
    again, list(scr_effects(fit, interval = "band"), ggplot2::ggplot_build(plot(fit))$data)
  )
})

test_that("a fit from a later release asks for an update", {
  fit <- scr_natural(model(), scr_example("colon"), "trt")
  fit$format <- fit_format + 1L
  expect_refusal(print(fit), "format", "Update")
})
