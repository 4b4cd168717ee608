#' What must be said wherever some effects or curves of a mediation fit are shown
#' @param fit A mediation fit.
#' @param request List from `read_request()`.
#' @param curves Logical. Whether all curves are shown, rather than the effects.
#' @return A character vector, named by the warnings' subclasses.
#' @noRd
caution_texts <- function(fit, request, curves = FALSE) {
  if (is_pooled(fit)) {
    return(said_of_each(fit, caution_texts, request, curves))
  }
  c(
    replicates = failure_text(fit), replicates = dropped_terms_text(fit),
    replicates = few_draws_text(fit, request$level, request$interval),
    band = early_band_text(fit, request), support = unsupported_text(fit, request, curves)
  )
}

#' @param fit,request,curves As for `caution_texts()`.
#' @noRd
warn_cautions <- function(fit, request, curves = FALSE) {
  texts <- caution_texts(fit, request, curves)
  for (k in seq_along(texts)) warn(names(texts)[k], texts[[k]])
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

#' Mixed worlds that put subjects in a state where the arm that decides their deaths has nobody
#' @param fit,request,curves As for `caution_texts()`.
#' @noRd
unsupported_text <- function(fit, request, curves) {
  if (is.null(fit$estimate$unsupported_from)) {
    return(NULL)
  }
  worlds <- if (curves) 2:3 else if (request$reference == "control") 3 else 2
  from <- matrix(fit$estimate$unsupported_from, 4)[worlds, 1 + (request$estimands == "prevalence")]
  if (any(request$times >= min(from) & !is_later(request$times, fit$follow_up))) {
    paste0(
      "From time ", number_text(min(from), 6), ", the split into direct and indirect is not ",
      "supported by the data: it needs one arm's hazard of death in a state",
      if (on_reset_clock(fit)) ", or at a time since illness,", " where that arm has nobody, and ",
      if (gives(fit, "newdata")) "leaves it to the model" else "takes it as 0",
      ". That could hide over 0.05 of the risk. Use earlier times",
      if (!curves) " or the other `reference`", "."
    )
  }
}
