expect_taken <- function(f, ...) expect_as_in_r(take(f), f, ...)

test_that("every fitter of points answers as in R", {
  set.seed(1L)
  for (fitter in fitters) {
    for (shape in shapes[c("rising", "falling", "wild_turns")]) {
      expect_taken(fitter$fit(shape(12L)))
    }
  }
})

test_that("one value has R's bits on hard data, at any scale", {
  for_shapes(repeats = 1L, function(data, name) {
    for (scale in c(1, 1e-305, 1e290)) {
      f <- mqsifun(data$x, data$y * scale)
      at <- c(probes(data$x), sample(probes(data$x)))
      each <- function(what) ask(take(f), what, at)$each
      expect_true(identical(each("value"), f(at), num.eq = FALSE))
      expect_true(identical(each("near"), f(at), num.eq = FALSE))
    }
  })
})

test_that("bins, B-splines and smooths answer as in R", {
  set.seed(1L)
  people <- c(352, 339, 305, 232, 208, 167, 114, 72, 25)
  for (method in c("quintic", "quadratic", "log")) {
    expect_taken(averagefun(c(0:8, Inf), totals = people, method = method))
  }
  expect_taken(averagefun(0:4, c(0.6, 0.85, 0.995, 0.8), bounds = c(0, 1)))
  expect_taken(averagefun(0:4, c(1, -2, 0, 3), extrapolate = "periodic"))
  expect_taken(bsplinefun(as_bspline(mqsifun(pressure))))
  expect_taken(bsplinefun(c(0, 0, 1, 1, 2, 2), c(1, 2, 4, 3)))
  expect_taken(bsplinefun(hermite_bspline(0:2, matrix(rnorm(18L), 3L))))
  expect_taken(smoothfun(dist ~ speed, data = cars))
  expect_taken(smoothfun(dist ~ speed, data = cars, log = "xy"))
  expect_taken(smoothfun(conc ~ Time, data = Theoph, shape = "peak"))
  expect_taken(smoothfun(am ~ wt, data = mtcars, family = "binomial"))
})

test_that("rules, jumps, corners and logs answer as in R", {
  set.seed(1L)
  x <- c(1, 2, 4, 7, 8, 10)
  sides <- list(
    "constant", "quadratic", "na", c("error", "linear"), c("na", "error"),
    "exponential", list(0, 9)
  )
  for (y in list(c(9, 7, 6, 3, 2, 1), c(2, 5, 3, 8, 4, 2))) {
    for (side in sides) expect_taken(mqsifun(x, y, extrapolate = side), 8L)
    for (log in c("x", "y", "xy")) {
      expect_taken(mqsifun(x, y, log = log, convex = log == "y"), 8L)
    }
    expect_taken(ratcubicfun(x, y, corners = 4, log = "y"))
    expect_taken(mqsifun(c(-1, 0, -0, 1, 2, 2), y, ties = "ordered"))
  }
  expect_taken(mqsifun(x, y, extrapolate = "periodic"))
  expect_taken(mqsifun(3, 4))
  expect_taken(mqsifun(1:2, 4:5))
})

test_that("each of many curves can be taken, even an empty one", {
  set.seed(1L)
  y <- cbind(rough_y(9L), NA, rnorm(9L) * 1e9, c(NA, 2^-(1:8)))
  all <- list(
    suppressWarnings(mqsifun(1:9, y)), averagefun(0:9, y[, c(1L, 3L)]),
    mqsifun(1:9, abs(y[, -2L]), log = "y", extrapolate = "exponential"),
    bsplinefun(c(0, 0, 0:7, 7, 7), y[, c(1L, 3L)])
  )
  for (f in all) {
    count <- client("count", f)
    expect_identical(count, ncol(f(1)))
    for (j in setdiff(seq_len(count), which(is.na(f(5))))) {
      expect_as_in_r(take(f, j - 1L), f[[j]])
    }
    expect_status(take(f, count), "no_such_curve")
  }
  empty <- take(all[[1L]], 1L)
  expect_identical(client("range", empty), c(NA_real_, NA))
  for (what in c("value", "near", "derivative", "integral", "inverse")) {
    expect_true(agrees(ask(empty, what, 1:2), function(k) k + NA))
  }
})

test_that("fits saved by every release can be taken", {
  set.seed(1L)
  files <- Sys.glob("../../../tests/testthat/fixtures/format-*.rds")
  fits <- Filter(is.function, unlist(lapply(files, readRDS)))
  expect_gt(length(fits), 20L)
  for (f in fits) {
    at <- runif(20L, min(saved(f)$x), max(saved(f)$x))
    expect_identical(ask(take(f), "value", at)$each, as.matrix(f(at))[, 1L])
  }
})

test_that("a handle outlives its fit, and long queries go in blocks", {
  set.seed(1L)
  f <- mqsifun(shapes$up_and_down(2e4), log = "x", convex = TRUE)
  at <- runif(1500L, 1, 1e4)
  expected <- list(f(at), spline_integral(f, at, rev(at)))
  handle <- take(f)
  rm(f)
  for (k in 1:3) gc()
  expect_identical(ask(handle, "value", at)$all, expected[[1L]])
  area <- ask(handle, "integral", at, upper = rev(at))
  expect_identical(area$all, expected[[2L]])
})

test_that("the range is that of the data", {
  expect_identical(client("range", take(mqsifun(pressure))), c(0, 360))
  open <- averagefun(c(0:3, Inf), totals = c(8, 6, 3, 2))
  expect_identical(client("range", take(open)), c(0, Inf))
})
