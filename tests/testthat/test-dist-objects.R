test_that("the names of quantile() bring their levels", {
  p <- c(0.001, 0.025, 0.07, 0.5, 0.999)
  q <- quantile(rivers, p)
  expect_identical(mqsidist(q), mqsidist(unname(q), p))
  columns <- sapply(trees, quantile, p)
  expect_identical(mqsidist(columns), mqsidist(columns, p))
  expect_output(print(mqsidist(precip)), "from 70 values")
})

test_that("a table, an ecdf and whole weights stand for their sample", {
  x <- quakes$mag
  whole <- mqsidist(x)
  counts <- table(x)
  weighted <- mqsidist(sort(unique(x)), weights = c(counts))
  at <- seq(3.5, 7, by = 0.1)
  for (d in list(mqsidist(counts), mqsidist(ecdf(x)), weighted)) {
    expect_equal(pmqsi(at, d), pmqsi(at, whole), tolerance = 1e-9)
  }
  expect_output(print(mqsidist(ecdf(x))), "from 1,000 values")
  days <- table(as.Date("2025-01-01") + x * 10)
  expect_s3_class(median(mqsidist(days)), "Date")
  expect_refusal(mqsidist(table(iris$Species)), "names\\(x\\)")
  expect_refusal(mqsidist(Titanic), "one dimension")
})

test_that("a histogram is read as counts in bins", {
  set.seed(1L)
  bins <- hist(rgamma(2e4, 4), c(0, 2:6, 8, 12, 25), plot = FALSE)
  expect_near(pmqsi(1:12, mqsidist(bins)), pgamma(1:12, 4), 0.015)
  expect_refusal(mqsidist(bins, by = 1:9), "`by` cannot go with")
})

test_that("weights are checked, and dropped with a missing value", {
  expect_identical(
    mqsidist(c(1, NA, 4, 9, 11), weights = c(1, NA, 2, 1, 3)),
    mqsidist(c(1, 4, 9, 11), weights = c(1, 2, 1, 3))
  )
  expect_refusal(mqsidist(1:3, weights = c(1, NA, 1)), "known.*position 2")
  expect_refusal(mqsidist(1:3, weights = c(1, -1, 1)), "negative.*position 2")
  expect_refusal(mqsidist(1:3, weights = 1), "length 3, not 1")
  expect_refusal(mqsidist(1:3, weights = numeric(3L)), "no values")
})

test_that("a list holds a sample for each distribution", {
  expect_identical(
    mqsidist(split(iris$Sepal.Width, iris$Species)),
    mqsidist(iris$Sepal.Width, by = iris$Species)
  )
  expect_refusal(mqsidist(list(1:5, "a")), "x\\[\\[2\\]\\]")
})

test_that("quantiles at 0 and 1 may be infinite", {
  d <- mqsidist(qnorm(1:3 / 4), 1:3 / 4)
  expect_identical(mqsidist(quantile(d)), d)
  expect_identical(qmqsi(0:1, mqsidist(qexp(0:4 / 4), 0:4 / 4)), c(0, Inf))
  expect_refusal(mqsidist(c(1, 2, Inf), 1:3 / 4), "must be finite")
})

test_that("a list of named quantiles is read as quantiles", {
  p <- c(0.1, 0.5, 0.9)
  quantiles <- lapply(split(iris$Sepal.Length, iris$Species), quantile, p)
  d <- expect_silent(mqsidist(quantiles))
  expect_equal(quantile(d, p), do.call(cbind, quantiles))
  named <- c(p10 = 1, p50 = 3, p90 = 9)
  suspects <- list(
    list(a = named), as.list(named), as.list(quantiles[[1L]]),
    list(rivers, quantiles[[1L]])
  )
  for (x in suspects) expect_caution(mqsidist(x), "names suggest quantiles")
  expect_silent(mqsidist(list(min = precip, max = rivers)))
})

test_that("names that contradict `p` are reported, and a summary is refused", {
  p <- c(0.1, 0.5, 0.9)
  square <- cbind(p10 = 1:3, p50 = 4:6, p90 = 9:11)
  expect_caution(mqsidist(square, p), "pass t\\(x\\)")
  expect_silent(mqsidist(t(square), p))
  expect_caution(mqsidist(quantile(rivers, p), 1:3 / 4), "disagree with `p`")
  expect_silent(mqsidist(quantile(rivers, 1:2 / 3, digits = 2L), 1:2 / 3))
  x <- summary(rivers)
  expect_refusal(mqsidist(x), "summary, not a sample")
  d <- expect_silent(mqsidist(unclass(x)[c(2, 3, 5)], p = 1:3 / 4))
  expect_identical(median(d), median(rivers))
  expect_refusal(mqsidist(rivers, na.rm = TRUE), "no argument `na.rm`")
})
