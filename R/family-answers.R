# What the fits of the parametric family answer to the questions in generics.R.

#' @param fit A fit of the family, or an empty one.
#' @param title String. What follows the family's name.
#' @param gives Character vector. What the method gives besides.
#' @param ... Further arguments of `new_traits()`.
#' @noRd
family_traits <- function(fit, title, gives = NULL, ...) {
  name <- unname(family_words[fit$options$family %||% "weibull"])
  treated <- length(fit) == 0 || !is.null(fit$arms)
  timed <- has_time_ratios(fit)
  new_traits(
    paste(name, title),
    c(
      regression_gives, "exposures", "entry", "visits", "extrapolation",
      if (treated) exposure_gives, gives
    ),
    name = name, size = c(subject = 40, cell = 2), smooth = TRUE,
    ratio = if (timed) time_ratio_axis else "Hazard ratio", reading = if (timed) time_ratio_reading,
    frailty = if (identical(fit$options$family, "lognormal")) "Additive normal" else "Gamma", ...
  )
}

#' @param fit A fit of the family.
#' @param blocks Character vector.
#' @noRd
family_block_words <- function(fit, blocks) {
  regression_words(blocks, if (has_time_ratios(fit)) "time ratio" else "hazard ratio")
}

#' @param fit A fit of the family.
#' @noRd
family_facts <- function(fit) {
  terms <- fit$family$terms
  unit <- switch(fit$options$family, piecewise = "pieces", spline = , spline_aft = "spline terms")
  moved <- sum(ill_at_last_time(fit))
  c(
    if (!is.null(unit)) paste0("The baselines have ", enumerate(whole_text(terms)), " ", unit, "."),
    fit$family$remark,
    if (moved > 0 && fit$family$lead > 0) {
      paste0(
        "Illness at the last time is taken to come ", number_text(fit$family$lead), " earlier (",
        counted(moved, "subject"), ")."
      )
    },
    frailty_text(fit), if (!is.null(fit$arms)) agreement_text(fit)
  )
}

#' The arms' fitted risks beside the observed, halfway through follow-up
#' @param fit A fit of the family with a treatment.
#' @noRd
agreement_text <- function(fit) {
  times <- shown_times(fit)
  time <- times[ceiling(length(times) / 2)]
  paste0(
    "By time ", number_text(time, 6), " the model gives the arms' subjects risks of death of ",
    enumerate(fixed_text(fitted_risks(fit, time))), "; the data show ",
    enumerate(fixed_text(observed_risks(fit, time)$risks)), "."
  )
}

#' What goes under the table of the baselines' parameters
#' @param fit A fit of the family.
#' @noRd
knots_text <- function(fit) {
  knots <- Filter(length, fit$family$knots)
  if (has_time_ratios(fit)) knots <- lapply(knots, exp)
  listed <- vapply(knots, function(own) paste(number_text(own), collapse = ", "), "")
  c(
    if (identical(fit$options$family, "spline_aft")) {
      "Each is the log cumulative hazard at a knot, for a subject with the mean covariates."
    } else {
      "They hold at covariates zero."
    },
    sprintf("Knots of %s: %s.", names(knots), listed),
    if (has_rates(fit) && any(fit$estimate$coefficients[is_baseline(fit)] == -Inf)) {
      "A log rate of -Inf is a term at its boundary, zero. Standard errors take it as known."
    }
  )
}

#' @param fit A fit of the family, in the user's words.
#' @param more As for `regression_account()`.
#' @noRd
family_account <- function(fit, more = NULL) {
  shapes <- c(
    weibull = "Weibull", piecewise = "piecewise constant", spline = "spline",
    lognormal = "log-normal", spline_aft = "spline"
  )
  sources <- c(
    `Lee et al., 2015` = paste(
      "Lee KH, Haneuse S, Schrag D, Dominici F (2015). Bayesian semiparametric analysis of",
      "semicompeting risks data. *Applied Statistics* 64, 253-273."
    ),
    `Lee, Rondeau and Haneuse, 2017` = paste(
      "Lee KH, Rondeau V, Haneuse S (2017). Accelerated failure time models for semi-competing",
      "risks data in the presence of complex censoring. *Biometrics* 73, 1401-1412."
    )
  )
  if (has_visits(fit)) {
    more$model <- c(
      "The likelihood allowed for onset between visits (Joly et al., 2002).", more$model
    )
    more$references <- c(more$references, paste(
      "Joly P, Commenges D, Helmer C, Letenneur L (2002). A penalized likelihood approach for an",
      "illness-death model with interval-censored data. *Biostatistics* 3, 433-443."
    ))
  }
  kind <- 1 + has_time_ratios(fit)
  form <- c("proportional hazards", "accelerated failure times")[kind]
  regression_account(fit, form, shapes[[fit$options$family]], sources[kind], more)
}
