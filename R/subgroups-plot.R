#' @rdname scr_subgroups
#' @export
plot.scr_subgroups <- function(x, ..., labels = NULL, effect = NULL) {
  autoplot(x, ..., labels = labels, effect = effect)
}

#' @rdname scr_subgroups
#' @export
autoplot.scr_subgroups <- function(object, ..., labels = NULL, effect = NULL) {
  check_dots(...)
  fit <- subgroups_wording(object, labels)
  about <- attr(object, "about")
  data <- as.data.frame(object)
  effect <- check_choice(effect %||% data$effect, "effect", unique(data$effect), TRUE)
  data <- data[data$effect %in% effect, ]
  parts <- unname(c(
    subgroup_occasions(data, fit, about$rows),
    list(in_words(fit, unname(effect_words[data$effect])))
  ))
  varies <- varying(parts)
  data$group <- do.call(paste, c(parts[varies | seq_along(parts) == length(parts)], sep = "; "))
  data <- data[order(in_order(data$group)), ]
  forest_plot(subgroup_lines(fit, data), fit, about$request, c(
    contrast_text(fit, about$request),
    sprintf("%s.", vapply(utils::head(parts, -1)[!utils::head(varies, -1)], `[`, "", 1)),
    "Each p tests whether a variable's groups differ.", about$warnings
  ), columns = c("Subgroup", "Estimate (limits)"))
}

#' The lines of the forest: each variable with its test, and under it each level with its estimate
#' @param fit List with the `labels`.
#' @param data Data frame of subgroups' effects, in the order of their `group`.
#' @noRd
subgroup_lines <- function(fit, data) {
  data$block <- as.integer(in_order(paste(as.integer(in_order(data$group)), data$variable)))
  data$line <- paste0("   ", data$level, " (n = ", whole_text(data$n), ")")
  size <- max(abs(data$estimate), 0, na.rm = TRUE)
  data$text <- limits_text(data, function(x) fixed_text(x, 3 - sum(size > c(1, 10, 100))))
  names <- data[!duplicated(data$block), ]
  names[c("estimate", "conf.low", "conf.high")] <- NA_real_
  names$line <- variable_words(fit, names$variable)
  names$text <- ifelse(
    is.na(names$p.heterogeneity), "", paste("p", p_relation(names$p.heterogeneity))
  )
  lines <- rbind(names, data)
  lines <- lines[order(lines$block), ]
  lines$place <- seq_len(nrow(lines))
  lines
}

#' What subgroups keep of their fit, in the user's words
#' @param x An `scr_subgroups`.
#' @param labels Any object. The user's.
#' @noRd
subgroups_wording <- function(x, labels) {
  about <- attr(x, "about")
  if (is.null(about) || nrow(x) == 0) {
    abort("argument", "These subgroups have lost what is needed.\nGive the whole result.")
  }
  about$fit$blocks$term <- c(
    x$variable, unlist(lapply(unique(x$variable), \(name) all.vars(term_call(name))))
  )
  about$fit$labels <- c(about$fit$labels, about$labels)
  with_labels(about$fit, labels)
}

#' What tells subgroups' results apart, besides the group and the effect
#' @param x Data frame of those results.
#' @param fit List from `subgroups_wording()`.
#' @param rows Character vector or `NULL`. The titles of the rows of `newdata`.
#' @noRd
subgroup_occasions <- function(x, fit, rows = attr(x, "about")$rows) {
  words <- fit$words$words[match(x$estimand, fit$words$name)]
  Filter(length, list(
    Arm = if (!is.null(x[["treated"]])) treated_labels(fit, x), For = rows[x[["row"]]],
    Estimand = unname(estimand_labels(fit, x$estimand, words)),
    At = capitalised(time_words(fit, x$time))
  ))
}

#' @param fit List from `subgroups_wording()`.
#' @param names Character vector of the variables of `by`.
#' @noRd
variable_words <- function(fit, names) {
  unname(vapply(names, function(name) label_of(fit, name, term_words(fit, name)), ""))
}
