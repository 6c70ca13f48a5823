test_that("a client compiled with the header of version 1 still runs", {
  expect_identical(client("version"), 2L)
  old <- options(mqsi.client = "oldclient")
  on.exit(options(old))
  expect_identical(client("version"), 1L)
  set.seed(1)
  x <- pressure$temperature
  y <- pressure$pressure
  f <- mqsifun(x, y, "steady", log = "y", extrapolate = "constant")
  fitted <- fit_in_c(x, y, "steady", log = "y", extrapolate = "constant")
  expect_as_in_r(take(f), f)
  expect_as_in_r(fitted, f)
  expect_identical(client("count", f), 1L)
  expect_identical(client("range", fitted), range(x))
  expect_status(client("nulls", f, fitted), "null_argument")
})
