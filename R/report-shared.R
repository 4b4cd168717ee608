# What both reports are made of. The templates reach it through inst/rmarkdown/tools.R.

#' The formula that a report's parameters describe
#' @param params List. A template's parameters.
#' @noRd
report_formula <- function(params) {
  columns <- function(...) lapply(unname(unlist(params[c(...)])), as.name)
  outcome <- columns("illness_time", "illness_event", "death_time", "death_event")
  outcome$entry <- unlist(columns("entry"))[[1]]
  outcome$last_healthy <- unlist(columns("last_healthy"))[[1]]
  outcome$composite <- params[["composite"]]
  terms <- function(...) {
    joined(c(list(1), lapply(unname(unlist(params[c(...)])), function(text) {
      if (text %in% names(params$data)) as.name(text) else
        tryCatch(str2lang(text), error = function(e) as.name(text))
    })), "+")
  }
  right <- terms("covariates")
  if (length(params[["after_illness"]]) > 0) {
    right <- joined(list(right, right, terms("covariates", "after_illness")), "|")
  }
  stats::as.formula(call("~", as.call(c(quote(Scr), outcome)), right), globalenv())
}

#' Evaluate something, and keep the package's warnings rather than show them
#' @param code An expression.
#' @return A list of its `value` and the `warnings`.
#' @noRd
with_warnings_kept <- function(code) {
  warnings <- character()
  value <- withCallingHandlers(code, semicomp_warning = function(w) {
    warnings <<- union(warnings, conditionMessage(w))
    invokeRestart("muffleWarning")
  })
  list(value = value, warnings = warnings)
}

#' Make a report's fit, with its words and with every warning that it gave
#' @param make Function without arguments that gives a fit.
#' @param params List. A template's parameters.
#' @noRd
report_fit <- function(make, params) {
  made <- with_warnings_kept(make())
  fit <- made$value
  fit$notes <- union(fit$notes, made$warnings)
  fit <- with_labels(fit, params[["labels"]])
  unit <- params[["time_unit"]] %||% "Time"
  if (grepl("^(second|minute|hour|day|week|month|year)s?$", unit, ignore.case = TRUE)) {
    fit$report_unit <- paste0(sub("s$", "", tolower(unit)), "s")
  }
  fit$report_axis <- if (unit == "Time") time_label(fit) else unit
  fit
}

#' A time in words, with its unit if that is known
#' @param fit From `report_fit()`.
#' @param time Numeric vector.
#' @noRd
time_words <- function(fit, time) {
  unit <- fit$report_unit %||% fit$unit
  number <- number_text(time, 6)
  if (is.null(unit)) paste("time", number) else
    paste(number, ifelse(time == 1, sub("s$", "", unit), unit))
}

#' The time at which a report gives its answer
#' @param fit An `scr_fit`.
#' @param params List. A template's parameters.
#' @noRd
report_time <- function(fit, params) {
  max(read_requested_times(params[["time"]] %||% params[["times"]] %||% shown_times(fit), fit))
}

#' The subjects by arm: their events, those still at risk, and their covariates
#' @param fit From `report_fit()`.
#' @param time Number.
#' @noRd
subject_table <- function(fit, time) {
  arm <- fit$data$arm %||% (0L * fit$rows)
  events <- stats::setNames(transition_events(fit$data), block_titles(fit))
  if (any(ill_at_entry(fit$data))) events[[in_words(fit, "Illness before entry")]] <-
    ill_at_entry(fit$data)
  counts <- at_risk_table(fit, time)
  at_risk <- rbind(whole_text(counts$healthy), whole_text(counts$ill))
  rownames(at_risk) <- paste0(
    "At risk at ", time_words(fit, time), in_words(fit, c(", without illness", ", after illness"))
  )
  variables <- Filter(function(x) is.null(dim(x)), covariate_values(fit))
  rows <- do.call(rbind, c(
    list(Subjects = whole_text(tabulate(arm + 1))), lapply(events, share_text, arm), list(at_risk),
    unname(Map(variable_rows, variables, lapply(names(variables), label_of, fit = fit), list(arm)))
  ))
  columns <- c(list(rownames(rows)), matrix_columns(unname(rows)))
  markdown_table(stats::setNames(columns, c("", fit$arms %||% "All subjects")))
}

#' The three transitions in the user's words
#' @param fit An `scr_fit`.
#' @noRd
block_titles <- function(fit) capitalised(in_words(fit, unname(transition_words)))

#' @param flag Logical vector.
#' @param arm Integer vector.
#' @noRd
share_text <- function(flag, arm) {
  vapply(split(flag, arm), function(own) {
    paste0(whole_text(sum(own, na.rm = TRUE)), " (", round(100 * mean(own, na.rm = TRUE)), "%)")
  }, "")
}

#' A covariate's rows in the table of subjects
#' @param x Vector.
#' @param label String.
#' @param arm Integer vector.
#' @noRd
variable_rows <- function(x, label, arm) {
  x <- unlabelled(x)
  values <- if (is.factor(x)) levels(droplevels(x)) else sort(unique(x))
  rows <- if (length(values) <= 2 && all(values %in% c(0, 1, FALSE, TRUE)) && !is.factor(x)) {
    stats::setNames(list(share_text(x == 1, arm)), label)
  } else if (is_categorical(x) || length(values) <= 4) {
    shares <- lapply(seq_along(values), function(k) share_text(x == values[k], arm))
    stats::setNames(shares, paste0(label, ": ", values))
  } else {
    quartiles <- vapply(split(x, arm), function(own) {
      middle <- stats::quantile(own, c(0.5, 0.25, 0.75), na.rm = TRUE, type = 1)
      do.call(sprintf, c("%s (%s to %s)", lapply(as.list(middle), format, digits = 3)))
    }, "")
    stats::setNames(list(quartiles), paste0(label, ", median (quartiles)"))
  }
  do.call(rbind, rows)
}

#' The facts about a fit's sample, in one paragraph
#' @param fit From `report_fit()`.
#' @noRd
sample_paragraph <- function(fit) {
  as_markdown(paste(c(sample_text(fit), visits_text(fit), cohort_text(fit)), collapse = " "))
}

#' The checks and warnings in words
#' @param fit From `report_fit()`.
#' @param warnings Character vector. Those that its results gave.
#' @return A list of the `text` in Markdown, and of a `doubt` for the answer, or `NULL`.
#' @noRd
report_checks <- function(fit, warnings) {
  checks <- Filter(function(check) {
    any(!is.na(check$table$statistic)) && is.null(check$remark)
  }, unname(all_checks(fit)))
  words <- in_words(fit, check_words[vapply(checks, function(check) check$table$check[1], "")])
  findings <- lapply(checks, `[[`, "finding")
  failed <- lengths(findings) > 0
  plain <- function(text) paste(plain_sentences(fit, text), collapse = " ")
  warnings <- setdiff(c(fit$notes, warnings), unlist(findings))
  passed <- if (!all(failed)) {
    paste0("The data do not speak against ", enumerate(words[!failed], "or"), ".")
  }
  text <- markdown_list(
    c(vapply(c(unlist(findings), warnings), plain, ""), passed, if (length(checks) == 0) {
      "The model's assumptions could not be tested."
    }),
    c(
      sprintf("Failed: %s.", words[failed]), rep("Warning.", length(warnings)),
      if (!all(failed)) "Passed.", if (length(checks) == 0) "Not checked."
    )
  )
  doubts <- c(
    if (any(failed)) paste("the data speak against", enumerate(words[failed])),
    if (length(warnings) > 0) paste("the analysis gave", counted(length(warnings), "warning"))
  )
  list(text = text, doubt = if (length(doubts) > 0) paste(doubts, collapse = ", and "))
}

#' Run the sensitivity analyses that need a fit of their own
#' @param alternatives Named list of functions that give a fit. One may have an `estimand`.
#' @param fit From `report_fit()`. The main fit.
#' @param params List. A template's parameters.
#' @param analyse Function of a fit, and of that attribute or `NULL`.
#' @return A list of the `results` of those that could be made, and of `notes` on them in Markdown.
#' @noRd
other_analyses <- function(alternatives, fit, params, analyse) {
  names(alternatives) <- in_words(fit, as.character(names(alternatives)))
  clock_finding <- function(one) {
    unlist(lapply(fit_checks(one), function(x) if ("clock" %in% x$table$check) x$finding))
  }
  known <- c(fit$notes, clock_finding(fit))
  made <- lapply(alternatives, function(make) {
    tryCatch(
      {
        other <- report_fit(make, params)
        result <- with_warnings_kept(analyse(other, attr(make, "estimand")))
        said <- setdiff(c(other$notes, result$warnings, clock_finding(other)), known)
        first <- vapply(said, function(text) plain_sentences(other, text)[1], "")
        list(value = result$value, said = first)
      },
      semicomp_error = function(e) {
        list(said = paste("Not possible.", plain_sentences(fit, conditionMessage(e))[1]))
      }
    )
  })
  said <- Filter(nzchar, lapply(made, function(one) paste(one$said, collapse = " ")))
  list(
    results = Filter(Negate(is.null), lapply(made, `[[`, "value")),
    notes = markdown_list(unlist(said), sprintf("%s.", names(said)))
  )
}

#' The pieces that a paragraph of methods is made of, in Markdown
#' @param fit From `report_fit()`.
#' @noRd
method_words <- function(fit) {
  variables <- vapply(lapply(names(fit$variables), as.name), variable_label, "", fit = fit)
  lapply(FUN = as_markdown, list(
    illness = label_of(fit, "illness"), death = label_of(fit, "death"),
    covariates = enumerate(variables, most = Inf),
    errors = sub("^Standard errors: (?!none)", "Standard errors came from the ", error_text(fit),
      perl = TRUE
    ),
    start = start_text(fit) %||% "",
    software = paste0(
      "The analysis used the R package semicomp ", utils::packageVersion("semicomp"), " in R ",
      getRversion(), "."
    )
  ))
}
