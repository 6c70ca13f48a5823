# Reads Surv and survfit objects as the columns of a censored sample, which
# src/core/dist/from_sample/sample.h describes. Each value lies between `low`
# and `high`, and may have a time of `entry`.

#' @param x Object of class Surv.
#' @return A list for `unpack_object()`.
#' @noRd
read_censored_times <- function(x) {
  type <- attr(x, "type")
  if (!isTRUE(type %in% c("right", "left", "interval", "counting"))) {
    stop_mqsi(
      "A Surv `x` must have one kind of event, but its type is \"",
      toString(type), "\". Say which states count as the event, as in ",
      "Surv(time, state == 1)."
    )
  }
  x <- unname(unclass(x))
  x[rowSums(is.na(x)) > 0L, ] <- NA
  time <- as.double(x[, 1L + (type == "counting")])
  # The codes of type "interval": right-censored, exact, left-censored, between.
  status <- x[, ncol(x)]
  if (type == "left") status <- 2 - status
  high <- replace(time, which(status == 0), Inf)
  high[which(status == 3)] <- x[which(status == 3), 2L]
  censored_sample(list(
    low = replace(time, which(status == 2), -Inf), high = high,
    entry = if (type == "counting") as.double(x[, 1L])
  ))
}

#' @param columns List of the columns of a censored sample.
#' @return A list for `unpack_object()`, whose `x` is a finite end of each row.
#' @noRd
censored_sample <- function(columns) {
  is_left <- which(columns$low == -Inf)
  list(
    x = replace(columns$low, is_left, columns$high[is_left]),
    censored = columns, exact = columns$low[columns$low == columns$high]
  )
}

#' @param x List of objects of class Surv.
#' @return Their rows in one matrix, for `read_censored_times()`.
#' @noRd
bind_censored_times <- function(x) {
  type <- unique(lapply(x, attr, "type"))
  if (length(type) > 1L) {
    stop_mqsi("The list `x` must hold Surv objects of one type, or none.")
  }
  structure(do.call(rbind, lapply(x, unclass)), type = type[[1L]])
}

#' @param x Object of class survfit, with a curve for each stratum and column.
#' @return A list for `unpack_object()`.
#' @noRd
read_survival_curves <- function(x) {
  if (!is.numeric(x$surv) || length(dim(x$surv)) > 2L) {
    stop_mqsi("A survfit `x` must hold survival curves, not those of states.")
  }
  time <- rep(as.double(x$time), NCOL(x$surv))
  by <- curve_labels(x)
  # Expected survival comes from rates, and has no events.
  if (is.null(x$n.event)) {
    return(list(x = time, p = 1 - c(x$surv), by = by, bounds = c(0, Inf)))
  }
  column <- function(field) rep_len(as.double(field), length(time))
  subjects <- if (is.null(x$n.id)) x$n else x$n.id
  if (!is.null(x$strata)) subjects <- rep(subjects, x$strata)
  table <- data.frame(
    time = time, events = column(x$n.event), at_risk = column(x$n.risk),
    censored = column(c(x$n.censor, if (is.null(x$n.censor)) 0)),
    survival = column(x$surv), subjects = column(subjects)
  )
  tables <- if (is.null(by)) list(table) else split(table, by)
  curves <- lapply(tables, rows_of_curve, x)
  columns <- do.call(Map, c(list(c), unname(curves)))
  sizes <- lengths(lapply(curves, `[[`, "low"))
  c(censored_sample(columns), list(
    weights = columns$weights,
    by = if (!is.null(by)) factor(rep(levels(by), sizes), levels(by))
  ))
}

#' @inheritParams read_survival_curves
#' @return A factor that names the curve of each value of `x$surv`, or `NULL`.
#' @noRd
curve_labels <- function(x) {
  labels <- if (!is.null(x$strata)) rep(names(x$strata), x$strata)
  if (NCOL(x$surv) > 1L) {
    columns <- colnames(x$surv)
    if (is.null(columns)) columns <- seq_len(ncol(x$surv))
    columns <- rep(make.unique(paste(columns)), each = nrow(x$surv))
    labels <- if (is.null(labels)) columns else paste0(labels, ", ", columns)
  }
  if (!is.null(labels)) factor(labels, unique(labels))
}

#' One row for the events and one for the censorings at each time of a curve
#'
#' @param table Data frame with a row for each time of one curve.
#' @inheritParams read_survival_curves
#' @return A list of the columns of a censored sample, with its `weights`.
#' @noRd
rows_of_curve <- function(table, x) {
  time <- table$time
  is_model <- inherits(x, c("survfitcox", "survfit.cox"))
  has_entries <- identical(x$type, "counting") || any(diff(table$at_risk) > 0)
  needs_at_risk <- is_model || has_entries || is.null(x$n.censor)
  table$low <- table$high <- time
  if (identical(x$type, "interval")) table <- with_turnbull_intervals(table)
  kept <- rbind(table$events > 0, table$censored > 0 | table$events == 0)
  both <- function(events, censorings = events) rbind(events, censorings)[kept]
  weights <- both(table$events, table$censored)
  # With `id`, `n` counts rows, and only some curves have `n.id`.
  if (is.null(x$n.id) && !is.null(x$call$id) && !is.null(x$call$weights)) {
    table$subjects <- sum(weights > 0)
  }
  list(
    low = both(table$low, time), high = both(table$high, Inf),
    entry = rep(curve_start(x, time, has_entries), sum(kept)),
    weights = weights,
    at_risk = if (needs_at_risk) both(table$at_risk),
    survival = if (is_model) both(table$survival),
    subjects = both(table$subjects)
  )
}

#' Adds the intervals that the events of a Turnbull curve lie in
#'
#' survfit() puts each step at the middle of an interval and does not keep its
#' ends, so a step is spread halfway to its neighbours. Values that were
#' left-censored before the first interval make steps at their limits, and are
#' missing from `n.event`.
#'
#' @inheritParams rows_of_curve
#' @noRd
with_turnbull_intervals <- function(table) {
  leaving <- table$at_risk - c(table$at_risk[-1L], 0) - table$censored
  is_step <- leaving > 1e-6 * max(leaving)
  is_limit <- is_step & table$events == 0
  time <- table$time[is_step]
  half <- diff(time) / 2
  half <- c(half, half[length(half)], 0)[seq_along(time)]
  high <- time + half * !is_limit[is_step]
  table$events <- leaving * is_step
  table$high[is_step] <- high
  table$low[is_step] <- c(-Inf, high)[seq_along(high)]
  table$low[is_limit] <- -Inf
  table
}

#' When a curve starts, or -Inf if it does not say
#'
#' A curve does not record delayed entry, so that is put just before its first
#' time.
#'
#' @inheritParams read_survival_curves
#' @param time Double vector: the times of one curve.
#' @param has_entries Logical: whether subjects may have entered late.
#' @noRd
curve_start <- function(x, time, has_entries) {
  # Newer versions of survival keep `start.time` as `t0`. If none was given,
  # `t0` is 0, or the first time if that is negative.
  is_stated <- !is.null(x$call$start.time) || isTRUE(x$t0 > 0)
  stated <- c(x$start.time, if (is_stated) x$t0)
  if (length(stated) > 0L) return(min(stated, time[1L]))
  start <- time[1L] - mean(diff(time))
  if (has_entries && isTRUE(start > 0)) start else -Inf
}

#' @param data List from `arrange_sample()`, with the `row` that each value of
#'   `x` came from.
#' @param columns List of the columns of a censored sample, or `NULL`.
#' @noRd
add_censoring <- function(data, columns) {
  if (is.null(columns)) return(data)
  if (data$discrete) {
    for (ends in lapply(columns[c("high", "entry")], as.double)) {
      refuse_first(ends != round(ends), ends, "x", "hold whole numbers")
    }
  }
  data$censored <- subset_each(columns, data$row)
  if (!is.null(columns$subjects)) {
    first_rows <- data$start[-length(data$start)] + 1L
    data$subjects <- data$size <- data$censored$subjects[first_rows]
  }
  data
}
