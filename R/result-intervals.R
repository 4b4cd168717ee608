#' @param draws Matrix with a column per draw, in which `NA` draws are skipped.
#' @return The variance of each row; `NA` with fewer than two draws.
#' @noRd
row_variances <- function(draws) {
  count <- rowSums(!is.na(draws))
  squares <- rowSums((draws - rowMeans(draws, na.rm = TRUE))^2, na.rm = TRUE)
  ifelse(count > 1, squares / (count - 1), NA_real_)
}

#' @param level Number.
#' @param df Numeric vector of degrees of freedom, or `NULL` for the normal law.
#' @noRd
critical_value <- function(level, df = NULL) stats::qt((1 + level) / 2, df %||% Inf)

#' @param estimate,error Numeric vectors.
#' @param df As for `critical_value()`.
#' @return Two-sided p-values; `NA` where there is no variance.
#' @noRd
wald_p <- function(estimate, error, df = NULL) {
  as.double(2 * stats::pt(-abs(estimate / ifelse(error > 0, error, NA_real_)), df %||% Inf))
}

#' The kind of interval to give; a posterior's are its quantiles
#' @param interval Any object.
#' @param fit An `scr_fit`.
#' @param choices Character vector.
#' @noRd
check_interval <- function(interval, fit, choices = c("wald", "percentile", "band")) {
  if (is_pooled(fit)) {
    return(check_choice(interval, "interval", setdiff(choices, "percentile")))
  }
  check_choice(interval, "interval", choices)
  if (interval == "percentile" && replicate_count(fit) == 0) {
    abort(
      "replicates", "Percentile intervals need bootstrap replicates, and this fit has none.\n",
      "Refit with `replicates = 1000` or so."
    )
  }
  if (interval == "wald" && is_posterior(fit)) "percentile" else interval
}

#' Confidence limits
#' @param values List of `estimate`, `variance`, `draws`, for a band `series`, and perhaps `df` and
#'   `curvature`.
#' @param level Number.
#' @param interval String.
#' @param link String. The scale on which Wald limits are symmetric.
#' @return A list of `conf.low` and `conf.high`.
#' @noRd
confidence_limits <- function(values, level, interval, link = "identity") {
  estimate <- values$estimate
  if (interval == "percentile") {
    # With few clusters the tails are those that t's limits would cut from a normal law.
    tails <- stats::pnorm(c(-1, 1) * critical_value(level, values$df[1]))
    limits <- vapply(seq_along(estimate), function(k) {
      stats::quantile(values$draws[k, ], tails, na.rm = TRUE, names = FALSE)
    }, numeric(2))
    limits[, is.na(values$variance)] <- NA
    return(list(conf.low = limits[1, ], conf.high = limits[2, ]))
  }
  critical <- if (interval == "band") band_quantiles(values, level) else critical_value(level)
  if (!is.null(values$df)) critical <- -stats::qt(stats::pnorm(-critical), values$df)
  reach <- critical * sqrt(values$variance)
  # A probability of 0 or 1, or a hazard of 0, has no place on the link's scale.
  limit <- switch(link,
    identity = function(change) estimate + change,
    logit = function(change) {
      inside <- estimate > 0 & estimate < 1
      moved <- stats::plogis(stats::qlogis(estimate) + change / (estimate * (1 - estimate)))
      as.double(ifelse(inside, moved, pmin(1, pmax(0, estimate + change))))
    },
    log = function(change) {
      as.double(ifelse(estimate > 0, estimate * exp(change / estimate), pmax(0, change)))
    }
  )
  # Only the side that a band curves to is moved, so that it still holds the Wald limits.
  further <- ifelse(reach > 0 & reach < Inf, critical^2 * (values$curvature %||% 0), 0)
  list(conf.low = limit(pmin(further, 0) - reach), conf.high = limit(pmax(further, 0) + reach))
}

#' The columns from `estimate` to `conf.high`
#' @param values,level,interval,link As for `confidence_limits()`.
#' @param least,most Numeric vectors. The values that are possible.
#' @noRd
estimate_columns <- function(values, level, interval, link = "identity", least = -Inf, most = Inf) {
  if (link == "logit") {
    # A probability that is 0 or 1 but for rounding has only rounding for a variance.
    certain <- which(pmin(values$estimate, 1 - values$estimate) < 1e-13 & values$variance < 1e-18)
    values$variance[certain] <- 0
  }
  limits <- confidence_limits(values, level, interval, link)
  c(
    list(estimate = values$estimate, std.error = sqrt(values$variance)),
    open_limits(lapply(limits, function(limit) pmin(pmax(limit, least), most)))
  )
}

#' Withhold limits that coincide: the data then show no variation, which is not to know the value
#' @param limits List of `conf.low` and `conf.high`.
#' @noRd
open_limits <- function(limits) lapply(limits, replace, which(limits[[1]] >= limits[[2]]), NA)
