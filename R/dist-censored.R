# From censored times and survival curves to life tables, which
# src/core/dist/from_sample/hazard.h fits. A table is a list of the rising
# `time`, the `events` at each, the number `at_risk` since the time before, and
# the `start` from which anyone was at risk, or NULL if that is not known. It
# came from `size` rows with `weights`, which fill `cells`: pairs of a time and
# a status. A curve has lost its rows' weights, so it gives those of its cells.

#' @param x Object of class Surv.
#' @return A list for `unpack_object()`, with `life_table`, a function of the
#'   rows and their weights.
#' @noRd
read_censored_times <- function(x) {
  type <- attr(x, "type")
  if (!isTRUE(type %in% c("right", "counting"))) {
    stop_mqsi(
      "A Surv `x` must be right-censored, with one kind of event, but its ",
      "type is \"", toString(type), "\". ", if (isTRUE(startsWith(type, "m"))) {
        "Say which states count as the event, as in Surv(time, state == 1)."
      } else {
        "Pass its curve, survival::survfit(x ~ 1)."
      }
    )
  }
  x <- unclass(x)
  x[is.na(rowSums(x)), ] <- NA
  x[, -ncol(x)] <- join_near_ties(x[, -ncol(x)])
  exit <- x[, ncol(x) - 1L]
  entry <- if (type == "counting") x[, 1L]
  list(x = unname(exit), life_table = function(rows, weights) {
    tabulate_lives(entry[rows], exit[rows], x[rows, ncol(x)] == 1, weights)
  })
}

#' Times that differ only by floating-point rounding become the least of them
#'
#' A difference of two ages has such errors. survival::survfit() joins them too.
#'
#' @param time Double vector or matrix.
#' @noRd
join_near_ties <- function(time) {
  known <- which(is.finite(time))
  distinct <- sort(unique(time[known]))
  if (length(distinct) < 2L) return(time)
  size <- pmin(abs(distinct[-1L]), diff(range(distinct)))
  kept <- distinct[c(TRUE, diff(distinct) > 2^-30 * size)]
  replace(time, known, kept[findInterval(time[known], kept)])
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

#' @param entry,exit Double vectors: when each subject came under observation,
#'   or `NULL` for all at the origin; and when each left it.
#' @param has_event Logical vector: whether that was by the event.
#' @param weights Double vector.
#' @noRd
tabulate_lives <- function(entry, exit, has_event, weights) {
  time <- sort(unique(c(entry[is.finite(entry)], exit)))
  from_on <- function(when, weights) {
    rank <- order(when, decreasing = TRUE)
    c(0, cumsum(weights[rank]))[findInterval(-time, -when[rank]) + 1L]
  }
  events <- -diff(c(from_on(exit, weights * has_event), 0))
  at_risk <- from_on(exit, weights)
  if (!is.null(entry)) at_risk <- at_risk - from_on(entry, weights)
  list(
    time = time, events = events, at_risk = mean_at_risk(events, at_risk),
    start = if (!is.null(entry) && all(is.finite(entry))) time[1L],
    size = length(exit), weights = weights,
    cells = length(unique(exit[has_event])) + length(unique(exit[!has_event]))
  )
}

#' The number at risk that gives a hazard the step of the Kaplan-Meier curve
#'
#' That step is log(at risk / survivors). If none survives, a quarter of one is
#' taken to, which keeps it finite.
#'
#' @param events,at_risk Double vectors: at each time, and just before it.
#' @noRd
mean_at_risk <- function(events, at_risk) {
  at_risk <- pmax(at_risk, events)
  survivors <- pmax(at_risk - events, pmin(at_risk, 1) / 4)
  step <- log(at_risk / survivors)
  ifelse(events > 0 & step > 0, events / step, at_risk)
}

#' @param x Object of class survfit, with a curve for each stratum and column.
#' @return As `read_censored_times()`.
#' @noRd
read_survival_curves <- function(x) {
  if (!is.numeric(x$surv) || length(dim(x$surv)) > 2L) {
    stop_mqsi("A survfit `x` must hold survival curves, not those of states.")
  }
  columns <- NCOL(x$surv)
  time <- rep(as.double(x$time), columns)
  by <- curve_labels(x)
  # Expected survival comes from rates, and has no events.
  if (is.null(x$n.event)) {
    return(list(x = time, p = 1 - c(x$surv), by = by, bounds = c(0, Inf)))
  }
  own <- function(field) rep_len(as.double(field), length(time))
  counts <- list(events = own(x$n.event), at_risk = own(x$n.risk))
  censored <- own(c(x$n.censor, if (is.null(x$n.censor)) 0))
  size <- own(if (is.null(x$strata)) x$n else rep(x$n, x$strata))
  list(x = time, by = by, life_table = function(rows, weights) {
    table <- c(list(time = time[rows]), lapply(counts, `[`, rows))
    table$start <- curve_start(x, table)
    table$at_risk <- if (inherits(x, c("survfitcox", "survfit.cox"))) {
      at_risk_in_model(table, x$surv[rows])
    } else {
      mean_at_risk(table$events, table$at_risk)
    }
    leaving <- c(table$events, censored[rows])
    table$weights <- leaving[leaving > 0]
    c(table, size = size[rows[1L]], cells = length(table$weights))
  })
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

#' A curve does not record delayed entry, so that is put just before it starts
#'
#' @inheritParams read_survival_curves
#' @param table The life table of one curve, as it was observed.
#' @noRd
curve_start <- function(x, table) {
  # Newer versions of survival keep `start.time` as `t0`, which is otherwise 0.
  stated <- c(x$start.time, if (isTRUE(x$t0 > 0)) x$t0)
  if (length(stated) > 0L) return(min(stated, table$time[1L]))
  is_delayed <- identical(x$type, "counting") || any(diff(table$at_risk) > 0)
  start <- table$time[1L] - mean_gap(table$time)
  if (is_delayed && start > 0) start
}

#' @param time Double vector, in order.
#' @noRd
mean_gap <- function(time) {
  if (length(time) > 1L) mean(diff(time)) else max(abs(time), 1)
}

#' How many subjects like the one of a Cox curve would give the same events
#'
#' @param table A life table, with the numbers at risk that were observed.
#' @param survival Double vector: the curve at its times.
#' @noRd
at_risk_in_model <- function(table, survival) {
  step <- diff(c(0, -log(survival)))
  known <- which(table$events > 0 & step > 0 & is.finite(step))
  if (length(known) == 0L) return(table$at_risk)
  ratio <- (table$events / step / table$at_risk)[known]
  nearest <- findInterval(seq_along(step), known, left.open = TRUE) + 1L
  table$at_risk * ratio[pmin(nearest, length(known))]
}

#' Lays the life table of each group end to end, each from its origin
#'
#' @param data List from `read_groups_of()`, with the `support`, `weight_type`
#'   and `discrete`.
#' @param life_table Function from `read_censored_times()`.
#' @noRd
arrange_censored <- function(data, life_table) {
  data$row <- seq_along(data$x)
  data <- arrange_sample(data)
  tables <- lapply(seq_len(data$count), function(j) {
    own <- data$start[j] + seq_len(data$size[j])
    weights <- data$weights[own]
    if (is.null(weights)) weights <- rep(1, length(own))
    if (sum(weights) == 0) return(list(size = 0, inferred = inferred_fields()))
    table <- life_table(data$row[own], weights)
    from_origin(count_lives(table, data), data)
  })
  field <- function(name) as.double(unlist(lapply(tables, `[[`, name)))
  fields <- c("time", "events", "at_risk", "size", "inferred")
  data[c("x", "weights", fields[-(1:2)])] <- lapply(fields, field)
  data$start <- c(0L, cumsum(lengths(lapply(tables, `[[`, "time"))))
  data$support <- data$support + data$discrete / 2
  data$discrete <- FALSE
  data
}

#' Whether the weights of a life table count lives, by the rule for samples
#'
#' Counts are whole. Many are ones, which a survey's weights hardly are; or
#' they list each cell once, and the times are few or lie on a grid.
#'
#' @param table A life table.
#' @noRd
has_frequencies <- function(table) {
  weights <- table$weights
  gaps <- diff(table$time)
  is_even <- abs(gaps[-1L] / gaps[-length(gaps)] - 1) < 0.251
  is_table <- table$cells == table$size &&
    (length(table$time) < 10L || mean(is_even) > 0.5)
  all(abs(weights - round(weights)) < 1e-9) &&
    (is_table || sum(weights) <= table$size || mean(weights == 1) >= 0.1)
}

#' Scales sampling weights to the effective sample size
#'
#' That is Kish's, or the number of rows where their weights are lost.
#'
#' @inheritParams has_frequencies
#' @inheritParams arrange_censored
#' @noRd
count_lives <- function(table, data) {
  type <- data$weight_type
  if (type == "auto") {
    type <- if (has_frequencies(table)) "frequency" else "sampling"
  }
  total <- sum(table$weights)
  scale <- if (type == "frequency") {
    1
  } else if (length(table$weights) == table$size) {
    total / sum(table$weights^2)
  } else {
    table$size / total
  }
  is_weighted <- !is.null(data$weights) || type == "sampling" ||
    total > table$size
  table$inferred <- inferred_fields(
    weight_type = if (is_weighted) match(type, weight_types) - 1L else NA,
    events = sum(table$events), follow_up = max(table$time)
  )
  table$events <- scale * table$events
  table$at_risk <- scale * table$at_risk
  table
}

#' Starts a life table at the lower bound, or else at 0
#'
#' A whole time k has its events by k + 1/2, as a discrete distribution does.
#'
#' @inheritParams count_lives
#' @noRd
from_origin <- function(table, data) {
  first <- table$time[1L]
  lower <- data$support[1L]
  origin <- max(lower, table$start)
  if (is.infinite(origin)) {
    origin <- if (first >= 0) 0 else first - mean_gap(table$time)
  }
  if (data$discrete) {
    origin <- ceiling(origin) - any(table$events[table$time == origin] > 0)
  }
  kept <- table$time >= origin
  table$time <- c(origin, table$time[kept]) + data$discrete / 2
  table$events <- c(0, table$events[kept])
  table$at_risk <- c(0, table$at_risk[kept])
  table
}
