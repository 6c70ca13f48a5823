masses <- function(x, ...) summary(mqsidist(x, ...))$masses

test_that("a large sample's CDF is close to the empirical one", {
  set.seed(1L)
  x <- c(rlnorm(1e4, 0, 0.3), rnorm(2e4, 14, 2))
  expect_near(pmqsi(x, mqsidist(x)), ecdf(x)(x), 0.01, 1)
  expect_identical(nrow(masses(x)), 0L)
})

test_that("a small sample's CDF is nearer the truth than ecdf() is", {
  set.seed(2L)
  at <- qgamma(1:499 / 500, 2)
  errors <- replicate(100L, {
    x <- rgamma(100L, 2)
    apply(
      abs(cbind(pmqsi(at, mqsidist(x)), ecdf(x)(at)) - 1:499 / 500), 2L, max
    )
  })
  expect_lt(mean(errors[1L, ]), mean(errors[2L, ]))
})

test_that("rounded data do not become a comb", {
  set.seed(3L)
  at <- seq(-2, 2, by = 0.01)
  for (unit in c(0.01, 0.1, 0.5, 1)) {
    x <- unit * round(rnorm(2e4) / unit)
    expect_identical(nrow(masses(x)), 0L)
    expect_near(pmqsi(at, mqsidist(x)), pnorm(at), 0.01, 1)
  }
  expect_near(dmqsi(at, mqsidist(x)), dnorm(at), 0.02, 1)
  expect_identical(nrow(masses(floor(rexp(1e4)))), 0L)
  expect_identical(nrow(masses(faithful$waiting)), 0L)
})

test_that("heavily repeated values become point masses", {
  set.seed(4L)
  rain <- c(numeric(400L), rgamma(600L, 2))
  for (x in list(rain, ceiling(10 * rain) / 10)) {
    expect_equal(masses(x), data.frame(x = 0, probability = 0.4))
    expect_identical(qmqsi(0, mqsidist(x)), 0)
  }
  expect_equal(
    masses(c(rnorm(800L), rep(c(0.5, 0.5001), 100L)))$x, c(0.5, 0.5001)
  )
  expect_equal(masses(pmin(rnorm(1000L), 1))$x, 1)
})

test_that("a sample of one or two repeated values is discrete", {
  d <- mqsidist(c(0, 0, 0, 1))
  expect_identical(pmqsi(c(0, 0.5, 1), d), c(0.75, 0.75, 1))
  expect_identical(qmqsi(c(0.75, 0.8), d), c(0, 1))
  expect_identical(qmqsi(c(0.25, 0.2), d, lower.tail = FALSE), c(0, 1))
  expect_identical(mean(mqsidist(7)), 7)
  expect_refusal(mqsidist(c(NA, NA)), "no values")
})

test_that("tiny samples work, and a lone value on a bound is no mass", {
  for (n in 2:6) {
    expect_equal(qmqsi(0.5, mqsidist(1:n)), (n + 1) / 2, tolerance = 0.02)
  }
  expect_identical(nrow(masses(0:30, support = c(0, 30))), 0L)
})

mode_total <- function(dist, at) {
  bench_env("distributions")$mode_count(dmqsi(at, dist), 1.001)
}

test_that("the density beats a kernel estimate, and makes no false mode", {
  skip_on_cran()
  skip_if_not_installed("MASS")
  set.seed(5L)
  bench <- bench_env("distributions", "samples")
  scores <- bench$sample_scores(bench$sample_methods[1:2], 4L)[1L, ]
  expect_lt(scores[["Error, 100"]], 0.8)
  expect_lt(scores[["Error, 1,000"]], 0.75)
  expect_gt(scores[["Mean gain"]], 0.04)
  expect_gt(scores[["Least gain"]], -0.15)
  expect_lte(scores[["False modes"]], 0.1)
})

test_that("real samples get their modes and tails", {
  expect_identical(mode_total(mqsidist(faithful$eruptions), 100:600 / 100), 2L)
  expect_gt(pmqsi(75, mqsidist(precip), lower.tail = FALSE), 1e-4)
  expect_relative(qmqsi(0.95, mqsidist(rivers, support = c(0, Inf))), 1450, 0.2)
})

test_that("an outlier keeps its share, and leaves the bulk alone", {
  set.seed(6L)
  x <- rnorm(50L)
  for (far in c(1e2, 1e5, 1e12)) {
    d <- mqsidist(c(x, far))
    expect_near(pmqsi(-2:2, d), pmqsi(-2:2, mqsidist(x)), 0.04, 1)
    expect_near(pmqsi(10, d, lower.tail = FALSE), 1 / 51, 0.6)
  }
})

test_that("neither rounding nor heaping makes a mass or a mode", {
  set.seed(7L)
  found <- replicate(40L, nrow(masses(round(rnorm(300L, 500, 100)))))
  expect_identical(sum(found), 0L)
  ages <- rgamma(2000L, 9, 0.25)
  told <- ifelse(runif(2000L) < 0.5, 5 * round(ages / 5), round(ages))
  expect_identical(nrow(masses(told)), 0L)
  expect_identical(mode_total(mqsidist(told), seq(12, 70, by = 0.1)), 1L)
})

test_that("a bound holds, and the density reaches it", {
  set.seed(8L)
  d <- mqsidist(rexp(2000L), support = c(0, Inf))
  expect_identical(pmqsi(0, d), 0)
  expect_near(dmqsi(c(1e-3, 1, 3), d), dexp(c(1e-3, 1, 3)), 0.12)
  flat <- mqsidist(runif(2000L), support = 0:1)
  expect_near(dmqsi(1:99 / 100, flat), 1, 0.15)
  zeros <- c(0, 0, 0, 0, 0.5, 1.2, 2.1, 3.4, 7.7, 12)
  expect_equal(pmqsi(0, mqsidist(zeros, support = c(0, Inf))), 0.4)
})

test_that("whole weights are repeats, and other weights are relative", {
  counts <- table(faithful$waiting)
  values <- as.double(names(counts))
  expect_equal(
    pmqsi(40:100, mqsidist(values, weights = c(counts))),
    pmqsi(40:100, mqsidist(faithful$waiting))
  )
  set.seed(9L)
  x <- rnorm(5000L)
  tilted <- mqsidist(x, weights = exp(x / 2))
  expect_near(mean(tilted), 0.5, 0.06, 1)
  expect_equal(mean(mqsidist(x, weights = exp(x / 2) / 7e5)), mean(tilted))
  expect_refusal(mqsidist(1:3, weights = c(1, -1, 1)), "not be negative")
})

test_that("order, units and mirroring do not change a sample's distribution", {
  set.seed(10L)
  for (x in list(rgamma(200L, 2), faithful$waiting, rivers)) {
    at <- quantile(x, 1:9 / 10, names = FALSE)
    p <- pmqsi(at, mqsidist(x))
    expect_identical(pmqsi(at, mqsidist(sample(x))), p)
    expect_near(pmqsi(at / 10 + 1013, mqsidist(x / 10 + 1013)), p, 1e-6)
    expect_near(pmqsi(-at, mqsidist(-x), lower.tail = FALSE), p, 1e-3)
  }
})

test_that("counts get the probabilities of their table", {
  x <- rep(0:3, c(60L, 25L, 10L, 5L))
  d <- mqsidist(x, support = c(0, Inf), discrete = TRUE)
  expect_relative(dmqsi(0:1, d), c(0.6, 0.25), 0.15)
  expect_equal(sum(dmqsi(0:200, d)), 1, tolerance = 1e-6)
})

test_that("counts that start at zero are never negative", {
  set.seed(11L)
  x <- rpois(100L, 2)
  d <- mqsidist(x, discrete = TRUE)
  expect_identical(d, mqsidist(x, support = c(0, Inf), discrete = TRUE))
  expect_gt(pmqsi(-2, mqsidist(x - 1, discrete = TRUE)), 0)
})

test_that("lumping a large sample's neighbours hides no mass, and no tail", {
  set.seed(12L)
  x <- c(rlnorm(5e4), rep(1, 500L))
  expect_identical(masses(x)$x, 1)
  expect_relative(masses(x)$probability, 500 / 50500, 0.02)
  levels <- c(0.005, 0.1, 0.9, 0.995)
  expect_relative(qmqsi(levels, mqsidist(x)), quantile(x, levels), 0.05)
})
