# A study is an environment with:
#   cells    a data frame with a row per design: `cell` (its name), `samples`, `replicates`, and
#            `stream`, which is equal for cells that analyse the same data sets; and, if some are
#            left out of a small run, `small`
#   analyse  a function of one such row that simulates and analyses one sample
#   truth    a function of one such row that gives the true values by name, without the engine

#' Run every sample of a study that is not yet stored
#' @param study Environment.
#' @param name String.
#' @param store String. A directory.
#' @param first_seed Number. Sample `k` of stream `s` has the seed `first_seed + 1e4 * s + k`.
#' @return A data frame with a row per cell, sample and quantity.
run_study <- function(study, name, store, first_seed) {
  dir.create(store, recursive = TRUE, showWarnings = FALSE)
  store <- normalizePath(store)
  jobs <- list()
  files <- character()
  for (row in seq_len(nrow(study$cells))) {
    cell <- study$cells[row, ]
    size <- if (cell$replicates > 0) 5 else 50
    for (numbers in split(seq_len(cell$samples), (seq_len(cell$samples) - 1) %/% size)) {
      file <- file.path(store, sprintf("%s-%02d-%04d.rds", name, row, numbers[1]))
      files <- c(files, file)
      if (file.exists(file)) next
      seeds <- first_seed + 1e4 * cell$stream + numbers
      jobs[[file]] <- future::future(
        run_chunk(study, cell, seeds),
        globals = list(run_chunk = run_chunk, study = study, cell = cell, seeds = seeds),
        packages = "semicomp", seed = NULL
      )
      jobs <- store_chunks(jobs, wait = FALSE)
    }
    message(name, ": ", cell$cell)
  }
  store_chunks(jobs, wait = TRUE)
  do.call(rbind, lapply(files, readRDS))
}

#' @param jobs List of futures, named by the file that each belongs in.
#' @param wait Logical. Whether to wait for those that are still running.
#' @return The futures that are still running.
store_chunks <- function(jobs, wait) {
  for (file in names(jobs)) {
    if (wait || future::resolved(jobs[[file]])) {
      saveRDS(future::value(jobs[[file]]), paste0(file, ".part"))
      file.rename(paste0(file, ".part"), file)
      jobs[[file]] <- NULL
    }
  }
  jobs
}

#' @param study Environment.
#' @param cell One row of its cells.
#' @param seeds Numeric vector, one per sample.
run_chunk <- function(study, cell, seeds) {
  options(semicomp.threads = 1)
  columns <- c("quantity", "estimate", "std.error", "conf.low", "conf.high")
  do.call(rbind, lapply(seeds, function(seed) {
    set.seed(seed, "Mersenne-Twister", "Inversion", "Rejection")
    result <- suppressWarnings(study$analyse(cell), classes = "semicomp_warning")
    tables <- lapply(result$tables, function(table) {
      table[setdiff(columns, names(table))] <- NA_real_
      table[columns]
    })
    facts <- glance(result$fit)[c("converged", "replicates", "failed")]
    data.frame(cell = cell$cell, seed = seed, do.call(rbind, tables), facts, row.names = NULL)
  }))
}
