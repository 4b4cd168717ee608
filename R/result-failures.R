#' @param fit An `scr_fit`.
#' @noRd
replicate_count <- function(fit) length(fit[["replicates"]]$status)

#' @param fit An `scr_fit`.
#' @noRd
failure_count <- function(fit) sum(fit[["replicates"]]$status != 0)

# The shares of failed replicates past which intervals carry a warning, and are withheld.
failure_limits <- c(warn = 0.05, withhold = 0.25)

#' The numbers of the replicates that intervals rest on: none if too many failed
#' @param fit An `scr_fit`.
#' @noRd
usable_replicates <- function(fit) {
  if (failure_count(fit) > failure_limits[["withhold"]] * replicate_count(fit)) {
    return(integer())
  }
  which(fit[["replicates"]]$status == 0)
}

#' What must be said wherever a fit's intervals are shown, or `NULL`
#' @param fit An `scr_fit`.
#' @noRd
failure_text <- function(fit) {
  failed <- failure_count(fit)
  if (failed <= failure_limits[["warn"]] * replicate_count(fit)) {
    return(NULL)
  }
  paste0(
    failed, " of ", counted(replicate_count(fit), "replicate"), " failed, so ",
    if (length(usable_replicates(fit)) == 0) "standard errors and intervals are NA. " else
      "intervals rest on the others and may be too narrow. ",
    traits(fit)$remedy
  )
}

#' @param fit An `scr_fit`.
#' @noRd
warn_failures <- function(fit) {
  text <- failure_text(fit)
  if (!is.null(text)) warn("replicates", text)
}

#' What must be said if the replicates are too few for the limits asked for, or `NULL`
#' @param fit An `scr_fit`.
#' @param level Number.
#' @param interval String or `NULL`.
#' @noRd
few_draws_text <- function(fit, level, interval) {
  # Five draws must lie beyond the limits; a few failures are not held against the count.
  needed <- ceiling(round(5 / (1 - level), 6))
  count <- length(usable_replicates(fit))
  unit <- if (is_posterior(fit)) "draw" else "replicate"
  enough <- count >= needed * (1 - failure_limits[["warn"]])
  if (count > 0 && !enough && any(interval %in% c("percentile", "band"))) {
    paste0(
      "With ", counted(count, unit), ", ", 100 * level, "% ",
      c(percentile = "percentile limits", band = "bands")[[interval]], " are too narrow. ",
      "Refit with at least `", unit, "s = ", sprintf("%.0f", needed), "`."
    )
  }
}
