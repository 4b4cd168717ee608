#' Residuals
#'
#' A martingale residual is the number of events that a subject had on a transition, 0 or 1, less
#' the number that the model expects over their time at risk. Plot them against a covariate to judge
#' its form. Deviance residuals are a more symmetric version, in which outliers show.
#'
#' They equal those of [survival::coxph()] where it has the same model, with a subject's rows
#' collapsed. A frailty multiplies the expected number by its posterior mean, but in
#' [scr_cox_marginal()], whose hazards are averaged over it. [scr_bayes()] uses the posterior means
#' of its parameters. Residuals are not multiplied by the weights.
#'
#' Scaled Schoenfeld residuals have a value for each event and coefficient, whose mean near a time
#' estimates the log hazard ratio then. They are those of `coxph()`'s `"scaledsch"`, in the Cox
#' models that [scr_check()] tests, and `plot(scr_check(fit))` draws them.
#'
#' There are none under visits, with a normal frailty on the log times, or for [scr_natural()] and
#' [scr_strata()]; the error says what to use.
#'
#' @param object A regression fit, or one from [scr_interventional()].
#' @param type String. `"martingale"`, `"deviance"` or `"schoenfeld"`.
#' @param ... Must be empty.
#' @return A data frame with a row for each block and each subject who was at risk in it: `row`,
#'   their position in the data, `block` and `residual`. Under [na.exclude()] each block also has
#'   `NA` for the rows that were left out. Of start-stop rows, `row` is the subject's first.
#'   Schoenfeld's have the columns `block`, `time` (on that block's clock), `term` and `residual`.
#' @examples
#' trial <- scr_example("colon")
#' fit <- scr_cox(Scr(time1, event1, time2, event2) ~ trt + node4, trial, frailty = FALSE)
#' deaths <- subset(residuals(fit), block == "death")
#' scatter.smooth(trial$age[deaths$row], deaths$residual)
#' @importFrom stats residuals fitted
#' @export
residuals.scr_fit <- function(object, type = "martingale", ...) {
  check_dots(...)
  object <- open_fit(
    object, "residuals", "`residuals()`",
    "Judge this one by `scr_check()` and `plot(fit, type = \"fit\")`."
  )
  check_choice(type, "type", c("martingale", "deviance", "schoenfeld"))
  refuse_visits(object, "`residuals()`")
  if (type == "schoenfeld") {
    return(schoenfeld_residuals(object))
  }
  if (has_additive_frailty(object)) {
    abort(
      "fit", "`residuals()` needs a frailty that multiplies the hazards, and this one is added to ",
      "the log times.\nJudge the fit by `scr_gof()`."
    )
  }
  tallies <- lapply(run_task(object, "tallies"), matrix, length(object$rows))
  residual <- tallies$observed - tallies$expected
  if (type == "deviance") {
    logs <- ifelse(tallies$observed > 0, log(tallies$expected), 0)
    residual <- sign(residual) * sqrt(pmax(0, -2 * (residual + logs)))
  }
  healthy <- gives(object, "transitions") & without_cause(object$baselines) != "death_after"
  residual[ill_at_entry(object$data), healthy] <- NaN
  sorted <- order(object$rows)
  do.call(rbind, lapply(seq_along(object$baselines), function(k) {
    own <- sorted[!is.nan(residual[sorted, k])]
    block <- list(
      row = object$rows[own], block = rep(object$baselines[k], length(own)),
      residual = residual[own, k]
    )
    padded(list2DF(block), object, block["block"])
  }))
}

#' @param fit A fit with residuals.
#' @noRd
schoenfeld_residuals <- function(fit) {
  residuals <- proportional_check(fit)$residuals
  if (NROW(residuals) == 0) {
    abort(
      "fit", "Schoenfeld's residuals need a fit that converged and has hazard ratios.\nUse ",
      "`scr_check()`, or `type = \"martingale\"`."
    )
  }
  residuals[c("block", "time", "term", "residual")]
}

#' @rdname residuals.scr_fit
#' @export
fitted.scr_fit <- function(object, ...) {
  abort(
    "fit", "`fitted()` does not apply, since a subject has no one fitted value.\nUse ",
    if (gives(open_fit(object), "predictions")) "`predict()`." else "`scr_curves()`."
  )
}

#' Add the rows that were left out, if the fit's `na.action` asks for them
#' @param result Data frame of results for a fit's own subjects, sorted by `row`.
#' @param fit An `scr_fit`.
#' @param keys List of at most one column of `result`, whose values each added row gets.
#' @noRd
padded <- function(result, fit, keys = list()) {
  rows <- fit[["padded"]]
  if (length(rows) == 0 || nrow(result) == 0) {
    return(result)
  }
  first <- which(result$row == result$row[1])
  blanks <- lapply(result, function(column) rep(column[NA_integer_], length(rows) * length(first)))
  blanks$row <- rep(rows, each = length(first))
  blanks[names(keys)] <- lapply(keys, function(key) rep(key[first], length(rows)))
  whole <- Map(c, result, blanks)
  list2DF(lapply(whole, `[`, order(whole$row)))
}
