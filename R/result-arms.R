# A model must reproduce the arms. Within an arm, the mean fitted risk of its own subjects has a
# counterpart that needs no model, the Aalen-Johansen estimate, and no confounding comes between.

#' Whether a fit's risks in the arms rest on a model that the data can contradict
#' @param fit An `scr_fit`.
#' @noRd
models_arms <- function(fit) {
  # Curves that set a confounder back to its start have no counterpart in the data.
  selected <- any(c(if (!is.null(fit$data$confounder_seen)) 0, fit$data$visits) < start_time(fit))
  !is.null(fit$data$arm) && (gives(fit, "coefficients") || on_reset_clock(fit)) && !selected &&
    fit_status(fit) == "converged"
}

#' The arms' risks of death without a model
#' @param fit A mediation fit.
#' @param times Double vector.
#' @param variances Logical. Whether they are wanted.
#' @return A list of matrices with a row per time: the `risks` by arm, and the `variances` of those
#'   two and of their difference.
#' @noRd
observed_risks <- function(fit, times, variances = FALSE) {
  result <- run_on_data(fit, "observed", list(variances = variances), list(at = times))
  list(
    risks = matrix(result$risks, ncol = 2),
    variances = matrix(result$variances, ncol = 3, byrow = TRUE)
  )
}

#' Kaplan and Meier's risks, unless it matters who was ill at the start
#' @param fit A mediation fit.
#' @param times Double vector.
#' @noRd
familiar_risks <- function(fit, times) {
  if (!starts_late(fit)) {
    fit$data$illness_seen[] <- FALSE
    fit$data$illness_rank <- fit$data$death_rank
  }
  observed_risks(fit, times)$risks
}

#' @param fit An `scr_fit`.
#' @noRd
starts_late <- function(fit) has_entry(fit) || start_time(fit) > 0

#' The fitted risks of death of each arm's own subjects, with a row per time
#' @param fit A mediation fit.
#' @param times Double vector, distinct and ascending.
#' @noRd
fitted_risks <- function(fit, times) {
  inputs <- curve_inputs(fit, times)
  whole <- (fit[["whole"]] %||% fit$data)$weights
  matrix(nrow = length(times), vapply(0:1, function(z) {
    own <- seq_along(whole) %in% (fit[["members"]] %||% seq_along(whole))[fit$data$arm == z]
    # A fit without a model of the outcome is held against weighted data, and needs all arms.
    weights <- whole * (own | !gives(fit, "newdata"))
    arrays <- if (predicts_curves(fit)) list(counted = own & inputs$arrays$counted) else
      list(weights = weights)
    result <- run_task(
      fit, inputs$curves, c(inputs$options, rough = TRUE), c(arrays, inputs$arrays)
    )
    risks <- array(result$values, c(length(times), 4, length(fit$estimands)))[, 1 + 3 * z, ]
    shares <- own_shares(fit, weights)
    drop(matrix(risks, ncol = length(shares)) %*% shares)
  }, times))
}

#' Both kinds of risk at the times that a printout shows
#' @param fit A mediation fit.
#' @return A list of `times`, and of matrices with a row for each: the `fitted` and `observed` risks
#'   and the latter's `errors`, for the controls, the treated and their difference.
#' @param tested Logical. If not, gaps within the errors' floor need no more exact errors.
#' @noRd
both_risks <- function(fit, tested = TRUE) {
  times <- shown_times(fit)
  observed <- observed_risks(fit, times, variances = tested)
  fitted <- fitted_risks(fit, times)
  # An arm with few deaths has too small an error, so a binomial one is its floor.
  middle <- (fitted + observed$risks) / 2
  binomial <- middle * (1 - middle) / rep(tabulate(fit$data$arm + 1), each = length(times))
  with_difference <- function(x) cbind(x, x[, 2] - x[, 1])
  arms <- list(
    times = times, fitted = with_difference(fitted), observed = with_difference(observed$risks),
    errors = sqrt(cbind(binomial, rowSums(binomial)))
  )
  if (!tested && !any(abs(arms$fitted - arms$observed) > arms$errors, na.rm = TRUE)) {
    return(arms)
  }
  variances <- (if (tested) observed else observed_risks(fit, times, TRUE))$variances
  replace(arms, "errors", list(pmax(arms$errors, sqrt(variances))))
}

#' The standard error of the gap between the two differences, over that of the observed one
#'
#' If the model is right it is efficient, so the gap's variance is the observed difference's less
#' the model's (Hausman, 1978). That estimate is noisy, and is held to at least the share that
#' simulations show. The share is higher under entry, where a frailty or visits bias the observed
#' curves a little. A fit without a formula for an efficient variance gets a fixed share.
#'
#' @param fit A mediation fit.
#' @param arms List from `both_risks()`.
#' @noRd
gap_spread <- function(fit, arms) {
  efficient <- gives(fit, "transitions")
  least <- if (has_entry(fit)) 0.85 else if (efficient) 0.6 else 0.7
  if (!efficient) {
    return(rep(least, length(arms$times)))
  }
  fit <- without_replicates(fit)
  request <- read_request(fit, arms$times, fit$estimands[1])
  total <- effect_values(for_request(fit, request), request)
  own <- total$variance[total$labels$effect == "total"]
  sqrt(pmax(least^2, 1 - own / arms$errors[, 3]^2, na.rm = TRUE))
}

#' Hold a fit against its arms
#' @param fit An `scr_fit`.
#' @param others List from `fit_checks()`, which is evaluated only if it could decide the matter.
#' @param tested Logical. Whether the statistic is wanted even for a gap too small to matter.
#' @return An element of `fit_checks()` that also has the `agreement` of `summary()`, or `NULL`.
#' @noRd
arms_check <- function(fit, others = fit_checks(fit), tested = TRUE) {
  if (!models_arms(fit)) {
    return(NULL)
  }
  each <- lapply(comparisons(fit), pair_check, others, tested)
  if (length(each) == 1) {
    return(each[[1]])
  }
  treated <- fit$arm_values[compared_arms(fit)[-1] + 1]
  findings <- lapply(each, `[[`, "finding")
  table <- do.call(rbind, lapply(each, `[[`, "table"))
  table$term <- paste0(table$term, ", ", treated)
  failed <- which(lengths(findings) > 0)
  list(
    table = table, failed = failed,
    finding = if (length(failed) > 0) paste0(
      "For ", treated[failed[1]], ": ", findings[[failed[1]]]
    ),
    agreement = do.call(rbind, Map(\(own, arm) cbind(own$agreement, treated = arm), each, treated))
  )
}

#' What must be said if a regression does not follow the levels of the variable whose effects it
#' gives
#' @param fit A comparison from `comparisons()`.
#' @noRd
exposure_finding <- function(fit) {
  if (models_arms(fit)) {
    fit$options[c("hidden_sd", "hidden_loading")] <- NULL
    pair_check(for_request(fit, NULL), fit_checks(fit$exposure$base), tested = FALSE)$finding
  }
}

#' @param fit A comparison from `comparisons()`.
#' @param others,tested As for `arms_check()`.
#' @noRd
pair_check <- function(fit, others, tested) {
  arms <- both_risks(fit, tested)
  gaps <- abs(arms$fitted - arms$observed)
  sizes <- replace(gaps / arms$errors, !is.finite(gaps / arms$errors), 0)
  matters <- sizes[, 3] > 1 & gaps[, 3] > if (has_entry(fit)) 0.025 else 0.005
  z <- sizes[, 3] / if (tested || any(matters)) gap_spread(fit, arms) else 1
  p <- wald_p(z, 1, cluster_df(fit))
  # By the first time few have died, so the gap is skewed and must be clearer.
  excess <- p / replace(rep(min(0.01, 0.025 / length(p)), length(p)), 1, 0.001)
  k <- order(!matters, excess)[1]
  # Where another check has shown the model to be wrong, chance is no defence of a gap.
  apart <- matters[k] && (excess[k] < 1 || any(vapply(others, fails_clearly, NA)))
  off <- sizes[, 1:2, drop = FALSE] > critical_value(0.9995, cluster_df(fit)) &
    gaps[, 1:2, drop = FALSE] > 0.05
  worst <- if (apart) cbind(k, 3) else if (any(off)) {
    arrayInd(which.max(off * gaps[, 1:2]), dim(off))
  }
  list(
    table = check_rows(
      "arms", "death", paste("time", number_text(arms$times[k], 6)), z[k]^2, p[k]
    ),
    failed = 1,
    finding = if (!is.null(worst)) arms_finding(fit, arms, worst, apart && excess[k] >= 1),
    agreement = list2DF(list(
      time = arms$times, fitted = arms$fitted[, 3], observed = arms$observed[, 3],
      std.error = arms$errors[, 3]
    ))
  )
}

#' Whether a check fails at 1% even when all of its tests are allowed for
#' @param check An element of `fit_checks()`.
#' @noRd
fails_clearly <- function(check) {
  tests <- max(2, sum(check$table$term != all_terms))
  any(failed_checks(list(check))$p.value * tests < 0.01)
}

#' @param fit A mediation fit.
#' @param arms List from `both_risks()`.
#' @param at Matrix of one row: the time and the column in which the model is off.
#' @param slight Logical. Whether the gap counts only because another check fails.
#' @noRd
arms_finding <- function(fit, arms, at, slight) {
  remedies <- c(
    if (has_entry(fit) && gives(fit, "newdata")) "dropping terms that go with the time of entry",
    if (!is.null(fit$options$family)) "another `family`",
    if (isTRUE(fit$options[["frailty"]])) "`frailty = FALSE`",
    if (!is.null(fit$options[["clock"]])) "the other `clock`"
  )
  paste0(
    "The model does not follow the arms: by time ", number_text(arms$times[at[1]], 6), " it gives ",
    if (at[2] == 3) "a difference in the risk of death of " else
      paste0("the subjects of ", fit$arms[at[2]], " a risk of death of "),
    fixed_text(arms$fitted[at]), ", and the data show ", fixed_text(arms$observed[at]),
    " (standard error ", fixed_text(arms$errors[at]), ")",
    if (slight) ", which could be chance if another check did not fail too",
    ". Do not trust its effects. See ",
    "`plot(fit, type = \"fit\"",
    if (is_exposed(fit)) paste0(", treatment = ", quoted(fit$treatment)), ")`, and try ",
    enumerate(if (length(remedies) > 0) remedies else "other terms", "or"), "."
  )
}

#' Warn if a model does not reproduce its arms
#' @param fit An `scr_fit` with its estimate.
#' @param check Its `arms_check()`.
#' @noRd
note_arms <- function(fit, check = arms_check(fit, tested = FALSE)) {
  if (is.null(check$finding)) fit else add_note(fit, "misfit", check$finding)
}

#' @param agreement Data frame from `arms_check()`.
#' @noRd
print_agreement <- function(agreement) {
  say("", "The arms' own subjects: treated minus control in the risk of death")
  print_table(Filter(length, list(
    treated = agreement$treated, time = number_text(agreement$time, 6),
    `by the model` = fixed_text(agreement$fitted),
    `without a model` = fixed_text(agreement$observed), std.error = fixed_text(agreement$std.error)
  )))
}
