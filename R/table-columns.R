# Finding x and y in the first arguments of a fitter.

#' As `xy.coords()` does, but keeping the classes and the columns
#'
#' @param x Formula, series, complex vector, table, list or vector; or missing.
#' @param y `NULL`, the y, the data of a formula, or a formula for the data `x`.
#' @param data Data frame or `NULL`.
#' @param written Expression: how the user wrote `y`.
#' @inheritParams read_formula
#' @return A *pair*: a list of `x` and `y` as the user's objects hold them, and
#'   `called`, their names in messages. Named data add the `labels` for plots,
#'   the `formula`, the `predictor` that `predict()` evaluates, the `groups`,
#'   and the `data` in which further columns may be found. A pair of class
#'   `mqsi_pair` may itself be a fitter's `x`. Its `groups` were read already,
#'   and each gets one curve per column of `y`. It `is_internal`: the user never
#'   sees its fit, which needs no model or copy, and may have empty curves.
#' @noRd
find_pair <- function(x, y, data, written, grammar = curve_grammar) {
  name <- "data"
  if (!is.null(data)) {
    x <- demand_formula(if (!missing(x)) x, y, grammar)
    if (is.null(x)) return(split_lone(data))
  } else if (missing(x)) {
    stop_mqsi("`x` is missing: there are no points to fit.")
  } else if (is.language(x) || inherits(y, "formula")) {
    name <- if (is.language(x)) "y" else "x"
    data <- if (is.language(x)) y else x
    x <- if (is.language(x)) x else y
  } else if (is.null(y)) {
    warn_if_misspelt(written, x)
    return(split_lone(x))
  } else {
    return(two_vectors(x, y))
  }
  pair <- read_formula(x, data, name, grammar)
  warn_of_table_groups(data, x, pair$groups$values, grammar)
  pair
}

#' @inheritParams find_pair
#' @return `x`, which is a formula or `NULL`.
#' @noRd
demand_formula <- function(x, y, grammar) {
  # Columns that are written without a formula do not evaluate.
  is_formula <- tryCatch(
    is.null(y) && (is.null(x) || is.language(x)),
    error = function(e) FALSE
  )
  if (is_formula) return(x)
  stop_mqsi(
    "With `data`, name the columns in a formula, as in ", user_function(),
    "(", grammar$example, ", data = d). They must all be in one formula."
  )
}

#' Warns if `y` is a misspelt `d$name`, which is `NULL` and so seems absent
#'
#' @inheritParams find_pair
#' @noRd
warn_if_misspelt <- function(written, x) {
  if (is_call_to(written, c("$", "[[")) && is.atomic(x)) {
    warn_mqsi(
      "`y` is NULL, so `x` was fitted alone. Is ", deparse1(written),
      " misspelt?"
    )
  }
}

#' @inheritParams find_pair
#' @noRd
two_vectors <- function(x, y) {
  if (is_series(x) && is_series(y) && NROW(x) == NROW(y)) {
    times <- lapply(list(x, y), function(s) as.double(series_time(s)))
    if (!isTRUE(all.equal(times[[1L]], times[[2L]], tolerance = 1e-11))) {
      warn_mqsi(
        "The series `x` and `y` have different times, but are paired by ",
        "position. Align them first, or pass as.numeric(x) if that is meant."
      )
    }
  }
  list(x = x, y = y, called = c("x", "y"))
}

#' @inheritParams find_pair
#' @noRd
split_lone <- function(x) {
  if (inherits(x, "mqsi_pair")) return(unclass(x))
  if (is_series(x)) return(lone_pair(series_time(x), series_values(x)))
  if (is.complex(x)) return(lone_pair(Re(x), Im(x)))
  if (is.matrix(x)) return(split_matrix(x))
  if (holds_columns(x)) {
    pair <- if (is.data.frame(x)) split_frame(x) else split_list(x)
    return(c(pair, list(data = x)))
  }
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
    predictor = as.name(labels[1L]),
    formula = call("~", as.name(labels[2L]), as.name(labels[1L]))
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

#' Warns if a list is a fitted model, or has data besides `x` and `y`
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
  # Further columns of a table, and the details of a density(), are expected.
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
  if (is.object(matrix)) read_numbers(matrix, "x") # Its columns lose the class.
  if (ncol(matrix) > 2L) {
    warn_mqsi(
      "`x` has ", ncol(matrix), " columns, and only the first two are used. ",
      "Pass x[, 1:2] if that is meant, or x[, 1] and x[, -1] for one curve ",
      "per column."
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
  if (all(c("x", "y") %in% names(frame))) {
    pair <- split_list(frame)
  } else {
    check_file_was_read(frame)
    is_numbered <- starts_with_row_numbers(frame)
    is_skipped <- is_numbered && holds_dates(frame[[2L]])
    if (is_numbered && !is_skipped) warn_of_row_numbers(names(frame))
    pair <- split_table(frame, 1:2 + is_skipped)
    check_dates_come_first(pair)
  }
  warn_of_table_groups(frame, c(pair$formula, quote(y ~ x))[[1L]])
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

#' The times of a series, read directly since its package may not be installed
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
#' @return A vector, or a matrix with one column per curve. An `xts` is always a
#'   matrix, so a single column counts as a vector.
#' @noRd
series_values <- function(series) {
  if (stats::is.ts(series)) return(series)
  values <- unclass(series)
  if (NCOL(values) == 1L) dim(values) <- NULL
  oldClass(values) <- attr(series, "oclass")
  values
}
