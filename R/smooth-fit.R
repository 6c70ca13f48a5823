#' Smooth noisy data under a shape constraint
#'
#' Fits a smooth curve that rises, falls, bends one way or has a single peak.
#' The amount of smoothing is estimated from the data. The result is a fit like
#' any other, with an exact inverse, integral and derivatives, and each of these
#' has [confidence limits][smooth_intervals].
#'
#' The curve is a cubic spline with two continuous derivatives. Penalised
#' splines are fitted on 26 versions of the x axis (plain, by rank, logarithmic
#' from either end, and stretched about a step), each with many amounts of
#' smoothing. They are averaged by their marginal likelihood. The fit is the
#' curve of the wanted shape that is nearest to this average, where distance is
#' measured with the posterior covariance. Because nothing is selected, a small
#' change in the data moves the fit only a little. The spline has 32 pieces, or
#' up to 256 if there are many precise points.
#'
#' The shape and the bounds hold despite rounding.
#' [summary()][summary.smoothfun] tells you if the data contradict them, and
#' checks the assumptions about the noise.
#'
#' @section Families:
#' The curve is the mean of `y` itself, with no link function.
#'
#' * `"gaussian"`: the variance of a point is inversely proportional to its
#'   weight.
#' * `"binomial"`: `y` is 0 or 1, a logical, a factor whose second level is a
#'   success, `cbind(successes, failures)`, or a proportion with its trials as
#'   `weights`. If every `y` is 0 or 1, whole weights count repeated rows. The
#'   curve stays at least half an event, out of all the trials, from 0 and 1.
#' * `"poisson"`: `y` is a count, or a rate with its exposure as `weights`. The
#'   curve is never negative.
#'
#' If counts are overdispersed, the dispersion is estimated and the limits
#' widen. It is never taken to be below 1, unless `y * weights` is not whole or
#' the family is `"quasibinomial"` or `"quasipoisson"`. `print()` shows the
#' family that was used.
#'
#' @section Outliers, unequal spread, centiles and other terms:
#' These options need the gaussian family. They combine with each other and with
#' every shape, and each group is fitted on its own.
#'
#' * `robust = TRUE` takes the noise to follow Student's t distribution with 4
#'   degrees of freedom, so that outliers have little influence.
#'   [weights()][smooth_model] shows how much each point counted, and `plot()`
#'   marks the outliers with crosses. It needs 5 points, and withstands up to
#'   about a quarter of outliers. It may follow a run of consecutive outliers.
#'   A lone point at either end of `x` is ambiguous: it counts as an outlier if
#'   it is far off the trend of many points, and otherwise as a bend.
#' * `variance = "varying"` estimates the standard deviation of the noise as a
#'   smooth function of `x`. All limits use it, and `sigma(f, x)` returns it. It
#'   needs 10 points.
#' * `tau` gives one curve per centile. Each is the mean plus the varying
#'   standard deviation times a quantile of the standardised residuals. This
#'   assumes that the distribution of the noise changes along `x` only in its
#'   scale. The curves have the shape and do not cross. By default they are
#'   level beyond the data, where straight lines could cross.
#' * `covariates` adds linear terms and factors, as in [lm()], and `subject`
#'   gives each subject a random intercept. `f(x)` is then the curve for average
#'   covariates and a typical subject, while `fitted()`, `residuals()` and
#'   `predict(newdata = )` use the values in each row. The shape and the bounds
#'   apply to `f(x)`. `summary()` has the table of coefficients. Centiles
#'   describe all subjects together, and leave out the intercepts.
#'
#' For several smooth terms, random slopes or a link function, use the packages
#' mgcv or scam.
#'
#' @section Limitations:
#' Noise that is correlated along `x`, as in many time series, is fitted as if
#' it were signal; set `df` to prevent that. Several sharp steps in one curve
#' are smoothed more than a single step would be.
#'
#' Values of `x` count as replicates if they are far closer to each other than
#' to their neighbours, or within 1e-12 of the range. So doses over more than
#' ten decades need `log = "x"`, and probabilities that crowd at 0 and 1 need
#' [qlogis()]. If a third of the points are meant to share one `x`, make it
#' exactly the same. A curve that may turn can swing far within a gap that is
#' thousands of times as wide as the rest of the data; give `bounds`.
#'
#' @param x,y Numeric vectors, or any other [form of points][mqsi-input], such
#'   as a formula `y ~ x` or `y ~ x | group`. Repeated `x` are replicates. Rows
#'   with `NA` are dropped. A curve needs three points, at two or more `x`; a
#'   group that has too few gives `NA`, with a warning.
#' @param shape Character vector: `"increasing"` or `"decreasing"`, `"convex"`
#'   or `"concave"`, or one of each; or `"peak"`, `"trough"` or `"none"`.
#'   `"monotone"` takes for each curve the direction that fits better, which
#'   `print()` shows.
#' @param weights Numeric vector of weights that are not negative, or a column
#'   of `data`; or `NULL`.
#' @param family String: `"gaussian"`, `"binomial"` or `"poisson"`. A [family]
#'   object stands for its name.
#' @param bounds Numeric vector: the least and the greatest value of the curve.
#' @param df Number, from 2 to the number of distinct `x`: the effective degrees
#'   of freedom before the shape is imposed, as in [stats::smooth.spline()]. A
#'   straight line has 2. With `NULL` the data decide.
#' @param extrapolate Strings or numbers: the rule beyond the data, as in
#'   [mqsifun()]. By default the curve continues in a straight line, which keeps
#'   its shape. On a side where that line would reach a bound it stays level
#'   instead, even if it is then not convex or concave there. A rule that you
#'   give is followed even if it breaks the shape or a bound.
#' @param log String: `"x"`, `"y"` or `"xy"` to smooth on log scales, while
#'   points and results stay in the data's own units. Convex and concave then
#'   refer to those scales. With `"y"`, which needs the gaussian family, the
#'   curve is a geometric mean, and `sigma()` and the coefficients of covariates
#'   are on the log scale.
#' @param data Data frame for the formulas, `weights` and `subject`; or `NULL`.
#' @param variance String: whether the variance of the noise is `"constant"` or
#'   `"varying"` along `x`.
#' @param robust Logical: whether to resist outliers.
#' @param tau Numeric vector of probabilities, or `NULL` for the mean.
#' @param covariates One-sided formula, such as `~ age + sex`; or `NULL`.
#' @param subject Vector that says which subject each row belongs to, or a
#'   column of `data`; or `NULL`.
#' @param through Matrix or data frame with two columns: the x and y of up to 16
#'   points that the curve must pass through exactly. They may lie beyond the
#'   data. Columns that are named as in the formula may be in either order.
#' @param ... Not used. An argument of another function gets an error that says
#'   what to use instead.
#' @return A [fit][mqsi_spline]: a function `f(x, deriv = 0L)`.
#' @seealso [smooth_intervals], [spline_draws()], [summary.smoothfun()],
#'   [smooth_model], `vignette("smoothing", package = "mqsi")`
#' @examples
#' f <- smoothfun(dist ~ speed, data = cars)
#' plot(f)
#' summary(f)
#' predict(f, newdata = data.frame(speed = c(10, 20)), interval = "confidence")
#'
#' # A standard curve for each run of an assay, read backwards.
#' runs <- smoothfun(density ~ conc | Run, data = DNase, shape = "increasing")
#' spline_inverse(runs[["1"]], 1, interval = "prediction")
#'
#' plot(smoothfun(conc ~ Time, data = Theoph, shape = "peak"))
#' plot(smoothfun(am ~ wt, data = mtcars, family = "binomial"))
#' plot(smoothfun(dist ~ speed, data = cars, through = cbind(0, 0)))
#'
#' # A growth chart, and the effect of diet in repeated measures.
#' plot(smoothfun(weight ~ Time, data = ChickWeight, tau = c(0.1, 0.5, 0.9)))
#' summary(smoothfun(
#'   weight ~ Time, data = ChickWeight, log = "y",
#'   covariates = ~Diet, subject = Chick
#' ))
#' @export
smoothfun <- function(x, y = NULL, shape = "monotone", weights = NULL,
                      family = c("gaussian", "binomial", "poisson"),
                      bounds = c(-Inf, Inf), df = NULL, extrapolate, ...,
                      data = NULL, log = "",
                      variance = c("constant", "varying"), robust = FALSE,
                      tau = NULL, covariates = NULL, subject = NULL,
                      through = NULL) {
  if (...length() > 0L) refuse_arguments(...)
  pair <- find_pair(x, y, data, substitute(y), replace(
    curve_grammar, "more_predictors",
    " To adjust for a variable, pass it in `covariates`."
  ))
  caller <- parent.frame()
  rows <- NROW(pair$y)
  columns <- list(
    weights = read_column(
      weights, substitute(weights), "weights", pair$data, caller
    ),
    covariates = read_covariates(covariates, pair$data, rows),
    subject = read_subject(
      subject, substitute(subject), pair$data, caller, rows
    )
  )
  fit_smooth(pair, columns, list(
    shape = shape, family = family, bounds = bounds, df = df,
    extrapolate = if (!missing(extrapolate)) extrapolate, log = log,
    variance = variance, robust = robust, tau = tau, through = through
  ))
}

#' @param pair List from `find_pair()`.
#' @param columns List of the `weights`, and of the `covariates` and `subject`
#'   as they were read.
#' @param options List of the other arguments, as the user gave them.
#' @noRd
fit_smooth <- function(pair, columns, options) {
  options$family <- read_family(options$family)
  points <- read_scatter(
    pair, columns$weights, options$family, read_log(options$log)
  )
  settings <- read_smooth_settings(options, points)
  sets <- lapply(seq_along(points$start[-1L]), curve_set, points, columns)
  smooths <- smooth_sets(sets, points, settings, options)
  points <- repeat_for_centiles(points, settings$tau)
  rule <- options$extrapolate
  if (is.null(rule)) rule <- if (is.null(settings$tau)) "linear" else "constant"
  is_quasi <- settings$family != "gaussian" && !settings$are_counts
  method <- c(
    shape = settings$name,
    family = paste0(if (is_quasi) "quasi", settings$family),
    variance = if (settings$spread_varies) "varying",
    robust = if (settings$robust) "TRUE"
  )
  kind <- fit_kind("smoothfun", method, "monotone", 2L, rule, points)
  is_bounded <- is.null(options$extrapolate) && any(is.finite(settings$bounds))
  if (is_bounded) kind$bounds <- rep(settings$bounds, length(smooths))
  points$model$smooths <- smooths
  spline_of_smooths(smooths, kind, points)
}

#' The data of one curve
#'
#' @param j Whole number: the curve.
#' @param points List from `read_scatter()`.
#' @inheritParams fit_smooth
#' @return A list of `x`, `y` and the rest of what docs/format.md calls `data`.
#' @noRd
curve_set <- function(j, points, columns) {
  own <- points$start[j] + seq_len(points$start[j + 1L] - points$start[j])
  set <- list(x = points$x, y = points$y, weights = points$weights)
  if (length(points$start) > 2L) set <- subset_each(set, own)
  if (is.null(columns$covariates) && is.null(columns$subject)) return(set)
  rows <- if (is.null(points$order)) seq_along(own) else points$order[own]
  c(set, terms_of_set(set, columns, rows))
}

#' @param set List from `curve_set()`.
#' @return A logical vector: whether each point takes part in the fit.
#' @noRd
is_used <- function(set) {
  used <- !is.na(set$x) & !is.na(set$y)
  if (!is.null(set$weights)) used <- used & (set$weights > 0) %in% TRUE
  if (!is.null(set$covariates)) used <- used & !is.na(colSums(set$covariates))
  if (!is.null(set$subject)) used <- used & !is.na(set$subject)
  used
}

#' @param sets List of lists from `curve_set()`.
#' @param settings List from `read_smooth_settings()`.
#' @inheritParams curve_set
#' @inheritParams fit_smooth
#' @return A list with one record per curve; see docs/format.md.
#' @noRd
smooth_sets <- function(sets, points, settings, options) {
  fewest <- fewest_points(settings, sets[[1L]])
  is_short <- vapply(seq_along(sets), function(j) {
    lacks_points(sets[[j]], fewest, settings, points, j)
  }, NA)
  log <- points$log
  given <- lapply(sets, set_on_model_scale, log)
  given[is_short] <- list(list(x = double(), y = double()))
  smooths <- .Call(C_smooth, given, on_model_scale(settings, log))
  each <- max(length(settings$tau), 1L)
  first <- seq.int(1L, by = each, length.out = length(sets))
  report_missing_smooths(smooths[first], sets, fewest, points)
  if (settings$df > 0) refuse_wild_fits(smooths[first], settings$df, points)
  ranks <- if (is.null(settings$tau)) 1L else rank(settings$tau)
  Map(function(smooth, set, tau) {
    if (!is.null(log)) smooth <- exact_ranges(smooth, set, settings, log)
    smooth[c("bounds", "settings", "options", "data")] <- list(
      settings$bounds, settings, options, set[-(1:2)]
    )
    smooth$through <- settings$through
    smooth$tau <- settings$tau[tau]
    smooth
  }, smooths[rep(first - 1L, each = each) + ranks], rep(sets, each = each),
  seq_len(each))
}

#' The settings as C takes them; a bound of 0 or less has no log
#'
#' @inheritParams smooth_sets
#' @param log Logical vector from `read_log()`, or `NULL`.
#' @noRd
on_model_scale <- function(settings, log) {
  if (!is.null(settings$tau)) settings$tau <- sort(settings$tau)
  if (is.null(log)) return(settings)
  if (log[2L]) settings$bounds <- base::log(pmax(settings$bounds, 0))
  if (!is.null(settings$through)) {
    settings$through[, log] <- base::log(settings$through[, log])
  }
  settings
}

#' @inheritParams is_used
#' @inheritParams on_model_scale
#' @noRd
set_on_model_scale <- function(set, log) {
  for (name in c("x", "y")[log]) set[[name]] <- base::log(pmax(set[[name]], 0))
  if (is.null(set$covariates) && is.null(set$subject)) return(set)
  set$y[!is_used(set)] <- NA
  set$covariates <- standardise(set$covariates, set)
  if (anyNA(set$subject)) set$subject[is.na(set$subject)] <- 1L
  set
}

#' Puts the ranges of a record in the user's units; exp() would not be exact
#'
#' @param smooth List: a record from C.
#' @inheritParams is_used
#' @inheritParams on_model_scale
#' @noRd
exact_ranges <- function(smooth, set, settings, log) {
  for (k in which(log & length(smooth$coef) > 0L)) {
    values <- c(set[[k]][is_used(set)], settings$through[, k])
    smooth[[c("x_range", "y_range")[k]]] <- range(values)
  }
  smooth
}

#' Gives each curve's rows, name and groups to each of its centiles
#'
#' @inheritParams curve_set
#' @param tau Double vector, or `NULL`.
#' @noRd
repeat_for_centiles <- function(points, tau) {
  if (length(tau) < 2L) return(points)
  curve <- rep(seq_along(points$start[-1L]), each = length(tau))
  rows <- points$model$rows
  points$model$rows <- pick_rows(replace(rows, "order", list(NULL)), curve)
  if (!is.null(rows$order)) {
    sizes <- diff(rows$start)[curve]
    before <- rep(rep_len(seq_along(tau) - 1L, length(curve)), sizes)
    points$model$rows$count <- rows$count * length(tau)
    points$model$rows$order <- before * rows$count +
      rows$order[sequence(sizes, rows$start[curve] + 1L)]
    keys <- subset_each(points$model$keys, curve)
    points$model$keys <- c(keys, list(tau = rep_len(tau, length(curve))))
  }
  names <- centile_names(tau)
  if (points$many) names <- paste(name_curve(points, curve), names)
  replace(points, c("many", "names"), list(TRUE, names))
}

#' @inheritParams repeat_for_centiles
#' @noRd
centile_names <- function(tau) paste0(signif(100 * tau, 12L), "%")

#' Turns records into a fit of monotone cubic pieces
#'
#' @param smooths List of records. The `coef` may be those of several curves.
#' @param kind List from `fit_kind()`.
#' @param points List of `log` and of more fields of the saved form.
#' @param runs_to_bounds Logical: whether the curves follow their tangents
#'   beyond the data until they meet a bound.
#' @noRd
spline_of_smooths <- function(smooths, kind, points, runs_to_bounds = FALSE) {
  knots <- lapply(smooths, function(smooth) {
    .Call(C_smooth_knots, smooth, points$log, runs_to_bounds)
  })
  part <- function(name) from_smooths(knots, name)
  points[c("x", "y", "start")] <- list(
    part("x"), part("y"), c(0L, cumsum(part("count")))
  )
  kind$flags <- part("flags")
  fit_spline("smooth pieces", points, list(rise = part("rise")), kind)
}

#' @inheritParams spline_of_smooths
#' @param name String: an element of each record.
#' @noRd
from_smooths <- function(smooths, name) {
  unlist(lapply(smooths, `[[`, name))
}

#' @param fit List: the saved form.
#' @return The log scales, as from `read_log()`.
#' @noRd
own_logs <- function(fit) {
  log <- c(!is.null(fit$log_x), !is.null(fit$log_y))
  if (any(log)) log
}

#' @inheritParams own_logs
#' @noRd
describe_smooth_choices <- function(fit) {
  smooths <- Filter(function(s) length(s$coef) > 0L, fit$model$smooths)
  if (length(smooths) == 0L) return(NULL)
  orders <- table(from_smooths(smooths, "order"))
  first <- smooths[[1L]]
  tau <- unique(from_smooths(smooths, "tau"))
  c(
    if (grepl("monotone", fit$method[["shape"]], fixed = TRUE)) {
      paste("Direction, chosen from the data:", toString(paste0(
        names(orders), if (length(orders) > 1L) paste0(" (", orders, ")")
      )))
    },
    if (any(is.finite(first$bounds))) {
      paste0(
        describe_bounds(first$bounds),
        if (!is.null(fit$bounds)) "; level where a line would reach one"
      )
    },
    if (!is.null(first$through)) {
      paste("Through:", toString(paste0(
        "(", format_on_axis(first$through[, 1L], fit$axis), ", ",
        format_on_axis(first$through[, 2L], fit$model$y_axis), ")"
      )))
    },
    if (length(tau) > 0L) paste("Centiles:", toString(centile_names(tau))),
    describe_terms(first$data)
  )
}

about_smoothfun <- list(
  title = "Smoothing spline", choices = describe_smooth_choices,
  per_curve = "smooths",
  limits = list(
    integral = limits_of_integral, extremes = limits_of_extremes,
    inverse = limits_of_inverse
  )
)
