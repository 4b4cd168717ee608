#' Compare each of several fits with the one before
#' @param fits List of model-based fits.
#' @noRd
compare_fits <- function(fits) {
  tests <- Map(compare_pair, fits[-length(fits)], fits[-1])
  loglik <- vapply(fits, function(fit) fit$estimate$log_likelihood %||% NA_real_, 0)
  models <- vapply(fits, function(fit) {
    paste0("~ ", deparse1(fit$formula$call[[3]]), if (has_frailty(fit)) ", with a frailty")
  }, "")
  kinds <- unique(vapply(tests, `[[`, "", "kind"))
  anova_table(c(list(NULL), tests), loglik, seq_along(fits), c(
    traits(fits[[1]])$title, paste0(" Model ", seq_along(fits), ": ", models), kinds
  ))
}

#' @param fit A model-based fit.
#' @noRd
has_frailty <- function(fit) any(is_frailty(fit$blocks$block %||% ""))

#' @param first,second Model-based fits.
#' @noRd
compare_pair <- function(first, second) {
  if (length(each_fit(first)) != length(each_fit(second))) {
    abort("pool", "These are not fits to the same imputations.\nPool both models over the same.")
  }
  check_comparable(first, second)
  if (nrow(first$blocks) > nrow(second$blocks)) {
    return(compare_pair(second, first))
  }
  span <- nested_span(first, second)
  if (has_frailty(first) != has_frailty(second)) {
    return(compare_frailty(first, second))
  }
  if (has_ratio_test(second)) {
    return(c(ratio_test(first, second), kind = "Likelihood-ratio tests"))
  }
  warn_coefficients(second)
  basis <- qr(span)
  contrasts <- qr.Q(basis, complete = TRUE)[, seq_len(nrow(span)) > basis$rank, drop = FALSE]
  c(wald_test(second, contrasts), kind = "Wald tests in the larger model")
}

#' @param small,large Nested fits, of which one has a frailty.
#' @noRd
compare_frailty <- function(small, large) {
  test <- large$frailty_test
  if (is.null(test) || sum(is_ratio(small)) != sum(is_ratio(large))) {
    abort(
      "fit", "Only one of these fits has a frailty, and ",
      if (sum(is_ratio(small)) != sum(is_ratio(large))) {
        "their terms differ too.\nChange one thing at a time."
      } else {
        paste0(
          "this kind of fit has no test of it.\nRead the frailty's limits in `confint()`, of a ",
          "fit with replicates."
        )
      }
    )
  }
  list(statistic = test$statistic, df = 1, p = test$p.value, kind = paste0(
    "The frailty's test is a ", test$kind, " with its p-value halved, since 0 is a boundary",
    if (identical(small$options$ties, "efron")) ",\n and takes Breslow's ties in both models"
  ))
}

#' Refuse fits that differ in more than their terms and frailty
#' @param first,second Model-based fits.
#' @noRd
check_comparable <- function(first, second) {
  if (has_episodes(first) != has_episodes(second)) {
    abort("data", "Only one of the fits has start-stop rows.\nFit both to those rows, with `id`.")
  }
  if (!identical(sort(first$rows), sort(second$rows))) {
    abort(
      "data", "The fits are not to the same subjects (",
      enumerate(whole_text(lengths(list(first$rows, second$rows)))), " of them).\nIf a covariate ",
      "has missing values, fit both to the rows that have it."
    )
  }
  for (name in changed_inputs(first, second, counted = FALSE)) {
    abort(
      "data", "The fits are not to the same subjects, weights and clusters.\nGive both the same ",
      ticked(name), "."
    )
  }
  settings <- function(fit) {
    by_row <- function(pattern) {
      lapply(fit$data[grep(pattern, names(fit$data))], take, order(fit$rows))
    }
    given <- c("clock", "ties", "family", "df", "smoothing", "frailty_sd")
    c(lapply(stats::setNames(nm = given), function(name) fit$options[[name]]), list(
      knots = fit$data[grep("^knots_", names(fit$data))],
      `fitting function` = class(fit)[1], treatment = by_row("^arm$"),
      confounder = by_row("^(confounder_|visit_levels)"),
      `stratified baselines` = c(
        lapply(by_row("^level_"), function(x) match(x, x)), lapply(time_in_levels(fit), signif, 10)
      ),
      blocks = setdiff(fit$baselines, transitions), causes = by_row("^death_cause$"),
      `start-stop rows` = sort(fit$data$episode_start)
    ))
  }
  differing <- names(which(!mapply(identical, settings(first), settings(second))))
  if (length(differing) > 0) {
    abort(
      "fit", "The fits differ in their ", enumerate(differing), ", so they are not nested.\nMake ",
      "them alike but for their terms."
    )
  }
}

#' The coefficients of a larger fit that each coefficient of a smaller one stands for
#' @param small,large Comparable fits.
#' @return A matrix with a row for each of the larger fit's and a column for each of the smaller's.
#' @noRd
nested_span <- function(small, large) {
  span <- 1 * outer(names(large$estimate$coefficients), names(small$estimate$coefficients), `==`)
  for (block in unique(large$blocks$block)) {
    name <- c(intersect(without_cause(block), names(large$designs)), names(large$designs))[1]
    positions <- function(fit) {
      match(paste0(block, ":", fit$designs[[name]]$columns), names(fit$estimate$coefficients))
    }
    if (length(small$designs[[name]]$columns) == 0 || anyNA(positions(small))) next
    mixture <- column_mixture(small, large, name)
    span[, positions(small)] <- 0
    span[positions(large), positions(small)] <- mixture
  }
  if (!all(colSums(span != 0) > 0 | is.na(small$estimate$coefficients) | !is_ratio(small))) {
    abort_unnested(large)
  }
  span
}

#' @param small,large Comparable fits.
#' @param name String. One of their designs.
#' @return The matrix that turns the larger fit's columns into the smaller's, but for a constant.
#' @noRd
column_mixture <- function(small, large, name) {
  columns <- function(fit) scale(rows_at_risk(fit, name), scale = FALSE)
  target <- columns(small)
  if (length(large$designs[[name]]$columns) == 0) abort_unnested(large)
  basis <- qr(columns(large))
  if (any(colSums(qr.resid(basis, target)^2) > 1e-12 * colSums(target^2))) abort_unnested(large)
  mixture <- qr.coef(basis, target)
  replace(mixture, is.na(mixture), 0)
}

#' @param fit A model-based fit.
#' @noRd
abort_unnested <- function(fit) {
  abort(
    "fit", "The fits are not nested: each has a term that the other lacks.\nCompare ",
    if (has_criteria(fit)) "them by `AIC()`, or ", "each with a fit that has all the terms."
  )
}
