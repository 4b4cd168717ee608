#' @rdname scr_sensitivity
#' @export
plot.scr_sensitivity <- function(x, ..., labels = NULL) autoplot(x, ..., labels = labels)

#' @rdname scr_sensitivity
#' @export
autoplot.scr_sensitivity <- function(object, ..., labels = NULL) {
  check_dots(...)
  about <- with_labels(attr(object, "about") %||% list(), labels)
  data <- as.data.frame(object)[object$effect %in% c("direct", "indirect"), ]
  data$estimand <- in_order(data$estimand)
  rows <- about$rows[data[["row"]]] %||% sprintf("Row %d", data[["row"]])
  data$panel <- in_order(trimws(paste0(rows, "\nTime ", number_text(data$time, 6))))
  mapping <- ggplot2::aes(
    .data$frailty_sd, .data$estimate,
    colour = .data$effect, fill = .data$effect, shape = .data$effect
  )
  titles <- attr(object, "labels") %||% list()
  if (!is.null(about$scale)) {
    titles$y <- effect_label(about, about$scale)
    titles$caption <- caption_text(c(contrast_text(about), titles$caption))
  }
  plot <- ggplot2::ggplot(data, mapping) +
    zero_line() +
    ribbon_layer(data, 0.2) +
    ggplot2::geom_line(na.rm = TRUE) +
    ggplot2::geom_point(na.rm = TRUE) +
    effect_scale(about) +
    ggplot2::scale_shape_discrete(NULL, labels = effect_legend(about)) +
    ggplot2::labs(x = "Standard deviation of the frailty") +
    do.call(ggplot2::labs, titles) +
    plot_theme()
  estimands <- levels(data$estimand)
  words <- about_estimands(structure(list(), class = "scr_interventional"), estimands)$words
  in_grid(
    plot, "panel", own_titles(data$panel), "estimand", estimand_labels(about, estimands, words)
  )
}
