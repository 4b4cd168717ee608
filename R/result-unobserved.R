# Where nobody was at risk of a transition, its hazard is unknown, not zero. One rule serves
# effects, predictions and baselines: the engine lets the whole sample's nearby rate stand in for
# it, and a result warns if that would move it by more than a margin. A result that can rest on
# nothing else is NA.

#' How much probability may be hidden: about two standard errors, between 0.01 and 0.05
#' @param subjects Numeric vector. How many a result rests on.
#' @noRd
hidden_margin <- function(subjects) pmin(0.05, pmax(0.01, 1 / sqrt(subjects)))

#' Number the groups that are followed apart, from 0: the arms within the levels of a baseline
#' @param fit An `scr_fit`.
#' @param level,arm Integer vectors, or `NULL` where the fit has none.
#' @param size Integer. Their length.
#' @noRd
group_codes <- function(fit, level, arm, size) {
  level <- rep_len(pmax(0L, level %||% 0L), size)
  if (is.null(fit$arms)) level else 2L * level + arm
}

#' Each subject's group for a transition
#' @param fit An `scr_fit`.
#' @param transition String.
#' @noRd
subject_groups <- function(fit, transition) {
  level <- fit$data[["level_x"]] %||% fit$data[[paste0("level_", transition)]]
  group_codes(fit, level, fit$data$arm, length(fit$rows))
}

#' From when some results could be hiding more than their margins
#' @param fit An `scr_fit`.
#' @param populations List of the group that each population follows in each transition, and of its
#'   `result` (from 0, ascending), its `weight` there, and perhaps whether it borrows the
#'   `prevalence` of illness.
#' @param subjects Numeric vector. How many each result rests on.
#' @param states Logical. Whether being healthy counts as well as being dead.
#' @return A list of each result's `time`, which may be infinite, and the `transition` to blame.
#' @noRd
hidden_from <- function(fit, populations, subjects, states) {
  names(populations) <- paste0("population_", names(populations))
  groups <- lapply(transitions, subject_groups, fit = fit)
  found <- run_on_data(fit, "hidden_risk", list(states = states), c(
    stats::setNames(groups, paste0("group_", transitions)), populations,
    list(margins = hidden_margin(subjects))
  ))
  list(time = found$time, transition = transitions[found$transition + 1])
}

#' The hazard of some spans of time in some groups
#' @param fit An `scr_fit`.
#' @param process String. A transition, or `"alive"` for death in any state.
#' @param groups Integer vector. Each subject's.
#' @param spans List of each span's `group`, `start` and `stop`, on the process's clock.
#' @return A list of the hazard that was `unseen`, the stand-in's `whole` hazard, and the group's
#'   `last` time at risk.
#' @noRd
unseen_hazard <- function(fit, process, groups, spans) {
  names(spans) <- paste0("span_", names(spans))
  run_on_data(fit, "unseen_hazard", list(process = process), c(list(group = groups), spans))
}

#' What is unknown, and what a fit makes of it
#' @param fit An `scr_fit`.
#' @param transition String.
#' @param whose String or `NULL`. Where nobody is at risk.
#' @noRd
unknown_hazard_text <- function(fit, transition, whose = NULL) {
  modelled <- gives(fit, "extrapolation") || !is.null(traits(fit)$clock) ||
    (gives(fit, "newdata") && !"death_after" %in% baseline_processes(fit) &&
       transition != "illness")
  paste0(
    "the hazard of ", transition_words[[transition]], " at times",
    if (transition == "death_after" && illness_clock(fit) == "reset") " since the illness",
    " when nobody", whose, " was at risk of it, and ",
    if (modelled) "leaves it to the model" else "takes it as 0"
  )
}

#' The curves that need death after illness from an arm in which nobody was ever ill
#' @param fit A mediation fit.
#' @return Their numbers, from 0.
#' @noRd
undefined_worlds <- function(fit) {
  if (!is.null(fit$undefined) || any(fit$options$outcome %in% c("illness", "death_healthy"))) {
    return(fit$undefined)
  }
  some <- tabulate(fit$data$arm[fit$data$illness_seen] + 1, 2) > 0
  if (some[1] != some[2]) 4 * (seq_along(fit$estimands) - 1) + 1 + some[1]
}

#' What must be said of effects or curves that need a hazard which the data do not show
#' @param fit,request,curves As for `caution_texts()`.
#' @noRd
unsupported_text <- function(fit, request, curves) {
  mixed <- if (curves) 1:2 else if (request$reference == "control") 2L else 1L
  by_prevalence <- unique(request$estimands == "prevalence")
  worlds <- c(0L, 3L, rep(mixed, length(by_prevalence)))
  by_prevalence <- c(FALSE, FALSE, rep(by_prevalence, each = length(mixed)))
  levels <- fit$data$level_x %||% integer(length(fit$rows))
  sizes <- matrix(tabulate(2L * levels + fit$data$arm + 1L, 2L * max(levels) + 2L), 2)
  # New rows are judged each in its own level, and the sample over all of them.
  asked <- if (!is.null(fit$data$level_x)) unique(attr(request$x, "level"))
  whole <- is.null(asked)
  level <- rep(asked %||% (seq_len(ncol(sizes)) - 1L), length(worlds))
  line <- rep(seq_along(worlds), each = length(level) / length(worlds))
  deaths <- 2L * level + worlds[line] %/% 2L
  hidden <- hidden_from(fit, states = !is.null(fit$options$outcome), list(
    illness = 2L * level + worlds[line] %% 2L, death = deaths, death_after = deaths,
    prevalence = by_prevalence[line], result = (if (whole) line else seq_along(line)) - 1L,
    weight = if (whole && ncol(sizes) > 1) proportions(rowsum(fit$data$weights, levels))[level + 1] else
      rep(1, length(line))
  ), if (whole) rep(min(rowSums(sizes)), length(worlds)) else sizes[deaths + 1])
  given <- !is_later(request$times, fit$follow_up) | gives(fit, "extrapolation")
  last <- max(request$times[given], 0)
  own <- (if (whole) worlds else worlds[line]) %in% c(0, 3)
  k <- order(hidden$time >= last, !own, hidden$time)[1]
  if (hidden$time[k] >= last) {
    return(NULL)
  }
  paste0(
    "From time ", number_text(hidden$time[k]), ", ",
    if (own[k]) "the risk in an arm" else "the split into direct and indirect",
    " is not supported by the data: it needs ", unknown_hazard_text(
      fit, hidden$transition[k], paste0(" of one arm", if (ncol(sizes) > 1) " in a stratum")
    ), ". Use earlier times", if (!own[k] && !curves) " or the other `reference`",
    if (own[k] && has_entry(fit)) " or a later `from`",
    if (ncol(sizes) > 1) paste0(", or merge levels of `", level_term, "()`"), "."
  )
}

#' The groups of a prediction's subjects, for each transition; `NA` if a level is missing
#' @param fit A regression fit.
#' @param subjects List from `prediction_subjects()`.
#' @noRd
prediction_groups <- function(fit, subjects) {
  lapply(stats::setNames(nm = transitions), function(transition) {
    group_codes(fit, subjects$levels[[transition]], subjects$arm, length(subjects$rows))
  })
}

#' Warn of predicted states that need a hazard which the data do not show
#' @param result Data frame of predictions, with the same times for each subject in turn.
#' @param fit A regression fit.
#' @param subjects List from `prediction_subjects()`.
#' @noRd
warn_unseen_states <- function(result, fit, subjects) {
  groups <- lapply(prediction_groups(fit, subjects), function(x) replace(x, is.na(x), 0L))
  keys <- Reduce(function(a, b) a * (2 * limits[["levels"]]) + b, groups)
  first <- which(!duplicated(keys))
  populations <- c(lapply(groups, `[`, first), list(
    result = seq_along(first) - 1L, weight = rep(1, length(first))
  ))
  sizes <- tabulate(subject_groups(fit, "illness") + 1L)[populations$illness + 1]
  hidden <- hidden_from(fit, populations, sizes, states = TRUE)
  own <- rep(match(keys, keys[first]), each = nrow(result) / length(keys))
  blamed <- ifelse(result$time > hidden$time[own] & !is.na(result$dead), hidden$transition[own], NA)
  for (transition in names(rescaled_ends(fit))) {
    state <- result[[if (transition == "death_after") "ill" else "healthy"]]
    lost <- state * -expm1(-past_rescaled_end(result, fit, subjects, transition))
    blamed[which(lost > hidden_margin(length(fit$rows)))] <- transition
  }
  warn_unseen_rows(result, fit, blamed, if (has_entry(fit)) "a later `from`")
}

#' The same for survival after an illness
#' @param result,fit,subjects As for `warn_unseen_states()`.
#' @noRd
warn_unseen_survival <- function(result, fit, subjects) {
  own <- rep(prediction_groups(fit, subjects)$death_after, each = nrow(result) / length(subjects$rows))
  known <- !is.na(own + result$alive)
  origin <- if (on_reset_clock(fit)) result$illness_time[known] else 0
  groups <- subject_groups(fit, "death_after")
  unseen <- replace(numeric(nrow(result)), known, unseen_hazard(fit, "death_after", groups, list(
    group = own[known], start = result$illness_time[known] - origin,
    stop = pmax(0, result$time[known] - origin)
  ))$unseen)
  if (length(rescaled_ends(fit)) > 0) {
    unseen <- pmax(unseen, past_rescaled_end(result, fit, subjects, "death_after"))
  }
  margin <- hidden_margin(tabulate(groups[fit$data$illness_seen] + 1L, max(groups) + 1))[own + 1]
  blamed <- ifelse(result$alive * -expm1(-unseen) > margin, "death_after", NA)
  warn_unseen_rows(result, fit, blamed, "another `illness_time`")
}

#' Warn of subjects who differ in a term that was the same in everyone who fell ill
#' @param fit A regression fit.
#' @param subjects List from `prediction_subjects()`.
#' @param onsets Double vector. Their times of illness.
#' @noRd
warn_unlike_the_ill <- function(fit, subjects, onsets) {
  ill <- take(fit$data$x_death_after, fit$data$illness_seen)
  for (k in which(apply(ill, 2, function(x) all(x == x[1])))) {
    unlike <- which(prediction_arrays(fit, subjects, onsets)$new_death_after[, k] != ill[1, k])
    if (length(unlike) > 0) {
      warn(
        "support", "The prediction for ", rows_text(subjects$rows[unlike]), " is not supported by ",
        "the data: nobody with that value of ", ticked(fit$designs$death_after$columns[k]),
        " was seen ill, so it is that of the others. Predict for values that the ill had."
      )
    }
  }
}

#' The stand-in's hazard after each subject's own clock has run past the end of a baseline
#' @param result,fit,subjects As for `warn_unseen_states()`.
#' @param transition String.
#' @noRd
past_rescaled_end <- function(result, fit, subjects, transition) {
  each <- nrow(result) / length(subjects$rows)
  onsets <- result[["illness_time"]][each * seq_along(subjects$rows)] %||%
    rep(stats::median(fit_outcomes(fit)$time1[fit$data$illness_seen]), length(subjects$rows))
  slopes <- fit$estimate$coefficients[fit$blocks$block == transition]
  predictor <- prediction_arrays(fit, subjects, onsets)[[paste0("new_", transition)]] %*%
    replace(slopes, !is.finite(slopes), 0)
  ends <- rep(fit$estimate$baseline_ends[match(transition, transitions)] * exp(predictor), each = each)
  ends <- pmax(ends, result[["illness_time"]] %||% 0)
  unseen_hazard(fit, transition, integer(length(fit$rows)), list(
    group = integer(nrow(result)), start = pmin(ends, result$time, na.rm = TRUE), stop = result$time
  ))$whole
}

#' @param result Data frame of predictions.
#' @param fit A regression fit.
#' @param blamed Character vector. For each line, the transition that is unknown, or `NA`.
#' @param remedy String or `NULL`. What else to ask for than earlier times.
#' @noRd
warn_unseen_rows <- function(result, fit, blamed, remedy) {
  at <- which(!is.na(blamed))
  if (length(at) == 0) {
    return(invisible())
  }
  first <- at[which.min(result$time[at])]
  grouped <- any(subject_groups(fit, blamed[first]) > 0) || length(rescaled_ends(fit)) > 0
  warn(
    "support", "From time ", number_text(result$time[first], 6), ", the prediction for ",
    rows_text(unique(result$row[at])), " is not supported by the data: it needs ",
    unknown_hazard_text(fit, blamed[first], if (grouped) " like them"), ". Ask for ",
    enumerate(c("earlier times", remedy), "or"), "."
  )
}

#' What each of a fit's baselines is the hazard of: a transition, or `"alive"` if both states have it
#' @param fit An `scr_fit`.
#' @return A character vector, named by block.
#' @noRd
baseline_processes <- function(fit) {
  blocks <- fit$baselines %||% traits(fit)$baselines
  processes <- sub("^gap$", "death_after", sub("^[a-z]+[.]", "", blocks))
  shared <- !processes %in% transitions | (processes == "death" & !"death_after" %in% processes)
  stats::setNames(replace(processes, shared, "alive"), blocks)
}

#' Which values of some baselines are unknown, with a warning of those that are in doubt
#' @param fit An `scr_fit`.
#' @param curves List from `baseline_curves()`.
#' @param times Double vector.
#' @return A logical vector, by time within curve.
#' @noRd
unknown_baselines <- function(fit, curves, times) {
  unknown <- doubtful <- matrix(FALSE, length(times), length(curves$block))
  processes <- if (length(rescaled_ends(fit)) == 0) baseline_processes(fit)
  for (block in names(processes)) {
    own <- which(curves$block == block)
    # Where the arms share their baselines, they are followed together.
    arm <- which(startsWith(block, arm_prefixes)) - 1L
    groups <- subject_groups(fit, block)
    if (length(arm) == 0 && !is.null(fit$arms)) groups <- groups %/% 2L
    wanted <- if (length(arm) == 0) seq_along(own) - 1L else 2L * (seq_along(own) - 1L) + arm
    spans <- list(group = rep(wanted, each = length(times)), stop = rep(times, length(own)))
    hazard <- unseen_hazard(fit, processes[[block]], groups, c(spans, list(start = 0 * spans$stop - 1)))
    doubtful[, own] <- hazard$unseen > pmax(0.01, 0.2 * hazard$whole)
    if (!gives(fit, "extrapolation")) {
      reset <- processes[[block]] == "death_after" && illness_clock(fit) == "reset"
      entries <- if (reset || !has_entry(fit)) 0 else
        tapply(entry_times(fit$data), factor(groups, wanted), min)[match(spans$group, wanted)]
      unknown[, own] <- is_later(as.vector(entries), spans$stop) |
        (doubtful[, own] & is_later(spans$stop, hazard$last))
    }
  }
  at <- which(doubtful & !unknown, arr.ind = TRUE)
  if (length(at) > 0) {
    stratum <- ifelse(is.na(curves$stratum), "", paste0(" (", curves$stratum, ")"))
    warn(
      "support", "From time ", number_text(min(times[at[, 1]]), 6), ", the cumulative hazard of ",
      enumerate(paste0(ticked(curves$block), stratum)[unique(at[, 2])]), " spans times when ",
      "nobody was at risk, and ",
      if (gives(fit, "extrapolation")) "leaves them to the model" else "misses their hazard",
      ". Compare only its rise over times with subjects at risk."
    )
  }
  as.vector(unknown)
}
