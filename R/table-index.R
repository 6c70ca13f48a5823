# Choosing among curves or distributions, and pairing values with them.

#' The positions that an index picks among curves or distributions
#'
#' Text, dates and factors pick by name. A factor picks by its codes only among
#' members that have no names.
#'
#' @param i Vector, as the user gave it.
#' @inheritParams pair_with_members
#' @param as_vector Logical: whether to allow all that a vector of R does: `NA`,
#'   fractions, and a logical index that is recycled.
#' @param extend Logical: whether new names and positions may follow the last.
#' @return A vector of whole numbers, which is `NA` where `i` is.
#' @noRd
find_members <- function(i, count, labels, noun, as_vector = FALSE,
                         extend = FALSE) {
  is_label <- !is.null(labels) & inherits(i, c("factor", "Date", "POSIXt"))
  found <- if (is.character(i) || is_label) {
    named_positions(as.character(i), count, labels, extend)
  } else if (is.logical(i)) {
    chosen_positions(i, count, noun, as_vector)
  } else if (any(is.numeric(i), as_vector & c(is.null(i), is.factor(i)))) {
    numbered_positions(i, count, as_vector, extend)
  }
  if (is.null(found) || (anyNA(found) && !as_vector)) {
    stop_mqsi(
      "`i` must pick among the ", count_of(count, noun), ", by position",
      if (!is.null(labels)) " or by name", ". So `i` must hold their names, ",
      "numbers from 1 to ", count, " or their negatives, or TRUE or FALSE for ",
      "each."
    )
  }
  found
}

# These three return NULL for an index that is not valid.

#' @inheritParams find_members
#' @noRd
named_positions <- function(i, count, labels, extend) {
  found <- find_names(i, labels)
  new <- which(is.na(found) & !is.na(i))
  if (length(new) > 0L && !extend) return(NULL)
  replace(found, new, count + match(i[new], unique(i[new])))
}

#' @inheritParams find_members
#' @noRd
chosen_positions <- function(i, count, noun, as_vector) {
  if (!length(i) %in% c(1L, count)) {
    if (!as_vector || any(which(i) > count)) return(NULL)
    if (!isTRUE(count %% length(i) == 0L)) {
      warn_mqsi(
        "The logical index has length ", length(i), ", but there ",
        if (count == 1L) "is " else "are ", count_of(count, noun), "."
      )
    }
  }
  seq_len(count)[if (count > 0L) i else 0L]
}

#' @inheritParams find_members
#' @noRd
numbered_positions <- function(i, count, as_vector, extend) {
  if (is.object(i)) i <- if (is.factor(i)) unclass(i) else read_numbers(i, "i")
  whole <- trunc(as.double(i))
  span <- range(whole, 0, na.rm = TRUE)
  is_valid <- span[2L] <= if (extend) .Machine$integer.max else count
  if (!as_vector) is_valid <- is_valid && all(whole == i, span[1L] >= -count)
  if (!isTRUE(is_valid)) return(NULL)
  if (span[1L] == 0) return(as.integer(whole[is.na(whole) | whole > 0]))
  if (span[2L] == 0 && !anyNA(whole)) seq_len(count)[whole]
}

#' The value of an argument for each of many members, in their order
#'
#' One value serves them all. Otherwise values go by position, or by name if
#' both sides have names; then each member must find its name there just once.
#'
#' @param value Vector, as the user gave it, or a matrix of one row or column.
#' @param name String: the argument's name.
#' @param count Number of members.
#' @param labels Character vector or `NULL`: their names.
#' @param noun String: what a member is, such as `"curve"`.
#' @param advice String or `NULL`: what to do if the lengths differ.
#' @return A vector of the class of `value`, with `count` elements.
#' @noRd
pair_with_members <- function(value, name, count, labels, noun, advice = NULL) {
  if (length(dim(value)) > 1L) value <- drop(value)
  if (length(dim(value)) > 1L) {
    stop_mqsi("To be paired, `", name, "` must be a vector, not a table.")
  }
  if (length(value) == 1L && count != 1L) return(value[rep(1L, count)])
  position <- match_names(names(value), labels, name, noun)
  if (!is.null(position)) return(value[position])
  if (length(value) != count) {
    stop_mqsi(
      "`", name, "` must have one value, or one for each of the ",
      count_of(count, noun), ", not ", length(value), ".",
      if (!is.null(advice)) " ", advice
    )
  }
  value
}

#' Which element of an argument belongs to each member
#'
#' @param given Character vector or `NULL`: the argument's names.
#' @inheritParams pair_with_members
#' @return An integer vector, or `NULL` if they go by position.
#' @noRd
match_names <- function(given, labels, name, noun) {
  if (is.null(given) || is.null(labels) || identical(given, labels)) {
    return(NULL)
  }
  position <- match(labels, given)
  bad <- is.na(position) | labels %in% given[duplicated(given)]
  if (any(bad)) {
    stop_mqsi(
      "The names of `", name, "` must be those of the ", noun, "s, but ",
      encodeString(labels[bad][1L], quote = "\""), " is ",
      if (is.na(position[bad][1L])) "not among them" else "there twice",
      ". To go by position, pass unname(", name, ")."
    )
  }
  position
}

#' As `match()`, but a few names cost the same however many `labels` there are
#'
#' @param wanted Character vector.
#' @param labels Character vector or `NULL`. It is indexed on its first use, so
#'   pass the stored vector rather than a copy.
#' @noRd
find_names <- function(wanted, labels) {
  found <- .Call(C_find_names, wanted, labels)
  # The index misses a name that is in another encoding.
  if (anyNA(found)) match(wanted, labels) else found
}

#' @param ... What a method of `[` was given after its index.
#' @param .what String: the message for a second index.
#' @noRd
check_one_index <- function(..., .what) {
  if (...length() > sum(nzchar(names(substitute(list(...)))))) stop_mqsi(.what)
  check_dots(..., .routine = "drop")
}
