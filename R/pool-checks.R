# Fits can be pooled if they are one analysis of the same subjects, with some values imputed.

#' @param fits List of `scr_fit` objects.
#' @noRd
check_poolable <- function(fits) {
  settings <- lapply(fits, function(fit) {
    given <- c("clock", "ties", "family", "frailty", "frailty_sd", "estimator", "smoothing")
    c(lapply(stats::setNames(nm = given), function(name) fit$options[[name]]), list(
      `fitting function` = class(fit)[1], formula = deparse1(fit$formula$call),
      arms = c(fit$arms, fit[["compared"]]),
      causes = fit[["causes"]], estimands = fit$estimands,
      coefficients = names(fit$estimate$coefficients),
      knots = fit$data[grep("^knots_", names(fit$data))],
      "prior, which `prior_sd` sets" = c(fit$options$prior_sd, fit$options$precision),
      "start, which `from` sets" = start_time(fit)
    ))
  })
  for (k in seq_along(fits)[-1]) {
    differing <- names(which(!mapply(identical, settings[[1]], settings[[k]])))
    if (length(differing) > 0) {
      abort_unpoolable(k, enumerate(differing), paste0(
        "Fit the same model to each imputation, and merge any category that some lack.",
        if ("family" %in% differing) " Give `family` yourself."
      ))
    }
  }
}

#' @param k Integer. The fit that differs from the first.
#' @param what,remedy Strings.
#' @noRd
abort_unpoolable <- function(k, what, remedy) {
  abort(
    "pool", "Fits 1 and ", k, " differ in their ", what, ", so they cannot be pooled.\n", remedy
  )
}

#' Refuse two fits that differ in their subjects, weights or clusters
#' @param first,second `scr_fit` objects.
#' @param k Integer. The second one's number.
#' @return `NULL`, or what must be said of a difference that imputation may explain.
#' @noRd
check_same_subjects <- function(first, second, k) {
  at <- paired_subjects(first, second)
  if (is.null(at)) {
    abort_unpoolable(k, "subjects", paste(
      "Give each fit a whole imputed data set. To select subjects by an imputed variable, use the",
      "argument `subset`."
    ))
  }
  both <- function(name) Map(function(fit, own) fit$data[[name]][own], list(first, second), at)
  clusters <- lapply(both("cluster"), function(x) match(x, x))
  if (!identical(clusters[[1]], clusters[[2]])) {
    abort_unpoolable(k, "clusters", "Give each fit the same `cluster`.")
  }
  weights <- lapply(both("weights"), proportions)
  if (isTRUE(all.equal(weights[[1]], weights[[2]]))) {
    return(NULL)
  }
  alike <- is_weighted(first) && is_weighted(second) &&
    identical(first$call$weights, second$call$weights)
  if (!alike || !isTRUE(stats::cor(weights[[1]], weights[[2]]) > 0.5)) {
    abort_unpoolable(k, "weights", "Give each fit the same `weights`.")
  }
  paste(
    "The fits differ in their weights. Pooling them is sound only if the weights were computed in",
    "one way from each imputation's values."
  )
}

#' The positions of the subjects that two fits share, or `NULL` if they are not to the same subjects
#' @param first,second `scr_fit` objects.
#' @noRd
paired_subjects <- function(first, second) {
  fits <- list(first, second)
  exits <- lapply(fits, function(fit) {
    outcomes <- fit_outcomes(fit)
    ifelse(outcomes$event2, -1, 1) * outcomes$time2
  })
  # Imputed values may select other rows.
  selected <- !is.null(first$call$subset) && identical(first$call$subset, second$call$subset)
  common <- intersect(first$rows, second$rows)
  if (setequal(first$rows, second$rows) || (selected && length(common) > 0)) {
    at <- lapply(fits, function(fit) match(common, fit$rows))
    shared <- Map(`[`, exits, at)
    # Some exits may have been imputed, but other subjects' would agree only by chance.
    chance <- mean(shared[[1]] == rev(shared[[2]]))
    if (mean(shared[[1]] == shared[[2]]) >= chance + (1 - chance) / 4) {
      return(at)
    }
  }
  # The same subjects may have come in another order.
  at <- Map(function(fit, exit) {
    cluster <- fit$data$cluster
    sizes <- if (!is.null(cluster)) rowsum(abs(exit), cluster)[cluster + 1]
    order(exit, fit$data$weights, signif(sizes %||% exit, 10))
  }, fits, exits)
  if (identical(exits[[1]][at[[1]]], exits[[2]][at[[2]]])) at
}

#' What must be said if a term is scaled by the imputed values, and so differs between the fits
#' @param fits List of `scr_fit` objects.
#' @noRd
moving_terms_text <- function(fits) {
  calls <- lapply(fits, function(fit) {
    do.call(c, unname(lapply(fit$designs, function(design) {
      names <- names(attr(design$terms, "dataClasses"))
      stats::setNames(as.list(attr(design$terms, "predvars"))[-1], names)
    })))
  })
  moving <- Reduce(`|`, lapply(calls, function(own) {
    !vapply(seq_along(own), function(k) isTRUE(all.equal(own[[k]], calls[[1]][[k]], 0)), NA)
  }))
  if (any(moving) && gives(fits[[1]], "coefficients")) {
    paste0(
      "The coefficients of ", enumerate(ticked(unique(names(calls[[1]])[moving]))), " mean ",
      "something else in each imputation, so their pooled values mean nothing; effects and curves ",
      "are sound. Fix the term's knots, centre or scale."
    )
  }
}
