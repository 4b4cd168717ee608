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
  # A likelihood without a maximum has no curvature to go by.
  if (all(is.na(fit$estimate$covariance %||% 0))) values$covariance[] <- NA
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
  parts <- lapply(table[intersect(c("plus", "minus"), names(table))], function(curve) {
    list(at = locate(curve), world = curve[line] %% 4 + 1)
  })
  c(
    list(labels = list2DF(labels), series = series),
    if (!is.null(cluster_df(fit))) list(df = rep(cluster_df(fit), length(series))),
    signed_sum(values, parts, contrast_link(request, largest_value(fit, time, request$scale)))
  )
}

#' A sum of curves with alternating signs
#' @param values List from `risk_values()`.
#' @param parts List. For each curve, its positions `at` and its `world`.
#' @param link List of two functions of a risk: the `value` that is summed, and its `slope`.
#' @noRd
signed_sum <- function(values, parts, link) {
  terms <- Map(function(part, sign) {
    risk <- values$estimate[part$at]
    c(part, list(
      estimate = sign * link$value(risk), slope = sign * link$slope(risk),
      draws = if (!is.null(values$draws)) sign * link$value(values$draws[part$at, , drop = FALSE])
    ))
  }, parts, rep_len(c(1, -1), length(parts)))
  total <- function(each) without_nan(Reduce(`+`, each))
  size <- pmin(abs(terms[[1]]$estimate), .Machine$double.xmax)
  estimate <- total(lapply(terms, `[[`, "estimate"))
  estimate[which(abs(estimate) < 1e-13 * size)] <- 0
  draws <- if (!is.null(values$draws)) Reduce(`+`, lapply(terms, `[[`, "draws"))
  if (is.null(values$covariance)) {
    variance <- without_nan(row_variances(draws))
  } else {
    covariance <- function(a, b) a$slope * b$slope * values$covariance[cbind(a$at, b$world)]
    variance <- total(lapply(terms, function(a) total(lapply(terms, covariance, a = a))))
    variance[which(variance < 1e-13 * total(Map(covariance, terms, terms)))] <- 0
  }
  variance[!is.finite(estimate)] <- NA
  # What is left when equal curves are subtracted is rounding, and must not yield a p-value.
  variance[which(variance < (1e-13 * size)^2)] <- 0
  list(estimate = estimate, variance = variance, draws = draws)
}

#' What is summed for a difference, or for the logarithm of a ratio
#' @param request List from `read_request()`.
#' @param whole Numeric vector. The largest values that are possible.
#' @noRd
contrast_link <- function(request, whole) {
  if (request$measure == "difference") {
    return(list(value = identity, slope = function(risk) 1))
  }
  sign <- if (request$scale == "risk") 1 else -1
  shown <- function(risk) pmax((sign < 0) * whole + sign * risk, 0)
  list(value = function(risk) log(shown(risk)), slope = function(risk) sign / shown(risk))
}
