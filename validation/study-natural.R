# Deng, Wang and Zhou's three settings, and their second with a binary confounder that doubles every
# hazard and raises the chance of treatment from 0.3 to 0.7.
# The last cell starts the bands later, once deaths after illness are no longer rare.
cells <- data.frame(
  cell = c(paste("setting", 1:3), "confounded", "setting 2; bands from time 3"),
  setting = c(1:3, 2, 2), band_from = c(rep(1.5, 4), 3), samples = c(rep(1000, 4), 300),
  replicates = 0, stream = c(1:4, 2)
)
times <- c(2, 3.5, 5)

#' The slopes in time of the hazards of illness, death and death after illness
#' @param setting Integer.
#' @param z Integer vector of arms.
slopes <- function(setting, z) {
  cbind(
    0.04 + 0.06 * (setting == 2) * z, 0.05 + 0.1 * (setting == 1) * z,
    0.2 + 0.3 * (setting == 3) * z
  )
}

#' @param n Integer.
simulate_confounded <- function(n) {
  x <- rbinom(n, 1, 0.5)
  trt <- rbinom(n, 1, 0.3 + 0.4 * x)
  squares <- 2 * matrix(rexp(3 * n), n) / (slopes(2, trt) * 2^x)
  ill <- squares[, 1] < squares[, 2]
  death <- sqrt(ifelse(ill, squares[, 1] + squares[, 3], squares[, 2]))
  end <- pmin(death, runif(n, 0, 12))
  event1 <- ill & sqrt(squares[, 1]) <= end
  data.frame(
    time1 = ifelse(event1, sqrt(squares[, 1]), end), event1, time2 = end, event2 = death == end,
    trt, x
  )
}

#' The true effects. On the clock u = t^2 / 2 the hazards are constant, so each arm's states have a
#' closed form; the mixed worlds are integrated on a fine grid.
#' @param cell One row of `cells`.
#' @param at Numeric vector of times.
true_effects <- function(cell, at) {
  step <- 1 / 800
  u <- seq(step / 2, 12.5, by = step)
  ratios <- if (cell$cell == "confounded") 1:2 else 1
  arms <- lapply(0:1, function(z) {
    rate <- drop(slopes(cell$setting, z))
    leave <- rate[1] + rate[2]
    healthy <- exp(-leave * outer(u, ratios))
    ill <- rate[1] / (rate[3] - leave) * (healthy - exp(-rate[3] * outer(u, ratios)))
    mean_ratio <- function(mass) drop(mass %*% ratios) / rowSums(mass)
    list(
      illness = rate[1] * mean_ratio(healthy), death = rate[2] * mean_ratio(healthy),
      after = rate[3] * mean_ratio(ill), prevalence = rowSums(ill) / rowSums(ill + healthy)
    )
  })
  risk <- function(source, own, estimand) {
    ends <- round(at^2 / 2 / step)
    if (estimand == "prevalence") {
      rate <- (1 - source$prevalence) * own$death + source$prevalence * own$after
      return(1 - exp(-step * cumsum(rate)[ends]))
    }
    middle <- function(rate) step * (cumsum(rate) - rate / 2)
    leave <- source$illness + own$death
    entered <- step * cumsum(source$illness * exp(middle(own$after) - middle(leave)))
    (1 - exp(-step * cumsum(leave)) - entered * exp(-step * cumsum(own$after)))[ends]
  }
  unlist(lapply(c("hazard", "prevalence"), function(estimand) {
    control <- risk(arms[[1]], arms[[1]], estimand)
    mixed <- risk(arms[[1]], arms[[2]], estimand)
    treated <- risk(arms[[2]], arms[[2]], estimand)
    names <- paste(estimand, rep(c("total", "direct", "indirect"), each = length(at)), at)
    setNames(c(treated - control, mixed - control, treated - mixed), names)
  }))
}

#' @param cell One row of `cells`.
truth <- function(cell) {
  effects <- true_effects(cell, times)
  gap <- effects[paste("prevalence indirect", times)] - effects[paste("hazard indirect", times)]
  c(effects, setNames(gap, paste("gap", times)))
}

#' @param cell One row of `cells`.
analyse <- function(cell) {
  fit <- if (cell$cell == "confounded") {
    scr_natural(Scr(time1, event1, time2, event2) ~ x, simulate_confounded(500), "trt")
  } else {
    data <- scr_simulate("natural", 500, setting = cell$setting)
    scr_natural(Scr(time1, event1, time2, event2) ~ 1, data, "trt")
  }
  effects <- scr_effects(fit, times)
  effects$quantity <- paste(effects$estimand, effects$effect, effects$time)
  indirect <- matrix(effects$estimate[effects$effect == "indirect"], ncol = 2)
  band_times <- seq(cell$band_from, 5, by = 0.5)
  band <- scr_effects(fit, band_times, interval = "band")
  target <- true_effects(cell, band_times)
  curve <- paste("band", band$estimand, band$effect)
  inside <- tapply(band$conf.low <= target & target <= band$conf.high, curve, all, na.rm = TRUE)
  tests <- scr_pathways(fit)[-c(2, 1, 3)[cell$setting], ]
  list(fit = fit, tables = c(
    list(
      effects, data.frame(quantity = paste("gap", times), estimate = indirect[, 2] - indirect[, 1]),
      data.frame(quantity = names(inside), estimate = as.double(inside))
    ),
    # With a confounder left out, the marginal hazards differ on every transition.
    if (cell$cell != "confounded") {
      list(
        data.frame(
          quantity = paste("test", tests$transition), estimate = 1 * (tests$p.value > 0.05)
        )
      )
    }
  ))
}
