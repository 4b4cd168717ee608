# The user's own words for the events and the terms, in figures, tables and reports.

#' A fit that goes by the user's labels
#' @param fit An `scr_fit`, or a list with its `labels`, `arms` and `treatment`.
#' @param labels Any object. The user's `labels`.
#' @noRd
with_labels <- function(fit, labels) {
  known <- label_names(fit)
  if (is.list(labels)) labels <- unlist(labels)
  if (length(labels) > 0 && (!is.character(labels) || anyNA(labels) || is.null(names(labels)))) {
    abort_argument("labels", "named text, such as `c(illness = \"relapse\")`", labels)
  }
  if ("time" %in% setdiff(names(labels), known)) fit$time_unit <- labels[["time"]]
  for (name in setdiff(names(labels), c(known, "time"))) {
    abort(
      "argument", "`labels` names ", ticked(name), ", which this fit lacks.\nIt has ",
      enumerate(ticked(known), most = 20), "."
    )
  }
  fit$labels <- c(labels, fit[["labels"]])
  if (!is.null(fit$arms)) {
    coded <- startsWith(fit$arms, paste(fit$treatment, "= "))
    shown <- ifelse(coded, paste(label_of(fit, fit$treatment), "=", fit$arm_values), fit$arms)
    given <- unname(c(labels, character())[fit$arms])
    fit$arms <- make.unique(ifelse(is.na(given), shown, given), sep = " ")
  }
  fit
}

#' All of a fit that its words depend on
#' @param fit An `scr_fit`.
#' @noRd
wording_of <- function(fit) {
  kept <- c(
    "method", "options", "blocks", "designs", "treatment", "arms", "arm_values", "labels", "timed",
    "confounder", "unit"
  )
  structure(unclass(fit)[intersect(kept, names(fit))], class = class(fit))
}

#' All that `labels` may name
#' @param fit As for `with_labels()`.
#' @noRd
label_names <- function(fit) {
  unique(c(
    "illness", "death", fit$treatment, fit$arms, unlist(lapply(fit$designs, function(design) {
      c(
        design$variables, names(attr(design$terms, "dataClasses")), design$columns,
        design$groups$variables
      )
    })), fit$blocks$term
  ))
}

#' @param fit An `scr_fit`.
#' @param name String.
#' @param otherwise Any object, for a name without a label.
#' @noRd
label_of <- function(fit, name, otherwise = name) {
  if (name %in% names(fit[["labels"]])) fit$labels[[name]] else otherwise
}

#' Put the user's words for the illness and death into some of ours
#' @param fit An `scr_fit`.
#' @param text Character vector without any of the user's text.
#' @noRd
in_words <- function(fit, text) {
  # The event may be a good one, which nobody falls ill with.
  for (phrase in names(neutral_phrases)["illness" %in% names(fit[["labels"]])]) {
    text[] <- gsub(paste0("\\b", phrase, "\\b"), neutral_phrases[[phrase]], text)
  }
  found <- gregexpr("\\b([Ii]llness|[Dd]eath)\\b", text)
  regmatches(text, found) <- lapply(regmatches(text, found), function(words) {
    vapply(words, function(word) {
      event <- if (endsWith(word, "s")) "illness" else "death"
      if (word == event) label_of(fit, event) else capitalised(label_of(fit, event))
    }, "")
  })
  text
}

neutral_phrases <- c(
  `fell ill` = "had illness", `died healthy` = "death before it", `died ill` = "death after it",
  `fall ill` = "have illness", `who are ill` = "who have had illness",
  `(those|entered|all) healthy` = "\\1 without illness",
  `(alive|already)( and)? ill` = "\\1 with illness",
  `healthy [+] ill` = "without + with illness", `spent ill` = "spent with illness",
  `The ill include ([0-9,]+) ill` = "Those with illness include \\1 who had it"
)

#' @param text Character vector. A first word with a capital in it, as in "eGFR", stays as it is.
#' @noRd
capitalised <- function(text) sub("^([a-z])(?=[a-z]*\\b)", "\\U\\1", text, perl = TRUE)

#' Each block's description in the user's words
#' @param fit An `scr_fit`.
#' @param blocks Character vector of blocks of coefficients or baselines.
#' @return A character vector, named by block.
#' @noRd
block_labels <- function(fit, blocks) {
  arms <- fit$arms
  # The arms' own labels must not be reworded.
  fit$arms <- paste0("\001", seq_along(arms), "\002")
  words <- unname(block_words(fit, without_cause(blocks))$words)
  words <- capitalised(in_words(fit, ifelse(is.na(words), blocks, words)))
  for (z in seq_along(arms)) {
    regmatches(words, regexpr(fit$arms[z], words, fixed = TRUE)) <- arms[z]
  }
  stats::setNames(with_cause_words(words, blocks), blocks)
}

#' Each coefficient's term in the user's words
#' @param fit A model-based fit.
#' @noRd
term_labels <- function(fit) {
  terms <- coefficient_terms(fit)
  unlist(Map(function(column, term, block) {
    design <- block_design(fit, block)
    position <- match(term, attr(design$terms, "term.labels"))
    plain <- column == term || is.na(position)
    if (!plain && column %in% names(fit[["labels"]])) {
      fit$labels[[column]]
    } else if (!is.na(position)) {
      column_label(fit, design, column, attr(design$terms, "factors")[, position] > 0)
    } else if (identical(term, fit$treatment)) {
      paste(fit$arms[2], "vs", fit$arms[1])
    } else {
      variable_label(fit, as.name(column))
    }
  }, fit$blocks$term, terms, fit$blocks$block), use.names = FALSE)
}

#' @param fit A model-based fit.
#' @param design List. One of its designs.
#' @param column String. One of that design's columns.
#' @param used Logical vector. Which of its variables the column is made of.
#' @noRd
column_label <- function(fit, design, column, used) {
  written <- rownames(attr(design$terms, "factors"))[used]
  names <- names(attr(design$terms, "dataClasses"))[used]
  calls <- as.list(attr(design$terms, "variables"))[-1][used]
  words <- character()
  # A column's name is each variable's with its level or number, joined by colons.
  for (k in seq_along(written)) {
    column <- substring(column, nchar(written[k]) + 1)
    end <- if (k < length(written)) regexpr(paste0(":", written[k + 1]), column, fixed = TRUE) else
      nchar(column) + 1
    words[k] <- paste0(
      label_of(fit, names[k], variable_label(fit, calls[[k]])),
      part_label(substring(column, 1, end - 1), design$contrasts[[names[k]]], length(written) == 1)
    )
    column <- substring(column, end + 1)
  }
  paste(words, collapse = " by ")
}

#' @param part String. What follows a variable's name in a column's.
#' @param contrasts Matrix, or `NULL` for a number.
#' @param alone Logical. Whether the term has no other variable.
#' @noRd
part_label <- function(part, contrasts, alone) {
  if (is.null(contrasts)) {
    return(if (nzchar(part)) paste(", term", part))
  }
  if (!is_dummy_coded(contrasts) || !part %in% rownames(contrasts)) {
    trends <- c(.L = "linear trend", .Q = "quadratic trend", .C = "cubic trend")
    return(paste0(": ", if (part %in% names(trends)) trends[[part]] else paste("contrast", part)))
  }
  shown <- category_labels(contrasts)
  reference <- shown[rowSums(contrasts) == 0]
  paste0(": ", shown[match(part, rownames(contrasts))], if (alone) paste(" vs", reference))
}

#' Whether each column of a factor holds one level against a reference
#' @param contrasts Matrix or `NULL`.
#' @noRd
is_dummy_coded <- function(contrasts) {
  own <- match(colnames(contrasts), rownames(contrasts))
  length(own) > 0 && !anyNA(own) && length(own) == nrow(contrasts) - 1 &&
    all(contrasts == diag(nrow(contrasts))[, own])
}

#' @param contrasts Matrix or `NULL`.
#' @noRd
category_labels <- function(contrasts) {
  levels <- rownames(contrasts)
  if (identical(levels, c("FALSE", "TRUE"))) c("no", "yes") else paste(levels)
}

#' @param fit An `scr_fit`.
#' @param variable A name or call in its formula.
#' @noRd
variable_label <- function(fit, variable) {
  recodings <- c("(", "I", "factor", "as.factor", "as_factor", "ordered", "relevel", "cut")
  if (callee(variable) %in% c(recodings, "ns", "bs", "poly")) {
    return(variable_label(fit, variable[[2]]))
  }
  if (is.name(variable)) {
    name <- as.character(variable)
    ours <- c(
      illness_time = "Time of illness", illness = "Illness", confounder = "Confounding event",
      `(Intercept)` = "Intercept", variance = "Variance", sd = "Standard deviation"
    )
    own <- name %in% unlist(lapply(fit$designs, `[[`, "variables")) && name != "illness_time"
    added <- name %in% names(ours) && !own
    return(label_of(fit, name, if (added) in_words(fit, ours[[name]]) else name))
  }
  text <- deparse1(variable)
  found <- gregexpr("`[^`]*`|[[:alpha:].][[:alnum:]._]*+(?!\\()", text, perl = TRUE)
  regmatches(text, found) <- lapply(regmatches(text, found), function(names) {
    vapply(gsub("`", "", names), function(name) variable_label(fit, as.name(name)), "")
  })
  text
}

#' @param fit An `scr_fit`.
#' @param term String. One of its formula's.
#' @noRd
term_words <- function(fit, term) variable_label(fit, term_call(term))

#' @param term String.
#' @noRd
term_call <- function(term) tryCatch(str2lang(term), error = function(e) as.name(term))

#' The unit of time, if it is known
#' @param fit An `scr_fit`, or a list with its `labels`.
#' @noRd
time_unit <- function(fit) fit[["time_unit"]] %||% fit[["unit"]]

#' A time in words, with its unit if that is known
#' @param fit As for `time_unit()`.
#' @param time Numeric vector.
#' @noRd
time_words <- function(fit, time) {
  unit <- time_unit(fit)
  number <- number_text(time, 6)
  if (is.null(unit)) paste("time", number) else
    paste(number, ifelse(time == 1, sub("s\\b", "", unit), unit))
}
