#' Have a plot of curves show the numbers at risk under its axis
#' @param plot A ggplot.
#' @param fit An `scr_fit`.
#' @param type String. The kind of plot.
#' @noRd
with_at_risk <- function(plot, fit, type) {
  if (is.null(plot$data[["time"]])) {
    abort("argument", "Numbers at risk go under curves, and this plot has none.\nDrop `at_risk`.")
  }
  if (type == "baselines" && (on_reset_clock(fit) || !is.null(fit$estimate$baseline_ends))) {
    abort(
      "argument", "Some of these baselines run on a clock of their own, which the numbers at risk ",
      "do not.\nDrop `at_risk`."
    )
  }
  stratified <- any(startsWith(names(fit$data), "level_"))
  as_figure(plot, at_risk = function(times) {
    title <- if (stratified) "At risk, in all levels together" else "At risk"
    structure(at_risk_table(fit, times), title = title)
  })
}

#' @export
ggplot_gtable.scr_figure_built <- function(data) { # nolint: object_name_linter.
  count <- attr(data, "at_risk")
  class(data) <- setdiff(class(data), "scr_figure_built")
  table <- ggplot2::ggplot_gtable(data)
  cells <- table$layout[startsWith(table$layout$name, "panel"), ]
  columns <- sort(unique(cells$l))
  text <- ggplot2::calc_element("axis.text.x", ggplot2::theme_get() + data$plot$theme)
  style <- grid::gpar(fontsize = text$size %||% (0.8 * text_size()), fontfamily = text$family)
  # Under each column of panels, the numbers stand at the breaks of its lowest.
  panels <- data$layout$layout[order(-data$layout$layout$ROW), ]
  axes <- lapply(seq_along(columns), function(k) {
    axis <- data$layout$panel_params[[as.integer(panels$PANEL[match(k, panels$COL)])]]$x
    shown <- !is.na(axis$get_breaks())
    times <- scale_inverse(axis$scale)(axis$get_breaks()[shown])
    list(at = axis$break_positions()[shown], counts = count(times))
  })
  row <- table$layout$b[table$layout$name == "xlab-b"]
  add <- function(grob, from, to, lines = 0) {
    if (lines > 0) {
      table <<- gtable::gtable_add_rows(table, grid::unit(lines * 1.25 * style$fontsize, "pt"), row)
      row <<- row + 1
    }
    table <<- gtable::gtable_add_grob(table, grob, row, from, r = to, clip = "off", name = "risk")
  }
  label <- function(text) grid::textGrob(text, 0, 0, hjust = 0, vjust = 0, gp = style)
  arms <- unique(axes[[1]]$counts[["arm"]])
  for (k in seq_len(max(1, length(arms)))) {
    title <- paste(c(attr(axes[[1]]$counts, "title"), arms[k]), collapse = ": ")
    title <- wrapped(title, figure_size()[1] - 0.3)
    add(label(title), 2, ncol(table), 0.4 + length(strsplit(title, "\n")[[1]]))
    for (state in c("healthy", "ill")) {
      add(label(paste(" ", state)), 2, columns[1] - 1, 1)
      for (j in seq_along(axes)) {
        add(count_grob(axes[[j]], arms[k], state, style), columns[j], columns[j])
      }
    }
  }
  with_room_for_labels(table, columns[1], style$fontsize)
}

#' @param scale A ggplot2 scale, whose field for this has changed its name.
#' @noRd
scale_inverse <- function(scale) {
  (if (is.function(scale$get_transformation)) scale$get_transformation() else scale$trans)$inverse
}

#' @param axis List of the breaks' positions `at`, and of the `counts` there.
#' @param arm String or `NULL`.
#' @param state String.
#' @param style A `gpar`.
#' @noRd
count_grob <- function(axis, arm, state, style) {
  counts <- axis$counts[[state]][if (is.null(arm)) TRUE else axis$counts$arm == arm]
  if (length(axis$at) == 0) {
    return(grid::nullGrob())
  }
  grid::textGrob(sprintf("%d", counts), axis$at, 0, vjust = 0, gp = style)
}

#' Widen the left margin, if the axis leaves the states' names too little
#' @param table A gtable.
#' @param first Integer. Its first column with a panel.
#' @param size Number. The text's size in points.
#' @noRd
with_room_for_labels <- function(table, first, size) {
  left <- sum(table$widths[2:(first - 1)])
  lack <- grid::unit.pmax(grid::unit(5.2 * size, "pt") - left, grid::unit(0, "pt"))
  axis <- table$layout$l[table$layout$name == "ylab-l"]
  table$widths[axis] <- table$widths[axis] + lack
  table
}
