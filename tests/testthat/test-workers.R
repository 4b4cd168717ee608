skip_if_not_installed("future")
skip_if(is.null(packageDescription("semicomp")$Built), "workers need the installed package")

set.seed(1)
trial <- scr_simulate("strata", 250)
run <- function(fitter) {
  set.seed(2)
  quietly(fitter(model("x1 + x2"), trial, replicates = 7))
}

test_that("two workers give the identical result, and one that dies a clear error", {
  alone <- lapply(fitters, run)
  future::plan(future::multisession, workers = 2)
  withr::defer(future::plan(future::sequential))
  expect_identical(lapply(fitters, run), alone)
  used <- lapply(1:2, function(k) future::future(isNamespaceLoaded("rJava")))
  expect_true(all(unlist(future::value(used))))

  fatal <- function(fit, numbers, times, home) tools::pskill(Sys.getpid(), tools::SIGKILL)
  environment(fatal) <- baseenv()
  job <- list(work = fatal, fit = 1, numbers = 1, times = 1, home = 1)
  expect_refusal(on_workers(list(job), NULL), "worker", "died")
})

test_that("a forking plan gets advice and the same result", {
  skip_if_not(future::supportsMulticore())
  alone <- run(fitters$natural)
  future::plan(future::multicore, workers = 2)
  withr::defer(future::plan(future::sequential))
  set.seed(2)
  forked <- expect_caution(
    fitters$natural(model("x1 + x2"), trial, replicates = 7), "fork", "multisession"
  )
  expect_identical(results(forked), results(alone))
})

test_that("workers do not oversubscribe the cores", {
  here <- list(machine = Sys.info()[["nodename"]], workers = 4, scheduled = FALSE)
  expect_equal(worker_threads(8, here), 2)
  expect_equal(worker_threads(2, here), 1)
  expect_equal(worker_threads(8, modifyList(here, list(machine = "another"))), 1)
})

test_that("sizes past the stated limits are refused at once", {
  expect_refusal(fitters$natural(model(), trial, replicates = 1e6), "limit", "100,000")
  expect_refusal(scr_effects(run(fitters$natural), seq(0, 5, by = 1e-4)), "limit", "fewer times")
  wide <- transform(scr_simulate("strata", 1000), id = factor(1:1000))
  expect_refusal(fitters$cox(model("id"), wide), "limit", "`id` has a column for each")
  expect_refusal(scr_simulate("natural", 1e8), "argument", "10,000,000")
})
