# Simultaneous bands (docs/methods.md, section 4).

#' For each value, the quantile of its curve's largest standardised deviation
#' @param values List of `estimate`, `variance`, `draws` and `series`.
#' @param level Number.
#' @noRd
band_quantiles <- function(values, level) {
  quantiles <- vapply(split(seq_along(values$series), values$series), function(at) {
    at <- at[which(values$variance[at] > 0)]
    if (length(at) == 0) {
      return(0)
    }
    deviation <- abs(values$draws[at, , drop = FALSE] - values$estimate[at]) /
      sqrt(values$variance[at])
    # A draw in which both risks of a ratio vanish lies in no band.
    deviation[is.nan(deviation)] <- Inf
    stats::quantile(apply(deviation, 2, max), level, names = FALSE)
  }, 0)
  # Monte Carlo error must not make a band narrower than the pointwise interval.
  pmax(unname(quantiles), critical_value(level))[values$series]
}

#' Whether a band is asked for that follows the curvature of indirect effects
#' @param fit A comparison from `comparisons()`.
#' @param request List from `read_request()`.
#' @noRd
has_analytic_band <- function(fit, request) {
  # A fit saved before 0.7.0 has no such setting, and keeps its bands.
  request$interval == "band" && has_analytic_errors(fit) && isFALSE(fit$control$legacy_bands)
}

#' The two curves of one effect after another, in one row of `newdata` after another
#' @param curves Integer matrix with a row per effect, of the first row's curves.
#' @param each,rows Integers. The number of curves per row, and of rows.
#' @noRd
curved_pairs <- function(curves, each, rows) {
  if (nrow(curves) > 0) as.integer(outer(t(curves[, 1:2]), each * (seq_len(rows) - 1), "+"))
}

#' A matrix of standard normal draws that depends on a seed alone
#' @param rows,columns,seed Integers.
#' @noRd
normal_multipliers <- function(rows, columns, seed) {
  withr::with_seed(
    seed, matrix(stats::rnorm(rows * columns), rows),
    .rng_kind = "Mersenne-Twister", .rng_normal_kind = "Inversion"
  )
}
