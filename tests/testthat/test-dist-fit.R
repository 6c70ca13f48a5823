hub <- c(0.01, 0.025, 1:19 / 20, 0.975, 0.99)

test_that("quantiles in any order are reproduced exactly", {
  set.seed(1L)
  x <- rough_y(23L)
  shuffle <- sample(23L)
  d <- mqsidist(c(x[shuffle], NA), c(hub[shuffle], 0.3))
  expect_identical(qmqsi(hub, d), x)
  expect_identical(pmqsi(x, d), hub)
  expect_identical(qmqsi(1 - hub, d, lower.tail = FALSE), x)
})

test_that("the density is smooth and positive between rough quantiles", {
  set.seed(2L)
  for (x in list(rough_y(23L), wild_x(23L))) {
    d <- mqsidist(x, hub)
    expect_gt(min(dmqsi(probes(x), d)), 0)
    expect_true(all(check_pieces(pieces_of(d$cdf))))
    expect_relative(quadrature(function(t) dmqsi(t, d), x), diff(hub), 1e-9)
  }
})

test_that("the density is far more accurate than hyman's", {
  bench <- new.env()
  sys.source(system.file("bench", "accuracy.R", package = "mqsi"), bench)
  laws <- c(
    bench$laws[1:8], list(list("lnorm", sdlog = 0.05), list("t", df = 4))
  )
  errors <- vapply(laws, bench$density_errors, numeric(2L))
  expect_gt(min(errors["hyman", ] / errors["mqsi", ]), 50)
})

test_that("normal quantiles give the normal law, tails included", {
  d <- mqsidist(qnorm(hub, 10, 2), hub)
  at <- seq(-30, 50, by = 0.1)
  expect_relative(dmqsi(at, d), dnorm(at, 10, 2), 1e-4)
  expect_relative(pmqsi(at, d), pnorm(at, 10, 2), 1e-5)
  expect_equal(mean(d), 10)
  expect_equal(qmqsi(1e-9, mqsidist(c(-1, 1), pnorm(c(-1, 1)))), qnorm(1e-9))
})

test_that("uniform quantiles give a flat density", {
  for (p in list(hub, 1:4 / 5, 1:5 / 6, 1:7 / 8, c(0, 0.25, 0.75, 1), 0:1)) {
    at <- seq(4 * min(p), 4 * max(p), length.out = 99L)
    expect_near(dmqsi(at, mqsidist(4 * p, p)), 0.25, 1e-12)
    expect_near(dmqsi(0:4, mqsidist(4 * p, p, c(0, 4))), 0.25, 1e-12)
  }
})

test_that("each kind of tail meets the density and has its own decay", {
  x <- qgamma(hub, 3)
  outside <- x[c(1L, 23L)] + c(-1e-10, 1e-10)
  for (tails in c("normal", "exponential", "cauchy")) {
    d <- mqsidist(x, hub, tails = tails)
    expect_relative(dmqsi(outside, d), dmqsi(x[c(1L, 23L)], d), 1e-8)
    beyond <- integrate(dmqsi, x[23L], Inf, dist = d, rel.tol = 1e-9)$value
    expect_equal(beyond, 0.01)
  }
  d <- mqsidist(x, hub, tails = c("cauchy", "exponential"))
  expect_equal(diff(dmqsi(20:22, d, log = TRUE), differences = 2L), 0)
  expect_equal(dmqsi(-1e9, d) / dmqsi(-2e9, d), 4)
})

test_that("a bound is a knot, and a p of 0 or 1 is a bound", {
  d <- mqsidist(c(1, 2, 4), c(0, 0.5, 0.9), support = c(-5, 6))
  expect_identical(qmqsi(0:1, d), c(1, 6))
  expect_identical(pmqsi(c(0, 1, 6, 7), d), c(0, 0, 1, 1))
  expect_identical(dmqsi(c(0, 7), d), c(0, 0))
})

test_that("a bound costs no accuracy, however far out it lies", {
  for (sdlog in c(0.01, 0.25, 0.5, 1)) {
    x <- qlnorm(hub, 0, sdlog)
    at <- seq(x[1L], x[23L], length.out = 500L)
    bounded <- mqsidist(x, hub, c(0, 1000))
    error <- function(d) max(abs(dmqsi(at, d) - dlnorm(at, 0, sdlog)))
    expect_lt(error(bounded), 1.01 * error(mqsidist(x, hub)))
    below <- dmqsi(seq(0, x[1L], length.out = 200L), bounded)
    expect_gt(min(below), 0)
    expect_gt(min(diff(below)), -1e-3 * max(below))
  }
  expect_equal(
    dmqsi(0, mqsidist(qexp(hub), hub, c(0, Inf))), 1, tolerance = 0.05
  )
})

test_that("point masses jump, and leave the density continuous", {
  d <- mqsidist(c(0, 2, 5, 5, 11), c(0.1, 0.25, 0.5, 0.75, 0.9), c(0, 11))
  expect_equal(summary(d)$masses$probability, c(0.1, 0.25, 0.1))
  expect_identical(pmqsi(c(-1, 0, 5, 11), d), c(0, 0.1, 0.75, 1))
  expect_equal(pmqsi(5 - 1e-12, d), 0.5)
  expect_equal(
    pmqsi(c(-1, 0, 5, 11), d, lower.tail = FALSE), c(1, 0.9, 0.25, 0)
  )
  expect_equal(dmqsi(5 - 1e-10, d), dmqsi(5 + 1e-10, d))
})

test_that("one repeated quantile takes all the probability", {
  for (support in list(c(-Inf, Inf), c(0, Inf), c(-1, 1))) {
    d <- mqsidist(rep(0, 23L), hub, support)
    expect_identical(qmqsi(c(0, 0.001, 0.5, 1), d), numeric(4L))
    expect_identical(pmqsi(c(-1e-9, 0), d), c(0, 1))
    expect_identical(c(mean(d), dmqsi(0, d), rmqsi(200L, d)), numeric(202L))
  }
})

test_that("quantiles may be dates", {
  days <- as.Date("2025-06-01") + c(0, 4, 15)
  d <- mqsidist(days, c(0.1, 0.5, 0.9))
  expect_identical(qmqsi(0.5, d), days[2L])
  expect_identical(pmqsi(days[3L], d), 0.9)
  expect_s3_class(c(rmqsi(1L, d), mean(d)), "Date")
})

test_that("bad quantiles are refused, with their position", {
  p <- c(0.1, 0.5, 0.9)
  expect_refusal(mqsidist(c(1, 3, 2), p), "cross: position 2 .* position 3")
  expect_refusal(mqsidist(1:3, c(0.1, 0.5, 0.5)), "two `x`: position 2")
  expect_refusal(mqsidist(1:3, c(0.1, 0.5, 1.2)), "between 0 and 1.*position 3")
  expect_refusal(mqsidist(1:2, p), "same length")
  expect_refusal(mqsidist(1:3, p, c(2, 9)), "lie in `support`.*position 1")
  expect_refusal(mqsidist(1:3, p, c(9, 0)), "lower bound first")
  expect_refusal(mqsidist(1:3, p, tails = "t"), "`tails`")
  expect_refusal(mqsidist(1, 0.5), "at least two quantiles")
  expect_refusal(mqsidist(NA, 0.5), "no points")
  expect_refusal(mqsidist(1:2, 0.5 + c(0, 2^-53)), "too close")
})
