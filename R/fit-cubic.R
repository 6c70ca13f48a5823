#' Cubic spline interpolation
#'
#' Fits the classical cubic spline, a local Hermite spline, or PCHIP (the
#' monotone cubic spline of SciPy and MATLAB). By default, the slopes are
#' reduced where necessary so that the curve never overshoots the data.
#'
#' @section Methods:
#' * `"spline"` chooses the slopes that make the second derivative continuous.
#' * `"hermite"` takes each slope from the parabola through a point and its two
#'   neighbours.
#' * `"pchip"` takes each slope from a weighted harmonic mean of the secants on
#'   either side. A *secant* is the slope of the line between two neighbouring
#'   points.
#'
#' The last two have only a continuous first derivative.
#'
#' With `monotone = TRUE`, the slope is set to zero at peaks, troughs and level
#' stretches, and wherever it has the wrong sign. The two slopes \eqn{d_0, d_1}
#' of each interval with secant \eqn{\Delta} are then scaled down until
#' \eqn{d_0^2 + d_1^2 \le 9 \Delta^2}{d_0^2 + d_1^2 <= 9 Delta^2}; PCHIP instead
#' limits each to \eqn{3 \Delta}{3 Delta}. This makes the second derivative
#' discontinuous nearby, and may override an end condition.
#' [summary()][mqsi_spline] reports both. The scaling works from left to right,
#' so reversing the data may not just reverse the curve.
#'
#' @section End conditions:
#' Each end uses `dy` if it is given, otherwise `d2y`, and otherwise `ends`. If
#' there are too few points for `"not-a-knot"`, the end piece is a parabola. For
#' PCHIP, `"natural"` means its usual three-point formula. Exponential
#' extrapolation sets the slope at its end, and a periodic curve has no ends.
#'
#' @inheritParams mqsifun
#' @param method String: how the slopes are chosen; see below.
#' @param monotone Logical: whether to prevent overshoot.
#' @param ends String, or two for the left and right: `"natural"` (a second
#'   derivative of zero) or `"not-a-knot"`.
#' @param dy Numeric vector of known slopes: one value per point, with `NA`
#'   where unknown, or two values for the ends. A slope given at an interior
#'   point makes the second derivative discontinuous there.
#' @param d2y Numeric vector: the second derivatives at the two ends, with `NA`
#'   where unknown.
#' @param ... Not used. Any further argument is an error.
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

#' The end conditions that apply, given that some extrapolation rules set them
#'
#' @inheritParams cubicfun
#' @return A character vector of `left` and `right`; `NULL` if periodic.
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

#' Checks that `d2y` is given only at the ends, and not together with `dy`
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
    is_default <- curve$method[["method"]] == "pchip" && condition == "natural"
    if (!is_default && any(abs(repaired - end) < reach)) {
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
