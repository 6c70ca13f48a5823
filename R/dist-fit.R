#' A smooth distribution from quantiles, a sample or censored times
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
#' * Two quantiles with the same `p` enclose an interval with no probability. If
#'   every `p` repeats, a warning asks whether a `by` is missing.
#' * A `p` of 0 or 1 makes its quantile a bound; there it may be infinite.
#'
#' With `smooth = TRUE` the quantiles are taken as measured, as when they are
#' rounded or come from a simulation. They are smoothed against `qnorm(p)`,
#' towards a normal or shifted log-normal shape, and the fit passes through the
#' result. That removes stairs and slight modes, and moves a typical forecast's
#' quantiles by 0.5% of its 95% interval. Repeated quantiles then make a point
#' mass only if they lie on a bound of `support`, or if they are the lowest
#' quantiles and equal 0.
#'
#' @section From a sample:
#' Without `p`, `x` is a sample. Its log density is a cubic spline, fitted by
#' maximum penalised likelihood (Silverman 1986) and averaged over the smoothing
#' parameter by marginal likelihood. That is done under several transformations
#' of `x`, which suit normal, skewed, long-tailed and bounded data. These fits
#' and mixtures of two normals are then averaged with Akaike-type weights, and
#' the mean is held within about a standard error of the sample's. State a true
#' bound in `support`: a small sample cannot show one.
#'
#' Values count as repeated if they differ only by noise that is hundreds of
#' times smaller than the gaps around them. The fit infers why values repeat,
#' and what weights mean. `print()` shows what it found, and an argument
#' overrides each choice:
#'
#' * **`resolution`.** Repeated values that are evenly spaced were rounded, and
#'   stand for intervals. The step may change along the sample, and heaps on
#'   round numbers are smoothed over. A stated step holds for every value.
#' * **Copies.** Repeats that rounding does not explain, as in a bootstrap
#'   sample or repeated measures, lower the effective sample size. With
#'   `resolution = 0` every repeat is treated in this way.
#' * **`masses`.** A value is a point mass if it repeats on a bound of
#'   `support`, or far more than rounding and copying explain, or if the sample
#'   is nothing but repeats of one or two values. A mass on the least or
#'   greatest value, such as exact zeros or a top code, also bounds the
#'   distribution. In rounded data, a mass takes only the repeats beyond those
#'   that rounding would have put at its value.
#' * **`weight_type`.** Weights are taken as frequencies if `x` lists each value
#'   of an evenly spaced grid once, as a table does, or if they are whole
#'   numbers of which at least 10% equal 1. Frequencies given as shares are
#'   scaled so that the smallest is one observation. Any other weights are
#'   sampling weights, with Kish's effective sample size,
#'   `sum(weights)^2 / sum(weights^2)`.
#'
#' @section From censored times:
#' `x` may be a right-censored `survival::Surv()` object, with or without
#' delayed entry, or the result of `survival::survfit()`, for which there is a
#' distribution for each stratum and each curve of a Cox model. The log
#' [hazard][hmqsi] is then fitted by the same penalised likelihood.
#'
#' Time starts at the lower bound of `support`, at `start.time` or at the first
#' entry, and otherwise at 0. Events at that time are a point mass. Each event
#' is taken to lie somewhere between the previous event time and its own, so
#' times may be rounded up to whole months or years. `weights` are read as those
#' of a sample are.
#'
#' After the last event the hazard stays level. The mean and the high quantiles
#' rest on that assumption, so `print()` and `summary()` say how much
#' probability lies beyond the follow-up.
#'
#' @section From other objects:
#' Without `p`, these are read for what they are:
#'
#' * the result of [stats::quantile()], or a matrix of such columns, whose names
#'   give `p`;
#' * a [histogram][graphics::hist()], a [table()] of counts or an
#'   [stats::ecdf()], as the sample that it summarises;
#' * a list of samples or of `Surv` objects, as from [split()], with a
#'   distribution for each;
#' * quantile regressions and tables of quantiles; see [mqsidist-tables].
#'
#' @section Tails:
#' Beyond the outer quantile lies the tail of a normal, exponential or Cauchy
#' distribution, whose scale comes from the outer quantiles. A distant bound
#' changes that tail only close to the bound, where the tail probability falls
#' as a power of the distance; a bound close to the outer quantile is fitted
#' like one more quantile, at probability 0 or 1.
#'
#' For a sample, the default `"normal"` leaves a tail to the fit: it is
#' estimated with the density, or has a level hazard after censored times. An
#' exponential or Cauchy tail starts at the outermost value, or at the last
#' event.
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
#' The result [is a vector][mqsidist-many], and every function answers for all
#' of its members. A group with no data gives `NA`, with one warning.
#'
#' @param x Numeric or [time][mqsi-input] vector: quantiles, or a sample. `NA`
#'   are dropped. Or a matrix or data frame of quantiles, a
#'   [formula][mqsidist-tables], or one of the objects below.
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
#' @param data Data frame that holds the variables of a formula, or `NULL`.
#' @param smooth Logical: whether quantiles are measured ones, to be smoothed.
#' @param adjust Number that multiplies the width over which a sample or
#'   measured quantiles are smoothed, as in [stats::density()].
#' @param resolution Number or duration: the step to which a sample was rounded,
#'   0 if it is exact, or `NULL` to infer it.
#' @param masses Numeric or time vector: the values of a sample that are point
#'   masses, `numeric()` for none, or `NULL` to infer them.
#' @param weight_type String: whether `weights` count observations
#'   (`"frequency"`) or only weigh them (`"sampling"`); `"auto"` infers it.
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
#'
#' # Magnitudes to one decimal, and rainfall that is often exactly zero
#' mqsidist(quakes$mag)
#' mqsidist(c(0, 0, 0, 0, 0, 0.4, 1.3, 2.9, 4.1, 8.8, 17.5), masses = 0)
#' @examplesIf requireNamespace("survival", quietly = TRUE)
#' lung <- with(survival::lung, mqsidist(survival::Surv(time, status)))
#' summary(lung)
#' plot(lung, "survival")
#' @export
mqsidist <- function(x, p = NULL, support = c(-Inf, Inf), tails = "normal",
                     weights = NULL, by = NULL, discrete = FALSE,
                     crossing = c("error", "sort"), data = NULL,
                     smooth = FALSE, adjust = 1, resolution = NULL,
                     masses = NULL,
                     weight_type = c("auto", "frequency", "sampling")) {
  refuse_missing(x = missing(x))
  tails <- read_choice(tails, tail_families, "tails", sides = 2L)
  crossing <- read_choice(crossing, c("error", "sort"), "crossing")
  discrete <- read_flag(discrete, "discrete")
  written <- substitute(list(p = p, weights = weights, by = by))
  table <- find_dist_columns(x, p, weights, by, data, written, parent.frame())
  given <- unpack_object(table)
  if (missing(support) && !is.null(given$bounds)) support <- given$bounds
  groups <- read_groups_of(given)
  groups[c("discrete", "smooth")] <- list(discrete, read_flag(smooth, "smooth"))
  groups$support <- read_support(support, groups, discrete)
  overrides <- read_overrides(groups, adjust, resolution, masses, weight_type)
  groups[names(overrides)] <- overrides
  if (!is.null(given$life_table)) {
    tails[2L] <- sub("normal", "exponential", tails[2L], fixed = TRUE)
    groups <- arrange_censored(groups, given$life_table)
  } else if (is.null(groups$p)) {
    groups <- arrange_sample(groups)
    groups$own_tails <- as.double(tails != "normal")
  } else {
    groups <- arrange_quantiles(groups, crossing, is_typed = !is.null(table$p))
    if (groups$smooth) groups <- smooth_quantiles(groups)
  }
  labels <- dist_labels(groups$axis, groups$many, groups$names, discrete)
  form <- unclass(.Call(C_fit_distributions, groups, tails, labels))
  report_lack_of_data(form, groups)
  new_distributions(form, groups$keys)
}

tail_families <- c("normal", "exponential", "cauchy")

#' Smoothed quantiles are not whole, so counts are then fitted as any others
#'
#' @param data List from `arrange_quantiles()`.
#' @noRd
smooth_quantiles <- function(data) {
  smoothed <- .Call(C_smooth_quantiles, data)
  sizes <- diff(data$start)
  moved <- diff(c(0, cumsum(abs(smoothed - data$x)))[data$start + 1L]) / sizes
  fields <- inferred_fields(adjust = data$adjust)
  data$inferred <- rep(fields, data$count)
  data$inferred[names(data$inferred) == "smoothed_by"] <- moved
  data[c("x", "discrete")] <- list(smoothed, FALSE)
  data
}

#' @param dist List: the saved form, just fitted.
#' @param data List: what it was fitted to.
#' @noRd
report_lack_of_data <- function(dist, data) {
  empty <- which(lacks_data(dist))
  if (length(empty) == 0L) return(invisible())
  is_censored <- !is.null(data$at_risk)
  if (!dist$many) {
    stop_mqsi(if (is_censored) {
      "`x` has no event after its start, so it says nothing of when they come."
    } else if (is.null(data$p)) {
      "`x` has no values once NA and weights of zero are dropped."
    } else {
      "`x` and `p` have no points."
    })
  }
  shown <- if (is.null(dist$names)) empty else dist$names[empty]
  warn_mqsi(
    "No ", if (is_censored) "events" else "data", " for ",
    count_of(length(empty), "distribution"), " (",
    toString(shown, width = 60L), "); the answers there are NA."
  )
}
