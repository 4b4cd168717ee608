#' @param result Data frame of powers.
#' @param nsim Integer.
#' @noRd
failed_samples_text <- function(result, nsim) {
  worst <- result[which.max(result$failed), ]
  paste0(
    "Up to ", whole_text(worst$failed), " of ", counted(nsim, "trial"), " could not be analysed (",
    whole_text(worst$n), " subjects, ", worst$effect, " effect at time ",
    number_text(worst$time, 6),
    "), and count against the power. They had too few events, or nobody left in an arm."
  )
}

#' The size that reaches a power, in words
#' @param curve Data frame. The powers of one effect at one time, by ascending size.
#' @param target Number.
#' @param about List. The result's attribute.
#' @noRd
size_text <- function(curve, target, about) {
  if (isTRUE(abs(curve$truth[1] - no_effect(about$request)) < 1e-9)) {
    return("no effect")
  }
  if (all(curve$failed == about$nsim)) {
    return("unknown")
  }
  # A power is the normal chance of passing the critical value, and never quite 0 or 1.
  drift <- function(power) critical_value(about$request$level) + stats::qnorm(power)
  found <- drift(pmin(pmax(curve$power, 0.5 / about$nsim), 1 - 0.5 / about$nsim))
  rounded <- function(root) whole_text(2 * ceiling(signif(root^2, 3) / 2))
  # The normal quantile of a power near 0 or 1 says little.
  readable <- curve$power >= 0.2 & curve$power <= 1 - max(0.005, 5 / about$nsim)
  around <- max(0, which(curve$power < target)) + 0:1
  tried <- around %in% seq_len(nrow(curve))
  sizes <- curve$n[around[tried]]
  if (all(tried) && readable[around[2]]) {
    return(rounded(stats::approx(found[around], sqrt(sizes), drift(target), rule = 2)$y))
  }
  # Failures grow rarer with the size, which the rule does not know.
  nearest <- intersect(around, which(readable & curve$failed <= 0.05 * about$nsim))[1]
  if (is.na(nearest)) {
    return(paste(c("over", "under")[tried], whole_text(sizes), collapse = ", "))
  }
  root <- sqrt(curve$n[nearest]) * drift(target) / found[nearest]
  paste0(rounded(min(root, sqrt(sizes[-1]))), "*")
}

#' Whether a table of powers still has its columns and what it knew of the simulation
#' @param x An `scr_power`.
#' @noRd
is_whole_power <- function(x) {
  needed <- c("n", "effect", "time", "truth", "power", "std.error", "failed")
  all(needed %in% names(x)) && nrow(x) > 0 && !is.null(attr(x, "about"))
}

#' @rdname scr_power
#' @export
print.scr_power <- function(x, ...) {
  if (!is_whole_power(x) || ...length() > 0) {
    return(NextMethod())
  }
  about <- attr(x, "about")
  say(paste0(
    "Power of two-sided ", number_text(100 * (1 - about$request$level)),
    "% tests of effects on the ",
    quantity_words(list(), about$request), ", from ", counted(about$nsim, "simulated trial"),
    " of each size. Monte Carlo errors are in brackets."
  ), "")
  rows <- as.data.frame(x)[order(x$time, x$n), ]
  rows$text <- paste0(fixed_text(rows$power, 2), " (", fixed_text(rows$std.error), ")")
  rows[c("time", "n")] <- list(number_text(rows$time, 6), whole_text(rows$n))
  print_wide(rows, c("time", "n"))
  curves <- split(as.data.frame(x)[order(x$n), ], ~ in_order(effect) + time, drop = TRUE)
  first <- do.call(rbind, lapply(curves, `[`, 1, ))
  sizes <- lapply(c(`80%` = 0.8, `90%` = 0.9), \(power) vapply(curves, size_text, "", power, about))
  say("", "Subjects in both arms together that reach a power of")
  print_table(c(
    list(effect = first$effect, time = number_text(first$time, 6), truth = fixed_text(first$truth)),
    sizes
  ))
  if (any(endsWith(unlist(sizes), "*"))) say("* Extrapolated from one size: confirm it.")
  if (any(x$failed > 0)) say("", paste("Warning:", failed_samples_text(x, about$nsim)))
  if (!is.null(about$remark)) say("", about$remark)
  invisible(x)
}

#' @rdname scr_power
#' @export
plot.scr_power <- function(x, ..., labels = NULL) autoplot(x, ..., labels = labels)

#' @rdname scr_power
#' @export
autoplot.scr_power <- function(object, ..., labels = NULL) {
  check_dots(...)
  if (!is_whole_power(object)) {
    abort("argument", "These powers have lost columns that the plot needs.\nPlot the whole result.")
  }
  about <- attr(object, "about")
  words <- with_labels(list(), labels)
  data <- as.data.frame(object)
  data$panel <- in_order(paste("Time", number_text(data$time, 6)))
  reach <- critical_value(0.95) * data$std.error
  data[c("conf.low", "conf.high")] <- list(pmax(0, data$power - reach), pmin(1, data$power + reach))
  plot <- ggplot2::ggplot(data, ggplot2::aes(.data$n, .data$power, colour = .data$effect)) +
    ggplot2::geom_hline(yintercept = c(0.8, 0.9), colour = "grey45", linetype = "31") +
    (if (length(unique(data$n)) > 1) ggplot2::geom_line(linewidth = 0.6)) +
    ggplot2::geom_pointrange(
      ggplot2::aes(ymin = .data$conf.low, ymax = .data$conf.high), size = 0.25
    ) +
    effect_scale(words) +
    ggplot2::scale_y_continuous(breaks = 0:5 / 5, limits = 0:1) +
    ggplot2::guides(colour = ggplot2::guide_legend(nrow = 2)) +
    ggplot2::labs(x = "Subjects in both arms", y = "Power", caption = caption_text(c(
      paste0(
        "Two-sided ", number_text(100 * (1 - about$request$level)), "% tests of effects on the"
      ),
      paste0(quantity_words(words, about$request), ", with 95% Monte Carlo limits."),
      "Dashed lines mark 80% and 90%.",
      if (any(data$failed > 0)) "Trials that could not be analysed count against the power."
    ))) +
    plot_theme()
  in_panels(plot, "panel", own_titles(data$panel))
}

#' What to say if the truth has common causes of illness and death, or `NULL`
#' @param source From `power_source()`.
#' @noRd
confounded_truth_text <- function(source) {
  adjusted <- length(source$variables) > 0 && is.null(unused_covariates(source))
  if (is_design(source)) {
    if (source$options$frailty_sd > 0) frailty_bias_text(source$options)
  } else if (adjusted || has_frailty(source) || has_confounder(source)) {
    paste(
      "The true effects allow for common causes of illness and death, and the trials' analysis",
      "does not. So it may misjudge the split, and find a part that is zero."
    )
  }
}
