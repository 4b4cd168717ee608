#' The curves that need the consequences of an event from an arm in which it never happened
#' @param fit A fit of two arms, or a comparison.
#' @param estimands Character vector.
#' @return Their numbers, from 0.
#' @noRd
undefined_worlds <- function(fit, estimands) {
  if (is_exposed(fit)) {
    return(NULL)
  }
  none <- eventless(fit)
  arms <- world_arms(rep(fit[["worlds"]] %||% usual_worlds, length(estimands))) + 1L
  estimand <- rep(estimands, each = world_count(fit))
  arms[estimand == "separable", "confounder"] <- arms[estimand == "separable", "illness"]
  lacks <- function(event, column) c(TRUE, none[[event]])[arms[, column] + 1]
  needs <- function(event, user, its_own) {
    !lacks(event, event) & lacks(event, user) & !lacks(its_own, user)
  }
  dies <- !any(fit$options$outcome %in% c("illness", "death_healthy"))
  by_confounder <- needs(
    "confounder", "illness", "illness"
  ) | needs("confounder", "death", "death") |
    needs("confounder", "death_after", "death")
  which(
    dies & needs("illness", "death_after", "death") | estimand != "marginal" & by_confounder
  ) - 1
}

#' From when the risks of some worlds could be hiding more than their margins
#' @param fit A comparison from `comparisons()`.
#' @param worlds Character vector.
#' @param prevalence Logical vector. Whether each borrows the prevalence of illness.
#' @param asked Integer vector of levels to judge each alone, or `NULL` for the sample.
#' @param until Number. The last time that matters.
#' @return A list from `hidden_from()`, with each result's `world`.
#' @noRd
hidden_in_worlds <- function(fit, worlds, prevalence, asked, until) {
  # The values of a continuous exposure share the whole cohort's follow-up.
  if (is.null(fit$data$arm)) fit[c("arms", "data")] <- list(
    "", c(fit$data, list(arm = 0L * fit$rows))
  )
  count <- length(fit$arms)
  levels <- fit$data$level_x %||% 0L
  sizes <- matrix(tabulate(count * levels + fit$data$arm + 1L, count * (max(levels) + 1L)), count)
  level <- rep(asked %||% (seq_len(ncol(sizes)) - 1L), length(worlds))
  line <- rep(seq_along(worlds), each = length(level) / length(worlds))
  groups <- count * level + pmin(world_arms(worlds)[line, transitions, drop = FALSE], count - 1L)
  shares <- if (is.null(asked) && ncol(sizes) > 1) proportions(rowsum(fit$data$weights, levels))
  result <- if (is.null(asked)) line else seq_along(line)
  subjects <- if (is.null(asked)) rep(min(rowSums(sizes)), length(worlds)) else
    sizes[groups[, "death"] + 1]
  hidden <- hidden_from(fit, c(stats::setNames(matrix_columns(groups), transitions), list(
    prevalence = prevalence[line], result = result - 1L,
    weight = shares[level + 1] %||% rep(1, length(line))
  )), subjects, states = !is.null(fit$options$outcome), until)
  c(hidden, list(world = worlds[line][!duplicated(result)]))
}

#' What must be said of effects or curves that need a hazard which the data do not show
#' @param fit A comparison from `comparisons()`.
#' @param request,curves As for `caution_texts()`.
#' @noRd
unsupported_text <- function(fit, request, curves) {
  arms <- c("0000", "1111")
  mixed <- setdiff(if (curves) usual_worlds else unlist(split_effects(fit, request)), arms)
  mixed <- grep(".", mixed, fixed = TRUE, invert = TRUE, value = TRUE)
  kinds <- unique(request$estimands == "prevalence")
  stratified <- !is.null(fit$data$level_x)
  given <- !is_later(request$times, fit$follow_up) | gives(fit, "extrapolation")
  until <- max(request$times[given], 0)
  in_levels <- unobserved_levels_text(fit, request$newdata, until)
  if (!is.null(in_levels)) {
    return(in_levels)
  }
  hidden <- hidden_in_worlds(
    fit, c(arms, rep(mixed, length(kinds))), c(FALSE, FALSE, rep(kinds, each = length(mixed))),
    if (stratified) unique(attr(request$x, "level")), until
  )
  reached <- hidden$time < until
  if (!any(reached)) {
    return(abolished_text(fit, request, until))
  }
  k <- order(!reached, !hidden$world %in% arms, hidden$time)[1]
  own <- hidden$world[k] %in% arms
  remedies <- c(
    "earlier times", "the other `reference`", "a later `from`",
    paste0("fewer levels in `", level_term, "()`")
  )[c(TRUE, !own & !curves, own & has_entry(fit) & !is_exposed(fit), stratified)]
  whose <- if (!is.null(fit$data$arm)) paste0(" of one arm", if (stratified) " in a stratum")
  paste0(
    "From time ", number_text(hidden$time[k]), ", ",
    if (own) "the risk in an arm" else "the split into direct and indirect",
    " is not supported by the data: it needs ",
    unknown_hazard_text(fit, hidden$transition[k], whose), ". Use ", enumerate(remedies, "or"), "."
  )
}

#' The same of a regression's strata, under either value of the variable whose effects it gives
#' @param fit A comparison from `comparisons()`.
#' @param newdata Data frame or `NULL`.
#' @param until Number. The last time that matters.
#' @noRd
unobserved_levels_text <- function(fit, newdata, until) {
  base <- fit$exposure$base
  if (!any(paste0("level_", transitions) %in% names(base$data))) {
    return(NULL)
  }
  groups <- prediction_groups(base, with_warnings_kept(exposed_subjects(fit, newdata))$value)
  groups <- lapply(groups, function(codes) replace(codes, is.na(codes), 0L))
  hidden <- if (!is.null(newdata)) {
    hidden_for(base, groups, until)
  } else {
    value <- rep(0:1, each = length(base$rows))
    kind <- as.integer(in_order(do.call(paste, c(groups, list(value)))))
    populations <- lapply(c(groups, list(result = value)), `[`, !duplicated(kind))
    populations$weight <- as.vector(rowsum(rep(proportions(base$data$weights), 2), kind))
    hidden_from(base, populations, rep(length(base$rows), 2), !is.null(fit$options$outcome), until)
  }
  k <- which.min(hidden$time)
  if (hidden$time[k] < until) {
    paste0(
      "From time ", number_text(hidden$time[k]), ", the risk is not supported by the data: it ",
      "needs ", unknown_hazard_text(base, hidden$transition[k], " in a stratum"), ". Use earlier ",
      "times, or fewer levels in `", level_term, "()`."
    )
  }
}

#' With illness abolished, all who live are healthy, and need that hazard of death to the end
#' @param fit,request As for `unsupported_text()`.
#' @param until Number. The last time that matters.
#' @noRd
abolished_text <- function(fit, request, until) {
  if (request$split != "four") {
    return(NULL)
  }
  healthy <- utils::modifyList(fit$data, list(death_rank = fit$data$illness_rank))
  last <- follow_up(healthy)
  if (is_later(until, last)) {
    paste0(
      "From time ", number_text(last),
      ", the risk without illness is not supported by the data: it ",
      "needs ", unknown_hazard_text(fit, "death", " of one arm"), ". Use earlier times."
    )
  }
}

#' Warn of levels in which only one arm has anyone ill
#' @param fit A mediation fit with a model of death after illness.
#' @noRd
note_unmatched_levels <- function(fit) {
  labels <- fit$designs$x$groups$labels
  if (length(labels) == 0) {
    return(fit)
  }
  some_ill <- function(z) {
    (seq_along(labels) - 1) %in% fit$data$level_x[fit$data$illness_seen & fit$data$arm == z]
  }
  arms_with_ill <- Reduce(`+`, lapply(seq_along(fit$arms) - 1, some_ill))
  unmatched <- labels[!arms_with_ill %in% c(0, length(fit$arms))]
  if (length(unmatched) == 0) {
    return(fit)
  }
  add_note(
    fit, "support", "In the level ", enumerate(quoted(unmatched)), " only one arm has anyone ill, ",
    "so the other's hazard of death after illness is taken as 0 there. Merge such levels."
  )
}
