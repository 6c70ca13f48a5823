gappy <- c(NA, 1, NA, 3, NA, NA, NA, NA, 8, 9, NA)
filled <- c(NA, 1:9, NA)
days <- as.Date("2020-01-01") + c(0, 1, 20, 30)

test_that("gaps get the values of the fit, between their neighbours", {
  ozone <- airquality$Ozone
  result <- na_mqsi(ozone)
  expect_identical(result, mqsifun(ozone)(seq_along(ozone)))
  side <- function(f) approxfun(ozone, method = "c", f = f)(seq_along(ozone))
  expect_true(all((result - side(0)) * (side(1) - result) >= 0))
  expect_identical(
    na_mqsi(ozone, fitter = cubicfun, method = "pchip"),
    cubicfun(ozone, method = "pchip")(seq_along(ozone))
  )
})

test_that("long gaps and the ends stay missing unless asked for", {
  expect_equal(na_mqsi(gappy), filled)
  expect_equal(na_mqsi(gappy, maxgap = 4), filled)
  expect_equal(na_mqsi(gappy, maxgap = 3), replace(filled, 5:8, NA))
  expect_identical(na_mqsi(gappy, maxgap = 0), gappy)
  expect_equal(na_mqsi(gappy, extrapolate = c("const", "linear")), c(1, 1:10))
})

test_that("the same values stay missing as with zoo", {
  skip_if_not_installed("zoo")
  set.seed(1L)
  y <- replace(rnorm(300L), sample(300L, 150L), NA)
  for (maxgap in c(1, 2, 5)) {
    expect_identical(
      is.na(na_mqsi(y, maxgap = maxgap)),
      is.na(zoo::na.approx(y, maxgap = maxgap, na.rm = FALSE))
    )
  }
})

test_that("x may be dates, out of order or missing", {
  expect_equal(na_mqsi(c(10, NA, 30, 40), days), c(10, 11, 30, 40))
  expect_equal(na_mqsi(c(10, NA, 30, 40), format(days)), c(10, 11, 30, 40))
  shuffle <- c(5L, 2L, 7L, 11L, 3L, 9L, 6L, 1L, 10L, 8L, 4L)
  expect_equal(
    na_mqsi(gappy[shuffle], shuffle, maxgap = 3),
    replace(filled, 5:8, NA)[shuffle]
  )
  unplaced <- na_mqsi(c(1, NA, NA, 7, 4), c(1, 2, NA, NA, 4))
  expect_equal(unplaced, c(1, 2, NA, 7, 4))
})

test_that("with nothing to fit the input comes back, silently", {
  inputs <- list(
    NULL, numeric(), NA, c(NA_real_, NaN), 1:3, c(NA, 5L, NA), NA_character_,
    matrix(NA, 2L, 2L), data.frame(), iris[0L, ], iris
  )
  for (input in inputs) expect_identical(expect_silent(na_mqsi(input)), input)
})

test_that("class, attributes and shape are kept", {
  forms <- list(
    function(v) structure(v, names = letters[1:11], note = "kept"),
    function(v) cbind(a = v, b = NA, c = 2 * v),
    function(v) ts(v, start = 2000, frequency = 4),
    function(v) ts(cbind(a = v, b = -v), start = 1990),
    .Date, function(v) .POSIXct(v, "Asia/Tokyo"),
    function(v) as.POSIXlt(.POSIXct(v, "UTC")),
    function(v) as.difftime(v, units = "mins"),
    function(v) data.frame(v, day = .Date(v), id = factor(gappy))
  )
  for (form in forms) expect_equal(na_mqsi(form(gappy)), form(filled))
})

test_that("so are those of other packages", {
  packages <- c("xts", "data.table", "units", "hms", "lubridate", "bit64")
  for (package in packages) skip_if_not_installed(package)
  forms <- list(
    function(v) units::set_units(v, "km"), hms::hms, lubridate::dseconds,
    lubridate::seconds, bit64::as.integer64,
    function(v) data.table::as.IDate(.Date(v)),
    function(v) structure(as.integer(v), class = "ITime")
  )
  for (form in forms) expect_equal(na_mqsi(form(gappy)), form(filled + 0))
  for (series in list(zoo::zoo, xts::xts)) {
    expect_equal(
      na_mqsi(series(cbind(a = c(10, NA, 30, 40), b = 1), days)),
      series(cbind(a = c(10, 11, 30, 40), b = 1), days)
    )
  }
  skip_if_not_installed("haven")
  coded <- function(v) haven::labelled_spss(v, na_values = -99L)
  expect_identical(na_mqsi(coded(c(1L, -99L, 3L))), coded(1:3))
})

test_that("a data frame may name its x, and is filled within its groups", {
  d <- data.frame(days, v = c(10, NA, 30, 40), note = c("a", NA, "c", "d"))
  expect_equal(na_mqsi(d, "days"), transform(d, v = c(10, 11, 30, 40)))
  skip_if_not_installed("dplyr")
  d <- data.frame(g = rep(1:2, 4L), v = c(1, NA, NA, 5, 3, NA, NA, 9))
  d <- dplyr::group_by(d, g)
  expected <- dplyr::mutate(d, v = na_mqsi(v))
  expect_equal(expected$v, c(1, NA, 2, 5, 3, 7, NA, 9))
  expect_identical(na_mqsi(d), expected)
})

test_that("a data.table shares nothing with its source, and no stale key", {
  skip_if_not_installed("data.table")
  table <- data.table::data.table(v = c(NA, 1, 3), t = c(2, 1, 3), key = "v")
  result <- na_mqsi(table, "t")
  expect_null(data.table::key(result))
  expect_silent(data.table::set(result, 1L, c("t", "new"), list(0, 1)))
  expect_identical(table$t, c(2, 1, 3))
  expect_equal(result$v, c(2, 1, 3))
})

test_that("bad arguments are refused", {
  expect_refusal(na_mqsi(c("a", NA)), "`object` must hold numbers")
  expect_refusal(na_mqsi(list(1, NA)), "class list")
  expect_refusal(na_mqsi(c(1, NA, Inf)), "`object` must be finite.*position 3")
  expect_refusal(na_mqsi(gappy, 1:3), "each of the 11")
  expect_refusal(na_mqsi(iris, "day"), "no column `day`")
  expect_refusal(na_mqsi(gappy, maxgap = NA), "`maxgap`")
  expect_refusal(na_mqsi(gappy, fitter = sum), "`fitter` must be a function")
  expect_refusal(na_mqsi(gappy, fitter = mqsi), "must return a function")
  expect_refusal(na_mqsi(gappy, fitter = splinefun), "no argument `extrap")
  expect_refusal(na_mqsi(1:3, rule = 2), "no argument `rule`")
})

test_that("the class comes back exactly, inside a series too", {
  for (package in c("lubridate", "zoo", "bit64")) skip_if_not_installed(package)
  forms <- list(
    lubridate::dhours, I, function(v) zoo::zoo(bit64::as.integer64(v)),
    function(v) zoo::zoo(.Date(v)),
    function(v) data.frame(wait = lubridate::dminutes(v))
  )
  for (form in forms) {
    expect_identical(na_mqsi(form(c(1, NA, 3))), form(c(1, 2, 3)))
  }
  score <- function(v) structure(v, class = "score")
  expect_caution(filled <- na_mqsi(score(c(1, NA, 3))), "class score")
  expect_identical(filled, score(c(1, 2, 3)))
})

test_that("codes are not filled", {
  for (package in c("haven", "survival")) skip_if_not_installed(package)
  codes <- list(
    haven::labelled(c(1, NA, 2), c(male = 1, female = 2)),
    haven::labelled(c(1L, NA, 4L), c(never = 1L, always = 5L)),
    structure(c(1, NA, 2), value.labels = c(no = 1, yes = 2)),
    survival::Surv(c(5, 8, 10), c(1, NA, 0)), as.hexmode(c(1L, NA, 16L))
  )
  for (code in codes) {
    d <- data.frame(kg = c(80, NA, 60))
    d$code <- code
    result <- expect_silent(na_mqsi(d))
    expect_identical(as.list(result), list(kg = c(80, 70, 60), code = code))
    expect_caution(result <- na_mqsi(code), "codes rather than measurements")
    expect_identical(result, code)
  }
  age <- function(v) haven::labelled_spss(v, c(refused = -9), na_values = -9)
  expect_identical(na_mqsi(age(c(20, -9, 40))), age(c(20, 30, 40)))
})

test_that("uneven times are not passed over in silence", {
  v <- c(10, NA, 30, 40)
  for (when in list(days, format(days), as.POSIXct(days), days - days[1L])) {
    expect_caution(na_mqsi(data.frame(when, v)), "pass x = \"when\"")
  }
  expect_caution(na_mqsi(data.frame(Time = c(0, 1, 2, 8), v)), "`Time` is not")
  months <- seq(days[1L], by = "month", length.out = 4L)
  expect_silent(na_mqsi(data.frame(months, v)))
  expect_silent(na_mqsi(data.frame(days, v), "days"))
  expect_silent(na_mqsi(data.frame(days, v = 1:4)))
  expect_silent(na_mqsi(data.frame(time = c(9, 2, 30, 4), v)))
  expect_silent(na_mqsi(airquality))
  skip_if_not_installed("dplyr")
  panel <- data.frame(id = rep(1:2, each = 4L), months, v)
  expect_silent(na_mqsi(dplyr::group_by(panel, id)))
})
