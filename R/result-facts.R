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
      paste0("Subjects form ", counted(cluster_count(fit), "cluster"), ".")
    }
  )
}

#' @param fit An `scr_fit`.
#' @noRd
error_text <- function(fit) {
  df <- if (!is_pooled(fit) && (traits(fit)$analytic || replicate_count(fit) > 0)) cluster_df(fit)
  paste0(error_source_text(fit), if (!is.null(df)) {
    paste0(" With so few clusters, limits and tests use t on ", df, " degrees of freedom.")
  })
}

#' @param fit An `scr_fit`.
#' @noRd
error_source_text <- function(fit) {
  if (is_pooled(fit)) {
    paste0("Estimates are pooled over ", length(fit$imputations), " imputations by Rubin's rules.")
  } else if (is_posterior(fit)) {
    "Estimates are posterior means, with posterior standard deviations and quantiles."
  } else if (replicate_count(fit) > 0) {
    kind <- c(resample = "resampling", weights = "exponential weights")[[fit$control$bootstrap]]
    paste0(
      "Standard errors: bootstrap by ", kind, ", ", counted(replicate_count(fit), "replicate"),
      ", ", failure_count(fit), " failed.", partly_lost_text(fit)
    )
  } else if (!is.null(fit[["jackknife"]])) {
    "Standard errors: jackknife, which leaves out one cluster at a time."
  } else if (!traits(fit)$analytic) {
    "Standard errors: none, since there are no replicates."
  } else {
    sandwich <- gives(fit, "transitions") && needs_sandwich(fit)
    paste0("Standard errors: ", if (sandwich) "sandwich" else traits(fit)$errors, ".")
  }
}

#' The replicates that did not fail, but that some standard error leaves out; or `NULL`
#' @param fit An `scr_fit` with replicates.
#' @noRd
partly_lost_text <- function(fit) {
  if (!gives(fit, "coefficients")) {
    return(NULL)
  }
  draws <- coefficient_draws(fit)
  used <- draws[rowSums(!is.na(draws)) > 0, , drop = FALSE]
  count <- sum(colSums(is.na(used)) > 0)
  if (count > 0) {
    paste0(" In ", count, " of the others, a coefficient was infinite or aliased and is left out.")
  }
}
