#' The subjects of a prediction
#' @param fit A regression fit.
#' @param newdata Data frame or `NULL`.
#' @return A list of their `rows`, `levels` and `arm`, and of their `variables` or, for the fit's
#'   `own`, positions.
#' @noRd
prediction_subjects <- function(fit, newdata) {
  rows <- prediction_rows(fit, newdata)
  if (is.null(newdata) && has_episodes(fit)) {
    newdata <- as_frame(lapply(covariate_values(fit), take, order(fit$rows)), length(rows))
  }
  own <- if (is.null(newdata)) order(fit$rows)
  levels <- Map(function(design, codes) {
    if (is.null(own)) new_levels(design, newdata) else replace(codes[own], codes[own] < 0, NA)
  }, fit$designs, lapply(paste0("level_", transitions), function(name) fit$data[[name]]))
  list(
    rows = rows, own = own, variables = as.list(newdata),
    levels = levels[lengths(levels) > 0],
    arm = if (is.null(own) && !is.null(fit$arms)) new_arms(fit, newdata) else fit$data$arm[own]
  )
}

#' @param subjects List from `prediction_subjects()`.
#' @param which Integer or logical vector.
#' @noRd
some_subjects <- function(subjects, which) {
  list(
    rows = subjects$rows[which], own = subjects$own[which],
    variables = lapply(subjects$variables, take, which),
    levels = lapply(subjects$levels, `[`, which), arm = subjects$arm[which],
    from = subjects$from[which]
  )
}

#' The three model matrices for some subjects, named for the engine
#' @param fit A regression fit.
#' @param subjects List from `prediction_subjects()`.
#' @param onsets Double vector. Times of illness, or `NA`.
#' @param each Integer vector. The position of the subject who has each time.
#' @noRd
prediction_arrays <- function(fit, subjects, onsets, each = seq_along(onsets)) {
  rows <- subjects$rows
  columns <- function(transition) {
    if (is.null(subjects$own)) {
      frame <- as_frame(subjects$variables, length(rows))
      after_arm(subjects$arm, new_columns(fit$designs[[transition]], frame, rows))
    } else {
      take(fit$data[[paste0("x_", transition)]], subjects$own)
    }
  }
  arrays <- list(new_illness = columns("illness"), new_death = columns("death"))
  known <- which(!is.na(onsets))
  after <- matrix(NA_real_, length(onsets), length(fit$designs$death_after$columns))
  if (length(known) > 0) {
    after[known, ] <- columns_after_illness(fit, subjects, each[known], onsets[known])
  }
  levels <- lapply(subjects$levels, function(codes) replace(codes, is.na(codes), 0L))
  names(levels) <- sprintf("new_level_%s", names(levels))
  c(arrays, list(new_death_after = after, new_from = subjects$from), levels)
}

#' The columns of death after illness
#' @param fit A regression fit.
#' @param subjects List from `prediction_subjects()`.
#' @param each Integer vector of positions among them.
#' @param onsets Double vector. A time of illness for each position.
#' @noRd
columns_after_illness <- function(fit, subjects, each, onsets) {
  design <- fit$designs$death_after
  own <- subjects$own[each]
  held <- NULL
  if (!is.null(own)) {
    observed <- all(fit$data$illness_seen[own] & onsets == fit_outcomes(fit)$time1[own])
    if (observed || length(formula_parts(fit$formula$call, c(1, 3))) == 1) {
      return(take(fit$data$x_death_after, own))
    }
    calls <- as.list(attr(design$terms, "predvars"))[-1]
    timed <- vapply(calls, function(call) any(design$onsets %in% all.vars(call)), NA)
    untimed <- names(attr(design$terms, "dataClasses"))[!timed]
    held <- lapply(as.list(fit$held)[intersect(names(fit$held), untimed)], take, own)
  }
  variables <- variables_after_illness(fit, subjects, each, onsets)
  after_arm(subjects$arm[each], new_columns(design, variables, subjects$rows[each], held))
}

#' The data frame that they are made from
#' @param fit,subjects,each,onsets As for `columns_after_illness()`.
#' @noRd
variables_after_illness <- function(fit, subjects, each, onsets) {
  design <- fit$designs$death_after
  own <- subjects$own[each]
  variables <- if (is.null(own)) subjects$variables else fit$variables
  variables <- lapply(variables[names(variables) %in% design$variables], take, own %||% each)
  for (name in design$onsets) {
    timed <- inherits(design$anchors$variables[[name]], "difftime")
    variables[[name]] <- if (timed) as.difftime(onsets, units = fit$unit) else onsets
  }
  as_frame(variables, length(each))
}

#' @param arm Integer vector, or `NULL` for a fit without a treatment.
#' @param x Matrix of the other columns.
#' @noRd
after_arm <- function(arm, x) if (is.null(arm)) x else cbind(as.double(arm), x)
