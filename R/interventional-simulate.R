#' @name scr_simulate
#' @section interventional:
#' Section 5 of Deng and Wang: three binary covariates that also affect who is treated, a
#' confounding event, and follow-up to time 20. `setting = 2` adds a normal frailty with standard
#' deviation 0.4, and `frailty_sd` sets another. Censoring starts at time 5 for the treated and 6
#' for controls.
NULL

#' @param n Integer.
#' @param setting Integer, 1 or 2.
#' @param frailty_sd Number.
#' @noRd
simulate_interventional <- function(n, setting = 1, frailty_sd = c(0, 0.4)[setting]) {
  check_count(setting, "setting", 1, 2)
  check_within(frailty_sd, "frailty_sd", 0, 5)
  x <- matrix(stats::rbinom(3 * n, 1, 0.5), n, dimnames = list(NULL, paste0("x", 1:3)))
  trt <- stats::rbinom(n, 1, stats::plogis(-0.5 - drop(x %*% c(0.3, -0.4, -0.5))))
  risk <- exp(
    x %*% cbind(c(0.2, 0.2, -0.2), c(0.2, -0.2, -0.2), 0.1) + frailty_sd * stats::rnorm(n)
  )
  level <- cbind(0.01, 0.02, 0.01 + 0.01 * trt)
  slope <- cbind(0.04 - 0.02 * trt, 0.02 + 0.01 * trt, 0.02)
  # Columns are the confounder, illness and death. After each event the others are drawn afresh.
  times <- matrix(Inf, n, 3)
  now <- numeric(n)
  for (turn in 1:3) {
    past <- is.finite(times)
    ratio <- risk * exp(cbind(-0.2 * past[, 2], -0.3 * past[, 1], 0.5 * past[, 2]))
    drawn <- replace(linear_hazard_time(level * ratio, slope * ratio, now), past, Inf)
    alive <- which(!past[, 3])
    first <- cbind(alive, max.col(-drawn, "first")[alive])
    now[alive] <- times[first] <- drawn[first]
  }
  rate <- ifelse(trt == 1, 0.05^2, 0.04^2 * exp(-0.2 * x[, 2])) * exp(-0.1 * x[, 1])
  censoring <- pmin(20, 6 - trt + (3 * stats::rexp(n) / rate)^(1 / 3))
  confounder <- observe(times[, 1], times[, 3], censoring)
  cbind(
    observe(times[, 2], times[, 3], censoring),
    time_l = confounder$time1, event_l = confounder$event1, trt = trt, x
  )
}
