# Whole numbers tie in every rule. No change of units may decide those ties.

counted_data <- function() {
  n <- sample(4:20, 1L)
  steps <- list(0:4, 1:9, -2:5, c(1, 1, 2, 20))[[sample(4L, 1L)]]
  gaps <- if (runif(1L) < 0.5) rep(1, n) else sample(3L, n, replace = TRUE)
  list(x = cumsum(gaps), y = cumsum(sample(steps, n, replace = TRUE)))
}

# A factor and an offset for x, then for y.
changes_of_units <- list(
  c(1, 0, 0.1, 0), c(0.1, 0, -7, 0), c(1, 0, 0.1, 1013), c(1 / 12, 2020, 1, 0),
  c(0.3, -1, 5 / 9, -17.7), c(1e-3, 0, 1e-9, 1e-6)
)

programs <- list(
  windows = function(x, y) l1fun(x, y, algorithm = "lp"),
  values = function(x, y) l1fun(x, y, "value", window = 7)
)
fits <- c(lapply(fitters, `[[`, "fit"), programs)

for (name in names(fits)) {
  test_that(paste(name, "is the same curve in any units"), {
    set.seed(1L)
    fit <- fits[[name]]
    is_slow <- name %in% c(names(programs), "l1_program")
    moved <- replicate(if (is_slow) 5L else 60L, {
      data <- counted_data()
      at <- c(data$x[-1L] - outer(diff(data$x), c(0.25, 0.5, 0.8)))
      expected <- fit(data$x, data$y)(at)
      vapply(changes_of_units, function(u) {
        f <- fit(data$x * u[1L] + u[2L], data$y * u[3L] + u[4L])
        max(abs((f(at * u[1L] + u[2L]) - u[4L]) / u[3L] - expected))
      }, 0)
    })
    # A search finds its boundary to 2^-26 of a derivative.
    expect_lt(max(moved), 1e-6)
  })

  test_that(paste(name, "takes values one rounding apart as a flat"), {
    at <- seq(1, 6, by = 0.125)
    flat <- c(0, 0.2, 0.3, 0.3, 0.7, 0.8)
    nearly <- replace(flat, 4L, 0.1 + 0.2)
    fit <- fits[[name]]
    expect_near(fit(1:6, nearly)(at), fit(1:6, flat)(at), 1e-9)
  })
}

test_that("a tie between parabolas goes to the left one", {
  # At the third point all three have a curvature of 1 or -1.
  y <- c(0, 4, 7, 11, 14)
  for (unit in c(1, 0.1, 0.3, 1 / 7)) {
    expect_equal(mqsifun(1:5 * unit, y * unit)(3 * unit, 1L), 2.5)
  }
  expect_equal(
    mqsifun(0:3 / 10, c(1, 3, 9, 9))(0.042), mqsifun(0:3, c(1, 3, 9, 9))(0.42)
  )
})

test_that("exact data far from zero tie only where they do near it", {
  x <- 1000 * 0:4
  y <- c(0, 4, 7, 10.9999, 14)
  expect_identical(mqsifun(x + 1.7e12, y)(x + 1.7e12, 1L), mqsifun(x, y)(x, 1L))
  expect_gt(mqsifun(x, y)(2000, 1L), 3e-3)
})

test_that("the L1 program is exactly straight where its optimum is", {
  step <- rep(0:1, each = 5L)
  for (functional in c("second", "first", "value", "antiderivative")) {
    for (window in c(5, 7, Inf)) {
      f <- l1fun(1:10, step / 10 + 1013, functional, window, "lp")
      expect_identical(f(1:10, 1L), numeric(10L))
      expect_identical(spline_roots(f, 1013), c(1, 5))
      expect_equal(spline_inverse(f, 1013.05), 5.5)
    }
  }
  bent <- l1fun(1:12, c(1:6, 6 + 3 * 1:6), "first", Inf)
  expect_identical(bent(1:12, 1L)[-6L], rep(c(1, 3), 5:6))
})
