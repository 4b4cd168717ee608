#' A forest plot of the regression coefficients
#' @param fit A model-based fit.
#' @param level Number.
#' @param interval String.
#' @noRd
plot_coefficients <- function(fit, level = 0.95, interval = "wald") {
  if (!any(is_ratio(fit))) abort_no_coefficients()
  data <- tidy_coefficients(fit, check_between(level, "level", 0, 1), TRUE, interval)
  data$name <- data$term
  data$term <- fit$blocks$term
  words <- stats::setNames(term_labels(fit), data$term)
  data <- data[is_ratio(fit), ]
  drawable <- is.finite(log(data$estimate))
  if (!any(drawable)) abort_no_coefficients()
  left_out <- if (!all(drawable)) {
    plain_sentences(fit, paste0(
      "Not finite, so not drawn: ", enumerate(ticked(data$name[!drawable])), "."
    ))
  }
  data <- data[drawable, ]
  data$block <- in_order(data$block)
  data$term <- factor(data$term, rev(unique(data$term)))
  blocks <- levels(data$block)
  axis <- if (length(blocks) > 6) shared_ratio_axis(data)
  cautions <- c(
    if (isTRUE(axis$cuts)) "The widest intervals run off the axis.",
    headlines(fit, coefficient_cautions(fit, level, interval))
  )
  plot <- ggplot2::ggplot(data, ggplot2::aes(.data$estimate, .data$term)) +
    ggplot2::geom_vline(xintercept = 1, colour = "grey45", linewidth = 0.4) +
    ggplot2::geom_linerange(
      ggplot2::aes(xmin = .data$conf.low, xmax = .data$conf.high),
      data = data[is.finite(log(data$conf.low) + log(data$conf.high)), ],
      colour = okabe_ito[["blue"]]
    ) +
    ggplot2::geom_point(colour = okabe_ito[["blue"]]) +
    ggplot2::labs(
      x = traits(fit)$ratio, y = NULL,
      caption = plot_caption(fit, data, level, interval, c(left_out, cautions))
    ) +
    plot_theme()
  if (!is.null(axis)) {
    return(in_rows(plot + ggplot2::coord_cartesian(axis$limits), block_labels(fit, blocks), words))
  }
  share <- min(0.3, max(nchar(words)) / 100)
  columns <- block_columns(fit, blocks)
  as_figure(
    in_panels(plot, "block", block_labels(fit, blocks), columns, share, scales = "free_x"),
    x = ratio_axis(function() panel_width(columns, share)),
    y = ggplot2::scale_y_discrete(labels = function(terms) {
      wrapped(words[terms], (if (is_tall()) 0.45 else 0.34) * figure_size()[1])
    })
  )
}

#' @noRd
abort_no_coefficients <- function() {
  abort("argument", "This fit has no finite coefficients to plot.\nTry `type = \"baselines\"`.")
}

#' The `limits` of an axis that many blocks share, and whether it `cuts` an interval
#' @param data Data frame of ratios and their intervals.
#' @noRd
shared_ratio_axis <- function(data) {
  whole <- range(data[c("estimate", "conf.low", "conf.high")], 1, finite = TRUE)
  widest <- range(data$estimate, 1) * c(1 / 30, 30)
  limits <- c(max(whole[1], widest[1]), min(whole[2], widest[2]))
  list(limits = limits, cuts = any(limits != whole))
}

#' A forest plot of many blocks: one above another on one axis, in small text, titled at the side
#' @param plot A ggplot, whose data have `block` and `term`.
#' @param titles,words Character vectors, named by the blocks and the terms.
#' @noRd
in_rows <- function(plot, titles, words) {
  room <- function(text, most) min(most, 0.05 * max(nchar(text)) / figure_size()[1])
  wrap <- function(text, all, most) {
    wrapped(text, room(all, most) * figure_size()[1], 0.8 * 8 / text_size())
  }
  terms <- function(names) wrap(words[names], words, 0.36)
  strips <- function(blocks) wrap(titles[match(blocks, names(titles))], titles, 0.32)
  lines <- function(text) lengths(strsplit(text, "\n", fixed = TRUE))
  height <- function() {
    rows <- table(plot$data$block)
    per_row <- max(
      (lines(strips(names(rows))) + 0.3) / rows, (max(lines(terms(names(words)))) + 0.5) / 1.4
    )
    1 + 0.09 * per_row * sum(rows)
  }
  plot <- plot +
    ggplot2::facet_grid(
      block ~ ., scales = "free_y", space = "free_y", labeller = ggplot2::as_labeller(strips)
    ) +
    ggplot2::theme(
      text = ggplot2::element_text(size = 8), panel.spacing = ggplot2::unit(2, "pt"),
      strip.text.y = ggplot2::element_text(angle = 0, hjust = 0)
    )
  axis <- function() panel_width(1, room(words, 0.36) + room(titles, 0.32)) * text_size() / 7
  as_figure(
    plot, x = ratio_axis(axis), y = ggplot2::scale_y_discrete(labels = terms), height = height
  )
}

#' How many panels stand side by side: each arm has a row, if it has its own blocks
#' @param fit An `scr_fit`.
#' @param blocks Character vector.
#' @noRd
block_columns <- function(fit, blocks) {
  if (length(blocks) > 3) min(
    4, ceiling(length(blocks) / max(2, length(fit$arms)))
  ) else length(blocks)
}

#' A logarithmic axis with round ratios, as many as its panel has room for
#' @param room Function that gives the panel's width in inches.
#' @noRd
ratio_axis <- function(room) {
  ggplot2::scale_x_log10(
    labels = function(x) number_text(x, 3), breaks = function(limits) ratio_breaks(limits, room)
  )
}

#' @param limits Numeric vector. The ends of a logarithmic axis.
#' @param room As for `ratio_axis()`.
#' @noRd
ratio_breaks <- function(limits, room) {
  tens <- function(steps, by = 1) c(outer(steps, 10^(by * (-12:12))))
  choices <- list(
    seq(0.9, 1.1, 0.02), seq(0.5, 2, 0.1), c(0.5, 0.67, 0.8, 1, 1.25, 1.5, 2, 3), 2^(-2:3),
    tens(c(1, 2, 5)), tens(c(1, 3)), 4^(-2:2), tens(1), tens(1, 2), tens(1, 4), tens(1, 10)
  )
  for (breaks in choices) {
    inside <- breaks[breaks >= limits[1] & breaks <= limits[2]]
    spans <- min(breaks) < 1.5 * limits[1] && max(breaks) > limits[2] / 1.5
    gap <- room() * min(diff(log(inside)), Inf) / diff(log(limits))
    if (spans && gap * 72 > 0.45 * text_size() * max(3.5, nchar(number_text(inside, 3)))) {
      return(inside)
    }
  }
  1
}
