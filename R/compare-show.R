#' The question that each row of a comparison answers: its estimand, and what else sets it apart
#' @param x An `scr_compare`.
#' @param fits List. Each fit's facts, in the user's words.
#' @noRd
question_titles <- function(x, fits) {
  population <- vapply(fits, `[[`, 0L, "population")
  each <- function(say) vapply(fits, say, "")
  samples <- each(function(fit) {
    paste0(counted(fit$subjects, "subject"), if (fit$weighted) ", weighted")
  })
  parts <- list(
    make.unique(
      samples[unique(population)], ", another set "
    )[match(population, unique(population))],
    each(function(fit) paste("from time", number_text(fit$start, 6))),
    each(function(fit) paste0("for the healthy", fit[["confounder"]]))
  )
  at <- match(x$fit, names(fits))
  arms <- vapply(seq_along(at), function(k) {
    fit <- fits[[at[k]]]
    paste(treated_labels(fit, x[k, ]), "against", fit$arms[compared_arms(fit)[1] + 1])
  }, "")
  parts <- c(list(arms), lapply(parts, `[`, at))
  words <- mapply(
    function(fit, name) estimand_labels(fit, name, fit$words[[name]]), fits[at], x$estimand
  )
  do.call(
    paste, c(list(unname(words)), Filter(function(part) any(part != part[1]), parts), sep = "; ")
  )
}

#' Whether a comparison still has its columns and what it knew of its fits
#' @param x An `scr_compare`.
#' @noRd
is_whole_comparison <- function(x) {
  needed <- c("fit", "estimand", "effect", "time", "estimate", "std.error", "conf.low", "conf.high")
  all(needed %in% names(x)) && nrow(x) > 0 && all(x$fit %in% names(attr(x, "about")$fits))
}

#' What else tells a comparison's rows apart: the row of `newdata` and the time
#' @param x An `scr_compare`.
#' @param fit List. The first fit's facts.
#' @noRd
occasion_titles <- function(x, fit) {
  paste0(if (!is.null(x[["row"]])) paste0(fit$rows[x$row], ", "), time_words(fit, x$time))
}

#' @rdname scr_compare
#' @export
print.scr_compare <- function(x, ...) {
  if (!is_whole_comparison(x) || ...length() > 0) {
    return(NextMethod())
  }
  about <- attr(x, "about")
  fits <- about$fits
  question <- in_order(question_titles(x, fits))
  occasion <- occasion_titles(x, fits[[1]])
  once <- all(occasion == occasion[1]) && is.null(x[["row"]])
  say(paste0(
    effect_label(fits[[1]], about$request), if (once) paste(" at", occasion[1]), ", with ",
    100 * about$request$level, "% ",
    if (about$request$interval == "band") "bands. " else "intervals. ",
    common_contrast(fits, about$request),
    if (nlevels(question) > 1) " Different questions need not have the same answer."
  ))
  for (k in seq_len(nlevels(question))) {
    own <- as.data.frame(x)[as.integer(question) == k, ]
    say("", paste0("Question", if (nlevels(question) > 1) paste("", k), ": ", levels(question)[k]))
    own$time <- sub("^time ", "", occasion_titles(own, fits[[1]]))
    own$text <- interval_cells(own)
    print_wide(own, c("fit", if (!once) "time"))
  }
  shown <- fits[unique(x$fit)]
  say("", "What each fit assumes", paste0(
    names(shown), ": ", vapply(shown, `[[`, "", "assumes"),
    ifelse(vapply(shown, `[[`, NA, "warned"), ". It gave a warning.", ".")
  ))
  invisible(x)
}

#' @param fits List. Each fit's facts.
#' @param request List from `read_request()`.
#' @noRd
common_contrast <- function(fits, request) {
  texts <- unique(vapply(fits, contrast_text, "", request))
  if (length(texts) == 1) texts else ""
}

#' @rdname scr_compare
#' @export
plot.scr_compare <- function(x, ..., labels = NULL) autoplot(x, ..., labels = labels)

#' @rdname scr_compare
#' @export
autoplot.scr_compare <- function(object, ..., labels = NULL) {
  check_dots(...)
  fits <- compared_fits(object, labels)
  about <- attr(object, "about")
  data <- as.data.frame(object)
  occasion <- occasion_titles(object, fits[[1]])
  once <- all(occasion == occasion[1])
  data$group <- question_titles(object, fits)
  data$line <- if (once) data$fit else paste0(data$fit, ", ", occasion)
  warned <- names(Filter(function(fit) fit$warned, fits[unique(data$fit)]))
  forest_plot(data, fits[[1]], about$request, c(
    common_contrast(fits, about$request), if (once) paste0(capitalised(occasion[1]), "."),
    "Fits under one heading answer one question, and differ in what they assume.",
    if (length(warned) > 0) paste0("Warnings came from ", enumerate(warned, most = Inf), ".")
  ))
}

#' Each fit's facts in the user's words
#' @param x An `scr_compare`.
#' @param labels Any object. The user's.
#' @noRd
compared_fits <- function(x, labels) {
  if (!is_whole_comparison(x)) {
    abort("argument", "This comparison has lost columns that are needed.\nGive the whole one.")
  }
  fits <- attr(x, "about")$fits
  known <- lapply(fits, function(fit) intersect(names(labels), c(label_names(fit), "time")))
  with_labels(fits[[1]], labels[!names(labels) %in% unlist(known)])
  Map(function(fit, own) with_labels(fit, labels[own]), fits, known)
}
