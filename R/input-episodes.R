# Start-stop rows. A fit keeps them as its `episode_` arrays, and all else by subject.

#' Read the rows of each subject
#' @param id A quosure or `NULL`.
#' @param data Data frame.
#' @param rows Integer vector of the selected rows.
#' @return `NULL` without an `id`. Else a list of the `rows` in order, each one's `id`, `start`,
#'   `stop` and whether it is a subject's `first`, of the `columns` that these use, and of any
#'   `unit`.
#' @noRd
read_episodes <- function(id, data, rows) {
  id <- if (!is.null(id)) read_column_argument(id, "id", data)
  if (is.null(id$values)) {
    return(NULL)
  }
  if (!all(c("tstart", "tstop") %in% names(data))) {
    abort(
      "data", "With `id`, `data` needs the columns `tstart` and `tstop`.\nMake its rows with ",
      "`survival::tmerge()` or `scr_from_intervals(keep_rows = TRUE)`, or rename the columns."
    )
  }
  unit <- if (inherits(data[["tstop"]], "difftime")) units(data[["tstop"]])
  time <- function(name) read_time(unlabelled(data[[name]])[rows], name, rows, unit)
  long <- list(rows = rows, id = id$values[rows], start = time("tstart"), stop = time("tstop"))
  unknown <- is.na(long$id) | is.na(long$start + long$stop)
  if (any(unknown)) {
    abort(
      "time", "`id`, `tstart` or `tstop` is missing in ", rows_text(rows[unknown]), ".\nFill it ",
      "in, or leave out all rows of those subjects."
    )
  }
  long <- lapply(long, `[`, order(match(long$id, long$id), long$start, long$stop))
  long$first <- !duplicated(long$id)
  previous <- replace(c(0, long$stop[-length(rows)]), long$first, long$start[long$first])
  refuse <- function(bad, what, remedy) abort_subjects(long$id[bad], what, remedy)
  refuse(is_later(long$start, previous), "a gap before a row", whole_rows_advice)
  refuse(is_later(previous, long$start), "rows that overlap", whole_rows_advice)
  refuse(!long$first & !is_later(long$stop, long$start), "a row of no length", "Leave it out.")
  c(long, list(columns = c(id$columns, "tstart", "tstop"), unit = unit))
}

#' Start-stop rows with their times in the unit of the response, if both have one
#' @param long List from `read_episodes()`, or `NULL`.
#' @param unit String or `NULL`.
#' @noRd
in_response_unit <- function(long, unit) {
  if (!is.null(long[["unit"]]) && !is.null(unit)) {
    factor <- as.double(as.difftime(1, units = long$unit), units = unit)
    long[c("start", "stop")] <- lapply(long[c("start", "stop")], `*`, factor)
  }
  long
}

whole_rows_advice <- paste(
  "Give each subject rows that run end to end, from 0 or their `entry` in `Scr()` to their last",
  "time. A `subset` must take all of a subject's rows or none."
)

#' Refuse values that change between a subject's rows
#' @param long List from `read_episodes()`.
#' @param values Named list of vectors and matrices, with an element for every row of the data.
#' @param remedy String.
#' @noRd
check_unchanging <- function(long, values, remedy) {
  own <- long$rows[long$first][cumsum(long$first)]
  for (name in names(Filter(length, values))) {
    plain <- as.vector(unclass(values[[name]]))
    codes <- matrix(match(plain, plain), NROW(values[[name]]))
    abort_subjects(
      long$id[rowSums(take(codes, long$rows) != take(codes, own)) > 0],
      paste("more than one value of", ticked(name)), remedy
    )
  }
}

#' Fill the blanks that a part of the formula has outside its own state
#'
#' The healthy's variables take any value after the illness, since it is never used. The ill's are
#' needed in the row that ends at the illness, for a death at that time, and take the next row's.
#'
#' @param data Data frame.
#' @param terms List of one or three `terms` objects.
#' @param long List from `read_episodes()`, or `NULL` if covariates do not change.
#' @param response List from `formula_response()`.
#' @noRd
filled_outside_states <- function(data, terms, long, response) {
  if (is.null(long) || length(terms) < 3) {
    return(data)
  }
  subject <- cumsum(long$first)
  onset <- ifelse(response$event1, response$time1, NA)[subject]
  after <- which(!long$first & !is_later(onset, long$start))
  entered <- after[!is_later(long$start[after], onset[after])]
  used <- lapply(terms, function(part) intersect(all.vars(part), names(data)))
  fill <- function(names, to, from) {
    for (name in Filter(function(name) is.null(dim(data[[name]])), names)) {
      blank <- is.na(data[[name]][to])
      if (any(blank)) data[[name]][to[blank]] <<- data[[name]][from[blank]]
    }
  }
  healthy <- unlist(used[1:2])
  fill(setdiff(healthy, used[[3]]), long$rows[after], long$rows[long$first][subject[after]])
  fill(setdiff(used[[3]], healthy), long$rows[entered - 1L], long$rows[entered])
  data
}

#' The rows of the subjects in use, which must cover their follow-up
#' @param long List from `read_episodes()`.
#' @param rows Integer vector. The first rows of those subjects.
#' @param entries,ends Double vectors. Their first and last times; the former may be `NULL`.
#' @return `long` for those rows, with each one's `subject`.
#' @noRd
episodes_in_use <- function(long, rows, entries, ends) {
  entries <- entries %||% numeric(length(rows))
  long$subject <- match(long$rows[long$first], rows)[cumsum(long$first)]
  used <- lapply(long[!names(long) %in% c("columns", "name", "unit")], `[`, !is.na(long$subject))
  last <- c(used$first[-1], TRUE)
  abort_subjects(
    used$id[last][is_later(used$stop[last], ends) | is_later(ends, used$stop[last])],
    "a last `tstop` that is not the last time in `Scr()`", "Make the rows run to that time."
  )
  refuse <- function(bad, what) abort_subjects(used$id[used$first][bad], what, whole_rows_advice)
  refuse(is_later(used$start[used$first], entries), "a gap before a row")
  refuse(is_later(entries, used$start[used$first]), "a row that starts before their entry")
  used
}

#' Take covariates that have a value for every start-stop row to the subjects
#' @param covariates List from `learn_covariates()`.
#' @param used List from `episodes_in_use()`.
#' @return It with each subject's first row, but for the matrix and levels of death after illness,
#'   which are those of their last. It also has the `episodes`, and a `history` to sort by.
#' @noRd
by_subject <- function(covariates, used) {
  first <- which(used$first)
  last <- c(first[-1] - 1L, length(used$first))
  x <- covariates$x
  # Where all three are one matrix, it is kept once.
  alike <- function(parts) all(vapply(parts, identical, NA, parts[[1]]))
  if (alike(x) && alike(lapply(covariates$designs, `[[`, "columns"))) x <- x[1]
  arrays <- c(list(subject = used$subject, start = used$start), x, covariates$codes)
  covariates$episodes <- stats::setNames(arrays, paste0("episode_", names(arrays)))
  mixed <- Reduce(`+`, lapply(x, function(own) own %*% sqrt(1 + seq_len(ncol(own)))))
  covariates$history <- list(as.vector(rowsum(mixed * (1 + used$start), used$subject)))
  for (part in c("x", "codes", "variables", "held")) {
    covariates[[part]] <- Map(function(values, name) {
      take(values, if (part %in% c("x", "codes") && endsWith(name, "_after")) last else first)
    }, covariates[[part]], names(covariates[[part]]))
  }
  covariates
}

#' Put start-stop rows in the order of the sorted subjects
#' @param episodes List from `by_subject()`, or `NULL`.
#' @param order Integer vector. That which sorted the subjects.
#' @noRd
sorted_episodes <- function(episodes, order) {
  if (!is.null(episodes)) {
    episodes$episode_subject <- order(order)[episodes$episode_subject] - 1L
    lapply(episodes, take, order(episodes$episode_subject))
  }
}

#' @param fit An `scr_fit`.
#' @noRd
has_episodes <- function(fit) !is.null(fit$data$episode_subject)

#' When each of a fit's start-stop rows ends
#' @param data List. Its data.
#' @noRd
episode_stops <- function(data) {
  last <- !duplicated(data$episode_subject, fromLast = TRUE)
  replace(c(data$episode_start[-1], 0), last, data$times[data$death_rank + 1])
}

#' For each baseline with levels in start-stop rows, the time spent in them, ascending
#' @param fit An `scr_fit`.
#' @noRd
time_in_levels <- function(fit) {
  unname(lapply(fit$data[grep("^episode_level_", names(fit$data))], function(codes) {
    sort(rowsum(episode_stops(fit$data) - fit$data$episode_start, codes))
  }))
}

#' The rows of a model matrix that can be at risk, in the order of the data
#' @param fit An `scr_fit`.
#' @param name String. The design's.
#' @noRd
rows_at_risk <- function(fit, name) {
  data <- fit$data
  subject <- (data$episode_subject %||% (seq_along(fit$rows) - 1L)) + 1L
  outcomes <- fit_outcomes(fit)
  counts <- name != "death_after" | may_be_ill(outcomes)[subject]
  if (has_episodes(fit) && name == "death_after") {
    counts <- counts & !is_later(outcomes$time1[subject], episode_stops(data))
  }
  x <- data[[paste0("episode_x_", name)]] %||% data$episode_x_illness %||% data[[matrix_name(name)]]
  sorted <- order(fit$rows[subject])
  take(x, sorted[counts[sorted]])
}

#' For asking when each level of a baseline was observed: a fit in which every start-stop row is a
#' subject, if levels change between them
#' @param fit An `scr_fit`.
#' @noRd
followed_by_level <- function(fit) {
  data <- fit$data
  levels <- data[grep("^episode_level_", names(data))]
  names(levels) <- sub("^episode_", "", names(levels))
  own <- data$episode_subject + 1L
  if (identical(levels, lapply(data[names(levels)], `[`, own))) {
    return(fit)
  }
  rank <- function(time) findInterval(time * (1 + tie_tolerance), data$times)
  exit <- pmax(0L, rank(episode_stops(data)) - 1L)
  fit$data <- c(levels, list(
    times = data$times, weights = data$weights[own], death_rank = exit,
    death_seen = data$death_seen[own] & !duplicated(own, fromLast = TRUE),
    illness_rank = pmin(exit, data$illness_rank[own]),
    illness_seen = data$illness_seen[own] & data$illness_rank[own] <= exit,
    entry_first = pmin(
      exit, ifelse(duplicated(own), rank(data$episode_start), first_ranks(data)[own])
    )
  ))
  fit$rows <- fit$rows[own]
  fit
}

#' What `print()` says about start-stop rows
#' @param fit An `scr_fit`.
#' @noRd
episodes_text <- function(fit) {
  if (has_episodes(fit)) {
    paste0(
      "Covariates may change between the subjects' ", whole_text(length(fit$data$episode_subject)),
      " start-stop rows."
    )
  }
}

#' Why a regression on start-stop rows gives no effects, as `new_traits()` takes that
#' @noRd
episodes_why_not <- function() {
  as.list(stats::setNames(rep(paste0(
    "A covariate that changes may itself follow the treatment, so start-stop rows give no ",
    "effects. Give such a covariate to a mediation fit as its `confounder`."
  ), length(exposure_gives)), exposure_gives))
}
