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
#' @param name String. Its column.
#' @param treated The treated arm's value or label, or `NULL`.
#' @param labels Named vector of value labels, or `NULL`.
#' @return A list of each subject's `arm`, 0 or 1, and the two arms' `labels` and `values` as text.
#' @noRd
read_arms <- function(values, name, treated, labels) {
  used <- sort(unique(values))
  if (length(used) != 2) {
    abort(
      "treatment", ticked(name), " must have two values in use, but it has ", length(used), ": ",
      enumerate(quoted(used)), ".\nChoose two arms with `subset`, or recode the column."
    )
  }
  text <- as.character(used)
  shown <- if (is.numeric(used) || is.logical(used)) paste(name, "=", text) else text
  labelled <- used %in% labels
  shown[labelled] <- names(labels)[match(used[labelled], labels)]
  if (shown[1] == shown[2]) shown <- paste(name, "=", text)
  second <- treated_position(used, shown, name, treated)
  order <- c(3 - second, second)
  list(arm = as.integer(values == used[second]), labels = shown[order], values = text[order])
}

#' Which of the two values is the treated arm's
#' @param used Vector of the two values.
#' @param shown Character vector of their labels.
#' @param name String. The column.
#' @param treated The treated arm's value or label, or `NULL`.
#' @noRd
treated_position <- function(used, shown, name, treated) {
  choices <- enumerate(paste0("`treated = ", quoted(used), "`"), "or")
  if (is.null(treated)) {
    if (is.factor(used) || (!is.character(used) && all(used == 0:1))) {
      return(2)
    }
    abort(
      "treatment", "Say which value of ", ticked(name), " is the treated arm, since a guess ",
      "could flip every sign.\nGive ", choices, "."
    )
  }
  position <- if (is.atomic(treated) && length(treated) == 1) {
    c(match(unlabelled(treated), used), match(treated, shown))
  }
  if (all(is.na(position))) {
    abort("treatment", "`treated` is not a value of ", ticked(name), ".\nGive ", choices, ".")
  }
  position[!is.na(position)][1]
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
