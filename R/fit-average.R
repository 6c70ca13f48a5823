#' A smooth curve with given averages or totals on bins
#'
#' `averagefun()` finds a smooth curve that has a given mean or total on each
#' bin. `rebin_totals()` and `rebin_averages()` use that curve to convert data
#' to other bins, such as five-year age groups to single years, or months to
#' days. Every total is kept to full precision, and a small change in the data
#' makes only a small change in the curve.
#'
#' # Choosing a method
#'
#' * `"quintic"` suits any data, including negative values, and adds no peak or
#'   trough that the averages lack. It is the derivative of a quintic spline
#'   through the cumulative total. Where two runs of equal averages meet, as in
#'   `c(1, 1, 5, 5)`, the curve is almost a step, and `summary()` lists those
#'   bins.
#' * `"log"` is for counts and rates that change roughly exponentially, such as
#'   deaths by age or people by income, especially if the last group is wide. It
#'   makes the logarithm of the curve as smooth as possible. It is slower, is no
#'   better on noisy data, and may add a peak or trough next to a sudden step.
#' * `"quadratic"` is the derivative of the natural cubic spline of
#'   [cubicfun()]. It may add peaks and troughs, and has corners where it had to
#'   be kept non-negative.
#'
#' The first two give polynomials of degree four that join with a continuous
#' slope. Some bins need extra knots, which [coef()] shows and [knots()] does
#' not. A non-negative curve is exactly zero throughout an empty bin.
#'
#' # Bins from a time series or from labels
#'
#' A [ts] defines its own bins, so you can pass it alone, or as `totals`. In a
#' monthly, quarterly or yearly series, each bin runs from the first day of one
#' period to the first day of the next. Other series keep their own time scale.
#'
#' `breaks` and `to` may be labels, with one per bin, such as `"0"`, `"1-4"`,
#' `"5 to 9"`, `"85+"`, `"85 and over"`, `"under 5"`, `"$10,000 to $14,999"`, or
#' those made by [cut()]. If each label starts one above where the previous one
#' ends, they count whole units, so `"1-4"` runs from 1 up to 5. `"under 5"`
#' starts at zero.
#'
#' # Open-ended bins
#'
#' The last break may be `Inf`, as for "85 and over", and the first may be
#' `-Inf`. The curve then decays on that side, regardless of `extrapolate`, and
#' its integral to infinity is that bin's total.
#'
#' The decay follows the tail of a normal curve fitted to the two previous bins.
#' It is at least as fast as an exponential, so a Pareto tail comes out too
#' short. If the last finite bin is nearly empty, the curve rises before it
#' decays. The tail takes no account of the human life span, so end a wide group
#' such as "65 and over" at 110 instead.
#'
#' @param breaks Increasing numeric or time vector: the edges of the bins. It
#'   may instead be their labels, a time series, or a histogram from
#'   [graphics::hist()]. `rebin_totals()` uses a histogram's counts, and the
#'   other functions use its density.
#' @param averages,totals Numeric vectors with one value per bin, or matrices
#'   with one column per curve. Give only one of the two; open-ended bins need
#'   `totals`. A total is the average times the bin's width, which for dates is
#'   in days.
#' @param method String: the kind of curve; see below.
#' @param nonnegative Logical: whether the curve must be non-negative between
#'   the first and last break. By default it must, unless a bin is negative or
#'   `bounds` is given. With `method = "log"` it always is.
#' @param extrapolate What to return beyond the breaks; see [mqsi-options]. With
#'   `"periodic"`, the first bin follows the last, as January follows December.
#'   `"exponential"` continues the exponential that has the last two averages,
#'   which must have the same sign.
#' @param bounds Numeric vector: lower and upper limits for the curve between
#'   the first and last break, such as `c(0, 1)` for proportions. Limits other
#'   than `c(0, Inf)` need the default method and finite bins.
#' @return `averagefun()` returns a [fit][mqsi_spline]: a function
#'   `f(x, deriv = 0L)`. The other two return the total or mean of each new bin,
#'   as a vector or, for many curves, a matrix. If `to` is text, the results are
#'   named by its labels or by the first day of each bin.
#' @references Kluge, T. (2021). *Cubic splines*, appendix.
#' @seealso `vignette("bins", package = "mqsi")`
#' @examples
#' ages <- c(seq(0, 80, by = 10), Inf)
#' people <- c(352, 339, 305, 232, 208, 167, 114, 72, 25)
#' plot(averagefun(ages, totals = people, method = "log"))
#' rebin_totals(ages, people, to = c(80:100, Inf), method = "log")
#'
#' months <- seq(as.Date("2025-01-01"), by = "month", length.out = 13)
#' normals <- c(-4, -2, 3, 9, 14, 18, 21, 20, 15, 9, 3, -2)
#' temperature <- averagefun(months, normals, extrapolate = "periodic")
#' temperature(as.Date(c("2025-03-01", "2026-03-01")))
#'
#' # Monthly means to daily ones, and proportions that stay between 0 and 1.
#' head(rebin_averages(nottem, to = "day"))
#' plot(averagefun(0:6, c(0.6, 0.85, 0.995, 0.8, 0.5, 0.2), bounds = c(0, 1)))
#'
#' rain <- hist(precip, freq = FALSE, ylim = c(0, 0.045))
#' lines(averagefun(rain))
#' @export
averagefun <- function(breaks, averages = NULL, totals = NULL,
                       method = c("quintic", "quadratic", "log"),
                       nonnegative = NULL, extrapolate = "constant",
                       bounds = NULL) {
  method <- read_bin_method(method)
  if (!is.null(nonnegative)) {
    nonnegative <- read_flag(nonnegative, "nonnegative")
  }
  given <- unpack_bins(if (!missing(breaks)) breaks, averages, totals)
  bins <- read_bins(given, isTRUE(nonnegative) || method == "log")
  if (!is.null(bounds)) bins <- bound_bins(bins, bounds, method, nonnegative)
  kind <- fit_kind(
    "averagefun", c(method = method),
    shape = "nonnegative", smoothness = 1L, extrapolate
  )
  kind$extrapolate <- rules_for_bins(kind$extrapolate, bins)
  limits <- if (is.null(bounds)) c(-Inf, Inf) else bins$bounds
  settings <- c(
    bins[c("from_totals", "left_total", "right_total")],
    lower = limits[1L], upper = limits[2L],
    may_be_negative = method != "log" &&
      (isFALSE(nonnegative) || !is.null(bounds)),
    periodic = kind$extrapolate[1L] == "periodic"
  )
  fit_spline(paste(method, "bins"), bins, settings, kind)
}

#' @param bins List from `read_bins()`.
#' @inheritParams averagefun
#' @return `bins`, with the `bounds` of each curve.
#' @noRd
bound_bins <- function(bins, bounds, method, nonnegative) {
  bounds <- read_bounds(bounds)
  if (isTRUE(nonnegative) || method == "log") bounds[1L] <- max(bounds[1L], 0)
  is_closed <- is.null(c(bins$left_total, bins$right_total))
  only_floors <- bounds[2L] == Inf && bounds[1L] %in% c(-Inf, 0)
  if (!only_floors && !(method == "quintic" && is_closed)) {
    stop_mqsi(
      "`bounds` other than c(0, Inf) need method = \"quintic\" and no open bin."
    )
  }
  open_totals <- c(bins$left_total, bins$right_total)
  means <- matrix(bins$y, ncol = length(bins$start) - 1L)
  means <- means[-nrow(means), , drop = !bins$many]
  # Dividing a total by its width can round the mean past a bound.
  slack <- if (bins$from_totals) 1e-12 * abs(means) else 0
  refuse_first(
    means + slack < bounds[1L] | means - slack > bounds[2L], means,
    if (bins$from_totals) "totals" else "averages", "give means within `bounds`"
  )
  if (any(open_totals < bounds[1L])) {
    stop_mqsi("The total of an open bin is negative, which `bounds` forbids.")
  }
  bins$y <- c(rbind(as.matrix(pmin(pmax(means, bounds[1L]), bounds[2L])), 0))
  bins$bounds <- rep(bounds, NCOL(means))
  bins
}

#' @inheritParams averagefun
#' @noRd
read_bin_method <- function(method) {
  # A wrapper may pass on the shorter default of an earlier version.
  if (identical(method, c("quintic", "quadratic"))) return("quintic")
  read_choice(method, c("quintic", "quadratic", "log"), "method")
}

#' Sets the extrapolation to exponential beyond each open bin
#'
#' @param rules Character vector from `read_rules()`.
#' @param bins List from `read_bins()`.
#' @noRd
rules_for_bins <- function(rules, bins) {
  is_open <- c(!is.null(bins$left_total), !is.null(bins$right_total))
  if (any(is_open) && rules[1L] == "periodic") {
    stop_mqsi("`extrapolate` cannot be \"periodic\" with an open bin.")
  }
  replace(rules, is_open, "exponential")
}

#' @param fit List: the saved form.
#' @noRd
describe_bin_bounds <- function(fit) {
  if (!is.null(fit$bounds)) return(describe_bounds(fit$bounds))
  if (!any(fit$signed)) return("Never negative")
  paste0("May be negative", if (!all(fit$signed)) " in some curves")
}

about_averagefun <- list(
  title = "Average-preserving spline", periodic = TRUE,
  choices = function(fit) describe_bin_bounds(fit),
  losses = function(curve, repaired) {
    if (curve$method[["method"]] == "quadratic") loss_by_repair(curve, repaired)
  }
)
