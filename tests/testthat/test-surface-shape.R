# What a surface promises for any table.

test_that("rough, flat and badly scaled tables keep their shape", {
  set.seed(1)
  for (estimate in c("adaptive", "steady")) {
    grids <- lapply(rep(c(0L, 0L, 3L), 30L), function(k) random_grid(gaps = k))
    expect_surface_shape(grids, estimate = estimate)
  }
})

test_that("rounding gives no value or slope a sign that the table lacks", {
  set.seed(2)
  near <- function(lines) {
    fractions <- c(0, 10^-c(14, 9, 6, 3), 0.3, 0.5, 1 - 10^-c(3, 6, 9, 14))
    c(rep(lines[-length(lines)], each = 11L) + outer(fractions, diff(lines)))
  }
  least <- replicate(60L, {
    z <- matrix(rexp(30L)^4 * (runif(30L) < 0.4), 6L)
    x <- random_lines(6L)
    y <- random_lines(5L)
    lowest <- function(f, ...) min(outer(near(x), near(y), f, ...))
    f <- surfacefun(x, y, t(apply(apply(z, 2L, cumsum), 1L, cumsum)))
    c(lowest(surfacefun(x, y, z)), lowest(f), lowest(f, 1:0), lowest(f, 0:1))
  })
  expect_identical(rowSums(least < 0), numeric(4L))
})

test_that("a table that is constant along one axis gives a constant there", {
  z <- matrix(c(0.1, 0.3, 7, 6.9), 4L, 3L)
  f <- surfacefun(c(0, 1, 5, 6), c(1, 2, 4), z)
  values <- outer(seq(0, 6, 0.3), seq(1, 4, 0.25), f)
  expect_identical(values, values[, rep(1L, 13L)])
})

test_that("a bilinear table is reproduced, within the grid and beyond it", {
  set.seed(3)
  errors <- replicate(40L, {
    k <- rnorm(4L) * (runif(4L) < 0.8)
    fun <- function(x, y) 1 + k[1L] * x + k[2L] * y + k[3L] * (x - 2) * (y - 1)
    lines <- function() cumsum(runif(sample(2:6, 1L), 0.1, 2))
    f <- surfacefun(tabulated(fun, lines(), lines()))
    at <- seq(-2, 12, 0.7)
    max(abs(outer(at, at, f) - outer(at, at, fun)))
  })
  expect_lt(max(errors), 1e-9)
})

test_that("every derivative up to the second is continuous", {
  set.seed(4)
  grid <- tabulated(function(x, y) rnorm(x), c(0, 1, 3, 4), c(0, 2, 3, 5, 6))
  f <- surfacefun(grid)
  along <- seq(0.1, 3.9, 0.2)
  for (order in all_orders) {
    scale <- max(abs(on_fine_grid(f, grid, 4L, order)))
    expect_near(f(3 - 1e-9, along, order), f(3, along, order), 1e-6, scale)
    expect_near(f(along, 2 - 1e-9, order), f(along, 2, order), 1e-6, scale)
  }
})

test_that("exchanging the axes transposes the derivatives exactly", {
  set.seed(5)
  for (gaps in rep(c(0L, 2L), 10L)) {
    grid <- random_grid(gaps = gaps)
    size <- c(3L, 3L, dim(grid$z))
    own <- array(surface_numbers(surfacefun(grid))$nodes, size)
    swapped <- surface_numbers(surfacefun(grid$y, grid$x, t(grid$z)))$nodes
    expect_identical(c(aperm(own, c(2L, 1L, 4L, 3L))), swapped)
  }
})

test_that("units, shifts and reflections do not matter", {
  grid <- list(x = c(0, 1, 3, 4, 8), y = c(1, 2, 4), z = volcano[11:15, 21:23])
  expected <- on_fine_grid(surfacefun(grid), grid)
  for (k in list(c(3, 0.7, 1.1), c(-1, 1, 1), c(1e-7, -1e9, -1e5))) {
    moved <- Map(function(part, unit) unit * (part + 5), grid, k)
    values <- on_fine_grid(surfacefun(moved), moved)
    expect_near(values / k[3L] - 5, expected, 1e-9)
  }
})

test_that("scaling by powers of two is exact, however large they are", {
  grid <- tabulated(function(x, y) x^2 * sqrt(y), c(1, 2, 4, 5), c(1, 2, 3, 7))
  f <- surfacefun(grid)
  powers <- list(c(-900, 900, 0), c(1000, 1000, 1015), c(-1000, -1000, -1015))
  for (k in powers) {
    moved <- Map(`*`, grid, 2^k)
    g <- surfacefun(moved)
    expect_identical(on_fine_grid(g, moved), on_fine_grid(f, grid) * 2^k[3L])
    expect_identical(
      on_fine_grid(g, moved, 4L, c(1, 1)),
      on_fine_grid(f, grid, 4L, c(1, 1)) * 2^(k[3L] - k[1L] - k[2L])
    )
  }
})

test_that("values and gaps may span hundreds of orders of magnitude", {
  tails <- tabulated(function(x, y) pnorm(-x) * pnorm(-y), 0:9 * 3, 0:8 * 3)
  wide <- tabulated(function(x, y) log(x) * log(y), 1e20^(-4:4), 1e30^(1:5))
  huge <- tabulated(function(x, y) c(0, 1e-290, 1, 2, 1e300, 8e307), 1:3, 1:2)
  tiny <- tabulated(function(x, y) c(0, 1, 50, 2, 80, 90) * 2^-1074, 1:3, 1:2)
  expect_surface_shape(list(tails, wide, huge, tiny))
  expect_refusal(surfacefun(cbind(c(-1e308, 1e308), 0)), "range of `z`")
  expect_refusal(surfacefun(1:2, c(-1e308, 1e308), diag(2L)), "range of `y`")
})

test_that("a small change in the table moves the surface a little", {
  set.seed(6)
  response <- function(z, estimate) {
    grid <- list(x = 1:6, y = 1:5, z = matrix(z, 6L))
    moved <- replace(grid, "z", list(grid$z + runif(30L, -1e-7, 1e-7)))
    change <- on_fine_grid(surfacefun(moved, estimate = estimate), grid) -
      on_fine_grid(surfacefun(grid, estimate = estimate), grid)
    max(abs(change)) / 1e-7
  }
  # Ties are where a constraint could switch on or off. Adaptive curves are
  # themselves sensitive to them, so that estimate gets values without ties.
  expect_lt(max(replicate(60L, response(sample(0:3, 30L, TRUE), "steady"))), 20)
  expect_lt(max(replicate(60L, response(rnorm(30L), "adaptive"))), 500)
})

test_that("every back end and thread count gives the same numbers", {
  set.seed(7)
  grid <- random_grid(c(131L, 41L), gaps = 40L)
  x <- c(grid$x, runif(9000L, 0, 1.01 * max(grid$x)))
  y <- c(rep_len(grid$y, 200L), runif(8931L, 0, 1.01 * max(grid$y)))
  compute <- function(backend, threads) {
    with_options(list(mqsi.backend = backend, mqsi.threads = threads), {
      f <- surfacefun(grid)
      list(surface_numbers(f), f(x, y), f(x, y, 0:1), f(x, y, 2:1))
    })
  }
  expected <- compute("portable", 1L)
  expect_true(identical(compute("simd128", 1L), expected, num.eq = FALSE))
  expect_true(identical(compute("auto", 2L), expected, num.eq = FALSE))
  f <- surfacefun(grid)
  expect_identical(mapply(f, x[1:400], y[1:400]), expected[[2L]][1:400])
})
