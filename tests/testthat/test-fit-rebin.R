year <- window(nottem, end = c(1920, 12))

test_that("a series brings its own bins, and its means become daily ones", {
  days <- rebin_averages(year, to = "day")
  expect_identical(names(days)[c(1L, 366L)], c("1920-01-01", "1920-12-31"))
  months <- substr(names(days), 1L, 7L)
  expect_equal(c(unname(tapply(days, months, mean))), c(year))
  expect_equal(unname(rebin_averages(year, to = "month")), c(year))
  expect_identical(knots(averagefun(UKgas))[2L], as.Date("1960-04-01"))
  years <- knots(averagefun(totals = Nile))
  expect_identical(years[101L], as.Date("1971-01-01"))
  expect_identical(knots(averagefun(ts(1:3))), c(1, 2, 3, 4))
})

test_that("totals move to weeks, quarters and years, column by column", {
  deaths <- cbind(mdeaths, fdeaths)
  expect_equal(
    unname(rebin_totals(deaths, to = "quarter")),
    matrix(aggregate(deaths, 4L), ncol = 2L)
  )
  weeks <- rebin_totals(ldeaths, to = "week")
  expect_identical(names(weeks)[1L], "1973-12-31") # a Monday
  expect_equal(sum(weeks), sum(ldeaths))
  expect_length(rebin_totals(totals = ldeaths, to = "years"), 6L)
})

test_that("days are those of the bins' own zone, or calendar", {
  edges <- as.POSIXct(c("2024-03-30", "2024-04-02"), "Europe/Berlin")
  expect_equal(unname(rebin_totals(edges, 71, "day")), c(24, 23, 24))
  skip_if_not_installed("zoo")
  months <- zoo::as.yearmon(2024 + 0:2 / 12)
  expect_length(rebin_averages(months, 1:2, "day"), 60L)
})

test_that("a mean is over the part of its bin that has data", {
  means <- rebin_averages(0:2, c(3, 3), c(-2, -1, 1, 5))
  expect_identical(means, c(NA, 3, 3))
  shares <- rebin_averages(0:3, c(0.2, 1, 1), 0:30 / 10, bounds = 0:1)
  expect_lte(max(shares), 1)
})

test_that("labels are read as breaks, in any order and many spellings", {
  expected <- rebin_totals(c(0, 1, 5, 10, Inf), c(20, 70, 80, 400), 0:12)
  spellings <- list(
    c("0", "1-4", "5-9", "10+"),
    c("Under 1 year", "1 to 4 years", "5 \u2013 9", "10 years and over"),
    c("<1", "1-5", "5-10", ">= 10"),
    factor(c("[0,1)", "[1,5)", "[5,10)", "[10,Inf)"))
  )
  shuffle <- c(1L, 2L, 4L, 3L)
  for (labels in spellings) {
    counts <- c(20, 70, 80, 400)[shuffle]
    expect_identical(rebin_totals(labels[shuffle], counts, 0:12), expected)
  }
  expect_identical(knots(averagefun(c("0-4", "5-9"), 1:2)), c(0, 5, 10))
  incomes <- c("Less than $10,000", "$10,000 to $999,999", "$1,000,000 or more")
  expect_identical(knots(averagefun(incomes, totals = 3:1)), c(0, 1e4, 1e6))
  expect_refusal(averagefun(c("0-1", "1-1,500"), 1:2), "position 2")
  expect_identical(knots(averagefun(c("-2--1", "-1-0.5"), 1:2)), c(-2, -1, 0.5))
  expect_equal(
    rebin_totals(spellings[[1L]], c(20, 70, 80, 400), c("0-4", "5+")),
    c("0-4" = 90, "5+" = 480)
  )
})

test_that("bins that cannot be read are refused", {
  expect_refusal(averagefun(c("0-4", "10-14"), 1:2), "\"0-4\" is followed by")
  expect_refusal(averagefun(c("0-4", "5-9", "Total"), 1:3), "position 3")
  expect_refusal(averagefun(c("0-4", "5-9"), 1:3), "each of the 2 labels")
  expect_refusal(rebin_averages(0:2, 1:2, "day"), "only if the bins are dated")
  expect_refusal(rebin_averages(year, "day"), "`to` by name")
  expect_refusal(rebin_averages(year), "`to` is missing")
})

test_that("bins on their bounds keep their totals, even far from zero", {
  means <- cbind(c(0, 1, 1e-7, 0.5), c(1, 0, 1 - 1e-7, 0.3))
  for (origin in c(0, 1.7e9)) {
    parts <- rebin_totals(origin + 0:4, means, origin + 0:16 / 4, bounds = 0:1)
    expect_near(rowsum(parts, rep(1:4, each = 4L)), means, 1e-15)
    expect_true(all(parts >= 0 & parts <= 0.25))
  }
})

test_that("`to` may be any step, which follows the clock", {
  days <- as.POSIXct(c("2024-10-27", "2024-10-28"), tz = "Europe/Berlin")
  expect_equal(unname(rebin_totals(days, 100, "15 min")), rep(1, 100L))
  expect_false(anyDuplicated(names(rebin_totals(days, 25, "hour"))) > 0L)
  expect_equal(unname(rebin_totals(days, 25, "12 hours")), c(13, 12))
  expect_equal(
    rebin_averages(as.Date("2024-01-01") + 0:1, 5, "12 hours"),
    c("2024-01-01 00:00:00" = 5, "2024-01-01 12:00:00" = 5)
  )
  step <- as.difftime(30, units = "mins")
  expect_equal(unname(rebin_totals(c("08:15", "09:15"), 4, step)), c(1, 2, 1))
  expect_equal(rebin_totals(c(0, 10), 10, "5 years"), c("5 years" = 1))
  expect_refusal(
    rebin_totals(.Date(c(0, 1e6)), matrix(1, 1L, 1e4), "day"), "limited to"
  )
})
