test_that("formula() gives what was fitted, and the groups that remain", {
  f <- mqsifun(log(conc + 1) ~ I(Time - min(Time)) | Subject, Theoph)
  expect_identical(formula(f), log(conc + 1) ~ I(Time - min(Time)) | Subject)
  expect_identical(formula(f[[1L]]), log(conc + 1) ~ I(Time - min(Time)))
  expect_identical(formula(cubicfun(women)), weight ~ height)
  expect_identical(formula(averagefun(0:2, 1:2)), y ~ x)
  odd <- data.frame(`a-b` = 1:2, v = 1:2, check.names = FALSE)
  expect_identical(formula(mqsifun(odd)), v ~ `a-b`)
})

test_that("nobs() counts the complete rows or the bins", {
  expect_identical(nobs(mqsifun(Ozone ~ Day | Month, airquality)), 116L)
  expect_identical(nobs(mqsifun(cars, ties = mean)), 50L)
  expect_identical(nobs(mqsifun(women, convex = TRUE)), 15L)
  expect_identical(nobs(averagefun(0:3, c(1, 5, 1))), 3L)
})

test_that("the other generics for models say that they do not apply", {
  f <- mqsifun(women)
  for (generic in c("weights", "deviance", "update", "vcov", "logLik")) {
    expect_refusal(get(generic)(f), paste0("^", generic, ".*does not apply"))
  }
  expect_refusal(AIC(f), "does not apply")
  expect_refusal(coef(mqsidist(precip)), "does not apply")
  expect_refusal(f$coefficients, "no component `coefficients`")
})

test_that("joined fits say when they cannot transform new data", {
  fit <- function(day) mqsifun(y ~ I(day - min(day)), data.frame(day, y = 1:5))
  new <- data.frame(day = 13)
  expect_caution(predict(c(fit(1:5), fit(11:15)), newdata = new), "separate")
  expect_caution(predict(c(fit(1:5), fit(11:15))[[2L]], new), "separate")
  expect_identical(c(predict(c(fit(11:15), fit(11:15)), new)), c(3, 3))
})

test_that("a dropped row where the curve is undefined is fitted as NA", {
  y <- c(NA, 2, 3, 5)
  expect_identical(fitted(mqsifun(1:4, y, extrapolate = "error")), y)
  expect_identical(residuals(mqsifun(c(-1, 2:4), y, log = "x")), 0 * y)
})
