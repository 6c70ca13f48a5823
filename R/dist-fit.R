#' A smooth distribution from quantiles, a sample or censored data
#'
#' Estimates a distribution with a smooth density, or one for each of many
#' groups. Use the result with [dmqsi()], [pmqsi()], [qmqsi()] and [rmqsi()],
#' score it with [dist_crps()], or mix several with [dist_pool()]. Its CDF is a
#' monotone quintic spline.
#'
#' @section Which arguments apply:
#' `support`, `tails` and `discrete` apply to every kind of input, except that a
#' histogram cannot be discrete. The other arguments apply as follows. Giving
#' one that does not apply causes a warning or an error.
#'
#' | Argument | Quantiles | Sample or `Surv` | Curve or table | Histogram |
#' | --- | --- | --- | --- | --- |
#' | `p`, `crossing`, `smooth` | yes | no | no | no |
#' | `by`, `data` | yes | yes | no | no |
#' | `weights` | no | yes | no | no |
#' | `weight_type` | no | with `weights` | yes | `"frequency"` |
#' | `resolution`, `masses` | no | yes | yes | no |
#' | `adjust` | with `smooth` | yes | yes | yes |
#'
#' "Curve or table" stands for the result of `survfit()`, `table()` or `ecdf()`.
#'
#' @section From quantiles:
#' If `p` is given, `x` holds quantiles, in any order, and the fit reproduces
#' them exactly. The density follows the histogram whose breaks are the
#' quantiles. It has no mode or gap that the histogram lacks, apart from a
#' slight ripple where a run of equal bins meets a step. Exact quantiles of a
#' smooth distribution recover its density closely.
#'
#' * A repeated quantile is a point mass. Quantiles that differ only by
#'   floating-point rounding count as repeated. If the outermost quantile is
#'   repeated, or lies on a bound of `support`, it becomes a bound and takes all
#'   the probability beyond it.
#' * Two quantiles with the same `p` enclose an interval with no probability. If
#'   every `p` is repeated, a warning asks whether `by` is missing.
#' * A quantile with a `p` of 0 or 1 is a bound, and may be infinite.
#'
#' Use `smooth = TRUE` if the quantiles contain errors, as when they are rounded
#' or come from a simulation. They are then smoothed towards a normal or shifted
#' log-normal shape, and the fit passes through the smoothed values. This
#' removes steps and small modes from the density. Repeated quantiles then make
#' a point mass only if they lie on a bound of `support`, or if they are the
#' lowest quantiles and equal 0.
#'
#' @section From a sample:
#' If `p` is not given, `x` is a sample. Its log density is estimated by a cubic
#' spline with a roughness penalty (Silverman 1986), and the amount of smoothing
#' is estimated from the data. This is done on several transformed scales, which
#' suit normal, skewed, long-tailed and bounded data. The results are averaged
#' with mixtures of two normal distributions, according to how well each fits.
#' The mean is kept within about one standard error of the sample mean. If the
#' variable has a known bound, give it in `support`, because a small sample
#' cannot reveal one.
#'
#' The fit infers why values are repeated and what the weights mean. `print()`
#' shows what it decided, and you can override each decision. Values count as
#' repeated if their difference is hundreds of times smaller than the gaps
#' around them.
#'
#' * **Rounding** (`resolution`). Repeated values that are evenly spaced are
#'   taken as rounded, so that each stands for an interval. The step may change
#'   along the sample. Heaps, which are excess counts on round numbers such as
#'   ages 40 and 45, are smoothed out. A step that you give applies to every
#'   value.
#' * **Copies.** Repeats that rounding does not explain, as in a bootstrap
#'   sample or repeated measures, lower the effective sample size. With
#'   `resolution = 0`, no repeat is put down to rounding.
#' * **Point masses** (`masses`). A value is a point mass if it is repeated on a
#'   bound of `support`, or far more often than rounding and copying explain, or
#'   if the sample consists of repeats of only one or two values. A mass on the
#'   least or greatest value, such as exact zeros or a ceiling at which larger
#'   values were recorded, also bounds the distribution. In rounded data, a mass
#'   takes only the repeats in excess of those that rounding would give.
#' * **Weights** (`weight_type`). Weights are taken as frequencies if `x` lists
#'   each value of an evenly spaced grid once, as a table does. Whole numbers
#'   are also frequencies if at least 10% of them equal 1, or if `x` has fewer
#'   than ten values and lists each once. Frequencies given as proportions are
#'   scaled so that the smallest is one observation. Any other weights are
#'   sampling weights, and the effective sample size is Kish's, `sum(weights)^2
#'   / sum(weights^2)`.
#'
#' @section From censored data:
#' `x` may be a `survival::Surv()` object of type `"right"`, `"left"`,
#' `"interval"`, `"interval2"` or `"counting"`. It can therefore hold follow-up
#' times, with or without delayed entry; measurements below a detection limit;
#' or the results of one or more inspections. Exact and censored values may be
#' mixed, and intervals may overlap. Censoring is assumed to be independent of
#' the values. The log [hazard][hmqsi] is estimated by a penalised spline, and
#' rounding, point masses and weights are inferred as for a sample. If nothing
#' is censored and nobody enters late, the fit is that of a plain sample.
#'
#' * **The origin.** The distribution starts at the lower bound of `support`,
#'   the first entry or `start.time`, whichever is latest. Without those it
#'   starts at 0, unless some value must be negative. For values that could be
#'   negative, such as log concentrations, give a low bound in `support`. Events
#'   at the origin are a point mass.
#' * **Rounded times.** If any time is right-censored or enters late, times on a
#'   grid are taken as rounded up, so that an event in month 3 occurred between
#'   2 and 3. The fit then agrees with the Kaplan-Meier curve at those times.
#'   Otherwise they are rounded to the nearest step, as in a plain sample, which
#'   puts them half a step later. Each group decides for itself, and `print()`
#'   shows the result. If the step is coarse enough to matter, give each event
#'   as an interval.
#' * **Beyond the data.** After the last event the hazard is assumed to stay
#'   constant. The mean and high quantiles may depend on that assumption, so
#'   `print()` and `summary()` show how much probability lies beyond the
#'   follow-up, and mark the quantiles there. `mean(dist, rmean = )` gives the
#'   restricted mean. The shape below the lowest detection limit is also an
#'   extrapolation.
#'
#' `x` may also be the result of `survival::survfit()`, which gives one
#' distribution per stratum and per curve of a Cox model. Prefer the `Surv`
#' object if you have it. A curve does not record the times of entry, the
#' weights of single rows, or the ends of censoring intervals, so these are
#' approximated.
#'
#' @section From other objects:
#' If `p` is not given, `x` may also be:
#'
#' * the result of [stats::quantile()], or a matrix of such columns, whose names
#'   give `p`;
#' * a [histogram][graphics::hist()], a [table()] of counts or an
#'   [stats::ecdf()], which is read as the sample that it summarises;
#' * a list of samples, of `Surv` objects or of results of `quantile()`, which
#'   gives one distribution per element;
#' * a quantile regression or a table of quantiles; see [mqsidist-tables].
#'
#' @section Tails:
#' Beyond the outermost quantile, the distribution has the tail of a normal,
#' exponential or Cauchy distribution, whose scale comes from the outer
#' quantiles. A distant bound changes that tail only close to the bound. A bound
#' close to the outermost quantile is fitted like one more quantile, at
#' probability 0 or 1.
#'
#' For a sample, the default `"normal"` means that the tail is estimated
#' together with the density, and `print()` calls it a fitted tail. An
#' exponential or Cauchy tail starts at the outermost value instead. For
#' censored data, the right tail starts at the last event and is exponential by
#' default.
#'
#' @section Counts:
#' With `discrete = TRUE`, the result is a distribution on the whole numbers,
#' obtained by rounding a continuous one. `x` must then hold whole numbers.
#' Quantiles are still reproduced exactly. Quantiles of counts are often tied,
#' so a repeated outermost quantile is a bound only if it is the lowest and
#' equals 0. A sample whose least value is 0 is bounded there.
#'
#' @section Many distributions:
#' A matrix or data frame `x`, with one row per element of `p`, gives one
#' distribution per column, and `by` gives one per group. The result [is a
#' vector][mqsidist-many], and every function answers for all its members. A
#' group with no data gives `NA`, with a warning.
#'
#' @param x Numeric or [time][mqsi-input] vector of quantiles or of sampled
#'   values, from which `NA` are dropped. It may also be a matrix or data frame
#'   of quantiles, a [formula][mqsidist-tables], or one of the objects described
#'   below.
#' @param p Numeric vector of the probabilities of `x` or of its rows, or
#'   `NULL`.
#' @param support Numeric or time vector: the lower and the upper bound.
#' @param tails Character vector: `"normal"`, `"exponential"` or `"cauchy"`, or
#'   two of these for the left and the right tail.
#' @param weights Numeric vector of weights for a sample, or `NULL`.
#' @param by Vector or factor with the group of each element of `x`, a list of
#'   such vectors, or `NULL`.
#' @param discrete Logical: whether the distribution is on the whole numbers.
#' @param crossing String: what to do if the quantiles fall as `p` rises.
#'   `"error"` stops, and `"sort"` puts them in order.
#' @param data Data frame that holds the variables of a formula, or `NULL`.
#' @param smooth Logical: whether to smooth the quantiles instead of reproducing
#'   them exactly.
#' @param adjust Number from 0.01 to 100 that multiplies the width of the
#'   smoothing, as in [stats::density()].
#' @param resolution Number or duration: the step to which a sample was rounded,
#'   0 if it is exact, or `NULL` to infer it.
#' @param masses Numeric or time vector: the values of a sample that are point
#'   masses, `numeric()` for none, or `NULL` to infer them.
#' @param weight_type String: `"frequency"` if `weights` count observations,
#'   `"sampling"` if only their ratios matter, or `"auto"` to infer which.
#' @param ... Any other argument is an error.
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
#'
#' # Ozone, if values up to 20 had been below the detection limit
#' ozone <- na.omit(airquality$Ozone)
#' mean(mqsidist(survival::Surv(pmax(ozone, 20), ozone > 20, type = "left")))
#' @export
mqsidist <- function(x, p = NULL, support = c(-Inf, Inf), tails = "normal",
                     weights = NULL, by = NULL, discrete = FALSE,
                     crossing = c("error", "sort"), data = NULL,
                     smooth = FALSE, adjust = 1, resolution = NULL,
                     masses = NULL,
                     weight_type = c("auto", "frequency", "sampling"), ...) {
  if (...length() > 0L) refuse_arguments(...)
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
  groups$exact <- given$exact
  if (!is.null(given$censored)) groups$row <- seq_along(groups$x)
  groups$support <- read_support(support, groups, discrete)
  overrides <- read_overrides(groups, adjust, resolution, masses, weight_type)
  groups[names(overrides)] <- overrides
  if (is.null(groups$p)) {
    warn_ignored(c(crossing = crossing == "sort"), "`x` holds no quantiles")
    groups <- arrange_sample(groups)
    groups <- add_censoring(groups, given$censored)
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

#' Smoothed quantiles of counts are not whole, so they are fitted as continuous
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
  is_censored <- !is.null(data$censored)
  high <- data$censored$high
  is_range <- data$censored$low < high & high < Inf
  if (!dist$many) {
    stop_mqsi(if (length(is_range) > 0L && all(is_range)) {
      "Every value of `x` is left-censored, so there is nothing to estimate."
    } else if (is_censored) {
      "`x` has no event after its start, so there is nothing to estimate."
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
    toString(shown, width = 60L), "); their results are NA.",
    if (any(is_range)) " Left-censored values alone do not count as events."
  )
}
