test_that("bands cover the truth and new points at about their level", {
  set.seed(1)
  truth <- function(x) pnorm(x, 0.5, 0.2)
  at <- 1:19 / 20
  holds <- function(band, y) mean(band[, "lwr"] <= y & y <= band[, "upr"])
  shares <- rowMeans(replicate(40, {
    x <- runif(80)
    f <- smoothfun(x, truth(x) + rnorm(x, 0, 0.1), "increasing")
    new <- truth(at) + rnorm(at, 0, 0.1)
    c(
      holds(predict(f, at, "confidence"), truth(at)),
      holds(predict(f, at, "prediction", level = 0.8), new),
      holds(spline_inverse(f, truth(at), interval = "confidence"), at)
    )
  }))
  expect_near(shares, c(0.96, 0.81, 0.96), 0.04, scale = 1)
})

test_that("a straight fit has the intervals of lm() at the ends", {
  f <- smoothfun(dist ~ speed, cars, df = 2)
  ends <- data.frame(speed = c(4, 25))
  for (interval in c("confidence", "prediction")) {
    ours <- predict(f, ends, interval, level = 0.9, se.fit = TRUE)
    peer <- predict(
      lm(dist ~ speed, cars), ends,
      interval = interval, level = 0.9, se.fit = TRUE
    )
    expect_equal(ours, peer, tolerance = 1e-6, ignore_attr = TRUE)
    expect_identical(colnames(ours$fit), c("fit", "lwr", "upr"))
  }
})

test_that("a rough fit has the standard errors of smooth.spline()", {
  set.seed(4)
  y <- rnorm(60)
  ours <- predict(smoothfun(y, shape = "none", df = 16), se.fit = TRUE)
  leverage <- smooth.spline(y, df = 16)$lev
  expect_relative(ours$se.fit / ours$residual.scale, sqrt(leverage), 0.12)
})

test_that("three doses of many trials give a useful band", {
  dead <- c(20, 100, 180)
  f <- smoothfun(1:3, cbind(dead, 200 - dead), family = "binomial")
  expect_near(predict(f, 2, "confidence"), 0.5, 0.2, scale = 1)
})

test_that("a band keeps the direction and bounds, and holds the fit", {
  f <- smoothfun(am ~ wt, mtcars, family = "binomial")
  band <- predict(f, seq(-2, 9, 0.01), "confidence")
  expect_true(all(diff(band) <= 0 & band[-1, ] >= 0 & band[-1, ] <= 1))
  expect_true(all(band[, "lwr"] < band[, "upr"]))
  free <- predict(smoothfun(mpg ~ hp, mtcars), c(335, 1e3, 1e4), "confidence")
  expect_false(is.unsorted(free[, "upr"] - free[, "lwr"]))
})

test_that("a new count has limits that can be observed", {
  set.seed(2)
  f <- smoothfun(1:500, rpois(500, 1:500 / 25), family = "poisson")
  band <- predict(f, 250, "prediction")
  expect_near(band[2:3], qpois(c(0.025, 0.975), 10), 1, scale = 1)
  expect_identical(band[2:3] %% 1, c(0, 0))
  expect_lt(diff(predict(f, 250, "prediction", weights = 100)[2:3]), 2)
  manual <- smoothfun(am ~ wt, mtcars, family = "binomial")
  expect_true(all(predict(manual, 1:60 / 10, "prediction")[, 2:3] %in% 0:1))
})

test_that("a prediction limit may pass a bound that the data pass", {
  set.seed(3)
  y <- pmax(1:100 - 50, 0) + rnorm(100)
  f <- smoothfun(y, bounds = c(0, Inf))
  expect_lt(predict(f, 10, "prediction")[, "lwr"], -1)
  g <- smoothfun(abs(y), bounds = c(0, Inf))
  expect_identical(predict(g, 10, "prediction")[2], 0)
})

test_that("the limits of an inverse are where the band meets the level", {
  rising <- smoothfun(density ~ conc, DNase)
  falling <- smoothfun(mpg ~ wt, mtcars)
  x <- spline_inverse(rising, 1, interval = "prediction")
  band <- predict(rising, x[2:3], "prediction")
  expect_near(c(band[1, "upr"], band[2, "lwr"]), 1, 1e-9)
  x <- spline_inverse(falling, 20, interval = "confidence", level = 0.5)
  band <- predict(falling, x[2:3], "confidence", level = 0.5)
  expect_near(c(band[1, "lwr"], band[2, "upr"]), 20, 1e-9)
  peak <- smoothfun(conc ~ Time, Theoph, "peak")
  first <- spline_inverse(peak, 5, "first", "confidence")
  last <- spline_inverse(peak, 5, "last", "confidence")
  expect_false(is.unsorted(c(first[c(2, 1, 3)], 1, last[c(2, 1, 3)], 12)))
})

test_that("an inverse limit is infinite where the band never leaves y", {
  f <- smoothfun(am ~ wt, mtcars, family = "binomial")
  x <- spline_inverse(f, c(0.01, 2, NA), interval = "confidence")
  expect_identical(x[1, ][["upr"]], Inf)
  expect_true(is.finite(x[1, "lwr"]) && all(is.na(x[2:3, ])))
})

test_that("many curves give an array, rows a matrix, and dates a data frame", {
  f <- smoothfun(density ~ conc | Run, DNase)
  one <- f[["2"]]
  expect_identical(predict(f, 1:2, "conf")[, , "2"], predict(one, 1:2, "conf"))
  expect_identical(
    spline_inverse(f, 1:2 / 2, interval = "pred")[, , "2"],
    spline_inverse(one, 1:2 / 2, interval = "pred")
  )
  expect_identical(
    predict(f, newdata = data.frame(conc = 1:2, Run = 2), interval = "conf"),
    predict(one, 1:2, "conf")
  )
  dated <- smoothfun(as.Date("2024-01-01") + cars$speed, cars$dist)
  limits <- spline_inverse(dated, 40, interval = "confidence")
  expect_true(all(vapply(limits, inherits, NA, "Date")))
})

test_that("predict() takes deriv third as any fit does, and checks the rest", {
  f <- smoothfun(dist ~ speed, cars)
  expect_identical(predict(f, 10, 1), f(10, 1))
  expect_identical(predict(f), fitted(f))
  expect_refusal(predict(f, 10, "prediction", deriv = 1), "`deriv` must be 0")
  expect_refusal(predict(f, 10, "confidence", level = 95), "such as 0.95")
  expect_identical(predict(f, 10, type = "response"), f(10))
  expect_refusal(predict(f, 10, type = "link"), "\"response\"")
  expect_refusal(predict(f, 10, terms = 1), "takes only")
  expect_caution(predict(f, 10, level = 0.9), "`level` is ignored")
  expect_caution(predict(f, 10, "conf", weights = 2), "`weights` is ignored")
  expect_refusal(predict(f, 1:3, "pred", weights = 1:2), "each of the 3")
})

test_that("plot() makes room for the data and the band", {
  grDevices::pdf(NULL)
  on.exit(grDevices::dev.off())
  f <- smoothfun(dist ~ speed, cars)
  plot(f, interval = "none")
  expect_true(par("usr")[4] > 120 && par("usr")[3] > -10)
  plot(f, interval = "prediction")
  expect_lt(par("usr")[3], -25)
  expect_silent(plot(f, log = "xy"))
  plot(f, deriv = 1)
  expect_lt(par("usr")[4], 20)
})

test_that("both ggplot2 routes draw the fit and its band", {
  skip_if_not_installed("ggplot2")
  f <- smoothfun(dist ~ speed, cars, "convex", weights = speed)
  base <- ggplot2::ggplot(cars, ggplot2::aes(speed, dist, weight = speed))
  shape <- list(shape = "convex")
  layers <- list(
    geom_mqsi(fitter = smoothfun, fitter.args = shape),
    ggplot2::geom_smooth(
      method = smoothfun, formula = y ~ x, method.args = shape
    )
  )
  for (layer in layers) {
    expect_s3_class(layer$geom, "GeomSmooth")
    drawn <- ggplot2::layer_data(base + layer)
    band <- as.matrix(drawn[c("y", "ymin", "ymax")])
    expect_near(band, predict(f, drawn$x, "confidence"), 1e-9)
  }
})

test_that("geom_mqsi() draws each centile, and keeps the order of the rows", {
  skip_if_not_installed("ggplot2")
  options <- list(tau = c(0.2, 0.8), subject = mtcars$cyl, robust = TRUE)
  f <- do.call(smoothfun, c(list(mtcars$hp, mtcars$mpg), options))
  drawn <- ggplot2::layer_data(
    ggplot2::ggplot(mtcars, ggplot2::aes(hp, mpg)) +
      geom_mqsi(fitter = smoothfun, fitter.args = options)
  )
  lines <- split(drawn, drawn$group)
  expect_length(lines, 2)
  for (k in 1:2) expect_near(lines[[k]]$y, f[[k]](lines[[k]]$x), 1e-9)
})

test_that("a smooth saved in format 3 has its curves, bands and rows", {
  saved <- readRDS(test_path("fixtures", "format-3-smooth.rds"))
  expect_equal(predict(saved$fit, interval = "prediction"), saved$band)
  expect_equal(residuals(saved$fit), saved$residuals)
  expect_equal(summary(saved$fit)$curves, saved$curves)
  first <- saved$fit[[1L]]
  beyond <- predict(first, 2 * max(knots(first)), "confidence")
  expect_lt(beyond[, "lwr"], beyond[, "upr"])
  expect_refusal(spline_draws(first), "Refit")
  expect_refusal(spline_integral(first, interval = "confidence"), "Refit")
  expect_refusal(update(first, shape = "none"), "Refit")
})

test_that("bands cover with five points, and beyond the data", {
  set.seed(5)
  at <- c(1:5, 7)
  holds <- rowMeans(replicate(150, {
    f <- smoothfun(1:5 + rnorm(5, 0, 0.5), shape = "increasing")
    band <- predict(f, at, "confidence")
    band[, "lwr"] <= at & at <= band[, "upr"]
  }))
  expect_gt(mean(holds[1:5]), 0.91)
  expect_gt(holds[6], 0.9)
})

test_that("beyond the data a band widens until it meets a bound", {
  set.seed(6)
  x <- rep(1:6, 3)
  f <- smoothfun(x, 10 - x + rnorm(x, 0, 0.1), bounds = c(0, Inf))
  band <- predict(f, c(6, 7, 99), "confidence")
  expect_true(band[2, "lwr"] > 2 && band[2, "lwr"] < 3)
  expect_identical(band[[3, "lwr"]], 0)
  expect_identical(band[3, "fit"], band[1, "fit"])
})

test_that("prediction limits contain confidence limits everywhere", {
  fits <- list(
    smoothfun(cars), smoothfun(cars, shape = "peak", bounds = c(0, 99)),
    smoothfun(cars, family = "poisson"), smoothfun(cars, variance = "varying")
  )
  for (f in fits) {
    inner <- predict(f, -20:80, "confidence")
    outer <- predict(f, -20:80, "prediction")
    expect_true(all(outer[, 2] <= inner[, 2] & inner[, 3] <= outer[, 3]))
  }
})

test_that("a band follows the rule that is given beyond the data", {
  band <- function(rule) {
    f <- smoothfun(conc ~ time, Indometh, extrapolate = rule)
    unname(predict(f, c(8, 12), "confidence"))
  }
  level <- band("constant")
  expect_identical(level[2, ], level[1, ])
  expect_identical(band(0)[2, ], c(0, 0, 0))
  expect_true(all(is.na(band("na")[2, ])))
  reach <- function(limits) limits[2, -1] - limits[2, 1]
  expect_near(reach(band("exponential")), reach(band("linear")), 1e-9)
})

test_that("each new observation may have its own weight", {
  f <- smoothfun(dist ~ speed, cars, weights = 1 / speed)
  both <- predict(f, c(10, 20), "prediction", weights = c(1, 0.1))
  expect_identical(both[2, ], predict(f, 20, "prediction", weights = 0.1)[1, ])
  x <- spline_inverse(f, c(30, 50), "only", "prediction", weights = c(1, 0.1))
  band <- predict(f, x[, "lwr"], "prediction", weights = c(1, 0.1))
  expect_near(band[, "upr"], c(30, 50), 1e-9)
})
