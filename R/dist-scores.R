#' Standard deviation, score and mixture of distributions
#'
#' `dist_sd()` is the standard deviation of a distribution from [mqsidist()].
#' `dist_crps()` is its continuous ranked probability score for an observation
#' \eqn{y}, which is the integral of \eqn{(F(x) - 1\{x \ge y\})^2}{(F(x) - (x >=
#' y))^2}. Lower scores are better. Both include the tails and the point masses,
#' and are accurate to at least six digits for the fitted distribution.
#'
#' `dist_pool()` forms a linear pool, which is the mixture whose CDF is the
#' weighted mean of the members' CDFs. The members are kept unchanged, so the
#' pool is exact far into the tails. The time to evaluate a pool is proportional
#' to the number of members, and the time to score it is proportional to the
#' square of that number.
#'
#' @param dist A distribution from [mqsidist()], [many][mqsidist-many], or a
#'   list of them.
#' @param y Numeric or time vector of observations, or for many distributions a
#'   matrix with one column per distribution.
#' @param paired Logical: whether to score each of many distributions on one
#'   observation of its own, rather than on all of them. If both have names,
#'   they are matched by name. A single observation is used for all of them.
#' @param weights Numeric vector with one weight per distribution, or `NULL` for
#'   equal weights. Only their ratios within a pool matter. Their names are
#'   matched to the names of the distributions, or otherwise to the values of a
#'   key, such as the model.
#' @param by The groups to pool within, or `NULL`. This is a character vector or
#'   formula that names [keys][mqsidist-tables], or a vector, list or data frame
#'   with the group of each distribution.
#' @return `dist_sd()` gives one number per distribution, which is infinite if
#'   it has a Cauchy tail. `dist_crps()` gives one number per observation and
#'   distribution. Both are in the unit of the data. `dist_pool()` gives one
#'   distribution, or with `by` one per group, with the grouping variables as
#'   keys. It leaves out missing members, with a warning.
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
  sd <- .Call(C_standard_deviation, opened)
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
