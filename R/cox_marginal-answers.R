# This method's answers to the questions in generics.R.
# nolint start: object_name_linter, object_length_linter.

#' @export
traits.scr_cox_marginal <- function(fit) {
  new_traits(
    "Marginalized Cox illness-death model", regression_gives,
    name = "Marginalized Cox", size = c(subject = 50, cell = 1), likelihood = FALSE,
    ratio = "Marginal hazard ratio",
    reading = paste(
      "Hazard ratios are averaged over the frailty; those of death after illness only for illness",
      "at time zero."
    ),
    why_not = lapply(c(effects = 1, confounding = 1, exposures = 1), function(what) {
      "Its hazards are averaged over the frailty in one world, so they cannot be mixed between two."
    })
  )
}

#' @export
fit_facts.scr_cox_marginal <- function(fit) frailty_text(fit)

#' @export
fit_checks.scr_cox_marginal <- function(fit) {
  statistic <- without_nan(run_task(fit, "onset_test")$values)
  table <- check_rows("clock", "death_after", "study", statistic)
  clock <- list(table = table, failed = 1, finding = if (isTRUE(table$p.value < 0.05)) {
    paste0(
      "Death after illness depends on when the illness came otherwise than this model says (p ",
      p_relation(table$p.value), "). It has no other clock: try `scr_cox(clock = \"reset\")`."
    )
  })
  list(clock, proportional_check(fit))
}

#' @export
proportional_blocks.scr_cox_marginal <- function(fit) transitions[1:2]

#' @export
account.scr_cox_marginal <- function(fit) {
  regression_account(fit, "marginally proportional hazards", "unspecified", c(
    `Gorfine et al., 2021` = paste(
      "Gorfine M, Keret N, Ben Arie A, Zucker D, Hsu L (2021). Marginalized frailty-based",
      "illness-death model: application to the UK-Biobank survival data. *Journal of the American",
      "Statistical Association* 116, 1155-1167."
    )
  ))
}

#' @export
variations.scr_cox_marginal <- function(fit) {
  list(`Without the frailty` = function(fit) {
    fit$method <- "cox"
    fit$options <- list(frailty = FALSE, clock = "study", ties = "breslow")
    structure(fit, class = c("scr_cox", "scr_fit"))
  })
}
# nolint end
