as_knots <- function(text) knots(mqsifun(text, seq_along(text)))
utc <- function(text) as.POSIXct(text, tz = "UTC")

test_that("ISO dates are read as R reads them", {
  set.seed(1L)
  days <- sort(.Date(as.double(sample(-2e5:2e5, 500L))))
  for (layout in c("%Y-%m-%d", "%Y/%m/%d", "%G-W%V-%u", " %Y-%m-%d\t")) {
    expect_identical(as_knots(format(days, layout)), days)
  }
  expect_identical(
    as_knots(c("2024-01", "2024-2-9", "", "2024-W10", NA)),
    as.Date(c("2024-01-01", "2024-02-09", "2024-03-04"))
  )
})

test_that("ISO times keep their offsets, and are otherwise in UTC", {
  forms <- c(
    "2024-01-05T10:30", "2024-01-05 10:30:00", "2024-01-05T10:30:00.000Z",
    "2024-01-05T12:00+01:30", "2024-01-05 05:30:00 -0500", "20240105T103000Z",
    "2024-01-05T11:30+01", "2024-01-05 10:30:00 UTC", "20240105T1030"
  )
  for (form in forms) expect_identical(as_knots(form), utc("2024-01-05 10:30"))
  expect_identical(
    as_knots(c("2024-01-05", "2024-01-05 0:00:01.5", "2024-01-05T24:00")),
    utc("2024-01-05") + c(0, 1.5, 86400)
  )
})

test_that("a query in text is read on the clock of the fit", {
  text <- c("2024-03-10", "2024-03-10 12:00", "2024-03-11")
  times <- lapply(text, as.POSIXct, tz = "America/New_York")
  f <- mqsifun(do.call(c, times), c(1, 5, 6))
  expect_identical(f(text), c(1, 5, 6))
  expect_identical(f("2024-03-10T16:00Z"), 5)
  expect_refusal(f("2024-03-10 02:30"), "no such time")
})

test_that("the stray gets the blame, with advice that fits it", {
  blamed <- function(text, pattern) expect_refusal(as_knots(text), pattern)
  days <- c("2024-01-01", "2024-01-02")
  blamed(c(days, "Total"), "hold dates.*position 3.*remove its row")
  blamed(c("Date", days), "hold dates.*position 1")
  blamed(c("1", "2", "n/a"), "hold numbers.*position 3.*na.strings")
  blamed(c("1", "2,5", "3"), "position 2.*dec = ")
  blamed(c("08:00", "09:00", "9h30"), "clock times.*position 3")
  blamed("2024-01-01;5", "`sep`")
  for (day in c("2023-02-29", "2024-13-01", "2024-01-00", "2024-01-01 25:00")) {
    blamed(c(days, day), "position 3.*no such time")
  }
  blamed(c(days, "2023-W53"), "position 3")
  for (day in c("05/01/2024", "5.1.24", "5 Jan 2024", "January 5, 2024")) {
    blamed(day, "as.Date\\(format =\\)")
  }
})
