#' Simulate each paper's design
#'
#' @param design String. `"natural"`, `"interventional"`, `"strata"` or `"aft"`.
#' @param n Integer. The number of subjects.
#' @param ... The design's settings, by name; see below.
#'
#' @section natural:
#' Deng, Wang and Zhou's design. With `z` the arm, the hazards are `(0.04 + 0.06 b z) t` for
#' illness, `(0.05 + 0.1 a z) t` for death and `(0.2 + 0.3 c z) t` for death after illness. Give the
#' numbers `a`, `b` and `c` (each 0 if another is given), or `setting` 1 (the default), 2 or 3,
#' which sets the one in that position to 1. (The paper prints `a = b = 1` for the third, where its
#' discussion needs 0.) It states no censoring; here that is uniform on (0, 12).
#'
#' @section interventional:
#' Section 5 of Deng and Wang: three binary covariates that also affect who is treated, a
#' confounding event, and follow-up to time 20. `setting = 2` adds a normal frailty with standard
#' deviation 0.4, and `frailty_sd` sets another. Censoring starts at time 5 for the treated and 6
#' for controls.
#'
#' @section strata:
#' Section 3 of Gao, Xia and Chan, with the coefficients of their preprint's Table 1: a normal and a
#' uniform covariate, baselines `t`, `0.2 t` and `log(1 + t)`, and censoring uniform on (0, 15). It
#' has no settings.
#'
#' @section aft:
#' Section 4 of Kats and Gorfine, with coefficients (1, 0.5) on `x1` and `x2` for illness, (1, 1) on
#' `x2` and `x3` for death, and (0.5, 0.5, 1) on `x1`, `x2` and `x4` for death after illness.
#' `variance` (default 1) is the gamma frailty's, and censoring is uniform from 0 to `censoring`
#' (default 15). With `a` = 2, 3 and 2 for the three transitions, the `baseline` hazard is
#' `"linear"` (`a t`, the default, as in their Table 2), or as in Table S2 `"constant"` (`a`),
#' `"decreasing"` (`a / (1 + t)`) or `"lognormal"`.
#'
#' @return A data frame with `time1`, `event1`, `time2`, `event2`, and the design's treatment `trt`,
#'   confounder (`time_l`, `event_l`) and covariates (`x1`, ...), where it has them.
#' @examples
#' set.seed(1)
#' head(scr_simulate("natural", 500, setting = 2))
#' @export
scr_simulate <- function(design, n, ...) {
  designs <- list(
    natural = simulate_natural, interventional = simulate_interventional,
    strata = simulate_strata, aft = simulate_aft
  )
  simulate <- designs[[check_choice(design, "design", names(designs))]]
  settings <- list(...)
  check_names(names(settings) %||% character(length(settings)), names(formals(simulate))[-1])
  do.call(simulate, c(list(check_count(n, "n", 1, limits[["rows"]])), settings))
}

#' What is seen of latent times
#' @param illness Numeric vector, infinite or past `death` for those who never fall ill.
#' @param death,censoring Numeric vectors.
#' @noRd
observe <- function(illness, death, censoring) {
  end <- pmin(death, censoring)
  data.frame(
    time1 = pmin(illness, end), event1 = as.integer(illness <= end),
    time2 = end, event2 = as.integer(death <= censoring)
  )
}

#' When a hazard of `level + slope * t` strikes, given that it has not by `start`
#' @param level,slope,start Numeric vectors.
#' @noRd
linear_hazard_time <- function(level, slope, start) {
  target <- level * start + slope * start^2 / 2 + stats::rexp(max(length(slope), length(start)))
  2 * target / (level + sqrt(level^2 + 2 * slope * target))
}
