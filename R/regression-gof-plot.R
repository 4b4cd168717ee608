#' @rdname scr_gof
#' @export
plot.scr_gof <- function(x, type = "histogram", ..., labels = NULL) {
  autoplot(x, type = type, ..., labels = labels)
}

#' @rdname scr_gof
#' @export
autoplot.scr_gof <- function(object, type = "histogram", ..., labels = NULL) {
  check_dots(...)
  check_choice(type, "type", c("histogram", "quantile"))
  data <- do.call(rbind, gof_groups(object))
  about <- with_labels(list(labels = attr(object, "words")), labels)
  states <- in_words(about, c(healthy = "Staying free of illness", ill = "Surviving after illness"))
  plot <- if (type == "histogram") gof_histograms(data) else gof_quantiles(data)
  plot <- plot + ggplot2::labs(caption = caption_text(attr(object, "notes"))) + plot_theme()
  as_figure(
    in_grid(plot, "state", states, "model", own_titles(data$model)),
    x = ggplot2::scale_x_continuous(breaks = c(0, 0.5, 1))
  )
}

#' @param data Data frame of the joined `gof_groups()`.
#' @noRd
gof_histograms <- function(data) {
  data <- rbind(
    cbind(data, kind = "raw", value = data$raw),
    cbind(data, kind = "randomized", value = data$randomized)
  )
  data$kind <- in_order(data$kind)
  ggplot2::ggplot(data, ggplot2::aes(.data$value, weight = 10 * .data$share, fill = .data$kind)) +
    ggplot2::geom_histogram(breaks = 0:10 / 10, position = "dodge") +
    zero_line(1) +
    ggplot2::scale_fill_manual(NULL, values = c(raw = "grey75", randomized = okabe_ito[["blue"]])) +
    ggplot2::labs(x = "Survival probability at exit", y = "Density")
}

#' @param data Data frame of the joined `gof_groups()`.
#' @noRd
gof_quantiles <- function(data) {
  ggplot2::ggplot(data, ggplot2::aes(.data$quantile, .data$randomized)) +
    ggplot2::geom_abline(colour = "grey45", linewidth = 0.4) +
    ggplot2::geom_step(colour = okabe_ito[["blue"]], linewidth = 0.6) +
    ggplot2::labs(x = "Uniform quantile", y = "Randomized survival probability")
}
