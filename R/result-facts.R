# The sentences that `print()` puts under the table of counts.

#' @param fit An `scr_fit`.
#' @noRd
sample_text <- function(fit) {
  c(
    if (length(fit$omitted) > 0) {
      paste0(
        counted(length(fit$omitted), "subject"), " left out for missing values (",
        rows_text(fit$omitted), ")."
      )
    },
    if (fit$weightless > 0) paste(counted(fit$weightless, "subject"), "left out for zero weight."),
    if (is_weighted(fit)) "Estimates use the sampling weights; the counts above do not.",
    if (!is.null(fit$data$cluster)) {
      paste0("Subjects form ", counted(max(fit$data$cluster) + 1, "cluster"), ".")
    }
  )
}

#' @param fit An `scr_fit`.
#' @noRd
error_text <- function(fit) {
  if (replicate_count(fit) > 0) {
    kind <- c(resample = "resampling", weights = "exponential weights")[[fit$control$bootstrap]]
    paste0(
      "Standard errors: bootstrap by ", kind, ", ", counted(replicate_count(fit), "replicate"),
      ", ", failure_count(fit), " failed."
    )
  } else if (!traits(fit)$analytic) {
    "Standard errors: none, since there are no replicates."
  } else if (fit$method == "natural") {
    "Standard errors: influence function."
  } else {
    paste0("Standard errors: ", if (needs_sandwich(fit)) "sandwich." else "observed information.")
  }
}

#' @param fit An `scr_fit`.
#' @noRd
method_text <- function(fit) {
  switch(fit$method,
    natural = balance_text(fit),
    interventional = c(confounder_text(fit), frailty_sd_text(fit)),
    strata = strata_text(fit),
    regression_text(fit)
  )
}

#' @param fit An `scr_natural`.
#' @noRd
balance_text <- function(fit) {
  balance <- fit$balance
  if (!is.null(balance)) {
    paste0(
      "Inverse propensity weights on ", enumerate(attr(fit$designs$x$terms, "term.labels")),
      " range from ", number_text(min(balance$lowest)), " to ", number_text(max(balance$highest)),
      ". Effective sample size: ",
      enumerate(paste0(whole_text(balance$effective), " (", balance$arm, ")")), "."
    )
  }
}

#' @param fit An `scr_interventional`.
#' @noRd
confounder_text <- function(fit) {
  seen <- fit$data$confounder_seen
  if (!is.null(seen)) {
    counts <- whole_text(tabulate(fit$data$arm[seen] + 1, 2))
    paste0("Confounder events: ", enumerate(paste0(counts, " (", fit$arms, ")")), ".")
  }
}
