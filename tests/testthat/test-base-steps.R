berlin <- function(text) as.POSIXct(text, tz = "Europe/Berlin")

test_that("a period follows the clock, and a duration does not", {
  skip_if_not_installed("lubridate")
  for (first in c("2024-03-29", "2024-10-25")) {
    x <- berlin(first) + lubridate::days(0:4)
    grid <- function(by) mqsi(x, 1:5, by = by)$x
    expect_identical(grid(lubridate::days(1)), x)
    expect_identical(grid("DSTday"), x)
    expect_setequal(format(grid(lubridate::hours(12)), "%H"), c("00", "12"))
    expect_setequal(diff(as.double(grid(lubridate::ddays(1)))), 86400)
    expect_setequal(diff(as.double(grid(lubridate::minutes(30)))), 1800)
    filled <- na_mqsi(c(1, 2, NA, 4, 5), x, maxgap = lubridate::days(2))
    expect_false(anyNA(filled))
  }
})

test_that("a step in temperature is a difference", {
  skip_if_not_installed("units")
  kelvin <- units::set_units(27:30 * 10, "K")
  grid <- function(...) mqsi(kelvin, 1:4, by = units::set_units(...))$x
  expect_identical(grid(10, "degC"), 27:30 * 10)
  expect_equal(grid(18, "degF"), 27:30 * 10)
  gap <- function(size) {
    na_mqsi(c(1, NA, 3, 4), kelvin, maxgap = units::set_units(size, "degC"))[2L]
  }
  expect_identical(c(gap(15), gap(20)), c(NA, 2))
})
