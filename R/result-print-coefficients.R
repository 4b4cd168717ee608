#' The table of coefficients that `summary()` holds
#' @param fit A model-based fit.
#' @param level Number.
#' @noRd
summary_coefficients <- function(fit, level) {
  table <- coefficient_table(fit, level)
  table$term <- fit$blocks$term
  regression <- is_ratio(fit)
  table$ratio <- replace(exp(table$estimate), !regression, NA)
  if (gives(fit, "transitions")) {
    table$p.holm <- stats::p.adjust(replace(table$p.value, !regression, NA), "holm")
  }
  table[c("block", setdiff(names(table), "block"))]
}

#' How each block is printed
#' @param fit A model-based fit.
#' @return A list of each block's `title` and `ratio`, named by block.
#' @noRd
block_headings <- function(fit) {
  blocks <- unique(fit$blocks$block)
  about <- block_words(fit, without_cause(blocks))
  words <- with_cause_words(about$words, blocks)
  titles <- ifelse(words == blocks, blocks, paste0(blocks, ": ", words))
  list(
    title = stats::setNames(titles, blocks),
    ratio = stats::setNames(rep_len(about$ratio, length(blocks)), blocks)
  )
}

#' @param x A `summary.scr_fit`.
#' @noRd
print_coefficients <- function(x) {
  if (!is.null(x$reading)) say("", x$reading)
  baseline <- x$baseline$rows %||% FALSE
  for (block in names(x$titles)) {
    part <- x$coefficients[x$coefficients$block == block & !baseline, ]
    if (nrow(part) == 0) next
    say("", x$titles[[block]])
    print_block(x, part, if (!is_frailty(block)) x$ratios[[block]])
  }
  if (any(baseline)) {
    part <- x$coefficients[baseline, ]
    part$term <- paste0(part$block, ":", part$term)
    say("", "The baselines' parameters, which are no ratios")
    print_block(x, part, NULL)
    if (length(x$baseline$words) > 0) say(x$baseline$words)
  }
}

#' @param x A `summary.scr_fit`.
#' @param part Data frame. Some rows of its coefficients.
#' @param ratio String or `NULL`. What they are the logs of.
#' @noRd
print_block <- function(x, part, ratio) {
  shown <- if (is.null(ratio)) identity else exp
  columns <- list(term = part$term, estimate = coefficient_text(part$estimate))
  if (!is.null(ratio)) columns[[ratio]] <- coefficient_text(part$ratio)
  if (!all(is.na(x$coefficients$std.error))) {
    columns <- append(columns, list(std.error = coefficient_text(part$std.error)), 2)
    columns[[paste0(100 * x$level, "% interval")]] <- paste0(
      "(", coefficient_text(shown(part$conf.low)), ", ", coefficient_text(shown(part$conf.high)),
      ")"
    )
    if (!all(is.na(part$p.value))) columns$p <- p_text(part$p.value)
    if (!all(is.na(part$p.holm))) columns$Holm <- p_text(part$p.holm)
  }
  if (!is.null(part$mcse)) columns$`MC error` <- fixed_text(part$mcse, 4)
  print_table(columns)
}

#' Three decimals, unless that would hide a small number or spell out a huge one
#' @param x Numeric vector.
#' @noRd
coefficient_text <- function(x) {
  extreme <- is.finite(x) & x != 0 & (abs(x) < 5e-4 | abs(x) >= 1e4)
  ifelse(extreme, formatC(x, format = "e", digits = 1), fixed_text(x))
}
