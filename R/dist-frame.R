# Distributions as the rows of a table, and as its cells.

# nolint start: object_name_linter. The generic names `row.names`.

#' @rdname mqsidist-tables
#' @export
as.data.frame.mqsidist <- function(x, row.names = NULL, optional = FALSE,
                                   probs = NULL, ...) {
  check_dots(..., .routine = frame_arguments)
  # This is how data.frame() and cbind() ask for a column.
  if (isTRUE(optional) && is.null(probs)) {
    return(as.data.frame.vector(x, row.names, optional = TRUE))
  }
  if (is.numeric(row.names) && any(row.names < 1, na.rm = TRUE)) {
    stop_mqsi("Name the probabilities, as in as.data.frame(x, probs = 0.5).")
  }
  columns <- identifiers(x)
  if (is.null(probs)) {
    answers <- list(mean = mean(x), sd = dist_sd(x))
  } else {
    probs <- read_numbers(probs, "probs")
    quantiles <- quantile(x, probs, names = FALSE)
    dim(quantiles) <- NULL
    columns <- subset_each(columns, rep(seq_along(x), each = length(probs)))
    answers <- list(p = rep(probs, length(x)), quantile = quantiles)
  }
  columns <- c(columns, lapply(answers, unname))
  table <- list2DF(stats::setNames(columns, make.unique(names(columns))))
  if (!is.null(row.names)) row.names(table) <- row.names
  table
}

# nolint end

#' The keys, and the names or positions too unless the keys tell members apart
#'
#' @param x One or many distributions.
#' @return A named list of vectors.
#' @noRd
identifiers <- function(x) {
  keys <- keys_of(x)
  if (length(keys) == 0L && is_many(x)) {
    labels <- if (is.null(names(x))) seq_along(x) else names(x)
    return(list(distribution = labels))
  }
  group <- group_codes(keys)
  is_new_name <- nzchar(names(x)) & !duplicated(names(x))
  if (any((is.na(group) | duplicated(group)) & is_new_name)) {
    keys$distribution <- names(x)
  }
  keys
}

#' @rdname mqsidist-many
#' @export
format.mqsidist <- function(x, ...) {
  check_dots(..., .routine = format_arguments)
  # A table must print even if it was bound from unlike distributions.
  cells <- tryCatch(format_quartiles(x), mqsi_error = function(e) {
    vapply(as.list(x), format_quartiles, "")
  })
  stats::setNames(cells, names(x))
}

#' @param x One or many distributions.
#' @noRd
format_quartiles <- function(x) {
  opened <- open_members(x)
  q <- matrix(.Call(C_quantile, opened, 1:3 / 4, 3L, TRUE, FALSE), 3L)
  if (ncol(q) == 0L) return(character())
  is_plain <- is.null(opened$axis) || isTRUE(opened$axis$plain)
  text <- if (is_plain) {
    sprintf("%.15g", round_to_spread(q))
  } else if (inherits(on_axis(0, opened$axis), c("Date", "POSIXct"))) {
    format_on_axis(c(q), opened$axis)
  } else {
    format_on_axis(c(round_to_spread(q)), opened$axis)
  }
  dim(text) <- dim(q)
  # write.csv() does not quote such a column, so a comma would split it.
  cells <- paste0(text[2L, ], " [", text[1L, ], " to ", text[3L, ], "]")
  replace(cells, is.na(q[2L, ]), "NA")
}

#' Keeps two digits of the spread, and the whole part of up to six digits
#'
#' @param q Matrix with the quartiles of a distribution in each column.
#' @noRd
round_to_spread <- function(q) {
  size <- pmax(abs(q[1L, ]), abs(q[3L, ]), .Machine$double.xmin, na.rm = TRUE)
  spread <- q[3L, ] - q[1L, ]
  spread <- ifelse(spread > 0 & is.finite(spread), spread, size / 100)
  decimals <- pmax(1 - floor(log10(spread)), pmin(0, 5 - floor(log10(size))))
  round(q, rep(decimals, each = 3L)) + 0 # Adding 0 clears a negative zero.
}

#' @export
as.character.mqsidist <- function(x, ...) {
  check_dots(...)
  replace(unname(format(x)), is.na(x), NA)
}

# The default methods would silently give NA, or give an error about lists.
#' @export
as.double.mqsidist <- function(x, ...) {
  stop_mqsi(
    "A distribution is no number; take its mean(), its median() ",
    "or its standard deviation, dist_sd()."
  )
}

#' @export
as.integer.mqsidist <- as.double.mqsidist

#' @export
xtfrm.mqsidist <- function(x) as.double(x)

#' @export
Ops.mqsidist <- function(e1, e2) as.double.mqsidist()

#' @export
Summary.mqsidist <- function(...) as.double.mqsidist()

#' @importFrom utils str
#' @export
str.mqsidist <- function(object, ...) {
  default <- utils::getS3method("str", "default")
  check_dots(..., .routine = names(formals(default)))
  count <- count_of(length(object), "distribution")
  writeLines(paste(" 'mqsidist' with", count))
}
