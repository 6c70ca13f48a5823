test_that("the generics agree with lm() and glm() on a straight fit", {
  data <- transform(cars, w = c(0, 1:49), dist = replace(dist, 7, NA))
  f <- smoothfun(dist ~ speed, data, weights = w, df = 2)
  peer <- lm(dist ~ speed, data, weights = w)
  for (generic in c(nobs, deviance, df.residual, sigma)) {
    expect_equal(generic(f), generic(peer), tolerance = 1e-6)
  }
  expect_identical(weights(f), replace(data$w, 7, 0))
  expect_identical(sigma(f, c(5, 99)), rep(sigma(f), 2))
  counts <- smoothfun(dist ~ speed, cars, family = "poisson")
  expected <- sum(poisson()$dev.resids(cars$dist, fitted(counts), 1))
  expect_equal(deviance(counts), expected)
})

test_that("update() gives the fit that smoothfun() would", {
  same <- function(a, b) {
    expect_identical(predict(a, interval = "c"), predict(b, interval = "c"))
    expect_identical(capture.output(summary(a)), capture.output(summary(b)))
  }
  data <- CO2[c(84:43, 1:42), ]
  fit <- function(...) {
    smoothfun(
      uptake ~ conc | Type, data, weights = sqrt(conc), covariates = ~Treatment,
      ...
    )
  }
  f <- fit(subject = Plant, tau = c(0.2, 0.8))
  same(update(f, tau = NULL, log = "x"), fit(subject = Plant, log = "x"))
  same(update(f, subject = NULL), fit(tau = c(0.2, 0.8)))
  same(update(smoothfun(cars), weights = 1:50), smoothfun(cars, weights = 1:50))
  day <- as.Date("2024-01-01") + 1:9
  y <- cbind(a = sqrt(1:9), b = sin(1:9))
  same(update(smoothfun(day, y), shape = "none"), smoothfun(day, y, "none"))
  expect_refusal(update(f, data = CO2), "call smoothfun")
  expect_refusal(update(f, . ~ .), "named options")
  unlike <- c(smoothfun(cars), smoothfun(cars, df = 3))
  expect_refusal(update(unlike, robust = TRUE), "different options")
})

test_that("a smooth keeps nothing of its caller", {
  size <- function(ballast) {
    force(ballast)
    f <- smoothfun(mpg ~ hp, mtcars, covariates = ~ poly(wt, 2), subject = cyl)
    length(serialize(environment(f)$fit, NULL))
  }
  expect_identical(size(numeric(1e4)), size(0))
})

test_that("summary() names the option that the residuals call for", {
  set.seed(1)
  x <- runif(200)
  said <- function(noise, ...) {
    paste(capture.output(summary(smoothfun(x, x + noise, ...))), collapse = " ")
  }
  fan <- rnorm(x, 0, 0.02 + x / 5)
  wild <- replace(rnorm(x, 0, 0.1), 1:4, 1)
  expect_match(said(fan), "variance = \"varying\"")
  expect_no_advice <- function(text, word) expect_false(grepl(word, text))
  expect_no_advice(said(fan), "robust")
  expect_no_advice(said(fan, variance = "varying"), "Try")
  expect_match(said(wild), "robust = TRUE")
  expect_no_advice(said(wild), "varying")
  expect_no_advice(said(wild, robust = TRUE), "Try")
  id <- rep(1:20, each = 10)
  repeated <- rnorm(20, 0, 0.1)[id] + rnorm(x, 0, 0.1)
  expect_match(said(repeated), "correlated")
  expect_no_advice(said(repeated, subject = id), "correlated")
  slopes <- (1:10 - 5.5) * repeated
  expect_match(said(slopes, subject = id), "still correlated")
  series <- stats::filter(rnorm(x, 0, 0.05), 0.6, "recursive")[rank(x)]
  expect_match(said(series), "correlated")
  alarms <- replicate(100, {
    any(summary(smoothfun(1:40 / 9 + rnorm(40)))$checks < 0.01)
  })
  expect_lte(mean(alarms), 0.05)
})

test_that("a smooth saved in format 4 answers as it did", {
  cases <- readRDS(test_path("fixtures", "format-4-smooth.rds"))
  for (case in cases) {
    answers <- lapply(case$questions, eval, case["f"], environment())
    expect_equal(answers, case$answers, tolerance = 1e-6)
  }
})

test_that("a damaged record is refused", {
  f <- smoothfun(mpg ~ hp, mtcars, covariates = ~wt, subject = cyl, tau = 0.5)
  damaged <- function(path, value = 1) {
    copy <- unserialize(serialize(f, NULL))
    environment(copy)$fit$model$smooths[[1L]][[path]] <- value
    copy
  }
  for (path in list("se", "log_spread", c("effects", "covariance"))) {
    expect_refusal(predict(damaged(path), interval = "confidence"), "damaged")
  }
  expect_refusal(spline_draws(damaged(c("data", "subject"), 1:32)), "damaged")
  expect_refusal(spline_draws(damaged(c("settings", "family"))), "damaged")
})
