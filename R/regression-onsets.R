# A state prediction sums over every time of illness, so terms in that time would cost subjects
# times events. But as curves in that time, most designs' columns are combinations of a few. Those
# are found by empirical interpolation (Barrault, Maday, Nguyen and Patera, 2004), and a subject is
# then evaluated at only as many times as there are curves. Other designs are cut into pieces.

#' The times of illness at which subjects' columns of death after illness are evaluated
#' @param fit A regression fit.
#' @param subjects List from `prediction_subjects()`.
#' @param onsets Double vector, ascending. Those that the prediction sums over.
#' @return A list of the `mean` number for a subject, and `of`, a function of some subjects'
#'   ascending positions. It gives the `onsets`, who among those has `each`, and the `per_row` and
#'   `arrays` by which the engine knows the rest.
#' @noRd
onset_layout <- function(fit, subjects, onsets) {
  design <- fit$designs$death_after
  if (length(design$onsets) == 0) {
    return(shared_layout(0))
  }
  if (traits(fit)$smooth || length(onsets) <= 100 || length(subjects$rows) < 8) {
    return(shared_layout(onsets))
  }
  mixed <- Filter(function(call) mixes_onset(list(call), design), unlist(mixed_onset_terms(design)))
  basis <- if (length(mixed) == 0) onset_basis(fit, onsets)
  if (!is.null(basis)) {
    arrays <- list(onset_curves = basis$curves, onset_cells = basis$cells - 1L)
    return(shared_layout(onsets[basis$cells], arrays))
  }
  pieces <- onset_pieces(fit, subjects, onsets)
  if (is.null(pieces)) shared_layout(onsets) else piece_layout(pieces, onsets)
}

#' @param onsets Double vector. Everyone's times.
#' @param arrays Named list or `NULL`.
#' @noRd
shared_layout <- function(onsets, arrays = NULL) {
  list(mean = length(onsets), of = function(batch) {
    list(
      onsets = rep(onsets, length(batch)), each = rep(seq_along(batch), each = length(onsets)),
      per_row = length(onsets), arrays = arrays
    )
  })
}

#' @param pieces Matrix from `onset_pieces()`.
#' @param onsets Double vector, ascending.
#' @noRd
piece_layout <- function(pieces, onsets) {
  counts <- tabulate(pieces[, "who"])
  starts <- cumsum(counts) - counts + 1L
  list(mean = length(piece_nodes) * mean(counts), of = function(batch) {
    own <- pieces[sequence(counts[batch], starts[batch]), , drop = FALSE]
    list(
      onsets = node_times(own, onsets), per_row = length(piece_nodes),
      each = rep(seq_along(batch), length(piece_nodes) * counts[batch]),
      arrays = list(
        piece_starts = c(0L, cumsum(counts[batch])), piece_from = unname(own[, "first"]) - 1L,
        piece_to = unname(own[, "last"]), piece_nodes = piece_nodes
      )
    )
  })
}

#' A function like `columns_after_illness()`, in units of each column's range among the ill
#' @param fit A regression fit.
#' @noRd
scaled_columns <- function(fit) {
  x <- fit$data$x_death_after[fit$data$illness_seen, , drop = FALSE]
  sizes <- apply(x, 2, function(column) diff(range(column, na.rm = TRUE)))
  sizes[sizes == 0] <- 1
  function(subjects, each, onsets) {
    columns_after_illness(fit, subjects, each, onsets) / rep(sizes, each = length(each))
  }
}

#' The curves that all subjects' columns combine, if no call mixes the onset with a covariate
#' @param fit A regression fit.
#' @param onsets Double vector, ascending.
#' @return `NULL` if there are no few such curves. Else a list of `curves`, a matrix with a row per
#'   onset, and `cells`: each curve is 1 in its cell and 0 in those of the curves before it. The
#'   first is constant.
#' @noRd
onset_basis <- function(fit, onsets) {
  ill <- which(fit$data$illness_seen)
  columns <- scaled_columns(fit)
  own <- prediction_subjects(fit, NULL)
  basis <- list(curves = matrix(1, length(onsets)), cells = 1L)
  # A column that is a covariate times a curve shows that curve wherever it is not zero.
  largest <- apply(abs(fit$data$x_death_after[ill, , drop = FALSE]), 2, which.max)
  for (who in match(ill[unique(largest)], own$own)) {
    # What goes wrong for a subject who was asked for is reported by the prediction itself.
    basis <- wider_basis(basis, tryCatch(
      suppressWarnings(columns(own, rep(who, length(onsets)), onsets)),
      semicomp_error = function(e) NULL
    ))
  }
  basis
}

#' Add what some curves have beyond a basis
#' @param basis List from `onset_basis()`, or `NULL`.
#' @param curves Matrix with a row per onset, or `NULL`.
#' @noRd
wider_basis <- function(basis, curves) {
  if (is.null(basis) || is.null(curves) || !all(is.finite(curves))) {
    return(NULL)
  }
  known <- basis$cells
  left <- curves - basis$curves %*%
    forwardsolve(basis$curves[known, , drop = FALSE], curves[known, , drop = FALSE])
  while (max(abs(left)) > 1e-9) {
    at <- arrayInd(which.max(abs(left)), dim(left))
    curve <- replace(left[, at[2]] / left[at], basis$cells, 0)
    basis <- list(curves = cbind(basis$curves, curve), cells = c(basis$cells, at[1]))
    left <- left - outer(curve, left[at[1], ])
  }
  if (length(basis$cells) <= 30) basis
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
