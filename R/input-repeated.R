# Start-stop rows that hold a confounder measured at common visits.

#' Add a confounder's level to start-stop rows
#' @param long List from `read_episodes()`.
#' @param confounder A quosure.
#' @param data Data frame.
#' @noRd
with_level <- function(long, confounder, data) {
  level <- read_level(confounder, data, long$rows)
  abort_subjects(
    long$id[long$first & is.na(level$values)], paste("no first value of", ticked(level$name)),
    "Give its value before treatment, or leave those subjects out."
  )
  long$columns <- c(long$columns, level$columns)
  c(long, list(level = level$values, name = level$name))
}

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

#' Each subject's level from the start and after each visit
#' @param used List from `episodes_in_use()`.
#' @param name String. The confounder's.
#' @param entries,ends Double vectors. The subjects' first and last times; the former may be `NULL`.
#' @return A list of the engine's `data`, and of what is known of the `confounder`.
#' @noRd
visit_levels <- function(used, name, entries, ends) {
  entries <- entries %||% numeric(length(ends))
  ranked <- rank_times(replace(used$start, used$first, 0))
  check_visit_count(length(ranked$times) - 1)
  level <- droplevels(used$level)
  levels <- matrix(NA_integer_, length(ends), length(ranked$times))
  levels[cbind(used$subject, ranked$rank + 1)] <- as.integer(level) - 1L
  carried <- 0
  for (k in seq_along(ranked$times)[-1]) {
    lacking <- is.na(levels[, k])
    followed <- is_later(ranked$times[k], entries) & is_later(ends, ranked$times[k])
    carried <- carried + sum(lacking & followed)
    levels[lacking, k] <- levels[lacking, k - 1]
  }
  list(
    data = list(visits = ranked$times[-1], visit_levels = levels),
    confounder = list(name = name, levels = levels(level), carried = carried)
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
