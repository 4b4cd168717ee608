#' Test the arms on each transition
#'
#' Three log-rank tests: of illness, of death without illness, and of death after illness, which
#' subjects enter when they fall ill, on the fit's clock. No difference in the first means no
#' indirect effect under the `hazard` estimand, and none in the other two means no direct effect.
#' Deaths count whatever their cause, so effects on single causes may still offset each other.
#'
#' The tests use the hypergeometric variance of [survival::survdiff()]. Under unequal weights,
#' propensity weights or clusters they are robust weighted score tests, which take the weights as
#' known. Covariates enter only through the propensity weights of [scr_natural()], whose tests
#' are also within its strata; for the other fits they are unadjusted and unstratified.
#'
#' @inheritParams scr_effects
#' @return A data frame with the columns `transition`, `events`, `statistic` (chi-square on one
#'   degree of freedom) and `p.value`. The last two are `NA` where no event happens while both arms
#'   are at risk.
#' @examples
#' fit <- scr_natural(Scr(time1, event1, time2, event2) ~ 1, scr_example("colon"), "trt")
#' scr_pathways(fit)
#' @export
scr_pathways <- function(fit) {
  fit <- open_pooled(fit, "effects", "`scr_pathways()`")
  refuse_visits(fit, "`scr_pathways()`", "`summary()` tests the treatment in each transition.")
  by_comparison(fit, NULL, function(pair) across_fits(pair, pathway_tests, pooled_tests))
}

#' @param fit A mediation fit.
#' @noRd
pathway_tests <- function(fit) {
  balanced <- fit$estimate$balanced_weights
  result <- run_on_data(
    fit, "pathways",
    list(
      robust = !is.null(balanced) || needs_sandwich(fit), clock = fit$options$clock %||% "study"
    ),
    list(level_x = if (!gives(fit, "coefficients")) fit$data$level_x)
  )
  statistic <- without_nan(result$statistic)
  data.frame(
    transition = transitions, events = unname(vapply(transition_events(fit$data), sum, 0L)),
    statistic = statistic, p.value = stats::pchisq(statistic, 1, lower.tail = FALSE)
  )
}

#' @param fit An `scr_fit`.
#' @noRd
is_weighted <- function(fit) any(fit$data$weights != 1)

#' Whether variances that assume independent, equally weighted subjects would be wrong
#' @param fit An `scr_fit`.
#' @noRd
needs_sandwich <- function(fit) is_weighted(fit) || !is.null(fit$data$cluster)
