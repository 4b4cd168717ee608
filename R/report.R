#' Write the report of a fit
#'
#' Renders the analysis that was run as a draft of a paper. A fit with effects gets the mediation
#' report: the answer, the assumed causal diagram, the subjects, the effects, how treatment relates
#' to illness and illness to death, checks, sensitivity analyses and methods. A regression gets its
#' ratios and predictions instead. Shaded paragraphs mark what only the authors can write.
#'
#' The sensitivity analyses fit the same data again, with as many replicates, on the other clock or
#' with and without a frailty. To edit the text or add to it, start from the same templates by
#' `rmarkdown::draft("paper.Rmd", "mediation", "semicomp")`, or `"regression"`, and give the fit as
#' their parameter `fit`. The rmarkdown package and pandoc are needed.
#'
#' @param fit A fit, or fits pooled by [scr_pool()].
#' @param file String. A path that ends in `.html`, or in `.docx` for Word.
#' @param times Numeric vector or `NULL`. The times of the table of effects, of which the answer is
#'   for the last. The default is the last round time with a [fair number at risk][scr_at_risk].
#' @param labels Named character vector. Your words, as in [plot()][plot.scr_fit].
#' @param overwrite Logical. Whether to replace a file that exists.
#' @return The file's path, invisibly.
#' @seealso [scr_table()] for the table alone.
#' @examplesIf requireNamespace("rmarkdown", quietly = TRUE) && rmarkdown::pandoc_available()
#' fit <- scr_natural(Scr(time1, event1, time2, event2) ~ 1, scr_example("colon"), "trt")
#' scr_report(fit, tempfile(fileext = ".html"), 1825, c(illness = "recurrence", time = "days"))
#' @export
scr_report <- function(fit, file, times = NULL, labels = NULL, overwrite = FALSE) {
  opened <- with_labels(open_pooled(fit, what = "`scr_report()`"), labels)
  format <- report_format(if (!missing(file)) file, check_flag(overwrite, "overwrite"))
  if (!is.null(times)) times <- check_report_times(opened, times)
  mediation <- gives(opened, "effects")
  if (!mediation) check_report_terms(opened)
  if (!requireNamespace("rmarkdown", quietly = TRUE) || !rmarkdown::pandoc_available("2.0")) {
    abort("package", "`scr_report()` needs the package rmarkdown, and pandoc.\nInstall them.")
  }
  # Nothing is written beside the file, and a report that fails leaves an older one whole.
  draft <- file.path(withr::local_tempdir(), "report.Rmd")
  template <- if (mediation) "mediation" else "regression"
  file.copy(copy.mode = FALSE, to = draft, system.file(
    "rmarkdown", "templates", template, "skeleton", "skeleton.Rmd", package = "semicomp"
  ))
  withr::local_options(knitr.duplicate.label = "allow")
  made <- withr::with_preserve_seed(rmarkdown::render(
    draft, format, params = list(fit = fit, times = times, labels = labels),
    envir = new.env(parent = baseenv()), quiet = TRUE
  ))
  if (!suppressWarnings(file.copy(made, file, overwrite))) {
    abort("file", quoted(file), " could not be written.\nClose it, or choose another `file`.")
  }
  invisible(file)
}

#' The format that a file's ending asks for, if the file can be written
#' @param file Any object. The user's.
#' @param overwrite Logical.
#' @noRd
report_format <- function(file, overwrite) {
  formats <- c(html = "html_document", htm = "html_document", docx = "word_document")
  if (!is_string(file) || !grepl("[.](html?|docx)$", file, ignore.case = TRUE)) {
    abort_argument("file", "a path that ends in \".html\" or \".docx\"", file)
  }
  if (!dir.exists(dirname(file)) || file.access(dirname(file), 2) != 0 || dir.exists(file)) {
    abort(
      "file", quoted(file), " is no file in a folder that can be written to.\nGive one that is."
    )
  }
  if (file.exists(file) && !overwrite) {
    abort("file", quoted(file), " exists.\nGive `overwrite = TRUE`, or another `file`.")
  }
  formats[[tolower(sub(".*[.]", "", file))]]
}

#' @param fit An `scr_fit`.
#' @param times Any object. The user's.
#' @noRd
check_report_times <- function(fit, times) {
  times <- read_requested_times(times, fit)
  late <- is_later(times, fit$follow_up) & !gives(fit, "extrapolation")
  if (any(late | !is_later(times, start_time(fit))) || length(unique(times)) > 12) {
    span <- number_text(c(start_time(fit), fit$follow_up), 6)
    abort_argument("times", paste("up to 12 times after", span[1], "and up to", span[2]), times)
  }
  times
}
