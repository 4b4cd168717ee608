#' A forest plot of effects
#' @param data,columns As for `forest_layout()`, with the columns of `scr_effects()`.
#' @param fit A mediation fit, or a list with its `labels` and `arms`.
#' @param request List from `read_request()`.
#' @param sentences Character vector for the caption.
#' @noRd
forest_plot <- function(data, fit, request, sentences, columns = NULL) {
  data$part <- factor(data$effect, intersect(names(effect_words), data$effect))
  titles <- in_words(fit, effect_words)[levels(data$part)]
  forest_layout(data, request$measure == "ratio", columns, titles) +
    effect_scale(fit) +
    ggplot2::labs(
      x = effect_label(fit, request),
      caption = caption_text(c(interval_text(data, request$level, request$interval), sentences))
    )
}

#' Estimates and their limits, on lines that stand in groups under headings
#' @param data Data frame with each one's `group`, the words of its `line`, and the `effect` that
#'   gives its colour. Rows of one `place` share a line, by default those of one group and words.
#' @param ratio Logical. Whether they are ratios.
#' @param columns `NULL` for a panel for each `part`. Else there is one, with each row's `text` on
#'   its right, and these are the titles of the two columns.
#' @param titles Character vector, named by the parts.
#' @noRd
forest_layout <- function(data, ratio, columns, titles = NULL) {
  data$group <- in_order(data$group)
  data <- data[order(data$group), ]
  data$place <- in_order(data[["place"]] %||% paste(as.integer(data$group), data$line))
  # Each heading has a line of its own.
  data$y <- -as.integer(data$place) - 1.6 * as.integer(data$group)
  lines <- data[!duplicated(data$place), ]
  headings <- data.frame(y = lines$y[!duplicated(lines$group)] + 1.3, text = levels(data$group))
  scaled <- if (ratio) function(x) log(abs(x)) else identity
  data$estimate[!is.finite(scaled(data$estimate))] <- NA
  panels <- if (is.null(columns)) length(titles) else 1
  inches <- function(text) nchar(text) * 0.42 * text_size() / 72
  own <- c(lines$line, columns[1])
  # The PDF device has no true minus sign.
  numbers <- gsub("\u2212", "-", c(lines[["text"]], columns[2]), fixed = TRUE)
  left <- function() min(0.35 * figure_size()[1], max(inches(own)))
  room <- function() (figure_size()[1] - left() - max(0, inches(numbers)) - 0.3) / panels - 0.12
  plot <- ggplot2::ggplot(data, ggplot2::aes(.data$estimate, .data$y, colour = .data$effect)) +
    ggplot2::geom_vline(xintercept = as.double(ratio), colour = "grey45", linewidth = 0.4) +
    ggplot2::geom_linerange(
      ggplot2::aes(xmin = .data$conf.low, xmax = .data$conf.high),
      data[is.finite(scaled(data$conf.low) + scaled(data$conf.high)), ]
    ) +
    ggplot2::geom_point(na.rm = TRUE) +
    (if (is.null(columns)) ggplot2::facet_grid(. ~ part, labeller = title_labeller(titles, room))) +
    ggplot2::labs(y = NULL) +
    plot_theme() +
    ggplot2::theme(
      legend.position = "none", axis.ticks.y = ggplot2::element_blank(),
      axis.text.y.left = ggplot2::element_text(hjust = 0, colour = "black", lineheight = 0.8),
      axis.text.y.right = ggplot2::element_text(hjust = 1, colour = "black"),
      panel.grid.major.y = ggplot2::element_blank(), panel.border = ggplot2::element_blank()
    )
  at <- c(lines$y, if (!is.null(columns)) max(headings$y) + 1.3)
  words <- function(breaks) ifelse(inches(own) > left() + 0.01, wrapped(own, left()), own)
  y <- ggplot2::scale_y_continuous(
    breaks = at, limits = c(min(at) - 0.6, max(at + 0.5, headings$y + 0.7)), expand = c(0, 0),
    labels = words,
    sec.axis = if (is.null(columns)) ggplot2::waiver() else ggplot2::dup_axis(labels = numbers)
  )
  deepest <- function() max(1, 0.8 * lengths(strsplit(words(), "\n", fixed = TRUE)))
  as_figure(
    plot, x = if (ratio) ratio_axis(room) else difference_axis(room), y = y, headings = headings,
    height = function() 1 + (diff(range(at)) + 2) * deepest() * text_size() / 95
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
#' @param size Number. That of the plot's text, in points.
#' @noRd
with_headings <- function(table, headings, range, size) {
  panels <- table$layout[startsWith(table$layout$name, "panel"), ]
  axes <- range(table$layout$l[grepl("^axis-[lr]", table$layout$name)])
  y <- (headings$y - range[1]) / diff(range)
  text <- wrapped(headings$text, figure_size()[1] - 0.5, 0.9)
  band <- grid::rectGrob(
    y = y, height = 1.4 / diff(range), gp = grid::gpar(fill = "grey90", col = NA)
  )
  words <- grid::textGrob(
    text, grid::unit(3, "pt"), y, just = "left",
    gp = grid::gpar(fontsize = 0.8 * size, fontface = "bold", lineheight = 0.85)
  )
  gtable::gtable_add_grob(
    table, grid::grobTree(band, words), panels$t[1], axes[1], r = axes[2], name = "headings"
  )
}
