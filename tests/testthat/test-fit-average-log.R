log_fit <- function(breaks, totals, ...) {
  averagefun(breaks, totals = totals, method = "log", ...)
}

test_that("every method keeps totals and widths that span nine decades", {
  set.seed(1L)
  for (method in c("quintic", "quadratic", "log")) for (k in 1:30) {
    n <- sample(2:25, 1L)
    breaks <- cumsum(c(0, 10^runif(n, -4.5, 4.5)))
    totals <- 10^runif(n, -4.5, 4.5) * (runif(n) > 0.1 * (k %% 2L))
    middles <- breaks[-1L] - diff(breaks) * runif(n)
    if (k %% 3L == 0L) breaks[n + 1L] <- Inf
    to <- sort(c(breaks, middles))
    parts <- rebin_totals(breaks, totals, to, method = method)
    expect_gte(min(parts), 0)
    expect_relative(colSums(matrix(parts, 2L)), totals, 1e-10, label = method)
  }
})

test_that("the curve itself has the totals, and is zero on empty bins", {
  totals <- c(0, 3, 10, 0, 0, 5e4, 2, 1, 1e-3)
  f <- log_fit(0:9, totals)
  edges <- c(coef(f)$x, 9)
  areas <- rowsum(quadrature(f, edges), floor(coef(f)$x))
  expect_relative(c(areas), totals, 1e-11)
  expect_gte(min(f(probes(edges))), 0)
  expect_true(all(f(c(probes(0:1), probes(3:5))) == 0))
})

test_that("it has a continuous slope", {
  f <- log_fit(c(0, 1, 5, 10, 20, 40, Inf), c(70, 14, 11, 40, 160, 900))
  joins <- coef(f)$x[-1L]
  for (deriv in 0:1) {
    expect_near(f(joins - 1e-10, deriv), f(joins, deriv), 1e-7)
  }
})

test_that("it follows exponential and bell shapes, into an open bin too", {
  breaks <- c(0, 0.5, 1, 2, 3, 5, Inf)
  at <- seq(0, 7, by = 0.05)
  expect_relative(log_fit(breaks, diff(pexp(breaks)))(at), dexp(at), 1e-3)
  bell <- log_fit(breaks, diff(pnorm(breaks, 3, 2)))
  expect_relative(bell(at), dnorm(at, 3, 2), 1e-2)
})

test_that("units only move it by rounding", {
  breaks <- c(0, 1, 5, 10, 20, 40, Inf)
  totals <- c(70, 14, 11, 40, 160, 90)
  at <- seq(0, 60, by = 0.25)
  g <- log_fit(breaks * 365.25 + 1013, totals / 1000)
  expect_relative(
    g(at * 365.25 + 1013) * 365250, log_fit(breaks, totals)(at), 1e-7
  )
})

test_that("a long table has no seam, and a column is fitted as if alone", {
  set.seed(2L)
  totals <- cbind(a = rgamma(1300L, 20), b = rpois(1300L, 3))
  f <- log_fit(0:1300, totals)
  at <- seq(480, 540, by = 0.1)
  expect_identical(f(at)[, "b"], log_fit(0:1300, totals[, "b"])(at))
  expect_near(f(at)[, "a"], log_fit(400:620, totals[401:620, "a"])(at), 1e-5)
})

test_that("dates, calculus and saving work", {
  months <- seq(as.Date("1974-01-01"), by = "month", length.out = 13L)
  f <- log_fit(months, ldeaths[1:12])
  expect_equal(spline_integral(f, months[-13L], months[-1L]), ldeaths[1:12])
  low <- spline_roots(f, deriv = 1L)
  expect_s3_class(low, "Date")
  expect_lt(max(abs(f(low, 1L))), 1e-9)
  expect_equal(f(spline_inverse(f, 70, "first")), 70)
  expect_equal(bsplinefun(as_bspline(f))(months), f(months))
  expect_identical(unserialize(serialize(f, NULL))(months), f(months))
})

test_that("a negative bin is refused", {
  expect_refusal(log_fit(0:2, c(1, -1)), "not be negative")
})
