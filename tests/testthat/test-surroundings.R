# Results must not depend on the locale, on the JDK, or on who started Java.
all_results <- function(prepare, ...) {
  library(semicomp)
  prepare(...)
  set.seed(1)
  data <- scr_simulate("strata", 150)
  data$event1 <- c("NO", "YES")[data$event1 + 1]
  formula <- Scr(time1, event1, time2, event2) ~ x1
  control <- scr_control(starts = 1, bootstrap = "weights", tolerance = 1.5e-8)
  fits <- suppressWarnings(list(
    scr_natural(formula, data, "trt", replicates = 3),
    scr_interventional(formula, data, "trt", frailty_sd = 0.5, replicates = 3, control = control),
    scr_strata(formula, data, "trt", prior_sd = 1.5, replicates = 3, control = control),
    scr_aft(formula, data, frailty = FALSE, replicates = 3, control = control),
    scr_cox(formula, data, replicates = 3, control = control)
  ))
  utils::capture.output(lapply(fits, summary), java <- scr_sitrep()$java)
  values <- lapply(fits, function(fit) suppressWarnings(tidy(fit))[c("estimate", "std.error")])
  list(values = values, java = java)
}
results_after <- function(prepare, ..., env = character()) {
  environment(prepare) <- globalenv()
  in_new_process(all_results, list(prepare, ...), env = c(callr::rcmd_safe_env(), env))
}
plain <- results_after(function() NULL)

test_that("German and Turkish locales change nothing", {
  for (locale in c("de_DE", "tr_TR")) {
    local <- results_after(function(locale) {
      parts <- strsplit(locale, "_")[[1]]
      options(OutDec = ",", java.parameters = paste0("-Duser.", c("language=", "country="), parts))
      for (category in c("LC_ALL", "LC_NUMERIC")) {
        suppressWarnings(Sys.setlocale(category, paste0(locale, ".UTF-8")))
      }
    }, locale)
    expect_identical(local$values, plain$values)
  }
})

test_that("another package's Java, with its own Gson and Commons Math, changes nothing", {
  skip_if(!nzchar(Sys.which("javac")), "needs javac")
  folder <- withr::local_tempdir()
  rivals <- c("com.google.gson.JsonParser", "org.apache.commons.math3.special.Erf")
  sources <- file.path(folder, paste0(sub(".*[.]", "", rivals), ".java"))
  Map(writeLines, sub("(.*)[.](.*)", "package \\1; public class \\2 {}", rivals), sources)
  expect_equal(system2("javac", c("--release", "17", "-d", shQuote(folder), shQuote(sources))), 0)
  shared <- results_after(function(folder) {
    rJava::.jinit(folder)
    rJava::.jnew("com/google/gson/JsonParser")
  }, folder)
  expect_identical(shared$values, plain$values)
  entries <- utils::unzip(
    system.file("java", "semicomp.jar", package = "semicomp"), list = TRUE
  )$Name
  expect_true(all(grepl("^(semicomp|META-INF)/", entries)))
})

test_that("the newest JDK on the machine gives the same results", {
  releases <- Sys.glob("/usr/lib/jvm/*/release")
  versions <- vapply(releases, function(file) {
    as.integer(sub("\\D*(\\d+).*", "\\1", grep("^JAVA_VERSION=", readLines(file), value = TRUE)))
  }, 0L)
  skip_if(!any(versions > as.integer(sub("\\D.*", "", plain$java))), "no newer JDK")
  home <- dirname(releases[which.max(versions)])
  newest <- results_after(function() NULL, env = c(
    JAVA_HOME = home, R_JAVA_LD_LIBRARY_PATH = file.path(home, "lib", "server")
  ))
  expect_match(newest$java, paste0("^", max(versions)))
  expect_equal(newest$values, plain$values, tolerance = 1e-9)
})
