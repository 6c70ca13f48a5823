#' A smooth curve with given averages or totals on bins
#'
#' `averagefun()` finds a curve whose mean over each bin is the one given.
#' `rebin_totals()` and `rebin_averages()` use it to move totals or means to
#' other bins: five-year age groups to single years, say, or months to days.
#' Every method keeps every total, to full precision even for a small bin beside
#' a huge one. A small change in the data makes a small change in the curve.
#'
#' # Choosing a method
#'
#' * `"quintic"` suits any data, signed ones too, and has no peak or trough that
#'   the averages lack. It is the slope of a quintic spline through the running
#'   total, limited to keep that shape. Between two runs of equal averages, as
#'   in `c(1, 1, 5, 5)`, only a step has those averages and no peak. The curve
#'   then rises within a billionth of a bin's width and overshoots by as little,
#'   and `summary()` names those bins.
#' * `"log"` is for counts and rates that change by factors: people or deaths by
#'   age, incomes, sizes. Choose it for those, above all if the last group is
#'   wide. It makes the logarithm of the curve as smooth as it can, so it
#'   follows exponential and bell shapes and is never negative. It is no better
#'   on noisy series, is slower, and may add a turn beside a sudden step.
#' * `"quadratic"` is the slope of the natural cubic spline of [cubicfun()]. Its
#'   parabolas meet with a corner where they had to be repaired, and may turn
#'   where the averages do not.
#'
#' `"quintic"` and `"log"` give polynomials of degree four that join with a
#' continuous slope. Where a bin needs more than one, they add knots that
#' [knots()] does not list. A non-negative curve is exactly zero on an empty bin
#' and at its edges.
#'
#' # Bins from a series or from labels
#'
#' A monthly, quarterly or yearly [ts] brings its own bins, which run from the
#' first day of each period to that of the next. Pass it alone, or as `totals`.
#' Any other `ts` has bins on its own time.
#'
#' `breaks` and `to` may be labels, one a bin: `"1-4"`, `"5 to 9"`, `"0"`,
#' `"85+"`, `"85 and over"`, `"under 5"`, `"$10,000 to $14,999"`, or those of
#' [cut()]. If each starts one above where the last ended they count whole
#' units, so `"1-4"` runs from 1 up to 5. `"under 5"` starts at zero.
#'
#' # Open bins
#'
#' The last break may be `Inf` and the first `-Inf`, as for "85 and over". The
#' curve then decays on that side, whatever `extrapolate` says, and its integral
#' to infinity is that bin's total. [knots()] gives the finite breaks.
#'
#' The decay is the tail of the normal curve that also fits the two bins before
#' it. It is never slower than the exponential that starts at the same height
#' and holds the same total, so a Pareto tail comes out too short. If the last
#' closed bin is nearly empty, the curve rises to a mode first.
#'
#' An open bin knows nothing of the human life span. Where the oldest group is
#' large, as with "65 and over", close an age table at 110 instead.
#'
#' @param breaks Numeric or time vector: the edges of the bins, increasing. Or
#'   their labels, or a series; see below. Or a histogram from
#'   [graphics::hist()], of which `rebin_totals()` takes the counts and the
#'   others the density.
#' @param averages,totals Numeric vectors with one value a bin, or matrices with
#'   a curve a column. Give one of the two; open bins need `totals`. A total is
#'   the average times the width of the bin, in the unit of `breaks` (days, for
#'   dates).
#' @param method String; see below.
#' @param nonnegative Logical: whether the curve must stay at or above zero
#'   between the outer breaks. `NULL` means that it must if no bin is negative
#'   and there are no `bounds`; `print()` shows which. With `"log"` it always
#'   does.
#' @param extrapolate The rule or number beyond the breaks, or two for left and
#'   right, as in [mqsifun()]. With `"periodic"` the first bin follows the
#'   last, as January follows December. `"exponential"` continues the
#'   exponential that has the last two averages, which must share a sign.
#' @param bounds Numeric vector or `NULL`: the least and the greatest value of
#'   the curve between the outer breaks, such as `c(0, 1)` for shares. Any but
#'   `c(0, Inf)` need the default method and closed bins.
#' @return `averagefun()` returns a [fit][mqsi_spline]: a function
#'   `f(x, deriv = 0L)`. The others return a total or a mean for each new bin: a
#'   vector, or a matrix for many curves. If `to` is text, they are named by its
#'   labels or by the day on which each bin starts.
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
#' # Monthly means to daily ones, and shares that stay shares.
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
  # A total over its width may miss a bound by rounding.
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
  # Programs may pass on the choices as they were before "log".
  if (identical(method, c("quintic", "quadratic"))) return("quintic")
  read_choice(method, c("quintic", "quadratic", "log"), "method")
}

#' An open bin ends in an exponential tail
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
  paste0("May be negative", if (!all(fit$signed)) " in the signed curves")
}

about_averagefun <- list(
  title = "Average-preserving spline", periodic = TRUE,
  choices = function(fit) describe_bin_bounds(fit),
  losses = function(curve, repaired) {
    if (curve$method[["method"]] == "quadratic") loss_by_repair(curve, repaired)
  }
)
