#' Pool fits to imputed data
#'
#' Combines the same fit to each of several imputed data sets by Rubin's rules. An estimate is the
#' mean of the imputations' estimates. Its variance is the mean of theirs plus \eqn{1 + 1/m} times
#' the variance between the \eqn{m} estimates. Limits and p-values use the t distribution with
#' Barnard and Rubin's degrees of freedom, from [df.residual()][formula.scr_fit]. Effects and curves
#' are pooled at each time apart, and coefficients before they are exponentiated. A band draws its
#' largest deviation from both parts of the variance. There are no percentile limits.
#'
#' Any fit can stand in `with(imputed, ...)` without `data`. `mice::pool()` gives the same
#' coefficients, but `summary(..., exponentiate = TRUE)` of it also exponentiates the frailty's
#' variance. A frailty parameter that is 0 in any imputation has no pooled standard error.
#'
#' The imputation model must hold the outcomes, or the covariates' effects are diluted: put in both
#' indicators, both times (or their Nelson-Aalen hazards), and the treatment. For mediation, impute
#' within each arm.
#'
#' Fits that differ in their model, subjects, weights, clusters or prior are refused. A `subset` on
#' an imputed variable may select other rows in each; the counts shown are then means. Weights that
#' come from one expression and are close, as when they depend on imputed values, get a warning.
#'
#' @param fits A `mira` from mice, or a list of at least two fits that differ only in their data.
#' @return An object of class `scr_pool`. Each of these runs on every fit and pools the results:
#'
#' * By Rubin's rules: [scr_effects()], [scr_curves()], [scr_proportion()], [scr_sensitivity()],
#'   [scr_subgroups()], [tidy()][tidy.scr_fit], [coef()][coef.scr_fit], `vcov()`, `confint()`,
#'   [predict()][predict.scr_fit] and [scr_baseline()]. Effects, curves, coefficients and baselines
#'   gain the columns `df` and `fmi`, the fraction of missing information.
#' * By the pooled Wald test, D1: [anova()][anova.scr_fit] and `drop1()`.
#' * By pooling the chi-squares, D2: [scr_check()] and [scr_pathways()]. A check fails if it does in
#'   at least half of the imputations.
#'
#' `print()`, `summary()`, `plot()` and [scr_at_risk()] take it too. Other functions take one of its
#' `fits`.
#' @references Li KH, Raghunathan TE, Rubin DB (1991). *Journal of the American Statistical
#'   Association* 86, 1065-1073; and with Meng XL, *Statistica Sinica* 1, 65-92.
#'
#'   Rubin DB (1987). *Multiple Imputation for Nonresponse in Surveys*. Wiley.
#'
#'   Barnard J, Rubin DB (1999). Small-sample degrees of freedom with multiple imputation.
#'   *Biometrika* 86, 948-955.
#' @examplesIf requireNamespace("mice", quietly = TRUE)
#' trial <- scr_example("colon")[c("time1", "event1", "time2", "event2", "trt", "age", "nodes")]
#' imputed <- mice::mice(trial, m = 5, maxit = 1, seed = 1, printFlag = FALSE)
#' fits <- with(imputed, scr_natural(Scr(time1, event1, time2, event2) ~ nodes, treatment = "trt"))
#' scr_effects(scr_pool(fits), times = 1825, estimand = "hazard")
#' @export
scr_pool <- function(fits) {
  if (inherits(fits, "mira")) fits <- fits$analyses
  if (!is.list(fits) || inherits(fits, c("scr_fit", "scr_pool")) || length(fits) < 2) {
    abort_argument("fits", "a `mira`, or a list of at least two fits", fits)
  }
  fits <- lapply(unname(fits), open_fit, what = "`scr_pool()`")
  check_poolable(fits)
  doubts <- c(moving_terms_text(fits), unique(unlist(lapply(seq_along(fits)[-1], function(k) {
    check_same_subjects(fits[[1]], fits[[k]], k)
  }))))
  notes <- c(shared_texts(lapply(fits, `[[`, "notes")), doubts)
  for (text in doubts) warn("pool", text)
  new_pool(fits, notes)
}

#' @param fits List of `scr_fit` objects.
#' @param notes Character vector.
#' @noRd
new_pool <- function(fits, notes = character()) {
  structure(list(fits = fits, notes = notes), class = "scr_pool")
}

#' One of each kind of the imputations' warnings, and how many gave it
#' @param texts List of character vectors, one for each imputation.
#' @noRd
shared_texts <- function(texts) {
  # Warnings of one kind differ only in their numbers, and in what follows the first name.
  kind <- function(text) gsub("(?<![\\w.])-?[0-9][0-9.,]*|(?<=.{20})`.*", "", text, perl = TRUE)
  all <- unlist(texts)
  first <- all[!duplicated(kind(all))]
  counts <- Reduce(`+`, lapply(texts, function(own) kind(first) %in% kind(own)))
  some <- counts < length(texts)
  first[some] <- paste0("In ", counts[some], " of ", length(texts), " imputations: ", first[some])
  first
}

#' Open a fit, or make a pool stand for one
#'
#' A pool's stand-in has the first fit's labels and data, the mean coefficients, and all the fits as
#' its `imputations`. It has no parameters, so results can only come through `across_fits()`.
#'
#' @param fit Any object.
#' @param needs,what,instead As for `open_fit()`.
#' @noRd
open_pooled <- function(fit, needs = NULL, what = "This", instead = NULL) {
  if (!inherits(fit, "scr_pool")) {
    return(open_fit(fit, needs, what, instead))
  }
  fits <- lapply(fit$fits, open_fit, needs, what, instead)
  lead <- fits[[1]]
  lead[c(
    "replicates", "jackknife", "cache", "solutions", "maxima", "shares", "mixing", "frailty_test"
  )] <- NULL
  lead$estimate <- list(coefficients = without_nan(
    Reduce(`+`, lapply(fits, function(one) one$estimate$coefficients)) / length(fits)
  ))
  lead$imputations <- fits
  lead$notes <- fit$notes
  lead$follow_up <- min(vapply(fits, `[[`, 0, "follow_up"))
  lead
}

#' @param fit An `scr_fit`.
#' @noRd
is_pooled <- function(fit) !is.null(fit[["imputations"]])

#' The fits that a result rests on
#' @param fit An `scr_fit`, or a pool's stand-in.
#' @noRd
each_fit <- function(fit) fit[["imputations"]] %||% list(fit)

#' Change a fit, or each of a pool's
#' @param fit An `scr_fit`, or a pool's stand-in.
#' @param change Function of one fit and `...`.
#' @param ... Its further arguments.
#' @noRd
each_changed <- function(fit, change, ...) {
  if (!is_pooled(fit)) {
    return(change(fit, ...))
  }
  fit$imputations <- lapply(fit$imputations, change, ...)
  fit$options <- fit$imputations[[1]]$options
  fit
}

#' @param what String. What was asked of a pool.
#' @param pool An `scr_pool`.
#' @noRd
abort_pooled <- function(what, pool) {
  abort(
    "pool", what, " does not apply to pooled fits.\nUse `tidy()`",
    if (gives(pool$fits[[1]], "effects")) " or `scr_effects()`", ", or apply it to each of ",
    "`pool$fits`."
  )
}

# A pool has a fit's methods. Those that have no pooled form refuse it in `open_fit()`, where R's
# defaults would answer with NULL.
#' @evalNamespace pool_methods()
NULL

#' @noRd
pool_methods <- function() {
  generics <- c(
    "anova", "autoplot", "coef", "confint", "df.residual", "drop1", "fitted", "formula", "glance",
    "logLik", "model.frame", "na.action", "plot", "predict", "print", "residuals", "simulate",
    "summary", "terms", "tidy", "update", "vcov", "weights"
  )
  sprintf("S3method(%1$s,scr_pool,%1$s.scr_fit)", generics)
}

#' @export
nobs.scr_pool <- function(object, ...) as.integer(round(mean(vapply(object$fits, stats::nobs, 0L))))
