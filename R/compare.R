#' Fits side by side
#'
#' Sets the effects of several fits in one table and one forest plot. Fits can differ in two ways.
#' Those that ask *different questions* need not agree: they have another estimand, other arms,
#' other subjects or weights, or start at another time. Those that ask one question *assume*
#' different things, and their spread shows how much the answer depends on that. The printout and
#' the plot group the fits by question, and say what each assumes.
#'
#' Subjects who were left out for missing values still belong to the question. So complete cases and
#' imputations stand together, as two assumptions.
#'
#' @param fits Named list of up to 50 fits with effects, or pools of them.
#' @param times Numeric vector. The default is the last round time at which every fit has a fair
#'   number at risk.
#' @param ... Further arguments of [scr_effects()]. Each fit gives those of `estimand` that it has.
#'   Must be empty for the plots.
#' @param x,object The result of `scr_compare()`.
#' @param labels Named character vector. Your words, as in [plot()][plot.scr_fit].
#' @return A data frame of class `scr_compare`, with `fit` and then the columns of [scr_effects()].
#'   Its `plot()` is a ggplot.
#' @examples
#' fit <- scr_natural(Scr(time1, event1, time2, event2) ~ node4, scr_example("colon"), "trt")
#' fits <- list(weighted = fit, robust = update(fit, estimator = "robust"))
#' fits$reset <- update(fit, clock = "reset")
#' scr_compare(fits, times = 1825)
#' plot(scr_compare(fits, times = 1825))
#' @order 1
#' @export
scr_compare <- function(fits, times = NULL, ...) {
  check_named_fits(fits)
  open <- function(times) {
    Map(function(fit, name) named_conditions(name, open_among(fit, times, ...)), fits, names(fits))
  }
  opened <- open(times %||% min(vapply(suppressWarnings(open(NULL)), function(one) {
    max(shown_times(one$fit))
  }, 0)))
  fits <- lapply(opened, `[[`, "fit")
  requests <- lapply(opened, `[[`, "request")
  each <- Map(function(fit, request, name) {
    named_conditions(name, {
      warned <- length(c(fit$notes, warn_cautions(fit, request))) > 0
      structure(cbind(fit = name, effect_frame(fit, request)), warned = warned)
    })
  }, fits, requests, names(fits))
  columns <- union(names(each[[which.max(lengths(each))]]), unlist(lapply(each, names)))
  effects <- do.call(rbind, unname(Map(function(own, fit) {
    own$treated <- own$treated %||% fit$arm_values[compared_arms(fit)[2] + 1]
    replace(own, setdiff(columns, names(own)), NA)[columns[order(columns == "treated")]]
  }, each, fits)))
  structure(effects, class = c("scr_compare", "data.frame"), about = list(
    request = requests[[1]],
    fits = Map(comparison_facts, fits, requests, populations(fits), lapply(each, attr, "warned"))
  ))
}

#' @param fits Any object. The user's.
#' @noRd
check_named_fits <- function(fits) {
  listed <- is.list(fits) && !is.object(fits) && length(fits) > 0
  if (!listed || is.null(names(fits)) || any(names(fits) %in% c("", NA)) ||
        anyDuplicated(names(fits))) {
    abort(
      "argument", "`fits` must be a list of fits, each under a name of its own.\nWrite it as ",
      "`list(crude = fit1, adjusted = fit2)`."
    )
  }
  check_limit("fits", length(fits), "Compare fewer at a time.")
}

#' Evaluate code, with a name before each of our warnings and errors
#' @param name String.
#' @param code Any expression.
#' @noRd
named_conditions <- function(name, code) {
  named <- function(condition) {
    condition$message <- paste0("In ", quoted(name), ": ", conditionMessage(condition))
    condition
  }
  withCallingHandlers(code, semicomp_error = \(e) stop(named(e)), semicomp_warning = function(w) {
    warning(named(w))
    invokeRestart("muffleWarning")
  })
}

#' Open one of the fits, for those of the estimands that it has
#' @param fit Any object.
#' @param times,... The user's.
#' @noRd
open_among <- function(fit, times, ...) {
  arguments <- list(...)
  own <- intersect(arguments[["estimand"]], open_pooled(fit)$estimands %||% "hazard")
  if (length(own) > 0) arguments$estimand <- own
  open_effects(fit, "`scr_compare()`", times, arguments)
}

#' For each fit, the number of the first that is to the same subjects under the same weights
#' @param fits List of fits.
#' @noRd
populations <- function(fits) {
  vapply(fits, function(fit) Position(function(other) same_population(other, fit), fits), 0L)
}

#' @param first,second Mediation fits.
#' @noRd
same_population <- function(first, second) {
  fits <- list(first, second)
  common <- intersect(first$rows, second$rows)
  eligible <- lapply(fits, function(fit) sort(c(fit$rows, fit$omitted)))
  # A pool's fits may have been given other rows, and any fit the same subjects in another order.
  at <- if (identical(eligible[[1]], eligible[[2]])) lapply(fits, \(fit) match(common, fit$rows))
  subjects <- function(fit, own) {
    table <- c(fit_outcomes(fit)[c("time2", "event2")], list(weights = fit$data$weights))
    table <- lapply(table, `[`, own %||% TRUE)
    table$weights <- proportions(table$weights)
    lapply(table, `[`, do.call(order, unname(table)))
  }
  alike <- function(at) isTRUE(all.equal(subjects(first, at[[1]]), subjects(second, at[[2]])))
  alike(NULL) || (!is.null(at) && alike(at))
}

# What a result keeps of its fit, to be shown in the user's words.
shown_fields <- c("labels", "arms", "arm_values", "treatment", "compared")

#' What a comparison keeps of a fit: its words, what it asks and what it assumes
#' @param fit A mediation fit, or a pool's stand-in.
#' @param request List from `read_request()`.
#' @param population Integer, from `populations()`.
#' @param warned Logical. Whether the fit or its effects did.
#' @noRd
comparison_facts <- function(fit, request, population, warned) {
  about <- about_estimands(fit, request$estimands)
  c(fit[intersect(shown_fields, names(fit))], list(
    words = stats::setNames(about$words, about$name), population = population,
    subjects = length(fit$rows) + length(fit$omitted), weighted = is_weighted(fit),
    start = start_time(fit), confounder = confounder_at_start(fit),
    assumes = assumption_text(fit), warned = warned,
    rows = if (!is.null(request$x)) row_titles(fit, request$newdata)
  ))
}

#' @param fit A mediation fit, or a pool's stand-in.
#' @noRd
assumption_text <- function(fit) {
  terms <- unique(unlist(lapply(fit$designs, function(design) {
    c(attr(design$terms, "term.labels"), names(attr(design$groups$terms, "dataClasses")))
  })))
  paste(collapse = "; ", c(
    traits(fit)$title,
    if (length(terms) == 0) "no covariates" else paste0(
      enumerate(terms), if (!is.null(unused_covariates(fit))) ", only to balance the arms"
    ),
    paste0("the ", illness_clock(fit), " clock", if (isTRUE(fit$timed)) " and the time of illness"),
    if (has_confounder(fit)) "a later confounder",
    if (has_frailty(fit)) "a frailty",
    if (is_pooled(fit)) counted(length(fit$imputations), "imputation"),
    if (length(fit$omitted) > 0) paste(whole_text(length(fit$omitted)), "incomplete left out")
  ))
}
