# Choosing the points at which to draw a fit.

# More curves than this hide one another, and only swell the file.
most_curves_drawn <- 500L

#' The range of the data, and of all but a hundredth of any open bin's total
#'
#' @param fit List: the saved form.
#' @noRd
default_range <- function(fit) {
  ends <- range(fit$x[data_knots(fit)])
  if (!any(open_ends(fit))) return(ends)
  area <- abs(fit$average * c(diff(fit$x), 0))
  curve <- findInterval(seq_along(area) - 1L, fit$start)
  # The pieces must be listed from the far end inwards.
  matter <- function(pieces) {
    share <- function(a) cumsum(a) / sum(a)
    pieces[which(stats::ave(area[pieces], curve[pieces], FUN = share) > 0.01)]
  }
  left <- matter(which(fit$x < ends[1L]))
  right <- matter(rev(which(fit$x >= ends[2L] & area > 0)))
  range(ends, fit$x[left], fit$x[right + 1L])
}

#' @param xlim Numeric or time vector, or `NULL` for the range of the knots.
#' @param fit List: the saved form.
#' @noRd
read_range <- function(xlim, fit) {
  if (length(fit$x) == 0L) stop_mqsi("`x` has no points to plot.")
  if (is.null(xlim)) return(default_range(fit))
  xlim <- read_positions(xlim, "xlim", fit$axis)
  if (length(xlim) != 2L || !all(is.finite(xlim))) {
    stop_mqsi("`xlim` must be two finite numbers.")
  }
  xlim
}

#' @inheritParams plot.mqsi_spline
#' @param fit List: the saved form.
#' @return The range to draw, or `NULL` if it is each curve's own.
#' @noRd
read_span <- function(from, to, xlim, fit, log = NULL) {
  is_default <- all(is.null(from), is.null(to), is.null(xlim))
  if (is_default && !is_log(log, "x")) return(NULL)
  span <- read_range(xlim, fit)
  if (!is.null(from)) span[1L] <- read_limit(from, "from", fit$axis)
  if (!is.null(to)) span[2L] <- read_limit(to, "to", fit$axis)
  if (is_log(log, "x") && min(span) <= 0) return(positive_span(max(span), fit))
  if (!is_default) range(span)
}

#' The start of a log axis: the smallest positive x, since zero cannot be shown
#'
#' @param end Number: the upper end of the range.
#' @param fit List: the saved form.
#' @noRd
positive_span <- function(end, fit) {
  x <- own_rows(fit)$x
  x <- x[which(x > 0 & x < end)]
  if (length(x) == 0L) stop_mqsi("A log axis needs two positive values of x.")
  warn_mqsi(
    "The log axis cannot show x of 0 or less, so the plot starts at ",
    format(min(x)), "."
  )
  c(min(x), end)
}

#' Enough points to draw a curve: a grid, the knots, and some in narrow pieces
#'
#' @param knots Double vector, increasing.
#' @param ends Double vector: the range to cover.
#' @param n Number of points in the even grid.
#' @param most Number of points that the pieces may share.
#' @param geometric Logical: whether to space them evenly on a log scale.
#' @noRd
trace_grid <- function(knots, ends, n, most, geometric = FALSE) {
  if (geometric && ends[1L] > 0) {
    grid <- exp(trace_grid(log(knots), log(ends), n, most))
    grid <- c(ends, knots, grid)
    return(sort(unique(grid[grid >= ends[1L] & grid <= ends[2L]])))
  }
  grid <- c(seq(ends[1L], ends[2L], length.out = n), knots)
  steps <- min(16, most %/% max(length(knots), 1L))
  narrow <- which(diff(knots) < steps * diff(ends) / n)
  within <- outer(seq_len(steps) / (steps + 1), diff(knots)[narrow]) +
    rep(knots[narrow], each = steps)
  grid <- c(grid, within)
  sort(unique(grid[grid >= ends[1L] & grid <= ends[2L]]))
}

#' Thins a line to the extremes of each short stretch, which look the same
#'
#' @param line List of `x`, increasing, and `y`.
#' @param most Number of points to keep, roughly.
#' @noRd
thin_line <- function(line, most) {
  count <- length(line$x)
  if (count <= most) return(line)
  share <- (line$x - line$x[1L]) / (line$x[count] - line$x[1L])
  stretch <- floor(share * most / 2)
  rising <- order(stretch, line$y)
  last <- c(which(diff(stretch) > 0), count)
  first <- c(1L, last[-length(last)] + 1L)
  subset_each(line, sort(unique(c(1L, rising[c(first, last)], count))))
}

#' All the curves, or an even selection with those that reach furthest
#'
#' @param fit List: the saved form.
#' @noRd
curves_to_draw <- function(fit) {
  count <- curve_count(fit)
  if (count <= most_curves_drawn) return(seq_len(count))
  outermost <- c(
    which.min(fit$x), which.max(fit$x), which.min(fit$y), which.max(fit$y)
  )
  outermost <- unique(findInterval(outermost - 1L, fit$start))
  others <- setdiff(seq_len(count), outermost)
  room <- most_curves_drawn - length(outermost)
  even <- seq(1, length(others), length.out = room)
  sort(c(outermost, others[round(even)]))
}

#' @param s List from `open_spline()`.
#' @param deriv Whole number.
#' @param span Double vector from `read_span()`, or `NULL`.
#' @param log String or `NULL`: the axes that are drawn on a log scale.
#' @return A list of the numbers of the curves `drawn`, those `curves` in their
#'   saved form, the `ends` of the range, and matrices `x` and `y` with one
#'   column per curve, padded with `NA`.
#' @noRd
trace_spline <- function(s, deriv, span, log = NULL) {
  ends <- if (is.null(span)) read_range(NULL, s$fit) else span
  drawn <- curves_to_draw(s$fit)
  curves <- lapply(drawn, function(j) {
    open_spline(pick_curves(s, j, many = FALSE, model = NULL))$fit
  })
  most <- min(1e4, 5e4 %/% length(drawn))
  lines <- lapply(curves, trace_curve, deriv, span, most, log)
  rows <- seq_len(max(2L, lengths(lapply(lines, `[[`, "x"))))
  padded <- function(name) vapply(lines, function(l) l[[name]][rows], rows + 0)
  list(
    drawn = drawn, curves = curves, ends = ends,
    x = padded("x"), y = padded("y")
  )
}

#' A curve is drawn only where it is defined, or by default where it has data
#'
#' @param curve List: the saved form of one curve.
#' @param most Number of points to spend on it, roughly.
#' @inheritParams trace_spline
#' @noRd
trace_curve <- function(curve, deriv, span, most, log) {
  f <- new_spline(curve)
  nothing <- list(x = numeric(), y = f(numeric(), deriv))
  if (length(curve$x) == 0L) return(nothing)
  ends <- read_range(NULL, curve)
  if (!is.null(span)) {
    is_bounded <- curve$extrapolate == "error"
    limits <- ifelse(is_bounded, range(curve$x), c(-Inf, Inf))
    if (needs_log_of_x(curve)) limits[1L] <- 0
    ends <- c(max(span[1L], limits[1L]), min(span[2L], limits[2L]))
  }
  knots <- curve$x[curve$x >= ends[1L] & curve$x <= ends[2L]]
  geometric <- !is.null(curve$log_x) || is_log(log, "x")
  x <- trace_grid(knots, ends, min(600, most %/% 2), most %/% 2, geometric)
  break_line(thin_line(list(x = x, y = f(x, deriv)), 2 * most), f, deriv, most)
}

#' Where a curve or its derivative jumps
#'
#' @param curve List: the saved form of one curve.
#' @param ends Double vector: the range in which to look.
#' @inheritParams trace_curve
#' @noRd
jump_positions <- function(curve, ends, deriv, most) {
  at <- curve$x[if (deriv > 0L) repeated_knots(curve) else jump_knots(curve)]
  if (!is.null(curve$basis_knots)) {
    runs <- rle(curve$basis_knots)
    order <- length(curve$basis_knots) - NROW(curve$basis_coef)
    at <- intersect(runs$values[runs$lengths >= order], curve$x[-1L])
    at <- at[at < max(curve$x)]
  }
  edge <- range(curve$x)
  period <- diff(edge)
  if (curve$extrapolate[1L] == "periodic" && period > 0) {
    laps <- floor((ends - curve$x[1L]) / period) - 1:0
    if (diff(laps) * length(at) > most) return(NULL)
    if (length(at) > 0L) at <- outer(at, period * (laps[1L]:laps[2L]), `+`)
  }
  meets <- curve$beyond == curve$y[c(1L, length(curve$y))] & deriv == 0L
  at <- c(at, edge[which(curve$extrapolate == "value" & !meets)])
  sort(unique(at[at >= ends[1L] & at <= ends[2L]]))
}

#' Runs a line up to both sides of each jump, and puts `NA` between them
#'
#' @param line List of `x`, increasing, and `y`.
#' @param f A fit of one curve.
#' @inheritParams trace_curve
#' @noRd
break_line <- function(line, f, deriv, most) {
  if (length(line$x) < 2L) return(line)
  curve <- open_spline(f)$fit
  ends <- range(line$x)
  at <- jump_positions(curve, ends, deriv, most)
  if (length(at) == 0L) return(line)
  # Larger than the rounding of a position, but far too small to see.
  step <- 2^-46 * (abs(at) + if (is.null(curve$log_x)) diff(ends) else 0)
  sides <- c(at - step, at + step)
  sides <- sides[sides >= ends[1L] & sides <= ends[2L]]
  gaps <- at[at - step >= ends[1L] & at + step <= ends[2L]]
  is_clear <- findInterval(line$x, sort(at - step)) ==
    findInterval(line$x, sort(at + step))
  x <- c(line$x[is_clear], sides, gaps)
  y <- c(line$y[is_clear], f(sides, deriv), gaps + NA)
  list(x = sort(x), y = y[order(x)])
}

#' @param log String or `NULL`, as in `plot()`.
#' @param axis String: `"x"` or `"y"`.
#' @noRd
is_log <- function(log, axis) {
  isTRUE(grepl(axis, log, fixed = TRUE))
}
