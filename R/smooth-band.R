#' Confidence and prediction bands of a smooth
#'
#' For a fit from [smoothfun()], [predict()][predict.mqsi_spline] and
#' [spline_inverse()] take an `interval`, and `plot()` draws the band.
#'
#' A `"confidence"` band is for the curve. It is pointwise and Bayesian, as that
#' of `mgcv::gam()` is: its coverage is about `level` on average over `x`, but
#' lower at a sharp bend and higher elsewhere. Both limits keep the direction
#' and the bounds of the fit, but need not be convex or concave. Beyond the data
#' they go on as the fit does, with no allowance for a bend that was not seen.
#'
#' A `"prediction"` band is for one new observation, whose weight is by default
#' the mean weight of the data. It stays within the bounds, widened to hold the
#' data. For counts the limits are rounded to values that can be observed.
#'
#' The interval of an inverse runs over every `x` at which the band holds `y`.
#' Use `"confidence"` for the dose at which the mean response is `y`, and
#' `"prediction"` for the concentration of a sample that was measured as `y`. A
#' limit is infinite, or 0 on a log scale, if the band holds `y` all the way out
#' on that side. On a curve that turns, the interval is about the `"first"` or
#' `"last"` solution.
#'
#' @inheritParams predict.mqsi_spline
#' @param object A fit from [smoothfun()].
#' @param x Vector of points on the fit's axis; a data frame is taken as
#'   `newdata`. With neither, the rows of the data are used.
#' @param interval String: the kind of band, if any.
#' @param level Number: the band's coverage.
#' @param se.fit Logical: whether to return standard errors too.
#' @param weights Number: the weight, trials or exposure of a new observation.
#' @param ... Further arguments of [predict.mqsi_spline()], such as `paired`.
#' @return With an `interval`, a matrix with the columns `fit`, `lwr` and `upr`,
#'   as from [predict.lm()]; for an inverse on an axis of dates or times, a data
#'   frame. If every point is asked of many curves, it is an array whose
#'   dimensions are the points, those three columns and the curves.
#'
#'   With `se.fit = TRUE`, a list of that `fit`; `se.fit`, half the width of the
#'   band that reaches one standard error each way; and each curve's residual
#'   degrees of freedom `df` and `residual.scale`.
#' @examples
#' f <- smoothfun(density ~ conc, data = DNase[DNase$Run == 1, ])
#' predict(f, c(1, 5), interval = "confidence")
#' spline_inverse(f, c(0.5, 1.5), interval = "prediction", level = 0.9)
#' @name smooth_intervals
#' @export
predict.smoothfun <- function(object, x,
                              interval = c("none", "confidence", "prediction"),
                              level = 0.95,
                              se.fit = FALSE, # nolint: object_name_linter.
                              deriv = 0L, newdata = NULL, weights = NULL, ...) {
  # Any other fit takes `deriv` third.
  if (is.numeric(interval)) deriv <- interval
  fit <- open_spline(object)$fit
  band <- if (!is.numeric(interval)) read_band(fit, interval, level, weights)
  asked <- list(deriv = deriv, newdata = newdata, ...)
  if (!missing(x)) asked <- c(list(x = x), asked)
  caller <- parent.frame()
  ask <- function(f) {
    do.call(predict.mqsi_spline, c(list(f), asked), TRUE, caller)
  }
  values <- ask(object)
  wants_se <- read_flag(se.fit, "se.fit")
  if (is.null(band) && !wants_se) return(values)
  if (deriv != 0) stop_mqsi("A band is for the curve, so `deriv` must be 0.")
  if (!is.null(band)) {
    answer <- bind_limits(values, band_at(fit, band, ask, values))
  }
  if (!wants_se) return(answer)
  one_se <- band_at(fit, list(interval = "confidence"), ask, values)
  list(
    fit = if (is.null(band)) values else answer,
    se.fit = (one_se$upr - one_se$lwr) / 2,
    df = from_smooths(fit$model$smooths, "residual_df"),
    residual.scale = stats::sigma(object)
  )
}

#' @param fit List: the saved form.
#' @param band List from `read_band()`.
#' @param ask Function that evaluates a fit.
#' @param values Vector or matrix: what it gave for the fit itself.
#' @return A list of `lwr` and `upr`, each like `values`.
#' @noRd
band_at <- function(fit, band, ask, values) {
  limits <- lapply(band_limits(fit, band), ask)
  lwr <- pmin(limits$lwr, values)
  upr <- pmax(limits$upr, values)
  is_count <- has_whole_counts(fit$method[["family"]])
  if (band$interval != "prediction" || !is_count) {
    return(list(lwr = lwr, upr = upr))
  }
  weights <- band_weights(fit, band, ask)
  list(
    lwr = pmin(round(lwr * weights), floor(values * weights)) / weights,
    upr = pmax(round(upr * weights), ceiling(values * weights)) / weights
  )
}

#' The weight of a new observation at each point, asked as level curves
#'
#' @inheritParams band_at
#' @noRd
band_weights <- function(fit, band, ask) {
  levels <- lapply(fit$model$smooths, function(smooth) {
    smooth$coef[] <- new_weight(smooth, band, fit$method[["family"]])
    replace(smooth, "bounds", list(c(0, Inf)))
  })
  fit$extrapolate[fit$extrapolate == "value"] <- "constant"
  fit["beyond"] <- list(NULL)
  ask(spline_like(fit, levels, 0L))
}

#' @param values Vector, or matrix with a column a curve.
#' @param limits List of `lwr` and `upr`, each like `values`.
#' @noRd
bind_limits <- function(values, limits) {
  parts <- c(list(fit = values), limits)
  if (!is.matrix(values)) return(do.call(cbind, parts))
  labels <- list(NULL, colnames(values), names(parts))
  aperm(array(unlist(parts), c(dim(values), 3L), labels), c(1L, 3L, 2L))
}

#' The inverse of a smooth, with the range of x at which its band holds y
#'
#' @param found Vector or matrix: the inverse itself, in bare numbers.
#' @param solve Function of an opened fit and `"first"` or `"last"` that gives
#'   the like.
#' @param excess Function of a fit and one x: its values there less each y.
#' @inheritParams band_at
#' @noRd
inverse_with_limits <- function(fit, band, found, solve, excess) {
  is_undefined <- fit$extrapolate %in% c("na", "error")
  fit$extrapolate[is_undefined] <- "constant"
  limits <- band_limits(fit, band)
  opened <- lapply(limits, open_spline)
  edges <- c(lapply(opened, solve, "first"), lapply(opened, solve, "last"))
  nearest <- function(sign) {
    far <- if (sign < 0 && !is.null(fit$log_x)) 0 else sign * Inf
    holds <- excess(limits$lwr, far) <= 0 & excess(limits$upr, far) >= 0
    outer <- do.call(pmax, c(lapply(edges, `*`, sign), na.rm = TRUE))
    outer[which(holds)] <- sign * far
    # On a curve that turns, the band leaves y before it comes back to it.
    beyond <- lapply(edges, function(edge) {
      ifelse(sign * edge > sign * found, sign * edge, NA)
    })
    sign * pmax(
      do.call(pmin, c(list(outer), beyond, na.rm = TRUE)), sign * found,
      na.rm = TRUE
    )
  }
  answer <- bind_limits(found, list(lwr = nearest(-1), upr = nearest(1)))
  if (!is.object(on_axis(0, fit$axis)) || !is.matrix(answer)) return(answer)
  answer <- as.data.frame(answer)
  answer[] <- lapply(answer, on_axis, fit$axis)
  answer
}

#' @param fit List: the saved form.
#' @param interval,level,weight What the user gave.
#' @return `NULL` for no band; else a list of the three, checked.
#' @noRd
read_band <- function(fit, interval, level, weight = NULL) {
  kinds <- c("none", "confidence", "prediction")
  interval <- read_choice(interval, kinds, "interval")
  if (interval == "none") return(NULL)
  if (is.null(fit$model$smooths)) {
    stop_mqsi(
      "`interval` needs a fit from smoothfun(). This one passes through its ",
      "data, so it has no estimate of their noise."
    )
  }
  level <- read_numbers(level, "level")
  if (!isTRUE(level > 0 & level < 1)) {
    stop_mqsi("`level` must be one number between 0 and 1, such as 0.95.")
  }
  if (!is.null(weight)) {
    weight <- read_numbers(weight, "weights")
    if (!isTRUE(weight > 0 & is.finite(weight))) {
      stop_mqsi("`weights` must be one positive number: that of a new point.")
    }
  }
  list(interval = interval, level = level, weight = weight)
}

#' @param mean Double vector.
#' @param family String from `read_family()`.
#' @noRd
family_variance <- function(mean, family) {
  switch(sub("quasi", "", family),
    gaussian = 1, binomial = pmax(mean * (1 - mean), 0), poisson = pmax(mean, 0)
  )
}

#' The weight of a new observation; a binomial one has whole trials
#'
#' @param smooth List: an element of the model's `smooths`.
#' @param band List from `read_band()`.
#' @inheritParams family_variance
#' @noRd
new_weight <- function(smooth, band, family) {
  if (!is.null(band$weight)) return(band$weight)
  weight <- smooth$mean_weight
  if (family == "binomial") max(round(weight), 1) else weight
}

#' The degrees of freedom of the noise variance
#'
#' Of the dispersion of whole counts, only the excess over 1 is estimated; this
#' is Satterthwaite's value for a sum of a known and an estimated part.
#'
#' @inheritParams new_weight
#' @noRd
noise_df <- function(smooth, family) {
  if (!has_whole_counts(family)) return(smooth$residual_df)
  smooth$residual_df / (1 - 1 / (smooth$sigma^2 * smooth$mean_weight))^2
}

#' One limit of a curve's band, in place of its coefficients
#'
#' @inheritParams new_weight
#' @inheritParams spline_of_smooths
#' @noRd
shift_smooth <- function(smooth, band, family, lean) {
  if (length(smooth$coef) == 0L) return(smooth)
  se <- smooth$se
  if (band$interval == "prediction") {
    noise <- smooth$sigma * sqrt(
      family_variance(smooth$coef, family) * smooth$mean_weight /
        new_weight(smooth, band, family)
    )
    se <- Mod(complex(real = se, imaginary = noise))
    smooth$bounds <- range(smooth$bounds, smooth$y_range)
  }
  if (!is.null(band$level)) {
    se <- se * stats::qt((1 + band$level) / 2, noise_df(smooth, family))
  }
  smooth$coef <- smooth$coef + lean * se
  if (smooth$order == "none" && smooth$bend != 0) {
    smooth$order <- if (smooth$bend > 0) "trough" else "peak"
  }
  smooth$bend <- 0
  smooth
}

#' The two limits of a band, each as a fit that is asked as the fit itself is
#'
#' @param fit List: the saved form.
#' @param band List from `read_band()`.
#' @noRd
band_limits <- function(fit, band) {
  lapply(c(lwr = -1L, upr = 1L), function(lean) {
    family <- fit$method[["family"]]
    limits <- lapply(fit$model$smooths, shift_smooth, band, family, lean)
    spline_like(fit, limits, lean)
  })
}

#' @inheritParams band_limits
#' @inheritParams spline_of_smooths
#' @noRd
spline_like <- function(fit, smooths, lean) {
  kind <- fit[c(
    "fitter", "method", "shape", "smoothness", "extrapolate", "beyond", "axis",
    "many", "names", "model"
  )]
  # A limit's curvature at an end is noise, and it may have crossed zero.
  bends <- fit$extrapolate %in% c("quadratic", "exponential")
  kind$extrapolate[bends] <- "linear"
  if (!is.null(fit$bounds)) kind$bounds <- from_smooths(smooths, "bounds")
  log <- c(!is.null(fit$log_x), !is.null(fit$log_y))
  spline_of_smooths(smooths, kind, lean, list(log = if (any(log)) log))
}

#' @inheritParams with_limits
#' @noRd
limits_of_inverse <- function(f, answer, asked, wanted) {
  fit <- open_spline(f)$fit
  band <- read_band(fit, wanted$interval, wanted$level, wanted$weights)
  solve <- function(s, which) {
    found <- .Call(C_inverse, s$fit, s$cache, asked$y, which, asked$paired)
    if (asked$paired) by_curve(found, s$fit) else found
  }
  each <- if (asked$paired) 1L else length(asked$y)
  excess <- function(f, x) rep(c(f(x)), each = each) - asked$y
  inverse_with_limits(fit, band, answer, solve, excess)
}
