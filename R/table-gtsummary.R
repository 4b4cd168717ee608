#' A table of coefficients for a paper
#'
#' A method for `gtsummary::tbl_regression()`. The table has a group of rows for each transition or
#' other block, with the variables' labels and a row for each reference level. A frailty's parameter
#' has a group of its own and is never exponentiated. The baselines' parameters are left out, and
#' the fit's warnings stand under the table. For imputed data, give it the result of [scr_pool()].
#'
#' @param x A fit with coefficients, or the result of [scr_pool()].
#' @param exponentiate Logical. Whether to show ratios rather than their logs.
#' @param conf.level Number. The confidence level.
#' @param ... Further arguments of `gtsummary::tbl_regression()`, such as `label`, `include` and
#'   `show_single_row`. They select the formula's terms, in all blocks at once.
#' @param labels Named character vector, as in [plot()][plot.scr_fit].
#' @return A gtsummary table of class `tbl_stack`. Its `tbls` are those of the blocks.
#' @examplesIf rlang::is_installed(c("gtsummary", "broom", "broom.helpers"))
#' trial <- scr_example("colon")
#' fit <- scr_cox(Scr(time1, event1, time2, event2) ~ trt + age, trial, frailty = FALSE)
#' table <- gtsummary::tbl_regression(fit, exponentiate = TRUE, labels = c(illness = "relapse"))
#' as.data.frame(table)
#' @exportS3Method gtsummary::tbl_regression
tbl_regression.scr_fit <- function(x, exponentiate = FALSE, # nolint: object_name_linter.
                                   conf.level = 0.95, ..., # nolint: object_name_linter.
                                   labels = NULL) {
  fit <- with_labels(open_pooled(x, "coefficients", "`tbl_regression()`", effects_instead), labels)
  if ("tidy_fun" %in% ...names()) {
    abort("argument", "This table is made block by block, and takes no `tidy_fun`.\nLeave it out.")
  }
  rows <- table_rows(fit, tidy.scr_fit(x, TRUE, conf.level, exponentiate))
  if (!any(rows$ratio)) abort("formula", "This fit has no terms to show.\nGive it covariates.")
  every_term <- table_terms(rows[rows$ratio, ])
  blocks <- split(rows, in_order(rows$block))
  tables <- lapply(blocks, function(own) {
    terms <- table_terms(own)
    make <- function(terms, ...) {
      gtsummary::tbl_regression(
        stand_in_model(terms), tidy_fun = function(x, ...) stand_in_estimates(terms, own),
        exponentiate = exponentiate && own$ratio[1], conf.level = conf.level, add_n = FALSE, ...
      )
    }
    # The other blocks' terms stand by, so that the user may select them.
    table <- if (own$ratio[1]) make(utils::modifyList(every_term, terms), ...) else make(terms)
    with_own_rows(table, terms)
  })
  shown <- vapply(tables, function(table) nrow(table$table_body) > 0, NA)
  finished_table(tables[shown], fit, exponentiate, conf.level)
}

#' @rdname tbl_regression.scr_fit
#' @exportS3Method gtsummary::tbl_regression
tbl_regression.scr_pool <- function(x, ...) { # nolint: object_name_linter.
  tbl_regression.scr_fit(x, ...)
}

# gtsummary asks this of the first fit in a `mira`, after it has exponentiated every estimate.
#' @exportS3Method broom.helpers::model_get_model_matrix
model_get_model_matrix.scr_fit <- function(model, ...) { # nolint
  abort(
    "fit", "This fit has a model matrix for each block.\nGive `tbl_regression()` the fit itself, ",
    "or for imputed data `scr_pool(fits)`."
  )
}

#' Describe a block's terms as variables: a number, or a factor with a level for each column
#' @param rows Data frame from `table_rows()`.
#' @return A list of the empty variables with their labels, named as gtsummary will know them.
#' @noRd
table_terms <- function(rows) {
  rows <- rows[!duplicated(rows[c("variable", "level")]), ]
  lapply(split(rows, in_order(rows$variable)), function(own) {
    levels <- own$levels[[1]]
    # A factor's first level has no column. It is blank if the term has no reference.
    variable <- if (length(levels) == 0) numeric() else factor(character(), levels)
    if (length(levels) > 0) {
      stats::contrasts(variable) <- stats::contr.treatment(levels, which(!levels %in% own$level)[1])
    }
    structure(variable, label = own$label[1])
  })
}

#' A linear model without data, from which gtsummary reads the variables and their levels
#' @param terms List from `table_terms()`.
#' @noRd
stand_in_model <- function(terms) {
  formula <- stats::as.formula(call("~", quote(.y), joined(lapply(names(terms), as.name), "+")))
  frame <- stats::model.frame(formula, as_frame(c(list(.y = numeric()), terms), 0))
  x <- stats::model.matrix(formula, frame)
  structure(class = c("scr_block", "lm"), list(
    terms = attr(frame, "terms"), model = frame, x = x, contrasts = attr(x, "contrasts"),
    xlevels = lapply(Filter(is.factor, terms), levels), assign = attr(x, "assign")
  ))
}

#' A block's estimates, under the names that its stand-in gives them
#' @param terms List from `table_terms()`.
#' @param rows Data frame from `table_rows()`.
#' @noRd
stand_in_estimates <- function(terms, rows) {
  x <- stand_in_model(terms)$x
  keys <- unlist(Map(function(name, term) {
    paste(name, if (is.factor(term)) colnames(stats::contrasts(term)) else "")
  }, names(terms), terms))
  own <- match(keys, paste(rows$variable, rows$level))
  data.frame(term = colnames(x)[-1], rows[own, tidy_columns], row.names = NULL)
}

#' Drop the rows of the terms that only stood by, and the blank levels
#' @param table A gtsummary table.
#' @param terms List from `table_terms()`. The block's own.
#' @noRd
with_own_rows <- function(table, terms) {
  gtsummary::modify_table_body(table, function(body) {
    body <- body[body$variable %in% names(terms) & !body$label %in% no_reference, ]
    body[order(match(body$variable, names(terms))), ]
  })
}

#' Stack the blocks' tables, and say what the numbers are
#' @param tables List of gtsummary tables, named by block.
#' @param fit A model-based fit.
#' @param exponentiate Logical.
#' @param level Number.
#' @noRd
finished_table <- function(tables, fit, exponentiate, level) {
  words <- ratio_words(fit, names(tables))
  table <- gtsummary::tbl_stack(unname(tables), unname(words$groups), quiet = TRUE)
  ratio <- if (exponentiate) capitalised(words$ratio) else paste("Log", words$ratio)
  table <- gtsummary::modify_header(table, estimate = paste0("**", ratio, "**"))
  if (is_posterior(fit)) table <- gtsummary::modify_column_hide(table, "p.value")
  if (is_posterior(fit) && !is_pooled(fit)) {
    abbreviations <- table$table_styling$abbreviation
    table$table_styling$abbreviation$abbreviation <-
      sub("Confidence", "Credible", abbreviations$abbreviation)
  }
  warnings <- headlines(fit, c(fit$notes, coefficient_cautions(fit, level)))
  notes <- c(traits(fit)$reading, if (is_pooled(fit)) error_text(fit), warnings)
  Reduce(gtsummary::modify_source_note, as_markdown(notes), table)
}
