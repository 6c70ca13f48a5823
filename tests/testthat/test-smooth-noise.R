test_that("a robust fit ignores outliers of any size, and says which", {
  set.seed(1)
  x <- runif(120)
  clean <- plogis(10 * x - 5) + rnorm(x, 0, 0.03)
  bad <- c(1:9, which.max(x))
  for (size in c(1, 1e4, 1e30)) {
    f <- smoothfun(x, replace(clean, bad, -size), "increasing", robust = TRUE)
    expect_near(f(x), plogis(10 * x - 5), 0.04)
    expect_setequal(which(weights(f) < 0.05), bad)
    expect_near(sigma(f), 0.03, 0.4)
  }
  plain <- smoothfun(x, clean)
  expect_near(update(plain, robust = TRUE)(x), plain(x), 0.02)
})

test_that("it withstands 25% outliers, and keeps a far point that fits", {
  set.seed(2)
  x <- runif(200)
  y <- x + rnorm(x, 0, 0.01) + (seq_along(x) <= 50) * runif(x, 1, 2)
  expect_near(smoothfun(x, y, robust = TRUE)(x), x, 0.02)
  x <- c(runif(30), 1e3)
  f <- smoothfun(x, x + rnorm(x, 0, 0.1), robust = TRUE)
  expect_gt(weights(f)[31], 0.5)
})

test_that("a robust fit does not bend to an outlier at either end", {
  set.seed(1)
  x <- 1:24 / 24
  y <- plogis(8 * x - 4) + rnorm(x, 0, 0.02)
  for (end in c(1, 24)) for (size in c(0.5, 5)) {
    spoilt <- replace(y, end, y[end] + size * sign(end - 2))
    f <- smoothfun(x, spoilt, "increasing", robust = TRUE)
    expect_near(f(x), plogis(8 * x - 4), 0.06)
  }
})

test_that("the limits of centiles count the subjects, and a long tail", {
  set.seed(8)
  holds <- function(f, truth) {
    limits <- predict(f, 0.5, "confidence")
    limits[, "lwr"] < truth & truth < limits[, "upr"]
  }
  x <- rep(1:6 / 6, 15)
  id <- gl(15, 6)
  shares <- rowMeans(replicate(30, {
    y <- x + rnorm(15)[id] + rnorm(x, 0, 0.1)
    c(
      holds(smoothfun(x, y, tau = 0.1, subject = id), 0.5 + qnorm(0.1)),
      holds(smoothfun(x, x + rexp(x), tau = 0.95), 0.5 + qexp(0.95))
    )
  }))
  expect_gt(min(shares), 0.86)
})

test_that("a varying spread is found, and all limits use it", {
  set.seed(3)
  x <- runif(1500)
  spread <- function(x) exp(6 * x - 7)
  f <- smoothfun(x, rnorm(x, x, spread(x)), "increasing", variance = "varying")
  at <- 1:9 / 10
  expect_relative(sigma(f, at), spread(at), 0.15)
  expect_identical(sigma(f, c(2, NA)), c(sigma(f, max(x)), NA))
  expect_equal(sigma(f), sqrt(mean(sigma(f, x)^2)))
  width <- function(...) drop(predict(f, ...) %*% c(0, -1, 1))
  expect_relative(width(at, "prediction"), 3.92 * spread(at), 0.15)
  expect_gt(width(0.9, "confidence"), 20 * width(0.1, "confidence"))
  expect_lt(diff(predict(f, c(0.9, 1), "prediction")[, "lwr"]), 0)
})

test_that("centiles of skewed noise are found, in shape and in order", {
  set.seed(4)
  x <- runif(2000, 0, 5)
  tau <- c(0.5, 0.1, 0.9)
  y <- 20 * exp(-x / 3 + rnorm(x, 0, 0.4))
  f <- smoothfun(x, y, c("decreasing", "convex"), tau = tau)
  truth <- outer(20 * exp(-1:-4 / 3), exp(0.4 * qnorm(tau)))
  expect_relative(f(1:4), truth, 0.07)
  expect_named(f, c("50%", "10%", "90%"))
  expect_near(colMeans(residuals(f) < 0), tau, 0.015, scale = 1)
  expect_refusal(predict(f, 1, "prediction"), "only confidence")
  expect_lt(predict(f[[1]], 6, "confidence")[, "lwr"], 20 * exp(-2))
  expect_lt(median(spline_draws(f[[1]], 20)(6)), 0.9 * f[[1]](6))
  # The shape presses these together.
  for (shape in c("increasing", "convex", "peak")) {
    y <- rnorm(60, 0, exp(-(1:60) / 9))
    g <- smoothfun(y, shape = shape, tau = 8:12 / 20, bounds = c(-9, 0.01))
    expect_false(any(apply(g(seq(-9, 70, 0.1)), 1, is.unsorted)))
  }
})

test_that("centiles stay near the data when most residuals are zero", {
  x <- rep(1:4, 3)
  f <- smoothfun(x, x + c(0, 1, -0.4, numeric(9)), robust = TRUE, tau = 0.9)
  expect_near(f(1:4), 1:4, 1.5, scale = 1)
})

test_that("centiles work by group", {
  f <- smoothfun(uptake ~ conc | Type, CO2[84:1, ], tau = c(0.25, 0.75))
  alone <- smoothfun(uptake ~ conc, CO2[42:1, ], tau = c(0.25, 0.75))
  expect_identical(names(f)[2], "Quebec 75%")
  expect_identical(fitted(f)[43:84, ], fitted(alone))
  expect_identical(predict(f, CO2[84:1, ]), fitted(f))
  expect_identical(
    predict(f, CO2[1:3, ], "confidence"), predict(alone, CO2$conc[1:3], "conf")
  )
  expect_equal(c(fitted(f) + residuals(f)), rep(CO2$uptake[84:1], 2))
  expect_identical(nobs(f), 84L)
})

test_that("a straight fit with covariates is that of lm()", {
  data <- transform(mtcars, gear = factor(gear), wt = replace(wt, 3, NA))
  f <- smoothfun(
    mpg ~ hp, data, weights = cyl, df = 2,
    covariates = ~ poly(qsec, 2) + wt * gear
  )
  peer <- lm(mpg ~ hp + poly(qsec, 2) + wt * gear, data, weights = cyl)
  table <- coef(summary(peer))[-(1:2), ]
  expect_equal(summary(f)$coefficients, table, tolerance = 1e-5)
  expect_equal(fitted(f)[-3], unname(fitted(peer)), tolerance = 1e-6)
  expect_true(is.na(fitted(f)[3]))
  expect_equal(df.residual(f), df.residual(peer), tolerance = 1e-6)
  new <- data.frame(hp = c(52, 335), qsec = 17, wt = 2:3, gear = c("5", "3"))
  for (interval in c("confidence", "prediction")) {
    expect_near(
      predict(f, new, interval, weights = if (interval != "confidence") 4),
      predict(peer, new, interval = interval, weights = 4), 1e-5
    )
  }
})

test_that("a straight fit with subjects is the mixed model", {
  skip_if_not_installed("nlme")
  data <- as.data.frame(nlme::Orthodont)[-c(1, 2, 50), ]
  f <- smoothfun(
    distance ~ age, data, df = 2, covariates = ~Sex, subject = Subject
  )
  peer <- nlme::lme(distance ~ age + Sex, data, ~ 1 | Subject)
  table <- summary(peer)$tTable["SexFemale", -3]
  expect_relative(c(summary(f)$coefficients), unname(table), 1e-3)
  spreads <- unlist(summary(f)$curves[c("subject_sd", "sigma")])
  expect_relative(unname(spreads), as.double(nlme::VarCorr(peer)[, 2]), 1e-3)
  expect_near(fitted(f), as.double(fitted(peer)), 1e-4)
  expect_identical(predict(f, data), fitted(f))
  new <- data.frame(age = 8, Sex = "Male", Subject = c(NA, "M05"))
  typical <- predict(f, new[1, 1:2], se.fit = TRUE)
  row <- c(1, 8, 0)
  expect_relative(typical$se.fit, sqrt(drop(row %*% vcov(peer) %*% row)), 0.01)
  expect_identical(predict(f, new)[1], typical$fit)
  widths <- predict(f, new, "prediction") %*% c(0, -1, 1)
  expect_gt(widths[1], 1.3 * widths[2])
})

test_that("each group has the levels of its own rows", {
  f <- smoothfun(mpg ~ wt | am, mtcars, covariates = ~ factor(gear))
  manual <- mtcars[mtcars$am == 1, ]
  alone <- smoothfun(mpg ~ wt, manual, covariates = ~ factor(gear))
  expect_identical(summary(f)$coefficients[["1"]], summary(alone)$coefficients)
  expect_identical(predict(f, manual), fitted(alone))
  expect_identical(fitted(update(f)), fitted(f))
  expect_refusal(predict(f, list(wt = 2, am = 1, gear = 3)), "\\(4, 5\\)")
})

test_that("a covariate that goes with x does not bias the curve", {
  set.seed(5)
  x <- runif(300)
  z <- 4 * plogis(20 * x - 10) + rnorm(x)
  y <- exp(sqrt(x) - 0.3 * z + rnorm(x, 0, 0.02))
  f <- smoothfun(y ~ x, shape = "increasing", covariates = ~z, log = "y")
  expect_near(summary(f)$coefficients[1], -0.3, 0.02)
  expect_relative(f(1:9 / 10), exp(sqrt(1:9 / 10) - 0.3 * mean(z)), 0.02)
  new <- data.frame(x = 0.5, z = mean(z) + 0:1)
  expect_relative(predict(f, new, deriv = 1), f(0.5, 1) * exp(c(0, -0.3)), 0.01)
})

test_that("every shape passes exactly through fixed points, as its draws do", {
  set.seed(6)
  through <- cbind(c(0, 15.3), c(0, 40))
  at <- seq(0, 25, 0.05)
  for (shape in list("monotone", "convex", "peak", "none")) {
    f <- smoothfun(cars, shape = shape, through = through)
    expect_identical(f(through[, 1]), through[, 2])
    expect_true(all(predict(f, through[, 1], "confidence") == through[, 2]))
    expect_true(all(spline_draws(f, 20)(through[, 1]) == through[, 2]))
    expect_near(f(at), smoothfun(cars)(at), 0.1)
  }
  level <- smoothfun(cars, through = cbind(c(10, 15, 20), c(30, 30, 70)))
  expect_false(is.unsorted(level(at)))
  expect_true(all(level(10:15) == 30))
  logged <- smoothfun(cars, log = "xy", tau = 1:2 / 3, through = c(1.1, 0.3))
  expect_true(all(logged(1.1) == 0.3))
  dead <- smoothfun(1:9, 1:9 > 4, family = "binomial", through = cbind(0, 0))
  expect_identical(dead(0), 0)
  expect_identical(smoothfun(cars, through = list(dist = 0, speed = 2))(2), 0)
  line <- smoothfun(cars, df = 2, through = cbind(0, 0))
  expect_near(line(10), 10 * coef(lm(dist ~ speed - 1, cars))[[1]], 1e-5)
})

test_that("the options combine, whatever the units and the order of the rows", {
  set.seed(7)
  d <- data.frame(x = runif(80), z = rnorm(80), id = 1:8)
  d$y <- sqrt(d$x) + d$z + rnorm(8, 0, 0.1) + rt(80, 3) * d$x / 9
  fit <- function(d) {
    smoothfun(
      y ~ x, d, "concave", robust = TRUE, tau = c(0.25, 0.5), covariates = ~z,
      subject = id, through = cbind(0, 0)
    )
  }
  f <- fit(d)
  expect_near(f(1:9 / 10)[, 2] - mean(d$z), sqrt(1:9 / 10), 0.15)
  moved <- fit(transform(d, x = x * 1e-90, y = y * 1e200, z = z * 1e9)[80:1, ])
  expect_near(fitted(moved)[80:1, ] / 1e200, fitted(f), 1e-6)
  d$y[1] <- d$y[1] + 1e-5
  expect_near(fitted(fit(d)), fitted(f), 1e-4, scale = 1)
  again <- unserialize(serialize(f, NULL))
  expect_identical(predict(again, d, "conf"), predict(f, d, "conf"))
  grDevices::pdf(NULL)
  on.exit(grDevices::dev.off())
  plot(f)
  expect_lt(diff(par("usr")[3:4]), 0.7 * diff(range(d$y)))
})

test_that("each misuse of an option has its own error", {
  fit <- function(...) smoothfun(mpg ~ hp, mtcars, "decreasing", ...)
  expect_refusal(fit(covariates = ~ wt + I(2 * wt)), "collinear: `I\\(2")
  expect_refusal(fit(covariates = ~ I(hp^2)), "determined by `hp`")
  expect_refusal(fit(covariates = "wt"), "one-sided formula")
  expect_refusal(fit(covariates = ~ (1 | cyl)), "use `subject`")
  expect_refusal(fit(covariates = ~ wt[1:3]), "each of the 32")
  expect_refusal(fit(covariates = ~ I(wt > 0)), "two or more levels")
  expect_refusal(fit(subject = rownames(mtcars)), "32 subjects for 32 rows")
  expect_refusal(fit(subject = rep(1, 32)), "two or more subjects")
  expect_refusal(fit(subject = cyl, covariates = ~ factor(cyl)), "collinear")
  expect_refusal(fit(covariates = ~ wt + mpg), "`mpg` is the response")
  expect_refusal(update(fit(), covariates = ~wt), "d\\$wt")
  expect_refusal(fit(subject = 1:2), "each of the 32")
  f <- fit(covariates = ~ factor(am), subject = "carb")
  expect_refusal(predict(f, data.frame(hp = 1, am = 2)), "only the levels")
  expect_refusal(predict(f, data.frame(hp = 1)), "column `am`")
  expect_refusal(predict(f, list(hp = 1, am = 1, carb = 5)), "subject 5")
  expect_refusal(fit(through = cbind(c(60, 99), 1:2)), "No smooth curve")
  expect_refusal(fit(through = cbind(60, 9), bounds = 10:11), "No smooth curve")
  expect_refusal(fit(through = cbind(60, 1:2)), "only one y")
  expect_refusal(fit(through = 1:3), "two columns")
  expect_refusal(fit(through = cbind(0, 9), log = "x"), "positive")
  for (tau in list(0, 90, NA)) expect_refusal(fit(tau = tau), "between 0 and 1")
  expect_refusal(fit(tau = c(0.5, 0.5)), "not repeat")
  expect_caution(fit(tau = 0.999), "needs 500 points")
  expect_caution(fit(tau = 0.5, variance = "constant"), "`variance` is ignored")
  expect_refusal(fit(robust = TRUE, family = "poisson"), "gaussian family")
  expect_refusal(smoothfun(1:9, variance = "varying"), "needs 10 points")
  expect_refusal(smoothfun(1:4, robust = TRUE), "needs 5 points")
  expect_caution(smoothfun(mpg ~ hp + wt, mtcars), "`covariates`")
})
