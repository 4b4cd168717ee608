#' Compare models by AIC or BIC
#'
#' Two criteria can be compared only if their likelihoods are of the same data on the same scale.
#' Given several fits, these methods warn when they are not.
#'
#' | Fits | May differ in | Must agree in |
#' |---|---|---|
#' | [scr_parametric()] | terms, frailty, family, knots, clock | subjects, and their outcomes |
#' | [scr_cox()] | terms, frailty | those, the clock, `strata()`, and `ties` if there are any |
#' | [scr_interventional()] | terms, frailty | those, arms, confounder, and `illness_time` |
#' | [scr_aft()], [scr_strata()] | terms | subjects, outcomes, `smoothing`, arms |
#'
#' Fits of different functions are never comparable. A partial likelihood on one clock has other
#' risk sets than on the other: choose between those by [scr_check()].
#'
#' With a frailty [logLik()][coef.scr_fit] takes Breslow's ties, whatever `ties` is. Under
#' `ties = "efron"` the criteria, in [glance()][tidy.scr_fit] too, therefore add what Efron's rule
#' adds without the frailty. So a frailty of variance 0 costs just its one parameter.
#'
#' Under sampling weights or clusters the penalty is too small, and noise wins. The criteria then
#' warn, and `glance()` has `NA`. Use the Wald tests of [anova()][anova.scr_fit] there.
#'
#' @param object A fit with coefficients.
#' @param ... More fits.
#' @param k Number. The penalty for each parameter.
#' @return As for [stats::AIC()]. It is `NA` for a pseudo-likelihood and for a posterior.
#' @examples
#' small <- scr_cox(Scr(time1, event1, time2, event2) ~ trt, scr_example("colon"), frailty = FALSE)
#' AIC(small, update(small, . ~ . + node4))
#' @importFrom stats AIC BIC
#' @export
AIC.scr_fit <- function(object, ..., k = 2) {
  criteria(list(object, ...), match.call(), "AIC", function(count) check_within(k, "k", 0, Inf))
}

#' @rdname AIC.scr_fit
#' @export
BIC.scr_fit <- function(object, ...) criteria(list(object, ...), match.call(), "BIC", log)

#' @param models List of fits, of ours or of other packages.
#' @param call The matched call.
#' @param name String. The criterion's.
#' @param penalty Function of the number of subjects.
#' @noRd
criteria <- function(models, call, name, penalty) {
  ours <- vapply(models, inherits, NA, c("scr_fit", "scr_pool"))
  fits <- lapply(models[ours], open_fit, "coefficients", paste0("`", name, "()`"), effects_instead)
  likelihoods <- replace(models, ours, lapply(fits, comparable_likelihood))
  likelihoods[!ours] <- lapply(models[!ours], function(model) {
    guarded(stats::logLik(model), "argument", "a further argument's likelihood", "Give only fits.")
  })
  df <- vapply(likelihoods, function(each) as.double(attr(each, "df")), 0)
  counts <- vapply(likelihoods, function(each) as.double(attr(each, "nobs") %||% NA), 0)
  values <- -2 * vapply(likelihoods, as.double, 0) + penalty(counts) * df
  if (any(vapply(fits, needs_sandwich, NA))) warn_sandwich_criterion(name)
  if (length(models) == 1) {
    return(values)
  }
  warn_incomparable(if (all(ours)) likelihood_differences(fits) else "fitting function", name)
  call$k <- NULL
  labels <- make.unique(vapply(as.list(call)[-1], code_text, "", USE.NAMES = FALSE))
  stats::setNames(data.frame(df, values, row.names = labels), c("df", name))
}

#' @param name String. The criterion's.
#' @noRd
warn_sandwich_criterion <- function(name) {
  warn(
    "likelihood", "Under sampling weights or clusters the ", name, " penalises too little, and ",
    "favours terms that are noise. Test the terms with `anova()`."
  )
}

#' @param fit A model-based fit.
#' @noRd
has_criteria <- function(fit) traits(fit)$likelihood && !needs_sandwich(fit)

#' The AIC that `glance()` shows
#' @param fit A model-based fit.
#' @noRd
glanced_aic <- function(fit) {
  if (needs_sandwich(fit) && !is.null(fit[["version"]])) NA_real_ else stats::AIC(fit)
}

#' Whether a fit asks for Efron's ties, but has Breslow's in its likelihood
#' @param fit A model-based fit.
#' @noRd
falls_back_on_breslow <- function(fit) {
  identical(fit$options$ties, "efron") && has_frailty(fit) && !identical(fit$options$frailty_sd, 0)
}

#' The log-likelihood, on the scale of the fit without a frailty
#' @param fit A model-based fit. One from version 0.1.0 keeps the criteria that it had.
#' @noRd
comparable_likelihood <- function(fit) {
  likelihood <- stats::logLik(fit)
  if (!falls_back_on_breslow(fit) || is.null(fit[["version"]])) {
    return(likelihood)
  }
  plain <- without_results(fit)
  plain$options[c("frailty", "frailty_sd")] <- list(FALSE, NULL)
  by_rule <- function(ties) run_task(plain, "fit", list(ties = ties))$log_likelihood
  likelihood + (by_rule("efron") - by_rule("breslow"))
}

#' What keeps some fits' likelihoods from being compared
#' @param fits List of model-based fits.
#' @noRd
likelihood_differences <- function(fits) {
  scales <- lapply(fits, function(fit) {
    outcomes <- fit_outcomes(fit)
    sorted <- do.call(order, c(unname(outcomes), list(fit$data$weights)))
    sizes <- function(pattern) {
      lapply(fit$data[grep(pattern, names(fit$data))], function(codes) {
        sort(rowsum(outcomes$time2, codes, reorder = FALSE))
      })
    }
    old <- falls_back_on_breslow(fit) && is.null(fit[["version"]])
    tied <- anyDuplicated(outcomes$time1[outcomes$event1]) > 0 ||
      anyDuplicated((outcomes$time2 - on_reset_clock(fit) * outcomes$event1 * outcomes$time1)[
        outcomes$event2
      ]) > 0
    partial <- !traits(fit)$smooth
    list(
      `fitting function` = class(fit)[1],
      `subjects or outcomes` = c(lapply(outcomes, `[`, sorted), sort(fit$data$weights)),
      `rule for ties` = if (tied) if (old) "breslow" else fit$options$ties,
      clock = if (partial) illness_clock(fit), smoothing = fit$options$smoothing,
      `stratified baselines` = c(sizes("^level_"), time_in_levels(fit)),
      arms = if (partial) sizes("^arm$"),
      `models of the processes` = list(
        fit$baselines, sizes("^(confounder_seen|death_cause)"), fit$data$visits,
        if (!is.null(fit$data$visits)) {
          lapply(matrix_columns(fit$data$visit_levels), \(x) sort(rowsum(outcomes$time2, x)))
        }
      )
    )
  })
  differing <- unique(unlist(lapply(scales[-1], differing_names, scales[[1]])))
  # Other functions or subjects make the rest differ too.
  utils::head(differing, if (any(differing %in% names(scales[[1]])[1:2])) 1 else Inf)
}

#' The names at which two lists differ by more than rounding
#' @param a,b Lists with the same names.
#' @noRd
differing_names <- function(a, b) {
  names(which(!mapply(function(x, y) isTRUE(all.equal(x, y, tolerance = 1e-10)), a, b)))
}

#' @param differing Character vector from `likelihood_differences()`.
#' @param name String. The criterion's.
#' @noRd
warn_incomparable <- function(differing, name) {
  if (length(differing) > 0) {
    warn(
      "likelihood", "These fits differ in their ", enumerate(differing), ", so their likelihoods ",
      "are on different scales and the ", name, " cannot choose between them. ",
      if ("clock" %in% differing) "`scr_check()` tests both clocks." else if (
        "fitting function" %in% differing
      ) "`scr_gof()` compares regressions of any kind." else "Make them alike in that."
    )
  }
}
