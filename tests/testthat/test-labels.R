colon <- scr_example("colon")
colon$sex <- factor(colon$sex, 0:1, c("Female", "Male"))
attr(colon$age, "label") <- "Age (years)"
attr(colon$event1, "label") <- "relapse"
cox <- scr_cox(model("trt + sex + age | log(age) | sex * age"), colon, FALSE)

# Every piece of text in a plot, as it is drawn at a width in inches.
unwrapped <- function(plot) gsub("\n", " ", drawn_text(plot))

test_that("plots speak the user's words, from the columns or from `labels`", {
  expected <- c(
    "Death after relapse", "Sex: Male vs Female", "log(Age (years))", "Sex: Male by Age (years)"
  )
  expect_equal(setdiff(expected, unwrapped(plot(cox, labels = c(sex = "Sex")))), character())
  text <- unwrapped(plot(cox, labels = c(illness = "100% \\1 {x}", sexMale = "Men")))
  expect_equal(setdiff(c("Death after 100% \\1 {x}", "Men"), text), character())
  expect_refusal(plot(cox, labels = c(weight = "Weight")), "argument", "`weight`")
  expect_refusal(plot(cox, labels = "Weight"), "argument", "named")
})

test_that("no plot shows code, and long labels wrap to the figure", {
  levels(colon$trt) <- c("Surgery alone with observation", "Adjuvant levamisole and fluorouracil")
  fits <- list(
    scr_natural(model(), colon, "trt"), quietly(scr_cox(model("trt + node4"), colon)),
    quietly(scr_interventional(model("sex"), colon, "trt", replicates = 5))
  )
  for (fit in fits) {
    for (type in traits(fit)$plots) {
      text <- drawn_text(quietly(plot(fit, type)), 3.5)
      expect_no_match(text, "`|scr_|death_after|sexMale|hazard: ")
      expect_lte(max(nchar(unlist(strsplit(text, "\n")))), 72)
    }
  }
})

test_that("the numbers at risk stand under the axis's breaks", {
  fit <- scr_natural(model(), colon, "trt")
  plot <- plot(fit, "curves", estimand = "hazard", at_risk = TRUE) +
    ggplot2::scale_x_continuous(breaks = c(365, 1825))
  expect_s3_class(plot, "ggplot")
  own <- colon[colon$trt == "Obs", ]
  healthy <- vapply(c(365, 1825), function(t) sum(own$time1 >= t), 0)
  alive <- vapply(c(365, 1825), function(t) sum(own$time2 >= t), 0)
  expected <- paste(
    c("At risk: Obs", "No relapse", healthy, "Relapse", alive - healthy), collapse = " +"
  )
  expect_match(paste(drawn_text(plot), collapse = " "), expected)
  expect_refusal(plot(cox, at_risk = TRUE), "argument", "under curves")
})

test_that("the plot of predictions shows predict()'s numbers", {
  plot <- plot(cox, "predictions", newdata = colon[1:2, ], times = c(365, 1825))
  expected <- predict(cox, colon[1:2, ], c(365, 1825), conf.int = TRUE)
  expect_equal(plot$data$estimate, unlist(expected[3:5]), ignore_attr = TRUE)
  expect_equal(subset(plot$data, state == "ill")$conf.high, expected$ill.high)
})

test_that("the rows of a table have their variables' labels and levels", {
  rows <- table_rows(cox, tidy(cox))
  expect_equal(rows$label[1:4], c("trt", "sex", "Age (years)", "log(Age (years))"))
  expect_equal(rows$level[1:3], c("Lev+5FU", "Male", ""))
  expect_equal(rows$levels[[2]], c("Female", "Male"))
})

test_that("gtsummary groups the transitions and leaves the frailty's variance as it is", {
  skip_if_not_installed("gtsummary", "2.1.0")
  skip_if_not_installed("broom.helpers")
  set.seed(1)
  data <- transform(scr_simulate("parametric", 300), arm = factor(trt, 0:1, c("Old", "New")))
  attr(data$x1, "label") <- "Marker"
  fit <- scr_parametric(model("arm + x1 | x1 | arm"), data)
  body <- gtsummary::tbl_regression(fit, exponentiate = TRUE)$table_body
  expect_equal(
    body$label, c("arm", "Old", "New", "Marker", "Marker", "arm", "Old", "New", "Variance"),
    ignore_attr = TRUE
  )
  expect_equal(unique(body$groupname_col), c(
    "Illness", "Death without illness", "Death after illness",
    "Frailty shared by the three (not a ratio)"
  ))
  expect_equal(which(body$reference_row), c(2, 7))
  ratios <- exp(coef(fit)[c("illness:armNew", "illness:x1", "death:x1", "death_after:armNew")])
  expect_equal(
    body$estimate[c(3:5, 8:9)], c(ratios, coef(fit)["frailty:variance"]), ignore_attr = TRUE
  )
  some <- gtsummary::tbl_regression(fit, include = x1, label = list(x1 = "Level"))$table_body
  expect_equal(some$label, c("Level", "Level", "Variance"), ignore_attr = TRUE)
  expect_refusal(gtsummary::tbl_regression(scr_natural(model(), data, "trt")), "fit", "scr_effects")
})

test_that("a stratified fit has a typical subject, and says whose numbers at risk it shows", {
  fit <- scr_cox(model("age + strata(sex)"), colon, FALSE)
  expect_match(
    paste(unwrapped(plot(fit, "predictions", at_risk = TRUE)), collapse = " "),
    "in all levels together.*sex: (Male|Female)|sex: (Male|Female).*in all levels together"
  )
})

test_that("a forest plot of many blocks says when it needs more height", {
  fit <- quietly(
    scr_strata(model("age + node4"), scr_example("colon"), "trt", prior_sd = 2.5, replicates = 0)
  )
  draw <- function(height) {
    withr::local_pdf(NULL, width = 7, height = height)
    print(autoplot(fit, "coefficients"))
  }
  expect_silent(draw(5))
  expect_warning(draw(2.5), "5 inches high", class = "semicomp_warning_figure")
})

test_that("a forest plot of many blocks says when its axis cuts an interval", {
  set.seed(1)
  fit <- quietly(
    scr_strata(model("age"), scr_example("colon"), "trt", prior_sd = 2.5, replicates = 5)
  )
  caption <- function(scale) {
    fit$replicates$coefficients <- scale * fit$replicates$coefficients
    gsub("\\s+", " ", quietly(autoplot(fit, "coefficients"))$labels$caption)
  }
  expect_match(caption(10), "run off the axis")
  expect_false(grepl("run off the axis", caption(1e-3)))
})
