# How often each warning sounds on sound data: 200 samples of each design at n = 1,000,
# fitted with the defaults. No warning of a fit or its results depends on the replicates, but for
# that of their failures, which the other studies count.
response <- function(right) as.formula(call("~", quote(Scr(time1, event1, time2, event2)), right))
three_parts <- response(quote(x1 + x2 | x2 + x3 | x1 + x2 + x4))

warning_designs <- c(
  lapply(c(`natural, setting 1` = 1, `natural, setting 2` = 2, `natural, setting 3` = 3), \(k) {
    function() scr_natural(response(1), scr_simulate("natural", 1000, setting = k), "trt")
  }),
  lapply(c(`interventional, setting 1` = 1, `interventional, setting 2` = 2), \(k) {
    function() {
      scr_interventional(
        response(quote(x1 + x2 + x3)), scr_simulate("interventional", 1000, setting = k), "trt",
        confounder = quote(Surv(time_l, event_l)), frailty = k == 2, replicates = 0
      )
    }
  }),
  strata = function() {
    scr_strata(response(quote(x1 + x2)), scr_simulate("strata", 1000), "trt", replicates = 0)
  },
  lapply(c(`AFT, variance 0.5` = 0.5, `AFT, variance 1` = 1, `AFT, variance 2` = 2), \(v) {
    function() scr_aft(three_parts, scr_simulate("aft", 1000, variance = v), replicates = 0)
  }),
  lapply(c(`Cox, variance 0.5` = 0.5, `Cox, variance 1` = 1, `Cox, variance 2` = 2), \(v) {
    function() scr_cox(three_parts, scr_simulate("aft", 1000, variance = v))
  }),
  `marginalized Cox` = function() {
    scr_cox_marginal(response(quote(x1 + x2)), scr_simulate("cox_marginal", 1000), 50)
  },
  lapply(setNames(nm = c("weibull", "piecewise", "spline", "lognormal", "spline_aft")), \(family) {
    function() {
      data <- scr_simulate("parametric", 1000, family = sub("^[ps].*", "weibull", family))
      scr_parametric(response(quote(trt + x1)), data, family)
    }
  }),
  `weibull, sampled` = function() {
    scr_bayes(response(quote(trt + x1)), scr_simulate("parametric", 1000))
  },
  `natural, robust` = function() {
    data <- scr_simulate("interventional", 1000)
    scr_natural(response(quote(x1 + x2 + x3)), data, "trt", estimator = "robust")
  },
  lapply(c(`default family with arms` = "study", `the same, reset clock` = "reset"), \(clock) {
    function() {
      data <- scr_simulate("parametric", 1000, clock = clock)
      scr_parametric(response(quote(x1)), data, clock = clock, treatment = "trt")
    }
  }),
  `piecewise with arms` = function() {
    data <- scr_simulate("parametric", 1000)
    scr_parametric(response(quote(x1)), data, "piecewise", treatment = "trt")
  },
  `default family with arms and visits` = function() {
    formula <- Scr(time1, event1, time2, event2, last_healthy = last_healthy) ~ x1
    scr_parametric(formula, scr_simulate("parametric", 1000, visits = 1), treatment = "trt")
  },
  `default family with arms, entry and visits` = function() {
    data <- study_of("parametric")$simulate(list(seen = "cohort", family = "", clock = "reset"))
    formula <- Scr(time1, event1, time2, event2, entry, last_healthy) ~ x1
    scr_parametric(formula, data, clock = "reset", treatment = "trt")
  },
  `default family with arms, sampled` = function() {
    data <- scr_simulate("parametric", 1000)
    scr_bayes(response(quote(x1)), data, chains = 2, draws = 600, treatment = "trt")
  },
  lapply(c(
    `natural, reset clock` = 1, `natural, entry` = 2, `natural, reset clock and entry` = 3,
    `interventional, reset clock and entry` = 4, `Cox, entry` = 5, `Cox, reset clock and entry` = 6
  ), \(k) {
    function() {
      cell <- study_of("cohorts")$cells[k, ]
      data <- study_of("cohorts")$simulate_cohort(cell)
      entered <- function(right) update(Scr(time1, event1, time2, event2, entry) ~ 1, right)
      switch(cell$fit,
        natural = scr_natural(entered(~1), data, "trt", clock = cell$clock),
        Cox = scr_cox(entered(~ trt + x), data, clock = cell$clock),
        scr_interventional(entered(~x), data, "trt", replicates = 0, clock = cell$clock)
      )
    }
  }),
  `interventional, five strata` = function() {
    data <- transform(scr_simulate("interventional", 1000), site = rep(1:5, 200))
    scr_interventional(response(quote(x1 + x2 + x3 + strata(site))), data, "trt", replicates = 0)
  },
  `Cox, five strata` = function() {
    data <- transform(scr_simulate("parametric", 1000), site = rep(1:5, 200))
    scr_cox(response(quote(trt + x1 + strata(site))), data)
  },
  `interventional, three arms and four parts` = function() {
    fit <- scr_interventional(response(quote(x)), three_arms(), "dose", replicates = 0)
    scr_effects(fit, scr_at_risk(fit)$time, split = "four")
    fit
  },
  `Cox, effects of a variable` = function() {
    fit <- scr_cox(response(quote(dose + x)), three_arms(), frailty = FALSE)
    scr_effects(fit, 3, treatment = "dose")
    fit
  },
  `natural, subgroups and hidden confounding` = function() {
    data <- three_arms()
    fit <- scr_natural(response(quote(x)), data, "dose")
    scr_subgroups(fit, ~two, 3, data)
    scr_sensitivity(fit, 1, 3)
    fit
  },
  lapply(c(`interventional, causes` = "interventional", `Cox, causes` = "Cox"), \(fit) {
    function() study_of("causes")$analyse(list(fit = fit, design = "study clock", n = 1000))$fit
  }),
  `Cox, effects on death after illness in strata` = function() {
    data <- transform(three_arms(), site = 1:5)
    fit <- scr_cox(response(quote(dose + x + strata(site))), data, frailty = FALSE)
    scr_effects(fit, 3, treatment = "dose", treated = 2, outcome = "death_after")
    fit
  },
  `Cox, a marker that is measured yearly and at the illness` = function() {
    data <- transform(scr_simulate("parametric", 1000), id = 1:1000)
    data[c("time1", "time2")] <- ceiling(52 * data[c("time1", "time2")]) / 52
    visits <- unique(rbind(
      expand.grid(id = data$id, at = 0:max(data$time2)), data.frame(id = data$id, at = data$time1)
    ))
    visits$x1 <- rnorm(nrow(visits))
    # nolint start: object_usage_linter.
    rows <- survival::tmerge(data[names(data) != "x1"], data, id, tstop = time2)
    rows <- survival::tmerge(rows, visits, id, x1 = tdc(at, x1))
    # nolint end
    scr_cox(response(quote(trt + x1)), rows, frailty = FALSE, id = "id")
  }
)

three_arms <- function() {
  study <- study_of("effects")
  study$simulate_effects(study$cells[2, ], 1000)
}

#' @param name String. A study whose design is borrowed.
study_of <- function(name) {
  study <- new.env()
  sys.source(file.path("validation", paste0("study-", name, ".R")), study)
  study
}

#' The causes of the warnings that a fit gives, with its summary and its results at the times shown
#' @param design Function that simulates a sample and fits it.
causes_heard <- function(design) {
  heard <- character()
  withCallingHandlers(
    {
      fit <- design()
      times <- scr_at_risk(fit)$time
      if (!is.null(summary(fit)$effects)) scr_effects(fit)
      scr_baseline(fit, unique(times))
      if (!is.null(glance(fit)$frailty.variance)) {
        typical <- data.frame(
          trt = 0:1, dose = 0:1, x = 0, x1 = 0, x2 = 0, x3 = 0, x4 = 0, site = 1
        )
        predict(fit, typical, unique(times))
        predict(fit, typical, unique(times), "after_illness", illness_time = times[2])
      }
    },
    semicomp_warning = function(w) {
      heard <<- union(heard, sub("semicomp_warning_", "", class(w)[1]))
      invokeRestart("muffleWarning")
    }
  )
  heard
}

#' @param samples Integer.
count_warnings <- function(samples) {
  jobs <- lapply(seq_along(warning_designs), function(stream) {
    future::future(seed = NULL, packages = "semicomp", globals = list(
      design = warning_designs[[stream]], seeds = 9e6 + 1e4 * stream + seq_len(samples)
    ), {
      source(file.path("validation", "warnings.R"))
      options(semicomp.threads = 1)
      unlist(lapply(seeds, function(seed) { # nolint: object_usage_linter.
        set.seed(seed, "Mersenne-Twister", "Inversion", "Rejection")
        suppressMessages(causes_heard(design)) # nolint: object_usage_linter.
      }))
    })
  })
  heard <- vapply(jobs, function(job) {
    counts <- table(future::value(job))
    paste(names(counts), counts, collapse = ", ")
  }, "")
  data.frame(design = names(warning_designs), samples, warnings = heard)
}
