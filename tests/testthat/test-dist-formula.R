long <- forecast_table()
forecasts <- mqsidist(value ~ level | model + location + week, data = long)

test_that("a formula fits each group as it would be alone", {
  alone <- mqsidist(long$value[11:15], long$level[11:15])
  expect_identical(forecasts[[3L]], alone)
  form <- value ~ level | model + location + week
  expect_identical(mqsidist(form, long[20:1, ]), forecasts)
  expect_identical(long |> mqsidist(form), forecasts)
  keys <- long[c("model", "location", "week")]
  expect_identical(mqsidist(long$value, long$level, by = keys), forecasts)
  for (text in list(paste(long$level), factor(paste0("q", long$level)))) {
    expect_identical(mqsidist(form, transform(long, level = text)), forecasts)
  }
})

test_that("a formula with one side reads samples, and columns as arguments", {
  trees <- data.frame(girth = c(8, 9, 11, 12, 14, 18), n = 6:1, kind = gl(1, 6))
  alone <- mqsidist(trees$girth, weights = trees$n)
  expect_identical(mqsidist(~ girth, trees, weights = n), alone)
  expect_identical(mqsidist(girth ~ 1, trees, weights = trees$n), alone)
  by_kind <- mqsidist(~ girth | kind, trees, weights = n)
  expect_identical(by_kind[[1L]], alone)
  expect_identical(mqsidist(~ girth, trees, weights = n, by = kind), by_kind)
  fit <- function(counts) mqsidist(~ girth, trees, weights = counts)
  expect_identical(fit(6:1), alone)
})

test_that("a formula has the groups that occur, and says what it drops", {
  some <- long[long$model == "u", ]
  expect_length(mqsidist(~ value | model, some), 1L)
  long$model[1:2] <- NA
  expect_caution(mqsidist(~ value | model, long), "2 rows with NA in `model`")
  skip_if_not_installed("dplyr")
  grouped <- dplyr::group_by(some, location)
  expect_caution(mqsidist(~ value, grouped), "write ~value \\| location")
})

test_that("a formula that may mean something else is refused", {
  expect_refusal(mqsidist(value ~ model, long), "write ~ value \\| model")
  expect_refusal(mqsidist(mpg ~ cyl, mtcars), "probabilities.*position 1 is 6")
  expect_refusal(mqsidist(value ~ level + centre, long), "follow a bar")
  expect_refusal(mqsidist(~ value + centre, long), "follow a bar")
  expect_refusal(mqsidist(value, level, data = long), "in a formula")
  expect_refusal(mqsidist(valu ~ level, long), "`valu`.*columns are")
  expect_refusal(mqsidist(value ~ level, 1:20 / 21, data = long), "not both")
  expect_refusal(mqsidist(~ value | week, long, by = model), "not both")
  expect_refusal(mqsidist(~ value | week, long[0L, ]), "no rows")
})

tau <- 1:3 / 4
wide <- cbind(c(b = 1, a = 2), c(3, 4), c(9, 7))
by_row <- mqsidist(t(wide), tau)

test_that("columns that are levels give a distribution a row", {
  table <- data.frame(id = c("b", "a"), wide)
  plain <- mqsidist(~ cbind(X1, X2, X3), tau, data = table)
  expect_identical(plain, unname(by_row))
  keyed <- mqsidist(~ cbind(X1, X2, X3) | id, tau, data = table)
  expect_identical(as.list(keyed), as.list(by_row[2:1]))
  expect_refusal(mqsidist(~ cbind(X1, X2) | id, table), "`p` for each of its 2")
  for (labels in list(paste0(100 * tau, "%"), paste("quantile=", tau))) {
    colnames(wide) <- labels
    expect_identical(expect_silent(mqsidist(wide)), by_row)
    expect_identical(mqsidist(as.data.frame(wide)), by_row)
  }
  expect_refusal(mqsidist(replace(wide, 2L, 5)), "row 2 of column 1")
})

test_that("columns that only look like levels stay distributions", {
  scenarios <- cbind("10%" = 1:3, "20%" = 2:4, "30%" = 4:6)
  expect_named(mqsidist(scenarios, tau), colnames(scenarios))
  expect_length(mqsidist(scenarios, by = col(scenarios) > 1L), 2L)
})

test_that("a matrix is pooled with a warning", {
  expect_caution(pooled <- mqsidist(wide), "2 by 3 matrix `x` was pooled")
  expect_identical(pooled, mqsidist(c(wide)))
  expect_identical(expect_silent(mqsidist(cbind(c(wide)))), pooled)
})

test_that("a quantile regression gives a distribution an observation", {
  colnames(wide) <- paste("tau=", format(tau))
  expect_caution(read <- mqsidist(wide), "pass its `tau` as `p`")
  expect_identical(read, by_row)
  expect_identical(expect_silent(mqsidist(wide, tau)), by_row)
  skip_if_not_installed("quantreg")
  tau <- 1:2 / 3
  fit <- suppressWarnings(quantreg::rq(dist ~ speed, tau, cars))
  expect_identical(unname(qmqsi(tau, mqsidist(fit))), unname(t(fitted(fit))))
  predicted <- predict(fit, data.frame(speed = c(10, 20)))
  expect_identical(c(qmqsi(tau, mqsidist(predicted, tau))), c(t(predicted)))
  expect_refusal(mqsidist(fit, tau), "`p` cannot go with")
  fit <- suppressWarnings(quantreg::rq(dist ~ speed, 0.5, cars))
  expect_refusal(mqsidist(fit), "two or more `tau`")
})

test_that("by may name the columns, as it does in dist_pool()", {
  keys <- c("model", "location", "week")
  expect_identical(mqsidist(value ~ level, long, by = keys), forecasts)
  expect_identical(
    mqsidist(value ~ level, long, by = ~ model + location + week), forecasts
  )
  expect_identical(
    mqsidist(value ~ level, long, by = list(model, location, week = week)),
    forecasts
  )
  expect_refusal(dist_pool(forecasts, "location"), "name the groups")
})
