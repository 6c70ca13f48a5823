# Each class as data and as a query. The data lie on the line y = 10 x in hours
# or in days, so every right answer is known.
hours <- c(0, 1, 2, 4)
days <- as.Date("2020-01-01") + c(0, 1, 20, 30)
daily <- c(0, 10, 200, 300)

test_that("every class of duration converts to every other", {
  for (package in c("hms", "data.table", "lubridate", "units")) {
    skip_if_not_installed(package)
  }
  makers <- list(
    difftime = function(h) as.difftime(60 * h, units = "mins"),
    hms = function(h) hms::hms(hours = h),
    ITime = function(h) data.table::as.ITime(as.integer(3600 * h)),
    Duration = lubridate::dhours,
    Period = function(h) lubridate::minutes(60 * h),
    Interval = function(h) {
      lubridate::interval(.POSIXct(0, "UTC"), .POSIXct(3600 * h, "UTC"))
    },
    units = function(h) units::set_units(h / 24, "day"),
    text = function(h) sprintf("%02.0f:%02.0f", h %/% 1, 60 * h %% 1)
  )
  for (data in makers) {
    f <- mqsifun(data(hours), 10 * hours)
    for (query in makers) expect_equal(f(query(c(1.5, 3))), c(15, 30))
    expect_refusal(f(days), "no place on an axis")
  }
})

test_that("every class of date converts to every other", {
  skip_if_not_installed("data.table")
  skip_if_not_installed("zoo")
  quarters <- seq(as.Date("2019-10-01"), by = "quarter", length.out = 4L)
  makers <- list(
    Date = identity, IDate = data.table::as.IDate, text = format,
    POSIXct = function(d) as.POSIXct(format(d), tz = "UTC"),
    POSIXlt = as.POSIXlt, yearmon = zoo::as.yearmon, yearqtr = zoo::as.yearqtr,
    ts = function(d) time(ts(d, start = c(2019, 4), frequency = 4))
  )
  y <- c(3, 1, 4, 9)
  for (data in makers) {
    f <- mqsifun(data(quarters), y, extrapolate = "error")
    for (query in makers) expect_identical(f(query(quarters)), y)
    expect_refusal(f(as.difftime(1, units = "days")), "no place on an axis")
  }
})

test_that("a month is a twelfth of a calendar year", {
  f <- mqsifun(ts(1:24, start = 2020, frequency = 12))
  expect_equal(f(as.Date(c("2020-02-15", "2021-02-15"))), c(2 + 14 / 29, 14.5))
  expect_identical(f(as.POSIXct("2020-06-01", tz = "Asia/Tokyo")), 6)
  expect_identical(f(.Date(c(NA, Inf))), c(NA, Inf))
  firsts <- seq(as.Date("1959-01-01"), by = "month", length.out = length(co2))
  expect_identical(mqsifun(co2, extrapolate = "na")(firsts), c(co2))
  expect_identical(mqsifun(Nile)("1900-01-01"), Nile[[30L]])
})

test_that("the calendar agrees with R's over four centuries", {
  firsts <- seq(as.Date("1700-01-01"), by = "month", length.out = 4801L)
  expect_identical(mqsi:::first_of_month(20400 + 0:4800), as.double(firsts))
})

test_that("a month starts at midnight in the zone of the fit", {
  skip_if_not_installed("zoo")
  times <- as.POSIXct(c("2020-01-01", "2020-07-01"), tz = "America/New_York")
  expect_identical(mqsifun(times, 1:2)(zoo::as.yearmon(2020.5)), 2)
})

test_that("units are converted or refused, never read as bare numbers", {
  skip_if_not_installed("units")
  f <- mqsifun(units::set_units(0:3, "km"), c(15, 8.5, 2, -4.5))
  expect_equal(f(units::set_units(1500, "m")), 5.25)
  expect_equal(f(1.5), 5.25)
  expect_identical(knots(f), c(0, 1, 2, 3))
  expect_refusal(f(units::set_units(1, "kg")), "unit kg.*axis of unit km")
  expect_refusal(mqsifun(0:3)(units::set_units(1, "m")), "bare numbers")
  warm <- mqsifun(units::set_units(c(0, 100), "degC"), 0:1)
  expect_equal(warm(units::set_units(323.15, "K")), 0.5)
  expect_refusal(mqsifun(1:2, dy = units::set_units(1:2, "m")), "bare numbers")
  mixed <- data.frame(
    a = units::set_units(1:2, "m"), b = units::set_units(3:4, "s")
  )
  expect_identical(mqsifun(1:2, mixed)(2), cbind(a = 2, b = 4))
})

test_that("a period of months has no length", {
  skip_if_not_installed("lubridate")
  f <- mqsifun(as.difftime(hours, units = "days"), hours)
  expect_refusal(f(lubridate::period(1, "month")), "fixed length")
  expect_refusal(mqsifun(hours)(lubridate::minutes(2)), "bare numbers")
})

test_that("a time on bare numbers is its number, with a warning if outside", {
  f <- mqsifun(as.double(days), daily)
  expect_identical(expect_silent(f(days)), daily)
  expect_warning(value <- f(days[4L] + 1), "class Date.*bare numbers")
  expect_equal(value, 310)
  expect_warning(mqsifun(ts(1:9))(days), "bare numbers")
  by_day <- ts(c(5, 7), start = as.double(days[1L]))
  expect_identical(expect_silent(mqsifun(by_day)(days[2L])), 7)
  expect_refusal(f("2020-01-02"), "class Date.*bare numbers")
})

test_that("what is.na() calls missing is missing", {
  skip_if_not_installed("haven")
  coded <- haven::labelled_spss(c(1, -99, 3), na_values = -99)
  expect_identical(mqsifun(1:3, coded)(2), 2)
  expect_identical(knots(mqsifun(coded, 1:3)), c(1, 3))
  expect_identical(mqsifun(1:3)(coded), c(1, NA, 3))
})

test_that("a series brings its index, and a curve a column", {
  skip_if_not_installed("xts")
  both <- cbind(a = daily, b = c(0, NA, -200, -300))
  for (series in list(zoo::zoo, xts::xts)) {
    f <- mqsifun(series(daily, days))
    expect_identical(knots(f), days)
    expect_identical(f(days), daily)
    expect_equal(mqsifun(series(both, days))(days[2L]), cbind(a = 10, b = -10))
    months <- zoo::as.yearmon(2020 + 0:3 / 12)
    expect_identical(mqsifun(series(daily, months))("2020-03-01"), 200)
    times <- .POSIXct(3600 * hours, "Asia/Tokyo")
    expect_identical(knots(mqsifun(series(daily, times))), times)
  }
})
