#' The predicted probability of each state, for a few subjects
#' @param fit A regression fit.
#' @param newdata Data frame, or `NULL` for a typical subject.
#' @param times,from,level As in `predict()`.
#' @noRd
plot_predictions <- function(fit, newdata = NULL, times = NULL, from = NULL, level = 0.95) {
  newdata <- newdata %||% typical_subjects(fit)
  check_newdata(newdata)
  if (nrow(newdata) > 12) {
    abort("newdata", "The plot has a panel for each row, and at most 12.\nChoose a few rows.")
  }
  if (!is.null(from)) fit <- each_changed(fit, add_start, from)
  one <- each_fit(fit)[[1]]
  limited <- replicate_count(one) > 0 || (traits(one)$analytic && fit_status(one) == "converged")
  # The caption says from when the risks count.
  wide <- suppressMessages(classes = "semicomp_message", do.call(stats::predict, c(
    list(fit, newdata, times %||% plot_times(fit)),
    if (limited) list(conf.int = TRUE, level = level)
  )))
  states <- state_labels(fit)
  data <- do.call(rbind, lapply(names(states), function(state) {
    limit <- function(side) wide[[paste0(state, side)]] %||% NA_real_
    data.frame(
      wide[c("row", "time")], state = factor(state, names(states)), estimate = wide[[state]],
      conf.low = limit(".low"), conf.high = limit(".high")
    )
  }))
  data$series <- interaction(data$row, data$state)
  mapping <- ggplot2::aes(
    .data$time, .data$estimate, colour = .data$state, fill = .data$state, linetype = .data$state
  )
  labels <- legend_labels(3, function(x) states[x])
  plot <- ggplot2::ggplot(data, mapping) +
    curve_layers(fit, data) +
    colour_scale(unname(okabe_ito[c("blue", "vermilion", "black")]), labels) +
    ggplot2::scale_linetype_manual(NULL, values = c("solid", "31", "11"), labels = labels) +
    ggplot2::expand_limits(y = 0:1) +
    ggplot2::labs(
      x = time_label(fit), y = "Probability of each state",
      caption = plot_caption(fit, data, level, "wald", c(
        shared_values_text(fit, newdata), start_text(fit), remaining_text(fit, data$time)
      ))
    ) +
    plot_theme()
  titles <- if (nrow(newdata) > 1) row_titles(fit, newdata) else ""
  names(titles) <- seq_along(titles)
  plot <- in_panels(plot, "row", titles, 3 - (nrow(newdata) == 4))
  as_figure(plot, groups = if (isTRUE(fit$shows_at_risk)) panel_subjects(fit, newdata))
}

#' The subjects who share the arm, and the categories that differ between some new rows
#' @param fit,newdata As for `value_words()`.
#' @return `NULL` if no category does. Else a list with each row's `title` and `members`.
#' @noRd
panel_subjects <- function(fit, newdata) {
  values <- c(
    covariate_values(fit),
    if (!is.null(fit$arms)) stats::setNames(list(fit$arm_values[fit$data$arm + 1]), fit$treatment)
  )
  words <- value_words(fit, newdata)
  text <- function(x) as.character(unlabelled(x))
  apart <- Filter(function(name) {
    own <- values[[name]]
    few <- is_categorical(own) || (is.null(dim(own)) && length(unique(own)) <= 5)
    few && all(text(newdata[[name]]) %in% text(own)) &&
      (any(words[[name]] != words[[name]][1]) || identical(name, fit$treatment))
  }, intersect(names(words), names(values)))
  if (length(apart) > 0) {
    lapply(seq_len(nrow(newdata)), function(row) {
      alike <- lapply(apart, function(name) text(values[[name]]) %in% text(newdata[[name]])[row])
      list(
        title = paste(vapply(words[apart], `[`, "", row), collapse = "; "),
        members = Reduce(`&`, alike)
      )
    })
  }
}

#' A subject with the median or commonest value of each variable, in each arm if there are arms
#' @param fit A regression fit.
#' @noRd
typical_subjects <- function(fit) {
  values <- lapply(covariate_values(fit), function(x) {
    keys <- row_keys(x)
    known <- which(!is.na(keys))
    middle <- known[order(keys[known])][ceiling(length(known) / 2)]
    take(x, if (is_categorical(x)) which.max(tabulate(match(keys, keys)[known])) else middle)
  })
  size <- max(1, length(fit$arms))
  values <- lapply(values, take, rep(1, size))
  if (!is.null(fit$arms)) values[[fit$treatment]] <- fit$arm_values
  for (design in fit$designs) {
    if (!all(design$groups$variables %in% names(values))) {
      abort("newdata", "The baselines are stratified.\nGive `newdata`, with the levels to show.")
    }
  }
  as_frame(values, size)
}

#' Each of the model's variables in some new rows, in words
#' @param fit An `scr_fit`.
#' @param newdata Data frame.
#' @return A list with a character vector for each variable, by its name.
#' @noRd
value_words <- function(fit, newdata) {
  used <- unlist(lapply(fit$designs, function(design) c(design$variables, design$groups$variables)))
  used <- c(if (gives(fit, "transitions")) fit$treatment, used, fit$confounder$name)
  used <- intersect(setdiff(used, fit$designs$death_after$onsets), names(newdata))
  lapply(stats::setNames(nm = used), function(name) {
    x <- unlabelled(newdata[[name]])
    if (identical(name, fit$treatment)) {
      return(fit$arms[new_arms(fit, newdata) + 1])
    }
    text <- if (is.numeric(x)) number_text(x, 4) else as.character(x)
    text <- apply(matrix(text, nrow(newdata)), 1, paste, collapse = " ")
    paste0(label_of(fit, name), ": ", text)
  })
}

#' What sets each new row apart: its name if the user gave one, or else its values
#' @param fit,newdata As for `value_words()`.
#' @noRd
row_titles <- function(fit, newdata) {
  if (!any(grepl("^[0-9.]+$", rownames(newdata)))) {
    return(rownames(newdata))
  }
  words <- value_words(fit, newdata)
  differing <- Filter(function(x) nrow(newdata) == 1 || any(x != x[1]), words)
  if (length(differing) == 0) paste("Row", seq_len(nrow(newdata))) else
    make.unique(do.call(paste, c(unname(differing), sep = "; ")), sep = ", copy ")
}

#' @param fit,newdata As for `value_words()`.
#' @noRd
shared_values_text <- function(fit, newdata) {
  shared <- Filter(function(x) all(x == x[1]), value_words(fit, newdata))
  if (length(shared) > 0) paste0("For ", paste(vapply(shared, `[`, "", 1), collapse = "; "), ".")
}
