#' Print and summarise a fit
#'
#' `print()` shows the data's flow through the states, any warnings, and the coefficients or the
#' effects. Effects come at a few round times with a fair number at risk, and with
#' [those numbers][scr_at_risk], and the next step that matters most: a clock that its test rejects,
#' covariates that the split does not use, or else [scr_sensitivity()].
#'
#' `summary()` adds a line on which checks failed, [scr_check()], the
#' tests of [scr_pathways()] for [scr_natural()], and tables of coefficients by block for the other
#' fits. For the regressions, `p.holm` is Holm's adjustment over the regression coefficients of all
#' three transitions.
#'
#' @param x,object A fit.
#' @param times Numeric vector. The times of a mediation fit's effects.
#' @param level Number. The confidence level.
#' @param ... Must be empty for `summary()`; not used by `print()`.
#' @param labels Named character vector. Your words, as in [plot()][plot.scr_fit]. Name the
#'   `illness` if it is a good event, such as a response.
#' @return `summary()` gives a list of class `summary.scr_fit`, with the data frames `counts`,
#'   `checks`, `failed` (the rows of `checks` that did) and, as the fit has them, `effects`,
#'   `at_risk`, `agreement` (the `fitted` and `observed` differences between the arms' own risks),
#'   [`balance`][weights.scr_fit], `pathways`, `coefficients`, `solutions` and `maxima` (whose
#'   matrix column `coefficients` holds each maximum's, ready for `init`). `print()` returns its
#'   argument invisibly.
#' @examples
#' fit <- scr_natural(Scr(time1, event1, time2, event2) ~ age, scr_example("colon"), "trt")
#' summary(fit, times = 1825)
#' @export
summary.scr_fit <- function(object, times = NULL, level = 0.95, ..., labels = NULL) {
  check_dots(...)
  object <- with_labels(open_pooled(object), labels)
  modelled <- gives(object, "coefficients")
  summary <- overview(object, times, check_between(level, "level", 0, 1), modelled)
  if (!modelled) summary$pathways <- scr_pathways(object)
  summary$balance <- balance_table(object)
  checks <- all_checks(object)
  summary$agreement <- checks$arms$agreement
  summary$checks <- check_table(checks)
  summary$failed <- failed_checks(checks)
  summary
}

#' @rdname summary.scr_fit
#' @export
print.scr_fit <- function(x, ..., labels = NULL) {
  # R passes its own arguments on when it prints a list of fits.
  question_dots(
    match.call(expand.dots = FALSE)$..., names(formals(print.default)),
    "`summary()` takes `times` and `level`."
  )
  fit <- with_labels(open_pooled(x), labels)
  print(overview(fit, NULL, 0.95, !gives(fit, "effects")))
  if (gives(fit, "effects")) say("", paste("Next:", in_words(fit, next_step(fit))))
  invisible(x)
}

#' The one thing that most needs doing before a fit's split is reported
#' @param fit A mediation fit, or a pool's stand-in.
#' @noRd
next_step <- function(fit) {
  clock <- across_fits(fit, function(one) list(clock_test(one)), pooled_checks)[[1]]
  if (!is.null(clock$finding)) {
    return(sub("^(.)", "\\L\\1", clock$finding, perl = TRUE))
  }
  rule <- if (gives(fit, "confounding")) tryCatch(confounding(fit, 1), semicomp_error = \(e) NULL)
  unused_covariates(fit) %||% if (is.null(rule)) "`summary()` checks the model." else
    "`scr_sensitivity()` says how much hidden confounding would undo the split."
}

#' What both `print()` and `summary()` show
#' @param fit An `scr_fit`.
#' @param times Numeric vector or `NULL`.
#' @param level Number.
#' @param coefficients Logical. Whether to include them.
#' @noRd
overview <- function(fit, times, level, coefficients) {
  request <- if (!is.null(fit$arms)) read_request(fit, times %||% shown_times(fit), level = level)
  cautions <- c(
    if (!is.null(request)) caution_texts(fit, request), if (coefficients) coefficient_cautions(fit)
  )
  headings <- if (coefficients) block_headings(fit)
  structure(
    c(list(
      method = fit$method, title = traits(fit)$title, arms = fit$arms, level = level,
      labels = fit[["labels"]],
      counts = transition_counts(fit),
      facts = c(
        sample_text(fit), episodes_text(fit), visits_text(fit), causes_text(fit), cohort_text(fit),
        if (!is_pooled(fit)) fit_facts(fit), error_text(fit)
      ),
      notes = c(fit$notes, unique(cautions)),
      maxima = if (coefficients) fit$maxima, shares = fit$shares,
      solutions = if (coefficients && NROW(fit$solutions) > 1) fit$solutions,
      coefficients = if (coefficients) summary_coefficients(fit, level),
      baseline = if (coefficients && any(is_baseline(fit))) {
        list(rows = is_baseline(fit), words = knots_text(fit))
      },
      titles = headings$title, ratios = headings$ratio, reading = traits(fit)$reading
    ), effect_overview(fit, request)),
    class = "summary.scr_fit"
  )
}

#' @param fit An `scr_fit`.
#' @param request List from `read_request()`, or `NULL` for a fit without effects.
#' @noRd
effect_overview <- function(fit, request) {
  if (is.null(request)) {
    return(list(estimands = NULL, effects = NULL, at_risk = NULL))
  }
  effects <- effect_frame(fit, request)
  list(
    estimands = about_estimands(fit, fit$estimands), effects = effects,
    at_risk = at_risk_table(fit, request$times), treated = treated_labels(fit, effects)
  )
}

#' @export
print.summary.scr_fit <- function(x, ...) {
  say(x$title, "")
  print_counts(x)
  say("", x$facts)
  for (note in x$notes) say("", paste("Warning:", note))
  if (!is.null(x$failed)) say("", verdict_text(x$checks, x$failed))
  if (!is.null(x$maxima)) print_maxima(x$maxima)
  if (!is.null(x$coefficients)) print_coefficients(x)
  if (!is.null(x$solutions) && is.null(x$maxima)) print_solutions(x$solutions)
  treated <- x[["treated"]] %||% rep(x$arms[2], NROW(x$effects))
  for (arm in unique(treated)) print_effects(x, x$effects[treated == arm, ], c(x$arms[1], arm))
  print_evidence(x)
  invisible(x)
}

#' What a summary holds its estimates against
#' @param x A `summary.scr_fit`.
#' @noRd
print_evidence <- function(x) {
  if (!is.null(x$at_risk)) print_at_risk(x)
  if (!is.null(x$agreement)) print_agreement(x$agreement)
  if (!is.null(x[["balance"]])) print_balance(x$balance)
  if (!is.null(x$pathways)) print_pathways(x)
  if (NROW(x$checks) > 0) {
    say("", "Checks")
    print(x$checks)
  }
}

#' Print columns of text, the first aligned left and the others right
#' @param columns Named list of character vectors.
#' @noRd
print_table <- function(columns) {
  cells <- Map(function(name, column, side) format(c(name, column), justify = side),
    names(columns), columns, c("left", rep("right", length(columns) - 1))
  )
  writeLines(do.call(paste, c(unname(cells), sep = "  ")))
}

#' @param x List from `overview()`.
#' @noRd
print_counts <- function(x) {
  counts <- x$counts
  roles <- c("Control: ", rep("Treated: ", nrow(counts) - 1))
  labels <- paste0(if (!is.null(x$arms)) roles, counts$arm)
  print_table(stats::setNames(
    c(list(labels), lapply(counts[-1], whole_text)),
    in_words(x, c("", "subjects", "fell ill", "died healthy", "died ill"))
  ))
}

#' @param x List from `overview()`.
#' @param effects Data frame. Those of its effects that make one comparison.
#' @param arms Character vector. The control's and the treated arm's labels.
#' @noRd
print_effects <- function(x, effects, arms) {
  estimands <- x$estimands
  intervals <- !all(is.na(effects$std.error))
  say("", paste0(
    in_words(x, "Effects on the risk of death: "), arms[2], " minus ", arms[1], " (the control)",
    if (intervals) paste0(", with ", 100 * x$level, "% intervals"), ". A negative effect means ",
    if (is.null(label_of(x, "death", NULL))) "fewer deaths" else "a lower risk", " under ", arms[2],
    in_words(x, ". The indirect effect runs through the illness.")
  ))
  effects$text <- interval_cells(effects)
  effects$time <- number_text(effects$time, 6)
  for (estimand in unique(effects$estimand)) {
    part <- effects[effects$estimand == estimand, ]
    say("", paste0(estimand, ": ", in_words(x, estimands$words[estimands$name == estimand])))
    print_wide(part[part$effect != "total" | !"overall" %in% part$effect, ], "time")
  }
}

#' Estimates, and any limits, in text of one width
#' @param effects Data frame of effects.
#' @noRd
interval_cells <- function(effects) {
  aligned <- function(x) format(fixed_text(x), justify = "right")
  paste0(aligned(effects$estimate), if (!all(is.na(effects$std.error))) {
    paste0(" (", aligned(effects$conf.low), ",", aligned(effects$conf.high), ")")
  })
}

#' Print effects with a column for each
#' @param effects Data frame of effects, with their `text`.
#' @param by Character vector. The columns of text that tell the lines apart.
#' @noRd
print_wide <- function(effects, by) {
  line <- do.call(paste, c(unname(effects[by]), sep = "\r"))
  first <- !duplicated(line)
  cells <- lapply(split(seq_along(line), in_order(effects$effect)), function(own) {
    c(effects$text[own], "")[match(line[first], line[own], length(own) + 1)]
  })
  print_table(c(effects[first, by, drop = FALSE], cells))
}

#' @param x List from `overview()`, of a fit with arms.
#' @noRd
print_at_risk <- function(x) {
  at_risk <- x$at_risk
  say("", in_words(x, "At risk: healthy + ill"))
  ill <- format(whole_text(at_risk$ill), justify = "right")
  arms <- split(paste(whole_text(at_risk$healthy), "+", ill), in_order(at_risk$arm))
  print_table(c(list(time = number_text(at_risk$time[seq_along(arms[[1]])], 6)), arms))
}

# The two ways in which a world can borrow the other arm's illness.
borrowing_words <- c(
  hazard = "holding the hazard of illness",
  prevalence = "holding the share of the living who are ill"
)

#' @param x List from `summary()`, with `pathways`.
#' @noRd
print_pathways <- function(x) {
  pathways <- x$pathways
  say("", "Log-rank tests of the arms")
  print_table(Filter(length, list(
    transition = in_words(x, unname(transition_words[pathways$transition])),
    treated = pathways$treated, events = whole_text(pathways$events),
    `chi-square` = fixed_text(pathways$statistic, 2), p = p_text(pathways$p.value)
  )))
}
