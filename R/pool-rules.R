#' Rubin's rules, with Barnard and Rubin's degrees of freedom
#' @param each List with each imputation's `estimate` and `variance`.
#' @param complete Number. The degrees of freedom if nothing were missing.
#' @return A list of `estimate`, `variance`, `df` and `fmi`.
#' @noRd
rubin <- function(each, complete) {
  m <- length(each)
  across <- function(name) matrix(unlist(lapply(each, `[[`, name), use.names = FALSE), ncol = m)
  estimate <- without_nan(rowMeans(across("estimate")))
  between <- (1 + 1 / m) * rowSums((across("estimate") - estimate)^2) / (m - 1)
  variance <- without_nan(rowMeans(across("variance")) + between)
  share <- as.double(ifelse(variance > 0, between / variance, 0))
  observed <- (complete + 1) / (complete + 3) * complete * (1 - share)
  df <- pmax(1, 1 / (share^2 / (m - 1) + 1 / observed))
  list(estimate = estimate, variance = variance, df = df, fmi = share + (1 - share) * 2 / (df + 3))
}

#' @param fit A pool's stand-in.
#' @noRd
complete_df <- function(fit) min(vapply(fit$imputations, stats::df.residual, 0))

#' Do something with a fit, or with each of a pool's and combine the results
#' @param fit An `scr_fit`, or a pool's stand-in.
#' @param work Function of one fit.
#' @param combine Function of the list of results, the stand-in and `...`.
#' @param ... Its further arguments.
#' @noRd
across_fits <- function(fit, work, combine = pooled_values, ...) {
  if (!is_pooled(fit)) {
    return(work(fit))
  }
  combine(each_warning_once(lapply(fit$imputations, function(one) {
    one[c("follow_up", "estimands")] <- fit[c("follow_up", "estimands")]
    work(one)
  })), fit, ...)
}

#' @param each List with each imputation's `estimate`, `variance` and perhaps `draws` and labels.
#' @param fit A pool's stand-in.
#' @param band Logical. Whether draws are needed.
#' @noRd
pooled_values <- function(each, fit, band = FALSE) {
  values <- utils::modifyList(each[[1]], rubin(each, complete_df(fit)))
  values$draws <- if (band) pooled_draws(each, values$estimate, fit$seed)
  if (!is.null(values$curvature)) {
    values$curvature <- Reduce(`+`, lapply(each, \(one) one$curvature %||% 0)) / length(each)
  }
  values
}

#' Draws around a pooled estimate, with the covariance within and between the imputations
#' @param each List with each imputation's `estimate` and `draws`.
#' @param estimate Numeric vector.
#' @param seed Integer.
#' @noRd
pooled_draws <- function(each, estimate, seed) {
  m <- length(each)
  within <- do.call(cbind, lapply(each, function(one) one$draws - one$estimate))
  apart <- do.call(cbind, lapply(each, function(one) one$estimate - estimate))
  multipliers <- normal_multipliers(m, ncol(within), seed)
  estimate + within + sqrt((1 + 1 / m) / (m - 1)) * apart %*% multipliers
}

#' The covariance of the coefficients within the imputations, and that which they add
#' @param fit A pool's stand-in.
#' @noRd
pooled_covariances <- function(fit) {
  m <- length(fit$imputations)
  estimates <- do.call(rbind, lapply(fit$imputations, function(one) one$estimate$coefficients))
  list(
    within = Reduce(`+`, lapply(fit$imputations, coefficient_covariance)) / m,
    between = without_nan((1 + 1 / m) * stats::cov(estimates))
  )
}

#' The columns that only pooled results have
#' @param values List from `contrast_values()` or `rubin()`.
#' @noRd
pooled_columns <- function(values) if (!is.null(values$fmi)) values[c("df", "fmi")]

#' Something that may have to be said of a fit, or of the fits that were pooled
#' @param fit An `scr_fit`, or a pool's stand-in.
#' @param say Function of a fit and of `...`, which gives a character vector.
#' @param ... Its further arguments.
#' @noRd
said_of_each <- function(fit, say, ...) shared_texts(lapply(each_fit(fit), say, ...))
