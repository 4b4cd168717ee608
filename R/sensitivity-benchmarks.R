# What a hidden confounder is held against: the measured covariates, and the total effect's E-value.

#' The standard deviation of each term's part in the log hazards of illness and of death after it
#' @param fit A mediation fit, or a pool's stand-in.
#' @noRd
benchmarks <- function(fit) {
  across_fits(fit, own_benchmarks, function(each, fit) {
    each[[1]][-1] <- Reduce(`+`, lapply(each, `[`, -1)) / length(each)
    each[[1]]
  })
}

#' @param fit A mediation fit.
#' @noRd
own_benchmarks <- function(fit) {
  exposure <- fit$treatment
  fit <- fit$exposure$base %||% fit
  columns <- lapply(stats::setNames(nm = transitions), benchmark_columns, fit = fit)
  terms <- unique(unlist(lapply(columns[c("illness", "death_after")], colnames)))
  terms <- Filter(function(term) !exposure %in% all.vars(term_call(term)), terms)
  if (length(terms) == 0) {
    return(data.frame(term = character(), illness = numeric(), death_after = numeric()))
  }
  slopes <- log_hazard_ratios(fit, columns)
  strengths <- lapply(c(illness = "illness", death_after = "death_after"), function(name) {
    x <- columns[[name]]
    spread <- function(own) {
      # An aliased column adds nothing, and an infinite ratio has no size to compare with.
      part <- x[, own, drop = FALSE] %*% replace(slopes[[name]], is.na(slopes[[name]]), 0)[own]
      if (!all(is.finite(part)) || all(is.na(slopes[[name]]), any(own))) NA_real_ else
        sqrt(stats::cov.wt(part, fit$data$weights)$cov[1])
    }
    c(vapply(terms, function(term) spread(colnames(x) == term), 0), spread(colnames(x) %in% terms))
  })
  list2DF(c(list(term = c(terms, "(all)")), lapply(strengths, unname)))
}

#' A transition's covariates, named by their terms, with an indicator for each of a few strata
#' @param fit A mediation fit.
#' @param transition String.
#' @param most_levels Integer. Up to so many strata are columns too.
#' @noRd
benchmark_columns <- function(fit, transition, most_levels = 50) {
  design <- block_design(fit, transition)
  terms <- attr(design$terms, "term.labels")[column_terms(design)]
  x <- fit$data[[matrix_name(transition)]] %||% fit$data[["x"]]
  # A regression's first column is the treatment.
  x <- x[, utils::tail(seq_len(ncol(x)), length(terms)), drop = FALSE]
  levels <- length(fit$designs[["x"]]$groups$labels)
  if (levels > 1 && levels <= most_levels) {
    x <- cbind(x, outer(fit$data$level_x, seq_len(levels - 1), `==`))
    terms <- c(terms, rep(toString(names(attr(design$groups$terms, "dataClasses"))), levels - 1))
  }
  structure(x + 0, dimnames = list(NULL, terms))
}

#' The fit's own log hazard ratios of some columns, or those of Cox models with a baseline by arm
#' @param fit A mediation fit.
#' @param columns List of a matrix for each transition.
#' @noRd
log_hazard_ratios <- function(fit, columns) {
  if (gives(fit, "transitions") && traits(fit)$ratio != time_ratio_axis && !has_causes(fit)) {
    return(Map(function(x, name) {
      utils::tail(fit$estimate$coefficients[is_ratio(fit) & fit$blocks$block == name], ncol(x))
    }, columns, transitions))
  }
  many <- length(fit$designs$x$groups$labels) > 50
  levels <- (
    fit$data$arm %||% (0L * fit$rows)
  ) + if (many) length(fit$arms) * fit$data$level_x else 0L
  fit$estimate$balanced_weights <- NULL
  slopes <- run_on_data(fit, "log_hazard_ratios", list(), c(
    stats::setNames(columns, paste0("x_", transitions)),
    stats::setNames(rep(list(levels), 3), paste0("level_", transitions))
  ))$values
  split(slopes, factor(rep(transitions, vapply(columns, ncol, 0L)), transitions))
}

#' The row of the term that could confound the most, if any has a finite strength
#' @param benchmarks Data frame from `benchmarks()`.
#' @noRd
strongest_term <- function(benchmarks) {
  terms <- benchmarks[-nrow(benchmarks), ]
  terms[which.max(terms$illness * terms$death_after), ]
}

#' VanderWeele and Ding's E-value of the total effect's risk ratio, and of its nearer limit
#' @param fit A mediation fit, or a pool's stand-in.
#' @param request List from `read_request()`.
#' @noRd
e_values <- function(fit, request) {
  request <- read_request(
    fit, request$times, request$estimands[1], newdata = request$newdata, level = request$level,
    outcome = request$outcome, cause = request$cause, measure = "ratio"
  )
  # That some times have no result was said with the effects.
  ratios <- suppressWarnings(effect_frame(fit, request), classes = "semicomp_warning_follow_up")
  ratios <- ratios[ratios$effect == "total", ]
  e_value <- function(ratio) ratio + sqrt(ratio * (ratio - 1))
  nearer <- ifelse(ratios$estimate < 1, 1 / ratios$conf.high, ratios$conf.low)
  list2DF(c(ratios[intersect(c("row", "time"), names(ratios))], list(
    estimate = e_value(pmax(ratios$estimate, 1 / ratios$estimate)), limit = e_value(pmax(1, nearer))
  ), ratios[names(ratios) == "treated"]))
}
