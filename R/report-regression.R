#' The parts of the regression report
#' @param make,alternatives,params As for `mediation_report()`.
#' @return A list of the `fit` and its predictions' `times`, and of texts and tables in Markdown.
#' @noRd
regression_report <- function(make, alternatives, params) {
  fit <- report_fit(make, params)
  check_report_terms(fit)
  made <- with_warnings_kept(tidy(fit, conf.int = TRUE, exponentiate = TRUE))
  estimates <- made$value
  checks <- report_checks(fit, made$warnings)
  ratio <- ratio_words(fit, transitions)$ratio
  lines <- ratio_lines(fit, estimates)
  time <- report_time(fit, params)
  c(method_words(fit), list(
    fit = fit, ratio = ratio,
    times = if (!is.null(params[["times"]])) seq(start_time(fit), time, length.out = 101),
    reading = as_markdown(
      if (ratio == "time ratio") "Above 1 means a longer time." else traits(fit)$reading %||% ""
    ),
    remarks = as_markdown(paste(collapse = " ", c(
      if (has_frailty(fit) && !startsWith(traits(fit)$ratio, "Marginal")) {
        "Ratios compare subjects of equal frailty."
      },
      if (!is_posterior(fit)) {
        paste(
          "The answer names the terms whose Holm's p is under 0.05. It also tests a curve, or a",
          "term with its interactions, as a whole."
        )
      }
    ))),
    answer = as_markdown(paste(collapse = " ", c(
      predictor_sentences(fit, estimates, ratio), doubt_sentence(checks)
    ))),
    sample = sample_paragraph(fit), subjects = subject_table(fit, time),
    coefficients = headed_table(ratio_words(fit, lines$block)$groups, lines[-1]),
    forest_height = forest_height(fit),
    checks = paste0(checks$text, "\n\n", markdown_list(c(
      if (has_additive_frailty(fit) || has_visits(fit)) {
        "The baselines' shape, and whether the ratios are constant, cannot be checked in this fit."
      },
      paste(frailty_text(fit), collapse = " ")
    ))),
    unconfirmed = if (has_entry(fit)) "entering and leaving the study say" else
      "leaving the study says",
    sensitivity = ratio_sensitivity(
      fit, estimates, alternatives %||% own_alternatives(fit), params
    ),
    methods = methods_section(fit, checks)
  ))
}

#' @param fit A regression.
#' @noRd
check_report_terms <- function(fit) {
  if (!any(is_ratio(fit))) abort("formula", "The report has no terms to show.\nGive `covariates`.")
}

#' The inches that the report's forest plot needs, up to a page; labels that wrap need more
#' @param fit From `report_fit()`.
#' @noRd
forest_height <- function(fit) {
  plot <- with_warnings_kept(plot_coefficients(fit))$value
  labels <- withr::with_pdf(NULL, attr(plot, "figure")$height(), width = 6.5)
  min(8.5, max(labels, 1.4 + 0.19 * sum(is_ratio(fit), 1.6 * length(fit$baselines))))
}

#' A sentence for each transition on what predicts it
#' @param fit From `report_fit()`.
#' @param estimates Data frame from `tidy()`, of ratios.
#' @param ratio String. What they are.
#' @noRd
predictor_sentences <- function(fit, estimates, ratio) {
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
  p <- replace(estimates$p.value, !is_ratio(fit), NA)
  joint <- which(!plain & is_ratio(fit) & !is.na(estimates$std.error))
  whole <- replace(rep(1, length(p)), joint, vapply(joint, whole_term_p, 0, fit, members))
  apart <- estimates$conf.low > 1 | estimates$conf.high < 1 | whole < 0.05
  clear <- if (is_posterior(fit)) apart else
    stats::p.adjust(p, "holm") < 0.05 | whole * sum(!is.na(p)) < 0.05
  wholes <- paste(rows$label, "(see the table)")
  events <- lapply(cause_events(fit, transition_events(fit$data)), sum)
  unlist(Map(function(block, title) {
    own <- estimates$block == block & is_ratio(fit)
    found <- which(own & clear)
    each <- paste0(words[found], ", ", ratio, " ", ratio_text(estimates[found, ]))
    each <- unique(ifelse(plain[found], each, wholes[found]))
    paste0(title, " (", counted(events[[block]], "event"), ") ", if (length(found) > 0) {
      paste("was predicted by", paste(each, collapse = "; and by "))
    } else if (all(is.na(estimates$conf.low[own]))) {
      "has no intervals from which to judge its terms"
    } else if (any(apart[own], na.rm = TRUE)) {
      "had no predictor that stands out once the number of tests is allowed for"
    } else {
      "had no predictor that stands out from chance"
    }, ".")
  }, names(events), block_titles(fit, names(events))))
}

#' The p-value of a coefficient's whole term with its interactions, within its transition
#'
#' That of the coefficient alone depends on a curve's basis, or on where another variable is zero.
#'
#' @param k Integer. The coefficient's number.
#' @param fit From `report_fit()`.
#' @param members List from `coefficient_members()`.
#' @noRd
whole_term_p <- function(k, fit, members) {
  held <- fit$blocks$block == fit$blocks$block[k] & is_ratio(fit) &
    vapply(members, function(own) all(members[[k]] %in% own), NA)
  test <- with_warnings_kept(wald_test(fit, diag(length(held))[, held, drop = FALSE]))
  as.double(test$value$p)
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
  groups <- ratio_words(fit, estimates$block[own])$groups
  paste(headed_table(groups, columns), others$notes, sep = "\n\n")
}
