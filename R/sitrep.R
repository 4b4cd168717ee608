#' Report versions, heap and threads
#'
#' Starts Java if it can, and prints what a bug report needs.
#'
#' @return The facts as a named list of strings, invisibly.
#' @examples
#' scr_sitrep()
#' @export
scr_sitrep <- function() {
  java <- tryCatch(
    {
      heap <- paste(whole_text(engine_heap() / 2^20), "MB")
      list(java = paste(java_property("java.version"), java_property("java.vendor")), heap = heap)
    },
    semicomp_error = function(e) list(java = conditionMessage(e), heap = "unknown")
  )
  facts <- c(
    list(
      semicomp = format(utils::packageVersion("semicomp")),
      R = paste(getRversion(), R.version$platform),
      rJava = format(utils::packageVersion("rJava"))
    ),
    java,
    list(threads = format(default_threads()), engine = engine_digest())
  )
  writeLines(paste(format(names(facts)), unlist(facts)))
  invisible(facts)
}
