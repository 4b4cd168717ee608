#' The formula of a fit, and refitting with changes
#'
#' `formula()` gives the formula as it was fitted, with `.` written out. `update()` refits with a
#' changed formula or other arguments. As for other models it looks for `data` again by name, and it
#' warns if the subjects, weights or clusters that it finds are no longer those of the fit.
#'
#' In the new formula, `.` stands for the old left side or covariates. A change without `|` applies
#' to all three parts of a three-part formula, and `. ~ . + age | . | .` changes the first alone.
#'
#' `terms()` has the terms of all parts together. `model.frame()` has the subjects in use, named by
#' their rows: the response as it was read, the treatment, and each variable. It comes from the fit
#' and not from the data, so its weights have mean 1 and its clusters are numbers. `na.action()`
#' gives the rows that were left out for missing values.
#'
#' `df.residual()` is the number of events of all transitions less the estimated coefficients, and
#' at most one less than the number of clusters. Pooling over imputations uses it.
#'
#' @param x,object,formula A fit.
#' @param formula. Formula. The changes to make.
#' @param ... For `update()`, named arguments of the fitting function; `NULL` restores a default.
#' @param evaluate Logical. Whether to refit, or only to return the call.
#' @return A formula; a new fit or its call; a number; a `terms` object; a data frame.
#' @examples
#' trial <- scr_example("colon")
#' fit <- scr_cox(Scr(time1, event1, time2, event2) ~ trt, trial, frailty = FALSE)
#' formula(update(fit, . ~ . + (extent == 4) | . | . + node4))
#' df.residual(fit)
#' @importFrom stats formula update df.residual
#' @export
formula.scr_fit <- function(x, ...) {
  # This is the first thing of ours that mice::D3() asks for and cannot use.
  if (isNamespaceLoaded("mice") && identical(rlang::caller_fn(), mice::fix.coef)) {
    abort(
      "fit", "`mice::D3()` refits a model with its coefficients as an offset, which this fit ",
      "cannot take.\nUse `mice::D1()`, the pooled Wald test."
    )
  }
  saved <- open_fit(x, what = "`formula()`")$formula
  stats::as.formula(saved$call, env = list2env(saved$constants, parent = globalenv()))
}

#' @rdname formula.scr_fit
#' @export
update.scr_fit <- function(object, formula. = NULL, ..., # nolint: object_name_linter.
                           evaluate = TRUE) {
  object <- open_fit(object, what = "`update()`")
  changes <- match.call(expand.dots = FALSE)$...
  fitter <- class(object)[1]
  takes <- setdiff(names(formals(fitter)), "...")
  check_names(names(changes) %||% character(length(changes)), takes)
  call <- object$call
  if (callee(call) != fitter) call[[1]] <- call("::", quote(semicomp), as.name(fitter))
  new <- stats::as.formula(formula. %||% (~.), env = parent.frame())
  home <- if (is.null(formula.)) parent.frame() else environment(new)
  call$formula <- updated_formula(object$formula, new, home)
  kept <- as.list(call)[!names(call) %in% names(changes)]
  call <- as.call(c(kept, Filter(Negate(is.null), changes)))
  if (!check_flag(evaluate, "evaluate")) {
    return(call)
  }
  check_reachable(kept[-1], parent.frame())
  refit <- eval(call, parent.frame())
  asked <- any(c("data", "subset") %in% names(changes)) ||
    !identical(call$formula[[2]], object$formula$call[[2]])
  changed <- if (!asked) setdiff(changed_inputs(object, refit), names(changes))
  if (length(changed) == 0) {
    return(refit)
  }
  add_note(
    refit, "data", ticked(code_text(call[[changed[1]]])), " no longer holds what it held for the ",
    "first fit, so this one is not comparable with it. Pass ", ticked(changed[1]), " to ",
    "`update()` to say what is meant."
  )
}

#' Refuse to refit if an argument was written inside a function that has since returned
#' @param arguments Named list of the old call's arguments.
#' @param caller Environment.
#' @noRd
check_reachable <- function(arguments, caller) {
  forwarded <- vapply(arguments, function(x) is.name(x) && grepl("^[.][.][0-9]+$", x), NA)
  data <- arguments[["data"]]
  gone <- is.name(data) && !is.data.frame(get0(as.character(data), caller))
  lost <- union(if (gone) "data", names(arguments)[forwarded])
  if (length(lost) > 0) {
    abort(
      "argument", "The first fit's ", enumerate(ticked(lost)), " cannot be found from here.\nGive ",
      if (length(lost) == 1) "it" else "them", " to `update()` by name."
    )
  }
}

#' @rdname formula.scr_fit
#' @export
df.residual.scr_fit <- function(object, ...) {
  object <- open_fit(object)
  events <- sum(vapply(transition_events(object$data), sum, 0))
  max(1, min(events - sum(!is.na(object$estimate$coefficients)), cluster_count(object) - 1))
}

#' A formula as a fit keeps it: without its environment, which may hold anything
#' @param formula A formula.
#' @param terms List of its parts' `terms`.
#' @param data Data frame.
#' @return A list of the `call`, and of the `constants` that it takes from its environment.
#' @noRd
saved_formula <- function(formula, terms, data) {
  right <- if ("." %in% all.vars(formula[[3]])) right_side(terms) else formula[[3]]
  call <- call("~", formula[[2]], right)
  constants <- captured(call, environment(formula), c(names(data), "illness_time"))
  constants <- Filter(function(x) !is.null(x) && NROW(x) != nrow(data), constants)
  list(call = call, constants = constants)
}

#' @param terms List of one or three `terms` objects.
#' @noRd
right_side <- function(terms) joined(lapply(unname(terms), `[[`, 2), "|")

#' What `update.formula()` would give, if it kept brackets and parts
#' @param old List from `saved_formula()`.
#' @param new A formula, whose names mean what they mean now.
#' @param home Environment in which to look for them.
#' @noRd
updated_formula <- function(old, new, home) {
  fill <- function(expression, dot) do.call(substitute, list(expression, list(. = dot)))
  left <- if (length(new) == 3) fill(new[[2]], old$call[[2]]) else old$call[[2]]
  # Where the new text and the old give one name two values, the old keeps its own.
  shared <- old$constants[names(old$constants) %in% all.vars(new)]
  stale <- vapply(names(shared), function(name) !identical(shared[[name]], get0(name, home)), NA)
  old$call[[3]] <- do.call(substitute, list(old$call[[3]], shared[stale]))
  parts <- function(side) formula_parts(call("~", left, side), c(1, 3))
  changes <- parts(new[[length(new)]])
  terms <- Map(
    function(change, part) part_terms(fill(change, call("(", part)), character(), home),
    changes, parts(old$call[[3]])
  )
  right <- if (identical(changes, list(quote(.)))) old$call[[3]] else right_side(terms)
  if (length(changes) == 1 && !"." %in% all.vars(changes[[1]])) right <- changes[[1]]
  kept <- old$constants[!names(old$constants) %in% all.names(new)]
  stats::as.formula(call("~", left, right), env = list2env(kept, parent = home))
}

#' Which of `data`, `weights` and `cluster` differ between two fits, where both use a row
#' @param first,second `scr_fit` objects.
#' @param counted Logical. Whether the number of rows that each was given must agree too.
#' @noRd
changed_inputs <- function(first, second, counted = TRUE) {
  common <- intersect(first$rows, second$rows)
  inputs <- function(fit) {
    at <- match(common, fit$rows)
    cluster <- fit$data$cluster[at]
    given <- length(fit$rows) + length(fit$omitted) + fit$weightless + (fit$unobserved %||% 0)
    list(
      data = c(if (counted) given, lapply(fit_outcomes(fit), `[`, at)),
      weights = proportions(fit$data$weights[at]), cluster = match(cluster, cluster)
    )
  }
  names(which(!mapply(function(a, b) isTRUE(all.equal(a, b)), inputs(first), inputs(second))))
}
