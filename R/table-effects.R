#' A table for a paper
#'
#' Turns results into text, with each estimate beside its limits, for `knitr::kable()`, gt or
#' flextable. Risks and their differences are in percent.
#'
#' A fit's table has each arm's own result, the effects and the indirect share, with a column for
#' each time. It is for the first estimand whose parts add up to the total, unless `estimand` names
#' others. A share is "not meaningful" if the two effects have opposite signs or may sum to zero. A
#' regression without a `treatment` gives its ratios instead.
#'
#' @param x A fit or a pool, or the result of [scr_subgroups()] or [scr_compare()].
#' @param ... For a fit or a pool with effects, `times` and the further arguments of
#'   [scr_effects()]. For ratios, `level`. Otherwise empty.
#' @param labels Named character vector. Your words, as in [plot()][plot.scr_fit].
#' @return A data frame of text. Leading columns tell apart the comparisons, estimands and rows of
#'   `newdata`, where there are several.
#' @seealso [scr_report()] for the whole report.
#' @examples
#' fit <- scr_natural(Scr(time1, event1, time2, event2) ~ 1, scr_example("colon"), "trt")
#' scr_table(fit, times = c(730, 1825), labels = c(illness = "recurrence", time = "days"))
#' @export
scr_table <- function(x, ..., labels = NULL) {
  if (!inherits(x, c("scr_fit", "scr_pool", "scr_subgroups", "scr_compare"))) {
    abort_argument("x", "a fit, a pool, or the result of `scr_subgroups()` or `scr_compare()`", x)
  }
  table <- if (inherits(x, c("scr_subgroups", "scr_compare"))) {
    check_dots(...)
    if (inherits(x, "scr_compare")) comparison_cells(x, labels) else subgroup_cells(x, labels)
  } else if (!gives(open_pooled(x), "effects") && !"treatment" %in% names(list(...))) {
    coefficient_cells(with_labels(open_pooled(x), labels), ...)
  } else {
    fit_cells(x, list(...), labels)
  }
  # Not every font or device has a true minus sign.
  table[] <- lapply(table, function(text) unname(gsub("\u2212", "-", text, fixed = TRUE)))
  list2DF(stats::setNames(as.list(table), make.unique(names(table), " ")))
}

#' @param x,labels As for `scr_table()`.
#' @param arguments List. Its further arguments.
#' @noRd
fit_cells <- function(x, arguments, labels) {
  given <- names(arguments) %||% character(length(arguments))
  at <- c(which(given == "times"), which(given == ""))[1]
  times <- if (!is.na(at)) arguments[[at]]
  opened <- open_effects(x, "`scr_table()`", times, arguments[setdiff(seq_along(given), at)])
  request <- opened$request
  request$times <- unique(request$times)
  if (is.null(arguments[["estimand"]])) {
    request$estimands <- usual_estimand(opened$fit, request$estimands)
  }
  warn_cautions(opened$fit, request)
  fit <- with_labels(opened$fit, labels)
  starting <- if (start_time(fit) > 0) {
    paste0(
      in_words(fit, "Without illness"), confounder_at_start(fit), " at ",
      time_words(fit, start_time(fit))
    )
  }
  parts <- each_warning_once(lapply(comparisons(fit), function(pair) {
    lapply(request$estimands, function(estimand) {
      rows <- effect_rows(pair, replace(request, "estimands", estimand))
      lapply(split(rows, rows[["row"]] %||% 1), function(own) {
        data.frame(
          Comparison = comparison_words(pair), Estimand = unname(estimand_labels(pair, estimand)),
          Subjects = paste(collapse = "; ", c(
            if (!is.null(request$x)) row_titles(fit, request$newdata)[own$row[1]], starting
          )),
          effect_cells(pair, request, own), check.names = FALSE
        )
      })
    })
  }))
  table <- do.call(rbind, unname(unlist(unlist(parts, FALSE), FALSE)))
  # An estimand that holds for some subjects only is always named.
  always <- c(FALSE, startsWith(table$Estimand[1], "Among"), nzchar(table$Subjects[1]))
  table[c(varying(table[1:3]) | always, rep(TRUE, ncol(table) - 3))]
}

#' @param columns List of vectors.
#' @noRd
varying <- function(columns) lengths(lapply(columns, unique)) > 1

#' @param pair A comparison from `comparisons()`.
#' @noRd
comparison_words <- function(pair) paste(pair$arms[2], "against", pair$arms[1])

#' The arms' own results, the effects and the indirect share
#' @param pair A comparison from `comparisons()`.
#' @param request List from `read_request()`, of one estimand.
#' @return A data frame of estimates and limits by `effect` and `time`, and by `row` of `newdata`.
#' @noRd
effect_rows <- function(pair, request) {
  about <- about_estimands(pair, request$estimands)
  plain <- list(estimands = about$total_from, split = "two", measure = "difference")
  curves <- curve_frame(pair, utils::modifyList(request, plain))
  own <- curves[curves$illness_arm == curves$death_arm, ]
  own$effect <- c("control", "treated")[own$illness_arm + 1]
  effects <- effect_frame(pair, request)
  effects <- effects[order(effects$effect == "direct"), ]
  # Where the ratio is no share, the table says so.
  share <- if (about$split && identical(request[names(plain)[-1]], plain[-1])) {
    with_warnings_kept(by_comparison(pair, request, \(one) proportion_frame(one, request)))$value
  }
  kept <- intersect(c("row", "effect", "time", "estimate", "conf.low", "conf.high"), names(own))
  rbind(own[kept], effects[kept], share[kept])
}

#' Those of one time, named by their effects
#' @param rows Data frame from `effect_rows()`, of one row of `newdata`.
#' @param time Number.
#' @noRd
rows_at <- function(rows, time) {
  own <- rows[rows$time == time, ]
  structure(own, row.names = own$effect)
}

#' A function that turns results of some size into text
#' @param request List from `read_request()`.
#' @param span Number. The longest time that a mean may be.
#' @noRd
result_format <- function(request, span) {
  decimals <- max(0, 3 - floor(log10(max(span, 1e-6))))
  if (request$scale == "rmst") function(x) fixed_text(x, decimals) else percent_text
}

#' @param rows Data frame of effects with their limits.
#' @param request,span As for `result_format()`.
#' @noRd
effects_text <- function(rows, request, span = max(rows$time)) {
  if (request$measure == "ratio") ratio_text(rows) else
    limits_text(rows, result_format(request, span))
}

#' @param request List from `read_request()`.
#' @noRd
limits_title <- function(request) {
  paste0(
    number_text(100 * request$level), "% ", if (request$interval == "band") "band" else "interval"
  )
}

#' A list of columns of text: the rows' names, and then one for each time
#' @param pair,request As for `effect_rows()`.
#' @param rows Data frame from it, of one row of `newdata`.
#' @noRd
effect_cells <- function(pair, request, rows) {
  effects <- setdiff(rows$effect, c("control", "treated", "proportion"))
  shared <- "proportion" %in% rows$effect
  span <- max(request$times) - start_time(pair)
  columns <- lapply(request$times, function(time) {
    own <- rows_at(rows, time)
    c(
      limits_text(own[c("control", "treated"), ], result_format(request, span)),
      effects_text(own[effects, ], request, span), if (shared) indirect_share_text(own)
    )
  })
  words <- paste0(
    in_words(pair, effect_words[effects]), if (request$measure == "ratio") ", as a ratio"
  )
  stats::setNames(
    c(list(c(pair$arms, words, if (shared) "Indirect share, %")), columns),
    c(paste0("Estimate (", limits_title(request), ")"), result_titles(pair, request))
  )
}

#' @param rows Data frame from `rows_at()`.
#' @noRd
indirect_share_text <- function(rows) {
  share <- rows["proportion", ]
  if (anyNA(rows[c("indirect", "direct"), "estimate"])) {
    return("not estimable")
  }
  sound <- is.finite(share$estimate) && !is.infinite(share$conf.low) &&
    !is.infinite(share$conf.high) && prod(rows[c("indirect", "direct"), "estimate"]) >= 0
  if (sound) limits_text(share, function(x) fixed_text(100 * x, 0)) else "not meaningful"
}

#' What is estimated at each of a request's times, with its unit
#' @param fit A fit with effects.
#' @param request List from `read_request()`.
#' @noRd
result_titles <- function(fit, request) {
  words <- quantity_words(fit, request)
  when <- time_words(fit, request$times)
  if (request$scale != "rmst") {
    return(
      paste0(capitalised(words), if (startsWith(words, "risk")) " by " else " at ", when, ", %")
    )
  }
  alive <- if ("death" %in% names(fit$labels)) in_words(fit, "without death") else "alive"
  if (startsWith(words, "restricted")) words <- paste("mean time", alive)
  start <- if (start_time(fit) > 0) paste(" from", time_words(fit, start_time(fit)))
  paste0(capitalised(words), start, " up to ", when)
}

#' Results in long form as columns of text, one for each effect
#' @param keys Data frame of text that tells the lines apart.
#' @param data Data frame with each one's `effect` and `text`.
#' @param fit List with the `labels`.
#' @param request List from `read_request()`.
#' @noRd
by_effect <- function(keys, data, fit, request) {
  key <- do.call(paste, c(unname(keys), sep = "\r"))
  effects <- intersect(names(effect_words), data$effect)
  columns <- lapply(effects, function(effect) {
    own <- data$effect == effect
    c(data$text[own], "")[match(unique(key), key[own], sum(own) + 1)]
  })
  unit <- if (request$measure == "ratio") ", as a ratio"
  titles <- paste0(in_words(fit, effect_words[effects]), unit, " (", limits_title(request), ")")
  c(keys[!duplicated(key), , drop = FALSE], stats::setNames(columns, titles))
}

#' @param x An `scr_compare`.
#' @param labels Any object. The user's.
#' @noRd
comparison_cells <- function(x, labels) {
  fits <- compared_fits(x, labels)
  request <- attr(x, "about")$request
  keys <- data.frame(
    Question = question_titles(x, fits), For = c(fits[[1]]$rows[x[["row"]]], "")[seq_len(nrow(x))],
    Outcome = outcome_titles(fits[[1]], request, x$time), Fit = x$fit
  )
  x$text <- effects_text(x, request)
  first <- do.call(order, unname(lapply(keys[1:3], in_order)))
  shown <- c(varying(keys[1]), !is.null(x[["row"]]), TRUE, TRUE)
  by_effect(keys[first, shown], x[first, ], fits[[1]], request)
}

#' What the effects at some times are effects on
#' @param fit,request As for `result_titles()`.
#' @param times Numeric vector.
#' @noRd
outcome_titles <- function(fit, request, times) {
  titles <- result_titles(fit, replace(request, "times", list(times)))
  if (request$measure == "ratio") sub(", %$", "", titles) else titles
}

#' Each variable's levels, and then its tests
#' @param x An `scr_subgroups`.
#' @param labels Any object. The user's.
#' @noRd
subgroup_cells <- function(x, labels) {
  fit <- subgroups_wording(x, labels)
  request <- attr(x, "about")$request
  x$text <- effects_text(x, request)
  occasions <- as.data.frame(subgroup_occasions(x, fit))
  keys <- data.frame(
    occasions[varying(occasions) & names(occasions) != "At"],
    Outcome = outcome_titles(fit, request, x$time), Variable = variable_words(fit, x$variable),
    Level = x$level, Subjects = whole_text(x$n)
  )
  tests <- list(
    effect = x$effect, text = ifelse(is.na(x$p.heterogeneity), "", p_text(x$p.heterogeneity))
  )
  keys <- rbind(keys, replace(keys, c("Level", "Subjects"), list("p for a difference", "")))
  data <- rbind(as.data.frame(x)[names(tests)], tests)
  groups <- keys[!names(keys) %in% c("Level", "Subjects")]
  first <- do.call(order, unname(lapply(groups, in_order)))
  by_effect(keys[first, ], data[first, ], fit, request)
}

#' @param fit A regression, in the user's words.
#' @param ... Must be empty.
#' @param level Number.
#' @noRd
coefficient_cells <- function(fit, ..., level = 0.95) {
  if (...length() > 0) {
    abort("argument", "A table of ratios takes only `level`.\nFor effects, give a `treatment` too.")
  }
  if (!any(is_ratio(fit))) abort("formula", "This fit has no ratios to show.\nGive it covariates.")
  estimates <- tidy(fit, conf.int = TRUE, conf.level = level, exponentiate = TRUE)
  lines <- ratio_lines(fit, estimates, level)
  c(list(Transition = ratio_words(fit, lines$block)$groups), lines[-1])
}
