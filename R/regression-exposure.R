# The effects of any variable of a regression (docs/methods.md, section 15). Its values take the
# place of arms, and the risks are means of predictions.

#' @param fit An `scr_fit`.
#' @noRd
is_exposed <- function(fit) !is.null(fit[["exposure"]])

#' A regression that gives the effects of one of its variables
#' @param fit A regression, or a pool's stand-in.
#' @param name,treated,untreated Any objects. The user's `treatment`, and its values.
#' @noRd
with_exposure <- function(fit, name, treated, untreated) {
  variables <- Filter(function(x) is.null(dim(x)), covariate_values(fit))
  if (!is_string(name) || !name %in% names(variables)) {
    abort(
      "treatment", "`treatment` must name one of the fit's variables in quotes.\n",
      if (length(variables) == 0) "Refit with it in the formula." else
        paste0("They are ", enumerate(quoted(names(variables)), most = 20), ".")
    )
  }
  seen <- do.call(c, lapply(each_fit(fit), function(one) one$variables[[name]]))
  values <- exposure_values(seen, name, treated, untreated)
  exposed <- function(one) {
    own <- if (length(unique(seen)) <= limits[["arms"]]) match(one$variables[[name]], values) - 1L
    one$exposure <- list(base = one, values = values, own = own)
    one[c("treatment", "arms", "arm_values", "estimands")] <-
      list(name, arm_labels(values, name), as.character(values), "hazard")
    one$cache <- NULL
    one
  }
  if (is_pooled(fit)) exposed(each_changed(fit, exposed)) else exposed(fit)
}

#' The value to compare with, and then the others
#' @param seen Vector. The variable's values in the fit.
#' @param name,treated,untreated As for `with_exposure()`.
#' @noRd
exposure_values <- function(seen, name, treated, untreated) {
  used <- sort(unique(unlabelled(seen)))
  if (!is.numeric(used) || (
    length(used) <= limits[["arms"]] && all(c(treated, untreated) %in% used)
  )) {
    return(used[chosen_values(used, arm_labels(used, name), name, treated, untreated)])
  }
  dose_values(seen, name, treated, untreated)
}

#' The same for a number that may take any value
#' @param seen,name,treated,untreated As for `exposure_values()`.
#' @noRd
dose_values <- function(seen, name, treated, untreated) {
  used <- range(unlabelled(seen), na.rm = TRUE)
  numbers <- function(x) is.numeric(x) && length(x) > 0 && all(is.finite(x))
  if (!numbers(treated) || !numbers(untreated) || length(untreated) > 1) {
    quartiles <- number_text(stats::quantile(seen, c(0.75, 0.25), na.rm = TRUE, type = 1))
    abort(
      "treatment", "Say which values of ", ticked(name), " to compare: one or more numbers as ",
      "`treated`, and one as `untreated`.\nIts quartiles would be `treated = ", quartiles[1],
      ", untreated = ", quartiles[2], "`."
    )
  }
  check_limit("doses", length(treated), "A dozen are enough for a curve.")
  values <- as.double(c(untreated, unique(treated)))
  outside <- unique(values[values < min(used) | values > max(used)])
  if (length(outside) > 0) {
    warn(
      "extrapolation", ticked(name), " runs from ", number_text(min(used)), " to ",
      number_text(max(used)), " in the data, so the results at ", enumerate(number_text(outside)),
      " rest on the form of the model alone."
    )
  }
  values
}

#' Whether a comparison's curves are means of predictions
#' @param fit A comparison from `comparisons()`.
#' @noRd
predicts_curves <- function(fit) {
  interacts <- any(fit$treatment %in% names(fit$variables))
  gives(fit, "transitions") && (is_exposed(fit) || !is.null(fit$options$outcome) || interacts)
}

#' What the engine needs to predict every row under both values
#' @param fit A comparison that `predicts_curves()`.
#' @param times Double vector.
#' @param newdata Data frame, or `NULL` for the fit's subjects.
#' @return A list of `options` and `arrays`.
#' @noRd
exposure_inputs <- function(fit, times, newdata = NULL) {
  base <- fit$exposure$base %||% fit
  subjects <- exposed_subjects(fit, newdata)
  size <- length(subjects$rows) / 2
  subjects$rows <- rep(if (is.null(newdata)) base$rows else seq_len(size), 2)
  grid <- onset_grid(base, times)
  arrays <- all_onset_arrays(base, subjects, grid)
  check_exposed_rows(arrays, subjects$rows, is.null(newdata))
  list(
    options = list(new_rows = 2 * size, each = !is.null(newdata), smooth = traits(base)$smooth),
    arrays = c(arrays, grid, list(follow_up = base$follow_up, counted = !ill_at_entry(base$data)))
  )
}

#' Every row under the first value, and then under the second
#' @param fit,newdata As for `exposure_inputs()`.
#' @return A list from `prediction_subjects()`.
#' @noRd
exposed_subjects <- function(fit, newdata) {
  base <- fit$exposure$base %||% fit
  rows <- newdata %||% as_frame(base$variables, length(base$rows))
  size <- nrow(rows)
  if (is.null(newdata) && !is.null(base$arms)) rows[[base$treatment]] <- own_treatment(base)
  both <- as_frame(lapply(rows, take, rep(seq_len(size), 2)), 2 * size)
  both[[fit$treatment]] <- rep(fit$exposure$values %||% own_treatment(base, 0:1), each = size)
  prediction_subjects(base, both)
}

#' The values of a fit's treatment in some arms, of the kind that its terms take
#' @param fit A regression with a treatment.
#' @param arm Integer vector.
#' @noRd
own_treatment <- function(fit, arm = fit$data$arm) {
  fit$variables[[fit$treatment]][match(arm, fit$data$arm)] %||% fit$arm_values[arm + 1]
}

#' @param arrays List from `state_arrays()`.
#' @param rows Integer vector. The numbers of its first rows.
#' @param own Logical. Whether they are the fit's subjects.
#' @noRd
check_exposed_rows <- function(arrays, rows, own) {
  known <- function(name) !is.na(rowSums(arrays[[paste0("new_", name)]])[seq_along(rows)])
  missing <- unique(rows[!Reduce(`&`, lapply(transitions, known))])
  if (length(missing) > 0) {
    abort(
      "newdata", "In a mixed world anyone may fall ill, but a covariate is missing in ",
      rows_text(sort(missing)), ".\n",
      if (own) "Refit with covariates that are known for everyone, or give `newdata`." else
        "Fill them in or drop those rows."
    )
  }
}
