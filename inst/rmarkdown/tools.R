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

#' A function that numbers the captions of tables and figures as they come
#'
#' It takes their text in Markdown. With a `figure`, it gives that of the chunk option `fig.cap`,
#' followed by the plot's own caption.
report_captions <- function() {
  counts <- c(Table = 0, Figure = 0)
  function(..., figure = NULL) {
    kind <- if (is.null(figure)) "Table" else "Figure"
    counts[[kind]] <<- counts[[kind]] + 1
    own <- asNamespace("semicomp")$as_markdown(figure$labels$caption)
    text <- paste(
      c(paste0("**", kind, " ", counts[[kind]], ".**"), paste0(...), own), collapse = " "
    )
    if (is.null(figure)) report_block("caption", "Table Caption", text) else text
  }
}

#' A plot without the caption that `report_captions()` has taken over
#' @param figure A ggplot.
report_figure <- function(figure) figure + ggplot2::labs(caption = NULL)

#' A marked place for what only the authors know
#' @param ... Strings.
for_authors <- function(...) {
  report_block("authors", "For Authors", paste("**For the authors.**", ...))
}

#' @param class,style Strings. The block's class in HTML, and its style in Word.
#' @param text String of Markdown.
report_block <- function(class, style, text) {
  paste0("::: {.", class, " custom-style=\"", style, "\"}\n", text, "\n:::")
}

#' Print how a report's fit was made, and with what
#' @param params List. The report's parameters.
report_versions <- function(params) {
  fit <- params[["fit"]]
  if (is.null(fit)) {
    writeLines(paste0("The seed was ", params$seed, "."))
  } else if (inherits(fit, "scr_pool")) {
    writeLines(c(
      paste("Each of", length(fit$fits), "imputed data sets was fitted as the first:"),
      deparse(fit$fits[[1]]$call, 70), "The fits were then pooled by scr_pool().", ""
    ))
  } else {
    writeLines(c(deparse(fit$call, 70), ""))
  }
  semicomp::scr_sitrep()
}
