#' Effects against the dose
#' @param fit A regression from `with_exposure()`.
#' @param data Data frame of effects.
#' @param request List from `read_request()`.
#' @noRd
plot_doses <- function(fit, data, request) {
  # The curves pass through no effect at the value that the others are compared with.
  start <- data[data$treated == data$treated[1], ]
  start[c("estimate", "conf.low", "conf.high")] <- no_effect(request)
  start$treated <- fit$exposure$values[1]
  data <- rbind(data[data$treated != start$treated[1], ], start)
  time <- paste("Time", number_text(data$time, 6))
  rows <- group_titles(fit, data[names(data) != "treated"], request$newdata)
  data$group <- in_order(if (all(time == time[1])) rows else trimws(paste0(rows, "\n", time)))
  mapping <- ggplot2::aes(.data$treated, .data$estimate, colour = .data$effect, fill = .data$effect)
  plot <- ggplot2::ggplot(data, mapping) +
    ggplot2::labs(
      x = label_of(fit, fit$treatment),
      caption = plot_caption(fit, data, request$level, request$interval, c(
        paste0("Each value is compared with ", fit$arms[1], "."),
        if (all(time == time[1])) paste0(time[1], "."), start_text(fit),
        headlines(fit, request$cautions)
      ))
    )
  effect_panels(plot, fit, request, function(data) {
    list(ribbon_layer(data, 0.2), ggplot2::geom_line(linewidth = 0.6, na.rm = TRUE))
  })
}
