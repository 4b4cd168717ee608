#' @rdname scr_sensitivity
#' @export
plot.scr_sensitivity <- function(x, ...) autoplot(x, ...)

#' @rdname scr_sensitivity
#' @export
autoplot.scr_sensitivity <- function(object, ...) {
  check_dots(...)
  data <- as.data.frame(object)[object$effect %in% c("direct", "indirect"), ]
  data$estimand <- in_order(data$estimand)
  data$panel <- in_order(paste0(row_prefix(data), "time ", number_text(data$time, 6)))
  mapping <- ggplot2::aes(
    .data$frailty_sd, .data$estimate,
    colour = .data$effect, fill = .data$effect, shape = .data$effect
  )
  ggplot2::ggplot(data, mapping) +
    zero_line() +
    ribbon_layer(data, 0.2) +
    ggplot2::geom_line(na.rm = TRUE) +
    ggplot2::geom_point(na.rm = TRUE) +
    ggplot2::facet_grid(panel ~ estimand) +
    effect_scale() +
    ggplot2::labs(x = "Standard deviation of the frailty", shape = NULL) +
    do.call(ggplot2::labs, attr(object, "labels") %||% list()) +
    plot_theme()
}
