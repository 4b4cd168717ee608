# Okabe and Ito's colours, which stay apart under the common kinds of colour blindness.
okabe_ito <- c(
  blue = "#0072B2", vermilion = "#D55E00", green = "#009E73", orange = "#E69F00",
  purple = "#CC79A7", black = "#000000"
)

#' @noRd
plot_theme <- function() {
  small <- function(...) {
    ggplot2::element_text(size = ggplot2::rel(0.8), margin = ggplot2::margin(...))
  }
  ggplot2::theme_bw() + ggplot2::theme(
    panel.grid.minor = ggplot2::element_blank(), legend.position = "bottom",
    strip.background = ggplot2::element_rect(fill = "grey95"),
    plot.margin = ggplot2::margin(6, 12, 6, 6), panel.spacing.x = ggplot2::unit(9, "pt"),
    legend.margin = ggplot2::margin(0, 0, 0, 0), legend.box.spacing = ggplot2::unit(6, "pt"),
    legend.text = small(2, 4, 2, 2),
    strip.text = small(3, 2, 3, 2),
    plot.caption = ggplot2::element_text(size = ggplot2::rel(0.8), hjust = 0),
    plot.caption.position = "plot"
  )
}

#' @param fit An `scr_fit`.
#' @noRd
time_label <- function(fit) paste(c("Time", sprintf("(%s)", time_unit(fit))), collapse = " ")

#' What a plot must say about its intervals and its fit
#' @param fit An `scr_fit`.
#' @param data Data frame with the column `conf.low`.
#' @param level Number.
#' @param interval String.
#' @param more Character vector of further sentences.
#' @noRd
plot_caption <- function(fit, data, level, interval, more = NULL) {
  limits <- interval_text(data, level, interval)
  if (is_posterior(fit) && !is_pooled(fit)) {
    limits <- sub("(percentile )?intervals", "credible intervals", limits)
  }
  caption_text(c(
    limits, if (is_pooled(fit)) error_text(fit),
    unique(c(more, headlines(fit), headlines(fit, failure_text(fit))))
  ))
}

#' How many are at risk where some curves end, unless the plot has a table of that
#' @param fit An `scr_fit`.
#' @param times Numeric vector. The curves' times.
#' @noRd
remaining_text <- function(fit, times) {
  if (isTRUE(fit$shows_at_risk)) {
    return(NULL)
  }
  counts <- at_risk_table(fit, max(times))
  alive <- whole_text(counts$healthy + counts$ill)
  paste0(
    "At risk at time ", number_text(max(times), 6), ": ",
    enumerate(if (is.null(fit$arms)) alive else paste0(alive, " (", fit$arms, ")")), "."
  )
}

#' @param data Data frame with the column `conf.low`.
#' @param level Number.
#' @param interval String.
#' @noRd
interval_text <- function(data, level, interval) {
  kind <- c(
    wald = "pointwise intervals", percentile = "pointwise percentile intervals",
    band = "simultaneous bands"
  )[[interval]]
  if (!all(is.na(data$conf.low))) paste0("With ", 100 * level, "% ", kind, ".")
}

#' @param sentences Character vector.
#' @noRd
caption_text <- function(sentences) if (length(sentences) > 0) paste(sentences, collapse = " ")

#' @param x Vector, to be a factor with levels in order of appearance.
#' @noRd
in_order <- function(x) factor(x, unique(x))

#' Layers for a fit's curves and their ribbons
#' @param fit An `scr_fit`.
#' @param data,alpha As for `step_layers()`.
#' @noRd
curve_layers <- function(fit, data, alpha = 0.2) {
  if (!traits(fit)$smooth || !anyDuplicated(data$series)) {
    return(step_layers(data, alpha))
  }
  list(ribbon_layer(data, alpha), ggplot2::geom_line(linewidth = 0.6, na.rm = TRUE))
}

#' Layers for step curves and their ribbons
#' @param data Data frame with `time`, `estimate`, `conf.low`, `conf.high` and `series`.
#' @param alpha Number. The ribbons' opacity.
#' @noRd
step_layers <- function(data, alpha = 0.2) {
  data <- data[order(data$series, data$time), ]
  held <- data[duplicated(data$series, fromLast = TRUE), ]
  held$time <- data$time[duplicated(data$series)]
  ribbon <- rbind(held, data)
  list(
    ribbon_layer(ribbon[order(ribbon$series, ribbon$time), ], alpha),
    if (nrow(held) > 0) {
      ggplot2::geom_step(data = data[!is.na(data$estimate), ], linewidth = 0.6)
    } else {
      ggplot2::geom_point(na.rm = TRUE)
    }
  )
}

#' @param data Data frame with `conf.low` and `conf.high`.
#' @param alpha Number. The opacity.
#' @noRd
ribbon_layer <- function(data, alpha) {
  data <- data[is.finite(data$conf.low) & is.finite(data$conf.high), ]
  if (nrow(data) > 0) {
    mapping <- ggplot2::aes(ymin = .data$conf.low, ymax = .data$conf.high)
    ggplot2::geom_ribbon(mapping, data, alpha = alpha, colour = NA)
  }
}

#' @param values Character vector of colours.
#' @param labels Function from `legend_labels()`.
#' @noRd
colour_scale <- function(values, labels = legend_labels()) {
  aesthetics <- c("colour", "fill")
  ggplot2::scale_colour_manual(NULL, values = values, labels = labels, aesthetics = aesthetics)
}

#' A function that wraps a legend's labels
#' @param columns Integer. How many stand side by side.
#' @param words Function that gives the words for some values.
#' @noRd
legend_labels <- function(columns = 2, words = identity) {
  function(values) wrapped(words(values), (figure_size()[1] - 0.7) / columns - 0.35)
}

#' @param at Number.
#' @noRd
zero_line <- function(at = 0) {
  ggplot2::geom_hline(yintercept = at, colour = "grey45", linewidth = 0.4)
}
