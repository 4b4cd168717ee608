# The same calls under an earlier commit and under the installed package, each in a new process.
# SEMICOMP_BESIDE names the commit, and SEMICOMP_ROWS may choose some calls, as in "1 6".
commit <- Sys.getenv("SEMICOMP_BESIDE", "6107fe0")
earlier <- file.path("out", paste0("library-", commit))
if (!dir.exists(file.path(earlier, "semicomp"))) {
  sources <- tempfile()
  for (folder in c(earlier, sources)) dir.create(folder, recursive = TRUE, showWarnings = FALSE)
  stopifnot(system2("git", c("archive", shQuote(commit), "| tar -x -C", shQuote(sources))) == 0)
  utils::install.packages(sources, earlier, repos = NULL, type = "source", quiet = TRUE)
}
source("bench/release-calls.R")

# nolint start: object_usage_linter. These functions use what the other processes have sourced.

#' In a new process: make a call's data, and give the CPU time of its first run
#' @param k Integer. Its position among `release_calls`.
#' @param library String. The folder that holds the package.
prepare <- function(k, library) {
  library(semicomp, lib.loc = library)
  source("bench/measure.R")
  source("bench/release-calls.R")
  options(semicomp.threads = 1)
  set.seed(1)
  call <- release_calls[[k]]()
  assign("work", function() suppressWarnings(call(), classes = "semicomp_warning"), globalenv())
  cpu(work, timings = 1)
}

#' The two processes take turns, so that a busy machine slows both and each makes as many calls
#' @param k Integer. A position among `release_calls`.
compare_releases <- function(k) {
  both <- parallel::makeCluster(2)
  on.exit(parallel::stopCluster(both))
  each <- function(f, ...) {
    vapply(1:2, function(j) {
      parallel::clusterCall(both[j], do.call, f, lapply(list(...), function(x) rep(x, 2)[j]))[[1]]
    }, 0)
  }
  first <- each(prepare, k, c(earlier, dirname(find.package("semicomp"))))
  timed <- function(batch) each(function(batch) cpu(work, batch = batch, timings = 1), batch)
  # Java goes on compiling for the first twenty seconds or so.
  seconds <- timed(1)
  started <- Sys.time()
  while (max(seconds) < 5 && difftime(Sys.time(), started, units = "secs") < 20) {
    seconds <- timed(ceiling(1 / max(seconds)))
  }
  warm <- replicate(if (max(seconds) < 5) 7 else 3, timed(ceiling(0.5 / max(seconds))))
  peak <- each(function() peak_memory())
  data.frame(
    call = names(release_calls)[k], then = median(warm[1, ]), now = median(warm[2, ]),
    ratio = median(warm[2, ] / warm[1, ]), `first call` = first[2] / first[1],
    `MB then` = peak[1], `MB now` = peak[2], check.names = FALSE
  )
}

# nolint end

chosen <- as.integer(strsplit(Sys.getenv("SEMICOMP_ROWS"), " ")[[1]])
rows <- lapply(if (length(chosen) > 0) chosen else seq_along(release_calls), compare_releases)
show_table(paste("CPU seconds beside", commit), do.call(rbind, rows))
