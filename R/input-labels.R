#' The labels that the data's columns carry
#' @param formula A formula.
#' @param data Data frame.
#' @param treatment String or `NULL`.
#' @param response List from `formula_response()`.
#' @return A character vector, named by variable, and by `illness` and `death` for the events.
#' @noRd
column_labels <- function(formula, data, treatment, response) {
  label <- function(name) {
    text <- attr(data[[name]], "label", exact = TRUE)
    if (is_string(text) && validEnc(text) && nzchar(trimws(text))) unname(text)
  }
  events <- stats::setNames(gsub("`", "", response$names[c(2, 4)]), c("illness", "death"))
  # The label of a composite endpoint is not that of the illness.
  if (isTRUE(response$composite)) events <- events["death"]
  used <- all.vars(formula[[3]])
  variables <- setdiff(c(if ("." %in% used) names(data) else used, treatment), names(events))
  columns <- c(events, stats::setNames(nm = variables))
  unlist(lapply(columns[columns %in% setdiff(names(data), "")], label))
}

#' The term that each of a design's columns belongs to
#' @param design List from `learn_design()`.
#' @return An integer vector of positions among its terms, named by column.
#' @noRd
column_terms <- function(design) {
  frame <- lapply(attr(design$terms, "dataClasses"), function(class) {
    if (startsWith(class, "nmatrix.")) matrix(0, 0, as.integer(substring(class, 9))) else numeric()
  })
  terms <- if (length(frame) > 0) attr(with_intercept(design, frame, 0), "assign")[-1]
  stats::setNames(as.integer(terms), utils::tail(design$columns, length(terms)))
}

#' The design that a block's covariates come from
#' @param fit An `scr_fit`.
#' @param block String.
#' @noRd
block_design <- function(fit, block) fit$designs[[without_cause(block)]] %||% fit$designs[[1]]

#' The term of the formula that each coefficient belongs to; its own name if it is no covariate's
#' @param fit A model-based fit.
#' @noRd
coefficient_terms <- function(fit) {
  terms <- fit$blocks$term
  for (block in unique(fit$blocks$block)) {
    design <- block_design(fit, block)
    own <- which(fit$blocks$block == block & is_ratio(fit))
    found <- attr(design$terms, "term.labels")[column_terms(design)[terms[own]]]
    if (gives(fit, "transitions") && !is.null(fit$arms)) found[1] <- fit$treatment
    terms[own] <- ifelse(is.na(found), terms[own], found)
  }
  terms
}

#' For each coefficient, the variables of its term, sorted
#' @param fit A model-based fit.
#' @noRd
coefficient_members <- function(fit) {
  unname(Map(function(term, block) {
    terms <- block_design(fit, block)$terms
    position <- match(term, attr(terms, "term.labels"))
    if (is.na(position)) term else
      sort(rownames(attr(terms, "factors"))[attr(terms, "factors")[, position] > 0])
  }, coefficient_terms(fit), fit$blocks$block))
}
