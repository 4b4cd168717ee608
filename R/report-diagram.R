#' The causal diagram that a mediation fit assumes
#' @param fit From `report_fit()`.
#' @return A ggplot, whose caption says how to read it.
#' @noRd
causal_diagram <- function(fit) {
  hidden <- account(fit)$hidden %||% if (has_frailty(fit)) "Frailty"
  covariates <- covariate_words(fit)
  balancing <- !is.null(unused_covariates(fit))
  nodes <- data.frame(
    row.names = c("treatment", "illness", "death", "hidden", "confounder", "covariates"),
    x = c(0, 1, 2, 2, 0, 1), y = c(0, 1, 0, 1, 1, -1), text = c(
      label_of(fit, fit$treatment, paste0("Treatment (", fit$treatment, ")")),
      in_words(fit, c("Illness", "Death")),
      hidden %||% "Anything unmeasured", fit[["confounder"]]$name %||% "Confounding event",
      if (nchar(covariates) > 45) "The covariates" else covariates
    ), assumed = c(TRUE, TRUE, TRUE, !is.null(hidden), TRUE, TRUE)
  )[c(rep(TRUE, 4), has_confounder(fit), nzchar(covariates)), ]
  edges <- data.frame(
    from = rep(c("treatment", "illness", "hidden", "confounder", "covariates"), c(3, 1, 2, 2, 3)),
    to = c(
      "illness", "death", "confounder", "death", "illness", "death", "illness", "death",
      "treatment", "illness", "death"
    ),
    path = c("indirect", "direct", "other", "indirect", rep("other", 7)),
    assumed = c(rep(TRUE, 4), rep(!is.null(hidden), 2), rep(TRUE, 3), rep(!balancing, 2))
  )
  edges <- edges[edges$from %in% rownames(nodes) & edges$to %in% rownames(nodes), ]
  box <- c(0.62, 0.56)
  from <- as.matrix(nodes[edges$from, c("x", "y")])
  step <- as.matrix(nodes[edges$to, c("x", "y")]) - from
  # An arrow runs from the edge of one box to that of the other.
  inside <- 1.08 * pmin(box[1] / 2 / abs(step[, 1]), box[2] / 2 / abs(step[, 2]))
  edges[c("x", "y", "xend", "yend")] <- cbind(from + inside * step, from + (1 - inside) * step)
  colours <- c(indirect = okabe_ito[["vermilion"]], direct = okabe_ito[["blue"]], other = "grey35")
  ggplot2::ggplot(nodes, ggplot2::aes(.data$x, .data$y, linetype = .data$assumed)) +
    ggplot2::geom_segment(
      ggplot2::aes(xend = .data$xend, yend = .data$yend, colour = .data$path), edges,
      arrow = ggplot2::arrow(length = ggplot2::unit(2, "mm"), type = "closed"), linewidth = 0.6
    ) +
    ggplot2::geom_tile(
      width = box[1], height = box[2], fill = "grey97", colour = "grey20", linewidth = 0.3
    ) +
    ggplot2::geom_text(
      ggplot2::aes(label = wrapped(.data$text, 1.3, 0.85)), size = 3.3, lineheight = 0.9
    ) +
    ggplot2::scale_colour_manual(values = colours, guide = "none") +
    ggplot2::scale_linetype_manual(values = c(`TRUE` = "solid", `FALSE` = "21"), guide = "none") +
    ggplot2::theme_void() +
    ggplot2::labs(caption = caption_text(c(
      in_words(
        fit, "The indirect path runs through illness (red), and the direct one past it (blue)."
      ),
      if (!all(edges$assumed)) "Of each pair of dashed arrows, one at least is assumed absent."
    )))
}
