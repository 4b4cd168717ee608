#' The proportion mediated
#'
#' The indirect effect over the sum of the direct and indirect effects, with Fieller's limits.
#'
#' The ratio is a proportion only when the two effects have one sign, and its limits are bounded
#' only when their sum differs significantly from zero. A warning says when either fails; unbounded
#' limits are `-Inf` and `Inf`. `std.error` is the delta method's, and `p.value` is that of the
#' indirect effect, so it agrees with bounded limits. For [scr_bayes()] the estimate and limits are
#' the posterior's median and quantiles.
#'
#' @inheritParams scr_effects
#' @param ... Further arguments of [scr_effects()]: all but `interval`, `split` and `measure`.
#' @return A data frame with the columns of [scr_effects()], whose `effect` is `"proportion"`.
#' @examples
#' fit <- scr_natural(Scr(time1, event1, time2, event2) ~ 1, scr_example("colon"), "trt")
#' scr_proportion(fit, times = 1825, estimand = "prevalence")
#' @export
scr_proportion <- function(fit, times = NULL, ...) {
  known <- setdiff(names(formals(scr_effects)), c("fit", "times", "interval", "split", "measure"))
  check_names(setdiff(names(list(...)), ""), known)
  opened <- open_effects(fit, "`scr_proportion()`", times, list(...))
  fit <- opened$fit
  request <- opened$request
  splits <- function(names) names[about_estimands(fit, names)$split]
  request$estimands <- splits(request$estimands)
  if (length(request$estimands) == 0) {
    abort(
      "argument", "Only ", enumerate(ticked(splits(fit$estimands))), " has an indirect effect. ",
      "Use that `estimand`."
    )
  }
  warn_cautions(fit, request)
  by_comparison(fit, request, function(pair) proportion_frame(pair, request))
}

#' @param fit A comparison from `comparisons()`.
#' @param request List from `read_request()`.
#' @noRd
proportion_frame <- function(fit, request) {
  values <- effect_values(fit, request)
  labels <- values$labels
  part <- function(rows) {
    lapply(values[intersect(c("estimate", "variance", "draws", "df"), names(values))], take, rows)
  }
  direct <- part(labels$effect == "direct")
  indirect <- part(labels$effect == "indirect")
  apart <- labels$estimand %in% labels$estimand[labels$effect == "overall"]
  whole <- part(labels$effect == ifelse(apart, "overall", "total"))
  columns <- if (is_posterior(fit) && !is_pooled(fit)) {
    posterior_ratio(indirect, whole, request$level)
  } else {
    fieller(indirect, whole, direct$variance, request$level)
  }
  columns$p.value[is_posterior(fit)] <- NA
  labels <- labels[labels$effect == "indirect", ]
  labels$effect <- "proportion"
  warn_proportion(labels, direct$estimate * indirect$estimate < 0, columns, whole$estimate == 0)
  list2DF(c(labels, columns))
}

#' @param top,bottom Lists of the `estimate` and `variance` of the numerator and denominator.
#' @param rest Numeric vector. The variance of their difference.
#' @param level Number.
#' @noRd
fieller <- function(top, bottom, rest, level) {
  covariance <- (top$variance + bottom$variance - rest) / 2
  ratio <- as.double(ifelse(bottom$estimate == 0, NA, top$estimate / bottom$estimate))
  critical <- critical_value(level, top$df)^2
  square <- bottom$estimate^2 - critical * bottom$variance
  cross <- top$estimate * bottom$estimate - critical * covariance
  root <- sqrt(pmax(0, cross^2 - square * (top$estimate^2 - critical * top$variance)))
  spread <- pmax(0, top$variance - 2 * ratio * covariance + ratio^2 * bottom$variance)
  root[which(spread <= 1e-13 * top$variance)] <- 0
  limit <- function(side) {
    as.double(
      ifelse(is.na(ratio), NA, ifelse(square > 0, (cross + side * root) / square, side * Inf))
    )
  }
  c(
    list(estimate = ratio, std.error = sqrt(spread) / abs(bottom$estimate)),
    open_limits(list(conf.low = limit(-1), conf.high = limit(1))),
    list(p.value = wald_p(top$estimate, sqrt(top$variance), top$df))
  )
}

#' The posterior median and quantiles of a ratio, which has no mean
#' @param top,bottom Lists with the `draws` of the numerator and denominator.
#' @param level Number.
#' @noRd
posterior_ratio <- function(top, bottom, level) {
  tails <- (1 + c(-1, 1) * level) / 2
  ratios <- top$draws / bottom$draws
  each <- function(draws, p) {
    without_nan(vapply(seq_len(nrow(draws)), function(k) {
      stats::quantile(draws[k, ], p, na.rm = TRUE, names = FALSE)
    }, 0))
  }
  unbounded <- which(each(bottom$draws, tails[1]) < 0 & each(bottom$draws, tails[2]) > 0)
  none <- rep(NA_real_, nrow(ratios))
  list(
    estimate = each(ratios, 0.5), std.error = none,
    conf.low = replace(each(ratios, tails[1]), unbounded, -Inf),
    conf.high = replace(each(ratios, tails[2]), unbounded, Inf), p.value = none
  )
}

#' @param labels Data frame of the results' labels.
#' @param opposite,undefined Logical vectors.
#' @param columns List from `fieller()`.
#' @noRd
warn_proportion <- function(labels, opposite, columns, undefined) {
  sentence <- function(flag, text) {
    at <- which(flag)
    where <- unique(paste(labels$estimand[at], "at", number_text(labels$time[at], 6)))
    if (length(at) > 0) paste0(text, " (", enumerate(where), ").")
  }
  text <- c(
    sentence(
      opposite, "The direct and indirect effects have opposite signs, so the ratio is no proportion"
    ),
    sentence(
      is.infinite(columns$conf.high),
      "The limits are unbounded, since the sum of the effects may be zero"
    ),
    sentence(undefined, "The effects sum to zero, so the ratio is NA")
  )
  if (length(text) > 0) {
    warn("proportion", paste(text, collapse = " "), " Report the effects themselves there.")
  }
}
