#' Spread, score and pool of distributions
#'
#' `dist_sd()` is the standard deviation of a distribution from [mqsidist()].
#' `dist_crps()` is its continuous ranked probability score for an observation
#' \eqn{y}, the integral of \eqn{(F(x) - 1\{x \ge y\})^2}{(F(x) - (x >= y))^2};
#' lower is better. Both include the tails and the point masses, and are exact
#' for the fitted distribution to at least six digits.
#'
#' `dist_pool()` is the linear pool: the mixture whose CDF is the weighted mean
#' of its members'. It keeps them as they are, so it is exact far into the
#' tails. Evaluating it takes time in proportion to the number of members, and
#' scoring it to the square of that.
#'
#' @param dist A distribution from [mqsidist()], [many][mqsidist-many], or a
#'   list of them.
#' @param y Numeric or time vector of observations; or for many distributions, a
#'   matrix with a column for each.
#' @param paired Logical: whether each of many distributions is scored on one
#'   observation of its own, rather than on them all. If both have names, they
#'   are matched by name. One observation serves them all.
#' @param weights Numeric vector with a weight for each distribution, or `NULL`
#'   for equal ones. Only their ratios within a pool matter. Their names are
#'   matched to those of the distributions, or else to the values of a key, such
#'   as the model.
#' @param by The groups to pool within, or `NULL`: a character vector or formula
#'   that names [keys][mqsidist-tables], or a vector, list or data frame with
#'   the group of each distribution.
#' @return `dist_sd()` gives a number for each distribution, infinite if it has
#'   a Cauchy tail. `dist_crps()` gives one for each observation and its
#'   distribution. Both are in the unit of the data. `dist_pool()` gives one
#'   distribution, or with `by` one a group, with those keys. It leaves out
#'   missing members, with a warning.
#' @examples
#' p <- c(0.05, 0.25, 0.5, 0.75, 0.95)
#' teams <- mqsidist(
#'   cbind(a = c(12, 30, 48, 75, 140), b = c(60, 75, 85, 96, 115)), p, c(0, Inf)
#' )
#' dist_sd(teams)
#' dist_crps(teams, 70)
#'
#' pool <- dist_pool(teams, c(1, 2))
#' dist_crps(pool, 70)
#' plot(c(teams, pool = pool))
#'
#' teeth <- mqsidist(~ len | supp + dose, data = ToothGrowth)
#' dist_pool(teeth, c(OJ = 3, VC = 1), by = "dose")
#' @order 1
#' @export
dist_sd <- function(dist) {
  opened <- open_members(dist)
  sd <- .Call(C_moment, opened, TRUE)
  one_each(refuse_overflow(sd, "standard deviation"), opened)
}

#' @rdname dist_sd
#' @order 2
#' @export
dist_crps <- function(dist, y, paired = !is.matrix(y)) {
  refuse_missing(y = missing(y))
  opened <- open_members(dist)
  score <- function(y, rows) {
    at <- read_positions(y, "y", opened$axis)
    refuse_overflow(.Call(C_crps, opened, at, rows), "score")
  }
  advice <- "To score each on all of them, pass paired = FALSE."
  ask_members(opened, y, "y", paired, score, advice)
}

#' @param numbers Double vector with a value for each distribution.
#' @param opened List from `open_members()`.
#' @noRd
one_each <- function(numbers, opened) {
  if (opened$many) names(numbers) <- curve_names(opened)
  numbers
}

#' @param numbers Double vector, in which `NaN` stands for an overflow.
#' @param what String: what they are.
#' @noRd
refuse_overflow <- function(numbers, what) {
  if (any(is.nan(numbers))) {
    stop_mqsi("The ", what, " overflows double precision.")
  }
  numbers
}
