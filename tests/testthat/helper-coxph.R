# Start-stop rows on which coxph() sees our order of tied events. Times must be whole numbers.
counting_rows <- function(data, process) {
  onsets <- cbind(
    confounder = ifelse(data$event_l == 1, data$time_l - 0.5, Inf),
    illness = ifelse(data$event1 == 1, data$time1 - 0.25, Inf),
    death = ifelse(data$event2 == 1, data$time2, Inf)
  )
  do.call(rbind, lapply(seq_len(nrow(data)), function(i) {
    end <- min(onsets[i, process], data$time2[i])
    cuts <- sort(unique(c(-1, onsets[i, onsets[i, ] < end], end)))
    start <- cuts[-length(cuts)]
    data.frame(
      data[i, c("trt", "x1", "x2", "w")], start, stop = cuts[-1],
      event = cuts[-1] == onsets[i, process], confounder = 1 * (start >= onsets[i, 1]),
      illness = 1 * (start >= onsets[i, 2]), row.names = NULL
    )
  }))
}

# One row per subject and transition, with a column for each transition and covariate.
stacked_rows <- function(data, covariates, shift = 0.25) {
  data$id <- seq_len(nrow(data))
  onset <- data$time1 - shift * data$event1
  ill <- data$event1 == 1
  rows <- rbind(
    data.frame(data, transition = 1, start = -1, stop = onset, event = ill),
    data.frame(data, transition = 2, start = -1, stop = onset, event = !ill & data$event2),
    data.frame(
      data, transition = 3, start = onset, stop = data$time2, event = data$event2 == 1
    )[ill, ]
  )
  rows$stop[rows$transition == 1] <- data$time1
  rows$z <- do.call(
    cbind, lapply(1:3, function(k) as.matrix(rows[covariates]) * (rows$transition == k))
  )
  rows
}

cox_formula <- function(right) {
  names <- list(Surv = survival::Surv, strata = survival::strata, frailty = survival::frailty)
  stats::as.formula(
    paste("Surv(start, stop, event) ~", right), list2env(names, parent = parent.frame())
  )
}

tight_cox <- function() survival::coxph.control(eps = 1e-11, iter.max = 100, outer.max = 100)

# A tied trial in which two thirds enter late, some of them ill, in three groups.
late_trial <- function(n = 300) {
  data <- tied_trial(n)
  data$entry <- floor(stats::runif(n) * data$time2) * (seq_len(n) %% 3 > 0)
  data$group <- sample(c("a", "b", "c"), n, replace = TRUE)
  data
}

# Stacked rows that start at entry, with death after illness on the given clock.
entrant_rows <- function(data, covariates, clock = "study") {
  rows <- stacked_rows(data, covariates)
  rows$start <- pmax(rows$start, ifelse(rows$entry > 0, rows$entry, -1))
  if (clock == "reset") {
    ill <- rows$transition == 3
    rows[ill, c("start", "stop")] <- rows[ill, c("start", "stop")] - rows$time1[ill]
  }
  rows[rows$stop > rows$start, ]
}
