# Every mediation method yields the risks F(t; z1, z2) as one vector: times vary fastest, then the
# four worlds, then the estimands, then the rows of `newdata`. The effects are differences in it.

#' The counterfactual risks, or the areas under them, with their uncertainty
#' @param fit A mediation fit.
#' @param times Double vector, distinct, ascending and within follow-up.
#' @param area Logical.
#' @param x Matrix of covariates, or `NULL` for the sample average.
#' @param band Logical. Whether draws are needed even if the variance is analytic.
#' @param curves Numeric vector. The numbers from 0 of the curves that need an analytic variance.
#' @return A list of `estimate`; `draws`, a matrix with a column per draw; and, if analytic, the
#'   `covariance` of each value with the four worlds of its estimand.
#' @noRd
risk_values <- function(fit, times, area, x = NULL, band = FALSE, curves = 0) {
  size <- as.double(length(times)) * 4 * length(fit$estimands) * (nrow(x) %||% 1)
  if (size == 0) {
    return(list(estimate = numeric(), draws = matrix(0, 0, 0)))
  }
  options <- list(area = area, new_rows = nrow(x))
  arrays <- list(
    at = times, new_x = x, new_level_x = attr(x, "level"),
    new_level_confounder = attr(x, "state")
  )
  if (has_analytic_errors(fit)) {
    arrays$estimands <- as.integer(unique(curves %/% 4))
    return(analytic_values(fit, options, arrays, size, band))
  }
  stored <- match(times, fit$cache$times)
  if (area || !is.null(x) || anyNA(stored)) {
    task <- if (is.null(x)) "curves" else "curves_at_rows"
    return(with_band_draws(evaluate_fit(fit, task, options, arrays, size), fit, band))
  }
  cells <- stored + rep(seq_len(4 * length(fit$estimands)) - 1, each = length(times)) *
    length(fit$cache$times)
  draws <- widened_draws(fit, fit$cache$draws[cells, , drop = FALSE])
  list(estimate = fit$cache$estimate[cells], draws = draws)
}

#' @param fit A fit whose curves have an analytic variance.
#' @param options,arrays Named lists that say what to evaluate.
#' @param size Number of values.
#' @param band Logical. Whether to draw normal multipliers.
#' @noRd
analytic_values <- function(fit, options, arrays, size, band) {
  draws <- if (band) 2000 else 0
  check_heap(working_size(fit, 1) + 2 * size * draws)
  result <- run_task(fit, "covariance", options, arrays)
  values <- list(estimate = result$values, covariance = matrix(result$covariance, ncol = 4))
  if (band) {
    progress <- progress_bar(fit$control, "Simultaneous band", draws)
    changes <- run_task(fit, "multipliers", c(options, draws = draws), arrays, progress)$values
    values$draws <- matrix(changes, size) + values$estimate
  }
  values
}

#' The curves that `scr_curves()` reports
#' @param fit A mediation fit.
#' @param estimands Character vector.
#' @return A data frame of labels and `plus`, the curve's number from 0.
#' @noRd
curve_table <- function(fit, estimands) {
  estimand <- rep(estimands, each = 4)
  world <- rep(0:3, length(estimands))
  table <- list2DF(list(
    estimand = estimand, illness_arm = world %% 2L, death_arm = world %/% 2L,
    plus = 4 * (match(estimand, fit$estimands) - 1) + world
  ))
  table[about_estimands(fit, estimand)$split | world %in% c(0, 3), ]
}

#' The differences that `scr_effects()` reports
#' @param fit A mediation fit.
#' @param estimands Character vector.
#' @param reference String.
#' @return A data frame of labels, and the numbers from 0 of the curves `plus` and `minus`.
#' @noRd
effect_table <- function(fit, estimands, reference) {
  about <- about_estimands(fit, estimands)
  effects <- Map(function(split, apart) {
    c("total", if (apart) "overall", if (split) c("direct", "indirect"))
  }, about$split, about$total_from != estimands)
  estimand <- rep(estimands, lengths(effects))
  effect <- unlist(effects)
  worlds <- rbind(total = c(3, 0), overall = c(3, 0), if (reference == "control") {
    rbind(direct = c(2, 0), indirect = c(3, 2))
  } else {
    rbind(direct = c(3, 1), indirect = c(1, 0))
  })[effect, , drop = FALSE]
  # The total effect is always that of the arms' own worlds.
  source <- ifelse(effect == "total", rep(about$total_from, lengths(effects)), estimand)
  first <- 4 * (match(source, fit$estimands) - 1)
  list2DF(list(
    estimand = estimand, effect = effect,
    plus = first + unname(worlds[, 1]), minus = first + unname(worlds[, 2])
  ))
}

#' One curve or difference of curves per line of a table, for each row and time
#' @param fit A mediation fit.
#' @param table Data frame from `curve_table()` or `effect_table()`.
#' @param request List from `read_request()`.
#' @return A list of `labels` (a data frame), `series` (which values belong to one curve), and the
#'   `estimate`, `variance` and `draws`, all on the scale of risk or of its area.
#' @noRd
contrast_values <- function(fit, table, request) {
  across_fits(fit, band = request$interval == "band", function(one) {
    if (is_pooled(fit) && !is.null(request$x)) request$x <- new_covariates(one, request$newdata)
    own_contrasts(one, table, request)
  })
}

#' @param fit,table,request As for `contrast_values()`, but never a pool.
#' @noRd
own_contrasts <- function(fit, table, request) {
  rows <- nrow(request$x) %||% 1L
  check_result_size(as.double(nrow(table)) * rows, request$times)
  times <- usable_times(request$times, fit)
  values <- risk_values(
    fit, times, request$scale == "rmst", request$x, request$interval == "band", table$plus
  )
  series <- rep(seq_len(nrow(table) * rows), each = length(request$times))
  line <- (series - 1L) %% nrow(table) + 1L
  row <- (series - 1L) %/% nrow(table) + 1L
  time <- rep_len(request$times, length(series))
  undefined <- undefined_worlds(fit)
  locate <- function(curve) {
    curve[curve %in% undefined] <- NA
    match(time, times) + length(times) * (curve[line] + 4 * length(fit$estimands) * (row - 1))
  }
  labels <- c(
    if (!is.null(request$x)) list(row = row),
    lapply(table[setdiff(names(table), c("plus", "minus"))], `[`, line), list(time = time)
  )
  part <- function(curve) {
    at <- locate(curve)
    list(at = at, world = curve[line] %% 4 + 1, draws = values$draws[at, , drop = FALSE])
  }
  c(
    list(labels = list2DF(labels), series = series),
    if (!is.null(cluster_df(fit))) list(df = rep(cluster_df(fit), length(series))),
    difference(values, part(table$plus), if (!is.null(table$minus)) part(table$minus))
  )
}

#' @param values List from `risk_values()`.
#' @param plus,minus Lists of positions `at`, their `world` and their `draws`; `minus` may be
#'   `NULL`.
#' @noRd
difference <- function(values, plus, minus) {
  estimate <- values$estimate[plus$at]
  draws <- plus$draws
  covariance <- function(a, b) values$covariance[cbind(a$at, b$world)]
  size <- abs(estimate)
  if (!is.null(minus)) {
    estimate <- estimate - values$estimate[minus$at]
    estimate[which(abs(estimate) < 1e-13 * size)] <- 0
    if (!is.null(draws)) draws <- draws - minus$draws
  }
  if (is.null(values$covariance)) {
    variance <- row_variances(draws)
  } else if (is.null(minus)) {
    variance <- covariance(plus, plus)
  } else {
    apart <- covariance(plus, plus) + covariance(minus, minus)
    variance <- apart - 2 * covariance(plus, minus)
    variance[which(variance < 1e-13 * apart)] <- 0
  }
  # What is left when equal curves are subtracted is rounding, and must not yield a p-value.
  variance[which(variance < (1e-13 * size)^2)] <- 0
  list(estimate = estimate, variance = variance, draws = draws)
}
