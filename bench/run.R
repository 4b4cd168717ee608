# Prints the ratios in docs/performance.md, timed from R as a user would call the package.
#
#   Rscript bench/run.R [defaults] [peers] [models] [threads] [cold] [scaling] [cohorts] [growth]
#                       [effects] [registries] [planning] [release]
#
# Methods named after `scaling` are the only ones that it runs.
library(semicomp)
source("bench/measure.R")
parts <- c(
  "defaults", "peers", "models", "threads", "cold", "scaling", "cohorts", "growth", "effects",
  "registries", "planning", "release"
)
for (part in parts) {
  if (length(commandArgs(TRUE)) == 0 || part %in% commandArgs(TRUE)) {
    source(file.path("bench", paste0(part, ".R")))
  }
}
