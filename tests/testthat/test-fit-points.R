# What base R makes of the same points: order() and then `merge` on each run.
cleaned_by_base_r <- function(x, y, merge = mean) {
  keep <- which(!is.na(x) & !is.na(y))
  keep <- keep[order(x[keep])]
  run <- cumsum(!duplicated(x[keep]))
  list(
    x = x[keep][!duplicated(run)],
    y = unname(vapply(split(y[keep], run), merge, 0))
  )
}

cleaned <- function(x, y, ties = mean, ...) {
  mqsi:::read_points(x, y, ties, FALSE, ...)
}

messy_x <- list(
  shuffled = function(n) as.double(sample(n)),
  rounded = function(n) round(rnorm(n), 1L),
  reversed = function(n) -sort(runif(n)),
  gappy = function(n) replace(sort(runif(n)), seq(1L, n, 3L), NA),
  wild = function(n) sample(c(-1, 1), n, TRUE) * 10^runif(n, -320, 300),
  crowded = function(n) sample(c(1e300, 1 + 2^-52 * sample(n, n - 1L, TRUE))),
  nested = function(n) 1 + 2^-sample(50L, n, TRUE),
  zeros = function(n) sample(c(-0, 0, -1, 5e-324), n, TRUE)
)

test_that("dropping, sorting and averaging give what base R gives", {
  set.seed(1L)
  for (n in c(5L, 24L, 25L, 300L, 6000L)) for (name in names(messy_x)) {
    x <- messy_x[[name]](n)
    y <- replace(rnorm(n) * 10^runif(n, -8, 8), sample(n, n %/% 10L), NaN)
    expect_identical(
      cleaned(x, y)[c("x", "y")], cleaned_by_base_r(x, y),
      label = paste(name, n)
    )
  }
})

test_that("a function sees tied values in their original order", {
  set.seed(2L)
  in_order <- function(v) sum(v * seq_along(v)) + 1
  for (name in c("rounded", "zeros", "nested")) {
    x <- messy_x[[name]](500L)
    y <- rnorm(500L)
    expect_identical(
      cleaned(x, y, in_order)$y, cleaned_by_base_r(x, y, in_order)$y
    )
  }
})

test_that("each curve is cleaned apart from its neighbours", {
  x <- cbind(c(3, 1, 3, 2), c(3, 3, NA, 4), NA, c(4, 5, 6, 7))
  y <- matrix(as.double(1:16), 4L)
  expect_warning(points <- cleaned(x, y), "no points")
  expect_identical(points$start, c(0L, 3L, 5L, 5L, 9L))
  expect_identical(points$x, c(1, 2, 3, 3, 4, 4, 5, 6, 7))
  expect_identical(points$y, c(2, 4, 2, 5.5, 8, 13:16))
  expect_identical(
    cleaned(x[, -3L], y[, -3L], length)$y, c(1, 1, 2, 2, 1, 13:16)
  )
})

test_that("given derivatives follow their points and average what is known", {
  x <- c(2, 1, 2, 3, 3, 2, 4)
  points <- cleaned(x, x, dy = c(1, 7, NA, NA, NA, 2, NA))
  expect_identical(points$dy[1:2], c(7, 1.5))
  expect_identical(is.na(points$dy), c(FALSE, FALSE, TRUE, TRUE))
})

test_that("ties whose sum overflows are left to mean()", {
  huge <- c(1.5e308, 1.7e308, 1.1e308)
  skip_if_not(is.finite(mean(huge)))
  points <- cleaned(c(1, 1, 1, 2), c(huge, 0), dy = c(huge, 1))
  expect_identical(points$y, c(mean(huge), 0))
  expect_identical(points$dy, c(mean(huge), 1))
})

test_that("points said to be ordered are checked across gaps", {
  x <- c(1, 3, NA, 3, 2)
  expect_refusal(cleaned(x, 1:5, "ordered"), "position 5")
  expect_refusal(cleaned(x, 1:5, list("ordered", mean)), "position 5")
  expect_identical(cleaned(x, c(1:4, NA), list("ordered", max))$y, c(1, 4))
})
