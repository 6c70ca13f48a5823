f <- mqsifun(circumference ~ age | Tree, Orange)
trees <- levels(Orange$Tree)
at <- c(100, 700, 1500)

test_that("a fit is indexed like the columns of its values", {
  expect_identical(length(f), 5L)
  expect_identical(names(f), trees)
  indices <- list(2L, c(5, 1, 1), -(1:2), c("4", "1"), trees > "2", TRUE, 0:1)
  for (i in indices) expect_identical(f[i](at), f(at)[, i, drop = FALSE])
  expect_identical(f[factor("4")](at), f["4"](at))
  expect_identical(rev(f)(at), f(at)[, 5:1])
  for (i in list(6, "x", c(-1, 2), NA, c(TRUE, FALSE), 1.5, list(1))) {
    expect_refusal(f[i], "`i` must hold")
  }
  expect_refusal(f[0], "at least one")
  expect_refusal(f[1, 2], "one index")
  expect_refusal(f[[-1]], "from 1 to 5")
})

test_that("chosen curves keep their own rows, and nothing of the others", {
  two <- Orange[Orange$Tree %in% c("1", "4"), ]
  expect_identical(fitted(f[c("4", "1")]), two$circumference)
  expect_identical(predict(f[c("4", "1")], two), two$circumference)
  expect_refusal(predict(f["1"], two), "Tree = 4")
  expect_identical(fitted(f[["4"]]), two$circumference[8:14])
  size <- function(count) {
    g <- factor(rep(seq_len(count), each = 2L))
    length(serialize(mqsifun(seq_along(g) ~ seq_along(g) | g)[1L], NULL))
  }
  expect_identical(size(500L), size(2L))
})

test_that("R's loops run over the curves", {
  expect_identical(sapply(f, function(tree) tree(at)), f(at))
  expect_identical(unlist(Map(function(tree, x) tree(x), f, 700)), f(700)[1L, ])
  expect_identical(lapply(f, knots), knots(f))
})

test_that("one curve has length 1, and is otherwise a function", {
  one <- f[[1L]]
  expect_identical(length(one), 1L)
  expect_null(names(one))
  expect_identical(one[1L](at), one(at))
  expect_identical(as.list(one), as.list.function(one))
})

test_that("tools that look inside objects still see a function", {
  expect_identical(do.call(f, list(at)), f(at))
  expect_identical(Map(f, 700)[[1L]], f(700))
  expect_identical(c(f, f[1:2], sin)[[2L]](at), f(at)[, 1:2])
  expect_output(str(list(a = f)), "a:function \\(x, deriv = 0L\\)")
  expect_output(print(list(f)), "5 curves")
  expect_true(all.equal(f, mqsifun(circumference ~ age | Tree, Orange)))
  # R's own method warns of factors that differ in length.
  expect_type(suppressWarnings(all.equal(f, f[1:4])), "character")
  skip_if_not_installed("waldo")
  expect_length(waldo::compare(f, f[1:5]), 0L)
  expect_gt(length(waldo::compare(f, f[1:4])), 0L)
})

test_that("fits live in list columns", {
  skip_if_not_installed("dplyr")
  skip_if_not_installed("data.table")
  for (make in list(dplyr::tibble, data.table::data.table)) {
    table <- make(id = 1:2, fit = list(f, f[1:2]))
    expect_output(print(table), "mqsifun")
    expect_identical(table$fit[[2L]](at), f(at)[, 1:2])
  }
})
