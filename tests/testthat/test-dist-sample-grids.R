# The finer rules for ties. Each expectation fails without one of them, and its
# limit lies between the results with the rule and without.
skip_on_cran()
skip_if_not_installed("MASS")
size <- function(x) inferred(x)$effective_size

test_that("values that differ by rounding error are one mass, in one place", {
  even <- ppoints(100L)
  expect_length(masses(rep(c(0.3, 0.1 + 0.2), 5L)), 1L)
  expect_length(masses(1000 + c(rep(c(0, 1e-10), 20L), qnorm(even))), 1L)
  expect_identical(masses(c(rep(0.3, 40L), 0.7 - 0.4, even)), 0.3)
  almost_one <- c(rep(1 - 2^-53, 20L), 1, even)
  expect_identical(masses(almost_one, support = 0:1), 1)
})

test_that("the far tail of a large sample is not lumped", {
  d <- mqsidist(qlnorm(ppoints(2e5), 0, 3))
  expect_relative(qmqsi(1 - 1e-4, d), qlnorm(1 - 1e-4, 0, 3), 0.05)
})

test_that("a stray value does not hide a grid whose step changes", {
  x <- round(exp(round(qnorm(ppoints(600L), 3, 0.6) * 5) / 5), 2L)
  expect_length(masses(c(x, 22.9)), 0L)
})

test_that("a sparse grid is rounding, but one short gap is no grid", {
  set.seed(1L)
  expect_equal(size(round(rnorm(300L, 0, 200))), 300)
  expect_lt(size(c(1, 1, 1.5, 4, 9, 11, 19, 30)), 7)
})

test_that("rounding does not fill a gap between two groups", {
  x <- round(10 * ppoints(300L))
  expect_lt(diff(pmqsi(c(13, 27), mqsidist(c(x, x + 30)))), 0.002)
})

test_that("ties are spread only as far as a grid is likely", {
  set.seed(1L)
  x <- rnorm(30L)
  at <- -20:20 / 10
  expect_equal(dmqsi(at, mqsidist(rep(x, 10L))), dmqsi(at, mqsidist(x)))
  expect_lt(distance_from_sample(attenu$event), 0.035)
})

test_that("a sliver of a rounded count does not depend on the unit", {
  x <- MASS::cabbages$HeadWt
  in_tenths <- pmqsi(1:40, mqsidist(10 * x))
  expect_near(in_tenths, pmqsi(1:40 / 10, mqsidist(x)), 1e-8)
})

test_that("a few repeats, or copies, are no mass", {
  expect_length(masses(c(qnorm(ppoints(500L)), rep(0.123, 3L))), 0L)
  expect_length(masses(c(1:20, rep(10, 9L))), 0L)
  expect_length(masses(rep(qnorm(ppoints(50L)), 200L)), 0L)
  expect_length(masses(MASS::UScereal$calories), 0L)
})

test_that("a jump is a mass at an end, or where a grid is in doubt", {
  expect_identical(masses(MASS::nlschools$SES), c(10, 50))
  expect_true(4000 %in% masses(MASS::cpus$mmax))
})

test_that("neither chance nor the shape of a few counts passes for copying", {
  set.seed(1L)
  expect_gt(mean(replicate(20L, size(round(rnorm(500L, 0, 6))))), 498)
  expect_gt(size(rep(1:16, rep_len(c(300L, 200L, 100L), 16L))), 1500)
})

test_that("the mean of coarsely rounded values does not tilt the fit", {
  midpoints <- floor(qexp(ppoints(1e4))) + 0.5
  expect_near(mean(mqsidist(midpoints, support = c(0, Inf))), 1, 0.02)
})

test_that("rules with small effects keep the results of version 0.3", {
  # A small sample pays more for an edge.
  expect_near(pmqsi(5, mqsidist(MASS::Rabbit$BPchange)), 0.4937, 1e-3, 1)
  # One heavily tied value does not decide whether the rest are rounded.
  expect_near(size(MASS::cpus$mmin), 115.7, 0.5, 1)
  # A stated resolution covers a limited number of values.
  coarse <- mqsidist(qnorm(ppoints(2000L)), resolution = 3)
  expect_near(dist_sd(coarse), 1.19, 0.02, 1)
})
