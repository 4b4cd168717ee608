#' @param clock Any object.
#' @noRd
check_clock <- function(clock) check_choice(clock, "clock", c("study", "reset"))

#' @param fit An `scr_fit`.
#' @noRd
on_reset_clock <- function(fit) identical(fit$options[["clock"]], "reset")

#' Test whether death after illness depends on the time of illness, on either clock
#' @param fit An `scr_fit` whose method in the engine can.
#' @param columns Character vector. The covariates of death after illness.
#' @param onsets Character vector. The variables that stand for the time of illness.
#' @return An element of `fit_checks()`.
#' @noRd
clock_check <- function(fit, columns = character(), onsets = character()) {
  timed <- Reduce(`|`, lapply(onsets, grepl, columns, fixed = TRUE), logical(length(columns)))
  balanced <- fit$estimate$balanced_weights
  statistic <- run_task(
    fit, "clock_tests", list(robust = !is.null(balanced) || needs_sandwich(fit)),
    list(untimed = which(!timed) - 1L, weights = balanced %||% fit$data$weights)
  )$values
  statistic[!is.finite(statistic)] <- NA
  table <- check_rows("clock", "death_after", c("study", "reset"), statistic)
  own <- 1 + on_reset_clock(fit)
  fails <- table$p.value < 0.05
  if (length(onsets) > 0) {
    return(list(table = table, remark = c(clock = paste(
      "The clocks are tested without the terms in the time of illness. A small p-value shows that",
      "such a term is needed, and does not say whether this one is enough."
    ))))
  }
  list(table = table, failed = own, finding = if (isTRUE(fails[own])) {
    paste0(
      "On the ", table$term[own], " clock, death after illness still depends on when the illness ",
      "came (p ", p_relation(table$p.value[own]), "). ",
      if (isFALSE(fails[3 - own])) {
        paste0("The other passes: try `clock = \"", table$term[3 - own], "\"`, and report both.")
      } else {
        fitters <- if (gives(fit, "transitions")) "the formula's third part" else
          fitters_text("onset")
        paste0("The other clock does not pass either: add `illness_time` to ", fitters, ".")
      }
    )
  })
}
