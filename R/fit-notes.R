#' Warn now, and keep the words for `print()`
#' @param fit An `scr_fit`.
#' @param cause String. The warning's subclass.
#' @param ... Strings to paste.
#' @noRd
add_note <- function(fit, cause, ...) {
  warn(cause, ...)
  fit$notes <- c(fit$notes, paste0(...))
  fit
}

#' Note the columns that were dropped
#' @param fit An `scr_fit`.
#' @noRd
note_aliased <- function(fit) {
  modelled <- !(fit$blocks$block %||% "") %in% c("frailty", empty_blocks(fit))
  terms <- names(which(is.na(fit$estimate$coefficients) & modelled))
  if (length(terms) == 0) {
    return(fit)
  }
  add_note(
    fit, "aliased", "Dropped as constant or aliased among those at risk, with an NA coefficient: ",
    enumerate(ticked(terms), most = 12), "."
  )
}

#' @param code Number. The code of the engine's Status.
#' @noRd
status_word <- function(code) c("converged", "stalled", "diverged")[code + 1]

#' @param fit An `scr_fit`.
#' @noRd
fit_status <- function(fit) status_word(fit$estimate$status)

unconverged_advice <- "Simplify it, or raise `max_iterations` in `scr_control()`."

#' Note an iteration that ran out of passes
#' @param fit An `scr_fit`.
#' @noRd
note_stalled <- function(fit) {
  if (fit_status(fit) != "stalled") {
    return(fit)
  }
  add_note(
    fit, "convergence", "The fit did not converge, so its estimates cannot be trusted. Raise ",
    "`max_iterations` in `scr_control()`, check for outliers, or simplify the model."
  )
}

#' Note what runs off to infinity in Cox models
#' @param fit An `scr_fit`.
#' @param infinite Logical. Whether any coefficient is infinite.
#' @param terms String. Which they are.
#' @param status Number. The status code of those models.
#' @param scope String. What the models belong to.
#' @param remedy String, or `NULL` for the usual one.
#' @noRd
note_infinite <- function(fit, infinite, terms, status, scope = "this fit", remedy = NULL) {
  if (status_word(status) == "diverged") {
    frailty <- paste0("The frailty's variance in ", scope)
    return(add_note(
      fit, "divergence", if (infinite) terms else frailty,
      ": runs off to infinity, so the fit did ",
      "not converge and cannot be trusted. There are too few events for this model; simplify it."
    ))
  }
  if (!infinite) {
    return(fit)
  }
  add_note(
    fit, "infinite", terms, ": the coefficient is infinite, because the events all fall in one ",
    "group whenever both are at risk. Risks and effects are still defined, but their intervals ",
    "take the other group's hazard then to be exactly 0. ",
    remedy %||% "Merge rare categories, or drop the term."
  )
}
