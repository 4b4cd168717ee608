limits <- c(
  rows = 1e7, `model columns` = 500, replicates = 1e5, times = 1e4,
  `stored numbers` = 2e9, `rows of results` = 2e7, levels = 1e4, strengths = 500, sizes = 100,
  loadings = 10,
  fits = 50, arms = 10, causes = 6, doses = 100, subgroups = 50
)

#' Refuse a size past the stated limit
#' @param what String. A name in `limits`.
#' @param size Number.
#' @param remedy String.
#' @noRd
check_limit <- function(what, size, remedy) {
  if (size > limits[[what]]) {
    abort(
      "limit", "This asks for ", whole_text(size), " ", what, ", and the limit is ",
      whole_text(limits[[what]]), ".\n", remedy
    )
  }
}

#' @param series Number. How many rows of results each time needs.
#' @param times Double vector.
#' @noRd
check_result_size <- function(series, times) {
  check_limit(
    "rows of results", as.double(series) * length(times),
    "Ask for fewer times, or pass `newdata` in parts."
  )
}

#' Refuse work that cannot fit in Java's heap
#' @param numbers Number. How many eight-byte numbers the work holds at once.
#' @noRd
check_heap <- function(numbers) {
  needed <- 8 * numbers
  if (needed > engine_heap()) {
    abort_memory(paste("This needs about", whole_text(needed / 2^20), "MB of Java memory"), needed)
  }
}

#' @param what String. The start of the message.
#' @param needed Number of bytes.
#' @noRd
abort_memory <- function(what, needed = engine_heap()) {
  abort(
    "memory", what, "; Java's heap is limited to ", whole_text(engine_heap() / 2^20), " MB.\n",
    "Restart R and run `options(java.parameters = \"-Xmx", ceiling(2 * needed / 2^30), "g\")` ",
    "before anything starts Java, or ask for fewer replicates, threads or times."
  )
}

#' The numbers that the engine holds while it works on a fit
#' @param fit An `scr_fit`.
#' @param threads Integer. How many estimates are in progress at once.
#' @noRd
working_size <- function(fit, threads) {
  subjects <- length(fit$data$episode_subject %||% fit$data$weights)
  cells <- sum(lengths(fit$data[grep("^(episode_)?x(_|$)", names(fit$data))]))
  size <- traits(fit)$size
  (10 * subjects + 4 * cells) + threads * (size[["subject"]] * subjects + size[["cell"]] * cells)
}
