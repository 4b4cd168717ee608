# An analytic variance is the sum over clusters of the squared derivative in their weights.
exact_control <- semicomp::scr_control(tolerance = 1e-10, few_clusters = FALSE)

expect_derivative <- function(fitter, data, verbs, tolerance = 1e-5) {
  at <- function(data) {
    fit <- quietly(suppressMessages(fitter(data)))
    do.call(rbind, lapply(verbs, function(verb) quietly(verb(fit))[c("estimate", "std.error")]))
  }
  found <- at(data)
  slopes <- sapply(unique(data$unit), function(unit) {
    data$w <- data$w * (1 + 1e-6 * (data$unit == unit))
    (at(data)$estimate - found$estimate) / 1e-6
  })
  known <- is.finite(found$estimate)
  testthat::expect_gt(mean(known), 0.9)
  expect_near(found$std.error[known], sqrt(rowSums(slopes^2))[known], tolerance)
}
