# Vector code against the plain C that explains it. The portable back end takes
# no shortcut, and a lone query goes through no loop of lanes.

expect_backends_agree <- function(compute, label) {
  expect_on_backends(compute, with_backend("portable", compute()), label)
}

expect_as_alone <- function(f, at, deriv, label) {
  alone <- with_backend("portable", vapply(at, f, 0, deriv))
  expect_on_backends(function() f(at, deriv), alone, paste(label, deriv))
}

# Scattered queries, then sorted runs with knots and midpoints among them, then
# runs broken by queries that belong nowhere.
mixed_queries <- function(x) {
  scattered <- runif(200L, min(x), max(x))
  runs <- sort(c(x, x[-1L] - diff(x) / 2, x[-1L] - diff(x) * runif(460L)))
  strays <- c(NA, min(x) - 1, max(x), Inf)
  c(scattered, runs, replace(runs[1:150], c(7L, 50L, 51L, 99L), strays))
}

test_that("the option names the widest back end to use", {
  ranks <- c(portable = 1L, simd128 = 2L, avx2 = 3L)
  best <- ranks[[backend_for("auto")]]
  for (choice in names(ranks)) {
    expect_identical(ranks[[backend_for(choice)]], min(ranks[[choice]], best))
  }
  expect_refusal(backend_for("sse2"), "simd128")
  if (R.version$arch %in% c("aarch64", "arm64")) expect_identical(best, 2L)
})

test_that("every back end chooses the same derivatives", {
  for (n in c(2:12, 150L)) {
    for_shapes(n = max(n, 3L), repeats = 1L, function(data, name) {
      data <- lapply(data, utils::head, n)
      expect_backends_agree(label = paste(name, n), function() {
        lapply(fitters[c("smooth", "adaptive")], function(entry) {
          saved(entry$fit(data))[c("slope", "curvature", "kept")]
        })
      })
    })
  }
})

test_that("batches and runs give what lone queries do", {
  for_shapes(n = 11L, repeats = 1L, function(data, name) {
    at <- mixed_queries(data$x)
    fits <- list(
      quintic = mqsifun(data), cubic = cubicfun(data, monotone = FALSE),
      quartic = averagefun(data$x, data$y[-1L]),
      quadratic = averagefun(data$x, abs(data$y[-1L]), method = "quadratic")
    )
    for (form in names(fits)) for (deriv in c(0:2, 5L)) {
      expect_as_alone(fits[[form]], at, deriv, paste(name, form))
    }
  })
})

test_that("a stray query neither spoils nor stalls its run or batch", {
  set.seed(1L)
  f <- mqsifun(c(0, 1, 5, 6, 9))
  at <- seq(1, 5, length.out = 701L)
  strays <- c(1L, 64:65, 128:400, sample.int(701L, 20L), 701L)
  at[strays] <- rep_len(c(NA, -Inf, 5, 7), length(strays))
  for (deriv in 0:1) expect_as_alone(f, at, deriv, "sorted, with strays")
})

test_that("derivatives keep their bits near the ends of the doubles", {
  set.seed(1L)
  data <- shapes$level_at_zero(11L)
  near_zero <- data$x[2L] + 2^-(1:52)
  for (x_unit in 2^c(-200, -59, 0, 59, 200)) {
    for (y_unit in 2^c(-1000, -295, 295, 900)) {
      f <- mqsifun(data$x * x_unit, data$y * y_unit)
      at <- c(near_zero, mixed_queries(data$x)[151:400]) * x_unit
      for (deriv in c(1L, 4L)) expect_as_alone(f, at, deriv, "scaled")
    }
  }
  level_start <- mqsifun(0:3, c(0, 1, 8, 27), dy = c(0, NA))
  expect_as_alone(level_start, 2^-(1:1074), 1L, "underflowing")
})

test_that("the shortcut to a value changes no bit", {
  set.seed(1L)
  # The offsets take the doubt from far above a unit in the last place to far
  # below; binades and a zero are crossed on the way.
  for (offset in c(-20, 0, 2^(2 * 1:8), 1e12)) {
    x <- uneven_x(40L)
    at <- runif(1e4, x[1L], x[40L])
    at <- c(at, sort(at))
    for (y in list(rough_y(40L), 2 * x + sin(x), -x / 3)) {
      f <- mqsifun(x, y + offset)
      expect_backends_agree(function() f(at), paste("offset", offset))
    }
  }
})

test_that("every query finds its piece, however the knots crowd", {
  set.seed(1L)
  meshes <- list(
    1:2, 1:3, c(0, 1e-9, 2e-9, 1), c(-1, 1e-9 * 1:4), wild_x(300L), 2^(0:60),
    -2^(60:0), cumsum(sort(10^runif(2e4, -6, 3)))
  )
  for (x in meshes) {
    piece <- sample.int(length(x) - 1L, 6000L, replace = TRUE)
    at <- x[piece] + diff(x)[piece] * sample(c(0, 0.01, 0.99), 6000L, TRUE)
    for (backend in backends) with_backend(backend, {
      f <- cubicfun(x, seq_along(x), method = "pchip")
      expect_identical(floor(f(at[1:100])), piece[1:100] + 0) # no tables yet
      expect_identical(floor(f(at)), piece + 0)
    })
  }
})

test_that("rows in runs of one curve give what lone queries do", {
  set.seed(1L)
  y <- cbind(replicate(3L, rough_y(11L)), NA)
  f <- suppressWarnings(mqsifun(uneven_x(11L), y))
  curve <- rep(sample(c(1:5, NA), 40L, TRUE), sample(c(1:5, 300L), 40L, TRUE))
  at <- rep_len(mixed_queries(knots(f[[1L]])), length(curve))
  s <- open_spline(f)
  for (deriv in 0:1) {
    expected <- cbind(f(at, deriv), NA)[cbind(seq_along(at), curve)]
    expect_on_backends(function() {
      .Call(C_evaluate_rows, s$fit, s$cache, at, curve, deriv)
    }, expected, "rows")
  }
})
