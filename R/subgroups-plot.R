#' @rdname scr_subgroups
#' @export
plot.scr_subgroups <- function(x, ..., labels = NULL, effect = NULL) {
  autoplot(x, ..., labels = labels, effect = effect)
}

#' @rdname scr_subgroups
#' @export
autoplot.scr_subgroups <- function(object, ..., labels = NULL, effect = NULL) {
  check_dots(...)
  about <- attr(object, "about")
  if (is.null(about) || nrow(object) == 0) {
    abort("argument", "These subgroups have lost what the plot needs.\nPlot the whole result.")
  }
  about$fit$blocks$term <- c(
    object$variable, unlist(lapply(unique(object$variable), \(x) all.vars(term_call(x))))
  )
  about$fit$labels <- c(about$fit$labels, about$labels)
  fit <- with_labels(about$fit, labels)
  data <- as.data.frame(object)
  effect <- check_choice(effect %||% data$effect, "effect", unique(data$effect), TRUE)
  data <- data[data$effect %in% effect, ]
  parts <- Filter(length, list(
    if (!is.null(data[["treated"]])) treated_labels(fit, data), about$rows[data[["row"]]],
    unname(
      estimand_labels(fit, data$estimand, fit$words$words[match(data$estimand, fit$words$name)])
    ),
    paste("Time", number_text(data$time, 6)), in_words(fit, unname(effect_words[data$effect]))
  ))
  varies <- lengths(lapply(parts, unique)) > 1
  data$group <- do.call(paste, c(parts[varies | seq_along(parts) == length(parts)], sep = "; "))
  data <- data[order(in_order(data$group)), ]
  forest_plot(subgroup_lines(fit, data), fit, about$request, c(
    contrast_text(fit, about$request),
    sprintf("%s.", vapply(utils::head(parts, -1)[!utils::head(varies, -1)], `[`, "", 1)),
    "Each p tests whether a variable's groups differ.", about$warnings
  ), columns = c("Subgroup", "Estimate (limits)"))
}

#' The lines of the forest: each variable with its test, and under it each level with its estimate
#' @param fit List with the `labels`.
#' @param data Data frame of subgroups' effects, in the order of their `group`.
#' @noRd
subgroup_lines <- function(fit, data) {
  data$block <- as.integer(in_order(paste(as.integer(in_order(data$group)), data$variable)))
  data$line <- paste0("   ", data$level, " (n = ", whole_text(data$n), ")")
  size <- max(abs(data$estimate), 0, na.rm = TRUE)
  text <- limits_text(data, function(x) fixed_text(x, 3 - sum(size > c(1, 10, 100))))
  # The PDF device has no true minus sign.
  data$text <- gsub("\u2212", "-", text, fixed = TRUE)
  names <- data[!duplicated(data$block), ]
  names[c("estimate", "conf.low", "conf.high")] <- NA_real_
  names$line <- vapply(
    names$variable, function(name) label_of(fit, name, term_words(fit, name)), ""
  )
  names$text <- ifelse(
    is.na(names$p.heterogeneity), "", paste("p", p_relation(names$p.heterogeneity))
  )
  lines <- rbind(names, data)
  lines <- lines[order(lines$block), ]
  lines$place <- seq_len(nrow(lines))
  lines
}
