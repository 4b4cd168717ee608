# A confounder of three levels, measured at times 0 to 3, which follows treatment and illness and
# raises both hazards. The truth is the risk in directly simulated worlds of 200,000 subjects, whose
# noise is about 0.001.
cells <- data.frame(
  cell = c("n = 1000", "n = 20000"), n = c(1000, 20000), samples = c(200, 30),
  replicates = c(100, 0), stream = 1:2, small = c(TRUE, FALSE)
)
times <- c(2, 4)

#' Follow subjects through steps of 0.25, in which hazards are constant
#' @param n Integer.
#' @param arms List of the arms that `level`, `illness` and `death` follow.
#' @param drawn `NULL`, or a matrix of the hazard of illness by step and by covariate and first
#'   level.
#' @return A list of what happened, and of the `rates` of illness laid out as `drawn` is.
follow <- function(n, arms, drawn = NULL) {
  x <- rep_len(0:1, n)
  level <- sample(3, n, TRUE)
  group <- x + 2 * level - 1
  illness <- death <- rep(Inf, n)
  levels <- matrix(0, n, 4)
  rates <- matrix(0, 16, 6)
  for (step in 1:16) {
    now <- (step - 1) / 4
    if (now %in% 1:3) {
      odds <- 0.9 * (level - 2) + 0.3 * x + 0.7 * (illness <= now) - 0.8 * arms$level
      above <- runif(n) < plogis(odds + 0.6)
      level <- 1 + above + (above & runif(n) < plogis(odds - 0.2))
    }
    levels[, floor(now) + 1] <- level
    rate <- 0.15 * exp(0.4 * x + c(0, 0.6, 1.3)[level] - 0.6 * arms$illness)
    dying <- 0.04 * exp(0.3 * x + c(0, 0.5, 1)[level] - 0.2 * arms$death)
    healthy <- illness > now & death > now
    fall <- ifelse(healthy, now + rexp(n, if (is.null(drawn)) rate else drawn[step, group]), now)
    exit <- ifelse(healthy, now + rexp(n, dying), Inf)
    exposure <- pmin(fall, exit, now + 0.25) - now
    rates[step, ] <- rowsum(rate * exposure, group) / rowsum(exposure, group)
    falls <- healthy & fall < pmin(exit, now + 0.25)
    illness[falls] <- fall[falls]
    exit <- ifelse(is.finite(illness), fall + rexp(n, 4 * dying), exit)
    death <- pmin(death, ifelse(exit < now + 0.25, exit, Inf))
  }
  list(x = x, levels = levels, illness = illness, death = death, rates = rates)
}

#' @param cell One row of `cells`.
truth <- function(cell) {
  world <- function(level, illness, death, drawn = NULL) {
    set.seed(1, "Mersenne-Twister", "Inversion", "Rejection")
    follow(2e5, list(level = level, illness = illness, death = death), drawn)
  }
  risk <- function(world) vapply(times, function(time) mean(world$death <= time), 0)
  own <- lapply(0:1, function(z) world(z, z, z))
  marginal <- function(z1, z2) risk(world(z2, z1, z2, own[[z1 + 1]]$rates))
  ends <- lapply(own, risk)
  worlds <- list(
    marginal = list(marginal(0, 0), marginal(0, 1), marginal(1, 1)),
    conditional = list(ends[[1]], risk(world(1, 0, 1)), ends[[2]]),
    separable = list(ends[[1]], risk(world(0, 0, 1)), ends[[2]])
  )
  effects <- unlist(lapply(worlds, function(w) c(w[[2]] - w[[1]], w[[3]] - w[[2]])))
  labels <- expand.grid(times, c("direct", "indirect"), names(worlds))
  setNames(effects, do.call(paste, rev(labels)))
}

#' @param cell One row of `cells`.
analyse <- function(cell) {
  trt <- rbinom(cell$n, 1, 0.5)
  seen <- follow(cell$n, list(level = trt, illness = trt, death = trt))
  time2 <- pmin(seen$death, rexp(cell$n, 0.08), 4)
  subjects <- data.frame(
    id = seq_along(trt), trt, x = seen$x, time1 = pmin(seen$illness, time2),
    event1 = seen$illness < time2, time2, event2 = seen$death == time2
  )
  rows <- do.call(rbind, lapply(0:3, function(visit) {
    period <- cbind(subjects, tstart = visit, tstop = pmin(time2, visit + 1))
    cbind(period, level = seen$levels[, visit + 1])[time2 > visit, ]
  }))
  fit <- scr_interventional(
    Scr(time1, event1, time2, event2) ~ x, rows, "trt",
    confounder = "level", id = "id", replicates = cell$replicates
  )
  effects <- scr_effects(fit, times)
  effects$quantity <- paste(effects$estimand, effects$effect, effects$time)
  list(fit = fit, tables = list(effects[endsWith(effects$effect, "direct"), ]))
}
