# Finer splits, several arms, a dose and subgroups. Given a normal covariate x, the hazards are 0.25
# for illness, 0.08 for death and 0.4 after illness, with x's log hazard ratio 0.4 in each. A unit
# of the dose has -0.5, -0.3 and -0.2. Censoring is uniform on (2, 10). Arms are the doses 0, 1 and
# 2, and "confounded" ones follow x by a multinomial logistic model. A continuous dose is normal,
# with mean 0.5 x. The weighted estimator does not adjust the split for x, so only its total is
# judged.
cells <- read.csv(strip.white = TRUE, text = "
  fit,            design,                 samples, replicates
  natural,        two arms,               1000,    0
  weighted,       three confounded arms,  500,     0
  robust,         three confounded arms,  500,     0
  interventional, three confounded arms,  500,     0
  piecewise,      two arms,               300,     0
  Cox,            a dose,                 300,     0
  Weibull,        a dose,                 300,     0
  natural,        subgroups,              1000,    0
  natural,        subgroups in clusters,  400,     0
")
cells <- transform(
  cells, cell = paste0(fit, ": ", design), stream = seq_along(fit), small = seq_along(fit) == 3
)
level <- c(0.25, 0.08, 0.4)
treatment <- c(-0.5, -0.3, -0.2)
time <- 3

#' @param cell One row of `cells`.
slope <- function(cell) if (cell$fit == "natural") 0 else 0.4

#' @param cell One row of `cells`.
#' @param n Integer.
simulate_effects <- function(cell, n = if (startsWith(cell$design, "three")) 1200 else 800) {
  x <- rnorm(n)
  site <- rep_len(1:100, n)
  dose <- switch(sub(" .*", "", cell$design),
    three = max.col(outer(x, c(0, 0.4, -0.4)) - log(matrix(rexp(3 * n), n))) - 1,
    a = rnorm(n, 0.5 * x), rbinom(n, 1, 0.5)
  )
  # The sites differ in the treatment's effect, which makes their subgroups' effects go together.
  shared <- if (endsWith(cell$design, "clusters")) rnorm(100, 0, 1.5)[site] * (dose - 0.5) else 0
  draw <- function(k) rexp(n, level[k] * exp(treatment[k] * dose + slope(cell) * x + shared))
  illness <- draw(1)
  death <- draw(2)
  death <- ifelse(illness < death, illness + draw(3), death)
  end <- pmin(death, runif(n, 2, 10))
  data.frame(
    time1 = pmin(illness, end), event1 = illness <= end, time2 = end, event2 = death == end, dose,
    x,
    site, two = rbinom(n, 1, 0.4), three = sample(3, n, TRUE)
  )
}

#' The risk of death, and the time spent ill, in closed form for each x
#' @param cell One row of `cells`.
#' @param doses Numeric vector. That of each transition, and infinite to abolish the illness.
true_values <- function(cell, doses) {
  x <- seq(-6, 6, 0.05)
  rates <- outer(exp(slope(cell) * x), level * exp(treatment * doses))
  leaving <- rates[, 1] + rates[, 2]
  ill <- function(f) rates[, 1] * (f(rates[, 3]) - f(leaving)) / (leaving - rates[, 3])
  staying <- function(rate) exp(-rate * time)
  c(
    risk = weighted.mean(1 - staying(leaving) - ill(staying), dnorm(x)),
    ill = weighted.mean(ill(function(rate) (1 - staying(rate)) / rate), dnorm(x))
  )
}

#' @param cell One row of `cells`.
truth <- function(cell) {
  unlist(lapply(c(`1` = 1, `2` = 2, `-1` = -1), function(z) {
    f <- function(a, b, c, what = "risk") true_values(cell, c(a, b, c))[[what]]
    two <- function(what, link = identity) {
      values <- link(c(f(0, 0, 0, what), f(0, z, z, what), f(z, z, z, what)))
      c(total = values[3] - values[1], direct = values[2] - values[1], indirect = diff(values[2:3]))
    }
    parts <- two("risk")
    controlled <- f(Inf, z, z) - f(Inf, 0, 0)
    pure <- f(z, 0, 0) - f(0, 0, 0)
    c(risk = c(
      parts, direct_healthy = f(0, z, 0) - f(0, 0, 0), direct_after = f(0, z, z) - f(0, z, 0),
      controlled = controlled, reference_interaction = parts[["direct"]] - controlled,
      mediated_interaction = parts[["indirect"]] - pure, pure_indirect = pure
    ), ratio = exp(two("risk", log)), ill = two("ill"))
  }))
}

#' @param cell One row of `cells`.
analyse <- function(cell) {
  data <- simulate_effects(cell)
  formula <- Scr(time1, event1, time2, event2) ~ x
  regression <- update(formula, ~ dose + x)
  fit <- switch(cell$fit,
    natural = scr_natural(
      update(formula, ~1), data, "dose", cluster = if (endsWith(cell$design, "clusters")) "site"
    ),
    interventional = scr_interventional(formula, data, "dose", replicates = 0),
    piecewise = scr_parametric(formula, data, "piecewise", FALSE, df = 3, treatment = "dose"),
    Cox = scr_cox(regression, data, FALSE),
    Weibull = scr_parametric(regression, data, frailty = FALSE),
    scr_natural(formula, data, "dose", estimator = cell$fit)
  )
  if (startsWith(cell$design, "subgroups")) {
    by <- if (endsWith(cell$design, "clusters")) ~two else ~ two + three
    tests <- as.data.frame(scr_subgroups(fit, by, time, data, estimand = "hazard"))
    tests <- tests[tests$level == "1", ]
    return(list(fit = fit, tables = list(data.frame(
      quantity = paste("test", tests$variable, tests$effect),
      estimate = 1 * (tests$p.heterogeneity > 0.05)
    ))))
  }
  dosed <- if (cell$design == "a dose") list(treatment = "dose", treated = -1, untreated = 0)
  effects <- function(kind, ...) {
    table <- do.call(scr_effects, c(list(fit, time, "hazard", ...), dosed))
    table$quantity <- paste(table$treated %||% dosed$treated %||% 1, kind, table$effect, sep = ".")
    if (cell$fit == "weighted") table[table$effect == "total", ] else table
  }
  four <- effects("risk", split = "four")
  ratios <- effects("ratio", measure = "ratio")
  ratios$std.error <- ratios$std.error * ratios$estimate
  list(fit = fit, tables = list(
    effects("risk", split = "paths"), four[four$effect != "total", ], ratios,
    effects("ill", outcome = "ill", scale = "rmst")
  )[if (cell$fit == "weighted") c(1, 3) else TRUE])
}

`%||%` <- function(x, y) if (is.null(x)) y else x
