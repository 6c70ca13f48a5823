hill <- list(x = c(0, 1, 3, 4, 6), y = 2^(0:3), z = volcano[1:5 * 15, 1:4 * 12])

test_that("a slice equals the surface, within the grid and beyond it", {
  at <- seq(-1, 9, 0.25)
  fixed <- c(-0.5, 1, 2.7, 4, 8.5)
  for (rule in c("linear", "constant", "na")) {
    f <- surfacefun(hill, extrapolate = rule)
    for (k in 0:2) {
      along_x <- unname(surface_slice(f, y = fixed)(at, k))
      along_y <- unname(surface_slice(f, x = fixed)(at, k))
      expect_equal(along_x, outer(at, fixed, f, c(k, 0)), tolerance = 1e-12)
      expect_equal(t(along_y), outer(fixed, at, f, c(0, k)), tolerance = 1e-12)
    }
  }
})

test_that("a slice that turns between its knots is not forced to be monotone", {
  z <- rbind(c(0, -9), c(5, -4), c(6, -5), c(11, 0))
  f <- surfacefun(1:4, 1:2, z)
  expect_false(summary(surface_slice(f, y = 1.5))$monotone)
  expect_true(summary(surface_slice(f, y = 1))$monotone)
  expect_true(summary(surface_slice(f, y = 2))$monotone)
  expect_false(summary(surface_slice(f, y = 0))$monotone)
})

test_that("slices of a monotone table have inverses, in spite of rounding", {
  set.seed(1)
  errors <- replicate(40L, {
    rises <- matrix(10^runif(24L, -17, 0) * (runif(24L) < 0.7), 6L)
    z <- apply(rbind(runif(4L), rises, 1), 2L, cumsum)
    f <- surfacefun(random_lines(8L), 1:4, z)
    y <- runif(30L, 1, 4)
    slices <- surface_slice(f, y = y)
    level <- f(mean(surface_numbers(f)$x), y)
    max(abs(f(spline_inverse(slices, level, paired = TRUE), y) - level))
  })
  expect_lt(max(errors), 1e-8)
})

test_that("a slice gives integrals and extremes", {
  f <- surfacefun(hill)
  slice <- surface_slice(f, x = 2)
  area <- integrate(function(y) f(2, y), 1, 8, rel.tol = 1e-10)$value
  expect_near(spline_integral(slice, 1, 8), area, 1e-8)
  expect_near(spline_extremes(slice)$max, max(f(2, seq(1, 8, 0.001))), 1e-7)
})

test_that("slices keep the names, classes and formula of the table", {
  d <- expand.grid(day = as.Date("2024-01-01") + c(0, 10, 30), dose = 10^(0:2))
  d$size <- as.double(d$day - d$day[1L]) * log(d$dose + 1)
  f <- surfacefun(size ~ day + log(dose), d)
  by_dose <- surface_slice(f, y = log(10))
  expect_equal(spline_inverse(by_dose, 10 * log(11)), d$day[2L])
  by_day <- surface_slice(f, x = d$day[2:3])
  expect_named(by_day, c("2024-01-11", "2024-01-31"))
  rows <- data.frame(day = d$day[3:2], dose = c(5, 50))
  expect_equal(predict(by_day, rows), predict(f, rows))
  expect_output(print(by_day), "size ~ log(dose) | day", fixed = TRUE)
  restored <- unserialize(serialize(by_day, NULL))
  expect_identical(restored(2), by_day(2))
})

test_that("missing nodes shorten a slice, and a hole is refused", {
  with_missing <- function(k) surfacefun(hill$x, hill$y, replace(hill$z, k, NA))
  f <- with_missing(1L)
  at <- c(-1, 0.5, 1, 5, 7)
  expect_equal(surface_slice(f, y = 1.5)(at), f(at, 1.5))
  expect_equal(surface_slice(f, y = 2)(at), f(at, 2))
  lone <- with_missing(2:5)
  expect_identical(surface_slice(lone, y = 1.5)(-1:1), lone(-1:1, 1.5))
  expect_refusal(surface_slice(with_missing(3L), y = 2:1), "position 2 of `y`")
})

test_that("exactly one input is fixed, at finite values", {
  f <- surfacefun(hill, extrapolate = "error")
  expect_refusal(surface_slice(f), "either `x` or `y`")
  expect_refusal(surface_slice(f, 1, 2), "either `x` or `y`")
  expect_refusal(surface_slice(f, y = numeric()), "at least one")
  expect_refusal(surface_slice(f, x = c(1, NA)), "`x` must be finite")
  expect_refusal(surface_slice(f, y = 1:1e9), "request for 5e[+]09")
  expect_refusal(surface_slice(f, y = 9), "`y` lies outside")
  expect_refusal(surface_slice(f, y = 2)(7), "outside")
  expect_refusal(surface_slice(mqsifun(1:3), 1), "must be a surface")
  steep <- surfacefun(diag(2L) * 1e300)
  expect_refusal(surface_slice(steep, y = 1e300), "overflows")
})
