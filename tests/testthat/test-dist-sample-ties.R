# What repeated values mean: rounding, heaps, copies and point masses.
rounded <- function(x, step) step * round(x / step)

# The greatest error of the density of ages, over its peak.
age_error <- function(told, ...) {
  at <- seq(12, 70, by = 0.1)
  max(abs(dmqsi(at, mqsidist(told, ...)) - dgamma(at, 9, 0.25))) / 0.035
}

test_that("rounding of any mixture leaves no comb and no mass", {
  set.seed(1L)
  ages <- rgamma(2e4, 9, 0.25)
  mixed <- function(steps, p) rounded(ages, sample(steps, 2e4, TRUE, p))
  told <- list(
    mixed(c(1, 5), c(0.85, 0.15)), mixed(c(1, 5), c(0.05, 0.95)),
    mixed(c(1, 5, 10), c(5, 3, 2)), mixed(c(0.1, 3), c(0.003, 0.997)),
    mixed(c(1e-9, 4), c(0.2, 0.8)), exp(rounded(log(ages), 0.1)),
    signif(2.5 * ages, 2L) / 2.5
  )
  for (x in told) {
    expect_lt(age_error(x), 0.05)
    expect_length(masses(x), 0L)
  }
  expect_equal(inferred(told[[2L]])$resolution, 5)
  expect_output(print(mqsidist(told[[1L]])), "Resolution: 1, heaps 5 apart")
})

test_that("top codes, zeros and spikes are masses, on a grid too", {
  set.seed(2L)
  ages <- round(rgamma(3000L, 9, 0.25))
  expect_identical(masses(pmin(ages, 65)), 65)
  expect_identical(masses(pmin(c(ages, numeric(900L)), 65)), c(0, 65))
  spiked <- summary(mqsidist(c(ages, rep(33, 1000L))))$masses
  expect_identical(spiked$x, 33)
  expect_relative(spiked$probability, 0.25, 0.03)
  # Too large a jump for any continuous CDF, although the rest are copies.
  copies <- rep(rnorm(40L), rpois(40L, 20))
  expect_identical(masses(c(copies, rep(0.3, 90L))), 0.3)
})

test_that("excess zeros in rounded data are a mass, and a steep decay is not", {
  wet <- ceiling(10 * qexp(ppoints(600L), 2)) / 10
  expect_identical(qmqsi(c(0, 0.39), mqsidist(c(numeric(400L), wet))), c(0, 0))
  expect_identical(masses(-c(numeric(400L), wet)), 0)
  expect_length(masses(floor(qexp(ppoints(5000L), 1.2))), 0L)
})

test_that("computed zeros are one mass, but values at a pole are not", {
  zeros <- 1e-16 * qnorm(ppoints(50L))
  found <- masses(c(qnorm(ppoints(200L), 1), zeros))
  expect_near(found, 0, 1e-15, 1)
  expect_length(found, 1L)
  expect_length(masses(qgamma(ppoints(200L), 0.08)), 0L)
})

test_that("of too many masses, the heaviest are kept", {
  set.seed(3L)
  places <- runif(70L)
  x <- c(runif(4000L), rep(places, rep(c(30L, 60L), c(7L, 63L))))
  expect_length(masses(x), 63L)
  expect_gt(sum(masses(x) %in% places[-(1:7)]), 59L)
})

test_that("repeated measures count for less, off a grid and on one", {
  set.seed(4L)
  subjects <- rgamma(400L, 9, 0.25)
  visits <- 1L + rpois(400L, 4)
  kish <- sum(visits)^2 / sum(visits^2)
  expect_equal(inferred(rep(subjects, visits))$effective_size, kish)
  expect_length(masses(rep(subjects, visits)), 0L)
  on_grid <- rep(round(subjects), visits)
  expect_lt(inferred(on_grid)$effective_size, 0.6 * length(on_grid))
  expect_output(print(mqsidist(on_grid)), "size: .*, as some ties look like")
  expect_equal(inferred(round(subjects))$effective_size, 400)
})

test_that("real columns that were fitted wrongly hold", {
  skip_if_not_installed("MASS")
  skip_if_not_installed("survival")
  creatinine <- mqsidist(survival::mgus2$creat)
  expect_relative(dmqsi(0.95, creatinine), dmqsi(1, creatinine), 0.1)
  expect_lt(dmqsi(10.4, mqsidist(survival::cgd$weight)), 0.03)
  expect_relative(mean(mqsidist(MASS::Boston$zn)), 11.4, 0.1)
  expect_identical(masses(MASS::Boston$medv), 50)
  expect_output(print(mqsidist(MASS::Boston$medv)), "Masses at 50")
})

test_that("a nudge, a shift or a stray value hardly moves a column's fit", {
  skip_if_not_installed("MASS")
  columns <- list(
    iris$Petal.Width, esoph$ncontrols, MASS::Boston$black, MASS::cats$Bwt,
    MASS::quine$Days, MASS::epil$lage
  )
  for (x in columns) {
    values <- sort(unique(x))
    at <- values[-1L] - diff(values) / 2
    p <- pmqsi(at, mqsidist(x))
    expect_near(pmqsi(at + 273.15, mqsidist(x + 273.15)), p, 1e-6, 1)
    for (nudge in min(diff(values)) * c(1e-3, 0.1)) {
      nudged <- replace(x, 1L, x[1L] + nudge)
      expect_near(pmqsi(at, mqsidist(nudged)), p, 0.015, 1)
    }
  }
})

test_that("a pair of rounded values still ties when one is a little off", {
  x <- c(1, 2, 2, 2, 3, 3, 4, 4, 4, 6, 7, 7)
  off <- replace(x, 6L, 3.001)
  expect_equal(pmqsi(0:8, mqsidist(off)), pmqsi(0:8, mqsidist(x)))
})

test_that("a cluster parts from the rest gradually", {
  set.seed(5L)
  bulk <- rnorm(60L)
  cluster <- runif(12L, 0, 0.5)
  p <- vapply(seq(5.2, 7, by = 0.1), function(place) {
    pmqsi(place + 0.1, mqsidist(c(bulk, place + cluster)))
  }, 0)
  expect_lt(max(abs(diff(p))), 5e-4)
})

test_that("the mean stays within a standard error of the sample's", {
  set.seed(6L)
  errors <- replicate(20L, {
    x <- rlnorm(15L, 0, 1.5)
    (mean(mqsidist(x, support = c(0, Inf))) - mean(x)) / sd(x) * sqrt(15)
  })
  expect_lt(max(abs(errors)), 1.05)
})

test_that("`resolution` and `masses` override what is inferred", {
  x <- faithful$waiting
  expect_equal(inferred(x)$resolution, 1)
  expect_output(print(mqsidist(x, resolution = 5)), "Resolution: 5$")
  expect_lt(inferred(x, resolution = 0)$effective_size, 51)
  sevens <- mqsidist(rep(7, 30L), resolution = 2)
  expect_equal(median(sevens), 7)
  expect_lt(pmqsi(6, sevens), 0.1)
  expect_gt(pmqsi(6.5, sevens), 0.15)
  days <- as.Date("2025-01-01") + 7 * x
  week <- as.difftime(1, units = "weeks")
  expect_equal(inferred(days, resolution = week)$resolution, 7)
  expect_identical(masses(x, masses = 78), 78)
  expect_identical(masses(c(0.1 + 0.2, 1:9), masses = 0.3), 0.1 + 0.2)
  rain <- c(numeric(40L), qexp(ppoints(60L)))
  expect_length(masses(rain, masses = numeric()), 0L)
  expect_length(masses(c(0, 0, 1, 1), masses = numeric()), 0L)
})

test_that("`adjust` makes the density smoother or rougher, without a jump", {
  at <- seq(1.5, 5.2, by = 0.01)
  density <- function(a) dmqsi(at, mqsidist(faithful$eruptions, adjust = a))
  roughness <- colSums(diff(vapply(c(0.3, 0.6, 1, 2, 4), density, at))^2)
  expect_false(is.unsorted(rev(roughness), strictly = TRUE))
  expect_near(density(1 + 1e-6), density(1), 2e-3)
  expect_output(print(mqsidist(precip, adjust = 2)), "adjust = 2")
})

test_that("`weight_type` says what weights mean, and one weight does not", {
  set.seed(7L)
  x <- round(rlnorm(500L, 10, 0.7), -2L)
  w <- pmax(2, round(rlnorm(500L, 4, 1.2)))
  kish <- sum(w)^2 / sum(w^2)
  expect_identical(inferred(x, weights = replace(w, 1L, 1))$weight_type, 2)
  untied <- x + 100 * runif(500L)
  expect_equal(inferred(untied, weights = w)$effective_size, kish)
  expect_equal(
    pmqsi(x, mqsidist(x, weights = w, weight_type = "frequency")),
    pmqsi(x, mqsidist(rep(x, w)))
  )
  sampled <- function(w) mqsidist(1:9, weights = w, weight_type = "sampling")
  expect_equal(dmqsi(1:9, sampled(1:9)), dmqsi(1:9, sampled(1:9 / 7)))
  expect_output(print(sampled(1:9)), "Weights: sampling\nEffective .*: 7")
  dominated <- mqsidist(c(6, 5.7), weights = c(1e6 + 0.5, 1))
  expect_gt(dmqsi(5.7, dominated), 0)
  expect_near(median(dominated), 6, 0.01, 1)
})

test_that("heavy weights make no needle, and populations no mass", {
  set.seed(10L)
  peaks <- replicate(15L, {
    x <- rgamma(500L, 3) # drawn in proportion to size, from a gamma of shape 2
    max(dmqsi(c(x, min(x) + 1e-3), mqsidist(x, weights = 1 / x)))
  })
  expect_lt(max(peaks), 1.5 * dgamma(1, 2))
  people <- ceiling(qlnorm(ppoints(200L), 3, 2))
  expect_length(masses(rnorm(200L), weights = people), 0L)
})

test_that("the default tails mean the same when they are typed", {
  expect_identical(mqsidist(precip, tails = "normal"), mqsidist(precip))
  heavy <- mqsidist(precip, tails = c("normal", "cauchy"))
  expect_relative(pmqsi(-5, heavy), pmqsi(-5, mqsidist(precip)), 0.01)
  expect_identical(mean(heavy), Inf)
})

test_that("an override that cannot apply is refused", {
  expect_refusal(mqsidist(1:9, adjust = 0), "`adjust` must be one number")
  expect_refusal(mqsidist(1:9, resolution = -1), "`resolution` must be one")
  expect_refusal(mqsidist(1:9, resolution = Sys.Date()), "`resolution` must")
  expect_refusal(mqsidist(1:9, masses = c(1, 20)), "values of `x`.*position 2")
  expect_refusal(mqsidist(1:99, masses = 1:64), "can name 63")
  expect_refusal(mqsidist(1:3, 1:3 / 4, masses = 1), "apply to quantiles")
  expect_refusal(mqsidist(1:3, 1:3 / 4, adjust = 2), "apply to quantiles")
  expect_refusal(mqsidist(1:9, resolution = 2, discrete = TRUE), "whole")
  bins <- hist(precip, plot = FALSE)
  expect_refusal(mqsidist(bins, resolution = 1), "histogram")
  expect_refusal(mqsidist(1:9, smooth = TRUE), "`smooth` is for quantiles")
})

test_that("lumping a large rounded sample makes no copies of it", {
  set.seed(8L)
  expect_gt(inferred(round(rnorm(2e5), 3L))$effective_size, 1.8e5)
})

test_that("masses keep the CDF of counts, and three of them are no grid", {
  set.seed(9L)
  visits <- c(numeric(3000L), 1 + rgeom(2000L, 0.4))
  expect_near(pmqsi(0:3 + 0.5, mqsidist(visits)), ecdf(visits)(0:3), 0.015, 1)
  clipped <- c(runif(200L, -1, 1), rep(c(-1, 0, 0.9, 1), c(30L, 60L, 2L, 50L)))
  expect_identical(masses(clipped), c(-1, 0, 1))
})

test_that("ties with noise in their last digits are still ties", {
  set.seed(1L)
  columns <- list(
    quakes$mag, iris$Petal.Width, rep(rnorm(40L), each = 12L),
    round(5 * rnorm(3e4))
  )
  for (x in columns) {
    blurred <- x + 1e-4 * min(diff(sort(unique(x)))) * runif(length(x), -1, 1)
    at <- seq(min(x), max(x), length.out = 200L)[2:199]
    expect_near(dmqsi(at, mqsidist(blurred)), dmqsi(at, mqsidist(x)), 0.02)
  }
})

test_that("narrow populations are not taken for blurred ties", {
  set.seed(1L)
  samples <- list(
    c(rnorm(20L), runif(9L, 1e5, 1e6)), rnorm(200L) + 1e5 * 0:4,
    c(rnorm(300L) + 1e4 * 0:2, rnorm(100L, 4e4, 1e3))
  )
  for (x in samples) {
    fitted <- diff(pmqsi(c(-1, 1), mqsidist(x)))
    expect_lt(abs(fitted / mean(abs(x) < 1) - 1), 0.3)
  }
})
