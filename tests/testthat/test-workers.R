skip_if_not_installed("future")
skip_if(is.null(packageDescription("semicomp")$Built), "workers need the installed package")

set.seed(1)
trial <- scr_simulate("strata", 250)
run <- function(fitter, replicates = 7) {
  set.seed(2)
  quietly(fitter(model("x1 + x2"), trial, replicates = replicates))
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
  alone <- run(fitters$natural, 21)
  future::plan(future::multicore, workers = 2)
  withr::defer(future::plan(future::sequential))
  set.seed(2)
  forked <- expect_caution(
    fitters$natural(model("x1 + x2"), trial, replicates = 21), "fork", "multisession"
  )
  expect_identical(results(forked), results(alone))
})

test_that("workers do not oversubscribe the cores", {
  here <- list(machine = Sys.info()[["nodename"]], workers = 4, scheduled = FALSE)
  expect_equal(worker_threads(8, here), 2)
  expect_equal(worker_threads(2, here), 1)
  expect_equal(worker_threads(8, modifyList(here, list(machine = "another"))), 1)
  withr::local_options(semicomp.threads = 2)
  expect_equal(worker_threads(1, modifyList(here, list(scheduled = TRUE))), 2)
  expect_true(file.exists(system.file("templates", "slurm.tmpl", package = "semicomp")))
})

test_that("sizes past the stated limits are refused at once", {
  expect_refusal(fitters$natural(model(), trial, replicates = 1e6), "limit", "100,000")
  expect_refusal(scr_effects(run(fitters$natural), seq(0, 5, by = 1e-4)), "limit", "fewer times")
  wide <- transform(scr_simulate("strata", 1000), id = factor(1:1000))
  expect_refusal(fitters$cox(model("id"), wide), "limit", "`id` has a column for each")
  many <- trial[rep(1:250, 800), ]
  times <- seq(0.0005, 5, by = 0.0005)
  cox <- fitters$cox(model("x1"), trial)
  expect_refusal(predict(cox, many, times), "limit", "2,000,000,000 rows of results")
  expect_refusal(predict(cox, many, times, "after_illness", illness_time = 1), "limit")
  expect_refusal(scr_effects(run(fitters$interventional), times, newdata = many), "limit")
  expect_refusal(scr_simulate("natural", 1e8), "argument", "10,000,000")
})

test_that("the user's heap reaches the workers", {
  withr::local_options(java.parameters = "-Xmx300m")
  future::plan(future::multisession, workers = 2)
  withr::defer(future::plan(future::sequential))
  run(fitters$natural)
  heap <- future::value(future::future(utils::capture.output(semicomp::scr_sitrep())))
  expect_match(heap, "heap +(29[0-9]|300) MB", all = FALSE)
})

test_that("a worker with another build of the engine is refused", {
  fit <- scr_natural(model(), scr_example("colon"), "trt")
  expect_match(engine_digest(), "^[0-9a-f]{40}$")
  home <- list(version = utils::packageVersion("semicomp"), digest = strrep("0", 40))
  expect_refusal(replicates_on_worker(fit, 1:2, NULL, home), "worker", "another build")
})
