# Every refusal names a remedy. These tests meet each refusal, and then do as it says.

skip_if_not_installed("posterior")
withr::local_preserve_seed()

cohort <- within(constant_cohort(120, 1), {
  id <- seq_along(x)
  entry <- ifelse(id %% 3 == 0, time1 / 4, 0)
  last_healthy <- ifelse(event1 == 1, 0.8 * time1, time1)
  time_l <- ifelse(id %% 2 == 0, time2 * stats::runif(120), time2)
  event_l <- 1 * (id %% 2 == 0)
  site <- rep_len(c("a", "a", "b", "b", "b"), 120)
  unit <- id %% 100
  w <- stats::runif(120, 0.5, 2)
})
ill <- which(cohort$event1 == 1)

# The cohort with other columns, or with other values in some rows of one.
with_columns <- function(..., data = cohort) {
  changes <- lapply(rlang::enquos(...), rlang::eval_tidy, data)
  replace(data, names(changes), changes)
}
with_value <- function(column, rows, value, data = cohort) {
  data[[column]][rows] <- value
  data
}

quick <- list(
  scr_aft = list(frailty = FALSE, replicates = 0),
  scr_bayes = list(frailty = FALSE, chains = 1, draws = 50),
  scr_cox = list(frailty = FALSE),
  scr_cox_marginal = list(replicates = 0),
  scr_interventional = list(treatment = "trt", replicates = 0),
  scr_natural = list(treatment = "trt"),
  scr_parametric = list(frailty = FALSE),
  scr_strata = list(
    treatment = "trt", prior_sd = 1, replicates = 0, control = quote(scr_control(starts = 1))
  )
)

as_model <- function(formula) if (is.character(formula)) model(formula) else formula
hushed <- function(code) quietly(suppressMessages(code))

# A fitting function with quick settings, which takes a formula or the text of its right side.
quickly <- function(name) {
  function(formula = "z", data = cohort, ...) {
    formula <- as_model(formula)
    given <- as.list(substitute(list(...)))[-1]
    settings <- c(given, quick[[name]][setdiff(names(quick[[name]]), names(given))])
    call <- as.call(c(as.name(name), formula, quote(data), settings))
    hushed(eval(call, list(data = data), parent.frame()))
  }
}
aft <- quickly("scr_aft")
bayes <- quickly("scr_bayes")
cox <- quickly("scr_cox")
marginal <- quickly("scr_cox_marginal")
interventional <- quickly("scr_interventional")
natural <- quickly("scr_natural")
parametric <- quickly("scr_parametric")
principal <- quickly("scr_strata")

outcome_of <- function(code) tryCatch(hushed(code), error = identity)

numbers_in <- function(x) {
  if (inherits(x, c("scr_fit", "scr_pool"))) x <- hushed(tidy(x))
  if (inherits(x, "ggplot")) x <- x$data
  if (inherits(x, "gtsummary")) x <- stats::na.omit(x$table_body["estimate"])
  if (inherits(x, c("anova", "scr_check"))) x <- stats::na.omit(unlist(Filter(is.numeric, x)))
  if (is.data.frame(x)) x <- if (is.null(x[["estimate"]])) Filter(is.numeric, x) else x$estimate
  as.double(unlist(unclass(x)))
}

expect_result <- function(result, label) {
  failed <- inherits(result, "error")
  numbers <- if (!failed) numbers_in(result)
  testthat::expect(
    length(numbers) > 0 && all(is.finite(numbers)),
    paste(label, "gave:", if (failed) conditionMessage(result) else "no finite numbers")
  )
}

# `refused` is refused in words that match `remedy`, and each call in `...` gives a result.
follows <- function(refused, remedy, ...) {
  label <- deparse1(substitute(refused))
  refusal <- outcome_of(refused)
  said <- if (inherits(refusal, "error")) conditionMessage(refusal) else "no refusal"
  testthat::expect(
    inherits(refusal, "semicomp_error") && grepl(remedy, said), paste(label, "gave:", said)
  )
  for (way in rlang::enquos(...)) {
    expect_result(outcome_of(rlang::eval_tidy(way)), deparse1(rlang::quo_get_expr(way)))
  }
}

# The fitting functions that a refusal sends its reader to.
fitters_named <- function(refusal) {
  said <- gsub("^`scr_\\w+\\(\\)`|, not one from.*", "", conditionMessage(refusal))
  Filter(function(name) grepl(paste0("`", name, "()`"), said, fixed = TRUE), names(quick))
}

# As `follows()`, with `way` called for each fitting function that the refusal names.
follows_each <- function(refused, remedy, way) {
  refusal <- outcome_of(refused)
  follows(refusal, remedy)
  named <- fitters_named(refusal)
  testthat::expect_gt(length(named), 0)
  for (name in named) {
    expect_result(outcome_of(way(name)), paste(name, "after", conditionMessage(refusal)))
  }
}

test_that("a fit that lacks an option names those that take it", {
  arguments <- list(
    reset = list(clock = "reset"), from = list(from = 0.5), weights = list(weights = quote(w)),
    cluster = list(cluster = quote(id)), ties = list(ties = "breslow"),
    family = list(family = "lognormal")
  )
  attempt <- function(name, options) {
    has <- function(option) option %in% options
    right <- if (has("strata")) "z + strata(site)" else "z"
    if (has("onset")) {
      plain <- name %in% c("scr_interventional", "scr_natural", "scr_strata")
      right <- paste(paste(rep(right, if (plain) 1 else 3), collapse = " | "), "+ illness_time")
    }
    formula <- stats::as.formula(paste(
      "Scr(time1, event1, time2, event2", if (has("entry")) ", entry = entry",
      if (has("visits")) ", last_healthy = last_healthy", ") ~", right
    ))
    given <- do.call(c, unname(arguments[intersect(options, names(arguments))]))
    do.call(quickly(name), c(list(formula, cohort[1:50, ]), given))
  }
  single <- c("entry", "visits", "strata", "onset", names(arguments))
  for (options in c(single, utils::combn(single, 2, simplify = FALSE))) {
    outcomes <- lapply(stats::setNames(nm = names(quick)), function(name) {
      outcome_of(attempt(name, options))
    })
    refusals <- Filter(function(outcome) inherits(outcome, "error"), outcomes)
    named <- lapply(refusals, fitters_named)
    impossible <- vapply(refusals, function(refusal) grepl("No fit takes", refusal$message), NA)
    expect_true(all(lengths(named) > 0 | impossible), label = toString(options))
    # Where no fit takes all, none may be named but for the call without its strata.
    if (any(impossible)) {
      expect_equal(sum(impossible), length(quick), label = toString(options))
      outcomes <- lapply(stats::setNames(nm = unique(unlist(named))), function(name) {
        outcome_of(attempt(name, setdiff(options, "strata")))
      })
    }
    for (name in unique(unlist(named))) expect_result(outcomes[[name]], toString(c(name, options)))
  }
  for (other in c("entry", "visits", "reset")) {
    follows_each(attempt("scr_bayes", c("weights", other)), "allow for both", function(name) {
      attempt(name, c("weights", other))
    })
  }
})

test_that("an argument of other fits works in each that is named", {
  foreign <- alist(
    ties = "breslow", family = "lognormal", confounder = Surv(time_l, event_l), smoothing = 1,
    estimator = "robust", prior_sd = 2, frailty_sd = 0.5, draws = 50
  )
  for (name in names(foreign)) {
    follows_each(do.call(marginal, foreign[name]), "It belongs to", function(fitter) {
      do.call(quickly(fitter), foreign[name])
    })
  }
  follows(cox(tie = "efron"), "The arguments are.*`ties`", cox(ties = "efron"))
  follows(scr_cox(model("z"), cohort, FALSE, 0, "efron"), "no name.*`ties`", cox(ties = "efron"))
  follows(scr_simulate("strata", 9, a = 1), "Leave it out", scr_simulate("strata", 9))
  follows(aft("strata(site)"), "enter the variable as a covariate", aft("site"))
})

test_that("advice depends on the fit in hand", {
  gaps <- with_value("x", 1, NA)
  follows(
    anova(cox("z", gaps), cox("z + x", gaps)), "the rows that have it",
    anova(cox("z", gaps, subset = !is.na(x)), cox("z + x", gaps))
  )
  follows(
    anova(cox("z"), cox("z + x", weights = w)), "the same `weights`",
    anova(cox("z", weights = w), cox("z + x", weights = w))
  )
  follows(
    anova(cox("z", weights = w), cox("x", weights = w)), "Compare each with",
    anova(cox("z", weights = w), cox("z + x", weights = w))
  )
  follows(step(bayes()), "`confint\\(\\)`", confint(bayes()))
  follows_each(anova(natural()), "needs a fit from", function(name) {
    anova(quickly(name)("z", replicates = 20))
  })
  one <- with_value("event2", ill[cohort$event2[ill] == 1][-1], 0)
  follows(parametric("1", one), "Use `scr_cox\\(\\)`", scr_baseline(cox("1", one), 1))
  none <- with_value("event2", ill, 0)
  follows(cox("z", none), "`scr_natural", natural("z", none))
  follows(predict(principal(), from = 1), "take no `from`", predict(principal()))
  pool <- scr_pool(list(cox(), cox()))
  follows(logLik(pool), "Use `tidy\\(\\)`, or apply", tidy(pool), logLik(pool$fits[[1]]))
  pool <- scr_pool(list(natural(), natural()))
  follows(coef(pool), "`scr_effects\\(\\)` gives", scr_effects(pool, 2))
  late <- Scr(2, 1, 3, 1, entry = 1)
  follows(c(Scr(1, 1, 2, 1), late), "`entry = 0 \\* time2`", c(Scr(1, 1, 2, 1, 0 * 2), late))
  follows(
    scr_sensitivity(interventional(entered("z + illness_time"))), "without that term",
    scr_sensitivity(interventional(entered("z")), 0.5, 2)
  )
})

test_that("remedies for the data and the shared arguments work", {
  follows(scr_cox(data = cohort), "a formula and then a data frame", scr_cox(model("z"), cohort))
  follows(scr_cox(model("z")), "a formula and then a data frame", cox("z"))
  follows(with(cohort, scr_cox(model("."))), "`.` needs it", cox(".", cohort[1:6]))
  follows(cox(control = list()), "`scr_control\\(\\)`", cox(control = scr_control()))
  design <- structure(list(variables = cohort), class = "survey.design")
  follows(
    cox("z", design), "design.variables", cox("z", design$variables, weights = w, cluster = unit)
  )
  follows(cox(subset = x > 1), "Check its condition", cox(subset = x > 0))
  follows(cox(subset = 500), "rows of `data`", cox(subset = 1:100))
  follows(cox("z", cohort[NA_integer_, ]), "Check how the file was read", cox())
  follows(cox(weights = z), "zero or more", cox(weights = pmax(z, 0)))
  follows(cox(weights = 0 * w), "some positive", cox(weights = w))
  follows(cox(weights = wt), "names columns of `data`", cox(weights = w))
  follows(cox(weights = 1:3), "names a column of the data", cox(weights = w))
  follows(cox(cluster = 0 * id), "smaller unit", cox(cluster = unit))
  follows(natural(cluster = trt), "in an arm.*smaller unit", natural(cluster = unit))
  gappy <- with_value("z", 1, NA)
  follows(cox("z", gappy, na.action = "omit"), "`na.omit` or", cox("z", gappy, na.action = na.omit))
  follows(
    cox("z", gappy, na.action = na.fail), "Fill them in, or use `na.action = na.omit`",
    cox(na.action = na.fail), cox("z", gappy, na.action = na.omit)
  )
  blank <- with_value("z", TRUE, NA)
  follows(cox("x + z", blank), "Drop such variables", cox("x", blank))
  follows(cox(replicates = 1e6), "A few thousand", natural("1", replicates = 2000))
  follows(natural(from = 9), "before the end of follow-up, 5", natural(from = 1))
  follows(aft(init = c(z = 1)), "are `illness:z`", aft(init = c(`illness:z` = 0.1)))
  follows(aft(init = 1), "names that `coef\\(\\)` gives", aft(init = coef(aft())))
})

test_that("remedies for the treatment work", {
  follows(natural(treatment = trt), "in quotes, such as \"trt\"", natural(treatment = "trt"))
  follows(natural(treatment = "arm"), "Its columns are.*`trt`", natural(treatment = "trt"))
  follows(parametric(treated = 1), "treatment's column", parametric(treated = 1, treatment = "trt"))
  many <- with_value("trt", 1:9, 2:10)
  follows(
    natural("z", many), "two arms with `subset`, or recode.*For a dose",
    natural("z", many, subset = trt < 2), natural("z", with_columns(trt = trt > 0, data = many)),
    scr_effects(
      scr_cox(model("trt"), many, FALSE), 2, treatment = "trt", treated = 1, untreated = 0
    )
  )
  follows(
    natural(treatment = "site"), "`treated = \"a\"` or `treated = \"b\"`",
    natural(treatment = "site", treated = "a"), natural(treatment = "site", treated = "b")
  )
  follows(natural(treated = 2), "`treated = 0` or", natural(treated = 0))
  follows(
    natural("trt * z"), "Leave it out.*`scr_subgroups", natural("z"),
    scr_subgroups(natural("z"), ~ I(z > 0))
  )
  copied <- with_columns(dose = 2 * trt)
  follows(natural("z + dose", copied), "decided by the treatment: see `dose`", natural("z", copied))
  follows(principal("1"), "Add a covariate, or use `scr_natural", principal("z"), natural("1"))
})

test_that("remedies for the response work", {
  follows(cox(~z), "must have the form.*`~ 1`", cox("z"), natural("1"))
  follows(cox(time2 ~ z), "must be `Scr\\(time1, event1, time2, event2\\)`", cox())
  follows(cox(Scr(time1, event1) ~ z), "then those of death", cox())
  follows(cox(Scr(event1 > 0, time1, time2, event2) ~ z), "each time comes before", cox())
  follows(cox(Scr(time1, event1, time2, event2, time1 = 1, time1 = 2) ~ z), "See `.Scr`", cox())
  between <- structure(cbind(cohort$last_healthy, cohort$time1, 3), class = "Surv")
  follows(
    cox(Scr(between, event1, time2, event2) ~ z), "`last_healthy` to",
    parametric(Scr(time1, event1, time2, event2, last_healthy = last_healthy) ~ z)
  )
  start_date <- as.Date("2020-01-01")
  dated <- with_columns(time1 = start_date + 365 * time1, time2 = start_date + 365 * time2)
  follows(
    cox("z", dated), "as in `time2 - start_date`",
    cox(Scr(time1 - start_date, event1, time2 - start_date, event2) ~ z, dated)
  )
  text <- utils::capture.output(utils::write.csv2(cohort))
  follows(
    cox("x", utils::read.csv(text = text, sep = ";")), "`dec = \",\"`",
    cox("x", utils::read.csv(text = text, sep = ";", dec = ","))
  )
  coded <- with_columns(event2 = event2 + 1)
  follows(
    cox("z", coded), "`event2 == value`", cox(Scr(time1, event1, time2, event2 == 2) ~ z, coded)
  )
  causes <- with_columns(event2 = event2 * (1 + x))
  follows(
    cox("z", causes), "`event2 != value`.*`event2 == value`",
    cox(Scr(time1, event1, time2, event2 != 0) ~ z, causes),
    cox(Scr(time1, event1, time2, event2 == 1) ~ z, causes)
  )
  free <- with_columns(event1 = pmax(event1, event2))
  follows(
    cox("z", free), "add `composite = TRUE`",
    cox(Scr(time1, event1, time2, event2, composite = TRUE) ~ z, free)
  )
  follows(cox("z", with_columns(event1 = 0, time1 = time2)), "Check the indicators", cox())
  follows(cox(entered("z"), with_columns(entry = time2)), "Check those columns", cox(entered("z")))
  unseen <- with_value("last_healthy", -ill, NA)
  follows(
    parametric(visited(), unseen), "last clear visit, or else their entry", parametric(visited()),
    parametric(visited(), with_value("last_healthy", -ill, cohort$entry[-ill]))
  )
})

test_that("rows with impossible times can be left out with `subset`", {
  row <- ill[ill %% 3 == 0][1]
  wrong <- list(
    time2 = -1, time2 = Inf, time1 = -1, time1 = 9, entry = -1, entry = 9, last_healthy = -1,
    last_healthy = 9, last_healthy = cohort$time2[row], last_healthy = 0
  )
  for (k in seq_along(wrong)) {
    data <- with_value(names(wrong)[k], row, wrong[[k]])
    follows(
      parametric(visited(), data), paste0("row ", row, "\\..*out with `subset`"),
      parametric(visited(), data, subset = -row)
    )
  }
  zero <- with_value("time1", row, 0)
  follows(aft("z", zero), "`scr_cox.*`subset`", cox("z", zero), aft("z", zero, subset = -row))
  follows(
    parametric("z", zero), "small positive time, or use `family = \"piecewise\"`",
    parametric("z", with_value("time1", row, 1e-3)), parametric("z", zero, family = "piecewise")
  )
  early <- with_value("entry", row, mean(unlist(cohort[row, c("time1", "time2")])))
  follows(
    parametric(entered("z"), early), "out with `subset`, or see `vignette",
    parametric(entered("z"), early, subset = -row), cox(entered("z"), early),
    natural(entered(), early), interventional(entered(), early)
  )
})

test_that("remedies for a response on its own work", {
  plain <- with(cohort, Scr(time1, event1, time2, event2))
  follows(c(plain, 1), "Make each part with `Scr", c(plain, Scr(1, 1, 2, 1)))
  lasting <- function(time, unit) {
    Scr(as.difftime(time, units = unit), 0, as.difftime(time, units = unit), 1)
  }
  days <- lasting(3, "days")
  follows(c(days, lasting(1, "weeks")), "Convert the times", c(days, lasting(7, "days")))
  seen <- Scr(2, 1, 3, 1, last_healthy = 1)
  follows(
    c(plain, seen), "their `time1` as `last_healthy`",
    c(with(cohort, Scr(time1, event1, time2, event2, last_healthy = time1)), seen)
  )
  for (act in list(function(y) y / 2, log, max, mean, diff, median, quantile)) {
    follows(act(plain), "Apply it to the times")
  }
  follows(plain / 365.25, "as in", cox(Scr(time1 / 365.25, event1, time2 / 365.25, event2) ~ z))
})

test_that("remedies for terms work", {
  follows(cox("offset(z)"), "as a covariate", cox("z"))
  follows(cox("ridge(x, z)"), "as covariates", cox("x + z"))
  follows(cox("tt(z)"), "start-stop", cox("z"))
  follows(cox("pspline(z)"), "`splines::ns", cox("splines::ns(z, 2)"))
  follows(cox("z + cluster(unit)"), "the `cluster` argument", cox(cluster = unit))
  follows(cox("z + (1 | unit)"), "the `cluster` argument", cox(cluster = unit))
  follows(
    cox("z + frailty(unit)"), "`frailty` or `cluster`", cox(frailty = TRUE), cox(cluster = unit)
  )
  follows(cox("x | z"), "one set of covariates, or three", cox("x + z"), cox("x | z | z"))
  follows(natural("x | z | z"), "one set of covariates\\.", natural("x + z"))
  follows(cox("z^x"), "Check its terms", cox("I(z^x)"))
  follows(cox("age"), "columns of the data", cox("z"))
  gappy <- with_value("z", 1, NA)
  follows(
    cox("poly(z, 2)", gappy), "no missing values", cox("poly(z, 2)", gappy, subset = !is.na(z))
  )
  follows(cox("I(1:3)"), "not a column of the data", cox("z"))
  follows(cox("z", with_columns(z = as.complex(z))), "must be numeric", cox("z"))
  follows(cox("log(x)"), "`log\\(x \\+ 1\\)`", cox("log(x + 1)"))
  texts <- with_columns(dose = as.character(id %% 13))
  follows(
    natural("dose", texts), "Convert it to numbers, or write `factor\\(dose\\)`",
    natural("as.numeric(dose)", texts), natural("factor(dose)", texts)
  )
  follows(cox("z + illness_time"), "only in the third part", cox("z | z | z + illness_time"))
  follows(cox("z * strata(site)"), "the variable itself", cox("z + z:site + strata(site)"))
  follows(interventional("strata(trt)"), "own baselines already", interventional("1"))
  lone <- with_value("site", which(cohort$trt == 1)[1:3], "c")
  follows(
    interventional("strata(site)", lone), "Merge it with another, or leave it out with `subset`",
    interventional("strata(site)", with_columns(site = sub("c", "b", site), data = lone)),
    interventional("strata(site)", lone, subset = site != "c")
  )
  follows(
    interventional("illness", with_columns(illness = z)), "Rename that column", interventional()
  )
  follows(parametric("log_shape", with_columns(log_shape = z)), "Rename that column", parametric())
  few <- with_value("event2", ill[cohort$event2[ill] == 1][-(1:3)], 0)
  follows(cox("x + z + w + trt", few), "fewer terms in a three-part", cox("x + z | x + z | 1", few))
  once <- with_value("time2", ill[cohort$event2[ill] == 1], 5)
  follows(aft("z", once), "one time.*Use `scr_cox", cox("z", once))
  colon <- with_columns(name = paste0("n", id), data = scr_example("colon"))
  follows(cox("name", colon), "group them, or leave it out", cox("I(name < 'n5')", colon))
  timed <- function(term) parametric(paste("z | z |", term), treatment = "trt")
  follows(timed("illness_time:z"), "mixes it.*Use terms such as", timed("illness_time"))
  follows(
    timed("I(illness_time > 1)"), "no smooth.*`log\\(illness_time\\)` or `splines::ns",
    timed("log(illness_time)"), timed("splines::ns(illness_time, 3)")
  )
})

test_that("remedies for a family's knots work", {
  follows(parametric(df = 2), "Leave it out, or make `family`", parametric())
  follows(parametric(knots = 1:2), "Leave it out, or make `family`", parametric())
  for (family in c("piecewise", "spline", "spline_aft")) {
    expect_result(outcome_of(parametric(family = family, df = 2)), family)
    expect_result(outcome_of(parametric(family = family, knots = list(illness = 2))), family)
  }
  pieces <- function(...) parametric(family = "piecewise", ...)
  follows(pieces(df = 60), "Lower it.*each transition", pieces(df = 2), pieces(df = c(3, 2, 2)))
  follows(pieces(df = 1:2), "one each for", pieces(df = c(illness = 1, death = 2, death_after = 1)))
  follows(pieces(df = 2, knots = 1), "one of the two", pieces(df = 2), pieces(knots = 1))
  follows(pieces(knots = list(a = 1)), "a list of them for", pieces(knots = list(illness = 1)))
  follows(
    pieces(knots = 6:8), "fewer or earlier ones; `knots` may be a list",
    pieces(knots = 1:2), pieces(knots = list(illness = 1:2, death = 1, death_after = 2))
  )
})

test_that("remedies for the estimators of effects work", {
  robust <- function(...) natural(..., estimator = "robust")
  way <- "the default estimator, or `scr_interventional"
  follows(robust(entered("z")), way, natural(entered("z")), interventional(entered("z")))
  follows(robust(clock = "reset"), way, natural(clock = "reset"), interventional(clock = "reset"))
  follows(robust(from = 1), way, natural(from = 1), interventional(from = 1))
  follows(
    interventional(entered("z"), frailty = TRUE), "Leave them out; `scr_cox",
    interventional(entered("z")), cox(entered("z"), frailty = TRUE)
  )
  prevalence <- function(fit) scr_effects(fit, 2, "prevalence")
  follows(
    prevalence(robust()), "`hazard`, or the default estimator",
    scr_effects(robust(), 2, "hazard"), prevalence(natural())
  )
  reset <- natural(clock = "reset")
  follows(
    prevalence(reset), "`hazard`, or `clock = \"study\"`",
    scr_effects(reset, 2, "hazard"), prevalence(natural(clock = "study"))
  )
  timed <- interventional("z + illness_time")
  follows(
    prevalence(timed), "another, or the study clock without `illness_time`",
    scr_effects(timed, 2, "hazard"), prevalence(interventional())
  )
  confounded <- function(...) interventional(confounder = Surv(time_l, event_l), ...)
  follows(
    scr_effects(confounded(clock = "reset"), 2, "separable"), "another, or the study clock",
    scr_effects(confounded(clock = "reset"), 2, "marginal"),
    scr_effects(confounded(), 2, "separable")
  )
  follows(interventional(confounder = time_l), "`Surv\\(time, event\\)`", confounded())
})

test_that("remedies for a confounder that is measured at visits work", {
  rows <- with_columns(entry = (id < 9) * time1 / 4, data = fixture("robust/visits.csv"))
  measured <- function(formula = "x", data = rows, ...) {
    interventional(formula, data, confounder = level, id = id, ...)
  }
  # One row each, with the first rise above the lowest level as an event.
  wide <- rows[rows$tstart == 0, ]
  risen <- rows[rows$level > 1 & rows$tstart > 0, ]
  wide$event <- wide$id %in% risen$id
  wide$time <- ifelse(wide$event, risen$tstart[match(wide$id, risen$id)], wide$time2)
  as_event <- function(formula = "x", ...) {
    interventional(formula, wide, confounder = Surv(time, event), ...)
  }
  way <- "Leave that out and use `scr_sensitivity\\(\\)`, or give the confounder as one event"
  follows(measured(entered("x")), "from 0 or their `entry`", measured(), as_event(entered("x")))
  follows(
    measured(frailty_sd = 0.5), way, as_event(frailty_sd = 0.5), scr_sensitivity(measured(), 0.5, 2)
  )
  renamed <- stats::setNames(rows, sub("^id$", "who", names(rows)))
  follows(
    interventional("x", renamed, confounder = level), "give `id` too",
    interventional("x", renamed, confounder = level, id = who)
  )
  follows(interventional("x", rows, id = id), "or leave `id` out", interventional("x", wide))
  follows(measured("x", rows[-2]), "rename the columns", measured())
  fine <- with_columns(level = level + id / 1000, data = rows)
  follows(
    measured("x", fine), "`cut\\(\\)`",
    measured("x", with_columns(level = cut(level, 3), data = fine))
  )
  follows(
    measured("x", with_columns(tstop = time2, data = wide)), "as a covariate, and leave",
    interventional("x + level", wide)
  )
  changed <- function(column, row, value) measured("x", with_value(column, row, value, rows))
  follows(changed("tstart", 2, 1.1), "a gap.*end to end")
  follows(changed("tstart", 2, 0.9), "overlap.*end to end")
  follows(changed("tstop", 2, 1.2), "run to that time")
  follows(changed("x", 2, 1), "repeat each subject's outcome and baseline")
  lacking <- with_value("level", 1, NA, rows)
  follows(measured("x", lacking), "leave those subjects", measured("x", lacking, subset = id > 1))
  follows(changed("tstop", 2, NA), "leave out all rows of those subjects")
  empty <- rbind(rows, with_columns(tstart = tstop, data = rows[2, ]))
  follows(measured("x", empty), "Leave it out", measured("x", empty, subset = tstop > tstart))
  before <- function(time) time - (time > 0 & time %% 1 == 0) * rows$id / 1000
  loose <- with_columns(
    tstart = before(tstart), tstop = ifelse(tstop < time2, before(tstop), tstop), data = rows
  )
  moved <- with_columns(tstart = ceiling(tstart), tstop = pmin(ceiling(tstop), time2), data = loose)
  follows(measured("x", loose), "up to the next time of a schedule", measured("x", moved))
})

test_that("remedies for long data work", {
  ends <- with(cohort, data.frame(
    id, etype = rep(c("ill", "dead"), each = 120), time = c(time1, time2),
    status = c(event1, event2), z
  ))
  widen <- function(data = ends, event = "status", illness = "ill", ...) {
    cox("z", scr_from_endpoints(
      data, "id", "etype", "time", event, illness = illness, death = "dead", ...
    ))
  }
  doubled <- Scr(time, status, time, status) ~ z
  follows(cox(doubled, ends), "column `etype`.*`scr_from_endpoints", widen())
  follows(cox(doubled, ends[-2]), "same two columns.*`scr_from_endpoints", widen())
  follows(
    widen(event = NULL), "either `event`.*or `censored`",
    widen(with_columns(status = 1 - status, data = ends), NULL, censored = "status")
  )
  follows(widen(event = "seen"), "name of a column", widen(event = "status"))
  follows(widen(illness = "relapse"), "one value of `etype` \\(\"ill\"", widen(illness = "ill"))
  follows(widen(illness = "dead"), "must differ", widen(illness = "ill"))
  follows(widen(with_value("id", 1, NA, ends)), "Fill it in", widen())
  follows(widen(rbind(ends, with_value("time", 1, 0.01, ends)[1, ])), "Keep one", widen())
  follows(widen(ends[-1, ]), "Add it.*or leave them out", widen(ends[ends$id != 1, ]))
  worded <- with_columns(flag = ifelse(status == 1, "event", "censored"), data = ends)
  follows(widen(worded, NULL, censored = "flag"), "give it as `event`", widen(worded))

  stays <- data.frame(
    id = c(1, 1, 2, 3, 3), start = c(0, 1, 0, 0, 2), stop = c(1, 3, 2, 2, 4),
    state = c("ill", "dead", "dead", "ill", "none"), was = c("well", "ill", "well", "well", "ill")
  )
  join <- function(data = stays) {
    scr_from_intervals(data, "id", "start", "stop", "state", "ill", "dead", "was")
  }
  changed <- function(column, row, value) join(with_value(column, row, value, stays))
  follows(changed("stop", 3, NA), "Fill it in, or leave them out", join(), join(stays[-3, ]))
  follows(changed("stop", 3, -1), "before its start.\nCorrect it")
  follows(changed("start", 2, 0.5), "overlapping rows.\nCorrect the times")
  follows(changed("start", 2, 2), "End their follow-up at the gap, or close", join(stays[-2, ]))
  follows(changed("state", 4, "dead"), "Drop it", join(with_value("state", 4, "dead", stays)[-5, ]))
  follows(changed("was", 3, NA), "no first value of `was`.\nFill it in")
  follows(changed("was", 3, "dead"), "starts in death.\nDrop it", join(stays[-3, ]))
  follows(changed("state", 1, "none"), "Give the row before it that state")
  follows(changed("was", 2:3, "sick"), "Spell the states alike", changed("was", 2:3, "ill"))
  moves <- with(cohort, data.frame(
    id = c(id, id, ill), from = rep(c(1, 1, 2), c(120, 120, length(ill))),
    to = rep(c(2, 3), c(120, 120 + length(ill))), Tstart = c(0 * id, 0 * id, time1[ill]),
    Tstop = c(time1, time1, time2[ill]), status = c(event1, event2 * (1 - event1), event2[ill])
  ))
  moves <- with_columns(trans = from + to - 2, z = cohort$z[id], data = moves)
  unfold <- function(data) cox("z", scr_from_intervals(data, illness = 2, death = 3))
  follows(cox("z", moves), "msdata.*`scr_from_intervals", unfold(moves))
  follows(
    unfold(with_value("status", 1, NA, moves)), "leave them out", unfold(moves[moves$id > 1, ])
  )
})

fits <- withr::with_seed(1, list(
  aft = aft(replicates = 5), bayes = bayes(treatment = "trt"), cox = cox("z + site"),
  cox_marginal = marginal(replicates = 5), interventional = interventional(replicates = 5),
  natural = natural(), parametric = parametric(treatment = "trt"),
  strata = principal(replicates = 5)
))
subject <- data.frame(z = 0, site = "a", trt = 1)

test_that("a function that needs another kind of fit works on each that it names", {
  needs <- function(fit, act, remedy = "needs a fit from") {
    follows_each(act(fit), remedy, function(name) act(fits[[sub("scr_", "", name)]]))
  }
  for (act in c(scr_effects, scr_curves, scr_proportion)) needs(fits$cox, function(x) act(x, 2))
  for (act in c(coef, logLik, vcov, confint, scr_solutions, residuals, scr_gof)) {
    needs(fits$natural, act)
  }
  needs(fits$cox, function(fit) scr_pathways(fit)$p.value)
  needs(fits$cox, function(fit) scr_sensitivity(fit, 0.5, 2))
  needs(fits$cox, scr_monotonicity)
  needs(fits$natural, function(fit) predict(fit, subject, 2))
  needs(fits$strata, function(fit) scr_curves(fit, 2, outcome = "illness"))
  needs(fits$strata, function(fit) scr_effects(fit, 2, split = "paths"))
  needs(
    fits$natural, function(fit) scr_effects(fit, 2, treatment = "z", treated = 1, untreated = 0)
  )
  needs(lm(z ~ x, cohort), function(fit) scr_baseline(fit, 2))
  needs(fits$natural, function(fit) scr_effects(fit, 2, newdata = subject), "Refit with `subset`")
  follows(scr_effects(parametric()), "Refit with `treatment`", scr_effects(fits$parametric, 2))
})

test_that("what a fit offers in place of a missing method works", {
  fit <- fits$natural
  follows(coef(fit), "`scr_effects\\(\\)` gives its estimates", scr_effects(fit))
  follows(predict(fit), "`scr_curves\\(\\)` gives", scr_curves(fit))
  follows(anova(fit), "`scr_pathways\\(\\)` and `scr_effects", scr_pathways(fit)$p.value)
  follows(residuals(fit), "`scr_check\\(\\)` and `plot", scr_check(fit), plot(fit, type = "fit"))
  for (each in fits[c("natural", "interventional")]) {
    follows(fitted(each), "Use `scr_curves", scr_curves(each))
  }
  follows(fitted(fits$cox), "Use `predict", predict(fits$cox))
  follows(fitted(fits$strata), "Use `predict", predict(fits$strata))
  follows(model.matrix(fits$cox), "from `model.frame", model.matrix(~z, model.frame(fits$cox)))
  varied <- withr::with_seed(1, scr_simulate("parametric", 150, family = "lognormal"))
  additive <- parametric("x1", varied, family = "lognormal", frailty = TRUE)
  follows(residuals(additive), "Judge the fit by `scr_gof", scr_gof(additive))
  seen <- parametric(visited("z"), treatment = "trt")
  other <- parametric(visited("z"), treatment = "trt", family = "lognormal")
  follows(residuals(seen), "`summary.*several families", AIC(seen, other))
  follows(scr_gof(seen), "`summary.*several families")
  expect_match(printed(summary(seen)), "\\bz +-?[0-9]")
  follows(scr_gof(), "at least one fit", scr_gof(fits$cox))
  own <- scr_cox(model("z + x"), cohort, frailty = FALSE)
  follows(step(own), "`drop1.*`update.*`AIC", drop1(own), AIC(own, update(own, . ~ . - x)))
  follows(update(fits$cox, . ~ z), "`update.* by name", update(fits$cox, . ~ z, data = cohort))
  follows(AIC(own, 3), "Give only fits", AIC(own))
  follows(confint(own, "z"), "names that `coef", confint(own, names(coef(own))[1]))
})

test_that("remedies for results work", {
  fit <- fits$natural
  follows(scr_effects(fit, as.difftime(2, units = "days")), "as numbers", scr_effects(fit, 2))
  follows(scr_effects(fit, 1:20000 / 5000), "fewer times", scr_effects(fit, 1:4))
  follows(
    scr_effects(fit, 2, interval = "percentile"), "`replicates = 1000`",
    scr_effects(natural("1", replicates = 1000), 2, interval = "percentile")
  )
  illness <- function(...) scr_curves(fit, 2, outcome = "illness", ...)
  follows(illness(scale = "rmst"), "Leave `scale` out", illness())
  follows(illness(estimand = "prevalence"), "Use `hazard`", illness(estimand = "hazard"))
  follows(tidy(fit, exponentiate = TRUE), "drop `exponentiate`", tidy(fit))
  follows(
    tidy(fit, conf.level = 0.9, level = 0.9), "only one of them",
    tidy(fit, conf.level = 0.9), tidy(fit, level = 0.9)
  )
  share <- function(estimand) scr_proportion(fits$strata, 2, estimand = estimand)
  follows(share("never"), "Only `always`.*Use that `estimand`", share("always"))
  gappy <- data.frame(z = c(0, NA))
  at <- function(newdata) scr_effects(fits$interventional, 2, newdata = newdata)
  follows(at(gappy), "Fill them in or drop those rows", at(stats::na.omit(gappy)))
})

test_that("remedies for predictions work", {
  at <- function(newdata = subject, ..., fit = fits$cox) predict(fit, newdata, 2, ...)
  follows(at(subject[-1]), "lacks `z`. Add", at())
  follows(at(with_value("site", 1, "c", subject)), "Use \"a\" or \"b\"", at())
  follows(at(with_value("z", 1, "low", subject)), "was numeric.*Convert it", at())
  follows(
    at(illness_time = 1), "belongs to `type = \"after_illness\"` or \"lp\"",
    at(illness_time = 1, type = "after_illness"), at(illness_time = 1, type = "lp")
  )
  follows(at(from = 1, type = "lp"), "`type = \"state\"`", at(from = 1, type = "state"))
  follows(
    at(type = "after_illness"), "as an argument.*or as a column",
    at(cbind(subject, illness_time = 1), type = "after_illness")
  )
  frailties <- function(...) predict(fits$cox, type = "frailty", ...)
  follows(frailties(conf.int = TRUE), "Leave `conf.int` out", frailties())
  follows(
    at(fit = marginal(), conf.int = TRUE), "`replicates = 200`",
    at(fit = marginal("z", cohort[1:50, ], replicates = 200), conf.int = TRUE)
  )
  follows(
    at(fit = cox("rank(z)")), "as a column of the data, and refit",
    at(data.frame(rank = 60), fit = cox("rank", with_columns(rank = rank(z))))
  )
  scaled <- withr::with_options(list(dose = 1), cox("I(z * getOption('dose'))"))
  follows(withr::with_options(list(dose = 2), at(fit = scaled)), "changed since.*as a column", at())
  layered <- cox("z + strata(site)")
  follows(at(with_value("site", 1, "c", subject), fit = layered), "Use \"", at(fit = layered))
  paired <- cox("m", with_columns(m = cbind(x, z)))
  follows(
    at(data.frame(m = 1), fit = paired), "matrix of 2 columns",
    at(data.frame(m = I(cbind(x = 1, z = 0))), fit = paired)
  )
})

test_that("remedies for tests and comparisons work", {
  small <- cox("z")
  large <- cox("z + x")
  follows(anova(fits$bayes), "Read `confint", confint(fits$bayes))
  follows(anova(marginal()), "Refit with them", anova(marginal(replicates = 30)))
  follows(anova(cox("1")), "Give it covariates", anova(small))
  follows(
    anova(small, cox("x")), "`AIC\\(\\)`, or each with a fit that has all",
    AIC(small, cox("x")), anova(small, large), anova(cox("x"), large)
  )
  frail <- cox("z + x", frailty = TRUE)
  follows(anova(small, frail), "one thing at a time", anova(small, large), anova(large, frail))
  varied <- withr::with_seed(1, scr_simulate("interventional", 300, frailty_sd = 1.5))
  frail <- withr::with_seed(1, interventional("1", varied, frailty = TRUE, replicates = 5))
  follows(
    anova(interventional("1", varied), frail), "limits in `confint",
    confint(frail, "control.frailty:sd")
  )
  follows(anova(small, cox("z + x", clock = "reset")), "Make them alike", anova(small, large))
  gappy <- with_value("x", 1, NA)
  follows(
    anova(cox("z", gappy), cox("z + x", gappy)), "both to the rows that have it",
    anova(cox("z", gappy, subset = !is.na(x)), cox("z + x", gappy, subset = !is.na(x)))
  )
  stalled <- cox("z + I(time1)")
  follows(anova(stalled), "Simplify it", anova(small))
  limited <- function(fit) predict(fit, cohort[1, ], 2, conf.int = TRUE)
  follows(limited(stalled), "Simplify it", limited(small))
})

test_that("remedies for pooled fits work", {
  imputed <- list(cohort, with_value("z", 1:5, 0))
  pooled <- function(fit) scr_pool(lapply(imputed, fit))
  against <- function(...) scr_pool(list(cox(), cox(...)))
  pool <- pooled(function(d) cox("z", d))
  follows(scr_pool(fits$cox), "a list of at least two fits", pool)
  follows(against("x"), "the same model to each", pool)
  follows(
    against(cluster = unit), "same `cluster`", pooled(function(d) cox("z", d, cluster = unit))
  )
  follows(against(weights = w), "same `weights`", pooled(function(d) cox("z", d, weights = w)))
  follows(
    pooled(function(d) cox("z", d[d$z >= 0, ])), "the argument `subset`",
    pooled(function(d) cox("z", d, subset = z >= 0))
  )
  for (act in c(logLik, residuals, function(fit) glance(fit)$logLik, scr_gof)) {
    follows(act(pool), "Use `tidy.*each of `pool.fits`", act(pool$fits[[2]]))
  }
  effects <- pooled(function(d) natural("z", d))
  follows(glance(effects), "`tidy\\(\\)` or `scr_effects", tidy(effects), scr_effects(effects))
})

test_that("remedies for plots work", {
  fit <- fits$cox
  follows(plot(fit, "coefficients", at_risk = TRUE), "Drop `at_risk`", plot(fit, "coefficients"))
  reset <- cox(clock = "reset")
  follows(plot(reset, "baselines", at_risk = TRUE), "Drop `at_risk`", plot(reset, "baselines"))
  follows(plot(cox("1")), "`type = \"baselines\"`", plot(cox("1"), type = "baselines"))
  observed <- function(times) plot(fits$natural, "fit", times = times)
  follows(observed(9), "within follow-up", observed(1:2))
  panels <- function(newdata) plot(fit, "predictions", newdata = newdata, times = 1:2)
  follows(panels(cohort), "a few rows", panels(cohort[1:2, ]))
  follows(plot(fit, labels = "Age"), "such as", plot(fit, labels = c(illness = "relapse")))
  follows(plot(fit, labels = c(age = "Age")), "It has.*`z`", plot(fit, labels = c(z = "Age")))
  trace <- function(parm) plot(fits$bayes, "trace", parm = parm)
  follows(trace("z"), "names that `coef", trace(names(coef(fits$bayes))[1]))
})
