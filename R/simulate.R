#' Simulate each paper's design
#'
#' @param design String. The name of one of the sections below.
#' @param n Integer. The number of subjects.
#' @param ... The design's settings, by name; see below.
#'
#' @return A data frame with `time1`, `event1`, `time2`, `event2`, and the design's treatment `trt`,
#'   confounder (`time_l`, `event_l`) and covariates (`x1`, ...), where it has them.
#' @examples
#' set.seed(1)
#' head(scr_simulate("natural", 500, setting = 2))
#' @order 1
#' @export
scr_simulate <- function(design, n, ...) {
  simulate <- get(paste0("simulate_", check_choice(design, "design", defined_after("simulate_"))))
  settings <- list(...)
  check_names(names(settings) %||% character(length(settings)), names(formals(simulate))[-1])
  do.call(simulate, c(list(check_count(n, "n", 1, limits[["rows"]])), settings))
}

#' What is seen of latent times
#' @param illness Numeric vector, infinite or past `death` for those who never fall ill.
#' @param death,censoring Numeric vectors.
#' @noRd
observe <- function(illness, death, censoring) {
  end <- pmin(death, censoring)
  data.frame(
    time1 = pmin(illness, end), event1 = as.integer(illness <= end),
    time2 = end, event2 = as.integer(death <= censoring)
  )
}

#' When a hazard of `level + slope * t` strikes, given that it has not by `start`
#' @param level,slope,start Numeric vectors.
#' @noRd
linear_hazard_time <- function(level, slope, start) {
  target <- level * start + slope * start^2 / 2 + stats::rexp(max(length(slope), length(start)))
  2 * target / (level + sqrt(level^2 + 2 * slope * target))
}
