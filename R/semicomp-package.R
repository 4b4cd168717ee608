#' semicomp: mediation and regression for semi-competing risks
#'
#' "Illness" is the non-terminal event and "death" the terminal one, whatever they are in a study.
#' [Scr()] describes both. The usual way runs from [scr_natural()] through
#' [summary()][summary.scr_fit] and [scr_sensitivity()] to [scr_report()], as in
#' `vignette("semicomp")`. Before a trial, [scr_power()] gives its size. For other questions,
#' `vignette("choosing", "semicomp")` helps to pick one of the other fits.
#'
#' @section Rules that all fits share:
#' * At one time, events fall in the order confounder, illness, death, censoring. Whoever falls ill
#'   at `t` is among the ill, not the healthy, for deaths at `t`. Entry falls last.
#' * Times that differ by less than `1e-10` of the larger are tied, so days and years give the same
#'   estimates.
#' * Probability is conserved. The papers write an event's mass as \eqn{e^{-\Lambda} d\Lambda},
#'   which loses mass under ties. Here a nonparametric jump \eqn{h} moves the share \eqn{h} of a
#'   state and a regression jump moves the share \eqn{1 - e^{-h}}. The two agree as the sample
#'   grows; on the test data, curves differ from those of the authors' programs by under 0.007.
#' * `set.seed()` fixes every result, whatever the order of the rows or the number of threads.
#' * A fit is plain R data. It works after [saveRDS()], in a later release, with the data gone.
#'
#' @section Conditions:
#' Errors have the class `semicomp_error` and warnings `semicomp_warning`, each with a subclass
#' for the cause, such as `semicomp_error_time` or `semicomp_warning_convergence`.
#'
#' @section Java:
#' The Java virtual machine starts at the first fit, with a heap of up to 2 GB unless
#' `options(java.parameters = "-Xmx8g")` or the like was set before, or another package has started
#' it. (rJava up to 1.0-12 sets that option to `"-Xmx512m"` as it loads, and semicomp ignores that.)
#' It uses the serial garbage collector, unless that option names another.
#' Java cannot be used in a process forked after it started, as by `parallel::mclapply()`. See
#' [scr_sitrep()] and [scr_control()].
#'
#' @importFrom rlang .data %||%
#' @keywords internal
"_PACKAGE"

#' @importFrom generics tidy
#' @export
generics::tidy

#' @importFrom generics glance
#' @export
generics::glance

#' @importFrom ggplot2 autoplot
#' @export
ggplot2::autoplot
