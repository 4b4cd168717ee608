#' Tidy a fit
#'
#' @param x A fit.
#' @param conf.int Logical. Whether to add `conf.low` and `conf.high`.
#' @param conf.level Number. The confidence level.
#' @param exponentiate Logical. Whether to give regression coefficients and their limits as hazard,
#'   time or odds ratios. Standard errors, and the parameters of a frailty or a baseline, are left
#'   as they are.
#' @param ... For [scr_natural()], arguments of [scr_effects()] such as `times`; for the others,
#'   `interval` as in [confint()][coef.scr_fit]. `level` stands for `conf.level`.
#' @return `tidy()` gives a data frame with `term`, `estimate`, `std.error`, `statistic` and
#'   `p.value`. Its rows are the coefficients, with their `block`; or, for [scr_natural()], which
#'   has none, the effects, with their `estimand`, `effect` and `time`, and a `contrast` that
#'   keeps mice from pooling different times. For [scr_bayes()] it adds the mean's Monte Carlo error
#'   `mcse`, and `rhat`, `ess_bulk` and `ess_tail`.
#'
#'   `glance()` gives one row: `nobs`, the events `n.illness`, `n.death` and `n.death_after`,
#'   `n.omitted`, `logLik`, `AIC`, `replicates`, `failed` and `converged`. For the regressions it
#'   adds `frailty.variance` and `frailty.p.value`. Last comes `df.residual`. See
#'   [AIC()][AIC.scr_fit] for when that criterion can be compared.
#' @examples
#' fit <- scr_natural(Scr(time1, event1, time2, event2) ~ 1, scr_example("colon"), "trt")
#' tidy(fit, conf.int = TRUE, times = 1825)
#' glance(fit)
#' @export
tidy.scr_fit <- function(x, conf.int = FALSE, conf.level = 0.95, # nolint: object_name_linter.
                         exponentiate = FALSE, ...) {
  x <- open_pooled(x)
  check_flag(conf.int, "conf.int")
  check_flag(exponentiate, "exponentiate")
  arguments <- list(...)
  if ("level" %in% names(arguments)) {
    if (!missing(conf.level)) abort("argument", "`level` is `conf.level`.\nGive only one of them.")
    conf.level <- arguments[["level"]] # nolint: object_name_linter.
    arguments$level <- NULL
  }
  check_between(conf.level, "conf.level", 0, 1)
  table <- if (gives(x, "coefficients")) {
    question_dots(arguments, c("interval", tidier_arguments), if (gives(x, "effects")) {
      "These are the fit's coefficients; `scr_effects()` gives its effects."
    })
    tidy_coefficients(x, conf.level, exponentiate, arguments[["interval"]])
  } else {
    tidy_effects(x, conf.level, exponentiate, arguments)
  }
  # mice passes this, and would otherwise take the residuals' columns for the subjects.
  if ("effects" %in% names(arguments)) table$nobs <- rep(length(x$rows), nrow(table))
  if (conf.int) table else table[setdiff(names(table), c("conf.low", "conf.high"))]
}

#' @param fit A fit without coefficients.
#' @param level Number.
#' @param exponentiate Logical.
#' @param arguments List of arguments of `scr_effects()`, or of those that mice passes.
#' @noRd
tidy_effects <- function(fit, level, exponentiate, arguments) {
  if (exponentiate) {
    abort("argument", "The effects of this fit are differences: drop `exponentiate`.")
  }
  arguments[intersect(names(arguments), tidier_arguments)] <- NULL
  check_names(names(arguments), effect_options)
  request <- do.call(read_request, c(list(fit), arguments, level = level))
  warn_cautions(fit, request)
  effects <- effect_frame(fit, request)
  effects$term <- paste0(effects$estimand, ":", effects$effect)
  effects$statistic <- without_nan(effects$estimate / effects$std.error)
  effects$contrast <- paste("time", number_text(effects$time, 15))
  first <- c("term", "estimand", "effect", "time", tidy_columns, "contrast")
  effects[union(first, names(effects))]
}

# What mice and table makers pass to any model's tidiers.
tidier_arguments <- c("effects", "parametric", "dfcom", "component", "quick", "robust", "verbose")

effect_options <- c("times", "estimand", "scale", "reference", "interval", "outcome", "cause")

#' @param fit A model-based fit.
#' @param level Number.
#' @param exponentiate Logical.
#' @param interval String or `NULL`.
#' @noRd
tidy_coefficients <- function(fit, level, exponentiate, interval = NULL) {
  check_interval(interval %||% "wald", fit, c("wald", "percentile"))
  warn_coefficients(fit, level, interval)
  table <- coefficient_table(fit, level, interval)
  ratios <- exponentiate & is_ratio(fit)
  for (name in c("estimate", "conf.low", "conf.high")) {
    table[[name]][ratios] <- exp(table[[name]][ratios])
  }
  table
}

tidy_columns <- c("estimate", "std.error", "statistic", "p.value", "conf.low", "conf.high")

#' @rdname tidy.scr_fit
#' @export
glance.scr_fit <- function(x, ...) {
  question_dots(match.call(expand.dots = FALSE)$..., tidier_arguments)
  x <- open_fit(x, what = "`glance()`")
  events <- lapply(transition_events(x$data), sum)
  likelihood <- if (gives(x, "coefficients")) stats::logLik(x)
  row <- data.frame(
    nobs = stats::nobs(x), stats::setNames(events, paste0("n.", transitions)),
    n.omitted = length(x$omitted), logLik = as.double(likelihood %||% NA),
    AIC = if (is.null(likelihood)) NA_real_ else glanced_aic(x),
    replicates = if (is_posterior(x)) 0L else replicate_count(x), failed = failure_count(x),
    converged = fit_status(x) == "converged"
  )
  if (gives(x, "transitions")) {
    row$frailty.variance <- unname(x$estimate$coefficients["frailty:variance"])
    row$frailty.p.value <- x$frailty_test$p.value %||% NA_real_
  }
  row$df.residual <- stats::df.residual(x)
  row
}

#' @importFrom stats nobs
#' @export
nobs.scr_fit <- function(object, ...) length(object$rows)
