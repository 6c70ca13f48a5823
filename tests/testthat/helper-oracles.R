# Slow, independent answers to compare with.

# Exact polynomials are bigq vectors of coefficients, the constant first.
exact_trim <- function(p) p[seq_len(max(0L, which(p != 0)))]

exact_remainder <- function(p, q) {
  while (length(p) >= length(q)) {
    top <- seq(to = length(p), length.out = length(q))
    p[top] <- p[top] - q * (p[length(p)] / q[length(q)])
    p <- exact_trim(p)
  }
  p
}

# Divides out the roots at 0 and 1.
exact_deflate <- function(p) {
  while (p[1L] == 0) p <- p[-1L]
  while (sum(p) == 0) p <- cumsum(p)[-length(p)]
  p
}

# The roots of odd multiplicity in (0, 1). Sturm's chain counts the distinct
# roots and ends in the divisor that holds the repeated ones.
exact_sign_changes <- function(p) {
  if (length(p) < 2L) return(0L)
  chain <- list(p, p[-1L] * seq_along(p[-1L]))
  repeat {
    last <- length(chain)
    rest <- exact_remainder(chain[[last - 1L]], chain[[last]])
    if (length(rest) == 0L) break
    chain[[last + 1L]] <- -rest
  }
  variations <- function(value) {
    signs <- vapply(chain, function(q) as.double(sign(value(q))), 0)
    sum(diff(signs[signs != 0]) != 0)
  }
  variations(function(q) q[1L]) - variations(sum) -
    exact_sign_changes(chain[[last]])
}

# `piece` holds the eight arguments of is_monotone_quintic().
is_exactly_monotone <- function(piece) {
  q <- gmp::as.bigq(unname(piece))
  h <- q[2L] - q[1L]
  ends <- c(q[4L] - q[3L], q[5:6] * h, q[7:8] * h * h)
  weights <- rbind(
    c(0, 1, 0, 0, 0), c(0, 0, 0, 1, 0), 3 * c(10, -6, -4, -1.5, 0.5),
    4 * c(-15, 8, 7, 1.5, -1), 5 * c(6, -3, -3, -0.5, 0.5)
  )
  slope <- exact_trim(do.call(c, lapply(1:5, function(k) {
    sum(gmp::as.bigq(weights[k, ]) * ends)
  })))
  length(slope) == 0L || exact_sign_changes(exact_deflate(slope)) == 0L
}

pieces_of <- function(f) {
  x <- knots(f)
  ends <- function(v) cbind(v[-length(v)], v[-1L])
  cbind(ends(x), ends(f(x)), ends(f(x, 1L)), ends(f(x, 2L)))
}

check_pieces <- function(pieces, ...) {
  do.call(is_monotone_quintic, c(unname(asplit(pieces, 2L)), list(...)))
}

# Algorithm 1 at one knot of strictly rising data, by fitting parabolas.
facet_by_parabolas <- function(x, y, i) {
  starts <- intersect((i - 2L):i, seq_len(length(x) - 2L))
  fits <- vapply(starts, function(s) {
    solve(outer(x[s + 0:2] - x[i], 0:2, `^`), y[s + 0:2])[2:3] * 1:2
  }, numeric(2L))
  fits <- fits[, fits[1L, ] >= 0, drop = FALSE]
  if (ncol(fits) == 0L) c(0, 0) else fits[, which.min(abs(fits[2L, ]))]
}

# The integral of |f''| over a cubic piece whose end slopes exceed its secant by
# p and q: f'' runs linearly from a to b.
bending <- function(p, q) {
  a <- -4 * p - 2 * q
  b <- 2 * p + 4 * q
  if (a * b >= 0) abs(a + b) / 2 else (a^2 + b^2) / (2 * abs(a - b))
}

# The least bending of consecutive pieces, given the slope where they start.
least_bending <- function(slope, secants) {
  if (length(secants) == 0L) return(0)
  reach <- 4 * (diff(range(slope, secants)) + 1e-9)
  cost <- function(q) {
    bending(slope - secants[1L], q) +
      least_bending(secants[1L] + q, secants[-1L])
  }
  optimize(cost, c(-reach, reach), tol = 1e-10)$objective
}

window_bending <- function(slope, secants, knot) {
  least_bending(slope, rev(secants[seq_len(knot - 1L)])) +
    least_bending(slope, secants[seq_along(secants) >= knot])
}

# Gauss-Legendre on panels that shrink towards both ends of every piece.
quadrature <- function(f, edges) {
  k <- 1:11
  jacobi <- diag(0, 12L)
  jacobi[cbind(k + 1L, k)] <- k / sqrt(4 * k^2 - 1)
  rule <- eigen(jacobi, symmetric = TRUE)
  cuts <- unique(c(0, 2^-(50:1), 1 - 2^-(1:50), 1))
  t <- c(outer((rule$values + 1) / 2, diff(cuts))) +
    rep(cuts[-101L], each = 12L)
  weight <- c(outer(rule$vectors[1L, ]^2, diff(cuts)))
  vapply(seq_along(edges[-1L]), function(i) {
    width <- edges[i + 1L] - edges[i]
    width * sum(weight * f(edges[i] + t * width))
  }, 0)
}
