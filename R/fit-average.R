#' A smooth curve with given averages or totals on bins
#'
#' `averagefun()` finds a curve whose mean over each bin is the one given.
#' `rebin_totals()` uses it to move totals to other bins: five-year age groups
#' to single years, say, or months to days.
#'
#' The curve is the derivative of a spline through the running total, but is
#' computed from the averages, so a small bin keeps its digits beside a huge
#' one. `"quintic"` differentiates the smooth estimate of [mqsifun()], and gives
#' quartic pieces with a continuous slope. `"quadratic"` differentiates the
#' natural cubic spline of [cubicfun()], and gives parabolas that meet with a
#' corner where they had to be repaired.
#'
#' A non-negative curve is exactly zero on an empty bin and at its edges. A
#' signed curve is not repaired at all, so it crosses zero wherever it likes.
#'
#' @param breaks Numeric or time vector: the edges of the bins, increasing.
#' @param averages,totals Numeric vectors with one value a bin, or matrices with
#'   a curve a column. Give one of the two. A total is the average times the
#'   width of the bin, in the unit of `breaks` (days, for dates).
#' @param method String: the degree of the spline through the running total.
#' @param nonnegative Logical: whether the curve must stay at or above zero
#'   between the outer breaks. `NULL` means that it must if no bin is negative.
#' @inheritParams mqsifun
#' @return `averagefun()` returns a [fit][mqsi_spline]: a function
#'   `f(x, deriv = 0L)`. `rebin_totals()` returns a total for each new bin: a
#'   vector, or a matrix if `totals` is one.
#' @references Kluge, T. (2021). *Cubic splines*, appendix.
#' @examples
#' ages <- seq(0, 40, by = 5)
#' people <- c(510, 480, 470, 520, 610, 400, 90, 3)
#' plot(averagefun(ages, totals = people))
#' rebin_totals(ages, people, to = 0:40)
#'
#' months <- seq(as.Date("2025-01-01"), by = "month", length.out = 7)
#' temperature <- averagefun(months, averages = c(-4, -2, 3, 9, 14, 18))
#' temperature(as.Date("2025-03-01"))
#' @export
averagefun <- function(breaks, averages = NULL, totals = NULL,
                       method = c("quintic", "quadratic"), nonnegative = NULL,
                       extrapolate = "constant") {
  method <- read_choice(method, c("quintic", "quadratic"), "method")
  if (!is.null(nonnegative)) {
    nonnegative <- read_flag(nonnegative, "nonnegative")
  }
  points <- read_bins(breaks, averages, totals, isTRUE(nonnegative))
  if (is.null(nonnegative)) {
    nonnegative <- colSums(matrix(points$y < 0, points$start[2L])) == 0
  }
  kind <- fit_kind(
    "averagefun", c(method = method),
    shape = "nonnegative", smoothness = 1L, extrapolate
  )
  fit <- fit_running_total(points, kind, nonnegative)
  # The running total's slope is the curve, and its curvature the curve's slope.
  unit <- rep(2^fit$exponents[c(FALSE, TRUE)], each = points$start[2L])
  fit[c("y", "slope", "curvature", "average", "signed")] <- list(
    fit$slope * unit, fit$curvature, NULL, points$y,
    !rep_len(nonnegative, curve_count(fit))
  )
  fit$form <- if (method == "quintic") "quartic means" else "quadratic means"
  new_spline(fit)
}

#' @inheritParams averagefun
#' @param nonnegative Logical: whether a negative bin is an error.
#' @return A list like that of `read_points()`, whose `y` holds each curve's
#'   averages and then a zero for its last break.
#' @noRd
read_bins <- function(breaks, averages, totals, nonnegative) {
  if (is.null(averages) == is.null(totals)) {
    stop_mqsi("Give either `averages` or `totals`, and not both.")
  }
  name <- if (is.null(totals)) "averages" else "totals"
  bins <- as_columns(if (is.null(totals)) averages else totals, name)
  edges <- read_increasing(breaks, "breaks")
  values <- array_like(read_complete(bins, name), bins)
  if (NROW(bins) != length(edges) - 1L || length(values) == 0L) {
    stop_mqsi(
      "`", name, "` must have one value for each of the ", length(edges) - 1L,
      " bins between `breaks`, not ", min(NROW(bins), length(values)), "."
    )
  }
  refuse_first(nonnegative & values < 0, values, name, "not be negative")
  means <- if (is.null(totals)) values else values / diff(edges)
  refuse_first(is.infinite(means), values, name, "have finite averages")
  list(
    x = rep.int(edges, NCOL(bins)), y = as.double(rbind(as.matrix(means), 0)),
    start = length(edges) * (0:NCOL(bins)), many = is.matrix(bins),
    axis = axis_of(breaks), names = column_names(bins)
  )
}

#' @param points List from `read_bins()`.
#' @param kind List from `fit_kind()`.
#' @param nonnegative Logical vector: one for all the curves, or one each.
#' @noRd
fit_running_total <- function(points, kind, nonnegative) {
  method <- kind$method[["method"]]
  fit <- function(repaired) {
    algorithm <- if (repaired) "quintic total" else "signed quintic total"
    if (method == "quadratic") algorithm <- "cubic total"
    settings <- list(nonnegative = repaired)
    .Call(C_fit, algorithm, points, settings, kind)
  }
  if (!any(nonnegative)) return(fit(FALSE))
  total <- fit(TRUE)
  if (!all(nonnegative)) {
    signed <- fit(FALSE)
    rows <- rep(!nonnegative, each = points$start[2L])
    total$slope[rows] <- signed$slope[rows]
    if (method == "quintic") total$curvature[rows] <- signed$curvature[rows]
    total$kept[rows] <- 1
  }
  total
}

#' @rdname averagefun
#' @param to Numeric or time vector: the edges of the new bins, in order.
#'   Nothing lies beyond `breaks`, so they may reach past it, or be infinite.
#' @param ... `method` and `nonnegative`, for `averagefun()`.
#' @export
rebin_totals <- function(breaks, totals, to, ...) {
  f <- averagefun(breaks, totals = totals, ...)
  fit <- open_spline(f)$fit
  to <- read_positions(to, "to", fit$axis)
  count <- length(to)
  if (count < 2L) stop_mqsi("`to` must have at least two values.")
  refuse_first(is.na(to), to, "to", "have no missing values")
  refuse_first(c(FALSE, to[-1L] < to[-count]), to, "to", "not decrease")
  to <- pmin(pmax(to, min(fit$x)), max(fit$x))
  spline_integral(f, to[-count], to[-1L])
}

about_averagefun <- list(
  title = "Average-preserving spline",
  losses = function(curve, repaired) {
    if (curve$method[["method"]] == "quadratic") loss_by_repair(curve, repaired)
  }
)
