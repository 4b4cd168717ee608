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

#' The pooled form of `contrast_values()`
#' @param fit A pool's stand-in.
#' @param table,request As for `contrast_values()`.
#' @noRd
pooled_contrasts <- function(fit, table, request) {
  each <- each_warning_once(lapply(fit$imputations, function(one) {
    one$follow_up <- fit$follow_up
    one$options$outcome <- fit$options$outcome
    one$estimands <- fit$estimands
    if (!is.null(one$options$outcome)) one$cache <- NULL
    if (!is.null(request$x)) request$x <- new_covariates(one, request$newdata)
    contrast_values(one, table, request)
  }))
  values <- c(each[[1]][c("labels", "series")], rubin(each, complete_df(fit)))
  if (request$interval == "band") values$draws <- pooled_draws(each, values$estimate, fit$seed)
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

#' The pooled form of `coefficient_table()`
#' @param fit A pool's stand-in.
#' @param level,interval As for `coefficient_table()`.
#' @noRd
pooled_coefficients <- function(fit, level, interval) {
  values <- rubin(lapply(fit$imputations, function(one) {
    list(estimate = one$estimate$coefficients, variance = diag(coefficient_covariance(one)))
  }), complete_df(fit))
  frailty <- is_frailty(fit$blocks$block)
  table <- estimate_columns(
    values, level, check_interval(interval %||% "wald", fit), least = ifelse(frailty, 0, -Inf)
  )
  tested <- replace(table$std.error, !is_ratio(fit) | is_posterior(fit), NA)
  table$statistic <- without_nan(table$estimate / tested)
  table$p.value <- wald_p(table$estimate, tested, values$df)
  list2DF(c(
    list(term = as.character(names(fit$estimate$coefficients)), block = fit$blocks$block),
    table[tidy_columns], pooled_columns(values)
  ))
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
