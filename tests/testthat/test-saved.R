# An answer without what later releases may add: last columns, and checks of a new kind.
as_released <- function(answer, released) {
  if (inherits(answer, "scr_check")) {
    kept <- answer$check %in% released$check
    findings <- attr(answer, "findings")
    answer <- structure(answer[kept, ], remarks = NULL, schoenfeld = attr(released, "schoenfeld"))
    attr(answer, "findings") <- if (all(kept)) findings else
      intersect(findings, attr(released, "findings"))
  } else if (is.data.frame(answer)) {
    answer[-seq_along(released)] <- NULL
  }
  answer
}

test_that("fits saved in every format open whole, in a new process", {
  files <- list.files(test_path("fixtures", "saved"), full.names = TRUE)
  expect_true(paste0("format-", fit_format, ".rds") %in% basename(files))
  methods <- lapply(files, function(file) lapply(readRDS(file), function(case) case$fit$method))
  expect_setequal(unlist(methods), defined_after("traits.scr_"))
  opened <- in_new_process(function(files) {
    library(semicomp)
    answers <- function(case) {
      utils::capture.output(print(summary(case$fit)))
      answer <- function(case) suppressWarnings(lapply(case$calls, eval, case))
      usual <- answer(case)
      # These average their replicates' curves more roughly, unless told not to.
      if (!inherits(case$fit, c("scr_interventional", "scr_strata"))) {
        return(list(usual = usual, exact = usual))
      }
      case$fit$control$accuracy <- 0
      list(usual = usual, exact = answer(case))
    }
    lapply(files, function(file) lapply(readRDS(file), answers))
  }, list(normalizePath(files)))
  for (k in seq_along(files)) {
    saved <- readRDS(files[k])
    answers <- opened[[k]]
    expected <- lapply(saved, `[[`, "answers")
    if (saved[[1]]$fit$format == 1) {
      # That release let an effect on the risk have the limit 1.175.
      expected[[4]][[9]]$conf.high[4] <- 1
    }
    released <- function(kind) Map(Map, list(as_released), lapply(answers, `[[`, kind), expected)
    # A parametric curve's slopes are averaged over cells, which moves a limit in its sixth digit.
    expect_equal(released("exact"), expected, tolerance = 1e-5)
    expect_equal(released("usual"), expected, tolerance = 0.02)
    estimates <- function(answers) {
      lapply(unlist(answers, FALSE), function(answer) if (is.data.frame(answer)) answer$estimate)
    }
    expect_equal(estimates(released("usual")), estimates(expected), tolerance = 1e-6)
  }
})

test_that("a fit gives the same effects and plot after a restart", {
  set.seed(1)
  fit <- scr_natural(model("age"), scr_example("colon"), "trt", replicates = 100)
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

test_that("a fit of format 1 has a formula, keeps its contrasts and says what it lacks", {
  saved <- readRDS(test_path("fixtures", "saved", "format-1.rds"))
  expect_equal(formula(saved[[1]]$fit)[[3]], quote(x1 + x2))
  cox <- saved[[6]]$fit
  expect_equal(deparse(formula(cox)[[3]]), "x1 + x2 | x2 | x1 + log(illness_time)")
  solutions <- expect_caution(scr_solutions(cox), "format", "Refit")
  expect_equal(unlist(solutions[-(1:3)]), coef(cox))
  expect_equal(nrow(scr_check(saved[[5]]$fit)), 5)
  expect_equal(subset(scr_check(cox), check == "clock")$term, c("study", "reset"))
  expect_equal(predict(cox, times = 0.5)[1:2, ], predict(cox, saved[[6]]$newdata, 0.5))
})
