#' What must be said wherever some effects or curves of a mediation fit are shown
#' @param fit A mediation fit.
#' @param request List from `read_request()`.
#' @param curves Logical. Whether all curves are shown, rather than the effects.
#' @return A character vector, named by the warnings' subclasses.
#' @noRd
caution_texts <- function(fit, request, curves = FALSE) {
  if (is_design(fit)) {
    return(NULL)
  }
  if (is_pooled(fit)) {
    fit$imputations <- lapply(fit$imputations, replace, "compared", list(fit[["compared"]]))
    return(said_of_each(fit, caution_texts, request, curves))
  }
  each <- lapply(comparisons(fit, request), function(pair) {
    c(
      band = early_band_text(pair, request), support = unsupported_text(pair, request, curves),
      misfit = requested_finding(pair, request)
    )
  })
  several <- length(each) > 1 && length(unique(each)) > 1
  each <- Map(function(texts, arm) {
    if (several && length(texts) > 0) texts[] <- paste0("For ", arm, ": ", texts)
    texts
  }, each, fit$arms[compared_arms(fit)[-1] + 1])
  texts <- c(
    replicates = failure_text(fit), replicates = dropped_terms_text(fit),
    replicates = few_draws_text(fit, request$level, request$interval), unlist(each)
  )
  texts[!duplicated(texts)]
}

#' @param fit,request,curves As for `caution_texts()`.
#' @noRd
warn_cautions <- function(fit, request, curves = FALSE) {
  texts <- caution_texts(fit, request, curves)
  for (k in seq_along(texts)) warn(names(texts)[k], texts[[k]])
  invisible(texts)
}

#' Terms that many replicates had to drop, as when they held nobody of a rare category
#' @param fit A mediation fit.
#' @noRd
dropped_terms_text <- function(fit) {
  usable <- usable_replicates(fit)
  if (!gives(fit, "coefficients") || length(usable) == 0) {
    return(NULL)
  }
  dropped <- rowMeans(is.na(fit$replicates$coefficients[, usable, drop = FALSE]))
  often <- dropped > failure_limits[["warn"]] & is.finite(fit$estimate$coefficients)
  if (any(often)) {
    paste0(
      "Up to ", round(100 * max(dropped[often])), "% of the replicates had nobody to estimate ",
      enumerate(ticked(names(fit$estimate$coefficients)[often])),
      " from and dropped it. Intervals ",
      "for effects that hinge on so few subjects cannot be trusted."
    )
  }
}

#' A band over times by which few have died after illness, where the effects are skewed
#' @param fit,request As for `caution_texts()`.
#' @noRd
early_band_text <- function(fit, request) {
  if (request$interval != "band" || traits(fit)$smooth) {
    return(NULL)
  }
  enough <- 30
  outcomes <- fit_outcomes(fit)
  dead <- outcomes$event2 & (start_time(fit) == 0 | outcomes$time2 > start_time(fit))
  deaths <- sort(outcomes$time2[outcomes$event1 & dead])
  # Before the first death nothing varies, and such times are no part of a band.
  first <- min(outcomes$time2[dead], Inf)
  start <- min(request$times[!is_later(first, request$times)], Inf)
  count <- sum(!is_later(deaths, start))
  if (count < enough && !is_later(start, fit$follow_up)) {
    paste0(
      "The band starts at time ", number_text(start, 6), ", after only ",
      counted(count, "death"), " of the ill, so it is too narrow. ",
      if (length(deaths) < enough) "Read it as rough." else
        paste0("Give `times` from ", number_text(deaths[enough], 6), " on.")
    )
  }
}
