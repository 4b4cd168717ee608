# Saves a fit of each class, with what it answers today, as the fixture of the current format.
# Run it for each new format, and for new methods or fields, which get a file beside that format's.
# An existing fixture is never replaced.
library(semicomp)
set.seed(1)
data <- transform(
  scr_simulate("interventional", 160),
  x1 = x1 + rnorm(160), x2 = c("a", "b")[x2 + 1], w = runif(160, 0.5, 2), site = rep(1:40, 4)
)
cohort <- transform(scr_simulate("aft", 160), x2 = c("a", "b")[x2 + 1])
formula <- Scr(time1, event1, time2, event2) ~ x1 + x2
three_parts <- Scr(time1, event1, time2, event2) ~
  x1 + x2 | x2 | I(x1 - mean(x1)) + log(illness_time)
late <- transform(
  data,
  time1 = ceiling(4 * time1) / 4, time2 = ceiling(4 * time2) / 4, entry = (site %% 2) * time2 / 4
)
entered <- Scr(time1, event1, time2, event2, entry) ~ x1
stratified <- Scr(time1, event1, time2, event2, entry) ~ x1 + strata(x2)
seen <- scr_simulate("parametric", 160, visits = 0.5)
visited <- Scr(time1, event1, time2, event2, last_healthy = last_healthy) ~ x1 | 1 | illness_time
rows <- merge(cbind(data, id = 1:160), data.frame(tstart = c(0, 3)))
rows <- transform(
  rows[rows$tstart < rows$time2, ],
  tstop = ifelse(tstart == 0, pmin(3, time2), time2), level = x1 + sin(id + tstart) > 0.5
)

shared <- expression(
  tidy(fit, conf.int = TRUE), glance(fit), inherits(plot(fit), "ggplot"), deparse(formula(fit))
)
mediation <- expression(
  scr_effects(fit, interval = "band"), scr_curves(fit, 4.2, scale = "rmst"), scr_pathways(fit)
)
modelled <- expression(vcov(fit), scr_baseline(fit), scr_solutions(fit), scr_check(fit))
# The parametric family's checks are new fits, and no part of what was saved.
stored <- modelled[1:3]
at_values <- expression(scr_effects(fit, 4, newdata = newdata))
predicted <- expression(predict(fit, newdata), head(predict(fit, type = "frailty")))
case <- function(fit, newdata, ...) {
  list(fit = fit, newdata = newdata[1:2, ], calls = c(shared, ...))
}

by_cause <- Scr(time1, event1, time2, event2, cause = site %% 2) ~ x1
of_cause <- quote(scr_effects(fit, 4, cause = 1))
three <- transform(data, trt = rep_len(0:2, nrow(data)))
cases <- list(
  case(scr_natural(formula, data, "trt", weights = w, cluster = site), data, mediation),
  case(scr_natural(formula, data, "trt", replicates = 4), data, mediation),
  case(
    scr_interventional(formula, data, "trt",
      confounder = Surv(time_l, event_l), frailty_sd = 0.5, weights = w, cluster = site,
      replicates = 4
    ),
    data, mediation, modelled, at_values, quote(scr_sensitivity(fit, 0.2, 4)$estimate)
  ),
  case(
    scr_strata(
      formula, data, "trt", prior_sd = 1, replicates = 4, control = scr_control(starts = 2)
    ),
    data, mediation, modelled, at_values, quote(predict(fit, newdata, type = "posterior"))
  ),
  case(scr_aft(three_parts, cohort, replicates = 4), cohort, modelled, predicted),
  case(scr_cox(three_parts, cohort), cohort, modelled, predicted),
  case(scr_natural(entered, late, "trt", clock = "reset", from = 1), late, mediation),
  case(
    scr_interventional(stratified, late, "trt", clock = "reset", from = 1, replicates = 4),
    late, mediation, modelled, at_values
  ),
  case(scr_cox(entered, late), late, modelled, predicted),
  case(scr_cox(stratified, late, frailty = FALSE, clock = "reset"), late, modelled, predicted[1]),
  case(scr_cox_marginal(formula, cohort, 4), cohort, modelled, predicted),
  case(scr_parametric(three_parts, cohort, "spline_aft", df = 2), cohort, stored, predicted),
  case(scr_parametric(formula, cohort, "lognormal", replicates = 4), cohort, stored, predicted),
  case(
    scr_parametric(visited, seen, "spline", df = 4, clock = "reset", treatment = "trt"),
    seen, mediation[1:2], stored, predicted, quote(scr_effects(fit, 2, newdata = newdata))
  ),
  case(
    scr_bayes(formula, data, "piecewise", chains = 2, draws = 50, df = 2, treatment = "trt"),
    data, mediation, stored, predicted, at_values
  ),
  case(scr_parametric(formula, cohort, cluster = rep(1:40, 4)), cohort, stored, predicted),
  case(
    scr_natural(formula, data, "trt", estimator = "robust", cluster = site), data, mediation,
    quote(scr_curves(fit, 4, outcome = "ill")), quote(scr_baseline(fit, 4))
  ),
  case(scr_natural(formula, data, "trt", estimator = "robust", replicates = 4), data, mediation),
  case(
    scr_interventional(formula, rows, "trt", confounder = level, id = id, replicates = 4),
    rows, mediation, modelled, at_values
  ),
  case(scr_natural(formula, data, "trt", cluster = site %% 12), data, mediation),
  case(scr_cox(formula, cohort, cluster = rep(1:16, 10)), cohort, modelled, predicted),
  case(
    scr_parametric(formula, late, "piecewise", knots = c(3, 6), from = 1, treatment = "trt"),
    late, mediation, stored, predicted
  ),
  case(scr_natural(formula, three, "trt", estimator = "robust", treated = 2), three, mediation),
  case(scr_interventional(formula, three, "trt", replicates = 4), three, mediation, modelled),
  case(scr_natural(by_cause, data, "trt", estimator = "robust"), data, mediation, of_cause),
  case(
    scr_interventional(by_cause, data, "trt", clock = "reset", replicates = 4),
    data, mediation, stored, of_cause
  ),
  case(scr_cox(by_cause, data), data, stored, predicted),
  case(scr_cox(update(formula, ~ . + level), rows, id = id), rows, stored, predicted[2])
)
# What sets a saved layout apart: its engine, and the fields that only some fits have.
method <- function(case) {
  fit <- case$fit
  paste(collapse = "-", c(
    c(fit$options$method, fit$method)[1], intersect("jackknife", names(fit)),
    if (!is.null(fit$data$knots_illness)) "knots", if (length(fit$arms) > 2) "arms",
    if (!is.null(fit$causes)) "causes", if (!is.null(fit$data$episode_start)) "rows"
  ))
}
stem <- sprintf("tests/testthat/fixtures/saved/format-%d", cases[[1]]$fit$format)
saved <- unlist(lapply(Sys.glob(paste0(stem, c(".rds", "-*.rds"))), function(file) {
  lapply(readRDS(file), method)
}))
cases <- Filter(function(case) !method(case) %in% saved, cases)
stopifnot("every method already has a fixture in this format" = length(cases) > 0)
cases <- lapply(cases, function(case) c(case, list(answers = lapply(case$calls, eval, case))))
if (length(saved) > 0) stem <- paste0(stem, "-", method(cases[[1]]))
saveRDS(cases, paste0(stem, ".rds"), compress = "xz")
