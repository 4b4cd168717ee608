#' Sensitivity to a hidden confounder
#'
#' Randomization protects the total effect, but not its split: whatever affects both the illness and
#' death shifts the direct against the indirect effect. This gives the effects if there were such a
#' confounder, at several strengths, and finds how strong one would have to be to undo them.
#'
#' @param fit A fit from [scr_natural()] or [scr_interventional()]; or from [scr_parametric()] or
#'   [scr_bayes()] with a `treatment`, or any regression whose `treatment` is given here, if it has
#'   no frailty; or such fits pooled by [scr_pool()].
#' @param frailty_sd Numeric vector of strengths from 0 to 5. At a strength `s`, subjects one
#'   standard deviation apart in the confounder differ `exp(s)`-fold in the hazard of illness.
#' @inheritParams scr_effects
#' @param ... Further arguments of [scr_effects()]. Must be empty for `summary()` and the plots.
#' @param loading Numeric vector of up to 10 values from -5 to 5. The same subjects differ
#'   `exp(loading * s)`-fold in both hazards of death. A negative value is a confounder that brings
#'   on the illness and protects from death, as good health does for a response to treatment. There
#'   may be 500 pairs of a strength and a loading.
#' @param x,object The result of `scr_sensitivity()`.
#' @param labels Named character vector. Your words, as in [plot()][plot.scr_fit].
#'
#' @section Method:
#' The confounder is standard normal, and independent of the arm and the covariates. The data fix
#' the hazards averaged over it. Step by step, the analysis finds the hazards given the confounder
#' that reproduce them, and mixes those between the arms. Nothing is refitted, and the total effect
#' stays where it is. On the reset clock it moves a little, since the confounder then also explains
#' some of the link between the time of illness and what follows.
#'
#' With covariates or strata this is done for each subject's own hazards. The robust estimator gains
#' the change in its working models. Under delayed entry the confounder is standard normal among
#' those healthy at `from`. A model's misfit carries over: a strong confounder makes hazard ratios
#' wane, which the parametric fits do not allow for. [scr_natural()] has the analysis for its
#' `hazard` estimand only.
#'
#' [scr_interventional()] is instead refitted with `frailty_sd` at each strength, as in its paper,
#' which is slower and lets the total effect move. Each refit has the fit's own replicates. It takes
#' the method above under delayed entry, with a confounder at visits, or with another `loading`.
#'
#' @section Reading it:
#' A *tipping point* is the least strength, up to 5, at which an effect or its nearer limit reaches
#' zero. It is `NA` if there is none, and 0 for an interval that holds zero already. It does not
#' depend on `frailty_sd`: the effects are interpolated between strengths at most 1 apart.
#'
#' A *benchmark* is a measured term's strength: the standard deviation of its part of the log
#' hazard. It comes from a parametric fit's own hazard ratios, and otherwise from Cox models of the
#' fit's covariates and up to 50 strata. The strongest term has the largest product of the two. A
#' hidden confounder much stronger than all measured terms together is seldom plausible.
#'
#' The *E-value* concerns another threat, a confounded treatment. It is the least risk ratio by
#' which a confounder must go with both treatment and death to explain away the total effect, or its
#' nearer limit. It says nothing of the split, and a randomized trial does not need it.
#'
#' @return A data frame of class `scr_sensitivity`, with `frailty_sd`, the columns of
#'   [scr_effects()], and `loading`. Its `print()` ends with the finding in words, and its `plot()`
#'   is a ggplot of the direct and indirect effects. `summary()` gives a list of data frames:
#'
#' * `tipping`: `estimand`, `effect`, `time`, `loading`, and the strength for the `estimate` and for
#'   the `limit`.
#' * `benchmarks`: `term`, `illness` and `death_after`. The last row, `(all)`, is all terms
#'   together.
#' * `e_value`: `time`, `estimate` and `limit`.
#'
#' With `newdata`, the first and the last begin with `row`.
#' @references VanderWeele TJ, Ding P (2017). Sensitivity analysis in observational research:
#'   introducing the E-value. *Annals of Internal Medicine* 167, 268-274.
#' @examples
#' fit <- scr_natural(Scr(time1, event1, time2, event2) ~ node4 + age, scr_example("colon"), "trt",
#'   estimator = "robust"
#' )
#' hidden <- scr_sensitivity(fit, times = 1825)
#' summary(hidden)
#' plot(hidden)
#' @order 1
#' @export
scr_sensitivity <- function(fit, frailty_sd = c(0, 0.25, 0.5, 0.75, 1, 1.5, 2, 3), times = NULL,
                            ..., loading = 1) {
  check_limit("loadings", length(loading), "Two or three, such as `c(1, -1)`, show the pattern.")
  check_limit(
    "strengths", as.double(length(frailty_sd)) * length(loading),
    "Give fewer values of `frailty_sd`; `summary()` finds the tipping points between them."
  )
  frailty_sd <- check_each_within(frailty_sd, "frailty_sd", 0, strongest_confounder)
  loading <- check_each_within(loading, "loading", -5, 5)
  opened <- open_effects(
    fit, "`scr_sensitivity()`", times, list(...), "confounding",
    \(fit) confounding(fit, loading)$fit
  )
  fit <- opened$fit
  request <- opened$request
  rule <- confounding(fit, loading)
  usable_times(request$times, fit)
  grid <- expand.grid(frailty_sd = frailty_sd, loading = loading)
  lines <- nrow(effect_table(fit, request)) * (length(compared_arms(fit)) - 1)
  check_result_size(nrow(grid) * lines * as.double(nrow(request$x) %||% 1), request$times)
  cautions <- warn_cautions(fit, request)
  effects <- confounded_effects(rule, request, grid)
  trouble <- attr(effects, "trouble")
  if (length(trouble) > 0) warn("convergence", paste(trouble, collapse = " "))
  structure(
    effects,
    class = c("scr_sensitivity", "data.frame"), trouble = NULL, analysis = list(
      fit = each_changed(fit, without_replicates), request = request, loading = loading,
      resampled = replicate_count(each_fit(fit)[[1]]) > 0 && !is_posterior(fit),
      doubts = c(unname(cautions), trouble)
    )
  )
}

strongest_confounder <- 5

#' @param x Any object.
#' @param name,least,most As for `check_within()`.
#' @noRd
check_each_within <- function(x, name, least, most) {
  if (length(x) == 0) abort_argument(name, "at least one number", x)
  unname(vapply(x, check_within, 0, name, least, most))
}

#' The effects under some hidden confounders
#' @param rule List from `confounding()`.
#' @param request List from `read_request()`.
#' @param grid Data frame of `frailty_sd` and `loading`.
#' @return A data frame, whose attribute `trouble` tells of the refits that failed.
#' @noRd
confounded_effects <- function(rule, request, grid) {
  progress <- progress_bar(rule$fit$control, "Hidden confounders", nrow(grid))
  steps <- if (is.null(progress)) seq_len(nrow(grid)) else
    cli::cli_progress_along(grid$loading, progress$name)
  each <- lapply(steps, function(k) {
    # What the data cannot support does not depend on the confounder; only failures are news.
    suppressWarnings(classes = "semicomp_warning", {
      fit <- each_changed(rule$fit, rule$under, grid$frailty_sd[k], grid$loading[k])
      effects <- effect_frame(fit, request)
    })
    trouble <- said_of_each(fit, function(one) {
      if (isTRUE(one$refitted)) {
        c(if (fit_status(one) != "converged") "the fit did not converge.", failure_text(one))
      }
    })
    list(
      effects = cbind(frailty_sd = grid$frailty_sd[k], effects, loading = grid$loading[k]),
      trouble = sprintf("At frailty_sd = %s, %s", number_text(grid$frailty_sd[k]), trouble)
    )
  })
  structure(
    do.call(rbind, lapply(each, `[[`, "effects")), trouble = unlist(lapply(each, `[[`, "trouble"))
  )
}

#' The rule of docs/methods.md, section 13, which needs no refit
#' @param fit A mediation fit, or a pool's stand-in.
#' @param instead String or `NULL`. Another way out, for a fit that the rule does not serve.
#' @noRd
calibrated_confounding <- function(fit, instead = NULL) {
  if (has_frailty(fit)) {
    abort(
      "fit", "This fit has a frailty, which is a hidden confounder already, so `scr_sensitivity()`",
      " cannot add one.\nRefit with `frailty = FALSE`", instead, "."
    )
  }
  if (isTRUE(fit$timed) || length(fit$designs$death_after$onsets) > 0) {
    abort(
      "fit", "A hidden confounder is one reason why the time of illness predicts death, so ",
      "`scr_sensitivity()` cannot add one to a fit with `illness_time`.\nRefit without that term",
      instead, "."
    )
  }
  list(fit = fit, under = function(fit, sd, loading) {
    if (sd > 0) {
      fit$options[c("hidden_sd", "hidden_loading")] <- list(sd, loading)
      fit$cache <- NULL
    }
    fit
  })
}

#' A fit whose errors come from its formula, if it has one
#' @param fit An `scr_fit`.
#' @noRd
without_replicates <- function(fit) {
  if (!is_posterior(fit)) fit[c("replicates", "cache")] <- NULL
  fit
}
