transitions <- c("illness", "death", "death_after")

transition_words <- c(
  illness = "illness", death = "death without illness", death_after = "death after illness"
)

#' What begins the names of the blocks that belong to each arm
#' @param fit An `scr_fit`.
#' @noRd
arm_prefixes <- function(fit) {
  others <- length(fit$arms) - 1
  c("control.", paste0("treated", if (others > 1) seq_len(others), "."))
}

#' The arm that each of some blocks belongs to, from 1
#' @param fit An `scr_fit`.
#' @param blocks Character vector.
#' @noRd
block_arms <- function(fit, blocks) match(sub("[.].*", ".", blocks), arm_prefixes(fit))

#' Put the subjects in the engine's form
#'
#' They are sorted by their own values, so that not even a bootstrap depends on the order of the
#' user's rows. The engine relies on the controls coming first.
#'
#' @param columns List of the response's columns, `weights`, `cluster` and the confounder's, and a
#'   list of what else tells subjects apart, their `history`.
#' @param arm Integer vector or `NULL`.
#' @param x Named list of model matrices.
#' @param levels Named list of integer vectors: the levels of stratified baselines.
#' @param repeated List of the `visits` and `visit_levels` of a confounder, or `NULL`.
#' @return A list of the `data`, and the `order` that sorted it.
#' @noRd
sorted_cohort <- function(columns, arm, x, levels, repeated = NULL) {
  size <- length(columns$time2)
  ill <- which(columns$event1)
  confounded <- which(columns$event_l %||% FALSE)
  late <- which(columns$entry > 0)
  ranked <- rank_times(
    c(columns$time2, columns$time1[ill], columns$time_l[confounded], columns$entry[late])
  )
  exit <- ranked$rank[seq_len(size)]
  data <- list(
    arm = arm, death_rank = exit, death_seen = columns$event2,
    illness_rank = replace(exit, ill, ranked$rank[size + seq_along(ill)]),
    illness_seen = columns$event1,
    confounder_rank = if (!is.null(columns$event_l)) {
      replace(exit, confounded, ranked$rank[size + length(ill) + seq_along(confounded)])
    },
    confounder_seen = columns$event_l,
    weights = if (is.null(columns$weights)) rep(1, size) else as.double(columns$weights),
    entry_first = if (length(late) > 0) {
      replace(integer(size), late, utils::tail(ranked$rank, length(late)) + 1L)
    },
    last_healthy = columns$last_healthy,
    death_cause = if (!is.null(columns$cause)) {
      pmax(0L, as.integer(columns$cause) - 1L, na.rm = TRUE)
    }
  )
  data <- c(data[lengths(data) > 0], levels)
  distinct <- if (length(x) > 1 && identical(x[[1]], x[[3]])) x[1] else x
  x$visit_levels <- distinct$visit_levels <- repeated$visit_levels
  keys <- c(
    data[names(data) != "death_cause"], unlist(lapply(distinct, matrix_columns), recursive = FALSE),
    columns$history, if (!is.null(columns$cluster)) list(cluster_key(columns$cluster)),
    data[names(data) == "death_cause"]
  )
  order <- do.call(order, c(unname(keys), method = "radix"))
  data <- lapply(c(data, x), take, order)
  if (!is.null(columns$weights)) {
    data$weights <- data$weights / max(data$weights)
    data$weights <- data$weights / mean(data$weights)
  }
  data$times <- ranked$times
  data$visits <- repeated$visits
  if (!is.null(data$last_healthy)) {
    # The engine compares these with the distinct times, which rounding may have moved.
    onset <- data$times[data$illness_rank + 1]
    data$last_healthy <- ifelse(is_later(onset, data$last_healthy), data$last_healthy, onset)
  }
  if (!is.null(columns$cluster)) data$cluster <- number_clusters(columns$cluster[order], data$arm)
  list(data = data, order = order)
}

#' @param x Matrix.
#' @noRd
matrix_columns <- function(x) lapply(seq_len(ncol(x)), function(k) x[, k])

#' @param cluster Vector of labels, of any type.
#' @noRd
cluster_key <- function(cluster) {
  if (is.numeric(cluster)) cluster else enc2utf8(as.character(cluster))
}

#' Number clusters from 0 in order of appearance
#' @param cluster Vector of labels.
#' @param arm Integer vector or `NULL`.
#' @noRd
number_clusters <- function(cluster, arm) {
  numbers <- match(cluster, unique(cluster)) - 1L
  if (any(vapply(split(numbers, arm %||% 0L), function(x) all(x == x[1]), NA))) {
    abort(
      "cluster", "`cluster` has only one value", if (!is.null(arm)) " in an arm", ", so no ",
      "variance can be estimated.\nName a smaller unit of independence."
    )
  }
  numbers
}

#' Which subjects make each transition
#' @param data List. A fit's data.
#' @noRd
transition_events <- function(data) {
  list(
    illness = data$illness_seen & !ill_at_entry(data),
    death = data$death_seen & !data$illness_seen,
    death_after = data$death_seen & data$illness_seen
  )
}

#' @param fit A fit with arms.
#' @param flag Logical vector. The subjects to count.
#' @noRd
count_by_arm <- function(fit, flag) tabulate(fit$data$arm[flag] + 1, length(fit$arms))

#' The numbers of subjects and of each transition, per arm if there are arms
#' @param fit An `scr_fit`.
#' @noRd
transition_counts <- function(fit) {
  counts <- mean_counts(lapply(each_fit(fit), function(one) {
    group <- (one$data$arm %||% integer(length(one$rows))) + 1L
    flags <- c(TRUE, transition_events(one$data))
    do.call(cbind, lapply(flags, function(flag) tabulate(group * flag, max(group))))
  }))
  list2DF(c(
    list(arm = fit$arms %||% "All subjects"),
    stats::setNames(matrix_columns(counts), c("subjects", transitions))
  ))
}

#' @param transition String. One of `transitions`.
#' @param data List or `NULL`. A fit's data.
#' @noRd
abort_no_events <- function(transition, data = NULL) {
  # Illnesses at the time of death suggest a composite endpoint, which no other fit would mend.
  sudden <- any(data$illness_seen & data$death_seen & data$illness_rank == data$death_rank)
  abort(
    "events", "No subject makes the transition ", ticked(transition), " (",
    transition_words[[transition]], "), so its hazard cannot be modelled.\nCheck the indicators ",
    "in `Scr()`",
    if (transition == "death") {
      ". If the first pair is progression-free survival, add `composite = TRUE` there"
    }, ".",
    if (transition != "death" || !sudden) {
      paste0(" If they are right, ", fitters_text("outcomes"), " needs no such model.")
    }
  )
}

#' Where a fit's data hold the model matrix of a design
#' @param name String. The design's.
#' @noRd
matrix_name <- function(name) if (name == "x") name else paste0("x_", name)
