#' The first sentence of each warning that is not about the data's rows, for a caption
#' @param fit An `scr_fit`.
#' @param texts Character vector of warnings; by default, those that the fit gave.
#' @noRd
headlines <- function(fit, texts = fit$notes) {
  first <- vapply(unname(texts), function(text) plain_sentences(fit, text)[1], "")
  # A figure's reader has no rows to look up.
  first <- first[!grepl("\\brows? [0-9]|[0-9] rows?\\b", first)]
  # A long one is mostly a list, after a colon.
  sprintf("Warning: %s", ifelse(nchar(first) > 240, sub("^(.{20,}?): .*", "\\1.", first), first))
}

#' A message's sentences for a reader who knows no R
#'
#' Names become the user's words, and the message ends before its first advice in code.
#'
#' @param fit An `scr_fit`.
#' @param text String.
#' @noRd
plain_sentences <- function(fit, text) {
  sentences <- strsplit(text, "(?<=[.])\\s+(?=[A-Z`])", perl = TRUE)[[1]]
  ours <- gregexpr("(?<=after |the |without )illness(?![\\w`])", sentences, perl = TRUE)
  regmatches(sentences, ours) <- list(gsub("`", "'", label_of(fit, "illness"), fixed = TRUE))
  glossary <- if (grepl("`", text, fixed = TRUE)) name_words(fit)
  found <- gregexpr("`[^`]*`", sentences)
  names <- lapply(regmatches(sentences, found), function(own) gsub("`", "", own, fixed = TRUE))
  arguments <- unlist(lapply(c(all_fitters(), "scr_effects", "Scr"), function(name) {
    names(formals(name))
  }))
  coded <- vapply(names, function(own) {
    own <- setdiff(own, names(glossary))
    any(grepl("[(=]", own) | own %in% c(arguments, "illness_time"))
  }, NA)
  named <- startsWith(sentences, "`")
  regmatches(sentences, found) <- lapply(names, function(own) {
    ifelse(own %in% names(glossary), glossary[own], own)
  })
  ifelse(named, sentences, capitalised(sentences))[seq_len(max(1, sum(cumsum(coded) == 0)))]
}

#' The words for the names that a fit's messages may hold
#' @param fit An `scr_fit`.
#' @noRd
name_words <- function(fit) {
  labels <- fit[["labels"]]
  variables <- setdiff(c(all.vars(fit$formula$call), names(labels)), c(transitions, "illness_time"))
  words <- vapply(variables, label_of, "", fit = fit)
  if (gives(fit, "coefficients") && nrow(fit$blocks) > 0) {
    blocks <- block_labels(fit, unique(fit$blocks$block))
    columns <- term_labels(fit)
    terms <- coefficient_terms(fit)
    whole <- vapply(terms, term_words, "", fit = fit)
    where <- function(what) paste0(what, " (", blocks[fit$blocks$block], ")")
    words <- c(
      stats::setNames(where(columns), names(fit$estimate$coefficients)),
      stats::setNames(where(whole), paste0(fit$blocks$block, ":", terms)), blocks,
      stats::setNames(columns, fit$blocks$term), words
    )
  }
  stats::setNames(words, gsub("`", "", names(words), fixed = TRUE))
}
