# The sizes of tests whose null hypothesis is true, where large-sample theory is stretched.

#' A trial in 14 centres of unequal size, which differ in their hazards and in the treatment's
#' effect. The effects are symmetric about zero, so every population effect is zero.
#' @param sizes Integer vector.
clustered_trial <- function(sizes = round(exp(seq(log(20), log(150), length.out = 14)))) {
  site <- rep(seq_along(sizes), sizes)
  n <- length(site)
  trt <- rbinom(n, 1, 0.5)
  risk <- exp(rnorm(14, 0, 0.4)[site] + rnorm(14, 0, 0.3)[site] * (trt - 0.5))
  illness <- rexp(n, 0.3 * risk)
  exit <- pmin(illness, rexp(n, 0.15 * risk))
  death <- exit + (exit == illness) * rexp(n, 0.5 * risk)
  data.frame(
    time1 = pmin(exit, 5), event1 = exit == illness & exit < 5, time2 = pmin(death, 5),
    event2 = death < 5, trt, site
  )
}

#' The p-values of the tests that allow for few clusters, and of the same without the correction
cluster_tests <- function() {
  data <- clustered_trial()
  formula <- Scr(time1, event1, time2, event2) ~ 1
  unlist(lapply(c(corrected = TRUE, uncorrected = FALSE), function(few) {
    control <- scr_control(few_clusters = few)
    natural <- scr_natural(formula, data, "trt", cluster = "site", control = control)
    modelled <- scr_interventional(
      formula, data, "trt", cluster = "site", replicates = 60, control = control
    )
    cox <- scr_cox(update(formula, ~trt), data, FALSE, cluster = "site", control = control)
    by <- function(table, name) setNames(table$p.value, table[[name]])
    effects <- function(fit) by(scr_effects(fit, 3, "hazard"), "effect")
    c(
      jackknife = effects(natural), bootstrap = effects(modelled),
      Cox = by(tidy(cox), "block"), `Cox.anova` = anova(cox)[[4]],
      pathways = by(scr_pathways(natural), "transition")
    )
  }))
}

#' The p-values of the test of the true clock in a Cox model with a frailty
#' @param n Integer.
clock_tests <- function(n) {
  vapply(c(study = "study", reset = "reset"), function(clock) {
    data <- scr_simulate("parametric", n, clock = clock)
    checks <- scr_check(scr_cox(Scr(time1, event1, time2, event2) ~ trt + x1, data, clock = clock))
    checks$p.value[checks$check == "clock" & checks$term == clock]
  }, 0)
}

#' @param samples Integer.
count_rejections <- function(samples) {
  designs <- list(
    `14 clusters` = cluster_tests, `clock with a frailty, n = 200` = function() clock_tests(200),
    `clock with a frailty, n = 400` = function() clock_tests(400),
    `clock with a frailty, n = 1000` = function() clock_tests(1000)
  )
  do.call(rbind, Map(function(design, name, stream) {
    p <- sapply(seq_len(samples), function(k) {
      set.seed(8e6 + 1e4 * stream + k, "Mersenne-Twister", "Inversion", "Rejection")
      suppressWarnings(design(), classes = "semicomp_warning")
    })
    message("limits: ", name)
    data.frame(
      design = name, test = rownames(p), samples, undefined = rowSums(is.na(p)),
      size = rowMeans(p < 0.05, na.rm = TRUE), row.names = NULL
    )
  }, designs, names(designs), seq_along(designs)))
}

#' Interventional errors from the influence function, over those from 2,000 replicates
compare_errors <- function() {
  response <- Scr(time1, event1, time2, event2) ~ 1
  colon <- list(update(response, ~ age + node4), scr_example("colon"), "trt")
  myeloid <- list(
    update(response, ~sex), scr_example("myeloid"), "trt", confounder = quote(Surv(time_l, event_l))
  )
  calls <- list(
    colon = colon, `colon, reset clock` = c(colon, clock = "reset"), myeloid = myeloid,
    `myeloid, reset clock` = c(myeloid, clock = "reset")
  )
  do.call(rbind, Map(function(arguments, name) {
    set.seed(1, "Mersenne-Twister", "Inversion", "Rejection")
    both <- suppressWarnings(classes = "semicomp_warning", lapply(c(0, 2000), function(replicates) {
      scr_effects(do.call(scr_interventional, c(arguments, replicates = replicates)), 365 * 1:5)
    }))
    data.frame(
      data = name, both[[1]][c("estimand", "effect", "time", "std.error")],
      ratio = both[[1]]$std.error / both[[2]]$std.error
    )
  }, calls, names(calls)))
}
