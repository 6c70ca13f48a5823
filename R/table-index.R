# Choosing among curves or distributions, and pairing values with them.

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
