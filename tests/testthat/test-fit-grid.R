noon <- as.POSIXct("2024-03-01 12:00", tz = "UTC")
logged <- noon + 60 * c(0, 10, 20, 200, 210)

test_that("a grid has the step, however that is written", {
  grid <- seq(noon, logged[5L], by = "5 min")
  whole <- list(x = grid, y = mqsifun(logged, 1:5)(grid))
  minutes <- as.difftime(5, units = "mins")
  for (by in list(300, "5 min", "5mins", "300 Seconds", "00:05", minutes)) {
    expect_identical(mqsi(logged, 1:5, by = by), whole)
  }
  expect_identical(mqsi(1:3, by = 0.75, xmin = 0)$x, 0:4 * 0.75)
  hours <- as.difftime(0:1, units = "hours")
  expect_equal(mqsi(hours, 1:2, by = "30 min")$y, c(1, 1.5, 2))
  dates <- as.Date("2024-03-01") + 0:1
  expect_identical(mqsi(dates, 1:2, by = "12 hours")$x, noon + -1:1 * 43200)
})

test_that("months and clock days follow the calendar", {
  months <- function(from) {
    format(mqsi(as.Date(c(from, "2024-05-01")), 1:2, by = "month")$x, "%d")
  }
  expect_identical(months("2024-01-30"), c("30", "29", "30", "30"))
  expect_identical(months("2024-02-29"), c("29", "31", "30"))
  spring <- as.POSIXct(c("2024-03-30", "2024-04-02"), tz = "Europe/Berlin")
  for (by in c("day", "DSTday")) {
    expect_equal(mqsi(spring, 1:2, by = by)$x, seq(spring[1L], spring[2L], by))
  }
  skip_if_not_installed("lubridate")
  expect_length(mqsi(time(co2), co2, by = lubridate::years(2))$x, 20L)
})

test_that("a long gap is left open, but not the points at its ends", {
  found <- mqsi(logged, 1:5, by = "5 min", maxgap = "30 min")
  expect_identical(which(!is.na(found$y)), c(1:5, 41:43))
  expect_false(anyNA(mqsi(logged, 1:5, by = "5 min", maxgap = "3 hours")$y))
  # 0.1 * 3 is not 0.3, nor is 1 - 0.9 quite 0.1.
  tenths <- mqsi(c(0, 0.3, 0.9, 1), 1:4, by = 0.1, maxgap = 0.3)
  expect_identical(which(is.na(tenths$y)), 5:9)
  y <- cbind(1:4, c(1, NA, 3, 4))
  expect_identical(
    mqsi(1:4, y, xout = c(-1, 0.5, 2.5, NA), maxgap = 1)$y,
    cbind(c(NA, 0.5, 2.5, NA), c(NA, 0.5, NA, NA))
  )
})

test_that("a series gives a series", {
  monthly <- mqsi(UKgas, by = "month")
  expect_equal(tsp(monthly), c(1960, 1986.75, 12))
  expect_identical(monthly[seq(1L, 322L, 3L)], c(UKgas))
  both <- mqsi(cbind(mdeaths, fdeaths), by = "quarter")
  expect_identical(both[2L, ], cbind(mdeaths, fdeaths)[4L, ])
  expect_equal(frequency(mqsi(UKgas, by = "week")), 365.25 / 7)
  expect_type(mqsi(UKgas, n = 3), "list")
  skip_if_not_installed("xts")
  values <- mqsi(logged, 1:5, by = "10 min")
  expect_identical(
    mqsi(zoo::zoo(1:5, logged), by = "10 min"), zoo::zoo(values$y, values$x)
  )
  expect_identical(
    mqsi(xts::xts(cbind(v = 1:5), logged), by = "10 min"),
    xts::xts(cbind(v = values$y), values$x)
  )
  quarters <- zoo::as.zoo(UKgas)
  expect_s3_class(time(mqsi(quarters, by = "month")), "yearmon")
  expect_s3_class(time(mqsi(quarters, by = "week")), "Date")
  expect_refusal(mqsi(quarters, by = 0.1), "whole months")
})

test_that("a step that cannot be taken is refused", {
  for (by in list("1 m", "fortnight", -1, 1:2, NA, noon)) {
    expect_refusal(mqsi(logged, 1:5, by = by), "`by` must be one number or")
  }
  expect_refusal(mqsi(1:3, by = 0), "positive")
  expect_refusal(mqsi(1:3, by = "day"), "axis of bare numbers")
  expect_refusal(mqsi(logged, 1:5, by = "1.5 months"), "whole number of months")
  expect_refusal(mqsi(1:3, by = 1, n = 3), "only one of")
  expect_refusal(mqsi(1:3, by = 1, xmin = 4), "above `xmax`")
  expect_refusal(mqsi(1:3, by = 1e-12), "request for")
})

test_that("na_mqsi() limits a gap in time", {
  at <- noon + 3600 * c(0, 24, 48, 60, 72, 90, 100)
  y <- c(0, NA, 2, NA, 3, NA, NA)
  for (maxgap in list("1 day", as.difftime(24, units = "hours"))) {
    filled <- na_mqsi(y, at, maxgap, extrapolate = 7)
    expect_identical(which(is.na(filled)), c(2L, 7L))
  }
  shuffled <- na_mqsi(data.frame(at, y)[7:1, ], "at", "1 day")
  expect_identical(which(is.na(shuffled$y)), c(1L, 2L, 6L))
  expect_identical(sum(is.na(na_mqsi(presidents, maxgap = "6 months"))), 5L)
  expect_identical(sum(is.na(na_mqsi(presidents, maxgap = "276 days"))), 1L)
  expect_refusal(na_mqsi(y, maxgap = "1 day"), "axis of bare numbers")
})

test_that("na_mqsi() passes on the fitter's options", {
  expect_equal(na_mqsi(c(1, NA, 4), log = "y"), c(1, 2, 4))
  expect_refusal(na_mqsi(c(1, NA, 0), log = "y"), "`object`.*position 3")
  days <- as.Date("2024-01-01") + 0:4
  filled <- na_mqsi(c(2, NA, 0, NA, 2), days, corners = "2024-01-03")
  expect_equal(filled, abs(-2:2))
})
