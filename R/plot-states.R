#' The three states, with the number of subjects on each transition
#' @param fit An `scr_fit`.
#' @noRd
plot_states <- function(fit) {
  counts <- transition_counts(fit)
  early <- tabulate((fit$data$arm %||% (0L * fit$rows))[ill_at_entry(fit$data)] + 1, nrow(counts))
  each_arm <- function(layout, count) {
    arm <- rep(counts$arm, each = nrow(layout))
    data.frame(layout, arm = factor(arm, counts$arm), count = whole_text(as.vector(count)))
  }
  boxes <- each_arm(
    data.frame(
      x = c(0, 2, 1), y = c(1, 1, 0), state = unname(state_labels(fit)),
      verb = c("start", "enter", "in all")
    ),
    rbind(counts$subjects - early, counts$illness + early, counts$death + counts$death_after)
  )
  boxes$label <- paste0(boxes$state, "\n", boxes$count, " ", boxes$verb)
  arrows <- each_arm(
    data.frame(
      x = c(0.46, 0.2, 1.8), y = c(1, 0.72, 0.72), xend = c(1.54, 0.8, 1.2), yend = c(1, 0.28, 0.28)
    ),
    t(counts[transitions])
  )
  # These are evaluated when the plot is drawn.
  room <- function() 0.285 * panel_width(nrow(counts), -0.15)
  scale <- function() if (room() < 0.6) 0.72 else 0.85
  size <- function() I(scale() * text_size() / ggplot2::.pt)
  plot <- ggplot2::ggplot(boxes, ggplot2::aes(.data$x, .data$y)) +
    ggplot2::geom_tile(
      width = 0.84, height = 0.54, fill = "#E3F0F8", colour = okabe_ito[["blue"]]
    ) +
    ggplot2::geom_text(
      ggplot2::aes(label = wrapped(.data$label, room(), scale()), size = size()), lineheight = 0.9
    ) +
    ggplot2::geom_segment(
      ggplot2::aes(xend = .data$xend, yend = .data$yend),
      data = arrows, arrow = ggplot2::arrow(length = ggplot2::unit(2, "mm"), type = "closed")
    ) +
    ggplot2::geom_label(
      ggplot2::aes(
        (.data$x + .data$xend) / 2, (.data$y + .data$yend) / 2, label = .data$count, size = size()
      ),
      data = arrows, fill = "white", label.padding = ggplot2::unit(2, "pt")
    ) +
    ggplot2::coord_fixed(1.3) +
    ggplot2::labs(caption = caption_text(c(
      if (any(early > 0)) {
        in_words(fit, paste("The ill include", whole_text(sum(early)), "ill at entry."))
      },
      headlines(fit)
    ))) +
    ggplot2::theme_void() +
    ggplot2::theme(
      strip.text = ggplot2::element_text(
        size = ggplot2::rel(0.85), margin = ggplot2::margin(4, 0, 4, 0)
      ),
      plot.caption = ggplot2::element_text(hjust = 0), plot.caption.position = "plot",
      plot.background = ggplot2::element_rect(fill = "white", colour = NA),
      plot.margin = ggplot2::margin(4, 4, 4, 4)
    )
  in_panels(plot, "arm", own_titles(boxes$arm), share = -0.1)
}

#' The three states in the user's words
#' @param fit An `scr_fit`.
#' @noRd
state_labels <- function(fit) {
  named <- c("illness", "death") %in% names(fit[["labels"]])
  in_words(fit, c(
    healthy = if (named[1]) "No illness" else "Healthy", ill = if (named[1]) "Illness" else "Ill",
    dead = if (named[2]) "Death" else "Dead"
  ))
}
