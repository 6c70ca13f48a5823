x <- c(0, 1, 2, 3)
y <- c(1, 4, 9, 16)

test_that("a fit has its classes and returns plain doubles", {
  f <- mqsifun(x, y)
  expect_identical(class(f), c("mqsifun", "mqsi_spline", "function"))
  expect_identical(f(c(a = 1L, b = NA)), c(4, NA))
  expect_identical(f(matrix(x, 2L)), y)
  expect_identical(f(c(NaN, NA), 1L), c(NA_real_, NA))
  expect_identical(f(NULL), numeric())
})

test_that("each extrapolation rule holds for values and derivatives", {
  at <- c(-Inf, -2, 5, Inf)
  table <- function(rule) {
    vapply(0:3, function(k) mqsifun(x, y, extrapolate = rule)(at, k), at)
  }
  zero <- c(0, 0, 0, 0)
  linear <- c(-Inf, -3, 32, Inf, 2, 2, 8, 8, zero, zero)
  expect_identical(c(table("linear")), linear)
  expect_identical(c(table("constant")), c(1, 1, 16, 16, zero, zero, zero))
  quadratic <- c(Inf, 1, 36, Inf, -Inf, -2, 12, Inf, zero + 2, zero)
  expect_identical(c(table("quadratic")), quadratic)
  expect_identical(c(table("na")), rep(NA_real_, 16L))
  expect_identical(
    mqsifun(x, y, extrapolate = c("na", "c"))(at), c(NA, NA, 16, 16)
  )
  expect_identical(mqsifun(x, c(1, 1, 2, 2))(c(-Inf, Inf)), c(1, 2))
})

test_that("the rule \"error\" names the first point outside", {
  f <- mqsifun(x, y, extrapolate = c("linear", "error"))
  expect_identical(f(c(-2, 3, NA)), c(-3, 16, NA))
  expect_refusal(f(c(1, 2, 3.5, 9)), "`x` lies outside the data at position 3")
  expect_refusal(f(4), "position 1")
})

test_that("a natural end extends as a line even by the quadratic rule", {
  set.seed(1L)
  f <- cubicfun(uneven_x(9L), rnorm(9L), monotone = FALSE, extrapolate = "quad")
  expect_identical(f(c(-Inf, Inf), 2L), c(0, 0))
})

test_that("derivatives are those of the values", {
  set.seed(2L)
  data <- shapes$up_and_down(12L)
  at <- data$x[-1L] - diff(data$x) * runif(11L, 0.1, 0.9)
  for (entry in fitters) {
    f <- entry$fit(data)
    for (k in seq_len(if (entry$rational) 2L else 5L)) {
      change <- (f(at + 1e-6, k - 1L) - f(at - 1e-6, k - 1L)) / 2e-6
      expect_near(f(at, k), change, 1e-6, max(abs(change), 1))
    }
  }
})

test_that("a bad deriv is refused", {
  for (deriv in list(-1, 6L, 1.5, NA, NA_integer_, 0:1, "1", NULL, factor(3))) {
    expect_refusal(mqsifun(x, y)(1, deriv), "whole number from 0 to 5")
  }
  expect_refusal(ratcubicfun(x, y)(1, 3L), "from 0 to 2")
})

test_that("crowded knots are located like any others", {
  set.seed(3L)
  x <- cumsum(sort(10^runif(9000L, -6, 3)))
  at <- x[-1L] - diff(x) * runif(8999L)
  f <- mqsifun(x, seq_along(x))
  expect_identical(floor(f(at)), as.double(1:8999))
  expect_identical(f(x), as.double(1:9000))
})

test_that("a fit works in R's own tools", {
  f <- mqsifun(0:4, c(0, 3, 4, 3, 0))
  expect_equal(integrate(f, 0, 4)$value, 32 / 3, tolerance = 1e-5)
  expect_equal(
    optimize(f, c(0, 4), maximum = TRUE)$maximum, 2, tolerance = 1e-3
  )
  pdf(NULL)
  on.exit(dev.off())
  expect_identical(curve(f, 0, 4, n = 5L)$y, c(0, 3, 4, 3, 0))
  skip_if_not_installed("ggplot2")
  picture <- ggplot2::ggplot() +
    ggplot2::geom_function(fun = f, n = 5L, xlim = c(0, 4))
  expect_identical(ggplot2::layer_data(picture)$y, c(0, 3, 4, 3, 0))
})

test_that("alone or in a vector is the same even where products underflow", {
  at <- 10^seq(-323, -295, length.out = 3000L)
  for (f in list(mqsifun(0.9 * x, y - 1), ratcubicfun(0.9 * x, y - 1))) {
    expect_identical(vapply(at, f, 0), f(at))
    with_portable(expect_identical(vapply(at, f, 0), f(at)))
  }
})

test_that("the options are obeyed or refused", {
  expect_identical(with_portable(mqsi_runtime())$backend, "portable")
  expect_identical(with_one_thread(mqsi_runtime())$threads, 1L)
  expect_refusal(
    with_options(list(mqsi.threads = 0), mqsi_runtime()), "threads"
  )
  expect_refusal(
    with_options(list(mqsi.backend = 1), mqsi_runtime()), "backend"
  )
})

test_that("OMP_NUM_THREADS is obeyed unless the option is set", {
  old <- Sys.getenv("OMP_NUM_THREADS")
  on.exit(Sys.setenv(OMP_NUM_THREADS = old))
  if (old == "") on.exit(Sys.unsetenv("OMP_NUM_THREADS"))
  threads <- function(option) {
    with_options(list(mqsi.threads = option), mqsi_runtime())$threads
  }
  most <- threads(2)
  expect_lte(most, 2L)
  Sys.unsetenv("OMP_NUM_THREADS")
  expect_identical(threads(NULL), most)
  Sys.setenv(OMP_NUM_THREADS = "1")
  expect_identical(c(threads(NULL), threads(2)), c(1L, most))
  Sys.setenv(OMP_NUM_THREADS = "many")
  expect_identical(threads(NULL), most)
})

test_that("a forked child uses one thread and gives the same answer", {
  skip_on_os("windows")
  skip_if_not_installed("parallel")
  at <- seq(0, 3, length.out = 1e5)
  expected <- mqsifun(x, y)(at)
  job <- parallel::mcparallel(list(mqsi_runtime()$threads, mqsifun(x, y)(at)))
  expect_identical(parallel::mccollect(job)[[1L]], list(1L, expected))
})

test_that("so does a child that loads the package after the fork", {
  skip_on_cran()
  skip_on_os(c("windows", "mac", "solaris"))
  skip_if_not_installed("parallel")
  # qemu makes this file up, with no flag of a fork and a size of zero.
  size <- scan("/proc/self/stat", "", quiet = TRUE)[23L]
  skip_if(size == "0", "The process is emulated")
  code <- paste(
    "job <- parallel::mcparallel(mqsi::mqsi_runtime()$threads);",
    "cat(parallel::mccollect(job)[[1L]])"
  )
  program <- file.path(R.home("bin"), "Rscript")
  expect_identical(system2(program, c("-e", shQuote(code)), stdout = TRUE), "1")
})
