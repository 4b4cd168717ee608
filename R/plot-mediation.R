effect_words <- c(
  total = "Total effect", overall = "Direct plus indirect", direct = "Direct effect",
  indirect = "Indirect effect, through illness", confounder = "Through the confounder",
  direct_healthy = "Through death without illness", direct_after = "Through death after illness",
  controlled = "Controlled direct effect", reference_interaction = "Reference interaction",
  mediated_interaction = "Mediated interaction", pure_indirect = "Pure indirect effect"
)

#' @param fit A mediation fit.
#' @noRd
effect_scale <- function(fit) {
  colours <- okabe_ito[c(6, 5, 1, 2, 4, 3, 1, 1, 3, 4, 2)]
  ggplot2::scale_colour_manual(
    NULL, values = stats::setNames(colours, names(effect_words)), labels = effect_legend(fit),
    aesthetics = c("colour", "fill"), limits = function(shown) intersect(names(effect_words), shown)
  )
}

#' @param fit A mediation fit.
#' @noRd
effect_legend <- function(fit) legend_labels(2, function(x) in_words(fit, effect_words[x]))

#' @param fit A mediation fit.
#' @param request List from `read_request()`.
#' @noRd
effect_label <- function(fit, request) {
  paste(
    if (request$measure == "ratio") "Ratio of the" else "Difference in",
    quantity_words(fit, request)
  )
}

#' @param fit A mediation fit.
#' @param request List from `read_request()`.
#' @noRd
contrast_text <- function(fit, request) {
  arms <- fit$arms[compared_arms(fit) + 1]
  by <- if (request$measure == "ratio") " over " else " minus "
  paste0("Effects are ", enumerate(arms[-1], "or"), by, arms[1], ".")
}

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

#' @param fit,request,curves As for `caution_texts()`, but the request holds those `cautions`.
#' @param data Data frame of what is drawn.
#' @noRd
mediation_caption <- function(fit, data, request, curves = FALSE) {
  late <- gives(fit, "extrapolation") && any(is_later(data$time, fit$follow_up))
  estimands <- unique(data$estimand)
  plot_caption(fit, data, request$level, request$interval, c(
    if (!curves) contrast_text(fit, request),
    if (length(estimands) == 1) paste0(estimand_labels(fit, estimands), "."), start_text(fit),
    if (!is_exposed(fit)) remaining_text(fit, data$time),
    if (late) paste0("Extrapolated past time ", number_text(fit$follow_up), "."),
    headlines(fit, request$cautions)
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
    if (!is.null(data[["treated"]])) treated_labels(fit, data),
    if (!is.null(newdata)) row_titles(fit, newdata)[data$row],
    if (length(estimands) > 1) estimand_labels(fit, estimands)[data$estimand]
  )
  if (all(lengths(parts) == 0)) character(nrow(data)) else
    do.call(paste, c(Filter(length, parts), sep = "\n"))
}

#' @param fit A fit with effects.
#' @param times,estimand,scale,reference,newdata,level,interval,outcome,cause,split,measure As in
#'   `scr_effects()`.
#' @noRd
plot_effects <- function(fit, times = NULL, estimand = NULL, scale = "risk", reference = "control",
                         newdata = NULL, level = 0.95, interval = "wald", outcome = "death",
                         cause = NULL, split = "two", measure = "difference") {
  doses <- is.numeric(fit$exposure$values) && length(fit$arms) > 2
  request <- read_request(
    fit, times %||% if (doses) max(shown_times(fit)) else plot_times(fit), estimand, scale,
    reference, newdata, level, interval, outcome, cause, split, measure
  )
  request$cautions <- warn_cautions(fit, request)
  data <- effect_frame(fit, request)
  if (doses) {
    return(plot_doses(fit, data, request))
  }
  data$group <- in_order(group_titles(fit, data, newdata))
  data$series <- in_order(paste(as.integer(data$group), data$effect))
  # A ratio of risks that are still zero has no place on its axis.
  data$estimate[measure == "ratio" & !is.finite(log(abs(data$estimate)))] <- NA
  mapping <- ggplot2::aes(.data$time, .data$estimate, colour = .data$effect, fill = .data$effect)
  plot <- ggplot2::ggplot(data, mapping) +
    ggplot2::labs(x = time_label(fit), caption = mediation_caption(fit, data, request))
  effect_panels(plot, fit, request, function(data) curve_layers(fit, data))
}

#' Draw effects with a panel for each, and for each `group`
#' @param plot A ggplot of effects, without layers.
#' @param fit A fit with effects.
#' @param request List from `read_request()`.
#' @param layers Function that gives the layers of some data.
#' @noRd
effect_panels <- function(plot, fit, request, layers) {
  data <- plot$data
  titles <- in_words(fit, effect_words)
  data$part <- in_order(sub("overall", "total", data$effect))
  data$panel <- in_order(trimws(paste0(data$group, "\n", titles[as.character(data$part)])))
  plot$data <- data
  plot <- plot +
    zero_line(no_effect(request)) +
    layers(data) +
    effect_scale(fit) +
    ratio_scale(request) +
    ggplot2::guides(colour = ggplot2::guide_legend(nrow = 2)) +
    ggplot2::labs(y = effect_label(fit, request)) +
    plot_theme() +
    ggplot2::theme(legend.position = if ("overall" %in% data$effect) "bottom" else "none")
  if (nlevels(data$group) > 1 && all(table(data$group, data$part) > 0)) {
    return(in_grid(plot, "group", own_titles(data$group), "part", titles[levels(data$part)]))
  }
  in_panels(plot, "panel", own_titles(data$panel), if (nlevels(data$panel) == 4) 2 else 3)
}

#' A logarithmic vertical axis, if the effects are ratios
#' @param request List from `read_request()`.
#' @noRd
ratio_scale <- function(request) {
  if (request$measure == "ratio") ggplot2::scale_y_log10(labels = number_text)
}

#' @param fit A fit with effects.
#' @param times,estimand,scale,newdata,level,interval,outcome,cause As in `scr_curves()`.
#' @noRd
plot_curves <- function(fit, times = plot_times(fit), estimand = NULL, scale = "risk",
                        newdata = NULL, level = 0.95, interval = "wald", outcome = "death",
                        cause = NULL) {
  request <- read_request(
    fit, times, estimand, scale, "control", newdata, level, interval, outcome, cause
  )
  request$cautions <- warn_cautions(fit, request, curves = TRUE)
  data <- curve_frame(fit, request)
  arms <- fit$arms[compared_arms(fit) + 1]
  if (length(arms) > 2) arms[2] <- "the panel's arm"
  worlds <- paste0(
    in_words(fit, "Illness as "), arms[c(1, 2, 1, 2)], in_words(fit, ", death as "),
    arms[c(1, 1, 2, 2)]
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
      x = time_label(fit), y = capitalised(quantity_words(fit, request)),
      caption = mediation_caption(fit, data, request, curves = TRUE)
    ) +
    plot_theme()
  in_panels(plot, "panel", own_titles(data$panel), if (nlevels(data$panel) == 4) 2 else 3)
}
