# Interventional effects with errors from the influence function, on the other studies' designs.
# With "weights and clusters", each subject appears twice, under weights from 0.5 to 2. The
# last cell has the second's data sets and 200 replicates, to tell the errors' faults from Wald's.
cells <- read.csv(strip.white = TRUE, text = "
  cell,                           source,         row
  a confounding event,            interventional, 1
  the same; weights and clusters, interventional, 1
  hazard and prevalence,          natural,        2
  confounded treatment,           robust,         6
  reset clock and entry,          cohorts,        4
  a confounder at visits,         repeated,       1
  weights and clusters; n = 4000, interventional, 1
  weights and clusters; refits,   interventional, 1
")
cells <- transform(cells, samples = 1000, replicates = 0, stream = c(1:7, 2), small = 1:8 == 2)
cells$replicates[8] <- 200
# Their coverage is near enough to 0.93 to need a smaller Monte Carlo error.
cells$samples[c(2, 7, 8)] <- c(4000, 2000, 2000)
sources <- lapply(setNames(nm = unique(cells$source)), study_of)

#' @param cell One row of `cells`.
borrowed <- function(cell) transform(sources[[cell$source]]$cells[cell$row, ], replicates = 0)

#' @param cell One row of `cells`.
truth <- function(cell) {
  own <- sources[[cell$source]]$truth(borrowed(cell))
  c(own, setNames(own, paste("percentile", names(own))))
}

event_truth <- truth(cells[1, ])

#' @param cell One row of `cells`.
analyse <- function(cell) {
  if (!cell$source %in% c("interventional", "natural")) {
    return(sources[[cell$source]]$analyse(borrowed(cell)))
  }
  formula <- Scr(time1, event1, time2, event2) ~ x1 + x2 + x3
  named <- function(table) cbind(table, quantity = paste(table$estimand, table$effect, table$time))
  if (cell$source == "natural") {
    data <- scr_simulate("natural", 1000, setting = 2)
    fit <- scr_interventional(update(formula, ~1), data, "trt", replicates = 0)
    return(list(fit = fit, tables = list(named(scr_effects(fit, c(3.5, 5))))))
  }
  n <- if (cell$stream == 7) 4000 else 1000
  data <- cbind(scr_simulate("interventional", n), pair = 1:n, w = 1)
  if (cell$stream > 1) data <- transform(rbind(data, data), w = runif(2 * n, 0.5, 2))
  fit <- scr_interventional(
    formula, data, "trt", confounder = quote(Surv(time_l, event_l)), replicates = cell$replicates,
    weights = "w", cluster = "pair"
  )
  estimands <- c("marginal", if (cell$replicates == 0) "conditional")
  effects <- named(scr_effects(fit, c(6, 8, 10), estimands))
  band <- named(scr_effects(fit, c(6, 8, 10), "marginal", interval = "band"))
  target <- event_truth[band$quantity]
  covered <- tapply(band$conf.low <= target & target <= band$conf.high, band$effect, all)
  tables <- list(
    effects[!startsWith(effects$quantity, "conditional total"), ],
    data.frame(quantity = paste("band", names(covered)), estimate = as.double(covered))
  )
  if (cell$replicates > 0) {
    percentile <- named(scr_effects(fit, c(6, 8, 10), "marginal", interval = "percentile"))
    tables[[3]] <- transform(percentile, quantity = paste("percentile", percentile$quantity))
  }
  list(fit = fit, tables = tables)
}
