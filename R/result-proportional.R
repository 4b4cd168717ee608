#' Test whether the hazard ratios of each term, and of each block, are constant in time
#' @param fit A fit whose method in the engine can.
#' @param blocks Character vector. The blocks that it tests, in order.
#' @return An element of `fit_checks()`.
#' @noRd
proportional_check <- function(fit, blocks = fit$baselines) {
  own <- fit$blocks$block %in% blocks & is_ratio(fit)
  if (!any(own)) {
    return(NULL)
  }
  terms <- coefficient_terms(fit)[own]
  tested <- lapply(split(terms, in_order(fit$blocks$block[own])), function(x) {
    c(unique(x), all_terms)
  })
  result <- if (fit_status(fit) == "converged") {
    run_task(fit, "proportional_tests", arrays = list(
      terms = match(terms, terms), tested = unname(is.finite(fit$estimate$coefficients[own]))
    ))
  }
  rows <- seq_len(sum(lengths(tested)))
  statistic <- without_nan(as.double(result$statistic)[rows])
  df <- as.integer(result$df)[rows]
  table <- check_rows(
    "proportional", rep(names(tested), lengths(tested)), unlist(tested, use.names = FALSE),
    statistic, chi_square_p(statistic, df, fit), df
  )
  single <- !rows %in% cumsum(lengths(tested))
  failing <- which(stats::p.adjust(replace(table$p.value, !single, NA), "holm") < 0.05)
  list(table = table, failed = failing, finding = if (length(failing) > 0) {
    paste0(
      "These hazard ratios change with time, so each is an average over follow-up: ",
      enumerate(ticked(paste0(table$block, ":", table$term)[failing])), ". ",
      if (gives(fit, "levels") && !all(grepl("^illness$|illness_time", table$term[failing]))) {
        paste0("Stratify by a covariate that is only adjusted for, with `", level_term, "()`. ")
      },
      if (gives(fit, "transitions")) "Time ratios may fit better." else
        "Hold the fit against the data with `plot(fit, type = \"fit\")`."
    )
  })
}

# The survival package's name for the test of all terms.
all_terms <- "GLOBAL"
