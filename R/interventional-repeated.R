# A confounder that is a level measured at visits.

#' Direct the fit to its engine
#' @param fit An `scr_interventional` from `new_fit()`.
#' @noRd
prepare_repeated <- function(fit) {
  fit$options$method <- "interventional_visits"
  fit$options$confounder_levels <- length(fit$confounder$levels)
  if (fit$confounder$carried > 0) inform(carried_text(fit))
  fit
}

#' The terms for the levels but the first; none without such a confounder
#' @param fit An `scr_interventional`.
#' @noRd
level_columns <- function(fit) sprintf("%s%s", fit$confounder$name, fit$confounder$levels[-1])

#' @param fit An `scr_interventional`.
#' @noRd
visit_columns <- function(fit) sprintf("visit%s", number_text(as.double(fit$data$visits[-1]), 10))

#' The terms of the logistic model of passing each level but the last
#' @param fit An `scr_interventional`.
#' @param terms Character vector. Those of the covariates and of the state.
#' @noRd
level_blocks <- function(fit, terms) {
  blocks <- sprintf("above.%s", utils::head(fit$confounder$levels, -1))
  lapply(stats::setNames(nm = blocks), function(block) c(visit_columns(fit), terms))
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

#' Warn if the curves start so late that many have left their first level
#' @param fit An `scr_interventional`.
#' @noRd
note_skipped_visits <- function(fit) {
  if (!skips_visits(fit)) {
    return(fit)
  }
  levels <- fit$data$visit_levels
  passed <- sum(!is_later(fit$data$visits, start_time(fit)))
  moved <- mean(levels[, 1 + passed] != levels[, 1])
  if (moved < 0.02) {
    return(fit)
  }
  add_note(
    fit, "entry", "The curves set everyone back to their first level of ",
    ticked(fit$confounder$name), " at time ", number_text(start_time(fit), 6), ", which ",
    round(100 * moved), "% had left by then. So they miss what the treatment did to it before, ",
    "and are not the risks of those who were healthy then. Give a `from` before the first visit, ",
    "at ", number_text(fit$data$visits[1], 6), "."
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
      enumerate(c(if (has_entry(fit)) "entry" else "0", number_text(fit$data$visits, 6))), "."
    ),
    if (fit$confounder$carried > 0) carried_text(fit)
  )
}
