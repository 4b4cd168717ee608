#' Deng and Wang's refit with a fixed frailty where that has a method, and the shared rule elsewhere
#' @param fit An `scr_interventional`, or a pool's stand-in.
#' @param loading Numeric vector.
#' @noRd
interventional_confounding <- function(fit, loading) {
  if (has_entry(fit) || !is.null(fit$confounder)) {
    return(calibrated_confounding(fit))
  }
  if (any(loading != 1)) {
    return(calibrated_confounding(fit, ", or leave `loading` out"))
  }
  list(fit = fit, under = function(fit, sd, loading) {
    if (sd == 0 && !has_frailty_sd(fit)) {
      return(fit)
    }
    refit <- without_results(fit)
    refit$options$frailty_sd <- sd
    refit$refitted <- TRUE
    add_replicates(estimate_interventional(refit), replicate_count(fit), cache = FALSE)
  })
}
