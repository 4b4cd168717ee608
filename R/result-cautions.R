#' What must be said wherever some effects or curves of a mediation fit are shown
#' @param fit A mediation fit.
#' @param request List from `read_request()`.
#' @param curves Logical. Whether all curves are shown, rather than the effects.
#' @return A character vector, named by the warnings' subclasses.
#' @noRd
caution_texts <- function(fit, request, curves = FALSE) {
  c(
    replicates = failure_text(fit), replicates = dropped_terms_text(fit),
    support = unsupported_text(fit, request, curves)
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
  if (fit$method == "natural" || length(usable) == 0) {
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

#' Mixed worlds that put subjects in a state where the arm that decides their deaths has nobody
#' @param fit,request,curves As for `caution_texts()`.
#' @noRd
unsupported_text <- function(fit, request, curves) {
  if (fit$method != "natural") {
    return(NULL)
  }
  worlds <- if (curves) 2:3 else if (request$reference == "control") 3 else 2
  from <- matrix(fit$estimate$unsupported_from, 4)[worlds, fit$estimands %in% request$estimands]
  if (any(request$times >= min(from) & !is_later(request$times, fit$follow_up))) {
    paste0(
      "From time ", number_text(min(from), 6), ", the split into direct and indirect is not ",
      "supported by the data: it needs one arm's hazard of death in a state where that arm has ",
      "nobody, and takes it as 0. The other arm's hazard there would add over 0.05 to the risk. ",
      "Use earlier times", if (!curves) " or the other `reference`", "."
    )
  }
}
