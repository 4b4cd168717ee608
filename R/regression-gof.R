#' Goodness of fit by randomized survival probabilities
#'
#' Evaluates a regression model at each subject's own exits: the probability of staying healthy that
#' long (`state` is `"healthy"`) and, for those who fell ill, of surviving that long after it
#' (`"ill"`). Where the exit was censoring, the probability is multiplied by a uniform draw. Under
#' the true model the results are uniform on (0, 1). Under delayed entry both are conditional on the
#' history at entry.
#'
#' Fits of the same rows share their draws, which `set.seed()` fixes. `print()` gives the
#' Kolmogorov distance from the uniform law, without a p-value: the probabilities come from a model
#' fitted to the same data. Heavy ties make them lumpy under any model. Printed and plotted shares
#' use the sampling weights.
#'
#' @param fit A regression fit, without illness between visits.
#' @param ... More such fits. Name the arguments to label the models. Must be empty for the plots.
#' @param x,object The result of `scr_gof()`.
#' @param type String. `"histogram"` shows the raw beside the randomized probabilities; `"quantile"`
#'   plots the randomized ones against uniform quantiles.
#' @param labels Named character vector. Your word for `illness`, as in [plot()][plot.scr_fit].
#' @return A data frame of class `scr_gof`, with the columns `model`, `state`, `row`, `raw` and
#'   `randomized`, and `weight` if any fit is weighted. Its plots are ggplots.
#' @references Kats L, Gorfine M. An accelerated failure time regression model for illness-death
#'   data: a frailty approach, section 3. Preprint.
#' @examples
#' set.seed(1)
#' cohort <- scr_simulate("aft", 1000, variance = 2)
#' formula <- Scr(time1, event1, time2, event2) ~ x1 + x2 + x3 + x4
#' checks <- scr_gof(frailty = scr_cox(formula, cohort), none = scr_cox(formula, cohort, FALSE))
#' checks
#' plot(checks, type = "quantile")
#' @order 1
#' @export
scr_gof <- function(fit, ...) {
  fits <- c(if (!missing(fit)) list(fit), list(...))
  if (length(fits) == 0) abort("argument", "Give at least one fit.")
  fits <- lapply(fits, open_fit, "transitions", "`scr_gof()`")
  for (each in fits) refuse_visits(each, "`scr_gof()`")
  labels <- vapply(fits, function(fit) {
    paste(traits(fit)$name, if (isTRUE(fit$options[["frailty"]])) "with" else "without", "frailty")
  }, "")
  named <- nzchar(names(fits) %||% character(length(fits)))
  labels <- make.unique(replace(labels, named, names(fits)[named]), sep = " ")
  last <- max(vapply(fits, function(fit) max(fit$rows), 0))
  draws <- matrix(stats::runif(2 * last), last)
  result <- do.call(rbind, unname(Map(randomized_probabilities, fits, labels, list(draws))))
  if (all(result$weight == 1)) result$weight <- NULL
  notes <- Map(function(fit, label) sprintf("%s. %s", label, headlines(fit)), fits, labels)
  structure(
    result,
    notes = unlist(unname(notes)), words = fits[[1]][["labels"]], class = c("scr_gof", "data.frame")
  )
}

#' @param fit A regression fit.
#' @param label String.
#' @param draws Matrix of uniform draws, by row number and state.
#' @noRd
randomized_probabilities <- function(fit, label, draws) {
  outcomes <- prediction_outcomes(fit, NULL)
  values <- exit_values(fit, NULL, outcomes)
  ill <- which(outcomes$event1)
  healthy <- which(!ill_at_entry(fit$data)[order(fit$rows)])
  subject <- c(healthy, ill)
  state <- rep(1:2, c(length(healthy), length(ill)))
  row <- sort(fit$rows)[subject]
  raw <- c(values$healthy[healthy], values$ill[ill])
  seen <- c((outcomes$event1 | outcomes$event2)[healthy], outcomes$event2[ill])
  data.frame(
    model = label, state = c("healthy", "ill")[state], row = row, raw = raw,
    randomized = raw * ifelse(seen, 1, draws[cbind(row, state)]),
    weight = fit$data$weights[order(fit$rows)][subject]
  )
}

#' Each model and state's rows, sorted, with their `share` of its weight and their `quantile`
#' @param checks An `scr_gof`.
#' @noRd
gof_groups <- function(checks) {
  checks <- as.data.frame(checks)
  checks$model <- in_order(checks$model)
  checks$share <- checks[["weight"]] %||% 1
  lapply(split(checks, checks[c("state", "model")], drop = TRUE), function(group) {
    group <- group[order(group$randomized), ]
    group$share <- group$share / sum(group$share)
    group$quantile <- cumsum(group$share) - group$share / 2
    group
  })
}

#' @rdname scr_gof
#' @export
print.scr_gof <- function(x, ...) {
  if (nrow(x) == 0 || !all(c("model", "state", "randomized") %in% names(x))) {
    return(NextMethod())
  }
  groups <- unname(gof_groups(x))
  each <- function(f) unlist(lapply(groups, f))
  say(paste(
    "Randomized survival probabilities. Under the true model they are uniform, with mean 0.5 and a",
    "small Kolmogorov distance."
  ), "")
  print_table(list(
    model = each(function(g) as.character(g$model[1])), state = each(function(g) g$state[1]),
    subjects = whole_text(each(nrow)),
    mean = fixed_text(each(function(g) sum(g$share * g$randomized))),
    distance = fixed_text(each(function(g) max(abs(g$randomized - g$quantile) + g$share / 2)))
  ))
  invisible(x)
}
