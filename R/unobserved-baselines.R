#' The process of each of a fit's baselines: a transition, or `"alive"` if both states have it
#' @param fit An `scr_fit`.
#' @return A character vector, named by block.
#' @noRd
baseline_processes <- function(fit) {
  blocks <- fit$baselines %||% traits(fit)$baselines
  processes <- sub("^gap$", "death_after", sub("^[a-z0-9]+[.]", "", without_cause(blocks)))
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
  fit <- followed_by_level(fit)
  unknown <- doubtful <- matrix(FALSE, length(times), length(curves$block))
  processes <- if (length(rescaled_ends(fit)) == 0) baseline_processes(fit)
  for (block in names(processes)) {
    own <- which(curves$block == block)
    gaps <- baseline_gaps(fit, block, length(own), times)
    doubtful[, own] <- gaps$doubtful
    unknown[, own] <- gaps$unknown & !gives(fit, "extrapolation")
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

#' Where one block's baselines miss much of their hazard, and where they have nothing else
#' @param fit An `scr_fit`.
#' @param block String.
#' @param levels Integer. The number of its baselines.
#' @param times Double vector.
#' @return A list of the logical vectors `doubtful` and `unknown`, by time within baseline.
#' @noRd
baseline_gaps <- function(fit, block, levels, times) {
  process <- baseline_processes(fit)[[block]]
  arm <- which(startsWith(block, arm_prefixes(fit))) - 1L
  groups <- subject_groups(fit, without_cause(block))
  # Where the arms share their baselines, they are followed together.
  if (length(arm) == 0 && !is.null(fit$arms)) groups <- groups %/% length(fit$arms)
  wanted <- max(1L, length(arm) * length(fit$arms)) * (seq_len(levels) - 1L) + sum(arm)
  spans <- list(group = rep(wanted, each = length(times)), stop = rep(times, levels))
  hazard <- unseen_hazard(fit, process, groups, c(spans, list(start = 0 * spans$stop - 1)))
  misses <- function(margin) hazard$unseen > pmax(margin, 0.2 * hazard$whole)
  subjects <- tabulate(groups + 1L, max(wanted) + 1L)[spans$group + 1L]
  reset <- process == "death_after" && illness_clock(fit) == "reset"
  entries <- if (reset || !has_entry(fit)) 0 else
    rep(tapply(entry_times(fit$data), factor(groups, wanted), min), each = length(times))
  list(
    doubtful = misses(hidden_margin(subjects)),
    unknown = is_later(entries, spans$stop) | (misses(0.01) & is_later(spans$stop, hazard$last))
  )
}
