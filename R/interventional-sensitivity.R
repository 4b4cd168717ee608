#' Sensitivity to an unmeasured confounder
#'
#' Refits an interventional model with the frailty's standard deviation fixed at each of several
#' values. At a value `s`, subjects one standard deviation apart differ `exp(s)`-fold in every
#' hazard. Each refit uses the fit's own replicates' weights, so the intervals are comparable.
#'
#' @param fit A fit from [scr_interventional()].
#' @param frailty_sd Numeric vector of values from 0 to 5.
#' @inheritParams scr_effects
#' @param ... Further arguments of [scr_effects()]. Must be empty for the plots.
#' @param x,object The result of `scr_sensitivity()`.
#' @param labels Named character vector. Your words, as in [plot()][plot.scr_fit].
#' @return A data frame of class `scr_sensitivity`, with `frailty_sd` and then the columns of
#'   [scr_effects()]. Its `plot()` is a ggplot of the direct and indirect effects.
#' @examples
#' set.seed(1)
#' fit <- scr_interventional(Scr(time1, event1, time2, event2) ~ node4, scr_example("colon"),
#'   treatment = "trt", replicates = 20
#' )
#' plot(scr_sensitivity(fit, frailty_sd = c(0, 0.5, 1), times = 1825))
#' @order 1
#' @export
scr_sensitivity <- function(fit, frailty_sd = c(0, 0.25, 0.5, 0.75, 1), times = NULL, ...) {
  fit <- open_fit(fit, "scr_interventional", "`scr_sensitivity()`")
  if (has_entry(fit)) {
    abort(
      "entry", "`scr_sensitivity()` does not support delayed entry, where those who enter late ",
      "are the hardier.\nRefit with `subset` to those who enter at the start, and without `entry`."
    )
  }
  check_names(names(list(...)), names(formals(scr_effects))[-(1:2)])
  if (length(frailty_sd) == 0) abort_argument("frailty_sd", "at least one number", frailty_sd)
  frailty_sd <- unname(vapply(frailty_sd, check_within, 0, "frailty_sd", 0, 5))
  request <- read_request(fit, times, ...)
  usable_times(request$times, fit)
  lines <- nrow(effect_table(fit, request$estimands, request$reference))
  check_result_size(length(frailty_sd) * lines * as.double(nrow(request$x) %||% 1), request$times)
  refits <- lapply(frailty_sd, function(value) {
    # What the data cannot support was said when the fit was made; only failures are news.
    suppressWarnings(classes = "semicomp_warning", {
      refit <- without_results(fit)
      refit$options$frailty_sd <- value
      refit <- add_replicates(estimate_interventional(refit), replicate_count(fit), cache = FALSE)
      effects <- cbind(frailty_sd = value, effect_frame(refit, request))
    })
    trouble <- c(
      if (fit_status(refit) != "converged") "the fit did not converge.", failure_text(refit)
    )
    list(
      effects = effects, trouble = sprintf("At frailty_sd = %s, %s", number_text(value), trouble)
    )
  })
  trouble <- unlist(lapply(refits, `[[`, "trouble"))
  if (length(trouble) > 0) warn("convergence", paste(trouble, collapse = " "))
  effects <- do.call(rbind, lapply(refits, `[[`, "effects"))
  caption <- c(
    interval_text(effects, request$level, request$interval), headlines(fit),
    headlines(fit, sub("frailty_sd =", "a standard deviation of", trouble))
  )
  structure(
    effects,
    class = c("scr_sensitivity", "data.frame"),
    labels = list(y = effect_label(fit, request$scale), caption = caption_text(caption)),
    about = c(fit[intersect(c("labels", "arms", "arm_values", "treatment"), names(fit))], list(
      scale = request$scale, rows = if (!is.null(request$x)) row_titles(fit, request$newdata)
    ))
  )
}
