d <- data.frame(dose = c(8, 1, 2, 4), effect = c(9, 0, 3, 4))
new <- data.frame(dose = c(3, NA, 6))

test_that("new data are found by name, however the fit was made", {
  expected <- mqsifun(d$dose, d$effect)(new$dose)
  fits <- list(
    mqsifun(effect ~ dose, d), mqsifun(d$effect ~ d$dose), mqsifun(d)
  )
  for (f in fits) {
    expect_identical(predict(f, newdata = cbind(other = 1, new)), expected)
    expect_identical(predict(f, new), expected)
    expect_identical(predict(f, newdata = new$dose), expected)
    dose <- 1
    expect_refusal(predict(f, data.frame(Dose = 1)), "a column `dose`")
  }
  f <- mqsifun(d$dose, d$effect)
  expect_identical(predict(f, new), expected)
  expect_identical(predict(f, data.frame(a = 0, x = new$dose)), expected)
  expect_refusal(predict(f, d), "a column `x`")
  expect_refusal(predict(f, 1, newdata = new), "not both")
  expect_refusal(predict(f, 1, se.fit = TRUE), "takes only")
})

test_that("a transformed predictor is asked in its own column", {
  f <- mqsifun(effect ~ log(dose), d)
  expect_identical(predict(f, new), f(log(new$dose)))
  expect_identical(predict(f, new, deriv = 1L), f(log(new$dose), 1L))
  expect_identical(predict(f, log(2)), 3)
})

test_that("what was not a column keeps its value", {
  make <- function(shift) mqsifun(effect ~ log(dose + shift), d)
  fits <- list(
    make(5), mqsifun(effect ~ I((dose - min(dose)) / sd(dose)), d),
    mqsifun(effect ~ I(dose / dose[1L]), d), mqsifun(effect ~ scale(dose), d)
  )
  shift <- 0
  for (f in fits) expect_equal(c(predict(f, d[3:4, ])), c(3, 4))
})

test_that("a fit does not keep the environment of its formula", {
  make <- function(ballast) {
    force(ballast)
    mqsifun(effect ~ sqrt(dose) | dose > 2, d)
  }
  size <- function(f) length(serialize(f, NULL))
  expect_identical(size(make(runif(1e4))), size(make(0)))
})

test_that("each row is answered by its own group's curve", {
  f <- mqsifun(conc ~ Time | Subject, Theoph)
  expect_identical(predict(f, Theoph), Theoph$conc)
  expect_identical(predict(f), Theoph$conc)
  expected <- c(f[["12"]](3, 1L), NA, f[["2"]](30, 1L))
  subjects <- c(12, NA, 2)
  for (own in list(subjects, as.character(subjects), factor(subjects))) {
    rows <- data.frame(Subject = own, Time = c(3, 3, 30))
    expect_identical(predict(f, rows, deriv = 1L), expected)
  }
  expect_identical(predict(f, Theoph[0L, ]), numeric())
  expect_refusal(
    predict(f, data.frame(Subject = 12:13, Time = 1)), "Row 2.*Subject = 13"
  )
  expect_refusal(predict(f, data.frame(Time = 1)), "`Subject`.*call the fit")
})

test_that("the rule \"error\" holds each row to its own curve", {
  long <- data.frame(t = c(0, 1, 5, 6), y = 1:4, g = c("a", "a", "b", "b"))
  f <- mqsifun(y ~ t | g, long, extrapolate = "error")
  expect_identical(predict(f, long), c(1, 2, 3, 4))
  expect_refusal(predict(f, transform(long, t = 1)), "^`t`.*position 3 is 1")
  expect_refusal(predict(f[["a"]], long), "^`t`.*position 3 is 5")
})

test_that("fitted() answers the rows as they came", {
  x <- c(4, 1, NA, 2, 4, 3)
  y <- c(3, 1, 7, NA, 5, 3)
  expect_identical(fitted(mqsifun(x, y, ties = mean)), c(4, 1, NA, 2, 4, 3))
  expect_identical(fitted(mqsifun(pressure)), pressure$pressure)
  both <- cbind(a = c(1, 2, 3), b = c(5, 3, 1))
  expect_identical(fitted(mqsifun(1:3, both)), both)
  expect_identical(fitted(mqsifun(3:1, replace(both, 2L, NA))), both)
  expect_identical(fitted(mqsifun(cbind(1:3, 3:1), both)), both)
  expect_identical(fitted(averagefun(0:3, both)), both)
  g <- c("a", "b", "a", NA, "b", "a")
  expect_caution(f <- mqsifun(y ~ x | g), "Left out 1 row")
  expect_identical(fitted(f), c(3, 1, NA, NA, 5, 3))
})

test_that("as.data.frame() gives back the data, in their classes", {
  long <- data.frame(
    site = factor(c("b", "b", "a"), c("b", "a")), year = 2024L,
    day = as.Date("2024-01-01") + c(0, 3, 1),
    wait = as.difftime(c(1, 5, 2), units = "mins")
  )
  f <- mqsifun(wait ~ day | site + year, long[3:1, ])
  expect_identical(as.data.frame(f), long)
  expect_identical(as.data.frame(mqsifun(pressure)), pressure)
  expect_identical(
    as.data.frame(mqsifun(1:2, cbind(u = 3:4, t = c(NA, 5)))),
    data.frame(
      curve = factor(c("u", "u", "t"), c("u", "t")), x = c(1, 2, 2),
      y = c(3, 4, 5)
    )
  )
  expect_identical(
    as.data.frame(averagefun(c(0, 1, 3), totals = c(2, 8))),
    data.frame(from = c(0, 1), to = c(1, 3), average = c(2, 4))
  )
  skip_if_not_installed("units")
  depth <- data.frame(x = units::set_units(c(1, 2), "m"), y = c(3, 4))
  expect_identical(as.data.frame(mqsifun(depth)), depth)
})

test_that("levels and limits are converted like queries", {
  skip_if_not_installed("units")
  of <- function(value, unit) units::set_units(value, unit, mode = "standard")
  f <- mqsifun(of(0:2, "h"), of(c(0, 2, 4), "km"))
  expect_equal(spline_inverse(f, of(3000, "m")), 1.5)
  expect_equal(spline_roots(f, of(3000, "m")), 1.5)
  expect_equal(spline_integral(f, of(0, "s"), of(60, "min")), 1)
  expect_refusal(spline_inverse(f, of(1, "kg")), "no place")
})

test_that("residuals are the rows' own y less the fit", {
  expect_identical(residuals(mqsifun(c(1, 4, 9))), c(0, 0, 0))
  y <- cbind(a = c(1, 3, 5, NA), b = c(4, 0, 1, 1))
  f <- mqsifun(c(2, 2, 1, 3), y, ties = mean)
  expect_identical(residuals(f), cbind(a = c(-1, 1, 0, NA), b = c(2, -2, 0, 0)))
  expect_identical(residuals(f[["b"]]), c(2, -2, 0, 0))
})
