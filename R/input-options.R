#' Which fit takes which option
#'
#' @eval c("@description", options_markdown())
#' @details
#' Any options of one row go together. A second row for a function shows what one of its arguments
#' rules out. A confounder at visits also rules out a frailty. Whatever a fit does not take is
#' refused, with the name of one that does.
#'
#' * **Arms** means more than two, with `untreated`.
#' * **Entry**, **visits** and **causes** are `entry`, `last_healthy` and `cause` in [Scr()].
#' * **Strata** and **onset** are the terms `strata()` and `illness_time`.
#' * **Clock** is `clock = "reset"`; [scr_strata()] always has that clock.
#' * **Weights** are `weights` and `cluster`.
#' * **Parts** is a formula with a part for each transition.
#' * **Confounder** is an event, or a level at visits, that follows treatment.
#' * **Changing** means covariates that change between start-stop rows.
#' * **Formula** means standard errors without replicates.
#' @name scr_options
NULL

option_needs <- c(
  Arms = "untreated", Entry = "entry", Visits = "visits", Causes = "causes", Strata = "levels",
  Onset = "timed", Clock = "clock", Weights = "weighted", Parts = "transitions",
  Confounder = "confounder", Changing = "episodes", Formula = "analytic"
)

#' The options of each fit, from the rules by which calls are refused
#' @return A logical matrix.
#' @noRd
options_table <- function() {
  do.call(rbind, lapply(all_fitters(), function(fitter) {
    own <- traits(structure(list(), class = fitter))
    met <- vapply(option_needs, meets, NA, fitter = fitter) |
      (option_needs == "analytic" & own$analytic)
    rows <- lapply(c(list(NULL), own$lacks), function(lacking) met & !option_needs %in% lacking)
    do.call(rbind, stats::setNames(rows, paste0(fitter, "(", c("", names(own$lacks)), ")")))
  }))
}

#' @noRd
options_markdown <- function() {
  table <- options_table()
  line <- function(cells) paste0("| ", paste(cells, collapse = " | "), " |")
  c(
    line(c("Fit", colnames(table))), line(c("---", rep(":-:", ncol(table)))),
    apply(cbind(ticked(rownames(table)), ifelse(table, "yes", "no")), 1, line)
  )
}
