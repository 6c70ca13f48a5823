x <- cbind(a = qnorm(hub, 5), b = qgamma(hub, 2), c = round(qlnorm(hub, 2)))
teams <- mqsidist(x, hub)

test_that("each column is fitted as it would be alone", {
  alone <- lapply(asplit(x, 2L), function(q) mqsidist(c(q), hub))
  expect_identical(as.list(teams), alone)
  expect_identical(do.call(c, alone), teams)
  expect_identical(mqsidist(as.data.frame(x), hub), teams)
  expect_identical(mean(teams), vapply(alone, mean, 0))
  expect_identical(median(teams), x[12L, ])
  expect_identical(quantile(teams, 1:2 / 3), sapply(alone, quantile, 1:2 / 3))
  at <- c(low = 1, high = 6)
  for (ask in list(dmqsi, pmqsi)) {
    expect_identical(ask(at, teams), sapply(alone, function(d) ask(at, d)))
  }
  expect_identical(dimnames(rmqsi(2L, teams)), list(NULL, colnames(x)))
})

test_that("threads and batches change no bit", {
  set.seed(1L)
  wide <- replicate(700L, rough_y(23L))
  many <- mqsidist(wide, hub)
  expect_identical(many, with_one_thread(mqsidist(wide, hub)))
  expect_identical(many[[700L]], mqsidist(wide[, 700L], hub))
  expect_identical(qmqsi(hub, many), wide)
  samples <- mqsidist(iris$Sepal.Width, by = iris$Species)
  expect_identical(samples[["virginica"]], mqsidist(iris$Sepal.Width[101:150]))
})

test_that("a matrix asks each distribution at its own points", {
  expect_identical(unname(pmqsi(x[, 1:2], teams[1:2])), matrix(hub, 23L, 2L))
  expect_identical(c(qmqsi(rbind(hub[1:3]), teams)), diag(x[1:3, ]))
  expect_refusal(pmqsi(diag(2), teams), "each of the 3 distributions, not 2")
})

test_that("by splits long quantiles, in any order", {
  set.seed(2L)
  long <- data.frame(q = c(x), p = hub, team = colnames(x)[col(x)])
  long <- long[sample(69L), ]
  expect_identical(mqsidist(long$q, long$p, by = long$team), teams)
  crossed <- mqsidist(long$q, long$p, by = list(long$team, long$p > 0.5))
  expect_identical(names(crossed)[1:2], c("a.FALSE", "a.TRUE"))
  expect_refusal(mqsidist(long$q, long$p, by = 1:2), "each of the 69")
})

test_that("an empty group gives NA and one warning", {
  group <- factor(rep(c("a", "c"), each = 4L), c("a", "b", "c"))
  warnings <- capture_warnings(d <- mqsidist(c(1:4, rep(NA, 4L)), by = group))
  expect_match(warnings, "No data for 2 distributions \\(b, c\\)")
  expect_length(warnings, 1L)
  answers <- expect_silent(rbind(
    dmqsi(2, d), pmqsi(2, d), qmqsi(0.5, d), rmqsi(1L, d), mean(d), dist_sd(d),
    dist_crps(d, 2)
  ))
  expect_identical(colSums(is.na(answers)), c(a = 0, b = 7, c = 7))
  expect_output(print(d[["b"]]), "no data")
})

test_that("they are subset, renamed and replaced as a list is", {
  expect_length(teams, 3L)
  expect_identical(teams[-2L], mqsidist(x[, -2L], hub))
  expect_identical(teams[c(FALSE, TRUE, FALSE)], teams["b"])
  expect_identical(dim(pmqsi(1:2, teams[0L])), c(2L, 0L))
  expect_identical(unname(teams), mqsidist(unname(x), hub))
  expect_identical(rev(teams), teams[3:1])
  teams[["a"]] <- teams[["c"]]
  expect_identical(teams[[1L]], teams[[3L]])
  for (i in list(4L, "z", c(-1L, 1L), sum)) {
    expect_refusal(teams[i], "must pick among the 3")
  }
  expect_refusal(teams[[1:2]], "one distribution")
  expect_refusal(c(teams, mqsidist(Sys.Date() + 1:2, 1:2 / 3)), "class Date")
})

test_that("a bad column is named", {
  expect_refusal(mqsidist(replace(x, 25L, 9), hub), "row 2 of column 2")
  expect_refusal(mqsidist(t(x), hub), "Pass t\\(x\\)")
  expect_refusal(mqsidist(replace(x, 24:45, NA), hub), "two quantiles.*\"b\"")
})
