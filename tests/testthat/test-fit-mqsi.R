test_that("the published check reproduces the authors' code", {
  expect_references("mqsi")
  with_portable(expect_references("mqsi"))
})

test_that("unrepaired knots have the flattest parabola's derivatives", {
  set.seed(1L)
  data <- shapes$rising(300L)
  f <- mqsifun(data)
  free <- setdiff(1:300, summary(f)$repairs$knot)
  expected <- vapply(
    free, facet_by_parabolas, numeric(2L), x = data$x, y = data$y
  )
  expect_gt(length(free), 50L)
  expect_near(f(data$x[free], 1L), expected[1L, ], 1e-10)
  expect_near(f(data$x[free], 2L), expected[2L, ], 1e-10)
})

test_that("a turn has zero slope and the gentler of its two curvatures", {
  f <- mqsifun(c(0, 1, 3), c(0, 4, 2))
  expect_identical(c(f(1, 1L), f(1, 2L)), c(0, -1))
})

test_that("a fit never holds a piece that turns", {
  for_shapes(function(data, shape) {
    for (entry in fitters[c("facet", "published", "smooth")]) {
      expect_true(all(check_pieces(pieces_of(entry$fit(data)))), label = shape)
      given <- entry$fit(data, dy = rnorm(200L, 1), d2y = rnorm(200L, 0, 9))
      expect_true(all(check_pieces(pieces_of(given))), label = shape)
    }
  }, n = 200L)
})

test_that("an exact oracle agrees that it does not", {
  skip_if_not_installed("gmp")
  for_shapes(function(data, shape) {
    pieces <- pieces_of(mqsifun(data))
    expect_true(all(apply(pieces, 1L, is_exactly_monotone)), label = shape)
  }, n = 12L, repeats = 1L)
})

test_that("a repair that spreads further than the search still ends monotone", {
  # Each piece is barely monotone, and only with all of its left derivatives. So
  # the repair of one piece spoils every later one in turn.
  ratio <- c(10, 1000)
  for (step in 1:40) {
    r <- mean(ratio)
    u <- 1.5 - 0.5 / r # The flattest parabola's slope on geometric data.
    ratio[2L - is_monotone_quintic(0, 1, 0, 1, u / r, u, -10 / r, -10)] <- r
  }
  size <- ratio[1L]^(-90:90)
  f <- mqsifun(cumsum(size), d2y = replace(rep(-10, 181L), 9L, -1e6) * size)
  expect_true(all(check_pieces(pieces_of(f))))
  expect_true(all(saved(f)$kept[90:180] == 0))
})

test_that("the sharp check repairs less than the published one", {
  set.seed(3L)
  data <- shapes$rising(500L)
  kept <- function(check) mean(saved(mqsifun(data, check = check))$kept)
  expect_gt(kept("sharp"), kept("published"))
})

test_that("lines and parabolas are reproduced", {
  x <- c(1, 1.5, 3, 4, 4.25, 7)
  at <- seq(1, 7, by = 0.0625)
  for (estimate in c("facet", "smooth")) {
    expect_relative(mqsifun(x, 2 * x + 1, estimate)(at), 2 * at + 1, 3e-16)
    expect_relative(mqsifun(x, x^2, estimate)(at), at^2, 1e-15)
    expect_identical(mqsifun(x, 2 * x, estimate)(at, 2L), 0 * at)
  }
})

test_that("the smooth estimate reproduces a quintic and its derivatives", {
  x <- c(1, 1.2, 1.5, 1.6, 2, 2.1, 2.5, 2.8, 3)
  at <- seq(1, 3, by = 0.07)
  f <- mqsifun(x, x^5, estimate = "smooth")
  for (k in 0:5) {
    expect_near(f(at, k), prod(6 - seq_len(k)) * at^(5 - k), 10^(k - 13))
  }
})

test_that("the smooth estimate is far more accurate than hyman", {
  bench <- bench_env("accuracy")
  gains <- function(n) {
    vapply(bench$smooth_functions, bench$function_gains, numeric(4L), n)[2L, ]
  }
  expect_gte(length(bench$smooth_functions), 10L)
  expect_gt(exp(mean(log(gains(17L)))), 3)
  expect_gt(exp(mean(log(gains(65L)))), 50)
  expect_gt(min(gains(65L)), 1)
})

test_that("the smooth estimate wiggles no more than the facet on rough data", {
  set.seed(4L)
  data <- shapes$rising(300L)
  at <- seq(min(data$x), max(data$x), length.out = 3e4)
  wiggle <- function(estimate) {
    sum(abs(diff(mqsifun(data, estimate = estimate)(at, 1L))))
  }
  expect_lt(wiggle("smooth"), 1.1 * wiggle("facet"))
})

test_that("given derivatives are kept when they can be", {
  x <- c(0, 0.5, 1.2, 2)
  for (estimate in c("facet", "smooth")) {
    f <- mqsifun(x, exp(x), estimate, dy = exp(x), d2y = exp(x))
    expect_identical(f(x, 1L), exp(x))
    expect_identical(f(x, 2L), exp(x))
    ends <- mqsifun(rev(x), exp(rev(x)), estimate, dy = c(1, 7))
    expect_identical(ends(c(0, 2), 1L), c(1, 7))
    some <- mqsifun(rev(x), exp(rev(x)), estimate, dy = c(NA, 3, NA, NA))
    expect_identical(some(1.2, 1L), 3)
  }
})

test_that("an estimated curvature is given up before a given slope", {
  set.seed(5L)
  data <- shapes$rising(200L)
  secant <- diff(data$y) / diff(data$x)
  dy <- runif(200L) * pmin(c(secant, Inf), c(Inf, secant))
  for (estimate in c("facet", "smooth")) {
    f <- mqsifun(data, estimate = estimate, dy = dy)
    expect_identical(f(data$x, 1L), dy)
  }
})

test_that("a slope that no monotone curve has is shrunk, and reported", {
  f <- mqsifun(0:4, 0:4, dy = c(50, NA, NA, NA, -1))
  repairs <- summary(f)$repairs
  expect_equal(repairs$kept[repairs$knot == 1L], f(0, 1L) / 50)
  expect_identical(repairs$kept[repairs$knot == 5L], 0)
  expect_identical(f(3, 1L), 1)
})

test_that("mqsi() returns points as spline() does", {
  y <- c(1, 2, 4, 8, 9)
  expect_identical(mqsi(y)$x, spline(y)$x)
  expect_identical(mqsi(y, n = 5L)$y, y)
  expect_identical(mqsi(y, n = 3L, xmin = 2, xmax = 4)$y, y[2:4])
  expect_identical(
    mqsi(y, xout = 9, extrapolate = "constant"), list(x = 9, y = 9)
  )
  days <- as.Date("2024-01-01") + 0:4
  expect_identical(mqsi(days, y, n = 5L)$x, days)
  expect_identical(dim(mqsi(1:5, cbind(y, y))$y), c(15L, 2L))
  expect_refusal(mqsi(y, n = 0), "`n` must be one number")
  expect_refusal(mqsi(y, xmin = NA), "`xmin` must be one finite number")
})

test_that("choices match in part, and others are refused", {
  expect_output(print(mqsifun(1:3, estimate = "sm")), "smooth")
  expect_refusal(mqsifun(1:3, estimate = "cubic"), "`estimate` must be one of")
  expect_refusal(mqsifun(1:3, check = NA), "`check` must be one of")
  expect_refusal(mqsifun(1:3, extrapolate = rep("na", 3L)), "left and right")
})

test_that("the smooth estimate stays accurate where the data end level", {
  # If the facet's end slope were the fallback, the error would be 7e-7.
  truth <- function(x) 1 - cos(pi * x)
  x <- 0:32 / 32
  f <- mqsifun(x, truth(x), estimate = "smooth")
  at <- 0:2000 / 2000
  expect_near(f(at), truth(at), 1e-8, scale = 1)
})
