# What the regressions on the three transitions share.

regression_gives <- c("coefficients", "baselines", "predictions", "residuals", "transitions")

#' @param blocks Character vector.
#' @param ratio String.
#' @return A list, as for `block_words()`.
#' @noRd
regression_words <- function(blocks, ratio) {
  list(words = c(transition_words, frailty = "frailty shared by the three")[blocks], ratio = ratio)
}

#' The terms of each block of a regression, after checking that its events can carry them
#' @param fit A regression fit without an estimate.
#' @param spare Integer. How many more events than terms a transition needs.
#' @noRd
regression_blocks <- function(fit, spare) {
  seen <- transition_events(fit$data)
  for (transition in names(Filter(Negate(any), seen))) abort_no_events(transition, fit$data)
  events <- vapply(cause_events(fit, seen), sum, 0L)
  blocks <- lapply(stats::setNames(nm = names(events)), \(name) block_design(fit, name)$columns)
  for (block in names(which(events > 0))) {
    terms <- length(blocks[[block]])
    if (events[[block]] < terms + spare) {
      abort(
        "events", "The transition ", ticked(block), " (", transition_words[[without_cause(block)]],
        ") has ", counted(events[[block]], "event"), ", too few for ", counted(terms, "term"),
        ": it needs at least ", terms + spare, ".\n",
        if (events[[block]] >= spare) {
          paste0(
            "Give it fewer terms in a three-part formula, `~ illness | death | death_after`",
            if (block != without_cause(block)) ", or merge that cause with another", "."
          )
        } else {
          paste0("Use ", takers_text(c("levels", "transitions")), ", whose baselines need no more.")
        }
      )
    }
  }
  c(blocks, if (fit$options$frailty) list(frailty = "variance"))
}

#' @param fit A regression fit with its estimate.
#' @param failure String or `NULL`. What to say of a fit that did not converge, if more is known.
#' @noRd
note_regression <- function(fit, failure = NULL) {
  fit$baselines <- cause_blocks(fit, transitions)
  fit$estimate$rivals <- NULL
  if (!is.null(failure)) {
    cause <- if (fit_status(fit) == "diverged") "divergence" else "convergence"
    return(add_note(note_aliased(fit), cause, failure))
  }
  infinite <- names(which(is.infinite(fit$estimate$coefficients) & is_ratio(fit)))
  fit <- note_infinite(
    note_aliased(fit), length(infinite) > 0, enumerate(ticked(infinite)), fit$estimate$status
  )
  note_stalled(fit)
}

#' The blocks of a cause that nobody died of in that state
#' @param fit A regression fit.
#' @noRd
empty_blocks <- function(fit) {
  if (has_causes(fit)) names(Filter(Negate(any), cause_events(fit, transition_events(fit$data))))
}

#' @param fit A regression fit.
#' @noRd
empty_blocks_text <- function(fit) {
  if (length(empty_blocks(fit)) > 0) {
    paste0(
      "Nobody has an event in ", enumerate(ticked(empty_blocks(fit))),
      ", so the hazard there is 0 and the coefficients are NA."
    )
  }
}

#' @param fit A regression fit.
#' @noRd
frailty_text <- function(fit) {
  variance <- fit$estimate$coefficients["frailty:variance"]
  test <- fit$frailty_test
  law <- paste(traits(fit)$frailty, "frailty")
  c(
    if (!fit$options$frailty) {
      "No frailty."
    } else if (is.na(variance)) {
      paste0(law, ": its variance could not be estimated.")
    } else if (variance == 0) {
      paste0(
        law, ": its variance is at the boundary, 0, so the fit is that without frailty.",
        if (replicate_count(fit) == 0 && traits(fit)$analytic) " Standard errors take it as known."
      )
    } else {
      paste0(law, " with variance ", number_text(variance), ".")
    },
    if (!is.null(test)) {
      paste0(
        "Test of no frailty (", test$kind, " ", fixed_text(test$statistic, 2), "): p ",
        p_relation(test$p.value), "."
      )
    }
  )
}
