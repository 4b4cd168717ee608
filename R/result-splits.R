# The splits of docs/methods.md, section 14. A world names the arm that the confounder, illness,
# death of the healthy and death of the ill follow; a dot is no illness. An effect is a sum of
# worlds' risks with alternating signs.

usual_worlds <- c("0000", "0100", "1011", "1111")

splits <- list(
  two = list(total = c("1111", "0000"), direct = c("1011", "0000"), indirect = c("1111", "1011")),
  paths = list(
    total = c("1111", "0000"), indirect = c("1111", "1011"), confounder = c("1011", "0011"),
    direct_healthy = c("0010", "0000"), direct_after = c("0011", "0010")
  ),
  four = list(
    total = c("1111", "0000"), controlled = c("1.11", "0.00"),
    reference_interaction = c("1011", "0000", "0.00", "1.11"),
    mediated_interaction = c("1111", "1011", "0000", "0100"), pure_indirect = c("0100", "0000")
  )
)

#' @param fit An `scr_fit`.
#' @noRd
has_confounder <- function(fit) !is.null(fit$data$confounder_seen) || !is.null(fit[["confounder"]])

#' The worlds of each effect that a request asks for
#' @param fit A fit with effects.
#' @param request List from `read_request()`.
#' @noRd
split_effects <- function(fit, request) {
  effects <- splits[[request$split]]
  if (request$split == "paths" && !has_confounder(fit)) {
    effects$confounder <- NULL
    effects$indirect[2] <- "0011"
  }
  if (request$reference == "control") effects else lapply(
    effects, \(own) rev(chartr("01", "10", own))
  )
}

#' The worlds that the engine must follow, the controls' own first
#' @param fit,request As for `split_effects()`.
#' @noRd
split_worlds <- function(fit, request) {
  if (request$split == "two") usual_worlds else union("0000", unlist(split_effects(fit, request)))
}

#' @param worlds Character vector.
#' @return An integer matrix with a row for each, and -1 for no illness.
#' @noRd
world_arms <- function(worlds) {
  arms <- match(unlist(strsplit(worlds, "")), c(".", "0", "1")) - 2L
  matrix(arms, ncol = 4, byrow = TRUE, dimnames = list(NULL, c("confounder", transitions)))
}

#' A fit with the estimands that have a split
#' @param fit A fit with effects.
#' @param split,estimand Any objects. The user's.
#' @noRd
for_split <- function(fit, split, estimand) {
  if (check_choice(split, "split", names(splits)) == "two") {
    return(fit)
  }
  require_trait(fit, "splits", paste0("`split = \"", split, "\"`"))
  # The paths hold the indirect effects of both estimands.
  separable <- split == "paths" && identical(estimand, "separable")
  only_estimands(
    fit, c("hazard", if (separable) "separable" else "conditional"),
    "a split into more than two parts takes each hazard from an arm."
  )
}

#' The contrasts that `scr_effects()` reports
#' @param fit A comparison from `comparisons()`.
#' @param request List from `read_request()`.
#' @return A data frame of labels. For each, its attribute `worlds` has the numbers from 0 of the
#'   worlds that are summed with alternating signs, and `source` the estimand that they are from.
#' @noRd
effect_table <- function(fit, request) {
  sums <- split_effects(fit, request)
  about <- about_estimands(fit, request$estimands)
  effects <- Map(function(split, apart) {
    c("total", if (apart) "overall", if (split) names(sums)[-1])
  }, about$split, about$total_from != about$name & request$split == "two")
  estimand <- rep(request$estimands, lengths(effects))
  effect <- unlist(effects)
  width <- max(lengths(sums))
  worlds <- t(vapply(sums[sub("overall", "total", effect)], function(own) {
    match(c(own, rep(own[1], width - length(own))), split_worlds(fit, request)) - 1
  }, numeric(width), USE.NAMES = FALSE))
  # The total effect is always that of the arms' own worlds, and a finer split borrows hazards.
  source <- ifelse(effect == "total", rep(about$total_from, lengths(effects)), estimand)
  if (request$split != "two") source[] <- "hazard"
  structure(list2DF(list(estimand = estimand, effect = effect)), worlds = worlds, source = source)
}

#' The curves that `scr_curves()` reports
#' @param fit,request As for `effect_table()`.
#' @noRd
curve_table <- function(fit, request) {
  estimand <- rep(request$estimands, each = 4)
  world <- rep_len(0:3, length(estimand))
  kept <- about_estimands(fit, estimand)$split | world %in% c(0, 3)
  structure(
    list2DF(list(estimand = estimand, illness_arm = world %% 2L, death_arm = world %/% 2L))[kept, ],
    worlds = cbind(world[kept]), source = estimand[kept]
  )
}
