y <- c(0, 1, 4, 4, 6, 2, 1)

test_that("points are marked by what the data do there", {
  kinds <- mqsi:::mark_styles$kind[mqsi:::mark_kinds(seq_along(y), y)]
  expect_identical(
    kinds, rep(c("rising", "flat", "turning", "falling"), c(2L, 2L, 1L, 2L))
  )
  expect_true(all(kinds %in% plotted_text(plot(mqsifun(y)))))
  expect_false("flat" %in% plotted_text(plot(mqsifun(y), legend = NULL)))
})

test_that("axes say what is drawn, and times read as dates", {
  expect_true("f''(x)" %in% plotted_text(plot(mqsifun(y), deriv = 2L)))
  years <- seq(as.Date("2010-01-01"), by = "year", length.out = 7L)
  expect_true("2014" %in% plotted_text(plot(mqsifun(years, y))))
})

test_that("many curves are named", {
  f <- mqsifun(1:7, cbind(north = y, south = c(NA, y[-1L] / 2)))
  expect_true(all(c("north", "south") %in% plotted_text(plot(f))))
})

test_that("the frame holds the curve, its bins and its limits", {
  pdf(NULL)
  on.exit(dev.off())
  frame <- function(...) {
    plot(..., xaxs = "i", yaxs = "i")
    par("usr")
  }
  expect_equal(frame(mqsifun(y)), c(1, 7, 0, 6))
  expect_equal(frame(mqsifun(1:3), xlim = c(0, 9)), c(0, 9, 0, 9))
  expect_equal(
    frame(mqsifun(1:3, extrapolate = "error"), xlim = c(0, 9)), c(0, 9, 1, 3)
  )
  expect_equal(frame(mqsifun(1:3), 0, 5, type = "l"), c(0, 5, 0, 5))
  expect_equal(frame(mqsifun(y), add = TRUE), c(0, 5, 0, 5))
  expect_equal(frame(mqsifun(1:3), ylim = c(-1, 5)), c(1, 3, -1, 5))
  expect_gte(frame(averagefun(0:3, c(1, 5, 0)))[4L], 5)
  expect_silent(plot(mqsifun(4, 2)))
  expect_invisible(lines(tensionfun(y), deriv = 1L, marks = TRUE, lty = 2L))
  expect_refusal(plot(mqsifun(y), xlim = 1), "`xlim` must be two")
})

test_that("axes are named from the formula or the columns, with their units", {
  named <- function(words, ...) {
    expect_true(all(words %in% plotted_text(plot(...))))
  }
  named(c("Time", "demand"), mqsifun(BOD))
  on_logs <- mqsifun(demand ~ log(Time), BOD)
  named(c("log(Time)", "slope of demand"), on_logs, deriv = 1L)
  named(c("Tree", "age"), mqsifun(circumference ~ age | Tree, Orange))
  named("x (mins)", mqsifun(as.difftime(1:7, units = "mins"), y))
})

test_that("clock times read as such", {
  f <- mqsifun(c("06:00", "09:30", "21:00"), 1:3)
  expect_true(all(c("06:00", "12:00") %in% plotted_text(plot(f))))
  expect_true("06:00:30" %in% plotted_text(plot(f, "06:00", "06:01")))
  expect_false("12:00" %in% plotted_text(plot(f, xaxt = "n")))
  expect_output(print(f), "from 06:00 to 21:00")
})

test_that("a derivative has marks only on request, and then explains them", {
  f <- mqsifun((1:4)^2)
  expect_false("rising" %in% plotted_text(plot(f, deriv = 1L)))
  words <- plotted_text(plot(f, deriv = 1L, marks = TRUE))
  expect_true(all(c("The data are", "rising") %in% words))
})

test_that("a crowded plot is small, and keeps its extremes", {
  set.seed(1L)
  heights <- matrix(runif(1e5), 5L)
  heights[3L, 12346L] <- 7
  file <- tempfile(fileext = ".pdf")
  on.exit(unlink(file))
  for (f in list(mqsifun(1:5, heights), mqsifun(c(heights)))) {
    pdf(file)
    plot(f, yaxs = "i")
    expect_equal(par("usr")[3:4], range(heights))
    dev.off()
    expect_lt(file.size(file), 5e5)
  }
  words <- plotted_text(plot(mqsifun(1:5, heights[, 1:600])))
  expect_true("500 of 600 curves" %in% words)
})

test_that("no line is drawn across a jump", {
  lifts <- function(f, deriv = 0L, span = NULL) {
    trace <- mqsi:::trace_spline(mqsi:::open_spline(f), deriv, span)
    expect_lt(max(abs(diff(trace$y)), na.rm = TRUE), 0.2)
    trace$x[is.na(trace$y)]
  }
  x <- c(0, 1, 1, 2, 3)
  y <- c(1, 2, 5, 4, 6)
  f <- mqsifun(x, y, ties = "ordered", corners = 2, extrapolate = c(1, 0))
  expect_identical(lifts(f), 1)
  expect_identical(lifts(f, 1L), c(1, 2))
  expect_identical(lifts(f, span = c(-1, 4)), c(1, 3))
  expect_identical(lifts(bsplinefun(as_bspline(f))), 1)
  saw <- mqsifun(x[1:3], c(0, 1, 0), ties = "ordered", extrapolate = "periodic")
  expect_identical(lifts(saw, span = c(-1.5, 2)), c(-1, 0, 1))
  expect_identical(mqsi:::mark_kinds(x[-5L], c(1, 2, 0, 3)), rep(1L, 4L))
})

test_that("a fit on log scales is drawn on log axes, where it can be", {
  pdf(NULL)
  on.exit(dev.off())
  f <- mqsifun(10^(0:3), 10^(3:0), log = "xy")
  is_log <- function(...) {
    plot(f, ...)
    c(par("xlog"), par("ylog"))
  }
  expect_identical(is_log(), c(TRUE, TRUE))
  expect_identical(is_log(deriv = 1L), c(TRUE, FALSE))
  expect_identical(is_log(log = ""), c(FALSE, FALSE))
  expect_identical(is_log(from = -1), c(FALSE, TRUE))
})

test_that("a log axis starts at the least positive x, and says so", {
  pdf(NULL)
  on.exit(dev.off())
  f <- mqsifun(c(0, 0.01, 1, 100), c(0, 1, 5, 6))
  expect_caution(plot(f, log = "xy"), "starts at 0.01")
  expect_equal(par("usr")[1:2], c(-2.16, 2.16))
  expect_gt(par("usr")[3L], -0.1)
})
