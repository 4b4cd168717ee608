# Who is in which subgroup, and the fit to one of them.

#' Each variable's groups
#' @param fit An `scr_fit`, or a pool's stand-in.
#' @param by,data Any objects. The user's.
#' @param caller Environment.
#' @return A list by variable, of a factor for each of the fits. Its attribute has any `labels`.
#' @noRd
grouping_variables <- function(fit, by, data, caller) {
  calls <- if (inherits(by, "formula") && length(by) == 2 && !"." %in% all.vars(by)) {
    terms <- stats::terms(by)
    if (all(attr(terms, "order") == 1)) unlist(term_members(terms))
  }
  if (length(calls) == 0) {
    abort(
      "formula", "`by` must be a formula of single variables, such as `~ sex + stage`.\nTo cross ",
      "two, write `~ interaction(sex, stage)`."
    )
  }
  names(calls) <- vapply(calls, deparse1, "", backtick = FALSE)
  fits <- each_fit(fit)
  frames <- Map(subject_frame, fits, frames_by_fit(data, length(fits)), list(by), list(caller))
  structure(
    Map(function(call, name) {
      as_groups(lapply(frames, function(frame) {
        guarded(
          eval(call, frame, environment(by)), "formula", ticked(name),
          "If the fit does not have that variable, give its `data`."
        )
      }), name, vapply(frames, nrow, 0L))
    }, calls, names(calls)),
    labels = attr(frames[[1]], "labels")
  )
}

#' @param data Any object. The user's.
#' @param count Integer. The number of fits.
#' @noRd
frames_by_fit <- function(data, count) {
  if (inherits(data, "mids")) data <- mice::complete(data, "all")
  if (is.null(data) || is.data.frame(data)) data <- rep(list(data), count) else if (
    !is.list(data) || length(data) != count || !all(vapply(data, is.data.frame, NA))
  ) {
    abort_argument("data", "the fit's data frame, or for a pool one for each imputation", data)
  }
  unclass(data)
}

#' The variables of a formula for a fit's subjects, from the fit and else from its data
#' @param fit An `scr_fit`.
#' @param data Data frame or `NULL`.
#' @param by A formula.
#' @param caller Environment.
#' @noRd
subject_frame <- function(fit, data, by, caller) {
  own <- covariate_values(fit)
  own <- own[intersect(all.vars(by), names(own))]
  wanted <- setdiff(all.vars(by), names(own))
  if (length(wanted) > 0 && is.null(data)) {
    data <- tryCatch(eval(fit$call[["data"]], caller), error = function(e) NULL)
  }
  found <- if (is.data.frame(data)) intersect(wanted, names(data))
  if (length(found) > 0) check_own_rows(fit, data)
  labels <- lapply(stats::setNames(nm = found), function(name) attr(data[[name]], "label", TRUE))
  structure(
    as_frame(
      c(own, lapply(stats::setNames(nm = found), \(name) take(data[[name]], fit$rows))),
      length(fit$rows)
    ),
    labels = unlist(Filter(is_string, labels))
  )
}

#' Refuse a data frame whose rows are not those that were fitted
#' @param fit An `scr_fit`.
#' @param data Data frame.
#' @noRd
check_own_rows <- function(fit, data) {
  given <- tryCatch(
    suppressWarnings(formula_response(stats::formula(fit), data, fit$rows)), error = \(e) NULL
  )
  own <- fit_outcomes(fit)
  if (!isTRUE(all.equal(as.double(given$time2), own$time2)) || any(given$event2 != own$event2)) {
    abort(
      "data",
      "`data` does not hold the fit's outcomes in the same rows, so its subjects cannot be ",
      "matched.\nGive the data frame that was fitted, in its order, with the variables added."
    )
  }
}

#' @param values List with a variable's values in each of the fits.
#' @param name String.
#' @param sizes Integer vector. The fits' numbers of subjects.
#' @noRd
as_groups <- function(values, name, sizes) {
  if (any(lengths(values) != sizes) || !is.atomic(values[[1]])) {
    abort("formula", ticked(name), " has no one value for each subject.\nGive the fit's `data`.")
  }
  labels <- attr(values[[1]], "labels")
  all <- do.call(c, lapply(values, unlabelled))
  used <- sort(unique(all))
  if (length(used) > limits[["subgroups"]] || length(used) == 0) {
    abort(
      "limit", ticked(name), " has ", counted(length(used), "value"),
      ", and a variable may have 1 to ",
      limits[["subgroups"]], ".\nGroup them, as in `~ cut(", name, ", 3)`."
    )
  }
  if (!is.numeric(used)) check_spelling(used, name)
  shown <- with_value_labels(as.character(used), used, labels)
  split(factor(match(all, used), seq_along(used), make.unique(shown)), rep(seq_along(sizes), sizes))
}

#' The same analysis of some subjects
#' @param fit A fit with effects, or a pool's stand-in.
#' @param members List with their positions in each of the fits.
#' @noRd
group_fit <- function(fit, members) {
  fits <- Map(
    function(one, kept) refitted_to(one$exposure$base %||% one, kept), each_fit(fit), members
  )
  group <- if (is_pooled(fit)) open_pooled(new_pool(fits)) else fits[[1]]
  if (is_exposed(fit)) {
    return(with_exposure(group, fit$treatment, fit$exposure$values[-1], fit$exposure$values[1]))
  }
  group$compared <- fit[["compared"]]
  group
}

#' @param fit An `scr_fit`.
#' @param kept Integer vector. The positions of some of its subjects.
#' @noRd
refitted_to <- function(fit, kept) {
  if (length(kept) < 4 || (!is.null(fit$arms) && any(count_by_arm(fit, kept) < 2))) {
    abort("events", "There are too few subjects", if (!is.null(fit$arms)) " in an arm", ".")
  }
  group <- without_results(of_subjects(fit, kept))
  group[c("omitted", "padded", "frailty_test", "maxima", "balance")] <- NULL
  group$data$weights <- group$data$weights / mean(group$data$weights)
  if (isTRUE(cluster_count(group) == 1)) group$data$cluster <- NULL
  if (!is.null(group$data$cluster)) {
    group$clusters <- fit$data$cluster[kept]
    number_clusters(group$clusters, group$data$arm)
  }
  for (name in names(Filter(function(design) !is.null(design$groups), group$designs))) {
    codes <- group$data[[paste0("level_", name)]]
    used <- sort(unique(codes[codes >= 0]))
    group$data[[paste0("level_", name)]] <- match(codes, used, 0L) - 1L
    group$designs[[name]]$groups$labels <- group$designs[[name]]$groups$labels[used + 1]
  }
  if (!is.null(group$data$level_x)) {
    check_both_arms(
      list(codes = group$data$level_x, design = group$designs$x$groups),
      list(arm = group$data$arm, labels = group$arms)
    )
  }
  group$follow_up <- follow_up(group$data)
  group <- estimated(note_few_clusters(group), replicate_count(fit))
  if (fit_status(group) != "converged") abort("convergence", "The fit did not converge.")
  group
}
