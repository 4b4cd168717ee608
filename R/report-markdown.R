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
#'
#' One that is too wide for a page is continued underneath.
#'
#' @param columns Named list of character vectors, of plain text.
#' @param bold Logical vector. The rows that are headings.
#' @noRd
markdown_table <- function(columns, bold = FALSE) {
  words <- vapply(strsplit(names(columns), " "), function(x) max(0, nchar(x)), 0)
  widths <- pmax(words + 2, vapply(columns, function(column) max(6, nchar(column)), 0)) + 3
  fitting <- max(2, which(cumsum(c(min(28, widths[1]), widths[-1])) <= page_characters))
  if (fitting < length(columns)) {
    parts <- list(columns[seq_len(fitting)], columns[-(2:fitting)])
    return(paste(vapply(parts, markdown_table, "", bold), collapse = "\n\n"))
  }
  # Pandoc shares out the page by the lengths of the rules.
  widths[1] <- min(widths[1], page_characters - sum(widths[-1]))
  rules <- strrep("-", pmax(3, widths))
  rules <- c(paste0(":", rules[1]), paste0(rules[-1], ":"))
  # An estimate stays on one line with its limits.
  cells <- lapply(columns, as_markdown)
  cells[-1] <- lapply(cells[-1], gsub, pattern = " ", replacement = "&#160;")
  cells[[1]][bold] <- paste0("**", cells[[1]][bold], "**")
  lines <- do.call(paste, c(unname(Map(c, as_markdown(names(columns)), rules, cells)), sep = " | "))
  paste0("| ", lines, " |", collapse = "\n")
}

# So many fit across a page in the tables' type.
page_characters <- 105

#' The same with a heading for each group of rows
#' @param groups Character vector. Each row's heading.
#' @param columns Named list of character vectors.
#' @noRd
headed_table <- function(groups, columns) {
  first <- which(!duplicated(groups))
  place <- order(c(first - 0.5, seq_along(groups)))
  headings <- rep(list(character(length(first))), length(columns))
  headings[[1]] <- unname(groups[first])
  rows <- Map(function(column, heading) c(heading, column)[place], as.list(columns), headings)
  markdown_table(stats::setNames(rows, names(columns)), place <= length(first))
}

#' Tables with the same columns, one under another, and under headings if they are several
#' @param tables List of named lists of character vectors.
#' @param headings Character vector.
#' @noRd
stacked_table <- function(tables, headings) {
  columns <- do.call(Map, c(list(c), unname(tables)))
  if (length(tables) == 1) markdown_table(columns) else
    headed_table(rep(headings, lengths(lapply(tables, `[[`, 1))), columns)
}

#' @param text Character vector of plain text.
#' @param lead Character vector. Bold words for the start of each item, or blank.
#' @noRd
markdown_list <- function(text, lead = "") {
  lead <- ifelse(nzchar(lead), paste0("**", as_markdown(lead), "** "), "")
  bulleted(paste0(lead, as_markdown(text), recycle0 = TRUE))
}

#' @param items Character vector of Markdown.
#' @noRd
bulleted <- function(items) {
  # The comment makes a paragraph of a lone item, which Word would else set as a table's cell.
  end <- if (length(items) == 1) "\n\n  <!-- -->" else ""
  paste0("* ", items, end, collapse = "\n\n", recycle0 = TRUE)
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

#' Ratios with as many digits as it takes to tell them from 1
#' @param table Data frame of ratios with their limits.
#' @param ... As for `limits_text()`.
#' @noRd
ratio_text <- function(table, ...) {
  vapply(seq_len(nrow(table)), function(k) {
    away <- max(abs(unlist(table[k, c("estimate", "conf.low", "conf.high")]) - 1), 0, na.rm = TRUE)
    decimals <- min(6, max(2, 1 - floor(log10(away))))
    limits_text(table[k, ], function(x) {
      extreme <- is.finite(x) & x > 0 & (x < 0.01 | x >= 1000)
      rough <- ifelse(x >= 1e6, sprintf("%.1e", x), number_text(signif(x, 2)))
      ifelse(extreme, rough, fixed_text(x, decimals))
    }, ...)
  }, "")
}
