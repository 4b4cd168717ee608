# The reports' account of what was done and assumed. Each method gives its own part, by `account()`.

#' @param fit From `report_fit()`.
#' @noRd
covariate_words <- function(fit) {
  names <- lapply(setdiff(names(fit$variables), fit$treatment), as.name)
  enumerate(vapply(names, variable_label, "", fit = fit), most = Inf)
}

#' The pieces that a paragraph of methods is made of, in Markdown
#' @param fit From `report_fit()`.
#' @noRd
method_words <- function(fit) {
  errors <- "Standard errors came from the "
  lapply(FUN = as_markdown, list(
    illness = label_of(fit, "illness"), death = label_of(fit, "death"),
    covariates = covariate_words(fit),
    errors = sub("^Standard errors: (?!none)", errors, error_text(fit), perl = TRUE),
    start = start_text(fit) %||% "",
    software = paste0(
      "The analysis used the R package semicomp ", utils::packageVersion("semicomp"), " in R ",
      getRversion(), "."
    )
  ))
}

#' The paragraph of methods and its references, in Markdown
#' @param fit From `report_fit()`.
#' @param checks List from `report_checks()`.
#' @param first,last Character vectors of further sentences.
#' @noRd
methods_section <- function(fit, checks, first = NULL, last = NULL) {
  own <- account(fit)
  words <- method_words(fit)
  tested <- replace(checks$tested, names(checks$tested) == "proportional", paste(
    check_words[["proportional"]], "(Grambsch and Therneau, 1994)"
  ))
  sentences <- c(first, own$model, design_sentences(fit))
  closing <- c(if (length(tested) > 0) paste0("We tested ", enumerate(tested), "."), last)
  references <- c(own$references, shared_references[c(names(tested), "pool"[is_pooled(fit)])])
  text <- c(as_markdown(sentences), words$start, words$errors, as_markdown(closing), words$software)
  paste0(paste(text, collapse = " "), "\n\n", bulleted(sort(references)))
}

shared_references <- c(
  proportional = paste(
    "Grambsch PM, Therneau TM (1994). Proportional hazards tests and diagnostics based on",
    "weighted residuals. *Biometrika* 81, 515-526."
  ),
  pool = "Rubin DB (1987). *Multiple Imputation for Nonresponse in Surveys*. Wiley."
)

#' What the options that fits share did to the analysis
#' @param fit From `report_fit()`.
#' @noRd
design_sentences <- function(fit) {
  stratified <- any(startsWith(names(fit$data), "level_"))
  in_words(fit, c(
    paste0(
      "The hazard of death after illness depended on the time since ",
      if (illness_clock(fit) == "reset") "illness" else "the study's origin",
      if (isTRUE(fit$timed)) ", and on the time of illness", "."
    ),
    if (stratified) "Each stratum had its own baseline hazards.",
    if (has_causes(fit)) "Each cause of death had its own hazards.",
    if (has_episodes(fit)) "Covariates could change during follow-up.",
    if (isTRUE(as.list(fit$formula$call[[2]])$composite)) {
      "An event of the composite endpoint on the day of death counted as a death without illness."
    },
    if (!is.null(fit$options[["ties"]])) {
      paste0("Tied times followed ", capitalised(fit$options$ties), "'s rule.")
    },
    if (has_entry(fit)) "Subjects were at risk only from their entry.",
    if (is_weighted(fit)) "Subjects had sampling weights.",
    if (!is.null(fit$data$cluster)) "Clusters were the independent units."
  ))
}

#' What a mediation fit assumes and the data cannot confirm, in Markdown
#' @param fit From `report_fit()`.
#' @noRd
assumption_list <- function(fit) {
  markdown_list(c(
    "The arms are comparable, by randomization or given the covariates.",
    "Leaving the study says nothing about prognosis, beyond what the analysis accounts for.",
    if (has_entry(fit)) "Nor does the time of entering it.",
    if (is_pooled(fit)) "Values are missing at random, given what the imputation model holds.",
    if (length(fit$omitted) > 0) "Those left out for missing values are like those who stayed.",
    in_words(fit, account(fit)$assumes)
  ))
}

#' The account of a regression on the three transitions
#' @param fit From `report_fit()`.
#' @param form,baselines Strings. The words for its ratios and its baselines.
#' @param source Named string. Its reference, named as it is cited.
#' @param more List of a further `model` and `references`.
#' @noRd
regression_account <- function(fit, form, baselines, source, more = NULL) {
  terms <- enumerate(c(if (!is.null(fit$arms)) "the treatment", setdiff(covariate_words(fit), "")))
  alike <- length(unique(lapply(fit$designs, function(design) sort(all.vars(design$terms))))) == 1
  law <- sub(".* ", "", tolower(traits(fit)$frailty))
  list(
    model = c(
      paste0(
        in_words(
          fit, "We modelled illness, death without illness and death after illness together"
        ),
        ", in an illness-death model with ", form, " and ", baselines, " baselines (",
        names(source), ")."
      ),
      if (fit$options$frailty) paste("The three shared a", law, "frailty."),
      paste0("We related these to ", terms, if (!alike) ", though not each to all three", "."),
      more$model
    ),
    assumes = paste0(
      "The model is right, and whatever affects both illness and death is among the covariates",
      if (fit$options$frailty) " or acts as its frailty does", "."
    ),
    references = unname(c(source, more$references))
  )
}

#' The analyses under other assumptions that a fit's options allow
#' @param fit An `scr_fit`.
#' @return A named list, as from `variations()`.
#' @noRd
usual_variations <- function(fit) {
  clock <- fit$options$clock
  Filter(Negate(is.null), list(
    `Without the frailty` = if (isTRUE(fit$options[["frailty"]])) with_options(frailty = FALSE),
    `With a frailty` = if (isFALSE(fit$options[["frailty"]]) && !gives(fit, "effects")) {
      with_options(frailty = TRUE)
    },
    `On the time since illness` = if (identical(clock, "study")) with_options(clock = "reset"),
    `On the study's clock` = if (identical(clock, "reset")) with_options(clock = "study")
  ))
}

#' A function that changes a fit's options
#' @param ... The options.
#' @noRd
with_options <- function(...) {
  function(fit) replace(fit, "options", list(utils::modifyList(fit$options, list(...))))
}

#' Functions that fit a report's own data again, one for each variation
#' @param fit From `report_fit()`.
#' @noRd
own_alternatives <- function(fit) {
  given <- fit$as_given
  lapply(variations(given), function(change) {
    again <- function(one) {
      other <- without_results(one)
      other[c("frailty_test", "maxima", "balance")] <- NULL
      estimated(change(other), replicate_count(one))
    }
    structure(estimand = attr(change, "estimand"), function() {
      if (!is_pooled(given)) {
        return(again(given))
      }
      fits <- with_warnings_kept(lapply(given$imputations, again))$value
      new_pool(fits, shared_texts(lapply(fits, `[[`, "notes")))
    })
  })
}
