# Effects compare one arm with another. A fit of several arms, or a regression with several values
# of a variable, is taken one comparison at a time. Each then looks like a fit of two arms to all of
# R: its `data` are those two arms', while the engine is given the `whole`.

#' Open a fit, and settle what is compared with what
#' @param fit Any object.
#' @param needs,what As for `open_fit()`.
#' @param treatment,treated,untreated Any objects. The user's.
#' @noRd
open_compared <- function(fit, needs, what, treatment = NULL, treated = NULL, untreated = NULL) {
  opened <- if (!is.null(treatment)) open_pooled(fit, what = what)
  if (!is.null(treatment) && !identical(treatment, opened$treatment)) {
    if (has_episodes(opened)) abort("fit", episodes_why_not()[[1]])
    require_trait(opened, "exposures", "`treatment`")
    return(with_exposure(opened, treatment, treated, untreated))
  }
  fit <- open_pooled(fit, needs, what)
  if (is.null(treated) && is.null(untreated)) fit else with_compared(fit, treated, untreated)
}

#' A fit that compares the arms which the user names
#' @param fit A fit with arms.
#' @param treated,untreated Any objects. The user's.
#' @noRd
with_compared <- function(fit, treated, untreated) {
  control <- c(fit$arm_values[1], fit$arms[1])
  if (is.null(untreated) && !any(treated %in% control)) untreated <- control[1]
  chosen <- chosen_values(fit$arm_values, fit$arms, fit$treatment, treated, untreated)
  if (length(fit$arms) == 2 && chosen[1] == 2) {
    abort(
      "treatment", "This fit has ", quoted(fit$arms[1]), " as its control.\nRefit with `treated`, ",
      "or use `reference` to exchange the arms' roles in the split."
    )
  }
  fit$compared <- chosen - 1L
  fit
}

#' The same for the effects of a fit, or the true ones of a design
#' @param fit,what As for `open_fit()`.
#' @param ... The user's `treatment`, `treated` and `untreated`.
#' @noRd
open_source <- function(fit, what, ...) {
  if (!is_design(fit)) {
    return(open_compared(fit, "effects", what, ...))
  }
  if (length(c(...)) > 0) {
    abort("argument", "A design has two arms.\nLeave `treatment`, `treated` and `untreated` out.")
  }
  as_truth(fit)
}

#' The numbers from 0 of the control arm, and then of the arms that are compared with it
#' @param fit A fit with effects.
#' @noRd
compared_arms <- function(fit) fit[["compared"]] %||% (seq_along(fit$arms) - 1L)

#' Each comparison that a fit makes, set up for a request
#' @param fit A fit with effects, a pool's stand-in, or one such comparison.
#' @param request List from `read_request()`, or `NULL` for the usual one.
#' @noRd
comparisons <- function(fit, request = NULL) {
  arms <- compared_arms(fit)
  lapply(arms[-1], function(arm) {
    pair <- function(one) for_request(between_arms(one, c(arms[1], arm)), request)
    if (!is_pooled(fit)) {
      return(pair(fit))
    }
    view <- pair(fit)
    view$imputations <- lapply(fit$imputations, pair)
    view$follow_up <- min(vapply(view$imputations, `[[`, 0, "follow_up"))
    view
  })
}

#' @param fit A fit with effects.
#' @param pair Integer vector. The numbers from 0 of two of its arms.
#' @noRd
between_arms <- function(fit, pair) {
  if (is_exposed(fit) && is.null(fit[["whole"]])) {
    fit$exposure$values <- fit$exposure$values[pair + 1]
    arm <- match(fit$exposure$own, pair) - 1L
  } else if (length(fit$arms) > 2) {
    fit$pair <- pair
    arm <- match(fit$data$arm, pair) - 1L
  } else {
    return(fit)
  }
  fit[c("arms", "arm_values")] <- list(fit$arms[pair + 1], fit$arm_values[pair + 1])
  fit[c("compared", "cache", "undefined")] <- NULL
  fit$whole <- fit$data
  fit$data$arm <- NULL
  if (all(0:1 %in% arm)) {
    fit$members <- which(!is.na(arm))
    fit <- of_subjects(fit, fit$members)
    fit$data$arm <- arm[fit$members]
  }
  if (is_exposed(fit)) fit$data[paste0("level_", transitions)] <- NULL else
    fit$follow_up <- follow_up(fit$data)
  fit
}

#' A fit with the data of some of its subjects
#' @param fit An `scr_fit`.
#' @param kept Integer vector of positions, ascending.
#' @noRd
of_subjects <- function(fit, kept) {
  own <- grep("^(times|visits|layout|knots_.*|onset_.*)$", names(fit$data), invert = TRUE)
  fit$data[own] <- lapply(fit$data[own], take, kept)
  cluster <- fit$data$cluster
  if (!is.null(cluster)) fit$data$cluster <- match(cluster, unique(cluster)) - 1L
  fit$rows <- fit$rows[kept]
  for (name in c("variables", "held")) fit[[name]] <- lapply(fit[[name]], take, kept)
  fit$estimate$balanced_weights <- fit$estimate$balanced_weights[kept]
  fit
}

#' @param fit A fit of two arms, or a comparison.
#' @param request List from `read_request()`, or `NULL`.
#' @noRd
for_request <- function(fit, request) {
  request <- request %||% list(outcome = "death", split = "two")
  fit <- in_worlds(fit, split_worlds(fit, request))
  fit$options$outcome <- if (request$outcome != "death") request$outcome
  fit$options["cause"] <- list(if (!is.null(request$cause)) match(request$cause, fit$causes) - 1L)
  if (request$split != "two" || is_partial(request)) fit$cache <- NULL
  fit
}

#' @param fit A fit of two arms, or a comparison.
#' @param worlds Character vector. Those that the engine is to follow.
#' @noRd
in_worlds <- function(fit, worlds) {
  fit$worlds <- worlds
  fit$options$worlds <- c(-1L, fit[["pair"]] %||% 0:1)[t(world_arms(worlds)) + 2L]
  fit
}

#' Whether something other than any death is asked for
#' @param request List from `read_request()`, or the options of a comparison.
#' @noRd
is_partial <- function(request) any(request[["outcome"]] != "death") || !is.null(request[["cause"]])

#' One table from all comparisons, which ends with `treated` if they are several
#' @param fit,request As for `comparisons()`.
#' @param make Function of a comparison, which gives a data frame.
#' @noRd
by_comparison <- function(fit, request, make) {
  views <- comparisons(fit, request)
  if (length(views) == 1) {
    return(make(views[[1]]))
  }
  values <- (fit$exposure$values %||% fit$arm_values)[compared_arms(fit)[-1] + 1]
  if (is.factor(values)) values <- as.character(values)
  each_warning_once(do.call(rbind, lapply(seq_along(views), function(k) {
    table <- make(views[[k]])
    table$treated <- rep(values[k], nrow(table))
    table
  })))
}

#' The labels of the treated arms in some results
#' @param fit A fit with effects.
#' @param table Data frame from `by_comparison()`.
#' @noRd
treated_labels <- function(fit, table) {
  if (is.null(table[["treated"]])) rep(fit$arms[compared_arms(fit)[2] + 1], nrow(table)) else
    fit$arms[match(as.character(table$treated), fit$arm_values)]
}
