methods <- c("quintic", "quadratic")

# From values, so that the stored averages cannot answer for the curve.
totals_of <- function(f) {
  edges <- c(coef(f)$x, max(knots(f)))
  c(rowsum(quadrature(f, edges), findInterval(coef(f)$x, knots(f))))
}

test_that("a non-negative fit keeps each total, whatever its neighbours", {
  set.seed(1L)
  breaks <- uneven_x(41L)
  totals <- c(1, 1e15, 1, 0, 0, 3, 0, 1e-9, 10^runif(32L, -8, 8))
  fine <- sort(c(breaks, runif(300L, breaks[1L], breaks[41L])))
  for (method in methods) {
    f <- averagefun(breaks, totals = totals, method = method)
    expect_relative(totals_of(f), totals, 1e-11)
    expect_gte(min(f(probes(breaks))), 0)
    expect_true(all(f(probes(breaks[4:6])) == 0))
    parts <- rebin_totals(breaks, totals, fine, method = method)
    expect_gte(min(parts), 0)
    expect_relative(
      c(rowsum(parts, findInterval(fine[-341L], breaks))), totals, 1e-11
    )
  }
})

test_that("a signed fit keeps each total and is not pinned to zero", {
  averages <- c(-6, -4, -0.5, 5, 11, 9, 2, -3)
  for (method in methods) {
    f <- averagefun(0:8, averages, method = method)
    expect_near(totals_of(f), averages, 1e-13)
    expect_gt(min(abs(f(0:8))), 0.1)
    expect_length(spline_roots(f), 2L)
  }
  expect_lt(min(averagefun(0:4, c(9, 0, 0, 9), nonnegative = FALSE)(0:4)), 0)
})

test_that("the quintic is smooth and reproduces a quartic", {
  breaks <- c(1, 1.5, 2.2, 2.5, 3, 3.6, 4, 5)
  at <- seq(1, 5, by = 0.05)
  for (nonnegative in c(TRUE, FALSE)) {
    f <- averagefun(breaks, totals = diff(breaks^5), nonnegative = nonnegative)
    expect_near(f(at), 5 * at^4, 1e-13)
    expect_near(f(at, 1L), 20 * at^3, 1e-12)
  }
})

test_that("noise is not blown up at the ends", {
  set.seed(2L)
  noise <- matrix(rnorm(12L * 500L), 12L)
  for (level in c(0, 100)) {
    expect_lt(sd(averagefun(0:12, level + noise)(c(0, 12))), 3.5)
  }
})

test_that("the quadratic is the slope of the cubic through the running total", {
  breaks <- c(0, 1, 3, 4, 7, 8)
  totals <- c(2, 30, 0.5, 4, 4)
  at <- seq(0, 8, by = 0.1)
  f <- averagefun(breaks, totals = totals, method = "quadratic")
  expect_near(f(at), cubicfun(breaks, cumsum(c(0, totals)))(at, 1L), 1e-14)
  expect_identical(summary(f)$smoothness, 0L)
})

test_that("one bin is a constant, and ends are held", {
  for (method in methods) {
    expect_identical(
      averagefun(c(0, 2), totals = 6, method = method)(-1:3), rep(3, 5L)
    )
  }
})

test_that("breaks may be dates, and new edges may lie anywhere", {
  months <- seq(as.Date("2024-01-01"), by = "month", length.out = 4L)
  days <- rebin_totals(
    months, c(31, 29, 31), seq(months[1L], months[4L], by = 1)
  )
  expect_equal(days, rep(1, 91L))
  expect_equal(
    rebin_totals(0:2, c(4, 4), c(-Inf, -1, 0.5, 0.5, Inf)), c(0, 2, 0, 6)
  )
})

test_that("each column decides for itself whether it is signed", {
  bins <- cbind(counts = c(9, 0, 0, 9), signed = c(3, -1, -2, 4))
  at <- seq(0, 4, by = 0.1)
  for (method in methods) {
    each <- apply(bins, 2L, function(b) averagefun(0:4, b, method = method)(at))
    f <- averagefun(0:4, bins, method = method)
    expect_identical(f(at), each)
    expect_identical(f[["signed"]](at), each[, "signed"])
  }
  expect_equal(rebin_totals(0:4, bins, c(0, 4)), t(colSums(bins)))
})

test_that("bad bins are refused", {
  expect_refusal(averagefun(0:2), "either `averages` or `totals`")
  expect_refusal(averagefun(0:2, 1:2, 1:2), "not both")
  expect_refusal(averagefun(0:2, 1:3), "each of the 2 bins")
  expect_refusal(averagefun(c(0, 2, 1), 1:2), "increase strictly.*position 3")
  expect_refusal(averagefun(0, numeric()), "at least two")
  expect_refusal(averagefun(c(-1e308, 1e308), 1), "overflows")
  expect_refusal(averagefun(0:2, c(1, NA)), "`averages`.*position 2")
  expect_refusal(
    averagefun(0:2, c(1, -1), nonnegative = TRUE), "not be negative"
  )
  expect_refusal(rebin_totals(0:2, 1:2, c(1, 0)), "`to` must not decrease")
  expect_refusal(rebin_totals(0:2, 1:2, 1), "at least two")
})
