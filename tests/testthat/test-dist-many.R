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
  expect_refusal(mqsidist(long$q, long$p, by = list()), "empty list")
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

test_that("loops meet the members themselves", {
  seen <- list()
  for (team in teams) seen <- c(seen, list(team))
  expect_identical(seen, unname(as.list(teams)))
  for (only in teams[["b"]]) expect_identical(mean(only), mean(teams)[["b"]])
  expect_identical(Map(dist_crps, teams, 4:6), as.list(dist_crps(teams, 4:6)))
  expect_identical(teams$b, teams[["b"]])
  skip_if_not_installed("purrr")
  expect_identical(purrr::map_dbl(teams, mean), mean(teams))
  expect_identical(purrr::keep(teams, function(d) mean(d) > 4), teams[-2L])
})

test_that("they are repeated and compared as a vector is", {
  twice <- rep(teams, each = 2L)
  expect_identical(twice, teams[c(1L, 1L, 2L, 2L, 3L, 3L)])
  expect_identical(duplicated(twice), rep(c(FALSE, TRUE), 3L))
  expect_identical(anyDuplicated(c(teams, z = teams[["b"]])), 4L)
  expect_identical(unique(twice), teams)
  expect_identical(split(twice, 1:2)[[2L]], teams)
  expect_refusal(as.numeric(teams), "take its mean")
  expect_refusal(teams[1L, 2L], "one index")
  skip_if(getRversion() < "4.2")
  near <- mqsidist(x[, "a"] + 1e-9, hub)
  expect_identical(match(c(rev(teams), near), teams), c(3:1, NA))
})

test_that("a gap is a missing distribution", {
  days <- mqsidist(as.Date("2025-01-01") + 1:6, rep(1:3 / 4, 2), by = gl(2, 3))
  gappy <- days[c(2L, NA)]
  expect_identical(unname(is.na(gappy)), c(FALSE, TRUE))
  expect_identical(days[c(NA, TRUE)], rev(gappy))
  expect_identical(unname(median(gappy)), as.Date(c("2025-01-06", NA)))
  expect_identical(median(gappy[[2L]]), as.Date(NA))
  expect_identical(na.omit(gappy), days[2L])
  expect_identical(c(anyNA(gappy), anyNA(days)), c(TRUE, FALSE))
  is.na(teams) <- 2L
  length(teams) <- 4L
  expect_identical(unname(is.na(teams)), c(FALSE, TRUE, FALSE, TRUE))
})

test_that("assignment adds and removes members", {
  grown <- teams
  grown$pool <- dist_pool(teams)
  expect_identical(grown, c(teams, pool = dist_pool(teams)))
  grown[["pool"]] <- NULL
  expect_identical(grown, teams)
  grown[5:6] <- teams[["a"]]
  expect_identical(unname(median(grown))[4:6], c(NA, 5, 5))
  one <- teams[["a"]]
  one[[1L]] <- teams[["b"]]
  expect_identical(one, teams[["b"]])
  expect_refusal(teams[1:2] <- teams, "one for each `i`")
  expect_refusal(teams[[1L]] <- 3, "must be a distribution")
  expect_refusal(teams[1L] <- mqsidist(1:3, discrete = TRUE), "Discrete and")
})

test_that("a list is taken wherever many are", {
  listed <- as.list(teams)
  for (ask in list(dmqsi, pmqsi, qmqsi)) {
    expect_identical(ask(0.5, listed), ask(0.5, teams))
  }
  expect_identical(c(teams[1L], listed[-1L]), teams)
  expect_identical(dist_sd(I(listed)), dist_sd(teams))
  expect_identical(dist_crps(listed, 4:6), dist_crps(teams, 4:6))
  expect_identical(dist_pool(c(listed, list(NULL))), dist_pool(teams))
  expect_identical(
    dist_pool(list(teams[1:2], NULL, teams$c), 1:3), dist_pool(teams, 1:3)
  )
  expect_identical(dim(rmqsi(2L, list(teams, NULL, listed$a))), c(2L, 5L))
  expect_refusal(dist_sd(list(teams, 1)), "or a list of them")
})

test_that("paired queries ask each at its own point", {
  at <- c(4, 2, 9)
  for (ask in list(dmqsi, pmqsi)) {
    expect_identical(ask(at, teams, paired = TRUE), unlist(
      Map(function(d, point) ask(point, d), teams, at)
    ))
  }
  level <- c(c = hub[3L], a = hub[1L], b = hub[2L])
  own <- c(a = x[[1L, 1L]], b = x[[2L, 2L]], c = x[[3L, 3L]])
  expect_identical(qmqsi(level, teams, paired = TRUE), own)
  expect_identical(quantile(teams, level, paired = TRUE), own)
  expect_identical(qmqsi(0.5, teams, paired = TRUE), median(teams))
  expect_identical(pmqsi(at, teams$a, paired = TRUE), pmqsi(at, teams$a))
  expect_identical(dist_crps(teams, at, FALSE), dist_crps(teams, cbind(at)))
  expect_refusal(pmqsi(1:2, teams, paired = TRUE), "3 distributions, not 2")
  expect_refusal(dmqsi(c(a = 1, b = 2, z = 3), teams, paired = TRUE), "\"c\"")
})

test_that("a bad column is named", {
  expect_refusal(mqsidist(replace(x, 25L, 9), hub), "row 2 of column 2")
  expect_refusal(mqsidist(t(x), hub), "Pass t\\(x\\)")
  expect_refusal(mqsidist(replace(x, 24:45, NA), hub), "two quantiles.*\"b\"")
})

test_that("they have no order and no arithmetic", {
  two <- mqsidist(cbind(1:3, 2:4), 1:3 / 4)
  for (use in list(sort, max, function(d) d + 1, function(d) 1 < d)) {
    expect_refusal(use(two), "no number")
  }
  skip_if_not_installed("vctrs")
  expect_refusal(vctrs::vec_sort(two), "no number")
})

test_that("the advice for means in the groups of a data.table works", {
  skip_if_not_installed("data.table")
  d <- mqsidist(cbind(1:3, 2:4, 5:7), 1:3 / 4)
  table <- data.table::data.table(d = d, g = c(1, 1, 2))
  # data.table reads its own syntax only outside other packages' namespaces.
  means <- evalq(table[, (mean)(d), by = g], list(table = table), globalenv())
  expect_equal(means$V1, mean(d))
})

test_that("a vector that would be too long is refused at once", {
  d <- rep(mqsidist(1:3, 1:3 / 4), 3000L)
  expect_refusal(rep(d, 1e6), "limited to 2")
  expect_refusal(rep(d, each = 1e6), "limited to 2")
  expect_refusal(rep(d, length.out = 2^31), "limited to 2")
  expect_refusal(length(d) <- 2^31, "limited to 2")
  expect_refusal(quantile(d, numeric(1e6)), "limited to 2")
  expect_length(rep(d, 1e6, length.out = 2L), 2L)
})
