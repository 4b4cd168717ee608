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
  fit <- open_pooled(made$value)
  fit$notes <- union(fit$notes, made$warnings)
  fit$as_given <- fit
  unit <- params[["time_unit"]] %||% "Time"
  if (grepl("^(second|minute|hour|day|week|month|year)s?$", unit, ignore.case = TRUE)) {
    fit$time_unit <- paste0(sub("s$", "", tolower(unit)), "s")
  }
  fit <- with_labels(fit, params[["labels"]])
  fit$report_axis <- if (unit == "Time") time_label(fit) else unit
  fit
}

#' The time at which a report gives its answer
#' @param fit An `scr_fit`.
#' @param params List. A template's parameters.
#' @noRd
report_time <- function(fit, params) {
  max(read_requested_times(params[["time"]] %||% params[["times"]] %||% shown_times(fit), fit))
}

#' The checks and warnings in words
#' @param fit From `report_fit()`.
#' @param warnings Character vector. Those that its results gave.
#' @return A list of the `text` in Markdown, a `doubt` for the answer or `NULL`, and what was
#'   `tested`.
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
  doubt <- if (length(doubts) > 0) paste(doubts, collapse = ", and ")
  list(text = text, doubt = doubt, tested = words)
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
    checks <- across_fits(one, fit_checks, pooled_checks)
    unlist(lapply(checks, function(x) if ("clock" %in% x$table$check) x$finding))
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
