#' @param clock Any object.
#' @noRd
check_clock <- function(clock) check_choice(clock, "clock", c("study", "reset"))

#' @param fit An `scr_fit`.
#' @noRd
on_reset_clock <- function(fit) identical(fit$options[["clock"]], "reset")

#' The clock of death after illness
#' @param fit An `scr_fit`.
#' @noRd
illness_clock <- function(fit) fit$options[["clock"]] %||% traits(fit)$clock %||% "study"

#' Test whether death after illness depends on the time of illness, on either clock
#' @param fit An `scr_fit` whose method in the engine can.
#' @param design List or `NULL`. That of death after illness, if the test allows for its columns.
#' @param timed Logical. Whether the time of illness is in the fit's model.
#' @param how String or `NULL`. Where to try the other clock, if this fit cannot.
#' @return An element of `fit_checks()`.
#' @noRd
clock_check <- function(fit, design = NULL, timed = length(design$onsets) > 0, how = NULL) {
  untimed <- !design$columns %in% if (length(design$onsets) > 0) onset_columns(design)
  balanced <- fit$estimate$balanced_weights
  statistic <- run_task(
    fit, "clock_tests", list(robust = !is.null(balanced) || needs_sandwich(fit)),
    list(untimed = which(untimed) - 1L, weights = balanced %||% fit$data$weights)
  )$values
  statistic[!is.finite(statistic)] <- NA
  table <- check_rows("clock", "death_after", c("study", "reset"), statistic, chi_square_p(
    statistic, 1, fit
  ))
  own <- 1 + on_reset_clock(fit)
  fails <- table$p.value < 0.05
  if (timed) {
    return(list(table = table, remark = c(clock = paste(
      "The clocks are tested without the terms in the time of illness. A small p-value shows that",
      "such a term is needed, and does not say whether this one is enough."
    ))))
  }
  list(table = table, failed = own, finding = if (isTRUE(fails[own])) {
    paste0(
      "On the ", table$term[own], " clock, death after illness still depends on when the illness ",
      "came (p ", p_relation(table$p.value[own]), "). ",
      if (is_liberal(fit, table$p.value[own])) {
        paste(
          "With a frailty and this few subjects the test rejects a true reset clock up to one time",
          "in eight, so that is weak evidence. "
        )
      },
      if (isFALSE(fails[3 - own])) {
        other <- paste0("`clock = \"", table$term[3 - own], "\"`")
        paste0("The other passes: try ", other, how, ", and report both.")
      } else {
        fitters <- if (gives(fit, "transitions")) "the formula's third part" else
          fitters_text("onset")
        paste0("The other clock does not pass either: add `illness_time` to ", fitters, ".")
      }
    )
  })
}

#' The columns of the terms that hold the time of illness
#' @param design List. That of death after illness.
#' @noRd
onset_columns <- function(design) {
  timed <- vapply(term_members(design$terms), function(members) {
    any(unlist(lapply(members, all.vars)) %in% design$onsets)
  }, NA)
  names(which(stats::setNames(timed[column_terms(design)], names(column_terms(design)))))
}

#' Whether a p-value for the clock comes from a test that rejects too often, and may be chance
#' @param fit An `scr_fit`.
#' @param p Number.
#' @noRd
is_liberal <- function(fit, p) {
  on_reset_clock(fit) && has_frailty(fit) && !traits(fit)$smooth && length(fit$rows) < 1000 &&
    p > 0.005
}
