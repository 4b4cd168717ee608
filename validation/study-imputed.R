# Pooled effects when a confounder is missing at random: more often for the treated who died, and
# for the controls who did not. Hazards are constant, and mice imputes ten times within each arm.
cells <- data.frame(
  cell = c("robust, pooled", "interventional, pooled", "robust, complete cases"),
  samples = c(300, 100, 300), replicates = c(0, 40, 0), stream = 1, small = 1:3 == 1
)
times <- c(1.5, 3)

#' The three hazards
#' @param x Numeric vector. The confounder.
#' @param z1,z2 The arms for illness and for death.
rates <- function(x, z1, z2) {
  list(
    illness = 0.35 * exp(0.5 * x - 0.6 * z1), death = 0.1 * exp(0.4 * x - 0.2 * z2),
    after = 0.6 * exp(0.4 * x - 0.2 * z2)
  )
}

#' @param cell One row of `cells`.
truth <- function(cell) {
  risk <- function(t, z1, z2) {
    1 - integrate(function(x) {
      rate <- rates(x, z1, z2)
      leaving <- rate$illness + rate$death
      gap <- leaving - rate$after
      spell <- ifelse(abs(gap) < 1e-9, t * exp(-leaving * t), {
        (exp(-rate$after * t) - exp(-leaving * t)) / gap
      })
      (exp(-leaving * t) + rate$illness * spell) * dnorm(x)
    }, -8, 8, rel.tol = 1e-9)$value
  }
  world <- function(z1, z2) vapply(times, risk, 0, z1, z2)
  setNames(
    c(world(1, 1) - world(0, 0), world(0, 1) - world(0, 0), world(1, 1) - world(0, 1)),
    paste(rep(c("total", "direct", "indirect"), each = 2), times)
  )
}

#' @param n Integer.
simulate <- function(n) {
  x <- rnorm(n)
  trt <- rbinom(n, 1, plogis(0.7 * x))
  rate <- rates(x, trt, trt)
  first <- rexp(n, rate$illness + rate$death)
  ill <- runif(n) < rate$illness / (rate$illness + rate$death)
  death <- first + ill * rexp(n, rate$after)
  end <- runif(n, 2, 6)
  x[runif(n) < ifelse((death < end) == trt, 0.45, 0.15)] <- NA
  data.frame(
    time1 = pmin(first, end), event1 = 1 * (ill & first < end), time2 = pmin(death, end),
    event2 = 1 * (death < end), trt, x
  )
}

#' @param cell One row of `cells`.
analyse <- function(cell) {
  data <- simulate(800)
  formula <- Scr(time1, event1, time2, event2) ~ x
  fitter <- function(data) {
    if (cell$replicates == 0) scr_natural(formula, data, "trt", estimator = "robust") else
      scr_interventional(formula, data, "trt", replicates = cell$replicates)
  }
  if (endsWith(cell$cell, "complete cases")) {
    fit <- result <- fitter(data)
  } else {
    arms <- lapply(split(data, data$trt), function(own) {
      imputed <- mice::mice(own[names(own) != "trt"], 10, "norm", maxit = 1, printFlag = FALSE)
      lapply(mice::complete(imputed, "all"), cbind, trt = own$trt)
    })
    result <- scr_pool(lapply(do.call(Map, c(rbind, unname(arms))), fitter))
    fit <- result$fits[[1]]
  }
  effects <- scr_effects(result, times, "hazard")
  effects$quantity <- paste(effects$effect, effects$time)
  band <- scr_effects(result, times, "hazard", interval = "band")
  inside <- band$conf.low <= truth(cell) & truth(cell) <= band$conf.high
  list(fit = fit, tables = list(effects, data.frame(
    quantity = paste("band", unique(band$effect)),
    estimate = as.double(tapply(inside, factor(band$effect, unique(band$effect)), all))
  )))
}
