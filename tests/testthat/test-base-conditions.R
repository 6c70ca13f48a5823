called <- function(code) {
  format(conditionCall(tryCatch(code, condition = identity)))
}
one <- mqsidist(c(1, 2, 4), c(0.1, 0.5, 0.9))

test_that("a condition carries the function that the user called", {
  expect_identical(called(cubicfun(1:2, 1:3)), "cubicfun()")
  expect_identical(called(mqsi(c(1, 1, 2), 1:3)), "mqsi()")
  expect_identical(called(rebin_totals(0:2, 1:3, 0:1)), "rebin_totals()")
  expect_identical(called(na_mqsi(c(1, NA, 3), check = 1)), "na_mqsi()")
  expect_identical(called(quantile(one, 2)), "quantile()")
  expect_identical(called(sapply(list("a"), l1fun)), "l1fun()")
  expect_identical(called(spline_roots(tensionfun("a"))), "tensionfun()")
})

test_that("so does one that is raised in C", {
  curve <- mqsifun(1:3, extrapolate = "error")
  expect_identical(called(curve(9)), "curve()")
  expect_identical(called(spline_integral(curve, 0)), "spline_integral()")
  expect_identical(called(mqsi(1:3, extrapolate = "periodic")), "mqsi()")
})

test_that("a message names that function, with a remedy that fits it", {
  expect_refusal(na_mqsi(1:3, na.rm = FALSE), "^na_mqsi.*`extrapolate` fills")
  expect_refusal(na_mqsi(1:3, method = "hyman"), "^na_mqsi.*with `fitter`")
  expect_refusal(mqsi(1:3, rule = 2), "^mqsi\\(\\) has no argument `rule`")
  expect_refusal(rebin_totals(0:2, 1:2, 0:1, k = 2), "^rebin_totals.*`k`")
  expect_refusal(l1fun(speed, dist, data = cars), "as in l1fun\\(y ~ x")
  expect_refusal(averagefun(1:3), "no values")
  expect_caution(mqsifun(c(1, 1, 2), 1:3), "ties = mean.*y ~ x \\| group")
  expect_caution(na_mqsi(c(1, 2, NA, 4), c(1, 1, 2, 3)), "fill each")
})

test_that("every warning of the package has its class", {
  home <- asNamespace("mqsi")
  warns <- function(name) {
    is.function(home[[name]]) && "warning" %in% all.names(body(home[[name]]))
  }
  expect_identical(Filter(warns, ls(home)), "warn_mqsi")
})

test_that("a missing argument is an mqsi_error in every function", {
  for (name in setdiff(getNamespaceExports("mqsi"), "mqsi_runtime")) {
    if (name != "geom_mqsi") expect_refusal(get(name)(), "is missing")
  }
  expect_refusal(rebin_totals(0:2, 1:2), "`to` is missing")
  expect_refusal(rebin_totals(0:2, to = 0:1), "`totals` is missing")
  expect_refusal(spline_inverse(mqsifun(1:3)), "`y` is missing")
  expect_refusal(pmqsi(1), "`dist` is missing")
  expect_refusal(dist_crps(one), "`y` is missing")
  expect_refusal(hermite_bspline(1:3), "`values` is missing")
})

test_that("a request too large to serve is refused before any work", {
  curves <- mqsifun(1:2, matrix(1:2e5, 2L))
  many <- one[rep(1L, 1e4)]
  limit <- "limited to 2\\^31 - 1"
  expect_refusal(mqsi(1:3, n = 1e12), limit)
  expect_refusal(mqsi(1:2, matrix(1:2e5, 2L), n = 1e9), limit)
  expect_refusal(rmqsi(1e12, one), limit)
  expect_refusal(rmqsi(1e6, many), limit)
  expect_refusal(pmqsi(1:1e6, many), limit)
  expect_refusal(curves(1:1e5), limit)
  expect_refusal(spline_inverse(curves, 1:1e5), limit)
  expect_refusal(spline_integral(curves, 1:1e5), limit)
  skip_if(.Machine$sizeof.pointer < 8L)
  expect_refusal(curves[[1L]](1:1e12), limit)
  expect_refusal(mqsifun(1:1e12), limit)
})

test_that("a pool's score, which would take hours, can be cut short", {
  skip_on_cran()
  p <- 1:9 / 10
  pool <- dist_pool(mqsidist(outer(qnorm(p), 1:1e4), p))
  limited <- function(code) {
    setTimeLimit(elapsed = 0.2)
    on.exit(setTimeLimit())
    code
  }
  expect_error(limited(dist_crps(pool, 0)))
})
