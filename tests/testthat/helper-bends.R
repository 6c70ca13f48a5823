# Counting the bends of a quintic fit, as evaluated and in exact arithmetic.

sign_changes <- function(values) sum(diff(values[values != 0] > 0) != 0)

data_bends <- function(data) sign_changes(diff(diff(data$y) / diff(data$x)))

# The true pieces, hidden knots included, in the fit's own units.
true_knots <- function(f) {
  fit <- saved(f)
  list(
    x = fit$x * 2^-fit$exponents[1L], y = fit$y * 2^-fit$exponents[2L],
    slope = fit$slope, curvature = fit$curvature,
    excused = utils::head(mqsi:::has_flag(fit, "excused"), -1L)
  )
}

true_pieces <- function(f) {
  ends <- function(v) cbind(v[-length(v)], v[-1L])
  do.call(cbind, lapply(true_knots(f)[1:4], ends))
}

# The second derivative as returned, with a column a true piece.
returned_bending <- function(f) {
  at <- probes(saved(f)$x)[c(TRUE, FALSE, FALSE), , drop = FALSE]
  matrix(f(c(at), 2L), nrow(at))
}

# The signs of its Bernstein coefficients on the sixteenths of each true piece.
# They change at least as often as it does.
exact_bending <- function(f) {
  q <- lapply(true_knots(f)[1:4], gmp::as.bigq)
  n <- length(q$x)
  gap <- q$x[-1L] - q$x[-n]
  secant <- (q$y[-1L] - q$y[-n]) / gap
  below <- secant - q$slope[-n]
  above <- q$slope[-1L] - secant
  first <- q$curvature[-n] * gap
  last <- q$curvature[-1L] * gap
  halve <- function(b, times) {
    if (times == 0L) return(lapply(b, function(v) as.double(sign(v))))
    left <- right <- list()
    while (length(b) > 0L) {
      left <- c(left, b[1L])
      right <- c(b[length(b)], right)
      b <- Map(function(u, v) (u + v) / 2, b[-length(b)], b[-1L])
    }
    c(halve(left, times - 1L), halve(right, times - 1L))
  }
  do.call(rbind, halve(list(
    first, 12 * below - 8 * above - 2 * first + last,
    12 * above - 8 * below - 2 * last + first, last
  ), 4L))
}

# Excused pieces may bend as they must.
unexcused_bends <- function(f, bending = returned_bending(f)) {
  sign_changes(bending[, !true_knots(f)$excused])
}

# Small whole steps, in runs: many points are collinear, and many rules tie.
round_steps <- function(n) {
  steps <- sample(c(-3, 0, 1, 2, 3, 20), n, replace = TRUE)
  cumsum(rep(steps, sample(c(1L, 1L, 2L, 4L), n, replace = TRUE))[seq_len(n)])
}

inside_pieces <- function(x, each = 3L) {
  c(outer(seq_len(each) / (each + 1), diff(x))) +
    rep(x[-length(x)], each = each)
}

# Many curves of round steps, in other units and back again.
expect_units_ignored <- function(fit, n) {
  y <- replicate(200L, round_steps(n))
  at <- inside_pieces(seq_len(n))
  moved <- fit(seq_len(n) * 0.1 + 0.7, 1013.1 - 0.3 * y)(at * 0.1 + 0.7)
  expect_near((1013.1 - moved) / 0.3, fit(seq_len(n), y)(at), 1e-7, 1)
}

expect_mirrored <- function(fit, data, label) {
  at <- inside_pieces(data$x)
  expect_near(
    fit(-data$x, data$y)(-at), fit(data$x, data$y)(at), 1e-10, label = label
  )
}

# The benchmark's tables and measures.
bench_curves_env <- function() {
  for (package in c("MASS", "boot", "nlme", "survival")) {
    testthat::skip_if_not_installed(package)
  }
  bench_env("tables", "curves")
}
