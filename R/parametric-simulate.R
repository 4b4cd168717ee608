#' @name scr_simulate
#' @section parametric:
#' A trial followed for 2 to 4 units of time, with a standard normal `x1`. The coefficients of `trt`
#' and `x1` are (-0.6, 0.5) for illness, (-0.2, 0.3) for death and (-0.3, 0.4) for death after
#' illness. With the default `family = "weibull"` the scales are 0.5, 0.2 and 0.6 and the shapes
#' 1.2, 1.4 and 1. With `"lognormal"` the coefficients change sign, and the intercepts are 0.3, 1
#' and 0.2 and the standard deviations 1. `variance` (default 1) is the frailty's, and `clock` that
#' of death after illness. If `visits` is positive, illness shows only at visits that far apart, and
#' there is a column `last_healthy`.
NULL

#' @param n Integer.
#' @param family,clock Strings.
#' @param variance Number. The frailty's.
#' @param visits Number. The time between visits, or 0.
#' @noRd
simulate_parametric <- function(n, family = "weibull", variance = 1, clock = "study", visits = 0) {
  normal <- check_choice(family, "family", c("weibull", "lognormal")) == "lognormal"
  check_within(variance, "variance", 0, 100)
  check_within(visits, "visits", 0, 1e6)
  x <- data.frame(trt = stats::rbinom(n, 1, 0.5), x1 = stats::rnorm(n))
  shared <- if (normal || variance == 0) stats::rnorm(n, 0, sqrt(variance)) else
    log(stats::rgamma(n, 1 / variance, 1 / variance))
  draw <- function(k, start = 0) {
    predictor <- c(-0.6, -0.2, -0.3)[k] * x$trt + c(0.5, 0.3, 0.4)[k] * x$x1 + shared
    if (normal) {
      centre <- c(0.3, 1, 0.2)[k] - predictor
      tail <- stats::plnorm(start, centre, lower.tail = FALSE, log.p = TRUE) - stats::rexp(n)
      return(stats::qlnorm(tail, centre, lower.tail = FALSE, log.p = TRUE))
    }
    shape <- c(1.2, 1.4, 1)[k]
    (start^shape + stats::rexp(n) / (c(0.5, 0.2, 0.6)[k] * exp(predictor)))^(1 / shape)
  }
  illness <- draw(1)
  death <- draw(2)
  after <- if (check_clock(clock) == "reset") illness + draw(3) else pmax(illness, draw(3, illness))
  seen <- observe(illness, ifelse(illness < death, after, death), stats::runif(n, 2, 4))
  cbind(if (visits > 0) seen_at_visits(seen, visits) else seen, x)
}

#' What evenly spaced visits with a random first one would show
#' @param seen Data frame from `observe()`.
#' @param gap Number.
#' @noRd
seen_at_visits <- function(seen, gap) {
  first <- stats::runif(nrow(seen), 0, gap)
  before <- first + gap * floor((seen$time1 - first) / gap)
  found <- seen$event1 == 1 & before + gap <= seen$time2
  data.frame(
    time1 = ifelse(found, before + gap, seen$time2), event1 = as.integer(found),
    seen[c("time2", "event2")], last_healthy = pmax(0, before)
  )
}
