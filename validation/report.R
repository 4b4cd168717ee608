#' @param name String. A study.
results_file <- function(name) file.path("validation", "results", paste0(name, ".csv"))

#' @param results Data frame from `compare()`.
#' @param name String.
write_results <- function(results, name) {
  numbers <- vapply(results, is.double, NA)
  results[numbers] <- round(results[numbers], 5)
  write.csv(results, results_file(name), row.names = FALSE, na = "")
}

#' @param table Data frame.
markdown_table <- function(table) {
  line <- function(cells) paste0("| ", do.call(paste, c(unname(cells), sep = " | ")), " |")
  c(line(as.list(names(table))), line(as.list(rep("---", ncol(table)))), line(table))
}

#' One line per cell
#' @param results Data frame. A study's stored results.
overview_table <- function(results) {
  rows <- lapply(split(results, factor(results$cell, unique(results$cell))), function(cell) {
    covered <- cell$coverage[!is.na(cell$coverage)]
    flagged <- strsplit(cell$flags, ", ")
    data.frame(
      Design = cell$cell[1], Samples = cell$samples[1], `Failed fits` = cell$failed_fits[1],
      `Failed replicates` = if (cell$replicates[1] == 0) "" else
        paste(cell$failed_replicates[1], "of", cell$replicates[1]),
      Coverage = if (length(covered) == 0) "" else
        sprintf("%.3f (%.2f to %.2f)", mean(covered), min(covered), max(covered)),
      Flagged = paste(sum(lengths(flagged) > 0), "of", nrow(cell)), check.names = FALSE
    )
  })
  markdown_table(do.call(rbind, rows))
}

#' Every figure of a study, folded by cell
#' @param results Data frame. A study's stored results.
detail_tables <- function(results) {
  number <- function(x, digits = 4) ifelse(is.na(x), "", formatC(x, digits, format = "f"))
  with_error <- function(x, error, digits = 4) {
    ifelse(is.na(x), "", paste0(number(x, digits), " (", number(error, digits), ")"))
  }
  unlist(lapply(unique(results$cell), function(name) {
    cell <- results[results$cell == name, ]
    coverage_error <- sqrt(cell$coverage * (1 - cell$coverage) / cell$n)
    table <- data.frame(
      Quantity = cell$quantity, n = cell$n, Truth = number(cell$truth, 3),
      Bias = with_error(cell$bias, cell$bias_mc), Paper = number(cell$paper_bias, 3),
      SD = with_error(cell$sd, cell$sd_mc), Paper = number(cell$paper_sd, 3),
      SE = number(cell$se), Paper = number(cell$paper_se, 3),
      Coverage = with_error(cell$coverage, coverage_error, 3),
      Paper = number(cell$paper_coverage, 2), Flag = cell$flags, check.names = FALSE
    )
    used <- vapply(table, function(column) any(nzchar(column)), NA)
    table <- stats::setNames(table[used], names(table)[used])
    c(
      "", paste0("<details><summary>", name, "</summary>"), "", markdown_table(table), "",
      "</details>"
    )
  }))
}

#' Rewrite the tables between the markers in docs/validation.md
#' @param studies Character vector.
write_report <- function(studies) {
  page <- readLines("docs/validation.md")
  for (name in studies[file.exists(results_file(studies))]) {
    results <- read.csv(results_file(name), colClasses = c(flags = "character"))
    start <- match(paste("<!--", name, "-->"), page)
    end <- match(paste("<!-- end", name, "-->"), page)
    page <- c(
      page[1:start], overview_table(results), detail_tables(results), page[end:length(page)]
    )
  }
  writeLines(page, "docs/validation.md")
}
