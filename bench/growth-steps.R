#' The CPU time of each call, or `NA` for one that the fit refuses
#' @param calls Named list of calls.
#' @param values List. Their variables.
timed <- function(calls, values) {
  vapply(calls, function(call) {
    work <- function() suppressWarnings(eval(call, values))
    first <- system.time(done <- tryCatch(list(work()), semicomp_error = function(e) NULL))
    first <- if (is.null(done)) NA else sum(first[1:2])
    if (is.na(first) || first > 0.5) {
      return(first)
    }
    cpu(work, batch = ceiling(0.05 / (first + 0.002)), timings = 3) # nolint: object_usage_linter.
  }, 0)
}

#' What ten times the input costs each call
#' @param grown String. Which input.
#' @param calls Named list of calls.
#' @param usual,large Lists. Their variables at each size.
steps <- function(grown, calls, usual, large) {
  table <- data.frame(
    grown, call = names(calls), usual = timed(calls, usual), large = timed(calls, large)
  )
  stats::na.omit(transform(table, step = large / usual))
}
