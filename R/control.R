#' Settings for the computation
#'
#' @param threads Integer. Java threads for replicates and starts, and from 20,000 subjects for the
#'   parts of one AFT, Cox frailty or interventional fit. The default is
#'   `getOption("semicomp.threads")`, else the cores available, and at most 2 under `R CMD check`.
#'   Results do not depend on it.
#' @param tolerance Number. An iteration stops when its last pass changed no parameter by more than
#'   this, with covariates on a standard scale and hazards and variances on the log scale. A
#'   replicate of an EM algorithm stops at 100 times this, but never above `1e-4` on that account.
#' @param max_iterations Integer. The passes after which an iteration is declared not to converge.
#' @param starts Integer. The number of starts that [scr_strata()] tries.
#' @param bootstrap String or `NULL`. `"resample"` draws clusters with replacement, within arm
#'   unless a cluster spans both; `"weights"` gives each a standard exponential weight. `NULL` means
#'   the first for the mediation fits and the second for the regression fits.
#' @param progress Logical or `NULL`. Whether long jobs show a progress bar; `NULL` means in
#'   interactive use. A knitted document never shows one.
#' @param few_clusters Logical. Whether fewer than 40 clusters get the correction below.
#' @param same_day_gap Number or `NULL`. A smooth hazard cannot give a death at the very time of the
#'   illness, so [scr_aft()], [scr_parametric()] and [scr_bayes()] move such an illness this much
#'   earlier. `NULL` means half of the times' resolution, which is the lowest decile of the gaps
#'   between distinct times: half a day for most data in days.
#' @param accuracy Number from 0 to 0.01. The error allowed in a risk that is averaged over many
#'   subjects; 0 is exact. See below.
#' @param legacy_bands Logical. Whether bands from analytic errors are those of releases before
#'   0.7.0, which are too narrow for a weak indirect effect and too wide for a ratio of small risks.
#'
#' @section Averages over subjects:
#' Carrying every distinct subject through every jump of the hazards costs their product. Past a
#' million, similar subjects and close times are merged, ever more finely until no risk moves by
#' `accuracy`. What serves only a standard error, a replicate or a slope, is found more roughly.
#' That moves most errors by under 1%, and the rest by up to about 5%, which is the Monte Carlo
#' error of 200 replicates. The robust estimator needs each subject's own value, so it merges times
#' alone, past 50 million: at the default that errs by under a tenth of a standard error. The
#' parametric family has no jumps, and merges over 3,072 distinct subjects into 512 groups. With
#' `accuracy = 0` nothing is merged, however long that takes.
#'
#' @section Few clusters:
#' With under 40 clusters, a fit that has a formula for its standard errors takes them from the
#' jackknife instead, which refits it without each cluster in turn. With \eqn{G} clusters, a
#' bootstrap's variance is multiplied by \eqn{(G + 1) / (G - 1)}. Limits and Wald tests then use the
#' t distribution on \eqn{G - 1} degrees of freedom. `few_clusters = FALSE` gives sandwich or plain
#' bootstrap errors and normal limits, which with 14 clusters reject a true null about twice as
#' often as they should.
#'
#' @section Failed replicates:
#' A replicate starts from the full-data fit. It fails if it does not converge or runs off to
#' infinity. Failures are counted and never replaced. When more than 5% fail, intervals carry a
#' warning; when more than 25% do, they are `NA`.
#'
#' @section Several machines:
#' If a [future::plan()] with several workers is set, replicates are split among them, each with its
#' own Java. The result is the same as on one machine with the same kind of processor. Workers on
#' this machine share `threads`; a scheduler's job uses the cores that it was given; a remote
#' cluster worker uses one thread unless its `semicomp.threads` option says more. A plan that forks
#' gets a warning and is not used. Ctrl-C returns to the prompt but leaves workers to finish their
#' share. Workers take the caller's `java.parameters` unless they have their own or have already
#' started Java. For Slurm the package has a template:
#'
#' ```
#' future::plan(
#'   future.batchtools::batchtools_slurm,
#'   template = system.file("templates", "slurm.tmpl", package = "semicomp"),
#'   workers = 10, resources = list(ncpus = 8, memory = "4gb")
#' )
#' fit <- scr_aft(formula, data, replicates = 2000)
#' ```
#'
#' @section Limits:
#' A fit takes up to 10 million rows, 500 model columns and 10,000 strata per part, 100,000
#' replicates and 2 billion stored numbers (replicates times parameters, baseline jumps included); a
#' result takes up to 10,000 distinct times and 20 million rows. Work that cannot fit in Java's heap
#' is refused with the size that it needs.
#'
#' @return A list of class `scr_control`, for the `control` argument of any fit.
#' @examples
#' scr_natural(Scr(time1, event1, time2, event2) ~ 1, scr_example("colon"), "trt",
#'   replicates = 50, control = scr_control(threads = 1, bootstrap = "weights")
#' )
#' @export
scr_control <- function(threads = NULL, tolerance = 1e-6, max_iterations = 2000, starts = 50,
                        bootstrap = NULL, progress = NULL, few_clusters = TRUE,
                        same_day_gap = NULL, accuracy = 1e-6, legacy_bands = FALSE) {
  if (!is.null(bootstrap)) check_choice(bootstrap, "bootstrap", c("resample", "weights"))
  if (!is.null(progress)) check_flag(progress, "progress")
  if (!is.null(same_day_gap)) same_day_gap <- check_between(same_day_gap, "same_day_gap", 0, Inf)
  structure(
    list(
      threads = check_count(threads %||% default_threads(), "threads", 1, 1024),
      tolerance = check_between(tolerance, "tolerance", 0, 1),
      max_iterations = check_count(max_iterations, "max_iterations", 1),
      starts = check_count(starts, "starts", 1, 1e4),
      bootstrap = bootstrap,
      progress = progress,
      few_clusters = check_flag(few_clusters, "few_clusters"),
      same_day_gap = same_day_gap,
      accuracy = check_within(accuracy, "accuracy", 0, 0.01),
      legacy_bands = check_flag(legacy_bands, "legacy_bands")
    ),
    class = "scr_control"
  )
}

#' @noRd
default_threads <- function() {
  engine$cores <- engine$cores %||% unname(parallelly::availableCores())
  threads <- check_count(getOption("semicomp.threads", engine$cores), "semicomp.threads", 1, 1024)
  limited <- !Sys.getenv("_R_CHECK_LIMIT_CORES_") %in% c("", "false", "FALSE")
  if (limited || nzchar(Sys.getenv("_R_CHECK_PACKAGE_NAME_"))) min(threads, 2L) else threads
}

#' The progress bar for a job, or `NULL` if none is wanted
#' @param control An `scr_control`.
#' @param name String.
#' @param total Integer.
#' @noRd
progress_bar <- function(control, name, total) {
  if ((control$progress %||% interactive()) && !isTRUE(getOption("knitr.in.progress"))) {
    list(name = name, total = total)
  }
}
