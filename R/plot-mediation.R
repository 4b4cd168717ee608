scale_words <- c(
  risk = "risk of death", survival = "probability of survival",
  rmst = "restricted mean survival time"
)

#' @noRd
effect_scale <- function() {
  colours <- okabe_ito[c("black", "purple", "blue", "vermilion")]
  colour_scale(stats::setNames(colours, c("total", "overall", "direct", "indirect")))
}

#' @param fit A mediation fit.
#' @param scale String.
#' @noRd
effect_label <- function(fit, scale) {
  paste0("Difference in ", scale_words[[scale]], "\n", fit$arms[2], " minus ", fit$arms[1])
}

#' @param fit,request,curves As for `caution_texts()`.
#' @param data Data frame of what is drawn.
#' @noRd
mediation_caption <- function(fit, data, request, curves = FALSE) {
  cautions <- setdiff(caution_texts(fit, request, curves), failure_text(fit))
  late <- gives(fit, "extrapolation") && any(is_later(data$time, fit$follow_up))
  more <- c(
    start_text(fit), headlines(cautions),
    if (late) paste0("Extrapolated past time ", number_text(fit$follow_up), ".")
  )
  plot_caption(fit, data, request$level, request$interval, more)
}

#' @param data Data frame, which may have the column `row`.
#' @noRd
row_prefix <- function(data) if (is.null(data[["row"]])) "" else paste0("row ", data$row, ", ")

#' @param fit A mediation fit.
#' @param times,estimand,scale,reference,newdata,level,interval As in `scr_effects()`.
#' @noRd
plot_effects <- function(fit, times = plot_times(fit), estimand = NULL, scale = "risk",
                         reference = "control", newdata = NULL, level = 0.95, interval = "wald") {
  data <- scr_effects(fit, times, estimand, scale, reference, newdata, level, interval)
  request <- read_request(fit, times, estimand, scale, reference, NULL, level, interval)
  # With `overall` last, each estimand's three effects share a line of panels.
  data <- data[order(data$effect == "overall"), ]
  data$series <- in_order(paste0(row_prefix(data), data$estimand, ": ", data$effect))
  mapping <- ggplot2::aes(.data$time, .data$estimate, colour = .data$effect, fill = .data$effect)
  ggplot2::ggplot(data, mapping) +
    zero_line() +
    curve_layers(fit, data) +
    ggplot2::facet_wrap("series", ncol = 3) +
    effect_scale() +
    ggplot2::labs(
      x = time_label(fit), y = effect_label(fit, scale),
      caption = mediation_caption(fit, data, request)
    ) +
    plot_theme() +
    ggplot2::theme(legend.position = "none")
}

#' @param fit A mediation fit.
#' @param times,estimand,scale,newdata,level,interval,outcome As in `scr_curves()`.
#' @noRd
plot_curves <- function(fit, times = plot_times(fit), estimand = NULL, scale = "risk",
                        newdata = NULL, level = 0.95, interval = "wald", outcome = "death") {
  data <- scr_curves(fit, times, estimand, scale, newdata, level, interval, outcome)
  words <- if (scale == "risk") outcome_words[[outcome]] else scale_words[[scale]]
  request <- read_request(fit, times, estimand, scale, "control", NULL, level, interval)
  worlds <- paste0("Illness as ", fit$arms[c(1, 2, 1, 2)], ", death as ", fit$arms[c(1, 1, 2, 2)])
  data$world <- factor(worlds[1 + data$illness_arm + 2 * data$death_arm], worlds[c(1, 4, 3, 2)])
  data$panel <- in_order(paste0(row_prefix(data), data$estimand))
  data$series <- interaction(data$panel, data$world)
  mapping <- ggplot2::aes(
    .data$time, .data$estimate,
    colour = .data$world, fill = .data$world, linetype = .data$world
  )
  ggplot2::ggplot(data, mapping) +
    curve_layers(fit, data, alpha = 0.1) +
    ggplot2::facet_wrap("panel") +
    colour_scale(stats::setNames(okabe_ito[1:4], levels(data$world))) +
    ggplot2::scale_linetype_manual(
      NULL,
      values = stats::setNames(c("solid", "solid", "31", "11"), levels(data$world))
    ) +
    ggplot2::guides(colour = ggplot2::guide_legend(nrow = 2)) +
    ggplot2::labs(
      x = time_label(fit), y = sub("^(.)", "\\U\\1", words, perl = TRUE),
      caption = mediation_caption(fit, data, request, curves = TRUE)
    ) +
    plot_theme()
}
