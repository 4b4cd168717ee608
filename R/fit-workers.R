#' Fit replicates here, or on the workers of the user's future plan
#' @param fit An `scr_fit` with its estimate.
#' @param count Integer.
#' @param times Double vector or `NULL`, as for `run_replicates()`.
#' @noRd
distribute_replicates <- function(fit, count, times) {
  parts <- shared_out(run_replicates, fit, count, times)
  if (length(parts) == 1) {
    return(parts[[1]])
  }
  join <- function(name, how) do.call(how, unname(lapply(parts, `[[`, name)))
  list(
    coefficients = join("coefficients", cbind), parameters = join("parameters", cbind),
    status = join("status", c), draws = join("draws", cbind)
  )
}

#' Do numbered pieces of work here, or on the workers of the user's future plan
#' @param run Function of a fit, of some numbers and of `times`.
#' @param fit An `scr_fit`.
#' @param count Integer.
#' @param times Any object, for `run`.
#' @return A list with the result of each share of the numbers, in order.
#' @noRd
shared_out <- function(run, fit, count, times) {
  workers <- min(plan_workers(), count)
  if (workers < 2) {
    return(list(run(fit, seq_len(count), times)))
  }
  shares <- split(seq_len(count), sort(rep_len(seq_len(workers), count)))
  home <- list(
    machine = Sys.info()[["nodename"]], version = utils::packageVersion("semicomp"),
    digest = engine_digest(), workers = workers, run = run,
    scheduled = inherits(future::plan(), scheduler_plans), java = user_java_parameters()
  )
  on_workers(lapply(shares, function(numbers) {
    list(work = replicates_on_worker, fit = fit, numbers = numbers, times = times, home = home)
  }), progress_bar(fit$control, "Workers finished", workers))
}

scheduler_plans <- paste0("batchtools_", c("template", "slurm", "sge", "lsf", "openlava", "torque"))

#' The number of workers to share replicates among
#' @noRd
plan_workers <- function() {
  # A plan can only have been set if the package is loaded.
  if (!isNamespaceLoaded("future") || future::nbrOfWorkers() < 2) {
    return(1)
  }
  if (inherits(future::plan(), c("multicore", "batchtools_multicore"))) {
    warn(
      "fork", "The future plan forks this process, and Java would hang in the copies, so the ",
      "replicates run on this process's threads. Use `plan(multisession)` or `plan(cluster)`."
    )
    return(1)
  }
  min(future::nbrOfWorkers(), 100)
}

#' Run one future per job and collect their values
#' @param jobs List of named lists: the function `work` and its four arguments.
#' @param progress `NULL`, or a list from `progress_bar()`.
#' @noRd
on_workers <- function(jobs, progress) {
  call <- quote(work(fit, numbers, times, home))
  bar <- if (!is.null(progress)) cli::cli_progress_bar(progress$name, total = progress$total)
  tryCatch(
    {
      futures <- lapply(jobs, function(job) {
        future::future(call, substitute = FALSE, globals = job, packages = "semicomp")
      })
      lapply(futures, function(future) {
        value <- future::value(future)
        if (!is.null(bar)) cli::cli_progress_update(id = bar)
        value
      })
    },
    error = function(e) {
      if (inherits(e, "semicomp_error")) stop(e)
      abort(
        "worker", "A worker of the future plan died or could not do its share of the replicates.\n",
        "Check that every worker has semicomp, Java 17 and enough memory, then set the plan ",
        "again; or use `plan(sequential)`.\nThe plan said: ", conditionMessage(e)
      )
    }
  )
}

#' @param fit,numbers,times As for `run_replicates()`.
#' @param home List that describes the process which asked, and what it wants to `run`.
#' @noRd
replicates_on_worker <- function(fit, numbers, times, home) {
  if (utils::packageVersion("semicomp") != home$version) {
    abort(
      "worker", "A worker has semicomp ", format(utils::packageVersion("semicomp")), ", not ",
      format(home$version), ".\nInstall the same version everywhere."
    )
  }
  if (!identical(engine_digest(), home$digest)) {
    abort(
      "worker", "A worker has another build of semicomp's engine, so its replicates could differ.",
      "\nInstall the package everywhere from the same source, and start the workers again."
    )
  }
  inherit_java_parameters(home$java)
  fit$control$threads <- worker_threads(fit$control$threads, home)
  fit$control$progress <- FALSE
  home$run(fit, numbers, times)
}

#' A worker's share of the cores
#' @param threads Integer. The threads that the user allowed.
#' @param home List that describes the process which asked.
#' @noRd
worker_threads <- function(threads, home) {
  # A scheduler says which cores are this job's, even on the node that submitted it.
  if (home$scheduled) {
    return(default_threads())
  }
  # A cluster may have a worker on every core.
  if (Sys.info()[["nodename"]] == home$machine) max(1L, threads %/% home$workers) else
    getOption("semicomp.threads", 1L)
}
