library(semicomp, lib.loc = commandArgs(TRUE)[2])
source("bench/measure.R")
source("bench/release-calls.R")
options(semicomp.threads = 1)
set.seed(1)
call <- release_calls[[as.integer(commandArgs(TRUE)[1])]]()
work <- function() suppressWarnings(call(), classes = "semicomp_warning")

# Calls are repeated for four seconds, and three times within twelve, so that the JIT has finished.
calls <- 0
started <- Sys.time()
while (difftime(Sys.time(), started, units = "secs") < if (calls < 3) 12 else 4) {
  first <- cpu(work, timings = 1)
  calls <- calls + 1
}
seconds <- if (calls == 1) first else cpu(work, batch = ceiling(calls / 10), timings = 3)
cat(seconds, peak_memory(), "\n")
