#' Cubic spline interpolation
#'
#' Fits the classical cubic spline, the local Hermite spline or PCHIP, and by
#' default keeps every piece monotone.
#'
#' `"spline"` solves for the slopes that make the second derivative continuous.
#' `"hermite"` takes each slope from the parabola through a point and its
#' neighbours, and `"pchip"` from a weighted harmonic mean of the two secants,
#' as SciPy and MATLAB do; both have one continuous derivative.
#'
#' The monotone repair sets the slope to zero at flats, at turns and wherever it
#' opposes the data. Then it scales the slopes \eqn{d_0, d_1} of each piece with
#' secant \eqn{\Delta} until
#' \eqn{d_0^2 + d_1^2 \le 9 \Delta^2}{d_0^2 + d_1^2 <= 9 Delta^2}. Any repair
#' breaks the second derivative at the knots near it, and may override an end
#' condition; [summary()][mqsi_spline] says so when it did. The repair runs
#' from left to right, so it is not mirror-symmetric: reversing the data need
#' not just reverse the curve.
#'
#' Each end takes, in this order, a given `dy`, a given `d2y`, or `ends`. With
#' too few points to drop a knot, a not-a-knot end makes its piece a parabola.
#' For PCHIP, `"natural"` stands for its own limited three-point formula. A `dy`
#' at an inner point fixes the slope there, at the cost of the second
#' derivative's continuity. A periodic curve has no ends, and an exponential
#' tail sets the slope at its own.
#'
#' @inheritParams mqsifun
#' @inheritSection mqsifun Jumps and corners
#' @inheritSection mqsifun Log scales
#' @inheritSection mqsifun Input
#' @param method String: how the slopes are chosen.
#' @param monotone Logical: whether to repair pieces that would turn.
#' @param ends Character vector: `"natural"` (zero curvature) or `"not-a-knot"`,
#'   or two of them for left and right.
#' @param dy Numeric vector: slopes to start from, either one a point (`NA` to
#'   leave it free) or two for the ends.
#' @param d2y Numeric vector: the second derivatives at the two ends, `NA` for
#'   none.
#' @param ... Nothing: an argument of another function gets an error that says
#'   what to use instead.
#' @return A [fit][mqsi_spline]: a function `f(x, deriv = 0L)`.
#' @references Kluge, T. (2021). *Cubic splines*.
#' @examples
#' x <- c(0, 1, 2, 3, 4, 5)
#' y <- c(0, 0.1, 0.2, 4, 4.1, 4.2)
#' plot(cubicfun(x, y, monotone = FALSE), col = "grey60")
#' lines(cubicfun(x, y))
#' summary(cubicfun(x, y))
#'
#' # A slope of 1 on the left, not-a-knot on the right.
#' cubicfun(x, y, monotone = FALSE, dy = c(1, NA), ends = "not-a-knot")(0, 1)
#' @export
cubicfun <- function(x, y = NULL, method = c("spline", "hermite", "pchip"),
                     monotone = TRUE, ends = "natural", dy = NULL, d2y = NULL,
                     ties = mean, extrapolate = "linear", ..., data = NULL,
                     corners = NULL, log = "", rate_points = 2L) {
  if (...length() > 0L) refuse_arguments(...)
  method <- read_method(method, c("spline", "hermite", "pchip"), "method")
  monotone <- read_flag(monotone, "monotone")
  ends <- read_choice(ends, c("natural", "not-a-knot"), "ends", sides = 2L)
  extrapolate <- read_sides(extrapolate, "extrapolate")
  points <- read_points(x, y, ties, missing(ties), dy, d2y, data, log)
  check_end_curvatures(points)
  kind <- fit_kind(
    "cubicfun", c(method = method, name_ends(ends, d2y, extrapolate)),
    shape = if (monotone) "monotone" else "free",
    smoothness = if (method == "spline") 2L else 1L, extrapolate, points
  )
  settings <- list(
    monotone = monotone, left_not_a_knot = ends[1L] == "not-a-knot",
    right_not_a_knot = ends[2L] == "not-a-knot"
  )
  fit_spline(method, points, settings, kind, corners, rate_points)
}

#' The end conditions in force, which some extrapolation rules set themselves
#'
#' @inheritParams cubicfun
#' @return A character vector of `left` and `right`; `NULL` if there is no end.
#' @noRd
name_ends <- function(ends, d2y, extrapolate) {
  rules <- read_rules(extrapolate, "cubicfun")
  if (rules[1L] != "periodic") {
    ends[rules == "exponential"] <- "exponential"
    return(c(left = ends[1L], right = ends[2L]))
  }
  if (!is.null(d2y) || any(ends != "natural")) {
    stop_mqsi(
      "A periodic curve has no ends, so `", if (is.null(d2y)) "ends" else "d2y",
      "` does not apply."
    )
  }
  NULL
}

#' A cubic has room for one condition at each end, and no curvature inside
#'
#' @param points List from `read_points()`.
#' @noRd
check_end_curvatures <- function(points) {
  if (is.null(points$d2y)) return(invisible())
  given <- !is.na(points$d2y)
  if (any(given) && !is.null(points$log)) {
    stop_mqsi("A cubic cannot take `d2y` with `log`. Give `dy` instead.")
  }
  last <- c(points$start, repeated_knots(points))
  is_end <- seq_along(given) %in% c(last, last + 1L)
  refuse_first(given & !is_end, points$d2y, "d2y", "be NA except at the ends")
  refuse_first(
    given & !is.na(points$dy), points$d2y, "d2y", "be NA where `dy` is given"
  )
}

#' @inheritParams loss_by_repair
#' @noRd
overridden_ends <- function(curve, repaired) {
  if (curve$extrapolate[1L] == "periodic") return(character())
  n <- length(curve$x)
  notes <- Map(function(side, end) {
    given <- if (is.null(curve$given)) 0L else as.integer(curve$given[end])
    condition <- c(curve$method[[side]], "given slope", "given curvature")
    condition <- condition[given + 1L]
    # How many knots, from the end inwards, the condition involves.
    reach <- switch(condition,
      "given slope" = , exponential = 1L, "not-a-knot" = 3L, 2L
    )
    is_pchips <- curve$method[["method"]] == "pchip" && condition == "natural"
    if (!is_pchips && any(abs(repaired - end) < reach)) {
      paste0(
        "The repair overrode the ", side, " end condition (", condition, ")."
      )
    }
  }, c("left", "right"), c(1L, n))
  as.character(unlist(notes))
}

about_cubicfun <- list(
  title = "Cubic spline", periodic = TRUE,
  losses = function(curve, repaired) {
    if (curve$smoothness == 2L) {
      c(loss_by_repair(curve, repaired), loss_by_given(curve))
    }
  },
  notes = overridden_ends
)
