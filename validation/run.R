# Reruns the simulation studies on the installed package.
#
#   Rscript validation/run.R [--small] [study ...]
#
# Finished chunks of samples are kept under out/, so an interrupted run resumes; delete them to
# start again. Chunks run on the future plan in R_FUTURE_PLAN or your .Rprofile, else on all local
# cores. --small runs a few samples of each study and fails if an estimate is far from the truth.
library(semicomp)
for (file in c("samples", "summary", "report", "warnings", "limits")) {
  source(file.path("validation", paste0(file, ".R")))
}

arguments <- commandArgs(trailingOnly = TRUE)
small <- "--small" %in% arguments
all_studies <- c(
  "natural", "interventional", "strata", "aft", "cox", "cohorts", "marginal", "parametric",
  "visits", "robust", "repeated", "predictions", "imputed", "influence", "hidden", "effects",
  "causes", "products"
)
chosen <- setdiff(arguments, "--small")
if (length(chosen) == 0) chosen <- c(all_studies, "warnings", "limits", "errors")
stopifnot("unknown study" = chosen %in% c(all_studies, "warnings", "limits", "errors"))
if (inherits(future::plan(), "sequential") && !nzchar(Sys.getenv("R_FUTURE_PLAN"))) {
  future::plan(future::multisession, workers = if (small) 2 else future::availableCores())
}

store <- if (small) tempfile() else "out/validation"
published <- read.csv("validation/published.csv")
for (name in intersect(chosen, all_studies)) {
  study <- new.env()
  sys.source(file.path("validation", paste0("study-", name, ".R")), study)
  if (small) {
    if (!is.null(study$cells$small)) study$cells <- study$cells[study$cells$small, ]
    study$cells$samples <- 8
    study$cells$replicates <- pmin(study$cells$replicates, 2)
  }
  samples <- run_study(study, name, store, first_seed = 1e6 * match(name, all_studies))
  results <- compare(summarise_study(study, samples), published[published$study == name, ])
  if (small) {
    check_small(results, name)
  } else {
    write_results(results, name)
  }
}
if ("warnings" %in% chosen && !small) write_results(count_warnings(200), "warnings")
if ("limits" %in% chosen && !small) write_results(count_rejections(400), "limits")
if ("errors" %in% chosen && !small) write_results(compare_errors(), "errors")
if (!small) write_report(all_studies)
