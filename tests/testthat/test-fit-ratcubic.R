test_that("the reference cases of both rational splines are reproduced", {
  expect_references("rational")
})

test_that("the curve is the paper's equation 1, with parameters a piece", {
  x <- c(0, 1, 3, 4)
  y <- c(0, 2, 3, 9)
  d <- c(1, 4, 0.2, 8)
  u <- c(0.5, 2, 1)
  v <- c(3, 0.1, 1)
  h <- diff(x)
  w <- 0.7 + (u * d[-4L] + v * d[-1L]) * h / diff(y)
  t <- 0.3
  s <- 0.7
  top <- u * y[-4L] * s^3 + (w * y[-4L] + u * h * d[-4L]) * t * s^2 +
    (w * y[-1L] - v * h * d[-1L]) * t^2 * s + v * y[-1L] * t^3
  f <- ratcubicfun(x, y, u, v, slack = 0.7, dy = d)
  expect_relative(
    f(x[-4L] + t * h), top / (u * s^3 + w * t * s + v * t^3), 1e-15
  )
  expect_equal(coef(f)$w0 / coef(f)$w1, u / w)
})

test_that("a given slope against the data is zeroed and reported", {
  f <- ratcubicfun(1:3, dy = c(-1, NA))
  expect_identical(f(1, 1L), 0)
  expect_identical(summary(f)$repairs$knot, 1L)
})

test_that("geometric slopes survive very uneven gaps", {
  f <- ratcubicfun(c(0, 1e4, 1e4 + 1), c(0, 1, 0.5), slopes = "geometric")
  expect_true(all(is.finite(f(c(0, 1, 5e3), 1L))))
})

test_that("geometric slopes are the mean, and at an end 3 secants at most", {
  set.seed(1L)
  for (shape in shapes[c("rising", "wild", "up_and_down", "wild_turns")]) {
    data <- shape(5L)
    slope <- ratcubicfun(data, slopes = "geometric")(data$x, 1L)
    gap <- diff(data$x)
    secant <- diff(data$y) / gap
    share <- gap[-4L] / (gap[-4L] + gap[-1L])
    mean <- abs(secant[-4L])^(1 - share) * abs(secant[-1L])^share
    expected <- mean * sign(secant[-1L]) * (secant[-4L] * secant[-1L] > 0)
    expect_relative(slope[2:4], expected, 1e-14)
    expect_true(all(abs(slope[c(1L, 5L)]) <= 3.000001 * abs(secant[c(1L, 4L)])))
  }
  f <- ratcubicfun(c(0, 1, 2, 12), c(0, 1.2, 0.1, 1.3), slopes = "geometric")
  expect_equal(f(12, 1L), 0.36)
})

test_that("bad parameters are refused", {
  expect_refusal(ratcubicfun(1:4, u = 0), "`u` must be finite and above 0")
  expect_refusal(ratcubicfun(1:4, v = c(1, NA, 1)), "`v`.*position 2")
  expect_refusal(ratcubicfun(1:4, slack = 1:2), "each of the 3 pieces, not 2")
  expect_refusal(ratcubicfun(1:4, u = 1e-308, v = 1e308), "overflows")
})
