# The accuracy of a surface, and its answers as a function.

surface_error <- function(fun, n, ...) {
  grid <- tabulated(fun, 0:n / n, 0:n / n)
  max(abs(on_fine_grid(surfacefun(grid, ...), grid) - on_fine_grid(fun, grid)))
}

steps <- list(
  x = c(0, 1, 3), y = c(10, 20, 25, 40),
  z = rbind(c(0, 0, 1, 2), c(0, 1, 6, 7), c(1, 5, 9, 9))
)

test_that("a product of quadratics is reproduced with all its derivatives", {
  power <- function(at, k) switch(k + 1L, at^2, 2 * at, 2 + 0 * at)
  grid <- tabulated(
    function(x, y) x^2 * y^2, c(4, 5, 5.5, 7, 8, 8.5), c(6, 7, 9, 10, 10.5)
  )
  f <- surfacefun(grid)
  for (k in all_orders) {
    exact <- function(x, y) power(x, k[1L]) * power(y, k[2L])
    expect_near(on_fine_grid(f, grid, 4L, k), on_fine_grid(exact, grid), 1e-9)
  }
})

test_that("each derivative is the slope of the one before it", {
  f <- surfacefun(steps)
  x <- c(0.2, 0.9, 1.4, 2.7, -1, 4, 2)
  y <- c(12, 24, 21, 33, 22, 50, 5)
  for (k in all_orders) {
    if (k[1L] < 2L) {
      slope <- (f(x + 1e-6, y, k) - f(x - 1e-6, y, k)) / 2e-6
      expect_near(f(x, y, k + 1:0), slope, 1e-6)
    }
    if (k[2L] < 2L) {
      slope <- (f(x, y + 1e-5, k) - f(x, y - 1e-5, k)) / 2e-5
      expect_near(f(x, y, k + 0:1), slope, 1e-6)
    }
  }
})

test_that("the error on a smooth table falls at a high order", {
  fun <- function(x, y) exp(2 * x + y + x * y)
  expect_lt(surface_error(fun, 32L), 1e-6)
  expect_gt(surface_error(fun, 16L) / surface_error(fun, 32L), 20)
  expect_gt(surface_error(fun, 32L, estimate = "steady"), 1e-5)
})

test_that("a nearly flat direction leaves no terraces in the other", {
  expect_lt(surface_error(function(x, y) exp(3 * x) + 1e-3 * y, 16L), 1e-4)
  expect_lt(surface_error(function(x, y) exp(3 * y) - 1e-3 * x, 16L), 1e-4)
})

test_that("points come in pairs, or as two columns", {
  f <- surfacefun(steps)
  expected <- c(f(0.5, 12), f(2, 30))
  expect_identical(f(cbind(c(0.5, 2), c(12, 30))), expected)
  expect_identical(f(data.frame(y = c(12, 30), x = c(0.5, 2), w = 0)), expected)
  expect_identical(f(2L, c(12L, 30L)), f(c(2, 2), c(12, 30)))
  expect_identical(f(c(0.5, 2), 12), f(c(0.5, 2), c(12, 12)))
  expect_identical(f(numeric(), 12), numeric())
  expect_identical(f(c(NA, 1, NaN), c(12, NA, 12)), rep(NA_real_, 3L))
  expect_refusal(f(1:2, 1:4), "lengths 2 and 4.*outer")
  expect_refusal(f(1:3e9, 1), "request for 3e[+]09")
  expect_refusal(f(1), "two columns")
  expect_refusal(f(cbind(1, 2, 3)), "two columns")
  expect_refusal(f(factor(1), 12), "factor")
  for (deriv in list(1, c(0, 3), c(-1, 0), c(0.5, 0), c(NA, 1L), c("1", "0"))) {
    expect_refusal(f(1, 12, deriv), "`deriv` must be two")
  }
})

test_that("each rule of extrapolation holds for values and derivatives", {
  with_rule <- function(rule) surfacefun(steps, extrapolate = rule)
  f <- with_rule("linear")
  expect_near(f(-2, 22), f(0, 22) - 2 * f(0, 22, 1:0), 1e-15)
  expect_near(f(2, 50), f(2, 40) + 10 * f(2, 40, 0:1), 1e-15)
  expect_identical(f(-2, 22, 1:0), f(0, 22, 1:0))
  expect_identical(f(-2, 22, c(2, 0)), 0)
  g <- with_rule("constant")
  expect_identical(g(c(-2, Inf), c(22, -Inf)), f(c(0, 3), c(22, 10)))
  expect_identical(c(g(-2, 22, 1:0), g(-2, 22, 0:1)), c(0, f(0, 22, 0:1)))
  expect_identical(with_rule("na")(c(-2, 3, 3), c(22, 40, 41)), c(NA, 9, NA))
  expect_identical(with_rule("error")(c(3, NA), 40), c(9, NA))
  expect_refusal(with_rule("error")(1, c(40, 41)), "`y` lies out.*position 2")
  expect_refusal(with_rule("quadratic"), "`extrapolate` must be one of")
})

test_that("a linear extension gives its limit at infinity", {
  f <- surfacefun(tabulated(function(x, y) x * y - y, 0:2, 0:2))
  expect_identical(
    f(c(Inf, -Inf, Inf, 1, Inf, 1e308, 0), c(1, 1, 0, Inf, Inf, 1e308, Inf)),
    c(Inf, -Inf, 0, 0, Inf, Inf, -Inf)
  )
})

test_that("a missing node removes its own cells and nothing else", {
  fun <- function(x, y) x + 2 * y + x * y
  grid <- tabulated(fun, 1:5, 1:5)
  grid$z[3L, 3L] <- NA
  f <- surfacefun(grid)
  expected <- on_fine_grid(function(x, y) {
    replace(fun(x, y), abs(x - 3) < 1 & abs(y - 3) < 1, NA)
  }, grid)
  expect_equal(on_fine_grid(f, grid), expected, tolerance = 1e-14)
  # The complete cell lies before this edge, and after the next.
  expect_near(f(c(2, 4), 2.5, 1:0), c(3.5, 3.5), 1e-14)
  expect_identical(f(2.5, 2.5, 1:0), NA_real_)
})

test_that("an edge between incomplete cells has values but no cross slope", {
  f <- surfacefun(rbind(c(1, 2, NA, 5, NA), c(2, 4, NA, 9, NA)))
  expect_identical(f(1.5, 4), 7)
  expect_identical(f(1.5, 4, 1:0), 4)
  expect_identical(f(1.5, 4, 0:1), NA_real_)
  expect_identical(f(1.5, 6), NA_real_)
})
