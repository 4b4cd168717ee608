#' A forest plot of the regression coefficients
#' @param fit A model-based fit.
#' @param level Number.
#' @param interval String.
#' @noRd
plot_coefficients <- function(fit, level = 0.95, interval = "wald") {
  data <- tidy(fit, conf.int = TRUE, conf.level = level, exponentiate = TRUE, interval = interval)
  data$term <- fit$blocks$term
  data <- data[is_ratio(fit), ]
  drawable <- is.finite(log(data$estimate))
  if (!any(drawable)) {
    abort("argument", "This fit has no finite coefficients to plot. Try `type = \"baselines\"`.")
  }
  left_out <- if (!all(drawable)) {
    names <- paste0(data$block, ":", data$term)[!drawable]
    paste0("Not finite, so not drawn: ", enumerate(names), ".")
  }
  data <- data[drawable, ]
  data$block <- in_order(data$block)
  data$term <- factor(data$term, rev(unique(data$term)))
  ggplot2::ggplot(data, ggplot2::aes(.data$estimate, .data$term)) +
    ggplot2::geom_vline(xintercept = 1, colour = "grey45", linewidth = 0.4) +
    ggplot2::geom_linerange(
      ggplot2::aes(xmin = .data$conf.low, xmax = .data$conf.high),
      data = data[is.finite(log(data$conf.low) + log(data$conf.high)), ],
      colour = okabe_ito[["blue"]]
    ) +
    ggplot2::geom_point(colour = okabe_ito[["blue"]]) +
    ggplot2::facet_wrap("block", nrow = 2 - gives(fit, "transitions"), scales = "free_x") +
    ggplot2::scale_x_log10(labels = function(x) number_text(x, 2)) +
    ggplot2::labs(
      x = traits(fit)$ratio, y = NULL,
      caption = plot_caption(fit, data, level, interval, c(lost_draws_text(fit), left_out))
    ) +
    plot_theme()
}

#' @param fit A model-based fit.
#' @param times Numeric vector or `NULL`.
#' @param level Number.
#' @param interval String.
#' @noRd
plot_baselines <- function(fit, times = NULL, level = 0.95, interval = "wald") {
  # The default grid may run past the end of one block's risk set, where its line just stops.
  data <- suppressWarnings(
    scr_baseline(fit, times %||% baseline_grid(fit), level, interval),
    classes = if (is.null(times)) "semicomp_warning_follow_up" else character()
  )
  data$block <- in_order(data$block)
  stratum <- data[["stratum"]] %||% NA
  data$level <- in_order(rep_len(ifelse(is.na(stratum), "all", stratum), nrow(data)))
  data$series <- interaction(data$block, data$level)
  stratified <- nlevels(data$level) > 1
  if (stratified) data[c("conf.low", "conf.high")] <- NA_real_
  data <- data[!is.na(data$estimate), ]
  mapping <- ggplot2::aes(.data$time, .data$estimate, colour = .data$level, fill = .data$level)
  colours <- if (nlevels(data$level) > 6) grDevices::hcl.colors(nlevels(data$level)) else okabe_ito
  ggplot2::ggplot(data, mapping) +
    curve_layers(fit, data) +
    ggplot2::facet_wrap("block", nrow = if (nlevels(data$block) > 3) 2 else 1, scales = "free") +
    colour_scale(unname(colours)) +
    ggplot2::labs(
      x = time_label(fit),
      y = paste0("Cumulative hazard", if (gives(fit, "coefficients")) " at covariates zero"),
      caption = plot_caption(fit, data, level, interval, if (on_reset_clock(fit)) {
        "After illness, time runs from the illness."
      })
    ) +
    plot_theme() +
    ggplot2::theme(legend.position = if (nlevels(data$level) %in% 2:16) "bottom" else "none")
}

#' The times at which baselines are drawn, fine on the scale of the gaps too
#' @param fit A model-based fit.
#' @noRd
baseline_grid <- function(fit) {
  outcomes <- fit_outcomes(fit)
  gaps <- if (on_reset_clock(fit)) seq(0, max(outcomes$time2 - outcomes$time1), length.out = 101)
  sort(unique(c(gaps, plot_times(on_baseline_clock(fit, shown = TRUE)))))
}
