# Regular grids, and the gaps between observations.

#' Advances positions by a number of steps
#'
#' With monthly steps, the last day of a month stays a last day, and a day that
#' the new month lacks becomes its last day.
#'
#' @param at Double vector, on the step's axis.
#' @param count Vector of whole numbers.
#' @param step List from `read_step()`.
#' @noRd
take_steps <- function(at, count, step) {
  if (step$unit == "fixed") return(at + count * step$size)
  zone <- zone_of(step$axis)
  per_unit <- seconds_per_unit(step$axis)
  offset <- zone_offset(at * per_unit, zone)
  clock <- at * per_unit + offset
  ahead <- count * step$size
  if (step$unit == "months") {
    time <- as.POSIXlt(.POSIXct(clock, "UTC"))
    month <- 12 * (time$year + 1900) + time$mon
    days_in <- function(month) first_of_month(month + 1) - first_of_month(month)
    day <- replace(time$mday, time$mday == days_in(month), 31)
    ahead <- 86400 * (first_of_month(month + ahead) - first_of_month(month) +
      pmin(day, days_in(month + ahead)) - time$mday)
  }
  later <- clock + ahead - offset
  changed <- which(zone_offset(later, zone) != offset)
  later[changed] <- after_wall_clock((clock + ahead)[changed], zone)
  later / per_unit
}

#' @param ends Double vector: the first point, and the limit of the last.
#' @param step List from `read_step()`, on whose axis the ends are.
#' @param curves Number of curves that will be evaluated on the grid.
#' @noRd
stepped_grid <- function(ends, step, curves) {
  last <- ends[2L] + position_rounding(ends, step$axis)
  count <- 1 + floor(switch(step$unit,
    fixed = last - ends[1L], clock = last - ends[1L] + 7200,
    months = (last - ends[1L]) * seconds_per_unit(step$axis) / (27 * 86400)
  ) / step$size)
  check_request(count * curves)
  grid <- c(ends[1L], take_steps(ends[1L], seq_len(count - 1), step))
  if (step$unit == "clock") grid <- sort(unique(grid))
  grid[which(grid <= last)]
}

#' The multiples of a step that lie in each of several ranges
#'
#' @param low,high Double vectors: the ranges, on the step's axis. One that runs
#'   from `Inf` to `-Inf` is empty.
#' @param step List from `read_grid_step()`.
#' @param margin Number of points to add beyond each end.
#' @inheritParams stepped_grid
#' @return A list of the points `at`, range after range, and their `sizes`.
#' @noRd
aligned_grid <- function(low, high, step, curves, margin = 0) {
  is_empty <- low > high
  low[is_empty] <- high[is_empty] <- c(low[!is_empty], 0)[1L]
  rounding <- position_rounding(c(low, high), step$axis)
  scale <- grid_scale(step, c(low, high))
  first <- ceiling(scale$index(low - rounding)) - margin - scale$slack
  last <- floor(scale$index(high + rounding)) + margin + scale$slack
  sizes <- (last - first + 1) * !is_empty
  check_request(sum(sizes) * curves)
  at <- scale$position(rep.int(first - 1, sizes) + sequence(sizes))
  if (scale$slack == 0) return(list(at = at, sizes = as.integer(sizes)))
  own <- rep.int(seq_along(low), sizes)
  reach <- if (margin > 0) Inf else rounding
  kept <- which(at >= low[own] - reach & at <= high[own] + reach)
  list(at = at[kept], sizes = tabulate(own[kept], length(low)))
}

#' Numbers the multiples of a step
#'
#' Months count from January, weeks from Monday, and shorter durations from
#' midnight on the clocks of the axis's time zone.
#'
#' @inheritParams aligned_grid
#' @param ends Double vector: the ends of the ranges.
#' @return A list of the function `index()` of positions, its inverse
#'   `position()`, and the `slack`: by how many steps an index may be off.
#' @noRd
grid_scale <- function(step, ends) {
  size <- step$size
  axis <- step$axis
  if (step$unit == "months") {
    return(list(
      index = function(at) 12 * instants_to_years(at, axis) / size, slack = 1,
      position = function(k) years_to_instants(k * size / 12, axis)
    ))
  }
  zone <- zone_of(axis)
  origin <- 0
  if (step$is_duration && axis_family(axis) == "instant") {
    day <- 86400 / seconds_per_unit(axis)
    origin <- 4 * day * (size %% (7 * day) == 0) # 1970 began on a Thursday.
    # A few zones have moved their clocks by part of an hour.
    times <- c(ends, seq(min(ends), max(ends), length.out = 100L))
    offsets <- unique(zone_offset(times, zone))
    if (step$unit == "clock" || any(diff(offsets) %% size != 0 & size >= 1)) {
      return(clock_scale(size, origin, zone))
    }
    origin <- origin - offsets[1L]
  }
  # Three steps of 0.1 are 3 / 10, which is the double 0.3; 3 * 0.1 is not.
  scales <- c(1, 12, 10^(1:9))
  scale <- scales[abs(round(size * scales) / scales - size) <= 2^-52 * size][1L]
  list(
    index = function(at) (at - origin) / size, slack = 0,
    position = function(k) {
      origin + if (is.na(scale)) k * size else k * round(size * scale) / scale
    }
  )
}

#' The scale of a step that follows the clock. A time that the clocks skip is
#' left out, unless it is the start of a day, which then starts an hour later.
#'
#' @param size,origin Numbers of seconds on the clock.
#' @param zone String: a time zone.
#' @noRd
clock_scale <- function(size, origin, zone) {
  from_clock <- if (size < 86400) from_wall_clock else after_wall_clock
  list(
    index = function(at) (at + zone_offset(at, zone) - origin) / size,
    slack = ceiling(3600 / size),
    position = function(k) {
      distinct <- unique(k)
      from_clock(origin + distinct * size, zone)[match(k, distinct)]
    }
  )
}

#' A grid in the class of its axis, if that class can hold it
#'
#' @param grid Double vector.
#' @param axis List from `axis_of()`, or `NULL`.
#' @noRd
grid_in_class <- function(grid, axis) {
  if (isTRUE(axis$class[1L] %in% c("yearmon", "yearqtr"))) {
    if (!all(is_whole_month(grid), na.rm = TRUE)) return(grid)
    months <- round(12 * grid)
    if (any(months %% 3 != 0, na.rm = TRUE)) axis <- years_axis("yearmon")
    grid <- months / 12
  }
  in_own_class(grid, axis)
}

#' The tolerance within which two positions count as equal
#'
#' @param x Double vector of finite positions.
#' @param axis List from `axis_of()`, or `NULL`.
#' @noRd
position_rounding <- function(x, axis) {
  if (counts_years(axis)) month_rounding / 12 else 2^-50 * max(abs(x))
}

#' Whether each point is in a gap longer than the step
#'
#' Beyond the observations, the gap runs from the nearest one to the point.
#'
#' @param at Double vector.
#' @param known Double vector, not empty: the observations, in order within each
#'   curve.
#' @param axis List from `axis_of()`, or `NULL`: that of both.
#' @inheritParams take_steps
#' @inheritParams count_below
#' @noRd
is_in_long_gap <- function(at, known, step, axis, curve = 1L, owner = 1L) {
  if (is.infinite(step$size)) return(FALSE)
  below <- count_below(at, known, curve, owner)
  owner <- rep_len(owner, length(known))
  neighbour <- function(i) ifelse(owner[i] == curve, known[i], NA)
  before <- neighbour(replace(below, below == 0L, NA))
  after <- neighbour(below + 1L)
  distance <- pmin(at - before, after - at, Inf, na.rm = TRUE)
  on_step_axis <- function(x) convert_axis(x, axis, step$axis)
  from <- on_step_axis(pmin(before, at, na.rm = TRUE))
  to <- on_step_axis(pmax(after, at, na.rm = TRUE))
  rounding <- position_rounding(on_step_axis(range(known)), step$axis)
  reach <- pmax(take_steps(from, 1, step), from + sum(step$least))
  is_long <- is.infinite(at) | to > reach + rounding
  (is_long & distance > position_rounding(range(known), axis)) %in% TRUE
}

#' As `findInterval()`, for the points of many curves laid end to end
#'
#' @param at,known Double vectors; `known` is in order within each curve.
#' @param curve,owner Integer vectors: the curve of each of the two.
#' @noRd
count_below <- function(at, known, curve, owner) {
  if (identical(c(owner, curve), c(1L, 1L))) return(findInterval(at, known))
  sorted <- order(c(owner, curve), c(known, at))
  below <- replace(sorted, sorted, cumsum(sorted <= length(known)))
  below[length(known) + seq_along(at)]
}

#' Names for a grid; times get their zone and fraction if they would repeat
#'
#' @inheritParams grid_in_class
#' @noRd
grid_labels <- function(grid, axis) {
  labels <- format_on_axis(grid, axis)
  if (!anyDuplicated(labels) || !identical(axis$class[1L], "POSIXct")) {
    return(labels)
  }
  # format() truncates, so half a millisecond is added.
  is_fine <- any(grid %% 1 > 0, na.rm = TRUE)
  layout <- if (is_fine) "%F %H:%M:%OS3 %Z" else "%F %T %Z"
  format(on_axis(grid + 5e-4, axis), layout)
}
