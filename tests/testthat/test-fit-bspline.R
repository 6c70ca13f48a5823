design_values <- function(b, at, deriv = 0L) {
  skip_if_not_installed("splines")
  drop(splines::splineDesign(b$knots, at, b$order, deriv) %*% b$coef)
}

test_that("splineDesign() on as_bspline() gives the fit", {
  for_shapes(function(data, shape) {
    at <- c(data$x, runif(200L, min(data$x), max(data$x)))
    for (entry in fitters[c("facet", "smooth", "spline", "pchip")]) {
      f <- entry$fit(data)
      expect_near(
        design_values(as_bspline(f), at), f(at), 1e-12, max(abs(data$y))
      )
    }
  }, repeats = 1L)
})

test_that("curves on bins convert too", {
  at <- seq(0, 9, by = 0.1)
  for (method in c("quintic", "quadratic")) {
    f <- averagefun(c(0, 1, 3, 4, 7, 9), c(2, 9, 0, 1, 4), method = method)
    expect_near(design_values(as_bspline(f), at), f(at), 1e-14)
  }
})

test_that("a quintic has the paper's knots", {
  b <- as_bspline(mqsifun(1:4))
  expect_identical(b$knots, rep(c(1, 2, 3, 4), c(6L, 3L, 3L, 6L)))
  expect_identical(b$order, 6L)
  expect_named(as_bspline(mqsifun(1:2, cbind(a = 1:2, b = 2:1))), c("a", "b"))
})

test_that("what no B-spline equals is refused", {
  expect_refusal(as_bspline(ratcubicfun(1:3)), "rational")
  expect_refusal(as_bspline(tensionfun(1:3)), "rational")
  expect_refusal(as_bspline(mqsifun(1)), "fewer than two knots")
})

test_that("hermite_bspline() meets any number of conditions", {
  set.seed(1L)
  x <- c(0, 1, 2.5, 3.2, 5)
  for (m in 1:6) {
    values <- matrix(rnorm(5L * m), 5L)
    b <- hermite_bspline(x, values)
    expect_identical(b$order, 2L * m)
    for (k in seq_len(m)) {
      expect_near(design_values(b, x, k - 1L), values[, k], 10^(k - 14))
    }
  }
  expect_refusal(hermite_bspline(c(1, 1), diag(2)), "increase strictly")
  expect_refusal(hermite_bspline(1:3, diag(2)), "a row for each")
  expect_refusal(hermite_bspline(1:2, cbind(1, c(1, NA))), "row 2 of column 2")
  expect_refusal(hermite_bspline(1:2, matrix(1, 2L, 65L)), "1 to 64 columns")
  expect_refusal(hermite_bspline(c(0, 1e300), diag(1e300, 2L)), "overflow")
})

test_that("bsplinefun() agrees with splineDesign() for any order", {
  set.seed(2L)
  for (order in c(1:6, 9L, 14L)) {
    b <- list(
      knots = uneven_x(2L * order + 7L), coef = rnorm(order + 7L), order = order
    )
    f <- bsplinefun(b$knots, b$coef)
    at <- runif(50L, b$knots[order], b$knots[order + 8L])
    for (k in seq_len(order) - 1L) {
      expect_near(f(at, k), design_values(b, at, k), 1e-11)
    }
    edges <- sort(c(knots(f), at))
    expected <- cumsum(quadrature(f, edges))
    expect_near(spline_integral(f, edges[1L], edges[-1L]), expected, 1e-12)
    expect_identical(as_bspline(f), b)
  }
})

test_that("a B-spline serves as any other fit", {
  f <- mqsifun(0:5, c(0, 1, 1, 4, 9, 9.5))
  g <- bsplinefun(as_bspline(f))
  at <- seq(-1, 6, by = 0.1)
  expect_equal(g(at), f(at))
  expect_equal(g(at, 1L), f(at, 1L))
  expect_equal(coef(g), coef(f))
  expect_equal(spline_inverse(g, c(1, 2, 9.2)), spline_inverse(f, c(1, 2, 9.2)))
  expect_equal(spline_roots(g, 1), c(1, 2))
  expect_identical(summary(g)$smoothness, 2L)
  two <- bsplinefun(c(0, 0, 1, 1), cbind(a = 0:1, b = c(4, 2)))
  expect_identical(two(0.5), cbind(a = 0.5, b = 3))
  expect_identical(two[["b"]](2), 0)
})

test_that("all the roots of a piece of high order are found", {
  # The Bernstein coefficients of the Legendre polynomial of degree 7.
  f <- bsplinefun(rep(c(-1, 1), each = 8L), (-1)^(7:0) * choose(7, 0:7))
  nodes <- c(0.4058451513773972, 0.7415311855993945, 0.9491079123427585)
  expect_near(spline_roots(f), c(-rev(nodes), 0, nodes), 1e-14)
})

test_that("a jump is no root and has no inverse", {
  f <- bsplinefun(c(0, 0, 1, 1, 2, 2), c(0, 1, 3, 4))
  expect_identical(f(c(0.5, 1)), c(0.5, 3))
  expect_identical(spline_inverse(f, c(0.5, 2, 3.5)), c(0.5, NA, 1.5))
  expect_identical(spline_roots(f, 2), numeric())
  expect_output(print(summary(f)), "jumps")
})

test_that("a bad basis is refused", {
  expect_refusal(bsplinefun(c(0, 1, 0.5, 2), 1:2), "not decrease.*position 3")
  expect_refusal(bsplinefun(1:3, 1:3), "The order")
  expect_refusal(bsplinefun(1:9, 1:2), "The order")
  expect_refusal(bsplinefun(c(0, 1, 1, 2), 1:2), "positive, finite length")
  expect_refusal(bsplinefun(1:4), "`coef` is missing")
  expect_refusal(bsplinefun(1:4, c(-1e308, 1e308)), "overflows")
})
