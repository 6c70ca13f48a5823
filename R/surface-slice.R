#' Curves through a surface
#'
#' `surface_slice()` fixes one input of a surface and returns the curve along
#' the other. The result is an ordinary [fit][mqsi_spline], so it can be
#' inverted, integrated, searched for roots and extremes, and plotted.
#'
#' The curve is not fitted anew. It equals the surface along that line, up to
#' rounding, and has the same rule beyond the data.
#'
#' Missing nodes may limit a slice to part of the axis. All the curves of the
#' result are then `NA` beyond their ends on that side. If missing nodes leave a
#' hole in the middle of a slice, `surface_slice()` signals an error.
#'
#' @param f A surface from [surfacefun()].
#' @param x,y Numeric or time vector: the values at which to fix that input.
#'   Give exactly one of the two. `x` is the first input of the surface and `y`
#'   the second, whatever their names in a formula.
#' @return A [fit][mqsi_spline] of class `surface_slice`, with one curve per
#'   value. It is a function of `x` if `y` was given, and of `y` if `x` was.
#' @seealso [spline_inverse()], [spline_integral()], [spline_extremes()]
#' @examples
#' p <- c(0.9, 0.95, 0.975, 0.99, 0.995)
#' df <- c(5, 6, 8, 10, 15, 20, 30)
#' f <- surfacefun(p, df, outer(p, df, qt))
#'
#' # Read the table backwards: the probability of t < 2.5 on 12 df.
#' spline_inverse(surface_slice(f, y = 12), 2.5)
#' pt(2.5, 12)
#'
#' plot(surface_slice(f, x = c(0.9, 0.96, 0.99)))
#' @export
surface_slice <- function(f, x = NULL, y = NULL) {
  s <- open_surface(f)
  if (is.null(x) == is.null(y)) {
    stop_mqsi("Give either `x` or `y`: the input to hold fixed.")
  }
  fixed <- if (is.null(x)) 2L else 1L
  name <- c("x", "y")[fixed]
  at <- list(x, y)[[fixed]]
  knots <- length(s$surface[[c("y", "x")[fixed]]])
  check_request(as.double(length(at)) * knots)
  at <- read_on_surface(at, name, s$surface, fixed)
  if (length(at) == 0L) stop_mqsi("`", name, "` must have at least one value.")
  refuse_first(!is.finite(at), at, name, "be finite")
  kind <- slice_kind(s$surface, fixed, at)
  new_spline(.Call(C_slice_surface, s$surface, s$cache, fixed == 1L, at, kind))
}

#' The fields that describe slices as a fit, grouped by the fixed input
#'
#' @param surface List: the saved form.
#' @param fixed Number: 1 if x is fixed, 2 if y is.
#' @param at Double vector: its values.
#' @noRd
slice_kind <- function(surface, fixed, at) {
  model <- surface$model
  along <- 3L - fixed
  many <- length(at) > 1L
  names <- format_on_axis(at, model$axes[[fixed]])
  by_fixed <- function(value) stats::setNames(list(value), model$labels[fixed])
  list(
    fitter = "surface_slice", smoothness = 2L, axis = model$axes[[along]],
    method = c(estimate = surface$estimate, if (!many) unlist(by_fixed(names))),
    many = many, names = if (many) names,
    model = without_empty(list(
      labels = model$labels[c(along, 3L)],
      formula = call("~", model$terms[[3L]], model$terms[[along]]),
      predictor = model$terms[[along]], y_axis = model$axes[[3L]],
      groups = if (many) model$terms[fixed],
      keys = if (many) by_fixed(in_own_class(at, model$axes[[fixed]]))
    ))
  )
}

about_surface_slice <- list(title = "Slice of a monotone quintic surface")
