# From the arguments of mqsidist() to groups of numbers, laid end to end.

#' @param given List from `unpack_object()`.
#' @return A list of `x`, `p`, `weights` and the `group` of each; the `count` of
#'   groups and their `names`; `many`; and the `axis`.
#' @noRd
read_groups_of <- function(given) {
  x <- given$x
  data <- list(
    axis = given$axis, count = 1L, many = FALSE, names = NULL, group = NULL,
    p = NULL, binned = given$binned, size = given$size,
    is_table = isTRUE(given$is_table)
  )
  if (is.data.frame(x)) x <- bind_quantile_columns(x, given$p)
  if (is.null(data$axis)) data["axis"] <- list(axis_of(x))
  if (!given$binned) x <- without_infinite_bounds(x, given$p)
  data$x <- if (given$binned) as.double(x) else read_finite(x, "x")
  data$x <- array_like(data$x, x)
  if (!is.null(given$p)) data <- add_levels(data, given$p, colnames(x))
  if (!is.null(given$by)) data <- add_groups(data, given$by)
  if (is.null(given$weights)) return(data)
  if (!is.null(given$p)) {
    stop_mqsi("`weights` are for a sample; quantiles take none.")
  }
  is_used <- !is.na(data$x + if (data$many) data$group else 0)
  data$weights <- read_weights(
    given$weights, length(data$x) - given$binned, is_used & !given$binned
  )
  data
}

#' An infinite quantile at 0 or 1 says only that there is no bound
#'
#' @param x,p What the user gave for the quantiles and their probabilities.
#' @noRd
without_infinite_bounds <- function(x, p) {
  is_plain <- is.double(x) && !is.object(x) && is.numeric(p)
  if (!is_plain || !length(p) %in% c(NROW(x), length(x))) return(x)
  at <- which(is.infinite(x))
  level <- p[(at - 1L) %% length(p) + 1L]
  replace(x, at[which(level == (x[at] > 0))], NA)
}

#' @param x Data frame.
#' @param p What the user gave for the probabilities.
#' @return A matrix with the class of the first column.
#' @noRd
bind_quantile_columns <- function(x, p) {
  if (is.null(p) || ncol(x) == 0L || any(lengths(x) != nrow(x))) {
    stop_mqsi(
      "A data frame `x` needs a vector of quantiles in each column, and `p` ",
      "for its rows. For a sample, pass a vector such as x[[1]], with `by` ",
      "for any groups."
    )
  }
  as_columns(x, "x", one_axis = TRUE)
}

#' @param data List, as `read_groups_of()` builds it.
#' @param p Vector of probabilities, as the user gave it.
#' @param columns Character vector: the names of the columns of `x`, or `NULL`.
#' @noRd
add_levels <- function(data, p, columns) {
  x <- data$x
  p <- read_numbers(p, "p")
  refuse_first(p < 0 | p > 1, p, "p", "lie between 0 and 1")
  if (is.matrix(x) && length(p) == nrow(x) && ncol(x) > 0L) {
    data[c("p", "group", "count", "many", "names")] <- list(
      rep.int(p, ncol(x)), c(col(x)), ncol(x), TRUE, columns
    )
    return(data)
  }
  if (length(p) != length(x)) refuse_level_count(x, p)
  data$p <- p
  data
}

#' @param x Double vector or matrix.
#' @param p Double vector that does not match it.
#' @noRd
refuse_level_count <- function(x, p) {
  if (!is.matrix(x)) {
    stop_mqsi(
      "`x` and `p` must have the same length, not ", length(x), " and ",
      length(p), "."
    )
  }
  stop_mqsi(
    "`x` must have a row for each of the ", length(p), " `p` and a column for ",
    "each distribution, but it is ", nrow(x), " by ", ncol(x), ".",
    if (ncol(x) == length(p)) " Pass t(x)."
  )
}

#' @param data List, as `read_groups_of()` builds it.
#' @param by Vector, or list of vectors, as the user gave it.
#' @noRd
add_groups <- function(data, by) {
  if (data$many) stop_mqsi("`by` cannot split a matrix of quantiles further.")
  data[c("group", "count", "names", "keys")] <- read_by(by, length(data$x))
  data$many <- TRUE
  data
}

#' @param support Vector, as the user gave it.
#' @param data List from `read_groups_of()`, whose `x` must lie in it.
#' @param discrete Logical: whether both must be whole.
#' @noRd
read_support <- function(support, data, discrete) {
  support <- read_positions(support, "support", data$axis)
  if (length(support) != 2L || !isTRUE(support[1L] < support[2L])) {
    stop_mqsi("`support` must be two numbers, the lower bound first.")
  }
  x <- data$x
  if (discrete) {
    if (data$binned) stop_mqsi("A histogram cannot be `discrete`; use table().")
    refuse_first(
      x != round(x) | abs(x) > 2^50, x, "x", "hold whole numbers up to 2^50",
      "A discrete distribution has no others; round it first."
    )
    support <- c(ceiling(support[1L]), floor(support[2L]))
  }
  if (any(is.finite(support))) {
    refuse_first(x < support[1L] | x > support[2L], x, "x", "lie in `support`")
  }
  support
}

#' Keeps some rows, and notes where each group starts among them
#'
#' @param data List from `read_groups_of()`.
#' @param rows Integer vector, in the order of the groups; `NULL` for all.
#' @noRd
take_rows <- function(data, rows) {
  if (!is.null(rows)) {
    fields <- c("x", "p", "weights", "group", "row")
    data[fields] <- lapply(fields, function(field) data[[field]][rows])
  }
  sizes <- if (data$many) {
    tabulate(data$group, data$count)
  } else {
    length(data$x) - data$binned
  }
  data$start <- c(0L, cumsum(sizes))
  data
}

#' @param data List from `read_groups_of()`.
#' @noRd
arrange_sample <- function(data) {
  rows <- if (data$many) order(data$group, na.last = NA)
  if (anyNA(data$x)) {
    if (is.null(rows)) rows <- seq_along(data$x)
    rows <- rows[!is.na(data$x[rows])]
  }
  data <- take_rows(data, rows)
  if (is.null(data$size)) data$size <- diff(data$start)
  data$size <- as.double(data$size)
  data
}
