# Lints every R file and R Markdown document in the repository. The package must be installed.
files <- system2(
  "git", c("ls-files", "-co", "--exclude-standard", "--", shQuote(c("*.R", "*.Rmd"))),
  stdout = TRUE
)
library(testthat)
helpers <- attach(NULL, name = "helpers")
for (file in Sys.glob("tests/testthat/helper-*.R")) sys.source(file, helpers)

# Two slow linters skip what they could not object to: code without a tab, and five branches without
# a loop, which cannot pass the limit of complexity.
linters <- eval(str2lang(read.dcf(".lintr", "linters")), asNamespace("lintr"))
only_if <- function(name, needed) {
  linter <- linters[[name]]
  force(needed)
  lintr::Linter(name = name, function(expression) if (needed(expression)) linter(expression))
}
gates <- list(
  no_tab_linter = \(code) any(grepl("\t", c(code$lines, code$file_lines), fixed = TRUE)),
  cyclocomp_linter = function(code) {
    words <- code$parsed_content$text
    branches <- sum(words %in% c("if", "&&", "||", "function", "return"))
    branches > 5 || any(words %in% c("for", "while", "repeat"))
  }
)
for (name in intersect(names(gates), names(linters))) {
  linters[[name]] <- only_if(name, gates[[name]])
}
lints <- unlist(lapply(files[file.exists(files)], lintr::lint, linters), recursive = FALSE)
for (lint in lints) {
  cat(lint$filename, ":", lint$line_number, ": ", lint$message, "\n", sep = "")
}
cat("lintr:", length(lints), "lints in", length(files), "files\n")
quit(status = as.integer(length(lints) > 0))
