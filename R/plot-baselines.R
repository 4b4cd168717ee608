#' The cumulative hazards, on one axis for both arms
#' @param fit An `scr_fit`.
#' @param times Numeric vector or `NULL`.
#' @param level Number.
#' @param interval String.
#' @param covariates String. Where the arms' own baselines are drawn.
#' @noRd
plot_baselines <- function(fit, times = NULL, level = 0.95, interval = "wald",
                           covariates = "mean") {
  row <- if (check_choice(covariates, "covariates", c("mean", "zero")) == "mean") mean_row(fit)
  # The default grid may run past the end of one block's risk set, where its line just stops.
  data <- suppressWarnings(
    baseline_frame(fit, times %||% baseline_grid(fit), level, interval, row),
    classes = if (is.null(times)) "semicomp_warning_follow_up" else character()
  )
  data$block <- in_order(data$block)
  stratum <- data[["stratum"]] %||% NA
  data$level <- in_order(rep_len(ifelse(is.na(stratum), "all", stratum), nrow(data)))
  data$series <- interaction(data$block, data$level)
  stratified <- nlevels(data$level) > 1
  if (stratified) data[c("conf.low", "conf.high")] <- NA_real_
  late <- if (is.null(times)) data$time > rescaled_ends(fit)[as.character(data$block)]
  data <- data[!is.na(data$estimate) & !(late %||% FALSE) %in% TRUE, ]
  mapping <- ggplot2::aes(.data$time, .data$estimate, colour = .data$level, fill = .data$level)
  colours <- if (nlevels(data$level) > 6) grDevices::hcl.colors(nlevels(data$level)) else okabe_ito
  plot <- ggplot2::ggplot(data, mapping) +
    curve_layers(fit, data) +
    (if (has_arm_baselines(fit)) shared_limits(data)) +
    colour_scale(unname(colours), legend_labels(3)) +
    ggplot2::guides(colour = ggplot2::guide_legend(ncol = 3)) +
    ggplot2::labs(
      x = time_label(fit),
      y = paste0("Cumulative hazard", if (gives(fit, "coefficients")) {
        if (is.null(row)) " at covariates zero" else " at mean covariates"
      }),
      caption = plot_caption(fit, data, level, interval, if (on_reset_clock(fit)) {
        in_words(fit, "After illness, time runs from the illness.")
      })
    ) +
    plot_theme() +
    ggplot2::theme(legend.position = if (nlevels(data$level) %in% 2:16) "bottom" else "none")
  blocks <- levels(data$block)
  in_panels(
    plot, "block", block_labels(fit, blocks), block_columns(fit, blocks), 0.1, scales = "free"
  )
}

#' @param fit An `scr_fit`.
#' @noRd
has_arm_baselines <- function(fit) {
  any(startsWith(names(baseline_processes(fit)), arm_prefixes(fit)[1]))
}

#' The sample's mean covariates, if each arm has its own baselines and coefficients
#'
#' At covariates zero such baselines may even change places.
#'
#' @param fit An `scr_fit`.
#' @noRd
mean_row <- function(fit) {
  if (has_arm_baselines(fit) && gives(fit, "coefficients") && ncol(fit$data$x) > 0) {
    drop(proportions(fit$data$weights) %*% fit$data$x)
  }
}

#' A layer that gives each arm's panel the axes of the other's too
#' @param data Data frame of what is drawn, by `block`.
#' @noRd
shared_limits <- function(data) {
  process <- without_arm(data$block)
  largest <- function(x) stats::ave(x, process, FUN = function(own) max(own, 0, na.rm = TRUE))
  high <- replace(data$conf.high, is.infinite(data$conf.high), NA)
  corners <- data.frame(
    block = data$block, time = largest(data$time),
    estimate = largest(pmax(data$estimate, high, na.rm = TRUE))
  )
  ggplot2::geom_blank(
    ggplot2::aes(.data$time, .data$estimate), unique(corners), inherit.aes = FALSE
  )
}

#' The times at which baselines are drawn, fine on the scale of the gaps too
#' @param fit A model-based fit.
#' @noRd
baseline_grid <- function(fit) {
  outcomes <- fit_outcomes(fit)
  shown <- on_baseline_clock(fit, shown = TRUE)
  ends <- rescaled_ends(fit)
  times <- if (length(ends) == 0) plot_times(shown) else
    unlist(lapply(unname(ends), seq, from = 0, length.out = 101))
  longest <- min(max(outcomes$time2 - outcomes$time1), max(times))
  sort(unique(c(if (on_reset_clock(fit)) seq(0, longest, length.out = 101), times)))
}

#' For baselines on rescaled clocks, the last time of each with a fair number still to leave
#' @param fit An `scr_fit`.
#' @return A numeric vector, named by transition; empty for other fits.
#' @noRd
rescaled_ends <- function(fit) {
  outcomes <- fit_outcomes(fit)
  rescaled <- if (!is.null(fit$estimate$baseline_ends)) transitions
  vapply(as.character(rescaled), function(block) {
    slopes <- fit$estimate$coefficients[fit$blocks$block == block]
    predictor <- fit$data[[paste0("x_", block)]] %*% replace(slopes, !is.finite(slopes), 0)
    exits <- if (block == "death_after") replace(outcomes$time2, !outcomes$event1, NA) else
      outcomes$time1
    exits <- sort(exits * exp(-drop(predictor)), decreasing = TRUE)
    min(max(exits[ceiling(fair_number(length(exits)))], 1e-100), 1e100)
  }, 0)
}

#' How many panels stand side by side: each arm has a row, if it has its own blocks
#' @param fit An `scr_fit`.
#' @param blocks Character vector.
#' @noRd
block_columns <- function(fit, blocks) {
  across <- ceiling(length(blocks) / max(2, length(fit$arms)))
  if (length(blocks) > 3) min(5, across) else length(blocks)
}
