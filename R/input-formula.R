# The term that gives each of its levels a baseline.
level_term <- "strata"

refused_terms <- c(
  offset = "Enter the variable as a covariate.",
  tt = "Split follow-up into start-stop rows, and give `id` to a fit that takes them.",
  cluster = "Use the `cluster` argument.",
  frailty = "Use the `frailty` or `cluster` argument.",
  frailty.gamma = "Use the `frailty` or `cluster` argument.",
  frailty.gaussian = "Use the `frailty` or `cluster` argument.",
  pspline = "Use `splines::ns()`.",
  ridge = "Enter the variables as covariates."
)

#' @param formula Any object.
#' @noRd
check_formula <- function(formula) {
  if (!inherits(formula, "formula") || length(formula) != 3) {
    abort(
      "formula", "`formula` must have the form `Scr(time1, event1, time2, event2) ~ covariates`, ",
      "with `~ 1` for no covariates."
    )
  }
  refused <- intersect(called_functions(formula[[3]]), names(refused_terms))
  if (length(refused) > 0) {
    abort("formula", "`", refused[1], "()` terms are not supported.\n", refused_terms[[refused[1]]])
  }
}

#' The name of the function that a call calls, without its package
#' @param expression Any object.
#' @noRd
callee <- function(expression) {
  if (!is.call(expression)) {
    return("")
  }
  head <- expression[[1]]
  if (callee(head) %in% c("::", ":::")) head <- head[[3]]
  if (is.name(head)) as.character(head) else ""
}

#' @param expression Any object.
#' @noRd
called_functions <- function(expression) {
  if (is.call(expression)) {
    c(callee(expression), unlist(lapply(as.list(expression), called_functions)))
  }
}

#' The parts of a formula's right side
#' @param formula A formula.
#' @param allowed Integer vector. The numbers of parts that the fit takes.
#' @return A list of expressions.
#' @noRd
formula_parts <- function(formula, allowed) {
  split <- function(side) if (callee(side) == "|") c(split(side[[2]]), side[[3]]) else list(side)
  parts <- split(formula[[3]])
  if (!length(parts) %in% allowed) {
    abort(
      "formula", "The formula has ", length(parts), " parts.\nGive one set of covariates",
      if (3 %in% allowed) ", or three as `~ illness | death | death_after`", "."
    )
  }
  parts
}

#' Read the left side of a formula for the given rows
#' @param formula A formula.
#' @param data Data frame.
#' @param rows Integer vector.
#' @return As `read_response()`, with the user's `names` for the four columns and the
#'   `further_names` of the others.
#' @noRd
formula_response <- function(formula, data, rows) {
  side <- formula[[2]]
  evaluate <- function(expression) {
    evaluate_in(rlang::new_quosure(expression, environment(formula)), code_text(expression), data)
  }
  if (callee(side) == "Scr") {
    # Scr() itself would apply its rules to rows that `subset` leaves out.
    call <- guarded(match.call(Scr, side), "response", "`Scr()`", "See `?Scr` for its arguments.")
    names <- response_arguments(call)
    if (identical(call$time1, call$time2) && identical(call$event1, call$event2)) {
      abort_long("illness and death are given by the same two columns")
    }
    columns <- lapply(as.list(call)[response_names], evaluate)
    columns$entry <- evaluate(call$entry)
    columns$last_healthy <- evaluate(call$last_healthy)
    columns$cause <- evaluate(call$cause)
    composite <- evaluate(call$composite)
    unit <- NULL
  } else {
    response <- if (callee(side) != "Surv") evaluate(side)
    if (!inherits(response, "Scr")) {
      abort(
        "response", "The left side of the formula must be `Scr(time1, event1, time2, event2)`, ",
        "not ", ticked(code_text(side)), ".\n", reshaping_advice
      )
    }
    names <- stats::setNames(nm = c(outcome_names, "cause"))
    columns <- lapply(names[colnames(response)], function(name) unname(response[, name]))
    if (!is.null(columns$cause)) {
      columns$cause <- factor(cause_labels(response), attr(response, "causes"))
    }
    composite <- if (isTRUE(attr(response, "settled"))) FALSE
    unit <- attr(response, "unit")
  }
  check_lengths(columns, names[names(columns)], nrow(data))
  columns <- lapply(columns, function(x) take(unlabelled(x), rows))
  response <- read_response(columns, names, rows, composite)
  response$unit <- response$unit %||% unit
  response$composite <- composite
  c(response, list(names = unname(names[1:4]), further_names = unname(names[5:6])))
}
