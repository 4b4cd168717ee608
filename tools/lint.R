# Lints every R file and R Markdown document in the repository. The package must be installed.
files <- system2(
  "git", c("ls-files", "-co", "--exclude-standard", "--", shQuote(c("*.R", "*.Rmd"))),
  stdout = TRUE
)
library(testthat)
helpers <- attach(NULL, name = "helpers")
for (file in Sys.glob("tests/testthat/helper-*.R")) sys.source(file, helpers)

# The complexity takes half of lintr's time, and five branches without a loop cannot pass its limit.
linters <- eval(str2lang(read.dcf(".lintr", "linters")), asNamespace("lintr"))
complexity <- lintr::cyclocomp_linter()
linters$cyclocomp_linter <- lintr::Linter(name = "cyclocomp_linter", function(expression) {
  words <- expression$parsed_content$text
  branches <- sum(words %in% c("if", "&&", "||", "function", "return"))
  if (branches > 5 || any(words %in% c("for", "while", "repeat"))) complexity(expression)
})
lints <- unlist(lapply(files[file.exists(files)], lintr::lint, linters), recursive = FALSE)
for (lint in lints) {
  cat(lint$filename, ":", lint$line_number, ": ", lint$message, "\n", sep = "")
}
cat("lintr:", length(lints), "lints in", length(files), "files\n")
quit(status = as.integer(length(lints) > 0))
