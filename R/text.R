#' Join items into a phrase, naming the first few
#' @param x Vector.
#' @param last String before the last item.
#' @param most Integer. How many to name.
#' @noRd
enumerate <- function(x, last = "and", most = 6) {
  if (length(x) > most) x <- c(x[seq_len(most - 1)], paste(length(x) - most + 1, "more"))
  if (length(x) < 2) {
    return(paste(x, collapse = ""))
  }
  paste(paste(x[-length(x)], collapse = ", "), last, x[length(x)])
}

#' @param x Character vector of names.
#' @noRd
ticked <- function(x) paste0("`", gsub("`", "", x, fixed = TRUE), "`", recycle0 = TRUE)

#' @param x Vector of values, shown as they would be typed.
#' @noRd
quoted <- function(x) {
  if (is.character(x) || is.factor(x)) encodeString(as.character(x), quote = "\"") else paste(x)
}

#' @param rows Integer vector of row numbers.
#' @noRd
rows_text <- function(rows) {
  paste(if (length(rows) == 1) "row" else "rows", enumerate(sprintf("%d", as.integer(rows))))
}

#' @param n Number.
#' @param one,many Strings. The noun's singular and plural.
#' @noRd
counted <- function(n, one, many = paste0(one, "s")) {
  paste(whole_text(n), if (n == 1) one else many)
}

#' @param n Numeric vector of whole numbers.
#' @noRd
whole_text <- function(n) gsub("(?<=\\d)(?=(\\d{3})+$)", ",", sprintf("%.0f", n), perl = TRUE)

#' @param x Numeric vector.
#' @param digits Integer. Significant digits.
#' @noRd
number_text <- function(x, digits = 3) {
  vapply(x, format, "", digits = digits, scientific = 4)
}

#' @param x Numeric vector.
#' @param decimals Integer.
#' @noRd
fixed_text <- function(x, decimals = 3) trimws(formatC(x, format = "f", digits = decimals))

#' @param p Numeric vector of p-values.
#' @noRd
p_text <- function(p) ifelse(!is.na(p) & p < 0.001, paste0("<", fixed_text(0.001)), fixed_text(p))

#' @param p Number. A p-value, to follow the letter p.
#' @noRd
p_relation <- function(p) sub("^([0-9N])", "= \\1", sub("<", "< ", p_text(p)))

#' @param expression A call, name or constant, shown in at most one short line.
#' @noRd
code_text <- function(expression) {
  text <- deparse(expression, width.cutoff = 70, nlines = 2)
  if (length(text) > 1) paste(trimws(text[1]), "...") else text
}

#' Print paragraphs wrapped to the console
#' @param ... Character vectors, one paragraph an element.
#' @noRd
say <- function(...) writeLines(strwrap(c(...), width = getOption("width"), exdent = 2))
