#' Parametric illness-death models by posterior sampling
#'
#' Samples the models of [scr_parametric()] with the no-U-turn sampler, a chain to a thread. The
#' priors keep every parameter finite, so it also serves where events are too few for maximum
#' likelihood. It needs the posterior package.
#'
#' @inheritParams scr_parametric
#' @param chains Integer. The number of chains.
#' @param draws Integer. The draws that each chain keeps, after 200 that tune its step.
#' @param weights,cluster Refused, since a posterior has no sandwich: use [scr_parametric()].
#' @param prior_sd Number. The prior standard deviation of each coefficient, per standard deviation
#'   of its column.
#'
#' @section Priors:
#' Columns are centred and scaled, and time is in units of a transition's geometric mean event time.
#'
#' | Parameter | Prior |
#' |---|---|
#' | regression coefficient | normal, 0 and `prior_sd` |
#' | square root of the frailty's variance | exponential, 1 |
#' | Weibull's log cumulative hazard at the unit; log-normal's intercept | normal, 0 and 10 |
#' | `log_shape`, `log_sd` | normal, 0 and 2 |
#' | mean of the `log_rate` terms; each step between them | normal, log crude rate and 10; 0 and 1 |
#' | mean of the `log_cumhaz` terms; each slope between them | normal, 0 and 10, hazards positive |
#'
#' With few deaths after illness, the two families of time ratios can mix badly on the study clock.
#' Knots are fixed. Unlike an inverse gamma, the prior of the variance does not rule out 0.
#'
#' @section Reading the result:
#' Estimates are posterior means, `std.error` is the posterior standard deviation, and limits are
#' quantiles. There are no p-values. Effects and baselines use up to 1,000 of the draws; effects
#' also weigh the subjects anew in each, for the spread of their covariates.
#'
#' The fit warns of any divergence, of a rank-normalised split R-hat over 1.01, and of a bulk or
#' tail effective size under 400. [tidy()][tidy.scr_fit] has them all with the Monte Carlo errors,
#' `plot(fit, type = "trace")` shows the chains, and `posterior::as_draws_df()` gives the draws.
#' `set.seed()` fixes them, for any number of threads.
#'
#' @return A fit of class `scr_bayes` and `scr_fit`, with the coefficients and methods of
#'   [scr_parametric()].
#' @references Hoffman MD, Gelman A (2014). The No-U-Turn sampler. *Journal of Machine Learning
#'   Research* 15, 1593-1623.
#' @examplesIf requireNamespace("posterior", quietly = TRUE)
#' set.seed(1)
#' trial <- scr_simulate("parametric", 300)
#' fit <- scr_bayes(Scr(time1, event1, time2, event2) ~ trt + x1, trial, "piecewise",
#'   df = 3, chains = 2
#' )
#' fit
#' plot(fit, type = "trace", parm = c("illness:trt", "frailty:variance"))
#' @export
scr_bayes <- function(formula, data, family = "weibull", frailty = TRUE, chains = 4, draws = 1000,
                      ..., subset = NULL, weights = NULL, cluster = NULL,
                      na.action = stats::na.omit, # nolint: object_name_linter.
                      control = scr_control(), df = NULL, clock = "study", treatment = NULL,
                      treated = NULL, prior_sd = 2.5, from = NULL, knots = NULL) {
  if (!requireNamespace("posterior", quietly = TRUE)) {
    abort("package", "`scr_bayes()` needs the package posterior to check its chains.\nInstall it.")
  }
  fit <- new_fit("bayes", c(family_options(family, frailty, clock), list(
    chains = check_count(chains, "chains", 1, 100),
    chain_length = check_count(draws, "draws", 50, 1e5),
    prior_sd = check_within(prior_sd, "prior_sd", 1e-3, 1e3)
  )))
  if (needs_sandwich(fit)) {
    abort(
      "weights", "`scr_bayes()` does not support weights or clusters: its intervals would ignore ",
      "them.\nUse `scr_parametric()`, whose sandwich errors allow for both."
    )
  }
  # Each draw weighs the subjects' covariates by the Bayesian bootstrap.
  fit$control$bootstrap <- "weights"
  # Only an accelerated spline's knots need a regression that has a maximum.
  fit <- prepare_family(fit, from, spare = if (family == "spline_aft") 2 else -Inf)
  sample_family(fit, !missing(family), df, knots)
}

#' Sample, warn and keep the risks that a printout needs
#' @param fit,named,df,knots As for `estimate_family()`.
#' @noRd
sample_family <- function(fit, named, df, knots) {
  chains <- fit$options$chains
  draws <- fit$options$chain_length
  fit <- estimate_family(fit, named, df, knots, function(fit) {
    columns <- sum(lengths(lapply(fit$designs, `[[`, "columns")))
    check_heap(6 * chains * draws * (sum(fit$family$terms) + columns))
    progress <- progress_bar(fit$control, "Sampling", chains * (draws + 200))
    add_draws(add_family_estimate(fit, progress))
  })
  fit <- note_family(note_regression(note_mixing(fit)))
  if (fit$estimate$coarse == 1) {
    fit <- add_note(
      fit, "quadrature", "The draws sit where a density is too narrow to integrate, as when a ",
      "standard deviation runs towards 0, so they cannot be trusted. Try `frailty = FALSE`, the ",
      "other `clock` or another `family`."
    )
  }
  if (!is.null(fit$arms)) {
    times <- default_times(fit)
    fit$cache <- c(list(times = times), risk_values(fit, times, area = FALSE))
  }
  fit
}

#' Keep the draws where other fits keep their replicates, and make the estimates their means
#' @param fit An `scr_bayes` with its estimate.
#' @noRd
add_draws <- function(fit) {
  count <- fit$options$chains * fit$options$chain_length
  coefficients <- matrix(without_nan(fit$estimate$draw_coefficients), ncol = count)
  fit$replicates <- list(
    coefficients = coefficients, parameters = matrix(fit$estimate$draw_parameters, ncol = count),
    status = numeric(count)
  )
  fit$estimate[c("draw_coefficients", "draw_parameters")] <- NULL
  fit$estimate$coefficients[] <- rowMeans(coefficients)
  fit$solutions[1, -(1:3)] <- as.list(fit$estimate$coefficients)
  fit
}
