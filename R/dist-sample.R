# Choosing the points of a sample's empirical CDF to interpolate.

#' @param x Double vector: the sample.
#' @param support Double vector of two bounds.
#' @return A list of `x` and `p`, in order; a point mass appears twice.
#' @noRd
sample_quantiles <- function(x, support) {
  runs <- rle(sort(x))
  value <- runs$values
  count <- runs$lengths
  if (length(value) == 0L) stop_mqsi("`x` has no values once NA are dropped.")
  upto <- cumsum(as.double(count))
  atom <- is_point_mass(count)
  # The extremes stand at their middle rank, unless a bound does so already.
  smooth <- which(!atom)
  outer <- unique(smooth[c(min(1L, length(smooth)), length(smooth))])
  outer <- outer[!value[outer] %in% support]
  cuts <- choose_cuts(value, count, atom)
  x <- c(value[atom], value[atom], value[outer], middle_after(value, cuts$all))
  rank <- c(
    upto[atom] - count[atom], upto[atom], upto[outer] - count[outer] / 2,
    upto[cuts$all]
  )
  optional <- x %in% middle_after(value, setdiff(cuts$all, cuts$first))
  sorted <- order(x, rank)
  pairs <- list(x = x[sorted], p = rank[sorted] / sum(count))
  add_knots_as_needed(pairs, !optional[sorted], sum(count), support)
}

#' Too many knots make a noisy density, and too few miss real features
#'
#' Each round halves every piece whose values fail a Kolmogorov-Smirnov test
#' against the fit. Splitting at the worst point instead would chase the noise.
#'
#' @param pairs List of `x` and `p`: all the points that could be knots.
#' @param is_knot Logical vector: those to start with.
#' @param size Number of values in the sample.
#' @param support Double vector of two bounds.
#' @noRd
add_knots_as_needed <- function(pairs, is_knot, size, support) {
  repeat {
    knots <- lapply(pairs, `[`, is_knot)
    if (all(is_knot)) return(knots)
    cdf <- new_spline(fit_cdf(knots, support))
    piece <- cumsum(is_knot)
    share <- diff(c(0, knots$p, 1))[piece + 1L]
    statistic <- abs(cdf(pairs$x) - pairs$p) * sqrt(size / share)
    failing <- which(!is_knot & statistic > 1.25)
    if (length(failing) == 0L) return(knots)
    inner <- split(which(!is_knot), piece[!is_knot])
    middles <- vapply(inner, function(i) i[ceiling(length(i) / 2)], 0L)
    is_knot[middles[piece[middles] %in% piece[failing]]] <- TRUE
  }
}

#' @param value Double vector, increasing.
#' @param index Integer vector of positions in it, none the last.
#' @noRd
middle_after <- function(value, index) {
  value[index] / 2 + value[index + 1L] / 2
}

#' Rounding repeats a value about as often as its neighbours; a mass does not
#'
#' @param count Integer vector: how often each distinct value occurs.
#' @noRd
is_point_mass <- function(count) {
  n <- length(count)
  if (n == 1L || (n == 2L && sum(count) > 2L)) return(rep(TRUE, n))
  padded <- c(1L, 1L, count, 1L, 1L)
  near <- lapply(c(0L, 1L, 3L, 4L), function(shift) padded[seq_len(n) + shift])
  is_rounded <- mean(count == 1L) < 0.9
  usual <- do.call(if (is_rounded) pmax else pmin, near)
  count >= 5 * usual & count >= 0.005 * sum(count)
}

#' Where to put knots, as the distinct values that each one follows
#'
#' @param value,count Vectors: the distinct values and how often each occurs.
#' @param atom Logical vector: which of them are point masses.
#' @return A list of `all` the places, and those to take `first`.
#' @noRd
choose_cuts <- function(value, count, atom) {
  rank <- cumsum(as.double(count) * !atom)
  size <- rank[length(rank)]
  pieces <- ceiling(size^(1 / 3))
  spacing <- size / pieces
  # A knot just beside an inner mass would make a piece of very few values.
  inner_atoms <- rank[atom & rank > 0 & rank < size]
  crowded <- findInterval(rank + spacing / 3, inner_atoms) >
    findInterval(rank - spacing / 3, inner_atoms)
  free <- which(!atom[-1L] & !(atom | crowded)[-length(atom)])
  middle <- middle_after(value, free)
  free <- free[middle > value[free] & middle < value[free + 1L]]
  halfway <- (rank[free[-1L]] + rank[free[-length(free)]]) / 2
  nearest <- function(ranks) {
    if (length(free) > 0L) unique(free[findInterval(ranks, halfway) + 1L])
  }
  even <- function(parts) size * seq_len(max(parts - 1, 0)) / parts
  # The tails stretch far, so their knots thin out by thirds.
  tail <- spacing / 3^(1:20)
  tail <- tail[tail >= 10]
  first <- nearest(c(tail, even(pieces), size - tail))
  list(first = first, all = union(first, nearest(even(16 * pieces))))
}
