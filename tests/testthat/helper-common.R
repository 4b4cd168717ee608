fixture <- function(name) utils::read.csv(testthat::test_path("fixtures", name))

model <- function(covariates = "1") {
  stats::as.formula(paste("Scr(time1, event1, time2, event2) ~", covariates), env = parent.frame())
}

entered <- function(covariates = "1") {
  text <- paste("Scr(time1, event1, time2, event2, entry) ~", covariates)
  stats::as.formula(text, env = parent.frame())
}

# An absolute tolerance, which is how the reference values are stated.
expect_near <- function(actual, expected, tolerance) {
  testthat::expect_equal(length(actual), length(expected))
  testthat::expect_gt(length(actual), 0)
  testthat::expect_lte(max(abs(actual - expected)), tolerance)
}

expect_refusal <- function(code, cause, pattern = NULL) {
  testthat::expect_error(code, pattern, class = paste0("semicomp_error_", cause))
}

expect_caution <- function(code, cause, pattern = NULL) {
  value <- NULL
  testthat::expect_warning(value <- code, pattern, class = paste0("semicomp_warning_", cause))
  invisible(value)
}

quietly <- function(code) suppressWarnings(code, classes = "semicomp_warning")

printed <- function(x) gsub("\\s+", " ", paste(utils::capture.output(print(x)), collapse = " "))

# The rows of `actual` that match those of `expected` on the given columns.
matching <- function(actual, expected, by) {
  key <- function(table) do.call(paste, table[by])
  actual[match(key(expected), key(actual)), ]
}

# A small trial with many ties, zero times, and illness on the day of death.
tied_trial <- function(n = 80) {
  time2 <- sample(0:12, n, replace = TRUE)
  event1 <- stats::rbinom(n, 1, 0.5)
  event_l <- stats::rbinom(n, 1, 0.4)
  during <- function(seen) ifelse(seen == 1, floor(stats::runif(n) * (time2 + 1)), time2)
  data.frame(
    time1 = during(event1), event1, time2, event2 = stats::rbinom(n, 1, 0.6),
    time_l = during(event_l), event_l, trt = rep_len(0:1, n),
    x1 = stats::rnorm(n), x2 = stats::rbinom(n, 1, 0.5),
    w = stats::runif(n, 0.5, 2), site = sample(n %/% 4, n, replace = TRUE)
  )
}

rescale_times <- function(data, factor) {
  columns <- intersect(c("time1", "time2", "time_l"), names(data))
  data[columns] <- data[columns] * factor
  data
}

# Runs a function in a new R process, which needs the package to be installed.
in_new_process <- function(fun, ...) {
  testthat::skip_if_not_installed("callr")
  testthat::skip_if(is.null(utils::packageDescription("semicomp")$Built), "not installed")
  callr::r(fun, ..., timeout = 300)
}

draw <- function(plot) {
  grDevices::pdf(NULL)
  on.exit(grDevices::dev.off())
  print(plot)
}

# For the response with delayed entry and visits.
visited <- function(covariates = "1") {
  text <- paste("Scr(time1, event1, time2, event2, entry, last_healthy) ~", covariates)
  stats::as.formula(text, env = parent.frame())
}

model_fixture <- function(name) fixture(paste0("models/", name, ".csv"))

# A short run, of which the tests ask no more than it can give.
briefly_sampled <- function(..., chains = 2, draws = 100) {
  testthat::skip_if_not_installed("posterior")
  suppressWarnings(
    scr_bayes(..., chains = chains, draws = draws),
    classes = c("semicomp_warning_mixing", "semicomp_warning_divergent")
  )
}

# The estimates, and the errors if there are any, against a file of them.
expect_table <- function(actual, expected, tolerance) {
  numbers <- intersect(c("estimate", "std.error"), names(expected))
  actual <- matching(actual, expected, setdiff(names(expected), numbers))
  expect_near(unlist(actual[numbers]), unlist(expected[numbers]), tolerance)
}

# Constant hazards 0.3 exp(0.5 x), 0.15 and 0.5, and a gamma frailty; z and trt do nothing.
constant_cohort <- function(n, seed, end = 5, variance = 0) {
  set.seed(seed)
  x <- stats::rbinom(n, 1, 0.5)
  frailty <- if (variance > 0) stats::rgamma(n, 1 / variance, 1 / variance) else 1
  illness <- stats::rexp(n, frailty * 0.3 * exp(0.5 * x))
  exit <- pmin(illness, stats::rexp(n, frailty * 0.15))
  death <- exit + (exit == illness) * stats::rexp(n, frailty * 0.5)
  censored_at(end = end, data.frame(
    time1 = exit, event1 = 1 * (exit == illness), time2 = death, event2 = 1, x,
    z = stats::rnorm(n), trt = stats::rbinom(n, 1, 0.5)
  ))
}

censored_at <- function(data, end) {
  data$event1 <- data$event1 * (data$time1 <= end)
  data$event2 <- data$event2 * (data$time2 <= end)
  data[c("time1", "time2")] <- lapply(data[c("time1", "time2")], pmin, end)
  data
}

# That cohort's risk of death at x = 0 without a frailty, some time after being healthy.
constant_risk <- function(time) 1 - exp(-0.45 * time) - 6 * (exp(-0.45 * time) - exp(-0.5 * time))

rounded_up <- function(data, unit) {
  data[c("time1", "time2")] <- lapply(
    data[c("time1", "time2")], function(x) ceiling(x / unit) * unit
  )
  data
}

drawn_text <- function(plot, width = 7) {
  withr::local_pdf(NULL, width = width, height = 5)
  find <- function(grob) {
    c(
      if (inherits(grob, "text")) as.character(grob$label),
      unlist(lapply(grob$children[grob$childrenOrder], find), use.names = FALSE)
    )
  }
  table <- if (inherits(plot, "patchwork")) patchwork::patchworkGrob else ggplot2::ggplotGrob
  find(grid::forceGrob(table(plot)))
}

# A band's quantile, from the side that its curvature does not lengthen.
band_critical <- function(band) {
  pmin(band$conf.high - band$estimate, band$estimate - band$conf.low) / band$std.error
}
