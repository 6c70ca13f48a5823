test_that("the reference cases are reproduced", {
  expect_references("cubic")
})

test_that("the unrepaired natural spline is splinefun()'s", {
  set.seed(1L)
  data <- shapes$up_and_down(50L)
  at <- seq(-1, 30, by = 0.03)
  f <- cubicfun(data, monotone = FALSE)
  for (k in 0:2) {
    expect_near(f(at, k), splinefun(data, method = "natural")(at, k), 1e-13)
  }
})

ends <- list(
  natural = list(ends = "natural"), knot = list(ends = "not-a-knot"),
  slope = list(dy = 0.7), curvature = list(d2y = -0.4)
)

fit_with_ends <- function(data, left, right, ...) {
  both <- function(name, otherwise) {
    c(c(left[[name]], otherwise)[1L], c(right[[name]], otherwise)[1L])
  }
  cubicfun(
    data, ...,
    ends = both("ends", "natural"), dy = both("dy", NA), d2y = both("d2y", NA)
  )
}

# How far a fit is from meeting a condition at its first knot in `x`.
end_defect <- function(f, x, condition) {
  third <- f((x[-1L] + x[-length(x)]) / 2, 3L)
  switch(condition,
    natural = f(x[1L], 2L), slope = f(x[1L], 1L) - 0.7,
    curvature = f(x[1L], 2L) + 0.4, knot = third[1L] - c(third, 0)[2L]
  )
}

test_that("each end meets its own condition, from two points up", {
  set.seed(2L)
  grid <- expand.grid(
    n = 2:5, left = names(ends), right = names(ends),
    method = c("spline", "hermite"), stringsAsFactors = FALSE
  )
  defects <- do.call(mapply, c(grid, FUN = function(n, left, right, method) {
    data <- shapes$up_and_down(n)
    f <- fit_with_ends(
      data, ends[[left]], ends[[right]], method = method, monotone = FALSE
    )
    c(end_defect(f, data$x, left), end_defect(f, rev(data$x), right))
  }))
  expect_lt(max(abs(defects)), 1e-10)
})

test_that("every end condition leaves a repaired fit monotone", {
  set.seed(3L)
  grid <- expand.grid(
    n = 2:5, left = names(ends), right = names(ends),
    method = c("spline", "hermite", "pchip"), stringsAsFactors = FALSE
  )
  least <- do.call(mapply, c(grid, FUN = function(n, left, right, method) {
    data <- shapes$rising(n)
    f <- fit_with_ends(data, ends[[left]], ends[[right]], method = method)
    # Without the evaluator's clamps, which would hide a turn.
    free <- bsplinefun(as_bspline(f))
    min(free(seq(data$x[1L], data$x[n], length.out = 99L), 1L))
  }))
  expect_gt(min(least), -1e-12)
})

test_that("not-a-knot ends give a cubic, or from three points a parabola", {
  at <- seq(0, 5, by = 0.25)
  through <- function(...) cubicfun(..., monotone = FALSE, ends = "not-a-knot")
  x <- c(0, 1, 3.5, 5)
  expect_near(through(x, x^3 - 4 * x)(at), at^3 - 4 * at, 1e-14)
  expect_near(through(x[-2L], x[-2L]^2)(at), at^2, 1e-14)
})

test_that("inner slopes can be given", {
  for (method in c("spline", "hermite", "pchip")) {
    f <- cubicfun(1:5, c(1, 2, 4, 5, 7), method, dy = c(NA, NA, 0.3, NA, NA))
    expect_identical(f(3, 1L), 0.3)
  }
})

test_that("the summary says what a repair cost", {
  smooth <- summary(cubicfun(1:6, sqrt(1:6)))
  expect_identical(list(smooth$smoothness, smooth$notes), list(2L, character()))
  rough <- summary(cubicfun(1:7, c(0, 0.1, 5, 6, 7, 8, 9), dy = c(NA, -1)))
  expect_identical(rough$smoothness, 1L)
  expect_match(rough$notes[1L], "repair cost C2")
  expect_match(rough$notes[2L], "left end condition \\(natural\\)")
  expect_match(rough$notes[3L], "right end condition \\(given slope\\)")
  held <- summary(cubicfun(1:3, dy = c(NA, 1.1, NA)))
  expect_match(held$notes, "inner `dy` cost C2")
})

test_that("bad settings are refused", {
  expect_refusal(
    cubicfun(1:4, monotone = NA), "`monotone` must be TRUE or FALSE"
  )
  expect_refusal(cubicfun(1:4, ends = "periodic"), "`ends` must be one of")
  expect_refusal(cubicfun(1:4, d2y = c(NA, 1, NA, NA)), "except at the ends")
  expect_refusal(cubicfun(1:4, dy = c(1, NA), d2y = 1:2), "where `dy` is given")
})

test_that("a periodic cubic has no end conditions", {
  y <- c(1, 9, 9.1, 0, 1)
  s <- summary(cubicfun(y, extrapolate = "periodic"))
  expect_identical(s$method, "Cubic spline (method: spline)")
  expect_identical(s$notes, "The repair cost C2 continuity.")
  expect_refusal(cubicfun(y, ends = "not", extrapolate = "periodic"), "`ends`")
  expect_refusal(cubicfun(y, d2y = 0:1, extrapolate = "periodic"), "`d2y`")
})
