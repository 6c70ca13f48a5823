test_that("the automatic slopes solve the paper's corrected system", {
  x <- c(5, 6, 11, 12, 15)
  f <- tensionfun(x, c(10, 11, 15, 50, 85), dy = c(1, 35 / 3))
  expect_near(f(x[2:4], 1L), c(0.230222, 4.448889, 38.608889), 1e-6, 1)
})

test_that("each automatic slope is zero or meets its equation", {
  set.seed(1L)
  for (data in list(shapes$rising(5e4), shapes$wild(5e3))) {
    n <- length(data$x)
    d <- tensionfun(data)(data$x, 1L)
    pull <- (d[-1L] + d[-n]) / diff(data$y)
    demand <- 2 / diff(data$x)
    defect <- (pull[-1L] + pull[1 - n]) / (demand[-1L] + demand[1 - n]) - 1
    free <- d[-c(1L, n)] > 0
    expect_gt(min(mean(free), mean(!free)), 0.05)
    expect_gte(min(d), 0)
    expect_gt(min(defect), -1e-9)
    expect_lt(max(abs(defect[free])), 1e-9)
  }
})

test_that("long smooth data, with long stretches of zero slopes, converge", {
  x <- as.double(1:2e5)
  for (data in list(cbind(x, sqrt(x)), cbind(x, -1 / x), cbind(x^2, x))) {
    expect_gte(min(tensionfun(data)(data[, 1L], 1L)), 0)
  }
})

test_that("a tension of 3 is the cubic spline, and a huge one the chords", {
  set.seed(2L)
  data <- shapes$up_and_down(20L)
  at <- seq(min(data$x), max(data$x), length.out = 300L)
  cubic <- cubicfun(data, monotone = FALSE, dy = c(1, -2))
  expect_near(
    tensionfun(data, tension = 3, dy = c(1, -2))(at), cubic(at), 1e-14
  )
  expect_near(
    tensionfun(data, tension = 1e12)(at), approx(data, xout = at)$y, 1e-9
  )
})

test_that("a tension for each end of each piece stays C2", {
  f <- tensionfun(
    1:4, c(0, 3, 1, 2), tension = cbind(c(3, 9, 4), c(20, 2.5, 7))
  )
  expect_identical(coef(f)$w2, c(20, 2.5, 7))
  expect_near(f(2:3 - 1e-12, 2L), f(2:3, 2L), 1e-9)
})

test_that("bad tensions are refused", {
  expect_refusal(tensionfun(1:4, tension = 2), "above 2")
  expect_refusal(tensionfun(1:4, tension = 3:4), "each of the 3 pieces")
  expect_refusal(tensionfun(1:4, tension = matrix(3, 3L, 3L)), "two columns")
})
