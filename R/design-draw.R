#' Draw new studies from a design or a fit
#'
#' A design's subjects go to its two arms in turn. A fit's are drawn from its own subjects, by their
#' weights, and keep their arm, covariates, entry and state at entry. What happens to them then is
#' drawn from the fitted hazards and frailty. They are censored as the data were: whoever was
#' censored keeps that time, and whoever died gets a later one from the reverse Kaplan-Meier curve
#' of their arm and stratum. Under delayed entry that runs on the study's clock or from entry,
#' whichever the times of censoring vary less on.
#'
#' The estimates are taken as true. Subjects are independent, whatever the fit's clusters. Step
#' hazards give only the event times that the data had. The default [scr_natural()] has no effect of
#' the covariates on the outcome, and its robust estimator draws from its Cox models. Illness that
#' was seen at visits is drawn with its exact time, which is also its `last_healthy`.
#'
#' @param object A [scr_design()]; or a fit from [scr_natural()], [scr_interventional()],
#'   [scr_cox()] without start-stop rows, or [scr_parametric()]; or such fits pooled by
#'   [scr_pool()], which take turns.
#' @param nsim Integer. The number of data sets.
#' @param seed Integer or `NULL`. If given, the result depends on it alone, and R's random numbers
#'   are left as they were.
#' @param n Integer. The subjects in each. For a fit it defaults to as many as it has.
#' @param ... Must be empty.
#' @return A list of data frames with `time1`, `event1`, `time2` and `event2`; as the fit has them,
#'   `entry`, `last_healthy`, `cause`, `time_l` and `event_l`; and the treatment and covariates
#'   under their own names. A design's treatment is `trt`. A confounder at visits comes in
#'   start-stop rows, with `id`.
#' @seealso [scr_simulate()] for the designs of the papers.
#' @examples
#' fit <- scr_cox(Scr(time1, event1, time2, event2) ~ trt + node4, scr_example("colon"), FALSE)
#' head(simulate(fit, seed = 1)[[1]])
#' @importFrom stats simulate
#' @export
simulate.scr_fit <- function(object, nsim = 1, seed = NULL, n = NULL, ...) {
  check_dots(...)
  sources <- each_fit(open_drawn(object, "`simulate()`"))
  nsim <- check_count(nsim, "nsim", 1, limits[["replicates"]])
  if (is.null(n) && is_design(object)) {
    abort("argument", "A design has no size of its own.\nGive the number of subjects as `n`.")
  }
  n <- check_count(n %||% length(sources[[1]]$rows), "n", 1, limits[["rows"]])
  check_limit("rows of results", as.double(n) * nsim, "Ask for fewer data sets at a time.")
  draw <- function() sample.int(.Machine$integer.max, 1)
  stream <- if (is.null(seed)) draw() else
    withr::with_seed(check_count(seed, "seed", -.Machine$integer.max), draw())
  turns <- split(seq_len(nsim), (seq_len(nsim) - 1) %% length(sources))
  samples <- Map(drawn_samples, sources[seq_along(turns)], turns, n, stream)
  unlist(samples, recursive = FALSE, use.names = FALSE)[order(unlist(turns))]
}

#' @rdname simulate.scr_fit
#' @export
simulate.scr_design <- function(object, nsim = 1, seed = NULL, n = NULL, ...) {
  simulate.scr_fit(object, nsim, seed, n, ...)
}

#' Open a design, or a fit that subjects can be drawn from
#' @param x Any object.
#' @param what String. The function that asks.
#' @noRd
open_drawn <- function(x, what) {
  if (is_design(x)) {
    return(as_truth(x))
  }
  fit <- open_pooled(x, "samples", what)
  if (has_episodes(fit)) {
    abort(
      "fit", what, " would need to know how the covariates go on after a subject's last row.\nFit ",
      "their first values, without `id`."
    )
  }
  if (any(vapply(each_fit(fit), fit_status, "") != "converged")) {
    abort(
      "convergence", "This fit did not converge, so it is no truth to draw from.\n",
      unconverged_advice
    )
  }
  fit
}

#' What the engine needs, besides a fit itself, to draw from it
#' @param fit A fit, or a design from `as_truth()`.
#' @return A list of `options` and `arrays`.
#' @noRd
drawing_inputs <- function(fit) {
  if (!gives(fit, "transitions")) {
    return(list())
  }
  fit$options$from <- NULL
  # Every subject stands in each arm.
  arm <- rep(seq_len(max(1, length(fit$arms))) - 1L, each = length(fit$rows))
  own <- rep_len(seq_along(fit$rows), length(arm))
  rows <- as_frame(lapply(fit$variables, take, own), length(own))
  if (!is.null(fit$arms)) rows[[fit$treatment]] <- own_treatment(fit, arm)
  subjects <- prediction_subjects(fit, rows)
  subjects$rows <- fit$rows[own]
  grid <- onset_grid(fit, max(fit$data$times))
  arrays <- all_onset_arrays(fit, subjects, grid)
  check_exposed_rows(arrays, subjects$rows, TRUE)
  list(options = list(new_rows = nrow(rows)), arrays = c(arrays, grid))
}

#' @param fit A fit, or a design from `as_truth()`.
#' @param numbers Integer vector. The samples'.
#' @param n,seed Integers.
#' @return A list of data frames.
#' @noRd
drawn_samples <- function(fit, numbers, n, seed) {
  inputs <- drawing_inputs(fit)
  check_heap(working_size(fit, 1) + (30 + 2 * length(fit$data$visits)) * n * length(numbers))
  drawn <- run_task(
    fit, "samples", c(inputs$options, size = n, seed = seed),
    c(inputs$arrays, list(samples = numbers))
  )
  drawn$levels <- matrix(drawn$levels, length(drawn$end), byrow = TRUE)
  lapply(
    seq_along(numbers) - 1, function(k) sample_frame(fit, lapply(drawn, take, k * n + seq_len(n)))
  )
}

#' @param fit A fit, or a design from `as_truth()`.
#' @param drawn List. The engine's histories of one sample.
#' @noRd
sample_frame <- function(fit, drawn) {
  size <- max(1, length(fit$rows))
  own <- drawn$subject %% size + 1
  until <- function(time) pmin(time, drawn$end)
  outcome <- Filter(Negate(is.null), list(
    time1 = until(drawn$onset), event1 = as.integer(is.finite(drawn$onset)), time2 = drawn$end,
    event2 = as.integer(drawn$cause >= 0), entry = if (has_entry(fit)) entry_times(fit$data)[own],
    last_healthy = if (!is.null(fit$data$last_healthy)) until(drawn$onset),
    cause = if (has_causes(fit)) factor(c(NA, fit$causes)[drawn$cause + 2], fit$causes),
    time_l = if (!is.null(fit$data$confounder_seen)) until(drawn$changed),
    event_l = if (!is.null(fit$data$confounder_seen)) as.integer(is.finite(drawn$changed))
  ))
  values <- lapply(covariate_values(fit), take, own)
  if (!is.null(fit$arms) && is.null(values[[fit$treatment]])) {
    arm <- drawn$subject %/% size
    values <- c(stats::setNames(list(drawn_arms(fit, arm)), fit$treatment), values)
  }
  columns <- c(outcome, values)
  names(columns) <- make.unique(names(columns))
  frame <- as_frame(columns, length(own))
  if (is.null(fit[["confounder"]])) frame else
    visit_rows(fit, frame, cbind(fit$data$visit_levels[own, 1], drawn$levels))
}

#' The treatment's values in some arms, such that a new fit takes the same arm as its control
#' @param fit A fit with arms.
#' @param arm Integer vector.
#' @noRd
drawn_arms <- function(fit, arm) {
  if (identical(fit$arm_values, as.character(seq_along(fit$arms) - 1))) as.integer(arm) else
    factor(fit$arm_values[arm + 1], fit$arm_values)
}

#' A start-stop row for each period in which a subject is followed
#' @param fit A fit with a confounder at visits.
#' @param frame Data frame with a row for each subject.
#' @param levels Integer matrix with a column for each period.
#' @noRd
visit_rows <- function(fit, frame, levels) {
  id <- rep(seq_len(nrow(frame)), each = ncol(levels))
  start <- pmax(c(0, fit$data$visits), (frame[["entry"]] %||% (0 * frame$time2))[id])
  stop <- pmin(c(fit$data$visits, Inf), frame$time2[id])
  rows <- cbind(id, frame[id, , drop = FALSE], tstart = start, tstop = stop, row.names = NULL)
  rows[[fit$confounder$name]] <- factor(fit$confounder$levels[t(levels) + 1], fit$confounder$levels)
  rows <- rows[is_later(stop, start) | (frame$time2[id] == 0 & !duplicated(id)), ]
  structure(rows, row.names = seq_len(nrow(rows)))
}
