# The promises of ?mqsi-package, for every fitter in one table.

# The limit from the left at each inner knot: the curve cut off there.
left_limits <- function(f, deriv) {
  vapply(seq_len(nrow(coef(f)))[-1L], function(i) {
    fit <- saved(f)
    fields <- names(fit)[lengths(fit) == length(fit$x)]
    fit[fields] <- lapply(fit[fields], `[`, seq_len(i))
    fit$start <- c(0L, i)
    # The stored derivatives would answer at the knot itself.
    fit$x <- fit$x - fit$x[i]
    mqsi:::new_spline(fit)(-1e-200, deriv)
  }, 0)
}

# At hidden knots too.
expect_smooth <- function(f, smoothness, label) {
  data <- saved(f)
  n <- length(data$x)
  h <- diff(data$x)
  slope <- abs(f(data$x, 1L))
  size <- abs(diff(data$y)) / h + slope[-1L] + slope[-n]
  # Heavy weights make a rational piece bend within a sliver of its width.
  w <- coef(f)
  if (!is.null(w$w0)) h <- h * pmin(1, w$w0 / w$w1, w$w3 / w$w2)
  for (deriv in seq_len(smoothness)) {
    scale <- size / h^(deriv - 1)
    expect_near(
      left_limits(f, deriv), f(data$x[-c(1L, n)], deriv), 1e-9,
      scale[-1L] + scale[1 - n], paste(label, "derivative", deriv)
    )
  }
}

# The code weighs more when the package is installed with its source.
bytes_beyond_code <- function(f) {
  length(serialize(f, NULL)) - length(serialize(mqsifun(1), NULL))
}

for (name in names(fitters)) {
  entry <- fitters[[name]]
  fit <- entry$fit

  test_that(paste(name, "interpolates and is as smooth as stated"), {
    for_shapes(function(data, shape) {
      f <- fit(data)
      expect_identical(f(data$x), as.double(data$y), label = shape)
      expect_smooth(f, entry$smoothness, shape)
    }, repeats = 1L)
  })

  test_that(paste(name, "approaches each knot's value"), {
    for_shapes(function(data, shape) {
      f <- fit(data)
      x <- data$x[-1L]
      size <- apply(matrix(abs(f(probes(data$x))), ncol = length(x)), 2L, max)
      steepest <- apply(
        matrix(abs(f(probes(data$x), 1L)), ncol = length(x)), 2L, max
      )
      scale <- size + steepest * (abs(x) + diff(data$x))
      expect_near(f(x - ulp(x)), data$y[-1L], 1e-13, scale, shape)
    }, repeats = 1L)
  })

  if (entry$keeps_shape) {
    test_that(paste(name, "keeps range and order on both back ends"), {
      for_shapes(function(data, shape) {
        f <- fit(data)
        expect_shape_kept(f, data, entry$rational, shape)
        with_portable(expect_shape_kept(f, data, entry$rational, shape))
      })
    })
  }

  test_that(paste(name, "does not depend on the units"), {
    for_shapes(function(data, shape) {
      at <- c(min(data$x) - 1, runif(60L, min(data$x), max(data$x)), 1e4)
      f <- fit(data)
      for (power in list(c(500, -500), c(-500, 500), c(-499, -333))) {
        unit <- 2^power
        g <- fit(data$x * unit[1L], data$y * unit[2L])
        expect_identical(g(at * unit[1L]), f(at) * unit[2L], label = shape)
      }
    }, repeats = 1L)
  })

  test_that(paste(name, "loses nothing to an offset in x"), {
    set.seed(2L)
    x <- cumsum(sample(64L, 20L)) / 8
    y <- rough_y(20L)
    at <- seq(x[1L], x[20L], by = 0.125)
    f <- fit(x, y)
    moved <- fit(x + 1.7e12, y)(at + 1.7e12)
    if (nrow(coef(f)) == 19L) {
      expect_identical(moved, f(at))
    } else { # A hidden knot must lie on a double.
      expect_near(moved, f(at), ulp(1.7e12), max(abs(f(at, 1L))))
    }
  })

  test_that(paste(name, "gives one answer however it is asked"), {
    set.seed(3L)
    data <- shapes$wild_turns(if (name == "l1_program") 300L else 40000L)
    at <- runif(40000L, -10, max(data$x) + 10)
    at <- c(at, sort(at), seq(data$x[5L], data$x[9L], length.out = 999L))
    few <- sample(length(at), 60L)
    for (deriv in 0:2) {
      alone <- vapply(at[few], fit(data), 0, deriv)
      together <- fit(data)(at, deriv)
      expect_identical(together[few], alone)
      expect_identical(with_one_thread(fit(data)(at, deriv)), together)
    }
    expect_identical(with_portable(fit(data)(at)), fit(data)(at))
  })

  test_that(paste(name, "is plain data"), {
    set.seed(4L)
    make <- function() {
      ballast <- runif(1e5)
      fit(uneven_x(30L), ballast[1:30])
    }
    f <- make()
    contents <- serialize(environment(f), NULL)
    at <- runif(500L, 0, 20)
    expect_identical(unserialize(serialize(f, NULL))(at), f(at))
    spline_integral(f, 1, 2)
    expect_identical(serialize(environment(f), NULL), contents)
    expect_lt(bytes_beyond_code(f), 3000)
  })

  test_that(paste(name, "makes a constant of one point and a line of two"), {
    expect_identical(fit(2, 7)(c(-Inf, 0, 2, 9)), rep(7, 4L))
    expect_identical(fit(2, 7)(c(0, 2), 1L), c(0, 0))
    if (name != "geometric") { # Its unequal u and v ask for a bend.
      expect_equal(fit(c(0, 4), c(1, 3))(-2:6), 1 + -2:6 / 2, tolerance = 1e-15)
    }
  })

  test_that(paste(name, "fits many curves as it fits each"), {
    set.seed(5L)
    x <- replicate(70L, uneven_x(9L))
    y <- matrix(rnorm(630L), 9L)
    y[sample(630L, 150L)] <- NA
    at <- seq(0, 7, by = 0.05)
    each <- vapply(1:70, function(j) fit(x[, j], y[, j])(at), at)
    f <- fit(x, y)
    expect_identical(f(at), each)
    expect_identical(f[[17L]](at), each[, 17L])
  })
}

test_that("a saved fit takes at most 48 bytes a point", {
  set.seed(6L)
  data <- shapes$rising(1e4)
  f <- mqsifun(data, dy = rep(1, 1e4))
  expect_lte(bytes_beyond_code(f), 48e4)
})
