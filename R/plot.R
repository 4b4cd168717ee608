#' Plot a fit
#'
#' | `type` | Shows | For |
#' |---|---|---|
#' | `"effects"` | [scr_effects()] over time | mediation fits (their default) |
#' | `"curves"` | [scr_curves()] over time | mediation fits |
#' | `"fit"` | each arm's fitted survival against Kaplan-Meier or Aalen-Johansen | the same |
#' | `"coefficients"` | a forest plot | model-based fits (the regressions' default) |
#' | `"baselines"` | [scr_baseline()] over time | all fits |
#' | `"states"` | the number of subjects on each transition | all fits |
#' | `"trace"` | each chain's draws of the coefficients `parm` | [scr_bayes()] |
#'
#' Curves step at every observed time if there are few, and otherwise at 400 evenly spaced times for
#' [scr_natural()] and 100 for the other fits. Smooth curves are lines. Give `times` for another
#' grid. A fit of the parametric family counts as a mediation fit if it has a `treatment`.
#'
#' @param x,object A fit.
#' @param type String or `NULL` for the fit's default.
#' @param ... Named arguments of the function that the plot shows, such as `times`, `estimand`,
#'   `scale`, `interval` and `level`.
#' @return A ggplot, to which themes and labels can be added.
#' @examples
#' fit <- scr_natural(Scr(time1, event1, time2, event2) ~ 1, scr_example("colon"), "trt")
#' plot(fit, estimand = "hazard")
#' plot(fit, type = "curves", scale = "survival") + ggplot2::labs(x = "Days")
#' plot(fit, type = "states")
#' @export
plot.scr_fit <- function(x, type = NULL, ...) autoplot(x, type = type, ...)

#' @rdname plot.scr_fit
#' @export
autoplot.scr_fit <- function(object, type = NULL, ...) {
  object <- open_fit(object)
  types <- traits(object)$plots
  draw <- get(paste0("plot_", check_choice(type %||% types[1], "type", types)))
  check_names(names(list(...)), names(formals(draw))[-1])
  draw(object, ...)
}
