#' @param name String. The argument.
#' @param wanted String. What it must be.
#' @param value Any object. What it was.
#' @noRd
abort_argument <- function(name, wanted, value) {
  shown <- if (is.atomic(value) && !is.object(value)) code_text(value) else class(value)[1]
  abort("argument", ticked(name), " must be ", wanted, ", not ", shown, ".")
}

#' @param x Any object.
#' @noRd
is_number <- function(x) is.numeric(x) && length(x) == 1 && !is.na(x)

#' @param x Any object.
#' @noRd
is_string <- function(x) is.character(x) && length(x) == 1 && !is.na(x)

#' @param x Any object.
#' @param name String. The argument.
#' @noRd
check_flag <- function(x, name) {
  if (!isTRUE(x) && !isFALSE(x)) abort_argument(name, "TRUE or FALSE", x)
  isTRUE(x)
}

#' @param x Any object.
#' @param name String. The argument.
#' @param least,most Numbers. Inclusive bounds.
#' @noRd
check_count <- function(x, name, least, most = .Machine$integer.max) {
  if (!is_number(x) || x != round(x) || x < least || x > most) {
    abort_argument(name, paste("a whole number from", least, "to", whole_text(most)), x)
  }
  as.integer(x)
}

#' @param x Any object.
#' @param name String. The argument.
#' @param low,high Numbers. Exclusive bounds.
#' @noRd
check_between <- function(x, name, low, high) {
  if (!is_number(x) || x <= low || x >= high) {
    abort_argument(name, paste("a number above", low, "and below", high), x)
  }
  as.double(x)
}

#' @param x Any object.
#' @param name String. The argument.
#' @param least,most Numbers. Inclusive bounds.
#' @noRd
check_within <- function(x, name, least, most) {
  if (!is_number(x) || x < least || x > most) {
    abort_argument(name, paste("a number from", least, "to", most), x)
  }
  as.double(x)
}

#' @param x Any object.
#' @param name String. The argument.
#' @param choices Character vector.
#' @param several Logical. Whether more than one may be chosen.
#' @noRd
check_choice <- function(x, name, choices, several = FALSE) {
  if (!is.character(x) || length(x) == 0 || (length(x) > 1 && !several) || !all(x %in% choices)) {
    abort_argument(name, enumerate(quoted(choices), "or", most = 10), x)
  }
  unique(x)
}

#' Refuse whatever is in the caller's dots
#' @param ... The caller's dots, which are not evaluated.
#' @noRd
check_dots <- function(...) {
  if (...length() == 0) {
    return(invisible())
  }
  known <- setdiff(names(formals(sys.function(sys.parent()))), "...")
  check_names(names(match.call(expand.dots = FALSE)$...) %||% "", known)
}

#' Warn of whatever is in the caller's dots, where a generic's other callers forbid an error
#' @param dots List. The caller's dots, as `match.call()` gives them.
#' @param passed Character vector. What other packages pass to any model, and is let through.
#' @param advice String or `NULL`.
#' @noRd
question_dots <- function(dots, passed = NULL, advice = NULL) {
  warn_unused(setdiff(names(dots) %||% character(length(dots)), passed), advice)
}

#' @param names Character vector of arguments that have no effect; empty where one is unnamed.
#' @param advice String or `NULL`.
#' @noRd
warn_unused <- function(names, advice = NULL) {
  if (length(names) > 0) {
    warn(
      "argument", "Not used here, and so without effect: ",
      enumerate(ifelse(nzchar(names), ticked(names), "an argument without a name")), ". ",
      advice %||% "Leave it out."
    )
  }
}

#' @param given Character vector of argument names, empty where unnamed.
#' @param known Character vector of the names allowed.
#' @noRd
check_names <- function(given, known) {
  unknown <- setdiff(given, known)
  if (length(unknown) == 0) {
    return(invisible())
  }
  choices <- if (length(known) == 0) "Leave it out." else
    paste0("The arguments are ", enumerate(ticked(known), most = 20), ".")
  if (!nzchar(unknown[1])) abort("argument", "An extra argument has no name.\n", choices)
  abort("argument", "There is no argument ", ticked(unknown[1]), ".\n", choices)
}

#' Read one number, or one for each transition in order or by name
#' @param x Any object.
#' @param name String. The argument.
#' @return Three numbers.
#' @noRd
by_transition <- function(x, name) {
  named <- setequal(names(x), transitions) && length(x) == 3
  plain <- !any(names(x) %in% transitions) && length(x) == 1 || is.null(names(x)) && length(x) == 3
  if (!is.numeric(x) || !(plain || named)) {
    abort_argument(name, paste("one number, or one each for", enumerate(ticked(transitions))), x)
  }
  rep_len(unname(if (named) x[transitions] else x), 3)
}
