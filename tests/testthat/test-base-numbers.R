days <- as.Date("2024-03-01") + c(0, 2, 6)
y <- c(0, 1, 3)

test_that("numbers held as text are read as people type them", {
  text <- c(" 1", "+2.", "\u22123e0", "\u00a0.5\t", "\ufeff1E2", "NA", "", NA)
  expect_identical(knots(mqsifun(text, 1:8)), c(-3, 0.5, 1, 2, 100))
  expect_identical(mqsifun(1:3)(c("2.5", "-Inf")), c(2.5, -Inf))
})

test_that("text that could be misread is refused", {
  for (bad in c("1,5", "1 000", "0x10", "1e", "5%", "2024-01-01", "\xff")) {
    expect_refusal(
      mqsifun(c("1", bad), 1:2), "`x` must hold numbers.*position 2"
    )
  }
})

test_that("factors and other types are refused", {
  expect_refusal(mqsifun(factor(c(10, 20)), 1:2), "`x` is a factor")
  expect_refusal(mqsifun(1:2, list(1, 2)), "`y` must hold numbers")
  expect_refusal(mqsifun(1:2)(1i), "class complex")
  expect_refusal(mqsifun(1:2)(quote(stop("evaluated"))), "class call")
})

test_that("a Date axis counts days, and converts other times", {
  f <- mqsifun(days, y)
  expect_identical(f(days[1L] + 1, 1L), 0.5)
  expect_identical(f(as.double(days[2L])), 1)
  expect_identical(f(as.POSIXct("2024-03-02 12:00", tz = "UTC")), 0.75)
  local <- as.POSIXlt("2024-03-02 13:00", tz = "Etc/GMT-1")
  expect_caution(expect_identical(f(local), 0.75), "midnight UTC")
  expect_identical(spline_integral(f, days[1L], days[2L]), 1)
  expect_identical(spline_inverse(f, 2), days[1L] + 4)
  expect_identical(spline_roots(f, 1), days[2L])
  expect_identical(coef(f)$x, days[1:2])
  expect_refusal(f(days[2L] - days[1L]), "no place on an axis of class Date")
})

test_that("a POSIXt axis counts seconds and keeps its zone", {
  times <- .POSIXct(86400 * as.double(days), "Asia/Tokyo")
  for (x in list(times, as.POSIXlt(times))) {
    f <- mqsifun(x, y)
    expect_caution(expect_identical(f(days[2L]), 1), "Asia/Tokyo")
    expect_equal(f(times[2L], 1L), 0.5 / 86400)
    expect_identical(knots(f), times)
  }
})

test_that("a difftime axis keeps its own unit", {
  f <- mqsifun(as.difftime(c(0, 2, 6), units = "hours"), y)
  expect_identical(f(as.difftime(120, units = "mins")), 1)
  expect_identical(spline_inverse(f, 1), as.difftime(2, units = "hours"))
  odd <- structure(1, units = "moons", class = "difftime")
  expect_refusal(f(odd), "must have units of")
})

test_that("integer64 is read exactly or refused", {
  skip_if_not_installed("bit64")
  big <- bit64::as.integer64(c("-5", "1700000000000", NA, "9007199254740994"))
  f <- mqsifun(big, 1:4)
  expect_identical(knots(f), c(-5, 1.7e12, 2^53 + 2))
  expect_identical(f(big), c(1, 2, NA, 4))
  expect_refusal(mqsifun(big + 1L, 1:4), "position 4.*Subtract an origin")
})
