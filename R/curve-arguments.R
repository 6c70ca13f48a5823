# The arguments of queries: points, limits and levels on the axes of a fit.

#' Queries and limits on the x axis of a fit
#'
#' @inheritParams read_numbers
#' @param fit List: the saved form.
#' @noRd
read_at <- function(value, name, fit) {
  if (!is.object(value) && !is.character(value)) {
    return(stored_numbers(value, name))
  }
  at <- read_positions(value, name, fit$axis)
  if (is.null(fit$axis)) {
    if (!is.null(axis_of(value))) warn_if_outside(at, value, name, fit$x)
  } else if (counts_years(fit$axis) && !is.null(axis_of(value))) {
    at <- snap_to_months(at, fit$x)
  }
  at
}

#' Warns if a time lies outside a numeric axis, which suggests the wrong unit
#'
#' @param at Double vector: the numbers of `value`.
#' @inheritParams read_numbers
#' @param knots Double vector.
#' @noRd
warn_if_outside <- function(at, value, name, knots) {
  if (length(knots) == 0L) return(invisible())
  outside <- which(is.finite(at) & (at < min(knots) | at > max(knots)))
  if (length(outside) == 0L) return(invisible())
  warn_mqsi(
    "`", name, "` is of class ", class(value)[1L], ", but the fit's axis is ",
    "bare numbers, from ", format(min(knots)), " to ", format(max(knots)),
    ". Position ", outside[1L], " was read as ", format(at[outside[1L]]),
    ", outside them."
  )
}

#' Values of y, or of one of its derivatives, to be reached
#'
#' @inheritParams read_at
#' @param deriv Whole number: the order of the derivative.
#' @noRd
read_levels <- function(value, name, fit, deriv = 0L) {
  read_positions(value, name, if (isTRUE(deriv == 0L)) fit$model$y_axis)
}

#' Called from C for any query that is not a bare double
#'
#' @param x Any vector.
#' @param fit List: the saved form.
#' @noRd
read_query <- function(x, fit) {
  read_at(x, "x", fit)
}

#' @param lower,upper As the user gave them, or missing.
#' @param fit List: the saved form.
#' @param paired Logical: whether each curve has limits of its own.
#' @return A list of those that were given, as double vectors.
#' @noRd
read_interval <- function(lower, upper, fit, paired) {
  read <- function(limit, name) {
    if (paired) limit <- for_each_curve(limit, name, fit)
    read_at(limit, name, fit)
  }
  limits <- list()
  if (!missing(lower)) limits$lower <- read(lower, "lower")
  if (!missing(upper)) limits$upper <- read(upper, "upper")
  limits
}

#' Reads `paired`, which has no effect on a single curve
#'
#' @param paired What the user gave.
#' @param fit List: the saved form.
#' @noRd
read_paired <- function(paired, fit) {
  read_flag(paired, "paired") && fit$many
}

#' @inheritParams pair_with_members
#' @inheritParams read_paired
#' @noRd
for_each_curve <- function(value, name, fit) {
  pair_with_members(value, name, curve_count(fit), fit$names, "curve")
}

#' @param values Vector or matrix with a value for each curve.
#' @inheritParams read_paired
#' @noRd
by_curve <- function(values, fit) {
  stats::setNames(c(values), curve_names(fit))
}

#' Whether the left tail continues on a log scale, so that x cannot be negative
#'
#' @param fit List: the saved form.
#' @noRd
needs_log_of_x <- function(fit) {
  !is.null(fit$log_x) && fit$extrapolate[1L] %in% c("linear", "quadratic")
}

#' Refuses a point that has no log or that the rule "error" forbids. Doing so
#' here, and not in C, lets the message name the user's column and row.
#'
#' @param at Double vector.
#' @param name String: what to call it.
#' @param fit List: the saved form.
#' @param curve Integer vector: the curve of each point, or `NULL` for all.
#' @noRd
refuse_extrapolation <- function(at, name, fit, curve = NULL) {
  refusal <- .Call(C_refusals, fit, at, curve)
  refuse_first(refusal == 1L, at, name, "not be negative on a log scale")
  refuse_first(
    refusal == 2L, on_axis(at, fit$axis), name,
    "lie within the data when `extrapolate` is \"error\""
  )
}

#' The confidence or prediction limits that a query asks for
#'
#' @param fit List: the saved form.
#' @param interval What the user gave.
#' @param ... The arguments that qualify it, such as `level`, by name.
#' @param given Named logical vector: whether the user gave each of those.
#' @param kinds Character vector: the choices of `interval`.
#' @return `NULL` for no limits; otherwise a list of all these arguments.
#' @noRd
read_wanted_limits <- function(fit, interval, ..., given,
                               kinds = c("none", "confidence")) {
  interval <- read_choice(interval, kinds, "interval")
  if (interval == "none") return(warn_ignored(given, "no `interval` is given"))
  if (is.null(about_fitter(fit)$limits)) {
    stop_mqsi(
      "`interval` needs a fit from smoothfun(). This one passes through its ",
      "data, so it has no estimate of their noise."
    )
  }
  list(interval = interval, ...)
}

#' Lets a fit's own family add limits to the answer of a query
#'
#' @param quantity String: the name of a function in the descriptor's `limits`.
#' @param f A fit.
#' @param answer What the query gives without limits.
#' @param asked List of the arguments of the query, checked and in bare numbers.
#' @param wanted List from `read_wanted_limits()`.
#' @noRd
with_limits <- function(quantity, f, answer, asked, wanted) {
  about_fitter(open_spline(f)$fit)$limits[[quantity]](f, answer, asked, wanted)
}
