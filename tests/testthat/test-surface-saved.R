# A surface is plain data, and a damaged one is refused.

round_trip <- function(object) unserialize(serialize(object, NULL))

with_field <- function(f, name, value) {
  copy <- round_trip(f)
  environment(copy)$surface[name] <- list(value)
  copy
}

test_that("surfaces saved in format 4 give their saved answers", {
  for (case in readRDS(test_path("fixtures", "surfaces-4.rds"))) {
    answers <- lapply(case$questions, eval, list(object = case$object))
    expect_equal(answers, case$answers, tolerance = 1e-14)
  }
})

test_that("a saved surface holds 72 bytes per node and nothing of its caller", {
  fit <- function() {
    ballast <- runif(1e5)
    d <- data.frame(expand.grid(a = 1:87, b = 1:61), height = c(volcano))
    surfacefun(height ~ a + b, d)
  }
  f <- fit()
  expected <- f(1:87 + 0.5, 30.5)
  expect_lt(length(serialize(f, NULL)), 75 * length(volcano))
  expect_identical(round_trip(f)(1:87 + 0.5, 30.5), expected)
})

test_that("a surface shares no vector with its input or its results", {
  skip_if_not_installed("data.table")
  d <- data.table::data.table(x = c(1, 2, 1, 2), y = c(1, 1, 2, 2), z = 1:4 + 0)
  lines <- data.table::data.table(x = c(1, 2))
  surfaces <- list(surfacefun(d), surfacefun(lines$x, 1:2, matrix(d$z, 2L)))
  tables <- c(list(d, lines), lapply(surfaces, as.data.frame))
  for (table in tables) {
    for (name in names(table)) data.table::set(table, 1L, name, -9)
  }
  for (f in surfaces) expect_identical(f(c(1, 1.5), 1), c(1, 1.5))
})

test_that("a malformed field is refused by name", {
  f <- surfacefun(volcano[1:4, 1:3])
  for (name in names(surface_numbers(f))) {
    own <- surface_numbers(f)[[name]]
    for (value in list(NULL, "wrong", own[-1L], list(), sum)) {
      expect_refusal(with_field(f, name, value)(1, 1), "surface is damaged")
    }
  }
  expect_refusal(with_field(f, "exponent", NA_integer_)(1, 1), "`exponent`")
  expect_refusal(with_field(f, "format", 3L)(1, 1), "`format`")
  expect_refusal(with_field(f, "format", 5L)(1, 1), "Update the package")
  environment(f)$cache <- NULL
  expect_refusal(print(f), "`cache`")
})

test_that("damaged numbers are refused, even after the surface was used", {
  damage <- alist(
    surface$x[2L] <- 9, surface$y[1L] <- NaN, surface$x_scale[2L] <- 0,
    surface$nodes[5L] <- NaN, surface$nodes[10L] <- Inf,
    surface$exponent <- -1022L
  )
  for (edit in damage) {
    f <- surfacefun(volcano[1:4, 1:3])
    expect_identical(f(1, 1), 100)
    eval(edit, environment(f))
    expect_refusal(f(runif(200L, 1, 4), 2), "out of order or not finite")
    expect_refusal(surface_slice(f, 2), "out of order or not finite")
  }
})

test_that("values stay within the corners, whatever the derivatives are", {
  f <- surfacefun(diag(2L))
  wild <- with_field(f, "nodes", surface_numbers(f)$nodes + c(0, rep(50, 8L)))
  at <- seq(1, 2, 0.1)
  expect_identical(range(outer(at, at, wild)), c(0, 1))
})
