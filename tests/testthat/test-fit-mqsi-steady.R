# The steady estimate, and convex fits that move continuously with the data.

# The most that each piece moves, for each unit of a nudge to any one value.
piece_gains <- function(x, y, nudge, ...) {
  at <- inside_pieces(x, 7L)
  moved <- mqsifun(x, y + nudge * diag(length(y)), ...)(at)
  gains <- apply(abs(moved - mqsifun(x, y, ...)(at)), 1L, max) / abs(nudge)
  apply(matrix(gains, 7L), 2L, max)
}

test_that("it has PCHIP's slopes wherever they need no repair", {
  set.seed(1L)
  for (n in c(3L, 4L, 9L, 700L)) {
    x <- uneven_x(n)
    y <- sqrt(x + 1)
    pchip <- cubicfun(x, y, "pchip")
    expect_near(mqsifun(x, y, "steady")(x, 1L), pchip(x, 1L), 1e-13)
  }
})

test_that("on even knots it bends by the harmonic mean of PCHIP's two sides", {
  pchip <- cubicfun(1:9, log(1:9), "pchip")
  sides <- cbind(pchip(2:8 - 1e-9, 2L), pchip(2:8, 2L))
  steady <- mqsifun(1:9, log(1:9), "steady")
  expect_near(steady(2:8, 2L), 1 / rowMeans(1 / sides), 1e-7)
})

test_that("a nudge moves it little, on any spacing, and only nearby", {
  set.seed(2L)
  gains <- replicate(60L, {
    x <- cumsum(10^runif(12L, -1, 0))
    y <- if (runif(1L) < 0.5) round_steps(12L) else cumsum(rnorm(12L, 0.5))
    steady <- piece_gains(x, y, 1e-6, "steady")
    at <- inside_pieces(x, 7L)
    pchip <- cubicfun(x, y + 1e-6 * diag(12L), "pchip")(at) -
      cubicfun(x, y, "pchip")(at)
    max(steady) / max(abs(pchip) / 1e-6)
  })
  expect_lt(max(gains), 3)
  y <- sin(1:40)
  far <- seq(1, 15, by = 0.1)
  expect_identical(
    mqsifun(replace(y, 20L, 5), estimate = "steady")(far),
    mqsifun(y, estimate = "steady")(far)
  )
})

test_that("a basis point moves a yield curve by less than two", {
  years <- c(1:4 / 12, 0.5, 1, 2, 3, 5, 7, 10, 20, 30)
  yield <- c(560, 559, 540, 541, 526, 479, 423, 401, 384, 388, 388, 420, 403)
  expect_lt(max(piece_gains(years, yield, 1, "steady")), 2)
})

test_that("the defaults of earlier versions still choose the facet", {
  for (count in 2:3) {
    older <- c("facet", "smooth", "adaptive")[seq_len(count)]
    expect_identical(mqsifun(1:4, c(1, 2, 5, 9), older)(2.5),
                     mqsifun(1:4, c(1, 2, 5, 9))(2.5))
  }
})

# The most that a nudge moves a convex fit, away from its excused pieces.
unexcused_gain <- function(x, secants, estimate) {
  y <- cumsum(c(0, diff(x) * secants))
  nudges <- 1e-9 * cbind(0, diag(length(x)), -diag(length(x)))
  fits <- mqsifun(x, y + nudges, estimate, convex = TRUE)
  at <- inside_pieces(x, 7L)
  values <- fits(at)
  gains <- abs(values - values[, 1L]) / 1e-9
  is_excused <- function(j) {
    findInterval(at, x) %in% match(summary(fits[[j]])$excused$from, x)
  }
  gains[is_excused(1L), ] <- 0
  for (j in which(apply(gains, 2L, max) > 30)) gains[is_excused(j), j] <- 0
  max(gains)
}

test_that("a convex fit does not jump wherever its plan changes", {
  set.seed(4L)
  gains <- replicate(300L, {
    secants <- rnorm(8L, 1)^sample(c(1, 3), 1L)
    k <- sample(2:6, 1L)
    switch(sample(3L, 1L),
      secants[k + 1L] <- secants[k],
      secants[k + 1:2] <- secants[k],
      secants[k] <- 0
    )
    unexcused_gain(uneven_x(9L), secants, "steady")
  })
  # A jump of a thousandth would be 1e6. Beside a near flat, gains reach 100s.
  expect_lt(max(gains), 1000)
})

for (estimate in c("steady", "adaptive")) {
  test_that(paste(estimate, "and convex does not jump at collinear points"), {
    secants <- list(
      like = c(1, 3, 4, 4, 8, 12), hinge = c(1, 2, 5, 5, 3, 1),
      dip = c(9, 5, 2, 2, 3, 8), zigzag = c(-2, 1, 1, -2, 3),
      long = c(1, 2, 4, 4, 4, 3, 1), end = c(2, 2, 3, 5, 9),
      steep = c(4, 9, 9, 1, 3, 7), flat = c(3, 2, 0, 1, 4),
      two_hinges = c(3, 5, 4, 4, 6, 6, 5, 2), cliff = c(30, 20, 1, 1, 9, 40)
    )
    for (name in names(secants)) for (nudge in c(-1e-7, 1e-7)) {
      y <- cumsum(c(0, secants[[name]]))
      gains <- piece_gains(seq_along(y), y, nudge, estimate, convex = TRUE)
      expect_lt(max(gains), 30, paste(name, nudge))
    }
  })

  test_that(paste(estimate, "and convex jumps only on a piece that yields"), {
    secants <- list(
      c(3, 4, 4, 4, 5, 5), c(1, 1, 1, 3, 3, 3), c(1, 0, 2, 2, 2, 1),
      c(3, 9, -3, 2, 2, 3)
    )
    for (s in secants) expect_lt(unexcused_gain(1:7, s, estimate), 30)
  })

  test_that(paste(estimate, "and convex is continuous between two tables"), {
    set.seed(3L)
    for (trial in 1:40) {
      x <- uneven_x(8L)
      ends <- apply(matrix(0.1 + rexp(16L), 8L), 2L, cumsum)
      along <- c(0, 1)
      # Follows the largest step down to where only a jump would show.
      for (zoom in 1:4) {
        along <- seq(along[1L], along[2L], length.out = 301L)
        tables <- outer(ends[, 1L], 1 - along) + outer(ends[, 2L], along)
        values <- mqsifun(x, tables, estimate, convex = TRUE)(inside_pieces(x))
        steps <- apply(abs(diff(t(values))), 1L, max)
        along <- along[which.max(steps) + 0:1]
      }
      expect_lt(max(steps), 1e-4)
    }
  })
}
