# Tables 1 and 2 of Gao, Xia and Chan's preprint at n = 1000: with the package's default search, and
# on the same samples from the paper's single start.
cells <- data.frame(
  cell = c("default search", "paper's start"), starts = c(50, 1), samples = 300,
  prior_sd = c(NA, Inf), replicates = c(100, 0), stream = 1
)
coefficients <- list(
  always.illness = c(0.5, 0.5, 0.5), always.gap = c(0.5, -0.2, -0.2),
  prevented.illness = c(-0.2, 0.4, 0.5), prevented.gap = c(0.4, 0.5, 0.5),
  prevented.death = c(0, -0.5, -0.2), never.death = c(0.2, -0.2, 0),
  member.always = c(0, 0.3, 0.1), member.prevented = c(0.2, -0.5, 0.3)
)
times <- c(2, 4, 6, 8)

#' The coefficients, and the effects on survival at x1 = x2 = 0.5
#' @param cell One row of `cells`.
truth <- function(cell) {
  ratio <- function(block, lead) exp(sum(coefficients[[block]] * c(lead, 0.5, 0.5)))
  two_stage <- function(a, b) (a * exp(-b * times) - b * exp(-a * times)) / (a - b)
  always <- function(z1, z2) two_stage(ratio("always.illness", z1), 0.2 * ratio("always.gap", z2))
  effects <- cbind(
    `always direct` = always(0, 1) - always(0, 0), `always indirect` = always(1, 1) - always(0, 1),
    `prevented total` = (1 + times)^-ratio("prevented.death", 1) -
      two_stage(ratio("prevented.illness", 1), 0.2 * ratio("prevented.gap", 1)),
    `never total` = (1 + times)^-ratio("never.death", 1) - (1 + times)^-ratio("never.death", 0)
  )
  leads <- ifelse(grepl("^(always|never)", names(coefficients)), "trt", "(Intercept)")
  c(
    setNames(
      unlist(coefficients),
      paste0(rep(names(coefficients), each = 3), ":", rbind(leads, "x1", "x2"))
    ),
    setNames(as.vector(effects), paste(rep(colnames(effects), each = length(times)), times))
  )
}

#' @param cell One row of `cells`.
analyse <- function(cell) {
  fit <- scr_strata(
    Scr(time1, event1, time2, event2) ~ x1 + x2, scr_simulate("strata", 1000), "trt",
    prior_sd = if (!is.na(cell$prior_sd)) cell$prior_sd, replicates = cell$replicates,
    control = scr_control(starts = cell$starts, tolerance = 1e-4)
  )
  terms <- tidy(fit, conf.int = TRUE)
  effects <- scr_effects(fit, times, scale = "survival", newdata = data.frame(x1 = 0.5, x2 = 0.5))
  effects$quantity <- paste(effects$estimand, effects$effect, effects$time)
  tabled <- effects$estimand != "always" | (effects$effect != "total" & effects$time < 8)
  list(fit = fit, tables = list(cbind(terms, quantity = terms$term), effects[tabled, ]))
}
