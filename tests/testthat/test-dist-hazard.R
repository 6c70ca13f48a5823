test_that("the hazard is the density over the probability that is left", {
  d <- mqsidist(qnorm(hub), hub)
  at <- c(-3, 0, 2, 50)
  expected <- dnorm(at, log = TRUE) - pnorm(-at, log.p = TRUE)
  expect_near(hmqsi(at, d, log = TRUE), expected, 1e-4, 1)
  flat <- mqsidist(0:1, 0:1)
  expect_equal(hmqsi(c(-1, 0.75, 1, 2, NA), flat), c(0, 4, Inf, Inf, NA))
})

test_that("a discrete hazard is a conditional probability", {
  d <- mqsidist(table(discoveries), support = c(0, 12), discrete = TRUE)
  left <- pmqsi(-1:11, d, lower.tail = FALSE)
  expect_equal(hmqsi(0:12, d), dmqsi(0:12, d) / left)
})

test_that("many distributions give a column each, or are paired", {
  d <- mqsidist(cbind(a = qexp(hub), b = qexp(hub, 3)), hub, c(0, Inf))
  columns <- hmqsi(1:2 / 4, d, paired = FALSE)
  expect_near(columns, cbind(a = c(1, 1), b = 3), 0.01)
  paired <- hmqsi(c(b = 0.5, a = 1), d, paired = TRUE)
  expect_equal(paired, c(a = 1, b = 3), tolerance = 0.01)
})
