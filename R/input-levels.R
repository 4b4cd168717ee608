# Terms that are no columns: those that stratify a baseline, and the time of illness.

#' Take the special terms and the treatment out of one part of a formula
#' @param terms A `terms` object.
#' @param treatment String or `NULL`.
#' @param fitter String. The fitting function's name.
#' @return A list of the ordinary `terms`, those of the variables that make the `levels` or `NULL`,
#'   and whether the time of illness was a term (`timed`).
#' @noRd
special_terms <- function(terms, treatment, fitter) {
  members <- term_members(terms)
  grouping <- vapply(members, function(own) {
    level_term %in% unlist(lapply(own, called_functions))
  }, NA)
  timed <- vapply(members, identical, NA, list(quote(illness_time))) & serves(fitter, "onset")
  levels <- if (any(grouping)) level_terms(members[grouping], treatment, environment(terms))
  if (any(grouping | timed)) terms <- keep_terms(terms, !grouping & !timed)
  list(
    terms = without_treatment(terms, treatment, serves(fitter, "transitions")), levels = levels,
    timed = any(timed)
  )
}

#' @param members List with the variables of each stratifying term.
#' @param treatment As for `special_terms()`.
#' @param environment The formula's environment.
#' @noRd
level_terms <- function(members, treatment, environment) {
  name <- paste0("`", level_term, "()`")
  variables <- unlist(lapply(members, function(own) {
    if (length(own) > 1 || callee(own[[1]]) != level_term || !is.null(names(own[[1]]))) {
      abort(
        "formula", name, " must stand as a term of its own, with variables alone in it.\nFor an ",
        "effect that differs by level, write the interaction with the variable itself."
      )
    }
    as.list(own[[1]])[-1]
  }))
  used <- all.vars(joined(variables, "+"))
  if (length(used) == 0 || any(c(treatment, "illness_time") %in% used)) {
    abort(
      "formula", name, " needs variables that are known at the start, other than the treatment.",
      if (any(treatment %in% used)) "\nThe arms have their own baselines already." else
        "\nName such a variable in it, and enter `illness_time` as a plain term."
    )
  }
  formula_like <- vapply(variables, callee, "") %in% c("+", "-", "*", "/", ":", "^", "%in%")
  variables[formula_like] <- lapply(variables[formula_like], function(x) call("I", x))
  part_terms(joined(variables, "+"), character(), environment)
}

#' Evaluate the variables that make the levels
#' @param terms A `terms` object or `NULL`.
#' @param part An element of `covariate_frames()`.
#' @param data Data frame.
#' @param rows Integer vector of the selected rows.
#' @noRd
level_frame <- function(terms, part, data, rows) {
  if (is.null(terms)) {
    return(NULL)
  }
  variables <- term_variables(terms, data, rows)
  frame <- frozen_frame(term_frame(terms, variables, length(rows)), variables)
  needed <- seq_along(rows) %in% part$subjects
  list(
    frame = frame, variables = names(variables), values = variables,
    missing = lapply(missing_values(frame), `&`, needed)
  )
}

#' @param frame Named list of evaluated variables.
#' @return Each subject's level in words, or `NA`.
#' @noRd
level_labels <- function(frame) {
  labels <- do.call(paste, c(unname(Map(paste, names(frame), "=", frame)), sep = ", "))
  replace(labels, Reduce(`|`, lapply(frame, is.na)), NA)
}

#' Number the levels of the subjects in use
#' @param groups List from `level_frame()` for each part of the formula.
#' @param kept Integer vector of the subjects in use.
#' @param ill Logical vector. Which of them fell ill.
#' @param arms List from `read_arms()`, or `NULL` for a regression.
#' @return A list of `designs` and of `codes` from 0, named as the fit names them. In the third part
#'   of a formula, a level that none of the ill has is -1.
#' @noRd
learn_levels <- function(groups, kept, ill, arms) {
  learnt <- lapply(seq_along(groups), function(k) {
    if (!is.null(groups[[k]])) learn_level_design(groups[[k]], kept, k < 3 | ill)
  })
  names <- if (is.null(arms)) transitions else "x"
  learnt <- Filter(Negate(is.null), stats::setNames(rep_len(learnt, length(names)), names))
  if (!is.null(learnt[["x"]])) check_both_arms(learnt$x, arms)
  list(
    designs = lapply(learnt, `[[`, "design"),
    codes = stats::setNames(lapply(learnt, `[[`, "codes"), sprintf("level_%s", names(learnt)))
  )
}

#' @param group List from `level_frame()`.
#' @param kept Integer vector of the subjects in use.
#' @param counts Logical vector. Which of them the baseline belongs to.
#' @noRd
learn_level_design <- function(group, kept, counts) {
  frame <- lapply(group$frame, take, kept)
  labels <- level_labels(frame)
  first <- which(counts)[!duplicated(labels[counts])]
  check_limit("levels", length(first), "Merge some, or name the unit in `cluster`.")
  for (name in names(Filter(is_categorical, frame))) check_spelling(frame[[name]], name)
  used <- labels[first[do.call(order, c(unname(lapply(frame, take, first)), method = "radix"))]]
  design <- c(portable_design(group$frame, group$variables), list(labels = used))
  list(design = design, codes = match(labels, used, 0L) - 1L)
}

#' @param learnt List from `learn_level_design()`.
#' @param arms List from `read_arms()`.
#' @noRd
check_both_arms <- function(learnt, arms) {
  for (z in seq_along(arms$labels) - 1) {
    lacking <- tabulate(learnt$codes[arms$arm == z] + 1L, length(learnt$design$labels)) == 0
    if (any(lacking)) {
      abort(
        "levels", "Nobody of the arm ", quoted(arms$labels[z + 1]), " is in the level ",
        enumerate(quoted(learnt$design$labels[lacking])), ", so the arms cannot be compared ",
        "there.\nMerge it with another, or leave it out with `subset`."
      )
    }
  }
}

#' The levels of new subjects, from 0; `NULL` if the baseline is not stratified
#' @param design List. One of a fit's designs.
#' @param newdata Data frame.
#' @noRd
new_levels <- function(design, newdata) {
  groups <- design[["groups"]]
  if (is.null(groups)) {
    return(NULL)
  }
  if (length(groups$unportable) > 0) abort_unportable(groups$unportable[1])
  check_columns(groups$variables, newdata)
  labels <- level_labels(new_frame(groups, newdata, NULL))
  check_levels(labels, "newdata", groups$labels)
  match(labels, groups$labels) - 1L
}
