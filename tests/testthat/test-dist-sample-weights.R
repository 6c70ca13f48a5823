# What weights mean. Each expectation fails without one rule of weights.c.
size <- function(x, weights, ...) {
  inferred(x, weights = weights, ...)$effective_size
}

test_that("counts are recognised despite rounding error", {
  shares <- c(0.07, 0.14, 0.29, 0.29, 0.14, 0.07)
  expect_equal(size(1:6, shares * 1e4), 1e4)
  ones <- rep(c(0.1 + 0.2, 0.6), 30L) / 0.3
  expect_equal(size(precip[1:60], ones), size(precip[1:60], round(ones)))
})

test_that("a short table, two shares and many ones are frequencies", {
  expect_equal(size(c(1, 2, 5, 10, 20), c(40, 31, 22, 9, 3)), 105)
  expect_identical(masses(0:1, weights = c(0.3, 0.7)), c(0, 1))
  counts <- rep(c(1, 2, 5), 20L)
  expect_identical(inferred(precip[1:60], weights = counts)$weight_type, 1)
})

test_that("stated frequencies need not be whole", {
  counts <- c(10.5, 20, 30, 0.01)
  expect_equal(size(1:4, counts, weight_type = "frequency"), sum(counts))
})

test_that("the size behind huge counts or tiny shares is capped", {
  expect_equal(size(-4:4, round(1e15 * dnorm(-4:4))), 1e7)
  expect_equal(size(-5:5, dnorm(-5:5)), 1e4)
})

test_that("the shares of a histogram are kept", {
  bins <- hist(precip, c(0, 20, 30, 40, 50, 70), plot = FALSE)
  bins$counts <- c(0.2, 0.1, 0.4, 0.1, 0.2)
  expect_near(diff(pmqsi(bins$breaks, mqsidist(bins))), bins$counts, 0.01, 1)
})

test_that("a value with a negligible weight does not move a bound", {
  x <- c(numeric(8L), qexp(ppoints(30L)), -1)
  d <- mqsidist(x, weights = c(rep(1, 38L), 1e-20), weight_type = "sampling")
  expect_identical(qmqsi(0, d), 0)
})
