#' @rdname scr_sensitivity
#' @export
summary.scr_sensitivity <- function(object, ..., labels = NULL) {
  check_dots(...)
  if (!is_whole_analysis(object)) {
    return(summary(as.data.frame(object)))
  }
  found <- sensitivity_findings(object, labels)
  request <- attr(object, "analysis")$request
  request$times <- unique(object$time)
  structure(
    c(found[c("tipping", "benchmarks")], list(e_value = e_values(found$fit, request))),
    words = finding_paragraphs(object, found), class = "summary.scr_sensitivity"
  )
}

#' Whether a result still has what its summary needs, after whatever was done to the data frame
#' @param x An `scr_sensitivity`.
#' @noRd
is_whole_analysis <- function(x) {
  needed <- c(
    "frailty_sd", "estimand", "effect", "time", "estimate", "std.error", "conf.low", "conf.high",
    "p.value", "loading"
  )
  analysis <- attr(x, "analysis")
  !is.null(analysis) && setequal(setdiff(names(x), c("row", "df", "fmi", "treated")), needed) &&
    !all(x$effect %in% c("total", "overall")) && !anyNA(x$loading)
}

#' @param x An `scr_sensitivity` that `is_whole_analysis()`.
#' @param labels Any object. The user's.
#' @return A list of the `fit`, its `request`, the searched `effects`, the `tipping` points and the
#'   `benchmarks`.
#' @noRd
sensitivity_findings <- function(x, labels = NULL) {
  analysis <- attr(x, "analysis")
  fit <- with_labels(analysis$fit, labels)
  effects <- searched_effects(x)
  tipping <- tipping_points(effects, no_effect(analysis$request))
  list(
    fit = fit, request = analysis$request, effects = effects, benchmarks = benchmarks(fit),
    tipping = tipping[order(names(tipping) == "treated")]
  )
}

#' @rdname scr_sensitivity
#' @export
print.scr_sensitivity <- function(x, ...) {
  print(as.data.frame(x), ...)
  if (is_whole_analysis(x)) say("", finding_paragraphs(x, sensitivity_findings(x)))
  invisible(x)
}

#' @export
print.summary.scr_sensitivity <- function(x, ...) {
  ratio <- function(sd) {
    ifelse(is.na(sd), "NA", paste0(fixed_text(sd, 2), " (", strength_text(sd), ")"))
  }
  shown <- function(table, numbers, text) {
    table[numbers] <- lapply(table[numbers], text)
    print_table(lapply(table, function(x) if (is.numeric(x)) number_text(x, 6) else x))
  }
  say(attr(x, "words"), "", paste(
    "Tipping points: the strength (and hazard ratio per standard deviation) at which an effect or",
    "its nearer limit vanishes. NA is none up to 5."
  ))
  shown(x$tipping, c("estimate", "limit"), ratio)
  if (nrow(x$benchmarks) > 0) {
    say("", "Benchmarks: the same for the measured terms")
    shown(x$benchmarks, c("illness", "death_after"), ratio)
  }
  say("", "E-values of the total effect, which matter only if the treatment was not randomized")
  shown(x$e_value, c("estimate", "limit"), function(value) fixed_text(value, 2))
  invisible(x)
}

#' @param sd Numeric vector of strengths, to be shown as hazard ratios.
#' @noRd
strength_text <- function(sd) {
  vapply(
    sd, function(one) fixed_text(exp(one), 2 - sum(one > log(c(2.995, 9.95)), na.rm = TRUE)), ""
  )
}

#' The finding, and the warnings that bear on it
#' @param x An `scr_sensitivity`.
#' @param found Its `sensitivity_findings()`.
#' @noRd
finding_paragraphs <- function(x, found) {
  c(findings_by_arm(found), headlines(found$fit, c(found$fit$notes, attr(x, "analysis")$doubts)))
}

#' A finding for each treated arm, and after the last the benchmark, which is the same for all
#' @param found,... As for `finding_sentences()`.
#' @noRd
findings_by_arm <- function(found, ...) {
  by_arm <- split(found$tipping, in_order(found$tipping[["treated"]] %||% 1))
  texts <- vapply(by_arm, \(own) finding_sentences(replace(found, "tipping", list(own)), ...), "")
  benchmark <- if (any(startsWith(texts, "Under"))) benchmark_sentence(found$fit, found$benchmarks)
  unname(c(texts[-length(texts)], paste(c(texts[length(texts)], benchmark), collapse = " ")))
}

#' The finding for the first loading, row and estimand, at the last time with a fair number at risk
#' @param found List from `sensitivity_findings()`.
#' @param when Function that gives the words for a time.
#' @param number Function that gives those for an effect.
#' @noRd
finding_sentences <- function(found, when = function(time) paste("time", number_text(time, 6)),
                              number = function(x) sub("^-([0.]+)$", "\\1", fixed_text(x))) {
  fit <- found$fit
  plain <- found$effects[found$effects$frailty_sd == 0, ]
  points <- found$tipping
  points$value <- plain$estimate[match(series_key(points), series_key(plain))]
  points$bounded <- !is.na(plain$conf.low[match(series_key(points), series_key(plain))])
  about <- about_estimands(fit, points$estimand)
  first <- order(
    is.na(points$value), about$name != about$total_from, in_order(points$estimand),
    in_order(points$loading), in_order(points$treated %||% points$loading),
    is_later(points$time, fair_end(fit)), -points$time
  )[1]
  key <- series_key(points[names(points) != "effect"])
  points <- points[key == key[first] & !is.na(points$value), ]
  if (nrow(points) == 0) {
    return("The split has no estimate at these times, so it has no tipping point.")
  }
  points <- points[order(points$effect != "indirect"), ]
  where <- paste0(
    " at ", when(points$time[1]), if (!is.null(points$row)) paste(" for row", points$row[1]),
    if (!is.null(points$treated)) paste(" for", treated_labels(fit, points)[1]),
    if (length(unique(plain$estimand)) > 1) {
      paste0(", ", estimand_words(fit, points$estimand[1]), ",")
    }
  )
  unitless <- points$estimate %in% 0 | (points$limit %in% 0 & is.na(points$estimate))
  named <- cumsum(!unitless) > 1
  clauses <- vapply(seq_len(nrow(points)), function(k) {
    paste0(
      "the ", effect_name(fit, points$effect[k]), " of ", number(points$value[k]),
      if (k == 1) where, " ",
      tipping_words(fit, points[k, ], named[k], found$request)
    )
  }, "")
  if (found$request$measure == "ratio") {
    clauses <- gsub(
      "(from|reaches) zero", "\\1 one", gsub("(its|changes) sign", "\\1 direction", clauses)
    )
  }
  paste0(
    "Under a hidden confounder that ", in_words(fit, loading_words(points$loading[1])), ", ",
    paste(clauses, collapse = "; "), "."
  )
}

#' @param fit A mediation fit.
#' @param point Data frame of one row: an effect's tipping points, and whether it is `bounded`.
#' @param named Logical. Whether the sentence has named the unit of strength.
#' @param request List from `read_request()`.
#' @noRd
tipping_words <- function(fit, point, named, request) {
  ratio <- function(sd) {
    if (named) strength_text(sd) else paste0(
      "a hazard ratio", if (point$loading != 1) in_words(fit, " for illness"), " of ",
      strength_text(sd), " per standard deviation"
    )
  }
  if (point$estimate %in% 0) {
    return("is absent even without one")
  }
  crosses <- !is.na(point$estimate)
  if (point$limit %in% 0) {
    return(paste0(
      if (crosses) paste0("changes sign at ", ratio(point$estimate), ", but "),
      "cannot be told from zero even without one"
    ))
  }
  interval <- paste0(
    "its ", 100 * request$level, "% ", sub("wald|percentile", "interval", request$interval)
  )
  paste0(
    if (crosses) "reaches zero at " else "keeps its sign up to ",
    ratio(if (crosses) point$estimate else strongest_confounder),
    if (!is.na(point$limit)) {
      paste0(
        if (crosses) ", and " else ", but ", interval, " reaches zero at ",
        strength_text(point$limit)
      )
    } else if (point$bounded) {
      paste0(", and so does ", interval)
    }
  )
}

#' @param fit A mediation fit.
#' @param effect String.
#' @noRd
effect_name <- function(fit, effect) {
  words <- sub("^through", "effect through", sub(",.*", "", tolower(effect_words[[effect]])))
  in_words(fit, words)
}

#' @param loading Number.
#' @noRd
loading_words <- function(loading) {
  size <- if (abs(loading) == 1) "as strongly" else
    paste(number_text(abs(loading)), "times as strongly")
  if (loading == 1) {
    "acts alike on illness and death"
  } else if (loading == 0) {
    "acts on illness alone"
  } else {
    paste0("acts ", size, " on death as on illness", if (loading < 0) " but in the other direction")
  }
}

#' @param fit A mediation fit.
#' @param benchmarks Data frame from `benchmarks()`.
#' @noRd
benchmark_sentence <- function(fit, benchmarks) {
  strongest <- strongest_term(benchmarks)
  if (nrow(strongest) == 0) {
    return(paste0(
      "The fit has no covariate ", if (nrow(benchmarks) > 0) "with finite hazard ratios ",
      "to compare that with."
    ))
  }
  paste0(
    "The strongest measured covariate, ", term_words(fit, strongest$term),
    ", spreads the hazards as much as ratios of ",
    strength_text(strongest$illness), in_words(fit, " for illness and "),
    strength_text(strongest$death_after), in_words(fit, " for death after illness"),
    " per standard deviation would, whichever way it acts."
  )
}
