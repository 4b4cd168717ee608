#' Bias, spread and coverage of every quantity, with Monte Carlo errors
#'
#' Every sample counts, converged or not. An estimate past follow-up is NA and reduces `n`; a
#' missing interval around an estimate counts as a miss.
#'
#' @param study Environment.
#' @param samples Data frame from `run_study()`.
summarise_study <- function(study, samples) {
  do.call(rbind, lapply(seq_len(nrow(study$cells)), function(row) {
    cell <- study$cells[row, ]
    truth <- study$truth(cell)
    own <- samples[samples$cell == cell$cell, ]
    groups <- split(own, factor(own$quantity, unique(own$quantity)))
    rows <- lapply(groups, function(group) summarise_quantity(group, truth))
    fits <- own[!duplicated(own$seed), ]
    data.frame(
      cell = cell$cell, do.call(rbind, rows), samples = nrow(fits),
      failed_fits = sum(!fits$converged), replicates = sum(fits$replicates),
      failed_replicates = sum(fits$failed), row.names = NULL
    )
  }))
}

#' @param group Data frame. One quantity in every sample of a cell.
#' @param truth Named numeric vector. A band or test has no true value; its "estimate" is 1 if it
#'   covered the truth or did not reject, else 0.
summarise_quantity <- function(group, truth) {
  quantity <- group$quantity[1]
  group <- group[!is.na(group$estimate), ]
  n <- nrow(group)
  row <- data.frame(
    quantity, n, truth = NA, bias = NA, bias_mc = NA, sd = NA, sd_mc = NA, se = NA, coverage = NA
  )
  if (grepl("^(band|test) ", quantity)) {
    row$coverage <- mean(group$estimate)
    return(row)
  }
  row$truth <- truth[[quantity]]
  row$bias <- mean(group$estimate) - row$truth
  row$sd <- sd(group$estimate)
  row$bias_mc <- row$sd / sqrt(n)
  row$sd_mc <- sd((group$estimate - mean(group$estimate))^2) / (2 * row$sd * sqrt(n))
  if (!all(is.na(group$conf.low))) {
    row$se <- mean(group$std.error, na.rm = TRUE)
    row$coverage <- mean((group$conf.low <= row$truth & row$truth <= group$conf.high) %in% TRUE)
  }
  row
}

#' Set the published figures beside ours, and flag what lies beyond three Monte Carlo errors
#' @param results Data frame from `summarise_study()`.
#' @param published Data frame. The study's rows of published.csv.
compare <- function(results, published) {
  # What follows a semicolon names a variant, which is held to the same published figures.
  key <- function(table) paste(sub(";.*", "", table$cell), table$quantity)
  paper <- published[match(key(results), key(published)), ]
  results$paper_bias <- ifelse(is.na(paper$mean), paper$bias, paper$mean - results$truth)
  results[c("paper_sd", "paper_se", "paper_coverage")] <- paper[c("sd", "se", "coverage")]
  known <- !is.na(paper$samples)
  ratio <- ifelse(known, results$n / paper$samples, 0)
  slack <- ifelse(known, paper$rounding / 2, 0)
  far <- function(gap, error, slack) (abs(gap) > 3 * error + slack) %in% TRUE
  bias_error <- sqrt(results$bias_mc^2 + ifelse(known, paper$sd^2 / paper$samples, 0))
  binomial_error <- function(p) sqrt(p * (1 - p) / results$n)
  flags <- cbind(
    bias = far(results$bias - ifelse(known, results$paper_bias, 0), bias_error, slack),
    SD = far(results$sd - paper$sd, results$sd_mc * sqrt(1 + ratio), slack),
    coverage = far(results$coverage - 0.95, binomial_error(0.95), 0) & (
      is.na(paper$coverage) |
        far(
          results$coverage - paper$coverage, binomial_error(paper$coverage) * sqrt(1 + ratio), 0.005
        )
    )
  )
  results$flags <- apply(flags, 1, function(flag) paste(colnames(flags)[flag], collapse = ", "))
  results
}

#' Fail if a few samples already show a gross error
#' @param results Data frame from `compare()`.
#' @param name String.
check_small <- function(results, name) {
  results <- results[!is.na(results$truth), ]
  expected <- ifelse(is.na(results$paper_bias), 0, results$paper_bias)
  spread <- pmax(results$sd, results$paper_sd, na.rm = TRUE)
  # With 8 samples, two standard deviations are more than five Monte Carlo errors.
  wrong <- !(abs(results$bias - expected) < 2 * spread) %in% TRUE
  if (any(wrong)) stop("Far from the truth in ", name, ": ", toString(results$quantity[wrong]))
  message("validation, ", name, ": ", nrow(results), " estimates lie near their true values")
}
