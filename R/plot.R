#' Plot a fit
#'
#' | `type` | Shows | For |
#' |---|---|---|
#' | `"effects"` | [scr_effects()] over time | mediation fits (their default) |
#' | `"curves"` | [scr_curves()] over time | mediation fits |
#' | `"fit"` | each arm's fitted survival against Kaplan-Meier or Aalen-Johansen | the same |
#' | `"coefficients"` | a forest plot | model-based fits (the regressions' default) |
#' | `"predictions"` | [predict()][predict.scr_fit]'s probability of each state | the regressions |
#' | `"baselines"` | [scr_baseline()] over time | all fits |
#' | `"states"` | the number of subjects on each transition | all fits |
#' | `"trace"` | each chain's draws of the coefficients `parm` | [scr_bayes()] |
#'
#' Curves end at a round time with a [fair number at risk][scr_at_risk]. They step at every observed
#' time if there are few, and otherwise at 100 evenly spaced times, or 400 for [scr_natural()] on
#' up to 10,000 subjects. Smooth curves are lines. Give `times` for another grid. A fit of the
#' parametric family counts as a mediation fit if it has a `treatment`. So does a regression that is
#' given `treatment` here; for several `treated` values of a number, its effects are drawn against
#' them.
#'
#' Where each arm has its own `"baselines"`, both are drawn on the same axes and at the sample's
#' mean covariates; `covariates = "zero"` draws them where [scr_baseline()] holds.
#'
#' `"predictions"` has a panel for each row of `newdata`, titled by its row name or else by its
#' values. The default is a subject with the median or commonest value of each variable. Its numbers
#' at risk are of the subjects who share the categories that set a panel apart.
#'
#' Text is wrapped to the size of the device when the plot is drawn. Under 5 inches wide it is set
#' in 8 points, and a figure that is also a quarter taller than wide has its panels one above
#' another. So give the final size to [ggplot2::ggsave()], with more height for many terms. The
#' numbers at risk follow the breaks of the time axis, which [ggplot2::scale_x_continuous()] sets.
#'
#' A forest plot with many lines is set smaller, down to 8 points, and warns if it needs more
#' height. Its axis ends within a factor of 30 of the furthest estimates.
#'
#' @param x,object A fit.
#' @param type String or `NULL` for the fit's default.
#' @param ... Named arguments of the function that the plot shows, such as `times`, `estimand`,
#'   `scale`, `newdata`, `interval` and `level`.
#' @param labels Named character vector. Your words for `illness` and `death`, and for any variable,
#'   term, coefficient's column or arm, as in `c(illness = "relapse", sexMale = "Men")`. They stand
#'   before the `label` attributes of the data's columns, of which the two indicators' name the
#'   events. `time = "days"` gives the unit of time.
#' @param at_risk Logical. Whether to put [scr_at_risk()] under the curves.
#' @return A ggplot, to which themes and labels can be added.
#' @examples
#' fit <- scr_natural(Scr(time1, event1, time2, event2) ~ 1, scr_example("colon"), "trt")
#' plot(fit, estimand = "hazard")
#' plot(fit, "curves", estimand = "hazard", labels = c(illness = "recurrence"), at_risk = TRUE) +
#'   ggplot2::labs(x = "Days")
#' @export
plot.scr_fit <- function(x, type = NULL, ..., labels = NULL, at_risk = FALSE) {
  autoplot(x, type = type, ..., labels = labels, at_risk = at_risk)
}

#' @rdname plot.scr_fit
#' @export
autoplot.scr_fit <- function(object, type = NULL, ..., labels = NULL, at_risk = FALSE) {
  arguments <- list(...)
  compared <- names(arguments) %in% c("treatment", "treated", "untreated")
  object <- with_labels(labels = labels, if (any(compared)) {
    do.call(open_compared, c(list(object, "effects", "`plot()`"), arguments[compared]))
  } else {
    open_pooled(object)
  })
  types <- if (is_exposed(object)) c("effects", "curves", "fit") else traits(object)$plots
  if (any(compared)) arguments <- arguments[!compared]
  if (is_pooled(object)) types <- setdiff(types, c("fit", "baselines", "trace"))
  type <- check_choice(type %||% types[1], "type", types)
  object$shows_at_risk <- check_flag(at_risk, "at_risk")
  draw <- get(paste0("plot_", type))
  check_names(names(arguments), c(names(formals(draw))[-1], "labels", "at_risk"))
  plot <- do.call(draw, c(list(object), arguments), quote = TRUE)
  if (at_risk) with_at_risk(plot, object, type) else plot
}
