#' The parts of the mediation report
#' @param make Function without arguments that gives the fit.
#' @param alternatives Named list of functions that give the fits of sensitivity analyses.
#' @param params List. The template's parameters.
#' @return A list of the `fit`, its `estimand` and `time`, and of texts and tables in Markdown.
#' @noRd
mediation_report <- function(make, alternatives, params) {
  fit <- report_fit(make, params)
  if (length(fit$arms) > 2) {
    abort(
      "treatment", "The report compares two arms, and ", ticked(fit$treatment), " has ",
      length(fit$arms), ".\nGive it the rows of two."
    )
  }
  about <- about_estimands(fit, fit$estimands)
  usual <- about$name[about$split & about$name == about$total_from][1]
  estimand <- check_choice(params[["estimand"]] %||% usual, "estimand", about$name[about$split])
  time <- report_time(fit, params)
  times <- sort(unique(c(read_requested_times(params[["times"]] %||% time, fit), time)))
  made <- with_warnings_kept(list(
    risks = lapply(times, split_rows, fit = fit, estimand = estimand, scale = "risk"),
    mean = split_rows(time, fit, estimand, "rmst")
  ))
  main <- made$value$risks[[match(time, times)]]
  checks <- report_checks(fit, made$warnings)
  hidden <- hidden_confounding(fit, estimand, time)
  c(method_words(fit), list(
    fit = fit, estimand = estimand, time = time, when = as_markdown(time_words(fit, time)),
    arms = as_markdown(fit$arms), holding = as_markdown(estimand_words(fit, estimand)),
    answer = as_markdown(paste(collapse = " ", c(
      split_sentences(fit, main, estimand, time), reading_sentence(fit, main, checks$doubt)
    ))),
    sample = sample_paragraph(fit), subjects = subject_table(fit, time),
    effects = split_table(fit, made$value, times, time),
    checks = paste(checks$text, markdown_list(agreement_sentences(fit, time)), sep = "\n"),
    sensitivity = split_sensitivity(fit, main, estimand, time, alternatives, params),
    confounding = hidden$text, confounding_plot = hidden$plot
  ))
}

#' The arms' own results, the effects and the indirect share, at one time
#' @param time Number.
#' @param fit A mediation fit.
#' @param estimand,scale Strings.
#' @return A data frame of estimates and limits, whose rows are named.
#' @noRd
split_rows <- function(time, fit, estimand, scale) {
  curves <- scr_curves(fit, time, about_estimands(fit, estimand)$total_from, scale)
  own <- curves[curves$illness_arm == curves$death_arm, ]
  own$effect <- c("control", "treated")[own$illness_arm + 1]
  # Where the ratio is no share, the table says so.
  share <- with_warnings_kept(scr_proportion(fit, time, estimand = estimand, scale = scale))
  parts <- list(own, scr_effects(fit, time, estimand, scale), share$value)
  rows <- do.call(rbind, lapply(parts, `[`, c("effect", "estimate", "conf.low", "conf.high")))
  data.frame(rows[-1], row.names = rows$effect)
}

#' The answer's first two sentences
#' @param fit From `report_fit()`.
#' @param rows Data frame from `split_rows()`, of risks.
#' @param estimand String.
#' @param time Number.
#' @noRd
split_sentences <- function(fit, rows, estimand, time) {
  words <- estimand_words(fit, estimand)
  group <- startsWith(words, "among")
  start <- if (!is.null(start_text(fit))) {
    paste(in_words(fit, "for those alive and without illness at"), time_words(fit, start_time(fit)))
  }
  points <- function(effect, unit = " points", lead = "") {
    limits_text(rows[effect, ], percent_text, unit, lead)
  }
  risks <- paste0(percent_text(rows[c("treated", "control"), 1]), "% under ", fit$arms[2:1])
  risk <- paste0(in_words(fit, "the risk of death by "), time_words(fit, time), " was ")
  c(
    paste0(
      capitalised(paste(c(if (group) words, start, risk), collapse = ", ")), enumerate(risks),
      ", a difference of ", points("total", " percentage points", "95% interval "), "."
    ),
    paste0(
      if ("overall" %in% rownames(rows)) paste("Of an overall effect of", points("overall")) else
        "Of this", ", ", points("indirect"), in_words(fit, " ran through illness and "),
      points("direct"), " did not", if (!group) paste0(", ", words), "."
    )
  )
}

#' The answer's third sentence: what the intervals allow one to say
#' @param fit From `report_fit()`.
#' @param rows Data frame from `split_rows()`, of risks.
#' @param doubt String or `NULL`, from `report_checks()`.
#' @noRd
reading_sentence <- function(fit, rows, doubt) {
  rows <- rows[c("indirect", "direct"), ]
  routes <- in_words(fit, c("through illness", "by other routes"))
  verbs <- ifelse(rows$conf.high < 0, "lowered", ifelse(rows$conf.low > 0, "raised", NA))
  clear <- !is.na(verbs)
  reading <- if (anyNA(rows$conf.low)) {
    "Without intervals, chance cannot be ruled out"
  } else if (!any(clear)) {
    "Neither part can be told from zero"
  } else {
    paste0(
      "So ", fit$arms[2], " appears to have ",
      enumerate(paste(verbs, "the risk", routes)[clear]),
      if (!all(clear)) paste0(", while its effect ", routes[!clear], " cannot be told from zero")
    )
  }
  paste0(reading, if (!is.null(doubt)) paste0("; but ", doubt, " (see Checks)"), ".")
}

#' The report's one table of effects
#' @param fit From `report_fit()`.
#' @param values List of `split_rows()`: `risks` for each time, and the restricted `mean`.
#' @param times,time Numeric vectors. The risks' times, and the mean's.
#' @noRd
split_table <- function(fit, values, times, time) {
  effects <- intersect(c("total", "overall", "indirect", "direct"), rownames(values$mean))
  column <- function(rows, number) {
    share <- rows["proportion", ]
    sound <- is.finite(share$estimate) && !is.infinite(share$conf.low) &&
      !is.infinite(share$conf.high) && prod(rows[c("indirect", "direct"), "estimate"]) >= 0
    c(
      limits_text(rows[c("control", "treated", effects), ], number),
      if (sound) limits_text(share, function(x) fixed_text(100 * x, 0)) else "not meaningful"
    )
  }
  decimals <- max(0, 3 - floor(log10(max(time - start_time(fit), 1e-6))))
  titles <- c(
    paste0(in_words(fit, "Risk of death by "), time_words(fit, times), ", %"),
    paste(c(
      if ("death" %in% names(fit$labels)) in_words(fit, "Mean time without death") else
        "Mean time alive",
      if (start_time(fit) > 0) c("from", time_words(fit, start_time(fit))), "up to",
      time_words(fit, time)
    ), collapse = " ")
  )
  columns <- c(
    list(c(fit$arms, unname(in_words(fit, effect_words[effects])), "Indirect share, %")),
    lapply(values$risks, column, percent_text),
    list(column(values$mean, function(x) fixed_text(x, decimals)))
  )
  markdown_table(stats::setNames(columns, c("", titles)))
}

#' Where the arms differ, and how the fit agrees with the data
#' @param fit From `report_fit()`.
#' @param time Number.
#' @noRd
agreement_sentences <- function(fit, time) {
  tests <- scr_pathways(fit)
  events <- vapply(tests$events, counted, "", "event")
  each <- paste0(
    in_words(fit, transition_words), " p ", p_relation(tests$p.value), " (", events, ")"
  )
  risks <- function(both) enumerate(paste0(percent_text(rev(both)), "%"))
  c(
    paste0(
      in_words(fit, "An indirect effect needs the arms to differ in illness. "),
      "Their log-rank tests give for ", enumerate(each[!is.na(tests$p.value)]), "."
    ),
    if (!is_later(time, fit$follow_up)) {
      paste0(
        "By ", time_words(fit, time), " the fit gives the subjects of ", enumerate(fit$arms[2:1]),
        " risks of ", risks(fitted_risks(fit, time)), ". Without a model they are ",
        risks(familiar_risks(fit, time)), "."
      )
    }
  )
}

#' The effects under the other estimands, the other reference and the other fits
#' @param fit From `report_fit()`.
#' @param main Data frame from `split_rows()`.
#' @param estimand String.
#' @param time Number.
#' @param alternatives,params As for `mediation_report()`.
#' @noRd
split_sensitivity <- function(fit, main, estimand, time, alternatives, params) {
  row <- function(one, name = NULL, reference = "control") {
    effects <- scr_effects(one, time, name %||% estimand, reference = reference)
    limits_text(effects, percent_text)[match(c("total", "indirect", "direct"), effects$effect)]
  }
  rest <- setdiff(fit$estimands, estimand)
  own <- with_warnings_kept(c(
    list(`Main analysis` = limits_text(main[c("total", "indirect", "direct"), ], percent_text)),
    stats::setNames(lapply(rest, row, one = fit), capitalised(estimand_words(fit, rest))),
    list(`With the arms' roles exchanged` = row(fit, reference = "treated"))
  ))
  said <- setdiff(own$warnings, with_warnings_kept(row(fit))$warnings)
  others <- other_analyses(alternatives, fit, params, row)
  rows <- do.call(rbind, c(own$value, others$results))
  columns <- c(list(rownames(rows)), matrix_columns(unname(replace(rows, is.na(rows), ""))))
  titles <- c("Analysis", in_words(fit, effect_words[c("total", "indirect", "direct")]))
  paste(
    markdown_table(stats::setNames(columns, titles)), markdown_list(headlines(fit, said)),
    others$notes, sep = "\n\n"
  )
}

#' What a hidden confounder would do to the split
#' @param fit From `report_fit()`.
#' @param estimand String.
#' @param time Number.
#' @return A list of the `text` in Markdown, and of the `plot` if the analysis could be made.
#' @noRd
hidden_confounding <- function(fit, estimand, time) {
  made <- tryCatch(semicomp_error_fit = identity, with_warnings_kept({
    open_pooled(fit, "confounding")
    able <- confounding(fit, 1)$fit$estimands
    scr_sensitivity(fit, 0:3, time, estimand = if (estimand %in% able) estimand else able[1])
  }))
  if (inherits(made, "error")) {
    reason <- traits(fit)$why_not$confounding %||% conditionMessage(made)
    return(list(text = as_markdown(paste("Not possible.", plain_sentences(fit, reason)[1]))))
  }
  result <- made$value
  found <- sensitivity_findings(result)
  other <- if (result$estimand[1] != estimand) {
    paste0("This analysis is made ", estimand_words(fit, result$estimand[1]), ".")
  }
  finding <- finding_sentences(found, function(time) time_words(fit, time), function(x) {
    paste(signed_text(x, percent_text), "points")
  })
  failures <- grep("^At frailty_sd", made$warnings, value = TRUE)
  list(
    text = as_markdown(paste(c(other, finding, headlines(fit, failures)), collapse = " ")),
    plot = sensitivity_plot(result, found, fit)
  )
}
