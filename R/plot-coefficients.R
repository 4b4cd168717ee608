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
  data$line <- term_labels(fit)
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
  data$group <- ratio_words(fit, as.character(data$block))$groups
  data[c("effect", "place", "text")] <- list("ratio", seq_len(nrow(data)), ratio_text(data))
  axis <- shared_ratio_axis(data)
  cautions <- c(
    if (axis$cuts) "The widest intervals run off the axis.",
    headlines(fit, coefficient_cautions(fit, level, interval))
  )
  limits <- if (!all(is.na(data$conf.low))) paste0(" (", number_text(100 * level), "% limits)")
  forest_layout(data, TRUE, c("", paste0("Ratio", limits))) +
    ggplot2::scale_colour_manual(values = okabe_ito[["blue"]]) +
    ggplot2::coord_cartesian(axis$limits) +
    ggplot2::labs(
      x = traits(fit)$ratio,
      caption = plot_caption(fit, data, level, interval, c(left_out, cautions))
    )
}

#' @noRd
abort_no_coefficients <- function() {
  abort("argument", "This fit has no finite coefficients to plot.\nTry `type = \"baselines\"`.")
}

#' The `limits` of an axis that all blocks share, and whether it `cuts` an interval
#' @param data Data frame of ratios and their intervals.
#' @noRd
shared_ratio_axis <- function(data) {
  values <- unlist(data[c("estimate", "conf.low", "conf.high")])
  whole <- range(values[values > 0], 1, finite = TRUE)
  widest <- range(data$estimate, 1) * c(1 / 30, 30)
  limits <- c(max(whole[1], widest[1]), min(whole[2], widest[2]))
  list(limits = limits, cuts = any(limits != whole))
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
