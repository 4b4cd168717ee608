#' Open a fit for its effects, and check the arguments of `scr_effects()`
#' @param fit Any object.
#' @param what String. The function that asks.
#' @param times As in `scr_effects()`.
#' @param arguments List of its further arguments, by name or in order.
#' @param needs String. What the fit must give.
#' @param adapt Function that may change the fit before the arguments are checked.
#' @return A list of the `fit` and the `request`.
#' @noRd
open_effects <- function(fit, what, times, arguments, needs = "effects", adapt = identity) {
  known <- setdiff(names(formals(scr_effects)), c("fit", "times"))
  given <- names(arguments) %||% character(length(arguments))
  given[given == ""] <- c(setdiff(known, given), given)[seq_len(sum(given == ""))]
  check_names(given, known)
  names(arguments) <- given
  fit <- adapt(open_compared(
    fit, needs, what, arguments[["treatment"]], arguments[["treated"]], arguments[["untreated"]]
  ))
  own <- arguments[!given %in% c("treatment", "treated", "untreated")]
  list(fit = fit, request = do.call(read_request, c(list(fit, times), own), quote = TRUE))
}

#' @param fit A fit with effects.
#' @param times,estimand,scale,reference,newdata,level,interval,outcome,cause,split,measure As in
#'   `scr_effects()`.
#' @noRd
read_request <- function(fit, times = NULL, estimand = NULL, scale = "risk", reference = "control",
                         newdata = NULL, level = 0.95, interval = "wald", outcome = "death",
                         cause = NULL, split = "two", measure = "difference") {
  if (!is.null(newdata) && !gives(fit, "newdata")) {
    abort(
      "newdata", "`", class(fit)[1], "()` has no model of the outcome, so it gives no effects at ",
      "covariate values.\nRefit with `subset`, or use ", fitters_text("newdata"), "."
    )
  }
  check_choice(scale, "scale", c("risk", "survival", "rmst"))
  fit <- for_split(for_cause(for_outcome(fit, outcome, scale), cause, outcome), split, estimand)
  for (name in intersect(if (is.character(estimand)) estimand, names(fit$refused))) {
    abort("argument", "This fit has no estimand ", ticked(name), ": ", fit$refused[[name]])
  }
  if (check_choice(measure, "measure", c("difference", "ratio")) == "ratio" && split == "four") {
    abort(
      "argument", "The four parts add up, and have no form as ratios.\nLeave `measure` out, or ",
      "use `split = \"paths\"`."
    )
  }
  list(
    times = read_requested_times(times, fit),
    estimands = check_choice(estimand %||% fit$estimands, "estimand", fit$estimands, TRUE),
    scale = scale, reference = check_choice(reference, "reference", c("control", "treated")),
    x = if (!is.null(newdata)) new_covariates(fit, newdata), newdata = newdata,
    level = check_between(level, "level", 0, 1), interval = check_interval(interval, fit),
    outcome = outcome, cause = if (!is.null(cause)) as.character(cause), split = split,
    measure = measure,
    mirrored = scale != "risk" && outcome == "death"
  )
}

#' A fit that offers only some of its estimands
#' @param fit A mediation fit.
#' @param names Character vector. Those that it may offer.
#' @param reason String. Why the others are refused.
#' @noRd
only_estimands <- function(fit, names, reason) {
  kept <- intersect(fit$estimands, names)
  remedy <- paste0("\nUse ", enumerate(ticked(kept), "or"), ".")
  fit$refused[setdiff(fit$estimands, kept)] <- paste0(reason, remedy)
  fit$estimands <- kept
  fit
}
