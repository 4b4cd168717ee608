#' Have a plot of curves show the numbers at risk under its axis
#' @param plot A ggplot.
#' @param fit An `scr_fit`.
#' @param type String. The kind of plot.
#' @noRd
with_at_risk <- function(plot, fit, type) {
  check_at_risk(plot, fit, type)
  groups <- attr(plot, "figure")$groups
  stratified <- any(startsWith(names(fit$data), "level_"))
  states <- state_labels(fit)[1:2]
  if (!"illness" %in% names(fit[["labels"]])) states <- tolower(states)
  # A long name for the illness stands in the title, where it has room.
  long <- max(nchar(states)) > 14
  whose <- if (stratified) ", in all levels together" else if (type == "predictions") ", in all"
  as_figure(plot, at_risk = list(
    title = paste0(
      "At risk", if (long) in_words(fit, " without and with illness"), if (is.null(groups)) whose
    ),
    states = if (long) c("without", "with") else states, by_panel = !is.null(groups),
    groups = if (is.null(groups)) fit$arms %||% "" else vapply(groups, `[[`, "", "title"),
    counts = function(times) {
      if (is.null(groups)) as.matrix(at_risk_table(fit, times)[c("healthy", "ill")]) else
        counts_at(fit$data, times, lapply(groups, function(group) which(group$members)))
    }
  ))
}

#' Refuse the plots to which the numbers at risk do not belong
#' @param plot,fit,type As for `with_at_risk()`.
#' @noRd
check_at_risk <- function(plot, fit, type) {
  if (is_exposed(fit)) {
    abort("argument", "Every subject stands for each value of this `treatment`.\nDrop `at_risk`.")
  }
  if (is.null(plot$data[["time"]])) {
    abort("argument", "Numbers at risk go under curves, and this plot has none.\nDrop `at_risk`.")
  }
  if (type == "baselines" && (on_reset_clock(fit) || !is.null(fit$estimate$baseline_ends))) {
    abort(
      "argument", "Some of these baselines run on a clock of their own, which the numbers at risk ",
      "do not.\nDrop `at_risk`."
    )
  }
}

#' Put the numbers in the cell of the axis title, since patchwork counts on ggplot2's own rows
#' @param table A gtable.
#' @param data The built plot.
#' @param about List. Its `at_risk`.
#' @noRd
with_numbers_at_risk <- function(table, data, about) {
  columns <- sort(unique(table$layout$l[startsWith(table$layout$name, "panel")]))
  text <- ggplot2::calc_element("axis.text.x", ggplot2::theme_get() + data$plot$theme)
  style <- grid::gpar(fontsize = text$size %||% (0.8 * text_size()), fontfamily = text$family)
  cell <- match("xlab-b", table$layout$name)
  row <- table$layout$t[cell]
  spanned <- table$layout$l[cell]:table$layout$r[cell]
  below <- gtable::gtable(table$widths[spanned], table$heights[row], name = "risk")
  below <- gtable::gtable_add_grob(below, table$grobs[[cell]], 1, 1, r = ncol(below), clip = "off")
  indent <- grid::unit(0.53 * style$fontsize * (3 + max(nchar(about$states))), "pt")
  axes <- at_risk_axes(data$layout, about, match(columns, spanned))
  for (block in at_risk_blocks(data$layout$layout, about)) {
    below <- with_at_risk_block(below, block, axes, about$states, style, indent)
  }
  below <- gtable::gtable_add_rows(below, grid::unit(0.4 * style$fontsize, "pt"))
  table$grobs[[cell]] <- below
  table$heights[row] <- sum(below$heights)
  table$layout$clip[cell] <- "off"
  # The states' names hang to the left of the panels, where the axis may leave too little room.
  lack <- indent - sum(table$widths[2:(columns[1] - 1)]) + grid::unit(0.5 * style$fontsize, "pt")
  axis <- table$layout$l[table$layout$name == "ylab-l"]
  table$widths[axis] <- table$widths[axis] + grid::unit.pmax(lack, grid::unit(0, "pt"))
  # That narrows the panels, so a legend below may reach past them.
  table$layout$l[startsWith(table$layout$name, "guide-box") & table$layout$t > row] <- axis
  table
}

#' For each column of panels: the breaks of its lowest, the counts there, and its place in a table
#' @param layout A built plot's layout.
#' @param about List. The plot's `at_risk`.
#' @param places Integer vector.
#' @noRd
at_risk_axes <- function(layout, about, places) {
  panels <- layout$layout[order(-layout$layout$ROW), ]
  lapply(seq_along(places), function(k) {
    axis <- layout$panel_params[[as.integer(panels$PANEL[match(k, panels$COL)])]]$x
    shown <- !is.na(axis$get_breaks())
    times <- scale_inverse(axis$scale)(axis$get_breaks()[shown])
    list(at = axis$break_positions()[shown], counts = about$counts(times), place = places[k])
  })
}

#' The blocks of numbers: each with its `title`, and the `group` that it shows under each column
#' @param panels Data frame. A built plot's panels.
#' @param about List. The plot's `at_risk`.
#' @noRd
at_risk_blocks <- function(panels, about) {
  columns <- seq_len(max(panels$COL))
  if (about$by_panel && max(panels$ROW) == 1 && length(columns) > 1 &&
        !anyDuplicated(about$groups)) {
    return(list(list(title = paste0(about$title, ", in each panel's group"), group = columns)))
  }
  lapply(which(!duplicated(about$groups)), function(k) {
    under <- if (about$by_panel) panels$COL[about$groups == about$groups[k]] else columns
    list(
      title = paste(
        c(about$title, setdiff(about$groups[k], "")), collapse = if (about$by_panel) ", " else ": "
      ),
      group = ifelse(columns %in% under, k, NA)
    )
  })
}

#' Add a title and a line for each state
#' @param table A gtable as wide as the panels.
#' @param block An element of `at_risk_blocks()`.
#' @param axes List from `at_risk_axes()`.
#' @param states Character vector of their two names.
#' @param style A `gpar`.
#' @param indent A unit. How far the words hang to the left.
#' @noRd
with_at_risk_block <- function(table, block, axes, states, style, indent) {
  style$lineheight <- 1
  place <- function(table, grob, column) {
    # Of two grobs with one name in one cell, only the first would be drawn.
    name <- paste0("risk-", length(table$grobs))
    gtable::gtable_add_grob(table, grob, nrow(table), column, clip = "off", name = name)
  }
  line <- function(table, text, space = 0) {
    lines <- space + length(strsplit(text, "\n", fixed = TRUE)[[1]])
    table <- gtable::gtable_add_rows(table, grid::unit(lines * 1.25 * style$fontsize, "pt"))
    place(table, grid::textGrob(text, -1 * indent, 0, hjust = 0, vjust = 0, gp = style), 1)
  }
  table <- line(table, wrapped(block$title, figure_size()[1] - 0.5), 0.4)
  for (state in 1:2) {
    table <- line(table, states[[state]])
    for (k in which(!is.na(block$group))) {
      at <- axes[[k]]$at
      if (length(at) == 0) next
      own <- (block$group[k] - 1) * length(at) + seq_along(at)
      counts <- sprintf("%d", axes[[k]]$counts[own, state])
      table <- place(table, grid::textGrob(counts, at, 0, vjust = 0, gp = style), axes[[k]]$place)
    }
  }
  table
}

#' @param scale A ggplot2 scale, whose field for this has changed its name.
#' @noRd
scale_inverse <- function(scale) {
  (if (is.function(scale$get_transformation)) scale$get_transformation() else scale$trans)$inverse
}
