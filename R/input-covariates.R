#' Evaluate each part of the formula on the subjects that it applies to
#' @param terms List of one or three `terms` objects.
#' @param data Data frame.
#' @param rows Integer vector of the selected rows.
#' @param response List from `formula_response()`.
#' @param exposed Logical vector. Which of the rows death after illness applies to.
#' @return For each part: its `frame`, the positions in `rows` of its `subjects`, its `variables`
#'   for all of `rows`, and what is `missing`.
#' @noRd
covariate_frames <- function(terms, data, rows, response, exposed) {
  lapply(seq_along(terms), function(k) {
    onsets <- onset_variables(terms[[k]], k, response, data)
    subjects <- if (k == 3) which(exposed) else seq_along(rows)
    variables <- term_variables(terms[[k]], data, rows)
    if ("illness_time" %in% onsets) variables$illness_time <- response$time1
    frame <- if (length(outside_tables(terms[[k]], data)) == 0) {
      used <- if (k == 3) lapply(variables, take, subjects) else variables
      frozen_frame(term_frame(terms[[k]], used, length(subjects)), used)
    } else {
      # Only on all the rows, as in lm(), are the data in step with whatever lies outside them.
      whole <- term_variables(terms[[k]], data, seq_len(nrow(data)))
      whole$illness_time <- variables[["illness_time"]][match(seq_len(nrow(data)), rows)]
      frame <- frozen_frame(term_frame(terms[[k]], whole, nrow(data)), whole)
      replace(frame, TRUE, lapply(frame, take, rows[subjects]))
    }
    missing <- lapply(missing_values(frame), function(x) {
      replace(logical(length(rows)), subjects, x)
    })
    list(
      frame = frame, subjects = subjects, variables = variables, missing = missing, onsets = onsets
    )
  })
}

#' The variables that stand for the time of illness, after checking that no other outcome is a term
#' @param terms A `terms` object.
#' @param part Integer. Its place in the formula.
#' @param response List from `formula_response()`.
#' @param data Data frame.
#' @noRd
onset_variables <- function(terms, part, response, data) {
  used <- all.vars(terms)
  if ("illness_time" %in% used && part < 3) {
    abort(
      "formula", "`illness_time` is not known before illness.\nIt can stand only in the third ",
      "part of a regression's `~ illness | death | death_after`, or as a plain term in ",
      fitters_text("onset"), "."
    )
  }
  columns <- gsub("`", "", response$names, fixed = TRUE)
  onsets <- if (part == 3) intersect(c("illness_time", columns[1]), used)
  outcomes <- setdiff(intersect(intersect(columns, names(data)), used), onsets)
  if (length(outcomes) > 0) {
    warn(
      "covariate", ticked(outcomes[1]), " is part of the outcome and also a covariate, so the ",
      "model looks into the future. Leave it out."
    )
  }
  onsets
}

#' Build the model matrices of the subjects in use
#' @param frames List from `covariate_frames()`.
#' @param kept Integer vector. Positions in `rows` of the subjects in use.
#' @param rows Integer vector of the selected rows.
#' @param ill Logical vector. Which of the subjects in use death after illness applies to.
#' @param regression Logical. Whether each transition has its own matrix.
#' @return A list of `designs`, of matrices `x` with a row for every subject in use, of the
#'   `variables`, and of the `held` terms from which a regression predicts death after illness.
#' @noRd
covariate_matrices <- function(frames, kept, rows, ill, regression) {
  learn <- function(part, subjects, levels = list()) {
    at <- if (length(part$subjects) == length(rows)) subjects else match(subjects, part$subjects)
    learnt <- learn_design(part$frame, at, rows[subjects], names(part$variables), levels)
    learnt$design$onsets <- part$onsets
    learnt
  }
  parts <- list(learn(frames[[1]], kept))
  if (!regression) {
    return(list(
      designs = list(x = parts[[1]]$design), x = list(x = parts[[1]]$x),
      variables = lapply(frames[[1]]$variables, take, kept)
    ))
  }
  held <- list()
  if (length(frames) == 1) {
    parts <- rep(parts, 3)
  } else {
    if (!any(ill)) abort_no_events("illness")
    parts[[2]] <- learn(frames[[2]], kept)
    third <- learn(frames[[3]], kept[ill], c(parts[[1]]$design$levels, parts[[2]]$design$levels))
    x <- matrix(0, length(kept), ncol(third$x))
    x[ill, ] <- third$x
    parts[[3]] <- list(design = third$design, x = x)
    held <- lapply(frames[[3]]$frame[third$design$unportable], take, match(
      kept, frames[[3]]$subjects
    ))
  }
  variables <- unlist(lapply(frames, `[[`, "variables"), recursive = FALSE)
  list(
    designs = stats::setNames(lapply(parts, `[[`, "design"), transitions),
    x = stats::setNames(lapply(parts, `[[`, "x"), paste0("x_", transitions)),
    variables = lapply(variables[!duplicated(names(variables))], take, kept), held = held
  )
}

#' Make the treatment the first column of every transition
#' @param covariates List from `covariate_matrices()`.
#' @param name String. The treatment's column.
#' @param arms List from `read_arms()`.
#' @noRd
with_treatment <- function(covariates, name, arms) {
  column <- if (identical(arms$values, c("0", "1"))) name else paste0(name, arms$values[2])
  covariates$x <- lapply(covariates$x, after_arm, arm = arms$arm)
  covariates$designs <- lapply(covariates$designs, function(design) {
    replace(design, "columns", list(c(column, design$columns)))
  })
  covariates
}
