#' Tabulate the terms in the time of illness, where the engine must integrate over that time
#' @param fit An `scr_fit` from `new_fit()`.
#' @noRd
add_onset_table <- function(fit) {
  design <- fit$designs$death_after
  if (length(design$onsets) == 0 || !(has_visits(fit) || !is.null(fit$arms))) {
    return(fit)
  }
  for (members in mixed_onset_terms(design)) {
    abort_onset_term(code_text(joined(members, ":")), "mixes it with a covariate")
  }
  end <- max(fit$data$times)
  grid <- end * sort(unique(c(10^seq(-9, 1, length.out = 2000), seq_len(2000) / 2000)))
  subject <- prediction_subjects(fit, NULL)
  subject <- some_subjects(subject, which.max(fit$data$illness_seen[subject$own]))
  # A spline basis warns of the times past its knots.
  values <- withCallingHandlers(
    columns_after_illness(fit, subject, rep(1L, length(grid)), grid),
    simpleWarning = function(w) invokeRestart("muffleWarning")
  )
  steps <- abs(diff(values[grid <= end, , drop = FALSE]))
  timed <- which(!colSums(steps) %in% 0)
  for (k in timed) {
    if (!isTRUE(max(steps[, k]) < sum(steps[, k]) / 20)) {
      abort_onset_term(design$columns[k], "is no smooth function of it")
    }
  }
  if (length(timed) > 0) {
    fit$data[c("onset_columns", "onset_grid", "onset_values")] <-
      list(timed - 1L, grid, values[, timed])
  }
  fit
}

#' @param term,fault Strings.
#' @noRd
abort_onset_term <- function(term, fault) {
  abort(
    "formula", "With visits or a treatment the time of illness is integrated over, but ",
    ticked(term), " ", fault, ".\nUse terms such as `illness_time`, `log(illness_time)` or ",
    "`splines::ns(illness_time, 3)`."
  )
}
