#' Wald's test that the groups have one effect, for each of their rows
#' @param fit A fit with effects, or a pool's stand-in.
#' @param request List from `read_request()`.
#' @param groups List of results of `analysed_group()`.
#' @param rows Integer. The number of rows of each.
#' @return The p-values.
#' @noRd
heterogeneity <- function(fit, request, groups, rows) {
  groups <- Filter(function(group) !is.null(group$fit), groups)
  if (length(groups) < 2 || is_posterior(fit)) {
    return(rep(NA_real_, rows))
  }
  each <- lapply(seq_along(each_fit(fit)), function(k) {
    fits <- lapply(groups, function(group) single_fit(group$fit, k))
    effects <- if (is_pooled(fit)) lapply(fits, silent_effects, request) else
      lapply(groups, `[[`, "effects")
    across <- function(name) matrix(vapply(effects, `[[`, numeric(rows), name), rows)
    list(
      estimate = on_test_scale(across("estimate"), request), error = across("std.error"),
      draws = shared_draws(each_fit(fit)[[k]], fits, request)
    )
  })
  vapply(seq_len(rows), function(row) equality_p(fit, each, row), 0)
}

#' @param fit A fit with effects, or a pool's stand-in.
#' @param k Integer. The number of an imputation.
#' @noRd
single_fit <- function(fit, k) replace(each_fit(fit)[[k]], "compared", list(fit[["compared"]]))

#' @param fit,request As for `effect_frame()`. What it would warn of has been heard.
#' @noRd
silent_effects <- function(fit, request) {
  suppressWarnings(effect_frame(fit, request), classes = "semicomp_warning")
}

#' @param estimate Numeric vector or matrix of effects.
#' @param request List from `read_request()`.
#' @noRd
on_test_scale <- function(estimate, request) {
  if (request$measure == "ratio") log(estimate) else estimate
}

#' Each group's effects under the same weights of the clusters, if any cluster spans two groups
#' @param fit An `scr_fit`.
#' @param groups List of its groups' fits.
#' @param request List from `read_request()`.
#' @return `NULL`, or a list of matrices with a row per effect and a column per draw.
#' @noRd
shared_draws <- function(fit, groups, request) {
  clusters <- lapply(groups, function(group) unique(group[["clusters"]]))
  if (!anyDuplicated(unlist(clusters)) || any(lengths(clusters) == 0)) {
    return(NULL)
  }
  few <- !is.null(cluster_df(fit))
  request$interval <- "wald"
  lapply(groups, function(group) {
    # A cluster's draw depends on its number alone.
    group$data$cluster <- group$clusters
    group$control[c("bootstrap", "few_clusters")] <- list(
      if (few) "jackknife" else "weights", FALSE
    )
    group[c("jackknife", "cache")] <- NULL
    refits <- run_replicates(group, seq_len(if (few) cluster_count(fit) else 200))
    group$replicates <- replace(refits, "status", list(0 * refits$status))
    draws <- do.call(rbind, lapply(comparisons(group, request), function(pair) {
      suppressWarnings(effect_values(pair, request)$draws, classes = "semicomp_warning")
    }))
    replace(draws, col(draws) %in% which(refits$status != 0), NA)
  })
}

#' @param fit A fit with effects, or a pool's stand-in.
#' @param each List with each imputation's matrices of `estimate` and `error`, and its `draws`.
#' @param row Integer.
#' @noRd
equality_p <- function(fit, each, row) {
  across <- function(name) do.call(rbind, lapply(each, function(one) one[[name]][row, ]))
  usable <- which(colSums(!is.finite(across("estimate") + log(across("error")))) == 0)
  if (length(usable) < 2) {
    return(NA_real_)
  }
  contrasts <- cbind(-1, diag(length(usable) - 1))
  within <- Reduce(`+`, lapply(each, function(one) {
    correlation <- if (is.null(one$draws)) diag(length(usable)) else stats::cor(
      do.call(cbind, lapply(one$draws[usable], function(draws) draws[row, ])),
      use = "na.or.complete"
    )
    contrasts %*% (correlation * tcrossprod(one$error[row, usable])) %*% t(contrasts)
  })) / length(each)
  gaps <- tcrossprod(across("estimate")[, usable, drop = FALSE], contrasts)
  statistic <- function(covariance) {
    tryCatch(sum(colMeans(gaps) * solve(covariance, colMeans(gaps))), error = function(e) NA_real_)
  }
  # Groups that are whole clusters have independent subjects, however few the groups.
  if (isTRUE(cluster_count(fit) <= length(each[[1]]$error[row, ])) && is.null(each[[1]]$draws)) {
    fit$data$cluster <- NULL
  }
  if (!is_pooled(fit)) {
    return(chi_square_p(statistic(within), ncol(gaps), fit))
  }
  between <- (1 + 1 / length(each)) * stats::cov(gaps)
  pooled_wald(fit, identity, statistic, list(within = within, between = between))$p
}
