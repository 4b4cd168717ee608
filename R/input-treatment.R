#' Check that `treatment` names a column
#' @param treatment Any object.
#' @param data Data frame.
#' @noRd
check_treatment <- function(treatment, data) {
  if (!is_string(treatment)) {
    abort("treatment", "`treatment` must be a column's name in quotes, such as \"trt\".")
  }
  if (!treatment %in% names(data)) {
    abort(
      "treatment", "`data` has no column ", ticked(treatment), ".\nIts columns are ",
      enumerate(ticked(names(data)), most = 20), "."
    )
  }
  check_lengths(list(data[[treatment]]), treatment, nrow(data))
  treatment
}

#' Tell the arms apart
#' @param values Vector. The treatment of the subjects in use.
#' @param arms List of the `treatment`'s column, and of the user's `treated` and `untreated`.
#' @param labels Named vector of value labels, or `NULL`.
#' @param fitter String. The fitting function's name.
#' @return A list of each subject's `arm` from 0, the arms' `labels` and `values` as text, and the
#'   arms that are `compared` if those are not all.
#' @noRd
read_arms <- function(values, arms, labels, fitter) {
  name <- arms$treatment
  used <- sort(unique(values))
  several <- serves(fitter, "arms")
  if (length(used) < 2 || length(used) > if (several) limits[["arms"]] else 2) {
    abort(
      "treatment", ticked(name), " must have two ", if (several) paste("to", limits[["arms"]], ""),
      "values in use, but it has ", length(used), ": ", enumerate(quoted(used)),
      ".\nChoose two arms with `subset`, or recode the column.", if (length(used) > 2) paste0(
        " ", if (!several) paste(fitters_text("arms"), "take several arms. "),
        "For a dose, put it ",
        "in the formula of a regression, and give `scr_effects()` the `treatment`."
      )
    )
  }
  if (length(used) > 2 && !is.numeric(used)) check_spelling(used, name)
  shown <- arm_labels(used, name, labels)
  chosen <- chosen_values(used, shown, name, arms[["treated"]], arms$untreated)
  order <- union(chosen, seq_along(used))
  list(
    arm = match(values, used[order]) - 1L, labels = shown[order],
    values = as.character(used)[order],
    compared = if (length(chosen) < length(used)) seq_along(chosen) - 1L
  )
}

#' @param values Vector of distinct values.
#' @param name String. Their column.
#' @param labels Named vector of value labels, or `NULL`.
#' @noRd
arm_labels <- function(values, name, labels = NULL) {
  text <- as.character(values)
  shown <- if (is.numeric(values) || is.logical(values)) paste(name, "=", text) else text
  shown <- with_value_labels(shown, values, labels)
  if (anyDuplicated(shown)) paste(name, "=", text) else shown
}

#' Show the values that have a label by that label
#' @param shown Character vector. The text of each value.
#' @param values Vector.
#' @param labels Named vector of values, as haven keeps them, or `NULL`.
#' @noRd
with_value_labels <- function(shown, values, labels) {
  labelled <- values %in% labels
  replace(shown, labelled, names(labels)[match(values[labelled], labels)])
}

#' The position of the control's value, and then those of the treated
#' @param used Vector of the values, in order.
#' @param shown Character vector of their labels.
#' @param name String. The column.
#' @param treated,untreated Values or labels, or `NULL`.
#' @noRd
chosen_values <- function(used, shown, name, treated, untreated) {
  choices <- function(argument) enumerate(paste0("`", argument, " = ", quoted(used), "`"), "or")
  find <- function(given, argument, most) {
    known <- is.atomic(given) && length(given) %in% seq_len(most)
    at <- if (known) match(unlabelled(given), used) else NA
    if (known) at[is.na(at)] <- match(given[is.na(at)], shown)
    if (anyNA(at)) {
      abort(
        "treatment", ticked(argument), " is not a value of ", ticked(name), ".\nGive ",
        choices(argument), "."
      )
    }
    unique(at)
  }
  others <- if (!is.null(treated)) find(treated, "treated", length(used) - 1)
  control <- if (is.null(untreated)) setdiff(seq_along(used), others)[1] else
    find(untreated, "untreated", 1)
  if (!control_is_first(used) && is.null(untreated) && length(others) < length(used) - 1) {
    argument <- if (length(used) == 2) "treated" else "untreated"
    abort(
      "treatment", "Say which value of ", ticked(name), " is the ", argument,
      " arm, since a guess could flip every sign.\nGive ", choices(argument), "."
    )
  }
  if (control %in% others) {
    abort("treatment", "`treated` and `untreated` name the same arm.\nLeave one of them out.")
  }
  c(control, others %||% seq_along(used)[-control])
}

#' Whether the order of a treatment's values tells the control: levels, doses, or 0 and 1
#' @param used Vector of the values, in order.
#' @noRd
control_is_first <- function(used) {
  is.factor(used) || (!is.character(used) && (length(used) > 2 || all(used == 0:1)))
}

#' The arms of new subjects, 0 or 1
#' @param fit A mediation fit.
#' @param newdata Data frame.
#' @noRd
new_arms <- function(fit, newdata) {
  check_columns(fit$treatment, newdata)
  values <- unlabelled(newdata[[fit$treatment]])
  check_levels(values, fit$treatment, fit$arm_values)
  match(as.character(values), fit$arm_values) - 1L
}
