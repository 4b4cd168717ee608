# Terms are rebuilt from their calls and never from their labels, which lose brackets.

#' The terms of one part of a formula, with an intercept
#' @param part An expression.
#' @param candidates Character vector of the columns that `.` stands for.
#' @param environment The formula's environment.
#' @noRd
part_terms <- function(part, candidates, environment) {
  part <- fill_dot(part, call("(", joined(lapply(candidates, as.name), "+") %||% 1))
  formula <- stats::as.formula(call("~", call("+", call("(", part), 1)), env = environment)
  terms <- guarded(stats::terms(formula), "formula", "the formula", "Check its terms.")
  for (variable in as.list(attr(terms, "variables"))[-1]) {
    if (callee(variable) == "|" && is.numeric(variable[[2]])) {
      abort(
        "formula", "Random effects such as `(", code_text(variable), ")` are not supported.\n",
        "Use the `cluster` argument."
      )
    }
  }
  keep_terms(terms, TRUE)
}

#' @param part An expression.
#' @param dot An expression to stand for `.` among its terms.
#' @noRd
fill_dot <- function(part, dot) {
  if (callee(part) %in% c("+", "-", "*", "/", ":", "^", "(", "%in%")) {
    part[-1] <- lapply(as.list(part)[-1], fill_dot, dot)
  }
  if (identical(part, quote(.))) dot else part
}

#' The variables of each term
#' @param terms A `terms` object.
#' @return A list with a list of calls and names for each term.
#' @noRd
term_members <- function(terms) {
  variables <- as.list(attr(terms, "variables"))[-1]
  lapply(seq_along(attr(terms, "term.labels")), function(k) {
    variables[attr(terms, "factors")[, k] > 0]
  })
}

#' Some of the terms, coded and named as they were, without the variables that they do not use
#' @param terms A one-sided `terms` object.
#' @param kept Logical vector, one per term or one for all.
#' @noRd
keep_terms <- function(terms, kept) {
  kept <- rep_len(kept, length(attr(terms, "term.labels")))
  if (!any(kept)) {
    return(stats::terms(stats::as.formula(quote(~1), env = environment(terms))))
  }
  factors <- attr(terms, "factors")[, kept, drop = FALSE]
  used <- unname(rowSums(factors) > 0)
  result <- call("~", joined(lapply(term_members(terms)[kept], function(members) {
    joined(lapply(members, bracketed), ":")
  }), "+"))
  attributes(result) <- utils::modifyList(attributes(terms), list(
    variables = attr(terms, "variables")[c(TRUE, used)], factors = factors[used, , drop = FALSE],
    term.labels = colnames(factors), order = attr(terms, "order")[kept]
  ))
  result
}

#' @param expressions List of calls and names.
#' @param operator String.
#' @noRd
joined <- function(expressions, operator) {
  Reduce(function(left, right) call(operator, left, right), expressions)
}

#' A variable as it must be written in a formula
#' @param variable A call or name.
#' @noRd
bracketed <- function(variable) {
  loose <- grepl("^([<>=!|&]+|%.*%|if)$", callee(variable))
  if (loose) call("(", variable) else variable
}

#' Leave out the terms of the treatment alone, and refuse those that mix it with a covariate
#' @param terms A `terms` object.
#' @param treatment String or `NULL`.
#' @param interacts Logical. Whether the fit takes those.
#' @noRd
without_treatment <- function(terms, treatment, interacts) {
  used <- lapply(term_members(terms), function(members) unique(unlist(lapply(members, all.vars))))
  treated <- vapply(used, function(names) any(names %in% treatment), NA)
  mixed <- treated & lengths(used) > 1
  if (any(mixed) && !interacts) {
    abort(
      "formula", ticked(attr(terms, "term.labels")[mixed][1]), " mixes the treatment with a ",
      "covariate.\nLeave it out: the fit enters the treatment itself. `scr_subgroups()` ",
      "gives effects within subgroups."
    )
  }
  if (any(treated & !mixed)) keep_terms(terms, !treated | mixed) else terms
}
