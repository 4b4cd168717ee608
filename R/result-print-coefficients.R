#' The table of coefficients that `summary()` holds
#' @param fit A model-based fit.
#' @param level Number.
#' @noRd
summary_coefficients <- function(fit, level) {
  table <- coefficient_table(fit, level)
  table$term <- fit$blocks$term
  regression <- !is_frailty(table$block)
  table$ratio <- replace(exp(table$estimate), !regression, NA)
  if (is.null(fit$arms)) {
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
  about <- block_words(fit, blocks)
  titles <- ifelse(about$words == blocks, blocks, paste0(blocks, ": ", about$words))
  list(
    title = stats::setNames(titles, blocks),
    ratio = stats::setNames(rep_len(about$ratio, length(blocks)), blocks)
  )
}

#' @param x A `summary.scr_fit`.
#' @noRd
print_coefficients <- function(x) {
  interval <- paste0(100 * x$level, "% interval")
  if (!is.null(x$reading)) say("", x$reading)
  for (block in names(x$titles)) {
    part <- x$coefficients[x$coefficients$block == block, ]
    frailty <- is_frailty(block)
    shown <- if (frailty) identity else exp
    columns <- list(term = part$term, estimate = coefficient_text(part$estimate))
    if (!frailty) columns[[x$ratios[[block]]]] <- coefficient_text(part$ratio)
    if (!all(is.na(x$coefficients$std.error))) {
      columns <- append(columns, list(std.error = coefficient_text(part$std.error)), 2)
      columns[[interval]] <- paste0(
        "(", coefficient_text(shown(part$conf.low)), ", ", coefficient_text(shown(part$conf.high)),
        ")"
      )
      if (!all(is.na(part$p.value))) columns$p <- p_text(part$p.value)
      if (!all(is.na(part$p.holm))) columns$Holm <- p_text(part$p.holm)
    }
    say("", x$titles[[block]])
    print_table(columns)
  }
}

#' Three decimals, unless that would hide a small number or spell out a huge one
#' @param x Numeric vector.
#' @noRd
coefficient_text <- function(x) {
  extreme <- is.finite(x) & x != 0 & (abs(x) < 5e-4 | abs(x) >= 1e4)
  ifelse(extreme, formatC(x, format = "e", digits = 1), fixed_text(x))
}
