covers <- function(limits, truth) {
  limits[, "lwr"] <= truth & truth <= limits[, "upr"]
}

test_that("draws from a straight fit have the distribution that lm() gives", {
  few <- cars[seq(1, 50, 6), ]
  f <- smoothfun(dist ~ speed, few, "none", df = 2)
  peer <- lm(dist ~ speed, few)
  slope <- predict(f, c(10, 99), "confidence", deriv = 1)
  expect_near(slope[, -1], rep(confint(peer)[2, ], each = 2), 0.03)
  mean <- predict(peer, data.frame(speed = 15), interval = "confidence")
  expect_near(spline_integral(f, 10, 20, interval = "conf"), 10 * mean, 0.02)
  se <- predict(f, 10, deriv = 1, se.fit = TRUE)$se.fit
  expect_near(se, coef(summary(peer))[2, 2], 0.15)
  set.seed(1)
  t <- (spline_draws(f, 2000)(10, 1) - coef(peer)[2]) / sqrt(vcov(peer)[2, 2])
  expect_gt(ks.test(c(t), "pt", 7)$p.value, 0.01)
})

test_that("the band agrees with the draws, under every option", {
  set.seed(2)
  d <- data.frame(x = runif(90), id = 1:9, z = rnorm(90))
  d$y <- 2 * d$x + d$z / 9 + rnorm(9, 0, 0.2) + rnorm(90, 0, 0.1 + d$x / 5)
  base <- smoothfun(y ~ x, d)
  fits <- list(
    base, update(base, robust = TRUE, variance = "varying"),
    update(base, covariates = ~ d$z, subject = d$id), update(base, tau = 0.9),
    smoothfun(d$x, rpois(90, 5 + 20 * d$x), family = "poisson")
  )
  at <- 1:4 / 5
  for (f in fits) {
    band <- predict(f, at, "confidence")
    drawn <- t(apply(spline_draws(f)(at), 1, quantile, c(0.025, 0.975)))
    expect_near((drawn - band[, -1]) / (band[, 3] - band[, 2]), 0, 0.16, 1)
  }
})

test_that("slopes, areas and peaks are covered", {
  set.seed(3)
  truth <- function(x) dnorm(x, 0.6, 0.2) / 2
  at <- 1:9 / 10
  shares <- rowMeans(replicate(12, {
    x <- runif(60)
    f <- smoothfun(x, truth(x) + rnorm(x, 0, 0.1), "peak")
    slopes <- predict(f, at, "confidence", deriv = 1)
    area <- spline_integral(f, 0.2, 0.8, interval = "confidence")
    top <- spline_extremes(f, interval = "confidence")
    c(
      mean(covers(slopes, truth(at) * (0.6 - at) / 0.04)),
      covers(area, (pnorm(1) - pnorm(-2)) / 2),
      top$x_max_lwr < 0.6 & 0.6 < top$x_max_upr,
      top$x_max_upr - top$x_max_lwr < 0.2
    )
  }))
  expect_true(all(shares > 0.9))
})

test_that("each draw has the shape and the bounds, and runs on to a bound", {
  set.seed(4)
  at <- seq(-20, 60, 0.25)
  rising <- spline_draws(smoothfun(cars, bounds = c(0, 150)), 40)
  expect_true(all(diff(rising(at)) >= 0))
  expect_identical(range(rising(at)), c(0, 150))
  expect_near(rising(25.01), rising(25) + 0.01 * rising(25, 1), 1e-9)
  expect_identical(spline_integral(rising), spline_integral(rising, 4, 25))
  convex <- spline_draws(smoothfun(cars, shape = "convex"), 40)
  expect_true(all(diff(convex(at, 1)) > -1e-9))
  peak <- spline_draws(smoothfun(cars, shape = "peak"), 40)
  turns <- function(y) is.unsorted(-sign(diff(y))[diff(y) != 0])
  expect_false(any(apply(peak(at), 2, turns)))
  expect_output(print(peak), "Draws.*40 curves")
})

test_that("draws use R's random numbers, and limits do not", {
  f <- smoothfun(cars)
  draw <- function(seed) {
    set.seed(seed)
    spline_draws(f, 3)(10)
  }
  expect_identical(draw(1), draw(1))
  expect_false(any(draw(1) == draw(2)))
  seed <- .Random.seed
  area <- spline_integral(f, interval = "confidence")
  expect_identical(.Random.seed, seed)
  runif(1)
  expect_identical(spline_integral(f, interval = "confidence"), area)
})

test_that("limits move little with the data, and are smooth along x", {
  limits <- function(change) {
    f <- smoothfun(cars$speed, cars$dist + c(change, numeric(49)))
    predict(f, seq(6, 20, 0.1), "confidence", deriv = 1)[, -1]
  }
  base <- limits(0)
  expect_near(limits(1e-4), base, 1e-3, scale = 1)
  # The raw quantiles of the draws change their bend at about every third step.
  bends <- sign(diff(base, differences = 2))
  expect_lt(mean(diff(bends) != 0), 0.1)
  flat <- predict(smoothfun(am ~ wt, mtcars), 15:54 / 10, "conf", deriv = 1)
  expect_true(all(flat <= 0))
  set.seed(6)
  x <- 1:200 / 200
  late <- smoothfun(x, 2 * pmax(x - 0.5, 0) + rnorm(x, 0, 0.1))
  expect_lt(max(predict(late, 1:7 / 20, "conf", deriv = 1)[, "lwr"]), 1e-4)
})

test_that("groups have independent draws, and limits of their own", {
  twice <- rbind(cbind(cars, g = "a"), cbind(cars, g = "b"), list(1, 1, "c"))
  expect_caution(f <- smoothfun(dist ~ speed | g, twice), "1 of 3")
  set.seed(5)
  draws <- spline_draws(f, 400)
  expect_named(draws, c("a", "b", "c"))
  expect_null(draws$c)
  expect_lt(abs(cor(c(draws$a(25)), c(draws$b(25)))), 0.15)
  one <- spline_integral(f[["a"]], 5, c(9, 20), interval = "confidence")
  all <- spline_integral(f, 5, c(9, 20), interval = "confidence")
  expect_identical(all[, , "b"], one)
  paired <- spline_integral(f, 5, c(9, 20, 1), TRUE, "confidence")
  expect_identical(unname(paired), unname(rbind(one, NA)))
  steepest <- spline_extremes(f, deriv = 1, interval = "confidence")
  expect_identical(is.na(steepest$max_upr), c(FALSE, FALSE, TRUE))
})

test_that("limits are in the user's units, on log scales and dates", {
  f <- smoothfun(conc ~ time, Indometh, log = "xy")
  g <- smoothfun(log(conc) ~ log(time), Indometh)
  top <- spline_extremes(f, 1, 4, interval = "confidence")
  logged <- spline_extremes(g, 0, log(4), interval = "confidence")
  expect_relative(unlist(top), exp(unlist(logged)), 1e-3)
  dated <- smoothfun(as.Date("2024-01-01") + cars$speed, cars$dist)
  steepest <- spline_extremes(dated, deriv = 1, interval = "confidence")
  expect_s3_class(steepest$x_max_lwr, "Date")
  tail <- smoothfun(conc ~ time, Indometh, extrapolate = "exponential")
  area <- spline_integral(tail, 8, Inf, interval = "confidence")
  expect_false(is.unsorted(c(0, area[c(2, 1, 3)])))
})

test_that("spline_draws() refuses what it cannot draw from", {
  f <- smoothfun(cars)
  expect_caution(predict(f, 9, "conf", 0.9999, deriv = 1), "too few")
  expect_refusal(spline_draws(mqsifun(1:4)), "smoothfun")
  expect_refusal(spline_draws(smoothfun(cars), 0), "`n` must")
  expect_refusal(spline_draws(smoothfun(cars), 2.5), "whole number")
  expect_refusal(spline_draws(smoothfun(cars), 1e9), "fewer")
})

test_that("a request for too many limits is refused before any is found", {
  f <- smoothfun(1:5, outer(c(1, 3, 2, 5, 4), 1:1000))
  many <- seq_len(1e6)
  expect_refusal(spline_inverse(f, many, interval = "conf"), "request for 3e")
  expect_refusal(
    spline_integral(f, 0, many, interval = "conf"), "request for 3e"
  )
})
