# What the tables of coefficients share, in gtsummary and in the report.

# Stands for the reference of a term that has several columns and no reference level.
no_reference <- "(no reference)"

#' The coefficients that a table shows, by variable and level in the user's words
#' @param fit A model-based fit.
#' @param estimates Data frame from `tidy()`.
#' @return `estimates` without the baselines, and with `ratio` (whether it is one), `variable` (the
#'   term), its `label`, the `level` ("" for a number) and all the term's `levels`.
#' @noRd
table_rows <- function(fit, estimates) {
  terms <- coefficient_terms(fit)
  words <- term_labels(fit)
  parts <- split(seq_along(terms), in_order(paste(fit$blocks$block, terms)))
  estimates$ratio <- is_ratio(fit)
  estimates$variable <- gsub("`", "", terms, fixed = TRUE)
  estimates[c("label", "level")] <- list(words, "")
  estimates$levels <- vector("list", length(terms))
  for (own in parts) {
    design <- block_design(fit, fit$blocks$block[own[1]])
    about <- term_levels(fit, design, terms[own[1]], fit$blocks$term[own], words[own])
    estimates[own, c("label", "level")] <- about[c("label", "level")]
    estimates$levels[own] <- list(about$levels)
  }
  estimates[!is_baseline(fit), ]
}

#' @param fit A model-based fit.
#' @param design List. The design of the term's block.
#' @param term String.
#' @param columns,words Character vectors. Its columns' names and labels.
#' @return A list of the term's `label`, each column's `level`, and all `levels`.
#' @noRd
term_levels <- function(fit, design, term, columns, words) {
  position <- match(term, attr(design$terms, "term.labels"))
  if (is.na(position) && identical(term, fit$treatment)) {
    return(list(label = label_of(fit, term), level = fit$arms[2], levels = fit$arms))
  }
  used <- if (!is.na(position)) attr(design$terms, "factors")[, position] > 0
  names <- names(attr(design$terms, "dataClasses"))[used]
  contrasts <- if (length(names) == 1) design$contrasts[[names]]
  if (length(columns) == 1 && is.null(contrasts)) {
    return(list(label = words, level = "", levels = character()))
  }
  calls <- as.list(attr(design$terms, "variables"))[-1][used]
  label <- paste(collapse = " by ", Map(function(name, call) {
    label_of(fit, name, variable_label(fit, call))
  }, names, calls))
  levels <- category_labels(contrasts)
  given <- columns %in% names(fit[["labels"]])
  if (is_dummy_coded(contrasts) && length(columns) == ncol(contrasts)) {
    own <- match(colnames(contrasts), rownames(contrasts))
    levels <- make.unique(replace(levels, own[given], words[given]), sep = " ")
    return(list(label = label, level = levels[own], levels = levels))
  }
  short <- startsWith(words, label) & length(names) == 1
  words[short] <- sub("^[,:] ", "", substring(words[short], nchar(label) + 1))
  words <- make.unique(words, sep = " ")
  list(label = label, level = words, levels = c(no_reference, words))
}

#' What some blocks' estimates are
#' @param fit A model-based fit.
#' @param blocks Character vector.
#' @return A list of the commonest `ratio`, and of the `groups`' titles, which name any other.
#' @noRd
ratio_words <- function(fit, blocks) {
  ratios <- rep_len(block_words(fit, blocks)$ratio, length(blocks))
  frailty <- is_frailty(blocks)
  main <- names(which.max(table(in_order(ratios[!frailty]))))
  remark <- ifelse(ratios == main, "", paste0(" (", ratios, "s)"))
  remark[frailty] <- " (not a ratio)"
  list(ratio = main, groups = stats::setNames(paste0(block_labels(fit, blocks), remark), blocks))
}

#' The ratios as text, with reference rows, and each row's `block`
#' @param fit A regression.
#' @param estimates Data frame from `tidy()`, of ratios.
#' @param level Number. That of their limits.
#' @noRd
ratio_lines <- function(fit, estimates, level = 0.95) {
  estimates$text <- ratio_text(estimates)
  holm <- stats::p.adjust(replace(estimates$p.value, !is_ratio(fit), NA), "holm")
  estimates[c("p", "holm")] <- lapply(list(estimates$p.value, holm), function(p) {
    replace(p_text(p), is.na(p), "")
  })
  rows <- table_rows(fit, estimates)
  terms <- split(rows, in_order(paste(rows$block, rows$variable)))
  lines <- do.call(rbind, lapply(terms, function(own) {
    levels <- setdiff(own$levels[[1]], no_reference)
    at <- if (length(levels) > 0) match(levels, own$level) else 1
    data.frame(
      block = own$block[1], term = paste0(own$label[1], if (length(levels) > 0) ": ", levels),
      text = replace(own$text[at], is.na(at), "1 (reference)"),
      lapply(own[c("p", "holm")], function(p) replace(p[at], is.na(at), ""))
    )
  }))
  ratio <- capitalised(ratio_words(fit, transitions)$ratio)
  titles <- c(
    "block", "Term", paste0(ratio, " (", number_text(100 * level), "% interval)"), "p", "Holm's p"
  )
  stats::setNames(lines, titles)[c(TRUE, TRUE, TRUE, rep(any(nzchar(lines$p)), 2))]
}
