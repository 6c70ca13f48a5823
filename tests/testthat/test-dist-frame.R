long <- forecast_table()
forecasts <- mqsidist(value ~ level | model + location + week, data = long)
keys <- data.frame(
  unique(long[c("model", "location", "week")]), row.names = NULL
)
truth <- data.frame(location = c("02.b", "01", "03"), seen = c(21, 12, 5))

# The score of a normal distribution (Gneiting and Raftery 2007), at the errors.
normal_crps <- function(z) z * (2 * pnorm(z) - 1) + 2 * dnorm(z) - 1 / sqrt(pi)

# What an analysis of `long` and `truth` must find, however it is written.
expect_analysis <- function(scores, pooled) {
  scores <- as.data.frame(scores)
  scores <- scores[order(scores$model, scores$location), ]
  expect_identical(scores$model[1:4], keys$model)
  expect_near(scores$crps[1:4], normal_crps(c(2, 1, 0, -5)), 1e-3)
  expect_identical(unname(is.na(scores$dist)), 1:5 == 5L)
  expect_identical(unname(is.na(scores$crps)), 1:5 == 5L)
  expect_identical(pooled$location, rep(c("01", "02.b"), each = 2L))
  expect_identical(pooled$p, rep(c(0.25, 0.5), 2L))
  expect_near(pooled$quantile[c(2L, 4L)], c(11, 23), 1e-4)
}

test_that("base R goes from a long table to scores, pools and back", {
  table <- data.frame(as.data.frame(forecasts), dist = forecasts)
  scores <- merge(table, truth, all = TRUE)
  scores$crps <- dist_crps(scores$dist, scores$seen)
  pools <- dist_pool(forecasts, by = "location")
  expect_analysis(scores, as.data.frame(pools, probs = c(0.25, 0.5)))
  stacked <- rbind(table[3:4, ], table[1:2, ])
  expect_identical(as.data.frame(stacked$dist[c(3:4, 1:2)])[1:3], keys)
  expect_output(print(summary(scores["dist"])), "Distributions:5.*NA's +:1")
})

test_that("dplyr does the same", {
  skip_if_not_installed("dplyr")
  table <- dplyr::group_by(long, model, location) |>
    dplyr::summarise(dist = mqsidist(value, level), .groups = "drop")
  scores <- dplyr::full_join(table, truth, by = "location") |>
    dplyr::mutate(crps = dist_crps(dist, seen))
  pooled <- dplyr::group_by(table, location) |>
    dplyr::summarise(pool = dist_pool(dist)) |>
    dplyr::group_by(location) |>
    dplyr::group_modify(~ as.data.frame(.x$pool, probs = c(0.25, 0.5))[-1L])
  expect_analysis(scores, pooled)
  expect_output(print(table), "<dist>.*10 \\[9.3 to 10.7\\]")
  stacked <- dplyr::bind_rows(table, table[1L, 1:2], table)
  expect_identical(dplyr::distinct(stacked)$dist, table$dist[c(1:4, NA)])
})

test_that("data.table does the same", {
  skip_if_not_installed("data.table")
  analysis <- quote({
    table <- data.table::as.data.table(long)
    table <- table[, list(dist = mqsidist(value, level)), list(model, location)]
    scores <- table[truth, on = "location"][, crps := dist_crps(dist, seen)]
    table[, pool := dist_pool(dist), location]
    pooled <- table[, as.data.frame(pool[[1L]], probs = c(0.25, 0.5)), location]
    list(scores, pooled)
  })
  # data.table reads its own syntax only outside packages that do not import it.
  result <- eval(analysis, list(long = long, truth = truth), globalenv())
  expect_analysis(result[[1L]], result[[2L]])
  table <- data.table::data.table(rank = 4:1, dist = forecasts)
  data.table::setkeyv(table, "rank")
  expect_identical(as.data.frame(rev(table$dist)), as.data.frame(forecasts))
  counts <- mqsidist(1:3, discrete = TRUE)
  mixed <- data.table::rbindlist(list(table, list(5L, counts)))$dist
  expect_refusal(mean(mixed), "Discrete and continuous")
  expect_identical(format(mixed)[5L], format(counts))
})

test_that("vctrs takes them for a vector", {
  skip_if_not_installed("vctrs")
  expect_identical(vctrs::vec_slice(forecasts, c(2L, NA)), forecasts[c(2L, NA)])
  one <- forecasts[[1L]]
  expect_identical(vctrs::vec_c(forecasts, one), c(forecasts, one))
  expect_identical(vctrs::vec_match(one, rev(forecasts)), 4L)
  expect_refusal(vctrs::vec_c(one, mqsidist(1:3, discrete = TRUE)), "Discrete")
})

test_that("keys keep their types, and stay with their members", {
  table <- as.data.frame(forecasts)
  expect_named(table, c("model", "location", "week", "mean", "sd"))
  expect_identical(table[1:3], keys)
  expect_near(table$mean, c(10, 20, 12, 26), 1e-6)
  for (rows in list(4:3, c(2L, 2L), integer(), c(NA, 1L))) {
    expected <- data.frame(table[rows, ], row.names = NULL)
    expect_identical(as.data.frame(forecasts[rows]), expected)
  }
  forecasts[[2L]] <- forecasts[[1L]]
  expect_identical(as.data.frame(forecasts)[1:3], keys)
  typed <- data.frame(
    size = ordered(c("s", "l"), c("s", "l")), flag = c(TRUE, FALSE),
    time = as.POSIXct("2025-01-04", "Asia/Tokyo") + 0:1 / 4, step = 0.1 + 0:1
  )
  fits <- mqsidist(1:4, rep(1:2 / 3, each = 2L), by = typed[c(1:2, 1:2), ])
  expect_identical(as.data.frame(fits)[1:4], typed)
})

test_that("bound members share their keys, and names fill in for them", {
  other <- mqsidist(value ~ level | model, transform(long[1:5, ], model = "w"))
  table <- as.data.frame(c(forecasts, other, all = dist_pool(forecasts)))
  models <- factor(c("v", "u", "w"), c("v", "u", "w"))
  expect_identical(table$model, models[c(1L, 1L, 2L, 2L, 3L, NA)])
  expect_identical(table$week, c(keys$week, NA, NA))
  expect_identical(table$distribution[5:6], c("w", "all"))
  odd <- mqsidist(value ~ level | week, transform(long[1:5, ], week = "last"))
  table <- as.data.frame(c(forecasts[1L], odd))
  expect_identical(table$week, c("2025-01-04", "last"))
  unnamed <- mqsidist(matrix(1:4, 2L), 1:2 / 3)
  expect_identical(as.data.frame(unnamed)$distribution, 1:2)
  expect_named(as.data.frame(forecasts[[1L]]), c("mean", "sd"))
})

test_that("the long table has the quantiles that went in", {
  table <- as.data.frame(forecasts, probs = long$level[1:5])
  expect_named(table, c("model", "location", "week", "p", "quantile"))
  expect_identical(unname(as.list(table)), unname(as.list(
    long[c("model", "location", "week", "level", "value")]
  )))
  days <- mqsidist(~ day | p, data.frame(day = keys$week + 0:3, p = 1))
  table <- as.data.frame(days, probs = 0.5)
  expect_named(table, c("p", "p.1", "quantile"))
  expect_s3_class(table$quantile, "Date")
  expect_refusal(as.data.frame(days, 0.5), "Name the probabilities")
})

test_that("a cell shows the median and quartiles, to the digits that differ", {
  quartiles <- cbind(pi * 1:3, 2000 + 1:3 / 7, pi * 1e4 * 1:3, -1:1 / 3e9, 2)
  expect_identical(format(mqsidist(quartiles, 1:3 / 4)[c(1:5, NA)]), c(
    "6.3 [3.1 to 9.4]", "2000.29 [2000.14 to 2000.43]",
    "62832 [31416 to 94248]", "0 [-3.3e-10 to 3.3e-10]", "2 [2 to 2]", "NA"
  ))
  days <- mqsidist(keys$week[1L] + 0:2, 1:3 / 4)[c(1L, NA)]
  expect_identical(
    as.character(days), c("2025-01-05 [2025-01-04 to 2025-01-06]", NA)
  )
})

test_that("a pool by keys is the pool of each group", {
  pools <- dist_pool(forecasts, 1:4, by = c("location", "week"))
  expect_identical(pools[[2L]], dist_pool(forecasts[c(2L, 4L)], c(2, 4)))
  expect_identical(as.data.frame(pools)[1:2], keys[1:2, 2:3])
  expect_identical(dist_pool(forecasts, 1:4, ~ location + week), pools)
  expect_identical(dist_pool(as.list(forecasts), 1:4, keys[2:3]), pools)
  expect_identical(
    as.list(dist_pool(forecasts, c(u = 3, v = 1), keys$location)),
    as.list(dist_pool(forecasts, c(1, 1, 3, 3), "location"))
  )
  expect_refusal(dist_pool(forecasts, by = "place"), "keys are model, location")
  expect_refusal(dist_pool(pools[[1L]], by = 1:2), "no keys")
  expect_caution(dist_pool(forecasts[c(1L, NA)], by = "model"), "or no group")
  expect_caution(
    pools <- dist_pool(forecasts, c(0, 0, 1, 1), "model"), "to pool for v"
  )
  expect_identical(is.na(pools), c(v = TRUE, u = FALSE))
})
