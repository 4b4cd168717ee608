library(testthat)
library(semicomp)

test_check("semicomp")
