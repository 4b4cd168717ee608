#' The power of a trial for its total, direct and indirect effects
#'
#' Simulates trials of each size, analyses each as `scr_natural(~ 1)` would, and counts how often
#' the two-sided test of an effect rejects. `print()` adds the sizes that reach 80% and 90%, and
#' `plot()` draws the power against the size.
#'
#' A sample cannot be analysed at a time past the follow-up of one of its arms, or if an effect has
#' no standard error, or needs the ill of an arm in which nobody fell ill. It counts as not
#' rejecting, and a warning says how many there were.
#'
#' The size for a power is interpolated between those that were tried, with the power's normal
#' quantile linear in the root of the size. Outside them, or beside a power too near 1 to read, it
#' follows that rule from the nearest and is marked: confirm it. That is not done from a size at
#' which over 5% of samples failed. Under an effect of zero the power is the test's size.
#'
#' `set.seed()` fixes the result, for any number of threads or workers of a `future` plan.
#'
#' @param x A [scr_design()]. Or a fit of two arms, without delayed entry, that
#'   [simulate()][simulate.scr_fit] takes, such as that of a pilot trial. Its estimates are then
#'   taken as true, its subjects are randomized anew to equal arms, and the analysis adjusts for no
#'   covariate. For the methods, the result of `scr_power()`.
#' @param n Integer vector. The total numbers of subjects, each at least 4.
#' @param times Numeric vector. When the effects are tested.
#' @param nsim Integer. The number of trials of each size.
#' @param level Number. One minus the tests' significance level.
#' @param ... Named arguments of the analysis: `scale`, `reference`, `outcome`, `split` and
#'   `measure` as in [scr_effects()], and `clock` and `control` as in [scr_natural()]. For the
#'   methods, nothing.
#' @param object The result of `scr_power()`.
#' @param labels Named character vector. Your words, as in [plot()][plot.scr_fit].
#' @return A data frame of class `scr_power`, with the columns `n`, `effect`, `time`, `truth`,
#'   `power`, its Monte Carlo `std.error`, and the number of samples that `failed`. The error of a
#'   power of 0 or 1 is that of a power of `2 / (nsim + 4)`.
#' @examples
#' design <- scr_design(
#'   rates = c(illness = 0.2, death = 0.03, death_after = 0.6),
#'   ratios = c(illness = 0.6, death = 1, death_after = 1), follow_up = 4, accrual = 2
#' )
#' set.seed(1)
#' scr_power(design, n = c(200, 400), times = 4, nsim = 200)
#' @export
scr_power <- function(x, n, times, nsim = 1000, level = 0.95, ...) {
  if (missing(n) || missing(times) || is.null(times)) {
    abort("argument", "The power depends on `n` and `times`.\nGive the sizes, and when to test.")
  }
  arguments <- list(...)
  asked <- c("scale", "reference", "outcome", "split", "measure")
  check_names(names(arguments) %||% character(length(arguments)), c(asked, "clock", "control"))
  source <- power_source(x, arguments[["control"]] %||% scr_control())
  check_limit("sizes", length(n), "A handful are enough for a curve.")
  sizes <- sort(
    unique(vapply(if (length(n) > 0) n else list(n), check_count, 0L, "n", 4, limits[["rows"]]))
  )
  nsim <- check_count(nsim, "nsim", 1, limits[["replicates"]])
  request <- do.call(read_request, c(
    list(source, times, usual_estimand(source), level = level),
    arguments[names(arguments) %in% asked]
  ))
  request$times <- sort(unique(request$times))
  if (any(is_later(request$times, source$follow_up) | request$times == 0)) {
    abort(
      "argument", "Nothing has happened at time 0, and nobody is followed past time ",
      number_text(source$follow_up, 6), ".\nGive `times` between those",
      if (is_design(x)) ", or a longer `follow_up`", "."
    )
  }
  clock <- check_clock(arguments[["clock"]] %||% "study")
  check_result_size(as.double(nsim) * 64, request$times)
  check_heap(working_size(source, 1) + 150 * max(sizes) * min(nsim, source$control$threads))
  truth <- effect_frame(source, request)
  source$seed <- sample.int(.Machine$integer.max, 1)
  result <- do.call(rbind, lapply(sizes, function(size) {
    p <- simulated_p(source, request, clock, size, nsim)
    power <- rowSums(p < 1 - level, na.rm = TRUE) / nsim
    labels <- attr(p, "labels")
    # Agresti and Coull's (1998) share, where the plain one would claim no Monte Carlo error.
    share <- ifelse(power %in% 0:1, 2 / (nsim + 4), power)
    data.frame(
      n = size, labels, power, std.error = sqrt(share * (1 - share) / nsim),
      failed = rowSums(is.na(p)),
      truth = truth$estimate[match(do.call(paste, labels), paste(truth$effect, truth$time))]
    )[c("n", "effect", "time", "truth", "power", "std.error", "failed")]
  }))
  if (any(result$failed > 0)) warn("power", failed_samples_text(result, nsim))
  structure(result, class = c("scr_power", "data.frame"), about = list(
    nsim = nsim, request = request[c(asked, "level", "mirrored")],
    remark = confounded_truth_text(source)
  ))
}

#' @param x,control Any objects. The user's.
#' @noRd
power_source <- function(x, control) {
  if (!inherits(control, "scr_control")) {
    abort_argument("control", "the result of `scr_control()`", control)
  }
  source <- open_drawn(x, "`scr_power()`")
  if (is_pooled(source) || length(source$arms) != 2 || starts_late(source)) {
    abort(
      "fit",
      "`scr_power()` plans a trial of two arms that are followed from the start.\nGive it a ",
      "`scr_design()`, or one mediation fit such as `scr_natural()`, with a `treatment` of two ",
      "values and no `entry` or `from`."
    )
  }
  source$control[c("threads", "progress")] <- control[c("threads", "progress")]
  source
}

#' The p-values of simulated trials
#' @param source From `power_source()`, with its `seed`.
#' @param request List from `read_request()`.
#' @param clock String.
#' @param size,nsim Integers.
#' @return A matrix with a column for each trial, whose rows have the attribute `labels`.
#' @noRd
simulated_p <- function(source, request, clock, size, nsim) {
  request$estimands <- "hazard"
  analysis <- for_request(list(), request)
  options <- c(analysis$options[c("worlds", "outcome")], list(
    method = "natural", estimands = I("hazard"), clock = clock, area = request$scale == "rmst",
    threads = 1
  ))
  names(options) <- paste0("analysis_", names(options))
  parts <- shared_out(analysed_samples, source, nsim, list(
    options = c(options, size = size), at = request$times
  ))
  each <- function(name) matrix(unlist(lapply(parts, `[[`, name), use.names = FALSE), ncol = nsim)
  worlds <- world_count(analysis)
  times <- length(request$times)
  covariance <- aperm(array(each("covariance"), c(times * worlds, worlds, nsim)), c(1, 3, 2))
  values <- list(
    estimate = as.vector(each("values")), covariance = matrix(covariance, ncol = worlds)
  )
  # A world needs the ill of its arm of death if its arm of illness has any.
  arms <- world_arms(analysis$worlds) + 2
  ill <- rbind(FALSE, each("illnesses") > 0)
  unknown <- ill[arms[, "illness"], ] & !ill[arms[, "death_after"], ] &
    !request$outcome %in% c("illness", "death_healthy")
  late <- outer(request$times, apply(each("follow_up"), 2, min), is_later)
  values$estimate[rep(unknown, each = times) | late[rep(seq_len(times), worlds), ]] <- NA
  sums <- split_effects(analysis, request)
  p <- lapply(sums, function(sum) {
    parts <- lapply(match(sum, analysis$worlds), function(world) {
      at <- seq_len(times) + times * (world - 1 + worlds * rep(seq_len(nsim) - 1, each = times))
      list(at = at, world = rep(world, length(at)))
    })
    whole <- largest_value(analysis, request$times, request$scale)
    effect <- signed_sum(values, parts, contrast_link(request, whole))
    matrix(wald_p(effect$estimate, sqrt(effect$variance)), times)
  })
  labels <- data.frame(effect = rep(names(sums), each = times), time = request$times)
  structure(do.call(rbind, unname(p)), labels = labels)
}

#' @param source From `power_source()`.
#' @param numbers Integer vector. The samples'.
#' @param work List of the `options`, and of the times `at` which curves are wanted.
#' @noRd
analysed_samples <- function(source, numbers, work) {
  inputs <- drawing_inputs(source)
  name <- paste("Trials of", whole_text(work$options$size))
  run_task(
    source, "analyses", c(work$options, inputs$options),
    c(inputs$arrays, list(samples = numbers, at = work$at)),
    progress_bar(source$control, name, length(numbers))
  )
}
