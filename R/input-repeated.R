# Start-stop rows that hold a confounder measured at common visits.

#' Read the rows of each subject
#' @param arms List with the quosures `id` and `confounder`, or `NULL`.
#' @param data Data frame.
#' @param rows Integer vector of the selected rows.
#' @return `NULL` without an `id`. Else a list of the `rows` in order, each one's `id`, `start`,
#'   `stop`, `level` and whether it is a subject's `first`, and of the `columns` that these use.
#' @noRd
read_repeated <- function(arms, data, rows) {
  id <- if (!is.null(arms$id)) read_column_argument(arms$id, "id", data)
  if (is.null(id$values)) {
    return(NULL)
  }
  level <- read_level(arms$confounder, data, rows)
  if (!all(c("tstart", "tstop") %in% names(data))) {
    abort(
      "data", "With `id`, `data` needs the columns `tstart` and `tstop`.\nMake its rows with ",
      "`survival::tmerge()`, or rename the columns."
    )
  }
  time <- function(name) as.double(read_long_time(unlabelled(data[[name]])[rows], name, rows))
  long <- list(
    rows = rows, id = id$values[rows], level = level$values, start = time("tstart"),
    stop = time("tstop")
  )
  unknown <- is.na(long$id) | is.na(long$start + long$stop)
  if (any(unknown)) {
    abort(
      "time", "`id`, `tstart` or `tstop` is missing in ", rows_text(rows[unknown]), ".\nFill it ",
      "in, or leave out all rows of those subjects."
    )
  }
  long <- lapply(long, `[`, order(match(long$id, long$id), long$start, long$stop))
  long$first <- !duplicated(long$id)
  previous <- ifelse(long$first, long$start, c(0, long$stop[-length(rows)]))
  refuse <- function(bad, what, remedy) abort_subjects(long$id[bad], what, remedy)
  refuse(is_later(long$start, previous), "a gap before a row", whole_rows_advice)
  refuse(is_later(previous, long$start), "rows that overlap", whole_rows_advice)
  refuse(!long$first & !is_later(long$stop, long$start), "a row of no length", "Leave it out.")
  refuse(
    long$first & is.na(long$level), paste("no first value of", ticked(level$name)),
    "Give its value before treatment, or leave those subjects out."
  )
  c(long, list(name = level$name, columns = c(id$columns, level$columns, "tstart", "tstop")))
}

whole_rows_advice <- paste(
  "Give each subject rows that run end to end, from 0 or their `entry` in `Scr()` to their last",
  "time."
)

#' The confounder's values as a factor, with its `name` and the `columns` that it uses
#' @param quosure A quosure.
#' @param data Data frame.
#' @param rows Integer vector of the selected rows.
#' @noRd
read_level <- function(quosure, data, rows) {
  event <- callee(rlang::quo_get_expr(quosure)) == "Surv"
  level <- if (!event) read_column_argument(quosure, "confounder", data)
  if (is.null(level$values) || inherits(level$values, "Surv")) {
    abort(
      "confounder", "`id` is for a `confounder` that is a level measured at visits.\nName that ",
      "column, or leave `id` out and give one row per subject."
    )
  }
  expression <- rlang::quo_get_expr(quosure)
  name <- if (is.call(expression)) code_text(expression) else level$columns
  values <- factor(level$values[rows])
  if (!nlevels(values) %in% 2:6) {
    abort(
      "confounder", ticked(name), " has ", counted(nlevels(values), "level"), ", and a confounder ",
      "needs 2 to 6.\n", if (nlevels(values) > 6) "Group its values with `cut()`." else
        "Leave `confounder` and `id` out, and give one row per subject."
    )
  }
  check_spelling(as.character(values), name)
  list(values = values, name = name, columns = level$columns)
}

#' Refuse baseline values that change between a subject's rows
#' @param long List from `read_repeated()`.
#' @param values Named list of vectors and matrices, with an element for every row of the data.
#' @noRd
check_unchanging <- function(long, values) {
  own <- long$rows[long$first][cumsum(long$first)]
  for (name in names(Filter(length, values))) {
    codes <- matrix(match(values[[name]], values[[name]]), NROW(values[[name]]))
    abort_subjects(
      long$id[rowSums(take(codes, long$rows) != take(codes, own)) > 0],
      paste("more than one value of", ticked(name)),
      "Only the confounder may change: repeat each subject's outcome and baseline values."
    )
  }
}

#' Each subject's level from the start and after each visit
#' @param long List from `read_repeated()`.
#' @param rows Integer vector. The first rows of the subjects in use.
#' @param entries,ends Double vectors. Their first and last times; the former may be `NULL`.
#' @return A list of the engine's `data`, and of what is known of the `confounder`.
#' @noRd
visit_levels <- function(long, rows, entries, ends) {
  entries <- entries %||% numeric(length(rows))
  subject <- match(long$rows[long$first], rows)[cumsum(long$first)]
  used <- lapply(long[c("id", "start", "stop", "level", "first")], `[`, !is.na(subject))
  subject <- subject[!is.na(subject)]
  last <- !duplicated(subject, fromLast = TRUE)
  abort_subjects(
    used$id[last & (is_later(used$stop, ends[subject]) | is_later(ends[subject], used$stop))],
    "a last `tstop` that is not the last time in `Scr()`", "Make the rows run to that time."
  )
  refuse <- function(bad, what) abort_subjects(used$id[used$first & bad], what, whole_rows_advice)
  refuse(is_later(used$start, entries[subject]), "a gap before a row")
  refuse(is_later(entries[subject], used$start), "a row that starts before their entry")
  ranked <- rank_times(replace(used$start, used$first, 0))
  check_visit_count(length(ranked$times) - 1)
  level <- droplevels(used$level)
  levels <- matrix(NA_integer_, length(rows), length(ranked$times))
  levels[cbind(subject, ranked$rank + 1)] <- as.integer(level) - 1L
  carried <- 0
  for (k in seq_along(ranked$times)[-1]) {
    lacking <- is.na(levels[, k])
    followed <- is_later(ranked$times[k], entries) & is_later(ends, ranked$times[k])
    carried <- carried + sum(lacking & followed)
    levels[lacking, k] <- levels[lacking, k - 1]
  }
  list(
    data = list(visits = ranked$times[-1], visit_levels = levels),
    confounder = list(name = long$name, levels = levels(level), carried = carried)
  )
}

#' @param count Integer. The number of distinct visits.
#' @noRd
check_visit_count <- function(count) {
  if (count == 0) {
    abort(
      "confounder", "Each subject has one row, so the confounder is never measured again.\nEnter ",
      "it as a covariate, and leave `confounder` and `id` out."
    )
  }
  if (count > 50) {
    abort(
      "confounder", "The rows start at ", whole_text(count), " distinct times, and at most 50 ",
      "visits can be common to all subjects.\nMove each measurement up to the next time of a ",
      "schedule, and start no row at an illness."
    )
  }
}

#' The first levels of new subjects, from 0
#' @param confounder List. A fit's `confounder`.
#' @param newdata Data frame.
#' @noRd
new_first_levels <- function(confounder, newdata) {
  check_columns(confounder$name, newdata)
  values <- unlabelled(newdata[[confounder$name]])
  check_levels(values, confounder$name, confounder$levels)
  match(as.character(values), confounder$levels) - 1L
}
