# What the report templates call. A drafted report sources this file, so these names, their
# arguments and the parts of their results stay in later releases.
report_formula <- asNamespace("semicomp")$report_formula
mediation_report <- asNamespace("semicomp")$mediation_report
regression_report <- asNamespace("semicomp")$regression_report

#' Call a fitting function with the arguments that are given, from the report's seed
#' @param name String. The function's.
#' @param arguments Named list.
#' @param seed Integer.
fit_by <- function(name, arguments, seed) {
  set.seed(seed)
  do.call(getExportedValue("semicomp", name), Filter(Negate(is.null), arguments))
}

#' Plot a report's fit. Its warnings are in the caption and under the checks.
#' @param report List from `mediation_report()` or `regression_report()`.
#' @param ... Arguments of `plot()`.
report_plot <- function(report, ...) {
  plot <- suppressWarnings(plot(report$fit, ...), classes = "semicomp_warning")
  if (is.null(plot$data[["time"]])) plot else plot + ggplot2::labs(x = report$fit$report_axis)
}
