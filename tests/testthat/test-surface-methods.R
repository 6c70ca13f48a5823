d <- expand.grid(speed = c(1, 2, 4), head = c(10, 20, 25, 40))
d$flow <- c(0, 0, 1, 0, 1, 0, 1, 6, 9, 2, 7, NA)
pump <- surfacefun(flow ~ log(speed) + head, d)

test_that("print() and summary() describe the table", {
  expect_identical(capture.output(pump), c(
    "Monotone quintic surface (estimate: adaptive)",
    "3 by 4 nodes, 1 missing; extrapolation: linear",
    "log(speed) from 0 to 1.386294", "head from 10 to 40",
    "flow from 0 to 9"
  ))
  expect_identical(summary(pump)$cells, cbind(
    rising = c("log(speed)" = 3L, head = 4L), falling = 0L, flat = 0L,
    mixed = 2:1, missing = 1L
  ))
  level <- summary(surfacefun(cbind(2:1, 2:1)))
  expect_identical(c(level$cells[, c("falling", "flat")]), c(1L, 0L, 0L, 1L))
  expect_output(print(level), "rising falling flat mixed missing")
})

test_that("predict() applies the formula to new data", {
  rows <- data.frame(head = c(15, 22), speed = c(1.5, 3))
  expect_identical(predict(pump, rows), pump(log(rows$speed), rows$head))
  expect_identical(
    predict(pump, as.matrix(rows), 0:1), pump(log(rows$speed), rows$head, 0:1)
  )
  expect_identical(c(predict(pump)), d$flow)
  expect_identical(dimnames(predict(pump))$head, c("10", "20", "25", "40"))
  expect_identical(predict(surfacefun(diag(2L)), list(x = 1:2, y = 1)), c(1, 0))
  centred <- surfacefun(flow ~ I(speed - mean(speed)) + head, d)
  expect_equal(predict(centred, d[8L, ]), 6)
  expect_refusal(predict(pump, rows["head"]), "column `speed`")
  expect_refusal(predict(pump, cbind(1, 2)), "column names")
  expect_caution(predict(pump, rows, interval = "confidence"), "`interval`")
})

test_that("formula() and nobs() describe the data", {
  expect_identical(deparse1(formula(pump)), "flow ~ log(speed) + head")
  expect_identical(deparse1(formula(surfacefun(volcano))), "z ~ x + y")
  expect_identical(nobs(pump), 11L)
  expect_refusal(residuals(pump), "does not apply")
})

test_that("as.data.frame() lists the nodes", {
  f <- surfacefun(flow ~ speed + head, d[12:1, ])
  expect_identical(as.list(as.data.frame(f)), as.list(d)[names(d)])
  expect_identical(row.names(as.data.frame(f, letters[1:12])), letters[1:12])
})

test_that("plot() labels its axes and contours", {
  text <- trimws(plotted_text(plot(pump, levels = 3.25, n = 40L)))
  expect_true(all(c("log(speed)", "head", "flow", "3.25") %in% text))
  text <- plotted_text(plot(pump, 0:1, log = "y", xlab = "rpm", n = 20L))
  expect_true(all(c("rpm", "Derivative of flow in head") %in% text))
  years <- as.Date(c("2010-01-01", "2016-01-01"))
  level <- surfacefun(1:2, years, matrix(1, 2L, 2L), extrapolate = "na")
  expect_true("2014" %in% plotted_text(plot(level, xlim = c(3, 0), n = 20L)))
  expect_refusal(plotted_text(plot(level, xlim = 5:6)), "no values")
  expect_refusal(plotted_text(plot(pump, n = 1e4)), "at most")
  expect_refusal(plotted_text(plot(pump, ylim = 1)), "`ylim` must be two")
  expect_refusal(plotted_text(plot(pump, log = "x")), "must be positive")
})
