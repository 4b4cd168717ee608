# A design turns variables into model columns, for the data and later for `newdata`. It keeps the
# constants and functions that its terms use, but not the formula's environment, which may hold
# anything.

#' The variables that some terms use
#' @param terms A `terms` object.
#' @param data Data frame.
#' @param rows Integer vector of the rows to keep.
#' @return A named list of those that have a value per subject.
#' @noRd
term_variables <- function(terms, data, rows) {
  names <- setdiff(all.vars(terms), outside_tables(terms, data))
  variables <- lapply(stats::setNames(nm = names), function(name) {
    value <- if (name %in% names(data)) data[[name]] else get0(name, environment(terms))
    if (is.function(value) || NROW(value) != nrow(data)) {
      return(NULL)
    }
    # Value labels stay for `haven::as_factor()`.
    labels <- attr(value, "labels")
    value <- take(unlabelled(value), rows)
    if (is.null(labels) || !"as_factor" %in% called_functions(terms[[2]])) value else
      structure(value, labels = labels, class = c("haven_labelled", "vctrs_vctr", typeof(value)))
  })
  variables[!vapply(variables, is.null, NA)]
}

#' The objects outside the data that some terms look into, as in `doses$mg[match(id, doses$id)]`
#' @param terms A `terms` object.
#' @param data Data frame.
#' @noRd
outside_tables <- function(terms, data) {
  indexed <- function(expression) {
    if (is.call(expression)) {
      table <- switch(callee(expression), `$` = , `[` = , `[[` = 2, match = , `%in%` = 3)
      own <- if (!is.null(table) && length(expression) >= table) expression[[table]]
      c(if (is.name(own)) as.character(own), unlist(lapply(as.list(expression), indexed)))
    }
  }
  Filter(function(name) {
    value <- get0(name, environment(terms))
    is.list(value) || NROW(value) == nrow(data)
  }, setdiff(indexed(terms[[2]]), names(data)))
}

#' Evaluate terms on variables, keeping missing values
#' @param terms A `terms` object.
#' @param variables Named list.
#' @param size Integer. The number of subjects.
#' @return A list of evaluated variables, with the attribute `terms`.
#' @noRd
term_frame <- function(terms, variables, size) {
  frame <- guarded(
    stats::model.frame(terms, as_frame(variables, size), na.action = stats::na.pass),
    "formula", "the covariates",
    "Check that they are columns of the data; `poly()` takes no missing values."
  )
  if (length(frame) > 0 && nrow(frame) != size) {
    abort("formula", ticked(names(frame)[1]), " is not a column of the data. Check its name.")
  }
  structure(lapply(frame, unlabelled), terms = attr(frame, "terms"))
}

#' @param columns Named list of vectors and matrices.
#' @param size Integer. Their number of rows.
#' @noRd
as_frame <- function(columns, size) {
  structure(
    columns,
    names = names(columns) %||% character(), class = "data.frame", row.names = .set_row_names(size)
  )
}

#' For each variable with missing values, which subjects lack it
#' @param columns Named list of vectors and matrices.
#' @noRd
missing_values <- function(columns) {
  lapply(Filter(anyNA, columns), function(x) if (is.matrix(x)) rowSums(is.na(x)) > 0 else is.na(x))
}

#' Learn a design from the subjects in use
#' @param frame List from `frozen_frame()`.
#' @param kept Integer vector of its rows to use.
#' @param rows Integer vector of their row numbers.
#' @param variables Character vector. The names that have a value per subject.
#' @param levels Named list of factor levels to keep even if these subjects lack them.
#' @return A list of the `design` and the model matrix `x`.
#' @noRd
learn_design <- function(frame, kept, rows, variables, levels = list()) {
  portable <- portable_design(frame, variables)
  frame <- lapply(frame, take, kept)
  categorical <- names(Filter(is_categorical, frame))
  used <- lapply(stats::setNames(nm = categorical), function(name) {
    x <- frame[[name]]
    if (is.logical(x)) {
      return(c("FALSE", "TRUE"))
    }
    check_categories(x, name)
    levels[[name]] %||% levels(factor(x, exclude = NULL))
  })
  design <- c(portable, list(
    levels = used,
    contrasts = Map(factor_contrasts, frame[categorical], used, categorical)
  ))
  width <- ncol(design_columns(design, lapply(frame, take, integer()), 0))
  check_limit("model columns", width, "Use fewer terms.")
  x <- design_columns(design, frame, length(kept))
  check_finite(x, rows)
  design$columns <- colnames(x) %||% character()
  list(design = design, x = unname(x))
}

#' What evaluates a frame's terms on new data
#' @param frame List from `frozen_frame()`.
#' @param variables Character vector. The names that have a value per subject.
#' @noRd
portable_design <- function(frame, variables) {
  terms <- attr(frame, "terms")
  c(attributes(frame)[c("anchors", "unportable")], list(
    terms = structure(terms, .Environment = baseenv()), variables = variables,
    constants = captured(attr(terms, "predvars"), environment(terms), variables)
  ))
}

#' @param x Vector or matrix.
#' @noRd
is_categorical <- function(x) is.null(dim(x)) && (is.factor(x) || is.character(x) || is.logical(x))

#' Catch numbers stored as text, and categories that differ only in how they were typed
#' @param x Character vector or factor.
#' @param name String.
#' @noRd
check_categories <- function(x, name) {
  values <- as.character(unique(x))
  text <- clean_text(values)
  numbers <- is_plain_number(gsub("[<>, %]", "", text))
  if (is.character(x) && length(values) > 12 && mean(numbers) > 0.8) {
    odd <- values[!is_plain_number(text)]
    abort(
      "covariate", ticked(name), " holds numbers as text, such as ", quoted(c(odd, values)[1]),
      ".\nConvert it to numbers, or write `factor(", name, ")` if they are categories."
    )
  }
  check_limit(
    "model columns", length(values) - 1,
    paste0(ticked(name), " has a column for each of its values: group them, or leave it out.")
  )
  check_spelling(x, name)
}

#' @param x Character vector or factor.
#' @param name String.
#' @noRd
check_spelling <- function(x, name) {
  values <- as.character(unique(x))
  text <- clean_text(values)
  alike <- duplicated(tolower(text)) | duplicated(tolower(text), fromLast = TRUE)
  doubtful <- alike | (is.na(text) & !values %in% c(NA, "NA"))
  if (any(doubtful)) {
    warn(
      "covariate", ticked(name), " has categories that are blank or differ only in case or ",
      "spaces: ", enumerate(quoted(values[doubtful])), ". Each is fitted apart; recode them if ",
      "that is not meant."
    )
  }
}

#' The contrast matrix of a factor, fixed now so that later options cannot change it
#' @param x Character vector, logical vector or factor.
#' @param levels Character vector of the levels in use.
#' @param name String.
#' @noRd
factor_contrasts <- function(x, levels, name) {
  if (length(levels) < 2) {
    return(matrix(1, dimnames = list(levels, levels)))
  }
  if (identical(levels(x), levels)) {
    return(stats::contrasts(x))
  }
  if (!is.null(attr(x, "contrasts"))) {
    warn(
      "covariate", "The contrasts set on ", ticked(name), " were dropped, since nobody here has ",
      enumerate(quoted(setdiff(levels(x), levels))), ". Set them on the levels in use."
    )
  }
  stats::contrasts(factor(levels, levels, ordered = is.ordered(x), exclude = NULL))
}

#' What an expression takes from the formula's environment, other than the subjects' variables
#' @param expression A call.
#' @param environment Environment.
#' @param variables Character vector of names to skip.
#' @noRd
captured <- function(expression, environment, variables) {
  find <- function(names, mode) {
    found <- mget(setdiff(names, ""), environment, mode, ifnotfound = list(NULL), inherits = TRUE)
    is_base <- vapply(names(found), function(name) identical(found[[name]], baseenv()[[name]]), NA)
    found[!is_base]
  }
  c(
    find(setdiff(all.vars(expression), variables), "any"),
    find(setdiff(called_functions(expression), "Scr"), "function")
  )
}

#' The model matrix, without an intercept
#' @param design List from `learn_design()`.
#' @param frame Named list of evaluated variables.
#' @param size Integer. The number of subjects.
#' @noRd
design_columns <- function(design, frame, size) {
  if (length(frame) == 0) {
    return(matrix(0, size, 0))
  }
  with_intercept(design, frame, size)[, -1, drop = FALSE]
}

#' The model matrix as `model.matrix()` gives it
#' @param design,frame,size As for `design_columns()`.
#' @noRd
with_intercept <- function(design, frame, size) {
  for (name in names(design$levels)) {
    coded <- match(as.character(frame[[name]]), design$levels[[name]])
    frame[[name]] <- structure(
      coded,
      levels = design$levels[[name]], class = "factor", contrasts = design$contrasts[[name]]
    )
  }
  frame <- structure(as_frame(frame, size), terms = design$terms)
  x <- guarded(
    stats::model.matrix(design$terms, frame), "covariate", "the covariates",
    "Each must be numeric, logical, text or a factor."
  )
  rownames(x) <- NULL
  x
}

#' @param x Numeric matrix with column names.
#' @param rows Integer vector of row numbers.
#' @noRd
check_finite <- function(x, rows) {
  if (length(x) == 0 || (is.finite(sum(x)) && max(x) < 1e100 && min(x) > -1e100)) {
    return(invisible())
  }
  bad <- !is.na(x) & abs(x) >= 1e100
  if (any(bad)) {
    abort(
      "covariate", enumerate(ticked(colnames(x)[colSums(bad) > 0])), " is infinite or nearly so ",
      "in ", rows_text(unique(rows[rowSums(bad) > 0])), ".\nCorrect the values or the ",
      "transformation, as in `log(x + 1)` for counts with zeros."
    )
  }
}
