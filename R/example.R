#' Example data from the survival package
#'
#' Reshapes a data set of the survival package to one row per subject. Times are in days.
#'
#' * `"colon"`: [survival::colon], a trial of adjuvant therapy for colon cancer. The 619 subjects of
#'   the arms `Obs` (control) and `Lev+5FU`; illness is recurrence.
#' * `"colon3"`: all 929 subjects of that trial, with its third arm `Lev`.
#' * `"myeloid"`: [survival::myeloid], data modelled on a trial in acute myeloid leukaemia. Arms `A`
#'   (control) and `B`; illness is relapse, and `time_l` and `event_l` are stem cell transplant.
#' * `"rotterdam"`: the 1,546 node-positive patients of [survival::rotterdam], a breast cancer
#'   cohort; illness is relapse. No time is moved, so a fit warns of the patients whose follow-up
#'   for relapse ended before that for death.
#'
#' @param name String. `"colon"`, `"colon3"`, `"myeloid"` or `"rotterdam"`.
#' @return A data frame with `time1`, `event1`, `time2`, `event2`, the factor `trt` for the
#'   trials, and the covariates under their own names.
#' @examples
#' head(scr_example("colon"))
#' @export
scr_example <- function(name) {
  check_choice(name, "name", c("colon", "colon3", "myeloid", "rotterdam"))
  # Loading the survival namespace for its data would take longer than an analysis.
  sets <- new.env()
  utils::data(list = "cancer", package = "survival", envir = sets)
  data <- switch(name,
    colon = example_colon(sets$colon %||% survival::colon, "Lev"),
    colon3 = example_colon(sets$colon %||% survival::colon),
    myeloid = example_myeloid(sets$myeloid %||% survival::myeloid),
    rotterdam = example_rotterdam(sets$rotterdam %||% survival::rotterdam)
  )
  rownames(data) <- NULL
  data
}

#' @param colon Data frame with two rows per subject.
#' @param without String or `NULL`. An arm to leave out.
#' @noRd
example_colon <- function(colon, without = NULL) {
  colon <- colon[!colon$rx %in% without, ]
  recurrence <- colon[colon$etype == 1, ]
  death <- colon[colon$etype == 2, ]
  death <- death[match(recurrence$id, death$id), ]
  data.frame(
    id = death$id, time1 = recurrence$time, event1 = recurrence$status,
    time2 = death$time, event2 = death$status, trt = droplevels(death$rx),
    death[setdiff(names(death), c("id", "study", "rx", "time", "status", "etype"))]
  )
}

#' @param myeloid Data frame in which the time of an event that did not happen is missing.
#' @noRd
example_myeloid <- function(myeloid) {
  until <- function(time) ifelse(is.na(time), myeloid$futime, time)
  data.frame(
    id = myeloid$id, time1 = until(myeloid$rltime), event1 = as.integer(!is.na(myeloid$rltime)),
    time2 = myeloid$futime, event2 = myeloid$death,
    time_l = until(myeloid$txtime), event_l = as.integer(!is.na(myeloid$txtime)),
    trt = factor(myeloid$trt), myeloid[intersect(c("sex", "flt3"), names(myeloid))]
  )
}

#' @param rotterdam Data frame.
#' @noRd
example_rotterdam <- function(rotterdam) {
  rotterdam <- rotterdam[rotterdam$nodes > 0, ]
  data.frame(
    pid = rotterdam$pid, time1 = rotterdam$rtime, event1 = rotterdam$recur,
    time2 = rotterdam$dtime, event2 = rotterdam$death,
    rotterdam[setdiff(names(rotterdam), c("pid", "rtime", "recur", "dtime", "death"))]
  )
}
