test_that("integrals agree with quadrature for every fitter", {
  set.seed(1L)
  data <- shapes$up_and_down(15L)
  others <- c(-1, runif(20L, 0, 10), 12)
  for (entry in fitters) {
    f <- entry$fit(data, extrapolate = c("quadratic", "linear"))
    edges <- sort(c(saved(f)$x, others))
    expected <- cumsum(quadrature(f, edges))
    expect_near(spline_integral(f, -1, edges[-1L]), expected, 1e-12)
    expect_identical(
      spline_integral(f, edges, 0), -spline_integral(f, 0, edges)
    )
  }
})

test_that("a short interval far along keeps its relative accuracy", {
  x <- as.double(1:1e5)
  a <- 99990.3 + c(0, 0.7 - 1e-9, 0)
  b <- a + c(1e-9, 3e-9, 5)
  for (entry in fitters[c("facet", "spline", "automatic")]) {
    area <- spline_integral(entry$fit(x, 3 * x), a, b)
    expect_relative(area, 1.5 * (a + b) * (b - a), 1e-14)
  }
})

test_that("a tiny area after a huge one keeps its relative accuracy", {
  f <- mqsifun(0:60, 10^(150 - 5 * 0:60))
  expect_relative(spline_integral(f, 50, 58), sum(quadrature(f, 50:58)), 1e-12)
})

test_that("rational pieces integrate accurately under extreme weights", {
  x <- c(0, 1, 2.5, 3)
  y <- c(1, 2, 7, 7.5)
  edges <- c(0, 1e-7, 0.3, 1, 2.4999, 2.5, 3)
  for (weight in 10^c(-12, -4, 4, 12)) {
    fits <- list(
      ratcubicfun(x, y, u = weight), ratcubicfun(x, y, u = weight, v = weight),
      tensionfun(x, y, tension = cbind(2 + weight, 3))
    )
    for (f in fits) {
      area <- spline_integral(f, edges[-7L], edges[-1L])
      expect_relative(area, quadrature(f, edges), 1e-12)
    }
  }
})

test_that("integrals obey the extrapolation rule", {
  f <- function(rule) mqsifun(0:3, c(0, 0, 1, 1), extrapolate = rule)
  expect_identical(
    spline_integral(f("c"), c(-Inf, 3, Inf), c(1, Inf, Inf)), c(0, Inf, 0)
  )
  expect_identical(spline_integral(f("na"), c(-1, 0, NA), 1), c(NA, 0, NA))
  expect_refusal(spline_integral(f("error"), 0, 3:4), "`upper`.*position 2")
  expect_refusal(spline_integral(mqsifun(1:3), -Inf, Inf), "infinite on both")
  expect_identical(spline_integral(mqsifun(2, 5), 0, 3), 15)
  expect_identical(spline_integral(f("c"), numeric(), 1), numeric())
  expect_refusal(spline_integral(f("c"), 1:2, 1:3), "cannot be recycled")
})

test_that("inverses are accurate to rounding and exact at the knots", {
  set.seed(2L)
  for (entry in Filter(function(e) e$keeps_shape, fitters)) {
    for (shape in shapes[c("rising", "falling", "wild")]) {
      data <- shape(30L)
      f <- entry$fit(data)
      expect_identical(spline_inverse(f, data$y), data$x)
      level <- f(probes(data$x))
      portable <- with_portable(spline_inverse(f, level))
      for (x in list(spline_inverse(f, level), portable)) {
        step <- 2 * ulp(
          abs(x) + diff(data$x)[findInterval(x, data$x, TRUE, TRUE)]
        )
        below <- f(x - step) - level
        above <- f(x + step) - level
        expect_true(all(pmin(below, above) <= ulp(level)))
        expect_true(all(pmax(below, above) >= -ulp(level)))
      }
    }
  }
})

test_that("an inverse is safe where the derivative vanishes", {
  f <- mqsifun(0:3, c(0, 0, 1, 1))
  level <- 10^-c(3, 12, 30)
  x <- spline_inverse(f, level)
  expect_true(all(f(x - ulp(x)) <= level & f(x + ulp(x)) >= level))
  g <- mqsifun(c(-1, 0, 1), c(0, 0, 1), dy = c(0, 0, 3), d2y = c(0, 0, 6))
  expect_relative(spline_inverse(g, 10^-c(30, 300)), 10^-c(10, 100), 1e-12)
})

test_that("an inverse gives the left end of a flat, and NA for no solution", {
  f <- mqsifun(0:5, c(5, 5, 3, 3, 1, 1))
  expect_identical(
    spline_inverse(f, c(5, 3, 1, 6, 0, NA, Inf)), c(0, 2, 4, rep(NA, 4L))
  )
  expect_identical(spline_inverse(mqsifun(2, 7), 7:8), c(2, NA))
})

test_that("inverses obey the extrapolation rule", {
  f <- function(rule) mqsifun(0:3, c(1, 4, 9, 16), extrapolate = rule)
  level <- c(-Inf, -3, 0.25, 36, Inf)
  expect_identical(
    spline_inverse(f("linear"), level), c(-Inf, -2, -0.375, 5.5, Inf)
  )
  expect_identical(
    spline_inverse(f("quadratic"), level), c(NA, NA, -0.5, 5, Inf)
  )
  expect_true(all(is.na(spline_inverse(f("constant"), level))))
  expect_true(all(is.na(spline_inverse(f("na"), level))))
  expect_refusal(spline_inverse(f("error"), c(4, 17)), "`y`.*position 2")
  expect_identical(spline_inverse(mqsifun(0:2, 2:0), c(3, -1)), c(-1, 3))
})

test_that("a curve that turns has no inverse, even if its data do not", {
  expect_refusal(spline_inverse(mqsifun(c(1, 3, 2)), 2), "spline_roots")
  y <- c(0, 0.1, 0.2, 9, 9.1)
  expect_refusal(
    spline_inverse(cubicfun(y, monotone = FALSE), 2), "rises and falls"
  )
  expect_refusal(
    spline_inverse(mqsifun(1:5, cbind(y, sin(1:5))), 2), "column 2"
  )
  expect_equal(spline_inverse(cubicfun(2 * 1:5, monotone = FALSE), 5), 2.5)
  expect_equal(spline_inverse(l1fun(c(0, 0, 0, 1, 1, 1)), 0.5), 3.5)
})

test_that("roots are every crossing, for every fitter", {
  set.seed(3L)
  data <- shapes$up_and_down(40L)
  at <- seq(min(data$x), max(data$x), length.out = 1e5)
  for (entry in fitters) {
    f <- entry$fit(data)
    for (level in c(0, 0.8, max(data$y) + 1e-3)) {
      before <- at[which(diff(f(at) > level) != 0)]
      roots <- spline_roots(f, level)
      expect_identical(findInterval(roots, at), match(before, at))
      expect_lt(max(0, abs(f(roots) - level)), 1e-13)
    }
  }
})

test_that("touches and flats are found once", {
  for (entry in Filter(function(e) e$keeps_shape, fitters)) {
    f <- entry$fit(0:9, c(0, 1, 0, 1, 0, 0, 0, 0, -1, 0))
    expect_identical(spline_roots(f), c(0, 2, 4, 7, 9))
    expect_identical(spline_roots(f, 1), c(1, 3))
  }
  expect_identical(spline_roots(mqsifun(c(2, 2, 2)), 2), c(1, 3))
  expect_identical(spline_roots(mqsifun(4, 0)), 4)
  expect_identical(spline_roots(l1fun(c(1, 1, 1, 0, 0, 0, 1, 1, 1))), c(4, 6))
  expect_identical(floor(spline_roots(mqsifun(rep(c(-1, 1), 300L)))), 1:599 + 0)
})

test_that("roots inside one piece are found, and a touch there once", {
  x <- c(0, 0.1, 3.7, 4)
  through <- function(y) cubicfun(x, y, monotone = FALSE, ends = "not-a-knot")
  expect_equal(spline_roots(through((x - 1) * (x - 2) * (x - 3))), 1:3)
  expect_equal(spline_roots(through((x - 1.3)^2)), 1.3)
  expect_length(spline_roots(through((x - 1.3)^2 + 1e-9)), 0L)
  expect_length(spline_roots(through((x - 1.3)^2 - 1e-9)), 2L)
  expect_refusal(spline_roots(through(x), 1:2), "`level` must be one number")
})

test_that("many curves give matrices and named lists", {
  f <- mqsifun(0:2, cbind(a = 0:2, b = c(4, 2, 0)))
  expect_identical(spline_integral(f, 0, 1:2), cbind(a = c(0.5, 2), b = 3:4))
  expect_identical(spline_inverse(f, 1), cbind(a = 1, b = 1.5))
  expect_identical(spline_roots(f, 2), list(a = 2, b = 1))
})

test_that("the limits default to each curve's own ends", {
  f <- mqsifun(0:3, cbind(a = 0:3, b = c(NA, 2, 2, NA)))
  expect_identical(spline_integral(f), cbind(a = 4.5, b = 2))
  expect_identical(spline_integral(f[["a"]], 1:2), c(4, 2.5))
  expect_identical(spline_integral(f[["b"]], upper = c(1.5, NA)), c(1, NA))
  expect_identical(spline_integral(mqsifun(2, 5)), 0)
})

test_that("the first and last inverse are the outermost roots", {
  set.seed(4L)
  for (entry in fitters) {
    data <- shapes$up_and_down(30L)
    f <- entry$fit(data)
    levels <- c(runif(20L, min(data$y), max(data$y)), data$y)
    ends <- vapply(levels, function(y) range(spline_roots(f, y)), numeric(2L))
    expect_equal(spline_inverse(f, levels, "first"), ends[1L, ])
    expect_equal(spline_inverse(f, levels, "last"), ends[2L, ])
  }
})

test_that("`which` picks an end of a flat, and otherwise leaves an inverse", {
  f <- mqsifun(0:5, c(5, 5, 3, 3, 1, 1))
  expect_identical(spline_inverse(f, c(5, 3, 1), "last"), c(1, 3, 5))
  expect_identical(spline_inverse(f, 4:2, "first"), spline_inverse(f, 4:2))
  hill <- mqsifun(0:5, cbind(c(0, 2, 2, 2, 1, 0), 0:5))
  expect_identical(c(spline_inverse(hill, 2, "first")), c(1, 2))
  expect_identical(c(spline_inverse(hill, 2, "last")), c(3, 2))
  expect_refusal(spline_inverse(f, 1, "all"), "`which` must be one of")
})

test_that("a curve that turns is asked beyond the data last", {
  hill <- function(rule) mqsifun(0:4, c(1, 4, 5, 4, 1), extrapolate = rule)
  expect_identical(spline_inverse(hill("linear"), c(-3, 9), "first"), c(-1, NA))
  expect_identical(spline_inverse(hill("linear"), c(-3, NA), "last"), c(5, NA))
  expect_identical(spline_inverse(hill(c("na", "linear")), -3, "first"), 5)
  expect_refusal(spline_inverse(hill("error"), 5:6, "last"), "position 2")
  decay <- mqsifun(0:3, c(0, 8, 4, 2), extrapolate = c("na", "exponential"))
  expect_equal(spline_inverse(decay, c(4, 0.5), "last"), c(2, 5))
})

test_that("roots of derivatives are every crossing, for every fitter", {
  set.seed(5L)
  data <- shapes$up_and_down(15L)
  at <- seq(min(data$x), max(data$x), length.out = 1e5)
  fits <- lapply(fitters, function(entry) entry$fit(data))
  fits$bins <- averagefun(data$x, data$y[-1L])
  fits$basis <- bsplinefun(as_bspline(fits$facet))
  for (f in fits) {
    for (deriv in 1:2) {
      # The grid can miss a pair of roots inside one of its cells.
      crossed <- which(diff(f(at, deriv) > 0.7) != 0)
      roots <- tabulate(findInterval(spline_roots(f, 0.7, deriv), at), 1e5)
      expect_identical(which(roots %% 2L == 1L), crossed)
      expect_lte(sum(roots), length(crossed) + 2L)
    }
  }
})

test_that("peaks, troughs and steepest points are found", {
  x <- seq(0.3, 9, by = 0.1)
  f <- cubicfun(x, sin(x), monotone = FALSE, ends = "not-a-knot")
  expect_near(spline_roots(f, deriv = 1), pi * c(0.5, 1.5, 2.5), 1e-5)
  expect_near(spline_roots(f, deriv = 2), pi * 1:2, 1e-4)
  for (entry in Filter(function(e) e$keeps_shape, fitters)) {
    f <- entry$fit(0:8, c(0, 2, 3, 2, 1, 1, 1, 2, 3))
    expect_identical(spline_roots(f, deriv = 1), c(2, 4, 6))
  }
  corner <- cubicfun(0:4, c(0, 1, 3, 5, 6), "pchip")
  expect_true(2 %in% spline_roots(corner, deriv = 2))
  expect_identical(spline_roots(mqsifun(4, 1), deriv = 1), 4)
  expect_refusal(spline_roots(ratcubicfun(x), deriv = 3), "from 0 to 2")
})

test_that("rounding decides no touch and no flat", {
  set.seed(6L)
  for (trial in 1:60) {
    unit <- 10^runif(2L, -2, 2)
    shift <- sample(c(0, 0.1, 1013.7), 2L, replace = TRUE) * unit
    x <- cumsum(sample(9L, 5L, replace = TRUE))
    across <- function(v) v * unit[1L] + shift[1L]
    up <- function(v) v * unit[2L] + shift[2L]
    vertex <- x[3L] - 0.5
    parabola <- cubicfun(
      across(x), up((x - vertex)^2), monotone = FALSE, ends = "not-a-knot"
    )
    expect_equal(spline_roots(parabola, up(0)), across(vertex))
    ends <- range(across(x))
    for (method in c("quintic", "quadratic")) {
      totals <- diff(x) * unit[1L]
      flat <- averagefun(across(x), totals = totals, method = method)
      expect_identical(spline_roots(flat, 1), ends)
    }
    for (entry in fitters[names(fitters) != "geometric"]) {
      line <- entry$fit(across(x), up(x))
      expect_identical(spline_roots(line, unit[2L] / unit[1L], 1L), ends)
    }
  }
  expect_identical(spline_roots(mqsifun(c(0, 0.1 + 0.2, 0.3, 0)), 0.3), c(2, 3))
})
