# Finding x and y in the first arguments of a fitter.
#
# A pair is a list of `x` and `y` as the user's objects hold them, and `called`,
# the two names that errors use. Where the data name things it also has `labels`
# for plots, the `predictor` that `predict()` evaluates, and `groups`.

#' As xy.coords() does, but keeping the classes and the columns
#'
#' @param x Formula, series, complex vector, table, list or vector.
#' @param y `NULL`, the y, the data of a formula, or a formula for the data `x`.
#' @noRd
split_pair <- function(x, y) {
  if (is.language(x)) return(split_formula(x, y, "y"))
  if (inherits(y, "formula")) return(split_formula(y, x, "x"))
  if (is.null(y)) return(split_lone(x))
  list(x = x, y = y, called = c("x", "y"))
}

#' @inheritParams split_pair
#' @noRd
split_lone <- function(x) {
  if (is_series(x)) return(lone_pair(series_time(x), series_values(x)))
  if (is.complex(x)) return(lone_pair(Re(x), Im(x)))
  if (is.data.frame(x)) return(split_frame(x))
  if (is.matrix(x)) return(split_matrix(x))
  if (is.list(x) && !inherits(x, "POSIXlt")) return(split_list(x))
  if (length(dim(x)) == 1L) return(split_margin(x))
  lone_pair(seq_along(x), x)
}

#' @param x,y Vectors or matrices, both found in the argument `x`.
#' @noRd
lone_pair <- function(x, y) {
  list(x = x, y = y, called = c("x", "x"))
}

#' @param x,y Vectors or matrices.
#' @param labels Character vector or `NULL`: the names of those two columns.
#' @noRd
named_pair <- function(x, y, labels) {
  if (length(labels) != 2L || anyNA(labels) || !all(nzchar(labels))) {
    return(lone_pair(x, y))
  }
  list(
    x = x, y = y, called = labels, labels = labels,
    predictor = as.name(labels[1L])
  )
}

#' @param x List or data frame.
#' @noRd
split_list <- function(x) {
  if (!all(c("x", "y") %in% names(x))) {
    stop_mqsi("`x` is a list, so it must have components `x` and `y`.")
  }
  warn_of_unused_parts(x)
  list(x = x[["x"]], y = x[["y"]], called = c("x$x", "x$y"))
}

#' A model's `y` is its raw data, and a list may describe more than a curve
#'
#' @param x List or data frame with components `x` and `y`.
#' @noRd
warn_of_unused_parts <- function(x) {
  fit <- intersect(c("yf", "fitted", "fitted.values"), names(x))
  if (length(fit) > 0L && !is.data.frame(x)) {
    return(warn_mqsi(
      "`x` is a fitted model, but the curve goes through its raw data, `x$y`. ",
      "For a curve through its fitted values, pass `x$", fit[1L], "` as `y`",
      if (isFALSE(x[["isOrd"]])) ", with `sort(x$x)`." else ", with `x$x`."
    ))
  }
  # Other columns of a table, and the details in a density(), are no surprise.
  is_data <- names(x) == "z"
  if (!is.object(x)) is_data <- is_data | lengths(x) >= max(NROW(x[["x"]]), 2L)
  unused <- setdiff(which(is_data), match(c("x", "y"), names(x)))
  if (length(unused) == 0L) return(invisible())
  name <- names(x)[unused[1L]]
  warn_mqsi(
    "A curve has only `x` and `y`, so ",
    if (nzchar(name)) paste0("`x$", name, "`") else "a further element",
    " is ignored. Pass x[c(\"x\", \"y\")] if that is meant; for several ",
    "curves, give `y` a column for each."
  )
}

#' @param matrix Matrix.
#' @noRd
split_matrix <- function(matrix) {
  if (ncol(matrix) > 2L) {
    warn_mqsi(
      "`x` has ", ncol(matrix), " columns, and only the first two are used. ",
      "Pass x[, 1:2] if that is meant, or x[, 1] and x[, -1] for a curve a ",
      "column."
    )
  }
  split_table(matrix)
}

#' @param table Matrix or data frame: y alone, or x and then y.
#' @param columns Integer vector: the two columns to use, if there are several.
#' @noRd
split_table <- function(table, columns = 1:2) {
  column <- function(j) if (is.matrix(table)) table[, j] else table[[j]]
  if (ncol(table) == 0L) stop_mqsi("`x` has no columns, so no points to fit.")
  if (ncol(table) == 1L) return(lone_pair(seq_len(nrow(table)), column(1L)))
  named_pair(column(columns[1L]), column(columns[2L]), colnames(table)[columns])
}

#' @param frame Data frame.
#' @noRd
split_frame <- function(frame) {
  if (all(c("x", "y") %in% names(frame))) return(split_list(frame))
  check_file_was_read(frame)
  is_numbered <- starts_with_row_numbers(frame)
  is_skipped <- is_numbered && holds_dates(frame[[2L]])
  if (is_numbered && !is_skipped) warn_of_row_numbers(names(frame))
  pair <- split_table(frame, 1:2 + is_skipped)
  check_dates_come_first(pair)
  pair
}

#' The result of `table()` or `tapply()`, whose names may be its x
#'
#' @param x Array of one dimension.
#' @noRd
split_margin <- function(x) {
  names <- if (!is.null(names(x))) parse_text(names(x))
  if (is.null(names) || any(names$bad) || names$count == 0L) {
    return(lone_pair(seq_along(x), x))
  }
  at <- on_axis(names$numbers, names$axis)
  pair <- named_pair(at, x, c(names(dimnames(x)), "y"))
  replace(pair, "called", list(c("names(x)", "x")))
}

#' @param value Any object.
#' @noRd
is_series <- function(value) {
  inherits(value, c("ts", "zoo"))
}

#' Read from the attributes, since a saved series may come without its package
#'
#' @param series Object of class `ts`, `zoo` or `xts`.
#' @noRd
series_time <- function(series) {
  if (stats::is.ts(series)) return(stats::time(series))
  index <- attr(series, "index")
  if (!inherits(series, "xts")) return(index)
  # An xts counts seconds, whatever the class of its time.
  class <- c(attr(index, "tclass"), attr(series, ".indexCLASS"), "POSIXct")[1L]
  axis <- instant_axis(attr(index, "tzone")[1L])
  time <- on_axis(as.double(index), axis)
  switch(class,
    Date = , IDate = as.Date(as.POSIXlt(time)),
    yearmon = , yearqtr = in_own_class(
      instants_to_years(as.double(index), axis), years_axis(class)
    ),
    time
  )
}

#' @inheritParams series_time
#' @return A vector, or a matrix with a column a curve. An `xts` is a matrix
#'   even with one column, so one column counts as a vector.
#' @noRd
series_values <- function(series) {
  if (stats::is.ts(series)) return(series)
  values <- unclass(series)
  if (NCOL(values) == 1L) dim(values) <- NULL
  oldClass(values) <- attr(series, "oclass")
  values
}

#' `d$name` is `NULL` if there is no such column, and then `x` is taken for y
#'
#' @param written Expression: the argument `y`, whose value is `NULL`.
#' @param x Any object: the argument `x`.
#' @noRd
warn_if_misspelt <- function(written, x) {
  is_column <- is_call_to(written, c("$", "[["))
  if (is_column && is.atomic(x)) {
    warn_mqsi(
      "`y` is NULL, so `x` was fitted alone. Is ", deparse1(written),
      " misspelt?"
    )
  }
}
