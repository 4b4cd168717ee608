#' Describe the propensity weights, and warn if the arms overlap poorly
#' @param fit An `scr_natural` with covariates.
#' @noRd
note_overlap <- function(fit) {
  weights <- fit$data$weights
  balanced <- fit$estimate$balanced_weights
  arm <- fit$data$arm
  own <- weights / balanced
  runaway <- ticked(setdiff(names(which(is.infinite(fit$estimate$coefficients))), "(Intercept)"))
  if (all(own > 1 - 1e-4)) {
    abort(
      "overlap", "The covariates predict the arm perfectly, so no weights can balance them.\n",
      "Leave out those that are decided by the treatment", if (length(runaway) > 0) ": see ",
      enumerate(runaway), "."
    )
  }
  by_arm <- function(x, f) vapply(split(x, arm), f, 0, USE.NAMES = FALSE)
  effective <- function(x) sum(x)^2 / sum(x^2)
  fit$balance <- data.frame(
    arm = fit$arms, lowest = by_arm(1 / own, min), highest = by_arm(1 / own, max),
    effective = by_arm(balanced, effective)
  )
  share <- (by_arm(weights, sum) / sum(weights))[arm + 1]
  extreme <- own < share / 50 | 1 - own < (1 - share) / 50
  if (!any(extreme) && all(fit$balance$effective > by_arm(weights, effective) / 4)) {
    return(fit)
  }
  suspects <- c(runaway, if (any(extreme)) rows_text(sort(fit$rows[extreme])))
  add_note(
    fit, "overlap", "The arms overlap poorly: ", counted(sum(extreme), "subject"), " had almost ",
    "no chance of one arm, and the effective sample sizes are ",
    enumerate(number_text(fit$balance$effective)), ". ",
    if (length(suspects) > 0) paste0("See ", enumerate(suspects), ". "),
    "Restrict the sample with `subset`, or use fewer covariates."
  )
}

#' Warn where an arm cannot show what the other arm's illness would do in it
#' @param fit An `scr_natural`.
#' @noRd
note_thin_arms <- function(fit) {
  counts <- transition_counts(fit)
  for (z in seq_along(fit$arms)) {
    arm <- paste("Arm", quoted(fit$arms[z]))
    if (counts$subjects[z] == 1) {
      fit <- add_note(
        fit, "events", arm, " has one subject, so standard errors ignore its uncertainty."
      )
    } else if (counts$death[z] + counts$death_after[z] == 0) {
      fit <- add_note(
        fit, "events", arm, " has no deaths, so its risk is 0 and standard errors ignore its ",
        "uncertainty."
      )
    } else if (counts$illness[z] == 0 && any(counts$illness > 0)) {
      fit <- add_note(
        fit, "events", arm, " has no illness, so its hazard of death after illness is unknown ",
        "and the effects that need it are NA. Use `reference = \"",
        c("control", "treated")[min(z, 2)],
        "\"`, which does not."
      )
    }
  }
  fit
}

#' @param fit An `scr_natural`.
#' @noRd
balance_text <- function(fit) {
  balance <- fit$balance
  if (!is.null(balance)) {
    paste0(
      "Inverse propensity weights on ", enumerate(attr(fit$designs$x$terms, "term.labels")),
      " range from ", number_text(min(balance$lowest)), " to ", number_text(max(balance$highest)),
      ". Effective sample size: ",
      enumerate(paste0(whole_text(balance$effective), " (", balance$arm, ")")), "."
    )
  }
}

#' What a report says of the propensity weights, and of the balance that they bring
#' @param fit An `scr_natural` with covariates, or a pool's stand-in.
#' @noRd
weighting_account <- function(fit) {
  largest <- vapply(balance_table(fit)[c("before", "after")], \(x) max(0, abs(x), na.rm = TRUE), 0)
  paste0(
    "We weighted the arms by their inverse propensities, given ", covariate_words(fit), ". The ",
    "largest standardised difference between them was ", fixed_text(largest[1], 2), " before and ",
    fixed_text(largest[2], 2), " after", if (largest[2] > 0.1) ", so some imbalance remains", "."
  )
}

#' Warn if none of the ill dies where many of the healthy would have
#' @param fit An `scr_natural`.
#' @noRd
note_deathless_ill <- function(fit) {
  if (any(fit$data$death_seen & fit$data$illness_seen)) {
    return(fit)
  }
  outcomes <- fit_outcomes(fit)
  onset <- pmax(outcomes$time1, outcomes$entry)
  expected <- sum(outcomes$event2) * sum(outcomes$time2 - onset) / sum(onset - outcomes$entry)
  if (!isTRUE(expected > 10)) {
    return(fit)
  }
  add_note(
    fit, "events", "None of the ", whole_text(sum(outcomes$event1)), " ill subjects dies, where ",
    "the healthy's rate would give ", whole_text(round(expected)), " deaths. If their deaths are ",
    "coded in another way, add them to the indicator of death."
  )
}

#' @param fit An `scr_natural` from `new_fit()`.
#' @noRd
check_propensity_size <- function(fit) {
  columns <- length(fit$designs$x$columns)
  if (columns > 0) {
    check_limit(
      "model columns", columns + length(fit$designs$x$groups$labels[-1]),
      "Each stratum adds one to the propensity model: merge some, or leave the covariates out."
    )
  }
}
