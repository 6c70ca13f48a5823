# The one constructor of fits. docs/format.md describes what they hold.

#' @param fit List: the saved form.
#' @noRd
new_spline <- function(fit) {
  fit <- fit # A value, not a promise: nothing of the caller's may be saved.
  cache <- .Call(C_new_cache, fit) # nolint: object_usage_linter.
  # Saved fits carry this body, so every name in it belongs to the format.
  `class<-`(
    function(x, deriv = 0L) .Call(C_evaluate, fit, cache, x, deriv),
    c(fit$fitter, "mqsi_spline", "function")
  )
}

#' The fields of a saved fit that describe it
#'
#' @param fitter String: the name of the function that the user called.
#' @param method Named character vector: the choices to print.
#' @param shape String; see docs/format.md.
#' @param smoothness Integer: the continuous derivatives, barring repairs.
#' @param extrapolate Vector or list, as the user gave it.
#' @param points List from `read_points()`, for the class of y; or `NULL`.
#' @noRd
fit_kind <- function(fitter, method, shape, smoothness, extrapolate,
                     points = NULL) {
  extrapolate <- read_sides(extrapolate, "extrapolate")
  rules <- read_rules(extrapolate, fitter)
  list(
    fitter = fitter, method = method, shape = shape, smoothness = smoothness,
    extrapolate = rules,
    beyond = if (any(rules == "value")) {
      read_beyond(extrapolate, points$model$y_axis)
    }
  )
}

#' @param algorithm String: the name in a method's descriptor, in C.
#' @param points List from `read_points()`.
#' @param settings List of the settings that the descriptor names.
#' @param kind List from `fit_kind()`.
#' @param corners,rate_points As the user gave them to a fitter of points.
#' @noRd
fit_spline <- function(algorithm, points, settings, kind, corners = NULL,
                       rate_points = 2L) {
  if (!is.null(corners)) {
    points <- add_corners(points, corners, kind$extrapolate[1L] == "periodic")
  }
  if (!is.null(points[["log"]])) {
    check_log_fit(points, kind$extrapolate)
    kind$method[["log"]] <- paste(c("x", "y")[points$log], collapse = "")
  }
  if (!identical(rate_points, 2L)) {
    points$rate_points <- read_rate_points(rate_points, kind$extrapolate)
    kind$method <- c(kind$method, rate_points = if (any(rate_points != 2)) {
      paste(unique(points$rate_points), collapse = " and ")
    })
  }
  new_spline(.Call(C_fit, algorithm, points, settings, kind))
}

#' The checked contents of a fit
#'
#' @param f What the user gave as a fit.
#' @return A list of `fit` and `cache`.
#' @noRd
open_spline <- function(f) {
  if (missing(f)) refuse_missing(f = TRUE)
  if (!inherits(f, "mqsi_spline") || typeof(f) != "closure") {
    stop_mqsi("`f` must be a fit from mqsifun() or another fitter of mqsi.")
  }
  home <- environment(f)
  list(fit = .Call(C_check_fit, home$fit, home$cache), cache = home$cache)
}

#' Some curves of a fit, as a fit
#'
#' @param s List from `open_spline()`.
#' @param j Vector of whole numbers: the curves.
#' @param many Logical: whether the result gives matrices.
#' @param model List or `NULL`: the result's field of that name.
#' @noRd
pick_curves <- function(s, j, many, model = s$fit$model) {
  new_spline(.Call(C_pick_curves, s$fit, s$cache, as.integer(j), many, model))
}

#' @param fit List: the saved form.
#' @noRd
curve_count <- function(fit) {
  length(fit$start) - 1L
}

#' A result for each curve: a named list if there are many, else the one
#'
#' @param fit List: the saved form.
#' @param action Function of the saved form of one curve.
#' @noRd
per_curve <- function(fit, action) {
  as_curve_results(lapply(.Call(C_split_curves, fit), action), fit)
}

#' @param results List with an element a curve.
#' @param fit List: the saved form.
#' @noRd
as_curve_results <- function(results, fit) {
  if (fit$many) stats::setNames(results, curve_names(fit)) else results[[1L]]
}

#' A fresh copy, which the user may change in place
#'
#' @param fit List: the saved form.
#' @noRd
curve_names <- function(fit) {
  fit$names[seq_along(fit$names)]
}

knot_flags <- c(hidden = 1L, convex = 2L, concave = 4L, excused = 8L)

#' @param fit List: the saved form.
#' @param flag String: a name in `knot_flags`.
#' @return A logical vector with an element a knot.
#' @noRd
has_flag <- function(fit, flag) {
  if (is.null(fit$flags)) return(logical(length(fit$x)))
  bitwAnd(as.integer(fit$flags), knot_flags[[flag]]) > 0L
}
