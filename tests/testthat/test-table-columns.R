days <- as.Date("2024-01-01") + c(0, 1, 5)
value <- c(1.5, 4.25, 9.75)

test_that("columns named x and y are used wherever they stand", {
  f <- mqsifun(data.frame(id = 7:9, y = value, x = 1:3))
  expect_identical(f(1:3), value)
})

test_that("a table by numbers or dates uses its names", {
  means <- tapply(ChickWeight$weight, ChickWeight$Time, mean)
  expect_identical(mqsifun(means)(c(0, 21)), unname(c(means[c("0", "21")])))
  expect_identical(mqsifun(table(c(5, 5, 20, NA), useNA = "ifany"))(20), 1)
  expect_identical(mqsifun(table(rep(days, 3:1)))(days), c(3, 2, 1))
  expect_identical(knots(mqsifun(c("10" = 1, "20" = 2))), c(1, 2))
})

test_that("a misspelt column is pointed out", {
  d <- data.frame(days, value)
  expect_warning(mqsifun(d$value, d$Value), "Is d\\$Value misspelt")
  expect_warning(l1fun(d$value, d[["Value"]]), "misspelt")
  expect_warning(mqsi(d$value, d$Value), "misspelt")
  expect_refusal(mqsifun(d$Days, d$value), "`x` is NULL")
  nothing <- NULL
  expect_silent(mqsifun(d$value, nothing))
})

test_that("errors name the column, and no argument that was not passed", {
  d <- data.frame(when = 1:2, size = c(1, Inf))
  expect_refusal(mqsifun(d), "^`size` must be finite")
  expect_refusal(mqsifun(size ~ when, d), "^`size` must be finite")
  expect_refusal(mqsifun(d$size), "^`x` must be finite")
  expect_refusal(mqsifun(1:2, d), "^`y` must be finite.*column 2")
  expect_refusal(mqsifun(numeric()), "^`x` has no points")
})

test_that("a file gives the clean fit or an error that names the cause", {
  fit <- function(...) mqsifun(read.csv(text = c(...)))
  rows <- paste(days, value, sep = ",")
  expect_identical(fit("date,value", rows)(days), value)
  numbered <- capture.output(write.csv(data.frame(days, value)))
  expect_identical(fit(numbered)(days), value)
  titled <- read.csv(text = c("Report,", "date,value", rows))
  expect_refusal(mqsifun(titled), "position 1.*`skip`")
  expect_refusal(mqsifun(value ~ date, titled), "one of the rows.*`skip`")
  expect_refusal(fit("date", format(days)), "only column holds dates")
  expect_refusal(fit(rows), "header = FALSE")
  expect_refusal(fit("date,value", rows, "Total,14.5"), "position 4")
  expect_refusal(fit("date;value", chartr(",", ";", rows)), "`sep`")
  expect_refusal(fit("date;value", chartr(",.", ";,", rows)), "`sep`")
  expect_refusal(fit("value,date", paste0(value, ",", days)), "formula")
  expect_warning(mqsifun(data.frame(value, days)), "`days` holds dates")
})

test_that("row numbers that are taken for x are pointed out", {
  saved <- capture.output(write.csv(women[c(2L, 5L, 9L), ]))
  expect_caution(f <- mqsifun(read.csv(text = saved)), "weight ~ height")
  expect_identical(knots(f), c(2, 5, 9))
  for (name in c("V1", "...1", "Unnamed: 0")) {
    d <- stats::setNames(data.frame(0:2, 4:6, value), c(name, "dose", "effect"))
    expect_caution(cubicfun(d), "row numbers")
  }
  expect_silent(mqsifun(data.frame(X = 1:3, Y = value, Z = 0)))
  expect_silent(mqsifun(as.data.frame(cbind(1:3, 4:6, 0))))
  expect_silent(mqsifun(data.frame(X = value, height = 1:3, note = "")))
})

test_that("a model's raw data, and a third element, are pointed out", {
  expect_caution(mqsifun(isoreg(c(1, 3, 2, 4))), "raw data.*`x\\$yf`")
  expect_caution(mqsifun(loess(weight ~ height, women)), "`x\\$fitted`")
  expect_caution(mqsifun(list(x = 1:3, y = value, z = diag(3L))), "`x\\$z`")
  expect_caution(mqsifun(list(x = 1:3, y = value, dy = 1:3)), "`x\\$dy`")
  expect_caution(mqsifun(cbind(1:3, value, 0)), "only the first two")
  clean <- list(
    density(precip), smooth.spline(women), lowess(women), xy.coords(women),
    data.frame(id = 7:9, x = 1:3, y = value), as.matrix(women)
  )
  for (input in clean) expect_silent(mqsifun(input))
})
