#' Marginalized Cox illness-death model
#'
#' A gamma frailty multiplies all three hazards, as in [scr_cox()], but the Cox form holds for the
#' hazards averaged over it. The hazard ratios for illness and for death without it therefore
#' compare whole groups, as those of `coxph()` do, and not subjects of equal frailty.
#'
#' @inheritParams scr_cox
#' @param formula Formula, as for [scr_cox()] but without `strata()`.
#' @param replicates Integer. The number of bootstrap replicates, by exponential weights, which give
#'   the standard errors.
#'
#' @section Death after illness:
#' Its ratios are marginal only for illness at time zero. For illness at \eqn{s}, the marginal
#' hazard is the Cox form times a factor that depends on \eqn{s}, on the time and on the covariates.
#' Use [predict()][predict.scr_fit] to compare survival after a later illness. That factor is all
#' that tells the frailty's variance, so `illness_time` as a covariate leaves it weakly determined,
#' and warns.
#'
#' @section Method:
#' The estimate is a root of the pseudo-likelihood's score, with the baselines that it gives itself.
#' Columns are centred at their weighted means, among the ill for death after illness, which is part
#' of the definition. Ties are Breslow's. The cost is near linear in the number of subjects.
#'
#' Two roots are usual, one of them at a variance of 0, where the fit is that of
#' `scr_cox(frailty = FALSE, ties = "breslow")`. The search covers variances up to 20 and keeps the
#' root with the highest pseudo-likelihood; the printout and [scr_solutions()] show them all. A
#' replicate follows that root. A pseudo-likelihood gives no AIC and no likelihood-ratio test:
#' compare models with [scr_gof()].
#'
#' The model has no delayed entry, visits or reset clock; [scr_parametric()] has all three.
#'
#' @return A fit of class `scr_cox_marginal` and `scr_fit`, with the blocks and methods of
#'   [scr_cox()].
#' @references Gorfine M, Keret N, Ben Arie A, Zucker D, Hsu L (2021). Marginalized frailty-based
#'   illness-death model: application to the UK-Biobank survival data. *Journal of the American
#'   Statistical Association* 116, 1155-1167.
#' @examples
#' set.seed(1)
#' cohort <- scr_simulate("cox_marginal", 500)
#' scr_cox_marginal(Scr(time1, event1, time2, event2) ~ x1 + x2, cohort, replicates = 50)
#' @export
scr_cox_marginal <- function(formula, data, replicates = 200, ...,
                             subset = NULL, weights = NULL, cluster = NULL,
                             na.action = stats::na.omit, # nolint: object_name_linter.
                             control = scr_control()) {
  fit <- new_fit("cox_marginal", list(frailty = TRUE))
  fit <- note_regression(add_block_estimate(fit, regression_blocks(fit, spare = 1)))
  if (length(fit$designs$death_after$onsets) > 0) {
    fit <- add_note(
      fit, "covariate", "The time of illness is a covariate, but its effect on death is also all ",
      "that tells the frailty's variance in this model. The two are hard to tell apart: compare ",
      "the fit without that term."
    )
  }
  fit <- note_coarse_times(fit, "biases the frailty's variance and understates risks")
  note_rival_ratios(add_replicates(fit, replicates), "fit `scr_cox(frailty = FALSE)`")
}
