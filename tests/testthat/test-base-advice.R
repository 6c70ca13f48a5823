x <- c(0, 1, 2.5, 4, 6)
y <- c(1, 3, 2, -1, 1)

test_that("a method of splinefun() is answered with its counterpart", {
  for (method in eval(formals(splinefun)$method)) {
    for (fit in list(mqsifun, cubicfun, ratcubicfun, tensionfun, l1fun, mqsi)) {
      expect_refusal(fit(x, y, method = method), "of splinefun.*cubicfun")
    }
    expect_refusal(mqsifun(x, y, method), "method of splinefun")
  }
})

test_that("what is called the same curve is the same curve", {
  at <- seq(-1, 7, by = 0.3)
  for (method in c("natural", "periodic")) {
    advice <- mqsi:::splinefun_counterparts[[method]]
    f <- eval(str2lang(sub(" is the same.*", "", advice)))
    expect_equal(f(at), splinefun(x, y, method)(at))
  }
})

test_that("other foreign arguments are named", {
  expect_refusal(mqsifun(x, y, rule = 2), "no argument `rule`.*`extrapolate`")
  expect_refusal(l1fun(x, y, colour = 2), "l1fun.*no argument `colour`.$")
  expect_refusal(mqsifun(x, y, method = "pchip"), "cubicfun\\(\\) has one")
  expect_refusal(tensionfun(x, y, 3, NULL, mean, "na", NULL, 1), "too many")
})

test_that("an argument added later makes no abbreviation ambiguous", {
  y <- c(0, 0.1, 5, 5.1)
  expect_identical(mqsifun(y, c = "p")(1.5), mqsifun(y, check = "p")(1.5))
  for (fit in list(ratcubicfun, tensionfun)) {
    expect_identical(fit(y, d = c(0, 0))(1.5), fit(y, dy = c(0, 0))(1.5))
  }
})
