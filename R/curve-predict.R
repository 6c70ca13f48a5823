#' Predictions, fitted values and residuals of a curve
#'
#' `predict()` evaluates a fitted curve for the rows of a data frame, and
#' `fitted()` does so for the original data. `as.data.frame()` returns the
#' points through which the curve passes.
#'
#' The right-hand side of the formula is applied to `newdata`, so for a fit of
#' `y ~ log(x)` you supply `x`. With `y ~ x | g`, each row uses the curve of its
#' own group. Parts of the formula that are not columns, such as `min(x)` or a
#' constant, keep the values that they had when the curve was fitted. Functions
#' are looked up where `predict()` is called.
#'
#' The results are on the scale of the formula's left-hand side, and derivatives
#' are with respect to its right-hand side.
#'
#' @param object A [fit][mqsi_spline].
#' @param x For `predict()`, a vector of points, as in `object(x)`; a data frame
#'   is treated as `newdata`. For `as.data.frame()`, a fit.
#' @param deriv Whole number: the order of the derivative.
#' @param newdata Data frame or list with the columns for the predictor and any
#'   groups. If the fit's data had no names, it must have a column `x` or only
#'   one column. If just one column is needed, it may be a vector.
#' @param paired Logical: whether to evaluate each of many curves at its own
#'   point, as in [spline_integral()]. The result is then a named vector.
#' @param type String. Only `"response"` is allowed, as there is no link
#'   function.
#' @param row.names,optional As in [as.data.frame()].
#' @param ... Not used.
#' @return
#' * `predict()` returns one value per row of `newdata`, or a matrix with one
#'   column per curve if the curves came from columns. A missing group gives
#'   `NA`, and an unknown group is an error. If no points are given, a grouped
#'   or smoothed fit is evaluated at its original rows, and any other at the
#'   sorted, distinct `x`.
#' * `fitted()` returns the values at the original rows, in their original
#'   order. They differ from `y` where it was missing, tied or smoothed. For
#'   bins, they are the averages.
#' * `residuals()` returns `y` minus the fitted values, unweighted.
#' * `as.data.frame()` returns one row per point, with the original column
#'   names. For many curves, the groups or a column `curve` come first. For
#'   bins, the columns are `from`, `to` and `average`.
#'
#' The last three leave out open-ended bins, which have no average.
#' @examples
#' f <- mqsifun(log(pressure) ~ temperature, data = pressure)
#' exp(predict(f, newdata = data.frame(temperature = c(150, 250))))
#'
#' g <- mqsifun(conc ~ Time | Subject, data = Theoph)
#' predict(g, newdata = data.frame(Subject = 1:3, Time = c(6, 6, 18)))
#' head(as.data.frame(g))
#'
#' head(fitted(mqsifun(Ozone ~ Day | Month, data = airquality)))
#' @export
predict.mqsi_spline <- function(object, x, deriv = 0L, newdata = NULL, ...,
                                paired = FALSE, type = "response") {
  if (...length() > 0L) refuse_predict_arguments(names(substitute(list(...))))
  if (!missing(type)) read_choice(type, "response", "type")
  fit <- open_spline(object)$fit
  paired <- !missing(paired) && read_paired(paired, fit)
  if (!missing(x)) {
    if (!is.null(newdata)) stop_mqsi("Give `x` or `newdata`, and not both.")
    if (!holds_columns(x)) return(predict_at(object, x, "x", deriv, paired))
    newdata <- x
  }
  if (!is.null(newdata)) {
    return(predict_rows(object, newdata, deriv, paired, parent.frame()))
  }
  if (paired) stop_mqsi("`paired` needs the points, as `x` or `newdata`.")
  has_own_rows <- !is.null(fit$model$groups) ||
    !is.null(about_fitter(fit)$limits)
  if (has_own_rows) return(on_own_rows(object, deriv))
  object(sort(unique(fit$x[data_knots(fit)])), deriv)
}

#' @param names Character vector or `NULL`: those of the unknown arguments.
#' @noRd
refuse_predict_arguments <- function(names) {
  names <- names[nzchar(names)]
  stop_mqsi(
    "predict() takes only `newdata` or the points `x`, `deriv` and `paired`",
    if (length(names) > 0L) paste0(", and not `", names[1L], "`"), ".",
    if (any(c("interval", "se.fit") %in% names)) {
      " Confidence limits need a fit from smoothfun()."
    }
  )
}

#' @inheritParams predict.mqsi_spline
#' @param name String: what to call `x`.
#' @noRd
predict_at <- function(object, x, name, deriv, paired) {
  if (!paired) return(object(x, deriv))
  fit <- open_spline(object)$fit
  at <- read_at(for_each_curve(x, name, fit), name, fit)
  refuse_extrapolation(at, name, fit, seq_along(at))
  by_curve(evaluate_rows(object, at, seq_along(at), deriv), fit)
}

#' @inheritParams predict.mqsi_spline
#' @param caller Environment in which to find the formula's functions.
#' @noRd
predict_rows <- function(object, newdata, deriv, paired, caller) {
  fit <- open_spline(object)$fit
  rows <- read_new_rows(fit, newdata, caller)
  if (is.null(rows$groups) && paired) {
    return(predict_at(object, rows$at, rows$name, deriv, paired))
  }
  at <- read_at(rows$at, rows$name, fit)
  curve <- if (!is.null(rows$groups)) match_groups(rows$groups, fit$model$keys)
  refuse_extrapolation(at, rows$name, fit, curve)
  if (is.null(curve)) return(object(at, deriv))
  evaluate_rows(object, at, curve, deriv)
}

#' @param fit List: the saved form.
#' @inheritParams predict_rows
#' @return A list of the `columns` of the new data, their points `at`, the
#'   `name` of those, and the values of any `groups`.
#' @noRd
read_new_rows <- function(fit, newdata, caller) {
  model <- fit$model
  if (isTRUE(model$mixed_predictors)) {
    warn_mqsi(
      "These curves were joined from fits whose formulas transform x ",
      "differently, so `newdata` is not transformed for each. Call predict() ",
      "on the separate fits, or pass transformed points as `x`."
    )
  }
  columns <- read_newdata(newdata, model)
  at <- evaluate_term(predictor_of(model), columns, caller)
  name <- c(model$labels, "newdata")[1L]
  rows <- list(columns = columns, at = at, name = name)
  if (is.null(model$groups)) return(rows)
  groups <- lapply(model$groups, evaluate_term, columns, caller)
  names(groups) <- names(model$keys)[seq_along(groups)]
  c(rows, list(groups = Map(read_group, groups, names(groups), length(at))))
}

#' @inheritParams predict.mqsi_spline
#' @param at Double vector.
#' @param curve Integer vector: the curve of each of those points.
#' @noRd
evaluate_rows <- function(object, at, curve, deriv) {
  object(numeric(), deriv) # This checks `deriv`.
  s <- open_spline(object)
  .Call(C_evaluate_rows, s$fit, s$cache, at, curve, deriv)
}
