pair <- function(value, labels = c("a", "b", "c")) {
  mqsi:::pair_with_members(value, "x", 3L, labels, "curve")
}

test_that("values go to members by position, or by name if both have names", {
  days <- as.Date("2025-01-01") + 0:2
  expect_identical(pair(days), days)
  expect_identical(pair(days[1L]), days[c(1L, 1L, 1L)])
  expect_identical(pair(c(c = 3, z = 0, a = 1, b = 2)), c(a = 1, b = 2, c = 3))
  expect_identical(pair(rbind(c(c = 3, a = 1, b = 2))), c(a = 1, b = 2, c = 3))
  expect_identical(unname(pair(c(c = 3, a = 1, b = 2), NULL)), c(3, 1, 2))
  expect_identical(unname(pair(c(a = 1, b = 2), c("b", "a", "b"))), c(2, 1, 2))
})

test_that("values that cannot be paired are refused", {
  expect_refusal(pair(1:2), "one for each of the 3 curves, not 2")
  expect_refusal(pair(diag(3)), "must be a vector")
  expect_refusal(pair(c(a = 1, b = 2, z = 3)), "\"c\" is not among")
  expect_refusal(pair(c(a = 1, b = 2, c = 3, a = 4)), "\"a\" is there twice")
})

test_that("the index of names finds what match() does", {
  set.seed(1L)
  accented <- "caf\u00e9"
  vectors <- replicate(6L, c(sample(paste(1:300), 300L, TRUE), accented), FALSE)
  for (labels in rep(vectors, 2L)) {
    for (wanted in list(labels, "none", iconv(accented, "UTF-8", "latin1"))) {
      expect_identical(mqsi:::find_names(wanted, labels), match(wanted, labels))
    }
  }
  expect_identical(mqsi:::find_names(c("a", "b"), NULL), c(NA_integer_, NA))
})

test_that("curves and distributions read an index alike", {
  columns <- cbind(a = 1:3, b = 11:13, c = 21:23)
  for (x in list(mqsifun(1:3, columns), mqsidist(columns, 1:3 / 4))) {
    for (i in list("b", factor("b"), 2, c(-1, -3), c(FALSE, TRUE, FALSE))) {
      expect_identical(names(x[i]), "b")
    }
    for (i in list("d", factor("d"), 4, c(-1, 2), list(1), 1:4 > 0)) {
      expect_refusal(x[i], "must pick among the 3")
    }
    expect_identical(x$b, x[["b"]], ignore_function_env = TRUE)
    expect_refusal(x[[2^31]] <- x[[1L]], "must pick")
    x[factor("d")] <- x[1L]
    expect_identical(names(x), c("a", "b", "c", "d"))
  }
})

test_that("a key is reached by `$`, and a misspelt one is noticed", {
  teeth <- mqsidist(~ len | supp, ToothGrowth)
  expect_identical(names(teeth[teeth$supp == "VC"]), "VC")
  expect_caution(teeth[teeth$sup == "VC"], "has length 0")
})
