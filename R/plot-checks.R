#' @rdname scr_check
#' @export
plot.scr_check <- function(x, ..., block = NULL, labels = NULL) {
  autoplot(x, ..., block = block, labels = labels)
}

#' @rdname scr_check
#' @export
autoplot.scr_check <- function(object, ..., block = NULL, labels = NULL) {
  check_dots(...)
  kept <- attr(object, "schoenfeld")
  if (is.null(kept)) {
    abort(
      "fit", "These checks hold no test of proportional hazards, so there are no residuals to ",
      "draw.\nPrint them, or plot the whole `scr_check()` of a fit with hazard ratios."
    )
  }
  fit <- with_labels(kept$fit, labels)
  blocks <- unique(kept$residuals$block)
  data <- kept$residuals
  data <- data[data$block %in% check_choice(block %||% blocks, "block", blocks, TRUE), ]
  data$panel <- in_order(paste0(data$block, ":", data$term))
  titles <- paste0(block_labels(fit, fit$blocks$block), "\n", term_labels(fit))
  names(titles) <- paste0(fit$blocks$block, ":", fit$blocks$term)
  panels <- split(data, data$panel)
  curves <- do.call(rbind, lapply(panels, residual_curve))
  means <- data.frame(panel = in_order(names(panels)), estimate = vapply(panels, function(own) {
    stats::weighted.mean(own$residual, own$weight)
  }, 0))
  plot <- ggplot2::ggplot(data, ggplot2::aes(.data$time, .data$residual)) +
    ggplot2::geom_point(size = 0.4, colour = "grey55", alpha = 0.5) +
    ggplot2::geom_hline(ggplot2::aes(yintercept = .data$estimate), means, linetype = "31") +
    (if (!is.null(curves)) {
      ggplot2::geom_smooth(
        ggplot2::aes(ymin = .data$conf.low, ymax = .data$conf.high), curves, "identity",
        colour = okabe_ito[["blue"]], fill = okabe_ito[["blue"]], alpha = 0.25, linewidth = 0.6
      )
    }) +
    ggplot2::labs(x = time_label(fit), y = "Log hazard ratio", caption = caption_text(c(
      "Scaled Schoenfeld residuals, and a spline through them with 95% limits. Under proportional",
      "hazards it stays near the dashed estimate.", if (kept$pooled) "Of the first imputation.",
      if (on_reset_clock(fit)) in_words(fit, "After illness, time runs from the illness.")
    ))) +
    plot_theme()
  in_panels(plot, "panel", titles[names(panels)], 3 + (length(panels) > 12), 0.1, scales = "free")
}

#' A natural spline through one coefficient's residuals, or `NULL` if their times are too few
#' @param own Data frame. Some rows of `schoenfeld_frame()`, with their `panel`.
#' @noRd
residual_curve <- function(own) {
  distinct <- unique(own$time)
  if (length(distinct) < 6) {
    return(NULL)
  }
  knots <- stats::quantile(distinct, if (length(distinct) < 40) 0.5 else 1:3 / 4)
  basis <- function(at) cbind(1, splines::ns(at, knots = knots, Boundary.knots = range(distinct)))
  x <- basis(own$time)
  line <- stats::lm.wfit(x, own$residual, own$weight)
  spread <- sqrt(stats::weighted.mean(line$residuals^2, own$weight) * nrow(x) / line$df.residual)
  influence <- spread * (x * own$weight) %*% solve(crossprod(x * sqrt(own$weight)))
  time <- seq(min(distinct), max(distinct), length.out = 60)
  residual <- drop(basis(time) %*% line$coefficients)
  variance <- rowSums((basis(time) %*% crossprod(influence)) * basis(time))
  reach <- critical_value(0.95) * sqrt(variance)
  data.frame(
    panel = own$panel[1], time, residual, conf.low = residual - reach, conf.high = residual + reach
  )
}
