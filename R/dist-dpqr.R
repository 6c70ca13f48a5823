#' Density, probabilities, quantiles and random draws
#'
#' The four functions of a distribution from [mqsidist()], with R's usual
#' conventions. Logarithms and upper tails keep their accuracy far out, and
#' `qmqsi()` inverts `pmqsi()` to rounding error.
#'
#' `dmqsi()` is the density of the continuous part: it leaves out the point
#' masses, which [summary()][summary.mqsidist] lists. For a discrete
#' distribution it is the probability of each whole number, and zero between
#' them. `rmqsi()` samples by inversion, from two of R's uniform numbers a draw,
#' so it obeys [set.seed()].
#'
#' @param x,q Numeric or time vectors of points. For many distributions this may
#'   be a matrix with a column for each, and each is then evaluated at its own
#'   column. Columns that are named after the distributions are matched by name.
#' @param p Numeric vector or such a matrix of probabilities. One outside
#'   \[0, 1\] gives `NaN` with a warning, as in [stats::qnorm()].
#' @param n Number of draws, or a vector whose length is that number.
#' @param dist A distribution from [mqsidist()], [many][mqsidist-many], or a
#'   list of them.
#' @param log,log.p Logical: whether densities or probabilities are logarithms.
#' @param lower.tail Logical: \eqn{P(X \le x)}{P(X <= x)} if `TRUE`, else
#'   \eqn{P(X > x)}.
#' @param paired Logical: whether each of many distributions is asked at one
#'   point of its own, as [stats::pnorm()] pairs `q` with `mean`. If both the
#'   points and the distributions have names, they are matched by name. One
#'   point serves them all.
#' @return A numeric vector with the attributes of the first argument, less any
#'   class of time or unit; for many distributions, a matrix with a column for
#'   each, or if `paired` a vector with their names and order. Quantiles and
#'   draws have the time class of the distribution, if it has one.
#' @examples
#' p <- c(0.1, 0.25, 0.5, 0.75, 0.9)
#' d <- mqsidist(qnorm(p), p)
#' c(dmqsi(0.3, d), dnorm(0.3))
#' pmqsi(40, d, lower.tail = FALSE, log.p = TRUE)
#' qmqsi(0.975, d)
#' rmqsi(3, d)
#'
#' both <- mqsidist(cbind(low = qnorm(p), high = qnorm(p, 2)), p)
#' pmqsi(0:1, both)
#' pmqsi(c(0, 2), both, paired = TRUE)
#' @export
dmqsi <- function(x, dist, log = FALSE, paired = FALSE) {
  refuse_missing(x = missing(x))
  form <- open_distribution(dist, check = FALSE)
  ask_members(form, x, "x", paired, function(x, rows) {
    at <- read_positions(x, "x", form$axis)
    .Call(C_density, form, at, rows, read_switch(log, "log"))
  })
}

# nolint start: object_name_linter. These argument names are R's convention.

#' @rdname dmqsi
#' @export
pmqsi <- function(q, dist, lower.tail = TRUE, log.p = FALSE, paired = FALSE) {
  refuse_missing(q = missing(q))
  form <- open_distribution(dist, check = FALSE)
  ask_members(form, q, "q", paired, function(q, rows) {
    .Call(
      C_probability, form, read_positions(q, "q", form$axis), rows,
      read_switch(lower.tail, "lower.tail"), read_switch(log.p, "log.p")
    )
  })
}

#' @rdname dmqsi
#' @export
qmqsi <- function(p, dist, lower.tail = TRUE, log.p = FALSE, paired = FALSE) {
  refuse_missing(p = missing(p))
  form <- open_distribution(dist, check = FALSE)
  log.p <- read_switch(log.p, "log.p")
  x <- ask_members(form, p, "p", paired, function(p, rows) {
    .Call(
      C_quantile, form, read_probabilities(p, log.p), rows,
      read_switch(lower.tail, "lower.tail"), log.p
    )
  })
  on_axis(x, form$axis)
}

# nolint end

#' @rdname dmqsi
#' @export
rmqsi <- function(n, dist) {
  refuse_missing(n = missing(n))
  form <- open_distribution(dist, check = FALSE)
  count <- if (length(n) == 1L) read_count(n, "n", least = 0) else length(n)
  draws <- .Call(C_draw, form, count)
  if (form$many) draws <- member_columns(draws, floor(count), NULL, form)
  on_axis(draws, form$axis)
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
      "NaNs produced: `p` is no probability at ", position_in(bad[1L], p), "."
    )
    level[bad] <- NaN
  }
  level
}

#' Puts a question to every member, and gives the answers their shape
#'
#' @inheritParams rows_asked
#' @param paired Logical: whether each member has one value of its own.
#' @param answer Function of the values in the members' order, and of how many
#'   each member answers.
#' @inheritParams pair_with_members
#' @noRd
ask_members <- function(form, value, name, paired, answer, advice = NULL) {
  if (read_flag(paired, "paired") && isTRUE(form$many)) {
    value <- pair_with_members(
      value, name, member_count(form), form$names, "distribution", advice
    )
    return(one_each(answer(value, 1L), form))
  }
  value <- in_member_order(value, name, form)
  shaped_like(answer(value, rows_asked(value, name, form)), value, form)
}

#' A matrix whose columns are named after distributions, in their order
#'
#' Other names, such as `cbind()` makes up, say nothing of whose a column is.
#'
#' @inheritParams rows_asked
#' @noRd
in_member_order <- function(value, name, form) {
  is_named <- is.matrix(value) && ncol(value) > 1L && isTRUE(form$many) &&
    any(colnames(value) %in% form$names)
  position <- if (is_named) match_members(colnames(value), form, name)
  if (is.null(position)) value else value[, position, drop = FALSE]
}

#' @inheritParams match_names
#' @param form List: the saved form.
#' @noRd
match_members <- function(given, form, name) {
  match_names(given, form$names, name, "distribution")
}

#' How many answers each distribution gives
#'
#' @inheritParams read_numbers
#' @param form List: the saved form.
#' @noRd
rows_asked <- function(value, name, form) {
  if (!isTRUE(form$many) || !is.matrix(value)) return(length(value))
  if (!ncol(value) %in% c(1L, member_count(form))) {
    stop_mqsi(
      "A matrix `", name, "` must have a column for each of the ",
      count_of(member_count(form), "distribution"), ", not ", ncol(value), "."
    )
  }
  nrow(value)
}

#' @param numbers Double vector: the answers of each distribution in turn.
#' @param rows Number of answers of each.
#' @param labels Character vector that names those, or `NULL`.
#' @param form List: the saved form.
#' @noRd
member_columns <- function(numbers, rows, labels, form) {
  dim(numbers) <- c(rows, member_count(form))
  if (length(labels) + length(form$names) > 0L) {
    dimnames(numbers) <- list(labels, curve_names(form))
  }
  numbers
}

#' @param numbers Double vector of answers.
#' @param model Vector or array: the argument, whose attributes to take.
#' @param form List: the saved form.
#' @noRd
shaped_like <- function(numbers, model, form) {
  if (form$many) {
    if (!is.matrix(model)) {
      return(member_columns(numbers, length(model), names(model), form))
    }
    return(member_columns(numbers, nrow(model), rownames(model), form))
  }
  if (is.null(attributes(model))) return(numbers)
  is_container <- is.null(form$axis) && inherits(model, c("ts", "zoo", "table"))
  if (!is.object(model) || is_container) {
    return(`attributes<-`(numbers, attributes(model)))
  }
  if (is.array(model)) return(array(numbers, dim(model), dimnames(model)))
  stats::setNames(numbers, names(model))
}
