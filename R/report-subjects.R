# What the reports say of the subjects.

#' The subjects by arm: their events, those still at risk, and their covariates
#' @param fit From `report_fit()`.
#' @param time Number.
#' @noRd
subject_table <- function(fit, time) {
  # A pool's subjects stand once for each imputation, and count for that much less.
  each <- function(get) do.call(Map, c(list(c), lapply(each_fit(fit), get)))
  arm <- each(\(one) list(one$data$arm %||% (0L * one$rows)))[[1]]
  attr(arm, "copies") <- length(each_fit(fit))
  events <- each(\(one) cause_events(one, transition_events(one$data)))
  names(events) <- block_titles(fit, names(events))
  early <- each(\(one) list(ill_at_entry(one$data)))[[1]]
  if (any(early)) events[[in_words(fit, "Illness before entry")]] <- early
  counts <- at_risk_table(fit, time)
  at_risk <- rbind(whole_text(counts$healthy), whole_text(counts$ill))
  rownames(at_risk) <- paste0(
    "At risk at ", time_words(fit, time), in_words(fit, c(", without illness", ", after illness"))
  )
  variables <- each(\(one) lapply(Filter(\(x) is.null(dim(x)), covariate_values(one)), unlabelled))
  variables[fit$treatment] <- NULL
  rows <- do.call(rbind, c(
    list(Subjects = whole_text(tabulate(arm + 1) / attr(arm, "copies"))),
    lapply(events, share_text, arm), list(at_risk),
    unname(Map(variable_rows, variables, lapply(names(variables), label_of, fit = fit), list(arm)))
  ))
  columns <- c(list(rownames(rows)), matrix_columns(unname(rows)))
  markdown_table(stats::setNames(columns, c("", fit$arms %||% "All subjects")))
}

#' Some transitions in the user's words
#' @param fit An `scr_fit`.
#' @param blocks Character vector.
#' @noRd
block_titles <- function(fit, blocks) {
  with_cause_words(
    capitalised(in_words(fit, unname(transition_words[without_cause(blocks)]))), blocks
  )
}

#' @param flag Logical vector.
#' @param arm Integer vector, with the attribute `copies`: how often each subject stands in it.
#' @noRd
share_text <- function(flag, arm) {
  vapply(split(flag, arm), function(own) {
    count <- sum(own, na.rm = TRUE) / attr(arm, "copies")
    paste0(whole_text(count), " (", round(100 * mean(own, na.rm = TRUE)), "%)")
  }, "")
}

#' A covariate's rows in the table of subjects
#' @param x Vector.
#' @param label String.
#' @param arm Integer vector.
#' @noRd
variable_rows <- function(x, label, arm) {
  values <- if (is.factor(x)) levels(droplevels(x)) else sort(unique(x))
  rows <- if (length(values) <= 2 && all(values %in% c(0, 1, FALSE, TRUE)) && !is.factor(x)) {
    stats::setNames(list(share_text(x == 1, arm)), label)
  } else if (is_categorical(x) || length(values) <= 4) {
    shares <- lapply(seq_along(values), function(k) share_text(x == values[k], arm))
    stats::setNames(shares, paste0(label, ": ", values))
  } else {
    quartiles <- vapply(split(x, arm), function(own) {
      middle <- stats::quantile(own, c(0.5, 0.25, 0.75), na.rm = TRUE, type = 1)
      do.call(sprintf, c("%s (%s to %s)", lapply(as.list(middle), format, digits = 3)))
    }, "")
    stats::setNames(list(quartiles), paste0(label, ", median (quartiles)"))
  }
  do.call(rbind, rows)
}

#' The facts about a fit's sample, in one paragraph
#' @param fit From `report_fit()`.
#' @noRd
sample_paragraph <- function(fit) {
  as_markdown(paste(collapse = " ", c(
    if (is_pooled(fit)) paste0("Figures are over ", length(fit$imputations), " imputations."),
    if (has_episodes(fit)) "Covariates are given at their first values.",
    sub(" [(]rows? .*", ".", sample_text(fit)), visits_text(fit), cohort_text(fit)
  )))
}
