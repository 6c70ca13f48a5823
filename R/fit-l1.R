#' L1 spline interpolation
#'
#' Fits a piecewise cubic with a continuous first derivative, whose slopes
#' minimise the integral of an absolute value instead of a square. It keeps
#' straight stretches straight and does not oscillate, which suits data with
#' abrupt changes, such as terrain, steps and spikes.
#'
#' **The curve may overshoot the data**, even between two equal values. For that
#' reason, [spline_inverse()] checks that the curve itself is monotone. Use
#' [mqsifun()] if you need a guarantee.
#'
#' The slope at each point minimises the `functional` over a `window` of points
#' around it. `"second"` is the integral of \eqn{|f''|}. The others measure how
#' far the first derivative, the value or the antiderivative is from that of
#' linear interpolation.
#'
#' The analytic algorithm is exact and fast, but exists only for the default
#' `functional` and `window`. If several slopes are optimal, it takes the one
#' closest to the slope between the two neighbouring points.
#'
#' The linear program approximates each interval's integral at 100 points, and
#' adds \eqn{10^{-4}}{1e-4} times the distance from that same slope. It is
#' solved by the primal affine method, and failure to converge is an error. It
#' accepts up to a million points per curve, for which `window = Inf` needs 1 GB
#' of memory. A long run can be interrupted, and shows a progress bar in an
#' interactive session.
#'
#' @inheritParams mqsifun
#' @param functional String: the quantity to minimise; see Details.
#' @param window The number of points that determine each slope: 5, 7, or `Inf`
#'   for a single minimisation over all points. Data with fewer points are used
#'   whole.
#' @param algorithm String: `"analytic"`, or `"lp"` for the linear program.
#'   `"auto"` uses the analytic algorithm if possible.
#' @param ... Not used. Any further argument is an error.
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
