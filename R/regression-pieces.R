# A call such as `log(age + illness_time)` or `cut(age + illness_time, breaks)` gives each subject
# a curve of their own in the time of illness. It is cut into pieces on which it is a polynomial,
# and evaluated at a few nodes of each.

# Chebyshev's extreme points, as shares of a piece.
piece_nodes <- (1 - cospi(0:8 / 8)) / 2

#' Cut the onsets, for each subject, into pieces where their columns are polynomials
#' @param fit A regression fit.
#' @param subjects List from `prediction_subjects()`.
#' @param onsets Double vector, ascending.
#' @return `NULL` if that cannot be done, or gains nothing. Else an integer matrix of pieces, in
#'   order: `who` has each, and the positions of its `first` and `last` onsets.
#' @noRd
onset_pieces <- function(fit, subjects, onsets) {
  design <- fit$designs$death_after
  switches <- onset_switches(as.list(attr(design$terms, "predvars"))[-1], design$onsets)
  if (is.null(switches)) {
    return(NULL)
  }
  constants <- list2env(design$constants, parent = baseenv())
  positions <- function(who, at) {
    variables <- anchored_variables(design, variables_after_illness(fit, subjects, who, at))
    values <- lapply(switches, function(switch) {
      utils::tail(as.numeric(eval(switch, variables, constants)), length(who))
    })
    matrix(as.numeric(unlist(values)), length(who))
  }
  columns <- scaled_columns(fit)
  all <- seq_along(subjects$rows)
  pieces <- list()
  for (batch in split(all, all %/% 2000)) {
    most <- length(batch) * min(500, length(onsets) / length(piece_nodes))
    # What goes wrong for a subject is reported by the prediction itself.
    own <- tryCatch(suppressWarnings({
      between <- between_switches(positions, batch, onsets, most)
      polynomial_pieces(function(who, at) columns(subjects, who, at), between, onsets, most)
    }), error = function(e) NULL)
    if (is.null(own)) {
      return(NULL)
    }
    pieces <- c(pieces, list(own[order(own[, "who"], own[, "first"]), , drop = FALSE]))
  }
  do.call(rbind, pieces)
}

#' The pieces over which no switch changes, by bisection
#' @param positions Function of subjects and a time for each. Gives a column for each switch.
#' @param who Integer vector of subjects.
#' @param onsets Double vector, ascending.
#' @param most Number. With more pieces than this, the result is `NULL`.
#' @noRd
between_switches <- function(positions, who, onsets, most) {
  open <- cbind(who, first = 1L, last = length(onsets))
  starts <- open
  while (nrow(open) > 0) {
    if (nrow(starts) + nrow(open) > 2 * most) {
      return(NULL)
    }
    early <- positions(open[, "who"], onsets[open[, "first"]])
    late <- positions(open[, "who"], onsets[open[, "last"]])
    moves <- rowSums(early != late | is.na(early) != is.na(late), na.rm = TRUE) > 0
    found <- open[, "last"] - open[, "first"] <= 1
    starts <- rbind(starts, open[moves & found, c("who", "last", "last"), drop = FALSE])
    open <- halves(open[moves & !found, , drop = FALSE], 0L)
  }
  starts <- starts[order(starts[, "who"], starts[, "first"]), , drop = FALSE]
  following <- c(starts[-1, "first"], 1L)
  starts[, "last"] <- ifelse(following == 1, length(onsets), following - 1L)
  starts
}

#' Halve pieces until the two highest Chebyshev coefficients of every column are under 1e-6
#' @param columns Function of subjects and a time for each. Gives a matrix.
#' @param open Matrix of pieces, or `NULL`.
#' @param onsets,most As for `between_switches()`.
#' @noRd
polynomial_pieces <- function(columns, open, onsets, most) {
  size <- length(piece_nodes)
  highest <- solve(cos(outer(acos(2 * piece_nodes - 1), seq_len(size) - 1)))[size - 0:1, ]
  done <- NULL
  while (NROW(open) > 0) {
    if (NROW(done) + nrow(open) > most) {
      return(NULL)
    }
    now <- seq_len(min(nrow(open), 30000))
    pieces <- open[now, , drop = FALSE]
    values <- matrix(columns(rep(pieces[, "who"], each = size), node_times(pieces, onsets)), size)
    wrong <- colSums(abs(highest %*% values)) > 1e-6 | colSums(is.na(values)) %% size > 0
    wrong <- rowSums(matrix(wrong, length(now)), na.rm = TRUE) > 0 &
      pieces[, "last"] > pieces[, "first"]
    done <- rbind(done, pieces[!wrong, , drop = FALSE])
    open <- rbind(open[-now, , drop = FALSE], halves(pieces[wrong, , drop = FALSE], 1L))
  }
  done
}

#' @param pieces Matrix of pieces.
#' @param gap Integer. From the last onset of the one half to the first of the other.
#' @noRd
halves <- function(pieces, gap) {
  middle <- (pieces[, "first"] + pieces[, "last"]) %/% 2L
  early <- late <- pieces
  early[, "last"] <- middle
  late[, "first"] <- middle + gap
  rbind(early, late)
}

#' The nodes of one piece after another, none of which rounding takes past an end
#' @param pieces Matrix of pieces.
#' @param onsets Double vector, ascending.
#' @noRd
node_times <- function(pieces, onsets) {
  low <- rep(onsets[pieces[, "first"]], each = length(piece_nodes))
  high <- rep(onsets[pieces[, "last"]], each = length(piece_nodes))
  pmin(high, pmax(low, low * (1 - piece_nodes) + high * piece_nodes))
}
