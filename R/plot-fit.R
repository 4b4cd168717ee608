#' Each arm's fitted survival, averaged over its own subjects, against the observed
#' @param fit A mediation fit.
#' @param times Numeric vector.
#' @noRd
plot_fit <- function(fit, times = plot_times(fit)) {
  times <- usable_times(read_requested_times(times, fit), fit)
  if (length(times) == 0) abort_argument("times", "times within follow-up", times)
  sources <- c(if (starts_late(fit)) "Aalen-Johansen" else "Kaplan-Meier", "Fitted")
  data <- data.frame(
    arm = rep(fit$arms, each = 2 * length(times)), time = times,
    source = rep(sources, each = length(times)),
    estimate = 1 - as.vector(rbind(familiar_risks(fit, times), fitted_risks(fit, times)))
  )
  data$arm <- factor(data$arm, fit$arms)
  data <- data[data$source == "Fitted" | !is_later(data$time, fit$follow_up), ]
  smooth <- function(rows) rows$source == "Fitted" & traits(fit)$smooth
  mapping <- ggplot2::aes(
    .data$time, .data$estimate, colour = .data$arm, linetype = .data$source
  )
  plot <- ggplot2::ggplot(data, mapping) +
    ggplot2::geom_step(data = data[!smooth(data), ], linewidth = 0.6) +
    ggplot2::geom_line(data = data[smooth(data), ], linewidth = 0.6) +
    colour_scale(stats::setNames(okabe_ito[1:2], fit$arms)) +
    ggplot2::scale_linetype_manual(NULL, values = stats::setNames(c("11", "solid"), sources)) +
    ggplot2::guides(
      colour = ggplot2::guide_legend(order = 1, ncol = 1),
      linetype = ggplot2::guide_legend(ncol = 1)
    ) +
    ggplot2::labs(
      x = time_label(fit), y = "Probability of survival",
      caption = caption_text(c(start_text(fit), remaining_text(fit, times), headlines(fit)))
    ) +
    plot_theme()
  in_panels(plot, "arm", character())
}
