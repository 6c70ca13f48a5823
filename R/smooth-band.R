# The limits of a smooth: in closed form for its values and inverses, and from
# draws for all else.

#' @param wanted List from `read_wanted_limits()`.
#' @param asked List with the user's `row` of each point.
#' @return The same, checked, with `is_prediction` and one weight per point.
#' @noRd
read_band <- function(wanted, asked = NULL) {
  level <- read_numbers(wanted$level, "level")
  if (!isTRUE(level > 0 & level < 1)) {
    stop_mqsi("`level` must be one number between 0 and 1, such as 0.95.")
  }
  band <- list(level = level, is_prediction = wanted$interval == "prediction")
  if (is.null(wanted$weights)) return(band)
  weights <- read_numbers(wanted$weights, "weights")
  count <- max(asked$row, 1L)
  if (!length(weights) %in% c(1L, count) ||
    !isTRUE(all(weights > 0 & is.finite(weights)))) {
    stop_mqsi(
      "`weights` must be one positive number, that of a new point",
      if (count > 1L) paste("; or one for each of the", count, "points"), "."
    )
  }
  warn_ignored(
    c(weights = !band$is_prediction), "only prediction limits depend on it"
  )
  c(band, list(weights = rep_len(weights, count)[asked$row]))
}

#' The closed-form band at some points, or about some inverses
#'
#' @param s List from `open_spline()`.
#' @param asked List from `read_asked_points()`; for inverses it has their `y`.
#' @param band List from `read_band()`; a `level` of `NA` means one standard
#'   error.
#' @return A matrix with a row for each limit.
#' @noRd
band_limits <- function(s, asked, band) {
  fit <- s$fit
  smooths <- fit$model$smooths
  if (isTRUE(band$is_prediction) && length(from_smooths(smooths, "tau")) > 0L) {
    stop_mqsi(
      "A centile has only confidence limits. New observations lie between two ",
      "centiles, such as tau = c(0.025, 0.975)."
    )
  }
  family <- fit$method[["family"]]
  common <- list(
    log = own_logs(fit), family = sub("quasi", "", family, fixed = TRUE),
    are_counts = has_whole_counts(family), level = band$level,
    is_prediction = band$is_prediction
  )
  over_curves(fit, asked, function(j, own, terms) {
    .Call(C_smooth_band, fit, s$cache, j, smooths[[j]], c(common, list(
      at = asked$at[own], y = asked$y[own], weights = band$weights[own],
      rows = terms, is_linear = has_level_centiles(fit, j)
    )))
  })
}

#' Quantiles of some quantities over the draws of one curve
#'
#' @param quantity Function of the opened draws and some of `items`. It returns
#'   a matrix with a row per quantity and a column per draw.
#' @param items Integer vector.
#' @param level Number: the coverage, or `NA` for one standard error.
#' @param most Number of items to take at once.
#' @inheritParams own_set
#' @return A matrix with a row for each limit and a column per quantity.
#' @noRd
limits_from_draws <- function(fit, j, quantity, items, level, most = 1000L) {
  draws <- open_spline(draw_curves(fit, j))
  tail <- if (is.na(level)) stats::pnorm(-1) else (1 - level) / 2
  if (tail < 0.0009) {
    warn_mqsi(
      "These limits come from 1,000 draws, which are too few for a `level` ",
      "above 0.998. Take quantiles over more curves from spline_draws()."
    )
  }
  chunks <- split(items, (seq_along(items) - 1L) %/% most)
  limits <- lapply(chunks, function(some) {
    .Call(C_row_quantiles, quantity(draws, some), c(tail, 1 - tail))
  })
  matrix(unlist(limits, use.names = FALSE), 2L)
}

#' @param limits Matrix with a row for each limit.
#' @param values Double vector: the fit's own.
#' @return A list of `lwr` and `upr`, widened to hold those values.
#' @noRd
holding_values <- function(limits, values) {
  list(lwr = pmin(limits[1L, ], values), upr = pmax(limits[2L, ], values))
}

#' @param f A fit from `smoothfun()`.
#' @param deriv Whole number: the order of the derivative.
#' @inheritParams band_limits
#' @inheritParams holding_values
#' @noRd
limits_at <- function(f, asked, deriv, values, band) {
  s <- open_spline(f)
  if (deriv == 0L) return(holding_values(band_limits(s, asked, band), values))
  if (isTRUE(band$is_prediction)) {
    stop_mqsi(
      "Prediction limits are for an observation, so `deriv` must be 0. A ",
      "derivative has confidence limits."
    )
  }
  holding_values(over_curves(s$fit, asked, function(j, own, terms) {
    limits <- derivative_limits(f, j, asked$at[own], deriv, band$level)
    add_adjustment(limits, terms, deriv, s$fit)
  }), values)
}

#' Within the data, these are smoothed between the spline's Greville points
#'
#' @param at Double vector.
#' @inheritParams limits_at
#' @inheritParams limits_from_draws
#' @noRd
derivative_limits <- function(f, j, at, deriv, level) {
  fit <- open_spline(f)$fit
  smooth <- fit$model$smooths[[j]]
  ends <- smooth$x_range
  shares <- rowMeans(stats::embed(c(0, 0, smooth$breaks, 1, 1), 3L))
  nodes <- if (is.null(fit$log_x)) {
    ends[1L] + shares * diff(ends)
  } else {
    exp(log(ends[1L]) + shares * diff(log(ends)))
  }
  nodes <- pmin(pmax(nodes, ends[1L]), ends[2L])
  nodes[c(1L, length(nodes))] <- ends
  beyond <- which(at < ends[1L] | at > ends[2L])
  places <- c(nodes, at[beyond])
  found <- limits_from_draws(fit, j, function(draws, some) {
    .Call(C_evaluate, draws$fit, draws$cache, places[some], deriv)
  }, seq_along(places), level)
  sign <- known_sign(smooth, deriv, own_logs(fit))
  found <- allow_for_flats(found, sign)
  value <- function(at) evaluate_rows(f, at, rep(j, length(at)), deriv)
  known <- holding_values(found[, seq_along(nodes)], value(nodes))
  limits <- .Call(
    C_derivative_band, smooth, own_logs(fit),
    list(sign = sign, value = value(nodes), limits = do.call(rbind, known)),
    list(at = at, value = value(at))
  )
  limits[, beyond] <- found[, -seq_along(nodes)]
  limits
}

#' The sign that the shape gives to a derivative, or 0
#'
#' @param smooth List: a record.
#' @param log Logical vector from `read_log()`, or `NULL`.
#' @inheritParams limits_at
#' @noRd
known_sign <- function(smooth, deriv, log) {
  direction <- (smooth$order == "increasing") - (smooth$order == "decreasing")
  (deriv == 1L) * direction + (deriv == 2L && is.null(log)) * smooth$bend
}

#' Moves a limit that is nearly zero onto zero
#'
#' The posterior gives no probability to a stretch that is exactly flat, so its
#' draws alone would seldom cover one.
#'
#' @param limits Matrix with a row for each limit.
#' @param sign Number from `known_sign()`.
#' @noRd
allow_for_flats <- function(limits, sign) {
  if (sign == 0) return(limits)
  near <- 0.05 # of the width; the move fades out at ten times as far
  row <- if (sign > 0) 1L else 2L
  own <- sign * limits[row, ]
  move <- pmax(near * (limits[2L, ] - limits[1L, ]) - own / 10, 0, na.rm = TRUE)
  limits[row, ] <- sign * pmax(own - move, 0)
  limits
}

#' @param values Vector, or matrix with a column per curve.
#' @param limits List of `lwr` and `upr`, each as long as `values`.
#' @noRd
bind_limits <- function(values, limits) {
  parts <- c(list(fit = values), limits)
  if (!is.matrix(values)) return(do.call(cbind, parts))
  labels <- list(NULL, colnames(values), names(parts))
  aperm(array(unlist(parts), c(dim(values), 3L), labels), c(1L, 3L, 2L))
}

#' Which curve and which question each element of an answer belongs to
#'
#' @inheritParams with_limits
#' @noRd
answered_points <- function(f, answer, asked) {
  each <- length(answer) / length(f)
  row <- if (asked$paired) seq_along(answer) else rep(seq_len(each), length(f))
  list(at = c(answer), curve = rep(seq_len(length(f)), each = each), row = row)
}

#' These three are the `limits` of the descriptor
#'
#' @inheritParams with_limits
#' @noRd
limits_of_inverse <- function(f, answer, asked, wanted) {
  s <- open_spline(f)
  points <- answered_points(f, answer, asked)
  points$y <- asked$y[points$row]
  limits <- band_limits(s, points, read_band(wanted, points))
  answer <- bind_limits(answer, list(lwr = limits[1L, ], upr = limits[2L, ]))
  if (!is.object(on_axis(0, s$fit$axis)) || !is.matrix(answer)) return(answer)
  answer <- as.data.frame(answer)
  answer[] <- lapply(answer, on_axis, s$fit$axis)
  answer
}

#' @inheritParams with_limits
#' @noRd
limits_of_integral <- function(f, answer, asked, wanted) {
  fit <- open_spline(f)$fit
  level <- read_band(wanted)$level
  points <- answered_points(f, answer, asked)
  integrate <- function(draws, rows) {
    .Call(
      C_integral, draws$fit, draws$cache, asked$lower[rows], asked$upper[rows],
      FALSE
    )
  }
  limits <- over_curves(fit, points, function(j, own, terms) {
    limits_from_draws(fit, j, integrate, points$row[own], level)
  })
  bind_limits(answer, holding_values(limits, points$at))
}

#' @inheritParams with_limits
#' @noRd
limits_of_extremes <- function(f, answer, asked, wanted) {
  fit <- open_spline(f)$fit
  level <- read_band(wanted)$level
  extremes <- function(draws, row) {
    curves <- seq_len(curve_count(draws$fit))
    each <- rep(row, length(curves))
    .Call(
      C_extremes, draws$fit, draws$cache, curves, asked$lower[each],
      asked$upper[each], asked$deriv
    )
  }
  points <- list(at = asked$curve, curve = asked$curve)
  limits <- over_curves(fit, points, function(j, own, terms) {
    c(limits_from_draws(fit, j, extremes, own, level, most = 1L))
  }, 8L)
  for (k in 1:4) {
    own <- limits[2L * k - 1:0, , drop = FALSE]
    own <- holding_values(own, c(read_at(answer[[k]], "x", fit)))
    if (k %% 2L == 1L) own <- lapply(own, on_axis, fit$axis)
    answer[paste0(names(answer)[k], "_", names(own))] <- own
  }
  answer
}
