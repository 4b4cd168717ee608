# Data sets that are not ours to ship: REVEAL-HBV from the R package CausalAnalysisforSemiCompRisks,
# ebmt4 from mstate and Paq1000 from SmoothHazard. To run these tests, set SEMICOMP_DATA to a folder
# that holds them as reveal-hbv.csv, ebmt4.csv and paq1000.csv.
folder <- Sys.getenv("SEMICOMP_DATA")
skip_if_not(dir.exists(folder), "SEMICOMP_DATA is not set")

for_each_fit("REVEAL-HBV is refused for its negative time, and analysed without it", function(
    fitter, ...) {
  data <- transform(read.csv(file.path(folder, "reveal-hbv.csv")), trt = HBSAG)
  formula <- Scr(hcc.time, hcc.case, die.time, dieall.case) ~ AGE + alcohol1
  row <- which(data$hcc.time < 0 | data$die.time < 0)
  expect_refusal(fitter(formula, data), "time", paste("negative in row", row))
  fit <- quietly(fitter(formula, data, subset = hcc.time > 0))
  expect_true(glance(fit)$converged)
  expect_true(all(is.finite(results(fit)[, 1])))
})

for_each_fit("ebmt4 is analysed whole", function(fitter, ...) {
  data <- transform(read.csv(file.path(folder, "ebmt4.csv")), trt = proph == "yes")
  fit <- quietly(fitter(Scr(rel, rel.s, srv, srv.s) ~ year + agecl + match, data))
  expect_equal(unlist(glance(fit)[c("nobs", "n.illness")], use.names = FALSE), c(2279, 370))
  expect_true(glance(fit)$converged)
  expect_true(all(is.finite(results(fit)[, 1])))
})

test_that("Paq1000 gives the Weibull fit of SmoothHazard's idm()", {
  data <- read.csv(file.path(folder, "paq1000.csv"))
  formula <- Scr(r, dementia, t, death, entry = e, last_healthy = l) ~ certif + gender
  expect_near(as.double(logLik(scr_parametric(formula, data, frailty = FALSE))), -3048.790971, 1e-3)
})
