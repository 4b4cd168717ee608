# Prints the ratios in docs/performance.md, timed from R as a user would call the package.
#
#   Rscript bench/run.R [peers] [threads] [cold] [scaling] [cohorts]
library(semicomp)
source("bench/measure.R")
for (part in c("peers", "threads", "cold", "scaling", "cohorts")) {
  if (length(commandArgs(TRUE)) == 0 || part %in% commandArgs(TRUE)) {
    source(file.path("bench", paste0(part, ".R")))
  }
}
