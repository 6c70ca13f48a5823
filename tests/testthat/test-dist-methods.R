x <- c(1, 2, 3, 3, 12)
p <- c(0.05, 0.25, 0.5, 0.75, 0.95)

test_that("the mean is that of the density and the masses", {
  for (tails in c("normal", "exponential")) {
    d <- mqsidist(x, p, tails = tails)
    edges <- c(-10 * 20:1, 1, 2, 3, 12, 10 * 2:100)
    expected <- 3 * 0.25 + sum(quadrature(function(t) t * dmqsi(t, d), edges))
    expect_equal(mean(d), expected, tolerance = 1e-9)
  }
})

test_that("Cauchy tails leave no finite mean", {
  expect_identical(mean(mqsidist(x, p, c(0, Inf), "cauchy")), Inf)
  expect_warning(m <- mean(mqsidist(x, p, tails = "cauchy")), "no mean")
  expect_identical(m, NA_real_)
})

test_that("quantiles are named as quantile() names them", {
  d <- mqsidist(x, p)
  expect_identical(quantile(d, p[1:2]), c("5%" = 1, "25%" = 2))
  expect_identical(quantile(d, 0.6, names = FALSE), 3)
  expect_identical(median(d), 3)
  expect_refusal(quantile(d, 2), "`probs` must lie between")
})

test_that("printing tells the source, the ends and the masses", {
  d <- mqsidist(x, p, c(0, Inf))
  expect_output(
    print(d), "quantiles, with 4 knots\nLeft: bound at 0; right: normal tail"
  )
  expect_output(print(summary(d)), "Point masses:\n x probability\n 3 +0.25")
  expect_output(print(mqsidist(precip)), "from 70 values")
})

test_that("a plot covers the bulk of the distribution", {
  pdf(NULL)
  on.exit(dev.off())
  for (what in c("density", "cdf")) {
    plot(mqsidist(x, p, tails = "cauchy"), what, col = "red")
    expect_true(
      all(findInterval(par("usr")[1:2], c(-20, 1, 12, 40)) == c(1L, 3L))
    )
  }
  plot(mqsidist(7))
  expect_identical(findInterval(7, par("usr")[1:2]), 1L)
})
