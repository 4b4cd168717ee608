#' Each arm's fitted survival, averaged over its own subjects, against the observed
#' @param fit A mediation fit.
#' @param times Numeric vector.
#' @noRd
plot_fit <- function(fit, times = plot_times(fit)) {
  times <- usable_times(read_requested_times(times, fit), fit)
  if (length(times) == 0) abort_argument("times", "times within follow-up", times)
  sources <- c(if (starts_late(fit)) "Aalen-Johansen" else "Kaplan-Meier", "Fitted")
  data <- do.call(rbind, lapply(comparisons(fit), function(pair) {
    if (is.null(pair$data$arm)) {
      abort("argument", "No group of subjects has just these values.\nUse `type = \"effects\"`.")
    }
    data.frame(
      arm = rep(pair$arms, each = 2 * length(times)), time = times,
      source = rep(sources, each = length(times)),
      estimate = 1 - as.vector(rbind(familiar_risks(pair, times), fitted_risks(pair, times)))
    )
  }))
  data <- data[!duplicated(data[1:3]), ]
  data$arm <- in_order(data$arm)
  colours <- if (nlevels(data$arm) > 6) grDevices::hcl.colors(nlevels(data$arm)) else okabe_ito
  data <- data[data$source == "Fitted" | !is_later(data$time, fit$follow_up), ]
  smooth <- function(rows) rows$source == "Fitted" & traits(fit)$smooth
  mapping <- ggplot2::aes(
    .data$time, .data$estimate, colour = .data$arm, linetype = .data$source
  )
  plot <- ggplot2::ggplot(data, mapping) +
    ggplot2::geom_step(data = data[!smooth(data), ], linewidth = 0.6) +
    ggplot2::geom_line(data = data[smooth(data), ], linewidth = 0.6) +
    colour_scale(unname(colours)) +
    ggplot2::scale_linetype_manual(NULL, values = stats::setNames(c("11", "solid"), sources)) +
    ggplot2::guides(
      colour = ggplot2::guide_legend(order = 1, ncol = 1),
      linetype = ggplot2::guide_legend(ncol = 1)
    ) +
    ggplot2::labs(
      x = time_label(fit), y = "Probability of survival",
      caption = caption_text(c(
        start_text(fit), if (!is.null(confounder_at_start(fit))) {
          "The Aalen-Johansen curves ignore the confounder, so the two need not agree."
        },
        if (!is_exposed(fit)) remaining_text(fit, times), headlines(fit)
      ))
    ) +
    plot_theme()
  in_panels(plot, "arm", character())
}
