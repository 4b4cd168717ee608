#' Test whether the hazard ratios of each term, and of each block, are constant in time
#' @param fit A fit whose method in the engine can.
#' @return An element of `fit_checks()` that also has the `residuals`, or `NULL`.
#' @noRd
proportional_check <- function(fit) {
  own <- fit$blocks$block %in% proportional_blocks(fit) & is_ratio(fit)
  if (!any(own)) {
    return(NULL)
  }
  terms <- coefficient_terms(fit)[own]
  tested <- lapply(split(terms, in_order(fit$blocks$block[own])), function(x) {
    c(unique(x), all_terms)
  })
  result <- if (fit_status(fit) == "converged") {
    run_task(fit, "proportional_tests", arrays = list(
      terms = match(terms, terms), tested = unname(is.finite(fit$estimate$coefficients[own]))
    ))
  }
  rows <- seq_len(sum(lengths(tested)))
  statistic <- without_nan(as.double(result$statistic)[rows])
  df <- as.integer(result$df)[rows]
  table <- check_rows(
    "proportional", rep(names(tested), lengths(tested)), unlist(tested, use.names = FALSE),
    statistic, chi_square_p(statistic, df, fit), df
  )
  single <- !rows %in% cumsum(lengths(tested))
  failing <- which(stats::p.adjust(replace(table$p.value, !single, NA), "holm") < 0.05)
  residuals <- schoenfeld_frame(fit, result)
  list(table = table, residuals = residuals, failed = failing, finding = if (length(failing) > 0) {
    paste0(
      "These hazard ratios change with time, so each is an average over follow-up: ",
      enumerate(ticked(paste0(table$block, ":", table$term)[failing])), ". ",
      if (gives(fit, "levels") && !all(grepl("^illness$|illness_time", table$term[failing]))) {
        paste0("Stratify by a covariate that is only adjusted for, with `", level_term, "()`. ")
      },
      if (gives(fit, "transitions")) "Time ratios may fit better." else
        "Hold the fit against the data with `plot(fit, type = \"fit\")`."
    )
  })
}

#' The scaled Schoenfeld residuals of the finite coefficients
#' @param fit A fit with `proportional_blocks()`.
#' @param result List from the engine's tests, or `NULL`.
#' @return A data frame of `block`, `time`, `term`, `residual`, `row` and `weight`.
#' @noRd
schoenfeld_frame <- function(fit, result) {
  blocks <- proportional_blocks(fit)[seq_along(result$events)]
  own <- which(fit$blocks$block %in% blocks & is_ratio(fit))
  block <- match(fit$blocks$block[own], blocks)
  counts <- as.double(result$events)[block]
  coefficient <- rep(own, counts)
  subject <- 1 + as.double(result$subjects)[sequence(counts, cumsum(c(1, result$events))[block])]
  outcomes <- fit_outcomes(fit)
  times <- cbind(
    illness = outcomes$time1, death = outcomes$time2,
    death_after = outcomes$time2 - on_reset_clock(fit) * outcomes$time1,
    confounder = fit$data$times[(fit$data$confounder_rank %||% NA) + 1L][seq_along(fit$rows)]
  )
  process <- match(without_arm(without_cause(blocks)), colnames(times))[rep(block, counts)]
  frame <- list(
    block = fit$blocks$block[coefficient], time = times[cbind(subject, process)],
    term = fit$blocks$term[coefficient], residual = as.double(result$residuals),
    row = fit$rows[subject], weight = fit$data$weights[subject]
  )
  sorted <- order(coefficient, frame$time, frame$row)
  list2DF(lapply(frame, `[`, sorted[is.finite(fit$estimate$coefficients)[coefficient[sorted]]]))
}

# The survival package's name for the test of all terms.
all_terms <- "GLOBAL"
