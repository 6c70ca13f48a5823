#' Confidence and prediction limits of a smoothed curve
#'
#' For a fit from [smoothfun()], `predict()`, [spline_inverse()],
#' [spline_integral()] and [spline_extremes()] take an `interval`, and `plot()`
#' draws a band. For the limits of any other quantity, see [spline_draws()].
#'
#' `"confidence"` limits are for the true curve. They are pointwise and
#' Bayesian, like those of `mgcv::gam()`: their coverage is about `level` on
#' average over `x`, but lower at a sharp bend and higher elsewhere. Both limits
#' keep the direction and the bounds of the fit, but need not be convex or
#' concave. Beyond the data they widen with the uncertainty of the slope, up to
#' the bounds. They make no allowance for a bend that was not seen.
#'
#' The limits of derivatives, integrals and extremes are quantiles over 1,000
#' draws from the same posterior. These draws are the same at every call, and do
#' not touch R's random numbers. Limits always include the fit's own value.
#'
#' `"prediction"` limits are for one new observation, whose weight is by default
#' the mean weight of the data. If the fit has subjects, the observation is from
#' a new subject unless `newdata` names one. The limits stay within the bounds,
#' widened to include the data. For counts they are rounded to values that can
#' be observed.
#'
#' The interval of an inverse covers every `x` at which the band contains `y`.
#' Use `"confidence"` for the dose at which the mean response is `y`, and
#' `"prediction"` for the concentration of a sample that was measured as `y`. A
#' limit is infinite, or 0 on a log scale, if the band contains `y` all the way
#' out on that side. On a curve that turns, the interval surrounds the `"first"`
#' or `"last"` solution.
#'
#' @inheritParams predict.mqsi_spline
#' @param object A fit from [smoothfun()].
#' @param x Vector of points on the fit's axis; a data frame is taken as
#'   `newdata`. With neither, the rows of the data are used.
#' @param interval String: the kind of limits, if any.
#' @param level Number: their coverage.
#' @param se.fit Logical: whether to return standard errors too.
#' @param weights Numeric vector: the weight, trials or exposure of a new
#'   observation. Give one value, or one per point.
#' @param type String: only `"response"`, as there is no link function.
#' @return With an `interval`, a matrix with the columns `fit`, `lwr` and `upr`,
#'   as from [predict.lm()]; for an inverse on an axis of dates or times, a data
#'   frame. If every point is evaluated on many curves, the result is an array
#'   whose dimensions are the points, those three columns and the curves.
#'   [spline_extremes()] adds two columns for each of its own, such as
#'   `x_max_lwr` and `x_max_upr`.
#'
#'   With `se.fit = TRUE`, a list of that `fit`; `se.fit`, half the width of the
#'   limits that reach one standard error each way; and each curve's residual
#'   degrees of freedom `df` and `residual.scale`.
#' @examples
#' f <- smoothfun(density ~ conc, data = DNase[DNase$Run == 1, ])
#' predict(f, c(1, 5), interval = "confidence")
#' predict(f, c(1, 5), deriv = 1, interval = "confidence")
#' spline_inverse(f, c(0.5, 1.5), interval = "prediction", level = 0.9)
#'
#' # The area under a drug's mean concentration, and the time of its peak.
#' g <- smoothfun(conc ~ Time, data = Theoph, shape = "peak", subject = Subject)
#' spline_integral(g, 0, 24, interval = "confidence")
#' spline_extremes(g, interval = "confidence")
#' @name smooth_intervals
#' @export
predict.smoothfun <- function(object, x,
                              interval = c("none", "confidence", "prediction"),
                              level = 0.95,
                              se.fit = FALSE, # nolint: object_name_linter.
                              deriv = 0L, newdata = NULL, weights = NULL, ...,
                              paired = FALSE, type = "response") {
  if (...length() > 0L) refuse_predict_arguments(names(substitute(list(...))))
  read_choice(type, "response", "type")
  fit <- open_spline(object)$fit
  # ggplot2 passes a level with interval = "none".
  given <- c(
    level = !missing(level) && missing(interval), weights = !is.null(weights)
  )
  # Any other fit takes `deriv` third.
  if (is.numeric(interval)) {
    deriv <- interval
    interval <- "none"
  }
  wanted <- read_wanted_limits(
    fit, interval, level = level, weights = weights, given = given,
    kinds = c("none", "confidence", "prediction")
  )
  asked <- read_asked_points(
    fit, x, newdata, read_paired(paired, fit), parent.frame()
  )
  values <- smooth_values(object, asked, deriv)
  answer <- asked$arrange(values)
  if (!is.null(wanted)) {
    limits <- limits_at(object, asked, deriv, values, read_band(wanted, asked))
    answer <- bind_limits(answer, lapply(limits, asked$arrange))
  }
  if (!read_flag(se.fit, "se.fit")) return(answer)
  one_se <- limits_at(object, asked, deriv, values, list(level = NA))
  list(
    fit = answer, se.fit = asked$arrange((one_se$upr - one_se$lwr) / 2),
    df = from_smooths(fit$model$smooths, "residual_df"),
    residual.scale = stats::sigma(object)
  )
}

#' @rdname smooth_model
#' @export
fitted.smoothfun <- function(object, ...) {
  check_dots(...)
  predict.smoothfun(object)
}

#' Where a smooth is to be evaluated
#'
#' @param fit List: the saved form.
#' @param caller Environment in which to find the formula's functions.
#' @inheritParams predict.smoothfun
#' @return A list of the points `at`, and of the `curve` and the user's `row` of
#'   each; `arrange()`, which puts their results in the user's layout; and
#'   perhaps `terms()`, which takes a record's `data` and some rows, and gives
#'   their `covariates` and `subject`.
#' @noRd
read_asked_points <- function(fit, x, newdata, paired, caller) {
  if (!missing(x)) {
    if (!is.null(newdata)) stop_mqsi("Give `x` or `newdata`, and not both.")
    if (!holds_columns(x)) return(points_on_curves(fit, x, "x", paired))
    newdata <- x
  }
  if (!is.null(newdata)) return(points_of_newdata(fit, newdata, paired, caller))
  if (paired) stop_mqsi("`paired` needs the points, as `x` or `newdata`.")
  rows <- own_points(fit)
  list(
    at = rows$at, curve = rows$curve,
    row = if (is.null(rows$order)) sequence(diff(rows$start)) else rows$order,
    terms = function(data, rows) data,
    arrange = function(values) arrange_own_rows(values, rows, fit)
  )
}

#' @param name String: what to call `x`.
#' @inheritParams read_asked_points
#' @noRd
points_on_curves <- function(fit, x, name, paired) {
  curves <- seq_len(curve_count(fit))
  at <- c(read_at(if (paired) for_each_curve(x, name, fit) else x, name, fit))
  refuse_extrapolation(at, name, fit, if (paired) curves)
  check_request(3 * length(at) * if (paired) 1 else length(curves))
  if (paired) {
    arrange <- function(values) by_curve(values, fit)
    return(list(at = at, curve = curves, row = curves, arrange = arrange))
  }
  list(
    at = rep.int(at, length(curves)), curve = rep(curves, each = length(at)),
    row = rep.int(seq_along(at), length(curves)),
    arrange = function(values) as_curve_columns(values, fit)
  )
}

#' @inheritParams read_asked_points
#' @noRd
points_of_newdata <- function(fit, newdata, paired, caller) {
  rows <- read_new_rows(fit, newdata, caller)
  asked <- if (is.null(fit$model$groups)) {
    points_on_curves(fit, rows$at, rows$name, paired)
  } else {
    points_in_groups(fit, read_at(rows$at, rows$name, fit), rows)
  }
  c(asked, terms = function(data, own) {
    list(
      covariates = new_covariates(data$recipe, rows$columns, own, caller),
      subject = new_subjects(data, rows$columns, own, caller)
    )
  })
}

#' Each row goes to the curve of its group, or to each of that group's centiles
#'
#' @param at Double vector.
#' @param rows List from `read_new_rows()`.
#' @inheritParams read_asked_points
#' @noRd
points_in_groups <- function(fit, at, rows) {
  keys <- fit$model$keys[seq_along(rows$groups)]
  curve <- match_groups(rows$groups, keys)
  arrange <- identity
  if (length(keys) < length(fit$model$keys)) {
    tau <- from_smooths(fit$model$smooths, "tau")
    first <- match_groups(keys, keys)
    table <- matrix(NA_integer_, length(tau), length(unique(tau)))
    table[cbind(first, match(tau, unique(tau)))] <- seq_along(tau)
    curve <- c(table[curve, ])
    arrange <- function(values) centile_columns(values, unique(tau))
  }
  row <- rep_len(seq_along(at), length(curve))
  refuse_extrapolation(at[row], rows$name, fit, curve)
  list(at = at[row], curve = curve, row = row, arrange = arrange)
}

#' @param values Double vector, centile after centile.
#' @param tau Double vector.
#' @noRd
centile_columns <- function(values, tau) {
  matrix(values, ncol = length(tau), dimnames = list(NULL, centile_names(tau)))
}

#' As `in_row_order()`, with a column per centile if every group has them all
#'
#' @inheritParams in_row_order
#' @noRd
arrange_own_rows <- function(values, rows, fit) {
  values <- in_row_order(values, rows, fit)
  tau <- from_smooths(fit$model$smooths, "tau")
  if (is.null(rows$order) || length(tau) != curve_count(fit)) return(values)
  runs <- in_row_order(rep(tau, diff(rows$start)), rows, fit)
  runs <- rle(runs[!is.na(runs)])
  is_table <- length(runs$values) > 1L && length(unique(runs$lengths)) == 1L
  if (is_table) centile_columns(values, runs$values) else values
}

#' Calls a function on the points of each fitted curve
#'
#' @param fit List: the saved form.
#' @param asked List from `read_asked_points()`.
#' @param action Function of a curve's number, the positions of its points, and
#'   their terms from `adjust_rows()` or `NULL`. It returns a matrix with a
#'   column per point.
#' @param height Number of rows in that matrix.
#' @noRd
over_curves <- function(fit, asked, action, height = 2L) {
  result <- matrix(NA_real_, height, length(asked$at))
  curves <- seq_len(curve_count(fit))
  positions <- split_by(seq_along(asked$at), asked$curve, length(curves))
  for (j in curves[lengths(positions) > 0L & diff(fit$start) > 0L]) {
    own <- positions[[j]]
    smooth <- fit$model$smooths[[j]]
    terms <- if (!is.null(smooth$effects) && !is.null(asked$terms)) {
      adjust_rows(smooth, asked$terms(smooth$data, asked$row[own]))
    }
    result[, own] <- action(j, own, terms)
  }
  result
}

#' @param values Double vector or matrix with a column per point.
#' @param terms List from `adjust_rows()`, or `NULL`.
#' @param deriv Whole number: the order of the derivative.
#' @inheritParams over_curves
#' @noRd
add_adjustment <- function(values, terms, deriv, fit) {
  if (is.null(terms)) return(values)
  each <- if (is.matrix(values)) nrow(values) else 1L
  adjustment <- rep(terms$adjustment, each = each)
  if (!is.null(fit$log_y)) return(values * exp(adjustment))
  values + (deriv == 0L) * adjustment
}

#' @param f A fit from `smoothfun()`.
#' @inheritParams add_adjustment
#' @inheritParams over_curves
#' @noRd
smooth_values <- function(f, asked, deriv) {
  fit <- open_spline(f)$fit
  values <- if (curve_count(fit) == 1L && !anyNA(asked$curve)) {
    c(f(asked$at, deriv))
  } else {
    evaluate_rows(f, asked$at, asked$curve, deriv)
  }
  has_effects <- lengths(lapply(fit$model$smooths, `[[`, "effects")) > 0L
  if (is.null(asked$terms) || !any(has_effects)) return(values)
  c(over_curves(fit, asked, function(j, own, terms) {
    add_adjustment(values[own], terms, deriv, fit)
  }, 1L))
}
