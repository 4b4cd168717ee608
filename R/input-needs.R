# What a call asks of its fitting function. A refusal names only the fits that take all of it, so
# that no two refusals point at each other.

need_words <- c(
  visits = "illness between visits (`last_healthy`)", entry = "delayed entry",
  levels = paste0("`", level_term, "()` terms"), timed = "`illness_time`",
  transitions = "a formula of three parts", weighted = "weights or clusters",
  causes = "causes of death (`cause`)"
)

#' What a call needs
#' @param formula Any object. The user's `formula`.
#' @param arguments Character vector. The names of the call's arguments.
#' @param response List from `formula_response()`, or `NULL` to go by the formula's left side.
#' @return A character vector of names in `need_words`, and of arguments that shape the model.
#' @noRd
call_needs <- function(formula, arguments, response = NULL) {
  sides <- if (inherits(formula, "formula") && length(formula) == 3) as.list(formula)[-1]
  response <- response %||% if (callee(sides[[1]]) == "Scr") {
    tryCatch(as.list(match.call(Scr, sides[[1]])), error = function(e) NULL)
  }
  c(
    names(need_words)[c(
      !is.null(response$last_healthy), !is.null(response$entry),
      level_term %in% called_functions(sides[[2]]), "illness_time" %in% all.vars(sides[[2]]),
      callee(sides[[2]]) == "|", any(c("weights", "cluster") %in% arguments),
      !is.null(response$cause)
    )],
    intersect(arguments, c("clock", "from", "ties", "family", "confounder", "estimator", "knots"))
  )
}

#' Whether a fitting function meets a need
#' @param fitter,need Strings.
#' @noRd
meets <- function(fitter, need) {
  switch(need,
    timed = serves(fitter, "onset") || serves(fitter, "transitions"),
    weighted = !serves(fitter, "posterior"), episodes = serves(fitter, need),
    if (need %in% names(need_words)) serves(fitter, need) else need %in% names(formals(fitter))
  )
}

#' The fitting functions that meet all of some needs, in words; blank if none does
#' @param needs Character vector.
#' @param last String before the last.
#' @noRd
takers_text <- function(needs, last = "or") {
  fitters <- Filter(function(fitter) all(vapply(needs, meets, NA, fitter = fitter)), all_fitters())
  enumerate(paste0("`", fitters, "()`", recycle0 = TRUE), last, 12)
}

#' @param needs Character vector.
#' @noRd
needs_words <- function(needs) {
  ifelse(needs %in% names(need_words), need_words[needs], ticked(needs))
}

#' What to do if no fit meets all of some needs
#' @param needs Character vector, with the one that was refused first.
#' @noRd
no_taker_text <- function(needs) {
  paste0(
    "No fit takes ", needs_words(needs[1]), " together with ", enumerate(needs_words(needs[-1])),
    ". Leave one out."
  )
}

#' Refuse an argument that only other fits take
#' @param fitter String. The fitting function's name.
#' @param formula,arguments As for `call_needs()`.
#' @noRd
check_foreign <- function(fitter, formula, arguments) {
  unknown <- setdiff(arguments, c(names(formals(fitter)), ""))
  foreign <- Filter(function(name) nzchar(takers_text(name)), unknown)
  if (length(foreign) > 0) {
    needs <- union(foreign, call_needs(formula, arguments))
    others <- takers_text(needs, "and")
    abort(
      "argument", "`", fitter, "()` has no argument ", ticked(foreign[1]), ".\n",
      if (nzchar(others)) paste0("It belongs to ", others, ".") else no_taker_text(needs)
    )
  }
}

#' Refuse a kind of data or of term that a fitting function does not take
#' @param fitter String. Its name.
#' @param needs Character vector from `call_needs()`.
#' @noRd
check_needs <- function(fitter, needs) {
  lacking <- Filter(function(need) !meets(fitter, need), setdiff(needs, "weighted"))
  if (length(lacking) == 0) {
    return(invisible())
  }
  others <- takers_text(needs)
  rest <- setdiff(needs, "levels")
  here <- all(vapply(rest, meets, NA, fitter = fitter))
  covariate <- "levels" %in% needs && (here || (!nzchar(others) && nzchar(takers_text(rest))))
  abort(
    switch(lacking[1], entry = , visits = lacking[1], causes = "cause", "formula"),
    "`", fitter, "()` does not support ", enumerate(needs_words(lacking), "or"), ".\n",
    if (nzchar(others)) paste0("Use ", others, ".") else no_taker_text(union(lacking, needs)),
    if ("timed" %in% lacking && nzchar(others)) {
      " A regression takes `illness_time` in the third part of `~ illness | death | death_after`."
    },
    if (covariate) {
      paste0(
        " Or enter the variable as a covariate", if (!here) paste(" in", takers_text(rest)), "."
      )
    }
  )
}
