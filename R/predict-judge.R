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
#' @param from As in [predict()][predict.scr_fit].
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
  for_cause(open_pooled(object, "transitions", "`predictRisk()`"), cause)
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
  risks <- stats::predict(object, newdata, time, from = from)
  outcomes <- prediction_outcomes(fit, newdata)
  risk <- risks$dead[match(prediction_rows(fit, newdata), risks$row)]
  kept <- !is.na(risk) & !attr(outcomes, "unknown")
  if (!any(kept)) abort("missing", "No subject has a risk and an outcome.\nTry an earlier `time`.")
  if (!all(kept)) {
    warn("missing", "Left out ", counted(sum(!kept), "subject"), " without a risk or an outcome.")
  }
  own <- function(x) if (is.null(newdata)) x[order(fit$rows)][kept]
  # Whoever is followed from the very start is at risk at time 0 too.
  entry <- ifelse(outcomes$entry > 0, outcomes$entry, -1)
  death <- if (any(entry > 0)) survival::Surv(entry, outcomes$time2, outcomes$event2) else
    survival::Surv(outcomes$time2, outcomes$event2)
  result <- do.call(survival::concordance, Filter(length, list(
    death ~ risk, data.frame(death = death[kept], risk = risk[kept]), reverse = TRUE,
    weights = if (is_weighted(fit)) own(fit$data$weights), cluster = own(fit$data$cluster), ...
  )))
  result$call <- match.call()
  result
}
