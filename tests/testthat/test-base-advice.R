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

test_that("the remedy that a message suggests works", {
  d <- data.frame(x = 1:8, z = c(2, 1), y = c(1, 3, 4, 9, 10, 17, 20, 30))
  berlin <- as.POSIXct("2024-06-01", tz = "Europe/Berlin") + 3600 * 0:48
  days <- as.Date("2024-06-01") + 0:2
  gap <- c(1, NA, 3)
  pair <- mqsidist(cbind(1:3, 11:13), 1:3 / 4)
  # The call, the words of its advice, and a check of the advised call.
  remedies <- list(
    alist(mqsifun(y ~ x + z, d), "I(x + z)",
          all(knots(mqsifun(y ~ I(x + z), d, ties = mean)) %in% (d$x + d$z))),
    alist(mqsifun(y ~ x + z, d), "x | z", length(mqsifun(y ~ x | z, d)) == 2L),
    alist(mqsifun(y ~ x - 1, d), "I(x - 1)", mqsifun(y ~ I(x - 1), d)(0) == 1),
    alist(mqsifun(y ~ cbind(x, -x), d), "pass it as `x`",
          length(mqsifun(cbind(d$x, -d$x), d$y)) == 2L),
    alist(smoothfun(y ~ x + offset(log(z)), d), "weights = exposure",
          smoothfun(7 * z / z ~ x, d, weights = z, family = "poisson")(3) > 6),
    alist(smoothfun(y ~ x, d, family = gaussian("log")), "log = \"y\"",
          smoothfun(y ~ x, d, log = "y")(-20) > 0),
    alist(mqsifun(factor(c(10, 5)), 1:2), "as.character",
          mqsifun(as.character(factor(c(10, 5))), 1:2)(5) == 2),
    alist(mqsifun(as.roman(4:6)), "unclass()",
          mqsifun(unclass(as.roman(4:6)))(1) == 4),
    alist(rebin_totals(berlin, rep(1, 48L), days), "format()",
          all(rebin_totals(berlin, rep(1, 48L), format(days)) == 24)),
    alist(mqsifun(days, 1:3)(berlin[25L]), "format()",
          mqsifun(days, 1:3)(format(berlin[25L])) == 2),
    alist(rebin_totals(c("[0,9]", "(9,19]"), 1:2, c("0-9", "10-19")), "right =",
          all(rebin_totals(cut(c(1, 11), 0:2 * 10, right = FALSE), 1:2,
                           c("0-9", "10-19")) == 1:2)),
    alist(mqsifun(c(1, 1, 2), 1:3), "ties = \"ordered\"",
          mqsifun(c(1, 1, 2), 1:3, ties = "ordered")(1) == 2),
    alist(mqsifun(cbind(1:3, 4:6, 7:9)), "x[, -1]",
          length(mqsifun(1:3, cbind(4:6, 7:9))) == 2L),
    alist(mqsifun(d$x, d$y, yleft = 0), "`extrapolate` takes a number",
          mqsifun(d$x, d$y, extrapolate = 0)(0) == 0),
    alist(smoothfun(d$x, d$y, spar = 1), "`df`",
          smoothfun(d$x, d$y, df = 2)(4, 2L) < 1e-3),
    alist(na_mqsi(gap, method = "pchip"), "fitter = cubicfun",
          na_mqsi(gap, fitter = cubicfun, method = "pchip")[2L] == 2),
    alist(sd(pair), "dist_sd()", all(dist_sd(pair) > 1)),
    alist(pmqsi(c(2, 12), pair), "paired = TRUE",
          all(pmqsi(c(2, 12), pair, paired = TRUE) == 0.5)),
    alist(mqsidist(c(p10 = 1, p90 = 9)), "as `p`",
          qmqsi(0.9, mqsidist(c(p10 = 1, p90 = 9), c(0.1, 0.9))) == 9),
    alist(mqsidist(rbind(1:3, 2:4), 1:3 / 4), "t(x)",
          length(mqsidist(t(rbind(1:3, 2:4)), 1:3 / 4)) == 2L),
    alist(mqsidist(3:1, 1:3 / 4), "1 - p",
          qmqsi(0.25, mqsidist(3:1, 1 - 1:3 / 4)) == 1),
    alist(mqsidist(y ~ z, d), "~ y | z", length(mqsidist(~ y | z, d)) == 2L),
    alist(dist_crps(pair, 1:3), "paired = FALSE",
          length(dist_crps(pair, 1:3, paired = FALSE)) == 6L)
  )
  for (remedy in remedies) {
    said <- tryCatch(eval(remedy[[1L]]), condition = conditionMessage)
    expect_match(said, remedy[[2L]], fixed = TRUE)
    expect_silent(works <- eval(remedy[[3L]]))
    expect_true(works, label = deparse1(remedy[[3L]]))
  }
})

test_that("no message gives advice for an unrelated cause", {
  said <- function(code) tryCatch(code, condition = conditionMessage)
  expect_false(grepl("na.strings", said(mqsi(1:3, 1:3, "adaptive"))))
  expect_false(grepl("ggplot", said(rebin_totals(0:2, 1:2, 0:2, weights = 1))))
  expect_false(grepl("cubicfun", said(smoothfun(cars, method = "REML"))))
  expect_silent(mqsifun(.POSIXct(1:2, "UTC"), 1:2)(c("1970-01-01 10:00", NA)))
})
