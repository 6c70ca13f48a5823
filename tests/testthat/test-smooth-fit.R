smooth_shapes <- list(
  "increasing", "decreasing", "convex", "concave", "peak", "trough", "none",
  c("increasing", "convex"), c("increasing", "concave"),
  c("decreasing", "convex"), c("decreasing", "concave")
)

noisy <- function(truth, n = 100, sd = 0.05, x = runif(n)) {
  list(x = x, y = truth(x) + rnorm(n, 0, sd))
}

sigmoid <- function(x) plogis(10 * x - 5)

# Beyond the data, across them, and on adjacent doubles beside each knot.
probe_points <- function(f) {
  knots <- knots(f)
  span <- range(knots) + c(-1, 1) * diff(range(knots))
  near <- outer(knots, 1 + (-20:20) * 2^-52)
  sort(c(seq(span[1], span[2], length.out = 601), near))
}

has_shape <- function(f, shape) {
  at <- probe_points(f)
  steps <- sign(diff(f(at)))
  steps <- steps[steps != 0]
  all(unlist(list(
    increasing = steps > 0, decreasing = steps < 0, none = TRUE,
    peak = !is.unsorted(-steps), trough = !is.unsorted(steps),
    convex = c(!is.unsorted(steps), f(at, 2) >= 0),
    concave = c(!is.unsorted(-steps), f(at, 2) <= 0)
  )[shape]))
}

test_that("every shape and bound holds for the doubles, whatever the data", {
  set.seed(1)
  designs <- list(
    runif, rcauchy, function(n) rlnorm(n, 0, 4), function(n) rep_len(1:3, n),
    function(n) 1.7e9 + runif(n), function(n) 1 + rep_len(1:9, n) * 2^-52
  )
  for (shape in smooth_shapes) for (design in designs) {
    x <- design(sample(c(3, 8, 60), 1))
    y <- sample(c(0, 1e9), 1) + sin(sample(9, 1) * rank(x) / length(x)) +
      rnorm(x, 0, sample(c(0, 0.3), 1))
    expect_true(has_shape(smoothfun(x, y, shape), shape))
    bounds <- mean(y) + c(-0.2, 0.2)
    f <- smoothfun(x, y, shape, bounds = bounds)
    values <- f(c(-Inf, probe_points(f), Inf))
    expect_true(all(values >= bounds[1] & values <= bounds[2]))
  }
})

test_that("no fit strays further from the data than their mean does", {
  set.seed(2)
  for (shape in smooth_shapes) for (x in list(rcauchy(80), rep(10^(-3:2), 3))) {
    y <- as.numeric(x > median(x))
    f <- smoothfun(x, y, shape)
    expect_lte(sum(residuals(f)^2), 1.05 * sum((y - mean(y))^2))
  }
})

test_that("the curve has two continuous derivatives", {
  set.seed(3)
  data <- noisy(function(x) sin(5 * x))
  for (shape in c("none", "peak", "concave", "decreasing")) {
    f <- smoothfun(data, shape = shape)
    inner <- knots(f)[-c(1, length(knots(f)))]
    expect_near(f(inner - 1e-12, 2), f(inner, 2), 1e-6)
  }
})

test_that("it beats an unshaped spline, most of all on skewed x", {
  set.seed(4)
  error_ratio <- function(truth, design) {
    errors <- replicate(8, {
      data <- noisy(truth, sd = 0.1, x = design(100))
      peer <- stats::fitted(smooth.spline(data))
      ours <- fitted(smoothfun(data, shape = "increasing"))
      c(sum((ours - truth(data$x))^2), sum((peer - truth(data$x))^2))
    })
    sqrt(sum(errors[1, ]) / sum(errors[2, ]))
  }
  expect_lt(error_ratio(sigmoid, runif), 0.95)
  expect_lt(error_ratio(function(x) log1p(x), rlnorm), 0.8)
})

test_that("heavy tails on both sides, or over ten decades, are resolved", {
  set.seed(5)
  data <- noisy(function(x) 1 / (1 + x^2), x = c(rcauchy(97), -3e4, 2e4, 1e3))
  f <- smoothfun(data, shape = "none")
  expect_near(fitted(f), 1 / (1 + data$x^2), 0.1)
  expect_near(f(knots(f)), 0.5, 1, scale = 1)
  data <- noisy(function(x) 1 / x, sd = 0.01, x = c(runif(99)^-2, 1e10))
  expect_near(fitted(smoothfun(data, shape = "convex")), 1 / data$x, 0.05)
})

test_that("straight and constant data are returned", {
  expect_near(smoothfun(1:9, 2 * 1:9 + 1)(c(-3, 2.5, 20)), c(-5, 6, 41), 1e-9)
  for (shape in smooth_shapes) {
    expect_identical(smoothfun(1:5, rep(0.1, 5), shape)(c(0, 2.5)), c(0.1, 0.1))
  }
  expect_identical(smoothfun(1:5, rep(-2, 5), bounds = c(0, 1))(3), 0)
})

test_that("the basis grows for precise points, and not suddenly", {
  set.seed(6)
  step <- function(x) plogis(60 * x - 24)
  x <- runif(600)
  noise <- rnorm(x)
  fit <- function(sd) smoothfun(x, step(x) + sd * noise, "increasing")
  expect_length(knots(fit(0.1)), 33)
  expect_near(fit(1e-5)(x), step(x), 1e-4)
  sds <- c(1e-3, 0.1)
  for (k in 1:22) sds[1 + (length(knots(fit(mean(sds)))) == 33)] <- mean(sds)
  expect_gt(length(knots(fit(sds[1]))), 33)
  expect_near(fit(sds[1])(x), fit(sds[2])(x), 10 * diff(sds))
})

test_that("a nudge moves the fit little", {
  sets <- list(
    increasing = cars, decreasing = mtcars[c("hp", "mpg")],
    peak = Theoph[c("Time", "conc")], convex = Indometh[c("time", "conc")]
  )
  for (shape in names(sets)) {
    x <- sets[[shape]][[1]]
    y <- sets[[shape]][[2]]
    base <- fitted(smoothfun(x, y, shape))
    for (i in c(1, 7, 20)) {
      nudged <- fitted(smoothfun(x, replace(y, i, y[i] + 1e-4), shape))
      expect_near(nudged, base, 2e-4, scale = 1)
    }
    apart <- x + 1e-13 * seq_along(x)
    expect_near(fitted(smoothfun(apart, y, shape)), base, 1e-4)
  }
})

test_that("replicates stay replicates when their x are jittered", {
  set.seed(9)
  moves <- function(x, y) {
    fit <- function(x) fitted(smoothfun(x, y, "none"))
    apart <- x + 1e-6 * diff(range(x)) * runif(x, -1, 1)
    max(abs(fit(apart) - fit(x))) / diff(range(y))
  }
  expect_lt(moves(Theoph$Time, Theoph$conc), 1e-4)
  expect_lt(moves(Puromycin$conc, Puromycin$rate), 1e-4)
  # A finer basis could fit the noise within each set of replicates.
  set.seed(9)
  for (k in 1:10) {
    x <- rep(sample(100, 36), 4)
    expect_lt(moves(x, sin(x) + rnorm(x, 0, 0.3)), 0.003)
  }
})

test_that("neither the curve nor its band swings in a gap between points", {
  set.seed(10)
  x <- c(runif(59), 1e5)
  f <- smoothfun(x, (rank(x) / 60)^4 + rnorm(x, 0, 0.05), "none")
  expect_near(f(1:99 * 1000), 0.5, 3, scale = 1)
  se_between <- function(doses) {
    x <- rep_len(seq_len(doses), 48)
    predict(smoothfun(x, x + rnorm(x), "none"), 1.5, se.fit = TRUE)$se.fit
  }
  expect_lt(se_between(4), 1)
  expect_lt(se_between(2), 30)
})

test_that("exact replicates against the shape get a least squares fit", {
  x <- rep(c(0, 10^(-3:3)), 20)
  y <- sin(3 * rank(x) / 160)
  f <- smoothfun(x, y, "decreasing")
  best <- -isoreg(-y[1:8])$yf
  expect_lt(mean(residuals(f)^2), 1.1 * mean((y - best)^2))
})

test_that("units, origins, order and the scale of weights do not matter", {
  set.seed(7)
  data <- noisy(function(x) sin(3 * x))
  weights <- runif(100)
  for (shape in c("peak", "increasing", "concave")) {
    same <- function(x, y, weights) fitted(smoothfun(x, y, shape, weights))
    base <- same(data$x, data$y, weights)
    moved <- same(1e-200 * (data$x + 5), 1e200 * (data$y - 3), 1e99 * weights)
    expect_near(moved / 1e200 + 3, base, 1e-9)
    expect_near(rev(same(rev(data$x), rev(data$y), rev(weights))), base, 1e-9)
  }
  mirrored <- smoothfun(-data$x, -data$y, "trough")
  expect_near(-fitted(mirrored), fitted(smoothfun(data, shape = "peak")), 1e-9)
})

test_that("groups, threads and back ends change no bit", {
  fit <- function(...) {
    old <- options(...)
    on.exit(options(old))
    smoothfun(density ~ conc | Run, DNase)(c(-1, 0.3, 5))
  }
  all <- fit(mqsi.threads = 2)
  expect_identical(fit(mqsi.threads = 1, mqsi.backend = "portable"), all)
  expect_identical(fit(mqsi.backend = "simd128"), all)
  alone <- smoothfun(density ~ conc, DNase[DNase$Run == 3, ])
  expect_identical(alone(c(-1, 0.3, 5)), all[, "3"])
})

test_that("df gives nearly smooth.spline(), and 2 the least squares line", {
  for (df in c(3, 6)) {
    f <- smoothfun(dist ~ speed, cars, "none", df = df)
    expect_near(summary(f)$curves$df, df, 1e-6)
    peer <- smooth.spline(cars$speed, cars$dist, df = df)
    expect_near(fitted(f), fitted(peer), 0.005)
  }
  line <- smoothfun(dist ~ speed, cars, weights = speed, df = 2)
  peer <- lm(dist ~ speed, cars, weights = speed)
  expect_near(fitted(line), fitted(peer), 1e-6)
  expect_near(sigma(line), sigma(peer), 1e-6)
  expect_refusal(smoothfun(dist ~ speed, cars, df = 25), "allow only 19")
  expect_refusal(smoothfun(1:9, df = 1), "from 2 to 256")
})

test_that("monotone picks a direction for each curve, and says so", {
  f <- smoothfun(1:10, cbind(up = log(1:10), down = 1 / 1:10))
  expect_identical(summary(f)$curves$shape, c("increasing", "decreasing"))
  expect_output(print(f), "decreasing \\(1\\), increasing \\(1\\)")
  expect_output(print(f[["down"]]), "from the data: decreasing$")
})

test_that("a line goes on beyond the data unless it would reach a bound", {
  f <- smoothfun(1:10, cbind(1:10, 10:1), bounds = c(0, Inf))
  expect_near(f(c(-5, 15)), cbind(c(1, 15), c(16, 1)), 1e-9)
  line <- smoothfun(1:10, bounds = c(0, Inf), extrapolate = "linear")
  expect_near(line(-5), -5, 1e-9)
  decay <- smoothfun(0:20, exp(-0:-20 / 5), extrapolate = "exponential")
  expect_near(decay(20 + 1e-9, 1), decay(20 - 1e-9, 1), 1e-6)
})

test_that("weights come from the data first, and zero drops a row", {
  data <- data.frame(x = cars$speed, y = cars$dist, w = rep(0:1, 25))
  w <- NULL
  expected <- smoothfun(y ~ x, data[data$w > 0, ])(10)
  expect_identical(smoothfun(y ~ x, data, weights = w)(10), expected)
  expect_identical(smoothfun(y ~ x, data = data, weights = "w")(10), expected)
  expect_identical(smoothfun(data, y ~ x, weights = w / 2)(10), expected)
  passes_on <- function(...) smoothfun(y ~ x, data, ...)
  expect_identical(passes_on(weights = data$w)(10), expected)
  expect_refusal(smoothfun(y ~ x, data, weights = v), "`weights` cannot be")
  expect_refusal(smoothfun(y ~ x, data, weights = -w), "position 2 is -1")
  expect_refusal(smoothfun(y ~ x, data, weights = 1:3), "each of the 50")
})

test_that("a binomial response may be written in any of its forms", {
  fit <- function(y, ...) smoothfun(mtcars$wt, y, family = "binomial", ...)(3)
  am <- mtcars$am
  forms <- list(am == 1, factor(am), c("no", "yes")[am + 1], cbind(am, 1 - am))
  for (y in forms) expect_identical(fit(y), fit(am))
  expect_identical(fit(cbind(am, 3 - am)), fit(am / 3, weights = rep(3, 32)))
  expect_identical(smoothfun(am ~ wt, mtcars, family = binomial)(3), fit(am))
  expect_refusal(fit(mtcars$cyl), "between 0 and 1.*cbind")
  expect_refusal(fit(factor(mtcars$cyl)), "two levels")
  expect_refusal(smoothfun(c(1, -1, 2), family = "poisson"), "not be negative")
})

test_that("counts get the variance of their family", {
  set.seed(8)
  x <- runif(400)
  exposure <- sample(1:5, 400, TRUE)
  rate <- rpois(400, exposure * exp(5 * x)) / exposure
  f <- smoothfun(x, rate, weights = exposure, family = "poisson")
  expect_relative(f(1:9 / 10), exp(5 * 1:9 / 10), 0.15)
  se <- predict(f, c(0.1, 0.9), se.fit = TRUE)$se.fit
  expect_gt(se[2], 3 * se[1])
  expect_near(sigma(f), 1, 0.1)
  expect_gt(sigma(smoothfun(x, rnbinom(x, 1, mu = 9), family = "poisson")), 2.5)
})

test_that("no events, and separation, leave an honest band", {
  for (family in c("binomial", "poisson")) {
    band <- predict(smoothfun(1:40, rep(0, 40), family = family), 20, "conf")
    expect_equal(band[1:2], c(if (family == "binomial") 0.5 / 41 else 0, 0))
    expect_true(band[3] > 1 / 40 && band[3] < 6 / 40)
  }
  f <- smoothfun(1:20, 1:20 > 10, family = "binomial")
  expect_near(f(c(1, 10.5, 20)), c(0, 0.5, 1), 0.05)
  limits <- spline_inverse(f, 0.5, interval = "confidence")
  expect_true(limits[, "lwr"] < 10 && limits[, "upr"] > 11)
})

test_that("shares without their trials are quasi-binomial, and say so", {
  f <- smoothfun(1:20, plogis(-9:10 / 2), family = "binomial")
  expect_near(residuals(f), 0, 0.002, scale = 1)
  expect_refusal(residuals(f, type = "pearson"), "\"response\"")
  expect_output(print(f), "quasibinomial")
})

test_that("too little data is an error for one curve, and NA among many", {
  expect_refusal(smoothfun(1:3, c(1, NA, 2)), "needs 3 points.*are 2")
  expect_refusal(smoothfun(rep(1, 5), 1:5), "only one distinct")
  expect_refusal(smoothfun(c(-1e308, 0, 1e308), 1:3), "overflows")
  data <- data.frame(x = 1:6, y = 1:6, g = c("a", "a", "b", "b", "b", "b"))
  expect_caution(f <- smoothfun(y ~ x | g, data), "1 of 2.*first is a")
  expect_identical(is.na(predict(f, interval = "pred")[, "lwr"]), data$g == "a")
  expect_output(print(summary(f)), "NA")
  expect_refusal(smoothfun(1:9, shape = c("peak", "convex")), "`shape` must")
  expect_refusal(smoothfun(1:9 / 9, family = "bin", bounds = 2:3), "overlap")
})

test_that("summary() says when the data contradict the shape", {
  said <- function(shape) {
    fit <- smoothfun(conc ~ Time, Theoph, shape)
    any(grepl("contradict", capture.output(summary(fit))))
  }
  expect_true(said("increasing"))
  expect_false(said("peak"))
  wrong <- smoothfun(dist ~ speed, cars, "decreasing")
  expect_near(fitted(wrong), mean(cars$dist), 1e-4)
  expect_near(sigma(wrong), sd(cars$dist), 0.05)
})

test_that("a smooth owns its data, and is whole once saved", {
  f <- smoothfun(Ozone ~ Temp | Month, airquality, "increasing")
  expect_equal(fitted(f) + residuals(f), as.double(airquality$Ozone))
  again <- unserialize(serialize(f, NULL))
  expect_identical(predict(again, interval = "c"), predict(f, interval = "c"))
  expect_identical(residuals(f[["6"]]), residuals(f)[airquality$Month == 6])
})

test_that("replicates and turns point to smoothfun()", {
  expect_caution(f <- mqsifun(cars), "smoothfun")
  expect_refusal(spline_inverse(f, 30), "smoothfun")
  expect_refusal(predict(f, 10, interval = "confidence"), "smoothfun")
})

test_that("on log scales it is the smooth of the logs, in the data's units", {
  data <- Indometh[Indometh$Subject %in% 1:2, ]
  f <- smoothfun(conc ~ time, data, log = "xy", extrapolate = "linear")
  g <- smoothfun(log(data$time), log(data$conc))
  at <- c(0.1, 0.25, 3, 8, 20)
  band <- predict(f, at, "prediction")
  expect_relative(band, exp(predict(g, log(at), "prediction")), 1e-9)
  expect_relative(
    spline_inverse(f, 0.5, interval = "confidence"),
    exp(spline_inverse(g, log(0.5), interval = "confidence")), 1e-9
  )
  expect_identical(range(knots(f)), range(data$time))
  capped <- smoothfun(conc ~ time, data, log = "y", bounds = c(0.3, 1.1))
  values <- capped(c(-1, 0.25, 8, 99))
  expect_near(values, c(1.1, 1.1, 0.3, 0.3), 1e-12)
  expect_true(all(values >= 0.3 & values <= 1.1))
  expect_refusal(smoothfun(0:5, 1:6, log = "x"), "position 1 is 0")
  expect_refusal(smoothfun(1:5, family = "poisson", log = "y"), "only be")
  expect_identical(smoothfun(cars, extrapolate = 0)(c(0, 99)), c(0, 0))
})

test_that("whole weights on 0 and 1 count repeated rows", {
  dead <- c(1, 4, 9, 13, 18, 20)
  count <- c(dead, 20 - dead)
  x <- rep(1:6, 2)
  y <- rep(1:0, each = 6)
  f <- smoothfun(x, y, weights = count, family = "binomial")
  g <- smoothfun(rep(x, count), rep(y, count), family = "binomial")
  expect_near(predict(f, 0:7, "pred"), predict(g, 0:7, "pred"), 1e-9)
  expect_near(predict(f, 0:7, "conf"), predict(g, 0:7, "conf"), 1e-9)
  expect_identical(nobs(f), 120L)
  many <- smoothfun(x, y, weights = count * 1e9, family = "binomial")
  expect_near(many(1:6), dead / 20, 1e-3)
})

test_that("no fitted probability is 0 or 1", {
  for (family in c("binomial", "quasibinomial")) {
    f <- smoothfun(1:99, 1:99 > 50, family = family)
    expect_true(all(f(-9:109) > 0 & f(-9:109) < 1))
  }
  expect_equal(smoothfun(1:99, 1:99 > 50, family = "binomial")(1), 0.005)
})

test_that("scores that crowd at 0 and 1 get advice that works", {
  set.seed(11)
  z <- rnorm(2000, -1, 1.5)
  p <- plogis(25 * z)
  y <- rbinom(z, 1, plogis(z))
  expect_caution(smoothfun(y ~ p, family = "binomial"), "qlogis")
  f <- smoothfun(
    y ~ qlogis(pmin(pmax(p, 1e-300), 1 - 1e-16)), family = "binomial"
  )
  expect_lt(sd(fitted(f) - plogis(z)), 0.03)
  expect_silent(smoothfun(plogis(z), y, family = "binomial"))
})

test_that("df at the number of distinct x is sensible, and beyond it refused", {
  set.seed(12)
  x <- rep(1:4, 3)
  for (k in 1:5) {
    y <- x + rnorm(x)
    f <- smoothfun(x, y, "none", df = 4)
    expect_near(summary(f)$curves$df, 4, 0.06, scale = 1)
    expect_near(f(1:4), c(tapply(y, x, mean)), 0.1, scale = 1)
    expect_lt(max(predict(f, 10:40 / 10, se.fit = TRUE)$se.fit), 10)
  }
  near <- x + 1e-7 * rnorm(x)
  expect_refusal(smoothfun(near, y, "none", df = 6), "Lower `df`")
})

test_that("nearly exact data against the shape have no cliff", {
  set.seed(4)
  x <- runif(200)
  y <- 4 * x * (1 - x)
  fit <- function(change) smoothfun(x, replace(y, 1, y[1] + change), "inc")
  for (change in 10^(-10:-4)) {
    expect_near(fit(change)(x), fit(0)(x), 10 * change, scale = 1)
  }
  expect_near(sigma(fit(0)), sd(residuals(fit(0))), 0.05)
  expect_lt(summary(fit(0))$curves$p_shape, 1e-9)
})

test_that("the highest of many peaks is found", {
  x <- 1:300 / 300
  f <- smoothfun(x, dnorm(x, 0.8, 0.04) + 0.3 * sin(60 * x), "peak")
  expect_near(spline_extremes(f)$x_max, 0.8, 0.02, scale = 1)
})

test_that("unlikely fits count if all the likely ones swing wildly", {
  set.seed(382)
  sample(3, 1)
  x <- c(runif(59), 1e5)
  f <- smoothfun(x, sin(rank(x) / 10), "none")
  expect_near(f(1:99 * 1000), 0, 1, scale = 1)
})
