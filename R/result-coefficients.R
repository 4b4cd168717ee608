#' Coefficients of a model-based fit
#'
#' Coefficients are named `block:term`. An aliased one is `NA`. One is `Inf` or `-Inf` if the events
#' all fall in one group whenever both are at risk. A replicate in which a coefficient is not finite
#' is left out for that coefficient alone: past 5% of the replicates that warns, and past 25% its
#' standard error is `NA`. So is that of a frailty parameter which is 0 in every replicate. Wald
#' limits for a frailty parameter stop at zero. For [scr_bayes()] limits are always quantiles.
#' Its `logLik()` and that of [scr_cox_marginal()] have no degrees of freedom, and so no
#' [AIC()][AIC.scr_fit].
#'
#' @param object A fit from any function but [scr_natural()], which has no model; or, but
#'   for `logLik()`, such fits pooled by [scr_pool()].
#' @param parm Character or integer vector. The coefficients wanted; by default, all.
#' @param level Number. The confidence level.
#' @param interval String or `NULL`. `"wald"`, or `"percentile"` if there are replicates. `NULL`
#'   means Wald's limits, but likelihood limits for the frailty's variance in [scr_cox()].
#' @param ... Not used, with a warning.
#' @return As for [stats::coef()], [stats::vcov()], [stats::confint()] and [stats::logLik()].
#'   Variances are `NA` if the method has no analytic ones and there are no replicates.
#' @examples
#' set.seed(1)
#' fit <- scr_interventional(Scr(time1, event1, time2, event2) ~ node4, scr_example("colon"), "trt")
#' cbind(coef(fit), confint(fit))
#' logLik(fit)
#' @importFrom stats coef vcov confint logLik
#' @export
coef.scr_fit <- function(object, ...) {
  question_dots(match.call(expand.dots = FALSE)$..., "complete")
  object <- open_pooled(object, "coefficients", "`coef()`", effects_instead)
  object$estimate$coefficients
}

#' @rdname coef.scr_fit
#' @export
vcov.scr_fit <- function(object, ...) {
  question_dots(match.call(expand.dots = FALSE)$..., "complete")
  object <- open_pooled(object, "coefficients", "`vcov()`", effects_instead)
  warn_coefficients(object)
  coefficient_covariance(object)
}

#' @rdname coef.scr_fit
#' @export
confint.scr_fit <- function(object, parm, level = 0.95, interval = NULL, ...) {
  question_dots(match.call(expand.dots = FALSE)$...)
  object <- open_pooled(object, "coefficients", "`confint()`", effects_instead)
  check_between(level, "level", 0, 1)
  check_interval(interval %||% "wald", object, c("wald", "percentile"))
  warn_coefficients(object, level, interval)
  table <- coefficient_table(object, level, interval)
  percent <- paste(number_text(100 * (1 + c(-1, 1) * level) / 2), "%")
  limits <- matrix(
    c(table$conf.low, table$conf.high), ncol = 2, dimnames = list(table$term, percent)
  )
  if (missing(parm)) {
    return(limits)
  }
  guarded(limits[parm, , drop = FALSE], "argument", "`parm`", "Use the names that `coef()` gives.")
}

#' @rdname coef.scr_fit
#' @export
logLik.scr_fit <- function(object, ...) {
  question_dots(match.call(expand.dots = FALSE)$..., "REML")
  object <- open_fit(object, "coefficients", "`logLik()`", effects_instead)
  structure(
    object$estimate$log_likelihood,
    df = if (traits(object)$likelihood) {
      sum(!is.na(object$estimate$coefficients) & !is_fixed(object))
    } else {
      NA_integer_
    },
    nobs = stats::nobs(object), class = "logLik"
  )
}

effects_instead <- "This one has no model: `scr_effects()` gives its estimates."

#' @param blocks Character vector of blocks' names.
#' @noRd
is_frailty <- function(blocks) without_arm(blocks) == "frailty"

#' Which coefficients are a baseline's parameters
#' @param fit A model-based fit.
#' @noRd
is_baseline <- function(fit) fit$blocks[["baseline"]] %||% logical(nrow(fit$blocks))

#' Which coefficients are the logs of ratios
#' @param fit A model-based fit.
#' @noRd
is_ratio <- function(fit) !is_frailty(fit$blocks$block) & !is_baseline(fit)

#' Which coefficients the user fixed
#' @param fit A model-based fit.
#' @noRd
is_fixed <- function(fit) is_frailty(fit$blocks$block) & !is.null(fit$options$frailty_sd)

#' The usable replicates' coefficients, `NA` where they are not finite
#' @param fit A model-based fit.
#' @return A matrix with a row per coefficient, whose attribute `lost` is each row's share of `NA`.
#' @noRd
coefficient_draws <- function(fit) {
  estimate <- fit$estimate$coefficients
  draws <- fit[["replicates"]]$coefficients %||% matrix(0, length(estimate), 0)
  draws <- draws[, usable_replicates(fit), drop = FALSE]
  draws[!is.finite(draws)] <- NA
  lost <- ifelse(is.finite(estimate) & ncol(draws) > 0, rowMeans(is.na(draws)), 0)
  draws[!is.finite(estimate) | is_fixed(fit) | lost > failure_limits[["withhold"]], ] <- NA
  structure(widened_draws(fit, draws), lost = lost)
}

#' What must be said about coefficients that many replicates could not estimate, or `NULL`
#' @param fit A model-based fit.
#' @noRd
lost_draws_text <- function(fit) {
  lost <- attr(coefficient_draws(fit), "lost")
  lost <- lost[lost > failure_limits[["warn"]]]
  if (length(lost) > 0) {
    paste0(
      "Some coefficients were infinite or aliased in many replicates: ",
      enumerate(paste0(ticked(names(lost)), " (", round(100 * lost), "%)")), ". Their intervals ",
      "rest on the others and are too narrow, or are NA past 25%. Merge rare categories, or use ",
      "`scr_control(bootstrap = \"weights\")`."
    )
  }
}

#' What must be said wherever the coefficients' intervals are shown
#' @param fit A model-based fit.
#' @param level Number.
#' @param interval String or `NULL`.
#' @noRd
coefficient_cautions <- function(fit, level = 0.95, interval = NULL) {
  said_of_each(fit, function(one) {
    c(failure_text(one), lost_draws_text(one), few_draws_text(one, level, interval))
  })
}

#' @param fit,level,interval As for `coefficient_cautions()`.
#' @noRd
warn_coefficients <- function(fit, level = 0.95, interval = NULL) {
  text <- coefficient_cautions(fit, level, interval)
  if (length(text) > 0) warn("replicates", paste(text, collapse = " "))
}

#' @param fit A model-based fit.
#' @noRd
coefficient_covariance <- function(fit) {
  if (is_pooled(fit)) {
    return(Reduce(`+`, pooled_covariances(fit)))
  }
  names <- names(fit$estimate$coefficients)
  draws <- coefficient_draws(fit)
  covariance <- if (replicate_count(fit) == 0) {
    found <- fit$estimate$covariance %||%
      if (traits(fit)$analytic) run_task(fit, "coefficient_covariance")$values
    without_nan(found %||% NA_real_)
  } else if (ncol(draws) > 1 && nrow(draws) > 0) {
    stats::cov(t(draws), use = "pairwise.complete.obs")
  }
  size <- length(names)
  covariance <- matrix(covariance %||% NA_real_, size, size, dimnames = list(names, names))
  finite <- is.finite(fit$estimate$coefficients) & !diag(covariance) %in% 0
  replace(covariance, !outer(finite, finite), NA)
}

#' @param fit A model-based fit.
#' @param level Number.
#' @param interval String, or `NULL` for the fit's own.
#' @return A data frame with `term`, `block`, the `tidy_columns` and a posterior's `mixing`.
#' @noRd
coefficient_table <- function(fit, level, interval = NULL) {
  estimate <- fit$estimate$coefficients
  values <- across_fits(fit, function(one) {
    list(
      estimate = unname(one$estimate$coefficients), draws = coefficient_draws(one),
      variance = unname(diag(coefficient_covariance(one))), df = cluster_df(one)
    )
  })
  table <- estimate_columns(values, level, check_interval(interval %||% "wald", fit))
  tested <- replace(table$std.error, is_baseline(fit) | is_posterior(fit), NA)
  table$statistic <- without_nan(table$estimate / tested)
  table$p.value <- wald_p(table$estimate, tested, values$df)
  # A Wald test does not hold on the boundary.
  frailty <- is_frailty(fit$blocks$block)
  table$statistic[frailty] <- fit$frailty_test$statistic %||% NA
  table$p.value[frailty] <- fit$frailty_test$p.value %||% NA
  table$conf.low[frailty] <- pmax(0, table$conf.low[frailty])
  limits <- if (is.null(interval) && !is_pooled(fit)) frailty_limits(fit, level)
  if (!is.null(limits)) {
    table$conf.low[frailty] <- limits[1]
    table$conf.high[frailty] <- limits[2]
  }
  list2DF(c(
    list(term = as.character(names(estimate)), block = fit$blocks$block), table[tidy_columns],
    fit[["mixing"]], pooled_columns(values)
  ))
}
