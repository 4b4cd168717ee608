# The questions that shared code asks a fit. A method answers them in its own `*-answers.R`.

#' What kind of fit this is
#' @param fit An `scr_fit`. One that is empty but for its class stands for all that the method can.
#' @return An environment from `new_traits()`.
#' @noRd
traits <- function(fit) UseMethod("traits")

#' @param title String. The printout's first line.
#' @param gives Character vector. What the fit has: `"effects"`, effects at `"newdata"`, other
#'   `"outcomes"`, finer `"splits"`, effects under hidden `"confounding"`, effects of any variable
#'   (`"exposures"`), `"coefficients"`, `"baselines"`, `"predictions"`, `"residuals"`, simulated
#'   `"samples"`, or a model of the three `"transitions"`.
#'   And what it takes: several `"arms"`, delayed `"entry"`, `"visits"`,
#'   `"causes"`, start-stop rows (`"episodes"`), stratified baselines (`"levels"`), or the time of
#'   illness as a term of a one-part formula (`"onset"`). Results past follow-up are
#'   `"extrapolation"`; a `"posterior"` has draws in place of replicates.
#' @param name String. A short name for legends.
#' @param errors String or `NULL`. How standard errors are found without replicates, if they are.
#' @param size Named numeric vector. The engine's working memory, in numbers per `subject` and per
#'   `cell` of the model matrices.
#' @param plot_steps Integer. The most times at which a curve is drawn.
#' @param smooth Logical. Whether the baselines are continuous, rather than steps.
#' @param ratio String. The axis title for exponentiated coefficients.
#' @param reading String or `NULL`. How to read the coefficients' signs, if that needs saying.
#' @param remedy String. What to try when many replicates fail.
#' @param frailty String. The frailty's law.
#' @param likelihood Logical. Whether the fit maximises a likelihood, so that it has an AIC.
#' @param baselines Character vector or `NULL`. The baselines' names, if all its fits have the same.
#' @param nested Logical. Whether the ratio of two nested fits' likelihoods is a chi-square.
#' @param clock String or `NULL`. That of death after illness, if it is fixed and not the study's.
#' @param plots Character vector of further kinds of plot, each drawn by `plot_<kind>()`.
#' @param lacks Named list. For each argument that rules out others, the needs that it cannot meet.
#' @param why_not Named list of strings. Why it does not give some things, and what to do.
#' @noRd
new_traits <- function(title, gives, name = title, errors = NULL, size = c(subject = 60, cell = 4),
                       plot_steps = 100, smooth = FALSE, ratio = "Hazard ratio", reading = NULL,
                       remedy = "Try a simpler model.", frailty = "Gamma", likelihood = TRUE,
                       plots = NULL, baselines = NULL, nested = likelihood, clock = NULL,
                       lacks = NULL, why_not = NULL) {
  tables <- c("coefficients", "baselines")
  # Each argument is worked out only if it is asked for.
  list2env(envir = environment(), list(
    plots = c(
      if ("effects" %in% gives) c("effects", "curves", "fit"), tables[tables %in% gives], "states",
      if ("transitions" %in% gives) "predictions", plots
    ),
    analytic = !is.null(errors), bootstrap = if ("transitions" %in% gives) "weights" else "resample"
  ))
}

#' @param fit An `scr_fit`.
#' @param what String. One of the things that `new_traits()` lists under `gives`.
#' @noRd
gives <- function(fit, what) {
  what %in% c(traits(fit)$gives, if (is_exposed(fit)) exposure_gives)
}

exposure_gives <- c("effects", "newdata", "outcomes", "splits", "confounding")

#' @param fit An `scr_fit`.
#' @noRd
is_posterior <- function(fit) gives(fit, "posterior")

#' The fitting functions that give something, in words
#' @param what Character vector of all that they must, as for `gives()`; or one function's name.
#' @param but String or `NULL`. What they must not.
#' @noRd
fitters_text <- function(what, but = NULL) {
  fitters <- Filter(function(class) serves(class, what), all_fitters())
  if (!is.null(but)) fitters <- Filter(function(class) !serves(class, but), fitters)
  enumerate(paste0("`", fitters, "()`"), "or", 12)
}

#' @noRd
all_fitters <- function() defined_after("traits.")

#' @param class String. A fitting function's name.
#' @param what Character vector, as for `fitters_text()`.
#' @noRd
serves <- function(class, what) {
  all(what %in% c(class, traits(structure(list(), class = class))$gives))
}

#' The rest of the names of the package's objects that begin with a prefix
#' @param prefix String.
#' @noRd
defined_after <- function(prefix) {
  names <- ls(topenv())
  substring(names[startsWith(names, prefix)], nchar(prefix) + 1)
}

#' The sentences that `print()` shows about a fit's settings and diagnostics
#' @param fit An `scr_fit`.
#' @noRd
fit_facts <- function(fit) UseMethod("fit_facts")

#' @export
fit_facts.default <- function(fit) character()

#' What each block of coefficients, or each baseline, is
#' @param fit An `scr_fit`.
#' @param blocks Character vector of its blocks.
#' @return A list of character vectors: `words` to describe each, and the `ratio` that its
#'   coefficients are the logs of.
#' @noRd
block_words <- function(fit, blocks) UseMethod("block_words")

#' @export
block_words.default <- function(fit, blocks) regression_words(blocks, "hazard ratio")

#' What each of a fit's estimands is
#' @param fit A fit with effects.
#' @return A data frame from `new_estimands()`, which may describe more than the fit has.
#' @noRd
estimand_table <- function(fit) UseMethod("estimand_table")

#' @export
estimand_table.default <- function(fit) new_estimands(borrowing_words["hazard"])

#' For each of two arms, whether it lacks each kind of event that effects may need
#' @param fit A fit of two arms, or a comparison.
#' @return A list of logical vectors: `illness`, `confounder`, and `death` if one model has all.
#' @noRd
eventless <- function(fit) UseMethod("eventless")

#' @export
eventless.default <- function(fit) {
  none <- logical(2)
  list(illness = count_by_arm(fit, fit$data$illness_seen) == 0, confounder = none, death = none)
}

#' Estimate a fit anew from its data and settings, with its warnings and as many replicates
#' @param fit An `scr_fit` without its results.
#' @param replicates Integer.
#' @noRd
estimated <- function(fit, replicates) UseMethod("estimated")

#' @param words Named character vector. Each estimand's description.
#' @param split Logical vector. Whether it has mixed worlds, and so direct and indirect effects.
#' @param total_from Character vector. The estimand whose worlds are the arms' own. Where that is
#'   another, direct and indirect add up to an `overall` effect.
#' @noRd
new_estimands <- function(words, split = TRUE, total_from = names(words)) {
  size <- length(words)
  list2DF(list(
    name = names(words), words = unname(words), split = rep_len(split, size),
    total_from = total_from
  ))
}

#' @param fit A fit with effects.
#' @param names Character vector of estimands.
#' @noRd
about_estimands <- function(fit, names) {
  table <- estimand_table(fit)
  lapply(table, `[`, match(names, table$name))
}

#' The first of a fit's estimands whose parts add up to its total effect
#' @param fit A fit with effects.
#' @param names Character vector. Those to choose from.
#' @noRd
usual_estimand <- function(fit, names = fit$estimands) {
  about <- about_estimands(fit, names)
  about$name[about$split & about$name == about$total_from][1]
}

#' The weights that turn the estimands' risks in an arm's own world into that arm's risk
#' @param fit A fit with effects.
#' @param weights Double vector. The arm's subjects' weights, and 0 for the others.
#' @return A double vector, named by the estimands that count.
#' @noRd
own_shares <- function(fit, weights) UseMethod("own_shares")

#' @export
own_shares.default <- function(fit, weights) {
  stats::setNames(1, about_estimands(fit, fit$estimands[1])$total_from)
}

#' What a fit can predict
#' @param fit A fit with predictions.
#' @return A list, named by `type` with the default first, of functions of the fit, `newdata` and
#'   whichever of `times`, `illness_time`, `from` and `level` they take. With a `level` that is
#'   not `NULL` they add limits.
#' @noRd
predictors <- function(fit) UseMethod("predictors")

#' @export
predictors.default <- function(fit) {
  list(
    state = predict_states, after_illness = predict_after_illness, frailty = predict_frailty,
    lp = predict_linear
  )
}

#' Limits for the frailty's parameter that are better than Wald's, or `NULL`
#' @param fit A fit with coefficients.
#' @param level Number.
#' @noRd
frailty_limits <- function(fit, level) UseMethod("frailty_limits")

#' @export
frailty_limits.default <- function(fit, level) NULL

#' Run a fit's checks
#' @param fit An `scr_fit`.
#' @return A list with one element per check: its `table` from `check_rows()` and, if it failed,
#'   its `finding` in words and the rows that `failed`. One with a `remark`, named by the check,
#'   has no verdict. An element may be `NULL`.
#' @noRd
fit_checks <- function(fit) UseMethod("fit_checks")

#' @export
fit_checks.default <- function(fit) list()

#' The blocks whose hazard ratios Cox models can test, or `NULL`
#' @param fit An `scr_fit`.
#' @noRd
proportional_blocks <- function(fit) UseMethod("proportional_blocks")

#' @export
proportional_blocks.default <- function(fit) NULL

#' The one of a fit's checks that concerns its clock, or `NULL`
#' @param fit A mediation fit.
#' @noRd
clock_test <- function(fit) UseMethod("clock_test")

#' @export
clock_test.default <- function(fit) NULL

#' How a fit allows for a hidden confounder
#' @param fit A fit that gives `"confounding"`, or a pool's stand-in.
#' @param loading Numeric vector. All that are asked for.
#' @return A list of the `fit` with the estimands that can, and of a function that puts one fit
#'   `under` a confounder of some strength and loading.
#' @noRd
confounding <- function(fit, loading) UseMethod("confounding")

#' @export
confounding.default <- function(fit, loading) calibrated_confounding(fit)

#' What to do if a fit has covariates that it does not use for the split, or `NULL`
#' @param fit A mediation fit.
#' @noRd
unused_covariates <- function(fit) UseMethod("unused_covariates")

#' @export
unused_covariates.default <- function(fit) NULL

#' What a report says of a fit's method
#' @param fit A fit in the user's words, or a pool's stand-in.
#' @return A list of sentences on its `model` and what it `assumes`, and of `references` in
#'   Markdown. It may name the `hidden` common cause that it allows for, and have further `checks`.
#' @noRd
account <- function(fit) UseMethod("account")

#' The analyses under other assumptions that a report sets beside a fit
#' @param fit An `scr_fit`, or a pool's stand-in.
#' @return A list of functions that change a fit without results, named by what they do. One may
#'   have an `estimand`.
#' @noRd
variations <- function(fit) UseMethod("variations")

#' @export
variations.default <- function(fit) usual_variations(fit)
