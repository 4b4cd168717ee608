# Table 1 of Deng and Wang. Its bias and SD need no replicates; coverage has a cell of its own. The
# last two cells read the paper's censoring hazards as 0.05 (t - 5)^2 and 0.04 (t - 6)^2, where it
# prints the factors inside the squares.
cells <- data.frame(
  cell = c(
    paste0("setting ", c(1, 1, 2, 2), ", ", c("no frailty", "frailty"), " fitted"),
    "setting 1, with intervals", paste0("setting ", 1:2, ", no frailty fitted; heavier censoring")
  ),
  setting = c(1, 1, 2, 2, 1, 1, 2), frailty = 1:7 %in% c(2, 4), heavier = 1:7 > 5,
  samples = c(rep(500, 4), 300, 500, 500), replicates = ifelse(1:7 == 5, 100, 0)
)
cells$stream <- cells$setting
times <- c(2, 4, 6, 8, 10)

#' The rates of change of the four living states (neither, confounder, ill, both) in one world
#' @param state Matrix with a row per covariate pattern and frailty value.
#' @param t Number.
#' @param risk Matrix of the hazard ratios of the confounder, illness and death.
#' @param illness Matrix. The hazard of illness without and with the confounder.
#' @param z Integer. The arm of the confounder and of death.
flow <- function(state, t, risk, illness, z) {
  confounded <- state[, c(1, 3)] * outer(
    (0.01 + (0.04 - 0.02 * z) * t) * risk[, 1], exp(c(0, -0.2))
  )
  fallen <- state[, 1:2] * illness
  dead <- state * outer((0.01 + 0.01 * z + 0.02 * t) * risk[, 3], exp(c(0, 0, 0.5, 0.5)))
  cbind(-confounded[, 1], confounded[, 1], -confounded[, 2], confounded[, 2]) +
    cbind(-fallen, fallen) - dead
}

#' @param cell One row of `cells`.
truth <- function(cell) {
  grid <- expand.grid(x1 = 0:1, x2 = 0:1, x3 = 0:1, b = seq(-6, 6, by = 0.5))
  risk <- exp(
    as.matrix(grid[1:3]) %*% cbind(c(0.2, 0.2, -0.2), c(0.2, -0.2, -0.2), 0.1) +
      c(0, 0.4)[cell$setting] * grid$b
  )
  # The arms' own worlds, the conditional draw (0, 1), and the marginal draws (0, 0), (0, 1), (1,
  # 1).
  change <- function(states, t) {
    given <- lapply(
      0:1, function(z) outer((0.02 + (0.02 + 0.01 * z) * t) * risk[, 2], exp(c(0, -0.3)))
    )
    averaged <- lapply(1:2, function(k) {
      rowSums(states[[k]][, 1:2] * given[[k]]) / rowSums(states[[k]][, 1:2])
    })
    illness <- c(given[c(1, 2, 1)], averaged[c(1, 1, 2)])
    Map(flow, states, t, list(risk), illness, c(0, 1, 1, 0, 1, 1))
  }
  moved <- function(states, slopes, by) {
    Map(function(state, slope) state + by * slope, states, slopes)
  }
  states <- rep(list(cbind(dnorm(grid$b) / sum(dnorm(grid$b)), 0, 0, 0)), 6)
  step <- 0.005
  dead <- NULL
  for (k in seq_len(max(times) / step)) {
    halfway <- moved(states, change(states, (k - 1) * step), step / 2)
    states <- moved(states, change(halfway, (k - 0.5) * step), step)
    if (k %in% round(times / step)) dead <- rbind(dead, 1 - vapply(states, sum, 0))
  }
  effects <- c(
    paste("marginal", c("total", "overall", "direct", "indirect")),
    paste("conditional", c("direct", "indirect"))
  )
  values <- dead[, c(2, 6, 5, 6, 3, 2)] - dead[, c(1, 4, 4, 5, 1, 3)]
  setNames(as.vector(values), paste(rep(effects, each = length(times)), times))
}

#' @param data Data frame from the design as printed.
censor_more <- function(data) {
  factor <- ifelse(data$trt == 1, 0.05, 0.04)
  rate <- (factor - factor^2) * exp(-0.1 * data$x1 - 0.2 * data$x2 * (1 - data$trt))
  end <- 6 - data$trt + (3 * rexp(nrow(data)) / rate)^(1 / 3)
  times <- c("time1", "time2", "time_l")
  events <- c("event1", "event2", "event_l")
  data[events] <- data[events] * (data[times] <= end)
  data[times] <- lapply(data[times], pmin, end)
  data
}

#' @param cell One row of `cells`.
analyse <- function(cell) {
  data <- scr_simulate("interventional", 1000, setting = cell$setting)
  fit <- scr_interventional(
    Scr(time1, event1, time2, event2) ~ x1 + x2 + x3,
    if (cell$heavier) censor_more(data) else data, "trt",
    confounder = quote(Surv(time_l, event_l)), frailty = cell$frailty, replicates = cell$replicates
  )
  effects <- scr_effects(fit, times, c("marginal", "conditional"))
  effects$quantity <- paste(effects$estimand, effects$effect, effects$time)
  list(fit = fit, tables = list(effects[!startsWith(effects$quantity, "conditional total"), ]))
}
