# The promises and the calculus under jumps, corners, log scales and tails, in
# seeded combinations, for every fitter.

scales <- c("", "x", "y", "xy")

# Positive data of some shape, with the arguments that go with them.
draw_case <- function(log, n = 14L) {
  data <- sample(shapes, 1L)[[1L]](n)
  x <- data$x - min(data$x) + runif(1L, 0.01, 2)
  y <- if (min(data$y) > 0) data$y else data$y - min(data$y) + runif(1L)
  jumps <- sample(n, sample(0:2, 1L))
  rows <- order(c(seq_len(n), jumps))
  rules <- list("linear", "constant", "quadratic", "exponential", 0, 7)
  extrapolate <- sample(rules, 2L, replace = TRUE)
  list(
    x = c(x, x[jumps])[rows], y = c(y, y[jumps] * rlnorm(length(jumps)))[rows],
    ties = "ordered", corners = x[sample(n, sample(0:2, 1L))], log = log,
    extrapolate = extrapolate,
    rate_points = if ("exponential" %in% extrapolate) sample(2:4, 1L) else 2L
  )
}

# Calls `check(f, case, entry, label)` for each fitter on each scale. Unless
# `all`, each fitter gets just one scale.
for_cases <- function(seed, check, all = FALSE) {
  set.seed(seed)
  for (k in seq_along(fitters)) {
    for (log in if (all) scales else scales[(k + seed) %% 4L + 1L]) {
      case <- draw_case(log)
      label <- paste(names(fitters)[k], "with log", log)
      check(do.call(fitters[[k]]$fit, case), case, fitters[[k]], label)
    }
  }
}

# The rows of the data between jumps and corners.
segments_of <- function(case) {
  n <- length(case$x)
  is_corner <- case$x %in% setdiff(case$corners, case$x[duplicated(case$x)])
  first <- which(duplicated(case$x) | is_corner | seq_len(n) == 1L)
  last <- c(first[-1L] - !is_corner[first[-1L]], n)
  Filter(function(rows) length(rows) > 1L, Map(`:`, first, last))
}

test_that("promises 1 to 3 hold for the doubles returned", {
  for_cases(1L, all = TRUE, function(f, case, entry, label) {
    holds <- !duplicated(case$x, fromLast = TRUE)
    expect_identical(f(case$x[holds]), case$y[holds], label = label)
    if (entry$keeps_shape) expect_shape_kept(f, case, entry$rational, label)
  })
})

test_that("each segment is the fit of its own points on their scales", {
  for_cases(2L, all = TRUE, function(f, case, entry, label) {
    case$extrapolate <- case$rate_points <- NULL
    f <- do.call(entry$fit, case)
    u <- if (grepl("x", case$log)) log else identity
    v <- if (grepl("y", case$log)) log else identity
    both <- do.call(rbind, lapply(segments_of(case), function(rows) {
      x <- case$x[rows]
      at <- x[-1L] - diff(x) * runif(length(x) - 1L)
      cbind(v(f(at)), entry$fit(u(x), v(case$y[rows]))(u(at)))
    }))
    tolerance <- if (case$log == "") 0 else 1e-7
    expect_near(both[, 1L], both[, 2L], tolerance, label = label)
  })
})

test_that("units, threads, company and saving change no bit", {
  for_cases(3L, function(f, case, entry, label) {
    at <- c(runif(300L, 0, 1.2 * max(case$x)), case$x)
    unit <- 2^sample(c(-300, 300), 2L, replace = TRUE)
    scaled <- replace(case, c("x", "y", "corners", "extrapolate"), list(
      case$x * unit[1L], case$y * unit[2L], case$corners * unit[1L],
      rapply(case$extrapolate, function(v) v * unit[2L], "numeric", how = "r")
    ))
    g <- do.call(entry$fit, scaled)
    is_normal <- abs(log2(abs(f(at)))) < 700
    expect_identical(
      g(at * unit[1L])[is_normal], f(at)[is_normal] * unit[2L], label = label
    )
    columns <- list(y = cbind(rev(case$y), case$y))
    many <- do.call(entry$fit, replace(case, "y", columns))
    copy <- unserialize(serialize(many, NULL))[[2L]]
    few <- utils::tail(at, 30L)
    for (deriv in 0:2) {
      expect_identical(many(at, deriv)[, 2L], f(at, deriv), label = label)
      expect_identical(vapply(few, copy, 0, deriv), f(few, deriv))
    }
  })
})

test_that("integrals and derivatives agree with quadrature", {
  for_cases(4L, function(f, case, entry, label) {
    x <- unique(saved(f)$x)
    n <- length(x)
    edges <- c(x[1L] * 0.99, x, x[n] + (x[n] - x[n - 1L]) / 2)
    areas <- quadrature(f, edges)
    sizes <- quadrature(function(at) abs(f(at)), edges)
    found <- spline_integral(f, edges[-n - 2L], edges[-1L])
    # The outermost nodes round onto the edge, and so to the far side of a jump.
    rounding <- ulp(edges[-1L]) * max(case$y, 7)
    expect_near(found, areas, 1, 1e-9 * sizes + rounding, label)
    expect_near(spline_integral(f), sum(areas[2:n]), 1e-9, sum(sizes), label)
    # Each derivative integrates to the one before it, within a piece or tail.
    i <- sample(n + 1L, 1L)
    ends <- edges[i] + c(0.2, 0.7) * diff(edges)[i]
    for (deriv in seq_len(if (entry$rational) 2L else 5L)) {
      rise <- quadrature(function(at) f(at, deriv), ends)
      size <- max(abs(f(c(ends, mean(ends)), deriv - 1L)))
      expect_near(rise, diff(f(ends, deriv - 1L)), 1e-7, size, label)
    }
  })
})

test_that("roots, inverses, extremes and lengths agree with a fine grid", {
  for_cases(5L, function(f, case, entry, label) {
    x <- unique(case$x)
    at <- c(outer(0:399 / 400, diff(x)) + rep(x[-length(x)], each = 400L))
    at <- sort(c(at, x[-1L], x[-1L] - ulp(x[-1L])))
    y <- f(at)
    found <- spline_extremes(f)
    beyond <- c(min(y) - found$min, found$max - max(y))
    expect_true(all(beyond >= -4 * ulp(range(y))), label = label)
    expect_near(c(found$min, found$max), range(y), 1e-3, label = label)
    level <- sum(range(y) * c(0.6, 0.4)) * (1 + 1e-9)
    crossed <- which(diff(y >= level) != 0)
    expect_near(
      spline_above(f, level), sum(diff(at)[y[-1L] >= level]), 1,
      sum(diff(at)[crossed]) + 1e-12 * max(x), label
    )
    roots <- spline_roots(f, level)
    steps <- findInterval(roots[roots > x[1L]], at, left.open = TRUE)
    expect_identical(steps, crossed, label = label)
    if (length(roots) > 0L && case$extrapolate[[1L]] != "exponential") {
      expect_equal(spline_inverse(f, level, "first"), roots[1L], label = label)
    }
  })
})
