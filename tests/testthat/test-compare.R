colon <- scr_example("colon")
natural <- scr_natural(model(), colon, "trt")
modelled <- scr_interventional(model("nodes"), colon, "trt", replicates = 0)
fits <- list(
  crude = natural, `Cox <b>` = modelled, men = update(natural, subset = sex == 1),
  shuffled = update(natural, data = colon[order(colon$age), ], clock = "reset"),
  late = update(natural, from = 100), weighted = update(natural, weights = age),
  reversed = update(natural, treated = "Obs"), pooled = scr_pool(list(natural, natural))
)
compared <- scr_compare(fits, 1825, estimand = "hazard")

test_that("a comparison holds each fit's own effects", {
  expect_named(compared, c("fit", names(scr_effects(fits$pooled, 1825))))
  for (name in names(fits)) {
    own <- scr_effects(fits[[name]], 1825, "hazard")
    expect_equal(as.data.frame(compared)[compared$fit == name, names(own)], own, ignore_attr = TRUE)
  }
  plain <- scr_compare(fits[1:2], scale = "rmst")
  expect_named(plain, c("fit", names(scr_effects(natural))))
  expect_equal(unique(plain$time), 2500)
})

test_that("another question stands apart, and another assumption does not", {
  question <- question_titles(compared, attr(compared, "about")$fits)[compared$effect == "total"]
  expect_equal(match(question, question), c(1, 1, 3, 1, 5, 6, 7, 1))
  text <- printed(compared)
  expect_match(text, "Question 2: [^:]*307 subjects.*Question 3: [^:]*from time 100")
  expect_match(text, "Question 4: [^:]*weighted.*Question 5: [^:]*Obs against Lev")
  expect_match(text, "Cox <b>: Interventional[^:]*nodes; the study clock; 12 incomplete left out")
  both <- printed(scr_compare(fits[1:2], 1825))
  expect_match(both, "Question 1: Holding the hazard of illness fit.*Question 2: Holding the share")
})

test_that("the forest plot draws each estimate and interval, under the headings", {
  plot <- plot(compared, labels = c(illness = "relapse", Obs = "Surgery"))
  expect_setequal(ggplot2::layer_data(plot, 2)$xmin, compared$conf.low)
  expect_setequal(ggplot2::layer_data(plot, 3)$x, compared$estimate)
  text <- withr::with_options(list(warn = 2), toString(drawn_text(plot(compared[1:9, ]))))
  expect_match(text, "Cox <b>.*Holding the hazard of illness; 619 subjects")
  expect_refusal(plot(compared, labels = c(nothing = "x")), "argument", "`nothing`")
})

test_that("trouble is told under the fit's name", {
  expect_refusal(scr_compare(list(natural, modelled)), "argument", "name of its own")
  expect_refusal(scr_compare(natural), "argument", "list of fits")
  cox <- scr_cox(model("trt"), colon, frailty = FALSE)
  expect_refusal(scr_compare(list(a = natural, b = cox)), "fit", "In \"b\"")
  expect_refusal(scr_compare(fits[c(1, 4)], estimand = "prevalence"), "argument", "In \"shuffled\"")
  expect_caution(scr_compare(fits[c(1, 5)], 50), "follow_up", "In \"late\": Curves start")
  expect_refusal(scr_compare(fits, 1825, levl = 0.9), "argument", "`levl`")
})

test_that("subset() keeps what a comparison knows of its fits", {
  expect_identical(subset(compared, effect == "direct"), compared[compared$effect == "direct", ])
})
