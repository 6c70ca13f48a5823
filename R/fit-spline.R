# From cleaned points to a fit, with the options that all the fitters share.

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
  # Fit before calling new_spline(). Its frame could otherwise reach an older
  # generation, and keep a discarded fit alive until a full garbage collection.
  fit <- .Call(C_fit, algorithm, points, settings, kind)
  new_spline(fit)
}

#' @param points List from `read_points()`, with `log`.
#' @param rules Character vector from `read_rules()`.
#' @noRd
check_log_fit <- function(points, rules) {
  if (points$log[1L] && rules[1L] == "periodic") {
    stop_mqsi("`extrapolate` cannot be \"periodic\" with x on a log scale.")
  }
  axes <- list(x = points$axis, y = points$model$y_axis)
  for (axis in axes[points$log]) {
    if (!is.null(axis) && axis_family(axis) == "instant") {
      stop_mqsi(
        "Dates and times have no natural zero, so they cannot have a `log` ",
        "scale. Give the time elapsed since some start instead."
      )
    }
  }
  if (points$log[2L] && any(points$y <= 0)) {
    stop_mqsi("`ties` must return positive numbers with y on a log scale.")
  }
  if (any(points$given == 2L)) {
    stop_mqsi(
      "With `log`, `d2y` needs `dy` at the same point: the curvature on a log ",
      "scale depends on both."
    )
  }
}

#' A parameter with one value, or one for each piece
#'
#' @param value Numeric vector.
#' @param name String: the argument's name.
#' @param points List from `read_points()`.
#' @param above Number: the exclusive lower limit.
#' @noRd
read_per_piece <- function(value, name, points, above) {
  value <- read_numbers(value, name)
  pieces <- diff(points$start) - 1L
  if (length(value) != 1L) {
    pieces <- pieces - diff(findInterval(points$start, repeated_knots(points)))
  }
  misfit <- pieces[pieces >= 0L & pieces != length(value)]
  if (length(value) != 1L && length(misfit) > 0L) {
    stop_mqsi(
      "`", name, "` must have one value, or one for each of the ", misfit[1L],
      " pieces, not ", length(value), "."
    )
  }
  bad <- !is.finite(value) | value <= above
  refuse_first(bad, value, name, paste("be finite and above", above))
  value
}

#' @inheritParams fit_kind
#' @return A character vector: the left and right rule, `"value"` for a number.
#' @noRd
read_rules <- function(extrapolate, fitter) {
  names <- c(
    "linear", "constant", "quadratic", "na", "error", "exponential", "periodic"
  )
  rules <- if (is.character(extrapolate) && any(length(extrapolate) == 1:2)) {
    rep_len(names[pmatch(extrapolate, names, duplicates.ok = TRUE)], 2L)
  }
  if (is.null(rules) || anyNA(rules)) {
    rules <- vapply(each_side(extrapolate), read_rule, "", names)
  }
  if (!any(rules == "periodic")) return(rules)
  if (!isTRUE(about_fitter(list(fitter = fitter))$periodic)) {
    stop_mqsi(
      "`extrapolate` cannot be \"periodic\" in ", fitter, "(). Use mqsifun() ",
      "or cubicfun()."
    )
  }
  if (rules[1L] != rules[2L]) {
    stop_mqsi("`extrapolate` must be \"periodic\" on both sides or neither.")
  }
  rules
}

#' @inheritParams fit_kind
#' @return A list of what was given for the left and the right, if anything was.
#' @noRd
each_side <- function(extrapolate) {
  count <- length(extrapolate)
  is_vector <- is.list(extrapolate) || is.atomic(extrapolate)
  if (!is_vector || !count %in% 1:2) return(list(NULL))
  if (is.list(extrapolate)) return(unname(extrapolate[c(1L, count)]))
  list(extrapolate[1L], extrapolate[count])
}

#' @param side Any object: one element of `extrapolate`.
#' @param names Character vector: the rules.
#' @noRd
read_rule <- function(side, names) {
  if (is.atomic(side) && length(side) == 1L) {
    if (is.na(side)) return("na")
    if (holds_numbers(side)) return("value")
    if (is.character(side)) {
      # In c(0, "linear"), the number has become text.
      if (!is.na(suppressWarnings(as.double(side)))) return("value")
      # "e" meant "error" before it was ambiguous.
      rule <- if (side == "e") "error" else names[pmatch(side, names)]
      if (!is.na(rule)) return(rule)
    }
  }
  stop_mqsi(
    "`extrapolate` must be one of ", toString(dQuote(names, FALSE)),
    " or a number, or two of them for left and right."
  )
}

#' @inheritParams fit_kind
#' @param axis List from `axis_of()`, or `NULL`: that of y.
#' @return A double vector: the left and right number, `NA` for any other rule.
#' @noRd
read_beyond <- function(extrapolate, axis) {
  vapply(each_side(extrapolate), function(side) {
    if (is.character(side)) return(suppressWarnings(as.double(side)))
    read_positions(side, "extrapolate", axis)
  }, 0)
}

#' @param rate_points What the user gave.
#' @param rules Character vector from `read_rules()`.
#' @return A double vector: the left and right count.
#' @noRd
read_rate_points <- function(rate_points, rules) {
  count <- read_numbers(read_sides(rate_points, "rate_points"), "rate_points")
  is_count <- isTRUE(all(count >= 2 & count == round(count)))
  if (!is_count || !length(count) %in% 1:2) {
    stop_mqsi(
      "`rate_points` must be a whole number, 2 or more, or two of them for ",
      "left and right."
    )
  }
  if (any(count != 2) && !any(rules == "exponential")) {
    warn_mqsi(
      "`rate_points` is ignored, since `extrapolate` is not \"exponential\"."
    )
  }
  rep_len(count, 2L)
}
