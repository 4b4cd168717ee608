#' Each arm's fitted survival, averaged over its own subjects, against the observed
#' @param fit A mediation fit.
#' @param times Numeric vector.
#' @noRd
plot_fit <- function(fit, times = plot_times(fit)) {
  refuse_visits(fit, "This plot")
  times <- usable_times(read_requested_times(times, fit), fit)
  sources <- c(if (starts_late(fit)) "Aalen-Johansen" else "Kaplan-Meier", "Fitted")
  data <- do.call(rbind, lapply(0:1, function(z) {
    data.frame(
      arm = rep(fit$arms[z + 1], 2 * length(times)), time = rep(times, 2),
      source = rep(sources, each = length(times)),
      estimate = c(observed_survival(fit, z, times), fitted_survival(fit, z, times))
    )
  }))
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

#' @param fit A mediation fit.
#' @param z Integer. The arm.
#' @param times Double vector, ascending.
#' @noRd
kaplan_meier <- function(fit, z, times) {
  own <- fit$data$arm == z
  subjects <- data.frame(rank = fit$data$death_rank[own], dead = fit$data$death_seen[own])
  curve <- survival::survfit(
    survival::Surv(rank, dead) ~ 1, subjects,
    weights = (fit$estimate$balanced_weights %||% fit$data$weights)[own],
    se.fit = FALSE, timefix = FALSE
  )
  steps <- fit$data$times[curve$time + 1]
  c(1, curve$surv)[findInterval(times * (1 + tie_tolerance), steps) + 1]
}

#' @param fit,z,times As for `kaplan_meier()`.
#' @noRd
aalen_johansen <- function(fit, z, times) {
  arrays <- list(at = times, weights = fit$estimate$balanced_weights %||% fit$data$weights)
  matrix(run_task(fit, "observed", arrays = arrays)$values, ncol = 2)[, z + 1]
}

#' @param fit A mediation fit.
#' @param z Integer. The arm.
#' @param times Double vector, distinct and ascending.
#' @noRd
fitted_survival <- function(fit, z, times) {
  # A fit without a model of the outcome is held against weighted data, and needs both arms.
  weights <- fit$data$weights * (fit$data$arm == z | !gives(fit, "newdata"))
  result <- run_task(fit, "curves", arrays = list(at = times, weights = weights))
  own <- array(result$values, c(length(times), 4, length(fit$estimands)))[, 1 + 3 * z, ]
  shares <- own_shares(fit, weights)
  1 - drop(matrix(own, ncol = length(shares)) %*% shares)
}

#' @param fit An `scr_fit`.
#' @noRd
starts_late <- function(fit) has_entry(fit) || start_time(fit) > 0

#' An arm's survival without a model
#' @param fit,z,times As for `kaplan_meier()`.
#' @noRd
observed_survival <- function(fit, z, times) {
  # Kaplan-Meier is no check when it matters who was ill at the start.
  if (starts_late(fit)) aalen_johansen(fit, z, times) else kaplan_meier(fit, z, times)
}
