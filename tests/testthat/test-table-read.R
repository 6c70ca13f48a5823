x <- c(1, 2, 4, 7, 8)
y <- c(0, 3, 4, 9, 9.5)
at <- seq(0, 9, by = 0.5)

test_that("every form that splinefun() takes gives the same fit", {
  forms <- list(
    list(y = y, x = x), data.frame(a = x, b = y), cbind(x, y), y ~ x,
    complex(real = x, imaginary = y), data.frame(x, y, other = letters[1:5])
  )
  for (form in forms) expect_identical(mqsifun(form)(at), mqsifun(x, y)(at))
  for (form in list(y, matrix(y), data.frame(y), ts(y), as.table(y))) {
    expect_identical(mqsifun(form)(at), mqsifun(1:5, y)(at))
  }
  expect_identical(mqsifun(b ~ a, list(a = x, b = y))(x), y)
  expect_identical(knots(mqsifun(Nile)), as.double(time(Nile)))
  expect_identical(mqsifun(c(FALSE, TRUE))(1.5), 0.5)
})

test_that("points are sorted, and incomplete pairs dropped", {
  f <- mqsifun(c(NA, rev(x), 3), c(1, rev(y), NaN))
  expect_identical(f(at), mqsifun(x, y)(at))
})

test_that("ties work as in splinefun()", {
  x <- c(3, 1, 1, 2, 3)
  y <- c(5, 1, 2, 4, 8)
  expect_warning(f <- mqsifun(x, y), "collapsing to unique 'x' values")
  expect_identical(f(1:3), c(1.5, 4, 6.5))
  for (ties in list(mean, max, "min", length, function(v) v[1L])) {
    expect_silent(f <- mqsifun(x, y, ties = ties))
    expect_equal(f(1:3), splinefun(x, y, ties = ties)(1:3))
  }
  ordered <- mqsifun(sort(x), 1:5, ties = list("ordered", max))
  expect_identical(ordered(1:3), c(2, 3, 5))
  expect_identical(mqsifun(1:3, c(1, NA, 3), ties = "ordered")(2), 2)
  slopes <- mqsifun(x, y, dy = c(NA, 2, 3, NA, NA), ties = mean)
  expect_identical(slopes(1, 1L), 2.5)
})

test_that("matrices give a curve a column, with their names", {
  both <- cbind(up = y, down = -y)
  expected <- cbind(up = mqsifun(x, y)(at), down = mqsifun(x, -y)(at))
  expect_identical(mqsifun(x, both)(at), expected)
  expect_identical(mqsifun(x, as.data.frame(both))(at), expected)
  expect_identical(mqsifun(cbind(x, x), both)(at), expected)
  expect_identical(colnames(mqsifun(cbind(a = x, b = x), y)(1)), c("a", "b"))
  expect_identical(dim(mqsifun(x, both)(numeric())), c(0L, 2L))
  expect_identical(
    colnames(mqsifun(EuStockMarkets)(1995)), colnames(EuStockMarkets)
  )
  slopes <- mqsifun(x, both, dy = cbind(c(3, 1), c(-2, NA)))(1, 1L)
  expect_identical(slopes, cbind(up = 3, down = -2))
})

test_that("empty columns give NA and one warning", {
  expect_warning(
    f <- mqsifun(x, cbind(a = NA, b = y, c = NA)), "2 of 3 columns"
  )
  expect_identical(f(2), cbind(a = NA, b = 3, c = NA))
  expect_identical(f[["a"]](1:2), c(NA_real_, NA))
  expect_identical(is.na(c(spline_integral(f, 1, 2))), c(TRUE, FALSE, TRUE))
  expect_identical(c(spline_inverse(f, 3)), c(NA, 2, NA))
  expect_identical(lengths(spline_roots(f, 3)), c(a = 0L, b = 1L, c = 0L))
  expect_null(as_bspline(f)$a)
  expect_identical(nrow(coef(f)$a), 0L)
  expect_output(print(summary(f)), "rising")
})

test_that("bad points are refused with their cause and position", {
  expect_refusal(mqsifun(c(1, Inf, 3), 1:3), "`x` must be finite.*position 2")
  expect_refusal(mqsifun(1:2, cbind(1:2, c(1, -Inf))), "`y`.*row 2 of column 2")
  expect_refusal(mqsifun(1:3, 1:4), "same length, not 3 and 4")
  expect_refusal(mqsifun(diag(2), matrix(1, 2L, 3L)), "columns, not 2 and 3")
  expect_refusal(mqsifun(numeric(), numeric()), "no points")
  expect_refusal(mqsifun(c(1, NA), c(NA, 1)), "no points")
  expect_refusal(mqsifun(data.frame()), "no columns")
  expect_refusal(mqsifun(), "`x` is missing")
  expect_refusal(mqsifun(list(a = 1, b = 2)), "components `x` and `y`")
  expect_refusal(mqsifun(~x), "two sides")
  expect_refusal(mqsifun(y ~ x, 1), "`y` must be a data frame")
  expect_refusal(mqsifun(no_such ~ x), "cannot be evaluated")
  expect_refusal(mqsifun(1:2, array(1, c(2L, 2L, 2L))), "not an array")
  expect_refusal(
    mqsifun(1:2, data.frame(a = I(diag(2)))), "matrix for a column"
  )
  expect_refusal(mqsifun(x, y, dy = 1:3), "`dy` must have one value for each")
  expect_refusal(mqsifun(x, y, d2y = c(1, Inf)), "`d2y` must be finite")
})

test_that("a range that overflows is refused", {
  expect_refusal(mqsifun(c(-1e308, 1e308), 1:2), "range of `x` overflows")
  expect_refusal(mqsifun(1:2, c(-1e308, 1e308)), "range of `y` overflows")
  expect_refusal(mqsifun(1:2, cbind(1:2, c(-1e308, 1e308))), "in column 2")
  expect_refusal(
    mqsifun(c(0, 1e300), 0:1, dy = c(1e300, 0)), "slopes.*overflow"
  )
})

test_that("bad ties are refused", {
  expect_refusal(mqsifun(x, y, ties = 3), "`ties` must be a function")
  expect_refusal(mqsifun(c(1, 1, 2), 1:3, ties = range), "one finite number")
  expect_refusal(mqsifun(c(2, 1, 2), 1:3, ties = "ordered"), "position 2")
  expect_refusal(mqsifun(3:1, 1:3, ties = list("ordered", max)), "position 2")
})
