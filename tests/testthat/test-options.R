set.seed(1)
trial <- transform(
  scr_simulate("strata", 200), w = runif(200, 0.5, 2), ward = rep(1:2, each = 2),
  entry = time1 * rbinom(200, 1, 0.1) / 2, last_healthy = time1 * ifelse(event1 == 1, 0.9, 1)
)
trial <- transform(trial, time_l = ifelse(x2 > 0.7, time1 / 2, time2), event_l = x2 > 0.7)
trial$arm <- trial$trt * rep(1:2, 100)

# What each column of the table adds to a call.
additions <- list(
  Arms = list(untreated = 0, treatment = "arm"),
  Entry = list(formula = entered("x1")), Strata = list(formula = model("x1 + strata(ward)")),
  Visits = list(formula = Scr(time1, event1, time2, event2, last_healthy = last_healthy) ~ x1),
  Onset = list(formula = model("x1 + illness_time")), Clock = list(clock = "reset"),
  Weights = list(weights = "w"), Parts = list(formula = model("x1 | x1 | 1")),
  Causes = list(formula = Scr(time1, event1, time2, event2, cause = ward) ~ x1),
  Changing = list(id = quote(seq_along(x1)), data = cbind(trial, tstart = 0, tstop = trial$time2)),
  Confounder = list(confounder = quote(Surv(time_l, event_l)))
)

test_that("the table of options says what each fit really takes", {
  skip_if_not_installed("posterior")
  table <- options_table()
  expect_setequal(colnames(table), c(names(additions), "Formula"))
  quick <- list(
    treatment = "trt", replicates = 0, frailty = FALSE, chains = 1, draws = 50,
    prior_sd = 1, control = scr_control(starts = 1)
  )
  for (row in rownames(table)) {
    call <- as.list(str2lang(row))
    fitter <- as.character(call[[1]])
    arguments <- quick[names(quick) %in% names(formals(fitter))]
    if (table[row, "Parts"]) arguments$treatment <- NULL
    arguments <- modifyList(c(list(formula = model("x1"), data = trial), arguments), call[-1])
    attempt <- function(more) {
      tryCatch(
        suppressMessages(quietly(do.call(fitter, modifyList(arguments, more)))),
        semicomp_error = function(e) NULL
      )
    }
    if (table[row, "Parts"]) additions$Onset$formula <- model("x1 | x1 | illness_time") else
      additions$Onset$formula <- model("x1 + illness_time")
    taken <- vapply(additions, function(more) !is.null(attempt(more)), NA)
    expect_equal(taken, table[row, names(taken)], label = row)
    expect_equal(has_analytic_errors(attempt(list())), table[[row, "Formula"]], label = row)
  }
})
