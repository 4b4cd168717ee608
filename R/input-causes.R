# Causes of death: how they are read, and how they name the blocks of a model.

#' Read the cause of each death
#' @param x Vector.
#' @param dead Logical vector.
#' @param name String. What the user calls it.
#' @param rows Integer vector of row numbers.
#' @return A factor, which is `NA` for the living.
#' @noRd
read_cause <- function(x, dead, name, rows) {
  x <- unlabelled(x)
  dead <- dead %in% TRUE
  unknown <- dead & is.na(if (is.numeric(x)) x else clean_text(x))
  if (any(unknown)) {
    abort(
      "cause", ticked(name), " gives no cause for the death in ", rows_text(rows[unknown]),
      ".\nMake that a value of its own, such as \"unknown\". Leaving those deaths out would bias ",
      "every risk."
    )
  }
  used <- as.character(sort(unique(x[dead]), method = "radix"))
  if (length(used) > limits[["causes"]]) {
    abort(
      "cause", ticked(name), " has ", length(used), " values among the dead, and may have 2 to ",
      limits[["causes"]], ".\nMerge the rarer ones."
    )
  }
  if (!is.numeric(x)) check_spelling(used, name)
  factor(replace(as.character(x), !dead, NA), used)
}

#' The causes of the subjects in use
#' @param cause Factor from `read_cause()`, or `NULL`.
#' @noRd
causes_in_use <- function(cause) {
  if (is.null(cause)) {
    return(NULL)
  }
  cause <- droplevels(cause)
  if (nlevels(cause) < 2) {
    abort(
      "cause", "`cause` has ", counted(nlevels(cause), "value"), " among the dead, and needs at ",
      "least 2.\nLeave it out of `Scr()`."
    )
  }
  cause
}

#' @param fit An `scr_fit`.
#' @noRd
has_causes <- function(fit) !is.null(fit[["causes"]])

#' The blocks of some processes, among which each kind of death has one for each cause
#' @param fit An `scr_fit`.
#' @param processes Character vector.
#' @noRd
cause_blocks <- function(fit, processes) {
  unlist(lapply(processes, function(process) {
    several <- has_causes(fit) && startsWith(process, "death")
    if (several) paste0(process, ".", fit$causes) else process
  }))
}

#' @param blocks Character vector.
#' @noRd
without_cause <- function(blocks) {
  sub("^(((control|treated[0-9]*)[.])?death(_after)?)[.].*$", "\\1", blocks)
}

#' @param blocks Character vector.
#' @noRd
without_arm <- function(blocks) sub("^(control|treated[0-9]*)[.]", "", blocks)

#' Add their causes to the descriptions of some blocks
#' @param words,blocks Character vectors.
#' @noRd
with_cause_words <- function(words, blocks) {
  cause <- substring(blocks, nchar(without_cause(blocks)) + 2)
  ifelse(nzchar(cause), paste0(words, " (", cause, ")"), words)
}

#' Who has an event in each block
#' @param fit An `scr_fit`.
#' @param events Named list of logical vectors, one for each process.
#' @noRd
cause_events <- function(fit, events) {
  blocks <- cause_blocks(fit, names(events))
  lapply(stats::setNames(nm = blocks), function(block) {
    process <- without_cause(block)
    own <- match(block, paste0(process, ".", fit[["causes"]])) - 1L
    if (block == process) events[[block]] else events[[process]] & fit$data$death_cause == own
  })
}

#' What `print()` says about the causes
#' @param fit An `scr_fit`.
#' @noRd
causes_text <- function(fit) {
  if (has_causes(fit)) {
    counts <- tabulate(fit$data$death_cause[fit$data$death_seen] + 1L, length(fit$causes))
    paste0(
      "Deaths by cause: ", enumerate(paste(whole_text(counts), "of", quoted(fit$causes))), ". ",
      "Effects are on any death, unless `cause` names one."
    )
  }
}
