# Input that is valid as it stands, but is more often a mistake.

#' Warn if the illness looks like progression-free survival, which counts every death as an event
#' @param response List of the response's four columns.
#' @param lapsed Logical vector. Whose follow-up for illness ended before that for death.
#' @param names Character vector. What the user calls the columns.
#' @noRd
question_composite <- function(response, lapsed, names) {
  same <- sum(ill_at_death(response))
  healthy <- sum(response$event2 & !response$event1 & !lapsed, na.rm = TRUE)
  if (same >= max(3, 20 * healthy, sum(response$event2, na.rm = TRUE) / 50)) {
    warn(
      "composite", ticked(names[2]), " looks like progression-free survival: it marks an illness ",
      "at the very time of ", counted(same, "death"), ", and ",
      if (healthy == 0) "nobody dies" else paste("only", healthy, "die"), " without one. Counting ",
      "those deaths as illness invents an effect through the illness. Add `composite = TRUE` to ",
      "`Scr()`, or `composite = FALSE` if they were illnesses."
    )
  }
}

#' @param response List of the response's four columns.
#' @noRd
ill_at_death <- function(response) {
  both <- response$event1 & response$event2 & !is_later(response$time2, response$time1)
  both & !is.na(both)
}

#' Warn if an indicator is named as if 1 meant that the event did not happen
#' @param name String. The user's code for it; a comparison or negation says what is meant.
#' @noRd
question_censoring_flag <- function(name) {
  if (grepl("[=!<>%-]", name)) {
    return(invisible())
  }
  spaced <- gsub("([a-z])([A-Z])", "\\1 \\2", name, perl = TRUE, useBytes = TRUE)
  words <- chartr(
    paste(LETTERS, collapse = ""), paste(letters, collapse = ""),
    strsplit(spaced, "[^A-Za-z]+", perl = TRUE, useBytes = TRUE)[[1]]
  )
  flag <- grepl("cnsr|^(os|pfs|dfs|rfs)?(cens|censor|censored|censoring)$|^(alive|living)$", words)
  if (any(flag) && !any(words %in% c("not", "non", "un"))) {
    warn(
      "censoring_flag", ticked(name), " is read as 1 for an event, but its name suggests 1 for ",
      "none. Say which is meant, with `", name, " == 0` or `", name, " == 1`."
    )
  }
}

#' Give each subject with a blank cluster label a cluster of their own
#' @param cluster Vector of labels, or `NULL`.
#' @param rows Integer vector of row numbers.
#' @noRd
without_blank_clusters <- function(cluster, rows) {
  if (!is.character(cluster) && !is.factor(cluster)) {
    return(cluster)
  }
  cluster <- as.character(cluster)
  labels <- unique(cluster)
  blank <- cluster %in% labels[!is.na(labels) & clean_text(labels) %in% c(NA, ".")]
  if (any(blank)) {
    warn(
      "cluster", "`cluster` is blank in ", rows_text(rows[blank]), ", so each of those subjects ",
      "counts as independent. Give them a label if they belong together."
    )
    prefix <- strrep(" ", max(nchar(labels, "bytes")))
    cluster[blank] <- paste0(prefix, rows[blank])
  }
  cluster
}

#' Warn if the rows are several imputations of the same subjects
#' @param data Data frame.
#' @param rows Integer vector of the rows in use.
#' @return Logical. Whether they are.
#' @noRd
question_imputations <- function(data, rows) {
  named <- function(pattern) grepl(pattern, names(data), useBytes = TRUE)
  # The names that mice, SAS, SPSS and Stata give, also as read.csv() alters them.
  certain <- named("^([.]imp|X?_[Ii]mputation_|Imputation_|X?_mi_m|X?_mj)$")
  for (k in which(certain | named("^([Ii]mp|[Ii]mputation|IMP|IMPUTATION)([._]?(num|no|NUM))?$"))) {
    values <- unlabelled(data[[k]])[rows]
    sizes <- tabulate(match(values, unique(values)))
    if (length(sizes) > 1 && (certain[k] || (sizes[1] > 1 && all(sizes == sizes[1])))) {
      warn(
        "imputations", ticked(names(data)[k]), " suggests that `data` stacks ", length(sizes),
        " imputations of the same subjects, so standard errors are too small. Fit each apart, ",
        "and give the fits to `scr_pool()`."
      )
      return(TRUE)
    }
  }
  FALSE
}
