#' @param fit An `scr_natural`, or an empty one.
#' @noRd
is_robust <- function(fit) identical(fit$options$estimator, "robust")

#' Whether a fit is robust and has covariates, without which it is the default one
#' @param fit An `scr_natural`, or an empty one.
#' @noRd
has_working_models <- function(fit) is_robust(fit) && length(fit$designs$x$columns) > 0

#' Refuse what the robust estimator lacks
#' @param fit An `scr_natural` from `new_fit()`.
#' @param from Any object. The user's `from`.
#' @noRd
check_robust <- function(fit, from) {
  refuse <- function(cause, what) {
    abort(
      cause, "`estimator = \"robust\"` does not support ", what, ".\nUse the default estimator, ",
      "or ", fitters_text("onset"), " to adjust the split for covariates."
    )
  }
  if (has_entry(fit)) refuse("entry", "delayed entry")
  if (on_reset_clock(fit)) refuse("argument", "`clock = \"reset\"`")
  if (!is.null(from)) refuse("argument", "`from`")
}

#' Warn of the subjects whose weight was cut
#' @param fit A robust `scr_natural` with its estimate.
#' @noRd
note_cut_weights <- function(fit) {
  times <- fit$estimate$first_cut
  fit$estimate$first_cut <- NULL
  cut <- which(!is_later(times, fit$follow_up))
  if (length(cut) == 0) {
    return(fit)
  }
  add_note(
    fit, "cut", "From time ", number_text(min(times), 6), " the weight of ",
    counted(length(cut), "subject"), " had to be cut, so later results may be biased. The models ",
    "make the history of ", rows_text(sort(fit$rows[cut])), " very unlikely. Check those ",
    "subjects' covariates, use fewer terms, or ask for earlier times."
  )
}

#' What `print()` says about the robust estimator
#' @param fit An `scr_natural` with working models.
#' @noRd
robust_text <- function(fit) {
  events <- cause_events(fit, transition_events(fit$data))
  words <- with_cause_words(transition_words[without_cause(names(events))], names(events))
  events$censoring <- !fit$data$death_seen
  terms <- max(1, sum(!is.na(fit$estimate$coefficients)) / (length(fit$arms) - 1) - 1)
  ratios <- vapply(events, function(seen) {
    paste(number_text(count_by_arm(fit, seen) / terms, 2), collapse = " and ")
  }, "")
  time <- max(shown_times(fit))
  plain <- run_task(fit, "curves", list(uncorrected = TRUE), list(at = time))$values
  c(
    paste0(
      "Events per coefficient in the arms' Cox models: ",
      paste(c(words, "censoring"), ratios, collapse = "; "), "."
    ),
    paste0(
      "The largest weight is ", number_text(fit$estimate$largest_weight, 2),
      " times that without covariates."
    ),
    paste0(
      "Before the correction, those models give a direct effect of ",
      fixed_text(plain[3] - plain[1]), " and an indirect one of ", fixed_text(plain[4] - plain[3]),
      " at time ", number_text(time, 6), if (length(fit$arms) > 2) paste(" for", fit$arms[2]), "."
    )
  )
}

#' What the default estimator does not do with covariates
#' @param fit An `scr_natural` without working models.
#' @noRd
unadjusted_text <- function(fit) {
  if (length(fit$designs$x$columns) == 0) {
    return(if (is.null(fit$data$level_x)) {
      "The split is not adjusted for any common cause of illness and death."
    } else {
      "The split is adjusted for the strata, and for no other common cause of illness and death."
    })
  }
  "The covariates balance the arms and do not adjust the split."
}

#' @param fit An `scr_natural` with covariates and without working models.
#' @noRd
adjusting_text <- function(fit) {
  refused <- has_entry(fit) || on_reset_clock(fit) || start_time(fit) > 0
  paste0(
    "this estimator does not use the covariates for the split. Refit with ",
    if (refused) fitters_text("onset") else "`estimator = \"robust\"`", ", which does."
  )
}
