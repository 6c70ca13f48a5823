#' Density, probabilities, quantiles and random draws
#'
#' The four functions of a distribution from [mqsidist()], with R's usual
#' conventions. Logarithms and upper tails keep their accuracy far out, and
#' `qmqsi()` inverts `pmqsi()` to rounding error.
#'
#' `dmqsi()` is the density of the continuous part: it leaves out the point
#' masses, which [summary()][summary.mqsidist] lists. `rmqsi()` inverts two of
#' R's uniform numbers a draw, so it obeys [set.seed()].
#'
#' @param x,q Numeric or time vectors of points.
#' @param p Numeric vector of probabilities. One outside \[0, 1\] gives `NaN`
#'   with a warning, as in [stats::qnorm()].
#' @param n Number of draws, or a vector whose length is that number.
#' @param dist A distribution from [mqsidist()].
#' @param log,log.p Logical: whether densities or probabilities are logarithms.
#' @param lower.tail Logical: \eqn{P(X \le x)}{P(X <= x)} if `TRUE`, else
#'   \eqn{P(X > x)}.
#' @return A numeric vector with the names and dimensions of the first argument.
#'   Quantiles and draws have the time class of the distribution, if it has one.
#' @examples
#' p <- c(0.1, 0.25, 0.5, 0.75, 0.9)
#' d <- mqsidist(qnorm(p), p)
#' c(dmqsi(0.3, d), dnorm(0.3))
#' pmqsi(40, d, lower.tail = FALSE, log.p = TRUE)
#' qmqsi(0.975, d)
#' rmqsi(3, d)
#' @export
dmqsi <- function(x, dist, log = FALSE) {
  sides <- distribution_sides(dist)
  at <- read_positions(x, "x", dist$axis)
  shaped_like(.Call(C_density, sides, at, read_flag(log, "log")), x)
}

# nolint start: object_name_linter. These argument names are R's convention.

#' @rdname dmqsi
#' @export
pmqsi <- function(q, dist, lower.tail = TRUE, log.p = FALSE) {
  sides <- distribution_sides(dist)
  p <- .Call(
    C_probability, sides, read_positions(q, "q", dist$axis),
    read_flag(lower.tail, "lower.tail"), read_flag(log.p, "log.p")
  )
  shaped_like(p, q)
}

#' @rdname dmqsi
#' @export
qmqsi <- function(p, dist, lower.tail = TRUE, log.p = FALSE) {
  sides <- distribution_sides(dist)
  level <- read_numbers(p, "p")
  log.p <- read_flag(log.p, "log.p")
  bad <- which(if (log.p) level > 0 else level < 0 | level > 1)
  if (length(bad) > 0L) {
    warning(
      "NaNs produced: `p` is no probability at ", position_in(bad[1L], p), ".",
      call. = FALSE
    )
    level[bad] <- NA
  }
  x <- .Call(
    C_quantile, sides, level, read_flag(lower.tail, "lower.tail"), log.p
  )
  x[bad] <- NaN
  on_axis(shaped_like(x, p), dist$axis)
}

# nolint end

#' @rdname dmqsi
#' @export
rmqsi <- function(n, dist) {
  sides <- distribution_sides(dist)
  count <- if (length(n) == 1L) read_count(n, "n", least = 0) else length(n)
  on_axis(.Call(C_draw, sides, count), dist$axis)
}

#' @param numbers Double vector.
#' @param model Vector or array of the same length, whose labels to take.
#' @noRd
shaped_like <- function(numbers, model) {
  if (is.array(model)) return(array(numbers, dim(model), dimnames(model)))
  if (!is.null(names(model))) names(numbers) <- names(model)
  numbers
}
