#' Predict from a fit
#'
#' | `type` | For | Columns after `row` |
#' |---|---|---|
#' | `"state"` (default) | the regressions | `time`, `healthy`, `ill`, `dead` |
#' | `"after_illness"` | the same | `illness_time`, `time`, `alive` |
#' | `"frailty"` | the same | `frailty` |
#' | `"lp"` | the same | `illness`, `death`, `death_after` |
#' | `"membership"` (default) | [scr_strata()] | `always`, `prevented`, `never` |
#' | `"posterior"` | the same | the same |
#'
#' `"state"` gives the probability of each state, averaged over the frailty and over the time of
#' illness. `"after_illness"` gives the probability of being alive at `time`, on the study clock,
#' given illness at `illness_time`; it is 1 before then. `"membership"` gives the probability of
#' each stratum from the covariates. `"frailty"` (the posterior mean) and `"posterior"` also use
#' what happened to each subject, so `newdata` must then hold the response, and for `"posterior"`
#' the treatment. `"lp"` gives each transition's linear predictor: the log of the hazard or time
#' ratio against covariates zero, where [scr_baseline()] holds. It is not centred.
#'
#' A fit to start-stop rows holds the covariates at the values given, or without `newdata` at those
#' of each subject's first row. That is no forecast of a value that changes with the patient's
#' health. Only its own subjects' `"frailty"` follows all their rows.
#'
#' Limits come from the replicates if there are any, and else from the delta method, which allows
#' for the baselines and the frailty's variance as well as the coefficients. Those of probabilities
#' are made on the logit scale, and are `NA` where nothing varies, as before the first event. A
#' posterior's are quantiles. A variance estimated at 0 is taken as known.
#'
#' New data are read as the fitted data were: with their levels, contrasts and units, and with
#' summaries such as `mean(age)` at their fitted values. A term that still depends on the other
#' rows, such as `rank(age)`, serves only for the fit's own subjects.
#'
#' Where the data had nobody at risk of a transition, its hazard is unknown: in a stratum before its
#' first entry or in a gap, or later after an illness than anyone was followed. A fit takes it as
#' zero, or leaves it to a smooth baseline. A prediction warns if the whole sample's rate there
#' would move it by about two standard errors, at least 0.01 and at most 0.05. An AFT model is
#' judged on each subject's own clock too.
#'
#' The log-normal family's `"frailty"` is added to the log times,
#' so 0 is average and higher is better. [scr_bayes()] gives means over 400 of its draws.
#'
#' @param object A regression fit, one from [scr_strata()], or such fits pooled by [scr_pool()].
#' @param newdata Data frame, or `NULL` for the subjects of the fit. A row with a missing value gets
#'   `NA`, with a warning.
#' @param times Numeric vector. The default is a few round times. Past follow-up, or that of a
#'   row's stratum, the result is `NA`, with a warning. The parametric family extrapolates instead,
#'   with a warning too.
#' @param type String or `NULL` for the fit's default.
#' @param illness_time Numeric vector with one value, or one per row, for `"after_illness"`, and for
#'   `"lp"` if it is a term. The default is the column `illness_time` of `newdata`; without
#'   `newdata`, it is the observed time of each subject who fell ill.
#' @param ... Must be empty.
#' @param from Numeric vector with one value or one per row, or `NULL`. `"state"` is for those
#'   healthy just after this time. The default is the start, or under delayed entry the first entry
#'   with 20 healthy subjects at risk in every stratum; a message then says which it is.
#'   `"after_illness"` is for those known to be alive at this time.
#' @param conf.int Logical. Whether to add limits, for any `type` but `"frailty"`.
#' @param level Number. Their confidence level.
#' @return A data frame. `row` is the position in `newdata`, or in the data of the fit; under
#'   [na.exclude()] the rows that it left out are there too, with `NA`. Limits come last, with
#'   `.low` and `.high` after each name. With causes of death, `"state"` and `"after_illness"`
#'   have a column `dead.<cause>` for each. `"state"` ends with `from` under delayed entry or if
#'   that is given by row, and `"after_illness"` if it is given.
#' @examples
#' fit <- scr_cox(Scr(time1, event1, time2, event2) ~ trt + node4, scr_example("colon"))
#' patients <- data.frame(trt = c("Obs", "Lev+5FU"), node4 = 1)
#' predict(fit, patients, times = c(365, 1825), conf.int = TRUE)
#' predict(fit, patients, times = 1825, type = "after_illness", illness_time = 730, from = 1095)
#' @importFrom stats predict
#' @export
predict.scr_fit <- function(object, newdata = NULL, times = NULL, type = NULL, illness_time = NULL,
                            ..., from = NULL,
                            conf.int = FALSE, level = 0.95) { # nolint: object_name_linter.
  check_dots(...)
  instead <- "`scr_curves()` gives this one's risks."
  object <- open_pooled(object, "predictions", "`predict()`", instead)
  types <- predictors(object)
  type <- check_choice(type %||% names(types)[1], "type", names(types))
  takes <- names(formals(types[[type]]))
  given <- c(
    times = !is.null(times), illness_time = !is.null(illness_time), from = !is.null(from),
    level = !missing(level) & isFALSE(conf.int)
  )
  check_predict_arguments(names(which(given)), type, types)
  check_between(level, "level", 0, 1)
  if (check_flag(conf.int, "conf.int") && !"level" %in% takes) {
    abort("argument", "This `type` has no limits.\nLeave `conf.int` out.")
  }
  if (!is.null(newdata)) check_newdata(newdata)
  if (is.null(from) && "from" %in% takes) question_start_column(object, newdata)
  arguments <- list(
    newdata = newdata, times = times, illness_time = illness_time, level = if (conf.int) level
  )
  link <- if (type == "lp") "identity" else "logit"
  result <- across_fits(object, combine = pooled_predictions, level, link, work = function(one) {
    one$to_pool <- is_pooled(object)
    own_predictions(one, type, arguments, from)
  })
  if (!is.null(result[["from"]]) && is.null(from)) tell_start(object, newdata)
  if (has_episodes(object)) tell_held(type, newdata)
  if (is.null(newdata)) padded(result, object, result[names(result) %in% "time"]) else result
}

#' Warn of a column that looks like the argument `from`
#' @param fit A fit with predictions.
#' @param newdata Data frame or `NULL`.
#' @noRd
question_start_column <- function(fit, newdata) {
  if (is.numeric(newdata[["from"]]) && !"from" %in% all.vars(fit$formula$call)) {
    warn(
      "argument", "The column `from` of `newdata` is not read. For predictions that count from ",
      "those times, give them as the argument `from`."
    )
  }
}

#' Say what becomes of covariates that change
#' @param type,newdata As for `predict()`.
#' @noRd
tell_held <- function(type, newdata) {
  if (type != "frailty" || !is.null(newdata)) {
    held <- if (is.null(newdata)) "of each subject's first row" else "given"
    inform("These predictions hold the covariates at the values ", held, ", as if none changed.")
  }
}

#' @param fit A fit with predictions, and never a pool.
#' @param type,from As for `predict()`.
#' @param arguments Named list. What the functions of `predictors()` may take besides the fit.
#' @noRd
own_predictions <- function(fit, type, arguments, from) {
  arguments["from"] <- list(if (!is.null(from)) read_starts(from, fit))
  if (!is.null(from) && type == "state") fit <- add_start(fit, min(arguments$from))
  if (!is.null(arguments$level)) check_limits(fit, arguments$level)
  predictor <- predictors(fit)[[type]]
  arguments <- c(list(fit = fit), arguments)[names(formals(predictor))]
  result <- each_warning_once(do.call(predictor, arguments))
  warn_unpredicted(result, fit, type)
  attr(result, "explained") <- NULL
  result
}

#' Refuse or question the arguments that a kind of prediction does not use
#' @param given Character vector of those that were given; `level` only if there are no limits.
#' @param type String.
#' @param types List from `predictors()`.
#' @noRd
check_predict_arguments <- function(given, type, types) {
  unused <- setdiff(given, setdiff(names(formals(types[[type]])), "level"))
  homes <- c(
    illness_time = "`type = \"after_illness\"` or \"lp\"",
    from = "`type = \"state\"` or \"after_illness\""
  )
  for (name in intersect(names(homes), unused)) {
    abort("argument", if ("state" %in% names(types)) {
      paste0(ticked(name), " belongs to ", homes[[name]], ".")
    } else {
      paste0("This fit's predictions take no ", ticked(name), ".\nLeave it out.")
    })
  }
  warn_unused(unused, if ("level" %in% unused) "Limits need `conf.int = TRUE`.")
}

#' Say from when predictions count, with a warning if new subjects entered later than that
#' @param fit A regression fit with delayed entry.
#' @param newdata Data frame or `NULL`.
#' @noRd
tell_start <- function(fit, newdata) {
  side <- fit$formula$call[[2]]
  column <- if (callee(side) == "Scr") match.call(Scr, side)$entry
  entry <- if (is.name(column)) newdata[[as.character(column)]]
  late <- if (is.numeric(entry)) which(is_later(entry, start_time(fit)))
  text <- paste0("These risks count from time ", number_text(start_time(fit), 6))
  if (length(late) == 0) {
    return(inform(text, ", for those healthy then. Give `from` for another start."))
  }
  warn(
    "entry", text, ", but ", ticked(as.character(column)), " is later in ", rows_text(late),
    ". For the risk from then on, give it as `from`, as in `from = ",
    number_text(entry[late[1]], 6), "`."
  )
}

#' Warn of the predictions that are missing for no reason that has been given
#' @param result Data frame, whose attribute `explained` may flag rows that need no warning.
#' @param fit A fit with predictions.
#' @param type String.
#' @noRd
warn_unpredicted <- function(result, fit, type) {
  time <- result[["time"]] %||% start_time(fit)
  explained <- (is_later(time, fit$follow_up) & !gives(fit, "extrapolation")) |
    (attr(result, "explained") %||% FALSE) | (type == "state" & is_later(start_time(fit), time))
  estimates <- result[!grepl("[.](low|high|variance)$", names(result))]
  unknown <- unique(result$row[!stats::complete.cases(estimates) & !explained])
  if (length(unknown) > 0) {
    warn(
      "missing", "Predictions for ", rows_text(unknown), " are NA, since a value is missing there."
    )
  }
}

#' What happened to a fit's own subjects, in its order
#' @param fit An `scr_fit`.
#' @noRd
fit_outcomes <- function(fit) {
  data <- fit$data
  list(
    time1 = data$times[data$illness_rank + 1], event1 = data$illness_seen,
    time2 = data$times[data$death_rank + 1], event2 = data$death_seen, entry = entry_times(data),
    last_healthy = data$last_healthy %||% data$times[data$illness_rank + 1]
  )
}

#' What happened to the subjects of a prediction
#' @param fit An `scr_fit`.
#' @param newdata Data frame or `NULL`.
#' @return A list of the response's columns, made safe for the engine, with the attribute
#'   `unknown` marking the rows that had a missing value.
#' @noRd
prediction_outcomes <- function(fit, newdata) {
  if (is.null(newdata)) {
    outcomes <- lapply(fit_outcomes(fit), `[`, order(fit$rows))
  } else {
    formula <- stats::formula(fit)
    # No prediction depends on the cause of a death.
    if (callee(formula[[2]]) == "Scr") formula[[2]]$cause <- NULL
    response <- formula_response(formula, newdata, seq_len(nrow(newdata)))
    outcomes <- c(response[response_names], list(
      entry = response$entry %||% (0 * response$time2),
      last_healthy = response$last_healthy %||% response$time1
    ))
    if (!is.null(response$unit) && !is.null(fit$unit)) {
      factor <- as.double(as.difftime(1, units = response$unit), units = fit$unit)
      times <- c("time1", "time2", "entry", "last_healthy")
      outcomes[times] <- lapply(outcomes[times], `*`, factor)
    }
  }
  unknown <- !stats::complete.cases(list2DF(outcomes))
  structure(lapply(outcomes, replace, unknown, FALSE), unknown = unknown)
}

#' @param outcomes List of the response's columns.
#' @noRd
outcome_arrays <- function(outcomes) {
  stats::setNames(outcomes[outcome_names], paste0("new_", outcome_names))
}

#' @param fit An `scr_fit`.
#' @param newdata Data frame or `NULL`.
#' @noRd
prediction_rows <- function(fit, newdata) {
  if (is.null(newdata)) sort(fit$rows) else seq_len(nrow(newdata))
}
