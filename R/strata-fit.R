#' Mediation within principal strata
#'
#' Treats the population as a mixture of three latent strata: those who would fall ill before death
#' in either arm (`always`), only as controls (`prevented`), or in neither (`never`). Direct and
#' indirect effects exist among the first; the other two have a total effect.
#'
#' @inheritParams fit-arguments
#' @param prior_sd Number or `NULL`. The standard deviation of a normal prior on every coefficient,
#'   with the covariates centred and scaled to unit standard deviation. `Inf` means none, which is
#'   the paper's estimator. `NULL` means none where the data allow it, and otherwise 2.5.
#' @param init Named numeric vector or `NULL`. Starting coefficients, named as `coef()` names them;
#'   those left out start at 0. It replaces the search for a start.
#'
#' @section Method:
#' Membership is multinomial logistic in the covariates, against `never` (blocks `member.always` and
#' `member.prevented`). Three unspecified baselines are each shared by two proportional hazards:
#'
#' | Baseline | With a treatment term | With an intercept |
#' |---|---|---|
#' | Time to illness | `always.illness` | `prevented.illness` (controls) |
#' | Gap from illness to death | `always.gap` | `prevented.gap` (controls) |
#' | Time to death without illness | `never.death` | `prevented.death` (treated) |
#'
#' The nonparametric maximum likelihood estimate is found by an accelerated EM. Sample averages
#' weight each subject by their probability of the stratum. The model assumes that treatment makes
#' nobody susceptible (see [scr_check()] and [scr_monotonicity()]), that the covariates and
#' stratum account for all dependence between the time to illness and the gap, and that the
#' proportional hazards hold. Among controls the two susceptible strata are told apart only through
#' the covariates, so there must be some. `plot(fit, type = "fit")` compares the model with
#' Kaplan-Meier.
#'
#' @section Several maxima, and divergence:
#' Both are usual on real data. The first start is the paper's (all coefficients 0). Half of the
#' `starts` in [scr_control()] are drawn around that and the rest around the best maxima found, all
#' from a fixed stream, so the estimate depends on neither the seed nor the order of the rows. The
#' highest is kept, on the penalised value if there is a prior; [logLik()] is never penalised. No
#' search can promise the highest of all.
#'
#' [scr_solutions()] lists the maxima. The fit warns if one within 2 units of the best changes an
#' effect by more than 0.05, since intervals do not fully allow for that. Each replicate climbs from
#' the fit, from those rivals and from the paper's start, and keeps the highest. With `init` it
#' climbs from the fit alone, so standard errors describe that maximum only and are too small.
#'
#' Without a prior, a linear predictor that spans more than 25, or along which the likelihood has
#' become flat, counts as divergence, in the fit and in each replicate. A prior keeps every maximum
#' finite, but a very wide one only hides the problem.
#'
#' By default the model is fitted without a prior and tried on 20 replicates from a fixed stream. If
#' the fit or more than one of those fails to converge, it is fitted with `prior_sd = 2.5`, and a
#' warning says so. The choice depends on neither the seed nor `replicates`. With `init` the default
#' is no prior.
#'
#' @section Departures from the paper:
#' Effects conserve probability, are on the risk scale by default (the paper's are those of
#' `scale = "survival"`), and allow ties and gaps of zero. The search and the prior are additions.
#'
#' @return A fit of class `scr_strata` and `scr_fit`, for [scr_effects()], [scr_curves()],
#'   [scr_baseline()], [scr_monotonicity()], [predict()][predict.scr_fit], [coef()][coef.scr_fit],
#'   [summary()][summary.scr_fit] and [plot()][plot.scr_fit].
#' @references Gao F, Xia F, Chan KCG. Defining and estimating principal stratum specific natural
#'   mediation effects with semi-competing risks data. *Statistica Sinica*.
#' @examples
#' set.seed(1)
#' trial <- scr_simulate("strata", 1000)
#' scr_strata(Scr(time1, event1, time2, event2) ~ x1 + x2, trial, "trt",
#'   replicates = 20, control = scr_control(starts = 4)
#' )
#' @export
scr_strata <- function(formula, data, treatment, treated = NULL, prior_sd = NULL, init = NULL,
                       replicates = 200, ..., subset = NULL, weights = NULL, cluster = NULL,
                       na.action = stats::na.omit, # nolint: object_name_linter.
                       control = scr_control()) {
  fit <- new_fit("strata", list(
    precision = check_within(prior_sd %||% Inf, "prior_sd", 1e-3, Inf)^-2, searched = is.null(init)
  ))
  analyse_strata(fit, replicates, init, is.null(prior_sd) && is.null(init))
}

#' Estimate, warn and add replicates
#' @param fit An `scr_strata` with its data and options.
#' @param replicates Integer.
#' @param init Any object. The user's.
#' @param free Logical. Whether a prior may be added.
#' @noRd
analyse_strata <- function(fit, replicates, init = NULL, free = FALSE) {
  check_strata_data(fit$data)
  fit$options$searched <- is.null(init)
  fit <- estimate_strata(fit, init)
  if (free) fit <- with_prior_if_needed(fit)
  fit <- note_coarse_times(
    only_finite_rivals(note_strata(fit)), "understates risks and effects",
    "`scr_natural()`, whose total effect is exact under ties"
  )
  add_replicates(note_arms(fit), replicates)
}

#' Refit with a prior if the fit, or more than one of 20 trial replicates, fails without
#' @param fit An `scr_strata` with its estimate and no prior.
#' @noRd
with_prior_if_needed <- function(fit) {
  trouble <- "the fit"
  if (fit_status(fit) == "converged") {
    trial <- only_finite_rivals(fit)
    trial$seed <- 1L
    failed <- sum(run_replicates(trial, 1:20)$status != 0)
    if (failed <= 1) {
      return(fit)
    }
    trouble <- paste(failed, "of 20 trial replicates")
  }
  fit$options$precision <- 2.5^-2
  add_note(
    estimate_strata(fit), "prior", "The fit uses a weak prior, `prior_sd = 2.5`, since without ",
    "one ", trouble, " did not converge. Give `prior_sd` yourself to choose; `Inf` means none."
  )
}

#' Keep what replicates need of the search: the rival maxima that converged
#' @param fit An `scr_strata` from `estimate_strata()`.
#' @noRd
only_finite_rivals <- function(fit) {
  rivals <- matrix(fit$estimate$rivals, length(fit$estimate$parameters))
  fit$estimate$rivals <- rivals[, fit$maxima$status[1 + seq_len(ncol(rivals))] == "converged"]
  fit$estimate$runaway <- NULL
  fit
}

#' @param data List. A fit's data.
#' @noRd
check_strata_data <- function(data) {
  controls <- data$x[data$arm == 0, , drop = FALSE]
  if (!any(apply(controls, 2, function(x) diff(range(x)) > 1e-13 * abs(x[1])))) {
    abort(
      "covariate", "`scr_strata()` needs a covariate that varies among the controls: without one, ",
      "their two susceptible strata cannot be told apart.\nAdd a covariate, or use `scr_natural()`."
    )
  }
  for (transition in transitions) {
    if (!any(transition_events(data)[[transition]])) abort_no_events(transition, data)
  }
}

#' @param arms Character vector. The arms' labels.
#' @return A description of each block, named by block, in the engine's order.
#' @noRd
strata_block_words <- function(arms) {
  c(
    always.illness = "illness, in those always susceptible",
    always.gap = "death after illness, in those always susceptible",
    prevented.illness = paste("illness under", arms[1], "where treatment prevents it"),
    prevented.gap = paste("death after illness under", arms[1], "where treatment prevents it"),
    prevented.death = paste("death under", arms[2], "where it prevents illness"),
    never.death = "death, in those never susceptible",
    member.always = "odds of always against never susceptible",
    member.prevented = "odds of prevented against never susceptible",
    illness = "illness", gap = "death after illness, from its onset",
    death = "death without illness"
  )
}

#' @param fit An `scr_strata` with its data and options.
#' @param init Any object. The user's `init`.
#' @noRd
estimate_strata <- function(fit, init = NULL) {
  fit$estimands <- c("always", "prevented", "never")
  fit$baselines <- c("illness", "gap", "death")
  names <- setdiff(names(strata_block_words(fit$arms)), fit$baselines)
  blocks <- lapply(stats::setNames(nm = names), function(block) {
    by_arm <- startsWith(block, "always") || block == "never.death"
    c(if (by_arm) fit$treatment else "(Intercept)", fit$designs$x$columns)
  })
  starts <- if (is.null(init)) fit$control$starts else 1
  check_heap(working_size(fit, min(starts, fit$control$threads)) + starts * length(fit$data$times))
  fit <- add_block_estimate(fit, blocks, init, progress_bar(fit$control, "Starts", starts))
  fit$shares <- stratum_shares(fit, fit$data$weights)
  fit
}
