#' The lowest and highest variance that a likelihood-ratio test would not reject
#' @param knots Matrix with a column per point of the profile: variance, log-likelihood and slope.
#' @param level Number.
#' @noRd
profile_limits <- function(knots, level) {
  at <- log1p(knots[1, ])
  excess <- knots[2, ] - max(knots[2, ]) + stats::qchisq(level, 1) / 2
  inside <- range(which(excess >= 0))
  crossing <- function(ends) {
    curve <- stats::splinefunH(at[ends], excess[ends], knots[3, ends] * (1 + knots[1, ends]))
    expm1(stats::uniroot(curve, at[ends], tol = 1e-10)$root)
  }
  c(
    if (inside[1] == 1) 0 else crossing(inside[1] - 1:0),
    if (inside[2] == length(at)) Inf else crossing(inside[2] + 0:1)
  )
}
