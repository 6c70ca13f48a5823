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
    gains <- quadrature(function(t) dmqsi(t, d), d$x)
    expect_relative(gains, diff(pmqsi(d$x, d)), 1e-9)
    slope <- function(side) {
      step <- side * 1e-7 * pmin(diff(d$x)[-1L], head(diff(d$x), -1L))
      inner <- d$x[-c(1L, length(d$x))]
      (dmqsi(inner + step, d) - dmqsi(inner, d)) / abs(step) * side
    }
    expect_near(slope(-1), slope(1), 1e-3)
  }
})

test_that("exact distributions keep their gain over hyman", {
  bench <- bench_env("distributions")
  gains <- vapply(bench$exact_dists, function(truth) {
    bench$density_error(truth, bench$hyman_method) / bench$density_error(truth)
  }, 0)
  stencil <- c(830, 870, 1450, 304, 506, 1070, 1860, 1230, 4.6, 28)
  expect_gt(min(gains / stencil), 0.5)
})

test_that("noisy quantiles get no mode, hole or spike that they lack", {
  bench <- bench_env("distributions")
  set.seed(3L)
  forecasts <- bench$simulate_forecasts(120L)
  for (method in bench$quantile_methods[1:2]) {
    scores <- bench$forecast_scores(forecasts, method)
    expect_identical(unname(scores[4:7]), numeric(4L))
  }
  x <- c(
    47, 61, 74, 87, 97, 104, 111, 117, 122, 127, 132, 137, 141, 146, 151, 157,
    163, 169, 176, 186, 200, 212, 226
  )
  expect_false(is.unsorted(dmqsi(20:85, mqsidist(x, hub, c(0, Inf)))))
})

test_that("bins that rise and then fall give one mode, however uneven", {
  bench <- bench_env("distributions")
  set.seed(4L)
  modes <- replicate(200L, {
    bins <- exp(cumsum(rexp(11L) * rep(c(1, -1), c(6L, 5L))))
    p <- sort(sample(hub, 12L))
    x <- cumsum(c(0, diff(p) / bins))
    bench$mode_count(dmqsi(bench$points_between(x, 50L), mqsidist(x, p)), 1.1)
  })
  expect_identical(unique(modes), 1L)
})

test_that("three quantiles give a shifted log-normal distribution", {
  for (p in list(c(0.025, 0.5, 0.975), c(0.001, 0.5, 0.999))) {
    at <- qlnorm(1:19 / 20, 0, 0.5)
    d <- mqsidist(qlnorm(p, 0, 0.5) - 7, p)
    expect_relative(dmqsi(at - 7, d), dlnorm(at, 0, 0.5), 0.005)
  }
})

test_that("units, offsets and mirroring move the fit only by rounding", {
  set.seed(5L)
  forecasts <- round(bench_env("distributions")$simulate_forecasts(60L) / 4)
  u <- c(1e-4, 1:99 / 100 + 0.003, 1 - 1e-4)
  q <- qmqsi(u, mqsidist(forecasts, hub))
  width <- rep(q[101L, ] - q[1L, ], each = 101L)
  expect_near(qmqsi(u, mqsidist(8 * forecasts, hub)), 8 * q, 1e-14, width)
  moved <- qmqsi(u, mqsidist(0.1 * forecasts + 1013.25, hub))
  expect_near((moved - 1013.25) / 0.1, q, 1e-8, width)
  mirrored <- qmqsi(u, mqsidist(-forecasts, 1 - hub), lower.tail = FALSE)
  expect_near(-mirrored, q, 1e-8, width)
})

test_that("normal quantiles give the normal distribution, tails included", {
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
    below <- dmqsi(x[1L] * 1:200 / 200, bounded, log = TRUE)
    expect_gt(min(below), -Inf)
    expect_false(is.unsorted(below))
  }
  expect_equal(
    dmqsi(0, mqsidist(qexp(hub), hub, c(0, Inf))), 1, tolerance = 0.05
  )
})

test_that("a tail keeps its distribution until shortly before a bound", {
  x <- qnorm(hub, 100, 10)
  for (tails in c("normal", "exponential", "cauchy")) {
    free <- mqsidist(x, hub, tails = tails)
    bounded <- mqsidist(x, hub, c(0, 200), tails)
    at <- c(65:75, 125:135)
    expect_relative(dmqsi(at, bounded), dmqsi(at, free), 1e-6)
    expect_identical(qmqsi(0:1, bounded), c(0, 200))
    area <- integral_over(function(t) dmqsi(t, bounded), c(0:76, x[1L]))
    expect_equal(area, 0.01, tolerance = 1e-7)
    logs <- -c(5, 10, 50, 500)
    back <- pmqsi(qmqsi(logs, bounded, log.p = TRUE), bounded, log.p = TRUE)
    expect_relative(back, logs, 1e-12)
  }
})

test_that("rounding the quantiles changes a tail little", {
  set.seed(6L)
  x <- outer(qlnorm(hub, 4, 0.5), runif(50L, 1, 2))
  reach <- function(x) diff(qmqsi(c(0.99, 0.999), mqsidist(x, hub)))
  expect_relative(reach(round(x)), reach(x), 0.2)
  p <- c(0.025, 0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.975)
  x <- c(2.288, 2.534, 2.845, 3.498, 4.357, 5.415, 6.539, 7.238, 8.053)
  expect_relative(qmqsi(c(0.99, 0.999), mqsidist(x, p)), c(9.1, 11.6), 0.12)
})

test_that("tied outermost quantiles are a mass and a bound", {
  d <- mqsidist(c(0, 0, 1, 4, 4), c(0.1, 0.25, 0.5, 0.75, 0.9), c(-9, Inf))
  expect_identical(qmqsi(c(0, 0.01, 0.99, 1), d), c(0, 0, 4, 4))
  expect_equal(summary(d)$masses$probability, c(0.25, 0.25))
})

test_that("quantiles that differ by rounding are tied, in either order", {
  p <- c(0.1, 0.25, 0.4, 0.6, 0.75, 0.9)
  for (pair in list(c(3, 3 + 4e-16), c(3 + 4e-16, 3), c(0.1 + 0.2 - 0.3, 0))) {
    x <- c(-2, -1, pair, 4, 5)
    expect_identical(mqsidist(x, p), mqsidist(round(x), p))
  }
  tiny <- qgamma(p, 0.02)
  expect_identical(qmqsi(p, mqsidist(tiny, p)), tiny)
})

test_that("a repeated p is a stretch with no probability", {
  d <- mqsidist(c(0, 1, 2, 3), c(0, 0.5, 0.5, 1))
  expect_equal(dmqsi(c(0.3, 1.5, 2.9), d), c(0.5, 0, 0.5))
  expect_identical(qmqsi(0.5 + c(0, 2^-53), d), c(1, 1))
  expect_identical(qmqsi(0.5, d, lower.tail = FALSE), 1)
  expect_identical(nrow(summary(d)$masses), 0L)
  censored <- mqsidist(1:4, c(0.2, 0.4, 0.7, 0.7))
  expect_identical(pmqsi(3.5, censored), 0.7)
  expect_gt(dmqsi(4.5, censored), 0.01)
})

test_that("crossing quantiles may be sorted", {
  p <- 1:5 / 6
  expect_identical(
    mqsidist(c(60, 72, 71.9, 110, 90), p, crossing = "sort"),
    mqsidist(c(60, 71.9, 72, 90, 110), p)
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
  expect_refusal(mqsidist(1:2, c(0.5, 0.5)), "at different `p`")
  expect_refusal(mqsidist(1:3, p, weights = 1:3), "for a sample")
  expect_refusal(mqsidist(c(-1e308, 0, 1e308), p), "overflows")
  expect_refusal(mqsidist(1:3, c(0.1, 0.5, 1.2)), "between 0 and 1.*position 3")
  expect_refusal(mqsidist(1:2, p), "same length")
  expect_refusal(mqsidist(1:3, p, c(2, 9)), "lie in `support`.*position 1")
  expect_refusal(mqsidist(1:3, p, c(9, 0)), "lower bound first")
  expect_refusal(mqsidist(1:3, p, tails = "t"), "`tails`")
  expect_refusal(mqsidist(1, 0.5), "at least two quantiles")
  expect_refusal(mqsidist(NA, 0.5), "no points")
})

test_that("levels a rounding error apart still scale the tails", {
  d <- mqsidist(1:2, 0.5 + c(0, 2^-53))
  expect_relative(qmqsi(pnorm(1), d), 2^53 * dnorm(0), 0.5)
})

test_that("levels that repeat or run backwards are pointed out", {
  p <- 1:3 / 4
  merged <- "several distributions.*`by`"
  expect_caution(mqsidist(c(1:3, 1:3 + 0.1), c(p, p)), merged)
  expect_caution(mqsidist(c(1:3, 11:13), c(p, p), crossing = "sort"), merged)
  expect_caution(mqsidist(c(1:3, 12), c(p, 0.5), crossing = "sort"), merged)
  expect_refusal(mqsidist(c(1:3, 11:13), c(p, p)), merged)
  expect_refusal(mqsidist(3:1, p), "pass 1 - p")
  expect_caution(mqsidist(3:1, p, crossing = "sort"), "pass 1 - p")
  expect_silent(mqsidist(1:4, c(0.2, 0.5, 0.5, 0.8)))
  expect_silent(mqsidist(c(1:3, 1:3), c(p, p)))
  expect_silent(mqsidist(c(1, 3, 2), p, crossing = "sort"))
  expect_silent(mqsidist(c(1:3, 11:13), c(p, p), by = rep(1:2, each = 3L)))
})

test_that("a sample whose name is NA is kept", {
  d <- mqsidist(stats::setNames(list(1:5, 12:18), c("a", NA)))
  expect_equal(unname(median(d)), c(3, 15), tolerance = 1e-3)
})
