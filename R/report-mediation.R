#' The parts of the mediation report
#' @param make Function without arguments that gives the fit.
#' @param alternatives Named list of functions that give the fits of sensitivity analyses, or `NULL`
#'   for the fit's own `variations()`.
#' @param params List. The template's parameters.
#' @return A list of the `fit`, its `estimand` and `time`, and of texts and tables in Markdown.
#' @noRd
mediation_report <- function(make, alternatives, params) {
  fit <- report_fit(make, params)
  about <- about_estimands(fit, fit$estimands)
  estimand <- params[["estimand"]] %||% usual_estimand(fit)
  check_choice(estimand, "estimand", about$name[about$split])
  time <- report_time(fit, params)
  times <- sort(unique(c(read_requested_times(params[["times"]] %||% time, fit), time)))
  requests <- list(
    risks = read_request(fit, times, estimand), mean = read_request(fit, time, estimand, "rmst")
  )
  pairs <- comparisons(fit)
  made <- with_warnings_kept({
    for (request in requests) warn_cautions(fit, request)
    lapply(pairs, function(pair) lapply(requests, effect_rows, pair = pair))
  })
  checks <- report_checks(fit, made$warnings)
  hidden <- hidden_confounding(fit, estimand, time)
  answers <- mapply(pairs, made$value, FUN = function(pair, values) {
    paste(collapse = " ", c(
      split_sentences(pair, rows_at(values$risks, time), estimand),
      reading_sentences(pair, values, time)
    ))
  })
  arms <- fit$arms[compared_arms(fit) + 1]
  c(method_words(fit), list(
    fit = fit, estimand = estimand, time = time, when = as_markdown(time_words(fit, time)),
    arms = as_markdown(c(arms[1], enumerate(arms[-1], "or", Inf))),
    holding = as_markdown(estimand_words(fit, estimand)),
    answer = paste(as_markdown(c(answers, doubt_sentence(checks))), collapse = "\n\n"),
    diagram = causal_diagram(fit), assumptions = assumption_list(fit),
    sample = sample_paragraph(fit), subjects = subject_table(fit, time),
    effects = split_table(pairs, requests, made$value), causes = cause_table(fit, estimand, time),
    relations = with_warnings_kept(relation_table(fit, estimand, time))$value,
    relating = as_markdown(relation_text(fit)),
    checks = paste0(checks$text, "\n\n", markdown_list(c(
      unlist(lapply(pairs, agreement_sentences, time, length(pairs) > 1)),
      if (is.null(alternatives)) in_words(fit, account(fit)$checks %||% character())
    ))),
    sensitivity = split_sensitivity(
      fit, estimand, time, alternatives %||% own_alternatives(fit), params
    ),
    confounding = hidden$text, confounding_plot = hidden$plot,
    methods = methods_section(fit, checks, split_aim(fit, estimand, time), hidden$method)
  ))
}

#' @param fit From `report_fit()`.
#' @param estimand String.
#' @param time Number.
#' @noRd
split_aim <- function(fit, estimand, time) {
  arms <- fit$arms[compared_arms(fit) + 1]
  paste0(
    "We split the effect of ", enumerate(arms[-1], "and of", Inf), " against ", arms[1],
    in_words(fit, " on the risk of death by "), time_words(fit, time),
    in_words(fit, " into a part through illness and a direct part, "),
    estimand_words(fit, estimand), "."
  )
}

#' The report's table of effects
#' @param pairs List of comparisons.
#' @param requests List. Those for the risks and for the restricted mean.
#' @param values List. For each comparison, their `effect_rows()`.
#' @noRd
split_table <- function(pairs, requests, values) {
  tables <- Map(function(pair, own) {
    cells <- Map(effect_cells, list(pair), requests, own)
    c(stats::setNames(cells[[1]][1], ""), cells[[1]][-1], cells[[2]][-1])
  }, pairs, values)
  stacked_table(tables, vapply(pairs, comparison_words, ""))
}

#' For each comparison, the total, indirect and direct effects as text
#' @param fit A fit with effects.
#' @param time Number.
#' @param ... Further arguments of `scr_effects()`.
#' @noRd
three_effects <- function(fit, time, ...) {
  effects <- scr_effects(fit, time, ...)
  lapply(split(effects, in_order(treated_labels(fit, effects))), function(own) {
    c(limits_text(own, percent_text), "")[match(main_effects, own$effect, nrow(own) + 1)]
  })
}

main_effects <- c("total", "indirect", "direct")

#' @param fit From `report_fit()`.
#' @param title String. That of the first column.
#' @param rows Named list of results of `three_effects()`.
#' @noRd
three_effects_table <- function(fit, title, rows) {
  pairs <- comparisons(fit)
  tables <- lapply(seq_along(pairs), function(k) {
    cells <- matrix_columns(unname(do.call(rbind, lapply(rows, `[[`, k))))
    stats::setNames(
      c(list(names(rows)), cells), c(title, in_words(fit, effect_words[main_effects]))
    )
  })
  stacked_table(tables, vapply(pairs, comparison_words, ""))
}

#' The effects on each cause of death, or `NULL`
#' @param fit,estimand,time As for `split_aim()`.
#' @noRd
cause_table <- function(fit, estimand, time) {
  if (has_causes(fit) && estimand != "prevalence") {
    made <- with_warnings_kept(lapply(stats::setNames(nm = fit$causes), function(cause) {
      three_effects(fit, time, estimand, cause = cause)
    }))
    three_effects_table(fit, "Cause", made$value)
  }
}

#' Where the arms differ, and how the fit agrees with the data
#' @param pair A comparison of the fit from `report_fit()`.
#' @param time Number.
#' @param named Logical. Whether to say which it is.
#' @noRd
agreement_sentences <- function(pair, time, named) {
  mean_risks <- function(find) {
    risks <- rowMeans(vapply(each_fit(pair), function(one) c(find(one, time)), numeric(2)))
    enumerate(paste0(percent_text(rev(risks)), "%"))
  }
  balanced <- !is.null(each_fit(pair)[[1]]$estimate$balanced_weights)
  weighted <- balanced || is_weighted(pair)
  c(
    if (!has_visits(pair)) {
      tests <- scr_pathways(pair)
      events <- vapply(tests$events, counted, "", "event")
      each <- paste0(
        in_words(pair, transition_words), " p ", p_relation(tests$p.value), " (", events, ")"
      )
      paste0(
        if (named) paste0("For ", comparison_words(pair), ", ") else
          in_words(pair, "An indirect effect needs the arms to differ in illness. Their "),
        if (weighted) "weighted ", "log-rank tests give for ",
        enumerate(each[!is.na(tests$p.value)]), "."
      )
    },
    if (!is_later(time, pair$follow_up) && is.null(confounder_at_start(pair))) {
      paste0(
        "By ", time_words(pair, time), " the fit gives the subjects of ", enumerate(pair$arms[2:1]),
        " risks of ", mean_risks(fitted_risks), ". Without a model",
        if (weighted) ", but with the same weights,", " they are ", mean_risks(familiar_risks), "."
      )
    }
  )
}

#' The effects under the other estimands, the other reference and the other fits
#' @param fit,estimand,time As for `split_aim()`.
#' @param alternatives,params As for `mediation_report()`.
#' @noRd
split_sensitivity <- function(fit, estimand, time, alternatives, params) {
  row <- function(one, name = NULL, reference = "control") {
    three_effects(one, time, name %||% estimand, reference = reference)
  }
  rest <- setdiff(fit$estimands, estimand)
  main <- with_warnings_kept(list(`Main analysis` = row(fit)))
  own <- with_warnings_kept(c(
    stats::setNames(lapply(rest, row, one = fit), capitalised(estimand_words(fit, rest))),
    list(`With the arms' roles exchanged` = row(fit, reference = "treated"))
  ))
  others <- other_analyses(alternatives, fit, params, row)
  paste(
    three_effects_table(fit, "Analysis", c(main$value, own$value, others$results)),
    markdown_list(headlines(fit, setdiff(own$warnings, main$warnings))), others$notes, sep = "\n\n"
  )
}

#' What a hidden confounder would do to the split
#' @param fit From `report_fit()`.
#' @param estimand String.
#' @param time Number.
#' @return A list of the `text` in Markdown, and of any analysis's `plot` and `method`.
#' @noRd
hidden_confounding <- function(fit, estimand, time) {
  made <- tryCatch(semicomp_error_fit = identity, with_warnings_kept({
    open_pooled(fit, "confounding")
    able <- confounding(fit, 1)$fit$estimands
    scr_sensitivity(fit, 0:3, time, estimand = if (estimand %in% able) estimand else able[1])
  }))
  if (inherits(made, "error")) {
    reason <- traits(fit)$why_not$confounding %||% conditionMessage(made)
    text <- paste("That cannot be examined here.", plain_sentences(fit, reason)[1])
    return(list(text = as_markdown(text)))
  }
  result <- made$value
  found <- sensitivity_findings(result)
  other <- c(
    if (result$estimand[1] != estimand) {
      paste0("This analysis is made ", estimand_words(fit, result$estimand[1]), ".")
    },
    if (has_frailty(fit)) {
      "The confounder takes the place of the frailty, so the effects start from those without one."
    }
  )
  points <- function(x) paste(signed_text(x, percent_text), "points")
  finding <- findings_by_arm(found, \(time) time_words(fit, time), points)
  failures <- grep("^At frailty_sd", made$warnings, value = TRUE)
  list(
    text = as_markdown(paste(c(other, finding, headlines(fit, failures)), collapse = " ")),
    plot = sensitivity_plot(result, found, fit),
    method = paste0(
      "We sought the strength at which a normal hidden confounder takes each effect to zero, up ",
      "to a hazard ratio of ", number_text(exp(strongest_confounder)), " per standard deviation."
    )
  )
}
