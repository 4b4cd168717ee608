#' Read what all fits share: response, covariates, arms, weights and clusters
#' @param formula A formula.
#' @param data Data frame.
#' @param shared List of `na.action`, of quosures for `subset`, `weights`, `cluster` and `id`, and
#'   of the names of the `fitter` and of its call's `arguments`.
#' @param arms `NULL` for a fit without a treatment, else a list of `treatment` (a string),
#'   `treated`, `untreated` and possibly the quosure `confounder`.
#' @return The fields of a fit that describe its data, with the warnings given as `notes`.
#' @noRd
read_study <- function(formula, data, shared, arms = NULL) {
  notes <- character()
  study <- withCallingHandlers(
    read_subjects(formula, data, shared, arms),
    semicomp_warning = function(w) notes <<- union(notes, conditionMessage(w))
  )
  c(study, list(notes = notes))
}

#' @param formula,data,shared,arms As for `read_study()`.
#' @noRd
read_subjects <- function(formula, data, shared, arms) {
  check_formula(formula)
  regression <- serves(shared$fitter, "transitions")
  parts <- formula_parts(formula, if (regression) c(1, 3) else 1)
  selected <- select_rows(evaluate_in(shared$subset, "subset", data), data)
  empty <- empty_rows(data, as.vector(selected))
  rows <- filled_rows(as.vector(selected), empty)
  weights <- read_column_argument(shared$weights, "weights", data)
  cluster <- read_column_argument(shared$cluster, "cluster", data)
  long <- read_layout(shared$id, arms, data, rows, !is.null(cluster$values))
  rows <- long$rows[long$first] %||% rows
  response <- formula_response(formula, data, rows)
  long <- in_response_unit(long, response$unit)
  changing <- if (is.null(arms)) long
  check_needs(shared$fitter, call_needs(formula, shared$arguments, response))
  confounder <- read_confounder(if (is.null(long)) arms$confounder, data, rows, response)
  columns <- c(response[response_names], confounder[c("time_l", "event_l")], list(
    treatment = if (!is.null(arms)) unlabelled(data[[arms$treatment]])[rows],
    weights = weights$values[rows], cluster = without_blank_clusters(cluster$values[rows], rows),
    entry = response$entry, last_healthy = response$last_healthy
  ))
  check_weights(columns$weights, rows)
  spoken_for <- c(
    all.vars(formula[[2]]), arms$treatment, confounder$columns, weights$columns, cluster$columns,
    long$columns
  )
  terms <- lapply(
    parts, part_terms, c(setdiff(names(data), c(spoken_for, "")), arms$treatment),
    environment(formula)
  )
  special <- lapply(terms, special_terms, arms$treatment, shared$fitter)
  if (!is.null(long)) {
    used <- c(all.vars(formula[[2]]), arms$treatment, if (!is.null(arms)) lapply(terms, all.vars))
    fixed <- list(weights = weights$values, cluster = cluster$values)
    check_unchanging(long, c(as.list(data)[intersect(unlist(used), names(data))], fixed), paste(
      "Only", if (is.null(arms)) "covariates" else "the confounder", "may change: repeat each",
      "subject's outcome and baseline values."
    ))
  }
  filled <- filled_outside_states(data, terms, changing, response)
  read <- read_covariates(special, filled, rows, response, !is.null(arms), changing)
  missing <- c(
    missing_values(stats::setNames(columns, c(
      response$names, confounder$names, arms$treatment %||% "", "weights", "cluster",
      response$further_names
    ))),
    read$missing
  )
  unknown <- c(attr(selected, "unknown"), empty)
  complete <- complete_subjects(missing, rows, shared$na.action)
  question_blank_outcomes(columns, c(
    stats::setNames(c(response$names, response$further_names), outcome_names),
    time_l = confounder$names[1], event_l = confounder$names[2]
  ), rows)
  kept <- which(complete & (columns$weights %||% 1) > 0)
  if (length(kept) == 0) abort("weights", "Every weight is zero. Give some positive `weights`.")
  weighted <- length(kept)
  kept <- ever_at_risk(kept, response, rows)
  columns <- lapply(columns, take, kept)
  columns$cause <- causes_in_use(response$cause[kept])
  question_illness_at_zero(columns, rows[kept])
  found <- if (!is.null(arms)) {
    labels <- attr(data[[arms$treatment]], "labels")
    read_arms(columns$treatment, arms, labels, shared$fitter)
  }
  used <- if (!is.null(long)) episodes_in_use(long, rows[kept], columns$entry, columns$time2)
  covariates <- learn_covariates(read, kept, regression, found, arms$treatment)
  if (!is.null(changing)) covariates <- by_subject(covariates, used)
  repeated <- if (!is.null(long$level)) visit_levels(used, long$name, columns$entry, columns$time2)
  columns$history <- covariates$history
  cohort <- sorted_cohort(columns, found$arm, covariates$x, covariates$codes, repeated$data)
  list(
    confounder = repeated$confounder, causes = levels(columns$cause),
    data = c(cohort$data, sorted_episodes(covariates$episodes, cohort$order)),
    rows = rows[kept][cohort$order], designs = covariates$designs,
    variables = lapply(covariates$variables, take, cohort$order),
    held = lapply(covariates$held, take, cohort$order),
    formula = saved_formula(formula, terms, data), unit = response$unit,
    treatment = arms$treatment, arms = found$labels, arm_values = found$values,
    compared = found$compared,
    omitted = sort(c(rows[!complete], unknown)), weightless = sum(complete) - weighted,
    unobserved = weighted - length(kept), timed = special[[1]]$timed,
    labels = column_labels(formula, data, arms$treatment, response),
    padded = if (isTRUE(attr(complete, "pads"))) sort(setdiff(c(rows, unknown), rows[kept])),
    follow_up = follow_up(cohort$data)
  )
}

#' Read start-stop rows if there is an `id`, and else check that no subject has several
#' @param id A quosure or `NULL`.
#' @param arms,data As for `read_study()`.
#' @param rows Integer vector of the selected rows.
#' @param clustered Logical. Whether the user has named clusters.
#' @return As `read_episodes()`.
#' @noRd
read_layout <- function(id, arms, data, rows, clustered) {
  long <- withCallingHandlers(
    read_episodes(id, data, rows),
    # A confounder that cannot go with `id` is the first thing to mend.
    semicomp_error_data = function(e) if (!is.null(arms)) read_level(arms$confounder, data, rows)
  )
  if (!is.null(long)) {
    return(if (is.null(arms)) long else with_level(long, arms$confounder, data))
  }
  withCallingHandlers(
    check_one_row_each(data, rows, clustered),
    semicomp_error_long_format = function(e) if (is_level(arms$confounder)) abort_confounder()
  )
  NULL
}

#' The last time at which all arms are followed, in every level of the baselines
#' @param data List. A fit's data.
#' @noRd
follow_up <- function(data) {
  exit <- data$death_rank
  last <- if (is.null(data$arm)) max(exit) else
    min(vapply(split(exit, (max(data$arm) + 1L) * (data$level_x %||% 0L) + data$arm), max, 0L))
  data$times[last + 1]
}

#' Who was seen ill, or may have fallen ill since their last visit
#' @param outcomes List of the response's columns.
#' @noRd
may_be_ill <- function(outcomes) {
  outcomes$event1 | is_later(outcomes$time2, outcomes$last_healthy %||% outcomes$time2)
}

#' Read `confounder = Surv(time, event)` under the rules for illness
#' @param quosure A quosure or `NULL`.
#' @param data Data frame.
#' @param rows Integer vector.
#' @param response List from `formula_response()`.
#' @noRd
read_confounder <- function(quosure, data, rows, response) {
  call <- if (!is.null(quosure)) rlang::quo_get_expr(quosure)
  if (!is.null(call) && callee(call) != "Surv") call <- evaluate_in(quosure, "confounder", data)
  if (is.null(call)) {
    return(NULL)
  }
  if (inherits(call, "Surv") && identical(attr(call, "type"), "right")) {
    arguments <- list(unclass(call)[, 1], unclass(call)[, 2])
    names <- paste("the confounder's", c("time", "event"))
  } else {
    arguments <- tryCatch(
      as.list(match.call(function(time, event) NULL, call))[c("time", "event")],
      error = function(e) list(NULL)
    )
    if (callee(call) != "Surv" || any(lengths(arguments) == 0)) abort_confounder()
    names <- vapply(arguments, code_text, "")
  }
  columns <- lapply(arguments, function(argument) {
    evaluate_in(rlang::quo_set_expr(quosure, argument), "confounder", data)
  })
  check_lengths(columns, names, nrow(data))
  columns <- lapply(columns, function(x) take(unlabelled(x), rows))
  event <- read_event(columns, c(names, response$names[3]), response$time2, rows, response$unit)
  list(
    time_l = event$time, event_l = event$seen, names = unname(names),
    columns = unlist(lapply(arguments, all.vars))
  )
}

#' Whether a confounder is given, and not as a call to `Surv()`
#' @param quosure A quosure or `NULL`.
#' @noRd
is_level <- function(quosure) {
  given <- if (!is.null(quosure)) rlang::quo_get_expr(quosure)
  !is.null(given) && callee(given) != "Surv"
}

#' @noRd
abort_confounder <- function() {
  abort(
    "confounder", "`confounder` must be written as `Surv(time, event)`.\nFor a level that is ",
    "measured at visits, give `id` too."
  )
}
