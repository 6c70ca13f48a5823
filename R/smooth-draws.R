#' Draw from the posterior of a smoothed curve
#'
#' Returns many curves that are all plausible given the data. Compute any
#' quantity on each of them, and its quantiles are confidence limits for that
#' quantity. Examples are the ratio of two ED50s, the difference between two
#' groups, and the time spent above a level.
#'
#' Each curve has the shape, the bounds and the fixed points of `f`, and is for
#' average covariates and a typical subject. Beyond the data it follows the
#' `extrapolate` rule of `f`. Under the default rule it continues along its
#' tangent until it meets a bound.
#'
#' The draws use R's random numbers, so call [set.seed()] to reproduce them.
#' Those of different groups are independent, as the groups' fits are. Those of
#' different centiles are independent too, although the centiles are estimated
#' from the same data, so do not use them to compare centiles.
#'
#' @param f A fit from [smoothfun()].
#' @param n Whole number: how many curves to draw.
#' @return A fit of `n` [curves][mqsi_curves]. If `f` has many curves, a named
#'   list with one such fit for each, or `NULL` for one that could not be
#'   fitted.
#' @seealso [smooth_intervals] for the limits of common quantities.
#' @examples
#' f <- smoothfun(rate ~ conc | state, Puromycin, c("increasing", "concave"))
#' set.seed(1)
#' draws <- spline_draws(f)
#' plot(draws$treated[1:30], col = "grey")
#'
#' # How much the treatment raises the rate at a concentration of 0.5.
#' quantile(draws$treated(0.5) - draws$untreated(0.5), c(0.025, 0.5, 0.975))
#' @export
spline_draws <- function(f, n = 1000) {
  fit <- open_spline(f)$fit
  if (is.null(fit$model$smooths)) {
    stop_mqsi(
      "`f` must be a fit from smoothfun(). Other fits have no estimate of the ",
      "noise in their data."
    )
  }
  n <- read_count(n, "n", least = 1)
  if (n != round(n)) stop_mqsi("`n` must be a whole number, not ", n, ".")
  check_request(n * 3 * sum(lengths(lapply(fit$model$smooths, `[[`, "coef"))))
  draws <- lapply(seq_len(curve_count(fit)), function(j) {
    if (fit$start[j + 1L] > fit$start[j]) draw_curves(fit, j, n, TRUE)
  })
  as_curve_results(draws, fit)
}

about_spline_draws <- list(title = "Draws from a smoothing spline")

#' A curve's own data, as from `curve_set()`
#'
#' @param fit List: the saved form.
#' @param j Whole number: the curve.
#' @noRd
own_set <- function(fit, j) {
  smooth <- fit$model$smooths[[j]]
  if (is.null(smooth$settings)) {
    stop_mqsi(
      "This smooth was saved by a version of mqsi that did not keep its ",
      "weights and options. Refit it with smoothfun()."
    )
  }
  rows <- own_rows(fit)
  own <- rows$start[j] + seq_len(rows$start[j + 1L] - rows$start[j])
  c(list(x = rows$x[own], y = rows$y[own]), smooth$data)
}

#' Centiles are level beyond the data only so that they cannot cross. Their
#' limits and draws go on as those of the mean do.
#'
#' @inheritParams own_set
#' @noRd
has_level_centiles <- function(fit, j) {
  smooth <- fit$model$smooths[[j]]
  !is.null(smooth$tau) && is.null(smooth$options$extrapolate)
}

#' @param n Number of draws.
#' @param is_random Logical: whether they use R's random numbers. Otherwise they
#'   are always the same, and are spread evenly over the posterior.
#' @inheritParams own_set
#' @noRd
draw_curves <- function(fit, j, n = 1000L, is_random = FALSE) {
  smooth <- fit$model$smooths[[j]]
  log <- own_logs(fit)
  set <- set_on_model_scale(own_set(fit, j), log)
  settings <- on_model_scale(smooth$settings, log)
  centile <- c(match(smooth$tau, settings$tau), 1L)[1L]
  smooth[c("breaks", "coef")] <- .Call(
    C_smooth_draws, set, settings, centile, n, is_random
  )
  kind <- fit[c(
    "method", "shape", "smoothness", "extrapolate", "beyond", "axis"
  )]
  kind$fitter <- "spline_draws"
  if (has_level_centiles(fit, j)) kind$extrapolate[] <- "linear"
  kind$model <- without_empty(fit$model[c("labels", "predictor", "y_axis")])
  if (!is.null(fit$bounds)) kind$bounds <- rep(smooth$bounds, n)
  values <- fit$y[(fit$start[j] + 1L):fit$start[j + 1L]]
  if (any(fit$extrapolate == "exponential") && all(values > 0)) {
    # Such a tail cannot start from zero or below.
    smooth$bounds[1L] <- max(smooth$bounds[1L], 1e-6 * min(values))
  }
  runs_to_bounds <- !is.null(fit$bounds) && all(kind$extrapolate == "linear")
  spline_of_smooths(
    list(smooth), kind, list(log = log, many = TRUE), runs_to_bounds
  )
}
