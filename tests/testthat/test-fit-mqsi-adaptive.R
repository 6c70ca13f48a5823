adaptive <- function(x, y = NULL, ...) mqsifun(x, y, "adaptive", ...)

test_that("adaptive fits hold no piece that turns, with any check or start", {
  for_shapes(function(data, shape) {
    fits <- list(
      adaptive(data), adaptive(data, check = "published"),
      adaptive(data, dy = rnorm(300L, 1), d2y = rnorm(300L, 0, 9))
    )
    for (f in fits) expect_true(all(check_pieces(pieces_of(f))), label = shape)
  }, n = 300L, repeats = 1L)
})

test_that("polynomials up to the fifth degree are reproduced", {
  set.seed(1L)
  x <- uneven_x(20L)
  at <- inside_pieces(x)
  for (degree in 1:5) {
    f <- adaptive(x, (x + 9)^degree)
    expect_relative(f(at), (at + 9)^degree, 1e-12)
    expect_relative(f(at, 1L), degree * (at + 9)^(degree - 1), 1e-9)
  }
  expect_equal(adaptive(c(1, 2, 4), c(1, 4, 16))(c(1.5, 3)), c(2.25, 9))
})

test_that("a saturating hyperbola's derivatives are found from a few points", {
  x <- c(1, 1.5, 2.5, 4, 6, 9)
  f <- adaptive(x, x / (x + 3))
  expect_relative(f(x, 1L), 3 / (x + 3)^2, 1e-10)
  expect_relative(f(x, 2L), -6 / (x + 3)^3, 1e-10)
})

test_that("the curvature of a coarse logarithm has no ripples", {
  at <- seq(2, 10, by = 0.01)
  expect_relative(adaptive(1:10, log(1:10))(at, 2L), -1 / at^2, 0.02)
})

test_that("it is more accurate than the smooth estimate on smooth functions", {
  truths <- list(
    pnorm, plogis, atan, exp, tanh, function(x) log(x + 4),
    function(x) sqrt(x + 3.2), function(x) x + 0.1 * sin(7 * x),
    function(x) pgamma(2 * x + 6, 3), function(x) exp(-x^2)
  )
  x <- seq(-3, 3, length.out = 65L)
  at <- inside_pieces(x, 7L)
  for (truth in truths) {
    error <- function(estimate) {
      max(abs(mqsifun(x, truth(x), estimate)(at) - truth(at)))
    }
    expect_lt(error("adaptive"), error("smooth"))
  }
})

test_that("it predicts measured tables better than PCHIP", {
  bench <- bench_curves_env()
  methods <- bench$curve_methods()[c("adaptive", "PCHIP")]
  design <- bench$curve_scores(bench$design_tables(), methods)["adaptive", ]
  further <- bench$curve_scores(bench$further_tables(), methods)["adaptive", ]
  expect_lte(design[["Error"]], 0.92)
  expect_lt(further[["Error"]], 1)
  expect_lte(max(design[["Worst"]], further[["Worst"]]), 1.3)
})

test_that("mirrored data give the mirrored curve", {
  for (n in c(3:13, 150L)) {
    for_shapes(function(data, shape) {
      expect_mirrored(adaptive, data, shape)
    }, n = n, repeats = 1L)
  }
})

test_that("the curve moves continuously with the data", {
  # Closing in on the fastest change would magnify a jump 200 times each round.
  fastest_rates <- function(x, y, direction) {
    ends <- c(-1, 1)
    vapply(1:3, function(round) {
      t <- seq(ends[1L], ends[2L], length.out = 201L)
      values <- adaptive(x, y + outer(direction, t))(inside_pieces(x))
      moves <- apply(abs(diff(t(values))), 1L, max)
      ends <<- t[which.max(moves) + 0:1]
      max(moves) / (t[2L] - t[1L])
    }, 0)
  }
  set.seed(2L)
  for (n in rep(c(4L, 7L, 14L), 6L)) {
    x <- if (runif(1L) < 0.5) seq_len(n) else uneven_x(n)
    rates <- fastest_rates(x, round_steps(n), rnorm(n, 0, 3))
    expect_lt(rates[3L], 10 * rates[2L])
  }
})

test_that("the rounding of round data decides no weight", {
  set.seed(3L)
  for (n in c(4:12, 40L)) expect_units_ignored(adaptive, n)
})

test_that("it is local, and its blocks join without a seam", {
  set.seed(4L)
  data <- shapes$rising(700L)
  f <- adaptive(data)
  for (first in c(100L, 231L, 490L)) {
    window <- first + 0:60
    at <- inside_pieces(data$x[window[11:51]])
    expect_identical(adaptive(data$x[window], data$y[window])(at), f(at))
  }
})

test_that("every back end chooses the same derivatives at every length", {
  set.seed(5L)
  y <- matrix(rnorm(150L^2, 0.5), 150L)
  y <- replace(apply(y, 2L, cumsum), lower.tri(y), NA)
  derivatives <- function(backend) {
    f <- with_options(list(mqsi.backend = backend), adaptive(1:150, y))
    saved(f)[c("slope", "curvature")]
  }
  expect_identical(derivatives("auto"), derivatives("portable"))
  expect_identical(derivatives("simd128"), derivatives("portable"))
})

test_that("gaps too unequal for high differences still give a sound curve", {
  x <- c(0, 10^seq(-150, 150, by = 20))
  f <- adaptive(x, seq_along(x))
  expect_true(all(check_pieces(true_pieces(f))))
  expect_true(all(f(x[-c(1L, length(x))], 1L) > 0))
})

test_that("an exponential tail gives the area beyond the last sample", {
  hours <- c(0, 0.5, 1, 2, 4, 8, 12, 24)
  level <- 10 * (exp(-0.2 * hours) - exp(-1.5 * hours))
  f <- adaptive(hours, level, extrapolate = c("constant", "exponential"))
  expect_relative(spline_integral(f, 0, Inf), 10 / 0.2 - 10 / 1.5, 0.02)
})
