# The Rotterdam data as Kats and Gorfine prepared them. This moves 21 deaths earlier, so it serves
# only to reproduce their tables.
published_rotterdam <- function() {
  data <- survival::rotterdam[survival::rotterdam$nodes > 0, ]
  first <- pmin(data$rtime, data$dtime)
  last <- ifelse(data$recur == 1, data$dtime + 0.5 * (data$dtime == first), first)
  data.frame(
    time1 = first / 365.25, event1 = data$recur, time2 = last / 365.25, event2 = data$death,
    age10 = data$age / 10, log_nodes = log(data$nodes), log_er = log1p(data$er),
    log_pgr = log1p(data$pgr), meno = data$meno, size20_50 = as.integer(data$size == "20-50"),
    size50 = as.integer(data$size == ">50"), hormon = data$hormon, chemo = data$chemo,
    grade3 = as.integer(data$grade == 3), relapse10 = first / 3652.5,
    age_relapse10 = data$age / 10 + first / 3652.5
  )
}

# The three-part formula whose coefficients have the given names.
formula_of <- function(terms) {
  parts <- vapply(c("illness:", "death:", "death_after:"), function(block) {
    paste(sub(block, "", terms[startsWith(terms, block)]), collapse = " + ")
  }, "")
  model(paste(parts, collapse = " | "))
}
