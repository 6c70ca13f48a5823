set.seed(1L)
chicks <- as.data.frame(ChickWeight)[sample(nrow(ChickWeight)), ]
at <- seq(-1, 22, by = 0.5)

test_that("each group gets the curve that it would get alone", {
  for (fit in list(mqsifun, cubicfun, ratcubicfun, tensionfun, l1fun)) {
    alone <- vapply(split(chicks, chicks$Chick), function(own) {
      fit(own$Time, own$weight)(at)
    }, at)
    expect_identical(fit(weight ~ Time | Chick, data = chicks)(at), alone)
  }
})

test_that("the curves are the levels that occur, in their order", {
  named <- function(g) names(mqsifun(1:4 ~ c(1, 2, 3, 4) | g))
  expect_caution(found <- named(c(10, 9, NA, 10)), "1 row with NA in `g`")
  expect_identical(found, c("9", "10"))
  expect_identical(named(factor(c(1, 3, 3, 1), 3:1)), c("3", "1"))
  expect_identical(named(.Date(c(1, 0, 0, 0))), c("1970-01-01", "1970-01-02"))
  expect_identical(named(rep("a", 4L)), "a")
  f <- mqsifun(uptake ~ conc | Type + Treatment, CO2, ties = mean)
  means <- with(CO2[CO2$conc == 95, ], tapply(uptake, Type:Treatment, mean))
  expect_identical(names(f), chartr(":", ".", names(means)))
  expect_equal(c(f(95)), as.vector(means))
})

test_that("groups whose names would collide stay apart", {
  d <- data.frame(x = 0, y = 1:2, g = c("a.b", "a"), h = c("c", "b.c"))
  expect_identical(predict(mqsifun(y ~ x | g + h, d), d), c(1, 2))
})

test_that("given derivatives follow their rows", {
  d <- data.frame(x = c(2, 1, 1, 2), y = c(2, 1, 5, 6), g = c(2, 1, 2, 1))
  slopes <- c(-1, 4, -2, 6)
  f <- mqsifun(y ~ x | g, d, dy = slopes)
  expect_identical(predict(f, d, deriv = 1L), slopes)
  expect_identical(c(mqsifun(y ~ x | g, d, dy = c(0, NA))(1, 1L)), c(0, 0))
})

test_that("trouble is reported by group and by row", {
  d <- data.frame(x = c(1, 2, 2, 1), y = c(NA, 2, NA, 4), g = c("a", "b"))
  expect_warning(f <- mqsifun(y ~ x | g, d), "1 of 2 groups.*the first is a")
  expect_identical(fitted(f), c(NA, 2, NA, 4))
  expect_refusal(mqsifun(y ~ x | g, d, ties = "ordered"), "position 4 is 1")
  expect_refusal(mqsifun(y ~ x | 1, d), "one value for each of the 4")
  expect_refusal(mqsifun(y ~ x | rep(NA, 4L), d), "lacks its group")
  expect_refusal(mqsifun(cbind(y, y) ~ x | g, d), "not both")
})

test_that("labels that a reader would take for one are pointed out", {
  alike <- list(
    c("N", "N "), c("north", "North"), c("New York", "New\u00a0 York"),
    c("Z\u00fcrich", "Zu\u0308rich"), c("\ud55c", "\u1112\u1161\u11ab")
  )
  x <- c(1, 2, 4, 8)
  for (labels in alike) {
    g <- rep(labels, 2L)
    expect_caution(f <- mqsifun(x ~ x | g), "In `g`.*separate groups")
    expect_length(f, 2L)
    expect_caution(mqsidist(x, by = factor(g)), "In `by`")
  }
  apart <- list(
    c("1 11", "11 1"), c("Zurich", "Zu\u0308rich"), c("\u00e9", "\u00e8"),
    c("e\u0301", "e\u0300"), c("a(", "a\u0301[")
  )
  for (labels in apart) expect_silent(mqsifun(x ~ x | rep(labels, 2L)))
})
