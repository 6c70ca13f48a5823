# Rounded, zigzag and flat data, whose derivatives vanish at many knots.
awkward <- list(
  rounded = function(n) sample(0:4, n, TRUE),
  offset = function(n) 1000 + round(cumsum(rnorm(n)), 1L),
  zigzag = function(n) rep_len(c(1, 3), n),
  flats = function(n) cumsum(sample(c(0, 0, 1, -1), n, TRUE)),
  spikes = function(n) rbinom(n, 1L, 0.3) * sample(5L, n, TRUE)
)

fits_to <- function(x, y) {
  cycle <- replace(y, length(y), y[1L])
  bins <- lapply(c("quintic", "quadratic", "log"), function(method) {
    averagefun(x, (y - min(y))[-1L], method = method)
  })
  c(lapply(fitters, function(entry) entry$fit(x, y)), bins, list(
    mqsifun(x, y, convex = TRUE), bsplinefun(as_bspline(mqsifun(x, y))),
    mqsifun(x, cycle, convex = TRUE, extrapolate = "periodic"),
    mqsifun(x, y - min(y) + 1, extrapolate = "exponential")
  ))
}

# The changes of sign on the grid that have no root between their two points.
missed_roots <- function(f, deriv, at) {
  values <- f(at, deriv)
  is_clear <- abs(values) > 1e-7 * max(abs(values), 1e-3)
  at <- at[is_clear]
  change <- which(diff(sign(values[is_clear])) != 0)
  roots <- spline_roots(f, deriv = deriv)
  sum(
    findInterval(at[change + 1L], roots) ==
      findInterval(at[change], roots, left.open = TRUE)
  )
}

test_that("every change of sign of a derivative is a root", {
  set.seed(1L)
  for (make in rep(awkward, 3L)) {
    x <- cumsum(sample(sample(c(1L, 4L), 1L), 10L, TRUE)) / 10
    at <- seq(x[1L], x[10L], length.out = 2003L)
    fits <- fits_to(x, make(10L))
    for (deriv in 1:2) {
      expect_identical(sum(vapply(fits, missed_roots, 0L, deriv, at)), 0L)
    }
  }
})

test_that("a piece between two turns is not taken for a flat", {
  expect_identical(spline_roots(mqsifun(c(1, 3, 1, 3, 1)), 0, 1L), c(2, 3, 4))
  peaks <- cubicfun(c(0, 0, 5, 0, 0, 2, 0, 0))
  expect_identical(spline_roots(peaks, deriv = 1L), 1:8 + 0)
  steps <- sign(diff(c(Nile)))
  turns <- time(Nile)[which(steps[-1L] * steps[-99L] < 0) + 1L]
  expect_true(all(turns %in% spline_roots(mqsifun(Nile), deriv = 1L)))
  slide <- mqsifun(c(3, 3, 2, 1, 1), convex = TRUE)
  expect_true(3 %in% spline_roots(slide, deriv = 2L))
})

test_that("a jump where a periodic fit joins is a root at both ends", {
  wave <- cubicfun(0:4, c(0, 1, 0, -1, 0), "pchip", extrapolate = "periodic")
  expect_lt(wave(0, 2L) * wave(4 - 1e-9, 2L), 0)
  expect_identical(range(spline_roots(wave, deriv = 2L)), c(0, 4))
})
