#' A table of coefficients for a paper
#'
#' A method for `gtsummary::tbl_regression()`. The table has a group of rows for each transition or
#' other block, with the variables' labels and a row for each reference level. A frailty's parameter
#' has a group of its own and is never exponentiated. The baselines' parameters are left out, and
#' the fit's warnings stand under the table. For imputed data, give it the result of [scr_pool()].
#'
#' `gtsummary::tbl_merge()` sets several such tables side by side, transition by transition.
#' `gtsummary::tbl_uvregression()` takes a fitting function as its `method`. Its table names the
#' transition beside each variable, and shows no frailty.
#'
#' @param x A fit with coefficients, or the result of [scr_pool()].
#' @param exponentiate Logical. Whether to show ratios rather than their logs.
#' @param conf.level Number. The confidence level.
#' @param ... Further arguments of `gtsummary::tbl_regression()`, such as `label`, `include` and
#'   `show_single_row`. They select the formula's terms, in all blocks at once.
#' @param labels Named character vector, as in [plot()][plot.scr_fit].
#' @param interval String or `NULL`, as in [confint()][coef.scr_fit].
#' @param tidy_fun Function or `NULL`. Only gtsummary's default is taken.
#' @return A gtsummary table of class `tbl_stack`. Its `tbls` are those of the blocks.
#' @examplesIf rlang::is_installed(c("gtsummary", "broom", "broom.helpers"))
#' trial <- scr_example("colon")
#' fit <- scr_cox(Scr(time1, event1, time2, event2) ~ trt + age, trial, frailty = FALSE)
#' table <- gtsummary::tbl_regression(fit, exponentiate = TRUE, labels = c(illness = "relapse"))
#' as.data.frame(table)
#' @exportS3Method gtsummary::tbl_regression
tbl_regression.scr_fit <- function(x, exponentiate = FALSE, # nolint: object_name_linter.
                                   conf.level = 0.95, ..., # nolint: object_name_linter.
                                   labels = NULL, interval = NULL, tidy_fun = NULL) {
  fit <- with_labels(open_pooled(x, "coefficients", "`tbl_regression()`", effects_instead), labels)
  usual <- list(NULL, broom.helpers::tidy_with_broom_or_parameters, generics::tidy)
  if (!any(vapply(usual, identical, NA, tidy_fun))) {
    abort("argument", "This table is made block by block, and takes no `tidy_fun`.\nLeave it out.")
  }
  takes <- c(
    formals(utils::getS3method("tbl_regression", "default", envir = asNamespace("gtsummary"))),
    formals(broom.helpers::tidy_plus_plus)
  )
  warn_unused(setdiff(...names(), c(names(takes), "", NA)))
  themed <- if (missing(conf.level)) gtsummary::get_gtsummary_theme()
  level <- themed[["tbl_regression-arg:conf.level"]] %||% conf.level
  rows <- table_rows(fit, tidy.scr_fit(x, TRUE, level, exponentiate, interval = interval))
  # tbl_uvregression() passes its tidier, and its models' frailties would have nothing to name them.
  univariable <- !is.null(tidy_fun)
  if (univariable) rows <- rows[rows$ratio, ]
  limited <- if ("conf.int" %in% ...names()) list(conf.int = ...elt(match("conf.int", ...names())))
  if (!any(rows$ratio)) abort("formula", "This fit has no terms to show.\nGive it covariates.")
  every_term <- table_terms(rows[rows$ratio, ])
  blocks <- split(rows, in_order(rows$block))
  tables <- lapply(blocks, function(own) {
    terms <- table_terms(own)
    make <- function(terms, ...) {
      gtsummary::tbl_regression(
        stand_in_model(terms), tidy_fun = function(x, ...) stand_in_estimates(terms, own, ...),
        exponentiate = exponentiate && own$ratio[1], conf.level = level, add_n = FALSE, ...
      )
    }
    # The other blocks' terms stand by, so that the user may select them.
    table <- if (own$ratio[1]) make(utils::modifyList(every_term, terms), ...) else
      do.call(make, c(list(terms), limited))
    with_own_rows(table, terms)
  })
  shown <- vapply(tables, function(table) nrow(table$table_body) > 0, NA)
  table <- finished_table(tables[shown], fit, exponentiate, level)
  if (univariable) without_groups(table) else table
}

#' Name the block beside each variable, since a stack of tables heads each group only once
#' @param table A gtsummary table.
#' @noRd
without_groups <- function(table) {
  gtsummary::modify_table_body(table, function(body) {
    own <- body$row_type == "label"
    body$label[own] <- paste0(body$label[own], " (", body$groupname_col[own], ")")
    body[names(body) != "groupname_col"]
  })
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
#' @param ... What gtsummary passes to a tidier, of which `conf.int` counts.
#' @noRd
stand_in_estimates <- function(terms, rows, ...) {
  x <- stand_in_model(terms)$x
  keys <- unlist(Map(function(name, term) {
    paste(name, if (is.factor(term)) colnames(stats::contrasts(term)) else "")
  }, names(terms), terms))
  own <- match(keys, paste(rows$variable, rows$level))
  shown <- setdiff(tidy_columns, if (isFALSE(list(...)$conf.int)) c("conf.low", "conf.high"))
  data.frame(term = colnames(x)[-1], rows[own, shown], row.names = NULL)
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
  # tbl_merge() matches rows by `group1_level` too, and tbl_uvregression() shows `N_obs`.
  table <- gtsummary::modify_table_body(table, function(body) {
    body[c("group1_level", "N_obs")] <- list(body$groupname_col, length(fit$rows))
    body
  })
  # A journal's theme may have added to the header.
  header <- table$table_styling$header
  added <- sub("^[*][*].*?[*][*]", "", header$label[header$column == "estimate"], perl = TRUE)
  table <- gtsummary::modify_header(table, estimate = paste0("**", ratio, "**", added))
  if (is_posterior(fit)) table <- gtsummary::modify_column_hide(table, "p.value")
  if (is_posterior(fit) && !is_pooled(fit)) {
    abbreviations <- table$table_styling$abbreviation
    table$table_styling$abbreviation$abbreviation <-
      sub("Confidence", "Credible", abbreviations$abbreviation)
  }
  warnings <- headlines(fit, c(fit$notes, coefficient_cautions(fit, level)))
  notes <- c(traits(fit)$reading, if (is_pooled(fit)) error_text(fit), warnings)
  table <- Reduce(gtsummary::modify_source_note, notes, table)
  # The notes hold the user's text, which no converter is to read as Markdown.
  table$table_styling$source_note$text_interpret[] <- "identity"
  table
}
