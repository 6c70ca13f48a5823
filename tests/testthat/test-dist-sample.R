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
