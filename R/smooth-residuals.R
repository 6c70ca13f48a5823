# The checks of a smooth's residuals that summary() makes.

residual_advice <- c(
  spread = paste(
    "The spread of the residuals changes along x%s.",
    "Try variance = \"varying\"."
  ),
  outliers = "There are outliers%s. Try robust = TRUE.",
  correlation = paste(
    "Neighbouring residuals are correlated%s, so the limits are too narrow.",
    "For repeated measures, give `subject`; for a time series, set `df`."
  ),
  within_subjects = paste(
    "Neighbouring residuals are still correlated%s, so the subjects differ in",
    "more than their level. Try log = \"y\", or random slopes in mgcv."
  )
)

no_checks <- c(spread = NA_real_, outliers = NA_real_, correlation = NA_real_)

#' The p-values of the checks of one curve's residuals
#'
#' @param j Whole number: the curve.
#' @param f A fit from `smoothfun()`.
#' @noRd
check_residuals <- function(j, f) {
  fit <- open_spline(f)$fit
  smooth <- fit$model$smooths[[j]]
  settings <- smooth$settings
  is_checked <- identical(settings$family, "gaussian") && is.null(smooth$tau) &&
    smooth$count >= 10 && smooth$sigma > 1e-8 * diff(smooth$y_range)
  if (!is_checked) return(no_checks)
  p <- used_points(f, j)
  noise <- .Call(C_smooth_noise, smooth, own_logs(fit), p$x)
  z <- (p$y - p$fitted) / noise * sqrt(p$weights)
  spread <- fit_sizes(z, p$x)
  # Where the spread is greatest, ordinary points would pass for outliers.
  if (spread$p < 0.01) z <- z / spread$size
  n <- length(z)
  most <- which.max(abs(z))
  others <- sqrt(sum(z[-most]^2) / max(n - smooth$df - sum(smooth$terms_df), 1))
  c(
    spread = if (!settings$spread_varies) spread$p else NA,
    outliers = if (!settings$robust) {
      min(2 * n * stats::pt(-abs(z[most]) / others, max(n - smooth$df, 1)), 1)
    } else {
      NA
    },
    correlation = min(2 * p_serial(z), 2 * p_serial(z[order(p$x)]), 1)
  )
}

#' Tests whether the size of the residuals depends on x
#'
#' This is Koenker's (1981) test on a cubic in the rank of x, with normal scores
#' of the sizes as in the Fligner-Killeen test, so that it ignores outliers.
#'
#' @param z,x Double vectors: the residuals and their places.
#' @return A list of the p-value `p` and the typical `size` of each residual.
#' @noRd
fit_sizes <- function(z, x) {
  n <- length(z)
  score <- stats::qnorm((1 + rank(abs(z)) / (n + 1)) / 2)
  powers <- qr(outer(rank(x) / n - 0.5, 0:3, `^`))
  explained <- stats::var(qr.fitted(powers, score)) / stats::var(score)
  p <- stats::pchisq(n * explained, powers$rank - 1L, lower.tail = FALSE)
  size <- stats::ave(abs(z), ceiling(rank(x) * min(n %/% 10L, 10L) / n))
  list(p = if (is.na(p)) 1 else p, size = pmax(size, 1e-8))
}

#' The one-sided p-value for the rank correlation of successive values
#'
#' @param z Double vector.
#' @noRd
p_serial <- function(z) {
  n <- length(z)
  ranks <- rank(z) - (n + 1) / 2
  correlation <- sum(ranks[-1L] * ranks[-n]) / max(sum(ranks^2), 1)
  stats::pnorm(correlation * sqrt(n), lower.tail = FALSE)
}
