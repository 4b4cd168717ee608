# Tests on imputed data. Each F statistic is shown times its degrees of freedom, as a chi-square.

#' The pooled Wald test, D1 (Li, Raghunathan and Rubin, 1991)
#' @param fit A pool's stand-in.
#' @param form Function of a covariance of the coefficients. It gives the combinations' own.
#' @param statistic Function of that. It gives their chi-square.
#' @param covariances List of those `within` and `between` the imputations, if not the
#'   coefficients'.
#' @noRd
pooled_wald <- function(fit, form, statistic, covariances = pooled_covariances(fit)) {
  parts <- lapply(covariances, form)
  k <- nrow(parts$within)
  increase <- tryCatch(mean(diag(solve(parts$within, parts$between))), error = function(e) NA)
  free <- k * (length(fit$imputations) - 1)
  df <- if (free > 4) 4 + (free - 4) * (1 + (1 - 2 / free) / increase)^2 else
    free * (1 + 1 / k) * (1 + 1 / increase)^2 / 2
  chi <- statistic(parts$within) / (1 + increase)
  units <- cluster_df(fit) %||% Inf
  list(statistic = chi, df = k, p = stats::pf(chi / k, k, min(df, units), lower.tail = FALSE))
}

#' Tests from their chi-squares alone, D2 (Li, Meng, Raghunathan and Rubin, 1991)
#' @param tables List of data frames with a `statistic`, a `p.value` and, unless 1, the `df`.
#' @param fit A pool's stand-in; not used.
#' @return The first table, with the pooled statistics and p-values.
#' @noRd
pooled_tests <- function(tables, fit = NULL) {
  m <- length(tables)
  table <- tables[[1]]
  k <- table[["df"]] %||% 1
  # A test that is one-sided, or allows for few clusters, counts as the chi-square with its p-value.
  chi <- do.call(cbind, lapply(tables, function(own) {
    ifelse(own$p.value > 0, stats::qchisq(own$p.value, k, lower.tail = FALSE), own$statistic)
  }))
  increase <- (1 + 1 / m) * row_variances(sqrt(chi))
  table$statistic <- pmax(0, (rowMeans(chi) - k * increase * (m + 1) / (m - 1)) / (1 + increase))
  df <- k^(-3 / m) * (m - 1) * (1 + 1 / increase)^2
  table$p.value <- stats::pf(table$statistic / k, k, df, lower.tail = FALSE)
  table
}

#' @param each List with each imputation's `all_checks()`.
#' @param fit A pool's stand-in.
#' @noRd
pooled_checks <- function(each, fit) {
  do.call(Map, c(each, f = function(...) {
    own <- Filter(Negate(is.null), list(...))
    if (length(own) == 0) {
      return(NULL)
    }
    check <- own[[1]]
    check$table <- pooled_tests(lapply(own, `[[`, "table"))
    terms <- unique(lapply(own, function(one) one$table$term))
    if (length(terms) > 1) check$table$term <- "the worst time"
    if (!is.null(check$agreement)) {
      check$agreement[2:4] <- Reduce(`+`, lapply(own, \(one) one$agreement[2:4])) / length(own)
    }
    failing <- Filter(function(one) !is.null(one$finding), own)
    said <- if (length(failing) > 0) {
      paste0("In ", length(failing), " of ", length(own), " imputations: ", failing[[1]]$finding)
    }
    most <- 2 * length(failing) >= length(own)
    check$finding <- if (most) said
    check$failed <- sort(unique(unlist(lapply(failing, `[[`, "failed"))))
    check$remark <- c(check$remark, if (!most) said)
    check
  }))
}

#' @param each List with each imputation's predictions, and their variances if limits are wanted.
#' @param fit A pool's stand-in.
#' @param level Number or `NULL`.
#' @param link String. The scale on which limits are made.
#' @noRd
pooled_predictions <- function(each, fit, level, link) {
  result <- each[[1]]
  if (length(unique(lapply(each, `[[`, "row"))) > 1) {
    abort("pool", "The imputations do not hold the same subjects.\nGive `newdata`.")
  }
  result <- result[!endsWith(names(result), ".variance")]
  bounds <- if (link == "logit") c(0, 1) else c(-Inf, Inf)
  for (name in setdiff(names(result), c("row", "time", "from"))) {
    values <- pooled_values(lapply(each, function(one) {
      list(estimate = one[[name]], variance = one[[paste0(name, ".variance")]] %||% (NA * one$row))
    }), fit)
    result[[name]] <- values$estimate
    if (!is.null(each[[1]][[paste0(name, ".variance")]])) {
      limits <- estimate_columns(values, level, "wald", link, bounds[1], bounds[2])
      result[paste0(name, c(".low", ".high"))] <- limits[c("conf.low", "conf.high")]
    }
  }
  last <- names(result) == "from"
  result[c(which(!last), which(last))]
}
