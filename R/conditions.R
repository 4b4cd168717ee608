# Messages are pasted, never interpolated, so braces and percent signs in users' text stay text.

#' Signal an error
#' @param cause String. The subclass's suffix.
#' @param ... Strings to paste into the message.
#' @param fields List of further fields for the condition.
#' @noRd
abort <- function(cause, ..., fields = list()) {
  classes <- c(paste0("semicomp_error_", cause), "semicomp_error", "error", "condition")
  stop(structure(c(list(message = paste0(...), call = NULL), fields), class = classes))
}

#' Signal a warning
#' @param cause String. The subclass's suffix.
#' @param ... Strings to paste into the message.
#' @noRd
warn <- function(cause, ...) {
  classes <- c(paste0("semicomp_warning_", cause), "semicomp_warning", "warning", "condition")
  warning(structure(list(message = paste0(...), call = NULL), class = classes))
}

#' Signal a message
#' @param ... Strings to paste.
#' @noRd
inform <- function(...) {
  classes <- c("semicomp_message", "message", "condition")
  message(structure(list(message = paste0(..., "\n"), call = NULL), class = classes))
}

#' Evaluate the user's code, and turn its errors into ours
#' @param code Any expression.
#' @param cause String. The subclass's suffix.
#' @param what String. What was being evaluated.
#' @param remedy String.
#' @noRd
guarded <- function(code, cause, what, remedy) {
  tryCatch(code, error = function(e) {
    if (inherits(e, "semicomp_error")) stop(e)
    abort(cause, "Could not evaluate ", what, ": ", conditionMessage(e), "\n", remedy)
  })
}

#' Evaluate code that may come upon the same trouble several times, and warn of it once
#' @param code Any expression.
#' @noRd
each_warning_once <- function(code) {
  heard <- character()
  withCallingHandlers(code, semicomp_warning = function(w) {
    if (conditionMessage(w) %in% heard) invokeRestart("muffleWarning")
    heard <<- c(heard, conditionMessage(w))
  })
}
