# Unit pieces, a third of whose end slopes are zero or tiny.
random_pieces <- function(n) {
  slope <- function() {
    runif(n, 0, 4) * sample(c(0, 1e-30, 1e-9, 1, 1, 1, 1, 1), n, replace = TRUE)
  }
  bend <- function(u) rnorm(n, 0, 8) * ifelse(runif(n) < 0.5, sqrt(u), 1)
  u0 <- slope()
  u1 <- slope()
  cbind(0, 1, 0, 1, u0, u1, bend(u0), bend(u1))
}

scale_derivatives <- function(pieces, share) {
  pieces[, 5:8] <- pieces[, 5:8] * share
  pieces
}

# The pieces on either side of the boundary, one double apart in their share.
boundary_pieces <- function(pieces) {
  low <- numeric(nrow(pieces))
  high <- low + 64
  for (step in 1:64) {
    middle <- (low + high) / 2
    passes <- check_pieces(scale_derivatives(pieces, middle))
    low[passes] <- middle[passes]
    high[!passes] <- middle[!passes]
  }
  rbind(scale_derivatives(pieces, low), scale_derivatives(pieces, high))
}

expect_exact_on_both_kinds <- function(pieces) {
  expected <- apply(pieces, 1L, is_exactly_monotone)
  expect_gt(min(mean(expected), mean(!expected)), 0.25)
  expect_identical(check_pieces(pieces), expected)
}

test_that("the sharp check agrees with exact arithmetic", {
  skip_if_not_installed("gmp")
  set.seed(1L)
  moved <- random_pieces(100L) * rep(
    c(1, 0.3, 1, -7, -23, -23, -78, -78), each = 100L
  )
  pieces <- rbind(
    random_pieces(250L), moved, boundary_pieces(random_pieces(100L))
  )
  expect_exact_on_both_kinds(pieces)
})

test_that("it agrees where the slope has multiple roots", {
  skip_if_not_installed("gmp")
  set.seed(2L)
  # Slopes that are a product of four factors t - r, with the rise they give.
  pieces <- t(replicate(150L, {
    p <- 60
    for (r in sample(c(-1, 0, 0.25, 0.5, 0.5, 1, 2), 4L, replace = TRUE)) {
      p <- c(0, p) - r * c(p, 0)
    }
    c(0, 1, 0, sum(p / 1:5), p[1L], sum(p), p[2L], sum(p * 0:4))
  }))
  expect_exact_on_both_kinds(pieces)
})

test_that("it is exact over the whole range of the doubles", {
  skip_if_not_installed("gmp")
  set.seed(3L)
  sizes <- c(0, 5e-324, 1e-300, 1e-20, 1, 1e300, .Machine$double.xmax)
  pieces <- matrix(sample(sizes, 8L * 60L, replace = TRUE), ncol = 8L)
  pieces[, c(1L, 3L, 8L)] <- -pieces[, c(1L, 3L, 8L)]
  pieces <- pieces[pieces[, 1L] < pieces[, 2L], ]
  expect_identical(check_pieces(pieces), apply(pieces, 1L, is_exactly_monotone))
})

test_that("the published check accepts fewer pieces, and no bad one", {
  set.seed(4L)
  pieces <- rbind(random_pieces(2e4), boundary_pieces(random_pieces(300L)))
  sharp <- check_pieces(pieces)
  published <- check_pieces(pieces, check = "published")
  expect_false(any(published & !sharp))
  expect_gt(mean(published[sharp]), 0.2)
  expect_lt(mean(published[sharp]), 0.9)
})

test_that("equal values need zero derivatives", {
  for (check in c("sharp", "published")) {
    answer <- is_monotone_quintic(0, 1, 2, 2, c(0, 1e-300), 0, 0, 0, check)
    expect_identical(answer, c(TRUE, FALSE))
  }
})

test_that("arguments are recycled and checked", {
  answer <- is_monotone_quintic(0, 1, 0, c(1, NA, -1), 1, 1, 0, 0)
  expect_identical(answer, c(TRUE, NA, FALSE))
  expect_identical(is_monotone_quintic(0, 1, 0, 1, 1, 1, 0, NULL), logical())
  expect_refusal(is_monotone_quintic(0, 1:0, 0, 1, 1, 1, 0, 0), "position 2")
  expect_refusal(is_monotone_quintic(0, 1, 0, 1, Inf, 1, 0, 0), "`dy0`.*finite")
})
