# Grids for the tests of surfaces, and checks of a surface's shape.

# The grid lines, with `each - 1` evenly spaced points between neighbours.
refined <- function(at, each) {
  inner <- outer(seq_len(each) - 1, diff(at) / each)
  c(rep(at[-length(at)], each = each) + inner, at[length(at)])
}

tabulated <- function(fun, x, y) list(x = x, y = y, z = outer(x, y, fun))

random_lines <- function(n) {
  cumsum(switch(sample(3L, 1L),
    rep(1, n), rexp(n) + 0.01, 10^runif(n, -4, 4)
  ))
}

# Rough, flat, sparse, badly scaled or nearly constant, and often monotone.
random_grid <- function(size = sample(2:7, 2L, TRUE), gaps = 0L) {
  n <- prod(size)
  z <- matrix(nrow = size[1L], as.double(switch(sample(5L, 1L),
    rnorm(n), sample(0:2, n, TRUE), rexp(n)^6 * (runif(n) < 0.5),
    10^runif(n, -12, 12), 1 + 1e-13 * runif(n)
  )))
  if (runif(1L) < 0.6) z <- t(apply(apply(z, 2L, cumsum), 1L, cumsum))
  # The first cell stays complete.
  others <- which(row(z) > 2L | col(z) > 2L)
  z[others[sample.int(length(others), min(gaps, length(others)))]] <- NA
  list(x = random_lines(size[1L]), y = random_lines(size[2L]), z = z)
}

on_fine_grid <- function(f, grid, each = 4L, ...) {
  outer(refined(grid$x, each), refined(grid$y, each), f, ...)
}

# The greatest step from row to row of `values` against both edges of a cell.
step_back <- function(corners, values) {
  rises <- diff(corners)
  steps <- diff(values)
  max(0, if (all(rises >= 0)) -steps, if (all(rises <= 0)) steps)
}

# For the worst cell: whether it leaves its range, how many units in the last
# place it steps back, and whether it has values in spite of a missing corner.
shape_flaws <- function(f, grid, each = 10L) {
  fine <- on_fine_grid(f, grid, each)
  flaws <- function(i, j) {
    corners <- grid$z[i + 1:2, j + 1:2]
    values <- fine[i * each + 0:each + 1L, j * each + 0:each + 1L]
    if (anyNA(corners)) return(c(0, 0, !all(is.na(values[2:each, 2:each]))))
    back <- max(step_back(corners, values), step_back(t(corners), t(values)))
    c(
      min(values) < min(corners) || max(values) > max(corners),
      back / max(2^-52 * abs(corners), 2^-1074), 0
    )
  }
  cells <- expand.grid(i = seq_along(grid$x[-1L]), j = seq_along(grid$y[-1L]))
  worst <- apply(mapply(flaws, cells$i - 1L, cells$j - 1L), 1L, max)
  stats::setNames(worst, c("overshoot", "backward", "invented"))
}

expect_surface_shape <- function(grids, ...) {
  flaws <- vapply(grids, function(grid) {
    f <- surfacefun(grid, ...)
    exact <- identical(outer(grid$x, grid$y, f), grid$z)
    c(shape_flaws(f, grid), inexact = !exact)
  }, numeric(4L))
  worst <- apply(flaws, 1L, max)
  expect_identical(worst[-2L], c(overshoot = 0, invented = 0, inexact = 0))
  testthat::expect_lte(worst[["backward"]], 4)
}

surface_numbers <- function(f) environment(f)$surface

all_orders <- asplit(as.matrix(expand.grid(0:2, 0:2)), 1L)
