#' @name scr_simulate
#' @section natural:
#' Deng, Wang and Zhou's design. With `z` the arm, the hazards are `(0.04 + 0.06 b z) t` for
#' illness, `(0.05 + 0.1 a z) t` for death and `(0.2 + 0.3 c z) t` for death after illness. Give the
#' numbers `a`, `b` and `c` (each 0 if another is given), or `setting` 1 (the default), 2 or 3,
#' which sets the one in that position to 1. (The paper prints `a = b = 1` for the third, where its
#' discussion needs 0.) It states no censoring; here that is uniform on (0, 12).
NULL

#' @param n Integer.
#' @param setting Integer from 1 to 3, or `NULL`.
#' @param a,b,c Numbers or `NULL`. The treatment's effects on death, illness and death after it.
#' @noRd
simulate_natural <- function(n, setting = NULL, a = NULL, b = NULL, c = NULL) {
  if (is.null(a %||% b %||% c)) setting <- setting %||% 1
  on <- 1:3 %in% if (!is.null(setting)) check_count(setting, "setting", 1, 3)
  a <- check_between(a %||% as.double(on[1]), "a", -0.5, Inf)
  b <- check_between(b %||% as.double(on[2]), "b", -0.5, Inf)
  c <- check_between(c %||% as.double(on[3]), "c", -0.5, Inf)
  trt <- stats::rbinom(n, 1, 0.5)
  illness <- linear_hazard_time(0, 0.04 + 0.06 * b * trt, 0)
  death <- linear_hazard_time(0, 0.05 + 0.1 * a * trt, 0)
  after <- linear_hazard_time(0, 0.2 + 0.3 * c * trt, illness)
  cbind(observe(illness, ifelse(illness < death, after, death), stats::runif(n, 0, 12)), trt = trt)
}
