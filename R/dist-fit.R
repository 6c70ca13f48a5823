#' A smooth distribution from quantiles or a sample
#'
#' Builds a distribution, or many at once, whose CDF is a monotone quintic
#' spline. Use it with [dmqsi()], [pmqsi()], [qmqsi()] and [rmqsi()], and score
#' or pool it with [dist_crps()] and [dist_pool()].
#'
#' @section From quantiles:
#' With `p`, `x` holds quantiles, in any order, and they are reproduced exactly.
#' The density follows the histogram that has the quantiles as its breaks. It
#' has no mode or gap that the histogram lacks, beyond a slight ripple where
#' bins of equal height meet a step. Exact quantiles of a smooth distribution
#' recover its density closely: normal ones give a normal density, and uniform
#' ones a flat one.
#'
#' * A repeated quantile is a point mass, and quantiles that differ only by
#'   floating-point rounding count as repeated. If the outermost quantile is
#'   repeated, or sits on a bound of `support`, it bounds the distribution and
#'   takes all the probability beyond it.
#' * A repeated `p` is an interval with no probability. If every `p` repeats,
#'   a warning asks whether a `by` is missing.
#' * A `p` of 0 or 1 makes its quantile a bound; there it may be infinite.
#'
#' @section From a sample:
#' Without `p`, `x` is a sample. Its log density is a cubic spline, fitted by
#' maximum penalised likelihood (Silverman 1986) and averaged over the smoothing
#' parameter by marginal likelihood. That is done under several transformations
#' of `x`, which suit normal, skewed, long-tailed and bounded data. These fits
#' and mixtures of two normals are then averaged with Akaike-type weights. State
#' a true bound in `support`: a small sample cannot show one.
#'
#' Rounded values are treated as interval-censored, and heaping on round numbers
#' is smoothed over. A value is a point mass if it repeats on a bound of
#' `support`, if it repeats far more than rounding and heaping explain, or if
#' the sample only repeats one or two values. A mass on the least or greatest
#' value, such as exact zeros in rainfall, also bounds the distribution.
#' Distant outliers keep their probability, as a broad mode of their own.
#'
#' Whole `weights` are frequencies if the least is 1 or no value is listed
#' twice, as in a table. Fractional weights on evenly spaced, distinct values
#' are relative frequencies, of which the least counts as one observation.
#' Others are sampling weights, with Kish's effective sample size,
#' `sum(weights)^2 / sum(weights^2)`. If many values repeat but lie on no grid,
#' as in a bootstrap sample, the copies of each count as one weighted
#' observation.
#'
#' @section From other objects:
#' Without `p`, these are read for what they are:
#'
#' * the result of [stats::quantile()], or a matrix of such columns, whose names
#'   give `p`;
#' * a [histogram][graphics::hist()], a [table()] of counts or an
#'   [stats::ecdf()], as the sample that it summarises;
#' * a list of samples, as from [split()], with a distribution for each;
#' * a survival curve from `survival::survfit()`, as quantiles, with one
#'   distribution for each stratum and by default a lower bound of 0.
#'
#' @section Tails:
#' Beyond the outer quantile lies the tail of a normal, exponential or Cauchy
#' distribution, whose scale comes from the outer quantiles. A distant bound
#' changes that tail only close to the bound, where the tail probability falls
#' as a power of the distance; a near one is one more knot. The tails of a
#' sample are estimated with its density, unless you give `tails`: those then
#' start at its least and greatest value.
#'
#' @section Counts:
#' With `discrete = TRUE` the result is a distribution on the whole numbers: a
#' continuous one, rounded. `x` must be whole. Quantiles are still reproduced
#' exactly. Since counts often tie, a repeated outermost quantile is a bound
#' only if it is the lowest and is 0. A sample whose least value is 0 is bounded
#' there.
#'
#' @section Many distributions:
#' A matrix or data frame `x`, with `p` for its rows, gives a distribution for
#' each column, and `by` gives one for each group. They are fitted in threads.
#' The result [can be subset][mqsidist-many], and every function answers for
#' all of its members. A group with no data gives `NA`, with one warning.
#'
#' @param x Numeric or [time][mqsi-input] vector: quantiles, or a sample. `NA`
#'   are dropped. Or a matrix or data frame of quantiles, or one of the objects
#'   below.
#' @param p Numeric vector of the probabilities of `x` or of its rows, or
#'   `NULL`.
#' @param support Numeric or time vector: the lower and the upper bound.
#' @param tails Character vector: `"normal"`, `"exponential"` or `"cauchy"`, or
#'   two of them for left and right.
#' @param weights Numeric vector of weights for a sample, or `NULL`.
#' @param by Vector or factor with the group of each `x`, a list of such
#'   vectors, or `NULL`.
#' @param discrete Logical: whether the distribution is on the whole numbers.
#' @param crossing String: for quantiles that fall as `p` rises, `"error"`, or
#'   `"sort"` to put them in order.
#' @return An object of class `mqsidist`, with [methods][summary.mqsidist] to
#'   print, summarise and [plot][plot.mqsidist] it and to take its mean and
#'   quantiles.
#' @references Silverman, B. W. (1986). *Density Estimation for Statistics and
#'   Data Analysis*, section 2.8.
#' @seealso `vignette("distributions", package = "mqsi")`
#' @examples
#' p <- c(0.05, 0.25, 0.5, 0.75, 0.95)
#' forecast <- mqsidist(c(12, 30, 48, 75, 140), p, support = c(0, Inf))
#' pmqsi(100, forecast, lower.tail = FALSE)
#' plot(forecast)
#'
#' hist(faithful$eruptions, breaks = 20, freq = FALSE)
#' lines(mqsidist(faithful$eruptions))
#'
#' petals <- mqsidist(iris$Petal.Length, by = iris$Species)
#' quantile(petals, c(0.1, 0.9))
#'
#' counts <- mqsidist(table(discoveries), support = c(0, Inf), discrete = TRUE)
#' dmqsi(0:4, counts)
#' @export
mqsidist <- function(x, p = NULL, support = c(-Inf, Inf), tails = "normal",
                     weights = NULL, by = NULL, discrete = FALSE,
                     crossing = c("error", "sort"), data = NULL,
                     smooth = FALSE, adjust = 1, resolution = NULL,
                     masses = NULL,
                     weight_type = c("auto", "frequency", "sampling")) {
  refuse_missing(x = missing(x))
  own_tails <- !missing(tails)
  tails <- read_choice(tails, tail_families, "tails", sides = 2L)
  crossing <- read_choice(crossing, c("error", "sort"), "crossing")
  discrete <- read_flag(discrete, "discrete")
  written <- substitute(list(p = p, weights = weights, by = by))
  table <- read_table(x, p, weights, by, data, written, parent.frame())
  given <- unpack_object(table)
  if (missing(support) && !is.null(given$bounds)) support <- given$bounds
  groups <- read_groups_of(given)
  groups$support <- read_support(support, groups, discrete)
  groups$own_tails <- own_tails
  groups <- if (is.null(groups$p)) {
    arrange_sample(groups)
  } else {
    arrange_quantiles(groups, crossing, is_typed = !is.null(table$p))
  }
  labels <- dist_labels(groups$axis, groups$many, groups$names, discrete)
  form <- unclass(.Call(C_fit_distributions, groups, tails, labels))
  report_lack_of_data(form, is.null(groups$p))
  new_distributions(form, groups$keys)
}

tail_families <- c("normal", "exponential", "cauchy")

#' @param dist List: the saved form, just fitted.
#' @param is_sample Logical: whether it comes from a sample.
#' @noRd
report_lack_of_data <- function(dist, is_sample) {
  empty <- which(lacks_data(dist))
  if (length(empty) == 0L) return(invisible())
  if (!dist$many) {
    stop_mqsi(if (is_sample) {
      "`x` has no values once NA and weights of zero are dropped."
    } else {
      "`x` and `p` have no points."
    })
  }
  shown <- if (is.null(dist$names)) empty else dist$names[empty]
  warn_mqsi(
    "No data for ", count_of(length(empty), "distribution"), " (",
    toString(shown, width = 60L), "); the answers there are NA."
  )
}
