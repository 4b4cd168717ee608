#' @rdname scr_sensitivity
#' @export
plot.scr_sensitivity <- function(x, ..., labels = NULL) autoplot(x, ..., labels = labels)

#' @rdname scr_sensitivity
#' @export
autoplot.scr_sensitivity <- function(object, ..., labels = NULL) {
  check_dots(...)
  found <- if (is_whole_analysis(object)) sensitivity_findings(object, labels)
  sensitivity_plot(object, found, found$fit %||% with_labels(list(), labels))
}

#' @param x An `scr_sensitivity`.
#' @param found List from `sensitivity_findings()`, or `NULL` to draw the effects alone.
#' @param fit Its fit, or a list of `labels`.
#' @noRd
sensitivity_plot <- function(x, found, fit) {
  data <- as.data.frame(x)[!x$effect %in% c("total", "overall"), ]
  points <- tipping_marks(found$tipping)
  if (!is.null(found)) {
    # The curves run on to the tipping points.
    shown <- range(x$frailty_sd, points$frailty_sd)
    near <- found$effects$frailty_sd > shown[1] - 0.5 & found$effects$frailty_sd < shown[2] + 1
    beyond <- found$effects$frailty_sd > max(x$frailty_sd) & shown[2] == max(x$frailty_sd)
    data <- found$effects[near & !beyond, ]
  }
  panels <- sensitivity_panels(fit, data, found$request$newdata)
  data <- panels$place(data)
  null <- if (is.null(found)) 0 else no_effect(found$request)
  legend <- ggplot2::guide_legend(order = 1, ncol = 2)
  mapping <- ggplot2::aes(
    .data$frailty_sd, .data$estimate, colour = .data$effect, fill = .data$effect
  )
  plot <- ggplot2::ggplot(data, mapping) +
    zero_line(null) +
    (if (null == 1) ratio_scale(found$request)) +
    ribbon_layer(data, 0.2) +
    ggplot2::geom_line(linewidth = 0.6, na.rm = TRUE) +
    (if (is.null(found) || !anyDuplicated(series_key(data))) ggplot2::geom_point(na.rm = TRUE)) +
    effect_scale(fit) +
    benchmark_layers(fit, found$benchmarks) +
    tipping_layers(if (NROW(points) > 0) panels$place(points), null) +
    ggplot2::labs(
      x = in_words(fit, "Hidden confounder's hazard ratio for illness, per SD"),
      y = if (!is.null(found)) effect_label(fit, found$request),
      caption = if (!is.null(found)) sensitivity_caption(x, found, data, panels$common)
    ) +
    ggplot2::guides(colour = legend, fill = legend) +
    plot_theme() +
    ggplot2::theme(legend.box = "vertical", legend.spacing.y = ggplot2::unit(0, "pt"))
  by <- if (nlevels(data$across) > 1) "across" else "panel"
  grid <- by == "across" && nlevels(data$panel) > 1
  plot <- if (grid) {
    in_grid(plot, "panel", own_titles(data$panel), "across", own_titles(data$across))
  } else {
    in_panels(plot, by, own_titles(data[[by]]))
  }
  columns <- min(nlevels(data[[by]]), if (!grid) 3)
  as_figure(plot, x = strength_axis(function() panel_width(columns, 0.05, stacks = !grid)))
}

#' How the curves are dealt to panels: across by loading or else estimand, then by the rest
#' @param fit A mediation fit, or a list of `labels`.
#' @param data Data frame of effects.
#' @param newdata Data frame or `NULL`.
#' @return A list of a function to `place` rows, and of the titles that are `common` to all panels.
#' @noRd
sensitivity_panels <- function(fit, data, newdata) {
  titles <- function(rows) {
    Filter(length, list(
      loading = if (!is.null(rows$loading)) {
        capitalised(in_words(fit, vapply(rows$loading, loading_title, "")))
      },
      estimand = if (is.null(fit$estimands)) rows$estimand else
        unname(estimand_labels(fit, rows$estimand)),
      treated = if (!is.null(rows$treated) && !is.null(fit$arms)) treated_labels(fit, rows),
      row = if (is.null(newdata)) sprintf("Row %d", rows[["row"]]) else
        row_titles(fit, newdata)[rows$row],
      time = paste("Time", number_text(rows$time, 6))
    ))
  }
  own <- titles(data)
  varies <- names(which(lengths(lapply(own, unique)) > 1))
  across <- utils::head(intersect(c("loading", "treated", "estimand"), varies), 1)
  joined <- function(parts, size) {
    if (length(parts) == 0) character(size) else do.call(paste, c(unname(parts), sep = "\n"))
  }
  common <- vapply(own[!names(own) %in% varies], `[`, "", 1)
  common[names(common) == "loading"] <- sub("^The", "The confounder has the", common["loading"])
  list(common = common, place = function(rows) {
    for (side in c("across", "panel")) {
      parts <- if (side == "across") across else setdiff(varies, across)
      levels <- unique(joined(own[parts], nrow(data)))
      rows[[side]] <- factor(joined(titles(rows)[parts], nrow(rows)), levels)
    }
    rows
  })
}

#' @param loading Number.
#' @noRd
loading_title <- function(loading) {
  if (loading == 1) "the same ratio for death" else if (loading == -1) {
    "the inverse ratio for death"
  } else {
    paste("the ratio to the power", number_text(loading), "for death")
  }
}

#' The tipping points that lie above zero, as rows to draw
#' @param tipping Data frame from `tipping_points()`, or `NULL`.
#' @noRd
tipping_marks <- function(tipping) {
  marks <- lapply(c("estimate", "limit")[!is.null(tipping)], function(kind) {
    own <- tipping[which(tipping[[kind]] > 0), ]
    cbind(own[series_columns(own)], frailty_sd = own[[kind]], kind = rep(kind, nrow(own)))
  })
  do.call(rbind, marks)
}

#' @param points Data frame from `tipping_marks()`, in panels; or `NULL`.
#' @param null Number. The value of no effect.
#' @noRd
tipping_layers <- function(points, null) {
  words <- stats::setNames(
    paste(c("Effect", "Limit"), "reaches", if (null == 1) "one" else "zero"), c("estimate", "limit")
  )
  if (!is.null(points)) {
    list(
      ggplot2::geom_point(
        ggplot2::aes(y = null, shape = .data$kind), points, size = 2.2, stroke = 0.8,
        show.legend = c(colour = FALSE, fill = FALSE, shape = TRUE)
      ),
      ggplot2::scale_shape_manual(
        NULL, values = c(estimate = 16, limit = 1), labels = legend_labels(2, function(x) words[x]),
        guide = ggplot2::guide_legend(order = 2)
      )
    )
  }
}

#' Lines at the strength for illness of the strongest measured term, and of all together
#' @param fit A mediation fit.
#' @param benchmarks Data frame from `benchmarks()`, or `NULL`.
#' @noRd
benchmark_layers <- function(fit, benchmarks) {
  strongest <- if (!is.null(benchmarks)) strongest_term(benchmarks)
  if (NROW(strongest) == 0) {
    return(NULL)
  }
  lines <- data.frame(
    strength = c(strongest$illness, benchmarks$illness[nrow(benchmarks)]),
    words = in_order(c(paste("Measured:", term_words(fit, strongest$term)), "All measured terms"))
  )[c(TRUE, nrow(benchmarks) > 2), ]
  list(
    ggplot2::geom_vline(
      ggplot2::aes(xintercept = .data$strength, linetype = .data$words),
      lines[!is.na(lines$strength), ], colour = "grey25", linewidth = 0.4, key_glyph = "path"
    ),
    ggplot2::scale_linetype_manual(
      NULL, values = c("12", "42"), labels = legend_labels(),
      guide = ggplot2::guide_legend(order = 3)
    )
  )
}

#' @param x An `scr_sensitivity`.
#' @param found List from `sensitivity_findings()`.
#' @param data Data frame of what is drawn.
#' @param common Character vector. What all panels share.
#' @noRd
sensitivity_caption <- function(x, found, data, common) {
  doubts <- sub("frailty_sd =", "a standard deviation of", attr(x, "analysis")$doubts)
  plot_caption(found$fit, data, found$request$level, found$request$interval, c(
    contrast_text(found$fit, found$request), sprintf("%s.", common), start_text(found$fit),
    headlines(found$fit, doubts)
  ))
}

#' An axis of strengths that shows them as hazard ratios
#' @param room Function that gives a panel's width in inches.
#' @noRd
strength_axis <- function(room) {
  ggplot2::scale_x_continuous(
    labels = function(sd) number_text(exp(sd)),
    breaks = function(limits) log(ratio_breaks(exp(limits), room))
  )
}
