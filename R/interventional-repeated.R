# A confounder that is a level measured at visits.

#' @param what String.
#' @param cause String. The error's subclass.
#' @noRd
refuse_with_visits <- function(what, cause = "argument") {
  abort(
    cause, "A confounder measured at visits does not go with ", what, ".\nLeave that out, or give ",
    "the confounder as one event, `Surv(time, event)`."
  )
}

#' Refuse what this model lacks, and direct the fit to its engine
#' @param fit An `scr_interventional` from `new_fit()`.
#' @param from Any object. The user's `from`.
#' @noRd
prepare_repeated <- function(fit, from) {
  if (has_entry(fit)) refuse_with_visits("delayed entry", "entry")
  if (on_reset_clock(fit)) refuse_with_visits("`clock = \"reset\"`")
  if (!is.null(from)) refuse_with_visits("`from`")
  if (isTRUE(fit$timed)) refuse_with_visits("`illness_time`", "formula")
  if (!is.null(fit$data$level_x)) refuse_with_visits("stratified baselines", "formula")
  fit$options$method <- "interventional_visits"
  fit$options$confounder_levels <- length(fit$confounder$levels)
  if (fit$confounder$carried > 0) inform(carried_text(fit))
  fit
}

#' @param fit An `scr_interventional` from `prepare_repeated()`.
#' @param frail Logical. Whether a frailty is asked for.
#' @noRd
estimate_repeated <- function(fit, frail) {
  if (frail) refuse_with_visits("a frailty, nor so with `scr_sensitivity()`")
  fit$estimands <- c("marginal", "conditional", "separable")
  levels <- fit$confounder$levels
  columns <- fit$designs$x$columns
  states <- c(paste0(fit$confounder$name, levels[-1]), "illness")
  visits <- sprintf("visit%s", number_text(fit$data$visits[-1], 10))
  check_unclaimed(columns, c(states, visits))
  terms <- c(
    list(illness = c(columns, states[-length(states)]), death = c(columns, states)),
    lapply(stats::setNames(nm = paste0("above.", levels[-length(levels)])), function(block) {
      c(visits, columns, states)
    })
  )
  fit$baselines <- paste0(rep(arm_prefixes, each = 2), names(terms)[1:2])
  blocks <- c(terms, terms)
  names(blocks) <- paste0(rep(arm_prefixes, each = length(terms)), names(terms))
  note_unmeasured(note_interventional(add_block_estimate(fit, blocks), names(terms)[1:2]))
}

#' @param blocks Character vector.
#' @noRd
is_level_block <- function(blocks) grepl("^[a-z]+[.]above[.]", blocks)

#' Warn of terms that an arm's measurements say nothing about
#' @param fit An `scr_interventional` with its estimate.
#' @noRd
note_unmeasured <- function(fit) {
  dropped <- is.na(fit$estimate$coefficients) & is_level_block(fit$blocks$block)
  if (!any(dropped)) {
    return(fit)
  }
  add_note(
    fit, "aliased", "The visits say nothing about ",
    enumerate(ticked(names(fit$estimate$coefficients)[dropped])), ", so the effects assume that ",
    "it does not matter to the confounder. Merge rare levels, or drop late visits."
  )
}

#' @param fit An `scr_interventional` with a confounder measured at visits.
#' @noRd
carried_text <- function(fit) {
  paste0(
    "The last level of ", ticked(fit$confounder$name), " is carried forward to ",
    counted(fit$confounder$carried, "visit"), " at which a subject had no value."
  )
}

#' @param fit An `scr_interventional`.
#' @noRd
repeated_text <- function(fit) {
  if (is.null(fit$confounder)) {
    return(NULL)
  }
  c(
    paste0(
      "The confounder ", ticked(fit$confounder$name), " has the levels ",
      enumerate(fit$confounder$levels), ", and is measured at ",
      enumerate(number_text(c(0, fit$data$visits), 6)), "."
    ),
    if (fit$confounder$carried > 0) carried_text(fit)
  )
}
