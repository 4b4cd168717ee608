#' The weights of a fit, and the balance that they bring
#'
#' `weights()` gives the sampling weights, scaled to a mean of 1. For [scr_natural()] with
#' covariates they are divided by each subject's chance of the arm that they are in.
#'
#' [summary()][summary.scr_fit] of such a fit has a table `balance`. For each column of the model it
#' gives the treated arm's mean less the controls', `before` and `after` the propensity weights.
#' Both are in one unit: the root of the two arms' mean variance before. A difference over 0.1 is
#' usually taken to matter. Those of a pool are means over its fits.
#'
#' @param object A fit.
#' @param ... Not used, with a warning.
#' @return A numeric vector with a value for each subject in use, in the order of the data. Under
#'   [na.exclude()] the others have `NA`.
#' @examples
#' fit <- scr_natural(Scr(time1, event1, time2, event2) ~ age + nodes, scr_example("rotterdam"),
#'   treatment = "hormon"
#' )
#' quantile(weights(fit))
#' summary(fit)$balance
#' @importFrom stats weights
#' @export
weights.scr_fit <- function(object, ...) {
  question_dots(match.call(expand.dots = FALSE)$...)
  fit <- open_fit(object, what = "`weights()`")
  weights <- fit$estimate$balanced_weights %||% fit$data$weights
  padded(data.frame(row = sort(fit$rows), weight = weights[order(fit$rows)]), fit)$weight
}

#' The standardised differences of a fit with propensity weights, or `NULL`
#' @param fit An `scr_fit`, or a pool's stand-in.
#' @noRd
balance_table <- function(fit) {
  if (is.null(each_fit(fit)[[1]]$estimate$balanced_weights)) {
    return(NULL)
  }
  by_comparison(fit, NULL, function(pair) {
    differences <- lapply(each_fit(pair), standardised_differences)
    data.frame(term = fit$designs$x$columns, Reduce(`+`, differences) / length(differences))
  })
}

#' @param fit A comparison from `comparisons()`.
#' @return A matrix with the columns `before` and `after`.
#' @noRd
standardised_differences <- function(fit) {
  arms <- cbind(fit$data$arm == 0, fit$data$arm == 1)
  means <- function(x, weights) crossprod(x, proportions(arms * weights, 2))
  x <- scale(fit$data$x, scale = FALSE)
  before <- means(x, fit$data$weights)
  unit <- sqrt(rowMeans(pmax(means(x^2, fit$data$weights) - before^2, 0)))
  after <- means(x, fit$estimate$balanced_weights)
  without_nan(cbind(before = before[, 2] - before[, 1], after = after[, 2] - after[, 1]) / unit)
}

#' @param balance Data frame from `balance_table()`.
#' @noRd
print_balance <- function(balance) {
  say("", "Balance: standardised differences, before and after the propensity weights")
  print_table(Filter(length, list(
    term = balance$term, treated = balance[["treated"]], before = fixed_text(balance$before),
    after = fixed_text(balance$after)
  )))
}
