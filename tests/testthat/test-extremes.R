# Every export on extreme and ill-typed input: a right answer or an mqsi_error.

largest <- .Machine$double.xmax
extremes <- c(
  0, 5e-324, 1e-323, 2.3e-308, 1e-300, 1e-150, 1, 1 + 2^-52, 1 + 2^-51, 2,
  1e150,
  1e300, largest / 2, largest
)
extremes <- c(extremes, -extremes)
specials <- c(extremes, NA, NaN, Inf, -Inf)

# A few values from a narrow stretch of the list, or from all of it.
draw <- function(n, from = extremes) {
  if (runif(1L) < 0.7) {
    from <- from[abs(seq_along(from) - sample(28L, 1L)) <= 3L]
  }
  sample(from, n, replace = TRUE)
}

attempt <- function(code) {
  suppressWarnings(tryCatch(code, mqsi_error = function(e) NULL))
}

has_nan <- function(value) any(is.nan(unlist(value)))

# The names of the things that went wrong with a fit.
faults_of <- function(f, at) {
  b <- attempt(as_bspline(f))
  roots <- lapply(0:2, function(k) attempt(spline_roots(f, at[1L], k)))
  is_bad <- function(x) anyNA(x) || is.unsorted(x, strictly = TRUE)
  inverses <- lapply(c("only", "first", "last"), function(which) {
    attempt(spline_inverse(f, at, which))
  })
  values <- lapply(0:2, f, x = at)
  faults <- c(
    values = has_nan(values),
    missing = anyNA(unlist(lapply(values, `[`, !is.na(at)))),
    integral = has_nan(attempt(spline_integral(f, at, rev(at)))),
    inverse = has_nan(inverses), roots = any(vapply(roots, is_bad, NA)),
    bspline = !all(is.finite(b$coef)), coef = has_nan(coef(f)),
    summary = has_nan(summary(f)$repairs$kept),
    extremes = has_nan(attempt(spline_extremes(f, pmin(at, 1), pmax(at, 1)))),
    above = has_nan(attempt(spline_above(f, rev(at), pmin(at, 1), pmax(at, 1))))
  )
  names(which(faults))
}

shape_faults <- function(f, x, y, entry) {
  n <- length(x)
  inside <- x[-n] + diff(x) * runif(n - 1L)
  value <- f(inside)
  in_range <- value >= pmin(y[-n], y[-1L]) & value <= pmax(y[-n], y[-1L])
  c(
    if (!identical(f(x), y)) "knots",
    if (entry$keeps_shape && !all(in_range)) "range"
  )
}

for (name in names(fitters)) {
  test_that(paste(name, "survives extreme doubles"), {
    set.seed(1L)
    fitted <- 0L
    faults <- unlist(replicate(80L, simplify = FALSE, {
      x <- sort(unique(draw(sample(7L, 1L))))
      y <- draw(length(x))
      rule <- sample(c("linear", "quadratic"), 1L)
      f <- attempt(fitters[[name]]$fit(x, y, extrapolate = rule))
      if (!is.null(f)) {
        fitted <<- fitted + 1L
        at <- c(sample(specials), x / 2 + x[1L] / 2)
        c(faults_of(f, at), shape_faults(f, x, y, fitters[[name]]))
      }
    }))
    expect_identical(as.character(faults), character())
    expect_gte(fitted, 40L)
  })
}

test_that("given derivatives, weights, bins and bases survive them", {
  set.seed(2L)
  makers <- list(
    function(x, n) mqsifun(x, draw(n), dy = draw(n), d2y = draw(n)),
    function(x, n) mqsifun(x, draw(n), "smooth", dy = draw(n, specials)),
    function(x, n) mqsifun(x, abs(draw(n)), extrapolate = "exponential"),
    function(x, n) l1fun(x, -abs(draw(n)), extrapolate = "exponential"),
    function(x, n) cubicfun(x, draw(n), monotone = FALSE, d2y = draw(2L)),
    function(x, n) ratcubicfun(x, draw(n), abs(draw(1L)), dy = draw(n)),
    function(x, n) tensionfun(x, draw(n), tension = 2 + abs(draw(1L))),
    function(x, n) averagefun(x, draw(n - 1L)),
    function(x, n) averagefun(x, totals = draw(n - 1L), method = "quadratic"),
    function(x, n) averagefun(x, abs(draw(n - 1L)), method = "log"),
    function(x, n) averagefun(c(x, Inf), totals = draw(n)),
    function(x, n) mqsifun(x, draw(n), dy = draw(n, specials), convex = TRUE),
    function(x, n) bsplinefun(hermite_bspline(x, matrix(draw(2L * n), n)))
  )
  for (make in makers) {
    fits <- replicate(80L, simplify = FALSE, {
      x <- sort(unique(draw(sample(2:7, 1L))))
      attempt(make(x, length(x)))
    })
    fits <- Filter(Negate(is.null), fits)
    faults <- unlist(lapply(fits, faults_of, at = sample(specials)))
    expect_identical(as.character(faults), character())
    expect_gt(length(fits), 10L)
  }
})

test_that("jumps, corners and log scales survive them", {
  set.seed(5L)
  rules <- list("linear", "quadratic", "exponential", 0, Inf)
  faults <- lapply(rep(fitters, 8L), function(entry) {
    x <- sort(abs(draw(sample(6L, 1L))))
    y <- abs(draw(length(x)))
    f <- attempt(entry$fit(
      x, y,
      ties = "ordered", corners = x[runif(length(x)) < 0.2],
      log = sample(c("", "x", "y", "xy"), 1L), extrapolate = sample(rules, 2L)
    ))
    if (is.null(f)) return(NULL)
    holds <- !duplicated(x, fromLast = TRUE)
    c(
      character(), faults_of(f, abs(c(sample(specials), x / 2 + x[1L] / 2))),
      if (!identical(f(x[holds]), y[holds])) "knots"
    )
  })
  expect_identical(as.character(unlist(faults)), character())
  expect_gt(sum(!vapply(faults, is.null, NA)), 50L)
})

test_that("periodic fits survive them", {
  set.seed(4L)
  fits <- lapply(rep(list(mqsifun, cubicfun), 60L), function(fit) {
    x <- sort(unique(draw(sample(2:7, 1L))))
    y <- draw(length(x))
    attempt(fit(x, replace(y, 1L, y[length(y)]), extrapolate = "periodic"))
  })
  fits <- Filter(Negate(is.null), fits)
  faults <- unlist(lapply(fits, faults_of, at = sample(extremes)))
  expect_identical(as.character(faults), character())
  expect_gt(length(fits), 60L)
})

test_that("distributions survive them", {
  set.seed(3L)
  levels <- c(
    0, 5e-324, 1e-300, 1e-17, 0.1, 0.5, 0.5 + 2^-53, 0.9, 1 - 2^-53, 1
  )
  dists <- replicate(300L, simplify = FALSE, {
    x <- sort(draw(sample(6L, 1L)))
    p <- if (runif(1L) < 0.7) sort(sample(levels, length(x)))
    tails <- sample(c("normal", "exponential", "cauchy"), 2L)
    attempt(mqsidist(x, p, tails = tails))
  })
  dists <- Filter(Negate(is.null), dists)
  at <- sort(specials)
  is_right <- vapply(dists, function(d) {
    p <- pmqsi(at, d)
    q <- qmqsi(levels, d)
    others <- c(
      dmqsi(at, d, log = TRUE), pmqsi(at, d, FALSE, TRUE), rmqsi(5L, d),
      qmqsi(log(levels), d, FALSE, TRUE)
    )
    !anyNA(c(p, q, others)) && !is.unsorted(c(0, p, 1)) && !is.unsorted(q) &&
      !has_nan(attempt(mean(d)))
  }, NA)
  expect_gt(length(dists), 150L)
  expect_identical(which(!is_right), integer())
})

test_that("any argument of any export may be of the wrong type or length", {
  f <- mqsifun(1:4)
  d <- mqsidist(1:3, 1:3 / 4)
  xy <- list(x = 1:4, y = c(1, 2, 4, 8))
  calls <- list(
    mqsifun = xy, mqsi = xy, cubicfun = xy, ratcubicfun = xy, tensionfun = xy,
    l1fun = xy, smoothfun = xy,
    resample_mqsi = c(xy, by = 1),
    averagefun = list(breaks = 0:2, averages = 1:2),
    rebin_totals = list(breaks = 0:2, totals = 1:2, to = 0:1),
    rebin_averages = list(breaks = 0:2, averages = 1:2, to = 0:1),
    bsplinefun = list(knots = 1:4, coef = 1:2), as_bspline = list(f = f),
    hermite_bspline = list(x = 1:2, values = diag(2)),
    spline_integral = list(f = f, lower = 1, upper = 2),
    spline_inverse = list(f = f, y = 1), spline_roots = list(f = f),
    spline_extremes = list(f = f), spline_above = list(f = f, level = 2),
    spline_draws = list(f = smoothfun(xy), n = 2),
    is_monotone_quintic = list(
      x0 = 0, x1 = 1, y0 = 0, y1 = 1, dy0 = 1, dy1 = 1, d2y0 = 0, d2y1 = 0
    ),
    mqsidist = list(x = 1:3, p = 1:3 / 4), dmqsi = list(x = 1, dist = d),
    pmqsi = list(q = 1, dist = d), qmqsi = list(p = 1, dist = d),
    rmqsi = list(n = 1, dist = d), mqsi_runtime = list(),
    hmqsi = list(x = 1, dist = d),
    dist_sd = list(dist = d), dist_crps = list(dist = d, y = 1),
    dist_pool = list(dist = c(d, d)),
    surfacefun = list(x = 1:4, y = 1:4, z = diag(4)),
    surface_slice = list(f = surfacefun(diag(4)), y = 2),
    na_mqsi = list(object = c(1, NA, 3)), geom_mqsi = list()
  )
  expect_setequal(names(calls), getNamespaceExports("mqsi"))
  junk <- list(
    NULL, NA, NaN, Inf, -1, 1e300, "a", NA_character_, "", TRUE, 1i, as.raw(1),
    numeric(), 1:7, c(2, NA), list(), list(1, 2), factor(1:4), sum, globalenv(),
    matrix(0, 0L, 2L), matrix(1, 4L, 0L), diag(4), array(1, c(2L, 2L, 2L)),
    data.frame(a = 1:4), Sys.Date(), as.POSIXlt(.POSIXct(1:4)), y ~ z, quote(z)
  )
  for (name in names(calls)) {
    arguments <- setdiff(names(formals(name)), "...")
    # The fitters of points share one reader, which mqsifun() tries for all.
    if (name != "mqsifun" && "rate_points" %in% arguments) {
      shared <- c("y", "ties", "data", "corners", "log", "rate_points")
      arguments <- setdiff(arguments, shared)
    }
    outcomes <- unlist(lapply(arguments, function(arg) {
      lapply(seq_along(junk), function(k) {
        args <- replace(calls[[name]], arg, junk[k])
        tryCatch(
          {
            result <- attempt(do.call(name, args, quote = TRUE))
            # NaN passes through d, p and q, as in R, and through na_mqsi().
            may_be_nan <- name == "qmqsi" || identical(result, args[[1L]])
            if (!may_be_nan && is.double(result) && has_nan(result)) "NaN"
          },
          error = function(e) paste(arg, k, conditionMessage(e))
        )
      })
    }))
    expect_identical(as.character(outcomes), character(), label = name)
  }
})
