# Each family on scr_simulate("parametric"), by maximum likelihood and by sampling. All but the
# log-normal are fitted to its Weibull data, which pieces and B-splines can only approximate. In a
# "cohort", entry is uniform from 0 to 1 among the healthy, and visits are 0.5 apart.
cells <- read.csv(strip.white = TRUE, text = "
  family,     clock, seen,     sampled, samples, small
  weibull,    study, exact,    FALSE,   500,     TRUE
  weibull,    reset, cohort,   FALSE,   300,     TRUE
  weibull,    study, clusters, FALSE,   500,     FALSE
  piecewise,  study, exact,    FALSE,   500,     TRUE
  piecewise,  reset, cohort,   FALSE,   100,     FALSE
  spline,     study, exact,    FALSE,   500,     FALSE
  spline,     reset, cohort,   FALSE,   100,     FALSE
  lognormal,  reset, exact,    FALSE,   500,     TRUE
  lognormal,  study, cohort,   FALSE,   100,     FALSE
  spline_aft, study, exact,    FALSE,   500,     TRUE
  spline_aft, reset, cohort,   FALSE,   100,     FALSE
  weibull,    study, exact,    TRUE,    200,     FALSE
  piecewise,  study, exact,    TRUE,    100,     FALSE
  spline_aft, study, exact,    TRUE,    100,     FALSE
")
cells$cell <- with(cells, paste0(
  family, ", ", clock, " clock",
  c(exact = "", cohort = ", entry and visits", clusters = ", weights and clusters")[seen],
  ifelse(sampled, ", sampled", "")
))
cells$replicates <- 0
cells$stream <- seq_len(nrow(cells))
blocks <- c("illness", "death", "death_after")

#' @param cell One row of `cells`.
truth <- function(cell) {
  factor <- switch(cell$family, lognormal = -1, spline_aft = -1 / c(1.2, 1.4, 1), 1)
  slopes <- cbind(c(-0.6, -0.2, -0.3), c(0.5, 0.3, 0.4)) * factor
  baselines <- if (cell$family == "lognormal") {
    -plnorm(1, c(0.3, 1, 0.2), lower.tail = FALSE, log.p = TRUE)
  } else {
    c(0.5, 0.2, 0.6)
  }
  c(
    setNames(as.vector(slopes), outer(blocks, c(":trt", ":x1"), paste0)), `frailty:variance` = 1,
    setNames(baselines, paste(blocks, "baseline"))
  )
}

#' @param cell One row of `cells`.
simulate <- function(cell) {
  data <- scr_simulate(
    "parametric", c(exact = 1000, cohort = 2000, clusters = 600)[[cell$seen]],
    family = if (cell$family == "lognormal") "lognormal" else "weibull", clock = cell$clock,
    visits = if (cell$seen == "cohort") 0.5 else 0
  )
  data$unit <- seq_len(nrow(data))
  data$entry <- 0
  if (cell$seen == "clusters") data <- data[rep(data$unit, sample(3, nrow(data), TRUE)), ]
  if (cell$seen != "cohort") {
    return(cbind(data, last_healthy = data$time1))
  }
  # Entry is at a visit of the first unit of time, which must find the subject healthy.
  data <- data[data$last_healthy > 0, ]
  data$entry <- data$last_healthy %% 0.5 + 0.5 * rbinom(nrow(data), 1, 0.5)
  utils::head(data[data$entry < data$last_healthy + 1e-9, ], 1000)
}

#' @param cell One row of `cells`.
analyse <- function(cell) {
  data <- simulate(cell)
  formula <- Scr(time1, event1, time2, event2, entry, last_healthy) ~ trt + x1
  clustered <- cell$seen == "clusters"
  fit <- if (cell$sampled) {
    scr_bayes(formula, data, cell$family, chains = 2, draws = 500, clock = cell$clock)
  } else {
    scr_parametric(
      formula, data, cell$family,
      clock = cell$clock, weights = if (clustered) runif(nrow(data), 0.2, 2),
      cluster = if (clustered) "unit"
    )
  }
  terms <- tidy(fit, conf.int = TRUE)
  baselines <- scr_baseline(fit, 1)
  checked <- !cell$sampled && (cell$family == "weibull" || cell$cell == "spline_aft, study clock")
  own <- if (checked) scr_check(fit)$p.value[1 + (cell$clock == "reset")]
  list(fit = fit, tables = c(
    list(
      cbind(terms, quantity = terms$term)[terms$term %in% names(truth(cell)), ],
      cbind(baselines, quantity = paste(baselines$block, "baseline"))
    ),
    if (checked) list(data.frame(quantity = "test clock", estimate = as.double(own >= 0.05)))
  ))
}
