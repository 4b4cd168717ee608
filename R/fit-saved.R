# The version of a fit's saved layout; docs/saved-format.md describes it.
fit_format <- 2L

#' Check that an object is a fit that will do, and bring it up to the current format
#' @param fit Any object.
#' @param needs String or `NULL`. What it must give, as `new_traits()` names that, or its class.
#' @param what String. The function that asks.
#' @param instead String or `NULL`. What to use for a fit that will not do.
#' @noRd
open_fit <- function(fit, needs = NULL, what = "This", instead = NULL) {
  if (inherits(fit, "scr_pool")) {
    # Where its fits would be refused too, that is the refusal to give.
    tryCatch(open_fit(fit$fits[[1]], needs, what, instead), semicomp_error_fit = function(e) {
      abort(c("pool", "fit"), conditionMessage(e))
    })
    abort_pooled(what, fit)
  }
  known <- inherits(fit, "scr_fit") && !is.null(topenv()[[paste0("traits.scr_", fit$method)]])
  if (!inherits(fit, "scr_fit") || (known && !serves(paste0("scr_", fit$method), needs))) {
    abort_other_fit(fit, needs, what, instead)
  }
  if (!known || !is_number(fit[["format"]]) || fit[["format"]] > fit_format) {
    abort(
      "format", "This fit was saved in a format that this version of semicomp does not know.\n",
      "Update the package to open it."
    )
  }
  with_needs(if (fit$format == 1) from_format_1(fit) else fit, needs, what)
}

#' Refuse a fit that is open already, if it does not give something
#' @param fit An `scr_fit`.
#' @param needs,what As for `open_fit()`.
#' @noRd
require_trait <- function(fit, needs, what) {
  if (!gives(fit, needs)) abort_other_fit(fit, needs, what, NULL)
}

#' Refuse a fit that lacks what its method can give: the effects of a treatment
#' @param fit,needs,what As for `open_fit()`.
#' @noRd
with_needs <- function(fit, needs, what) {
  if (!is.null(needs) && !inherits(fit, needs) && !gives(fit, needs)) {
    abort(
      "fit", what, " needs a fit with a treatment.\nRefit with `treatment`.",
      exposure_advice(fit, needs, what)
    )
  }
  fit
}

#' @param fit An `scr_fit` of format 1.
#' @noRd
from_format_1 <- function(fit) {
  designs <- fit$designs
  parts <- if (all(vapply(designs, identical, NA, designs[[1]]))) designs[1] else designs
  constants <- do.call(c, unname(lapply(parts, `[[`, "constants")))
  terms <- lapply(parts, function(design) keep_terms(design$terms, TRUE))
  fit$formula <- list(
    call = call("~", fit$response, right_side(terms)),
    constants = constants[!duplicated(names(constants))]
  )
  fit$response <- NULL
  fit$designs <- lapply(designs, function(design) {
    known <- intersect(design$variables, names(fit$variables))
    design$anchors <- list(variables = lapply(fit$variables[known], take, integer()))
    design$onsets <- intersect("illness_time", design$variables)
    for (name in names(which(attr(design$terms, "dataClasses") == "logical"))) {
      if (any(grepl(paste0(name, "TRUE"), design$columns, fixed = TRUE))) {
        design$levels[[name]] <- c("FALSE", "TRUE")
        design$contrasts[[name]] <- stats::contr.treatment(c("FALSE", "TRUE"))
      }
    }
    design
  })
  if (!is.null(fit$maxima)) fit$solutions <- solution_table(fit$maxima)
  fit$options$smoothing <- rep(fit$options$smoothing, 3)
  fit$format <- 2L
  fit
}

#' @param fit,needs,what,instead As for `open_fit()`.
#' @noRd
abort_other_fit <- function(fit, needs, what, instead) {
  ours <- inherits(fit, "scr_fit")
  if (ours && length(needs) == 1) {
    instead <- traits(fit)$why_not[[needs]] %||% instead %||% exposure_advice(fit, needs, what, "")
  }
  given <- paste0(if (ours) "one from `" else "an object of class ", class(fit)[1], if (ours) "()`")
  abort(
    "fit", what, " needs a fit from ", fitters_text(needs), ", not ", given, ".",
    if (ours && !is.null(instead)) paste0("\n", instead)
  )
}

#' @param fit,needs,what As for `open_fit()`.
#' @param lead String.
#' @noRd
exposure_advice <- function(fit, needs, what, lead = " ") {
  if (needs %in% exposure_gives && gives(fit, "exposures") && what != "`scr_pathways()`") {
    paste0(lead, "Or give ", what, " one of this fit's variables as `treatment`.")
  }
}

#' @noRd
package_version_text <- function() unname(getNamespaceVersion(topenv()))

#' Whether a fit's release merged rows and times more coarsely, so that its results would move
#' @param fit An `scr_fit`.
#' @noRd
keeps_coarse_errors <- function(fit) {
  isTRUE(fit[["version"]] %in% c("0.3.0", "0.4.0", "0.5.0", "0.6.0", "0.6.1"))
}
