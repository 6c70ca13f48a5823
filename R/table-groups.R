# The groups of y ~ x | group, each of which gets a curve.

#' Numbers the combinations that occur, in the order of their levels
#'
#' @param values List of equally long vectors.
#' @return An integer vector; `NA` where any of them is missing.
#' @noRd
group_codes <- function(values) {
  rank <- function(value) match(value, sort(unique(value)))
  code <- NULL
  for (value in values) {
    own <- rank(if (is.factor(value)) as.integer(value) else value)
    if (!is.null(code)) own <- rank(as.double(code) * length(own) + own)
    code <- own
  }
  code
}

#' @param value Any object: a variable after the bar.
#' @param name String: how it was written.
#' @param rows Number of points.
#' @noRd
read_group <- function(value, name, rows) {
  if (inherits(value, "POSIXlt")) value <- as.POSIXct(value)
  if (!is.atomic(value) || is.raw(value) || length(value) != rows) {
    stop_mqsi(
      "The group `", name, "` must be a vector with one value for each of the ",
      rows, " points."
    )
  }
  if (is.array(value)) dim(value) <- NULL
  value
}

#' Some of a group's values, without the levels that only others have
#'
#' @param value Vector or factor.
#' @param which Integer vector of positions.
#' @noRd
pick_keys <- function(value, which) {
  if (!is.factor(value)) return(unname(value[which]))
  codes <- as.integer(.subset(value, which))
  used <- sort(unique(codes))
  structure(
    match(codes, used),
    levels = levels(value)[used], class = oldClass(value)
  )
}

#' Splits one curve into a curve for each group
#'
#' @param points List from `lay_end_to_end()`.
#' @param groups List of the groups' `values`, and the `terms` that give them.
#' @return `points`, with the `order` in which it now has the rows, and `keys`:
#'   for each variable, its value on each curve.
#' @noRd
sort_into_groups <- function(points, groups) {
  if (length(points$start) > 2L) {
    stop_mqsi("A formula can have groups or several columns, but not both.")
  }
  values <- groups$values
  values <- Map(read_group, values, names(values), length(points$x))
  code <- group_codes(values)
  order <- order(code, na.last = NA)
  if (length(order) == 0L) {
    stop_mqsi("There are no points: every one lacks its group.")
  }
  start <- c(0L, cumsum(tabulate(code)))
  keys <- lapply(values, pick_keys, order[start[-1L]])
  Map(warn_of_near_labels, keys, names(keys))
  names <- do.call(paste, c(unname(lapply(keys, as.character)), sep = "."))
  points[c("x", "y", "start", "many", "names", "order", "keys")] <- list(
    points$x[order], points$y[order], start, TRUE, make.unique(names), order,
    keys
  )
  points
}

#' The curve that each new row belongs to
#'
#' @param values Named list: each variable's values in the new rows.
#' @param keys Named list: its value on each curve.
#' @return An integer vector; `NA` where a group is missing.
#' @noRd
match_groups <- function(values, keys) {
  curves <- seq_along(keys[[1L]])
  code <- group_codes(Map(function(value, key) {
    if (is.character(value) || is.factor(value)) key <- as.character(key)
    c(match(key, key), match(value, key))
  }, values, keys))
  curve <- match(code[-curves], code[curves])
  unknown <- which(is.na(curve) & !Reduce(`|`, lapply(values, is.na)))
  if (length(unknown) > 0L) {
    shown <- vapply(values, function(v) as.character(v[unknown[1L]]), "")
    stop_mqsi(
      "Row ", unknown[1L], " of `newdata` has ",
      toString(paste(names(values), "=", shown)), ", for which there is no ",
      "curve."
    )
  }
  curve
}

#' @param labels Vector: the values of a grouping variable.
#' @param name String: how it was written.
#' @noRd
warn_of_near_labels <- function(labels, name) {
  if (!is.character(labels) && !is.factor(labels)) return(invisible())
  labels <- unique(as.character(labels[!is.na(labels)]))
  utf8 <- iconv(enc2utf8(labels), "UTF-8", "UTF-8", sub = "byte")
  pair <- same_but_for_space_or_case(utf8)
  if (is.null(pair)) pair <- same_but_for_unicode_form(utf8)
  if (is.null(pair)) return(invisible())
  warn_mqsi(
    "In `", name, "`, the labels ",
    paste(encodeString(labels[pair], quote = "\""), collapse = " and "),
    " differ only by space, case or Unicode form, but are separate groups. ",
    "If they are one, make them alike, as with trimws() or tolower()."
  )
}

#' @param labels Character vector in UTF-8, with no repeats.
#' @return The positions of two such labels, or `NULL`.
#' @noRd
same_but_for_space_or_case <- function(labels) {
  blank <- "[[:space:]\u00a0\u2000-\u200b\u202f\u3000\ufeff]+"
  spaced <- gsub(blank, " ", labels, perl = TRUE)
  # A space between digits counts: "1 11" is not "11 1".
  plain <- tolower(gsub("(?<!\\d) | (?!\\d)", "", spaced, perl = TRUE))
  second <- anyDuplicated(plain)
  if (second > 0L) c(match(plain[second], plain), second)
}

#' An accented letter is one character, or a letter and a combining mark
#'
#' Base R cannot convert between the two forms. So a label with marks is matched
#' to any that has one character outside ASCII in place of each such letter.
#'
#' @inheritParams same_but_for_space_or_case
#' @noRd
same_but_for_unicode_form <- function(labels) {
  most_tried <- 100L # Each takes a pass over all the labels.
  marked <- ".[\u0300-\u036f\u1160-\u11ff\u3099\u309a]+"
  has_marks <- grepl(marked, labels, perl = TRUE)
  for (k in utils::head(which(has_marks), most_tried)) {
    letters <- gsub(marked, "\\\\E[^[:ascii:]]\\\\Q", labels[k], perl = TRUE)
    is_like <- grepl(paste0("^\\Q", letters, "\\E$"), labels, perl = TRUE)
    other <- which(is_like & !has_marks)
    if (length(other) > 0L) return(c(other[1L], k))
  }
  NULL
}
