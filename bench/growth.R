# Ten times the subjects (from 2,000), new rows (from 100) and times (from 20), in every function.
methods <- c(
  "natural", "interventional", "strata", "aft", "cox", "illness_time", "mixed_term", "step_term",
  "spline_term", "cox_marginal", "parametric", "bayes"
)
table <- do.call(rbind, lapply(methods, function(method) {
  read.csv(text = script_output("growth-process.R", method))
}))
table <- rbind(table, read.csv(text = script_output("growth-data.R")))
steepest <- table[order(table$grown, table$call, -table$step), ]
show_table(
  "The steepest step of each function, in CPU seconds (target: at most 15)",
  steepest[!duplicated(steepest[c("grown", "call")]), ]
)
