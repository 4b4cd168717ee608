#' The median CPU time of a call, all threads counted, after warming up
#' @param work Function of no arguments.
#' @param warm Integer. Calls to discard, so that the JIT has finished.
#' @param batch Integer. Calls per timing, for work that is shorter than the clock's tick.
#' @param timings Integer.
cpu <- function(work, warm = 0, batch = 1, timings = 5) {
  for (k in seq_len(warm)) work()
  median(replicate(timings, sum(system.time(for (k in seq_len(batch)) work())[1:2]))) / batch
}

#' The CPU time of one large Cox fit. Programs that do not run here are carried by their cost in it.
measure_yardstick <- function() {
  set.seed(1)
  n <- 2e5
  x <- matrix(rnorm(n * 5), n)
  y <- survival::Surv(rexp(n, exp(x %*% rep(0.2, 5))), rbinom(n, 1, 0.7))
  cpu(function() survival::coxph(y ~ x, data = list(x = x, y = y), ties = "breslow"))
}

#' This process's peak resident memory in MB, where the system tells
peak_memory <- function() {
  if (!file.exists("/proc/self/status")) {
    return(NA)
  }
  as.numeric(gsub("\\D", "", grep("^VmHWM", readLines("/proc/self/status"), value = TRUE))) / 1024
}

#' Run a script of this folder in a new R process
#' @param script String.
#' @param ... Its arguments.
#' @return The lines that it prints.
script_output <- function(script, ...) {
  output <- system2(
    file.path(R.home("bin"), "Rscript"), c(file.path("bench", script), ...), stdout = TRUE
  )
  stopifnot(is.null(attr(output, "status")))
  output
}

#' The numbers on the last line that a script prints
#' @param ... As for `script_output()`.
run_script <- function(...) {
  output <- script_output(...)
  scan(text = output[length(output)], quiet = TRUE)
}

#' @param title String.
#' @param table Data frame.
show_table <- function(title, table) {
  cat("\n", title, "\n", sep = "")
  print(format(table, digits = 3), row.names = FALSE, width = 200)
}
