# Where an effect or its limit reaches zero, as the hidden confounder grows.

# Between these, a spline follows an effect to about a hundredth of its standard error.
searched_strengths <- c(0, 0.5, 1, 1.5, 2, 3, 4, 5)

#' What sets the curves of a sensitivity analysis apart
#' @param effects Data frame from `confounded_effects()`.
#' @noRd
series_columns <- function(effects) {
  intersect(c("row", "estimand", "effect", "time", "loading", "treated"), names(effects))
}

#' @param effects Data frame from `confounded_effects()`.
#' @param more Character vector of further columns.
#' @noRd
series_key <- function(effects, more = NULL) {
  do.call(paste, unname(effects[c(series_columns(effects), more)]))
}

#' A result's direct and indirect effects, with those at the searched strengths that it lacks
#'
#' The added ones have errors by formula. Their limits are as many of those errors away as at the
#' result's own strengths, which carries over replicates, percentiles and bands.
#'
#' @param x An `scr_sensitivity`.
#' @return A data frame like it, with the column `searched`.
#' @noRd
searched_effects <- function(x) {
  analysis <- attr(x, "analysis")
  given <- as.data.frame(x)[!x$effect %in% c("total", "overall"), ]
  given <- given[!duplicated(series_key(given, "frailty_sd")), ]
  request <- analysis$request
  if (request$interval == "band" || analysis$resampled) request$interval <- "wald"
  rule <- confounding(analysis$fit, analysis$loading)
  added <- do.call(rbind, lapply(split(given, in_order(given$loading)), function(own) {
    known <- unique(own$frailty_sd)
    lacking <- Filter(function(sd) all(abs(sd - known) > 0.1 * (sd %in% 1:4)), searched_strengths)
    strengths <- c(lacking, if (analysis$resampled) known)
    if (length(strengths) > 0) {
      confounded_effects(
        rule, request, data.frame(frailty_sd = strengths, loading = own$loading[1])
      )
    }
  }))
  given$searched <- logical(nrow(given))
  if (is.null(added)) {
    return(given)
  }
  same <- match(series_key(given, "frailty_sd"), series_key(added, "frailty_sd"))
  unit <- if (analysis$resampled) added$std.error[same] else given$std.error
  added <- added[setdiff(which(series_key(added) %in% series_key(given)), same), ]
  for (side in c("conf.low", "conf.high")) {
    reach <- (given[[side]] - given$estimate) / unit
    added[[side]] <- added$estimate + added$std.error * carried_over(reach, given, added)
  }
  rbind(given, cbind(added, searched = rep(TRUE, nrow(added))))
}

#' @param values Numeric vector, with one for each row of `from`.
#' @param from,to Data frames of effects.
#' @return For each row of `to`, its curve's value at the nearest strength.
#' @noRd
carried_over <- function(values, from, to) {
  rows <- split(seq_len(nrow(from)), series_key(from))[series_key(to)]
  values[as.integer(Map(function(own, sd) {
    own[which.min(abs(from$frailty_sd[own] - sd))]
  }, rows, to$frailty_sd))]
}

#' @param effects Data frame from `searched_effects()`.
#' @param null Number. The value of no effect.
#' @noRd
tipping_points <- function(effects, null = 0) {
  effects <- effects[order(in_order(series_key(effects)), effects$frailty_sd), ]
  points <- vapply(split(effects, in_order(series_key(effects))), function(own) {
    side <- sign(own$estimate[1] - null)
    limit <- if (isTRUE(side < 0)) own$conf.high else own$conf.low
    vapply(list(own$estimate, limit), function(y) first_zero(own$frailty_sd, side * (y - null)), 0)
  }, numeric(2), USE.NAMES = FALSE)
  list2DF(c(
    effects[!duplicated(series_key(effects)), series_columns(effects)],
    list(estimate = points[1, ], limit = points[2, ])
  ))
}

#' Where an even function first falls to zero, or `NA`
#' @param x Numeric vector, ascending from 0.
#' @param y Numeric vector. The function's values.
#' @noRd
first_zero <- function(x, y) {
  if (anyNA(y) || y[1] <= 0) {
    return(if (is.na(y[1]) || y[1] > 0) NA_real_ else 0)
  }
  # Between close knots, rounding would set the spline swinging.
  kept <- !duplicated(round(x / 0.02))
  curve <- stats::splinefun(c(-rev(x[kept][-1]), x[kept]), c(rev(y[kept][-1]), y[kept]))
  fine <- seq(0, max(x), length.out = 201)
  past <- which(curve(fine) <= 0)[1]
  if (is.na(past)) NA_real_ else stats::uniroot(curve, fine[past - 1:0], tol = 1e-6)$root
}
