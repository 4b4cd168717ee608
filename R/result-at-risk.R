#' Numbers at risk
#'
#' Counts those who are under observation just before each time, as [survival::survfit()] does. So
#' whoever falls ill at that very time still counts as healthy, and whoever enters then does not
#' count yet. The counts ignore any weights. Under visits, `ill` counts those known to be ill.
#'
#' Printouts, plots and the reports stop at a round time by which each arm still has a fair number
#' at risk: a tenth of its most, but at least 10 and at most 100. Give `times` to go further.
#'
#' @param fit A fit, or the result of [scr_pool()], whose counts are rounded means.
#' @param times Numeric vector. The default is the start and the times that `print()` shows.
#' @return A data frame with the columns `arm` (if the fit has arms), `time`, `healthy` and `ill`.
#' @examples
#' fit <- scr_natural(Scr(time1, event1, time2, event2) ~ 1, scr_example("colon"), "trt")
#' scr_at_risk(fit, times = c(0, 365, 1825))
#' @export
scr_at_risk <- function(fit, times = NULL) {
  fit <- open_pooled(fit, what = "`scr_at_risk()`")
  times <- read_requested_times(times %||% unique(c(start_time(fit), shown_times(fit))), fit)
  at_risk_table(fit, times)
}

#' @param fit An `scr_fit`, or a pool's stand-in.
#' @param times Double vector.
#' @noRd
at_risk_table <- function(fit, times) {
  counts <- mean_counts(lapply(each_fit(fit), function(one) counts_at(one$data, times)))
  list2DF(c(
    if (!is.null(fit$arms)) list(arm = rep(fit$arms, each = length(times))),
    list(time = rep_len(times, nrow(counts)), healthy = counts[, 1], ill = counts[, 2])
  ))
}

#' A matrix of the healthy and the ill just before some times, for one group after another
#' @param data List. A fit's data.
#' @param times Double vector.
#' @param ... The `groups` of `state_counts()`.
#' @noRd
counts_at <- function(data, times, ...) {
  earlier <- findInterval(times * (1 - tie_tolerance), data$times, left.open = TRUE)
  do.call(rbind, lapply(state_counts(data, ...), take, earlier + 1))
}

#' @param counts List of integer matrices, one for each imputation.
#' @noRd
mean_counts <- function(counts) {
  mean <- round(Reduce(`+`, counts) / length(counts))
  array(as.integer(mean), dim(mean))
}

#' For each arm, a matrix of the healthy and the ill just before each distinct time, and after all
#' @param data List. A fit's data.
#' @param groups List of the positions of each group's subjects, in place of the arms.
#' @noRd
state_counts <- function(data, groups = split(seq_along(data$weights), data$arm %||% 0L)) {
  first <- first_ranks(data)
  ranks <- length(data$times)
  lapply(unname(groups), function(own) {
    onset <- data$illness_rank[own]
    cbind(
      spells_holding(first[own], onset, ranks),
      spells_holding(pmax(first[own], onset + 1L), data$death_rank[own], ranks)
    )
  })
}

#' @param most Number. The most who are ever at risk.
#' @noRd
fair_number <- function(most) min(100, max(10, most / 10), most / 2)

#' The last time at which each arm has a fair number at risk
#' @param fit An `scr_fit`.
#' @noRd
fair_end <- function(fit) {
  last <- vapply(state_counts(fit$data), function(counts) {
    alive <- counts[, 1] + counts[, 2]
    max(which(alive >= fair_number(max(alive))))
  }, 0L)
  end <- min(fit$data$times[min(last)], fit$follow_up)
  if (is_later(end, start_time(fit))) end else fit$follow_up
}

#' A few round times at which each arm has a fair number at risk
#' @param fit An `scr_fit`.
#' @noRd
shown_times <- function(fit) round_times(start_time(fit), fair_end(fit))

#' The times at which a plot draws its steps
#' @param fit An `scr_fit`.
#' @param end Number. The last.
#' @noRd
plot_times <- function(fit, end = max(round_times(start_time(fit), fair_end(fit), 12))) {
  steps <- if (predicts_curves(fit)) 20 else traits(fit)$plot_steps
  times <- fit$data$times
  start <- start_time(fit)
  events <- times[times > start & times < end]
  if (length(events) > steps || traits(fit)$smooth) {
    events <- seq(start, end, length.out = steps + 1)
  }
  unique(c(start, events, end))
}
