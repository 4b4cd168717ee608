#' The data of a fit that was given none, from where its call or its formula was written
#' @param call The matched call.
#' @param formula Any object. The user's `formula`.
#' @param caller Environment. Where the call was made, as in `with()`.
#' @param treatment Any object. The user's `treatment`.
#' @return A data frame of the variables that the call names and that have a value per subject.
#' @noRd
surrounding_data <- function(call, formula, caller, treatment) {
  check_formula(formula)
  outcome <- all.vars(formula[[2]])
  holds <- function(place) any(outcome %in% names(place))
  own <- environment(formula)
  home <- if (holds(caller) && (!holds(own) || identical(own, globalenv()))) caller else own
  find <- function(names) {
    found <- lapply(stats::setNames(nm = names), function(name) {
      tryCatch(get0(name, home), error = function(e) NULL)
    })
    Filter(function(x) is.atomic(x) && length(x) > 0, found)
  }
  size <- max(0, vapply(find(outcome), NROW, 0))
  if (size < 2 || "." %in% all.vars(formula[[3]])) {
    abort(
      "argument", "`data` is missing, and ",
      if (size < 2) "the response's columns are not found without it" else "`.` needs it",
      ".\nGive a formula and then a data frame."
    )
  }
  columns <- as.list(call)[intersect(c("weights", "cluster", "id", "confounder"), names(call))]
  named <- find(unique(c(
    all.vars(formula), unlist(lapply(c(columns, call$subset), all.vars)),
    if (!is.null(columns[["id"]])) c("tstart", "tstop")
  )))
  # Columns may also be named by strings.
  strings <- unlist(Filter(is_string, c(list(treatment), columns, named)))
  variables <- c(named, find(setdiff(strings, c(names(named), ""))))
  as_frame(Filter(function(x) NROW(x) == size, variables), size)
}
