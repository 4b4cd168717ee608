# Illness that shows only at visits.

#' Whether anyone's time of illness, or freedom from it, is in doubt
#' @param fit An `scr_fit`.
#' @noRd
has_visits <- function(fit) {
  !is.null(fit$data$last_healthy) &&
    any(fit$data$last_healthy < fit$data$times[fit$data$illness_rank + 1])
}

#' @param fit An `scr_fit`.
#' @param what String. What needs the times of illness.
#' @param instead String or `NULL`. What to do, if not the usual.
#' @noRd
refuse_visits <- function(fit, what, instead = NULL) {
  if (has_visits(fit)) {
    abort(
      "visits", what, " needs the times of illness, which visits leave unknown.\n",
      instead %||% paste(
        "Test terms with `summary()`, and judge the baselines by comparing the fits of several",
        "families."
      )
    )
  }
}

#' What `print()` says about the visits
#' @param fit An `scr_fit`.
#' @noRd
visits_text <- function(fit) {
  if (!has_visits(fit)) {
    return(NULL)
  }
  outcomes <- fit_outcomes(fit)
  gap <- outcomes$time1 - outcomes$last_healthy
  between <- gap[outcomes$event1 & gap > 0]
  unseen <- !outcomes$event1 & gap > 0
  c(
    if (length(between) > 0) {
      paste0(
        "Illness fell between two visits for ", counted(length(between), "subject"),
        ", with a median gap of ", number_text(stats::median(between)), "."
      )
    },
    if (any(unseen)) {
      paste0(
        "Illness may have gone unseen since the last visit in ", counted(sum(unseen), "subject"),
        ", among them ", whole_text(sum(unseen & outcomes$event2)), " counted above as dying ",
        "healthy. The fit allows for that."
      )
    }
  )
}
