#' The curves that need death after illness from an arm in which nobody was ever ill
#' @param fit A mediation fit.
#' @return Their numbers, from 0.
#' @noRd
undefined_worlds <- function(fit) {
  if (!is.null(fit$undefined) || any(fit$options$outcome %in% c("illness", "death_healthy"))) {
    return(fit$undefined)
  }
  some <- tabulate(fit$data$arm[fit$data$illness_seen] + 1, 2) > 0
  if (some[1] != some[2]) 4 * (seq_along(fit$estimands) - 1) + 1 + some[1]
}

#' From when the risks of some worlds could be hiding more than their margins
#' @param fit A mediation fit.
#' @param worlds Integer vector. Their numbers, from 0 to 3.
#' @param prevalence Logical vector. Whether each borrows the prevalence of illness.
#' @param asked Integer vector of levels to judge each alone, or `NULL` for the sample.
#' @param until Number. The last time that matters.
#' @return A list from `hidden_from()`, with each result's `world`.
#' @noRd
hidden_in_worlds <- function(fit, worlds, prevalence, asked, until) {
  levels <- fit$data$level_x %||% 0L
  sizes <- matrix(tabulate(2L * levels + fit$data$arm + 1L, 2L * max(levels) + 2L), 2)
  level <- rep(asked %||% (seq_len(ncol(sizes)) - 1L), length(worlds))
  line <- rep(seq_along(worlds), each = length(level) / length(worlds))
  deaths <- 2L * level + worlds[line] %/% 2L
  shares <- if (is.null(asked) && ncol(sizes) > 1) proportions(rowsum(fit$data$weights, levels))
  result <- if (is.null(asked)) line else seq_along(line)
  subjects <- if (is.null(asked)) rep(min(rowSums(sizes)), length(worlds)) else sizes[deaths + 1]
  hidden <- hidden_from(fit, list(
    illness = 2L * level + worlds[line] %% 2L, death = deaths, death_after = deaths,
    prevalence = prevalence[line], result = result - 1L,
    weight = shares[level + 1] %||% rep(1, length(line))
  ), subjects, states = !is.null(fit$options$outcome), until)
  c(hidden, list(world = worlds[line][!duplicated(result)]))
}

#' What must be said of effects or curves that need a hazard which the data do not show
#' @param fit,request,curves As for `caution_texts()`.
#' @noRd
unsupported_text <- function(fit, request, curves) {
  mixed <- if (curves) 1:2 else 1L + (request$reference == "control")
  kinds <- unique(request$estimands == "prevalence")
  stratified <- !is.null(fit$data$level_x)
  given <- !is_later(request$times, fit$follow_up) | gives(fit, "extrapolation")
  until <- max(request$times[given], 0)
  hidden <- hidden_in_worlds(
    fit, c(0L, 3L, rep(mixed, length(kinds))), c(FALSE, FALSE, rep(kinds, each = length(mixed))),
    if (stratified) unique(attr(request$x, "level")), until
  )
  reached <- hidden$time < until
  if (!any(reached)) {
    return(NULL)
  }
  k <- order(!reached, hidden$world %in% 1:2, hidden$time)[1]
  own <- !hidden$world[k] %in% 1:2
  remedies <- c(
    "earlier times", "the other `reference`", "a later `from`",
    paste0("fewer levels in `", level_term, "()`")
  )[c(TRUE, !own & !curves, own & has_entry(fit), stratified)]
  whose <- paste0(" of one arm", if (stratified) " in a stratum")
  paste0(
    "From time ", number_text(hidden$time[k]), ", ",
    if (own) "the risk in an arm" else "the split into direct and indirect",
    " is not supported by the data: it needs ",
    unknown_hazard_text(fit, hidden$transition[k], whose), ". Use ", enumerate(remedies, "or"), "."
  )
}

#' Warn of levels in which only one arm has anyone ill
#' @param fit A mediation fit with a model of death after illness.
#' @noRd
note_unmatched_levels <- function(fit) {
  labels <- fit$designs$x$groups$labels
  some_ill <- function(z) {
    (seq_along(labels) - 1) %in% fit$data$level_x[fit$data$illness_seen & fit$data$arm == z]
  }
  unmatched <- labels[some_ill(0) != some_ill(1)]
  if (length(unmatched) == 0) {
    return(fit)
  }
  add_note(
    fit, "support", "In the level ", enumerate(quoted(unmatched)), " only one arm has anyone ill, ",
    "so the other's hazard of death after illness is taken as 0 there. Merge such levels."
  )
}
