# The paragraph with which the mediation report opens.

#' The risks and their split, at the report's time
#' @param pair A comparison of the fit from `report_fit()`.
#' @param rows Data frame from `rows_at()`, of risks.
#' @param estimand String.
#' @noRd
split_sentences <- function(pair, rows, estimand) {
  words <- estimand_words(pair, estimand)
  group <- startsWith(words, "among")
  start <- if (!is.null(start_text(pair))) {
    paste0(
      in_words(pair, "for those alive and without illness"), confounder_at_start(pair), " at ",
      time_words(pair, start_time(pair))
    )
  }
  points <- function(effect, unit = " points", lead = "") {
    limits_text(rows[effect, ], percent_text, unit, lead)
  }
  risks <- percent_text(rows[c("treated", "control"), "estimate"])
  risk <- paste0(in_words(pair, "the risk of death by "), time_words(pair, rows$time[1]), " was ")
  c(
    paste0(
      capitalised(paste(c(if (group) words, start, risk), collapse = ", ")),
      enumerate(paste0(risks, "% under ", pair$arms[2:1])), ", a difference of ",
      points("total", " percentage points", "95% interval "), "."
    ),
    paste0(
      if ("overall" %in% rownames(rows)) paste("Of an overall effect of", points("overall")) else
        "Of this", ", ", points("indirect"), in_words(pair, " ran through illness and "),
      points("direct"), " did not", if (!group) paste0(", ", words), "."
    )
  )
}

#' Whether intervals lie above zero (1), below it (-1) or around it (0)
#' @param rows Data frame with `conf.low` and `conf.high`.
#' @noRd
clear_side <- function(rows) (rows$conf.low > 0) - (rows$conf.high < 0)

#' What the intervals allow one to say, of all columns of the table
#' @param pair A comparison of the fit from `report_fit()`.
#' @param values List of `effect_rows()`: the `risks`, and the restricted `mean`.
#' @param time Number. That of the answer.
#' @noRd
reading_sentences <- function(pair, values, time) {
  parts <- c("indirect", "direct")
  harm <- clear_side(rows_at(values$risks, time)[parts, ])
  if (anyNA(harm)) {
    return("Without intervals, chance cannot be ruled out.")
  }
  routes <- in_words(pair, c("through illness", "by other routes"))
  others <- unlist(Map(other_findings, parts, harm, MoreArgs = list(pair, values, time)))
  clear <- harm != 0
  silent <- !clear & !nzchar(others)
  unclear <- paste("effect", routes[silent], "cannot be told from zero")
  c(
    if (any(clear)) {
      paste0(
        "So ", pair$arms[2], " appears to have ",
        enumerate(paste(ifelse(harm < 0, "lowered", "raised"), "the risk", routes)[clear]),
        if (any(silent)) paste(", while its", unclear), "."
      )
    } else if (any(silent)) {
      if (all(silent)) "Neither part can be told from zero." else paste0("The ", unclear, ".")
    },
    ifelse(
      clear, paste0("Yet ", routes, " it ", others, "."),
      paste0(capitalised(routes), " it had no clear effect on that risk, but ", others, ".")
    )[nzchar(others)]
  )
}

#' The clear effects by one route that the answer's own time does not show, in words
#' @param part String. The effect.
#' @param harm Number. Its `clear_side()` at that time.
#' @param pair,values,time As for `reading_sentences()`.
#' @noRd
other_findings <- function(part, harm, pair, values, time) {
  said <- function(rows, scale, verbs, sign, unit) {
    rows <- rows[rows$effect == part & clear_side(rows) %in% setdiff(c(-1, 1), sign * harm), ]
    lower <- rows$estimate < 0
    rows[lower, c("estimate", "conf.low", "conf.high")] <-
      -rows[lower, c("estimate", "conf.high", "conf.low")]
    request <- read_request(pair, time, scale = scale)
    size <- limits_text(rows, result_format(request, time - start_time(pair)), unit)
    what <- if (scale == "rmst") sub("^M", "m", result_titles(pair, request)) else
      paste("risk by", time_words(pair, rows$time))
    paste(verbs[1 + lower], "the", what, "by", size, recycle0 = TRUE)
  }
  unit <- paste(c("", sub(" of .*", "", time_unit(pair))), collapse = " ")
  enumerate(most = Inf, c(
    said(values$risks, "risk", c("raised", "lowered"), 1, " points"),
    said(values$mean, "rmst", c("lengthened", "shortened"), -1, unit)
  ))
}

#' @param checks List from `report_checks()`.
#' @noRd
doubt_sentence <- function(checks) {
  if (!is.null(checks$doubt)) paste0("However, ", checks$doubt, " (see Checks).")
}
