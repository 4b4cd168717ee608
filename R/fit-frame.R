#' @rdname formula.scr_fit
#' @importFrom stats terms model.frame
#' @export
terms.scr_fit <- function(x, ...) {
  formula <- stats::formula(x)
  formula[[3]] <- joined(lapply(formula_parts(formula, c(1, 3)), function(part) {
    if (is.call(part)) call("(", part) else part
  }), "+")
  stats::terms(stats::formula(stats::terms(formula, simplify = TRUE)), specials = level_term)
}

#' @rdname formula.scr_fit
#' @export
model.frame.scr_fit <- function(formula, ...) {
  check_dots(...)
  fit <- open_fit(formula)
  sorted <- order(fit$rows)
  outcomes <- lapply(fit_outcomes(fit), `[`, sorted)
  if (!has_entry(fit)) outcomes$entry <- NULL
  if (is.null(fit$data$last_healthy)) outcomes$last_healthy <- NULL
  if (has_causes(fit)) {
    outcomes$cause <- factor(fit$causes, fit$causes)[fit$data$death_cause[sorted] + 1]
  }
  # What was questionable in them was said when the fit was made.
  response <- suppressWarnings(
    do.call(Scr, c(outcomes, composite = FALSE)), classes = "semicomp_warning"
  )
  frames <- unname(lapply(names(fit$designs), own_frame, fit = fit))
  columns <- c(
    stats::setNames(list(response), deparse1(fit$formula$call[[2]])),
    if (!is.null(fit$arms)) stats::setNames(list(arm_factor(fit)), fit$treatment),
    do.call(c, frames), if (is_weighted(fit)) list(`(weights)` = fit$data$weights[sorted]),
    if (!is.null(fit$data$cluster)) list(`(cluster)` = fit$data$cluster[sorted] + 1L)
  )
  structure(
    as_frame(columns[!duplicated(names(columns))], length(sorted)),
    row.names = make.unique(as.character(fit$rows[sorted])), terms = stats::terms(fit),
    na.action = stats::na.action(fit)
  )
}

#' @rdname formula.scr_fit
#' @importFrom stats na.action
#' @export
na.action.scr_fit <- function(object, ...) {
  fit <- open_fit(object)
  if (length(fit$omitted) > 0) {
    structure(
      stats::setNames(fit$omitted, fit$omitted),
      class = if (is.null(fit[["padded"]])) "omit" else "exclude"
    )
  }
}

#' @importFrom stats model.matrix
#' @export
model.matrix.scr_fit <- function(object, ...) {
  abort("fit", "This fit has no one model matrix.\nMake yours from `model.frame(fit)`.")
}

#' The arms of a fit's subjects, in the order of the data
#' @param fit A fit with a treatment.
#' @noRd
arm_factor <- function(fit) {
  factor(fit$data$arm[order(fit$rows)], seq_along(fit$arms) - 1, fit$arm_values)
}

#' One design's variables for a fit's subjects, in the order of the data
#' @param fit An `scr_fit`.
#' @param name String. The design's.
#' @return A named list. A term that only death after illness has is `NA` for the others.
#' @noRd
own_frame <- function(fit, name) {
  design <- fit$designs[[name]]
  if (!all(design$variables %in% names(fit$variables))) {
    abort("format", "This fit was saved without its variables.\nRefit it with this version.")
  }
  sorted <- order(fit$rows)
  third <- name == "death_after" && !identical(design, fit$designs$illness)
  own <- if (third && is.null(fit$arms)) sorted[may_be_ill(fit_outcomes(fit))[sorted]] else sorted
  terms <- structure(design$terms, .Environment = list2env(design$constants, parent = baseenv()))
  frame <- term_frame(terms, lapply(fit$variables[design$variables], take, own), length(own))
  codes <- fit$data[[paste0("level_", name)]][sorted]
  c(
    lapply(frame, take, match(sorted, own)),
    if (!is.null(codes)) {
      stats::setNames(
        list(factor(codes, seq_along(design$groups$labels) - 1, design$groups$labels)),
        paste0(level_term, "(", toString(names(attr(design$groups$terms, "dataClasses"))), ")")
      )
    }
  )
}

#' A fit's variables, but for the time of illness
#' @param fit An `scr_fit`.
#' @noRd
covariate_values <- function(fit) {
  fit$variables[setdiff(names(fit$variables), fit$designs$death_after$onsets)]
}
