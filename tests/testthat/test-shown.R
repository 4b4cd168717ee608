# What printouts and plots show, against the survival package and the tables of results.
colon <- scr_example("colon")
natural <- scr_natural(model(), colon, "trt")
cox <- scr_cox(model("trt + node4"), colon, frailty = FALSE)
modelled <- scr_interventional(model("node4"), colon, "trt", replicates = 0)

# The data of a plot's layers with a kind of geom.
layer_of <- function(plot, geom) {
  own <- which(vapply(plot$layers, function(layer) inherits(layer$geom, geom), NA))
  lapply(own, ggplot2::layer_data, plot = plot)
}

# Each curve's height at a time.
heights <- function(layer, time, y = "y") {
  curves <- split(layer, list(layer$group, layer$PANEL), drop = TRUE)
  unname(vapply(curves, function(own) own[[y]][findInterval(time, own$x)], 0))
}

test_that("printouts stay as they were read", {
  local_reproducible_output(width = 80, unicode = FALSE)
  expect_snapshot(summary(natural, times = 1825))
  expect_snapshot(summary(modelled, times = 1825))
  expect_snapshot(summary(cox))
})

test_that("a plot of effects draws each estimate within its limits", {
  for (fit in list(natural, modelled)) {
    plot <- plot(fit, estimand = "hazard")
    lines <- layer_of(plot, "GeomPath")[[1]]
    time <- max(lines$x[lines$x < 1825])
    expected <- scr_effects(fit, time, "hazard")
    expect_equal(heights(lines, time), expected$estimate)
    ribbons <- layer_of(plot, "GeomRibbon")[[1]]
    expect_equal(heights(ribbons, time, "ymin"), expected$conf.low)
    expect_equal(heights(ribbons, time, "ymax"), expected$conf.high)
    expect_match(
      paste(drawn_text(plot), collapse = " "), "total.*direct.*indirect", ignore.case = TRUE
    )
  }
})

test_that("plots of curves and of the fit draw the arms' Kaplan-Meier risks", {
  risks <- function(time) {
    1 - summary(survival::survfit(survival::Surv(time2, event2) ~ trt, colon), time)$surv
  }
  lines <- layer_of(plot(natural, "curves", estimand = "prevalence"), "GeomPath")[[1]]
  time <- max(lines$x[lines$x < 1825])
  expect_equal(sum(round(heights(lines, time), 10) %in% round(risks(time), 10)), 2)
  lines <- layer_of(plot(modelled, "fit"), "GeomStep")[[1]]
  time <- max(lines$x[lines$x < 1825])
  drawn <- round(1 - heights(lines, time), 10)
  expect_true(all(round(risks(time), 10) %in% drawn))
  own <- sapply(0:1, function(z) {
    rows <- colon[as.integer(colon$trt) == z + 1, ]
    curves <- scr_curves(modelled, time, "hazard", newdata = data.frame(node4 = 0:1))
    curves$estimate[c(1, 5) + 3 * z] %*% proportions(table(rows$node4))
  })
  expect_true(all(round(own, 10) %in% drawn))
})

test_that("a forest plot draws coxph()'s ratios and limits", {
  illness <- survival::coxph(survival::Surv(time1, event1) ~ trt + node4, colon)
  layers <- ggplot2::ggplot_build(plot(cox, "coefficients"))$data
  drawn <- unlist(lapply(layers, function(layer) layer[names(layer) %in% c("x", "xmin", "xmax")]))
  for (ratio in exp(c(coef(illness), confint(illness)))) {
    expect_lt(min(abs(drawn - log10(ratio))), 1e-6)
  }
})

test_that("plots of predictions and baselines draw their tables' values", {
  patient <- data.frame(trt = "Obs", node4 = 1)
  layers <- ggplot2::ggplot_build(plot(cox, "predictions", newdata = patient))$data
  time <- max(layers[[1]]$x[layers[[1]]$x < 1825])
  drawn <- unlist(lapply(layers, function(layer) layer$y[layer$x == time]))
  expect_lt(min(abs(drawn - predict(cox, patient, time)$dead)), 1e-9)
  lines <- layer_of(plot(cox, "baselines"), "GeomPath")[[1]]
  time <- max(lines$x[lines$x < 1825])
  expect_equal(heights(lines, time), scr_baseline(cox, time)$estimate)
})

test_that("the diagram of states and the numbers at risk show the data's counts", {
  text <- paste(drawn_text(plot(cox, "states")), collapse = " ")
  for (count in with(colon, c(sum(event1), sum(event2 & !event1), sum(event1 & event2)))) {
    expect_match(text, paste0("\\b", count, "\\b"))
  }
  text <- drawn_text(plot(natural, "curves", estimand = "hazard", at_risk = TRUE))
  expect_true(all(tapply(colon$time1 >= 1000, colon$trt, sum) %in% text))
})
