skip_if_not_installed("ggplot2")

drawn <- function(data, ..., scale = NULL, mapping = ggplot2::aes(x, y)) {
  ggplot2::layer_data(ggplot2::ggplot(data, mapping) + geom_mqsi(...) + scale)
}
steps <- data.frame(x = c(3, 0, 1, 1.001, 7), y = c(50, 1, 2, 40, 50))

test_that("each group gets its own curve, through its knots", {
  line <- drawn(
    Orange, mapping = ggplot2::aes(age, circumference, colour = Tree)
  )
  trees <- split(Orange, Orange$Tree)
  for (j in seq_along(trees)) {
    own <- line[line$group == j, ]
    expect_true(all(trees[[j]]$age %in% own$x))
    expect_identical(own$y, mqsifun(trees[[j]][2:3])(own$x))
  }
  expect_length(unique(line$colour), 5L)
})

test_that("the curve is fitted on the scales as drawn, by any fitter", {
  line <- drawn(
    steps,
    fitter = cubicfun, fitter.args = list(method = "pchip"),
    scale = ggplot2::scale_y_log10()
  )
  f <- cubicfun(steps$x, log10(steps$y), method = "pchip")
  expect_identical(line$y, f(line$x))
  expect_gt(sum(line$x > 1 & line$x < 1.001), 10L)
  sideways <- drawn(steps, orientation = "y", mapping = ggplot2::aes(y, x))
  expect_identical(sideways$x, mqsifun(steps)(sideways$y))
})

test_that("dates, categories, gaps and lone points are drawn", {
  dated <- drawn(transform(steps, x = as.Date("2024-01-01") + x))
  expect_identical(range(dated$x), c(19723, 19730))
  months <- data.frame(x = factor(month.abb, month.abb), y = (1:12)^2)
  line <- drawn(months, mapping = ggplot2::aes(x, y, group = 1))
  expect_equal(line$y, as.double(line$x)^2)
  expect_identical(drawn(rbind(steps, c(2, NA)), na.rm = TRUE), drawn(steps))
  expect_identical(drawn(steps[1L, ])$y, 50)
})

test_that("bad arguments are refused at once", {
  expect_refusal(geom_mqsi(fitter = "no_such"), "`fitter`")
  expect_refusal(geom_mqsi(fitter.args = 1), "must be a list")
  expect_refusal(geom_mqsi(fitter.args = list(method = "hyman")), "splinefun")
  expect_refusal(geom_mqsi(1), "mapping")
  expect_refusal(geom_mqsi(n = 1), "`n`")
})

test_that("I() keeps positions from the scales, and `size` is a line's width", {
  skip_if_not_installed("ggplot2", "3.5.0")
  line <- drawn(steps / 50, mapping = ggplot2::aes(I(x), I(y)))
  expect_s3_class(line$x, "AsIs")
  expect_s3_class(line$y, "AsIs")
  with_options(list(lifecycle_verbosity = "error"), {
    expect_identical(drawn(steps, size = 2)$linewidth[1L], 2)
  })
})

test_that("the line breaks at a jump, and keeps a corner on any scale", {
  d <- data.frame(x = c(1, 10, 10, 100, 1000), y = c(0, 1, 5, 4, 5))
  line <- drawn(
    d,
    fitter.args = list(ties = "ordered", corners = 100),
    scale = ggplot2::scale_x_log10()
  )
  expect_identical(line$x[is.na(line$y)], 1)
  exact <- ifelse(line$x < 1, line$x, 4 + abs(line$x - 2))
  expect_equal(line$y[line$x != 1], exact[line$x != 1])
})

test_that("a group that cannot be fitted leaves the others drawn", {
  d <- data.frame(x = c(1:5, 1), y = c(1, 3:6, 2), g = rep(1:2, c(5L, 1L)))
  plot <- ggplot2::ggplot(d, ggplot2::aes(x, y, group = g)) +
    geom_mqsi(fitter = smoothfun)
  expect_caution(drawn <- ggplot2::layer_data(plot), "left out a group")
  expect_identical(range(drawn$x), c(1, 5))
})

test_that("`maxgap` breaks the line, in the units of the data", {
  d <- data.frame(x = c(1, 2, 3, 30, 31), y = 1:5)
  scales <- list(NULL, ggplot2::scale_x_log10(), ggplot2::scale_x_reverse())
  for (scale in scales) {
    line <- drawn(d, maxgap = 5, scale = scale)
    gap <- which(is.na(line$y))
    expect_setequal(line$y[gap + c(-1L, 1L)], c(3, 4))
  }
  parts <- drawn(d, maxgap = 5, fitter = smoothfun)
  expect_identical(unname(c(tapply(parts$x, parts$group, max))), c(3, 31))
  d$x <- .Date(d$x)
  expect_identical(sum(is.na(drawn(d, maxgap = "3 weeks")$y)), 1L)
  expect_false(anyNA(drawn(d, maxgap = "1 month")$y))
  expect_refusal(geom_mqsi(maxgap = -1), "`maxgap` must be")
})
