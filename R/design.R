#' Describe a planned trial
#'
#' States a trial of two equal arms by its hazards, accrual and dropout. `print()` gives its true
#' effects and the events to expect, and `plot()` its curves. [scr_effects()] and [scr_curves()]
#' take it as they take a fit, [simulate()][simulate.scr_fit] draws from it, and [scr_power()] gives
#' its power.
#'
#' The hazard of death after illness runs on the time since randomization. A frailty multiplies all
#' three hazards by \eqn{\exp(s b)}, with \eqn{b} standard normal. It confounds illness and death:
#' the true effects hold it fixed, while an analysis that cannot see it gets a biased split.
#'
#' @param rates Numeric vector with the names `illness`, `death` and `death_after`: the control
#'   arm's hazards. With `breaks`, a matrix with those columns and a row for each piece. A rate is
#'   `log(2)` over the median time that it alone would give.
#' @param ratios Numeric vector with the same names. The treatment's hazard ratios.
#' @param follow_up Number. How long the trial runs after its last subject enters.
#' @param accrual Number. The time over which subjects enter evenly.
#' @param dropout Number. The rate of loss to follow-up.
#' @param frailty_sd Number from 0 to 5. The standard deviation \eqn{s} of the log frailty.
#' @param breaks Numeric vector or `NULL`. The ascending times at which the rates change.
#' @param x,object A design.
#' @param type String. `"curves"` or `"effects"`.
#' @param ... For the plot, arguments of [scr_curves()] or [scr_effects()]. Not used by `print()`.
#' @param labels Named character vector. Your words, as in [plot()][plot.scr_fit].
#' @return A list of class `scr_design`.
#' @examples
#' design <- scr_design(
#'   rates = c(illness = 0.2, death = 0.03, death_after = 0.6),
#'   ratios = c(illness = 0.6, death = 1, death_after = 1), follow_up = 4, accrual = 2
#' )
#' design
#' scr_effects(design, times = 4, scale = "rmst")
#' @export
scr_design <- function(rates, ratios, follow_up, accrual = 0, dropout = 0, frailty_sd = 0,
                       breaks = NULL) {
  for (name in setdiff(c("rates", "ratios", "follow_up"), names(match.call()))) {
    abort(
      "argument", ticked(name), " is missing.\nA design needs `rates`, `ratios` and `follow_up`."
    )
  }
  finite <- function(x, name) {
    if (!is_number(x) || !is.finite(x) || x < 0) abort_argument(name, "a number, 0 or more", x)
    as.double(x)
  }
  if (length(breaks) > 0 && !(is.numeric(breaks) && isTRUE(all(diff(c(0, breaks, Inf)) > 0)))) {
    abort_argument("breaks", "positive times in ascending order", breaks)
  }
  check_limit("times", length(breaks), "Give fewer `breaks`.")
  design <- list(
    rates = read_rates(rates, "rates", length(breaks) + 1),
    ratios = read_rates(ratios, "ratios")[1, ],
    follow_up = finite(follow_up, "follow_up"), accrual = finite(accrual, "accrual"),
    dropout = finite(dropout, "dropout"), frailty_sd = check_within(frailty_sd, "frailty_sd", 0, 5),
    breaks = as.double(breaks)
  )
  if (design$follow_up + design$accrual == 0) {
    abort("argument", "The trial ends as it begins.\nGive a positive `follow_up`.")
  }
  structure(design, class = "scr_design")
}

#' A matrix with a column for each transition, in order
#' @param x Any object.
#' @param name String. The argument.
#' @param pieces Integer. The rows that it must have.
#' @noRd
read_rates <- function(x, name, pieces = 1) {
  table <- if (length(dim(x)) == 2) as.matrix(x) else if (is.atomic(x)) rbind(x)
  if (!identical(sort(colnames(table)), sort(transitions))) {
    abort(
      "argument", ticked(name), " must have the names ", enumerate(ticked(transitions)),
      ".\nWrite it as `c(illness = , death = , death_after = )`."
    )
  }
  if (nrow(table) != pieces) {
    abort(
      "argument", ticked(name), " has ", counted(nrow(table), "row"), " and needs ", pieces, ".\n",
      if (name == "rates") "Give a row before the first of `breaks`, and one after each." else
        "Give one ratio for each transition."
    )
  }
  bad <- if (is.numeric(table)) colSums(!is.finite(table) | table < 0) > 0 else TRUE
  if (any(bad)) {
    abort(
      "argument", ticked(name), " is missing, negative or not finite for ",
      enumerate(ticked(colnames(table)[bad])), ".\nGive numbers of 0 or more."
    )
  }
  matrix(as.double(table[, transitions]), pieces, dimnames = list(NULL, transitions))
}

#' @param x Any object.
#' @noRd
is_design <- function(x) inherits(x, c("scr_design", "scr_truth"))

#' @param design An `scr_design`.
#' @noRd
trial_end <- function(design) design$follow_up + design$accrual

#' A design as the engine and the results take a fit
#' @param design An `scr_design`.
#' @param control An `scr_control`.
#' @noRd
as_truth <- function(design, control = scr_control()) {
  treated <- sweep(design$rates, 2, design$ratios, `*`)
  structure(class = "scr_truth", list(
    method = "design", options = design[c("frailty_sd", "follow_up", "accrual", "dropout")],
    data = list(breaks = design$breaks, rates = c(design$rates, treated)), control = control,
    treatment = "trt", arms = c("control", "treated"), arm_values = c("0", "1"),
    estimands = "hazard", follow_up = trial_end(design), shows_at_risk = TRUE
  ))
}

# Under their usual names these would make a design one of the fitting functions.
#' @rawNamespace S3method(traits, scr_truth, truth_traits)
truth_traits <- function(fit) {
  new_traits("A planned trial", c("effects", "outcomes", "splits"), smooth = TRUE)
}

#' @rawNamespace S3method(eventless, scr_truth, truth_eventless)
truth_eventless <- function(fit) {
  list(illness = logical(2), confounder = logical(2), death = logical(2))
}

#' The events that 100 subjects of each arm are expected to have while they are followed
#' @param design An `scr_design`.
#' @return A matrix with a row for each arm and a column for each transition.
#' @noRd
expected_events <- function(design) {
  edges <- sort(unique(c(design$follow_up, trial_end(design) * (0:400 / 400)^2)))
  middles <- edges[-1] - diff(edges) / 2
  entered <- pmin(1, (trial_end(design) - middles) / design$accrual)
  followed <- exp(-design$dropout * middles) * entered
  vapply(c("illness", "death_healthy", "death_after"), function(outcome) {
    risks <- matrix(scr_curves(design, edges, outcome = outcome)$estimate, ncol = 4)[, c(1, 4)]
    100 * drop(followed %*% diff(risks))
  }, numeric(2))
}

#' @rdname scr_design
#' @export
print.scr_design <- function(x, ...) {
  say(paste0(
    "A planned trial of two equal arms. Subjects enter ",
    if (x$accrual > 0) paste("evenly until time", number_text(x$accrual)) else "at once",
    ", and it ends at time ", number_text(trial_end(x)), ".",
    if (x$dropout > 0) paste0(" They drop out at the rate ", number_text(x$dropout), ".")
  ), "")
  pieces <- if (length(x$breaks) > 0) paste(" from time", number_text(c(0, x$breaks)))
  rows <- rbind(x$rates, x$ratios)
  print_table(c(
    list(` ` = c(paste0("Control's hazard", pieces), "Hazard ratio")),
    stats::setNames(lapply(matrix_columns(rows), number_text), transition_words)
  ))
  say("", "Events to expect among 100 subjects")
  events <- lapply(matrix_columns(expected_events(x)), fixed_text, 1)
  print_table(c(list(` ` = c("Control", "Treated")), stats::setNames(events, transition_words)))
  say("", "True effects on the risk of death: treated minus control")
  effects <- scr_effects(x)
  effects$text <- interval_cells(effects)
  effects$time <- number_text(effects$time, 6)
  print_wide(effects, "time")
  if (x$frailty_sd > 0) say("", frailty_bias_text(x))
  invisible(x)
}

#' @param design An `scr_design` with a frailty.
#' @noRd
frailty_bias_text <- function(design) {
  paste0(
    "A frailty with standard deviation ", number_text(design$frailty_sd), " confounds illness and ",
    "death. An analysis that cannot see it misjudges the split, and may find a part that is zero."
  )
}

#' @rdname scr_design
#' @export
plot.scr_design <- function(x, type = "curves", ..., labels = NULL) {
  autoplot(x, type = type, ..., labels = labels)
}

#' @rdname scr_design
#' @export
autoplot.scr_design <- function(object, type = "curves", ..., labels = NULL) {
  draw <- get(paste0("plot_", check_choice(type, "type", c("curves", "effects"))))
  check_names(names(list(...)) %||% character(...length()), c(names(formals(draw))[-1], "labels"))
  arguments <- utils::modifyList(list(times = trial_end(object) * 0:100 / 100), list(...))
  do.call(draw, c(list(with_labels(as_truth(object), labels)), arguments))
}
