set.seed(1L)
berlin <- function(text) as.POSIXct(text, tz = "Europe/Berlin")
readings <- data.frame(
  device = factor(rep(c("b", "a", "c"), each = 20L), c("c", "b", "a", "none")),
  time = berlin("2024-06-01") + rep(c(0, 5e3, 9e4), each = 20L) +
    c(replicate(3L, cumsum(sample(200:900, 20L)))),
  temp = rnorm(60L), rh = replace(runif(60L), c(1L, 7L, 41:60), NA)
)[sample(60L), ]

#' The job done by hand, for the rows of one device
by_hand <- function(time, temp, rh) {
  quarters <- ceiling(min(as.double(time)) / 900):(max(as.double(time)) %/% 900)
  grid <- .POSIXct(900 * quarters, "Europe/Berlin")
  along <- function(y) {
    if (all(is.na(y))) NA_real_ else mqsifun(time, y, extrapolate = "na")(grid)
  }
  data.frame(time = grid, temp = along(temp), rh = along(rh))
}
model <- cbind(temp, rh) ~ time | device

test_that("a table is resampled as base R does it by group", {
  parts <- lapply(split(readings, readings$device, drop = TRUE), function(own) {
    cbind(device = own$device[1L], by_hand(own$time, own$temp, own$rh))
  })
  expected <- do.call(rbind, c(parts, make.row.names = FALSE))
  expect_silent(found <- resample_mqsi(model, data = readings, by = "15 min"))
  expect_identical(found, expected)
  expect_identical(resample_mqsi(readings, . ~ time | device, by = 900), found)
})

test_that("and as dplyr does, whose groups are used and kept", {
  skip_if_not_installed("dplyr")
  grouped <- dplyr::group_by(readings, device)
  expected <- dplyr::group_modify(grouped, function(own, key) {
    by_hand(own$time, own$temp, own$rh)
  })
  expect_equal(resample_mqsi(grouped, by = "15 min"), expected)
  found <- resample_mqsi(model, dplyr::ungroup(grouped), by = "15 min")
  expect_identical(found, dplyr::ungroup(expected))
})

test_that("and as data.table does", {
  skip_if_not_installed("data.table")
  table <- data.table::as.data.table(readings)
  expected <- eval(
    quote(table[, by_hand(time, temp, rh), keyby = device]),
    list(table = table, by_hand = by_hand), globalenv()
  )
  found <- resample_mqsi(model, table, by = "15 min")
  expect_s3_class(found, "data.table")
  expect_identical(c(found), c(expected))
})

test_that("every group gets all of `xout`, and none is extrapolated", {
  found <- resample_mqsi(Ozone ~ Day | Month, airquality, xout = c(1, 9.5, 31))
  f <- mqsifun(Ozone ~ Day | Month, airquality, extrapolate = "na")
  expect_identical(found$Month, rep(5:9, each = 3L))
  expect_identical(found$Ozone, c(f(c(1, 9.5, 31))))
})

test_that("each response keeps its class", {
  for (package in c("units", "bit64")) skip_if_not_installed(package)
  make <- function(k) {
    data.frame(
      k, day = .Date(k), wait = as.difftime(k, units = "mins"),
      depth = units::set_units(k, "m"), count = bit64::as.integer64(k)
    )
  }
  expect_identical(resample_mqsi(make(c(1, 3, 5)), by = 1), make(1:5 + 0))
  noon <- .POSIXct(1.5 * 86400, "UTC")
  expect_identical(resample_mqsi(k ~ day, make(1:2), xout = noon)$day, noon)
  named <- resample_mqsi(cbind(a = k, -k) ~ I(2 * k), make(1:2), by = 1)
  expect_named(named, c("2 * k", "a", "-k"))
})

test_that("the grid stays on the clock when daylight saving changes", {
  grid <- function(from, to, by, zone = "Europe/Berlin") {
    d <- data.frame(t = as.POSIXct(c(from, to), tz = zone), v = 1:2)
    resample_mqsi(d, by = by)$t
  }
  hours <- function(...) format(grid(...), "%H:%M")
  for (day in c("2024-03-30 00:07", "2024-10-26 00:07")) {
    later <- format(as.POSIXct(day) + 3 * 86400)
    expect_identical(hours(day, later, "day"), rep("00:00", 3L))
    expect_setequal(hours(day, later, "12 hours"), c("12:00", "00:00"))
    expect_setequal(diff(as.double(grid(day, later, "15 min"))), 900)
  }
  expect_identical(
    hours("2024-03-31 00:00", "2024-03-31 06:00", "2 hours"),
    c("00:00", "04:00", "06:00")
  )
  expect_identical(
    hours("2024-01-01 00:10", "2024-01-01 02:10", "hour", "Asia/Kathmandu"),
    c("01:00", "02:00")
  )
  howe <- hours("2024-10-06", "2024-10-07", "hour", "Australia/Lord_Howe")
  expect_true(all(endsWith(howe, ":00")))
  days <- function(by) format(grid("2024-02-15", "2024-07-02", by), "%a %d %m")
  expect_identical(substring(days("quarter"), 5L), c("01 04", "01 07"))
  expect_identical(days("week")[1L], format(as.Date("2024-02-19"), "%a %d %m"))
})

test_that("a numeric grid is of round multiples, and reaches the ends", {
  d <- data.frame(x = seq(0, 1, 0.1)[4:8], y = 1:5)
  found <- resample_mqsi(y ~ x, d, by = 0.1, maxgap = 0.01)
  expect_identical(found$x, 3:7 / 10)
  expect_equal(found$y, 1:5)
  expect_identical(nrow(resample_mqsi(y ~ x, d, by = 1)), 0L)
  expect_identical(resample_mqsi(c(0, 0.3), 0:1, xout = 3 * 0.1), 1)
})

test_that("`maxgap` leaves the outages of each response empty", {
  d <- data.frame(t = c(0:2, 6:7), a = 1:5, b = c(1, NA, 3:5), g = 1)
  d <- rbind(d, data.frame(t = 3:5, a = 1, b = 1, g = 2))
  found <- resample_mqsi(cbind(a, b) ~ t | g, d, by = 1, maxgap = 1.5)
  expect_identical(which(is.na(found$a)), 4:6)
  expect_identical(which(is.na(found$b)), c(2L, 4:6))
  for (first in c("2024-03-29", "2024-10-25")) {
    daily <- data.frame(t = seq(berlin(first), by = "DSTday", length.out = 5L))
    found <- resample_mqsi(1:5 ~ t, daily, by = "6 hours", maxgap = "1 day")
    expect_false(anyNA(found))
  }
})

test_that("any fitter serves, with its own arguments", {
  wrapper <- function(x, y, ...) cubicfun(x, y + 0, "pchip", ...)
  ask <- function(...) resample_mqsi(model, readings, by = "10 min", ...)
  expect_identical(ask(fitter = wrapper), ask(fitter = cubicfun, method = "p"))
  lines <- resample_mqsi(1:2, 1:2, xout = c(1.5, 3), fitter = splinefun)
  expect_identical(lines, c(1.5, NA))
  shares <- cbind(1:4, 4:1) / 5
  expect_refusal(
    resample_mqsi(1:4, shares, 2, fitter = smoothfun, family = "binomial"),
    "made 1 curve where 2"
  )
  smooth <- resample_mqsi(
    dist ~ speed, cars, xout = 5:7, fitter = smoothfun, weights = speed
  )
  expect_identical(smooth$dist, smoothfun(cars, weights = speed)(5:7))
})

test_that("an array is resampled along any dimension, as by apply()", {
  a <- array(rnorm(60L), 3:5, list(u = 1:3, v = letters[1:4], w = NULL))
  a[2L] <- NA
  for (along in 1:3) {
    x <- rev(seq_len(dim(a)[along]))^2
    one <- function(y) mqsifun(x, y, extrapolate = "na")(c(2, 8.5))
    expected <- aperm(apply(a, -along, one), order(c(along, (1:3)[-along])))
    found <- resample_mqsi(x, a, c(2, 8.5), along = names(dimnames(a))[along])
    expect_identical(unname(found), unname(expected))
    expect_identical(dimnames(found)[-along], dimnames(a)[-along])
    filled <- apply(a, -along, na_mqsi, x, extrapolate = 0)
    expect_identical(
      unname(na_mqsi(a, x, extrapolate = 0, along = along)),
      unname(aperm(filled, order(c(along, (1:3)[-along]))))
    )
  }
})

test_that("each profile may have levels of its own", {
  levels <- rbind(c(0, 1, 4), c(0, 2, 3))
  found <- resample_mqsi(levels, 2 * levels, by = 2, along = 2L)
  expected <- rbind(c("0" = 0, "2" = 4, "4" = 8), c(0, 4, NA))
  expect_identical(found, expected)
  slopes <- rbind(c(0, 0, 0), 1)
  expect_identical(
    resample_mqsi(1:3, levels, 1.25, along = 2L, dy = slopes),
    t(resample_mqsi(1:3, t(levels), 1.25, dy = t(slopes)))
  )
  gappy <- replace(2 * levels, 3:4, NA)
  expect_identical(na_mqsi(gappy, levels, along = 2L), 2 * levels)
  expect_identical(resample_mqsi(1:2, c(2, 4), xout = 1.5), 3)
})

test_that("a series comes back as a series", {
  monthly <- resample_mqsi(UKgas, by = "month")
  expect_equal(tsp(monthly), c(1960, 1986.75, 12))
  expect_equal(monthly[seq(1L, 322L, 3L)], c(UKgas))
  skip_if_not_installed("zoo")
  series <- function(days) zoo::zoo(days + 0, .Date(days))
  expect_identical(resample_mqsi(series(c(1, 4)), by = 1), series(1:4 + 0))
})

test_that("memory follows the output when the ranges do not overlap", {
  d <- data.frame(g = rep(1:1000, each = 2L), y = 1)
  d$x <- 1e9 * d$g + 0:1
  expect_identical(nrow(resample_mqsi(y ~ x | g, d, by = 0.5)), 3000L)
  expect_refusal(resample_mqsi(y ~ x, d, by = 1), "limited to 2\\^31")
})

test_that("input that cannot be resampled is refused with its cause", {
  expect_refusal(resample_mqsi(model, readings), "`xout` or the step `by`")
  expect_refusal(resample_mqsi(model, readings, by = "device"), "`by` must be")
  expect_refusal(resample_mqsi(model, readings, by = device), "follow a bar")
  expect_refusal(resample_mqsi(model, readings, by = 0), "positive")
  expect_refusal(resample_mqsi(device ~ time, readings, by = 9), "is a factor")
  expect_refusal(resample_mqsi(model, readings, by = 9, along = 2), "`along`")
  expect_refusal(resample_mqsi(1:3, diag(4L), 2), "each of the 4")
  expect_refusal(resample_mqsi(1:3, diag(3L), 2, along = 3), "1 to 2")
  expect_refusal(resample_mqsi(diag(3L), xout = 2), "positions as `x`")
  expect_refusal(resample_mqsi(1:3, 1:3, 2, k = 2), "no argument `k`")
  expect_caution(resample_mqsi(readings[c(2:3, 1L)], by = 9e3), "out: device")
})
