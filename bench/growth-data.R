# What ten times the subjects cost the functions that take data but no fit, and the reports.
library(semicomp)
source("bench/measure.R")
source("bench/growth-steps.R")
options(semicomp.threads = 1)

layouts <- function(n) {
  set.seed(1)
  data <- transform(scr_simulate("parametric", n), id = seq_len(n))
  ill <- data$event1 == 1
  rows <- function(who, ...) data.frame(data[c("id", "trt", "x1")], ...)[who, ]
  ending <- ifelse(data$event2 == 1, "death", "censored")
  list(
    n = n, data = data,
    endpoints = rbind(
      rows(TRUE, type = "illness", time = data$time1, status = data$event1),
      rows(TRUE, type = "death", time = data$time2, status = data$event2)
    ),
    intervals = rbind(
      rows(TRUE, start = 0, stop = data$time1, state = ifelse(ill, "illness", ending)),
      rows(ill, start = data$time1, stop = data$time2, state = ending)
    )
  )
}

report <- function(template, data, ...) {
  file <- rmarkdown::draft(tempfile(fileext = ".Rmd"), template, "semicomp", edit = FALSE)
  rmarkdown::render(file, "md_document", params = list(data = data, ...), quiet = TRUE)
}

calls <- alist(
  scr_simulate = scr_simulate("parametric", n), Scr = with(data, Scr(time1, event1, time2, event2)),
  scr_from_endpoints = scr_from_endpoints(
    endpoints, "id", "type", "time", "status", illness = "illness", death = "death"
  ),
  scr_from_intervals = suppressMessages(scr_from_intervals(
    intervals, "id", "start", "stop", "state", "illness", "death"
  )),
  `mediation report` = report("mediation", data),
  `regression report` = report("regression", data, covariates = c("trt", "x1"))
)
if (!requireNamespace("rmarkdown", quietly = TRUE)) calls <- calls[!grepl("report", names(calls))]
usual <- layouts(2000)
invisible(timed(calls, usual)) # The first report loads many packages.
table <- steps("subjects", calls, usual, layouts(20000))
utils::write.csv(data.frame(method = "", table), row.names = FALSE)
