#' Convert to and from B-splines
#'
#' `as_bspline()` expresses a fitted curve in the B-spline basis. `bsplinefun()`
#' turns any B-spline into a function that works like the package's other fits.
#' `hermite_bspline()` finds the B-spline that has given values and derivatives
#' at given points.
#'
#' A B-spline `b` is a list in the form that [splines::splineDesign()] needs:
#' its values are `splineDesign(b$knots, x, b$order) %*% b$coef`. Its knots are
#' therefore plain numbers, even if `x` is a time.
#'
#' If \eqn{m} values and derivatives are fixed at each point, the order is
#' \eqn{2m} and each interior knot is repeated \eqn{m} times. A corner is
#' repeated \eqn{2m - 1} times, and a jump \eqn{2m} times. A jump at the first
#' or last point is omitted.
#'
#' For `bsplinefun()`, the order is the number of knots minus the number of
#' coefficients, and may be at most 128. The curve is evaluated by de Boor's
#' algorithm from `knots[order]` to the `order`-th knot from the end, and is
#' extrapolated beyond those. At a jump, it takes the value on the right.
#'
#' @param f A [fit][mqsi_spline] that is neither rational nor on log scales.
#' @return `as_bspline()` and `hermite_bspline()` return a list of `knots`,
#'   `coef` and `order`; for many curves, `as_bspline()` returns a named list of
#'   those. `bsplinefun()` returns a [fit][mqsi_spline].
#' @inherit mqsifun references
#' @examples
#' f <- mqsifun(pressure$temperature, pressure$pressure)
#' b <- as_bspline(f)
#' c(f(250), bsplinefun(b$knots, b$coef)(250))
#'
#' # The sine, from its value and three derivatives at each of three points.
#' x <- c(0, 1.5, 3)
#' b <- hermite_bspline(x, cbind(sin(x), cos(x), -sin(x), -cos(x)))
#' bsplinefun(b)(1) - sin(1)
#' @export
as_bspline <- function(f) {
  fit <- open_spline(f)$fit
  per_curve(fit, function(curve) {
    if (fit$many && !any(diff(curve$x) > 0)) return(NULL)
    drop_spare_knots(check_bspline(.Call(C_as_bspline, curve)), curve)
  })
}

#' Removes the surplus B-spline knots at corners and at the ends
#'
#' C gives every repeated `x` the `order` knots that a jump needs. A corner
#' needs one fewer, and a single point beyond a jump has no interval at all.
#'
#' @param b List of `knots`, `coef` and `order`.
#' @param curve List: the saved form of one curve.
#' @noRd
drop_spare_knots <- function(b, curve) {
  repeated <- repeated_knots(curve)
  if (length(repeated) == 0L) return(b)
  m <- b$order %/% 2L
  last <- length(curve$x)
  inner <- setdiff(corner_knots(curve), c(1L, last - 1L))
  alone <- c(1L, last)[c(1L, last - 1L) %in% repeated]
  spare <- c(inner * m, outer(seq_len(m), (alone - 1L) * m, `+`))
  b$coef <- b$coef[!seq_along(b$coef) %in% spare]
  b$knots <- b$knots[!seq_along(b$knots) %in% (spare + m)]
  b
}

#' @param b List of `knots`, `coef` and `order`.
#' @noRd
check_bspline <- function(b) {
  if (!all(is.finite(b$coef))) {
    stop_mqsi("The B-spline's coefficients overflow double precision.")
  }
  b
}

#' @rdname as_bspline
#' @param x Numeric vector of at least two increasing points.
#' @param values Numeric matrix with a row for each point: its value, then its
#'   first, second and further derivatives.
#' @export
hermite_bspline <- function(x, values) {
  refuse_missing(x = missing(x), values = missing(values))
  x <- read_increasing(x, "x")
  values <- as_columns(values, "values")
  numbers <- read_complete(values, "values")
  if (NROW(values) != length(x)) {
    stop_mqsi(
      "`values` must have a row for each of the ", length(x), " points of ",
      "`x`, not ", NROW(values), "."
    )
  }
  table <- matrix(numbers, length(x), NCOL(values))
  check_bspline(.Call(C_hermite_bspline, x, table))
}

#' @rdname as_bspline
#' @param knots Non-decreasing numeric or time vector. Alternatively, a list of
#'   `knots` and `coef`, such as the other two functions return.
#' @param coef Numeric vector of coefficients, or a matrix with one column per
#'   curve.
#' @inheritParams mqsifun
#' @export
bsplinefun <- function(knots, coef, extrapolate = "linear") {
  refuse_missing(knots = missing(knots))
  if (missing(coef)) {
    refuse_missing(coef = !is.list(knots))
    coef <- knots[["coef"]]
    knots <- knots[["knots"]]
  }
  coef <- as_columns(coef, "coef")
  basis <- read_basis(knots, coef)
  curves <- NCOL(coef)
  points <- list(
    x = rep.int(basis$breaks, curves),
    start = length(basis$breaks) * (0:curves),
    many = is.matrix(coef), axis = axis_of(knots), names = column_names(coef),
    basis_knots = basis$knots, basis_coef = basis$coef
  )
  kind <- fit_kind(
    "bsplinefun", c(order = as.character(basis$order)),
    shape = "free", basis$smoothness, extrapolate
  )
  new_spline(.Call(C_bspline_fit, points, kind))
}

#' @inheritParams bsplinefun
#' @noRd
read_basis <- function(knots, coef) {
  knots <- read_complete(knots, "knots")
  coef <- matrix(read_complete(coef, "coef"), NROW(coef), NCOL(coef))
  refuse_first(c(FALSE, diff(knots) < 0), knots, "knots", "not decrease")
  order <- length(knots) - nrow(coef)
  if (order < 1L || order > min(nrow(coef), 128L) || ncol(coef) == 0L) {
    stop_mqsi(
      "The order, which is the length of `knots` minus that of `coef`, must ",
      "be from 1 to ", max(1L, min(nrow(coef), 128L)), ", not ", order, "."
    )
  }
  inner <- rle(knots[order:(nrow(coef) + 1L)])
  if (length(inner$values) < 2L || is.infinite(diff(range(knots)))) {
    stop_mqsi("`knots` must span an interval of positive, finite length.")
  }
  repeats <- max(1L, inner$lengths[-c(1L, length(inner$lengths))])
  list(
    knots = knots, coef = coef, order = order, breaks = inner$values,
    smoothness = max(order - 1L - repeats, -1L)
  )
}

about_bsplinefun <- list(title = "B-spline")
