test_that("an old Java is refused with the remedy", {
  expect_refusal(check_java_version("1.8"), "java", "Install Java 17 or later")
  expect_match(java_remedy("Linux"), "javareconf")
  expect_match(java_remedy("Darwin"), "/usr/libexec/java_home")
  expect_no_match(java_remedy("Windows"), "javareconf")
  expect_refusal(check_java_version("11"), "java", "using Java 11")
  expect_silent(check_java_version("25"))
})

test_that("a Java failure becomes a classed condition without Java's words", {
  error <- expect_refusal(engine_run(list(task = "fit", threads = 1), list()), "engine")
  expect_no_match(conditionMessage(error), "Exception|java\\.lang")
  expect_match(error$java_trace, "lacks method")
})

test_that("the situation report gives versions, heap and threads", {
  expect_output(facts <- scr_sitrep(), "heap +[0-9,]+ MB")
  expect_named(facts, c("semicomp", "R", "rJava", "java", "heap", "threads", "engine"))
})

test_that("Java starts on first use, and a missing Java is explained", {
  outcome <- in_new_process(function() {
    library(semicomp)
    loaded <- isNamespaceLoaded("rJava")
    trace(rJava::.jinit, quote(stop("unable to load shared object libjvm.so")), print = FALSE,
          where = asNamespace("rJava"))
    error <- tryCatch(
      scr_natural(Scr(time1, event1, time2, event2) ~ 1, scr_example("colon"), "trt"),
      error = identity
    )
    list(loaded = loaded, error = error)
  })
  expect_false(outcome$loaded)
  expect_refusal(stop(outcome$error), "java", "Install Java 17")
})

test_that("a forked child gets advice", {
  skip_on_os("windows")
  fit <- scr_natural(model(), scr_example("colon"), "trt")
  errors <- parallel::mclapply(1:2, function(k) tryCatch(scr_effects(fit), error = identity),
    mc.cores = 2
  )
  expect_refusal(stop(errors[[1]]), "fork", "multisession")
})

test_that("the user's heap is kept, and work that exceeds it is refused", {
  outcome <- in_new_process(function() {
    options(java.parameters = "-Xmx32m")
    library(semicomp)
    formula <- Scr(time1, event1, time2, event2) ~ 1
    data <- scr_simulate("natural", 4e5)
    foreseen <- tryCatch(scr_natural(formula, data, "trt"), error = identity)
    assignInNamespace("check_heap", function(numbers) NULL, "semicomp")
    unforeseen <- tryCatch(scr_effects(scr_natural(formula, data, "trt")), error = identity)
    gc()
    list(foreseen, unforeseen, nobs(scr_natural(formula, data[1:100, ], "trt")))
  })
  expect_refusal(stop(outcome[[1]]), "memory", "needs about .* limited to 3[0-2] MB.*-Xmx")
  expect_refusal(stop(outcome[[2]]), "memory", "ran out")
  expect_equal(outcome[[3]], 100)
})

test_that("an interrupt stops the threads, and the next fit works", {
  skip_on_os("windows")
  outcome <- in_new_process(function() {
    library(semicomp)
    formula <- Scr(time1, event1, time2, event2) ~ x
    data <- transform(scr_simulate("natural", 1e5), x = rnorm(1e5))
    workers <- function() {
      traces <- rJava::.jcall("java/lang/Thread", "Ljava/util/Map;", "getAllStackTraces")
      grepl("semicomp-", rJava::.jcall(traces, "S", "toString"))
    }
    scr_natural(formula, data, "trt")
    system(paste("(sleep 1; kill -INT", Sys.getpid(), ")"), wait = FALSE)
    ended <- tryCatch(
      scr_natural(formula, data, "trt", replicates = 1e5),
      interrupt = function(e) "interrupted"
    )
    list(ended, workers(), nobs(scr_natural(formula, data[1:100, ], "trt")))
  })
  expect_equal(outcome, list("interrupted", FALSE, 100))
})

test_that("a long job shows progress, except in a knitted document", {
  withr::local_options(cli.progress_show_after = 0, cli.dynamic = FALSE)
  control <- scr_control(progress = TRUE)
  expect_equal(progress_bar(control, "Bootstrap", 5), list(name = "Bootstrap", total = 5))
  expect_null(progress_bar(scr_control(progress = FALSE), "Bootstrap", 5))
  withr::local_options(knitr.in.progress = TRUE)
  expect_null(progress_bar(control, "Bootstrap", 5))
})

test_that("threads follow the option, and at most two run under R CMD check", {
  withr::local_options(semicomp.threads = 7)
  withr::local_envvar(`_R_CHECK_LIMIT_CORES_` = NA, `_R_CHECK_PACKAGE_NAME_` = NA)
  expect_equal(scr_control()$threads, 7)
  withr::local_envvar(`_R_CHECK_LIMIT_CORES_` = "TRUE")
  expect_equal(scr_control()$threads, 2)
})

test_that("the heap that rJava plants is not taken for the user's", {
  heap <- function(chosen) {
    in_new_process(function(chosen) {
      options(java.parameters = chosen)
      if (!is.null(chosen)) loadNamespace("semicomp")
      loadNamespace("rJava")
      as.numeric(gsub("\\D", "", semicomp::scr_sitrep()$heap))
    }, list(chosen))
  }
  expect_gt(heap(NULL), 1800)
  expect_lte(heap("-Xmx512m"), 512)
  # Java would not start with two collectors.
  expect_gt(heap("-XX:+UseG1GC"), 1800)
  # Nor with less free room at most than at least.
  expect_gt(heap(c("-XX:MinHeapFreeRatio=2", "-XX:MaxHeapFreeRatio=5")), 1800)
})

test_that("a library path that the locale cannot encode still works", {
  skip_on_os("windows")
  skip_if_not(l10n_info()[["UTF-8"]])
  library <- file.path(withr::local_tempdir(), "biblioth\u00e8que")
  dir.create(library)
  file.copy(system.file(package = "semicomp"), library, recursive = TRUE)
  subjects <- in_new_process(function(bytes) {
    library(semicomp, lib.loc = rawToChar(bytes))
    nobs(scr_natural(Scr(time1, event1, time2, event2) ~ 1, scr_example("colon"), "trt"))
  }, list(charToRaw(library)), env = c(callr::rcmd_safe_env(), LC_ALL = "C"))
  expect_equal(subjects, 619)
})

test_that("the jar holds every file that COPYRIGHTS names", {
  text <- readLines(system.file("COPYRIGHTS", package = "semicomp"))
  named <- unlist(regmatches(text, gregexpr("META-INF/[A-Z]+([.]txt)?", text)))
  jar <- system.file("java", "semicomp.jar", package = "semicomp")
  expect_length(intersect(named, utils::unzip(jar, list = TRUE)$Name), length(named))
  expect_gt(length(named), 0)
})

test_that("a fit that is large enough to share its threads does not depend on their number", {
  set.seed(1)
  data <- scr_simulate("parametric", 20000)
  fitters <- list(
    scr_cox, function(...) scr_aft(..., replicates = 0),
    function(...) scr_interventional(..., "trt", frailty_sd = 0.5, replicates = 0)
  )
  for (fitter in fitters) {
    estimates <- lapply(1:2, function(threads) {
      control <- scr_control(threads = threads, tolerance = 1e-3)
      quietly(fitter(formula = model("x1"), data = data, control = control))$estimate
    })
    expect_identical(estimates[[1]], estimates[[2]])
  }
})
