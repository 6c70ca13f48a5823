# The groups of y ~ x | group, each of which gets a curve or a distribution.

#' @param values Named list of the grouping variables, as the user gave them.
#' @param rows Number of rows in the data.
#' @param unused Logical: whether the unused levels of a lone factor are groups
#'   too, as they are in `split()`.
#' @param warn Logical: whether to warn of rows whose group is missing.
#' @return A list from `new_groups()`.
#' @noRd
read_groups <- function(values, rows, unused = FALSE, warn = TRUE) {
  values <- Map(read_group, values, names(values), rows)
  if (unused && length(values) == 1L && is.factor(values[[1L]])) {
    group <- as.integer(values[[1L]])
    keys <- lapply(values, function(value) {
      codes <- seq_along(levels(value))
      structure(codes, levels = levels(value), class = oldClass(value))
    })
    names <- levels(values[[1L]])
  } else {
    group <- as.integer(group_codes(values))
    sizes <- tabulate(group, max(group, 0L, na.rm = TRUE))
    first <- order(group)[cumsum(sizes) - sizes + 1L]
    keys <- lapply(values, function(value) unname(value[first]))
    text <- lapply(unname(keys), as.character)
    names <- make.unique(do.call(paste, c(text, sep = ".")))
  }
  if (length(names) == 0L) {
    stop_mqsi(
      "There are no groups: ",
      if (rows == 0L) "the data have no rows." else "every row lacks its group."
    )
  }
  Map(warn_of_near_labels, keys, names(keys))
  if (warn && anyNA(group)) {
    has_na <- vapply(values, function(value) any(is.na(value)), NA)
    warn_mqsi(
      "Left out ", count_of(sum(is.na(group)), "row"), " with NA in ",
      paste0("`", names(values)[has_na], "`", collapse = " or "), "."
    )
  }
  new_groups(group, length(names), names, keys)
}

#' @param group Integer vector: the group of each row, or `NA`.
#' @param count Number of groups.
#' @param names Character vector that names them, or `NULL`.
#' @param keys Named list with each variable's value in each group, or `NULL`.
#' @noRd
new_groups <- function(group, count, names = NULL, keys = NULL) {
  groups <- list(group = group, count = count, names = names, keys = keys)
  structure(groups, class = "mqsi_groups")
}

#' Numbers the combinations that occur, in the order of their levels
#'
#' @param values List of equally long vectors.
#' @return An integer vector; `NA` where any of them is missing.
#' @noRd
group_codes <- function(values) {
  code <- NULL
  for (value in values) {
    own <- rank_of(value)
    if (!is.null(code)) own <- rank_of(as.double(code) * length(own) + own)
    code <- own
  }
  code
}

#' @param value Vector of any class.
#' @return The place of each element among the distinct values.
#' @noRd
rank_of <- function(value) {
  if (is.factor(value)) value <- as.integer(value)
  if (!is.object(value)) {
    # Small codes are counted, which is several times quicker than hashing.
    is_code <- is.integer(value) && min(value, 1L, na.rm = TRUE) == 1L &&
      max(value, 1L, na.rm = TRUE) <= length(value)
    if (is_code) return(cumsum(tabulate(value) > 0L)[value])
    return(match(value, sort(unique(value))))
  }
  if (inherits(value, "integer64")) {
    # Its stored doubles are not its values, and doubles cannot hold them all.
    text <- bit64::as.character.integer64(value)
    distinct <- unique(text[!is.na(text)])
    return(match(text, distinct[order(as.double(distinct), distinct)]))
  }
  plain <- if (is.character(value)) as.character(value) else xtfrm(value)
  # A class may have missing values of its own, as SPSS's codes are.
  rank_of(replace(as.vector(unclass(plain)), is.na(value), NA))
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
      rows, " rows."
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

#' The curve that each new row belongs to
#'
#' @param values Named list: each variable's values in the new rows.
#' @param keys Named list: its value on each curve.
#' @return An integer vector; `NA` where a group is missing.
#' @noRd
match_groups <- function(values, keys) {
  curves <- seq_along(keys[[1L]])
  code <- group_codes(Map(function(value, key) {
    if (inherits(key, "integer64")) value <- bit64::as.integer64(value)
    if (inherits(value, c("character", "factor", "integer64"))) {
      key <- as.character(key)
      value <- as.character(value)
    }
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
  if (is.double(labels) && !is.object(labels)) {
    return(warn_of_near_numbers(unique(labels), name))
  }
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
    "To merge them, use trimws() or tolower(), for example."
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

#' Finds two labels that differ only in how their accents are encoded
#'
#' An accented letter is one character, or a letter and a combining mark, and
#' base R cannot convert between the two. So each letter with a mark is allowed
#' to match any one character outside ASCII.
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

#' @param values Double vector with no repeats.
#' @inheritParams warn_of_near_labels
#' @noRd
warn_of_near_numbers <- function(values, name) {
  # Very large numbers are identifiers, in which every digit counts.
  second <- anyDuplicated(signif(values, ifelse(abs(values) < 1e12, 14, 22)))
  if (second == 0L) return(invisible())
  warn_mqsi(
    "In `", name, "`, values of about ", format(values[second]), " differ ",
    "only by rounding, but are separate groups. To merge them, use round()."
  )
}

#' Warns if dplyr's groups of a table are merged
#'
#' @param formula Formula or call that reads the table.
#' @param groups List of the formula's own grouping variables, or `NULL`.
#' @inheritParams read_formula
#' @noRd
warn_of_table_groups <- function(data, formula, groups = NULL,
                                 grammar = curve_grammar) {
  # summarise() may leave the data grouped by x itself.
  merged <- setdiff(table_groups(data), as.character(formula[-(1:2)]))
  if (length(merged) == 0L || any(lengths(groups) != nrow(data))) {
    return(invisible())
  }
  count <- function(values) max(1L, group_codes(values), na.rm = TRUE)
  splits <- function(column) count(c(groups, list(column))) > count(groups)
  merged <- names(Filter(splits, as.list(data)[merged]))
  if (length(merged) == 0L) return(invisible())
  warn_mqsi(
    "The groups of the data were ignored. For one ", grammar$member, " per ",
    "group, write ", deparse1(formula), if (is.null(groups)) " | " else " + ",
    paste(lapply(lapply(merged, as.name), deparse, backtick = TRUE),
      collapse = " + "
    ), "; otherwise ungroup() the data."
  )
}

#' The names of the variables by which dplyr has grouped a table, if any
#'
#' @inheritParams read_formula
#' @noRd
table_groups <- function(data) {
  groups <- if (inherits(data, "grouped_df")) attr(data, "groups")
  setdiff(names(groups), ".rows")
}

#' As `split()`, without its search for the levels
#'
#' @param values Vector.
#' @inheritParams new_groups
#' @noRd
split_by <- function(values, group, count) {
  levels <- as.character(seq_len(count))
  unname(split(values, structure(group, levels = levels, class = "factor")))
}
