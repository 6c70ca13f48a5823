#' Smooth noisy data under a shape
#'
#' Fits a smooth curve that rises, falls, bends one way or has a single peak,
#' without passing through the noise. The smoothness comes from the data. The
#' result is a fit like any other, with an exact inverse, integral and
#' derivatives, and it has [confidence and prediction bands][smooth_intervals].
#'
#' The curve is a cubic spline with two continuous derivatives. Penalised
#' splines are fitted on 26 versions of the x axis (plain, by rank, logarithmic
#' from either end, and stretched about a step), with many amounts of smoothing,
#' and are averaged by their marginal likelihood. That average need not have the
#' wanted shape. The fit is the nearest curve that does, where nearness is
#' measured with the average's posterior covariance, so the curve gives way most
#' where the data say least. No step picks a single best value, so a small
#' change in the data moves the fit little. The spline has 32 pieces, and up to
#' 256 where many precise points call for them.
#'
#' The shape and the bounds hold for the numbers that are returned.
#' [summary()][summary.smoothfun] says when the data contradict them.
#'
#' @section Families:
#' The curve is the mean of `y` itself, with no link function.
#'
#' * `"gaussian"`: the variance of a point is inversely proportional to its
#'   weight.
#' * `"binomial"`: `y` is 0 or 1, a logical, a factor whose second level is a
#'   success, `cbind(successes, failures)`, or a proportion with its trials as
#'   `weights`. The curve stays between 0 and 1.
#' * `"poisson"`: `y` is a count, or a rate with its exposure as `weights`. The
#'   curve is never negative.
#'
#' If counts are overdispersed, the dispersion is estimated and the band widens.
#' It is never taken to be below 1, unless `y * weights` is not whole or the
#' family is `"quasibinomial"` or `"quasipoisson"`. `print()` shows the family
#' used.
#'
#' @section Limits:
#' The noise is taken to be independent. Noise that is correlated along `x`, as
#' in many time series, is fitted as if it were signal: set `df`. If its spread
#' changes along `x`, give `weights`, or the band will be too narrow where the
#' noise is greatest. Several sharp steps in one curve are smoothed more than
#' one would be. Values of `x` that are far closer than their neighbours, or
#' within 1e-12 of its range, count as replicates. So doses over more than ten
#' decades need `log = "x"`. If a third of the points are meant to share one
#' `x`, make it exactly the same. Across a gap in `x` that is thousands of times
#' as wide as the rest of the data, a curve that may turn can swing far; give
#' `bounds`.
#'
#' @param x,y Numeric vectors, or any other [form of points][mqsi-input], such
#'   as a formula `y ~ x` or `y ~ x | group`. Repeated `x` are replicates. Rows
#'   with `NA` are dropped. A curve needs three points, at two or more `x`; a
#'   group that has fewer gives `NA`, with a warning.
#' @param shape Character vector: `"increasing"` or `"decreasing"`, `"convex"`
#'   or `"concave"`, or one of each; or `"peak"`, `"trough"` or `"none"`.
#'   `"monotone"` takes for each curve the direction that fits better, which
#'   `print()` shows.
#' @param weights Numeric vector of weights, not negative, or the name of a
#'   column of `data`; or `NULL`.
#' @param family String: `"gaussian"`, `"binomial"` or `"poisson"`. A [family]
#'   object stands for its name.
#' @param bounds Numeric vector: the least and the greatest value of the curve.
#' @param df Number, 2 or more: the effective degrees of freedom before the
#'   shape is imposed, as in [stats::smooth.spline()]; 2 is a straight line.
#'   With `NULL` the data decide.
#' @param extrapolate Strings or numbers: the rule beyond the data, as in
#'   [mqsifun()]. By default the curve goes on in a straight line, which keeps
#'   its shape, but stays level on a side where that line would reach a bound,
#'   even if the fit is then not convex or concave there.
#'   A rule that you give is followed even if it breaks the shape or a bound.
#' @param log String: `"x"`, `"y"` or `"xy"` to smooth on log scales, while
#'   everything is asked and answered in the data's own units. Convex and
#'   concave then refer to those scales. With `"y"`, which needs the gaussian
#'   family, the curve is a geometric mean, and `sigma()` is on the log scale.
#' @param data Data frame for a formula and for `weights`, or `NULL`.
#' @param ... Nothing: an argument of another function gets an error that says
#'   what to use instead.
#' @return A [fit][mqsi_spline]: a function `f(x, deriv = 0L)`.
#' @seealso [smooth_intervals], [summary.smoothfun()],
#'   `vignette("smoothing", package = "mqsi")`
#' @examples
#' f <- smoothfun(dist ~ speed, data = cars)
#' plot(f)
#' summary(f)
#' predict(f, newdata = data.frame(speed = c(10, 20)), interval = "confidence")
#'
#' # A standard curve for each run of an assay, read backwards.
#' runs <- smoothfun(density ~ conc | Run, data = DNase, shape = "increasing")
#' spline_inverse(runs[["1"]], 1, interval = "prediction")
#'
#' plot(smoothfun(conc ~ Time, data = Theoph, shape = "peak"))
#' plot(smoothfun(am ~ wt, data = mtcars, family = "binomial"))
#' @export
smoothfun <- function(x, y = NULL, shape = "monotone", weights = NULL,
                      family = c("gaussian", "binomial", "poisson"),
                      bounds = c(-Inf, Inf), df = NULL, extrapolate, ...,
                      data = NULL, log = "") {
  if (...length() > 0L) refuse_arguments(...)
  shape <- read_shape(shape)
  family <- read_family(family)
  pair <- find_pair(x, y, data, substitute(y))
  weights <- read_column(
    weights, substitute(weights), "weights", pair$data, parent.frame()
  )
  points <- read_scatter(pair, weights, family, read_log(log))
  settings <- c(shape[c("order", "bend")], list(
    family = sub("quasi", "", family), are_counts = are_counts(points, family),
    bounds = read_smooth_bounds(bounds, family, points),
    df = read_df(df, points)
  ))
  smooths <- smooth_curves(points, settings)
  report_missing_smooths(smooths, points)
  if (settings$family != "gaussian" && !settings$are_counts) {
    family <- paste0("quasi", settings$family)
  }
  kind <- fit_kind(
    "smoothfun", c(shape = shape$name, family = family),
    shape = "monotone", smoothness = 2L,
    if (missing(extrapolate)) "linear" else extrapolate, points
  )
  if (missing(extrapolate) && any(is.finite(settings$bounds))) {
    kind$bounds <- rep(settings$bounds, length(smooths))
  }
  points$model$smooths <- smooths
  spline_of_smooths(smooths, kind, points = points)
}

#' @param points List from `read_scatter()`.
#' @param settings List of those that C takes, in the user's units.
#' @return A list with an element a curve; see docs/format.md.
#' @noRd
smooth_curves <- function(points, settings) {
  logged <- on_logs(points, points$log, "x", "y")
  asked <- on_logs(settings, points$log, y = "bounds")
  smooths <- .Call(C_smooth, logged, asked)
  if (is.null(points$log)) return(smooths)
  # exp() would not give the ends of the data back exactly.
  ends <- function(name) {
    logs <- from_smooths(smooths, paste0(name, "_range"))
    asplit(matrix(points[[name]][match(logs, logged[[name]])], 2L), 2L)
  }
  Map(function(smooth, x, y) {
    own <- list(x_range = c(x), y_range = c(y), bounds = settings$bounds)
    replace(smooth, names(own), own)
  }, smooths, ends("x"), ends("y"))
}

#' Takes the logs of some elements of a list; a bound of 0 or less has none
#'
#' @param values List.
#' @param log Logical vector from `read_log()`, or `NULL`.
#' @param x,y Strings or `NULL`: the element that lies on each axis.
#' @noRd
on_logs <- function(values, log, x = NULL, y = NULL) {
  for (name in unlist(list(x, y)[log])) {
    values[[name]] <- base::log(pmax(values[[name]], 0))
  }
  values
}

#' @param smooth List: an element of the model's `smooths`.
#' @inheritParams on_logs
#' @inheritParams spline_of_smooths
#' @return A list of the `x`, `y` and `rise` of each knot.
#' @noRd
smooth_knots <- function(smooth, lean, log) {
  logged <- on_logs(smooth, log, "x_range", "bounds")
  knots <- .Call(C_smooth_knots, logged, lean)
  if (is.null(log)) return(knots)
  undo <- function(logs, logged, ends) {
    exact <- ends[match(logs, logged)]
    inner <- pmax(exp(logs), ends[1L], .Machine$double.xmin)
    ifelse(is.na(exact), pmin(inner, ends[2L], .Machine$double.xmax), exact)
  }
  if (log[1L]) knots$x <- undo(knots$x, logged$x_range, smooth$x_range)
  if (log[2L]) knots$y <- undo(knots$y, logged$bounds, smooth$bounds)
  lapply(knots, function(part) as.double(part[!duplicated(knots$x)]))
}

#' The fit, or one limit of its band, as monotone cubic pieces
#'
#' @param smooths List from `smooth_curves()`.
#' @param kind List of the other fields of the saved form.
#' @param lean Whole number: -1 for a lower limit, 1 for an upper, else 0.
#' @param points List of `log` and of more such fields, which may share vectors
#'   with the user.
#' @noRd
spline_of_smooths <- function(smooths, kind, lean = 0L, points = list()) {
  knots <- lapply(smooths, smooth_knots, lean, points$log)
  part <- function(name) lapply(knots, `[[`, name)
  sizes <- lengths(part("x"))
  points[c("x", "y", "start")] <- list(
    unlist(part("x")), unlist(part("y")), c(0L, cumsum(sizes))
  )
  flags <- c(knot_flags[["concave"]], 0L, knot_flags[["convex"]])
  kind$flags <- as.raw(rep(flags[2 + from_smooths(smooths, "bend")], sizes))
  fit_spline("smooth pieces", points, list(rise = unlist(part("rise"))), kind)
}

#' @inheritParams spline_of_smooths
#' @param name String: an element that is one value for each curve.
#' @noRd
from_smooths <- function(smooths, name) {
  unlist(lapply(smooths, `[[`, name))
}

#' Says which curves could not be fitted
#'
#' @inheritParams spline_of_smooths
#' @param points List from `read_scatter()`.
#' @noRd
report_missing_smooths <- function(smooths, points) {
  is_empty <- lengths(lapply(smooths, `[[`, "coef")) == 0L
  if (!any(is_empty)) return(invisible())
  first <- which(is_empty)[1L]
  cause <- why_no_smooth(smooths[[first]], points$called[1L])
  if (!points$many) stop_mqsi("There is no curve to fit: ", cause, ".")
  warn_mqsi(
    sum(is_empty), " of ", length(smooths), " curves cannot be fitted and ",
    "will give NA. The first is ", name_curve(points, first), ": ", cause, "."
  )
}

#' @param smooth List: an element of `smooths` that has no curve.
#' @param name String: what x is called.
#' @noRd
why_no_smooth <- function(smooth, name) {
  if (smooth$count < 3) {
    paste(
      "smoothing needs 3 points without NA or a weight of zero, and there",
      if (smooth$count == 1) "is" else "are", smooth$count
    )
  } else if (diff(smooth$x_range) == 0) {
    paste0("`", name, "` has only one distinct value")
  } else {
    paste0("the range of `", name, "` overflows double precision")
  }
}

#' @param fit List: the saved form.
#' @noRd
describe_smooth_choices <- function(fit) {
  smooths <- Filter(function(s) length(s$coef) > 0L, fit$model$smooths)
  if (length(smooths) == 0L) return(NULL)
  orders <- table(from_smooths(smooths, "order"))
  bounds <- smooths[[1L]]$bounds
  c(
    if (grepl("monotone", fit$method[["shape"]], fixed = TRUE)) {
      paste("Direction, chosen from the data:", toString(paste0(
        names(orders), if (length(orders) > 1L) paste0(" (", orders, ")")
      )))
    },
    if (any(is.finite(bounds))) {
      paste0(
        describe_bounds(bounds),
        if (!is.null(fit$bounds)) "; level where a line would reach one"
      )
    }
  )
}

about_smoothfun <- list(
  title = "Smoothing spline", choices = describe_smooth_choices,
  per_curve = "smooths", limits = list(inverse = limits_of_inverse)
)
