d <- data.frame(dose = c(8, 1, 2, 4), effect = c(9, 0, 3, 4), other = 4:1)
at <- seq(0, 9, by = 0.5)

test_that("every fitter takes a formula with its data in any of three places", {
  for (fit in list(mqsifun, cubicfun, ratcubicfun, tensionfun, l1fun)) {
    expected <- fit(d$dose, d$effect)(at)
    expect_identical(fit(effect ~ dose, data = d)(at), expected)
    expect_identical(fit(effect ~ dose, d)(at), expected)
    expect_identical((d |> fit(effect ~ dose))(at), expected)
    expect_identical(fit(data = d)(at), expected)
  }
  expect_identical(mqsi(effect ~ dose, data = d, xout = 4)$y, 4)
  expect_identical(mqsi(d, effect ~ dose, xout = 4)$y, 4)
})

test_that("the data may be a list, a matrix or an environment", {
  for (data in list(as.list(d), as.matrix(d), list2env(d))) {
    expect_identical(mqsifun(effect ~ dose, data = data)(d$dose), d$effect)
  }
  expect_identical(mqsifun(effect ~ ., d[1:2])(d$dose), d$effect)
  expect_identical(
    mqsifun(cbind(effect, other) ~ dose, d)(2), cbind(effect = 3, other = 2)
  )
})

test_that("a sum stays a sum, with a warning unless it is plainly meant", {
  expect_warning(
    f <- mqsifun(effect ~ dose + effect, d),
    "I\\(dose \\+ effect\\).*dose \\| effect"
  )
  expect_identical(knots(f), c(1, 5, 8, 17))
  expect_silent(mqsifun(effect ~ I(dose + effect), d))
  expect_silent(mqsifun(effect ~ dose + 273.15, d))
})

test_that("a formula that cannot be read is refused with the columns", {
  expect_refusal(mqsifun(Effect ~ dose, d), "`Effect`.*are `dose`, `effect`")
  expect_refusal(mqsifun(effect ~ time, d), "`time`.*no such column")
  expect_refusal(mqsifun(effect ~ ., d), "one column, not 2")
  expect_refusal(mqsifun(effect ~ dose, data = 1), "^`data` must be")
  expect_refusal(mqsifun(dose, effect, data = d), "in one formula")
  expect_refusal(mqsifun("dose", "effect", data = d), "in one formula")
})

test_that("dplyr's groups are not passed over in silence", {
  skip_if_not_installed("dplyr")
  grouped <- dplyr::group_by(cbind(d, lot = 1:2), lot)
  expect_warning(mqsifun(grouped, effect ~ dose), "effect ~ dose \\| lot")
  expect_silent(mqsifun(grouped, effect ~ dose | lot))
})

test_that("so does a product, but constants are plain arithmetic", {
  expect_caution(f <- mqsifun(other ~ dose * effect, d), "the product dose")
  expect_identical(knots(f), c(0, 6, 16, 72))
  expect_caution(mqsifun(other ~ 1 + (dose + effect), d), "the sum dose")
  unit <- 1000
  expect_silent(mqsifun(effect ~ dose * unit + unit, d))
  expect_silent(mqsifun(other ~ 2 * (dose + effect), d))
  expect_silent(mqsifun(effect ~ log(dose * (effect + 1)), d))
})
