#' Monotone interpolation of a table with two inputs
#'
#' `surfacefun()` returns a function `f(x, y)` that interpolates values on a
#' rectangular grid. The surface is smooth, never overshoots the table, and
#' keeps the table's monotonicity in both directions.
#'
#' The points of the grid are its *nodes*, and four neighbouring nodes are the
#' corners of a *cell*. The surface has these properties:
#'
#' * It passes exactly through every node.
#' * Its derivatives up to the second in each variable are continuous.
#' * Within a cell it stays in the range of the four corners.
#' * If both edges of a cell rise along `x`, so does the surface everywhere in
#'   that cell. The same holds for falling and flat edges, and along `y`.
#'   Rounding can break this by a few units in the last place of the values.
#' * A bilinear table is reproduced, and exchanging `x` and `y` or changing
#'   their units gives the same surface.
#'
#' In each cell the surface is a polynomial of degree five in each variable. Its
#' derivatives at the nodes are estimated from curves along the grid lines, as
#' [mqsifun()] fits them, and are then limited so as to keep the shape.
#'
#' Because the surface never overshoots, it cuts off a peak that lies between
#' the nodes. A kink that runs obliquely across the grid leaves faint terraces;
#' see `vignette("surfaces")`.
#'
#' @section Forms of input:
#' * Vectors `x` and `y` and a matrix `z`, as for [image()], so that `z[i, j]`
#'   is the value at `x[i]` and `y[j]`. A list of the three also works.
#' * A matrix or table alone. Its row names and column names, which must be
#'   numbers or dates, are `x` and `y`. Without names, the rows and columns are
#'   numbered from 1. A multivariate time series has its times as `x`.
#' * A formula `z ~ x + y` and a data frame with one row per node, in any order;
#'   or three vectors of the same length. Rows with a missing `x` or `y` are
#'   dropped.
#'
#' Each axis needs at least two values, which may be unevenly spaced and in any
#' order. Dates, times and units are read as described in [mqsi-input]. Points
#' that do not form a grid are refused; for those, use the package interp or
#' fields.
#'
#' A node is missing if its value is `NA`, or if a data frame has no row for it.
#' The surface is then `NA` in the cells that touch that node, except on edges
#' that join two known nodes.
#'
#' @param x,y Numeric or time vectors: the positions of the grid lines. `x` may
#'   instead be a list, a matrix or a formula; see "Forms of input". A formula
#'   and its data frame may be given as `x` and `y`, in either order.
#' @param z Numeric matrix with one row per value of `x` and one column per
#'   value of `y`, or a vector with one value per pair of them.
#' @param estimate String: how to estimate the derivatives. `"adaptive"` is the
#'   more accurate on smooth tables. `"steady"` responds less to small changes
#'   in the data, which suits tables that are refitted in an iteration.
#' @param extrapolate String: what to return outside the grid. `"linear"`
#'   continues along the tangent at the boundary, and need not keep the shape
#'   there. `"constant"` gives the value at the nearest point of the grid,
#'   `"na"` gives `NA`, and `"error"` stops.
#' @param ... Not used.
#' @param data Data frame that holds the variables of a formula.
#' @return A function `f(x, y, deriv = c(0L, 0L))` of class `mqsi_surface`,
#'   which can be saved like any other R object.
#'
#'   It returns a numeric vector with one value for each pair of `x` and `y`.
#'   These must have the same length unless one of them has length 1, so use
#'   `outer(x, y, f)` for all combinations. The pairs may also be given as the
#'   two columns of a matrix or data frame `x`.
#'
#'   `deriv` holds the orders of a partial derivative in `x` and in `y`, each
#'   from 0 to 2. For example, `c(1, 0)` gives the slope along `x`.
#' @seealso [surface_slice()] for inverses, roots and integrals;
#'   [mqsi_surface] for printing, plotting and data frames.
#' @examples
#' # A printed table of the t distribution, with its gaps filled in.
#' p <- c(0.9, 0.95, 0.975, 0.99, 0.995)
#' df <- c(5, 6, 8, 10, 15, 20, 30)
#' f <- surfacefun(p, df, outer(p, df, qt))
#' f(0.98, 12)
#' qt(0.98, 12)
#' outer(c(0.96, 0.98), c(7, 12, 25), f)
#'
#' # The height of a hill, and its slope along x.
#' hill <- surfacefun(volcano)
#' plot(hill)
#' hill(30.5, 20.5, deriv = c(1, 0))
#'
#' # A data frame with one row per node, and a transformed axis.
#' table <- expand.grid(p = p, df = df)
#' table$t <- qt(table$p, table$df)
#' g <- surfacefun(t ~ qnorm(p) + df, data = table)
#' predict(g, data.frame(p = 0.98, df = 12))
#' @export
surfacefun <- function(x, y = NULL, z = NULL,
                       estimate = c("adaptive", "steady"),
                       extrapolate = "linear", ..., data = NULL) {
  if (...length() > 0L) refuse_arguments(...)
  estimate <- read_choice(estimate, c("adaptive", "steady"), "estimate")
  extrapolate <- read_choice(
    extrapolate, c("linear", "constant", "na", "error"), "extrapolate"
  )
  grid <- read_grid(if (!missing(x)) x, y, z, data)
  new_surface(.Call(C_fit_surface, grid, estimate, extrapolate))
}

#' @param surface List: the saved form; see docs/surfaces.md.
#' @noRd
new_surface <- function(surface) {
  surface <- surface # A value, not a promise: nothing of the caller's is saved.
  cache <- .Call(C_new_surface_cache, surface) # nolint: object_usage_linter.
  # Saved surfaces carry this body, so every name in it belongs to the format.
  f <- function(x, y = NULL, deriv = c(0L, 0L)) {
    .Call(C_evaluate_surface, surface, cache, x, y, deriv)
  }
  structure(f, class = c("mqsi_surface", "function"))
}

#' The checked contents of a surface
#'
#' @param f What the user gave as a surface.
#' @return A list of `surface` and `cache`.
#' @noRd
open_surface <- function(f) {
  if (missing(f)) refuse_missing(f = TRUE)
  if (!inherits(f, "mqsi_surface") || typeof(f) != "closure") {
    stop_mqsi("`f` must be a surface from surfacefun().")
  }
  home <- environment(f)
  list(
    surface = .Call(C_check_surface, home$surface, home$cache),
    cache = home$cache
  )
}

#' Called from C, which checks the other fields of a saved surface
#'
#' @param model List.
#' @noRd
check_surface_model <- function(model) {
  is_axis <- function(axis) {
    is.null(axis) || (is.list(axis) && is.character(axis$class))
  }
  is_sound <- all(lengths(model[c("labels", "terms", "axes")]) == 3L) &&
    is.character(model$labels) && all(vapply(model$axes, is_axis, NA))
  if (!is_sound) {
    stop_mqsi("This surface is damaged: its field `model` is malformed.")
  }
}

#' Positions on one axis of a surface
#'
#' @inheritParams read_numbers
#' @param surface List: the saved form.
#' @param k Number: 1 for x, 2 for y.
#' @noRd
read_on_surface <- function(value, name, surface, k) {
  lines <- list(axis = surface$model$axes[[k]], x = surface[[c("x", "y")[k]]])
  read_at(value, name, lines)
}

#' Called from C unless both coordinates are bare doubles
#'
#' @param query List of `x` and `y`, as the user gave them.
#' @param surface List: the saved form.
#' @noRd
read_surface_query <- function(query, surface) {
  if (is.null(query[[2L]])) {
    query <- coordinate_columns(query[[1L]], surface$model$labels[1:2])
  }
  list(
    x = read_on_surface(query[[1L]], "x", surface, 1L),
    y = read_on_surface(query[[2L]], "y", surface, 2L)
  )
}

#' @param points What the user gave as `x`, without a `y`.
#' @param labels Character vector: the names of the two axes.
#' @noRd
coordinate_columns <- function(points, labels) {
  if (is.matrix(points)) {
    points <- stats::setNames(
      lapply(seq_len(ncol(points)), function(j) points[, j]), colnames(points)
    )
  }
  if (holds_columns(points)) {
    points <- as.list(points)
    if (all(labels %in% names(points))) return(points[labels])
    if (length(points) == 2L) return(points)
  }
  stop_mqsi(
    "`y` is missing, so `x` must be a matrix or data frame with two columns."
  )
}
