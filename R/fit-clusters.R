# With few clusters, sandwich and bootstrap errors are too small and normal limits too narrow. A fit
# with a formula for its errors then leaves out one cluster at a time instead, a bootstrap's spread
# is widened, and both refer to the t distribution.

#' @param fit An `scr_fit`.
#' @noRd
cluster_count <- function(fit) {
  if (!is.null(fit$data$cluster)) max((fit[["whole"]] %||% fit$data)$cluster) + 1L
}

#' The degrees of freedom of a fit's limits and tests, or `NULL` if the normal law serves
#' @param fit An `scr_fit`.
#' @noRd
cluster_df <- function(fit) {
  if (isTRUE(fit$control$few_clusters) && isTRUE(cluster_count(fit) < 40)) cluster_count(fit) - 1
}

#' A chi-square's p-value, from Hotelling's F if the clusters are few
#' @param statistic,df Numeric vectors.
#' @param fit An `scr_fit`.
#' @noRd
chi_square_p <- function(statistic, df, fit) {
  units <- cluster_df(fit)
  if (is.null(units)) {
    return(stats::pchisq(statistic, df, lower.tail = FALSE))
  }
  left <- ifelse(df <= units, units - df + 1, NA)
  stats::pf(statistic * left / (units * df), df, left, lower.tail = FALSE)
}

#' Whether a fit's errors come from a formula, rather than from refits or draws
#' @param fit An `scr_fit`.
#' @noRd
has_analytic_errors <- function(fit) {
  traits(fit)$analytic && replicate_count(fit) == 0 && is.null(fit[["jackknife"]])
}

#' Refit without each cluster in turn, if they are few
#' @param fit An `scr_fit` with its estimate and no replicates.
#' @noRd
add_jackknife <- function(fit) {
  if (is.null(cluster_df(fit)) || !traits(fit)$analytic || fit_status(fit) != "converged") {
    return(fit)
  }
  refits <- run_replicates(leaving_out(fit), seq_len(cluster_count(fit)))
  if (any(refits$status != 0)) {
    return(add_note(
      fit, "cluster", "The fit does not converge without ", sum(refits$status != 0), " of its ",
      cluster_count(fit), " clusters, so its standard errors are sandwich errors, which are too ",
      "small with so few. Simplify the model."
    ))
  }
  fit$jackknife <- refits$parameters
  if (!gives(fit, "coefficients")) {
    return(fit)
  }
  draws <- replace(refits$coefficients, !is.finite(refits$coefficients), NA)
  sandwich <- fit$estimate$covariance %||% 0
  fit$estimate$covariance <- as.vector(stats::cov(t(widened_draws(fit, draws)))) + 0 * sandwich
  lost <- is.na(rowSums(draws)) & is.finite(fit$estimate$coefficients) & is_ratio(fit)
  if (!any(lost)) {
    return(fit)
  }
  add_note(
    fit, "cluster", "These coefficients rest on a single cluster, so they have no standard ",
    "errors: ", enumerate(ticked(names(fit$estimate$coefficients)[lost])), ". Merge rare ",
    "categories, or use `", level_term, "()` for the clusters themselves."
  )
}

#' A fit whose replicates each leave out the cluster of their own number
#' @param fit An `scr_fit`.
#' @noRd
leaving_out <- function(fit) {
  fit$control$bootstrap <- "jackknife"
  fit
}

#' Spread refits about their mean so that their sample variance is the one to use
#'
#' With G clusters the jackknife's variance is (G - 1)^2 / G times the sample variance of its
#' refits. A bootstrap by exponential weights gives a mean (G - 1) / (G + 1) of its variance.
#'
#' @param fit An `scr_fit`.
#' @param draws Matrix with a column per replicate, or per cluster left out.
#' @noRd
widened_draws <- function(fit, draws) {
  df <- cluster_df(fit)
  if (is.null(df)) {
    return(draws)
  }
  factor <- if (is.null(fit[["jackknife"]])) (df + 2) / df else df^2 / (df + 1)
  centre <- rowMeans(draws, na.rm = TRUE)
  centre + sqrt(factor) * (draws - centre)
}

#' For a band, replace the jackknife's few draws by normal ones with exactly their covariance
#' @param values List of the `estimate` and its `draws`.
#' @param fit An `scr_fit`.
#' @param band Logical. Whether one is wanted.
#' @noRd
with_band_draws <- function(values, fit, band) {
  if (band && !is.null(fit[["jackknife"]])) {
    count <- ncol(values$draws)
    multipliers <- qr.Q(qr(scale(t(normal_multipliers(count, 2000, fit$seed)), scale = FALSE)))
    values$draws <- values$estimate + sqrt(1999 / (count - 1)) *
      tcrossprod(values$draws - rowMeans(values$draws), multipliers)
  }
  values
}

#' Warn of a design whose standard errors cannot be relied on
#' @param fit An `scr_fit`.
#' @noRd
note_few_clusters <- function(fit) {
  if (is.null(fit$data$cluster)) {
    return(fit)
  }
  fewest <- min(lengths(lapply(split(fit$data$cluster, fit$data$arm %||% 0L), unique)))
  if (fewest >= 10) {
    return(fit)
  }
  add_note(
    fit, "cluster", "There are only ", fewest, " clusters", if (!is.null(fit$arms)) " in an arm",
    ". With so few, standard errors and p-values ",
    if (is.null(cluster_df(fit))) "are too small." else "are rough even after their correction."
  )
}
