# The tests that hold each fit against its references, on the installed package.
Sys.setenv(NOT_CRAN = "true")
files <- c(
  "aft", "architecture", "cohort-references", "cox", "effects", "influence", "interventional",
  "marginal", "natural", "parametric", "plain", "pool", "predict", "repeated", "robust", "shown"
)
testthat::test_local(
  filter = paste0("^(", paste(files, collapse = "|"), ")$"), load_package = "installed",
  reporter = "check"
)
