#' A forest plot of effects: lines in groups under their headings, and a panel for each effect
#' @param data Data frame of effects, with each one's `group` and `line`.
#' @param fit A mediation fit, or a list with its `labels` and `arms`.
#' @param request List from `read_request()`.
#' @param sentences Character vector for the caption.
#' @noRd
forest_plot <- function(data, fit, request, sentences) {
  data$group <- in_order(data$group)
  data <- data[order(data$group), ]
  data$place <- in_order(paste(as.integer(data$group), data$line))
  data$part <- factor(data$effect, intersect(names(effect_words), data$effect))
  lines <- data[!duplicated(data$place), ]
  # Each heading has a line of its own.
  data$y <- -as.integer(data$place) - 1.5 * as.integer(data$group)
  at <- data$y[!duplicated(data$place)]
  headings <- data.frame(y = at[!duplicated(lines$group)] + 1.1, text = levels(data$group))
  ratio <- request$measure == "ratio"
  share <- min(0.35, 0.03 + max(nchar(lines$line)) / 70)
  room <- function() panel_width(nlevels(data$part), share - 0.1, stacks = FALSE)
  titles <- in_words(fit, effect_words)[levels(data$part)]
  limited <- is.finite(data$conf.low + data$conf.high)
  plot <- ggplot2::ggplot(data, ggplot2::aes(.data$estimate, .data$y, colour = .data$effect)) +
    ggplot2::geom_vline(xintercept = as.double(ratio), colour = "grey45", linewidth = 0.4) +
    ggplot2::geom_linerange(
      ggplot2::aes(xmin = .data$conf.low, xmax = .data$conf.high), data[limited, ]
    ) +
    ggplot2::geom_point(na.rm = TRUE) +
    effect_scale(fit) +
    ggplot2::facet_grid(. ~ part, labeller = title_labeller(titles, room)) +
    ggplot2::labs(
      x = effect_label(fit, request), y = NULL,
      caption = caption_text(c(interval_text(data, request$level, request$interval), sentences))
    ) +
    plot_theme() +
    ggplot2::theme(legend.position = "none", axis.ticks.y = ggplot2::element_blank())
  y <- ggplot2::scale_y_continuous(
    breaks = at, limits = c(min(at) - 0.6, max(headings$y) + 0.5), expand = c(0, 0),
    labels = function(breaks) wrapped(lines$line, share * figure_size()[1])
  )
  as_figure(
    plot, x = if (ratio) ratio_axis(room) else difference_axis(room), y = y, headings = headings,
    height = function() 1.2 + (diff(range(at)) + 2) * text_size() / 80
  )
}

#' An axis with zero and as many round differences as its panel has room for, but at least one
#' @param room Function that gives the panel's width in inches.
#' @noRd
difference_axis <- function(room) {
  ggplot2::scale_x_continuous(labels = number_text, breaks = function(limits) {
    steps <- c(outer(c(1, 2, 2.5, 4, 5), 10^(floor(log10(diff(limits))) + -1:0)))
    steps <- steps[steps <= max(abs(limits))]
    inches <- (nchar(number_text(steps)) + 1.5) * 0.45 * text_size() / 72
    step <- c(steps[room() * steps / diff(limits) > inches], max(steps))[1]
    step * seq(ceiling(limits[1] / step), floor(limits[2] / step))
  })
}

#' Write a forest plot's headings across its panels
#' @param table A gtable.
#' @param headings Data frame of the `text` and its `y`.
#' @param range Numeric vector. That of the vertical axis.
#' @noRd
with_headings <- function(table, headings, range) {
  panels <- table$layout[startsWith(table$layout$name, "panel"), ]
  left <- min(table$layout$l[startsWith(table$layout$name, "axis-l")])
  y <- (headings$y - range[1]) / diff(range)
  text <- wrapped(headings$text, figure_size()[1] - 0.5, 0.9)
  band <- grid::rectGrob(
    y = y, height = 1.2 / diff(range), gp = grid::gpar(fill = "grey90", col = NA)
  )
  words <- grid::textGrob(
    text, grid::unit(3, "pt"), y, just = "left",
    gp = grid::gpar(fontsize = 0.8 * text_size(), fontface = "bold", lineheight = 0.85)
  )
  gtable::gtable_add_grob(
    table, grid::grobTree(band, words), panels$t[1], left, r = max(panels$r), name = "headings"
  )
}
