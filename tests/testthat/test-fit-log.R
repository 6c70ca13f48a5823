test_that("a power law is reproduced, with its calculus, by every fitter", {
  x <- 10^(-1:3)
  at <- c(1e-4, 0.3, 3, 1000, 1e7)
  for (name in setdiff(names(fitters), "geometric")) {
    f <- fitters[[name]]$fit(x, 5 * x^-1.5, log = "xy")
    for (k in 0:2) {
      exact <- 5 * prod(-1.5 - seq_len(k) + 1) * at^(-1.5 - k)
      expect_relative(f(at, k), exact, 1e-11, name)
    }
    expect_relative(spline_integral(f, at, Inf), 10 / sqrt(at), 1e-11, name)
    expect_relative(spline_inverse(f, 5 * at^-1.5), at, 1e-11, name)
  }
})

test_that("an exponential and a logarithm are too", {
  x <- c(-3, 0, 1, 40, 700)
  at <- c(-20, 0.5, 333, 705)
  f <- mqsifun(x, exp(-x), log = "y")
  expect_relative(f(at, 3L), -exp(-at), 1e-11)
  expect_relative(spline_integral(f, at, Inf), exp(-at), 1e-11)
  expect_relative(spline_integral(f, 9, 9 + 2^-40), exp(-9) * 2^-40, 1e-11)
  expect_relative(spline_roots(f, 1e-200), 200 * log(10), 1e-14)
  expect_relative(spline_roots(f, -1e-200, 1L), 200 * log(10), 1e-13)
  expect_identical(spline_roots(f, deriv = 1L), numeric())
  expect_identical(spline_inverse(f, c(0, -1, Inf)), c(Inf, NA, -Inf))
  g <- mqsifun(2^(0:5), 0:5 * log(2), log = "x")
  at <- c(0.01, 3, 1e9)
  expect_relative(g(at, 4L), -6 / at^4, 1e-11)
  expect_relative(spline_integral(g, 0, at), at * (log(at) - 1), 1e-12)
  expect_identical(c(g(0), g(0, 1L), g(Inf, 1L)), c(-Inf, Inf, 0))
})

test_that("quadratic tails are Gaussian, and lognormal", {
  z <- 1:3
  f <- mqsifun(z, dnorm(z), log = "y", extrapolate = "quadratic")
  at <- c(-Inf, -9, -1, 2.5, 20)
  expect_relative(spline_integral(f, at, Inf), pnorm(-at), 1e-10)
  peak <- spline_extremes(f, -5, 4)
  expect_equal(c(peak$x_max, peak$max), c(0, dnorm(0)))
  g <- mqsifun(exp(z), dlnorm(exp(z)), log = "xy", extrapolate = "quadratic")
  expect_relative(spline_integral(g, exp(at), Inf), pnorm(-at), 1e-10)
  expect_equal(spline_inverse(g, dlnorm(99)), 99)
})

test_that("rounding does not bend the quadratic tail of a power law", {
  set.seed(1L)
  areas <- replicate(40L, {
    x <- 10^runif(6L, -2, 3)
    spline_integral(mqsifun(x, x^-2, log = "xy", extrapolate = "quad"), 1, Inf)
  })
  expect_relative(areas, 1, 1e-9)
})

test_that("an area with no limit is infinite", {
  f <- mqsifun(c(1, 3, 10), 7 / c(1, 3, 10), log = "xy")
  expect_identical(spline_integral(f, c(0, 1), c(1, Inf)), c(Inf, Inf))
  expect_equal(spline_integral(f, 1e-9, 1e9), 7 * log(1e18))
  expect_caution(spline_integral(mqsifun(1:3, log = "y"), 1, Inf), "tail grows")
})

test_that("turns and inflections are found in the data's units", {
  x <- c(0.1, 0.5, 1, 4, 9)
  f <- cubicfun(x, dlnorm(x), monotone = FALSE, ends = "not", log = "xy")
  expect_equal(spline_roots(f, deriv = 1L), exp(-1))
  expect_equal(spline_roots(f, deriv = 2L), exp((sqrt(5) - 3) / 2))
  set.seed(1L)
  at <- seq(0.1, 9, length.out = 2e4)
  for (log in c("x", "y", "xy")) {
    g <- tensionfun(x, rlnorm(5L), tension = 6, log = log)
    crossed <- which(diff(g(at, 2L) > 0) != 0)
    expect_identical(findInterval(spline_roots(g, deriv = 2L), at), crossed)
  }
})

test_that("given derivatives and exponential tails are in the data's units", {
  x <- c(1, 2, 4, 5)
  for (log in c("x", "y", "xy")) {
    f <- mqsifun(x, x^2 + 1, dy = 2 * x, d2y = rep(2, 4L), log = log)
    expect_equal(c(f(x, 1L), f(x, 2L)), c(2 * x, rep(2, 4L)))
    g <- mqsifun(x, exp(-x / 4), extrapolate = "exponential", log = log)
    expect_equal(g(c(-1, 1, 5, 9), 2L), exp(-c(-1, 1, 5, 9) / 4) / 16)
  }
  expect_refusal(mqsifun(x, x, d2y = 0:1, log = "y"), "`d2y` needs `dy`")
  expect_refusal(cubicfun(x, x, d2y = 0:1, log = "y"), "cannot take `d2y`")
})

test_that("a periodic curve may have y on a log scale", {
  y <- c(1, 5, 90, 2, 1)
  f <- mqsifun(y, log = "y", extrapolate = "periodic")
  at <- seq(-9, 9, by = 0.3)
  expect_equal(f(at), exp(mqsifun(log(y), extrapolate = "periodic")(at)))
  expect_equal(spline_integral(f, -2.5, 9.5), 3 * spline_integral(f))
  expect_refusal(mqsifun(y, log = "x", extrapolate = "periodic"), "log scale")
})

test_that("the data come back as they were, and the pieces as logs", {
  f <- mqsifun(pressure[-1L, ], log = "xy", convex = TRUE)
  expect_identical(as.list(as.data.frame(f)), as.list(pressure[-1L, ]))
  expect_output(print(f), "log: xy")
  piece <- coef(f)[3L, ]
  u <- log(1.01)
  expect_equal(f(piece$x * 1.01), exp(sum(unlist(piece[-1L]) * u^(0:5))))
  expect_refusal(as_bspline(f), "`log`")
})

test_that("a value that has no log is refused by position", {
  expect_refusal(mqsifun(.Date(1:3), 1:3, log = "x"), "no natural zero")
  expect_refusal(mqsifun(1:3, .POSIXct(1:3), log = "y"), "no natural zero")
  expect_refusal(mqsifun(c(3, 0, 1), 1:3, log = "x"), "`x`.*position 2 is 0")
  expect_refusal(mqsifun(1:2, cbind(1, 1:0), log = "y"), "row 2 of column 2")
  expect_refusal(
    mqsifun(conc ~ Time | Subject, Theoph, log = "y"), "`conc`.*position 12"
  )
  expect_identical(mqsifun(c(NA, 1, 2), c(0, 1, 4), log = "y")(2), 4)
  expect_refusal(mqsifun(c(1, 1), 2:1, ties = diff, log = "y"), "`ties`")
  expect_refusal(mqsifun(c(1, 1e9, 1e9 + 2e-7), 1:3, log = "x"), "so close")
  expect_refusal(mqsifun(1:3, log = TRUE), "`log` must be")
  f <- mqsifun(y ~ x | g, data.frame(x = 1:2, y = 1:2, g = 1), log = "x")
  expect_refusal(f(c(0, -1)), "position 2 is -1")
  expect_refusal(spline_integral(f, -1, 1), "`lower` must not be negative")
  expect_refusal(predict(f, data.frame(x = -1, g = 1)), "must not be negative")
  expect_identical(mqsifun(1:3, log = "x", extrapolate = 0)(-1), 0)
})

test_that("order holds between adjacent doubles across every octave", {
  x <- c(3, 3 * 2^40)
  near <- function(at) sort(at + outer(ulp(at), -40:40) / 2)
  for (y in list(c(1e-5, 1e7), c(1e7, 1e-5))) {
    f <- mqsifun(x, y, log = "xy")
    at <- near(c(3 * 2^(0:40), spline_inverse(f, y[1L] * 2^(-39:39))))
    expect_false(is.unsorted(sign(diff(y)) * f(at)))
  }
})
