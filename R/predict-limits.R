#' Predicted probabilities, with limits if they are wanted
#' @param fit A fit with predictions.
#' @param task String.
#' @param options,arrays Named lists that say what to predict.
#' @param names Character vector. The parts that the task's values fall into.
#' @param level Number, or `NULL` for no limits.
#' @return A list of columns: the parts, and then each one's `.low` and `.high`.
#' @noRd
predicted_columns <- function(fit, task, options, arrays, names, level) {
  parts <- function(values) matrix_columns(matrix(without_nan(values), ncol = length(names)))
  estimate <- without_nan(run_task(fit, task, options, arrays)$values)
  columns <- stats::setNames(parts(estimate), names)
  if (is.null(level)) {
    return(columns)
  }
  values <- list(estimate = pmin(1, pmax(0, estimate)), df = cluster_df(fit))
  if (!has_analytic_errors(fit)) {
    draws <- evaluate_draws(fit, task, options, arrays, length(estimate), predicted_draws)
    values$draws <- without_nan(draws)
    values$variance <- row_variances(values$draws)
  } else {
    values$variance <- without_nan(run_task(fit, paste0(task, "_variance"), options, arrays)$values)
  }
  limits <- estimate_columns(values, level, check_interval("wald", fit), "logit", 0, 1)
  c(columns, limit_columns(fit, names, lapply(limits, parts)))
}

# The draws of a posterior that a prediction rests on.
predicted_draws <- 400

#' The columns of limits, or of the variances that a pool makes its own from
#' @param fit A fit with predictions.
#' @param names Character vector.
#' @param limits List of `std.error`, `conf.low` and `conf.high`, each with a vector for each name.
#' @noRd
limit_columns <- function(fit, names, limits) {
  if (isTRUE(fit$to_pool)) {
    return(stats::setNames(lapply(limits$std.error, `^`, 2), paste0(names, ".variance")))
  }
  sides <- paste0(rep(names, each = 2), c(".low", ".high"))
  stats::setNames(c(rbind(limits$conf.low, limits$conf.high)), sides)
}

#' Refuse limits that a fit cannot give, and warn of those that are in doubt
#' @param fit A fit with predictions.
#' @param level Number.
#' @noRd
check_limits <- function(fit, level) {
  if (replicate_count(fit) == 0 && !traits(fit)$analytic) {
    abort(
      "replicates", "This fit's intervals come from replicates, and it has none.\nRefit with ",
      "`replicates = 200`."
    )
  }
  if (replicate_count(fit) == 0 && fit_status(fit) != "converged") {
    abort("convergence", "This fit did not converge, so it has no intervals.\n", unconverged_advice)
  }
  texts <- c(
    failure_text(fit), dropped_terms_text(fit),
    few_draws_text(fit, level, check_interval("wald", fit))
  )
  for (text in texts) warn("replicates", text)
}

#' Predict for some subjects at a time, and put the results in their order
#' @param fit A regression fit.
#' @param subjects List from `prediction_subjects()`.
#' @param size Number. The most subjects at a time.
#' @param level Number or `NULL`. Limits cost least among subjects who share their baselines.
#' @param predict Function of some positions. It gives a list of columns, each with the same number
#'   of values for each subject.
#' @param kinds Integer vector or `NULL`. Subjects of one kind share work, and stay together.
#' @param most Number. The most kinds at a time.
#' @noRd
in_batches <- function(fit, subjects, size, level, predict, kinds = NULL, most = Inf) {
  all <- if (is.null(kinds)) seq_along(subjects$rows) else order(kinds)
  apart <- !is.null(level) && length(subjects$levels) > 0
  groups <- if (apart) split(all, do.call(paste, subjects$levels)[all]) else list(all)
  batches <- unlist(unname(lapply(groups, function(own) {
    seen <- if (is.null(kinds)) 1 else cumsum(!duplicated(kinds[own]))
    unname(split(own, (seq_along(own) - 1) %/% max(1, size) + (seen - 1) %/% max(1, most)))
  })), recursive = FALSE)
  progress <- if (length(batches) > 1) progress_bar(fit$control, "Predicting", length(batches))
  bar <- if (!is.null(progress)) cli::cli_progress_bar(progress$name, total = progress$total)
  parts <- lapply(seq_along(batches), function(k) {
    if (!is.null(bar)) cli::cli_progress_update(id = bar, set = k - 1)
    predict(batches[[k]])
  })
  lapply(do.call(Map, c(c, parts)), function(column) {
    as.vector(matrix(column, ncol = length(all))[, order(unlist(batches))])
  })
}

#' The most subjects to predict at a time
#' @param fit A regression fit.
#' @param times Double vector.
#' @param level Number or `NULL`.
#' @param cuts Double vector or `NULL`. The subjects' own times, at each of which the variance of a
#'   step baseline must be cut.
#' @noRd
batch_size <- function(fit, times, level, cuts) {
  cut <- !is.null(level) && has_analytic_errors(fit) && !traits(fit)$smooth
  if (cut && length(unique(cuts)) > 20) 20 else 3e5 %/% (length(times) * batch_cost(fit, level))
}

#' How many times more memory a prediction takes with its limits
#' @param fit A fit with predictions.
#' @param level Number or `NULL`.
#' @noRd
batch_cost <- function(fit, level) {
  if (is.null(level)) 1 else max(1, length(evaluated_replicates(fit, predicted_draws)) / 10)
}
