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
  level <- pmax(0L, level %||% 0L)
  rep_len(if (is.null(fit$arms)) level else length(fit$arms) * level + arm, size)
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
#' @param until Number. The last time that matters.
#' @return A list of each result's `time`, which may be infinite, and the `transition` to blame.
#' @noRd
hidden_from <- function(fit, populations, subjects, states, until) {
  names(populations) <- paste0("population_", names(populations))
  groups <- lapply(transitions, subject_groups, fit = fit)
  found <- run_on_data(fit, "hidden_risk", list(states = states), c(
    stats::setNames(groups, paste0("group_", transitions)), populations,
    list(margins = hidden_margin(subjects), until = as.double(until))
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
  # The values of a regression's variable share their baselines.
  shared <- is_exposed(fit) && !is.null(whose)
  modelled <- shared || gives(fit, "extrapolation") || !is.null(traits(fit)$clock) ||
    (gives(fit, "newdata") && !"death_after" %in% baseline_processes(fit) &&
       transition != "illness")
  paste0(
    "the hazard of ", transition_words[[transition]], " at times",
    if (transition == "death_after" && illness_clock(fit) == "reset") " since the illness",
    " when nobody", whose, " was at risk of it, and ",
    if (modelled) "leaves it to the model" else "takes it as 0"
  )
}
