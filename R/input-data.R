#' Check that `data` is a table with one row per subject
#' @param data Any object.
#' @noRd
check_data <- function(data) {
  if (inherits(data, c("survey.design", "svyrep.design", "tbl_svy"))) {
    abort(
      "data", "`data` is a survey design, not a data frame.\nPass the data frame behind it ",
      "(`design$variables`), with its sampling weights as `weights` and its primary sampling ",
      "units as `cluster`."
    )
  }
  if (!is.data.frame(data)) abort_argument("data", "a data frame with one row per subject", data)
  if (is_msdata(data)) abort_long("it is laid out as msdata")
  if (nrow(data) == 0) abort("data", "`data` has no rows.\nCheck how it was read or filtered.")
  check_limit("rows", nrow(data), "Analyse a random sample.")
}

#' @param evidence String. Why the data look long.
#' @noRd
abort_long <- function(evidence) {
  abort(
    "long_format", "`data` seems to be in long format: ", evidence, ".\n", reshaping_advice,
    " For covariates that change between rows, give `id` to ", fitters_text("episodes"), "."
  )
}

reshaping_advice <- paste(
  "Reshape long data to one row per subject: `scr_from_endpoints()` reads a row per endpoint, and",
  "`scr_from_intervals()` start-stop rows or msdata."
)

#' Catch data with several rows per subject
#' @param data Data frame.
#' @param rows Integer vector of the rows in use.
#' @param clustered Logical. Whether the user has named clusters.
#' @noRd
check_one_row_each <- function(data, rows, clustered) {
  names <- chartr("I", "i", names(data))
  named <- function(pattern) names(data)[grepl(pattern, names, ignore.case = TRUE, useBytes = TRUE)]
  if (question_imputations(data, rows)) {
    return(invisible())
  }
  id <- named("^(id|pid|u?subjid|(patient|subject)([._ ]?id)?)$")[1]
  if (is.na(id) || !anyDuplicated(data[[id]][unique(rows)], incomparables = NA)) {
    return(invisible())
  }
  marker <- named("^(etype|trans|transition|tstart|tstop|enum|paramcd)$")
  marker <- Filter(function(name) length(unique(data[[name]][rows])) > 1, marker)
  if (length(marker) > 0) {
    abort_long(paste(ticked(id), "repeats, and there is a column", ticked(marker[1])))
  }
  if (!clustered) {
    warn(
      "long_format", ticked(id), " repeats, but each row is analysed as an independent subject. ",
      reshaping_advice, " Or name the unit in `cluster`."
    )
  }
}

#' The rows that `subset` selects
#' @param subset Logical, numeric or character vector, or `NULL`.
#' @param data Data frame.
#' @return An integer vector, whose attribute `unknown` holds the rows where `subset` is `NA`.
#' @noRd
select_rows <- function(subset, data) {
  all <- seq_len(nrow(data))
  if (is.null(subset)) {
    return(all)
  }
  if (is.logical(subset)) {
    if (!isTRUE(subset)) check_lengths(list(subset), "subset", nrow(data))
    rows <- structure(all[subset %in% TRUE], unknown = which(is.na(subset)))
  } else {
    if (is.character(subset)) subset <- match(subset, rownames(data))
    rows <- if (is.numeric(subset)) tryCatch(all[subset], error = function(e) NA) else NA
    if (anyNA(rows)) abort_argument("subset", "a condition, or rows of `data`", subset)
  }
  if (length(rows) == 0) abort("data", "`subset` selects no rows. Check its condition.")
  rows
}

#' Some elements of a vector, or rows of a matrix
#' @param x Vector or matrix.
#' @param rows Integer or logical vector.
#' @noRd
take <- function(x, rows) {
  if (length(dim(x)) == 2) x[rows, , drop = FALSE] else x[rows]
}

#' Evaluate an argument among the columns of the data
#' @param quosure A quosure.
#' @param name String. The argument.
#' @param data Data frame.
#' @noRd
evaluate_in <- function(quosure, name, data) {
  if (rlang::quo_is_null(quosure) || rlang::quo_is_missing(quosure)) {
    return(NULL)
  }
  columns <- as.list(data)[nzchar(names(data)) & !duplicated(names(data))]
  used <- which(names(columns) %in% all.vars(quosure))
  wide <- used[vapply(columns[used], inherits, NA, "integer64")]
  columns[wide] <- lapply(columns[wide], unlabelled)
  guarded(
    rlang::eval_tidy(quosure, columns), "data", ticked(name),
    "Check that it names columns of `data`."
  )
}

#' Read `weights` or `cluster`, given as an expression or as a column's name
#' @param quosure A quosure.
#' @param name String. The argument.
#' @param data Data frame.
#' @return A list of the `values`, if any, and the `columns` that they come from.
#' @noRd
read_column_argument <- function(quosure, name, data) {
  values <- evaluate_in(quosure, name, data)
  columns <- all.vars(rlang::quo_get_expr(quosure))
  if (is_string(values) && values %in% names(data)) {
    columns <- values
    values <- data[[values]]
  }
  if (!is.null(values)) check_lengths(list(values), name, nrow(data))
  list(values = unlabelled(values), columns = columns)
}

#' @param weights Vector or `NULL`.
#' @param rows Integer vector of row numbers.
#' @noRd
check_weights <- function(weights, rows) {
  if (is.null(weights)) {
    return(invisible())
  }
  if (!is.numeric(weights)) abort_argument("weights", "numeric", weights)
  bad <- which(weights < 0 | is.infinite(weights))
  if (length(bad) > 0) {
    abort(
      "weights", "`weights` is negative or infinite in ", rows_text(rows[bad]),
      ".\nGive sampling weights of zero or more."
    )
  }
}

#' Hand incomplete subjects to `na.action`
#' @param missing Named list of logical vectors, one for each variable with missing values.
#' @param rows Integer vector of row numbers.
#' @param action A function or its name.
#' @return A logical vector, true for complete subjects, whose attribute `pads` says whether results
#'   are to have rows for the others.
#' @noRd
complete_subjects <- function(missing, rows, action) {
  action <- guarded(match.fun(action), "argument", "`na.action`", "Give `na.omit` or `na.fail`.")
  incomplete <- Reduce(`|`, missing, logical(length(rows)))
  probe <- if (!identical(action, stats::na.omit)) {
    tryCatch(action(data.frame(x = c(0, NA))), error = function(e) NULL)
  }
  complete <- structure(!incomplete, pads = inherits(attr(probe, "na.action"), "exclude"))
  if (!any(incomplete)) {
    return(complete)
  }
  where <- paste(
    enumerate(ticked(unique(names(missing)))), "in", rows_text(rows[incomplete])
  )
  left <- tryCatch(action(data.frame(x = ifelse(incomplete, NA, 0))), error = function(e) NA)
  if (anyNA(left)) {
    abort(
      "missing", "Values are missing: ", where, ".\nFill them in, or use `na.action = na.omit` ",
      "to leave those subjects out."
    )
  }
  if (all(incomplete)) {
    abort("missing", "Every subject has a missing value: ", where, ".\nDrop such variables.")
  }
  complete
}
