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

#' @param name String. A study.
read_results <- function(name) read.csv(results_file(name), colClasses = c(flags = "character"))

#' One line per design
#' @param studies Character vector.
overview_table <- function(studies) {
  rows <- lapply(studies, function(name) {
    results <- read_results(name)
    cells <- split(results, factor(results$cell, unique(results$cell)))
    do.call(rbind, lapply(cells, function(cell) {
      covered <- cell$coverage[!is.na(cell$coverage)]
      data.frame(
        Study = name, Design = cell$cell[1], Samples = cell$samples[1],
        `Failed fits, replicates` = paste0(cell$failed_fits[1], ", ", cell$failed_replicates[1]),
        `Bias / SD` = if (all(is.na(cell$bias))) "" else
          sprintf("%.2f", max(abs(cell$bias / cell$sd), na.rm = TRUE)),
        Coverage = if (length(covered) == 0) "" else
          sprintf("%.2f (%.2f to %.2f)", mean(covered), min(covered), max(covered)),
        Flagged = paste(sum(nzchar(cell$flags)), "of", nrow(cell)), check.names = FALSE
      )
    }))
  })
  markdown_table(do.call(rbind, rows))
}

#' Draw the coverage of every interval
#' @param studies Character vector.
draw_coverage <- function(studies) {
  points <- do.call(rbind, lapply(studies, function(name) {
    results <- read_results(name)
    results <- results[!is.na(results$coverage) & !startsWith(results$quantity, "test "), ]
    data.frame(
      design = paste0(name, ": ", results$cell), coverage = pmax(0.75, results$coverage),
      kind = ifelse(startsWith(results$quantity, "band "), "band", "pointwise interval")
    )
  }))
  points$design <- factor(points$design, rev(unique(points$design)))
  plot <- ggplot2::ggplot(points, ggplot2::aes(!!quote(coverage), !!quote(design))) +
    ggplot2::geom_vline(xintercept = 0.95, colour = "grey45") +
    ggplot2::geom_point(
      ggplot2::aes(colour = !!quote(kind), shape = !!quote(kind)),
      alpha = 0.6, position = ggplot2::position_jitter(0, 0.15, seed = 1)
    ) +
    ggplot2::scale_colour_manual(values = c("#D55E00", "#0072B2")) +
    ggplot2::scale_shape_manual(values = c(17, 16)) +
    ggplot2::labs(
      x = "Coverage of 95% limits\n(values under 0.75 are drawn there)", y = NULL, colour = NULL,
      shape = NULL
    ) +
    ggplot2::theme_bw() +
    ggplot2::theme(legend.position = "top")
  height <- 1.2 + 0.24 * nlevels(points$design)
  ggplot2::ggsave("docs/coverage.png", plot, width = 8, height = height, dpi = 100)
}

#' Rewrite the results folder's table of all designs, and the figure of docs/validation.md
#' @param studies Character vector.
write_report <- function(studies) {
  studies <- studies[file.exists(results_file(studies))]
  writeLines(con = "validation/results/README.md", c(
    "# Results by design", "",
    "`validation/run.R` writes this page. Bias / SD is the largest over a design's quantities, and",
    "coverage is their mean and range. [Validation](../../docs/validation.md) says what they show.",
    "", overview_table(studies)
  ))
  draw_coverage(studies)
}
