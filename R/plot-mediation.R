scale_words <- c(
  risk = "risk of death", survival = "probability of survival",
  rmst = "restricted mean survival time"
)

effect_words <- c(
  total = "Total effect", overall = "Direct plus indirect", direct = "Direct effect",
  indirect = "Indirect effect, through illness"
)

#' @param fit A mediation fit.
#' @noRd
effect_scale <- function(fit) {
  colours <- okabe_ito[c("black", "purple", "blue", "vermilion")]
  colour_scale(stats::setNames(colours, names(effect_words)), effect_legend(fit))
}

#' @param fit A mediation fit.
#' @noRd
effect_legend <- function(fit) legend_labels(2, function(x) in_words(fit, effect_words[x]))

#' @param fit A mediation fit.
#' @param request List from `read_request()`.
#' @noRd
effect_label <- function(fit, request) {
  paste("Difference in", in_words(fit, scale_words[[request$scale]]))
}

#' @param fit A mediation fit.
#' @noRd
contrast_text <- function(fit) paste0("Effects are ", fit$arms[2], " minus ", fit$arms[1], ".")

#' What some estimands are, to stand within a sentence
#' @param fit A mediation fit.
#' @param names Character vector.
#' @param words Character vector. Their descriptions.
#' @noRd
estimand_words <- function(fit, names, words = about_estimands(fit, names)$words) {
  in_words(fit, sub(" [(].*", "", words))
}

#' The same as titles
#' @param fit,names,... As for `estimand_words()`.
#' @noRd
estimand_labels <- function(fit, names, ...) {
  stats::setNames(capitalised(estimand_words(fit, names, ...)), names)
}

#' @param fit,request,curves As for `caution_texts()`.
#' @param data Data frame of what is drawn.
#' @noRd
mediation_caption <- function(fit, data, request, curves = FALSE) {
  late <- gives(fit, "extrapolation") && any(is_later(data$time, fit$follow_up))
  estimands <- unique(data$estimand)
  plot_caption(fit, data, request$level, request$interval, c(
    if (!curves) contrast_text(fit),
    if (length(estimands) == 1) paste0(estimand_labels(fit, estimands), "."), start_text(fit),
    remaining_text(fit, data$time),
    if (late) paste0("Extrapolated past time ", number_text(fit$follow_up), "."),
    headlines(fit, caution_texts(fit, request, curves))
  ))
}

#' What sets each line of a result apart, besides its effect or world
#' @param fit A mediation fit.
#' @param data Data frame with `estimand`, and with `row` if there are `newdata`.
#' @param newdata Data frame or `NULL`.
#' @return A character vector, which is blank if nothing does.
#' @noRd
group_titles <- function(fit, data, newdata) {
  estimands <- unique(data$estimand)
  parts <- list(
    if (!is.null(newdata)) row_titles(fit, newdata)[data$row],
    if (length(estimands) > 1) estimand_labels(fit, estimands)[data$estimand]
  )
  if (all(lengths(parts) == 0)) character(nrow(data)) else
    do.call(paste, c(Filter(length, parts), sep = "\n"))
}

#' @param fit A mediation fit.
#' @param times,estimand,scale,reference,newdata,level,interval As in `scr_effects()`.
#' @noRd
plot_effects <- function(fit, times = plot_times(fit), estimand = NULL, scale = "risk",
                         reference = "control", newdata = NULL, level = 0.95, interval = "wald") {
  request <- read_request(fit, times, estimand, scale, reference, newdata, level, interval)
  warn_cautions(fit, request)
  data <- effect_frame(fit, request)
  data$series <- in_order(paste(data[["row"]], data$estimand, data$effect))
  data$group <- in_order(group_titles(fit, data, newdata))
  data$part <- in_order(sub("overall", "total", data$effect))
  titles <- in_words(fit, effect_words)
  mapping <- ggplot2::aes(.data$time, .data$estimate, colour = .data$effect, fill = .data$effect)
  complete <- all(table(data$group, data$part) > 0)
  data$panel <- in_order(trimws(paste0(data$group, "\n", titles[as.character(data$part)])))
  plot <- ggplot2::ggplot(data, mapping) +
    zero_line() +
    curve_layers(fit, data) +
    effect_scale(fit) +
    ggplot2::guides(colour = ggplot2::guide_legend(nrow = 2)) +
    ggplot2::labs(
      x = time_label(fit), y = effect_label(fit, request),
      caption = mediation_caption(fit, data, request)
    ) +
    plot_theme() +
    ggplot2::theme(legend.position = if ("overall" %in% data$effect) "bottom" else "none")
  if (nlevels(data$group) > 1 && complete) {
    return(in_grid(plot, "group", own_titles(data$group), "part", titles[levels(data$part)]))
  }
  in_panels(plot, "panel", own_titles(data$panel))
}

#' @param fit A mediation fit.
#' @param times,estimand,scale,newdata,level,interval,outcome As in `scr_curves()`.
#' @noRd
plot_curves <- function(fit, times = plot_times(fit), estimand = NULL, scale = "risk",
                        newdata = NULL, level = 0.95, interval = "wald", outcome = "death") {
  fit <- for_outcome(fit, outcome, scale)
  request <- read_request(fit, times, estimand, scale, "control", newdata, level, interval)
  data <- curve_frame(fit, request)
  words <- if (scale == "risk") outcome_words[[outcome]] else scale_words[[scale]]
  worlds <- paste0(
    in_words(fit, "Illness as "), fit$arms[c(1, 2, 1, 2)], in_words(fit, ", death as "),
    fit$arms[c(1, 1, 2, 2)]
  )
  data$world <- factor(worlds[1 + data$illness_arm + 2 * data$death_arm], worlds[c(1, 4, 3, 2)])
  data$panel <- in_order(group_titles(fit, data, newdata))
  data$series <- interaction(data$panel, data$world)
  mapping <- ggplot2::aes(
    .data$time, .data$estimate,
    colour = .data$world, fill = .data$world, linetype = .data$world
  )
  plot <- ggplot2::ggplot(data, mapping) +
    curve_layers(fit, data, alpha = 0.1) +
    colour_scale(stats::setNames(okabe_ito[1:4], levels(data$world))) +
    ggplot2::scale_linetype_manual(
      NULL,
      values = stats::setNames(c("solid", "solid", "31", "11"), levels(data$world)),
      labels = legend_labels()
    ) +
    ggplot2::guides(colour = ggplot2::guide_legend(nrow = 2)) +
    ggplot2::labs(
      x = time_label(fit), y = capitalised(in_words(fit, words)),
      caption = mediation_caption(fit, data, request, curves = TRUE)
    ) +
    plot_theme()
  in_panels(plot, "panel", own_titles(data$panel))
}
