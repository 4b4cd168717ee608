# Every mediation method yields its risks as one vector: times vary fastest, then the worlds, then
# the estimands, then the rows of `newdata`. The effects are contrasts in it.

#' @param fit A fit of two arms, or a comparison.
#' @noRd
world_count <- function(fit) length(fit[["worlds"]] %||% usual_worlds)

#' What the engine needs to evaluate some curves
#' @param fit A fit of two arms, or a comparison.
#' @param times Double vector.
#' @param newdata Data frame, or `NULL` for the sample average.
#' @return A list of `options`, `arrays`, and the names of its tasks for the `curves`, their
#'   `covariance` and their `multipliers`.
#' @noRd
curve_inputs <- function(fit, times, newdata = NULL) {
  tasks <- stats::setNames(nm = c("curves", "covariance", "multipliers"))
  if (predicts_curves(fit)) {
    inputs <- exposure_inputs(fit, times, newdata)
    tasks[] <- paste0("exposure_", tasks)
  } else {
    x <- if (!is.null(newdata)) new_covariates(fit, newdata)
    inputs <- list(options = list(new_rows = nrow(x)), arrays = list(
      new_x = x, new_level_x = attr(x, "level"), new_level_confounder = attr(x, "state")
    ))
  }
  inputs$arrays$at <- times
  c(inputs, tasks)
}

#' The counterfactual risks, or the areas under them, with their uncertainty
#' @param fit A fit of two arms, or a comparison.
#' @param times Double vector, distinct, ascending and within follow-up.
#' @param area Logical.
#' @param newdata Data frame, or `NULL` for the sample average.
#' @param band Logical. Whether draws are needed even if the variance is analytic.
#' @param estimands Character vector. Those that are wanted, in order.
#' @param curved Integer vector from `curved_pairs()`, or `NULL`.
#' @return A list of `estimate`; `draws`, a matrix with a column per draw; and, if analytic, the
#'   `covariance` of each value with the worlds of its estimand, and perhaps its `curvature`.
#' @noRd
risk_values <- function(fit, times, area, newdata = NULL, band = FALSE,
                        estimands = fit$estimands, curved = NULL) {
  size <- as.double(length(times)) * world_count(fit) * length(estimands) * (nrow(newdata) %||% 1)
  if (size == 0) {
    return(list(estimate = numeric(), draws = matrix(0, 0, 0)))
  }
  stored <- match(times, fit$cache$times)
  if (!area && is.null(newdata) && !anyNA(stored)) {
    cells <- array(seq_along(fit$cache$estimate), c(
      length(fit$cache$times), world_count(fit), length(fit$estimands)
    ))[stored, , match(estimands, fit$estimands)]
    draws <- widened_draws(fit, fit$cache$draws[cells, , drop = FALSE])
    return(list(estimate = fit$cache$estimate[cells], draws = draws))
  }
  inputs <- curve_inputs(fit, times, newdata)
  inputs$options[c("area", "estimands")] <- list(area, I(estimands))
  if (has_analytic_errors(fit)) {
    inputs$arrays$curved <- curved
    return(analytic_values(fit, inputs, size, band))
  }
  with_band_draws(evaluate_fit(fit, inputs$curves, inputs$options, inputs$arrays, size), fit, band)
}

#' @param fit A fit whose curves have an analytic variance.
#' @param inputs List from `curve_inputs()`.
#' @param size Number of values.
#' @param band Logical. Whether to draw normal multipliers.
#' @noRd
analytic_values <- function(fit, inputs, size, band) {
  draws <- if (band) 2000 else 0
  check_heap(working_size(fit, 1) + 2 * size * draws)
  result <- run_task(fit, inputs$covariance, inputs$options, inputs$arrays)
  covariance <- matrix(result$covariance, ncol = world_count(fit))
  # A likelihood without a maximum has no curvature to go by.
  if (all(is.na(fit$estimate$covariance %||% 0))) covariance[] <- NA
  values <- list(estimate = result$values, covariance = covariance)
  if (band) {
    progress <- progress_bar(fit$control, "Simultaneous band", draws)
    options <- c(inputs$options, draws = draws)
    changes <- run_task(fit, inputs$multipliers, options, inputs$arrays, progress)
    values$draws <- matrix(changes$values, size) + values$estimate
    values$curvature <- changes$curvature
  }
  values
}

#' One curve or contrast of curves per line of a table, for each row and time
#' @param fit A comparison from `comparisons()`.
#' @param table Data frame from `curve_table()` or `effect_table()`.
#' @param request List from `read_request()`.
#' @return A list of `labels` (a data frame), `series` (which values belong to one curve), and the
#'   `estimate`, `variance` and `draws`: of risks, their areas, or the logarithms of ratios.
#' @noRd
contrast_values <- function(fit, table, request) {
  across_fits(
    fit, function(one) own_contrasts(one, table, request), band = request$interval == "band"
  )
}

#' @param fit,table,request As for `contrast_values()`, but never a pool.
#' @noRd
own_contrasts <- function(fit, table, request) {
  rows <- nrow(request$newdata) %||% 1L
  check_result_size(as.double(nrow(table)) * rows, request$times)
  times <- usable_times(request$times, fit)
  curves <- attr(table, "worlds")
  # Each world's errors cost a backward pass, and the usual split needs only three. A regression
  # keeps all four, since the rows that its errors are found on are chosen by their curves.
  if (has_analytic_errors(fit) && gives(fit, "splits") && !predicts_curves(fit)) {
    needed <- sort(union(0, curves))
    fit <- in_worlds(fit, fit$worlds[needed + 1])
    curves[] <- match(curves, needed) - 1
  }
  worlds <- world_count(fit)
  estimands <- unique(attr(table, "source"))
  curves <- curves + worlds * (match(attr(table, "source"), estimands) - 1)
  curved <- which(has_analytic_band(fit, request) & grepl("indirect$", table$effect))
  values <- without_vanishing(fit, largest_value(fit, max(times, 0), request$scale), risk_values(
    fit, times, request$scale == "rmst", request$newdata, request$interval == "band", estimands,
    curved_pairs(curves[curved, , drop = FALSE], worlds * length(estimands), rows)
  ))
  series <- rep(seq_len(nrow(table) * rows), each = length(request$times))
  line <- (series - 1L) %% nrow(table) + 1L
  row <- (series - 1L) %/% nrow(table) + 1L
  time <- rep_len(request$times, length(series))
  undefined <- undefined_worlds(fit, estimands)
  parts <- lapply(matrix_columns(curves), function(curve) {
    known <- replace(curve, curve %in% undefined, NA)[line]
    list(
      at = match(time, times) + length(times) * (known + worlds * length(estimands) * (row - 1)),
      world = curve[line] %% worlds + 1
    )
  })
  labels <- c(
    if (!is.null(request$newdata)) list(row = row), lapply(table, `[`, line), list(time = time)
  )
  link <- contrast_link(request, largest_value(fit, time, request$scale))
  sums <- signed_sum(values, parts, link, linear = has_analytic_band(fit, request))
  if (!is.null(sums$curvature)) sums$curvature[!line %in% curved] <- 0
  c(
    list(labels = list2DF(labels), series = series),
    if (!is.null(cluster_df(fit))) list(df = rep(cluster_df(fit), length(series))), sums
  )
}

#' Make 0 of the risks that an infinite coefficient leaves only a trace of
#' @param fit A comparison from `comparisons()`.
#' @param whole Number. The largest value that is possible.
#' @param values List from `risk_values()`.
#' @noRd
without_vanishing <- function(fit, whole, values) {
  if (any(is.infinite(fit$estimate$coefficients))) {
    nil <- which(abs(values$estimate) < 1e-9 * whole)
    values$estimate[nil] <- 0
    if (!is.null(values$covariance)) values$covariance[nil, ] <- 0
    if (!is.null(values$draws)) values$draws[which(abs(values$draws) < 1e-9 * whole)] <- 0
  }
  values
}

#' A sum of curves with alternating signs
#' @param values List from `risk_values()`.
#' @param parts List. For each curve, its positions `at` and its `world`.
#' @param link List of two functions of a risk: the `value` that is summed, and its `slope`.
#' @param linear Logical. Whether the draws pass through the link's tangent, as the variance does.
#' @noRd
signed_sum <- function(values, parts, link, linear = FALSE) {
  terms <- Map(function(part, sign) {
    risk <- values$estimate[part$at]
    drawn <- if (!linear) link$value else \(own) link$value(risk) + link$slope(risk) * (own - risk)
    c(part, list(
      estimate = sign * link$value(risk), slope = sign * link$slope(risk),
      draws = if (!is.null(values$draws)) sign * drawn(values$draws[part$at, , drop = FALSE])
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
  sums <- list(estimate = estimate, variance = variance, draws = draws)
  if (!is.null(values$curvature)) {
    sums$curvature <- total(lapply(terms, function(a) a$slope * values$curvature[a$at]))
  }
  sums
}

#' What is summed for a difference, or for the logarithm of a ratio
#' @param request List from `read_request()`.
#' @param whole Numeric vector. The largest values that are possible.
#' @noRd
contrast_link <- function(request, whole) {
  if (request$measure == "difference") {
    return(list(value = identity, slope = function(risk) 1))
  }
  sign <- if (request$mirrored) -1 else 1
  shown <- function(risk) pmax((sign < 0) * whole + sign * risk, 0)
  list(value = function(risk) log(shown(risk)), slope = function(risk) sign / shown(risk))
}
