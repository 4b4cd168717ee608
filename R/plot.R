#' Plot a fit
#'
#' | `type` | Shows | For |
#' |---|---|---|
#' | `"effects"` | [scr_effects()] over time | mediation fits (their default) |
#' | `"curves"` | [scr_curves()] over time | mediation fits |
#' | `"fit"` | each arm's fitted survival against Kaplan-Meier | mediation fits |
#' | `"coefficients"` | a forest plot | model-based fits (the regressions' default) |
#' | `"baselines"` | [scr_baseline()] over time | model-based fits |
#' | `"states"` | the number of subjects on each transition | all fits |
#'
#' Curves step at every observed time if there are few, and otherwise at 400 evenly spaced times for
#' [scr_natural()] and 100 for the other fits. Give `times` for another grid.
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
  check_fit(object)
  types <- traits(object)$plots
  draw <- switch(check_choice(type %||% types[1], "type", types),
    effects = plot_effects,
    curves = plot_curves,
    fit = plot_fit,
    states = plot_states
  )
  check_names(names(list(...)), names(formals(draw))[-1])
  draw(object, ...)
}

# Okabe and Ito's colours, which stay apart under the common kinds of colour blindness.
okabe_ito <- c(
  blue = "#0072B2", vermilion = "#D55E00", green = "#009E73", orange = "#E69F00",
  purple = "#CC79A7", black = "#000000"
)

#' @noRd
plot_theme <- function() {
  ggplot2::theme_bw() + ggplot2::theme(
    panel.grid.minor = ggplot2::element_blank(), legend.position = "bottom",
    strip.background = ggplot2::element_rect(fill = "grey95"),
    panel.spacing.x = ggplot2::unit(1, "lines"),
    plot.caption = ggplot2::element_text(hjust = 0)
  )
}

#' @param fit An `scr_fit`.
#' @noRd
time_label <- function(fit) if (is.null(fit$unit)) "Time" else paste0("Time (", fit$unit, ")")

#' What a plot must say about its intervals and its fit
#' @param fit An `scr_fit`.
#' @param data Data frame with the column `conf.low`.
#' @param level Number.
#' @param interval String.
#' @noRd
plot_caption <- function(fit, data, level, interval = "wald") {
  kind <- c(
    wald = "pointwise intervals", percentile = "pointwise percentile intervals",
    band = "simultaneous bands"
  )[[interval]]
  text <- c(
    if (!all(is.na(data$conf.low))) paste0("With ", 100 * level, "% ", kind, "."),
    if (fit_status(fit) != "converged") "The fit did not converge.",
    failure_text(fit)
  )
  if (length(text) > 0) paste(strwrap(paste(text, collapse = " "), 100), collapse = "\n")
}

#' @param x Vector, to be a factor with levels in order of appearance.
#' @noRd
in_order <- function(x) factor(x, unique(x))

#' Layers for step curves and their ribbons
#' @param data Data frame with `time`, `estimate`, `conf.low`, `conf.high` and `series`.
#' @param alpha Number. The ribbons' opacity.
#' @noRd
step_layers <- function(data, alpha = 0.2) {
  data <- data[order(data$series, data$time), ]
  held <- data[duplicated(data$series, fromLast = TRUE), ]
  held$time <- data$time[duplicated(data$series)]
  ribbon <- rbind(held, data)
  ribbon <- ribbon[order(ribbon$series, ribbon$time), ]
  ribbon <- ribbon[is.finite(ribbon$conf.low) & is.finite(ribbon$conf.high), ]
  list(
    if (nrow(ribbon) > 0) {
      ggplot2::geom_ribbon(
        ggplot2::aes(ymin = .data$conf.low, ymax = .data$conf.high),
        data = ribbon, alpha = alpha, colour = NA
      )
    },
    if (nrow(held) > 0) ggplot2::geom_step(linewidth = 0.6, na.rm = TRUE) else
      ggplot2::geom_point(na.rm = TRUE)
  )
}

#' @param values Character vector of colours.
#' @noRd
colour_scale <- function(values) {
  ggplot2::scale_colour_manual(NULL, values = values, aesthetics = c("colour", "fill"))
}

#' @param at Number.
#' @noRd
zero_line <- function(at = 0) ggplot2::geom_hline(yintercept = at, colour = "grey45", linewidth = 0.4)
