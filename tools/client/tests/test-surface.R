heights <- replace(volcano[1:9, 1:7], c(12, 63), NA)

ask_surface <- function(handle, x, y, deriv = c(0L, 0L)) {
  client("ask_surface", handle, as.double(x), as.double(y), deriv)
}

test_that("a surface gives the answers of R, and outlives its source", {
  set.seed(1)
  odd <- c(NA, NaN, -Inf, Inf, 0, 1e308)
  x <- c(1:9, runif(150, 0, 10), odd, rep(3, 6))
  y <- c(1:7, 2, 2, runif(150, 0, 8), rep(3, 6), odd)
  for (rule in c("linear", "constant", "na", "error")) {
    f <- surfacefun(1:9, 1:7, heights, extrapolate = rule)
    handle <- client("take_surface", unserialize(serialize(f, NULL)))
    gc()
    for (deriv in list(c(0L, 0L), c(1L, 0L), c(1L, 2L))) {
      expect_true(agrees(
        ask_surface(handle, x, y, deriv), function(k) f(x[k], y[k], deriv)
      ))
    }
    expect_identical(client("surface_range", handle), c(1, 9, 1, 7))
  }
})

test_that("each misuse of a surface has its own status", {
  f <- surfacefun(1:9, 1:7, heights, extrapolate = "error")
  handle <- client("take_surface", f)
  expect_status(ask_surface(handle, 0, 1)$status, "outside")
  expect_status(ask_surface(handle, NULL, NULL)$status, "ok")
  for (deriv in list(c(3L, 0L), c(0L, -1L))) {
    refused <- ask_surface(handle, 1, 1, deriv)
    expect_status(refused$status, "bad_deriv")
    expect_identical(refused$all, NA_real_)
  }
  expect_status(client("surface_nulls", f, handle), "null_argument")
  expect_status(take(f), "not_a_fit")
  expect_true(client("has_surface_layout"))
  environment(f)$surface$x[2L] <- 0
  for (other in list(NULL, sin, mqsifun(1:3), f)) {
    expect_silent(status <- client("take_surface", other))
    expect_status(status, "not_a_surface")
  }
})
