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

test_that("the restricted mean is the mean of the smaller of X and the limit", {
  for (tails in c("normal", "cauchy")) {
    d <- mqsidist(x, p, c(0, Inf), tails)
    for (limit in c(0.5, 3, 40)) {
      edges <- sort(c(0, limit, pmin(unique(d$x), limit)))
      area <- integral_over(function(t) pmqsi(t, d, FALSE), unique(edges))
      expect_equal(mean(d, rmean = limit), area, tolerance = 1e-7)
    }
    expect_identical(mean(d, rmean = -1), -1)
  }
  counts <- mqsidist(discoveries, discrete = TRUE)
  expected <- sum(pmin(0:99, 3.5) * dmqsi(0:99, counts))
  expect_equal(mean(counts, rmean = 3.5), expected)
  day <- as.Date("2025-01-01")
  dates <- mqsidist(day + x, p)
  expect_equal(
    mean(dates, rmean = day + 3), day + mean(mqsidist(x, p), rmean = 3)
  )
  expect_refusal(mean(d, rmean = NA), "`rmean` must")
  expect_refusal(mean(d, rmean = "common"), "no value is right-censored")
})

test_that("arguments that have no effect are reported", {
  d <- mqsidist(rivers)
  expect_caution(mean(d, trim = 0.25), "`trim`")
  expect_caution(quantile(d, 0.5, conf.int = TRUE), "`conf.int`")
  expect_caution(median(d, type = 1), "`type`")
  expect_caution(summary(d, times = 1), "`times`")
  expect_caution(capture.output(print(d, rmean = 1)), "`rmean`")
  expect_caution(capture.output(print(summary(d), rmean = 1)), "`rmean`")
  expect_silent(c(mean(d, na.rm = TRUE), quantile(d, na.rm = TRUE)))
  expect_caution(mqsidist(rivers, crossing = "sort"), "`crossing` is ignored")
  expect_caution(mqsidist(rivers, weight_type = "sampling"), "no `weights`")
  bins <- hist(rivers, plot = FALSE)
  expect_caution(mqsidist(bins, weight_type = "sampling"), "are frequencies")
})

test_that("a tail that was estimated is not called normal", {
  sample <- qlnorm(ppoints(100L))
  expect_output(print(mqsidist(sample)), "right: fitted tail")
  expect_output(
    print(mqsidist(sample, tails = c("normal", "cauchy"))),
    "Left: fitted tail; right: cauchy tail"
  )
})

test_that("a resolution is a difference in the unit of the sample", {
  step <- function(...) inferred(...)$resolution
  days <- as.Date("2025-01-01") + faithful$waiting
  expect_equal(step(days, resolution = "12 hours"), 0.5)
  expect_refusal(step(days, resolution = "month"), "fixed length")
  skip_if_not_installed("units")
  kelvin <- units::set_units(faithful$waiting + 200, "K")
  expect_equal(step(kelvin, resolution = units::set_units(2, "degC")), 2)
})
