#' Say what the data could not support, by arm, process and term
#' @param fit An `scr_interventional` with its estimate.
#' @param processes Character vector.
#' @noRd
note_interventional <- function(fit, processes) {
  seen <- cause_events(fit, process_events(fit))[processes]
  events <- vapply(seen, count_by_arm, integer(length(fit$arms)), fit = fit)
  coefficients <- fit$estimate$coefficients
  for (z in seq_along(fit$arms)) {
    arm <- paste0("the ", c("control", "treated")[min(z, 2)], " arm (", fit$arms[z], ")")
    empty <- processes[events[z, ] == 0]
    for (process in empty) fit <- note_empty_process(fit, arm, process, any(events[, process] > 0))
    modelled <- fit$blocks$block %in% paste0(arm_prefixes(fit)[z], setdiff(processes, empty))
    where <- function(flag) {
      process <- without_arm(fit$blocks$block[flag])
      paste0(
        "In ", arm, ", ",
        enumerate(paste(ticked(fit$blocks$term[flag]), "in the", process, "model"))
      )
    }
    aliased <- modelled & is.na(coefficients) & !fit$blocks$term %in% empty
    if (any(aliased)) {
      fit <- add_note(
        fit, "aliased", where(aliased), ": constant or aliased among those at risk, so dropped ",
        "with an NA coefficient. The effects assume that it does not matter there."
      )
    }
    infinite <- modelled & is.infinite(coefficients)
    remedy <- if (all(fit$blocks$term[infinite] %in% processes)) {
      "That is sound if it is 0 by design, as when nobody can die healthy."
    }
    status <- fit$estimate$arm_status[z]
    fit <- note_infinite(fit, any(infinite), where(infinite), status, arm, remedy)
  }
  note_stalled(fit)
}

#' Who has an event in each model
#' @param fit An `scr_interventional`.
#' @noRd
process_events <- function(fit) {
  data <- fit$data
  events <- transition_events(data)
  events$confounder <- data$confounder_seen & data$confounder_rank >= first_ranks(data)
  if (models_the_ill(fit)) {
    events$confounder <- events$confounder & data$confounder_rank <= data$illness_rank
  } else {
    events$death <- data$death_seen
  }
  events
}

#' @param fit An `scr_interventional`.
#' @param arm String. The arm in words.
#' @param process String.
#' @param elsewhere Logical. Whether the other arm has such events.
#' @noRd
note_empty_process <- function(fit, arm, process, elsewhere) {
  add_note(
    fit, "events", "In ", arm, " the ", process, " process has no events, so its hazard is 0 and ",
    "its coefficients are NA.",
    if (process %in% fit$blocks$term) {
      paste0(" So is the term `", process, "` in that arm's other models.")
    },
    if (process %in% c("confounder", "illness") && elsewhere) {
      " Effects that need that term are NA; the other `reference` may do without it."
    }
  )
}

#' @param fit An `scr_interventional`.
#' @noRd
frailty_sd_text <- function(fit) {
  if (!is.null(fit$options$frailty_sd)) {
    return(paste0(
      "Normal frailty with its standard deviation fixed at ", number_text(fit$options$frailty_sd),
      "."
    ))
  }
  if (fit$options$frailty) {
    sd <- fit$estimate$coefficients[paste0(arm_prefixes(fit), "frailty:sd")]
    paste0(
      "Normal frailty with standard deviation ",
      enumerate(paste0(number_text(sd), " (", fit$arms, ")")), ".",
      if (0 %in% sd) " Zero is the boundary: the likelihood there is highest without a frailty."
    )
  }
}

#' @param fit An `scr_interventional`.
#' @noRd
confounder_text <- function(fit) {
  seen <- process_events(fit)$confounder
  if (length(seen) > 0) {
    counts <- whole_text(count_by_arm(fit, seen))
    paste0("Confounder events: ", enumerate(paste0(counts, " (", fit$arms, ")")), ".")
  }
}
