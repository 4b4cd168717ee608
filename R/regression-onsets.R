# A state prediction sums over every time of illness, so terms in that time would cost subjects
# times events. But as curves in that time, everyone's columns are combinations of a few. Those are
# found by empirical interpolation (Barrault, Maday, Nguyen and Patera, 2004), and a subject is then
# evaluated at only as many times as there are curves.

most_onset_curves <- 30

#' The curves that all subjects' columns of death after illness combine
#' @param fit A regression fit.
#' @param subjects List from `prediction_subjects()`.
#' @param onsets Double vector, ascending.
#' @return `NULL` if there are no few such curves, or nothing to gain. Else a list of `curves`, a
#'   matrix with a row per onset, and `cells`: each curve is 1 in its cell and 0 in those of the
#'   curves before it. The first is constant.
#' @noRd
onset_basis <- function(fit, subjects, onsets) {
  calls <- mixed_onset_calls(fit$designs$death_after)
  smooth <- all(vapply(calls, mixes_smoothly, NA, fit$designs$death_after))
  if (length(onsets) <= 100 || length(subjects$rows) < 8 || !smooth) {
    return(NULL)
  }
  ill <- which(fit$data$illness_seen)
  x <- fit$data$x_death_after[ill, , drop = FALSE]
  sizes <- apply(x, 2, function(column) diff(range(column, na.rm = TRUE)))
  sizes[sizes == 0] <- 1
  # What goes wrong for a subject who was asked for is reported by the prediction itself.
  columns <- function(subjects, who, at) {
    each <- rep(who, each = length(at))
    values <- tryCatch(
      suppressWarnings(columns_after_illness(fit, subjects, each, rep(at, length(who)))),
      semicomp_error = function(e) NULL
    )
    if (!is.null(values)) matrix(values / rep(sizes, each = length(each)), length(at))
  }
  # A column that is a covariate times a curve shows that curve wherever it is not zero.
  own <- prediction_subjects(fit, NULL)
  basis <- list(curves = matrix(1, length(onsets)), cells = 1L)
  for (who in match(ill[unique(apply(abs(x), 2, which.max))], own$own)) {
    basis <- wider_basis(basis, columns(own, who, onsets))
  }
  rows <- if (length(calls) > 0) seq_along(subjects$rows) else integer()
  for (batch in split(rows, rows %/% 4000)) {
    of_batch <- function(who, at) columns(subjects, batch[who], at)
    basis <- basis_for_batch(basis, of_batch, onsets, length(batch))
  }
  basis
}

#' Add what some curves have beyond a basis
#' @param basis List from `onset_basis()`, or `NULL`.
#' @param curves Matrix with a row per onset, or `NULL`.
#' @param least Number. What a curve may have left over.
#' @noRd
wider_basis <- function(basis, curves, least = 1e-9) {
  if (is.null(basis) || is.null(curves) || !all(is.finite(curves))) {
    return(NULL)
  }
  known <- basis$cells
  left <- curves - basis$curves %*%
    forwardsolve(basis$curves[known, , drop = FALSE], curves[known, , drop = FALSE])
  while (max(abs(left)) > least) {
    at <- arrayInd(which.max(abs(left)), dim(left))
    curve <- replace(left[, at[2]] / left[at], basis$cells, 0)
    basis <- list(curves = cbind(basis$curves, curve), cells = c(basis$cells, at[1]))
    left <- left - outer(curve, left[at[1], ])
  }
  if (length(basis$cells) <= most_onset_curves) basis
}

#' Widen a basis until it gives some subjects' columns, at 64 onsets, to 1e-5 of their range
#' @param basis List from `onset_basis()`, or `NULL`.
#' @param columns Function of subjects and onsets. Gives a curve for each, by subject within column.
#' @param onsets Double vector, ascending.
#' @param count Integer. The number of subjects.
#' @noRd
basis_for_batch <- function(basis, columns, onsets, count) {
  checks <- findInterval(seq(onsets[1], max(onsets), length.out = 24), onsets)
  checks <- unique(c(round(seq(1, length(onsets), length.out = 42)), checks))
  values <- if (!is.null(basis)) columns(seq_len(count), onsets[checks])
  if (is.null(values) || !all(colMeans(is.na(values)) %in% 0:1)) {
    return(NULL)
  }
  values[is.na(values)] <- 0
  who <- rep_len(seq_len(count), ncol(values))
  for (attempt in seq_len(most_onset_curves)) {
    axes <- qr.Q(qr(basis$curves[checks, , drop = FALSE], LAPACK = TRUE))
    left <- values - axes %*% crossprod(axes, values)
    wrong <- colSums(abs(left) > 1e-5) > 0
    if (!any(wrong)) {
      return(basis)
    }
    basis <- wider_basis(basis, columns(who[which.max(colSums(left^2) * wrong)], onsets), 3e-6)
    if (is.null(basis)) break
    values <- values[, wrong, drop = FALSE]
    who <- who[wrong]
  }
  NULL
}

#' Whether some expressions hold both the time of illness and a covariate
#' @param calls List of expressions.
#' @param design List. That of death after illness.
#' @noRd
mixes_onset <- function(calls, design) {
  used <- intersect(unlist(lapply(calls, all.vars)), design$variables)
  any(used %in% design$onsets) && !all(used %in% design$onsets)
}

#' The terms that do
#' @param design List. That of death after illness.
#' @noRd
mixed_onset_terms <- function(design) {
  Filter(function(members) mixes_onset(members, design), term_members(design$terms))
}

#' The single calls that do, such as `log(age + illness_time)`
#' @param design List. That of death after illness.
#' @noRd
mixed_onset_calls <- function(design) {
  if (length(design$onsets) > 0) {
    Filter(function(call) mixes_onset(list(call), design), unlist(mixed_onset_terms(design)))
  }
}

#' Whether a call joins the two by smooth functions alone, so that no step hides between checks
#' @param call Expression.
#' @param design List. That of death after illness.
#' @noRd
mixes_smoothly <- function(call, design) {
  if (!mixes_onset(list(call), design)) {
    return(TRUE)
  }
  smooth <- c(
    "+", "-", "*", "/", "^", "(", "I", "exp", "log", "log1p", "log2", "log10", "sqrt", "scale",
    "poly", "ns", "nsk", "rcs", "as.numeric"
  )
  sub(".*::", "", deparse1(call[[1]])) %in% smooth &&
    all(vapply(as.list(call)[-1], mixes_smoothly, NA, design))
}
