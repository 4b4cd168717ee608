#' Test terms, or compare nested fits
#'
#' Given one fit, `anova()` tests each term of its formula on all transitions together. Given
#' several, it compares each with the one before. They must be of the same kind, on the same
#' subjects, and nested: the smaller one's columns must be combinations of the larger one's, as
#' `age` is of `splines::ns(age, 3)`.
#'
#' The tests are likelihood ratios, and one fit's terms are added in order, as for
#' [survival::coxph()]. Where that ratio is no chi-square they are Wald tests from [vcov()], and
#' each term is tested with its interactions, given all others: under weights or clusters, and for
#' [scr_aft()], [scr_cox_marginal()], [scr_strata()] and pools. The heading says which. Two
#' regressions that differ only in the frailty get the test of no frailty that `summary()` shows.
#'
#' `drop1()` tests each term given all the others. `step()` and `add1()` are refused.
#'
#' @param object A fit with coefficients, but not from [scr_bayes()].
#' @param ... More such fits; none for `drop1()`.
#' @param scope Formula or character vector. The terms to drop; by default, those in no interaction.
#' @param test String. Only `"Chisq"`; `drop1()` makes its tests under `"none"` too.
#' @return A data frame of class `anova`, with the columns `loglik`, `Chisq`, `Df` and
#'   `Pr(>|Chi|)`.
#' @examples
#' small <- scr_cox(Scr(time1, event1, time2, event2) ~ trt, scr_example("colon"), frailty = FALSE)
#' large <- update(small, . ~ . + node4 + factor(extent > 2))
#' anova(small, large)
#' anova(large)
#' @importFrom stats anova
#' @export
anova.scr_fit <- function(object, ..., test = "Chisq") {
  check_choice(test, "test", "Chisq")
  fits <- lapply(unname(list(object, ...)), open_tested, "`anova()`")
  if (length(fits) > 1) compare_fits(fits) else test_terms(fits[[1]])
}

#' @rdname anova.scr_fit
#' @importFrom stats drop1
#' @export
drop1.scr_fit <- function(object, scope, ..., test = "Chisq") {
  check_dots(...)
  check_choice(test, "test", c("Chisq", "none"))
  fit <- open_tested(object, "`drop1()`")
  terms <- tested_terms(fit)
  labels <- Filter(function(label) all(terms$of[terms$holding(label)] == label), terms$labels)
  if (!missing(scope)) {
    asked <- if (is.character(scope)) scope else labels(stats::terms(scope))
    labels <- check_choice(asked, "scope", terms$labels, several = TRUE)
  }
  if (!has_ratio_test(fit)) {
    return(wald_table(fit, terms, labels))
  }
  smaller <- lapply(labels, function(label) {
    without_columns(fit, fit$blocks$term[terms$holding(label)])
  })
  anova_table(
    c(list(NULL), lapply(smaller, ratio_test, fit)),
    vapply(c(list(fit), smaller), function(each) each$estimate$log_likelihood, 0),
    c("<none>", labels), c(traits(fit)$title, "Likelihood-ratio tests of each term, given the rest")
  )
}

# step() and add1() ask this first.
#' @importFrom stats extractAIC
#' @export
extractAIC.scr_fit <- function(fit, scale, k = 2, ...) {
  fit <- open_tested(fit, "`step()`")
  abort(
    "fit", "`step()` and `add1()` do not apply: a term may belong to some transitions and not to ",
    "others, and intervals do not hold after such a search.\nTest terms with `drop1()`",
    if (has_criteria(fit)) ", or make the fits with `update()` and compare them by `AIC()`", "."
  )
}

#' Open a fit whose terms can be tested
#' @param fit Any object.
#' @param what String. The function that asks.
#' @noRd
open_tested <- function(fit, what) {
  fit <- open_pooled(fit, what = what)
  if (!gives(fit, "coefficients")) {
    abort(
      "fit", what, " needs a fit from ", fitters_text("coefficients", but = "posterior"), ".\n",
      "`scr_pathways()` and `scr_effects()` test the treatment."
    )
  }
  if (is_posterior(fit)) {
    abort("fit", what, " makes tests, and a posterior has none.\nRead `confint()` instead.")
  }
  if (any(vapply(each_fit(fit), fit_status, "") != "converged")) {
    abort("convergence", "A fit did not converge, so it cannot be tested.\n", unconverged_advice)
  }
  fit
}

#' @param fit A model-based fit.
#' @noRd
has_ratio_test <- function(fit) traits(fit)$nested && !needs_sandwich(fit) && !is_pooled(fit)

#' @param tests List with a `chi_square()`, or `NULL`, for each row.
#' @param loglik Numeric vector.
#' @param rows Character vector of the rows' names.
#' @param heading Character vector of lines.
#' @noRd
anova_table <- function(tests, loglik, rows, heading) {
  column <- function(name) vapply(tests, function(test) as.double(test[[name]] %||% NA), 0)
  table <- list(
    loglik = loglik, Chisq = column("statistic"), Df = column("df"), `Pr(>|Chi|)` = column("p")
  )
  structure(
    list2DF(table),
    row.names = rows, heading = c(heading, ""), class = c("anova", "data.frame")
  )
}

#' @param statistic,df Numbers.
#' @noRd
chi_square <- function(statistic, df) {
  p <- if (isTRUE(df > 0)) stats::pchisq(statistic, df, lower.tail = FALSE)
  list(statistic = statistic, df = df, p = p)
}

#' @param small,large Model-based fits with their estimates.
#' @noRd
ratio_test <- function(small, large) {
  gain <- large$estimate$log_likelihood - small$estimate$log_likelihood
  if (gain < -1e-3) {
    warn(
      "maxima", "The larger model has the lower likelihood, so it missed its highest maximum and ",
      "its test is NA. See `scr_solutions()`."
    )
  }
  known <- function(fit) sum(!is.na(fit$estimate$coefficients))
  chi_square(if (gain < -1e-3) NA else 2 * max(0, gain), known(large) - known(small))
}

#' Wald's test that some combinations of the coefficients are zero
#' @param fit A model-based fit.
#' @param contrasts Matrix with a row per coefficient and a column per combination.
#' @noRd
wald_test <- function(fit, contrasts) {
  replicates <- replicate_count(each_fit(fit)[[1]])
  if (replicates == 0 && !traits(fit)$analytic) {
    abort("replicates", "This fit is tested by its replicates, and has none.\nRefit with them.")
  }
  used <- rowSums(abs(contrasts)) > 1e-9 & !is.na(fit$estimate$coefficients)
  basis <- qr(contrasts[used, , drop = FALSE])
  contrasts <- contrasts[used, basis$pivot[seq_len(basis$rank)], drop = FALSE]
  value <- crossprod(contrasts, fit$estimate$coefficients[used])
  form <- function(covariance) crossprod(contrasts, covariance[used, used] %*% contrasts)
  units <- if (replicates > 0) replicates else max(fit$data$cluster %||% Inf)
  if (basis$rank > units / if (is.null(cluster_df(fit))) 10 else 3) {
    warn(
      "few_replicates", "A Wald test on ", basis$rank, " degrees of freedom is unreliable ",
      "with so few clusters or replicates. Test fewer terms at once."
    )
  }
  chi <- function(variance) {
    z <- value / sqrt(diag(variance))
    nothing <- function(condition) NA
    tryCatch(sum(z * solve(stats::cov2cor(variance), z)), error = nothing, warning = nothing)
  }
  if (is_pooled(fit)) {
    return(pooled_wald(fit, form, chi))
  }
  statistic <- chi(form(coefficient_covariance(fit)))
  list(statistic = statistic, df = basis$rank, p = chi_square_p(statistic, basis$rank, fit))
}

#' The terms of a fit's formula
#' @param fit A model-based fit.
#' @return A list of their `labels`, the lower orders first; the one that each coefficient is `of`,
#'   or `NA`; and `holding`, a function that flags the coefficients of a term and its interactions.
#' @noRd
tested_terms <- function(fit) {
  members <- coefficient_members(fit)
  formal <- is_ratio(fit) & fit$blocks$term %in% unlist(lapply(fit$designs, `[[`, "columns"))
  terms <- replace(coefficient_terms(fit)[match(members, members)], !formal, NA)
  labels <- unique(terms[formal])
  if (length(labels) == 0) abort("formula", "This fit has no terms to test.\nGive it covariates.")
  list(
    labels = labels[order(lengths(members[match(labels, terms)]))], of = terms,
    holding = function(label) {
      formal & vapply(members, function(own) all(members[[match(label, terms)]] %in% own), NA)
    }
  )
}

#' @param fit A model-based fit.
#' @param terms List from `tested_terms()`.
#' @param labels Character vector. Those to test.
#' @noRd
wald_table <- function(fit, terms, labels) {
  warn_coefficients(fit)
  tests <- lapply(labels, function(label) {
    wald_test(fit, diag(length(terms$of))[, terms$holding(label), drop = FALSE])
  })
  heading <- c(
    traits(fit)$title, "Wald tests of each term with its interactions, given the rest",
    if (is_pooled(fit)) error_text(fit)
  )
  anova_table(tests, rep(NA_real_, length(labels)), labels, heading)
}

#' @param fit A model-based fit.
#' @noRd
test_terms <- function(fit) {
  terms <- tested_terms(fit)
  labels <- terms$labels
  if (!has_ratio_test(fit)) {
    return(wald_table(fit, terms, labels))
  }
  fits <- c(lapply(seq_along(labels), function(k) {
    without_columns(fit, fit$blocks$term[terms$of %in% labels[k:length(labels)]])
  }), list(fit))
  anova_table(
    c(list(NULL), Map(ratio_test, fits[-length(fits)], fits[-1])),
    vapply(fits, function(each) each$estimate$log_likelihood, 0), c("NULL", labels),
    c(traits(fit)$title, "Likelihood-ratio tests, with terms added from first to last")
  )
}

#' Fit again with some columns set to zero, which the engine then drops as constant
#' @param fit A model-based fit.
#' @param columns Character vector.
#' @noRd
without_columns <- function(fit, columns) {
  smaller <- without_results(fit)
  for (name in names(fit$designs)) {
    for (matrix in intersect(paste0(c("", "episode_"), matrix_name(name)), names(fit$data))) {
      smaller$data[[matrix]][, fit$designs[[name]]$columns %in% columns] <- 0
    }
  }
  if (!is.null(fit$data$onset_columns)) {
    gone <- fit$designs$death_after$columns[fit$data$onset_columns + 1] %in% columns
    smaller$data$onset_values[rep(gone, each = length(fit$data$onset_grid))] <- 0
  }
  smaller <- add_estimate(smaller, names(fit$estimate$coefficients))
  if (fit_status(smaller) != "converged") {
    abort(
      "convergence", "The fit without ", enumerate(ticked(unique(columns))), " did not converge.",
      "\nFit the models that matter, and give them all to `anova()`."
    )
  }
  smaller
}
