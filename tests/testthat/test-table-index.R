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
