# Lints every R file and R Markdown document in the repository. The package must be installed.
files <- system2(
  "git", c("ls-files", "-co", "--exclude-standard", "--", shQuote(c("*.R", "*.Rmd"))),
  stdout = TRUE
)
library(testthat)
helpers <- attach(NULL, name = "helpers")
for (file in Sys.glob("tests/testthat/helper-*.R")) sys.source(file, helpers)
lints <- unlist(lapply(files[file.exists(files)], lintr::lint), recursive = FALSE)
for (lint in lints) {
  cat(lint$filename, ":", lint$line_number, ": ", lint$message, "\n", sep = "")
}
cat("lintr:", length(lints), "lints in", length(files), "files\n")
quit(status = as.integer(length(lints) > 0))
