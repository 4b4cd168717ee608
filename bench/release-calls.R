# Each element makes its data, and gives the call to time.
adjusted <- function(right) as.formula(paste("Scr(time1, event1, time2, event2) ~", right))

#' @param n Integer.
#' @param times Numeric vector.
natural_call <- function(n, times = 1:5) {
  function() {
    data <- scr_simulate("natural", n)
    function() scr_effects(scr_natural(adjusted(1), data, "trt"), times)
  }
}

#' @param n Integer.
robust_call <- function(n) {
  function() {
    data <- scr_simulate("parametric", n)
    function() scr_effects(scr_natural(adjusted("."), data, "trt", estimator = "robust"), 1:3)
  }
}

#' @param n,replicates Integers.
#' @param clock String.
interventional_call <- function(n, clock = "study", replicates = 0) {
  function() {
    data <- scr_simulate("interventional", n)
    data[c("x1", "x2")] <- data[c("x1", "x2")] + rnorm(2 * n, 0, 0.4)
    function() {
      formula <- adjusted("x1 + x2 + x3")
      fit <- scr_interventional(formula, data, "trt", replicates = replicates, clock = clock)
      scr_effects(fit, 1:5)
    }
  }
}

#' @param term String. That of death after illness.
prediction_call <- function(term) {
  function() {
    data <- transform(scr_simulate("parametric", 2000), age = runif(2000, 4, 8))
    fit <- suppressWarnings(scr_cox(adjusted(paste("x1 | x1 |", term)), data))
    function() predict(fit, times = 1:3)
  }
}

release_calls <- list(
  `natural, 10,000 at 100 times` = natural_call(1e4, seq(0.06, 6, by = 0.06)),
  `natural, 50,000` = natural_call(5e4), `natural, 500,000` = natural_call(5e5),
  `robust, 2,000` = robust_call(2000), `robust, 1,000,000` = robust_call(1e6),
  `interventional, 2,000` = interventional_call(2000),
  `the same, 200 replicates` = interventional_call(2000, replicates = 200),
  `interventional, 20,000` = interventional_call(2e4),
  `reset clock, 2,000` = interventional_call(2000, "reset"),
  `the same with 200 replicates` = interventional_call(2000, "reset", 200),
  `reset clock, 20,000` = interventional_call(2e4, "reset"),
  `interventional, 1,000,000` = interventional_call(1e6),
  `frailty, Rotterdam, 50 replicates` = function() {
    formula <- adjusted("age + nodes + pgr + er + meno + grade")
    data <- scr_example("rotterdam")
    function() scr_interventional(formula, data, "hormon", frailty = TRUE, replicates = 50)
  },
  `strata, colon, 50 replicates` = function() {
    data <- scr_example("colon")
    function() scr_strata(adjusted("age + node4"), data, "trt", prior_sd = 2.5, replicates = 50)
  },
  `predict(), 2,000` = prediction_call("x1 + log(illness_time)"),
  `with cut(age + illness_time)` = prediction_call("cut(age + illness_time, c(0, 6, 8, Inf))")
)
