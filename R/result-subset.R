# Results that are data frames carry what their plots need as attributes. R keeps those in
# `x[rows, ]`, but drops them if columns are named too, as they are by `subset()`.

#' @export
`[.scr_subgroups` <- function(x, ...) {
  part <- NextMethod()
  if (is.data.frame(part) && identical(names(part), names(x))) {
    own <- setdiff(names(attributes(x)), names(attributes(part)))
    for (name in own) attr(part, name) <- attr(x, name)
  }
  part
}

#' @export
`[.scr_power` <- `[.scr_subgroups`

#' @export
`[.scr_compare` <- `[.scr_subgroups`

#' @export
`[.scr_sensitivity` <- `[.scr_subgroups`
