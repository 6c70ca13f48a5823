p <- c(0.05, 0.25, 0.5, 0.75, 0.95)
skewed <- function(...) mqsidist(c(1, 2, 3, 5, 12), p, ...)

test_that("qmqsi() inverts pmqsi() in all four conventions", {
  level <- c(10^-c(100, 9, 3), 1:99 / 100, 1 - 1e-9)
  for (tails in c("normal", "exponential", "cauchy")) {
    d <- skewed(tails = tails)
    for (lower in c(TRUE, FALSE)) {
      expect_relative(pmqsi(qmqsi(level, d, lower), d, lower), level, 1e-12)
      logs <- c(log(level), -1e-30, if (tails != "cauchy") -1e6)
      back <- pmqsi(qmqsi(logs, d, lower, TRUE), d, lower, TRUE)
      expect_relative(back, logs, 1e-12)
    }
  }
})

test_that("logarithms and upper tails are accurate far out", {
  d <- mqsidist(qnorm(p), p)
  at <- c(-1e4, -30, 30, 1e4)
  expect_relative(dmqsi(at, d, log = TRUE), dnorm(at, log = TRUE), 1e-13)
  for (lower in c(TRUE, FALSE)) {
    expected <- pnorm(at, lower.tail = lower, log.p = TRUE)
    expect_relative(pmqsi(at, d, lower, log.p = TRUE), expected, 1e-11)
  }
  expect_equal(dmqsi(0.3, d, log = TRUE), log(dmqsi(0.3, d)))
})

test_that("they are accurate next to a bound", {
  d <- mqsidist(-0.5, 0.5, support = c(-1, 0))
  expect_relative(pmqsi(-1e-200, d, lower.tail = FALSE), 1e-200, 1e-15)
  expect_relative(pmqsi(-1e-200, d, log.p = TRUE), -1e-200, 1e-15)
  expect_relative(qmqsi(1e-200, d, lower.tail = FALSE), -1e-200, 1e-15)
})

test_that("both tails add to one, and quantiles never fall", {
  d <- skewed(support = c(0, Inf))
  at <- seq(-1, 30, by = 0.01)
  expect_near(pmqsi(at, d) + pmqsi(at, d, lower.tail = FALSE), 1, 1e-14)
  expect_false(is.unsorted(qmqsi(0:5e4 / 5e4, d)))
  lopsided <- mqsidist(1:3, c(0.01, 0.02, 0.1))
  expect_equal(qmqsi(log(0.3), lopsided, log.p = TRUE), qmqsi(0.3, lopsided))
})

test_that("special values follow R's conventions", {
  d <- skewed()
  at <- c(-Inf, Inf, NA)
  expect_identical(dmqsi(at, d), c(0, 0, NA))
  expect_identical(pmqsi(at, d), c(0, 1, NA))
  expect_identical(pmqsi(at, d, FALSE, TRUE), c(0, -Inf, NA))
  expect_identical(qmqsi(c(-Inf, 0, NA), d, log.p = TRUE), at)
  expect_warning(q <- qmqsi(c(0.5, 2), d), "NaNs produced.*position 2")
  expect_identical(q, c(3, NaN))
  expect_named(pmqsi(c(a = 1), d), "a")
  expect_identical(dim(dmqsi(diag(2), d)), c(2L, 2L))
  expect_refusal(pmqsi(1, d, lower.tail = NA), "TRUE or FALSE")
})

test_that("NaN, attributes and numeric flags are treated as pnorm() does", {
  d <- mqsidist(qnorm(p), p)
  pairs <- list(c(dmqsi, dnorm), c(pmqsi, pnorm), c(qmqsi, qnorm))
  inputs <- list(
    c(NaN, NA), ts(1:3 / 4, start = 2000), structure(0.3, note = "kept"),
    array(0.5, c(1L, 2L, 1L)), numeric(), NA
  )
  for (pair in pairs) {
    for (at in inputs) {
      expect_equal(pair[[1L]](at, d), pair[[2L]](at), tolerance = 1e-4)
      expect_identical(is.nan(pair[[1L]](at, d)), is.nan(pair[[2L]](at)))
    }
  }
  expect_identical(pmqsi(1, d, 0, 1L), pmqsi(1, d, FALSE, TRUE))
})

test_that("asking alone or among many changes no bit", {
  d <- skewed(support = c(0, 50))
  at <- seq(-1, 51, length.out = 400L)
  for (ask in list(dmqsi, pmqsi, function(x, d) pmqsi(x, d, FALSE, TRUE))) {
    expect_identical(ask(at, d), vapply(at, ask, 0, d))
  }
  expect_identical(qmqsi(0:399 / 399, d), vapply(0:399 / 399, qmqsi, 0, d))
})

test_that("a discrete law gives back whole quantiles, and sums to one", {
  for (rate in c(0.3, 2, 9, 400)) {
    k <- qpois(hub, rate)
    d <- mqsidist(k, hub, c(0, Inf), discrete = TRUE)
    expect_identical(qmqsi(hub, d), k)
    expect_identical(qmqsi(1 - hub, d, lower.tail = FALSE), k)
    expect_near(pmqsi(0:600, d), ppois(0:600, rate), 0.03)
    expect_equal(cumsum(dmqsi(-1:600, d)), pmqsi(-1:600 + 0.9, d))
    expect_identical(qmqsi(0:1, d), c(0, Inf))
  }
  set.seed(1L)
  for (k in replicate(50L, cumsum(rpois(23L, 0.9)), simplify = FALSE)) {
    expect_equal(qmqsi(hub, mqsidist(k, hub, discrete = TRUE)), k)
  }
})

test_that("a discrete law follows R's conventions for counts", {
  d <- mqsidist(qpois(hub, 4), hub, c(0, 30), discrete = TRUE)
  k <- as.double(0:12)
  expect_identical(qmqsi(pmqsi(k, d), d), k)
  expect_identical(qmqsi(pmqsi(k, d) * (1 + 1e-15), d), k)
  expect_identical(qmqsi(pmqsi(k, d, FALSE, TRUE), d, FALSE, TRUE), k)
  expect_identical(pmqsi(3 - 1e-9, d), pmqsi(3, d))
  expect_identical(dmqsi(c(-1, 2.5, 31, Inf), d), numeric(4L))
  expect_equal(dmqsi(0:30, d, log = TRUE), log(dmqsi(0:30, d)))
  expect_identical(qmqsi(0:1, d), c(0, 30))
  set.seed(1L)
  expect_near(tabulate(rmqsi(1e5, d) + 1, 13L) / 1e5, dmqsi(k, d), 0.005, 1)
  expect_refusal(mqsidist(c(1, 2.5), discrete = TRUE), "whole.*position 2")
})

test_that("draws follow the distribution and the seed", {
  d <- skewed()
  set.seed(1L)
  x <- rmqsi(2e5, d)
  set.seed(1L)
  expect_identical(with_one_thread(rmqsi(1e5, d)), x[1:1e5])
  expect_false(identical(rmqsi(3L, d), rmqsi(3L, d)))
  expect_identical(anyDuplicated(x), 0L)
  expect_gt(ks.test(x, pmqsi, dist = d)$p.value, 0.01)
  expect_identical(lengths(list(rmqsi(0L, d), rmqsi(7:9, d))), c(0L, 3L))
  expect_refusal(rmqsi(-1, d), "`n` must be one number")
})

# The spline is exactly monotone everywhere. Tails and logarithms pass through
# the system's exp() and log(), which need not be, so they may step back by a
# few units in the last place, except under glibc, where they do not.
expect_rising <- function(values, is_exact) {
  is_glibc <- R.version$os == "linux-gnu" && Sys.getenv("NOT_CRAN") == "true"
  if (is_exact || is_glibc) return(expect_false(is.unsorted(values)))
  values <- values[is.finite(values)]
  expect_true(all(cummax(values) - values <= 4 * ulp(values)))
}

test_that("the CDF never steps back, in its tails and where they join", {
  p <- c(0.1, 0.5, 0.9)
  dists <- c(
    lapply(c("normal", "exponential", "cauchy"), function(tails) {
      mqsidist(c(1, 2, 4), p, tails = tails)
    }),
    list(mqsidist(c(1, 2, 4), p, c(-3, 12)), mqsidist(1:3, 0.99 + p / 100))
  )
  for (d in c(dists, list(dist_pool(dists)))) {
    levels <- c(1e-300, 1e-20, 1e-3, 0.01, 0.05, p, 0.99)
    starts <- c(qmqsi(levels, d), qmqsi(levels, d, FALSE), d$x, -2.9, 11.9)
    starts <- starts[is.finite(starts)]
    at <- sort(starts + outer(ulp(starts), -300:300))
    for (log_p in c(FALSE, TRUE)) {
      expect_rising(pmqsi(at, d, TRUE, log_p), FALSE)
      expect_rising(-pmqsi(at, d, FALSE, log_p), FALSE)
    }
    inner <- at[at >= min(d$x) & at <= max(d$x)]
    expect_rising(pmqsi(inner, d), length(d$weight) == 1L)
  }
})
