# Each rule of the fit to a sample has a case that fails without it. The limits
# lie between the figures with the rule and without.
skip_on_cran()

# The Kullback-Leibler divergence from a distribution to fits of its samples.
divergence <- function(quantile, density, n, repeats = 20L,
                       support = c(-Inf, Inf)) {
  set.seed(1L)
  at <- quantile(ppoints(400L))
  mean(replicate(repeats, {
    d <- mqsidist(quantile(runif(n)), support = support)
    mean(log(density(at)) - pmax(dmqsi(at, d, log = TRUE), -30))
  }))
}

divergence_from <- function(name, parameters, ...) {
  of <- function(prefix) {
    function(x) do.call(paste0(prefix, name), c(list(x), parameters))
  }
  divergence(of("q"), of("d"), ...)
}

test_that("a density may end at an edge, on a skewed scale too, or in a pole", {
  expect_lt(divergence_from("unif", NULL, 300L), 0.02)
  expect_lt(divergence(function(p) 1 / (1 - p), function(x) x^-2, 300L), 0.026)
  expect_lt(divergence_from("gamma", 0.3, 300L), 0.07)
})

test_that("the skewed scales serve mild skew, strong skew and a near bound", {
  expect_lt(divergence_from("gamma", 8, 100L, repeats = 40L), 0.0218)
  expect_lt(divergence_from("lnorm", NULL, 60L), 0.05)
  expect_lt(divergence_from("lnorm", c(0, 2), 30L, support = c(0, Inf)), 0.095)
})

test_that("two close values among a few are no pole", {
  expect_lt(dmqsi(1, mqsidist(c(1, 1.01, 1.02, 3, 5))), 1)
})

test_that("the logit scale serves a U, and the long-tailed one a Cauchy", {
  expect_lt(divergence_from("beta", c(0.4, 0.4), 300L), 0.06)
  expect_lt(divergence_from("cauchy", NULL, 200L), 0.09)
})

test_that("a narrow spike does not make the rest of the density rough", {
  set.seed(1L)
  at <- seq(-1.5, 0.5, by = 0.01)
  errors <- replicate(5L, {
    d <- mqsidist(c(rlnorm(800L, 0, 0.6) - 2, rnorm(200L, 1, 0.01)))
    max(abs(dmqsi(at, d) - 0.8 * dlnorm(at + 2, 0, 0.6)))
  })
  expect_lt(mean(errors), 0.13)
})

test_that("two populations are fitted as two normal distributions", {
  set.seed(1L)
  at <- seq(-4, 4, by = 0.02)
  truth <- (dnorm(at, -1.5, 0.5) + dnorm(at, 1.5, 0.5)) / 2
  errors <- replicate(30L, {
    mean((dmqsi(at, mqsidist(rnorm(60L, c(-1.5, 1.5), 0.5))) - truth)^2)
  })
  expect_lt(mean(errors), 1.2e-3)
})

test_that("a peak between the nodes of the quadrature is not believed", {
  set.seed(1L)
  distances <- replicate(10L, distance_from_sample(rlnorm(1000L, 0, 2.5)))
  expect_lt(max(distances), 0.03)
})

test_that("the trough of a U is not softened like a tail", {
  shares <- round(qbeta(ppoints(3000L), 0.3, 0.3), 1L)
  expect_lt(distance_from_sample(shares), 0.01)
})

test_that("a spike at an edge does not spill over it", {
  skip_if_not_installed("MASS")
  expect_lt(distance_from_sample(MASS::UScereal$sodium), 0.15)
  expect_lt(distance_from_sample(MASS::gilgais$c30), 0.06)
})

test_that("copies of a sample count once", {
  set.seed(1L)
  x <- rnorm(60L)
  at <- -20:20 / 10
  expect_equal(dmqsi(at, mqsidist(rep(x, 20L))), dmqsi(at, mqsidist(x)))
})

test_that("intervals from a small sample cover new values as they should", {
  coverage <- function(n, level) {
    set.seed(1L)
    limits <- (1 + c(-level, level)) / 2
    mean(replicate(200L, diff(pnorm(qmqsi(limits, mqsidist(rnorm(n)))))))
  }
  expect_gt(coverage(3L, 0.8), 0.7) # by a longer reach
  expect_near(coverage(8L, 0.8), 0.8, 0.02, 1) # by flattening the log density
  expect_near(coverage(15L, 0.99), 0.99, 0.003, 1) # by softening its tails
})
