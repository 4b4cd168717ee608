# The same calls under an earlier commit and under the installed package, each in a new process.
commit <- Sys.getenv("SEMICOMP_BESIDE", "6107fe0")
earlier <- file.path("out", paste0("library-", commit))
if (!dir.exists(file.path(earlier, "semicomp"))) {
  sources <- tempfile()
  for (folder in c(earlier, sources)) dir.create(folder, recursive = TRUE, showWarnings = FALSE)
  stopifnot(system2("git", c("archive", shQuote(commit), "| tar -x -C", shQuote(sources))) == 0)
  utils::install.packages(sources, earlier, repos = NULL, type = "source", quiet = TRUE)
}
source("bench/release-calls.R")
rows <- lapply(seq_along(release_calls), function(k) {
  then <- run_script("release-process.R", k, earlier)
  now <- run_script("release-process.R", k, dirname(find.package("semicomp")))
  data.frame(
    call = names(release_calls)[k], then = then[1], now = now[1], ratio = now[1] / then[1],
    `MB then` = then[2], `MB now` = now[2], check.names = FALSE
  )
})
show_table(paste("CPU seconds beside", commit), do.call(rbind, rows))
