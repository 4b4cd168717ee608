# The fits that take weights and replicates, behind one signature and with quick settings.
fitters <- list(
  natural = function(formula, data, ..., replicates = 0, control = scr_control()) {
    scr_natural(formula, data, "trt", ..., replicates = replicates, control = control)
  },
  interventional = function(formula, data, ..., replicates = 0, control = scr_control()) {
    scr_interventional(formula, data, "trt", ..., replicates = replicates, control = control)
  },
  strata = function(formula, data, ..., replicates = 0, control = scr_control()) {
    control$starts <- 1
    scr_strata(formula, data, "trt", prior_sd = 1, ..., replicates = replicates, control = control)
  },
  aft = function(formula, data, ..., replicates = 0, control = scr_control()) {
    # These data are seldom those of an AFT model; test-solutions.R covers what it says of that.
    suppressWarnings(
      scr_aft(formula, data, frailty = FALSE, ..., replicates = replicates, control = control),
      classes = c("semicomp_warning_maxima", "semicomp_warning_time_ratio")
    )
  },
  cox = function(formula, data, ..., replicates = 0, control = scr_control()) {
    scr_cox(formula, data, ..., replicates = replicates, control = control)
  },
  cox_marginal = function(formula, data, ..., replicates = 0, control = scr_control()) {
    suppressWarnings(
      scr_cox_marginal(formula, data, ..., replicates = replicates, control = control),
      classes = "semicomp_warning_maxima"
    )
  },
  parametric = function(formula, data, ..., replicates = 0, control = scr_control()) {
    # Constant hazards seldom follow the arms; test-arms.R covers what the fit says of that.
    suppressWarnings(classes = "semicomp_warning_misfit", scr_parametric(
      formula, data, "piecewise", FALSE, ...,
      df = 1, treatment = "trt", replicates = replicates, control = control
    ))
  }
)

# A fit's main results, which do not depend on the unit of time or the origin of a covariate.
results <- function(fit, times = NULL) {
  table <- quietly(
    if (is.null(fit$arms)) tidy(fit) else scr_effects(fit, times)
  )
  unname(as.matrix(table[c("estimate", "std.error")]))
}

for_each_fit <- function(description, check) {
  for (method in names(fitters)) {
    testthat::test_that(paste0(description, " (", method, ")"), {
      check(fitters[[method]], method)
    })
  }
}

method_traits <- lapply(stats::setNames(nm = names(fitters)), function(method) {
  asNamespace("semicomp")$traits(structure(list(), class = paste0("scr_", method)))
})
