# The peaks and troughs of a curve on bins, and its open and periodic ends.

turn_count <- function(values) {
  steps <- diff(values)
  steps <- steps[abs(steps) > 1e-11 * max(abs(values))]
  sum(diff(sign(steps)) != 0)
}

turns_of <- function(f) {
  edges <- c(coef(f)$x, max(knots(f)))
  turn_count(f(sort(c(edges, inside_pieces(edges)))))
}

ages <- seq(0, 80, by = 5)
people <- c(
  1745, 1779, 1747, 1647, 1658, 1396, 1200, 1121, 1071, 1005, 916, 755, 622,
  517, 427, 290, 246
)

test_that("the default turns no more often than the averages", {
  set.seed(1L)
  draws <- list(
    rexp, rnorm, function(n) cumsum(rexp(n)^3), function(n) 10^runif(n, -4, 4),
    function(n) exp(-seq_len(n) * runif(1L, 0, 3))
  )
  for (draw in draws) for (edges in list(uneven_x, wild_x)) {
    extra <- replicate(15L, {
      n <- sample(2:20, 1L)
      averages <- draw(n)
      turns_of(averagefun(edges(n + 1L), averages)) - turn_count(averages)
    })
    expect_lte(max(extra), 0L)
  }
})

test_that("only where flats meet may it turn more, and it says where", {
  f <- averagefun(0:4, c(1, 1, 5, 5))
  expect_gt(turns_of(f), 0L)
  expect_gt(nrow(summary(f)$excused), 0L)
  set.seed(2L)
  unexcused <- replicate(100L, {
    counts <- rpois(10L, 2)
    f <- averagefun(0:10, counts)
    turns_of(f) - turn_count(counts) - 2L * NROW(summary(f)$excused)
  })
  expect_lte(max(unexcused), 0L)
})

test_that("where nothing is limited, a fit has the numbers of version 0.1.0", {
  f <- averagefun(c(0, 1, 2.5, 4, 5, 7, 8, 10), c(1, 2.2, 4.4, 6, 5.6, 4.1, 2))
  released <- c(0.678333333333333, 4.00379375100209, 5.68990919779809, 1.23)
  expect_near(f(c(0, 3, 6, 9.5)), released, 1e-14)
})

test_that("so has a smooth curve in its outer bins, from all seven points", {
  f <- averagefun(0:20 / 20, totals = diff(exp(0:20 / 10)))
  released <- c(2.0404025842274756, 2.3005475996850793, 14.485485543810519)
  expect_near(f(c(0.01, 0.07, 0.99)), released, 1e-12)
})

test_that("the oldest do not rise with age, nor deaths wave after infancy", {
  old <- rebin_totals(c(ages, 110), people, 30:110)
  expect_false(is.unsorted(rev(old)))
  deaths <- c(671, 141, 116, 124, 263, 386)
  expect_lte(turn_count(rebin_totals(c(0, 1, 1:5 * 5), deaths, 0:25)), 1L)
})

for (method in c("quintic", "quadratic", "log")) {
  test_that(paste(method, "keeps an open bin's total, and decays there"), {
    years <- rebin_totals(c(ages, Inf), people, c(80:110, Inf), method = method)
    expect_equal(sum(years), 246, tolerance = 1e-12)
    expect_false(is.unsorted(rev(years[1:30])))
    expect_lt(years[31L], 5)
    f <- averagefun(c(ages, Inf), totals = people, method = method)
    expect_equal(integrate(f, 80, Inf)$value, 246, tolerance = 1e-5)
    expect_equal(spline_integral(f), sum(people), tolerance = 1e-12)
    expect_identical(knots(f), ages)
  })

  test_that(paste(method, "treats an open first bin as a mirrored last one"), {
    f <- averagefun(c(ages, Inf), totals = people, method = method)
    g <- averagefun(-rev(c(ages, Inf)), totals = rev(people), method = method)
    expect_near(g(-(80:120)), f(80:120), 1e-3)
    breaks <- c(-Inf, -4:4 / 2, Inf)
    bell <- averagefun(breaks, totals = diff(pnorm(breaks)), method = method)
    expect_near(spline_integral(bell, -Inf, -5:5), pnorm(-5:5), 1e-3)
  })

  test_that(paste(method, "joins December to January"), {
    normals <- c(4, 5, 9, 15, 20, 24, 27, 26, 21, 15, 9, 5)
    cycle <- function(averages) {
      averagefun(0:12, averages, method = method, extrapolate = "periodic")
    }
    f <- cycle(normals)
    at <- inside_pieces(0:12)
    expect_near(f(12 - 1e-9), f(0), 1e-8)
    expect_near(f(at - 24), f(at), 1e-12)
    expect_near(cycle(normals[c(6:12, 1:5)])(at - 5), f(at), 1e-5)
    expect_near(spline_integral(f, 3.3, 27.3), 2 * sum(normals), 1e-12)
  })
}

test_that("open bins need totals, a closed neighbour and two ends", {
  expect_refusal(averagefun(c(0, 1, Inf), 1:2), "give `totals`")
  expect_refusal(averagefun(c(-Inf, 0, Inf), totals = 1:2), "two finite")
  expect_refusal(
    averagefun(c(0, 1, Inf), totals = 1:2, extrapolate = "periodic"), "open bin"
  )
})

test_that("a histogram is its density, and its counts are rebinned", {
  h <- hist(precip, plot = FALSE)
  f <- averagefun(h)
  expect_equal(fitted(f), h$density)
  expect_equal(spline_integral(f), 1)
  expect_equal(rebin_totals(h, to = h$breaks), h$counts)
  expect_refusal(averagefun(h, h$counts), "brings its own bins")
})

test_that("real tables are split better than by hyman", {
  skip_if_not_installed("survival")
  bench <- bench_env("bins")
  women <- bench$bin_scores(bench$groupings("female"))
  expect_true(all(women["quintic", ] < c(1, 0.6, 1.1, 1.1)))
  expect_true(all(women["log", ] < c(0.35, 0.7, 0.6, 1.1)))
  # Ten-year groups hide men's hump of accidents, so there the gain is less.
  men <- bench$bin_scores(bench$groupings("male"))
  expect_true(all(men["log", ] < c(0.35, 0.7, 1, 1.1)))
})

test_that("mending a false turn does not throw out the end of the table", {
  months <- seq(as.Date("1929-01-01"), by = "month", length.out = 13L)
  means <- c(window(datasets::nottem, 1929, c(1929, 12)))
  edges <- as.numeric(months)
  for (averages in list(means - 40, 40 - means, means, 400 - means)) {
    ends <- c(
      averagefun(edges, averages = averages)(edges[1L]),
      averagefun(-rev(edges), averages = rev(averages))(-edges[1L])
    )
    expect_lt(max(abs(ends - averages[1L])), 3 * abs(means[2L] - means[1L]))
  }
})

test_that("hidden knots that nearly coincide are merged", {
  # In the first, a knot falls on an edge. In the second, two knots cross.
  for (averages in list(c(104, 106, 100), c(11, 12.67637536, 13, 17))) {
    f <- averagefun(0:length(averages), averages)
    expect_gt(min(diff(c(coef(f)$x, length(averages)))), 1e-6)
  }
})
