x <- c(1, 2, 3, 3, 12)
p <- c(0.05, 0.25, 0.5, 0.75, 0.95)

test_that("the mean is that of the density and the masses", {
  for (tails in c("normal", "exponential")) {
    d <- mqsidist(x, p, tails = tails)
    edges <- c(-10 * 20:1, unique(d$x), 10 * 2:100)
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

test_that("quantile() forgives rounding, and takes missing levels", {
  d <- mqsidist(x, p)
  expect_identical(unname(quantile(d, c(-1e-16, 1 + 2e-16))), c(-Inf, Inf))
  levels <- c(1 / 3, NA, 0.99999)
  expect_named(quantile(d, levels), names(quantile(1:3, levels)))
})

test_that("many distributions print as a table", {
  d <- mqsidist(cbind(a = x, b = 2 * x), p)
  expect_output(print(d), "2 monotone quintic distributions.*b +4 +6 +6")
  expect_output(print(summary(d)), "mean +sd.*Point masses.*b 6 +0.25")
  expect_output(print(dist_pool(d)), "pooled from 2 members")
  expect_output(str(list(d)), "'mqsidist' with 2 distributions")
})
