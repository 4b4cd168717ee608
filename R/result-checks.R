#' Test a fit's assumptions
#'
#' | `check` | For | Fails when |
#' |---|---|---|
#' | `"clock"` | all but [scr_strata()] and [scr_aft()] | p < 0.05 on its own |
#' | `"proportional"` | fits with hazard ratios, but [scr_strata()] | Holm's p < 0.05 |
#' | `"time_ratio"` | [scr_aft()], and the families with time ratios | the statistic is over 6.25 |
#' | `"baseline"` | the parametric family, but for its pieces | p < 0.001, and a count is 25% off |
#' | `"monotonicity"` | [scr_strata()] | the one-sided p-value is under 0.05 |
#' | `"arms"` | mediation fits with coefficients or a reset clock | see below |
#'
#' **Clocks.** On the right clock, death after illness no longer depends on when the illness came.
#' For each clock the statistic is a Cox score test of the rank of that time, by arm and given the
#' fit's covariates. A frailty would pass for a wrong clock, so a fit with one is tested by the
#' likelihood ratio for adding the rank to a model with a gamma frailty. In small samples that
#' rejects a true reset clock too often: in 12% of samples of 200, 8% of 400 and 5% of 1,000. Choose
#' the clock from what is known of the disease, and let the test question that choice. `summary()`
#' shows it. The test leaves out any term in `illness_time`, so a fit with one neither passes nor
#' fails. The parametric family adds \eqn{s / (s + m)} to its own model instead, where \eqn{s} is
#' the time of illness and \eqn{m} its median, and tests that by maximum likelihood; under visits
#' too, but for its accelerated spline family.
#' [scr_cox_marginal()] has one clock, and tests its own martingale residuals against the rank; that
#' is conservative.
#'
#' **Proportional hazards.** For each block and term, and for all its terms (`"GLOBAL"`), the score
#' test of [survival::cox.zph()] with its default, the Kaplan-Meier scale of time; ranks serve if
#' that curve reaches 0 before half of the event times. Holm's adjustment
#' is over the single terms of all blocks; the p-values shown are unadjusted. A frailty enters as an
#' offset at its posterior mean, as it does there, which makes the test conservative. The parametric
#' family is tested in the Cox model with the same terms and frailty, but not under visits.
#' [scr_cox_marginal()] is tested among the healthy, where its hazards are plain Cox hazards.
#'
#' **Time ratios.** Each transition's times are rescaled by the fitted ratios. If these are right,
#' the covariates then have no effect left. The statistic tests that for each term, by one Newton
#' step of a Cox model with the log frailties as an offset. It is conservative, since the ratios
#' were fitted to the same data.
#'
#' **Baselines.** Pearson's statistic compares a transition's events with those expected, given the
#' posterior frailties, in up to ten periods of at least 25 events. It too is conservative. Neither
#' this check nor that of time ratios can be made under visits, or with a normal frailty.
#'
#' **Monotonicity.** If treatment makes nobody susceptible, it cannot raise the chance of ever
#' falling ill. The test compares the arms' Aalen-Johansen incidences of illness at the last time
#' with 10 healthy subjects in each. It is unadjusted, so it can also fail because the arms are not
#' comparable, or because treatment brings illness forward and follow-up is short.
#'
#' **Arms.** The mean fitted risk of death of an arm's own subjects should be that arm's
#' Aalen-Johansen estimate, whatever confounds the treatment. The two are compared at the times that
#' `print()` shows, and `summary()` lists both differences between the arms. The check fails when
#' these are over one standard error of the observed difference apart, and either p < 0.025 over
#' the number of times (0.001 at the first), or another check fails at 1% after Bonferroni's
#' adjustment. Gaps under 0.005, or under entry 0.025, are let pass. The row is for the worst
#' time. Its statistic takes the gap's variance as the observed difference's less
#' the model's, but at least a third to three quarters of the first, so it is conservative. The
#' check also fails when one arm's own risk is off by 0.05 and by 3.5 standard errors, as when a
#' covariate goes with the time of entry. Censoring that depends on the covariates biases the
#' observed curves, and so can fail a sound model.
#'
#' With causes of death, proportional hazards are tested by cause, and the others for any death.
#' Under weights or clusters the tests use sandwich errors. A fit warns at once if one of the last
#' four fails. `summary()` names all that failed.
#'
#' @param fit A fit.
#' @param x,object The result of `scr_check()`.
#' @param ... Ignored by `print()`, and must be empty for the plot.
#' @param block Character vector or `NULL`. The blocks to draw; by default, all.
#' @param labels Named character vector. Your words, as in [plot()][plot.scr_fit].
#' @return A data frame of class `scr_check`, with the columns `check`, `block`, `term`, `statistic`
#'   (chi-square), `df` and `p.value`. `print()` adds what failed and what to try. `plot()` draws
#'   each coefficient's scaled Schoenfeld [residuals][residuals.scr_fit] against time.
#' @examples
#' fit <- scr_aft(Scr(time1, event1, time2, event2) ~ trt + node4, scr_example("colon"),
#'   frailty = FALSE, replicates = 0
#' )
#' scr_check(fit)
#' @export
scr_check <- function(fit) {
  fit <- open_pooled(fit, what = "`scr_check()`")
  checks <- all_checks(fit)
  residuals <- do.call(rbind, lapply(unname(checks), `[[`, "residuals"))
  structure(check_table(checks), schoenfeld = if (NROW(residuals) > 0) {
    list(residuals = residuals, fit = wording_of(fit), pooled = is_pooled(fit))
  })
}

#' A method's own checks, and then that of the arms
#' @param fit An `scr_fit`.
#' @noRd
all_checks <- function(fit) {
  across_fits(fit, combine = pooled_checks, function(one) {
    checks <- fit_checks(one)
    c(checks, list(arms = arms_check(one, checks)))
  })
}

#' @param checks List from `fit_checks()`.
#' @noRd
check_table <- function(checks) {
  structure(
    do.call(rbind, c(list(check_rows()), lapply(unname(checks), `[[`, "table"))),
    findings = as.character(unlist(lapply(checks, `[[`, "finding"))),
    remarks = unlist(lapply(unname(checks), `[[`, "remark")), class = c("scr_check", "data.frame")
  )
}

#' The rows of the checks that failed
#' @param checks List from `fit_checks()`.
#' @noRd
failed_checks <- function(checks) {
  failed <- lapply(checks, function(check) if (!is.null(check$finding)) check$table[check$failed, ])
  list2DF(do.call(rbind, c(list(check_rows()), unname(failed))))
}

check_words <- c(
  clock = "the clock after illness", proportional = "proportional hazards",
  time_ratio = "constant time ratios", baseline = "the baselines' shape",
  monotonicity = "monotonicity", arms = "agreement with the arms' own curves"
)

#' One line on which checks failed
#' @param checks,failed Data frames. All rows, and those that failed.
#' @noRd
verdict_text <- function(checks, failed) {
  made <- setdiff(checks$check[!is.na(checks$statistic)], names(attr(checks, "remarks")))
  if (nrow(failed) > 0) {
    paste0("Checks that failed: ", enumerate(check_words[unique(failed$check)]), ".")
  } else if (length(made) > 0) {
    paste0("No check failed, of ", enumerate(check_words[made]), ".")
  } else {
    "No check could be made."
  }
}

#' @param check,block,term Character vectors.
#' @param statistic,p Numeric vectors. Chi-squares and their p-values.
#' @param df Integer vector. Their degrees of freedom.
#' @noRd
check_rows <- function(check = character(), block = character(), term = character(),
                       statistic = numeric(), p = stats::pchisq(statistic, df, lower.tail = FALSE),
                       df = 1L) {
  size <- length(statistic)
  list2DF(list(
    check = rep_len(check, size), block = rep_len(block, size), term = rep_len(term, size),
    statistic = statistic, df = rep_len(df, size), p.value = p
  ))
}

#' Warn if a check failed
#' @param fit An `scr_fit`.
#' @param check An element of `fit_checks()`.
#' @noRd
note_check <- function(fit, check) {
  if (is.null(check$finding)) fit else add_note(fit, check$table$check[1], check$finding)
}

#' @rdname scr_check
#' @export
print.scr_check <- function(x, ...) {
  findings <- attr(x, "findings")
  if (is.null(findings) || !all(names(check_rows()) %in% names(x))) {
    return(NextMethod())
  }
  if (nrow(x) == 0) {
    say("No checks to show.")
    return(invisible(x))
  }
  print_table(list(
    check = x$check, block = x$block, term = x$term, `chi-square` = fixed_text(x$statistic, 2),
    df = whole_text(x$df), p = p_text(x$p.value)
  ))
  for (finding in findings) say("", finding)
  if (length(findings) == 0) {
    say("", "No check failed for the model as it was fitted, which does not prove it right.")
  }
  if (anyNA(x$statistic)) say("", "A check is NA if its data are too few or its term not finite.")
  for (remark in attr(x, "remarks")) say("", remark)
  invisible(x)
}
