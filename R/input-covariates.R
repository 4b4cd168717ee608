#' Evaluate the covariates and the strata, for each subject or in each of their start-stop rows
#' @param special List from `special_terms()` for each part of the formula.
#' @param data Data frame.
#' @param rows Integer vector. The selected subjects' rows.
#' @param response List from `formula_response()`.
#' @param mediation Logical. Whether there are counterfactual worlds, in which anyone may fall ill.
#' @param long List from `read_episodes()`, or `NULL` if covariates do not change.
#' @return A list of the `frames` and `groups`; of the `rows` that they are for, with each one's
#'   `subject` and whether it is `exposed` to death after illness; and of what subjects are
#'   `missing`.
#' @noRd
read_covariates <- function(special, data, rows, response, mediation, long) {
  exposed <- !is.na(response$time1) & (if (mediation) TRUE else may_be_ill(response) %in% TRUE)
  subject <- if (is.null(long)) seq_along(rows) else cumsum(long$first)
  if (!is.null(long)) {
    rows <- long$rows
    response$time1 <- response$time1[subject]
    exposed <- exposed[subject] & !is_later(response$time1, long$stop)
  }
  frames <- covariate_frames(lapply(special, `[[`, "terms"), data, rows, response, exposed)
  groups <- Map(level_frame, lapply(special, `[[`, "levels"), frames, list(data), list(rows))
  missing <- unlist(lapply(c(frames, groups), `[[`, "missing"), recursive = FALSE)
  if (!is.null(long)) missing <- missing_by_subject(missing, long)
  list(
    frames = frames, groups = groups, rows = rows, subject = subject, exposed = exposed,
    missing = missing
  )
}

#' Which subjects lack a value in any start-stop row, with a warning if they have it in others
#' @param missing Named list of logical vectors, by row.
#' @param long List from `read_episodes()`.
#' @noRd
missing_by_subject <- function(missing, long) {
  subject <- cumsum(long$first)
  Map(function(flag, name) {
    lacking <- tabulate(subject[flag], max(subject))
    partly <- lacking > 0 & lacking < tabulate(subject)
    if (any(partly)) {
      warn(
        "missing", ticked(name), " is missing in only some rows of ",
        counted(sum(partly), "subject"),
        " (", enumerate(quoted(long$id[long$first][partly])),
        "), who leave the fit whole, which can ",
        "bias it. Carry the last value forward, or drop the rows before the first and give `entry`."
      )
    }
    lacking > 0
  }, missing, names(missing))
}

#' The model matrices and the levels of the baselines for the subjects in use
#' @param read List from `read_covariates()`.
#' @param kept Integer vector of those subjects.
#' @param regression Logical. Whether each transition has its own matrix.
#' @param arms List from `read_arms()`, or `NULL`.
#' @param treatment String or `NULL`.
#' @return As `covariate_matrices()`, with the levels' `codes`.
#' @noRd
learn_covariates <- function(read, kept, regression, arms, treatment) {
  kept <- which(replace(logical(length(read$rows)), kept, TRUE)[read$subject])
  covariates <- covariate_matrices(read$frames, kept, read$rows, read$exposed[kept], regression)
  if (regression && !is.null(arms)) covariates <- with_treatment(covariates, treatment, arms)
  levels <- learn_levels(read$groups, kept, read$exposed[kept], arms)
  for (name in names(levels$designs)) covariates$designs[[name]]$groups <- levels$designs[[name]]
  for (group in read$groups) {
    added <- setdiff(group$variables, names(covariates$variables))
    covariates$variables[added] <- lapply(group$values[added], take, kept)
  }
  c(covariates, list(codes = levels$codes))
}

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
