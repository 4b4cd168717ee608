# What differs between the methods outside their own files. `size` is the engine's working memory,
# in numbers per subject and per cell of the model matrices.
method_traits <- list(
  natural = list(
    title = "Natural direct and indirect effects", bootstrap = "resample", analytic = TRUE,
    plots = c("effects", "curves", "fit", "states"), plot_steps = 400,
    size = c(subject = 60, cell = 0)
  ),
  interventional = list(
    title = "Interventional direct and indirect effects", bootstrap = "resample", analytic = FALSE,
    plots = c("effects", "curves", "fit", "coefficients", "baselines", "states"), plot_steps = 100,
    size = c(subject = 60, cell = 4)
  ),
  strata = list(
    title = "Mediation within principal strata", bootstrap = "resample", analytic = FALSE,
    plots = c("effects", "curves", "fit", "coefficients", "baselines", "states"), plot_steps = 100,
    size = c(subject = 70, cell = 6),
    remedy = "A prior such as `prior_sd = 2.5` usually helps."
  ),
  aft = list(
    title = "Accelerated failure time illness-death model", bootstrap = "weights", analytic = FALSE,
    plots = c("coefficients", "baselines", "states"), plot_steps = 100,
    size = c(subject = 50, cell = 1)
  ),
  cox = list(
    title = "Cox illness-death model", bootstrap = "weights", analytic = TRUE,
    plots = c("coefficients", "baselines", "states"), plot_steps = 100,
    size = c(subject = 50, cell = 2)
  )
)

mediation_methods <- c("natural", "interventional", "strata")
regression_methods <- c("aft", "cox")
model_methods <- c("interventional", "strata", regression_methods)

#' @param fit An `scr_fit`.
#' @noRd
traits <- function(fit) method_traits[[fit$method]]
