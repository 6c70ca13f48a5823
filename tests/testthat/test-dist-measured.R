smoothed <- function(x, p = hub, ...) mqsidist(x, p, smooth = TRUE, ...)

test_that("rounded quantiles lose their stairs", {
  d <- smoothed(round(qlnorm(hub, 3, 0.35)))
  at <- seq(10, 45, by = 0.1)
  expect_identical(sum(diff(sign(diff(dmqsi(at, d)))) != 0), 1L)
  expect_near(dmqsi(at, d), dlnorm(at, 3, 0.35), 0.07)
  expect_output(print(d), "quantiles moved by 0.1[0-9]* on average")
})

test_that("noise is reduced, and exact quantiles barely move", {
  set.seed(1L)
  truth <- qgamma(hub, 3)
  noisy <- replicate(50L, quantile(rgamma(200L, 3), hub, names = FALSE))
  error <- function(d) mean((dmqsi(truth, d) - dgamma(truth, 3))^2)
  expect_lt(error(smoothed(noisy)), error(mqsidist(noisy, hub)) / 3)
  expect_near(qmqsi(hub, smoothed(qnorm(hub))), qnorm(hub), 1e-9)
  for (p in list(hub, ppoints(5000L), 1:4 / 5)) {
    expect_near(qmqsi(p, smoothed(qlnorm(p), p)), qlnorm(p), 0.01)
  }
})

test_that("smoothing has no unit, and `adjust` sets its width", {
  x <- round(qlnorm(hub, 3, 0.35))
  q <- qmqsi(hub, smoothed(x))
  expect_near(qmqsi(hub, smoothed(x / 1e6 + 1)), q / 1e6 + 1, 1e-12)
  expect_near(-qmqsi(1 - hub, smoothed(-x, 1 - hub)), q, 1e-6)
  moved <- function(a) mean(abs(qmqsi(hub, smoothed(x, adjust = a)) - x))
  expect_lt(moved(0.2), moved(1))
})

test_that("bounds, masses on them and a few quantiles are kept", {
  clipped <- pmax(round(qnorm(hub, 4, 6)), 0)
  expect_identical(pmqsi(c(-1e-9, 0), smoothed(clipped)), c(0, 0.25))
  expect_identical(qmqsi(0:1, smoothed(c(0, 1, 2, 2, 5, 9), 0:5 / 5)), c(0, 9))
  near_bound <- c(0.01, 0.02, 5:25)
  expect_gt(qmqsi(0.01, smoothed(near_bound, support = c(0, Inf))), 0)
  expect_identical(qmqsi(1:3 / 4, smoothed(c(1, 2, 9), 1:3 / 4)), c(1, 2, 9))
  counts <- smoothed(qpois(hub, 4), support = c(0, Inf), discrete = TRUE)
  expect_near(dmqsi(0:9, counts), dpois(0:9, 4), 0.02, 1)
})

test_that("smoothed dates print", {
  days <- as.Date("2024-01-01") + round(qgamma(hub, 9))
  expect_output(print(mqsidist(days, hub, smooth = TRUE)), "Smoothed: ")
})
