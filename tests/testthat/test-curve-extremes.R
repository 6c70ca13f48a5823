test_that("the extremes of a shape-preserving fit are those of its data", {
  f <- mqsifun(conc ~ Time | Subject, Theoph)
  found <- spline_extremes(f)
  expect_named(found, c("x_min", "min", "x_max", "max"))
  expect_identical(row.names(found), names(f))
  peaks <- by(Theoph, Theoph$Subject, function(d) d[which.max(d$conc), ])
  expect_identical(found$x_max, unname(vapply(peaks, `[[`, 0, "Time")))
  expect_identical(found$max, unname(vapply(peaks, `[[`, 0, "conc")))
  expect_identical(spline_extremes(f, 1:12, 13)$max[12L], f(12)[[12L]])
  above <- spline_above(f, 1)
  expect_equal(above[["7"]], 23.95, tolerance = 0.002)
  expect_identical(spline_above(f, c(5, 1))[2L, ], above)
})

test_that("turns within pieces and tails are found exactly", {
  x <- c(-2, -0.5, 0.7, 2)
  f <- cubicfun(x, x^3 - 3 * x, monotone = FALSE, ends = "not-a-knot")
  expect_equal(
    spline_extremes(f, c(-1.5, 0), c(1.5, 0.5)),
    data.frame(
      x_min = c(1, 0.5), min = c(-2, -1.375), x_max = c(-1, 0), max = c(2, 0)
    )
  )
  expect_equal(spline_above(f, c(0, -9, 9, NA)), c(2, 4, 0, NA))
  g <- mqsifun(1:3, (1:3)^2, extrapolate = "quadratic")
  expect_equal(unname(unlist(spline_extremes(g, -4, Inf))), c(0, 0, Inf, Inf))
  expect_equal(spline_above(g, c(0.25, 25), -6, 6), c(11, 2))
  decay <- mqsifun(0:2, c(4, 2, 1), extrapolate = list(0, "exponential"))
  expect_equal(spline_above(decay, c(0.25, 0), -Inf, Inf), c(4, Inf))
})

test_that("a flat counts as at the level, and its start as the extreme", {
  for (fit in c(mqsifun, l1fun, ratcubicfun)) {
    f <- fit(c(0, 0.1, 0.1, 0.1, 0.1, 0))
    expect_gte(spline_above(f, 0.1), 3)
  }
  expect_identical(spline_extremes(mqsifun(c(1, 3, 3, 1)))$x_max, 2)
  expect_equal(spline_above(averagefun(0:3 / 7, rep(0.3, 3L)), 0.3), 3 / 7)
})

test_that("both sides of a jump count, within the limits", {
  f <- mqsifun(c(0, 1, 1, 2), c(1, 5, 0, 2), ties = "ordered")
  found <- spline_extremes(f, c(0, 0, 1), c(2, 1, 2))
  expect_identical(found$max, c(5, 5, 2))
  expect_identical(found$min, c(0, 0, 0))
  expect_equal(spline_above(f, 1.5), 0.875 + 0.25)
})

test_that("a periodic curve is followed through its periods", {
  f <- mqsifun(0:4, c(1, 2, 1, 0, 1), extrapolate = "periodic")
  found <- spline_extremes(f, c(5.5, -9, 3.5, -Inf), c(Inf, -2, 4.5, Inf))
  expect_identical(found$x_max, c(9, -7, 4.5, 1))
  expect_identical(found$x_min, c(7, -9, 3.5, 3))
  expect_equal(
    spline_above(f, 1, c(-3, 4.5, 0), c(41, 5, Inf)), c(22, 0.5, Inf)
  )
})

test_that("limits are read on the axis, and obey the rule", {
  days <- as.Date("2024-01-01") + 0:2
  f <- mqsifun(days, c(0, 1, 2), extrapolate = c("na", "error"))
  expect_identical(spline_extremes(f, upper = "2024-01-02")$x_max, days[2L])
  expect_identical(spline_above(f, 1, days[1L] - 0:1), c(1, NA))
  expect_refusal(spline_extremes(f, upper = days[3L] + 1), "`upper` must lie")
  expect_refusal(spline_above(f, 1, days[2L], days[1L]), "not be below")
  g <- suppressWarnings(mqsifun(1:2, cbind(a = 1:2, b = NA, c = 2:1)))
  expect_identical(spline_extremes(g)$x_max, c(2, NA, 1))
  expect_identical(spline_above(g, 1.5), c(a = 0.5, b = NA, c = 0.5))
  named <- spline_extremes(g, c(c = 1.5, b = 1, a = 1))
  expect_identical(named$max, c(2, NA, 1.5))
  expect_refusal(spline_extremes(g, 1:2), "each of the 3")
  expect_refusal(spline_above(g), "`level` is missing")
})

test_that("paired curves each have a level and limits of their own", {
  f <- mqsifun(0:2, cbind(a = c(0, 2, 4), b = c(6, 3, 0)))
  level <- c(b = 1.5, a = 3)
  expect_equal(spline_above(f, level, paired = TRUE), c(a = 0.5, b = 1.5))
  expect_equal(spline_above(f, level, 1, 2:1, paired = TRUE), c(a = 0.5, b = 0))
  expect_equal(spline_above(f, 3, 0:1, paired = TRUE), c(a = 0.5, b = 0))
  expect_equal(spline_roots(f, c(1, 3), paired = TRUE), list(a = 0.5, b = 1))
  expect_refusal(spline_roots(f, level), "paired = TRUE")
})

# The extremes must bound a fine grid, and be values that the curve takes on one
# side of their positions.
expect_extremes_bound <- function(f, at, deriv, label) {
  found <- spline_extremes(f, min(at), max(at), deriv)
  values <- f(at, deriv)
  slack <- 1e-6 * max(abs(values))
  is_taken <- function(x, y) {
    min(abs(f(x + c(-1e-13, 0, 1e-13) * x, deriv) - y)) <= slack
  }
  expect_identical(
    c(
      found$min <= min(values) + slack, found$max >= max(values) - slack,
      is_taken(found$x_min, found$min), is_taken(found$x_max, found$max)
    ),
    rep(TRUE, 4L),
    label = paste(label, deriv)
  )
}

test_that("a derivative's extremes are found within pieces and at kinks", {
  x <- c(-2, -0.5, 0.7, 2)
  f <- cubicfun(x, x^3 - 3 * x, monotone = FALSE, ends = "not-a-knot")
  expect_equal(
    spline_extremes(f, -1, 1.5, deriv = 1),
    data.frame(x_min = 0, min = -3, x_max = 1.5, max = 3.75)
  )
  tent <- mqsifun(c(0, 1, 3), c(0, 2, 0), corners = 1)
  expect_equal(spline_extremes(tent, 0:1, 1, deriv = 1)$max, c(2, -1))
  expect_equal(spline_extremes(tent, 0, 1, deriv = 1)$min, -1)
  expect_refusal(spline_extremes(ratcubicfun(1:4), deriv = 3), "from 0 to 2")
})

test_that("they bound the derivative on every kind of fit", {
  set.seed(1L)
  x <- uneven_x(9L)
  y <- c(2, runif(7L, 1, 4), 2)
  fits <- c(lapply(fitters, function(entry) entry$fit(x, y)), list(
    bins = averagefun(x, y[-1L]),
    bspline = bsplinefun(as_bspline(mqsifun(x, y))),
    periodic = mqsifun(x, y, extrapolate = "periodic"),
    decay = mqsifun(x, y, extrapolate = "exponential")
  ))
  for (name in names(fits)) for (deriv in 1:2) {
    expect_extremes_bound(fits[[name]], 1:2000 / 250, deriv, name)
  }
})

test_that("a derivative turns along a tail that bends on log scales", {
  bell <- mqsifun(-6:-4, dnorm(-6:-4), log = "y", extrapolate = "quadratic")
  expect_equal(
    spline_extremes(bell, -Inf, Inf, deriv = 1),
    data.frame(x_min = 1, min = -dnorm(1), x_max = -1, max = dnorm(1))
  )
  for (log in c("x", "y", "xy")) for (last in c(2.5, 3.3)) for (deriv in 1:5) {
    f <- mqsifun(1:3, c(1, 2, last), log = log, extrapolate = "quadratic")
    expect_extremes_bound(f, 3 + 1:3000 / 100, deriv, log)
  }
})

test_that("many intervals or levels at once get the answers of each alone", {
  set.seed(1L)
  x <- sort(c(1:300, 40, 150, 151))
  y <- c(0, round(cumsum(rnorm(301L))), 0)
  fits <- list(
    mqsifun(x, y, ties = "ordered", extrapolate = "periodic"),
    cubicfun(1:303, y, monotone = FALSE), averagefun(0:303 / 7, y / 3)
  )
  for (f in fits) {
    ends <- c(knots(f)[1:20], runif(20L, -0.2, 1) * max(knots(f)))
    upper <- ends + c(0, sample(knots(f), 39L))
    for (deriv in 0:1) {
      alone <- mapply(function(a, b) {
        unlist(spline_extremes(f, a, b, deriv))
      }, ends, upper)
      together <- spline_extremes(f, ends, upper, deriv)
      expect_identical(t(as.matrix(together)), alone)
    }
    level <- c(-Inf, Inf, sample(c(y, y / 3), 38L))
    expect_identical(
      spline_above(f, level, ends, upper),
      mapply(spline_above, list(f), level, ends, upper)
    )
  }
})

test_that("a level is found beyond the turn of a quadratic tail", {
  squares <- function(x, ...) mqsifun(x, (x + 1)^2, ...)
  rising <- squares(0:3, extrapolate = c("quadratic", "constant"))
  falling <- squares(-5:-2, extrapolate = c("constant", "quadratic"))
  expect_equal(spline_inverse(rising, c(81, 0.25, -1)), c(-10, -0.5, NA))
  for (which in c("first", "last")) {
    expect_equal(spline_inverse(rising, c(81, Inf), which), c(-10, -Inf))
    expect_equal(spline_inverse(falling, 81, which), 8)
  }
  # The side on which the curve heads for the level comes first.
  expect_equal(spline_inverse(squares(0:3, extrapolate = "quadratic"), 81), 8)
  bell <- mqsifun(
    1:3, dlnorm(1:3, 3), log = "xy", extrapolate = c("na", "quadratic")
  )
  peak <- mqsifun(
    1:3, dnorm(1:3, 5), log = "y", extrapolate = c("na", "quadratic")
  )
  expect_equal(spline_inverse(bell, dlnorm(500, 3), "last"), 500)
  expect_equal(spline_inverse(peak, dnorm(11, 5)), 11)
})
