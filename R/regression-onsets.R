# A state prediction sums over every time of illness, and terms in that time must be evaluated at
# each. Subjects who agree in every covariate that shares a term with that time change alike with
# it, so one of them is evaluated for all.

#' The groups of subjects whose columns of death after illness change alike with its time
#' @param fit A regression fit.
#' @param subjects List from `prediction_subjects()`.
#' @param first Number. The first time of illness.
#' @return An integer for each subject, or `NULL` if no term holds that time.
#' @noRd
onset_groups <- function(fit, subjects, first) {
  design <- fit$designs$death_after
  if (length(design$onsets) == 0) {
    return(NULL)
  }
  all <- seq_along(subjects$rows)
  onsets <- rep(first, length(all))
  mixed <- unlist(lapply(unlist(mixed_onset_terms(design)), all.vars))
  variables <- variables_after_illness(fit, subjects, all, onsets)
  # What goes wrong for a subject is reported by the prediction itself.
  incomplete <- is.na(rowSums(suppressWarnings(columns_after_illness(fit, subjects, all, onsets))))
  columns <- unlist(lapply(variables[intersect(names(variables), mixed)], function(x) {
    if (is.matrix(x)) matrix_columns(x) else list(x)
  }), recursive = FALSE)
  key <- do.call(paste, lapply(c(unname(columns), list(incomplete)), function(x) match(x, x)))
  match(key, key)
}

#' The arrays of a state prediction
#' @param fit A regression fit.
#' @param subjects List from `prediction_subjects()`.
#' @param groups Integer vector from `onset_groups()`, or `NULL`.
#' @param onsets Double vector, ascending. Those that the prediction sums over.
#' @noRd
state_arrays <- function(fit, subjects, groups, onsets) {
  all <- seq_along(subjects$rows)
  if (is.null(groups)) {
    return(prediction_arrays(fit, subjects, rep(0, length(all))))
  }
  leaders <- which(!duplicated(groups))
  arrays <- prediction_arrays(
    fit, subjects, c(rep(onsets[1], length(all)), rep(onsets, length(leaders))),
    c(all, rep(leaders, each = length(onsets)))
  )
  c(arrays, list(onset_groups = match(groups, groups[leaders]) - 1L))
}

#' The same for many subjects at once
#' @param fit,subjects As for `state_arrays()`.
#' @param grid List from `onset_grid()`.
#' @noRd
all_onset_arrays <- function(fit, subjects, grid) {
  groups <- onset_groups(fit, subjects, grid$onsets[1])
  check_limit(
    "rows of results", as.double(length(unique(groups))) * length(grid$onsets),
    "A term joins `illness_time` with a covariate of many values: round that, or give `newdata`."
  )
  state_arrays(fit, subjects, groups, grid$onsets)
}

#' The terms that hold both the time of illness and a covariate, each as a list of expressions
#' @param design List. That of death after illness.
#' @noRd
mixed_onset_terms <- function(design) {
  Filter(function(members) {
    used <- intersect(unlist(lapply(members, all.vars)), design$variables)
    any(used %in% design$onsets) && !all(used %in% design$onsets)
  }, term_members(design$terms))
}
