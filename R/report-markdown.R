#' Keep text as text, whatever Markdown, HTML or the locale would make of it
#' @param x Vector.
#' @noRd
as_markdown <- function(x) {
  vapply(enc2utf8(as.character(x)), USE.NAMES = FALSE, FUN.VALUE = "", function(text) {
    codes <- utf8ToInt(trimws(iconv(text, "UTF-8", "UTF-8", "?"), whitespace = " "))
    safe <- codes %in% c(32, 44, 48:57, 65:90, 97:122)
    paste(ifelse(safe, intToUtf8(codes, TRUE), paste0("&#", codes, ";")), collapse = "")
  })
}

#' A table in Markdown, whose first column is aligned left and the others right
#' @param columns Named list of character vectors, of plain text.
#' @param bold Logical vector. The rows that are headings.
#' @noRd
markdown_table <- function(columns, bold = FALSE) {
  # Pandoc shares out the page by the lengths of the rules.
  words <- vapply(strsplit(names(columns), " "), function(x) max(0, nchar(x)), 0)
  widths <- pmax(words + 3, vapply(columns, function(column) min(28, max(10, nchar(column))), 0))
  rules <- strrep("-", widths + 2)
  rules <- c(paste0(":", rules[1]), paste0(rules[-1], ":"))
  cells <- lapply(columns, as_markdown)
  cells[[1]][bold] <- paste0("**", cells[[1]][bold], "**")
  lines <- do.call(paste, c(unname(Map(c, as_markdown(names(columns)), rules, cells)), sep = " | "))
  paste0("| ", lines, " |", collapse = "\n")
}

#' @param text Character vector of plain text.
#' @param lead Character vector. Bold words for the start of each item, or blank.
#' @noRd
markdown_list <- function(text, lead = "") {
  lead <- ifelse(nzchar(lead), paste0("**", as_markdown(lead), "** "), "")
  paste0("* ", lead, as_markdown(text), collapse = "\n", recycle0 = TRUE)
}

#' Estimates with their limits, as "1.2 (0.8 to 1.9)"
#' @param table Data frame with `estimate`, `conf.low` and `conf.high`.
#' @param number Function that turns numbers into text.
#' @param unit,lead Strings that follow the estimate, and that open the brackets.
#' @noRd
limits_text <- function(table, number, unit = "", lead = "") {
  signed <- function(x) signed_text(x, number)
  limits <- paste0(" (", lead, signed(table$conf.low), " to ", signed(table$conf.high), ")")
  known <- is.finite(table$conf.low) | is.finite(table$conf.high)
  text <- paste0(signed(table$estimate), unit, ifelse(known, limits, ""), recycle0 = TRUE)
  replace(text, is.na(table$estimate), "not estimable")
}

#' Numbers with a true minus sign, and none before a zero
#' @param x Numeric vector.
#' @param number Function that turns numbers into text.
#' @noRd
signed_text <- function(x, number) sub("^-", "\u2212", sub("^-([0.]+)$", "\\1", number(x)))

#' @param x Numeric vector of probabilities, or of their differences.
#' @noRd
percent_text <- function(x) fixed_text(100 * x, 1)
