# The rules "periodic" and "exponential".

cyclic <- fitters[grepl(
  "facet|published|smooth|adaptive|convex|spline|hermite|pchip", names(fitters)
)]

cycle <- function(n) {
  y <- rnorm(n - 1L)
  list(x = cumsum(sample(16L, n, replace = TRUE)) / 8, y = c(y, y[1L]))
}

test_that("the periodic cubic is base R's", {
  set.seed(1L)
  for (n in c(3L, 4L, 9L, 400L)) {
    data <- cycle(n)
    f <- cubicfun(data, monotone = FALSE, extrapolate = "periodic")
    peer <- splinefun(data, method = "periodic")
    at <- runif(200L, -50, 900)
    for (k in 0:2) expect_near(f(at, k), peer(at, k), 1e-11)
  }
})

test_that("a periodic fit is the same wherever its period starts", {
  set.seed(2L)
  for (entry in cyclic) {
    for (n in c(3L, 5L, 12L, 700L)) {
      data <- cycle(n)
      period <- diff(range(data$x))
      later <- list(
        x = c(data$x[-1L], data$x[2L] + period), y = c(data$y[-1L], data$y[2L])
      )
      f <- entry$fit(data, extrapolate = "periodic")
      g <- entry$fit(later, extrapolate = "periodic")
      at <- runif(300L, -period, 3 * period)
      expect_identical(f(data$x), data$y)
      expect_identical(knots(f), data$x)
      expect_near(g(at), f(at), 1e-10)
      for (k in seq_len(entry$smoothness)) {
        expect_identical(f(data$x[n], k) == 0, f(data$x[1L], k) == 0)
        size <- max(abs(f(at, k)))
        expect_near(f(data$x[n], k), f(data$x[1L], k), 1e-12, size)
      }
    }
  }
})

test_that("values and integrals wrap", {
  f <- mqsifun(1:5, c(1, 3, 2, 0, 1), extrapolate = "periodic")
  at <- c(1, 1.25, 3, 4.5)
  for (laps in c(-3, 1, 2^40)) expect_identical(f(at + 4 * laps), f(at))
  expect_identical(f(c(-Inf, NA, Inf)), rep(NA_real_, 3L))
  edges <- c(-9.5, -9.25, -9:14, 14.5)
  expect_near(
    spline_integral(f, -9.5, edges[-1L]), cumsum(quadrature(f, edges)), 1e-13
  )
  expect_equal(spline_integral(f, 2.5, 4e9 + 2.5), 1e9 * spline_integral(f))
  expect_identical(spline_integral(f, c(0, -Inf), Inf), c(Inf, Inf))
  expect_identical(spline_inverse(f, c(3, 4), "last"), c(2, NA))
  expect_identical(mqsifun(2, 7, extrapolate = "periodic")(c(0, 9)), c(7, 7))
})

test_that("given derivatives and many curves may be periodic", {
  x <- seq(0, 2 * pi, length.out = 9L)
  f <- mqsifun(x, sin(x), dy = c(NA, 0.9), extrapolate = "periodic")
  expect_identical(f(c(0, 2 * pi), 1L), c(0.9, 0.9))
  expect_identical(f(x), sin(x))
  both <- mqsifun(x, cbind(sin(x), cos(x)), extrapolate = "periodic")
  expect_identical(
    both(-9:9)[, 2L], mqsifun(x, cos(x), extrapolate = "periodic")(-9:9)
  )
})

test_that("what cannot be periodic is refused", {
  y <- c(1, 2, 1)
  expect_refusal(mqsifun(1:3, extrapolate = "periodic"), "first and last")
  expect_refusal(
    mqsifun(1:3, cbind(y, 1:3), extrapolate = "periodic"), "column 2"
  )
  expect_refusal(mqsifun(y, extrapolate = c("periodic", "na")), "both sides")
  expect_refusal(mqsifun(y, dy = 1:2, extrapolate = "periodic"), "given at the")
  expect_refusal(l1fun(y, extrapolate = "periodic"), "in l1fun")
})

test_that("an exponential tail continues the last two points, smoothly", {
  x <- c(0, 0.5, 1.25, 2, 2.5)
  at <- c(-30, -1, 3, 200)
  for (entry in fitters) {
    for (rate in c(-0.7, 0.4)) {
      f <- entry$fit(x, -3 * exp(rate * x), extrapolate = "exponential")
      for (k in 0:2) {
        expect_relative(f(at, k), -3 * rate^k * exp(rate * at), 1e-12)
      }
      ends <- c(0, 2.5)
      expect_relative(f(ends, 1L), -3 * rate * exp(rate * ends), 1e-14)
      expect_relative(spline_inverse(f, f(at)), at, 1e-13)
      expect_relative(
        spline_integral(f, c(-30, 3), c(-1, 200)),
        -3 / rate * diff(exp(rate * at))[-2L], 1e-12
      )
    }
  }
  b <- bsplinefun(c(0, 0, 1, 2, 2), c(4, 2, 1), extrapolate = "exponential")
  expect_equal(b(c(-1, 4)), c(8, 0.25))
})

test_that("a decaying tail has its limits", {
  f <- mqsifun(0:2, c(4, 2, 1), extrapolate = "exponential")
  expect_identical(f(c(-Inf, 1e6, Inf)), c(Inf, 0, 0))
  expect_equal(expect_silent(spline_integral(f, 2, Inf)), 1 / log(2))
  expect_caution(area <- spline_integral(f, -Inf, Inf), "left tail grows")
  expect_identical(area, Inf)
  expect_relative(spline_integral(f, 3, 3 + 2^-40), 2^-41, 1e-12)
  expect_identical(spline_inverse(f, c(0, -1, Inf)), c(Inf, NA, -Inf))
  level <- mqsifun(c(1, 2, 2), extrapolate = "exponential")
  expect_identical(level(c(9, Inf)), c(2, 2))
  wide <- mqsifun(0:1, c(1e-200, 1e200), extrapolate = "exponential")
  expect_relative(wide(c(-0.25, 1.25)), c(1e-300, 1e300), 1e-12)
})

test_that("a given slope outranks the rate, and a missing rate is refused", {
  f <- mqsifun(0:2, c(4, 2, 1), dy = c(NA, -0.5), extrapolate = "exponential")
  expect_equal(f(2:3, 1L), c(-0.5, -log(2) / 2))
  expect_refusal(mqsifun(0:2, extrapolate = "exp"), "on the left.*share a sign")
  expect_refusal(
    l1fun(c(2, 1, -1), extrapolate = c("na", "exp")), "on the right"
  )
  expect_refusal(bsplinefun(c(0, 0, 1, 1), 0:1, "exp"), "on the left")
  expect_refusal(mqsifun(0:2, extrapolate = "e")(9), "outside the data")
})

test_that("a number is the value beyond the data", {
  f <- mqsifun(0:4, 2 * 0:4 + 1, extrapolate = c(0, 20))
  at <- c(-Inf, -1, 0, 2.5, 4, 5, NA)
  line <- approxfun(0:4, 2 * 0:4 + 1, yleft = 0, yright = 20)
  expect_identical(f(at), line(at))
  expect_identical(f(at, 1L), c(0, 0, 2, 2, 2, 0, NA))
  expect_identical(spline_integral(f, -Inf, c(4, 5, Inf)), c(20, 40, Inf))
  levels <- c(-1, 0, 0.5, 6, 15, 21)
  expect_identical(spline_inverse(f, levels), c(NA, 0, 0, 2.5, 4, NA))
  box <- mqsifun(1:2, c(1, 1), extrapolate = 0)
  expect_identical(spline_inverse(box, 0.5, "first"), 1)
  expect_identical(spline_inverse(box, 0.5, "last"), 2)
  expect_identical(averagefun(0:2, 1:2, extrapolate = 0)(c(-1, 3)), c(0, 0))
  expect_identical(bsplinefun(c(0, 0, 1, 1), 1:2, 7)(c(-1, 1)), c(7, 2))
})

test_that("numbers and rules mix, and a number has the unit of y", {
  outside <- function(rule, y = 1:3) mqsifun(y, extrapolate = rule)(c(0, 4))
  expect_identical(outside(list(9, "lin")), c(9, 4))
  expect_identical(outside(c("constant", 9)), c(1, 9))
  expect_identical(outside(c(-Inf, NA)), c(-Inf, NA))
  hours <- as.difftime(1:3, units = "hours")
  expect_identical(outside(as.difftime(30, units = "mins"), hours), c(0.5, 0.5))
  for (rule in list(FALSE, 1:3, list(1:2), factor("na"), "zero")) {
    expect_refusal(outside(rule), "or a number")
  }
})

test_that("an exponential tail takes its rate from a regression", {
  d <- Indometh[Indometh$Subject == 3, c("time", "conc")]
  rate <- function(rows) coef(lm(log(conc) ~ time, d[rows, ]))[[2L]]
  tails <- function(...) mqsifun(d, extrapolate = "exponential", ...)
  f <- tails(rate_points = c(3, 5))
  expect_equal(spline_integral(f, 8, Inf), 0.4265482, tolerance = 1e-6)
  expect_equal(f(c(0, 9), 1L) / f(c(0, 9)), c(rate(1:3), rate(7:11)))
  expect_output(print(f), "rate_points: 3 and 5")
  expect_equal(tails(rate_points = 5, log = "xy")(9), f(9))
  expect_equal(tails(rate_points = Inf, corners = 3)(9), f(9))
  expect_caution(spline_integral(tails(), 1, Inf), "right tail grows")
  for (count in list(1, 2.5, NA, 2:4)) {
    expect_refusal(tails(rate_points = count), "`rate_points` must be")
  }
  expect_refusal(
    mqsifun(0:3, extrapolate = c("na", "exp"), rate_points = 4), "share a sign"
  )
  expect_caution(mqsifun(d, rate_points = 3), "ignored")
})

test_that("sides go by their names, if they have them", {
  fit <- function(...) mqsifun(1:5, c(5, 4, 2, 1.5, 1), ...)(c(0, 6))
  expect_identical(fit(extrapolate = c(right = 0, left = 9)), c(9, 0))
  expect_identical(fit(extrapolate = list(yright = "constant", 7)), c(7, 1))
  expect_identical(fit(extrapolate = c(b = 9, a = 0)), c(9, 0))
  expect_identical(
    fit(extrapolate = "exponential", rate_points = c(right = 4, left = 2)),
    fit(extrapolate = "exponential", rate_points = c(2, 4))
  )
  expect_warning(fit(extrapolate = c(right = 0)), "names one side")
  expect_identical(
    mqsidist(1:3, 1:3 / 4, tails = c(right = "cauchy", left = "normal")),
    mqsidist(1:3, 1:3 / 4, tails = c("normal", "cauchy"))
  )
})
