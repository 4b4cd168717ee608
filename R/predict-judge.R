#' Judge predictions with riskRegression and survival
#'
#' `predictRisk()` gives a regression's risk of death as the package riskRegression asks for it. Its
#' `Score()` then gives Brier scores, areas under the ROC curve and calibration, on new data or by
#' cross-validation. `concordance()` is [survival::concordance()] of the time of death against the
#' risk at one time. Both judge the risk that is predicted at the start, before any illness. On the
#' subjects of the fit they flatter it.
#'
#' @param object A regression fit, or such fits pooled by [scr_pool()].
#' @param newdata Data frame with a row per subject. For `concordance()` it holds the response too,
#'   and `NULL` stands for the fit's subjects with their weights and clusters.
#' @param times Numeric vector.
#' @param cause One value of `cause` in [Scr()], or `NULL` for any death.
#' @param from As in [predict()][predict.scr_fit]. `concordance()` judges only the subjects who are
#'   healthy and followed after it; give `Score()` only those.
#' @param time Number. The default is the last time that `print()` would show.
#' @param ... For `concordance()`, named arguments of [survival::concordance()], such as `timewt`.
#'   `predictRisk()` ignores them, as `Score()` needs.
#' @return A matrix with a row for each subject and a column for each time; an object of class
#'   `concordance`.
#' @examples
#' trial <- scr_example("colon")
#' fit <- scr_cox(Scr(time1, event1, time2, event2) ~ trt + node4 + age, trial[1:400, ], FALSE)
#' survival::concordance(fit, newdata = trial[-(1:400), ], time = 1825)
#' @exportS3Method riskRegression::predictRisk
#' @rawNamespace S3method(riskRegression::predictRisk, scr_pool, predictRisk.scr_fit)
predictRisk.scr_fit <- function(object, newdata, times, cause = NULL, ..., # nolint: object_name.
                                from = NULL) {
  fit <- open_pooled(object, "transitions", "`predictRisk()`")
  for_cause(fit, cause)
  check_judged_rows(fit, newdata)
  risks <- stats::predict(object, as.data.frame(newdata), times, from = from)
  column <- paste(c("dead", as.character(cause)), collapse = ".")
  matrix(risks[[column]], nrow(newdata), byrow = TRUE)
}

#' @rdname predictRisk.scr_fit
#' @exportS3Method survival::concordance
#' @rawNamespace S3method(survival::concordance, scr_pool, concordance.scr_fit)
concordance.scr_fit <- function(object, ..., newdata = NULL, time = NULL, # nolint: object_name.
                                from = NULL) {
  fit <- open_pooled(object, "transitions", "`concordance()`")
  passed <- c("ymin", "ymax", "timewt", "influence")
  check_names(names(list(...)) %||% character(...length()), c("newdata", "time", "from", passed))
  time <- read_requested_times(time %||% max(shown_times(fit)), fit, "time")
  if (length(time) > 1) abort_argument("time", "one time", time)
  check_judged_rows(fit, newdata)
  risks <- stats::predict(object, newdata, time, from = from)
  risks <- risks[match(prediction_rows(fit, newdata), risks$row), ]
  outcomes <- prediction_outcomes(fit, newdata)
  start <- risks[["from"]] %||% if (is.null(from)) 0 else read_starts(from, fit)
  kept <- judged_subjects(risks$dead, outcomes, start)
  own <- function(x) if (is.null(newdata)) x[order(fit$rows)][kept]
  # Whoever is followed from the very start is at risk at time 0 too.
  entry <- pmax(outcomes$entry, start)[kept]
  entry[entry == 0] <- -1
  death <- list(outcomes$time2[kept], outcomes$event2[kept])
  death <- do.call(survival::Surv, c(if (any(entry > min(entry))) list(entry), death))
  result <- do.call(survival::concordance, Filter(length, list(
    death ~ risk, data.frame(death = death, risk = risks$dead[kept]), reverse = TRUE,
    weights = if (is_weighted(fit)) own(fit$data$weights), cluster = own(fit$data$cluster), ...
  )))
  result$call <- match.call()
  result
}

#' Who has a risk and an outcome, and is healthy when that risk begins
#' @param risk,start Double vectors.
#' @param outcomes List from `prediction_outcomes()`.
#' @noRd
judged_subjects <- function(risk, outcomes, start) {
  known <- !is.na(risk) & !attr(outcomes, "unknown")
  healthy <- start == 0 | is_later(outcomes$time1, start)
  if (!any(known & healthy)) {
    abort("missing", "No subject has a risk and an outcome.\nTry an earlier `time` or `from`.")
  }
  if (!all(known)) {
    warn("missing", "Left out ", counted(sum(!known), "subject"), " without a risk or an outcome.")
  }
  if (!all(healthy[known])) {
    inform(
      "Left out ", counted(sum(!healthy[known]), "subject"), " who had fallen ill, died or left ",
      "by the time from which the risks count."
    )
  }
  known & healthy
}

#' Refuse start-stop rows, each of which would be judged as a subject
#' @param fit A regression fit.
#' @param newdata Any object. The user's.
#' @noRd
check_judged_rows <- function(fit, newdata) {
  given <- fit$call[["id"]]
  names <- c(if (is_string(given)) given else all.vars(given), "id")
  id <- names[names %in% names(newdata)][1]
  if (!is.na(id) && "tstart" %in% names(newdata) && anyDuplicated(newdata[[id]])) {
    abort(
      "long_format", "`newdata` has start-stop rows, since ", ticked(id), " repeats, and each ",
      "would be judged as a subject.\nKeep each subject's first row."
    )
  }
}
