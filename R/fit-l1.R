#' L1 spline interpolation
#'
#' Fits a cubic with one continuous derivative whose slopes minimise the
#' integral of an absolute value, not of a square. On data with abrupt changes
#' of size and spacing, such as terrain, steps and spikes, it keeps straight
#' stretches straight and does not ring.
#'
#' **These splines keep shape well, but do not guarantee monotonicity.** A piece
#' may overshoot its ends, even on a flat between two equal values, so
#' [spline_inverse()] checks the curve itself and not merely the data. For a
#' guarantee use [mqsifun()].
#'
#' The slope at each knot minimises the `functional` over the `window` around
#' it. `"second"` is the integral of \eqn{|f''|}; the others measure how far the
#' first derivative, the value or the antiderivative lies from the broken
#' line's. With fewer points than the window, all are used.
#'
#' The analytic algorithm is exact and very fast, but exists only for the
#' defaults. Where several slopes are optimal it takes the one nearest the chord
#' between the neighbouring points. The linear program replaces each piece's
#' integral by 100 midpoints, adds \eqn{10^{-4}}{1e-4} times the distance from
#' that chord's slope, and is solved by the primal affine method; an error says
#' so if it does not converge. It takes at most 1,000,000 points a curve, for
#' which `window = Inf` needs 1 GB. A long run can be interrupted, and shows a
#' progress bar in an interactive session.
#'
#' @inheritParams mqsifun
#' @inheritSection mqsifun Jumps and corners
#' @inheritSection mqsifun Log scales
#' @inheritSection mqsifun Input
#' @param functional String: what is minimised.
#' @param window Number of points that decide a slope: 5, 7, or `Inf` for one
#'   minimisation over all.
#' @param algorithm String: `"auto"` is analytic where that applies, and
#'   otherwise the linear program, `"lp"`.
#' @param ... Nothing: an argument of another function gets an error that says
#'   what to use instead.
#' @return A [fit][mqsi_spline]: a function `f(x, deriv = 0L)`.
#' @references Yu, L., Jin, Q., Lavery, J. E. and Fang, S.-C. (2010). Univariate
#'   cubic L1 interpolating splines: spline functional, window size and
#'   analysis-based algorithm. *Algorithms*.
#' @examples
#' x <- c(0, 1, 2, 3, 3.1, 4, 5, 6, 7, 8)
#' y <- c(0, 0, 0, 0, 5, 5, 5, 4, 3, 2)
#' plot(cubicfun(x, y, monotone = FALSE), col = "grey60")
#' lines(l1fun(x, y))
#' l1fun(x, y, functional = "first", window = Inf)(3.05)
#' @export
l1fun <- function(x, y = NULL,
                  functional = c("second", "first", "value", "antiderivative"),
                  window = 5, algorithm = c("auto", "analytic", "lp"),
                  ties = mean, extrapolate = "linear", ..., data = NULL,
                  corners = NULL, log = "", rate_points = 2L) {
  if (...length() > 0L) refuse_arguments(...)
  functionals <- c("second", "first", "value", "antiderivative")
  functional <- read_choice(functional, functionals, "functional")
  window <- read_numbers(window, "window")
  if (!isTRUE(window %in% c(5, 7, Inf))) {
    stop_mqsi("`window` must be 5, 7 or Inf.")
  }
  algorithm <- choose_l1_algorithm(algorithm, functional, window)
  points <- read_points(x, y, ties, missing(ties), data = data, log = log)
  kind <- fit_kind(
    "l1fun", c(functional = functional, window = window, algorithm = algorithm),
    shape = "free", smoothness = 1L, extrapolate, points
  )
  if (algorithm == "analytic") {
    return(fit_spline("l1 analytic", points, NULL, kind, corners, rate_points))
  }
  check_program_size(points)
  bar <- if (interactive()) delayed_progress_bar()
  on.exit(if (!is.null(bar)) bar$close())
  settings <- list(
    functional = functional, window = window, progress = bar$update
  )
  program <- if (is.finite(window)) "l1 windows" else "l1 global"
  fit_spline(program, points, settings, kind, corners, rate_points)
}

#' @param algorithm Character vector, as the user gave it.
#' @param functional String.
#' @param window Number.
#' @noRd
choose_l1_algorithm <- function(algorithm, functional, window) {
  algorithm <- read_choice(algorithm, c("auto", "analytic", "lp"), "algorithm")
  has_formula <- functional == "second" && window == 5
  if (algorithm == "analytic" && !has_formula) {
    stop_mqsi(
      "`algorithm` can be \"analytic\" only with functional = \"second\" and ",
      "window = 5."
    )
  }
  if (has_formula && algorithm != "lp") "analytic" else "lp"
}

#' @param points List from `read_points()`.
#' @noRd
check_program_size <- function(points) {
  longest <- max(diff(points$start))
  if (longest > 1e6) {
    stop_mqsi(
      "`x` has ", format(longest, big.mark = ","), " points, but the linear ",
      "program is limited to 1,000,000. The analytic algorithm has no limit."
    )
  }
}

#' A progress bar that appears only once the work has taken a while
#'
#' @param delay Number of seconds to stay silent.
#' @return A list of the functions `update(done)` and `close()`.
#' @noRd
delayed_progress_bar <- function(delay = 1) {
  due <- proc.time()[["elapsed"]] + delay
  bar <- NULL
  list(
    update = function(done) {
      if (proc.time()[["elapsed"]] < due) return(invisible())
      if (is.null(bar)) {
        bar <<- utils::txtProgressBar(style = 3L, file = stderr())
      }
      utils::setTxtProgressBar(bar, max(done, utils::getTxtProgressBar(bar)))
    },
    close = function() if (!is.null(bar)) close(bar)
  )
}

about_l1fun <- list(title = "L1 spline")
