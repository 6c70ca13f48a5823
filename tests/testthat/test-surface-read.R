# The forms in which a table may be given.

speed <- c(1, 2, 4)
head <- c(10, 20, 25, 40)
flow <- rbind(c(0, 0, 1, 2), c(0, 1, 6, 7), c(1, 5, 9, 9))
long <- data.frame(expand.grid(speed = speed, head = head), flow = c(flow))

expect_same_table <- function(f, expected = surfacefun(speed, head, flow)) {
  parts <- c("x", "y", "nodes")
  expect_identical(surface_numbers(f)[parts], surface_numbers(expected)[parts])
}

test_that("every form of a wide table gives the same surface", {
  named <- `dimnames<-`(flow, list(speed = speed, head = head))
  expect_same_table(surfacefun(list(x = speed, y = head, z = flow)))
  expect_same_table(surfacefun(named))
  expect_same_table(surfacefun(xtabs(flow ~ speed + head, long)))
  expect_same_table(surfacefun(as.data.frame(named)))
  expect_same_table(surfacefun(speed, z = `rownames<-`(named, letters[1:3])))
  expect_same_table(surfacefun(named[3:1, c(2, 4, 1, 3)]))
  expect_same_table(surfacefun(flow), surfacefun(1:3, 1:4, flow))
  expect_named(as.data.frame(surfacefun(named)), c("speed", "head", "z"))
})

test_that("a series gives its times, and names that disagree are reported", {
  yields <- ts(`colnames<-`(flow, head), start = 2001)
  expect_same_table(surfacefun(yields), surfacefun(2001:2003, head, flow))
  named <- `dimnames<-`(flow, list(speed, head))
  expect_silent(surfacefun(speed, head, named))
  expect_silent(surfacefun(log(speed), head, named))
  expect_caution(surfacefun(speed, rev(head), named), "column names")
  expect_caution(surfacefun(speed, head[-1L], t(named[, -1L])), "row names")
})

test_that("every form of a long table gives the same surface", {
  set.seed(1)
  d <- rbind(long, c(NA, 10, 3))[sample(13L), ]
  expect_same_table(surfacefun(flow ~ speed + head, data = d))
  expect_same_table(surfacefun(flow ~ speed * head, d))
  expect_same_table(surfacefun(d, flow ~ .))
  expect_same_table(surfacefun(d$speed, d$head, d$flow))
  expect_same_table(surfacefun(d$speed, d$head, cbind(d$flow)))
  expect_same_table(surfacefun(setNames(d, c("x", "y", "z"))))
  expect_same_table(surfacefun(data = setNames(d, c("x", "y", "z"))))
  mesh <- lapply(long, matrix, 3L)
  expect_same_table(surfacefun(mesh$speed, mesh$head, mesh$flow))
})

test_that("a node that has no row is missing", {
  triangle <- subset(expand.grid(a = 1:5, b = 1:5), a + b <= 6L)
  z <- outer(1:5, 1:5, function(a, b) ifelse(a + b <= 6L, a * b, NA))
  expect_same_table(surfacefun(a * b ~ a + b, triangle), surfacefun(z))
})

test_that("dates and units are converted to the axes of the table", {
  days <- as.Date("2024-01-01") + speed
  f <- surfacefun(days, as.difftime(head, units = "mins"), flow)
  expected <- surfacefun(speed, head, flow)(2.5, 30)
  noon <- as.POSIXct("2024-01-03 12:00", tz = "UTC")
  expect_identical(f(noon, as.difftime(0.5, units = "hours")), expected)
  expect_identical(f("2024-01-03", 20), 1)
  expect_identical(as.data.frame(f)$x[1:3], days)
  by_name <- surfacefun(`dimnames<-`(flow, list(format(days), head)))
  expect_identical(by_name(noon, 30), expected)
  expect_refusal(f(days, days), "no place on an axis")
})

test_that("a malformed wide table is refused with its cause", {
  expect_refusal(surfacefun(head, speed, flow), "4 by 3, but .* 3 by 4.*t[(]z")
  expect_refusal(surfacefun(c(1, 2, 1), head, flow), "`x` must not repeat")
  expect_refusal(surfacefun(speed, c(1:3, NA), flow), "`y` must have no miss")
  expect_refusal(surfacefun(c(1, 2, Inf), head, flow), "`x` must be finite")
  expect_refusal(surfacefun(replace(flow, 5L, Inf)), "row 2 of column 2 is Inf")
  expect_refusal(surfacefun(flow[1L, , drop = FALSE]), "at least two")
  expect_refusal(surfacefun(replace(flow, c(5L, 8L), NA)), "no cell")
  expect_refusal(surfacefun(VADeaths), "row names.*50-54")
  expect_refusal(surfacefun(Titanic), "must be a matrix")
  expect_refusal(surfacefun(speed, head), "`z` is missing")
  expect_refusal(surfacefun(), "`z` is missing")
  expect_refusal(surfacefun(list(a = 1, z = flow)), "components")
  expect_refusal(surfacefun(flow, degree = 3), "no argument `degree`")
  expect_refusal(surfacefun(flow, estimate = "facet"), "`estimate` must be")
})

test_that("a long table that is no grid is refused with its cause", {
  set.seed(2)
  fit <- function(d) surfacefun(flow ~ speed + head, d)
  expect_refusal(fit(long[c(1:12, 5L), ]), "Rows 5 and 13.*aggregate")
  expect_refusal(surfacefun(runif(50L), runif(50L), runif(50L)), "scattered")
  expect_refusal(surfacefun(1:2, 1:2, 1:2), "scattered")
  expect_refusal(surfacefun(Volume ~ Girth + Height, trees), "scattered")
  split_line <- within(long, head[4L] <- 20 + 1e-14)
  expect_refusal(fit(split_line), "between `head` = 20 and 20.*round")
  expect_refusal(surfacefun(speed, head, c(flow)), "same length, not 3, 4, 12")
  expect_refusal(fit(transform(long, head = factor(head))), "factor")
})

test_that("a formula must have exactly two predictors", {
  d <- cbind(long, pump = 1)
  formulas <- c(
    flow ~ speed, ~ speed + head, flow ~ speed + head + pump, flow ~ .,
    flow ~ speed + head | pump, flow ~ speed + head - 1, flow ~ speed:head
  )
  for (given in formulas) expect_refusal(surfacefun(given, d), "exactly two")
  expect_refusal(surfacefun(flow ~ speed + offset(head), d), "not supported")
  expect_refusal(surfacefun(flow ~ poly(head, 2) + speed, d), "single column")
  expect_refusal(surfacefun(flow ~ speed + haed, d), "`haed`")
  expect_refusal(surfacefun(speed, head, flow, data = d), "in a formula")
})
