# The marginalized Cox model and the parametric family, on one thread in a warm JVM, against other
# programs. A posterior is timed to 1,000 effective draws of its worst parameter, with its warm-up
# and its diagnostics. Paq1000 is SmoothHazard's: it is timed if SEMICOMP_DATA holds paq1000.csv.
for (helper in Sys.glob("tests/testthat/helper-*.R")) source(helper)
reference <- function(name) read.csv(file.path("tests", "testthat", "fixtures", "models", name))
one_thread <- scr_control(threads = 1)
yardstick <- measure_yardstick()

rotterdam <- published_rotterdam()
ten <- model(paste(names(rotterdam)[5:14], collapse = " + "))
centred <- replace(rotterdam, 5:14, scale(rotterdam[5:14], scale = FALSE))
simulated <- model("x1 + x2 | x2 + x3 | x1 + x3")

estimate <- function(fitter, ..., warm = 30) {
  work <- function() suppressWarnings(fitter(..., control = one_thread))
  cpu(work, warm = warm, batch = 4) # nolint: object_usage_linter.
}
posterior <- function(...) {
  set.seed(1)
  sample <- function() suppressWarnings(scr_bayes(..., control = one_thread))
  sample()
  median(replicate(3, {
    seconds <- sum(system.time(fit <- sample())[1:2])
    1000 * seconds / min(tidy(fit)$ess_bulk)
  }))
}
paq <- function(family, warm) {
  file <- file.path(Sys.getenv("SEMICOMP_DATA"), "paq1000.csv")
  if (!file.exists(file)) {
    return(NA)
  }
  formula <- Scr(r, dementia, t, death, entry = e, last_healthy = l) ~ certif + gender
  estimate(scr_parametric, formula, read.csv(file), family, FALSE, warm = warm)
}

table <- read.csv(strip.white = TRUE, text = "
  work,                                  against,      yardsticks, target
  marginalized Cox (n = 500),            frailty-LTRC, 23,         300
  marginalized Cox (Rotterdam),          frailty-LTRC, 220,        300
  Weibull (Rotterdam; study clock),      FreqID_HReg,  5.5,        50
  Weibull (Rotterdam; reset clock),      FreqID_HReg,  5.5,        50
  Weibull (Paq1000),                     idm,          5,          50
  splines (Paq1000),                     idm,          14,         50
  sampled Weibull (Rotterdam),           BayesID_HReg, 780,        1000
  sampled pieces (Rotterdam),            BayesID_HReg, 1800,       1000
  sampled log-normal (n = 500),          BayesID_AFT,  540,        200
")
table$`ours (s)` <- c(
  estimate(scr_cox_marginal, simulated, reference("marginal.csv")[1:500, ], 0, warm = 80),
  estimate(scr_cox_marginal, ten, rotterdam, 0),
  estimate(scr_parametric, ten, rotterdam),
  estimate(scr_parametric, ten, rotterdam, clock = "reset"),
  paq("weibull", 30), paq("spline", 20),
  posterior(ten, centred), posterior(ten, centred, "piecewise"),
  posterior(simulated, reference("lognormal.csv"), "lognormal", clock = "reset")
)
table$ratio <- table$yardsticks * yardstick / table$`ours (s)`
show_table(sprintf("The further models (a yardstick is %.2f s)", yardstick), table)
