# Small, tied and ill-behaved data frames.
random_frame <- function() {
  n <- sample(c(2, 4, 8, 15, 30, 60), 1)
  time2 <- switch(
    sample(4, 1), rexp(n), sample(0:4, n, TRUE), sample(1:3, n, TRUE), exp(8 * rnorm(n))
  )
  event <- function() rbinom(n, 1, sample(c(0.05, 0.5, 0.5, 0.95), 1))
  during <- function() time2 * sample(c(1, 0.5, runif(3)), n, TRUE)
  data.frame(
    time1 = during(), event1 = event(), time2, event2 = event(), time_l = during(),
    event_l = event(),
    trt = sample(rep_len(0:1, n)),
    x1 = switch(sample(5, 1), rnorm(n), rcauchy(n)^3, rep(1, n), time2, rbinom(n, 1, 0.2)),
    x2 = sample(letters[1:3], n, TRUE), w = sample(c(0, 0.01, 1, 1, 5), n, TRUE)
  )
}

# The options for cohorts that a method takes, drawn at random.
cohort_options <- function(method, arguments) {
  data <- arguments[[2]]
  arguments[[2]]$entry <- data$time2 * sample(c(0, 0, 0.3, 0.5, 1), nrow(data), TRUE)
  terms <- c(
    sample(c("1", "x1"), 1), if (runif(1) < 0.4) "strata(x2 == 'a')",
    if (method == "interventional" && runif(1) < 0.3) "illness_time"
  )
  arguments[[1]] <- (if (runif(1) < 0.6) entered else model)(paste(terms, collapse = " + "))
  c(arguments, list(clock = sample(c("study", "reset"), 1)))
}

random_fit <- function(method, data, cohort) {
  arguments <- list(
    model(sample(c("1", "x1", "x1", "x2", "x1 + x2"), 1)), data,
    replicates = sample(c(0, 3), 1), weights = if (runif(1) < 0.3) data$w,
    control = scr_control(
      starts = 2, max_iterations = 150, bootstrap = sample(c("resample", "weights"), 1)
    )
  )
  frailty <- runif(1) < 0.5
  if (cohort) arguments <- cohort_options(method, arguments)
  do.call(paste0("scr_", method), c(arguments, switch(method,
    natural = list(treatment = "trt", estimator = if (frailty && !cohort) "robust" else "weighted"),
    interventional = list(
      treatment = "trt", frailty = frailty,
      confounder = if (runif(1) < 0.5) quote(Surv(time_l, event_l))
    ),
    strata = list(treatment = "trt", prior_sd = if (frailty) 2 else Inf),
    cox_marginal = list(),
    parametric = list(
      family = sample(names(family_words), 1), frailty = frailty,
      clock = sample(c("study", "reset"), 1), treatment = if (runif(1) < 0.5) "trt"
    ),
    list(frailty = frailty)
  )))
}

# What a user would ask of a fit, as numbers.
outputs <- function(fit, data) {
  printed(summary(fit))
  probabilities <- if (is.null(fit$arms)) {
    c(unlist(predict(fit)[3:5]), scr_gof(fit)$randomized)
  } else {
    scr_curves(fit, interval = "band")$estimate
  }
  tables <- list(
    tidy(fit, conf.int = TRUE), if (fit$method != "natural") scr_baseline(fit),
    if (!is.null(fit$arms)) scr_effects(fit, scale = "rmst")
  )
  list(probabilities = probabilities, all = unlist(lapply(tables, Filter, f = is.numeric)))
}

# Whether one seed's data were fitted, and each way in which the result may be at fault.
random_outcome <- function(seed, method, cohort) {
  set.seed(seed)
  data <- random_frame()
  fit <- tryCatch(quietly(random_fit(method, data, cohort)), semicomp_error = identity)
  if (inherits(fit, "error")) {
    return(if (inherits(fit, "semicomp_error_engine")) "engine error" else "refused")
  }
  values <- quietly(outputs(fit, data))
  # A level that is not followed that long gives NA, with a warning of its own.
  bounded <- !is.null(fit$data$level_illness)
  p <- values$probabilities
  explained <- length(fit$notes) > 0 || bounded || all(is.finite(c(p, fit$estimate$coefficients)))
  c(
    "fitted", if (any(is.nan(c(p, values$all)))) "NaN",
    if (any(p < 0 | p > 1 + 1e-9, na.rm = TRUE)) "out of range", if (!explained) "silence"
  )
}

for (case in c(names(fitters), paste(c("natural", "interventional", "cox"), "on cohorts"))) {
  method <- sub(" .*", "", case)
  test_that(paste("random data give a finite result, a warning or a clear error:", case), {
    # Seeds 109 and 213 have a gap that ties with 0, and 177 a hazard ratio that underflows.
    seeds <- c(seq_len(as.integer(Sys.getenv("SEMICOMP_RANDOM_CASES", "60"))), 109, 177, 213)
    outcomes <- lapply(seeds, random_outcome, method, case != method)
    found <- paste(unlist(outcomes), "at seed", rep(seeds, lengths(outcomes)))
    expect_identical(found[!unlist(outcomes) %in% c("fitted", "refused")], character())
    expect_gt(sum(unlist(outcomes) == "fitted"), 3)
  })
}
