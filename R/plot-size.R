# A figure learns its size only when it is drawn. So its text is wrapped then, by a subclass of
# ggplot that is otherwise a ggplot in every way.

#' The width and height of the open device, in inches
#' @noRd
figure_size <- function() if (grDevices::dev.cur() == 1) c(7, 5) else grDevices::dev.size("in")

#' The size of ordinary text, in points: smaller in a journal's single column
#' @noRd
text_size <- function() if (figure_size()[1] < 5) 8 else 11

#' Whether a figure is so narrow and tall that its panels go one above another
#' @noRd
is_tall <- function() figure_size()[1] < 5 && figure_size()[2] > 1.25 * figure_size()[1]

#' The width of a panel, in inches
#' @param columns Integer. The panels that stand side by side.
#' @param share Number. The share of the figure's width that other labels take.
#' @param stacks Logical. Whether a tall figure has them one above another.
#' @noRd
panel_width <- function(columns, share = 0, stacks = TRUE) {
  if (stacks && is_tall()) columns <- 1
  (figure_size()[1] * (1 - share) - text_size() / 11) / columns - text_size() / 70
}

#' Break text into lines
#' @param text Character vector.
#' @param inches Number. The room.
#' @param scale Number. The text's size over that of ordinary text.
#' @noRd
wrapped <- function(text, inches, scale = 0.8) {
  width <- max(6, floor(inches * 72 / (0.53 * scale * text_size())))
  vapply(strsplit(as.character(text), "\n", fixed = TRUE), function(lines) {
    broken <- gsub(sprintf("(\\S{%d})(?=\\S{3})", width), "\\1 ", lines, perl = TRUE)
    paste(strwrap(broken, width + 1), collapse = "\n")
  }, "")
}

#' Make a plot fit itself to the device
#' @param plot A ggplot.
#' @param ... Named settings. `x` and `y` are scales to use unless the user adds others,
#'   `at_risk` describes the numbers at risk, `groups` are the subjects of each panel, `headings`
#'   those of a forest plot, and `height` is a function that gives the inches that the labels need.
#' @noRd
as_figure <- function(plot, ...) {
  attr(plot, "figure") <- c(Filter(Negate(is.null), list(...)), attr(plot, "figure"))
  class(plot) <- union("scr_figure", class(plot))
  plot
}

#' Split a plot into panels with wrapped titles
#' @param plot A ggplot.
#' @param variable String. The column that tells them apart.
#' @param titles Character vector, named by its values.
#' @param columns Integer. The most that stand side by side.
#' @param share Number, as for `panel_width()`.
#' @param ... Further arguments of `facet_wrap()`.
#' @noRd
in_panels <- function(plot, variable, titles, columns = 3, share = 0, ...) {
  if (!any(nzchar(titles))) {
    return(as_figure(plot, x = time_axis(function() panel_width(1))))
  }
  columns <- min(columns, length(titles))
  room <- function() panel_width(columns, share)
  labeller <- title_labeller(titles, room)
  facets <- function(across) ggplot2::facet_wrap(variable, ncol = across, labeller = labeller, ...)
  wide <- facets(columns)
  as_figure(plot + wide, wide = wide, tall = facets(1), x = time_axis(room))
}

#' Split a plot into rows and columns of panels with wrapped titles
#' @param plot A ggplot.
#' @param row,column Strings. The columns of its data that tell them apart.
#' @param row_titles,column_titles Character vectors, named by those columns' values.
#' @noRd
in_grid <- function(plot, row, row_titles, column, column_titles) {
  room <- list(
    function() 0.42 * figure_size()[2] / length(row_titles),
    function() panel_width(length(column_titles), 0.1, stacks = FALSE)
  )
  labellers <- stats::setNames(
    Map(title_labeller, list(row_titles, column_titles), room), c(row, column)
  )
  grid <- ggplot2::facet_grid(
    stats::reformulate(column, row), labeller = do.call(ggplot2::labeller, labellers)
  )
  as_figure(plot + grid, x = time_axis(room[[2]]))
}

#' Titles for a factor whose levels are their own
#' @param x Factor.
#' @noRd
own_titles <- function(x) stats::setNames(nm = levels(x))

#' @param titles Character vector, named by the values that they stand for.
#' @param room Function that gives the inches for a line.
#' @noRd
title_labeller <- function(titles, room) {
  ggplot2::as_labeller(function(values) wrapped(titles[match(values, names(titles))], room()))
}

#' An axis of time with as many round breaks as its panel has room for
#' @param room Function that gives the panel's width in inches.
#' @noRd
time_axis <- function(room) {
  ggplot2::scale_x_continuous(breaks = function(limits) {
    choices <- lapply(6:1, function(count) {
      breaks <- pretty(limits, count)
      breaks[breaks >= limits[1] & breaks <= limits[2]]
    })
    fits <- vapply(choices, function(breaks) {
      gap <- room() * min(diff(breaks), diff(limits)) / diff(limits)
      !isTRUE(gap * 72 < 0.5 * text_size() * (max(4, nchar(format(breaks))) + 0.8))
    }, NA)
    if (any(fits)) choices[[which(fits)[1]]] else choices[[6]][c(TRUE, FALSE)]
  })
}

#' @importFrom ggplot2 ggplot_build ggplot_gtable
#' @export
ggplot_build.scr_figure <- function(plot, ...) { # nolint: object_name_linter.
  settings <- attr(plot, "figure")
  class(plot) <- setdiff(class(plot), "scr_figure")
  settings$size <- fitting_size(settings$height)
  if (is_tall() && identical(plot$facet, settings$wide)) plot <- plot + settings$tall
  for (side in intersect(c("x", "y"), names(settings))) {
    if (!plot$scales$has_scale(side)) plot <- plot + settings[[side]]
  }
  if (settings$size != 11 && identical(ggplot2::calc_element("text", plot$theme)$size, 11)) {
    plot <- plot + ggplot2::theme(text = ggplot2::element_text(size = settings$size))
  }
  built <- ggplot2::ggplot_build(with_wrapped_titles(plot, !is.null(settings$at_risk)), ...)
  if (!is.null(settings$at_risk) || !is.null(settings$headings)) {
    attr(built, "figure") <- settings
    class(built) <- c("scr_figure_built", class(built))
  }
  built
}

#' @export
ggplot_gtable.scr_figure_built <- function(data) { # nolint: object_name_linter.
  settings <- attr(data, "figure")
  class(data) <- setdiff(class(data), "scr_figure_built")
  table <- ggplot2::ggplot_gtable(data)
  if (!is.null(settings$at_risk)) with_numbers_at_risk(table, data, settings$at_risk) else
    with_headings(table, settings$headings, data$layout$panel_params[[1]]$y.range, settings$size)
}

#' The size of text, down to 8 points, at which a figure's lines fit; with a warning if none does
#' @param height `NULL`, or a function that gives the inches that they need in ordinary text.
#' @noRd
fitting_size <- function(height) {
  per_point <- if (is.null(height)) 0 else (height() - 1) / text_size()
  if (per_point > 0 && 1 + 8 * per_point > figure_size()[2]) {
    warn(
      "figure", "The labels overlap at this size. Make the figure ", ceiling(1 + 8 * per_point),
      " inches high, or wider, or give shorter `labels`."
    )
  }
  max(8, min(text_size(), if (per_point > 0) (figure_size()[2] - 1) / per_point))
}

#' @param plot A ggplot.
#' @param at_risk Logical. Whether numbers at risk take some of its height.
#' @noRd
with_wrapped_titles <- function(plot, at_risk) {
  size <- figure_size()
  share <- if (at_risk && !is_tall()) 0.42 else 0.6
  room <- list(caption = c(size[1] - 0.2, 0.8), x = c(size[1] * 0.8, 1), y = c(size[2] * share, 1))
  for (name in names(room)) {
    text <- plot$labels[[name]]
    if (is_string(text)) plot$labels[[name]] <- wrapped(text, room[[name]][1], room[[name]][2])
  }
  plot
}
