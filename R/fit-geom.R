#' Draw a shape-preserving curve in ggplot2
#'
#' Like `ggplot2::geom_line()`, but joins each group's points with a smooth
#' curve that passes through them all and does not overshoot.
#'
#' With `fitter = smoothfun`, it is like `ggplot2::geom_smooth()` instead. It
#' then draws a smoothed curve with a 95% confidence band, unless `se = FALSE`,
#' and uses the `weight` aesthetic. With `tau` it draws one curve per centile.
#' `geom_smooth(method = smoothfun)` also works, for one curve per group and
#' without `covariates`.
#'
#' The curve is fitted after the scales are transformed, so with
#' `scale_y_log10()` it interpolates the logarithms. Positions wrapped in `I()`
#' are not scaled, and `corners` are given in the units of the data. The curve
#' continues across missing values, but not across a [jump][mqsi-options]. An
#' aesthetic that varies within a group keeps its value from one point to the
#' next.
#'
#' @param mapping,data The aesthetic mapping and data frame, as in any layer.
#' @param ... Further arguments of `ggplot2::geom_line()`, such as `colour`,
#'   `na.rm` or `orientation`.
#' @param fitter The function that fits the curve, such as [mqsifun()] or
#'   [cubicfun()].
#' @param fitter.args List of further arguments for `fitter`.
#' @param n The number of evenly spaced points to draw on each curve. More are
#'   added at the data, and where the data are close together.
#' @param maxgap A number, or a [time step][mqsi-input] such as `"2 hours"`. The
#'   line is broken between points that are further apart than this, in the
#'   units of the data.
#' @return A layer to add to a plot.
#' @examplesIf requireNamespace("ggplot2", quietly = TRUE)
#' library(ggplot2)
#' ggplot(Orange, aes(age, circumference, colour = Tree)) +
#'   geom_mqsi() +
#'   geom_point()
#'
#' ggplot(pressure, aes(temperature, pressure)) +
#'   geom_mqsi(fitter = cubicfun, fitter.args = list(method = "pchip")) +
#'   scale_y_log10()
#' @export
geom_mqsi <- function(mapping = NULL, data = NULL, ..., fitter = mqsifun,
                      fitter.args = list(), # nolint: object_name_linter.
                      n = 200L, maxgap = Inf) {
  if (!requireNamespace("ggplot2", quietly = TRUE)) {
    stop_mqsi("geom_mqsi() needs the package ggplot2.")
  }
  if (!is.list(fitter.args)) stop_mqsi("`fitter.args` must be a list.")
  read_fitter(fitter, fitter.args)
  n <- read_count(n, "n", least = 2)
  check_request(n)
  has_band <- !is.null(about_function(find_fitter(fitter))$limits)
  if (!has_own_unit(maxgap)) read_step(maxgap, "maxgap", NULL)
  tracer <- function(data, scale) {
    fit <- read_fitter(fitter, on_scale(fitter.args, scale))
    for_one_group({
      gaps <- long_gaps(data$x, maxgap, scale)
      trace_group(data, fit, n, has_band, gaps)
    })
  }
  geom <- if (has_band) ggplot2::geom_smooth else ggplot2::geom_line
  line <- function(...) {
    geom(mapping, data, ..., stat = curve_stat(), tracer = tracer)
  }
  tryCatch(
    do.call(line, with_linewidth(list(...)), quote = TRUE),
    error = function(e) stop_mqsi(conditionMessage(e))
  )
}

#' Renames `size` to `linewidth`, since ggplot2 3.4 warns about the old name
#'
#' @param arguments List of arguments for the layer.
#' @noRd
with_linewidth <- function(arguments) {
  is_renamed <- "linewidth" %in% ggplot2::GeomLine$aesthetics()
  if (is_renamed && !"linewidth" %in% names(arguments)) {
    arguments[["linewidth"]] <- arguments[["size"]]
    arguments[["size"]] <- NULL
  }
  arguments
}

#' Transforms `corners`, since a layer gets its x already transformed
#'
#' @param arguments List of arguments for the fitter.
#' @param scale The scale of x, or `NULL`.
#' @noRd
on_scale <- function(arguments, scale) {
  corners <- as_columns(arguments[["corners"]], "corners")
  if (length(corners) > 0L && inherits(scale, "ScaleContinuous")) {
    arguments$corners <- as.double(scale$transform(corners))
  }
  arguments
}

#' The layer's Stat, which is made on demand since ggplot2 is only suggested
#'
#' @noRd
curve_stat <- function() {
  ggplot2::ggproto(
    "StatMqsi", ggplot2::Stat,
    required_aes = c("x", "y"), optional_aes = "weight",
    compute_group = function(data, scales, tracer, orientation = NA) {
      flipped <- identical(orientation, "y")
      scale <- scales[[if (flipped) "y" else "x"]]
      drawn <- tracer(ggplot2::flip_data(data, flipped), scale)
      ggplot2::flip_data(drawn, flipped)
    }
  )
}

#' Turns an error in one group into a warning, so that the others are drawn
#'
#' @param code Call that draws one group, not yet evaluated.
#' @noRd
for_one_group <- function(code) {
  where <- " In geom_mqsi(), arguments for the fitter go in `fitter.args`."
  tryCatch(
    withCallingHandlers(code, mqsi_warning = function(w) {
      warn_mqsi(conditionMessage(w), where)
      invokeRestart("muffleWarning")
    }),
    mqsi_error = function(e) {
      warn_mqsi("geom_mqsi() left out a group. ", conditionMessage(e))
      data.frame()
    }
  )
}

#' @param data Data frame: a group's points, with finite `x` and `y`.
#' @param fit Function of `x` and `y` that returns a curve.
#' @param n Number of points in the even grid.
#' @param has_band Logical: whether the curve is a smooth, which has a band.
#' @param gaps Double vector from `long_gaps()`.
#' @noRd
trace_group <- function(data, fit, n, has_band, gaps) {
  sorted <- data[order(data$x), , drop = FALSE]
  # A smooth may have arguments that go with the rows, in their own order.
  if (!has_band) data <- sorted
  x <- as.double(data$x)
  y <- as.double(data$y)
  is_weighted <- has_band && !is.null(data[["weight"]])
  f <- if (is_weighted) fit(x, y, weights = data$weight) else fit(x, y)
  if (!has_band || length(f) == 1L) {
    return(trace_fit(f, sorted, n, has_band, gaps))
  }
  # Each centile becomes a group. Its offset leaves room for the parts that
  # break_at_gaps() makes.
  do.call(rbind, Map(function(curve, offset) {
    drawn <- trace_fit(curve, sorted, n, has_band, gaps)
    replace(drawn, "group", list(drawn$group + offset))
  }, unname(as.list(f)), (seq_len(length(f)) - 1L) / length(f)))
}

#' @param f Function: a curve through or near the `data`, which are sorted.
#' @inheritParams trace_group
#' @noRd
trace_fit <- function(f, data, n, has_band, gaps) {
  x <- as.double(data$x)
  knots <- unique(if (has_band) sort(c(stats::knots(f), gaps)) else x)
  is_own <- inherits(f, "mqsi_spline")
  geometric <- is_own && !is.null(open_spline(f)$fit$log_x)
  at <- trace_grid(knots, range(x), n, most = 1e4, geometric)
  line <- list(x = at, y = f(at))
  if (is_own) line <- break_line(line, f, 0L, most = Inf)
  drawn <- data[findInterval(line$x, x), , drop = FALSE]
  # The scales leave alone what is marked with I().
  marked <- function(new, old) if (inherits(old, "AsIs")) I(new) else new
  drawn$x <- marked(line$x, data$x)
  drawn$y <- marked(line$y, data$y)
  if (has_band) {
    band <- stats::predict(f, line$x, "confidence")
    drawn$ymin <- marked(band[, "lwr"], data$y)
    drawn$ymax <- marked(band[, "upr"], data$y)
  }
  row.names(drawn) <- NULL
  break_at_gaps(drawn, gaps)
}

#' @param x Vector: the positions of the data, as they are drawn.
#' @inheritParams geom_mqsi
#' @inheritParams on_scale
#' @return A double vector: the start and the end of each gap that is too long.
#' @noRd
long_gaps <- function(x, maxgap, scale) {
  x <- sort(unique(as.double(x)))
  if (identical(maxgap, Inf)) return(numeric())
  data <- if (inherits(scale, "ScaleContinuous")) scale$trans$inverse(x) else x
  if (is.null(axis_of(data)) && has_own_unit(maxgap)) {
    stop_mqsi("This axis is drawn as plain numbers, so `maxgap` must be one.")
  }
  step <- read_gap_step(maxgap, axis_of(data))
  at <- read_numbers(data, "x")
  long <- is_in_long_gap(at[-1L] - diff(at) / 2, sort(at), step, axis_of(data))
  x[rep(which(long), each = 2L) + 0:1]
}

#' Replaces the rows within each gap by one missing value
#'
#' @param drawn Data frame from `trace_fit()`.
#' @inheritParams trace_group
#' @noRd
break_at_gaps <- function(drawn, gaps) {
  if (length(gaps) == 0L) return(drawn)
  at <- as.double(drawn$x)
  drawn <- drawn[at %in% gaps | findInterval(at, gaps) %% 2L == 0L, ]
  starts <- match(gaps[c(TRUE, FALSE)], as.double(drawn$x))
  rows <- sort(c(seq_len(nrow(drawn)), starts))
  if (is.null(drawn$ymin)) {
    drawn <- drawn[rows, ]
    drawn$y[duplicated(rows)] <- NA
  } else {
    # A smooth is drawn across missing values, so its parts become groups.
    part <- findInterval(seq_len(nrow(drawn)) - 1L, starts)
    drawn$group <- drawn$group + part / nrow(drawn) / 1e3
  }
  drawn
}
