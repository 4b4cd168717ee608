#' The coefficients' draws, as an array by iteration, chain and coefficient
#' @param fit An `scr_bayes`.
#' @noRd
chain_array <- function(fit) {
  names <- names(fit$estimate$coefficients)
  size <- c(fit$options$chain_length, fit$options$chains, length(names))
  array(t(fit$replicates$coefficients), size, list(NULL, NULL, names))
}

# nolint start: object_name_linter.

#' @exportS3Method posterior::as_draws
as_draws.scr_bayes <- function(x, ...) posterior::as_draws_array(chain_array(open_fit(x)))

#' @exportS3Method posterior::as_draws_df
as_draws_df.scr_bayes <- function(x, ...) posterior::as_draws_df(as_draws.scr_bayes(x))

# nolint end

#' Measure how well the chains mixed, and warn if they did not
#' @param fit An `scr_bayes` with its draws.
#' @noRd
note_mixing <- function(fit) {
  draws <- chain_array(fit)
  measures <- list(
    mcse = posterior::mcse_mean, rhat = posterior::rhat, ess_bulk = posterior::ess_bulk,
    ess_tail = posterior::ess_tail
  )
  # The package warns when draws are so much better than independent that it caps their worth.
  fit$mixing <- lapply(measures, function(f) unname(suppressWarnings(apply(draws, 3, f))))
  names <- ticked(names(fit$estimate$coefficients))
  apart <- which(fit$mixing$rhat > 1.01)
  # A chain that never moves has no effective size at all.
  few <- which(!is.na(fit$estimate$coefficients) & !(effective_sizes(fit) >= 400) %in% TRUE)
  divergences <- sum(fit$estimate$divergences)
  if (divergences > 0) {
    fit <- add_note(
      fit, "divergent", whole_text(divergences), " of ", whole_text(replicate_count(fit)),
      " transitions diverged, so the draws may miss part of the posterior. Try a simpler ",
      "model, or a smaller `prior_sd`, and see whether the results change."
    )
  }
  if (length(apart) + length(few) == 0) {
    return(fit)
  }
  add_note(
    fit, "mixing", "The chains have not mixed well enough: ", enumerate(c(
      if (length(apart) > 0) paste("R-hat is over 1.01 for", enumerate(names[apart], most = 4)),
      if (length(few) > 0) {
        paste("the effective size is under 400 for", enumerate(names[few], most = 4))
      }
    )), ". Raise `draws`, and look at `plot(fit, type = \"trace\")`."
  )
}

#' @param fit An `scr_bayes`.
#' @noRd
effective_sizes <- function(fit) pmin(fit$mixing$ess_bulk, fit$mixing$ess_tail)

#' @param fit An `scr_bayes`.
#' @noRd
mixing_text <- function(fit) {
  paste0(
    counted(fit$options$chains, "chain"), " of ", counted(fit$options$chain_length, "draw"),
    ": largest R-hat ", fixed_text(max(1, fit$mixing$rhat, na.rm = TRUE)),
    ", smallest effective size ", whole_text(min(Inf, effective_sizes(fit), na.rm = TRUE)), ", ",
    counted(sum(fit$estimate$divergences), "divergence"), "."
  )
}

#' Each chain's draws
#' @param fit An `scr_bayes`.
#' @param parm Character or integer vector, or `NULL` for the four that mixed worst.
#' @noRd
plot_trace <- function(fit, parm = NULL) {
  draws <- chain_array(fit)
  worst <- sort(utils::head(order(effective_sizes(fit), na.last = NA), 4))
  draws <- guarded(
    draws[, , parm %||% worst, drop = FALSE], "argument", "`parm`",
    "Use the names that `coef()` gives."
  )
  data <- expand.grid(
    draw = seq_len(nrow(draws)), chain = in_order(paste("chain", seq_len(ncol(draws)))),
    term = in_order(dimnames(draws)[[3]])
  )
  data$value <- as.vector(draws)
  shown <- if (is.null(parm) && length(worst) < length(fit$estimate$coefficients)) {
    "The coefficients with the smallest effective sizes."
  }
  plot <- ggplot2::ggplot(data, ggplot2::aes(.data$draw, .data$value, colour = .data$chain)) +
    ggplot2::geom_line(linewidth = 0.2, alpha = 0.7, na.rm = TRUE) +
    colour_scale(rep_len(unname(okabe_ito), ncol(draws))) +
    ggplot2::guides(colour = ggplot2::guide_legend(override.aes = list(linewidth = 1))) +
    ggplot2::labs(
      x = "Draw", y = NULL, caption = caption_text(c(shown, mixing_text(fit), headlines(fit)))
    ) +
    plot_theme()
  titles <- stats::setNames(name_words(fit)[gsub("`", "", levels(data$term))], levels(data$term))
  in_panels(plot, "term", titles, 2 + (length(titles) > 4), 0.1, scales = "free_y")
}
