# A model must reproduce the arms. Within an arm, the mean fitted risk of its own subjects has a
# counterpart that needs no model, the Aalen-Johansen estimate, and no confounding comes between.

#' Whether a fit's risks in the arms rest on a model that the data can contradict
#' @param fit An `scr_fit`.
#' @noRd
models_arms <- function(fit) {
  !is.null(fit$data$arm) && (gives(fit, "coefficients") || on_reset_clock(fit)) &&
    is.null(confounder_at_start(fit)) && fit_status(fit) == "converged"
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
  request <- own_request(fit, arms$times)
  total <- effect_values(for_request(fit, request), request)
  own <- total$variance[total$labels$effect == "total"]
  sqrt(pmax(least^2, 1 - own / arms$errors[, 3]^2, na.rm = TRUE))
}

#' A request for the risks of the outcome and cause that a comparison is set up for
#' @param fit A comparison from `comparisons()`.
#' @param times Double vector.
#' @noRd
own_request <- function(fit, times) {
  cause <- fit$options[["cause"]]
  read_request(
    fit, times, fit$estimands[1], outcome = fit$options$outcome %||% "death",
    cause = if (!is.null(cause)) fit$causes[cause + 1]
  )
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

#' What must be said if a regression does not follow its arms in a way that its fit could not check:
#' for another variable than its treatment, or for another outcome than any death
#' @param fit A comparison from `comparisons()`.
#' @param request List from `read_request()`.
#' @noRd
requested_finding <- function(fit, request) {
  if ((is_exposed(fit) || is_partial(request)) && gives(fit, "transitions") && models_arms(fit)) {
    fit$options[c("hidden_sd", "hidden_loading")] <- NULL
    request$split <- "two"
    pair_check(
      for_request(fit, request), if (is_exposed(fit)) fit_checks(fit$exposure$base), tested = FALSE
    )$finding
  }
}

#' @param fit A comparison from `comparisons()`.
#' @param others,tested As for `arms_check()`.
#' @noRd
pair_check <- function(fit, others, tested) {
  arms <- both_risks(fit)
  gaps <- abs(arms$fitted - arms$observed)
  sizes <- replace(gaps / arms$errors, !is.finite(gaps / arms$errors), 0)
  matters <- sizes[, 3] > 1 & gaps[, 3] > if (has_entry(fit)) 0.025 else 0.005
  z <- sizes[, 3] / if (tested || any(matters)) gap_spread(fit, arms) else 1
  p <- wald_p(z, 1, cluster_df(fit))
  # By the first time few have died, so the gap is skewed and must be clearer.
  # So it must for a part of the outcome, whose gap varies more than `gap_spread()` allows.
  size <- if (is_partial(fit$options)) 0.01 else 0.025
  excess <- p / replace(rep(min(0.01, size / length(p)), length(p)), 1, 0.001)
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
  request <- own_request(fit, arms$times)
  risk <- quantity_words(list(), request)
  variable <- if (is_exposed(fit)) paste0(", treatment = ", quoted(fit$treatment))
  look <- if (is_partial(request)) "scr_check(fit" else paste0("plot(fit, type = \"fit\"", variable)
  paste0(
    "The model does not follow the arms: by time ", number_text(arms$times[at[1]], 6), " it gives ",
    if (at[2] == 3) "a difference in the " else paste0("the subjects of ", fit$arms[at[2]], " a "),
    risk, " of ",
    fixed_text(arms$fitted[at]), ", and the data show ", fixed_text(arms$observed[at]),
    " (standard error ", fixed_text(arms$errors[at]), ")",
    if (slight) ", which could be chance if another check did not fail too",
    ". Do not trust its effects. See `", look, ")`, and try ",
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
