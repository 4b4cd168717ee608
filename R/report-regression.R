#' The parts of the regression report
#' @param make,alternatives,params As for `mediation_report()`.
#' @return A list of the `fit` and its `time`, and of texts and tables in Markdown.
#' @noRd
regression_report <- function(make, alternatives, params) {
  fit <- report_fit(make, params)
  if (!any(is_ratio(fit))) abort("formula", "The report has no terms to show.\nGive `covariates`.")
  made <- with_warnings_kept(tidy(fit, conf.int = TRUE, exponentiate = TRUE))
  estimates <- made$value
  checks <- report_checks(fit, made$warnings)
  ratio <- ratio_words(fit, transitions)$ratio
  c(method_words(fit), list(
    fit = fit, ratio = ratio,
    reading = as_markdown(
      if (ratio == "time ratio") "Above 1 means a longer time." else traits(fit)$reading %||% ""
    ),
    answer = as_markdown(paste(collapse = " ", c(
      predictor_sentences(fit, estimates, ratio),
      if (!is.null(checks$doubt)) paste0("But ", checks$doubt, " (see Checks).")
    ))),
    sample = sample_paragraph(fit), subjects = subject_table(fit, report_time(fit, params)),
    coefficients = ratio_table(fit, estimates, ratio),
    checks = paste0(checks$text, "\n", markdown_list(c(
      if (has_additive_frailty(fit) || has_visits(fit)) {
        "The baselines' shape, and whether the ratios are constant, cannot be checked in this fit."
      },
      paste(frailty_text(fit), collapse = " ")
    ))),
    sensitivity = ratio_sensitivity(fit, estimates, alternatives, params)
  ))
}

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
      ifelse(extreme, number_text(signif(x, 2)), fixed_text(x, decimals))
    }, ...)
  }, "")
}

#' A sentence for each transition on what predicts it
#' @param fit From `report_fit()`.
#' @param estimates Data frame from `tidy()`, of ratios.
#' @param ratio String. What they are.
#' @noRd
predictor_sentences <- function(fit, estimates, ratio) {
  holm <- stats::p.adjust(replace(estimates$p.value, !is_ratio(fit), NA), "holm")
  clear <- if (is_posterior(fit)) estimates$conf.low > 1 | estimates$conf.high < 1 else holm < 0.05
  words <- term_labels(fit)
  # One ratio says little of a curve, or of a term that interacts with another.
  members <- coefficient_members(fit)
  keys <- paste(fit$blocks$block, coefficient_terms(fit))
  rows <- table_rows(fit, estimates)
  rows <- rows[match(estimates$term, rows$term), ]
  plain <- vapply(seq_along(keys), function(k) {
    others <- members[fit$blocks$block == fit$blocks$block[k] & keys != keys[k]]
    length(members[[k]]) == 1 && !members[[k]] %in% unlist(others) &&
      !no_reference %in% rows$levels[[k]]
  }, NA)
  wholes <- paste(rows$label, "(see the table)")
  events <- lapply(transition_events(fit$data), sum)
  unlist(Map(function(block, title) {
    own <- estimates$block == block & is_ratio(fit)
    found <- which(own & clear)
    each <- paste0(words[found], ", ", ratio, " ", ratio_text(estimates[found, ]))
    each <- unique(ifelse(plain[found], each, wholes[found]))
    paste0(title, " (", counted(events[[block]], "event"), ") ", if (length(found) > 0) {
      paste("was predicted by", paste(each, collapse = "; and by "))
    } else if (all(is.na(estimates$conf.low[own]))) {
      "has no intervals from which to judge its terms"
    } else {
      "had no predictor that stands out from chance"
    }, ".")
  }, transitions, block_titles(fit)))
}

#' The table of ratios, by transition and with reference rows
#' @param fit,estimates,ratio As for `predictor_sentences()`.
#' @noRd
ratio_table <- function(fit, estimates, ratio) {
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
  titles <- c("", paste(capitalised(ratio), "(95% interval)"), "p", "Holm's p")
  tested <- c(TRUE, TRUE, rep(any(nzchar(lines$p)), 2))
  grouped_table(fit, lines$block, stats::setNames(lines[-1], titles)[tested])
}

#' A table in Markdown with a heading for each block
#' @param fit A model-based fit.
#' @param blocks Character vector. Each row's block.
#' @param columns Named list of character vectors.
#' @noRd
grouped_table <- function(fit, blocks, columns) {
  first <- which(!duplicated(blocks))
  place <- order(c(first - 0.5, seq_along(blocks)))
  headings <- rep(list(character(length(first))), length(columns))
  headings[[1]] <- unname(ratio_words(fit, blocks[first])$groups)
  rows <- Map(function(column, heading) c(heading, column)[place], as.list(columns), headings)
  markdown_table(stats::setNames(rows, names(columns)), place <= length(first))
}

#' The ratios beside those of the other fits
#' @param fit,estimates As for `predictor_sentences()`.
#' @param alternatives,params As for `mediation_report()`.
#' @noRd
ratio_sensitivity <- function(fit, estimates, alternatives, params) {
  own <- is_ratio(fit)
  others <- other_analyses(alternatives, fit, params, function(other, ...) {
    table <- tidy(other, conf.int = TRUE, exponentiate = TRUE)
    ratio_text(table[match(estimates$term[own], table$term), ])
  })
  columns <- c(list(term_labels(fit)[own], ratio_text(estimates[own, ])), others$results)
  names(columns)[1:2] <- c("", "Main analysis")
  paste(grouped_table(fit, estimates$block[own], columns), others$notes, sep = "\n\n")
}
