#' Density, probabilities, quantiles and random draws
#'
#' The density, distribution function, quantile function and random generator of
#' a distribution from [mqsidist()], with R's usual conventions. Logarithms and
#' upper tails stay accurate far into the tails, and `qmqsi()` inverts `pmqsi()`
#' to within rounding error.
#'
#' `dmqsi()` is the density of the continuous part. It leaves out any point
#' masses, which [summary()][summary.mqsidist] lists. For a discrete
#' distribution it is the probability of each whole number, and zero between
#' them. `rmqsi()` samples by inversion, using two of R's uniform random numbers
#' per draw, so it obeys [set.seed()].
#'
#' @param x,q Numeric or time vectors of points. For many distributions this may
#'   be a matrix with one column per distribution, and each is then evaluated at
#'   its own column. Columns that are named after the distributions are matched
#'   by name.
#' @param p Numeric vector of probabilities, or a matrix as for `x`. A value
#'   outside \[0, 1\] gives `NaN` with a warning, as in [stats::qnorm()].
#' @param n Number of draws, or a vector whose length is that number.
#' @param dist A distribution from [mqsidist()], [many][mqsidist-many], or a
#'   list of them.
#' @param log,log.p Logical: whether densities or probabilities are logarithms.
#' @param lower.tail Logical: whether probabilities are \eqn{P(X \le x)}{P(X <=
#'   x)} rather than \eqn{P(X > x)}.
#' @param paired Logical: whether to evaluate each of many distributions at one
#'   point of its own, as [stats::pnorm()] pairs `q` with `mean`, rather than at
#'   all the points. If both the points and the distributions have names, they
#'   are matched by name. A single point is used for all of them. If there are
#'   as many points as distributions and `paired` is not given, `dmqsi()`,
#'   `pmqsi()` and [hmqsi()] warn.
#' @return A numeric vector with the attributes of the first argument, apart
#'   from any class of time or unit. For many distributions the result is a
#'   matrix with one column per distribution, or if `paired` a vector with their
#'   names and order. Quantiles and draws have the time class of the
#'   distribution, if it has one.
#' @examples
#' p <- c(0.1, 0.25, 0.5, 0.75, 0.9)
#' d <- mqsidist(qnorm(p), p)
#' c(dmqsi(0.3, d), dnorm(0.3))
#' pmqsi(40, d, lower.tail = FALSE, log.p = TRUE)
#' qmqsi(0.975, d)
#' rmqsi(3, d)
#'
#' both <- mqsidist(cbind(low = qnorm(p), high = qnorm(p, 2)), p)
#' pmqsi(0:2, both)
#' pmqsi(c(0, 2), both, paired = TRUE)
#' @export
dmqsi <- function(x, dist, log = FALSE, paired = FALSE) {
  refuse_missing(x = missing(x))
  opened <- open_members(dist)
  if (missing(paired)) warn_if_unpaired(x, "x", opened)
  ask_members(opened, x, "x", paired, function(x, rows) {
    at <- read_positions(x, "x", opened$axis)
    .Call(C_density, opened, at, rows, read_switch(log, "log"))
  })
}

# nolint start: object_name_linter. These argument names are R's convention.

#' @rdname dmqsi
#' @export
pmqsi <- function(q, dist, lower.tail = TRUE, log.p = FALSE, paired = FALSE) {
  refuse_missing(q = missing(q))
  opened <- open_members(dist)
  if (missing(paired)) warn_if_unpaired(q, "q", opened)
  ask_members(opened, q, "q", paired, function(q, rows) {
    .Call(
      C_probability, opened, read_positions(q, "q", opened$axis), rows,
      read_switch(lower.tail, "lower.tail"), read_switch(log.p, "log.p")
    )
  })
}

#' @rdname dmqsi
#' @export
qmqsi <- function(p, dist, lower.tail = TRUE, log.p = FALSE, paired = FALSE) {
  refuse_missing(p = missing(p))
  opened <- open_members(dist)
  log.p <- read_switch(log.p, "log.p")
  x <- ask_members(opened, p, "p", paired, function(p, rows) {
    .Call(
      C_quantile, opened, read_probabilities(p, log.p), rows,
      read_switch(lower.tail, "lower.tail"), log.p
    )
  })
  on_axis(x, opened$axis)
}

# nolint end

#' @rdname dmqsi
#' @export
rmqsi <- function(n, dist) {
  refuse_missing(n = missing(n))
  opened <- open_members(dist)
  count <- if (length(n) == 1L) read_count(n, "n", least = 0) else length(n)
  draws <- .Call(C_draw, opened, count)
  if (opened$many) draws <- member_columns(draws, seq_len(count), opened)
  on_axis(draws, opened$axis)
}

#' A flag, which R's own distribution functions also take as a number
#'
#' @inheritParams read_flag
#' @noRd
read_switch <- function(value, name) {
  read_flag(if (is.numeric(value)) value != 0 else value, name)
}

#' @param p Vector or matrix, as the user gave it.
#' @param is_log Logical: whether it holds logarithms.
#' @noRd
read_probabilities <- function(p, is_log) {
  level <- read_numbers(p, "p")
  bad <- which(if (is_log) level > 0 else level < 0 | level > 1)
  if (length(bad) > 0L) {
    warn_mqsi(
      "NaNs produced: `p` is not a probability at ", position_in(bad[1L], p),
      "."
    )
    level[bad] <- NaN
  }
  level
}

#' In a table, one point per row is meant for that row's distribution alone
#'
#' @inheritParams in_member_order
#' @noRd
warn_if_unpaired <- function(value, name, opened) {
  count <- opened$count
  if (count > 1L && length(value) == count && !is.matrix(value)) {
    warn_mqsi(
      "Each of the ", count, " distributions was evaluated at all ", count,
      " values of `", name, "`. For one value per distribution, pass paired = ",
      "TRUE; if the matrix is meant, pass paired = FALSE."
    )
  }
}

#' Evaluates every member, and gives the results their shape
#'
#' @inheritParams in_member_order
#' @param paired Logical: whether each member has one value of its own.
#' @param answer Function of the values in the members' order, and of how many
#'   each member answers.
#' @inheritParams pair_with_members
#' @noRd
ask_members <- function(opened, value, name, paired, answer, advice = NULL) {
  paired <- read_flag(paired, "paired")
  if (!opened$many) {
    return(shaped_like(answer(value, length(value)), value, opened$axis))
  }
  if (paired) {
    value <- pair_with_members(
      value, name, opened$count, opened$names, "distribution", advice
    )
    return(one_each(answer(value, 1L), opened))
  }
  if (!is.matrix(value)) {
    return(member_columns(answer(value, length(value)), value, opened))
  }
  value <- in_member_order(value, name, opened)
  member_columns(answer(value, nrow(value)), value, opened)
}

#' A matrix of points, with its columns in the order of the distributions
#'
#' Column names that match no distribution, such as those that `cbind()` makes
#' up, are ignored.
#'
#' @inheritParams read_numbers
#' @param opened List from `open_members()`.
#' @noRd
in_member_order <- function(value, name, opened) {
  if (ncol(value) == 1L) return(value)
  if (any(colnames(value) %in% opened$names)) {
    position <- match_names(colnames(value), opened$names, name, "distribution")
    if (!is.null(position)) return(value[, position, drop = FALSE])
  }
  if (ncol(value) != opened$count) {
    stop_mqsi(
      "A matrix `", name, "` must have a column for each of the ",
      count_of(opened$count, "distribution"), ", not ", ncol(value), "."
    )
  }
  value
}

#' @param numbers Double vector: the answers of each distribution in turn.
#' @param model Vector or matrix: the argument, whose rows to take.
#' @inheritParams in_member_order
#' @noRd
member_columns <- function(numbers, model, opened) {
  is_matrix <- is.matrix(model)
  dim(numbers) <- c(if (is_matrix) nrow(model) else length(model), opened$count)
  labels <- if (is_matrix) rownames(model) else names(model)
  if (length(labels) + length(opened$names) > 0L) {
    dimnames(numbers) <- list(labels, curve_names(opened))
  }
  numbers
}

#' @param numbers Double vector: the answers of one distribution.
#' @param model Vector or array: the argument, whose attributes to take.
#' @param axis List from `axis_of()`, or `NULL`: that of the distribution.
#' @noRd
shaped_like <- function(numbers, model, axis) {
  if (is.null(attributes(model))) return(numbers)
  is_container <- inherits(model, c("ts", "zoo", "table"))
  if (!is.object(model) || (is_container && is.null(axis))) {
    return(`attributes<-`(numbers, attributes(model)))
  }
  if (is.array(model)) return(array(numbers, dim(model), dimnames(model)))
  stats::setNames(numbers, names(model))
}
