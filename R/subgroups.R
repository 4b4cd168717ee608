#' Effects within subgroups
#'
#' Fits the same model apart to each level of each variable, and tests whether the effects differ
#' between the levels. No interaction is assumed. With the trial as the variable, it serves a
#' meta-analysis.
#'
#' The test is Wald's, over the groups that have an estimate and a standard error. Where clusters
#' span the groups, it takes their correlation from 200 replicates that weigh each cluster alike in
#' all groups, or with few clusters from the jackknife. A group that is one cluster has independent
#' subjects. For a pool it is the pooled Wald test, and for [scr_bayes()] there is none. It
#' rejects too often if groups have few events, and warns of an arm with under 10 subjects.
#'
#' Each group keeps the fit's terms, with their knots, and its `from` and replicates. A covariate
#' that is constant in a group leaves that fit. A group that is too small gets `NA`. One warning
#' tells of those, and of whatever else the groups' fits would have warned of.
#'
#' @param fit A fit, or a pool, as for [scr_effects()].
#' @param by One-sided formula, such as `~ sex + cut(age, c(0, 60, Inf))`. Each of its variables may
#'   have up to 50 values.
#' @param times Numeric vector. The default is the last round time with a fair number at risk.
#' @param data Data frame or `NULL`. The fit's own data, if `by` has a variable that is neither in
#'   the fit nor in the data frame that its call names. For a pool, also a `mids` or a list of them.
#' @param ... Further arguments of [scr_effects()]. Must be empty for the plots.
#' @param x,object The result of `scr_subgroups()`.
#' @param labels Named character vector. Your words, as in [plot()][plot.scr_fit], also for the
#'   variables of `by`.
#' @param effect Character vector or `NULL` for all. The effects to draw.
#' @return A data frame of class `scr_subgroups`, with `variable`, `level`, `n`, the columns of
#'   [scr_effects()] and `p.heterogeneity`. Its `plot()` is a forest plot. With several comparisons,
#'   `treated` comes last and `n` counts the two arms.
#' @examples
#' fit <- scr_natural(Scr(time1, event1, time2, event2) ~ 1, scr_example("colon"), "trt")
#' groups <- scr_subgroups(fit, ~ sex + node4, 1825, scr_example("colon"), estimand = "hazard")
#' groups
#' plot(groups, effect = "indirect")
#' @order 1
#' @export
scr_subgroups <- function(fit, by, times = NULL, data = NULL, ...) {
  opened <- open_effects(fit, "`scr_subgroups()`", times, list(...))
  fit <- opened$fit
  request <- opened$request
  if (is.null(times)) request$times <- max(shown_times(fit))
  usable_times(request$times, fit)
  variables <- grouping_variables(fit, by, data, parent.frame())
  each <- lapply(names(variables), function(name) {
    subgroup_effects(fit, request, name, variables[[name]])
  })
  trouble <- unlist(lapply(each, attr, "trouble"))
  if (length(trouble) > 0) warn("subgroups", subgroup_trouble_text(trouble))
  effects <- do.call(rbind, each)
  structure(
    effects[order(names(effects) == "treated")], class = c("scr_subgroups", "data.frame"),
    about = list(
      fit = c(fit[intersect(shown_fields, names(fit))], list(words = estimand_table(fit))),
      request = request, warnings = c(headlines(fit), if (any(grepl(" = ", names(trouble)))) {
        "Warning: some groups' fits gave warnings, or could not be made."
      }),
      labels = attr(variables, "labels"),
      rows = if (!is.null(request$x)) row_titles(fit, request$newdata)
    )
  )
}

#' One variable's rows of the result
#' @param fit A fit with effects, or a pool's stand-in.
#' @param request List from `read_request()`.
#' @param name String.
#' @param groups List with a factor for each of the fits that were pooled.
#' @return A data frame, whose attribute `trouble` has texts that are named by their groups.
#' @noRd
subgroup_effects <- function(fit, request, name, groups) {
  levels <- levels(groups[[1]])
  made <- lapply(levels, function(level) {
    analysed_group(fit, request, lapply(groups, function(own) which(own == level)))
  })
  blank <- by_comparison(fit, request, function(pair) blank_effects(pair, request))
  tests <- heterogeneity(fit, request, made, nrow(blank))
  table <- do.call(rbind, Map(function(level, own) {
    sizes <- own$sizes[match(as.character(blank[["treated"]]), fit$arm_values)]
    cbind(
      variable = name, level = level, n = if (length(sizes) > 0) sizes else own$size,
      own$effects %||% blank, p.heterogeneity = tests
    )
  }, levels, made, USE.NAMES = FALSE))
  trouble <- lapply(made, `[[`, "trouble")
  missing <- sum(is.na(groups[[1]]))
  structure(table, trouble = c(
    stats::setNames(
      unlist(trouble) %||% character(), rep(paste(name, "=", levels), lengths(trouble))
    ),
    if (missing > 0) {
      stats::setNames(paste(counted(missing, "subject"), "without a value are in no group."), name)
    }
  ))
}

#' A comparison's effects with nothing known
#' @param fit A comparison from `comparisons()`.
#' @param request List from `read_request()`.
#' @noRd
blank_effects <- function(fit, request) {
  lines <- effect_table(fit, request)
  cells <- expand.grid(
    time = request$times, line = seq_len(nrow(lines)), row = seq_len(nrow(request$newdata) %||% 1L)
  )
  numbers <- c("estimate", "std.error", "conf.low", "conf.high", "p.value")
  if (is_pooled(fit)) numbers <- c(numbers, "df", "fmi")
  list2DF(c(
    if (!is.null(request$newdata)) cells["row"], lapply(lines, `[`, cells$line), cells["time"],
    lapply(stats::setNames(nm = numbers), function(name) rep(NA_real_, nrow(cells)))
  ))
}

#' @param fit,request As for `subgroup_effects()`.
#' @param members List with the positions of the group's subjects in each of the fits.
#' @return A list of its `size`, the `sizes` of each arm with the control's, its `trouble`, and
#'   unless it is too small its `fit` and `effects`.
#' @noRd
analysed_group <- function(fit, request, members) {
  counts <- mean_counts(Map(function(one, own) {
    arm <- if (is_exposed(one)) one$exposure$own else one$data$arm
    cbind(c(length(own), tabulate((arm %||% integer())[own] + 1, length(fit$arms))))
  }, each_fit(fit), members))
  sizes <- if (is_exposed(fit)) rep(counts[1], length(fit$arms)) else
    counts[-1] + counts[2 + compared_arms(fit)[1]]
  trouble <- character()
  made <- tryCatch(
    withCallingHandlers(
      {
        own <- group_fit(fit, members)
        warn_cautions(own, request)
        list(fit = own, effects = effect_frame(own, request))
      },
      semicomp_message = function(m) invokeRestart("muffleMessage"),
      semicomp_warning = function(w) {
        text <- plain_sentences(fit, conditionMessage(w))[1]
        if (!inherits(w, "semicomp_warning_aliased")) trouble <<- union(trouble, text)
        invokeRestart("muffleWarning")
      }
    ),
    semicomp_error = function(e) {
      if (inherits(e, c("semicomp_error_memory", "semicomp_error_limit"))) stop(e)
      trouble <<- paste("No fit, so NA.", plain_sentences(fit, conditionMessage(e))[1])
      NULL
    }
  )
  if (!is.null(made) && min(if (is_exposed(fit)) counts[1] / 2 else counts[-1]) < 10) {
    trouble <- c(few_subjects_text, trouble)
  }
  c(made, list(size = counts[1], sizes = sizes, trouble = trouble))
}

few_subjects_text <- paste(
  "With under 10 subjects an arm, the limits are too narrow, and the test of heterogeneity",
  "rejects too often."
)

#' @param trouble Character vector, named by group.
#' @noRd
subgroup_trouble_text <- function(trouble) {
  kind <- in_order(substring(gsub("[0-9.]+", "", trouble), 1, 40))
  texts <- vapply(split(trouble, kind), function(own) {
    same <- own == own[1]
    others <- setdiff(names(own), names(own)[same])
    paste0(
      "For ", enumerate(unique(names(own)[same])), ": ", own[1],
      if (length(others) > 0) paste0(" The like holds for ", enumerate(others), ".")
    )
  }, "")
  misfit <- grepl("does not follow the arms", trouble, fixed = TRUE)
  paste0(
    paste(texts, collapse = " "),
    if (any(misfit)) " Do not trust the effects in a group whose arms the model does not follow.",
    if (any(grepl(" = ", names(trouble)[!misfit]))) " Merge small groups, or ask for earlier times."
  )
}
