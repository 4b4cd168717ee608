# The two links of the indirect path, each by itself: treatment to illness, and illness to death.

#' The table of both, in Markdown
#' @param fit From `report_fit()`, with its arms.
#' @param estimand String.
#' @param time Number.
#' @noRd
relation_table <- function(fit, estimand, time) {
  ratios <- across_fits(fit, relation_ratios)
  reach <- stats::qt(0.975, ratios$df %||% cluster_df(fit) %||% Inf) * sqrt(ratios$variance)
  text <- ratio_text(exp(data.frame(
    estimate = ratios$estimate, conf.low = ratios$estimate - reach,
    conf.high = ratios$estimate + reach
  )))
  arms <- fit$arms[compared_arms(fit) + 1]
  risks <- if (gives(fit, "outcomes")) {
    own <- about_estimands(fit, estimand)$total_from
    curves <- scr_curves(fit, time, if (own == "prevalence") "hazard" else own, outcome = "illness")
    curves <- curves[curves$illness_arm == curves$death_arm, ]
    curves[curves$illness_arm == 1 | seq_len(nrow(curves)) == 1, ]
  }
  treated <- seq_along(arms[-1])
  groups <- in_words(fit, c("Treatment and illness", "Illness and death"))
  risk <- paste0(
    in_words(fit, "Risk of illness by "), time_words(fit, time), " under ", arms, ", %"
  )
  headed_table(rep(groups, c(NROW(risks) + length(treated), length(arms))), list(
    ` ` = c(
      risk[seq_len(NROW(risks))], paste("Hazard ratio,", arms[-1], "against", arms[1]),
      paste(in_words(fit, "Hazard ratio, after against before illness, under"), arms)
    ),
    `Estimate (95% interval)` = c(if (!is.null(risks)) limits_text(risks, percent_text), text)
  ))
}

#' Log hazard ratios from Cox models with the fit's covariates, strata, weights and clusters
#' @param fit A mediation fit.
#' @return A list of the `estimate` and `variance`: of illness for each treated arm, and then of
#'   death with illness in each arm.
#' @noRd
relation_ratios <- function(fit) {
  data <- fit$data
  x <- benchmark_columns(fit, "illness", most_levels = 0)
  of_arm <- vapply(colnames(x), \(term) fit$treatment %in% all.vars(term_call(term)), NA)
  x <- x[, !of_arm, drop = FALSE]
  # On the scale of twice the ranks, an illness comes before a death at its time.
  entry <- 2 * first_ranks(data) - 1
  onset <- 2 * data$illness_rank
  end <- 2 * data$death_rank + 1
  ratios <- function(subject, start, stop, event, terms) {
    rows <- list(
      y = survival::Surv(start, stop, event), x = cbind(terms, x[subject, , drop = FALSE]),
      level = (data$level_x %||% (0 * entry))[subject], weight = data$weights[subject],
      unit = (data$cluster %||% seq_along(entry))[subject]
    )
    first_coefficients(rows, NCOL(terms), needs_sandwich(fit))
  }
  arms <- compared_arms(fit)
  healthy <- which(data$arm %in% arms & !ill_at_entry(data))
  treatment <- ratios(
    healthy, entry[healthy], onset[healthy], data$illness_seen[healthy],
    outer(data$arm[healthy], arms[-1], `==`) + 0
  )
  illness <- lapply(arms, function(arm) {
    before <- healthy[data$arm[healthy] == arm]
    after <- which(data$arm == arm & data$illness_seen)
    ratios(
      c(before, after), c(entry[before], pmax(entry, onset)[after]),
      c(ifelse(data$illness_seen, onset, end)[before], end[after]),
      c(transition_events(data)$death[before], data$death_seen[after]),
      rep(0:1, c(length(before), length(after)))
    )
  })
  as.list(do.call(rbind, c(list(treatment), illness)))
}

#' Those of a Cox model, which are `NA` if they run to infinity
#' @param rows List of its response `y`, matrix `x`, and each row's `level`, `weight` and `unit`.
#' @param count Integer. How many are wanted.
#' @param robust Logical. Whether their variances are sandwiches.
#' @noRd
first_coefficients <- function(rows, count, robust) {
  formula <- y ~ x + strata(level)
  environment(formula) <- asNamespace("survival")
  # It warns of any infinite coefficient, and only those wanted matter.
  model <- suppressWarnings(do.call(survival::coxph, list(
    formula, quote(rows), weights = rows$weight, cluster = if (robust) rows$unit, robust = robust
  )))
  own <- seq_len(count)
  found <- data.frame(estimate = unname(model$coefficients[own]), variance = diag(model$var)[own])
  found[!(diag(model$naive.var %||% model$var)[own] < 1e3) | is.na(found$estimate), ] <- NA_real_
  found
}

#' How those ratios were found
#' @param fit From `report_fit()`.
#' @noRd
relation_text <- function(fit) {
  adjusted <- covariate_words(fit)
  paste0(
    "Hazard ratios are from Cox models on the study's clock",
    if (nzchar(adjusted)) paste(", adjusted for", adjusted),
    in_words(fit, ", in which illness changes with time. They describe associations."),
    if (has_visits(fit)) in_words(fit, " They date illness at the visit that showed it.")
  )
}
