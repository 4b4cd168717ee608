# A term can hide a step between any two times at which it is evaluated, so steps are found from
# its expression. A switch is an expression that moves one way with the time of illness: if all
# switches are the same at two times, the terms are smooth between them.

# How an expression moves with the time of illness while the switches stay the same.
shapes <- c(flat = 0, monotone = 1, smooth = 2, unknown = Inf)

#' The switches of some expressions
#' @param calls List of expressions.
#' @param onsets Character vector. The variables that are the time of illness.
#' @return A list of expressions, or `NULL` if a step could hide from them.
#' @noRd
onset_switches <- function(calls, onsets) {
  read <- lapply(calls, onset_shape, onsets)
  if (all(vapply(read, `[[`, 0, "shape") < shapes[["unknown"]])) {
    unique(c(list(), unlist(lapply(read, `[[`, "switches"))))
  }
}

#' @param call Expression.
#' @param onsets Character vector.
#' @return A list of its `shape` and `switches`.
#' @noRd
onset_shape <- function(call, onsets) {
  timed <- any(all.vars(call) %in% onsets)
  if (!timed || is.name(call)) {
    return(list(shape = shapes[[if (timed) "monotone" else "flat"]]))
  }
  parts <- lapply(as.list(call)[-1], onset_shape, onsets)
  inner <- vapply(parts, `[[`, 0, "shape")
  own <- if (sum(inner) == shapes[["monotone"]]) broken_shape(call, inner[[1]] > 0)
  own <- own %||% list(shape = unbroken_shape(callee(call), inner))
  own$switches <- c(unlist(lapply(parts, `[[`, "switches")), own$switch)
  own
}

#' The shape and switch of a step, kink or spline in one monotone argument; else `NULL`
#' @param call Call.
#' @param first Logical. Whether that argument is the first.
#' @noRd
broken_shape <- function(call, first) {
  name <- callee(call)
  if (name %in% c("<", "<=", ">", ">=")) {
    return(list(shape = shapes[["flat"]], switch = call))
  }
  if (name %in% c("pmax", "pmin") && length(call) == 3) {
    return(list(shape = shapes[["monotone"]], switch = call(">", call[[2]], call[[3]])))
  }
  if (first) {
    x <- call[[2]]
    switch(name,
      floor = , ceiling = , round = , trunc = , sign = , as.integer = , findInterval = ,
      `%/%` = list(shape = shapes[["flat"]], switch = call),
      abs = list(shape = shapes[["monotone"]], switch = call(">", x, 0)),
      cut = list(
        shape = shapes[["flat"]], switch = rank_among(x, match.call(cut.default, call)$breaks)
      ),
      bs = , ns = , nsk = list(
        shape = shapes[["smooth"]],
        switch = rank_among(x, call("c", call$knots, call$Boundary.knots))
      )
    )
  }
}

#' A switch that changes as a value reaches each break, and as it leaves it
#' @param x,breaks Expressions.
#' @noRd
rank_among <- function(x, breaks) {
  bquote(
    findInterval(.(x), sort(.(breaks))) + findInterval(.(x), sort(.(breaks)), left.open = TRUE)
  )
}

#' The shape of a call that needs no switch
#' @param name String. The function.
#' @param inner Double vector. The shapes of its arguments.
#' @noRd
unbroken_shape <- function(name, inner) {
  joint <- max(inner, min(sum(inner), shapes[["smooth"]]))
  monotone <- c("(", "I", "log", "log1p", "log2", "log10", "sqrt", "scale", "as.numeric")
  if (joint == shapes[["flat"]] || name %in% c("+", "-", "*")) {
    joint
  } else if (name %in% c("ifelse", "if_else") && inner[[1]] == shapes[["flat"]]) {
    max(inner)
  } else if (name %in% c(monotone, "/", "^", "poly", "rcs")) {
    if (name %in% c(monotone, "/") && sum(inner[-1]) == 0) joint else max(joint, shapes[["smooth"]])
  } else if (name == "exp" && joint == shapes[["monotone"]]) {
    joint # That of anything else can be a narrow peak.
  } else {
    shapes[["unknown"]]
  }
}
