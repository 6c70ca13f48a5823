test_that("the reference cases are reproduced", {
  expect_references("l1")
})

test_that("the paper's Table 2 comes out to four decimals", {
  x <- c(27, 27.1, 27.2, 27.3, 34.7, 34.8, 34.9, 35)
  slopes <- function(algorithm) {
    quadratic <- l1fun(x, 44 - 2.75 * (x - 31)^2, algorithm = algorithm)
    cubic <- l1fun(x + 10, (x - 31)^3 - 16 * (x - 31), algorithm = algorithm)
    round(c(quadratic(x[3:6], 1L), cubic(x[3:6] + 10, 1L)), 4L)
  }
  mirrored <- function(a, b) c(a, -rev(a), b, rev(b))
  expect_equal(
    slopes("analytic"), mirrored(c(20.9729, 19.5250), c(27.6099, 18.4667))
  )
  expect_equal(slopes("lp"), mirrored(c(20.9698, 19.5166), c(27.5971, 18.4160)))
})

# The slope at a knot is optimal, and no optimal one is nearer the chord's.
expect_optimal <- function(secants, knot, gaps, label) {
  x <- cumsum(c(0, gaps))
  y <- cumsum(c(0, gaps * secants))
  slope <- l1fun(x, y)(x[knot], 1L)
  cost <- function(b) window_bending(b, secants, knot)
  # The cost is convex, so a local minimum is the global one.
  least <- cost(slope)
  expect_lt(
    least, min(cost(slope - 0.002), cost(slope + 0.002)) + 2e-7, label = label
  )
  if (knot == 3L && length(secants) == 4L) {
    chord <- (y[4L] - y[2L]) / (x[4L] - x[2L])
    if (abs(chord - slope) > 0.05) {
      expect_gt(
        cost(slope + 0.05 * sign(chord - slope)), least + 1e-6, label = label
      )
    }
  }
}

test_that("all 27 cases and their subcases minimise the functional", {
  # With |c1| = 1 and |c2| = 2 or the reverse, these middle jumps fall in 14-1
  # to 14-4, in 15-1 to 15-3 (both of its branches), and in 17-1 and 17-2.
  jumps <- c(0.25, 1.25, 3, 5, 16)
  signs <- as.matrix(expand.grid(rep(list(-1:1), 3L)))
  for (case in seq_len(27L)) {
    for (jump in if (all(signs[case, ] != 0)) jumps else 3) {
      sides <- if (case %% 2L == 0L) c(1, 2) else c(2, 1)
      secants <- cumsum(c(0.5, signs[case, ] * c(sides[1L], jump, sides[2L])))
      label <- toString(c(signs[case, ], jump))
      expect_optimal(secants, 3L, c(1, 0.5, 2, 1), label)
    }
  }
})

test_that("the ends, and fewer than five points, minimise it too", {
  set.seed(1L)
  for (pieces in c(2L, 3L, 3L, 3L, 3L)) {
    secants <- rnorm(pieces, 0, 3)
    for (knot in 2:pieces) {
      expect_optimal(secants, knot, runif(pieces, 1, 2), "few")
    }
  }
  for (knot in c(2L, 4L)) {
    expect_optimal(rnorm(4L), knot, runif(4L, 1, 2), "end")
  }
  for (n in rep(3:4, 6L)) {
    data <- shapes$up_and_down(n)
    exact <- l1fun(data)(data$x, 1L)
    program <- l1fun(data, algorithm = "lp")(data$x, 1L)
    expect_near(program, exact, 0.05)
  }
})

test_that("straight stretches stay straight, whatever the rounding", {
  x <- 0:12 / 10
  y <- ifelse(x < 0.6, 0.3 * x, 0.18 + 7 * (x - 0.6))
  f <- l1fun(x, y)
  expect_near(f(x, 1L), c(rep(0.3, 6L), 3.65, rep(7, 6L)), 1e-13)
})

test_that("the program converges on degenerate data", {
  x <- as.double(1:40)
  steps <- rep(c(0, 5, 5, 2), each = 10L)
  for (functional in c("second", "first", "value", "antiderivative")) {
    for (window in c(5, 7, Inf)) {
      slopes <- function(y) l1fun(x, y, functional, window, "lp")(x, 1L)
      expect_identical(slopes(2 * x), rep(2, 40L))
      expect_near(slopes(x / 10), 0.1, 1e-13)
      expect_near(slopes(steps)[c(1:3, 20L, 38:40)], 0, 1e-2, 1)
      expect_near(slopes(x^2)[10:30], 2 * x[10:30], 1, 1)
    }
  }
})

test_that("the global program converges on long smooth data", {
  x <- seq(0, 10, length.out = 4000L)
  expect_near(l1fun(x, sin(x), window = Inf)(x, 1L), cos(x), 2e-3)
})

test_that("bad settings and too many points are refused", {
  expect_refusal(l1fun(1:9, window = 6), "`window` must be 5, 7 or Inf")
  expect_refusal(l1fun(1:9, window = 7, algorithm = "analytic"), "only with")
  expect_refusal(l1fun(1:9, functional = "third"), "`functional`")
  expect_refusal(l1fun(1:1000001, window = Inf), "limited to 1,000,000")
})

test_that("a long run reports progress and can be abandoned", {
  points <- mqsi:::read_points(sin(1:2000), NULL, mean, TRUE)
  run <- function(method, progress) {
    settings <- list(functional = "second", window = 5, progress = progress)
    .Call(mqsi:::C_fit, method, points, settings, mqsi:::default_quintic)
  }
  for (method in c("l1 global", "l1 windows")) {
    seen <- numeric()
    run(method, function(done) seen <<- c(seen, done))
    expect_true(length(seen) > 0L && !is.unsorted(seen) && max(seen) <= 1)
    expect_error(run(method, function(done) stop("enough")), "enough")
  }
  bar <- mqsi:::delayed_progress_bar(delay = 0)
  shown <- capture.output(bar$update(0.5), bar$close(), type = "message")
  expect_match(toString(shown), "50%")
})
