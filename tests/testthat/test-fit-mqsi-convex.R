convex <- function(x, y = NULL, estimate = "adaptive", ...) {
  mqsifun(x, y, estimate, ..., convex = TRUE)
}

estimates <- c("facet", "smooth", "adaptive", "steady")

with_secants <- function(x, secants) {
  list(x = x, y = cumsum(c(0, diff(x) * secants)))
}

# No three of their points are collinear, bar those of a flat.
bendy_shapes <- c(
  shapes[c("rising", "falling", "up_and_down", "level_at_zero", "decay")],
  bowl = function(n) with_secants(uneven_x(n), sort(rnorm(n - 1L))),
  kinked = function(n) {
    with_secants(uneven_x(n), -cumsum(10^runif(n - 1L, -3, 3)))
  },
  wave = function(n) {
    x <- uneven_x(n)
    list(x = x, y = sin(x) + 1.1 * x)
  }
)

# Calls `check(f, data, label)` for every estimate, with and without a start.
for_fits <- function(makers, sizes, check) {
  set.seed(1L)
  for (name in names(makers)) for (n in sizes) for (estimate in estimates) {
    data <- makers[[name]](n)
    given <- if (runif(1L) < 0.3) rnorm(n, 0, 3)
    f <- convex(data, estimate = estimate, dy = given, d2y = rev(given))
    check(f, data, paste(name, n, estimate))
  }
}

excused_pieces <- function(f) {
  unique(findInterval(saved(f)$x[which(true_knots(f)$excused)], knots(f)))
}

test_that("the second derivative changes sign no more than the data's", {
  for_fits(bendy_shapes, c(3:5, 60L), function(f, data, label) {
    expect_lte(sign_changes(returned_bending(f)), data_bends(data), label)
    expect_length(excused_pieces(f), 0L)
  })
})

test_that("that holds in exact arithmetic on the pieces", {
  skip_if_not_installed("gmp")
  stairs <- function(n) list(x = seq_len(n), y = round_steps(n))
  for_fits(c(bendy_shapes, stairs = stairs), 40L, function(f, data, label) {
    expect_lte(unexcused_bends(f, exact_bending(f)), data_bends(data), label)
  })
  plain <- mqsifun(pressure$temperature, log(pressure$pressure))
  expect_gt(sign_changes(exact_bending(plain)), 5L)
})

test_that("every true piece is monotone, and the data's knots stay put", {
  for_fits(c(shapes, bendy_shapes), c(3L, 200L), function(f, data, label) {
    expect_true(all(check_pieces(true_pieces(f))), label = label)
    expect_lte(unexcused_bends(f), data_bends(data), label)
    expect_identical(knots(f), data$x)
    expect_identical(f(data$x), as.double(data$y))
  })
})

test_that("convex data never give a negative second derivative", {
  set.seed(2L)
  dense <- 1 + 0:20000 * 3e-7 # from clear bends down to those of rounding
  cases <- list(
    bendy_shapes$bowl(300L), list(x = dense, y = 1e3 + (dense - 1)^4 * 1e6),
    with_secants(wild_x(300L), cumsum(10^runif(299L, -3, 3))),
    list(x = 1.7e12 + 0:40, y = exp(0:40 / 2))
  )
  for (data in cases) for (estimate in estimates) {
    f <- convex(data, estimate = estimate)
    expect_gte(min(f(c(saved(f)$x, inside_pieces(saved(f)$x)), 2L)), 0)
  }
  assay <- aggregate(density ~ conc, DNase, mean)
  expect_lte(max(returned_bending(convex(assay, estimate = "facet"))), 0)
})

test_that("only pieces where a straight stretch meets another are excused", {
  excused <- function(..., estimate = "adaptive") {
    excused_pieces(convex(cumsum(c(0, ...)), estimate = estimate))
  }
  expect_identical(excused(1, 1, 3, 3), 3L) # the steeper yields
  expect_identical(excused(0, 2, 2, 5), 2L) # a flat cannot
  expect_identical(excused(2, 2, -1, -1), 2:3) # both do at a turn
  expect_length(excused(1, 1, 2, 3, 3), 0L) # a piece to bend in
  expect_length(excused(9, 9, 1, 9, 9), 0L) # two hidden knots
  expect_length(excused(0, 2, 2, 0), 0L) # an inflection
  # These have an inflection to spare. A continuous fit names the piece that
  # yields all the same, as it would jump if the data were nudged.
  for (secants in list(c(0, 2, 2, 2, 1), c(9, 9, 2, 2, 2, 3))) {
    data <- with_secants(0:length(secants), secants)
    expect_length(excused(secants, estimate = "facet"), 0L)
    expect_identical(excused(secants), match(2, secants))
    expect_lte(sign_changes(returned_bending(convex(data))), data_bends(data))
  }

  set.seed(3L)
  y <- round_steps(2000L)
  f <- convex(y)
  collinear <- which(diff(y, differences = 2L) == 0)
  expect_gt(length(excused_pieces(f)), 100L)
  expect_true(all(excused_pieces(f) %in% c(collinear, collinear + 1L)))
  expect_lte(unexcused_bends(f), data_bends(list(x = 1:2000, y = y)))
})

test_that("a straight stretch between like bends is straight", {
  f <- convex(0:6 / 10, c(0, 1, 3, 5, 7, 10, 20) / 10)
  at <- seq(0.1, 0.4, by = 0.001)
  expect_equal(f(at), 2 * at - 0.1, tolerance = 1e-14)
  expect_true(all(f(at, 2L) == 0))
})

test_that("a smooth function's fit is left alone, inflections and all", {
  set.seed(4L)
  even <- seq(-3, 3, length.out = 65L)
  grids <- c(list(even, even + 0.02), replicate(20L, simplify = FALSE, {
    even + runif(65L, -0.03, 0.03)
  }))
  for (x in grids) for (truth in list(pnorm, atan, exp)) {
    at <- inside_pieces(x)
    plain <- mqsifun(x, truth(x), "adaptive")
    expect_near(convex(x, truth(x))(at), plain(at), 1e-12)
  }
})

test_that("given slopes are kept wherever they fit the data's shape", {
  x <- c(0.001, 0.1, 1, 30)
  f <- convex(x, log(x), dy = 1 / x)
  expect_identical(f(x, 1L), 1 / x)
  expect_lte(max(returned_bending(f)), 0)
  two <- convex(0:1, 0:1, dy = c(0, 50))
  expect_identical(two(0:1, 1L), c(0, 50))
  expect_gte(min(returned_bending(two)), 0)
  wrong <- convex(1:4, (1:4)^2, dy = c(NA, 9, NA, NA))
  expect_lt(wrong(2, 1L), 5)
  expect_true(2L %in% summary(wrong)$repairs$knot)
})

test_that("it still predicts measured tables, with few more inflections", {
  bench <- bench_curves_env()
  methods <- bench$curve_methods()[c("adaptive, convex", "PCHIP")]
  for (tables in list(bench$design_tables(), bench$further_tables())) {
    scores <- bench$curve_scores(tables, methods)["adaptive, convex", ]
    expect_lte(scores[["Error"]], 1)
    expect_lte(scores[["Inflections"]], 1.1)
  }
})

test_that("neither rounding nor direction decides a bend", {
  set.seed(5L)
  for (estimate in estimates) for (n in c(4L, 7L, 40L)) {
    expect_units_ignored(function(x, y) convex(x, y, estimate), n)
  }
  for (make in bendy_shapes) expect_mirrored(convex, make(40L), "bendy")
  expect_mirrored(convex, list(x = 1:999, y = round_steps(999L)), "round")
})

test_that("a bend too tight for the doubles is excused, and stays monotone", {
  data <- list(x = 2^52 + 0:4, y = c(0, 1, 2.001, 1000, 2000))
  f <- convex(data)
  expect_gt(length(excused_pieces(f)), 0L)
  expect_true(all(check_pieces(true_pieces(f))))
})

test_that("calculus, B-splines and saving see the hidden knots", {
  set.seed(6L)
  data <- bendy_shapes$kinked(12L)
  f <- convex(data)
  edges <- saved(f)$x
  at <- inside_pieces(edges)
  expect_gt(length(edges), 15L)
  expect_relative(
    spline_integral(f, edges[-length(edges)], edges[-1L]),
    quadrature(f, edges), 1e-12
  )
  expect_near(spline_inverse(f, f(at)), at, 1e-10)
  expect_near(bsplinefun(as_bspline(f))(at), f(at), 1e-13)
  expect_identical(unserialize(serialize(f, NULL))(at, 2L), f(at, 2L))
})

test_that("a periodic curve keeps its shape across the join", {
  set.seed(7L)
  for (n in c(3L, 5L, 9L, 30L, 120L)) for (make in list(rnorm, round_steps)) {
    y <- make(n)
    f <- convex(0:n, c(y, y[1L]), extrapolate = "periodic")
    longer <- convex(seq_len(5L * n) - 1L - 2L * n, rep(y, 5L))
    expect_true(all(check_pieces(true_pieces(f))))
    expect_identical(f(0, 2L), f(n, 2L))
    wrapped <- list(x = 0:(n + 2L), y = c(y[n], y, y[1:2]))
    expect_lte(unexcused_bends(f), data_bends(wrapped))
    if (n >= 9L) {
      expect_near(f(inside_pieces(0:n)), longer(inside_pieces(0:n)), 1e-12)
    }
  }
})
