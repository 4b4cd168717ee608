# The core of docs/methods.md, sections 1 to 3 and 13, in slow and plain R. It calls nothing of the
# package, and makes the fixtures of the natural and interventional effects from coxph() alone.
#
# A living state is a row of `plain_states`. A hazard is a list of the `times` and sizes of its
# `jumps`, its `clock`, and `ratio`: a function of a state and an onset, which gives a value for
# each row of covariates.
plain_states <- expand.grid(confounder = 0:1, illness = 0:1)

# The Cox model of one process. At a tied time the confounder comes first, then illness and death,
# so an event of stage k at time t is put at 3 t + k. Times must be whole numbers.
plain_hazard <- function(data, rows, covariates, process, statuses, among = "all",
                         clock = "study") {
  at <- list(
    confounder = if (is.null(data$event_l)) Inf else 3 * ifelse(data$event_l, data$time_l, Inf),
    illness = ifelse(data$event1 == 1, 3 * data$time1 + 1, Inf), death = 3 * data$time2 + 2
  )
  spells <- do.call(rbind, lapply(seq_len(nrow(data)), function(i) {
    own <- vapply(at, function(time) rep_len(time, nrow(data))[i], 0)
    start <- if (among == "ill") own[["illness"]] else -1
    end <- min(own[c(process, "death", if (among == "healthy") "illness")])
    cuts <- sort(unique(c(start, if (among != "ill") own[own < end], end)))
    if (start < end) {
      starts <- cuts[-length(cuts)]
      origin <- if (clock == "reset") start - 1 else 0
      data.frame(
        data[i, covariates, drop = FALSE], start = starts - origin, stop = cuts[-1] - origin,
        event = cuts[-1] == own[[process]] & (process != "death" | data$event2[i] == 1),
        confounder = 1 * (starts >= own[["confounder"]]), illness_time = data$time1[i],
        illness = 1 * (starts >= own[["illness"]]), row.names = NULL
      )
    }
  }))
  terms <- c(covariates, statuses)
  beta <- if (length(terms) == 0) numeric() else coef(survival::coxph(
    reformulate(terms, "survival::Surv(start, stop, event)"), spells, ties = "breslow", eps = 1e-11
  ))
  ratio <- function(x) exp(drop(as.matrix(x[terms]) %*% beta))
  risk <- ratio(spells)
  stops <- sort(unique(spells$stop[spells$event]))
  shares <- vapply(stops, function(time) {
    sum(spells$event & spells$stop == time) / sum(risk[spells$start < time & spells$stop >= time])
  }, 0)
  list(
    times = stops %/% 3, clock = clock, jumps = if (length(terms) == 0) -log1p(-shares) else shares,
    ratio = function(state, onset) ratio(cbind(rows, state, illness_time = onset, row.names = NULL))
  )
}

# Each row's share of a state that a hazard moves at a time.
plain_share <- function(hazard, state, time) {
  jump <- sum(hazard$jumps[hazard$times == time])
  1 - exp(-jump * hazard$ratio(plain_states[state, ], 0))
}

# The chance that someone who falls ill in a state at an onset is dead by a time.
plain_sojourn <- function(hazard, state, onset, time) {
  acts <- if (hazard$clock == "reset") hazard$times <= time - onset else
    hazard$times >= onset & hazard$times <= time
  1 - exp(-sum(hazard$jumps[acts]) * hazard$ratio(plain_states[state, ], onset))
}

# One process's move at a time, in masses with a column for each living state and one for the dead.
# With a `source`, all take the mean share over its healthy states.
plain_move <- function(masses, world, process, now, time, source = NULL) {
  from <- list(confounder = c(1, 3), illness = 1:2, death = 1:4)[[process]]
  to <- list(confounder = c(2, 4), illness = 3:4, death = rep(5, 4))[[process]]
  shares <- do.call(cbind, lapply(from, plain_share, hazard = world[[process]], time = now))
  if (!is.null(source)) shares[] <- rowSums(shares * source[, 1:2]) / rowSums(source[, 1:2])
  for (k in seq_along(from)) {
    moved <- masses[, from[k]] * shares[, k]
    masses[, from[k]] <- masses[, from[k]] - moved
    if (process == "illness" && !is.null(world$death_after)) {
      masses[, 5] <- masses[, 5] + moved * plain_sojourn(world$death_after, k, now, time)
    } else {
      masses[, to[k]] <- masses[, to[k]] + moved
    }
  }
  masses
}

# Each row's risk of death by a time. `world` holds a hazard for `illness` and `death`, and perhaps
# for `confounder` and `death_after`. Illness may be `drawn` from the healthy of another world.
plain_risk <- function(world, rows, time, drawn = NULL) {
  masses <- source <- cbind(rep(1, rows), 0, 0, 0, 0)
  processes <- intersect(c("confounder", "illness", "death"), names(world))
  times <- unlist(lapply(c(world[processes], drawn[processes]), `[[`, "times"))
  for (now in sort(unique(times[times <= time]))) {
    for (process in processes) {
      draws <- process == "illness" && !is.null(drawn)
      if (now %in% world[[process]]$times) {
        masses <- plain_move(masses, world, process, now, time, if (draws) source)
      }
      if (now %in% drawn[[process]]$times) source <- plain_move(source, drawn, process, now, time)
    }
  }
  masses[, 5]
}

# F(t; z1, z2) for the four worlds. Without `covariates` or a confounder, and with `apart`, these
# are the natural effects' curves.
plain_curves <- function(data, covariates, time, estimand = "hazard", clock = "study",
                         timed = FALSE, apart = timed || clock == "reset") {
  key <- do.call(paste, c(list(character(nrow(data))), data[covariates]))
  rows <- data[!duplicated(key), covariates, drop = FALSE]
  confounder <- if (!is.null(data$event_l)) "confounder"
  illness <- if (!apart) "illness"
  arms <- lapply(split(data, data$trt), function(arm) {
    fit <- function(...) plain_hazard(arm, rows, covariates, ...)
    among <- if (apart) "healthy" else "all"
    Filter(Negate(is.null), list(
      confounder = if (!is.null(confounder)) fit("confounder", illness, among),
      illness = fit("illness", confounder), death = fit("death", c(confounder, illness), among),
      death_after = if (apart) fit("death", c(confounder, if (timed) "illness_time"), "ill", clock)
    ))
  })
  mapply(z1 = c(1, 2, 1, 2), z2 = c(1, 1, 2, 2), function(z1, z2) {
    world <- arms[[z2]]
    borrowed <- c("illness", if (estimand == "separable") "confounder")
    world[borrowed] <- arms[[z1]][borrowed]
    risks <- plain_risk(world, nrow(rows), time, if (estimand == "marginal") arms[[z1]])
    mean(risks[match(key, unique(key))])
  })
}

# Section 13: F(t; z1, z2) by world and row under a hidden confounder, from each arm's `illness` and
# `death` hazards.
plain_hidden <- function(arms, time, sd, loading) {
  b <- seq(-6, 6, length.out = 81)
  moves <- list(c(1, 1), c(2, 1), c(2, 3))
  ratios <- exp(outer(b, sd * c(1, loading, loading)))
  times <- sort(unique(unlist(lapply(arms, lapply, `[[`, "times"))))
  sapply(seq_along(arms[[1]]$illness$ratio(plain_states[1, ], 0)), function(row) {
    alive <- rep(list(cbind(proportions(dnorm(b)), 0)), 4)
    for (now in times[times <= time]) {
      for (k in 1:3) {
        state <- 1 + (k == 3)
        jumps <- sapply(1:2, function(z) {
          share <- plain_share(arms[[z]][[moves[[k]][1]]], moves[[k]][2], now)[row]
          mass <- alive[[3 * z - 2]][, state]
          gap <- function(x) sum(mass * exp(-ratios[, k] * x)) - (1 - share) * sum(mass)
          if (share == 0) 0 else uniroot(gap, c(0, 100), tol = 1e-12)$root
        })[if (k == 1) c(1, 2, 1, 2) else c(1, 1, 2, 2)]
        alive <- Map(function(masses, jump) {
          moved <- masses[, state] * (1 - exp(-ratios[, k] * jump))
          masses + outer(moved, (k == 1) * (1:2 == 2) - (1:2 == state))
        }, alive, jumps)
      }
    }
    1 - sapply(alive, sum)
  })
}

# Healthy, then responding or relapsed or both in that order, and dead: survfit()'s chance of each
# state in each arm. A time that is not reached equals `end`, and all times of a subject differ.
four_state_risks <- function(data, times = c(8, 20)) {
  rows <- do.call(rbind, lapply(seq_len(nrow(data)), function(id) {
    own <- data[id, ]
    stop <- c(own$response, own$relapse, own$end)
    seen <- c(stop[1:2] < own$end, TRUE)
    state <- c("responding", "relapsed", if (own$dead == 1) "dead" else "none")[seen]
    start <- c(0, stop[seen])[seq_along(state)]
    data.frame(id, arm = own$arm, w = own$w, start, stop = stop[seen], state)
  }))
  rows$state <- factor(rows$state, c("none", "responding", "relapsed", "dead"))
  do.call(rbind, lapply(0:2, function(arm) {
    own <- rows[rows$arm == arm, ]
    fit <- survival::survfit(
      survival::Surv(start, stop, state) ~ 1, own, id = own$id, weights = own$w, conf.type = "none"
    )
    found <- summary(fit, times)
    data.frame(
      arm, state = rep(0:3, each = length(times)), time = times, estimate = c(found$pstate),
      error = c(found$std.err)
    )
  }))
}
