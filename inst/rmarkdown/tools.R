# What the report templates call. A drafted report sources this file, so these names, their
# arguments and the parts of their results stay in later releases.
report_formula <- asNamespace("semicomp")$report_formula
mediation_report <- asNamespace("semicomp")$mediation_report
regression_report <- asNamespace("semicomp")$regression_report

#' A function that makes a fit from the report's seed, with any arguments changed
#' @param name String. The fitting function's.
#' @param seed Integer.
#' @param arguments Named list. Those that are `NULL` or at their usual value are left out.
report_fitter <- function(name, seed, arguments) {
  usual <- list(clock = "study", estimator = "weighted", frailty = TRUE)
  function(..., fitter = name) {
    arguments[names(list(...))] <- list(...)
    given <- !mapply(identical, arguments, usual[names(arguments)])
    set.seed(seed)
    do.call(getExportedValue("semicomp", fitter), arguments[given])
  }
}

#' Plot a report's fit. Its warnings are in the caption and under the checks.
#' @param report List from `mediation_report()` or `regression_report()`.
#' @param ... Arguments of `plot()`.
report_plot <- function(report, ...) {
  plot <- suppressWarnings(plot(report$fit, ...), classes = "semicomp_warning")
  if (is.null(plot$data[["time"]])) plot else plot + ggplot2::labs(x = report$fit$report_axis)
}
