#' Warn of rival solutions, and of time ratios that fail their check
#' @param fit An `scr_aft` with its estimate.
#' @param init Named numeric vector or `NULL`. The user's `init`.
#' @noRd
note_aft <- function(fit, init) {
  if (fit_status(fit) != "converged") {
    return(fit)
  }
  fit <- note_aft_rivals(fit)
  z <- time_ratio_z(fit)
  if (any(failing_ratios(z))) fit$wider <- passing_smoothing(fit, z, init)
  note_check(fit, aft_check(fit, z))
}

#' @param fit An `scr_aft` with its estimate.
#' @noRd
note_aft_rivals <- function(fit) {
  estimate <- fit$estimate$coefficients
  frailty <- is_frailty(fit$blocks$block)
  ratio <- function(x) number_text(exp(x))
  # No likelihood is maximised over the variance, so a solution at 0 counts whatever its value.
  others <- rival_coefficients(fit, Inf)
  at_zero <- any(estimate[frailty] > 0) && any(others[frailty, ] == 0)
  near <- rival_coefficients(fit)
  near <- near[, !at_zero | colSums(near[frailty, , drop = FALSE]) > 0, drop = FALSE]
  if (at_zero) {
    fit <- add_note(
      fit, "maxima", "A frailty variance of 0 solves the equations as well as ",
      number_text(estimate[frailty]), " does, and the intervals do not allow for that. Compare ",
      "the two in `scr_solutions()`, or refit with `frailty = FALSE` and report both. ",
      smooth_alternative, " can test the one against the other."
    )
  }
  if (ncol(near) == 0) {
    return(fit)
  }
  sizes <- unlist(lapply(fit$data[paste0("x_", transitions)], apply, 2, stats::sd))
  k <- which.max(abs(near[!frailty, 1] - estimate[!frailty]) * sizes)
  add_note(
    fit, "maxima", "Another solution fits about as well or better, and has a time ratio of ",
    ratio(near[k, 1]), ", not ", ratio(estimate[k]), ", for ", ticked(names(estimate)[k]), ". See ",
    "`scr_solutions()`, whose rows can be given as `init`. The same model has a smoother ",
    "likelihood in ", smooth_alternative, ": confirm the result there."
  )
}

#' A wider smoothing of the failing transitions under which every check passes, or `NULL`
#' @param fit An `scr_aft` with its estimate.
#' @param z Numeric vector from `time_ratio_z()`.
#' @param init Named numeric vector or `NULL`.
#' @noRd
passing_smoothing <- function(fit, z, init) {
  failing <- transitions %in% fit$blocks$block[which(failing_ratios(z))]
  finite <- is.finite(fit$estimate$coefficients)
  for (factor in c(4, 8, 2)) {
    trial <- without_results(fit)
    trial$options$smoothing <- pmin(10, fit$options$smoothing * ifelse(failing, factor, 1))
    trial <- add_estimate(trial, names(finite), list(init = read_init(init, names(finite))))
    sound <- fit_status(trial) == "converged" && all(is.finite(trial$estimate$coefficients[finite]))
    if (sound && !any(failing_ratios(time_ratio_z(trial)))) {
      return(trial$options$smoothing)
    }
  }
}

#' @param fit An `scr_aft` with its estimate.
#' @param z Numeric vector from `time_ratio_z()`.
#' @noRd
aft_check <- function(fit, z) {
  time_ratio_check(fit, z, if (is.null(fit$wider)) {
    paste0(
      "Try ", smooth_alternative, ". If that fails too, the effects may be no time ratios at all. ",
      "Use `scr_cox()`."
    )
  } else {
    paste0(
      "Events that heap at visits can do that. With `smoothing = ", deparse(fit$wider),
      "` every check passes on these data; ", smooth_alternative, " needs no smoothing."
    )
  })
}

smooth_alternative <- "`scr_parametric(family = \"spline_aft\")`"
