p <- c(0.05, 0.25, 0.5, 0.75, 0.95)

# The arguments of each call to a function of graphics while `code` draws.
calls_to <- function(name, code) {
  pdf(NULL)
  on.exit(dev.off())
  dev.control("enable")
  code
  steps <- lapply(recordPlot()[[1L]], function(step) as.list(step[[2L]]))
  steps <- Filter(function(step) identical(step[[1L]]$name, name), steps)
  lapply(steps, `[`, -1L)
}

test_that("a plot covers the bulk of the distribution", {
  pdf(NULL)
  on.exit(dev.off())
  heavy <- mqsidist(c(1, 2, 3, 3, 12), p, tails = "cauchy")
  for (what in c("density", "cdf")) {
    plot(heavy, what, col = "red")
    ends <- par("usr")[1:2]
    expect_identical(findInterval(ends, c(-20, 1, 12, 40)), c(1L, 3L))
  }
  plot(mqsidist(7))
  expect_identical(findInterval(7, par("usr")[1:2]), 1L)
})

test_that("lines() and add = TRUE draw the density across a histogram", {
  d <- mqsidist(precip)
  for (overlay in list(lines, function(d) plot(d, add = TRUE))) {
    drawn <- calls_to("C_plotXY", {
      hist(precip, freq = FALSE)
      frame <- par("usr")
      overlay(d)
      expect_identical(par("usr"), frame)
    })[[1L]][[1L]]
    expect_equal(range(drawn$x), frame[1:2])
    expect_identical(drawn$y, dmqsi(drawn$x, d))
  }
})

test_that("masses are drawn in proportion", {
  d <- mqsidist(c(0, 0, 2, 5, 5), c(0.1, 0.4, 0.6, 0.9, 0.95))
  spikes <- calls_to("C_segments", plot(d))[[1L]]
  expect_identical(spikes[[1L]], c(0, 5))
  expect_equal(spikes[[4L]][1L] / spikes[[4L]][2L], 4)
})

test_that("many, discrete, dated and empty distributions are drawn", {
  x <- cbind(a = c(1, 2, 3, 5, 9), b = NA, c = 3:7)
  d <- suppressWarnings(mqsidist(x, p, discrete = TRUE))
  drawn <- calls_to("C_plotXY", plot(d))
  expect_identical(drawn[[4L]][[2L]], "h")
  expect_equal(drawn[[4L]][[1L]]$y, dmqsi(round(drawn[[4L]][[1L]]$x), d[[3L]]))
  expect_length(calls_to("C_plotXY", plot(d[-2L], "cdf")), 3L)
  expect_refusal(plot(d[2L]), "no data")
  days <- mqsidist(as.Date("2025-06-01") + x[, 1L], p)
  expect_length(calls_to("C_plotXY", plot(days, marks = FALSE)), 2L)
})

test_that("survival and hazard are drawn, and dotted past the follow-up", {
  skip_if_not_installed("survival")
  d <- mqsidist(survival::Surv(c(1, 3, 4, 8, 9), c(1, 1, 0, 1, 0)))
  curve <- calls_to("C_plotXY", plot(d, "survival"))[[2L]][[1L]]
  expect_identical(range(curve$x), c(0, 9))
  expect_identical(curve$y, pmqsi(curve$x, d, lower.tail = FALSE))
  beyond <- calls_to("C_plotXY", plot(d, "hazard", xlim = c(0, 20)))[[3L]]
  expect_identical(range(beyond[[1L]]$x), c(9, 20))
  expect_identical(beyond[[1L]]$y, hmqsi(beyond[[1L]]$x, d))
  expect_identical(beyond[[4L]], "dotted")
})
