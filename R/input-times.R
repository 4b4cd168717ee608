# The engine's Ties class holds the same number, for gaps and for requested times.
tie_tolerance <- 1e-10

#' Whether one time is later than another by more than rounding error
#' @param a,b Numeric vectors.
#' @noRd
is_later <- function(a, b) a * (1 - tie_tolerance) > b

#' Rank times among the distinct ones, tying those that differ only by rounding error
#' @param x Double vector.
#' @return A list of the distinct `times` and each element's `rank`, counted from 0.
#' @noRd
rank_times <- function(x) {
  position <- order(x, method = "radix")
  sorted <- x[position]
  fresh <- is_later(sorted, c(-1, sorted[-length(sorted)]))
  rank <- integer(length(x))
  rank[position] <- cumsum(fresh) - 1L
  list(times = sorted[fresh], rank = rank)
}

#' Read the times at which a result is wanted
#' @param times Numeric vector, `difftime` or `NULL` for a few round ones.
#' @param fit An `scr_fit`.
#' @param name String. The argument.
#' @noRd
read_requested_times <- function(times, fit, name = "times") {
  if (is.null(times)) {
    return(default_times(fit))
  }
  if (inherits(times, "difftime")) {
    if (is.null(fit$unit)) {
      abort("argument", "The data's times had no unit, so give ", ticked(name), " as numbers.")
    }
    times <- as.double(times, units = fit$unit)
  }
  if (!is.numeric(times) || length(times) == 0 || !all(is.finite(times) & times >= 0)) {
    abort_argument(name, "finite numbers, none of them negative", times)
  }
  as.double(times)
}

#' @param fit An `scr_fit`.
#' @noRd
default_times <- function(fit) round_times(start_time(fit), fit$follow_up)

#' Round times after a start, and up to an end
#' @param start,end Numbers.
#' @param count Integer. About how many.
#' @noRd
round_times <- function(start, end, count = 5) {
  if (end == 0) {
    return(0)
  }
  # pretty() treats a very small range as a point, so it is given one near 1.
  size <- 10^floor(log10(end))
  times <- pretty(c(start, end) / size, n = count) * size
  times <- times[is_later(times, start) & !is_later(times, end)]
  if (length(times) > 0) times else end
}

#' The distinct requested times at which a fit has results, ascending
#' @param times Double vector.
#' @param fit An `scr_fit`.
#' @param from Number. When the results start.
#' @noRd
usable_times <- function(times, fit, from = start_time(fit)) {
  late <- is_later(times, fit$follow_up) & !is_design(fit)
  early <- is_later(from, times)
  usable <- sort(unique(times[(!late | gives(fit, "extrapolation")) & !early]))
  if (any(early)) {
    warn(
      "follow_up", "Curves start at ", number_text(from, 6), ", so the results at ",
      enumerate(number_text(unique(times[early]), 6)), " are NA. Ask for later times, or change ",
      "`from`."
    )
  }
  check_limit("times", length(usable), "Ask for fewer times, or for them in several calls.")
  if (any(late)) {
    whose <- if (is.null(fit$arms)) "Follow-up" else "Follow-up in one arm"
    if (!is.null(fit$data$level_x)) whose <- paste(whose, "of one level")
    ends <- paste0(
      whose, " ends at ", number_text(fit$follow_up, 6), ", so the results at ",
      enumerate(number_text(unique(times[late]), 6))
    )
    if (gives(fit, "extrapolation")) {
      warn(
        "extrapolation", ends, " are extrapolations. They rest on the family's form, which their ",
        "intervals take as known: compare them with those of another `family`."
      )
    } else {
      warn("follow_up", ends, " are NA. Ask for earlier times, in the data's unit.")
    }
  }
  usable
}
